"""A chart as a Plotly figure, and that figure drawn as SVG.

The SVG arrives with the page and needs no script. plotly.js may later draw the same figure in the same
box. Ranges, ticks and margins are all worked out here, so that the two drawings match.

Each trace's `meta` is its series' role, by which the stylesheet colours it.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from functools import cache
from html import escape
from math import ceil, floor, inf
from typing import Any

import plotly.graph_objects as go
from markupsafe import Markup

from ..finance.arithmetic import smallest_unit
from ..report.formatting import Formatter
from ..report.report import Axis, Chart, Series

# A Plotly figure, or any part of one, in the form that plotly.js reads.
Json = dict[str, Any]

# The look of each role that is a line or an area. The roles `a` to `d` are the plans of a comparison.
_LINE_STYLES: dict[str, Json] = {
    "start-area": {"stackgroup": "all", "line": {"width": 0}},
    "paid-area": {"stackgroup": "all", "line": {"width": 0}},
    "interest-area": {"stackgroup": "all", "line": {"width": 0}},
    "balance-area": {"fill": "tozeroy", "line": {"width": 2.5}},
    "balance-line": {"line": {"width": 2.5}},
    # A band is filled from its high edge down to the trace before it, which is its low edge.
    "band-low": {"line": {"width": 0}},
    "band-high": {"fill": "tonexty", "line": {"width": 0}},
    "balance": {"line": {"width": 2}},
    "real": {"line": {"width": 2.5, "dash": "2px,4px"}},
    "low": {"line": {"width": 2, "dash": "7px,4px"}},
    "high": {"line": {"width": 2, "dash": "12px,4px"}},
    "a": {"line": {"width": 2.5}},
    "b": {"line": {"width": 2.5, "dash": "9px,5px"}},
    "c": {"line": {"width": 2.5, "dash": "2px,4px"}},
    "d": {"line": {"width": 2.5, "dash": "12px,4px,2px,4px"}},
}
_BAR_ROLES = ("principal-bar", "interest-bar")
_BAR_WIDTH = 0.8  # as a share of one step along the time axis

# Sizes in pixels. Margins are fixed, so that Plotly can take over from the SVG without a jump.
_MARGINS = {"r": 14, "t": 8, "b": 26, "pad": 0}
_CHARACTER_WIDTH = 8
_LEFT_MARGIN_PADDING = 12
_MARK_LABEL_HEIGHT = 18
_MARK_LABEL_ROWS = 3  # the labels of marks take turns at this many heights

_TIME_STEPS = 6  # about how many steps each axis is divided into
_AMOUNT_STEPS = 5
_MIN_TIME_SPAN = 1e-6  # keeps the axis of a plan with no length from having no width
_HEADROOM = 0.06  # room past the highest and lowest amounts, as a share of their range
_MAX_BAND_HEIGHT = 2  # times the highest line; a higher band is cut off, to keep the lines readable
_MAX_EXACT_FLOAT_AMOUNT = 1e11  # above this, a float may not show an amount's last decimals correctly

# The suffix of a tick's label for each power of ten, the largest first.
_THOUSANDS_SUFFIXES = {12: "T", 9: "B", 6: "M", 3: "k"}
_LAKH_SUFFIXES = {7: "\N{NO-BREAK SPACE}Cr", 5: "\N{NO-BREAK SPACE}L", 3: "k"}
_MAX_TICK_DIGITS = 4

_SVG_SIDE = 1000  # of the square in which curves are drawn, before it is stretched to fit


def build_figure(chart: Chart, formatter: Formatter) -> Json:
    """Return the Plotly figure of a chart."""
    traces = [_build_trace(series, chart.axis, formatter) for series in chart.series]
    layout = _build_layout(traces, chart.axis, formatter)
    marks = [(chart.axis.value_at(time), label) for time, label in chart.marks]
    return {"data": traces, "layout": layout | _build_marks(marks, traces, layout)}


def as_svg(figure: Json) -> Markup:
    """Return a figure from this module drawn as SVG.

    It fits any width: positions are percentages, and the curves stretch while their strokes do not.
    """
    layout = figure["layout"]
    margin = layout["margin"]
    style = (
        f"left:{margin['l']}px;top:{margin['t']}px;"
        f"width:calc(100% - {margin['l'] + margin['r']}px);"
        f"height:calc(100% - {margin['t'] + margin['b']}px)"
    )
    canvas = _Canvas(layout)
    axes = "".join(_draw_axes(layout, canvas))
    curves = "".join(_draw_traces(figure["data"], canvas))
    marks = "".join(_draw_marks(layout, canvas))
    return Markup(
        f'<svg class="drawn" style="{style}" aria-hidden="true">{axes}'
        f'<svg viewBox="0 0 {_SVG_SIDE} {_SVG_SIDE}" preserveAspectRatio="none">{curves}</svg>'
        f"{marks}</svg>"
    )


def stroke_attributes(trace: Json) -> Markup:
    """Return the SVG attributes for the width and dashes of a trace's line, in the chart or its legend."""
    line = trace["line"]
    dashes = line.get("dash", "none")
    return Markup(f'stroke-width="{line["width"]}" stroke-dasharray="{dashes}"')


