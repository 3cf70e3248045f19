"""The retirement question, the limits on it, and the reasons that it may have no answer."""

from decimal import Decimal
from enum import Enum, StrEnum, auto
from typing import NamedTuple

from ..arithmetic import ZERO
from ..limits import DEFAULT_LOCALE

# The highest age allowed, and the age to which the money must last by default. Both are in months.
MAX_AGE = 120 * 12
DEFAULT_UNTIL = 90 * 12
# The limits on every yearly rate: the returns, inflation and the rise in the saving.
MIN_RATE = Decimal("-0.5")
MAX_RATE = Decimal(1)
# How much a year's return varies, unless the person says otherwise: as for a mix of shares and bonds.
DEFAULT_VOLATILITY = Decimal("0.11")
MAX_VOLATILITY = Decimal("0.5")


class Question(StrEnum):
    """What to find."""

    LASTS = "lasts"  # nothing is unknown: how long does the money last?
    SAVING = "saving"  # the least monthly saving that works
    SPENDING = "spending"  # the most monthly spending that works
    AGE = "age"  # the earliest retirement that works


class ChangeKind(StrEnum):
    """Whether a change brings money in or takes it out, and how often."""

    INCOME = "income"  # in, every month
    COST = "cost"  # out, every month
    RECEIVE = "receive"  # in, once
    SPEND = "spend"  # out, once


class Change(NamedTuple):
    """Money that moves besides the regular saving and spending, such as a pension or an inheritance."""

    kind: ChangeKind
    amount: Decimal  # positive, whichever way it moves
    at: int | None = None  # the age at which it starts or happens; None is now
    to: int | None = None  # the age at which a monthly one ends; None is the end of the plan
    is_real: bool = True  # the amount is in today's money, and rises with inflation

    @property
    def is_monthly(self) -> bool:
        """Whether the change repeats every month, rather than happening once."""
        return self.kind in (ChangeKind.INCOME, ChangeKind.COST)

    @property
    def is_outgoing(self) -> bool:
        """Whether the change takes money out of the savings."""
        return self.kind in (ChangeKind.COST, ChangeKind.SPEND)

    @property
    def signed_amount(self) -> Decimal:
        """The amount, made negative if it is taken out."""
        return self.amount.copy_negate() if self.is_outgoing else self.amount


class Plan(NamedTuple):
    """A plan to save and then spend.

    Ages are whole months since birth, amounts are positive, and rates are effective fractions a year.
    """

    question: Question
    age: int  # now
    retire: int  # the age at which saving stops and spending starts; `age` or less means already retired
    until: int  # the age to which the money must last
    savings: Decimal  # what is saved already
    saving: Decimal  # a month; ignored if `saving_share` is set
    spending: Decimal  # a month, in today's money
    rate: Decimal  # the return, after fees
    inflation: Decimal
    rate_retired: Decimal | None = None  # the return in retirement; None is the same as `rate`
    growth: Decimal | None = None  # the yearly rise in the saving and the salary; None follows inflation
    salary: Decimal | None = None  # a year
    saving_share: Decimal | None = None  # the saving, as a fraction of the salary
    match: Decimal = ZERO  # what an employer adds, as a fraction of the salary
    leave: Decimal = ZERO  # what must be left at `until`, in today's money
    changes: tuple[Change, ...] = ()
    # The standard deviation of a year's log return. Only markets.py uses it, and 0 means no markets.
    volatility: Decimal = DEFAULT_VOLATILITY
    places: int = 2  # the currency's decimal places
    currency: str = "USD"
    locale: str = DEFAULT_LOCALE
    name: str = ""

    @property
    def months(self) -> int:
        """The number of months from now to the end of the plan."""
        return self.until - self.age

    @property
    def working_months(self) -> int:
        """The number of months until retirement, which is 0 for someone already retired."""
        return max(self.retire - self.age, 0)

    @property
    def own_saving(self) -> Decimal:
        """What the person saves in the first month, without the employer's match."""
        if self.saving_share is None:
            return self.saving
        return self.saving_share * (self.salary or ZERO) / 12

    @property
    def employer_saving(self) -> Decimal:
        """What the employer adds in the first month."""
        return self.match * (self.salary or ZERO) / 12

    @property
    def total_saving(self) -> Decimal:
        """What is saved in the first month, with the employer's match."""
        return self.own_saving + self.employer_saving

    @property
    def saving_rise(self) -> Decimal:
        """The fraction by which the saving rises each year."""
        return self.inflation if self.growth is None else self.growth

    @property
    def return_in_retirement(self) -> Decimal:
        """The yearly return in retirement."""
        return self.rate if self.rate_retired is None else self.rate_retired

    def months_of(self, change: Change) -> range:
        """Return the months in which a change is paid, where 0 is now.

        The range is empty if the change falls outside the plan. A monthly change is first paid one month
        after its starting age.
        """
        start = 0 if change.at is None else change.at - self.age
        if change.is_monthly:
            end_age = self.until if change.to is None else min(change.to, self.until)
            first = max(start, 0) + 1
            last = end_age - self.age
        else:
            first = max(start, 0)
            last = min(start, self.months)
        return range(first, last + 1)


class Reason(Enum):
    """Why a question has no answer."""

    SHORT_NOW = auto()  # the one-offs that are due now take more than the savings
    ALREADY_RETIRED = auto()  # the plan falls short, and there are no months left in which to save
    SHORT_WITHOUT_SPENDING = auto()  # the plan fails even with no regular spending
    NO_AGE_WORKS = auto()  # the plan fails however late retirement is
    ANSWER_TOO_LARGE = auto()  # the amount found would be above MAX_AMOUNT
    FIGURES_TOO_LARGE = auto()  # a balance, or a balance that is needed, would be above MAX_BALANCE


class NoSolution(Exception):
    """Raised when a question has no answer."""

    def __init__(self, reason: Reason) -> None:
        super().__init__(reason.name)
        self.reason = reason
