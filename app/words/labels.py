"""The words for a plan's parts, so that nobody “contributes” a withdrawal or “earns” on a loan."""

from decimal import Decimal
from enum import Enum, auto
from typing import NamedTuple

from ..finance.arithmetic import ZERO
from ..finance.plan import NEVER, Plan, Solve
from ..finance.projection import Result
from ..finance.schedule import Schedule
from ..inputs.frequencies import HOW_OFTEN, PERIODS
from ..inputs.link import FREQUENCY_NAMES
from .figures import Writer


class Story(Enum):
    SAVING = auto()
    SPENDING = auto()  # savings from which money is taken
    DEBT = auto()
    MIXED = auto()  # a debt that turns into savings


class Labels(NamedTuple):
    story: Story
    start: str
    paid_in: str
    taken_out: str
    interest: str
    balance: str

    @property
    def is_debt(self) -> bool:
        return self.story is Story.DEBT

    def shown(self, amount: Decimal) -> Decimal:
        """Pages show a debt as a positive amount owed; JSON and CSV keep the signs."""
        return -amount if self.story is Story.DEBT else amount


def labels_for(result: Result) -> Labels:
    streams = sorted(result.account.timeline.streams, key=lambda stream: stream.first)
    if (result.present_value or next((stream.amount for stream in streams), ZERO)) < 0:
        # The last payment on a loan may overshoot, and it is still a loan.
        if result.future_value > (result.last_amount or ZERO).copy_abs():
            return Labels(Story.MIXED, "Owed at the start", "Paid in", "Taken out", "Net interest", "Balance")
        return Labels(Story.DEBT, "Borrowed", "Total repaid", "Borrowed later", "Total interest", "Owed")
    interest = "Interest earned" if all(it.net >= 0 for it in result.account.stage_rates) else "Interest"
    if result.runs_out and not result.stop:
        interest = "Net interest"
    story = Story.SPENDING if result.taken_out else Story.SAVING
    return Labels(story, "Starting amount", "Paid in", "Withdrawn", interest, "Balance")


def payment_period(plan: Plan) -> str:
    return "period" if plan.in_periods else PERIODS[plan.frequency]


def row_period(plan: Plan) -> str:
    """What a row of the schedule by period covers."""
    return "period" if plan.in_periods else PERIODS[plan.rows_a_year]


def row_unit(schedule: Schedule) -> str:
    return row_period(schedule.account.plan) if schedule.by_period else "year"


def how_often(times_a_year: int) -> str:
    return HOW_OFTEN[FREQUENCY_NAMES[times_a_year]]


def rate_figure(plan: Plan) -> str:
    return Writer(plan).percent(plan.rate, 4 if plan.solve is Solve.RATE else 10)


def rate_phrase(plan: Plan) -> str:
    """“7% a year compounded monthly, less a fee of 0.5%”."""
    write, phrase = Writer(plan), f"{rate_figure(plan)} a {plan.unit}"
    if plan.rate_is_effective:
        phrase += " effective"
    elif plan.compounding == NEVER:
        phrase += " simple interest"
    elif not plan.in_periods:
        phrase += f" {'added' if plan.is_simple else 'compounded'} {how_often(plan.compounding).lower()}"
    charges = []
    if plan.tax:
        charges.append(f"{write.typed_percent(plan.tax)} tax")
    if plan.fee:
        charges.append(f"a fee of {write.typed_percent(plan.fee)}")
    return f"{phrase}, less {' and '.join(charges)}" if charges else phrase


class AsMade(NamedTuple):
    paid_in: Decimal
    taken_out: Decimal
    end: Decimal


def as_made(result: Result) -> AsMade:
    """A plan that carries on past zero counts its last payment in full, though only part is really made."""
    paid_in, taken_out, end = result.paid_in, result.taken_out, result.future_value
    if result.overshoots_zero or (end > 0 and labels_for(result).is_debt):
        return AsMade(paid_in - max(end, ZERO), taken_out + min(end, ZERO), end - end)
    return AsMade(paid_in, taken_out, end)
