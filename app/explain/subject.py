"""What a calculator hands to the search. A model is a named tuple of one tool's assumptions."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, Generic, NamedTuple, TypeVar

from ..finance.arithmetic import ZERO
from ..inputs.quoted import Quoted, Unit

Model = TypeVar("Model", bound=Hashable)


@dataclass(frozen=True, eq=False)
class Figure:
    """One of the figures that people quote."""

    key: str  # as in the calculator's JSON
    name: str
    weight: float  # how often it is the one quoted, beside the answer's 1
    unit: Unit = Unit.MONEY
    # Where it is another way of counting one of our figures: which, and the sentence that says how.
    recount_of: "Figure | None" = None
    reason: str = ""
    is_rounding: bool = False

    def recounted(self, reason: str, weight: float, *, is_rounding: bool = False) -> "Figure":
        return replace(self, weight=weight, recount_of=self, reason=reason, is_rounding=is_rounding)


Figures = dict[Figure, Decimal]


class Convention(NamedTuple, Generic[Model]):
    name: str
    weight: float  # the odds that a tool follows it rather than ours, up to 1: a judgement, not a count
    change: Callable[[Model], Model]
    applies: object = True
    reason: str = ""  # “They …; we ….”
    settles: frozenset[str] = frozenset()  # two conventions that settle one topic are never tried together
    shows: Figure | None = None  # the figure that it is about, if not the answer
    is_technical: bool = False  # whether a plainer cause of the same figure should come first
    is_rounding: bool = False
    guesses: tuple[str, ...] = ()  # the empty fields whose values it has to guess


def sets(**assumptions: Any) -> Callable[[Any], Any]:
    """Returns the change that gives a model those values."""
    return lambda model: model._replace(**assumptions)


def by_topic(
    tables: Mapping[str, Iterable[Convention[Model]]], reason_for: Callable[[str], str]
) -> list[Convention[Model]]:
    """Returns those that apply, each settling its topic, and by default with its name's sentence."""
    return [
        it._replace(settles=it.settles | {topic}, reason=it.reason or reason_for(it.name))
        for topic, table in tables.items()
        for it in table
        if it.applies
    ]


class Space(NamedTuple, Generic[Model]):
    """Some figures and the conventions that move them, which are searched apart from the rest."""

    conventions: list[Convention[Model]]  # in the order in which they are applied
    figures_under: Callable[[Model], Figures]  # empty, or raising ArithmeticError, where there are none
    combinations: int


class Ration:
    """A limit on a search's work. It counts steps, not time, so that a link always finds the same."""

    def __init__(self, steps: int) -> None:
        self._left = steps

    def spend(self, steps: int) -> None:
        """Before work that can be left undone. Raises ArithmeticError once nothing is left."""
        if self._left <= 0:
            raise ArithmeticError
        self.charge(steps)

    def charge(self, steps: int) -> None:
        self._left -= steps


@dataclass
class Trial(Generic[Model]):
    conventions: tuple[Convention[Model], ...]  # the likeliest that make this model; none for our own formula
    model: Model
    figures: Figures
    weight: float  # of all that make it


class Near(NamedTuple, Generic[Model]):
    """A trial's figure that comes within 1% of the quoted one."""

    trial: Trial[Model]
    figure: Figure
    size: Decimal


class Detail(NamedTuple):
    """One more cause, of a kind too slow or too various to try unless a trial comes near."""

    size: Decimal  # of the figure with it
    weight: float
    reason: str = ""
    leeway: Decimal = ZERO  # how far to either side of `size` the figure may lie
    is_rounding: bool = True
    query: str = ""
    guesses: tuple[str, ...] = ()


class Implied(NamedTuple):
    what: str  # “a rate of 6.9%”
    query: str


@dataclass(frozen=True)
class Subject(Generic[Model]):
    model: Model  # our own
    spaces: list[Space[Model]]
    ours: Figures
    answer: Figure
    query_of: Callable[[Model, Figure], str]  # of the plan that gives that figure; empty if our form cannot
    places: int
    digits: int  # of the arithmetic
    # The figure that the JSON lists for each convention, if not the answer, and ours as the result gives it.
    listed: tuple[Figure, Decimal] | None = None
    # Given what comes near, the most promising first.
    details: Callable[[list[Near[Model]], Quoted], Iterable[tuple[Near[Model], Detail]]] | None = None
    # The inputs with which our own method gives a figure.
    implied: Callable[[Quoted], list[Implied]] | None = None

    def weight_of(self, figure: Figure) -> float:
        return 1.0 if figure is self.answer else figure.weight