# Building the Plotly figure.


@cache
def _blank_figure() -> tuple[dict[str, Json], Json]:
    """Return an empty trace for each role, and the layout that all charts share.

    Plotly builds and validates these once, because it is too slow to call for every page.
    """
    lines = [go.Scatter(meta=role, mode="lines", **style) for role, style in _LINE_STYLES.items()]
    bars = [go.Bar(meta=role, width=_BAR_WIDTH) for role in _BAR_ROLES]
    axis = {"fixedrange": True, "automargin": False, "ticks": "", "ticklabelstandoff": 5}
    layout = go.Layout(
        template="none",
        hovermode="x unified",
        barmode="relative",
        dragmode=False,
        showlegend=False,
        xaxis=axis | {"showgrid": False, "zeroline": False, "tickangle": 0},
        yaxis=axis,
    )
    figure = go.Figure(lines + bars, layout).to_plotly_json()
    traces_by_role = {trace["meta"]: trace for trace in figure["data"]}
    return traces_by_role, figure["layout"]


def _build_trace(series: Series, axis: Axis, formatter: Formatter) -> Json:
    """Return the trace of a series. Hovering over it shows amounts exactly as the schedule writes them."""
    blank_traces, _ = _blank_figure()
    xs = [round(axis.value_at(time), 9) for time in series.times]  # rounding drops the noise of floats
    ys = list(map(float, series.amounts))
    trace = blank_traces[series.role] | {"name": _escape_for_plotly(series.name), "x": xs, "y": ys}

    # Letting Plotly format the amounts keeps the page small, but it can write only the ordinary ones.
    number_format = formatter.number_format
    needs_own_text = (
        number_format.in_lakhs
        or number_format.decimal != number_format.plain_decimal
        or min(ys) < 0
        or max(ys) > _MAX_EXACT_FLOAT_AMOUNT
    )
    if needs_own_text:
        trace["text"] = list(map(formatter.money, series.amounts))
        trace["hovertemplate"] = "%{text}"
    else:
        amount_template = f"%{{y:,.{number_format.places}f}}"
        trace["hovertemplate"] = number_format.prefix + amount_template + number_format.suffix
    return trace


def _escape_for_plotly(text: str) -> str:
    """Return text that Plotly will show literally.

    Plotly reads tags as markup and `%{…}` as a field, and only afterwards turns entities back into text.
    """
    return escape(text, quote=False).replace("%{", "%&#123;")


def _build_layout(traces: list[Json], axis: Axis, formatter: Formatter) -> Json:
    """Return the layout that fits these traces: both axes, the margins and the marks used in numbers."""
    _, blank_layout = _blank_figure()
    x_axis = _build_time_axis(traces, axis, formatter)
    y_axis = _build_amount_axis(traces, formatter)
    longest_label = max(len(label) for label in y_axis["ticktext"])
    return blank_layout | {
        "separators": formatter.number_format.plain_decimal + formatter.number_format.group,
        "margin": _MARGINS | {"l": _CHARACTER_WIDTH * longest_label + _LEFT_MARGIN_PADDING},
        "xaxis": blank_layout["xaxis"] | x_axis,
        "yaxis": blank_layout["yaxis"] | y_axis,
    }


