"""The Plotly figure of a chart. Each trace's `meta` is its role, by which the stylesheet colours it."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import cache
from html import escape
from math import ceil, floor
from typing import Any

import plotly.graph_objects as go
from markupsafe import Markup

from ..finance.arithmetic import smallest_unit
from ..report.formatting import Formatter
from ..report.report import Axis, Chart, Series

# Ticks and ranges, worked out here so that every drawing of a chart has the same ones.


_THOUSANDS = {12: "T", 9: "B", 6: "M", 3: "k"}
_LAKHS = {7: "\N{NO-BREAK SPACE}Cr", 5: "\N{NO-BREAK SPACE}L", 3: "k"}
_LONGEST = 4  # digits before a scale word


def ticks_between(low: float, high: float, most: int, smallest: Decimal) -> list[Decimal]:
    """Round values, from at or below `low` to at or above `high`.

    >>> [int(tick) for tick in ticks_between(0, 300_850, 5, Decimal(1))]
    [0, 100000, 200000, 300000, 400000]
    """
    rough = max(Decimal(high - low) / most, smallest)
    step = next(step for digit in (1, 2, 5, 10) if (step := Decimal(digit).scaleb(rough.adjusted())) >= rough)
    first = floor(Decimal(low) / step)
    return [step * n for n in range(first, max(ceil(Decimal(high) / step), first + 1) + 1)]


def short_money(amount: Decimal, largest: Decimal, formatter: Formatter) -> str:
    """“$200k”, “−1,5M €” or “₹40 L”, on the scale that suits the axis's `largest` tick."""
    style = formatter.number_format
    scales = _LAKHS if style.in_lakhs else _THOUSANDS
    power = next((power for power in scales if largest.adjusted() >= max(power, 4)), 0) if amount else 0
    word = scales.get(power, "")
    if amount and largest.adjusted() - power >= _LONGEST:
        power = largest.adjusted()
        word = f"e{power}"
    digits = style.grouped(abs(amount).scaleb(-power).normalize())
    return f"{'−' if amount < 0 else ''}{style.prefix}{digits}{word}{style.suffix}"


Json = dict[str, Any]

_EXACT_AS_FLOAT = 1e11
# Margins are fixed, in pixels, so that Plotly can take over from the server's drawing without a jump.
_MARGINS, _LETTER = {"r": 14, "t": 8, "b": 26, "pad": 0}, 8
_LABEL_ROWS, _LABEL_HEIGHT = 3, 18

_STYLES: dict[str, Json] = {
    "paid-area": {"stackgroup": "all", "line": {"width": 1}},
    "interest-area": {"stackgroup": "all", "line": {"width": 0}},
    "loss-area": {"stackgroup": "all", "line": {"width": 0}},
    "balance-area": {"fill": "tozeroy", "line": {"width": 2.5}},
    "balance": {"line": {"width": 2}},
    "real": {"line": {"width": 2.5, "dash": "2px,4px"}},
    "low": {"line": {"width": 2, "dash": "7px,4px"}},
    "high": {"line": {"width": 2, "dash": "12px,4px"}},
    "a": {"line": {"width": 2.5}},
    "b": {"line": {"width": 2.5, "dash": "9px,5px"}},
    "c": {"line": {"width": 2.5, "dash": "2px,4px"}},
    "d": {"line": {"width": 2.5, "dash": "12px,4px,2px,4px"}},
}
_BARS = ("principal-bar", "interest-bar")
BAR_WIDTH = 0.8  # of a step along the axis


@cache
def _blank() -> tuple[dict[str, Json], Json]:
    """Every kind of trace and the layout, built once: Plotly is too slow to ask on every page."""
    axis = {"fixedrange": True, "automargin": False, "ticks": "", "ticklabelstandoff": 5}
    figure = go.Figure(
        [go.Scatter(meta=role, mode="lines", **style) for role, style in _STYLES.items()]
        + [go.Bar(meta=role, width=BAR_WIDTH) for role in _BARS],
        go.Layout(
            template="none",
            hovermode="x unified",
            barmode="relative",
            dragmode=False,
            showlegend=False,
            xaxis=axis | {"showgrid": False, "zeroline": False, "tickangle": 0},
            yaxis=axis,
        ),
    ).to_plotly_json()
    return {trace["meta"]: trace for trace in figure["data"]}, figure["layout"]


def figure_of(chart: Chart, formatter: Formatter) -> Json:
    traces = [_trace(series, chart.axis, formatter) for series in chart.series]
    layout = _layout(traces, formatter, chart.axis.name)
    marks = [(chart.axis.place(time), label) for time, label in chart.marks]
    return {"data": traces, "layout": layout | _markers(marks, traces, layout)}


