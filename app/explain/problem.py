"""The inputs of a search: the figure that the user typed, and the problem that a calculator supplies.

A *model* is a named tuple of everything that one tool assumes; each calculator defines its own.
A *convention* is one way in which a tool may differ from us, expressed as a change to a model.
A *trial* is the plan worked out under one model, which gives a value for each *figure*.
"""

import re
from collections.abc import Callable, Hashable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import Enum, auto
from typing import Any, Generic, NamedTuple, TypeVar

from ..finance.arithmetic import ONE, ZERO, as_decimal
from ..inputs.form import PERIOD_NAMES
from ..inputs.lengths import UNITS_PER_YEAR, parse_length
from ..inputs.numbers import AmbiguousNumber, NumberKind, ParseContext, ParsedNumber, ParseError, parse_number
from ..report.sentences import Sentences

_sentences = Sentences("sections/explaining.txt")

ModelT = TypeVar("ModelT", bound=Hashable)

_APPROXIMATION_PREFIX = re.compile(
    r"^(?:about|around|approx(?:imately|\.)?|roughly|nearly|circa|ca\.|~|≈)\s*", re.IGNORECASE
)
# One part of a length of time, such as "3 months": its number, and the first letter of its unit.
_LENGTH_PART = re.compile(r"([\d.,]*)\s*([ymd])[a-z]*")
_MAX_QUOTED_DECIMALS = 12


class Unit(Enum):
    """What a figure measures."""

    MONEY = auto()
    PERCENT = auto()
    YEARS = auto()
    COUNT = auto()


class QuotedFigure(NamedTuple):
    """The figure that another tool gave, with the precision at which the user typed it."""

    value: Decimal
    step: Decimal  # what its last digit is worth: 0.01 for "1,199.10"
    unit: Unit | None = None  # None if the text has no unit
    is_approximate: bool = False  # typed with "about" or a similar word


def parse_quoted_figure(text: str, context: ParseContext, *, may_be_small: bool) -> QuotedFigure:
    """Read an amount, a percentage or a length of time. Raise ParseError if `text` is none of those.

    `may_be_small` says that a rate or a time is expected, so that 7.177 is not read as seven thousand.

    >>> texts = ("1,199.10", "301k")
    >>> [str(parse_quoted_figure(text, ParseContext(), may_be_small=False).step) for text in texts]
    ['0.01', '1E+3']
    """
    bare_text = _APPROXIMATION_PREFIX.sub("", text)
    quoted = _parse_figure(bare_text, context, may_be_small=may_be_small)
    return quoted._replace(is_approximate=bare_text != text)


def _parse_figure(text: str, context: ParseContext, *, may_be_small: bool) -> QuotedFigure:
    """Try `text` as an amount, then as a percentage, and then as a length of time."""
    try:
        amount = parse_number(text, NumberKind.AMOUNT, context)
        return _quote_number(amount, Unit.MONEY if amount.unit else None)
    except AmbiguousNumber:
        if not may_be_small:
            raise
        return _quote_number(parse_number(text, NumberKind.PERCENT, context), None)
    except ParseError:
        with suppress(ParseError):
            return _quote_number(parse_number(text, NumberKind.PERCENT, context), Unit.PERCENT)
    return _parse_length_of_time(text, context)


def _quote_number(number: ParsedNumber, unit: Unit | None) -> QuotedFigure:
    """Return `number` with the precision of its last digit."""
    last_digit_exponent = max(int(number.value.as_tuple().exponent), -_MAX_QUOTED_DECIMALS)
    first_digit_exponent = max(number.value.adjusted(), 0)
    step = ONE.scaleb(min(last_digit_exponent, first_digit_exponent))
    return QuotedFigure(number.value, step, unit)


def _parse_length_of_time(text: str, context: ParseContext) -> QuotedFigure:
    """Return a length in years, with the precision of its last part: a month for "1 year 3 months"."""
    years = as_decimal(parse_length(text, context))
    last_number, last_unit = _LENGTH_PART.findall(text.lower())[-1]
    decimals = len(re.sub(r"^\d*[.,]?", "", last_number))
    step = ONE.scaleb(-decimals) / UNITS_PER_YEAR[last_unit]
    return QuotedFigure(years, step, Unit.YEARS)


@dataclass(frozen=True, eq=False)
class Figure:
    """A quantity that people quote from a tool, such as the total interest. Figures compare by identity."""

    key: str  # its name in the calculator's JSON
    name: str  # its name on the page
    weight: float  # how often it is the figure quoted, where the plan's answer has a weight of 1
    unit: Unit = Unit.MONEY
    # A variant is one of our figures counted another way, such as the total interest with fees included.
    variant_of: "Figure | None" = None
    reason: str = ""  # for a variant, the sentence that says how it is counted
    is_rounding: bool = False  # for a variant, whether it differs only by rounding

    @property
    def base(self) -> "Figure":
        """The figure that this is a variant of, or else the figure itself."""
        return self.variant_of or self

    def make_variant(self, reason: str, weight: float, *, is_rounding: bool = False) -> "Figure":
        """Return this figure as counted in the way that the sentence `reason` describes."""
        return replace(self, weight=weight, variant_of=self, reason=reason, is_rounding=is_rounding)


