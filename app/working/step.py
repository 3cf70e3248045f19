"""One step of the working."""

from typing import NamedTuple

from .notation import FACTOR_BREAK, TERM_BREAK, Expr, symbol

FEWEST_DIGITS, MOST_DIGITS = 8, 40
_ONE_LINE = 70
_MATH, _EQUALS = '<math displaystyle="true">{}</math>', "<mo>=</mo>"


class Step(NamedTuple):
    """name = lines[0] = lines[1] = …"""

    title: str
    name: Expr
    lines: list[Expr]
    stacked: bool = False

    @property
    def mathml(self) -> str:
        """Browsers do not break MathML, so each piece is a formula of its own, in boxes that wrap."""
        sides = "".join(
            f'<span class="side">{_in_pieces(_EQUALS + line.mathml)}</span>' for line in self.lines
        )
        name = _MATH.format(self.name.mathml)
        return f'{name}<span class="sides{" stacked" if self.stacked else ""}">{sides}</span>'


def _in_pieces(mathml: str) -> str:
    terms = ("".join(map(_MATH.format, term.split(FACTOR_BREAK))) for term in mathml.split(TERM_BREAK))
    return "".join([f"<span>{term}</span>" for term in terms])


def step_of(title: str, name: str, *lines: Expr, stacked: bool = False) -> Step:
    """A line that repeats another is left out."""
    distinct = list({line.text: line for line in lines}.values())
    return Step(
        title, symbol(name), distinct, stacked or sum(len(line.text) for line in distinct) > _ONE_LINE
    )
