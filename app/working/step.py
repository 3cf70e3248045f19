"""One step of the working."""

from typing import NamedTuple

from .notation import Expr, symbol

FEWEST_DIGITS, MOST_DIGITS = 8, 40
_ONE_LINE = 70


class Step(NamedTuple):
    """name = lines[0] = lines[1] = …"""

    title: str
    name: Expr
    lines: list[Expr]
    stacked: bool = False

    @property
    def mathml(self) -> str:
        name, (first, *rest) = self.name.mathml, (f"<mo>=</mo>{line.mathml}" for line in self.lines)
        if not self.stacked:
            return f'<math displaystyle="true">{name}{first}{"".join(rest)}</math>'
        rows = [name + first, *(f"<mphantom>{name}</mphantom>{line}" for line in rest)]
        return "".join(f'<div><math displaystyle="true">{row}</math></div>' for row in rows)


def step_of(title: str, name: str, *lines: Expr, stacked: bool = False) -> Step:
    """A line that repeats another is left out."""
    distinct = list({line.text: line for line in lines}.values())
    return Step(
        title, symbol(name), distinct, stacked or sum(len(line.text) for line in distinct) > _ONE_LINE
    )
