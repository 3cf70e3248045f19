"""How an answer is worked out, and how to check it elsewhere."""

from collections.abc import Sequence
from typing import NamedTuple

from .expr import Expr


class Step(NamedTuple):
    """name = lines[0] = lines[1] = …"""

    title: str
    name: str
    lines: list[Expr]


def step_of(title: str, name: str, *lines: Expr) -> Step:
    """A line that repeats another is left out."""
    return Step(title, name, [line for place, line in enumerate(lines) if line not in lines[:place]])


class SheetFormula(NamedTuple):
    formula: Expr | None  # None where no formula can express the plan
    remark: str


class Press(NamedTuple):
    keys: list[str]  # in order; one that starts with a digit is a number to type
    remark: str = ""


class Keystrokes(NamedTuple):
    presses: list[Press]  # none where a calculator cannot take the plan
    remark: str


class Working(NamedTuple):
    lead: list[Step]  # always on show: the formula, the person's numbers in it, and the result
    steps: list[Step]
    meanings: dict[str, str]  # of symbols
    sheet: SheetFormula
    keys: Keystrokes | None = None
    remarks: Sequence[str] = ()

    def legend(self, steps: list[Step]) -> dict[str, str]:
        used = {name for step in steps for name in (step.name, *step.lines[0].symbols())}
        return {name: meaning for name, meaning in self.meanings.items() if name in used}
