"""What a tool may assume about a retirement, and the figures that people quote from one.

A retirement has two phases, the years of saving and the years of spending, and a tool may treat them
differently. The *pot* is the balance on the day of retirement.
"""

from decimal import Decimal
from enum import Enum, auto
from typing import NamedTuple

from ...finance.arithmetic import ONE, ZERO, rounded
from ...finance.retirement.plan import Plan, Question
from ...finance.retirement.result import Result
from ..problem import Figure, Figures, Unit

# The decimals of a rate that a link can hold.
_RATE_DECIMALS = 16

POT = Figure("at_retirement", "pot at retirement", 1)
REAL_POT = Figure("at_retirement_real", "pot in today’s money", 0.8)
POT_NEEDED = Figure("needed", "pot needed", 0.8)
REAL_POT_NEEDED = Figure("needed_real", "pot needed in today’s money", 0.6)
AMOUNT_LEFT = Figure("left", "amount left at the end", 0.3)
REAL_AMOUNT_LEFT = Figure("left_real", "amount left in today’s money", 0.1)
PAID_IN = Figure("paid_in", "total paid in", 0.05)
INTEREST = Figure("interest", "interest", 0.02)
SAVING = Figure("saving", "monthly saving needed", 0.1)
SPENDING = Figure("spending", "monthly spending possible", 0.2)
RETIREMENT_AGE = Figure("retire", "retirement age", 0.15, Unit.YEARS)
YEARS_TO_RETIREMENT = Figure("retire", "time until retirement", 0.08, Unit.YEARS)
RUN_OUT_AGE = Figure("runs_out_age", "age when the money runs out", 0.6, Unit.YEARS)
YEARS_LASTED = Figure("runs_out_age", "time that the money lasts", 0.15, Unit.YEARS)

_SOLVED_FIGURES = {Question.SAVING: SAVING, Question.SPENDING: SPENDING, Question.AGE: RETIREMENT_AGE}


class Timing(Enum):
    """When money is paid in or taken out."""

    MONTH_END = auto()
    MONTH_START = auto()
    YEAR_END = auto()
    YEAR_START = auto()
    MID_YEAR = auto()
    HALF_A_RETURN = auto()  # yearly, earning half of that year's return


class InflationMethod(Enum):
    """How inflation is allowed for."""

    RAISE_AMOUNTS = auto()  # as we do
    REAL_RETURN = auto()  # the return becomes (1 + return) / (1 + inflation) − 1
    SUBTRACTED = auto()  # the return becomes return − inflation


class RiseMethod(Enum):
    """How the yearly rise of the saving or the spending is applied."""

    YEARLY = auto()  # from the second year, as we do
    FROM_THE_FIRST_YEAR = auto()
    MONTHLY = auto()  # compounding to the rise over a year
    IN_TWELFTHS = auto()  # by a twelfth of the rise each month
    NEVER = auto()


class AgeCounting(Enum):
    """How a tool reports the age at which something happens. Its step is a month or a year."""

    END_OF_STEP = auto()  # the end of the step in which it happens, as we do
    FRACTION = auto()  # with the formula's fraction of that step
    WHOLE_YEARS = auto()  # rounded up to whole years from now
    COMPLETED_STEPS = auto()  # the start of that step


class Phase(NamedTuple):
    """The assumptions for the years of saving, or for the years of spending."""

    timing: Timing = Timing.MONTH_END
    compounding: int = 1  # the return is divided by this, and added that many times a year
    inflation_method: InflationMethod = InflationMethod.RAISE_AMOUNTS
    rise_method: RiseMethod = RiseMethod.YEARLY

    @property
    def months_per_step(self) -> int:
        return 1 if self.timing in (Timing.MONTH_END, Timing.MONTH_START) else 12

    @property
    def uses_real_return(self) -> bool:
        """Whether inflation is taken out of the return, so that the tool works in today's money."""
        return self.inflation_method is not InflationMethod.RAISE_AMOUNTS


class PotRule(NamedTuple):
    """A rule of thumb, such as the 4% rule, that makes the pot needed a multiple of the spending."""

    # The share of the pot that is spent each year. None means an equal part in each year of retirement.
    share: Decimal | None = None
    spends_the_return: bool = False  # if true, the share is the return in retirement


class Model(NamedTuple):
    """Everything that one tool assumes: a plan like ours, and what our form cannot express."""

    plan: Plan
    saving: Phase = Phase()
    spending: Phase = Phase()
    # Whether what is saved already compounds yearly, however often the new saving does.
    savings_grow_yearly: bool = False
    # Whether the spending is raised for the inflation before retirement.
    inflates_until_retirement: bool = True
    pot_rule: PotRule | None = None
    age_counting: AgeCounting = AgeCounting.END_OF_STEP


def choose_answer(result: Result) -> Figure:
    """Return the figure that people are likeliest to quote for this plan."""
    plan = result.plan
    if plan.question in _SOLVED_FIGURES:
        return _SOLVED_FIGURES[plan.question]
    if plan.working_months and result.at_retirement:
        return POT
    return RUN_OUT_AGE if result.ran_out else AMOUNT_LEFT


def collect_figures(result: Result) -> Figures:
    """Return the figures that our own engine gave."""
    plan = result.plan
    totals = result.totals(result.last_month)
    figures = {
        POT_NEEDED: result.needed.nominal,
        REAL_POT_NEEDED: result.needed.real,
        PAID_IN: totals.paid_in,
        INTEREST: totals.interest,
    }
    if pot := result.at_retirement:
        figures[POT] = pot.nominal
        figures[REAL_POT] = pot.real
    if result.ran_out:
        figures |= count_time_to_run_out(plan, Decimal(result.last_month))
    else:
        figures[AMOUNT_LEFT] = result.left.nominal
        figures[REAL_AMOUNT_LEFT] = result.left.real
    if plan.question is Question.AGE:
        figures |= count_time_to_retire(plan, Decimal(plan.working_months))
    elif plan.question is Question.SAVING:
        figures[SAVING] = plan.saving
    elif plan.question is Question.SPENDING:
        figures[SPENDING] = plan.spending
    return figures


def count_time_to_retire(plan: Plan, months: Decimal) -> Figures:
    """Return the figures for retiring so many months from now."""
    return {RETIREMENT_AGE: (plan.age + months) / 12, YEARS_TO_RETIREMENT: months / 12}


def count_time_to_run_out(plan: Plan, months: Decimal) -> Figures:
    """Return the figures for running out of money so many months from now."""
    return {RUN_OUT_AGE: (plan.age + months) / 12, YEARS_LASTED: max(months - plan.working_months, ZERO) / 12}


def to_effective_rate(rate: Decimal, times: int) -> Decimal:
    """Return what `rate` comes to in a year, if it is divided by `times` and added that often."""
    if times == 1:
        return rate
    return rounded((ONE + rate / times) ** times - ONE, _RATE_DECIMALS)
