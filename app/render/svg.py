"""A Plotly figure drawn as SVG, so that the chart arrives with the answer and needs no script.

It fits any width: positions are percentages, and the curves stretch while their strokes do not.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from html import escape

from markupsafe import Markup

from .plotly_figure import BAR_WIDTH, Json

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
