"""What a calculator hands to the search. A model is a named tuple of one tool's assumptions."""

import re
from collections.abc import Callable, Hashable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import Enum, auto
from typing import Any, Generic, NamedTuple, TypeVar

from ..finance.arithmetic import ONE, ZERO, as_decimal
from ..inputs.lengths import parse_length
from ..inputs.numbers import AmbiguousNumber, NumberKind, ParseContext, ParsedNumber, ParseError, parse_number

# Another tool's figure, with the precision at which it is quoted.


_ROUGHLY = re.compile(
    r"^(?:about|around|approx(?:imately|\.)?|roughly|nearly|circa|ca\.|~|≈)\s*", re.IGNORECASE
)


class Unit(Enum):
    MONEY = auto()
    PERCENT = auto()
    YEARS = auto()
    COUNT = auto()


class QuotedFigure(NamedTuple):
    value: Decimal
    step: Decimal  # what its last digit is worth
    unit: Unit | None = None  # if the text says
    is_rough: bool = False


def parse_quoted_figure(text: str, context: ParseContext, *, may_be_small: bool) -> QuotedFigure:
    """`may_be_small` says that a rate or a time is expected, so that 7.177 is not seven thousand.

    >>> texts = ("1,199.10", "301k")
    >>> [str(parse_quoted_figure(text, ParseContext(), may_be_small=False).step) for text in texts]
    ['0.01', '1E+3']
    """
    text, is_rough = _ROUGHLY.subn("", text)
    try:
        typed = parse_number(text, NumberKind.AMOUNT, context)
        return _quoted(typed, Unit.MONEY if typed.unit else None, bool(is_rough))
    except AmbiguousNumber:
        if not may_be_small:
            raise
        return _quoted(parse_number(text, NumberKind.PERCENT, context), None, bool(is_rough))
    except ParseError:
        with suppress(ParseError):
            return _quoted(parse_number(text, NumberKind.PERCENT, context), Unit.PERCENT, bool(is_rough))
    years = as_decimal(parse_length(text, context))
    count, last_unit = re.findall(r"([\d.,]*)\s*([ymd])[a-z]*", text.lower())[-1]
    decimals = len(re.sub(r"^\d*[.,]?", "", count))
    return QuotedFigure(
        years, ONE.scaleb(-decimals) / {"y": 1, "m": 12, "d": 365}[last_unit], Unit.YEARS, bool(is_rough)
    )


def _quoted(typed: ParsedNumber, unit: Unit | None, is_rough: bool) -> QuotedFigure:
    exponent = max(int(typed.value.as_tuple().exponent), -12)
    return QuotedFigure(
        typed.value, ONE.scaleb(min(exponent, max(typed.value.adjusted(), 0))), unit, is_rough
    )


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
class SearchProblem(Generic[Model]):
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
    details: Callable[[list[Near[Model]], QuotedFigure], Iterable[tuple[Near[Model], Detail]]] | None = None
    # The inputs with which our own method gives a figure.
    implied: Callable[[QuotedFigure], list[Implied]] | None = None

    def weight_of(self, figure: Figure) -> float:
        return 1.0 if figure is self.answer else figure.weight
