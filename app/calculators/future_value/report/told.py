"""The parts of a result that sentences mention, written out for the templates."""

from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ....finance.future_value.plan import Change, ChangeKind, Plan, Solve
from ....finance.future_value.result import Result
from ....finance.future_value.timeline import Stream
from ....finance.limits import NEVER
from ....inputs.form import PERIODS, how_often
from ....report.formatting import Writer
from ..calendar import Calendar


class Moment(NamedTuple):
    after: str  # empty at the start
    label: str  # the age and month, where known


class Flow(NamedTuple):
    """An amount that is paid in or taken out."""

    amount: str  # as typed
    way: int  # 1 in, −1 out, and 0 for nothing
    every: str  # empty for a one-off
    is_real: bool = False
    first: str = ""  # where inflation has raised the first amount
    rise: str = ""  # each year, if the amounts that are made do differ
    is_falling: bool = False


class Rate(NamedTuple):
    figure: str
    unit: str
    kind: str  # effective, simple, added, compounded, or empty in periods
    often: str
    tax: str
    fee: str


def writer_for(plan: Plan) -> Writer:
    return Writer(plan.locale, plan.currency, plan.unit, plan.frequency)


def period_of(plan: Plan, times_a_year: int | None = None) -> str:
    return "period" if plan.in_periods else PERIODS[times_a_year or plan.frequency]


def moment_of(plan: Plan, time: Fraction) -> Moment:
    after = writer_for(plan).duration(time, 2 if plan.solve is Solve.TIME else 4)
    return Moment(after if time else "", Calendar(plan.start, plan.age).label(time))


def flow_of(result: Result, place: int | None) -> Flow:
    """Of the change at that place among the plan's, or for None of the opening payment."""
    plan, write = result.plan, writer_for(result.plan)
    change = Change(ChangeKind.PAYMENT, Fraction(0), plan.pmt) if place is None else plan.changes[place]
    every = {ChangeKind.PAYMENT: period_of(plan), ChangeKind.YEARLY: plan.unit}.get(change.kind, "")
    flow = Flow(write.brief(change.amount), int(change.amount.compare(0)), every, change.is_real)
    if not (stream := stream_of(result, place)):
        return flow
    if stream.rises_by(result.account.end):
        flow = flow._replace(rise=write.typed_percent(abs(stream.rise - 1)), is_falling=stream.rise < 1)
    return flow._replace(first=write.brief(stream.amount)) if stream.amount != change.amount else flow


def stream_of(result: Result, place: int | None) -> Stream | None:
    """Returns None if no amount of that change, or of the opening payment, falls due before the end."""
    streams = result.account.timeline.streams
    return next((it for it in streams if it.change == place and it.first <= result.account.end), None)


def changes_made(result: Result) -> dict[int, Change]:
    """Those that take effect, by their place among the plan's."""

    def is_made(place: int, change: Change) -> bool:
        if change.kind is ChangeKind.RATE or not (change.amount or change.kind is ChangeKind.ONCE):
            return change.after < result.ending.time
        return bool(stream_of(result, place)) or (change.is_unknown and not change.amount)

    return {place: change for place, change in enumerate(result.plan.changes) if is_made(place, change)}


def later_changes(result: Result) -> list[Change]:
    """Without those that only replace the opening payment or rate."""
    opening = (ChangeKind.PAYMENT, ChangeKind.RATE)
    return [change for change in changes_made(result).values() if change.after or change.kind not in opening]


def first_rate(result: Result) -> Decimal:
    """As typed: the opening rate, unless a change replaces it at the start."""
    rate = result.account.timeline.stages[0].rate
    return result.plan.rate if rate is None else rate


def rate_of(result: Result) -> Rate:
    plan, write = result.plan, writer_for(result.plan)
    if plan.rate_is_effective or plan.compounding == NEVER:
        kind = "effective" if plan.rate_is_effective else "simple"
    else:
        kind = "" if plan.in_periods else "added" if plan.is_simple else "compounded"
    figure = write.percent(first_rate(result), 4 if plan.solve is Solve.RATE else 10)
    tax, fee = (write.typed_percent(charge) if charge else "" for charge in (plan.tax, plan.fee))
    return Rate(figure, plan.unit, kind, how_often(plan.compounding).lower(), tax, fee)