Figures = dict[Figure, Decimal]


def make_period_rates(rate: Figure) -> dict[int, Figure]:
    """Return a variant of a yearly rate for each shorter period, by the number of such periods in a year."""
    return {
        per_year: rate.make_variant(_sentences.rate_for_a_period(period), 0.1)
        for per_year, period in PERIOD_NAMES.items()
        if per_year > 1
    }


class Convention(NamedTuple, Generic[ModelT]):
    """One way in which another tool may work differently from us."""

    name: str
    weight: float  # the odds that a tool follows it rather than our way, up to 1: a judgement, not a count
    apply: Callable[[ModelT], ModelT]
    reason: str  # a sentence of the form "They …; we …."
    topics: frozenset[Hashable] = frozenset()  # conventions that share a topic are never tried together
    figure: Figure | None = None  # the figure under which it is listed, if that is not the plan's answer
    is_technical: bool = False  # whether a plainer cause of the same value should be shown first
    is_rounding: bool = False
    guessed_fields: tuple[str, ...] = ()  # the empty form fields whose values it has to guess
    is_listed: bool = True  # whether it has a row in the table of conventions


def assume(**assumptions: Any) -> Callable[[Any], Any]:
    """Return a function that copies a named tuple, such as a model, with these fields replaced."""
    return lambda model: model._replace(**assumptions)


def join_topics(by_topic: Mapping[Any, Iterable[Convention[ModelT]]]) -> list[Convention[ModelT]]:
    """Return all the conventions in one list, in order, each marked with the topic that it came under."""
    return [
        convention._replace(topics=convention.topics | {topic})
        for topic, conventions in by_topic.items()
        for convention in conventions
    ]


class SearchSpace(NamedTuple, Generic[ModelT]):
    """A group of figures and the conventions that affect them. Each space is searched separately."""

    conventions: list[Convention[ModelT]]  # in the order in which they are applied
    # If a model has no figures, this returns an empty dict or raises ArithmeticError.
    compute_figures: Callable[[ModelT], Figures]
    max_combinations: int


class WorkBudget:
    """A limit on a search's work. It counts steps, not time, so that a link always gives the same result."""

    def __init__(self, steps: int) -> None:
        self._steps_left = steps

    def spend(self, steps: int) -> None:
        """Pay for work that is about to be done. Raise ArithmeticError if the budget is already used up."""
        if self._steps_left <= 0:
            raise ArithmeticError
        self.charge(steps)

    def charge(self, steps: int) -> None:
        """Pay for work that cannot be skipped, even if that overdraws the budget."""
        self._steps_left -= steps


@dataclass
class Trial(Generic[ModelT]):
    """The plan worked out under one model."""

    # The likeliest combination that gives this model. It is empty for our own model.
    conventions: tuple[Convention[ModelT], ...]
    model: ModelT
    figures: Figures
    weight: float  # the sum over every combination that gives this model


class NearMiss(NamedTuple, Generic[ModelT]):
    """A trial's figure that comes within about 1% of the quoted figure. It may even match exactly."""

    trial: Trial[ModelT]
    figure: Figure
    size: Decimal  # the figure's absolute value


class Refinement(NamedTuple):
    """A further cause that may turn a near miss into a match, such as rounding the interest every month.

    Such causes are too slow, or have too many forms, to be tried on every trial.
    """

    size: Decimal  # the figure's absolute value with this cause added
    weight: float
    reason: str = ""
    leeway: Decimal = ZERO  # how far to either side of `size` the figure may lie
    is_rounding: bool = True
    query: str = ""  # the query string of a plan that gives `size`, if our form can express one
    guessed_fields: tuple[str, ...] = ()


Refiner = Callable[[list[NearMiss[ModelT]], QuotedFigure], Iterable[tuple[NearMiss[ModelT], Refinement]]]


class ImpliedInput(NamedTuple):
    """An input with which our own method would give the quoted figure."""

    description: str  # such as "a rate of 6.9%"
    query: str
    remark: str = ""  # a sentence on what that input may mean


@dataclass(frozen=True)
class SearchProblem(Generic[ModelT]):
    """Everything that the search needs to know about one solved plan."""

    our_model: ModelT
    spaces: list[SearchSpace[ModelT]]
    our_figures: Figures  # as our own engine gives them
    answer: Figure  # the figure that the plan asks for
    # Returns the query string of a plan that gives a model's figure, or "" if our form cannot express one.
    build_query: Callable[[ModelT, Figure], str]
    places: int  # the currency's decimal places
    digits: int  # the precision of the search's arithmetic
    # The figure that the JSON gives for each convention, and our value of it. By default it is the answer.
    json_figure: tuple[Figure, Decimal] | None = None
    # Takes the near misses, the most promising first, and yields refinements of them.
    refine: Refiner[ModelT] | None = None
    find_implied_inputs: Callable[[QuotedFigure], list[ImpliedInput]] | None = None
    # Returns a sentence on the plain difference between the quoted figure and our answer, or "".
    describe_gap: Callable[[QuotedFigure], str] | None = None

    def get_weight(self, figure: Figure) -> float:
        """Return how often `figure` is the one that people quote, relative to the plan's answer."""
        return 1.0 if figure is self.answer else figure.weight
