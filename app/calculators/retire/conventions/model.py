"""How a tool works a retirement: as another plan of ours, and what our form cannot say."""

from decimal import Decimal
from enum import Enum, auto
from typing import NamedTuple

from ....finance.arithmetic import ONE, rounded
from ....finance.retirement.plan import Plan

_RATE_DECIMALS = 16


class Timing(Enum):
    """When money moves."""

    MONTH_END = auto()
    MONTH_START = auto()
    YEAR_END = auto()
    YEAR_START = auto()
    MID_YEAR = auto()
    HALF_A_RETURN = auto()  # yearly, earning half of that year's return


class Prices(Enum):
    """How inflation is allowed for."""

    RAISE_AMOUNTS = auto()
    REAL_RETURN = auto()
    SUBTRACTED = auto()


class Rising(Enum):
    """How the saving or the spending rises."""

    YEARLY = auto()
    FROM_THE_FIRST_YEAR = auto()
    MONTHLY = auto()
    IN_TWELFTHS = auto()
    NEVER = auto()


class Phase(NamedTuple):
    """The assumptions for the years of saving, or for those of spending."""

    timing: Timing = Timing.MONTH_END
    compounding: int = 1  # the return is divided by this, and added as often
    prices: Prices = Prices.RAISE_AMOUNTS
    rising: Rising = Rising.YEARLY

    @property
    def step(self) -> int:
        """In months."""
        return 1 if self.timing in (Timing.MONTH_END, Timing.MONTH_START) else 12


class Rule(NamedTuple):
    """A pot that is a multiple of spending, in place of one that is spent month by month."""

    share: Decimal | None = None  # spent each year; None for an equal part for each year of retirement
    is_the_return: bool = False


class Count(Enum):
    """How an age is found."""

    BY_STEPS = auto()  # the month, or for a yearly tool the year, in which it happens
    FRACTION = auto()
    WHOLE_YEARS = auto()
    STEPS_COMPLETED = auto()


class Tool(NamedTuple):
    plan: Plan
    saving: Phase = Phase()
    spending: Phase = Phase()
    savings_grow_yearly: bool = False  # what is saved already, whatever the saving's compounding
    inflates_until_retirement: bool = True  # the spending
    rule: Rule | None = None
    counting: Count = Count.BY_STEPS


def effective_of(rate: Decimal, times: int) -> Decimal:
    """What a rate that is divided by `times` comes to in a year, to the digits that a link holds."""
    return rate if times == 1 else rounded((ONE + rate / times) ** times - ONE, _RATE_DECIMALS)
