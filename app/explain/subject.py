"""What a calculator hands to the search. A model is any hashable record of a tool's assumptions."""

from collections.abc import Callable, Collection, Hashable, Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import Generic, NamedTuple, TypeVar

from ..inputs.quoted import Quoted, Unit

Model = TypeVar("Model", bound=Hashable)


@dataclass(frozen=True, eq=False)
class Figure:
    """One of the figures that people quote."""

    key: str  # as in /result.json
    name: str
    weight: float  # how often it is the one quoted, beside the answer's 1
    unit: Unit = Unit.MONEY
    remark: str = ""  # how a tool comes by it
    cause: str = ""  # the name of that way, if it is a cause in itself


Figures = dict[Figure, Decimal]


class Convention(NamedTuple, Generic[Model]):
    name: str
    assumption: str
    weight: float  # the odds that a tool follows it rather than ours, up to 1: a judgement, not a count
    change: Callable[[Model], Model]
    applies: bool = True
    shows: Figure | None = None  # the figure that it is about, if not the answer


class Option(NamedTuple, Generic[Model]):
    topic: str
    settles: frozenset[str]  # two options that settle one topic are never tried together
    convention: Convention[Model]


@dataclass
class Trial(Generic[Model]):
    conventions: tuple[Convention[Model], ...]  # the likeliest that make this model; none for our own formula
    model: Model
    figures: Figures
    weight: float  # of all that make it


class Habit(NamedTuple):
    """A way of rounding as it goes."""

    assumption: str
    weight: float
    is_ours: bool = False  # whether our form can round so


class Rounding(NamedTuple, Generic[Model]):
    figures: Collection[Figure]  # those that rounding on the way can move
    # How far roundings of up to 1 each period usually carry the end, and the most that they can.
    drift: Callable[[Model], tuple[Decimal, Decimal]]
    # The figures under each habit, and under those that round to whole units if asked.
    replays: Callable[[Trial[Model], bool], Iterable[tuple[Habit, Figures]]]


class Implied(NamedTuple):
    what: str  # “a rate of 6.9%”
    query: str


@dataclass(frozen=True)
class Subject(Generic[Model]):
    model: Model  # our own
    options: list[Option[Model]]  # in the order in which they are applied
    figures_under: Callable[[Model], Figures]  # empty where the model gives none
    ours: Figures
    answer: Figure
    # The figure that /explain.json lists for each convention, and ours as /result.json gives it.
    listed: tuple[Figure, Decimal]
    # The plan that gives a figure under a model, rounding as it goes or not. Empty if our form cannot.
    query_of: Callable[[Model, Figure, bool], str]
    places: int
    digits: int = 28  # of the arithmetic
    combinations: int = 4000
    rounding: Rounding[Model] | None = None
    # The inputs with which our own method gives a figure.
    implied: Callable[[Quoted], list[Implied]] | None = None
