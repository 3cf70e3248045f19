"""The question that a borrower asks, the limits on it, and the reasons that it may have no answer."""

from datetime import date
from decimal import Decimal
from enum import Enum, StrEnum, auto
from fractions import Fraction
from typing import NamedTuple

from ..arithmetic import ZERO
from ..dates import DayCount
from ..limits import DEFAULT_LOCALE

MAX_PAYMENTS = 6000
MAX_YEARS = 200
MAX_RATE = Decimal(100)  # 10,000% a year


class Unknown(StrEnum):
    """The figure to solve for."""

    PAYMENT = "payment"
    AMOUNT = "amount"
    TIME = "time"
    RATE = "rate"
    BALLOON = "balloon"


class RateType(StrEnum):
    """How a yearly rate is to be read."""

    NOMINAL = "nominal"  # shared out between the periods in proportion to their length
    EFFECTIVE = "effective"  # compounded once a year, as a British or EU APR is
    HALF_YEARLY = "half-yearly"  # compounded twice a year, as a Canadian mortgage rate is


class Rounding(StrEnum):
    """How the lender rounds a payment that it sets."""

    NEAREST = "nearest"  # to the nearest cent
    UP = "up"  # up to the next cent
    WHOLE = "whole"  # up to the next whole unit of the currency


class ChangeKind(StrEnum):
    """What a change does. All but ONCE hold until the next change of the same kind."""

    EXTRA = "extra"  # an overpayment with every payment
    ONCE = "once"  # a single overpayment
    YEARLY = "yearly"  # an overpayment once a year
    RATE = "rate"  # a new interest rate


class Change(NamedTuple):
    """An overpayment or a new rate, which is no part of the agreement."""

    kind: ChangeKind
    after: Fraction | date  # years from the start, or a date
    amount: Decimal  # money, or the new yearly rate as a fraction


class Loan(NamedTuple):
    """A loan's terms and its changes.

    Amounts are positive and in whole cents, and rates are fractions (0.07 for 7%).
    """

    solve: Unknown = Unknown.PAYMENT
    amount: Decimal = ZERO  # borrowed, before fees
    rate: Decimal = ZERO  # a year
    payments: int = 0  # the term as a number of payments, N; 0 when solving for the time
    payment: Decimal = ZERO  # the level payment, or else each equal part of the principal
    rate_type: RateType = RateType.NOMINAL
    frequency: int = 12  # payments a year
    is_level: bool = True  # if not, each payment is an equal part of the principal, plus interest
    rounding: Rounding = Rounding.NEAREST
    interest_only: int = 0  # how many payments at the start are only interest
    balloon: Decimal = ZERO  # the last payment, in place of the regular one; 0 for none
    fees: Decimal = ZERO
    fees_are_added: bool = False  # to the debt, rather than paid at the start
    start: date | None = None  # the day the money is lent
    first_payment_date: date | None = None  # the day of the first payment; None is one period after the start
    day_count: DayCount = DayCount.EQUAL
    changes: tuple[Change, ...] = ()  # in order of time
    overpaying_lowers_payment: bool = (
        False  # an overpayment lowers the payment, rather than ending the loan sooner
    )
    currency: str = "USD"
    places: int = 2  # the currency's decimal places
    # No figure depends on these two.
    name: str = ""
    locale: str = DEFAULT_LOCALE

    @property
    def debt(self) -> Decimal:
        """What is owed at the start: the amount borrowed, and any fees added to it."""
        return self.amount + self.fees if self.fees_are_added else self.amount

    @property
    def paid_fees(self) -> Decimal:
        """The fees that are paid at the start, rather than added to the debt."""
        return ZERO if self.fees_are_added else self.fees

    @property
    def max_payments(self) -> int:
        """The most payments that the loan may take: its term, or the longest allowed if that is unknown."""
        if self.solve is Unknown.TIME:
            return min(MAX_PAYMENTS, MAX_YEARS * self.frequency)
        return self.payments

    def without_overpayments(self) -> "Loan":
        """Return this loan with its rate changes and no other changes."""
        rate_changes = tuple(change for change in self.changes if change.kind is ChangeKind.RATE)
        return self._replace(changes=rate_changes)


class Reason(Enum):
    """Why a question has no answer. "Bound" is the amount that `NoSolution` carries with the reason."""

    # The payment is no more than the interest. Bound: a period's interest.
    INTEREST_NOT_COVERED = auto()
    # The same, and a cent more than the interest would take too long. Bound: a payment that is enough.
    FAR_TOO_LITTLE = auto()
    # The payment covers the interest, but needs more than the longest term. Bound: a payment that is enough.
    TAKES_TOO_LONG = auto()
    # The payment clears the loan as agreed, but not once its changes are made.
    NOT_CLEARED_AFTER_CHANGES = auto()
    # The payments total less than the debt. Bound: the least payment that repays it with no interest.
    PAYMENTS_FALL_SHORT = auto()
    # The rate would be above MAX_RATE.
    RATE_TOO_HIGH = auto()
    # The payment clears the loan before the term ends. Bound: the payment that would need no balloon.
    NO_BALLOON_LEFT = auto()
    # The balloon leaves nothing for the regular payments to do. Bound: the balloon at which that begins.
    BALLOON_TOO_LARGE = auto()
    # The term has no room for a regular payment before the balloon.
    BALLOON_ALONE = auto()
    # The amount would be above MAX_AMOUNT.
    AMOUNT_TOO_LARGE = auto()
    # The amount would be no more than the fees.
    NOTHING_AFTER_FEES = auto()
    # Overpayments at the very start come to the whole debt or more. Bound: the debt.
    OVERPAID_AT_THE_START = auto()
    # The balance or the payment would pass MAX_BALANCE.
    BALANCE_TOO_LARGE = auto()


class NoSolution(Exception):
    """Raised when a question has no answer."""

    def __init__(self, reason: Reason, bound: Decimal = ZERO, change: int = 0) -> None:
        super().__init__(reason.name)
        self.reason = reason
        self.bound = bound  # an amount from which to advise what would work; see `Reason`
        self.change_index = (
            change  # for OVERPAID_AT_THE_START, the index in `Loan.changes` of the one at fault
        )
