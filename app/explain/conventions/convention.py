"""One entry of the tables."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..figures import Figure
from ..model import Model


class Convention(NamedTuple):
    name: str
    assumption: str
    weight: float  # the odds that a tool follows it rather than ours, up to 1: a judgement, not a count
    change: Callable[[Model], Model]
    applies: bool = True
    shows: Figure | None = None  # the figure that it is about, if not the answer


Table = Iterator[Convention]