def _build_time_axis(traces: list[Json], axis: Axis, formatter: Formatter) -> Json:
    first = min(min(trace["x"]) for trace in traces)
    last = max(max(trace["x"]) for trace in traces)
    last = max(last, first + _MIN_TIME_SPAN)
    if any(trace["type"] == "bar" for trace in traces):
        # A bar is centred on its time, so the outer ones need half a step more.
        first -= 0.5
        last += 0.5
    ticks = _round_ticks(first, last, _TIME_STEPS, min_step=Decimal(1))
    ticks = [tick for tick in ticks if first <= tick <= last]
    return {
        "unifiedhovertitle": {"text": axis.name.capitalize() + " %{x:.2~f}"},
        "range": [first, last],
        "tickvals": [float(tick) for tick in ticks],
        "ticktext": [formatter.number(tick) for tick in ticks],
    }


def _build_amount_axis(traces: list[Json], formatter: Formatter) -> Json:
    """Return the vertical axis, which always includes zero."""
    heights = _heights_to_fit(traces)
    low = min(0, *heights)
    high = max(0, *heights)
    ticks = _round_ticks(low, high, _AMOUNT_STEPS, min_step=smallest_unit(formatter.places))
    largest_tick = max(abs(tick) for tick in ticks)

    # The axis ends a little past the data, rather than at the next tick, unless every amount is zero.
    headroom = (high - low) * _HEADROOM
    bottom = low - headroom if low else 0
    top = high + headroom if high > low else float(ticks[-1])
    ticks = [tick for tick in ticks if bottom <= tick <= top]
    return {
        "range": [bottom, top],
        "tickvals": [float(tick) for tick in ticks],
        "ticktext": [_format_amount_tick(tick, largest_tick, formatter) for tick in ticks],
    }


def _heights_to_fit(traces: list[Json]) -> list[float]:
    """Return the heights that the vertical axis must reach: the ends of stacked bars, or else every point."""
    bar_heights = [trace["y"] for trace in traces if trace["type"] == "bar"]
    if not bar_heights:
        heights = [height for trace in traces if not _is_band(trace) for height in trace["y"]]
        band_heights = [height for trace in traces if _is_band(trace) for height in trace["y"]]
        ceiling = _MAX_BAND_HEIGHT * max(heights) or inf
        return heights + [min(height, ceiling) for height in band_heights]
    heights = []
    for stack in zip(*bar_heights, strict=True):
        heights.append(sum(height for height in stack if height > 0))
        heights.append(sum(height for height in stack if height < 0))
    return heights


def _is_band(trace: Json) -> bool:
    return trace["meta"] in ("band-low", "band-high")


def _round_ticks(low: float, high: float, steps: int, min_step: Decimal) -> list[Decimal]:
    """Return evenly spaced round values that cover `low` to `high` in about so many steps, or fewer.

    >>> [int(tick) for tick in _round_ticks(0, 300_850, 5, min_step=Decimal(1))]
    [0, 100000, 200000, 300000, 400000]
    """
    rough_step = max(Decimal(high - low) / steps, min_step)
    round_steps = [Decimal(digit).scaleb(rough_step.adjusted()) for digit in (1, 2, 5, 10)]
    step = next(candidate for candidate in round_steps if candidate >= rough_step)
    first_multiple = floor(Decimal(low) / step)
    last_multiple = max(ceil(Decimal(high) / step), first_multiple + 1)
    return [step * multiple for multiple in range(first_multiple, last_multiple + 1)]


def _format_amount_tick(amount: Decimal, largest_tick: Decimal, formatter: Formatter) -> str:
    """Return a short label such as “$200k”, “−1,5M €” or “₹40 L”, on the scale of the largest tick."""
    number_format = formatter.number_format
    power, suffix = _choose_scale(largest_tick, in_lakhs=number_format.in_lakhs) if amount else (0, "")
    digits = number_format.format_grouped(abs(amount).scaleb(-power).normalize())
    sign = "−" if amount < 0 else ""
    return f"{sign}{number_format.prefix}{digits}{suffix}{number_format.suffix}"


