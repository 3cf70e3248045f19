"""One entry of the tables of conventions."""

from collections.abc import Callable, Iterator
from typing import Any

from ....explain.subject import Convention, Figure
from ....report.wording import Wording
from .model import Model

_say = Wording("future_value/conventions.txt")

Table = Iterator[Convention[Model]]


def convention(
    name: str,
    weight: float,
    change: Callable[[Model], Model],
    applies: bool = True,
    shows: Figure | None = None,
) -> Convention[Model]:
    """With the sentence that the template has under that name."""
    return Convention(name, _say.assumption(name), weight, change, applies, shows)


def sets(**assumptions: Any) -> Callable[[Model], Model]:
    return lambda model: model._replace(**assumptions)
