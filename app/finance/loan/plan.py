"""What the borrower asks, and the limits on it."""

from datetime import date
from decimal import Decimal
from enum import Enum, StrEnum, auto
from fractions import Fraction
from typing import NamedTuple

from ..arithmetic import ZERO
from ..dates import DayCount
from ..limits import DEFAULT_LOCALE

MAX_PAYMENTS, MAX_YEARS = 6000, 200
MAX_RATE = Decimal(100)


class Unknown(StrEnum):
    PAYMENT = "payment"
    AMOUNT = "amount"
    TIME = "time"
    RATE = "rate"
    BALLOON = "balloon"


class RateType(StrEnum):
    NOMINAL = "nominal"
    EFFECTIVE = "effective"
    HALF_YEARLY = "half-yearly"


class Rounding(StrEnum):
    NEAREST = "nearest"
    UP = "up"
    WHOLE = "whole"


class ChangeKind(StrEnum):
    EXTRA = "extra"
    ONCE = "once"
    YEARLY = "yearly"
    RATE = "rate"


class Change(NamedTuple):
    kind: ChangeKind
    after: Fraction | date
    amount: Decimal  # for a rate, a fraction


class Loan(NamedTuple):
    """Amounts are positive and in whole cents, and rates are fractions (0.07 for 7%)."""

    solve: Unknown = Unknown.PAYMENT
    amount: Decimal = ZERO
    rate: Decimal = ZERO
    payments: int = 0  # N
    payment: Decimal = ZERO
    rate_type: RateType = RateType.NOMINAL
    frequency: int = 12
    is_level: bool = True  # or else repaid in equal parts of the principal
    rounding: Rounding = Rounding.NEAREST
    interest_only: int = 0  # payments
    balloon: Decimal = ZERO
    fees: Decimal = ZERO
    fees_are_added: bool = False
    start: date | None = None
    first: date | None = None
    day_count: DayCount = DayCount.EQUAL
    changes: tuple[Change, ...] = ()  # in order of time
    overpaying_lowers: bool = False  # the payment, rather than ending the loan sooner
    currency: str = "USD"
    places: int = 2
    # Labels: no figure depends on them.
    name: str = ""
    locale: str = DEFAULT_LOCALE

    @property
    def debt(self) -> Decimal:
        return self.amount + self.fees if self.fees_are_added else self.amount

    @property
    def paid_fees(self) -> Decimal:
        return ZERO if self.fees_are_added else self.fees

    @property
    def max_payments(self) -> int:
        """After which the loan must be over."""
        return min(MAX_PAYMENTS, MAX_YEARS * self.frequency) if self.solve is Unknown.TIME else self.payments

    def without_overpayments(self) -> "Loan":
        return self._replace(
            changes=tuple(change for change in self.changes if change.kind is ChangeKind.RATE)
        )


class Reason(Enum):
    INTEREST_NOT_COVERED = auto()
    FAR_TOO_LITTLE = auto()  # the interest is not covered, and just covering it would take too long
    TAKES_TOO_LONG = auto()
    NOT_CLEARED_AFTER_CHANGES = auto()
    PAYMENTS_FALL_SHORT = auto()
    RATE_TOO_HIGH = auto()
    NO_BALLOON_LEFT = auto()
    BALLOON_TOO_LARGE = auto()
    BALLOON_ALONE = auto()
    AMOUNT_TOO_LARGE = auto()
    NOTHING_AFTER_FEES = auto()
    OVERPAID_AT_THE_START = auto()
    BALANCE_TOO_LARGE = auto()


class NoSolution(Exception):
    def __init__(self, why: Reason, bound: Decimal = ZERO, change: int = 0) -> None:
        """`bound` is the amount past which there would be one, and `change` the place of one at fault."""
        super().__init__(why.name)
        self.reason, self.bound, self.change = why, bound, change
