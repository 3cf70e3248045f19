"""Plotly figures. The script colours each trace by its `meta` role, to suit the page's theme."""

from collections.abc import Sequence
from decimal import Decimal
from functools import cache
from itertools import groupby
from typing import Any, NamedTuple

import plotly.graph_objects as go

from ..finance.arithmetic import unit
from ..finance.curve import curve_of
from ..finance.projection import Result
from ..finance.schedule import Schedule
from ..words.changes import change_mark, reached
from ..words.figures import Writer
from ..words.labels import Labels, Story, row_unit
from .axes import short_money, ticks_between
from .table import crossing_label

_MOST_NAMED = 3
_FEWEST_YEARS = 4
_EXACT_AS_FLOAT = 1e11

Json = dict[str, Any]

_STYLES: dict[str, Json] = {
    "paid-area": {"stackgroup": "all", "line": {"width": 0}},
    "interest-area": {"stackgroup": "all", "line": {"width": 0}, "fillpattern": {"shape": "/", "size": 7}},
    "loss-area": {"stackgroup": "all", "line": {"width": 0}, "fillpattern": {"shape": "/", "size": 7}},
    "balance-area": {"fill": "tozeroy", "line": {"width": 2.5}},
    "balance": {"line": {"width": 2}, "showlegend": False},
    "real": {"line": {"width": 2, "dash": "dot"}},
    "low": {"line": {"width": 1, "dash": "dash"}},
    "high": {"line": {"width": 1, "dash": "dash"}, "fill": "tonexty"},
    "a": {"line": {"width": 2.5}},
    "b": {"line": {"width": 2.5, "dash": "dash"}},
    "c": {"line": {"width": 2.5, "dash": "dot"}},
    "d": {"line": {"width": 2.5, "dash": "dashdot"}},
}


class Chart(NamedTuple):
    figure: Json
    description: str


@cache
def _blank() -> tuple[dict[str, Json], Json]:
    """Every kind of trace and the layout, built once: Plotly is too slow to ask on every page."""
    axis = {"fixedrange": True, "automargin": True}
    figure = go.Figure(
        [go.Scatter(meta=role, mode="lines", **style) for role, style in _STYLES.items()],
        go.Layout(
            template="none",
            hovermode="x unified",
            dragmode=False,
            showlegend=True,
            margin={"l": 8, "r": 12, "t": 8, "b": 8},
            legend={
                "orientation": "h",
                "y": 1.02,
                "yanchor": "bottom",
                "x": 0,
                "traceorder": "normal",
                "font": {"size": 12},
            },
            xaxis=axis
            | {"showgrid": False, "zeroline": False, "title": {"standoff": 8, "font": {"size": 13}}},
            yaxis=axis | {"ticklabelstandoff": 6},
        ),
    ).to_plotly_json()
    return {trace["meta"]: trace for trace in figure["data"]}, figure["layout"]


def _layout(traces: list[Json], write: Writer, time_unit: str) -> Json:
    layout, name = _blank()[1], time_unit.capitalize()
    xs, ys = ([value for trace in traces for value in trace[axis]] for axis in "xy")
    first, last = min(xs), max(max(xs), min(xs) + 1e-6)
    low, high = min(0, *ys), max(0, *ys)
    times = [tick for tick in ticks_between(first, last, 8, Decimal(1)) if first <= tick <= last]
    amounts = ticks_between(low, high, 5, unit(write.plan.places))
    largest = max(map(abs, amounts))
    # A little room past the data, rather than a whole step.
    room = (high - low) * 0.06
    y_range = [low - room if low else 0, high + room if high > low else float(amounts[-1])]
    amounts = [tick for tick in amounts if y_range[0] <= tick <= y_range[1]]
    x_axis = {
        "title": layout["xaxis"]["title"] | {"text": name if name == "Age" else f"{name}s"},
        "unifiedhovertitle": {"text": f"{name} %{{x:.2~f}}"},
        "range": [first, last],
        "tickvals": list(map(float, times)),
        "ticktext": [write.number(tick) for tick in times],
    }
    y_axis = {
        "range": y_range,
        "tickvals": list(map(float, amounts)),
        "ticktext": [short_money(tick, largest, write) for tick in amounts],
    }
    marks = {"separators": write.style.decimal + write.style.group}
    return layout | marks | {"xaxis": layout["xaxis"] | x_axis, "yaxis": layout["yaxis"] | y_axis}


