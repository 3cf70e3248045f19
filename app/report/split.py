"""A total and its parts, as a bar."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from ..finance.arithmetic import ZERO, rounded
from .figures import Writer


class Part(NamedTuple):
    role: str  # picks its colour
    label: str
    amount: Decimal


class Segment(NamedTuple):
    role: str
    label: str
    amount: str
    share: Decimal  # in percent


class Bar(NamedTuple):
    title: str
    segments: list[Segment]


def bar_of(title: str, parts: Sequence[Part], write: Writer) -> Bar:
    """Shares are differences of rounded running totals, so that they make 100. Parts of 0 are left out."""
    total, running, shown, segments = sum(part.amount for part in parts), ZERO, ZERO, []
    for role, label, amount in parts:
        if amount:
            running += amount
            share = rounded(running * 100 / total, 1) - shown
            shown += share
            segments.append(Segment(role, label, write.money(amount), share))
    return Bar(title, segments)


def balanced_bars(flows: Sequence[Part], write: Writer) -> list[Bar]:
    """For signed amounts that sum to zero: what comes in, and where it goes. One part alone needs no bar."""
    coming = [part for part in flows if part.amount > 0]
    going = [part._replace(amount=-part.amount) for part in flows if part.amount < 0]
    if not coming:
        return []
    total = write.money(sum((part.amount for part in coming), ZERO))
    if len(going) == 1:
        # Where that is the closing balance, the answer has just given it.
        return [bar_of("" if going[0].role == "end" else f"{going[0].label}: {total}", coming, write)]
    if len(coming) == 1:
        return [bar_of(f"{coming[0].label}: {total}", going, write)]
    return [bar_of(f"Where it comes from: {total}", coming, write), bar_of("Where it goes", going, write)]