def _trace(series: Series, axis: Axis, formatter: Formatter) -> Json:
    """Hovering shows the table's own figures. Plotly can write the ordinary ones; the rest go as text."""
    role, name, times, amounts = series
    x, y, style = (
        [round(axis.place(time), 9) for time in times],
        list(map(float, amounts)),
        formatter.number_format,
    )
    if style.in_lakhs or style.decimal != style.plain_decimal or min(y) < 0 or max(y) > _EXACT_AS_FLOAT:
        hover: Json = {"text": list(map(formatter.money, amounts)), "hovertemplate": "%{text}"}
    else:
        hover = {"hovertemplate": f"{style.prefix}%{{y:,.{style.places}f}}{style.suffix}"}
    return {**_blank()[0][role], "name": _literal(name), "x": x, "y": y, **hover}


def _literal(text: str) -> str:
    """Plotly reads tags as markup and `%{…}` as a field. It turns entities back into text after both."""
    return escape(text, quote=False).replace("%{", "%&#123;")


def _layout(traces: list[Json], formatter: Formatter, time_unit: str) -> Json:
    layout, name = _blank()[1], time_unit.capitalize()
    xs, ys = ([value for trace in traces for value in trace[axis]] for axis in "xy")
    first, last = min(xs), max(max(xs), min(xs) + 1e-6)
    if bars := [trace["y"] for trace in traces if trace["type"] == "bar"]:
        first, last = first - 0.5, last + 0.5
        ys = [sum(y for y in stack if y * way > 0) for stack in zip(*bars, strict=True) for way in (1, -1)]
    low, high = min(0, *ys), max(0, *ys)
    times = [tick for tick in ticks_between(first, last, 6, Decimal(1)) if first <= tick <= last]
    amounts = ticks_between(low, high, 5, smallest_unit(formatter.places))
    largest = max(map(abs, amounts))
    # A little room past the data, rather than a whole step.
    room = (high - low) * 0.06
    y_range = [low - room if low else 0, high + room if high > low else float(amounts[-1])]
    amounts = [tick for tick in amounts if y_range[0] <= tick <= y_range[1]]
    x_axis = {
        "unifiedhovertitle": {"text": f"{name} %{{x:.2~f}}"},
        "range": [first, last],
        "tickvals": list(map(float, times)),
        "ticktext": [formatter.number(tick) for tick in times],
    }
    labels = [short_money(tick, largest, formatter) for tick in amounts]
    y_axis = {
        "range": y_range,
        "tickvals": list(map(float, amounts)),
        "ticktext": labels,
    }
    margin = _MARGINS | {"l": _LETTER * max(map(len, labels)) + 12}
    marks = {
        "separators": formatter.number_format.plain_decimal + formatter.number_format.group,
        "margin": margin,
    }
    return layout | marks | {"xaxis": layout["xaxis"] | x_axis, "yaxis": layout["yaxis"] | y_axis}


def _markers(marks: list[tuple[float, str]], traces: list[Json], layout: Json) -> Json:
    """Labels take turns at a few heights, so that close ones do not overlap."""
    line = {"type": "line", "yref": "paper", "y0": 0, "y1": 1, "line": {"width": 1, "dash": "2px,3px"}}
    labels = []
    for place, (at, text) in enumerate(marks):
        # Where a curve is near the top, the label goes at the foot.
        height = max(it["y"][min(bisect_left(it["x"], at), len(it["y"]) - 1)] for it in traces)
        is_low = 2 * height > sum(layout["yaxis"]["range"])
        # It goes before its line near the right edge, or where the next line is close behind.
        first, last = layout["xaxis"]["range"]
        is_crowded = at - first > (last - first) / 3 and any(
            0 < other - at < (last - first) / 4 for other, _ in marks
        )
        labels.append(
            {
                "text": text,
                "x": at,
                "xanchor": "right" if is_crowded or at - first > 0.7 * (last - first) else "left",
                "yref": "paper",
                "y": 0 if is_low else 1,
                "yanchor": "bottom" if is_low else "top",
                "yshift": (1 if is_low else -1) * _LABEL_HEIGHT * (place % _LABEL_ROWS),
                "showarrow": False,
                "borderpad": 3,
            }
        )
    return {"shapes": [line | {"x0": at, "x1": at} for at, _ in marks], "annotations": labels}


