"""What the charts show."""

from decimal import Decimal
from html import unescape
from itertools import groupby
from typing import NamedTuple

from markupsafe import Markup

from ..finance.curve import curve_of
from ..finance.projection import Result
from ..finance.schedule import Schedule
from ..words.changes import change_mark, reached
from ..words.comparison import course_of
from ..words.figures import Writer
from ..words.labels import Labels, Story, row_unit
from .drawing import drawn, stroke_of
from .figure import Json, layout_of, markers, trace_of
from .table import crossing_label

_MOST_NAMED = 3
_FEWEST_YEARS = 4


class Key(NamedTuple):
    role: str
    name: str
    stroke: Markup | None  # none for an area


class Chart(NamedTuple):
    figure: Json
    svg: Markup
    keys: list[Key]
    axis: str
    description: str


def _chart(traces: list[Json], layout: Json, time_unit: str, description: str) -> Chart:
    figure = {"data": traces, "layout": layout}
    keys = [
        Key(it["meta"], unescape(it["name"]), None if it["meta"].endswith("area") else stroke_of(it))
        for it in traces
    ]
    return Chart(
        figure,
        drawn(figure),
        keys,
        "Age" if time_unit == "age" else f"{time_unit.capitalize()}s",
        description,
    )


def growth_chart(result: Result, table: Schedule, labels: Labels) -> Chart:
    plan, account, write = result.plan, result.account, Writer(result.plan)
    by_period = plan.in_periods or result.outcome.lasts < _FEWEST_YEARS
    schedule = table if table.by_period == by_period else Schedule(account, by_period=by_period)
    in_ages = plan.age is not None and not schedule.by_period
    origin = float(plan.age or 0) if in_ages else 0

    def x_of(tick: int) -> float:
        return origin + tick * schedule.per_year / account.timeline.year

    curve = curve_of(schedule)
    x, points = [x_of(tick) for tick, _ in curve], [totals for _, totals in curve]

    def trace(role: str, name: str, amounts: list[Decimal], x: list[float] = x) -> Json:
        return trace_of(role, name, x, [-amount for amount in amounts] if labels.is_debt else amounts, write)

    balances = [point.balance for point in points]
    if labels.story is Story.SAVING:
        interest = "loss-area" if result.interest < 0 else "interest-area"
        traces = [
            trace("paid-area", "You put in", [point.contributions for point in points]),
            trace(interest, labels.interest, [point.interest for point in points]),
            trace("balance", labels.balance, balances),
        ]
    else:
        traces = [trace("balance-area", labels.balance, balances)]
    if plan.inflation:
        traces.append(trace("real", "In today’s money", [point.real_balance for point in points]))
    if result.low_and_high and plan.spread:
        for role, end in zip(("low", "high"), result.low_and_high, strict=True):
            other = curve_of(Schedule(end.account, by_period=schedule.by_period), until=account)
            name = f"At {write.percent(end.plan.rate)}"
            traces.append(
                trace(role, name, [it.balance for _, it in other], [x_of(tick) for tick, _ in other])
            )

    marks = [(x_of(tick), label) for tick, label in _marks(result)]
    time_unit = "age" if in_ages else row_unit(schedule)
    layout = layout_of(traces, write, time_unit) | markers(marks, x[0], x[-1])
    return _chart(traces, layout, time_unit, _description(result, balances, write))


def _description(result: Result, balances: list[Decimal], write: Writer) -> str:
    def amount(balance: Decimal) -> str:
        return f"{write.size(balance)} owed" if balance < 0 else write.money(balance)

    peak = max(balances)
    rises = (
        f"up to {write.whole(peak)} and then " if peak > max(balances[0], balances[-1], Decimal(0)) else ""
    )
    course = f"from {amount(result.present_value)} {rises}to {amount(balances[-1])}"
    return f"The balance goes {course} over {write.duration(result.outcome.lasts)}."


def _marks(result: Result) -> list[tuple[int, str]]:
    """Many changes would crowd each other's names, so then they take their number in the timeline."""
    line = result.account.timeline
    moments = [
        (line.tick(time), next(changes)) for time, changes in groupby(reached(result), lambda c: c.after)
    ]
    marks = [
        (tick, change_mark(result.plan, change) if len(moments) <= _MOST_NAMED else str(number))
        for number, (tick, change) in enumerate(moments, 1)
    ]
    return [*marks, (result.crossing.tick, crossing_label(result.crossing))] if result.crossing else marks


def comparison_chart(results: dict[str, Result], names: dict[str, str]) -> Chart:
    """The balances of plans that share a currency and a mode, by slot letter."""
    write = Writer(next(iter(results.values())).plan)
    all_debts = all(result.plan.pv < 0 for result in results.values())
    traces, ends = [], []
    for slot, result in results.items():
        x, amounts = course_of(result, by_period=result.outcome.lasts < _FEWEST_YEARS, as_owed=all_debts)
        traces.append(trace_of(slot, names[slot], x, amounts, write))
        ends.append(
            f"{names[slot]} reaches {write.money(amounts[-1])} after {write.duration(result.outcome.lasts)}"
        )
    description = f"{'Amount owed' if all_debts else 'Balance'} over time: {'; '.join(ends)}."
    return _chart(traces, layout_of(traces, write, write.plan.unit), write.plan.unit, description)
