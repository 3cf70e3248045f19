"""Plotly figures. The script colours each trace by its `meta` role, to suit the page's theme."""

from collections.abc import Sequence
from decimal import Decimal
from functools import cache
from math import ceil
from typing import Any, NamedTuple

import plotly.graph_objects as go

from ..finance.projection import Result
from ..finance.schedule import Schedule
from ..words.figures import Money, duration, money_in, percent
from ..words.labels import Labels, Story
from .table import crossing_label, row_unit

MAX_POINTS = 60
_FEWEST_YEARS = 4
_EXACT_AS_FLOAT = 1e11

Json = dict[str, Any]

_STYLES: dict[str, Json] = {
    "paid-area": {"stackgroup": "all", "line": {"width": 0}},
    "interest-area": {"stackgroup": "all", "line": {"width": 0}, "fillpattern": {"shape": "/", "size": 7}},
    "loss-area": {"stackgroup": "all", "line": {"width": 0}, "fillpattern": {"shape": "/", "size": 7}},
    "balance-area": {"fill": "tozeroy", "line": {"width": 2.5}},
    "balance": {"line": {"width": 2}, "showlegend": False},
    "interest": {"line": {"width": 2, "dash": "dashdot"}},
    "moved": {"line": {"width": 2, "dash": "dash"}},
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
    axis = {"fixedrange": True, "automargin": True, "rangemode": "tozero"}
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


def _layout(traces: list[Json], money: Money, time_unit: str) -> Json:
    layout = _blank()[1]
    name = time_unit.capitalize()
    x_axis = {
        "title": layout["xaxis"]["title"] | {"text": f"{name}s"},
        "unifiedhovertitle": {"text": f"{name} %{{x:,.2~f}}"},
    }
    # Plotly would put a prefix before the minus sign.
    goes_negative = any(trace["y"][0] < 0 or trace["y"][-1] < 0 for trace in traces)
    y_axis = {"ticksuffix": f" {money.code}"} if goes_negative else {"tickprefix": money.symbol}
    return layout | {"xaxis": layout["xaxis"] | x_axis, "yaxis": layout["yaxis"] | y_axis}


def _trace(role: str, name: str, x: list[float], amounts: Sequence[Decimal], money: Money) -> Json:
    """Hovering shows the table's own figures. Plotly can write the ordinary ones; the rest go as text."""
    y = list(map(float, amounts))
    if money.in_lakhs or min(y) < 0 or max(y) > _EXACT_AS_FLOAT:
        hover: Json = {"text": money.each(amounts), "hovertemplate": "%{text}"}
    else:
        hover = {"hovertemplate": f"{money.symbol}%{{y:,.{money.places}f}}"}
    return {**_blank()[0][role], "name": name, "x": x, "y": y, **hover}


def _sample(schedule: Schedule) -> list[int]:
    return [*range(0, schedule.length, ceil(schedule.length / MAX_POINTS) or 1), schedule.length]


def _x(schedule: Schedule, numbers: list[int], per_year: int) -> list[float]:
    """Where sampled rows end, on an axis of `per_year` units a year."""
    last = float(schedule.account.plan.term * per_year)
    return [*(number * per_year / schedule.per_year for number in numbers[:-1]), last]


def growth_chart(result: Result, table_schedule: Schedule, labels: Labels) -> Chart:
    plan, money = result.plan, money_in(result.plan.currency)
    by_period = plan.term < _FEWEST_YEARS
    reusable = plan.in_periods or table_schedule.by_period == by_period
    schedule = table_schedule if reusable else Schedule(result.account, by_period=by_period)
    numbers = _sample(schedule)
    points = schedule.checkpoints(numbers)
    x = _x(schedule, numbers, schedule.per_year)
    is_debt = labels.story is Story.DEBT

    def trace(role: str, name: str, amounts: list[Decimal]) -> Json:
        return _trace(role, name, x, list(map(labels.shown, amounts)) if is_debt else amounts, money)

    balances = [point.balance for point in points]
    interest = [point.balance - point.contributions for point in points]
    if labels.story is Story.SAVING:
        traces = [
            trace("paid-area", "You put in", [point.contributions for point in points]),
            trace("loss-area" if result.interest < 0 else "interest-area", labels.interest, interest),
            trace("balance", labels.balance, balances),
        ]
    else:
        traces = [
            trace("balance-area", labels.balance, balances),
            trace("interest", labels.interest, interest),
        ]
        if plan.pmt:
            moved = [abs(point.contributions - result.present_value) for point in points]
            traces.append(_trace("moved", labels.payments, x, moved, money))
    if plan.inflation:
        traces.append(trace("real", "In today’s money", [point.real_balance for point in points]))
    if result.low_and_high and plan.spread:
        for role, end in zip(("low", "high"), result.low_and_high, strict=True):
            ends = Schedule(end.account, by_period=schedule.by_period).checkpoints(numbers)
            traces.append(trace(role, f"At {percent(end.plan.rate)}", [point.balance for point in ends]))

    layout = _layout(traces, money, row_unit(schedule))
    if result.crossing:
        layout |= _marker(float(result.crossing.time * schedule.per_year), x[-1], crossing_label(result))
    start, finish = (
        f"{money.size(amount)} owed" if amount < 0 else money(amount)
        for amount in (balances[0], balances[-1])
    )
    description = f"The balance goes from {start} to {finish} over {duration(plan, plan.term)}."
    return Chart({"data": traces, "layout": layout}, description)


def _marker(x: float, last_x: float, label: str) -> Json:
    line = {"type": "line", "x0": x, "x1": x, "yref": "paper", "y0": 0, "y1": 1, "line": {"width": 1.5}}
    anchor = "right" if x > last_x / 2 else "left"
    text = {"text": label, "x": x, "yref": "paper", "y": 1, "yanchor": "top", "xanchor": anchor}
    return {"shapes": [line], "annotations": [text | {"showarrow": False, "borderpad": 4}]}


def comparison_chart(results: dict[str, Result]) -> Chart:
    """The balances of plans that share a currency and a mode, by slot letter."""
    first = next(iter(results.values())).plan
    money = money_in(first.currency)
    all_debts = all(result.plan.pv < 0 for result in results.values())
    traces, ends = [], []
    for slot, result in results.items():
        schedule = Schedule(result.account, by_period=result.plan.term < _FEWEST_YEARS)
        points = schedule.checkpoints(numbers := _sample(schedule))
        amounts = [-point.balance if all_debts else point.balance for point in points]
        traces.append(_trace(slot, f"Plan {slot.upper()}", _x(schedule, numbers, 1), amounts, money))
        ends.append(f"plan {slot.upper()} ends at {money(amounts[-1])}")
    description = f"{'Amount owed' if all_debts else 'Balance'} over time: {', '.join(ends)}."
    return Chart({"data": traces, "layout": _layout(traces, money, first.unit)}, description)
