"""The formulas that carry a balance from one line of the Working sheet to the next."""

from decimal import Decimal
from typing import NamedTuple, Protocol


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
