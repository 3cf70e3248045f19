"""What the search found, for the page and for JSON."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cache, reduce
from heapq import heappop, heappush
from typing import Any, Generic, NamedTuple

from ..finance.arithmetic import ZERO, decimal_context, rounded
from ..finance.limits import MAX_BALANCE
from ..report.sentences import Sentences
from .matching import SELDOM_QUOTED, Explanation, Matcher, Way, is_a_hair_from
from .problem import (
    Convention,
    Figure,
    Figures,
    Implied,
    Model,
    QuotedFigure,
    SearchProblem,
    Space,
    Trial,
    Unit,
)

# Works out the plan under the likeliest combinations of conventions, up to five at once.


_DEEPEST = 5


class Search(Generic[Model]):
    """Use it in a Decimal context with the subject's digits."""

    def __init__(self, ours: Model, space: Space[Model]) -> None:
        self._space, self._conventions = space, space.conventions
        self._ranked = sorted(range(len(space.conventions)), key=lambda n: -space.conventions[n].weight)
        self._models: dict[tuple[int, ...], Model] = {(): ours}
        self._figures_under = cache(self._worked_out)
        # First, so that a ration cannot be spent before it.
        self._figures_under(ours)

    def alone(self) -> Iterator[Trial[Model]]:
        """Each convention by itself, the likeliest first."""
        for index in self._ranked:
            convention = self._conventions[index]
            if figures := self._figures_under(model := self._model((index,))):
                yield Trial((convention,), model, figures, convention.weight)

    def together(self) -> list[Trial[Model]]:
        """With weights that sum to at most 1."""
        trials: dict[Model, Trial[Model]] = {}
        for weight, chosen in self._combinations(self._space.combinations):
            if trial := trials.get(model := self._model(chosen)):
                trial.weight += weight
            else:
                conventions = tuple(self._conventions[index] for index in chosen)
                trials[model] = Trial(conventions, model, self._figures_under(model), weight)
        total = sum(trial.weight for trial in trials.values())
        for trial in trials.values():
            trial.weight /= total
        return [trial for trial in trials.values() if trial.figures]

    def _worked_out(self, model: Model) -> Figures:
        try:
            figures = self._space.figures_under(model)
        except ArithmeticError:
            return {}
        return {figure: value for figure, value in figures.items() if abs(value) <= MAX_BALANCE}

    def _combinations(self, count: int) -> Iterator[tuple[float, tuple[int, ...]]]:
        """Conventions that can go together, the likeliest first. No weight is above 1, so more are rarer."""
        ranked = [self._conventions[index] for index in self._ranked if self._conventions[index].weight]
        queue: list[tuple[float, tuple[int, ...], float]] = []

        def offer(ranks: tuple[int, ...], weight: float, after: int) -> None:
            """Those with the next convention that fits beside them."""
            settled = frozenset().union(*(ranked[rank].settles for rank in ranks))
            for rank in range(after + 1, len(ranked)):
                if settled.isdisjoint(ranked[rank].settles):
                    return heappush(queue, (-weight * ranked[rank].weight, (*ranks, rank), weight))
            return None

        yield 1.0, ()
        offer((), 1.0, -1)
        while queue and (count := count - 1):
            negated, ranks, without_last = heappop(queue)
            yield -negated, tuple(sorted([self._ranked[rank] for rank in ranks]))
            offer(ranks[:-1], without_last, ranks[-1])
            if len(ranks) < _DEEPEST:
                offer(ranks, -negated, ranks[-1])

    def _model(self, chosen: tuple[int, ...]) -> Model:
        if chosen not in self._models:
            self._models[chosen] = self._conventions[chosen[-1]].change(self._model(chosen[:-1]))
        return self._models[chosen]


_sentences = Sentences("sections/explaining.txt")


class Line(NamedTuple):
    """One convention by itself."""

    name: str
    reason: str
    figure: Figure
    value: Decimal
    query: str  # empty where our form cannot express the convention
    # The same for the figure that the JSON lists.
    listed: Decimal
    listed_difference: Decimal
    listed_query: str


class Finding(NamedTuple):
    value: Decimal  # with the sign that was typed
    figure: Figure
    causes: list[str]  # the greatest first; none for our own figure
    remarks: list[str]  # on how it is shown
    query: str
    rough_query: str  # of a plan that differs from theirs only in rounding, where none is the same
    is_likely: bool = False
    is_sure: bool = False
    is_loose: bool = False
    other_words: str = ""  # another cause of the very same figure
    guesses: tuple[str, ...] = ()  # the fields that would settle it

    @property
    def reasons(self) -> list[str]:
        if self.causes:
            return [*self.causes, *self.remarks, *([_sentences.give_the_dates()] if self.guesses else [])]
        return [_sentences.may_be_ours()] if self.is_loose else [_sentences.ours_as_typed(), *self.remarks]


class Findings(NamedTuple):
    answer: Figure
    ours: dict[Figure, Decimal]
    listed: tuple[Figure, Decimal]
    lines: list[Line]  # the likeliest first
    matches: list[Finding]
    nearest: Finding | None
    implied: list[Implied]


