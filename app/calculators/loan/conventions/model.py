"""How a lender or a tool works a loan: as another loan of ours, and what our form cannot say."""

from decimal import Decimal
from enum import Enum, auto
from fractions import Fraction
from typing import NamedTuple

from ....finance.arithmetic import rounded
from ....finance.dates import DayCount
from ....finance.loan.plan import Kind, Loan


class Setting(Enum):
    """How the payment is found."""

    LEVEL = auto()
    ON_EQUAL_PERIODS = auto()  # though interest is then charged by the day
    BALLOON_ON_TOP = auto()
    FLAT = auto()
    IN_ADVANCE = auto()


class Cents(Enum):
    """What is rounded."""

    ALL = auto()
    NOTHING = auto()
    PAYMENT = auto()
    WHOLE_PAYMENT = auto()  # to the nearest whole unit


class Last(Enum):
    """How the last payment counts towards the totals."""

    AS_OWED = auto()
    IN_FULL = auto()
    AS_A_FRACTION = auto()
    NOT_AT_ALL = auto()
    AT_THE_TERM = auto()  # every payment of the term is counted, with no schedule


class Lender(NamedTuple):
    loan: Loan
    setting: Setting = Setting.LEVEL
    # The payment is that of a loan with so many payments a year, divided into so many parts.
    part_of: tuple[int, Decimal] | None = None
    cents: Cents = Cents.ALL
    last: Last = Last.AS_OWED


def regrouped(loan: Loan, per_year: int) -> Loan:
    """The same loan in equal periods of another length."""
    ratio = Fraction(per_year, loan.frequency)

    def amount(each: Decimal) -> Decimal:
        return rounded(each * ratio.denominator / ratio.numerator, loan.places)

    payments = max(round(loan.payments * ratio), 1) if loan.payments else 0
    return loan._replace(
        frequency=per_year,
        payments=payments,
        interest_only=min(round(loan.interest_only * ratio), max(payments - 1, 0)),
        payment=amount(loan.payment),
        first=None,
        day_count=DayCount.EQUAL,
        changes=tuple(
            it._replace(amount=amount(it.amount)) if it.kind is Kind.EXTRA else it for it in loan.changes
        ),
    )