def _choose_scale(largest_tick: Decimal, *, in_lakhs: bool) -> tuple[int, str]:
    """Return the power of ten by which an axis's labels are divided, and the suffix that says so."""
    magnitude = largest_tick.adjusted()  # one less than its number of digits
    if magnitude < _MAX_TICK_DIGITS:
        return 0, ""
    suffixes = _LAKH_SUFFIXES if in_lakhs else _THOUSANDS_SUFFIXES
    power = max(power for power in suffixes if power <= magnitude)
    if magnitude - power >= _MAX_TICK_DIGITS:
        # Even the largest suffix would leave too many digits.
        return magnitude, f"e{magnitude}"
    return power, suffixes[power]


def _build_marks(marks: list[tuple[float, str]], traces: list[Json], layout: Json) -> Json:
    """Return the part of a layout that draws a dotted vertical line and a label for each mark."""
    line = {"type": "line", "yref": "paper", "y0": 0, "y1": 1, "line": {"width": 1, "dash": "2px,3px"}}
    positions = [x for x, _ in marks]
    bottom, top = layout["yaxis"]["range"]
    labels = []
    for index, (x, text) in enumerate(marks):
        # Where a curve is in the upper half, the label goes at the foot of the chart.
        curve_height = max(_height_at(trace, x) for trace in traces if not _is_band(trace))
        is_at_foot = curve_height > (bottom + top) / 2
        goes_before = _label_goes_before_line(x, positions, layout)
        # Labels take turns at a few heights, so that close ones do not overlap.
        offset = _MARK_LABEL_HEIGHT * (index % _MARK_LABEL_ROWS)
        labels.append(
            {
                "text": text,
                "x": x,
                "xanchor": "right" if goes_before else "left",
                "yref": "paper",
                "y": 0 if is_at_foot else 1,
                "yanchor": "bottom" if is_at_foot else "top",
                "yshift": offset if is_at_foot else -offset,
                "showarrow": False,
                "borderpad": 3,
            }
        )
    return {"shapes": [line | {"x0": x, "x1": x} for x in positions], "annotations": labels}


def _height_at(trace: Json, x: float) -> float:
    """Return the height of a trace's first point at or after `x`, or of its last point if it ends sooner."""
    heights: list[float] = trace["y"]
    return heights[min(bisect_left(trace["x"], x), len(heights) - 1)]


def _label_goes_before_line(x: float, positions: list[float], layout: Json) -> bool:
    """Return whether the label of the mark at `x` belongs on the left of its line."""
    first, last = layout["xaxis"]["range"]
    span = last - first
    is_near_right_edge = x - first > 0.7 * span
    has_room_on_left = x - first > span / 3
    is_next_mark_close = any(0 < other - x < span / 4 for other in positions)
    return bool(is_near_right_edge or (has_room_on_left and is_next_mark_close))


# Drawing the figure as SVG.


class _Canvas:
    """Converts a figure's values to positions in its SVG, where y runs downwards."""

    def __init__(self, layout: Json) -> None:
        self._left, self._right = layout["xaxis"]["range"]
        self._bottom, self.top = layout["yaxis"]["range"]

    def x_percent(self, x: float) -> str:
        """Return how far across the plot a time is, as an SVG percentage."""
        return f"{(x - self._left) / (self._right - self._left):.2%}"

    def y_percent(self, y: float) -> str:
        """Return how far down the plot an amount is, as an SVG percentage."""
        return f"{(y - self.top) / (self._bottom - self.top):.2%}"

    def points(self, xs: list[float], ys: list[float]) -> list[str]:
        """Return each point as `x,y` in the square in which curves are drawn."""
        left = self._left
        top = self.top
        x_scale = _SVG_SIDE / (self._right - left)
        y_scale = _SVG_SIDE / (top - self._bottom)
        return [
            f"{round((x - left) * x_scale)},{round((top - y) * y_scale)}" for x, y in zip(xs, ys, strict=True)
        ]