# A Plotly figure drawn as SVG, so that the chart arrives with the answer and needs no script.
#
# It fits any width: positions are percentages, and the curves stretch while their strokes do not.


_SIDE = 1000  # of the square in which curves are drawn

Scale = Callable[[float], float]


def as_svg(figure: Json) -> Markup:
    layout = figure["layout"]
    margin, across, up = (
        layout["margin"],
        _scale(*layout["xaxis"]["range"]),
        _scale(*layout["yaxis"]["range"][::-1]),
    )
    box = (
        f"left:{margin['l']}px;top:{margin['t']}px;width:calc(100% - {margin['l'] + margin['r']}px);"
        f"height:calc(100% - {margin['t'] + margin['b']}px)"
    )
    curves = "".join(_curves(figure["data"], layout))
    return Markup(
        f'<svg class="drawn" style="{box}" aria-hidden="true">{"".join(_axes(layout, across, up))}'
        f'<svg viewBox="0 0 {_SIDE} {_SIDE}" preserveAspectRatio="none">{curves}</svg>'
        f"{''.join(_marks(layout, across))}</svg>"
    )


def _scale(start: float, end: float) -> Scale:
    """From a value to its place, where `start` is 0 and `end` is 1."""
    return lambda value: (value - start) / (end - start)


def _axes(layout: Json, across: Scale, up: Scale) -> Iterator[str]:
    for value, text in zip(layout["yaxis"]["tickvals"], layout["yaxis"]["ticktext"], strict=True):
        y = f"{up(value):.2%}"
        yield f'<line class="{"grid" if value else "zero"}" x2="100%" y1="{y}" y2="{y}"/>'
        yield f'<text x="-6" y="{y}" dy="4.5" text-anchor="end">{escape(text)}</text>'
    for value, text in zip(layout["xaxis"]["tickvals"], layout["xaxis"]["ticktext"], strict=True):
        yield f'<text x="{across(value):.2%}" y="100%" dy="19" text-anchor="middle">{escape(text)}</text>'


def _curves(traces: list[Json], layout: Json) -> Iterator[str]:
    (first, last), (low, high) = layout["xaxis"]["range"], layout["yaxis"]["range"]
    across, down = _SIDE / (last - first), _SIDE / (high - low)

    def places(xs: list[float], ys: list[float]) -> list[str]:
        return [
            f"{round((x - first) * across)},{round((high - y) * down)}" for x, y in zip(xs, ys, strict=True)
        ]

    stack: list[float] = []
    floor, tops = "", defaultdict[tuple[float, bool], float](float)
    for trace in traces:
        heights, role = trace["y"], trace["meta"]
        if trace["type"] == "bar":
            # One outline for all the bars: it returns to the axis between them, along lines of no width.
            corners = []
            for x, height in zip(trace["x"], heights, strict=True):
                left, right, base = x - BAR_WIDTH / 2, x + BAR_WIDTH / 2, tops[x, height < 0]
                tops[x, height < 0] = top = base + height
                corners += places([left, left, right, right, left, left], [0, top, top, base, base, 0])
            yield f'<polygon class="role-{role}" points="{" ".join(corners)}"/>'
            continue
        if "stackgroup" in trace:
            heights = stack = [a + b for a, b in zip(stack, heights, strict=True)] if stack else heights
        points = places(trace["x"], heights)
        course = " ".join(points)
        if "stackgroup" in trace or "fill" in trace:
            floor = floor or " ".join(places([trace["x"][-1], trace["x"][0]], [0, 0]))
            yield f'<polygon class="role-{role}" points="{course} {floor}"/>'
            floor = " ".join(reversed(points))
        if trace["line"]["width"]:
            yield f'<polyline class="role-{role}" {stroke_of(trace)} points="{course}"/>'


def stroke_of(trace: Json) -> Markup:
    line = trace["line"]
    return Markup(f'stroke-width="{line["width"]}" stroke-dasharray="{line.get("dash", "none")}"')


def _marks(layout: Json, across: Scale) -> Iterator[str]:
    for label in layout.get("annotations", ()):
        x, (anchor, shift) = (
            f"{across(label['x']):.2%}",
            ("end", -4) if label["xanchor"] == "right" else ("start", 4),
        )
        yield f'<line class="mark" x1="{x}" x2="{x}" y2="100%"/>'
        y, baseline = (0, 16) if label["y"] else ("100%", -7)
        place = f'x="{x}" dx="{shift}" y="{y}" dy="{baseline - label["yshift"]}" text-anchor="{anchor}"'
        yield f'<text class="mark" {place}>{escape(label["text"])}</text>'
