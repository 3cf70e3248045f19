"""The formulas that carry a balance from one line of the Working sheet to the next."""

from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple, Protocol

from ....finance.plan import ChangeKind
from ....finance.streams import Stream
from ....finance.timeline import Stage, Timeline
from ....report.workbook import literal


class Span(NamedTuple):
    """From tick `start` to `tick`, with the amounts dated after `since`, up to `through`."""

    start: int
    tick: int
    since: int
    through: int
    stage: int


class Chain(Protocol):
    """Columns B to D are the totals in and out, and the balance. From E come the parts of the balance."""

    headers: list[str]  # of those parts

    def cuts(self) -> list[int]:
        """The last date of each line that it needs."""

    def opening(self) -> list[str]:
        """The first line's formulas, from D."""

    def formulas(self, span: Span, row: int) -> list[str]:
        """A later line's, from B."""

    def values(self, tick: int, through: int) -> list[Decimal]:
        """What the parts come to."""

    def answer(self, target: str, last_row: int) -> str:
        """The formula for a solved amount, or nothing if it has to be a plain input."""


def plus(*terms: str) -> str:
    return "+".join(terms)


def amount_name(change: int | None) -> str:
    return "Payment" if change is None else f"Amount_{change + 1}"


def rate_suffix(line: Timeline, stage: Stage) -> str:
    """The end of a stage's rate names: `_2` where change 2 set them, and nothing for the opening ones."""
    changes = enumerate(line.plan.changes, 1)
    numbers = [n for n, it in changes if it.kind is ChangeKind.RATE and line.tick(it.after) <= stage.start]
    return f"_{numbers[-1]}" if numbers and stage.rate is not None else ""


def rise_of(line: Timeline, stream: Stream, index: int) -> str:
    """What an amount has been multiplied by since it was typed, from `*`."""
    plan, date = line.plan, stream.date(index)
    if stream.change is None or not plan.changes[stream.change].is_real:
        name, years = "Increase", Fraction(index // plan.frequency if stream.is_regular else 0)
    elif stream.is_regular:
        name, years = "Inflation", Fraction((date if plan.in_advance else date - line.period) // line.year)
    else:
        name, years = "Inflation", line.time(date)
    return f"*(1+{name})^{literal(years)}" if years else ""