def _draw_axes(layout: Json, canvas: _Canvas) -> Iterator[str]:
    """Yield the horizontal grid lines, and the labels of both axes."""
    y_axis = layout["yaxis"]
    for value, label in zip(y_axis["tickvals"], y_axis["ticktext"], strict=True):
        y = canvas.y_percent(value)
        line_class = "grid" if value else "zero"
        yield f'<line class="{line_class}" x2="100%" y1="{y}" y2="{y}"/>'
        yield f'<text x="-6" y="{y}" dy="4.5" text-anchor="end">{escape(label)}</text>'
    x_axis = layout["xaxis"]
    for value, label in zip(x_axis["tickvals"], x_axis["ticktext"], strict=True):
        x = canvas.x_percent(value)
        yield f'<text x="{x}" y="100%" dy="19" text-anchor="middle">{escape(label)}</text>'


def _draw_traces(traces: list[Json], canvas: _Canvas) -> Iterator[str]:
    """Yield the shapes of every trace. Bars and areas are stacked on those before them, as Plotly does."""
    bar_ends: defaultdict[tuple[float, bool], float] = defaultdict(float)
    stacked_heights: list[float] = []  # the running total of the stacked areas so far
    lower_edge = ""  # the points, from right to left, on which the next area rests
    for trace in traces:
        role = trace["meta"]
        if trace["type"] == "bar":
            yield f'<polygon class="role-{role}" points="{_outline_bars(trace, bar_ends, canvas)}"/>'
            continue

        xs = trace["x"]
        heights = trace["y"]
        if _is_band(trace):
            # Plotly cuts a band off at the top of the plot, where this SVG would let it overflow.
            heights = [min(height, canvas.top) for height in heights]
        is_stacked = "stackgroup" in trace
        if is_stacked:
            if stacked_heights:
                heights = [below + height for below, height in zip(stacked_heights, heights, strict=True)]
            stacked_heights = heights
        points = canvas.points(xs, heights)
        curve = " ".join(points)

        if role == "band-low":
            lower_edge = " ".join(reversed(points))
        elif is_stacked or "fill" in trace:
            if not lower_edge:
                lower_edge = " ".join(canvas.points([xs[-1], xs[0]], [0, 0]))
            yield f'<polygon class="role-{role}" points="{curve} {lower_edge}"/>'
            lower_edge = " ".join(reversed(points))
        if trace["line"]["width"]:
            yield f'<polyline class="role-{role}" {stroke_attributes(trace)} points="{curve}"/>'


def _outline_bars(trace: Json, bar_ends: defaultdict[tuple[float, bool], float], canvas: _Canvas) -> str:
    """Return the points of one polygon that outlines all of a trace's bars.

    Between bars the outline returns to the axis, along lines that enclose nothing. `bar_ends` holds where
    each stack ends so far, by its time and by whether it hangs below zero. This function updates it.
    """
    xs: list[float] = []
    ys: list[float] = []
    for x, height in zip(trace["x"], trace["y"], strict=True):
        stack = (x, height < 0)
        start = bar_ends[stack]
        end = start + height
        bar_ends[stack] = end
        left = x - _BAR_WIDTH / 2
        right = x + _BAR_WIDTH / 2
        xs += (left, left, right, right, left, left)
        ys += (0, end, end, start, start, 0)
    return " ".join(canvas.points(xs, ys))


def _draw_marks(layout: Json, canvas: _Canvas) -> Iterator[str]:
    """Yield the vertical line and the label of each mark."""
    for label in layout.get("annotations", ()):
        x = canvas.x_percent(label["x"])
        yield f'<line class="mark" x1="{x}" x2="{x}" y2="100%"/>'

        # dx and dy, in pixels, keep the text clear of its line and of the plot's edge.
        goes_before = label["xanchor"] == "right"
        anchor = "end" if goes_before else "start"
        dx = -4 if goes_before else 4
        is_at_foot = label["yanchor"] == "bottom"
        y = "100%" if is_at_foot else "0"
        baseline = -7 if is_at_foot else 16
        dy = baseline - label["yshift"]  # Plotly shifts upwards
        position = f'x="{x}" dx="{dx}" y="{y}" dy="{dy}" text-anchor="{anchor}"'
        yield f'<text class="mark" {position}>{escape(label["text"])}</text>'