def find_causes(subject: SearchProblem[Any], quoted: QuotedFigure | None) -> Findings:
    with decimal_context(subject.digits):
        searches = [Search(subject.model, space) for space in subject.spaces]
        alone = sorted((it for search in searches for it in search.alone()), key=lambda it: -it.weight)
        ours = {figure: _shown(value, figure, subject) for figure, value in subject.ours.items()}
        listed = subject.listed or (subject.answer, ours[subject.answer])
        findings = Findings(subject.answer, ours, listed, list(_lines(alone, subject, ours)), [], None, [])
        if not quoted:
            return findings
        matcher = Matcher(subject, [it for search in searches for it in search.together()], quoted)
        matches = [_finding(match, alone, subject, quoted) for match in matcher.matches()]
        nearest = None if matches else _nearest(alone, matcher)
    is_settled = matches and (matches[0].is_likely or not matches[0].causes)
    implied = subject.implied(quoted) if subject.implied and not is_settled else []
    return findings._replace(matches=matches, nearest=nearest, implied=implied)


def _shown(value: Decimal, figure: Figure, subject: SearchProblem[Any]) -> Decimal:
    return rounded(value, subject.places if figure.unit is Unit.MONEY else 16)


def _lines(
    alone: list[Trial[Any]], subject: SearchProblem[Any], ours: dict[Figure, Decimal]
) -> Iterator[Line]:
    """Those that change their figure, without repeats within a topic."""
    seen = set()
    for trial in alone:
        (convention,) = trial.conventions
        figure = convention.shows or subject.answer
        listed, our_listed = subject.listed or (figure, ours.get(figure, ZERO))
        listed = convention.shows or listed
        if figure not in ours or not {figure, listed} <= trial.figures.keys():
            continue
        value, listed_value = (_shown(trial.figures[it], it, subject) for it in (figure, listed))
        mark = convention.settles, figure, rounded(value, 6)
        # A convention of no weight is there only to be listed.
        if (rounded(value - ours[figure], 6) or not convention.weight) and mark not in seen:
            seen.add(mark)
            query, listed_query = (_query(Way(trial, it, value), subject) for it in (figure, listed))
            yield Line(
                convention.name,
                convention.reason,
                figure,
                value,
                query,
                listed_value,
                listed_value - our_listed,
                listed_query,
            )


def _query(way: Way, subject: SearchProblem[Any]) -> str:
    if way.detail:
        return way.detail.query
    if (
        not way.trial
        or way.guesses
        or way.figure.reason
        or (way.conventions and way.trial.model == subject.model)
    ):
        return ""
    return subject.query_of(way.trial.model, way.figure)


def _query_but_for_rounding(way: Way, subject: SearchProblem[Any]) -> str:
    conventions = tuple(it for it in way.conventions if not it.is_rounding)
    if not conventions or (way.detail and not way.detail.is_rounding):
        return ""
    model = reduce(lambda model, it: it.change(model), conventions, subject.model)
    return _query(way._replace(trial=Trial(conventions, model, {}, 0), detail=None), subject)


def _finding(
    match: Explanation, alone: list[Trial[Any]], subject: SearchProblem[Any], quoted: QuotedFigure
) -> Finding:
    way, figure = match.way, match.way.figure
    ours = subject.ours.get(figure.recount_of or figure, ZERO)

    def effect(convention: Convention[Any]) -> Decimal:
        values = (it.figures.get(figure) for it in alone if it.conventions[0] is convention)
        return abs(next(filter(None, values), ours) - ours)

    causes = [it.reason for it in sorted(way.conventions, key=effect, reverse=True)]
    causes += filter(None, [way.detail and way.detail.reason, figure.reason])
    if way.trial and not causes:
        causes = [_sentences.bare_formula()]
    remarks = [way.window.reason] if way.window and way.window.reason else []
    if quoted.value < 0 < ours:
        remarks.append(_sentences.sign_reversed())
    return Finding(
        value=_shown(-way.size if quoted.value < 0 else way.size, figure, subject),
        figure=figure,
        causes=causes,
        remarks=remarks,
        query=(query := _query(way, subject)),
        rough_query="" if query else _query_but_for_rounding(way, subject),
        is_likely=match.is_likely,
        is_sure=match.is_sure,
        is_loose=way.is_loose,
        other_words=match.other_words.conventions[0].reason if match.other_words else "",
        guesses=way.guesses,
    )


def _nearest(alone: list[Trial[Any]], matcher: Matcher) -> Finding | None:
    """Of single conventions only: among thousands of combinations, one is always near."""
    size, weight_of, unit = matcher.size, matcher.subject.weight_of, matcher.quoted.unit
    candidates = [(None, matcher.ours), *((trial, trial.figures) for trial in alone)]
    ways = [
        Way(trial, figure, abs(value))
        for trial, figures in candidates
        for figure, value in figures.items()
        if weight_of(figure) >= SELDOM_QUOTED and unit in (None, figure.unit) and not figure.reason
    ]
    if not ways:
        return None
    hairs = [it for it in ways if not it.trial and is_a_hair_from(size, it.size, matcher.quoted.step)]
    # A figure that is seldom quoted has to come that much nearer.
    best = min(
        hairs or ways,
        key=lambda it: (rounded(abs(it.size - size), 8) / Decimal(weight_of(it.figure)), it.length),
    )
    finding = _finding(Explanation(best, 0), alone, matcher.subject, matcher.quoted)
    return (
        finding
        if best.trial
        else finding._replace(remarks=[_sentences.a_hair() if hairs else _sentences.ours()])
    )