def _trace(role: str, name: str, x: list[float], amounts: Sequence[Decimal], write: Writer) -> Json:
    """Hovering shows the table's own figures. Plotly can write the ordinary ones; the rest go as text."""
    y, style = list(map(float, amounts)), write.style
    if style.in_lakhs or min(y) < 0 or max(y) > _EXACT_AS_FLOAT:
        hover: Json = {"text": list(map(write.money, amounts)), "hovertemplate": "%{text}"}
    else:
        hover = {"hovertemplate": f"{style.prefix}%{{y:,.{style.places}f}}{style.suffix}"}
    return {**_blank()[0][role], "name": name, "x": x, "y": y, **hover}


def growth_chart(result: Result, labels: Labels) -> Chart:
    plan, account, write = result.plan, result.account, Writer(result.plan)
    schedule = Schedule(account, by_period=result.outcome.lasts < _FEWEST_YEARS)
    in_ages = plan.age is not None and not schedule.by_period
    origin = float(plan.age or 0) if in_ages else 0

    def x_of(tick: int) -> float:
        return origin + tick * schedule.per_year / account.timeline.year

    curve = curve_of(schedule)
    x, points = [x_of(tick) for tick, _ in curve], [totals for _, totals in curve]

    def trace(role: str, name: str, amounts: list[Decimal], x: list[float] = x) -> Json:
        return _trace(role, name, x, list(map(labels.shown, amounts)), write)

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
    layout = _layout(traces, write, "age" if in_ages else row_unit(schedule)) | _markers(marks, x)
    return Chart({"data": traces, "layout": layout}, _description(result, balances, write))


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


def _markers(marks: list[tuple[float, str]], x: list[float]) -> Json:
    """Labels take turns at three heights, so that close ones do not overlap."""
    line = {"type": "line", "yref": "paper", "y0": 0, "y1": 1}
    label = {"yref": "paper", "y": 1, "yanchor": "top", "showarrow": False, "borderpad": 3}
    return {
        "shapes": [line | {"x0": at, "x1": at, "line": {"width": 1, "dash": "dot"}} for at, _ in marks],
        "annotations": [
            label
            | {
                "text": text,
                "x": at,
                "yshift": -18 * (n % 3),
                "xanchor": "right" if 2 * at > x[0] + x[-1] else "left",
            }
            for n, (at, text) in enumerate(marks)
        ],
    }


def comparison_chart(results: dict[str, Result]) -> Chart:
    """The balances of plans that share a currency and a mode, by slot letter."""
    write = Writer(next(iter(results.values())).plan)
    all_debts = all(result.plan.pv < 0 for result in results.values())
    traces, ends = [], []
    for slot, result in results.items():
        curve = curve_of(Schedule(result.account, by_period=result.outcome.lasts < _FEWEST_YEARS))
        amounts = [-totals.balance if all_debts else totals.balance for _, totals in curve]
        x = [tick / result.account.timeline.year for tick, _ in curve]
        traces.append(_trace(slot, f"Plan {slot.upper()}", x, amounts, write))
        ends.append(f"plan {slot.upper()} ends at {write.money(amounts[-1])}")
    description = f"{'Amount owed' if all_debts else 'Balance'} over time: {', '.join(ends)}."
    return Chart({"data": traces, "layout": _layout(traces, write, write.plan.unit)}, description)
