"""What is asked. Ages are whole months since birth, amounts are positive, and rates are fractions a year."""

from decimal import Decimal
from enum import Enum, StrEnum, auto
from typing import NamedTuple

from ..arithmetic import ZERO
from ..limits import DEFAULT_LOCALE

OLDEST, USUAL_UNTIL = 120 * 12, 90 * 12
LOWEST_RATE, HIGHEST_RATE = Decimal("-0.5"), Decimal(1)


class Question(StrEnum):
    LASTS = "lasts"
    SAVING = "saving"
    SPENDING = "spending"
    AGE = "age"


class ChangeKind(StrEnum):
    INCOME = "income"
    COST = "cost"
    RECEIVE = "receive"
    SPEND = "spend"


class Change(NamedTuple):
    kind: ChangeKind
    amount: Decimal
    at: int | None = None  # None is now
    to: int | None = None  # None is the end of the plan
    is_real: bool = True

    @property
    def is_monthly(self) -> bool:
        return self.kind in (ChangeKind.INCOME, ChangeKind.COST)

    @property
    def is_outgoing(self) -> bool:
        return self.kind in (ChangeKind.COST, ChangeKind.SPEND)

    @property
    def signed(self) -> Decimal:
        return self.amount.copy_negate() if self.is_outgoing else self.amount


class Plan(NamedTuple):
    question: Question
    age: int
    retire: int
    until: int
    savings: Decimal
    saving: Decimal  # a month, unless `saving_share` is given
    spending: Decimal
    rate: Decimal
    inflation: Decimal
    rate_retired: Decimal | None = None
    growth: Decimal | None = None
    salary: Decimal | None = None
    saving_share: Decimal | None = None
    match: Decimal = ZERO
    leave: Decimal = ZERO
    changes: tuple[Change, ...] = ()
    places: int = 2
    currency: str = "USD"
    locale: str = DEFAULT_LOCALE
    name: str = ""

    @property
    def months(self) -> int:
        return self.until - self.age

    @property
    def working_months(self) -> int:
        return max(self.retire - self.age, 0)

    @property
    def own_saving(self) -> Decimal:
        """In the first month, the match aside."""
        return self.saving if self.saving_share is None else self.saving_share * (self.salary or ZERO) / 12

    @property
    def matched(self) -> Decimal:
        return self.match * (self.salary or ZERO) / 12

    @property
    def rise(self) -> Decimal:
        """Of the saving, each year."""
        return self.inflation if self.growth is None else self.growth

    @property
    def later_rate(self) -> Decimal:
        return self.rate if self.rate_retired is None else self.rate_retired

    def months_of(self, change: Change) -> range:
        """Those in which it is paid, where 0 is now. Empty if it falls outside the plan."""
        start = 0 if change.at is None else change.at - self.age
        if not change.is_monthly:
            return range(max(start, 0), min(start, self.months) + 1)
        end = self.until if change.to is None else min(change.to, self.until)
        return range(max(start, 0) + 1, end - self.age + 1)


class Reason(Enum):
    """Why a question has no answer."""

    SHORT_NOW = auto()  # a one-off that is due now is more than the savings
    ALREADY_RETIRED = auto()
    SHORT_WITHOUT_SPENDING = auto()
    NO_AGE_WORKS = auto()
    ANSWER_TOO_LARGE = auto()
    FIGURES_TOO_LARGE = auto()


class NoSolution(Exception):
    def __init__(self, obstacle: Reason) -> None:
        super().__init__(obstacle.name)
        self.reason = obstacle
