"""The figures that people quote, and our own."""

from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from typing import NamedTuple

from ....explain.subject import Figure, Figures
from ....finance.arithmetic import as_decimal
from ....finance.future_value.account import Crossing, Position
from ....finance.future_value.plan import ChangeKind, Plan, Solve
from ....finance.future_value.result import Outcome
from ....finance.future_value.timeline import prices_of
from ....inputs.quoted import Unit
from .words import say

_NOISE = Decimal("1e-13")

BALANCE = Figure("future_value", "future value", 0.02)
REAL = Figure("real_value", "future value in today’s money", 0.5)
INTEREST = Figure("interest", "total interest", 0.15)
TOTAL = Figure("total_paid", "total of the payments", 0.1)
PUT_IN = Figure("contributions", "total paid in, with the starting amount", 0.02)
INTEREST_BY_PAYMENT = INTEREST.recounted(say.payment_times_count(), 0.1, is_rounding=True)
TOTAL_BY_PAYMENT = TOTAL.recounted(say.payment_times_count(), 0.07, is_rounding=True)
START = Figure("present_value", "starting amount", 0)
PAYMENT = Figure("payment", "payment", 0)
AMOUNT = Figure("solved_amount", "amount", 0)
RATE = Figure("rate", "rate", 0, Unit.PERCENT)
PERIOD_RATE = RATE.recounted(say.rate_for_a_period(), 0.1)


class Times(NamedTuple):
    """The ways in which tools give one moment."""

    years: Figure  # to the end of its period
    exact: Figure
    completed: Figure
    periods: Figure
    exact_periods: Figure
    completed_periods: Figure
    since_drawing: Figure
    age: Figure

    @classmethod
    def of(cls, key: str, name: str, weight: float) -> "Times":
        years = Figure(key, name, weight, Unit.YEARS)
        periods = Figure("payments", "number of periods", 0.5 * weight, Unit.COUNT)
        fraction, completed = say.fraction_of_a_period(), say.completed_periods()
        return cls(
            years,
            replace(years.recounted(fraction, 0.8 * weight), key="exact_term" if key == "term" else key),
            years.recounted(completed, 0.25 * weight),
            periods,
            periods.recounted(fraction, 0.2 * weight),
            periods.recounted(completed, 0.12 * weight),
            years.recounted(say.since_drawing(), 0.5 * weight),
            years.recounted(say.as_an_age(), 0.5 * weight),
        )

    def ours(self, plan: Plan, years: Decimal) -> Figures:
        return {self.years: years, self.periods: years * plan.rows_a_year}

    def theirs(self, plan: Plan, periods: Decimal, per_year: int) -> Figures:
        """`periods` has the formula's fraction of the last."""
        whole = (periods - _NOISE).to_integral_value(ROUND_CEILING) / per_year
        completed, exact = (periods + _NOISE).to_integral_value(ROUND_FLOOR) / per_year, periods / per_year
        figures = self.ours(plan, whole) | {self.exact: exact, self.exact_periods: periods}
        figures |= {self.completed: completed, self.completed_periods: completed * plan.rows_a_year}
        drawing = (it.after for it in plan.changes if it.kind is not ChangeKind.RATE and it.amount < 0)
        if plan.pmt >= 0 and (since := next(drawing, None)) and whole > as_decimal(since):
            figures[self.since_drawing] = whole - as_decimal(since)
        return figures | ({self.age: plan.age + whole} if plan.age else {})


TO_TARGET = Times.of("term", "length of time", 1.0)
TO_RUNNING_OUT = Times.of("ended_at", "time until the money runs out", 0.3)

_ANSWERS = {
    Solve.FV: BALANCE,
    Solve.PV: START,
    Solve.PMT: PAYMENT,
    Solve.AMOUNT: AMOUNT,
    Solve.RATE: RATE,
    Solve.TIME: TO_TARGET.years,
}


def answer_of(plan: Plan) -> Figure:
    return _ANSWERS[plan.solve]


def totals_of(plan: Plan, closing: Position) -> Figures:
    balance, paid_in, taken_out = closing
    figures = {BALANCE: balance, INTEREST: balance - plan.pv - paid_in + taken_out}
    if paid_in or taken_out:
        figures[TOTAL] = max(paid_in, taken_out)
    return figures | ({PUT_IN: plan.pv + paid_in} if plan.pv > 0 and paid_in else {})


def figures_of_ours(outcome: Outcome, crossing: Crossing | None) -> Figures:
    """From our own engine. `crossing` is the first."""
    plan, account = outcome.plan, outcome.account
    figures = totals_of(plan, account.closing)
    if plan.inflation:
        figures[REAL] = figures[BALANCE] / prices_of(plan).over(plan.term)
    if plan.solved_amount is not None:
        figures[answer_of(plan)] = plan.solved_amount
    elif plan.solve is Solve.RATE:
        figures[RATE] = plan.rate * 100
    elif plan.solve is Solve.TIME:
        figures |= TO_TARGET.ours(plan, as_decimal(plan.term))
    elif crossing and crossing.runs_out:
        figures |= TO_RUNNING_OUT.ours(plan, as_decimal(crossing.time))
    return figures
