"""Run a plan under other tools' conventions, and gather what was found. `find_causes` is the entry point."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cache
from heapq import heappop, heappush
from itertools import islice
from typing import Any, Generic, NamedTuple

from ..finance.arithmetic import ZERO, decimal_context, rounded
from ..finance.limits import MAX_BALANCE
from ..report.sentences import Sentences
from .matching import SELDOM_QUOTED_WEIGHT, Candidate, Match, Matcher, is_tiny_difference
from .problem import (
    Convention,
    Figure,
    Figures,
    ImpliedInput,
    ModelT,
    QuotedFigure,
    SearchProblem,
    SearchSpace,
    Trial,
    Unit,
)

_sentences = Sentences("sections/explaining.txt")

_MAX_CONVENTIONS_AT_ONCE = 5
# Decimal places: of a reported figure that is not money; at which two conventions have the same effect;
# and at which two figures are equally far from the quoted one.
_NON_MONEY_PLACES = 16
_EFFECT_PLACES = 6
_DISTANCE_PLACES = 8


class ConventionEffect(NamedTuple):
    """What one convention does to the plan by itself: a row of the table of conventions."""

    name: str
    reason: str
    figure: Figure
    value: Decimal
    query: str  # empty if our form cannot express the convention
    # The JSON may give another figure (see `SearchProblem.json_figure`).
    json_value: Decimal
    json_difference: Decimal  # from our value
    json_query: str


class Finding(NamedTuple):
    """A match for the quoted figure, or the nearest thing to one, ready to be described."""

    value: Decimal  # a rate has its own sign, and any other figure the sign that was typed
    figure: Figure
    causes: list[str]  # sentences, the greatest effect first; empty for our own figure
    remarks: list[str]  # sentences on how the tool shows the figure
    query: str  # of a plan that gives the figure; empty if our form cannot express one
    approximate_query: str  # if `query` is empty: that of a plan which differs only in rounding
    is_likely: bool = False
    is_sure: bool = False
    is_loose: bool = False  # whether it fits only roughly, or only on a guess
    needs_leeway: bool = False  # whether it only comes near the quoted figure
    equivalent_cause: str = ""  # another cause of exactly the same value
    guessed_fields: tuple[str, ...] = ()  # the form fields that the user could fill in to confirm it
    is_tiny_difference: bool = False  # whether it is our own figure, and misses by very little

    @property
    def is_conclusive(self) -> bool:
        """Whether it is beyond chance, or is our own figure to the precision typed."""
        return self.is_likely or not (self.causes or self.is_loose)

    @property
    def reasons(self) -> list[str]:
        """All the sentences that describe it as a match."""
        if self.causes:
            reasons = [*self.causes, *self.remarks]
            if self.guessed_fields:
                reasons.append(_sentences.give_the_dates(self.needs_leeway))
            return reasons
        if self.is_loose:
            return [_sentences.may_be_ours()]
        return [_sentences.ours_as_typed(), *self.remarks]


class Findings(NamedTuple):
    """Everything that a search found."""

    answer: Figure
    our_figures: Figures
    json_figure: tuple[Figure, Decimal]
    effects: list[ConventionEffect]  # the likeliest convention first
    matches: list[Finding]
    nearest: Finding | None  # only if nothing matches
    # These two are given only if nothing settles the matter.
    implied: list[ImpliedInput]
    gap: str = ""  # a sentence on the plain difference from our answer


def find_causes(problem: SearchProblem[Any], quoted: QuotedFigure | None) -> Findings:
    """Return the effect of each convention by itself and, if a figure is quoted, what may account for it."""
    with decimal_context(problem.digits):
        searches = [Search(problem.our_model, space) for space in problem.spaces]
        single_trials = [trial for search in searches for trial in search.run_each_alone()]
        single_trials.sort(key=lambda trial: -trial.weight)
        our_figures = {
            figure: _round_for_report(value, figure, problem) for figure, value in problem.our_figures.items()
        }
        findings = Findings(
            answer=problem.answer,
            our_figures=our_figures,
            json_figure=problem.json_figure or (problem.answer, our_figures[problem.answer]),
            effects=list(_list_effects(single_trials, problem, our_figures)),
            matches=[],
            nearest=None,
            implied=[],
        )
        if not quoted:
            return findings

        trials = [trial for search in searches for trial in search.run_combinations()]
        matches = [
            _build_finding(match, single_trials, problem, quoted)
            for match in Matcher(problem, trials, quoted).find_matches()
        ]
        nearest = None if matches else _find_nearest(single_trials, problem, quoted)

    findings = findings._replace(matches=matches, nearest=nearest)
    if matches and matches[0].is_conclusive:
        return findings
    implied = problem.find_implied_inputs(quoted) if problem.find_implied_inputs else []
    gap = problem.describe_gap(quoted) if problem.describe_gap else ""
    return findings._replace(implied=implied, gap=gap)


class Search(Generic[ModelT]):
    """Runs the trials of one search space. Use it in a Decimal context that has the problem's digits."""

    def __init__(self, our_model: ModelT, space: SearchSpace[ModelT]) -> None:
        self._space = space
        self._conventions = space.conventions
        self._indexes_by_weight = sorted(
            range(len(space.conventions)), key=lambda index: -space.conventions[index].weight
        )
        # Keyed by the indexes of the conventions that were applied, in ascending order.
        self._models: dict[tuple[int, ...], ModelT] = {(): our_model}
        self._get_figures = cache(self._compute_figures)
        # Our own model goes first, so that a work budget cannot run out before it.
        self._get_figures(our_model)

    def run_each_alone(self) -> Iterator[Trial[ModelT]]:
        """Yield a trial of each convention by itself, the likeliest first."""
        for index in self._indexes_by_weight:
            convention = self._conventions[index]
            model = self._get_model((index,))
            if figures := self._get_figures(model):
                yield Trial((convention,), model, figures, convention.weight)

    def run_combinations(self) -> list[Trial[ModelT]]:
        """Return a trial of each model that the likeliest combinations give. The weights sum to at most 1."""
        trials: dict[ModelT, Trial[ModelT]] = {}
        for weight, indexes in islice(self._generate_combinations(), self._space.max_combinations):
            model = self._get_model(indexes)
            if trial := trials.get(model):
                trial.weight += weight
            else:
                conventions = tuple(self._conventions[index] for index in indexes)
                trials[model] = Trial(conventions, model, self._get_figures(model), weight)
        total = sum(trial.weight for trial in trials.values())
        for trial in trials.values():
            trial.weight /= total
        return [trial for trial in trials.values() if trial.figures]

    def _generate_combinations(self) -> Iterator[tuple[float, tuple[int, ...]]]:
        """Yield the weight and the indexes of each set of compatible conventions, the likeliest first.

        This is a best-first search. A combination's weight is the product of its conventions' weights, and
        none of those is above 1. So a combination can only become less likely if its last convention is
        swapped for a rarer one, or if another is added. Those two successors are queued as each is yielded.
        """
        # A convention's rank is its position in this list.
        ranked = [self._conventions[index] for index in self._indexes_by_weight]
        ranked = [convention for convention in ranked if convention.weight]
        # Each entry is a combination's negated weight, its ranks, and its weight without the last of them.
        queue: list[tuple[float, tuple[int, ...], float]] = []

        def queue_extension(ranks: tuple[int, ...], weight: float, first_rank: int) -> None:
            """Queue `ranks` plus the likeliest convention, from `first_rank` on, that is compatible."""
            taken_topics = frozenset().union(*(ranked[rank].topics for rank in ranks))
            for rank in range(first_rank, len(ranked)):
                if taken_topics.isdisjoint(ranked[rank].topics):
                    heappush(queue, (-weight * ranked[rank].weight, (*ranks, rank), weight))
                    return

        yield 1.0, ()
        queue_extension((), 1.0, 0)
        while queue:
            negated_weight, ranks, weight_without_last = heappop(queue)
            weight = -negated_weight
            yield weight, tuple(sorted([self._indexes_by_weight[rank] for rank in ranks]))
            next_rank = ranks[-1] + 1
            queue_extension(ranks[:-1], weight_without_last, next_rank)
            if len(ranks) < _MAX_CONVENTIONS_AT_ONCE:
                queue_extension(ranks, weight, next_rank)

    def _get_model(self, indexes: tuple[int, ...]) -> ModelT:
        """Return our model with these conventions applied in order. Each prefix is built only once."""
        if indexes not in self._models:
            last_convention = self._conventions[indexes[-1]]
            self._models[indexes] = last_convention.apply(self._get_model(indexes[:-1]))
        return self._models[indexes]

    def _compute_figures(self, model: ModelT) -> Figures:
        """Return the model's figures that are within our limits, or none if it cannot be worked out."""
        try:
            figures = self._space.compute_figures(model)
        except ArithmeticError:
            return {}
        return {figure: value for figure, value in figures.items() if abs(value) <= MAX_BALANCE}


def _round_for_report(value: Decimal, figure: Figure, problem: SearchProblem[Any]) -> Decimal:
    return rounded(value, problem.places if figure.unit is Unit.MONEY else _NON_MONEY_PLACES)


def _list_effects(
    single_trials: list[Trial[Any]], problem: SearchProblem[Any], our_figures: Figures
) -> Iterator[ConventionEffect]:
    """Yield the effect of each convention that changes its figure, without repeats within a topic."""
    seen = set()
    for trial in single_trials:
        (convention,) = trial.conventions
        if not convention.is_listed:
            continue
        figure = convention.figure or problem.answer
        default_json_figure, our_json_value = problem.json_figure or (figure, our_figures.get(figure, ZERO))
        json_figure = convention.figure or default_json_figure
        if figure not in our_figures or figure not in trial.figures or json_figure not in trial.figures:
            continue

        value = _round_for_report(trial.figures[figure], figure, problem)
        has_effect = rounded(value - our_figures[figure], _EFFECT_PLACES) != 0
        # A convention of no weight exists only in order to be listed.
        is_always_listed = convention.weight == 0
        key = (convention.topics, figure, rounded(value, _EFFECT_PLACES))
        if key in seen or not (has_effect or is_always_listed):
            continue
        seen.add(key)

        json_value = _round_for_report(trial.figures[json_figure], json_figure, problem)
        reason = convention.reason
        if convention.guessed_fields:
            reason += f" {_sentences.from_a_guessed_start()}"
        yield ConventionEffect(
            name=convention.name,
            reason=reason,
            figure=figure,
            value=value,
            query=_build_query(Candidate(trial, figure, value), problem),
            json_value=json_value,
            json_difference=json_value - our_json_value,
            json_query=_build_query(Candidate(trial, json_figure, value), problem),
        )


def _build_query(candidate: Candidate, problem: SearchProblem[Any]) -> str:
    """Return the query string of another plan that gives the candidate's figure, or "" if there is none."""
    if candidate.refinement:
        return candidate.refinement.query
    if not candidate.trial or candidate.guessed_fields or candidate.figure.variant_of:
        return ""
    if candidate.conventions and candidate.trial.model == problem.our_model:
        return ""
    return problem.build_query(candidate.trial.model, candidate.figure)


def _build_query_without_rounding(candidate: Candidate, problem: SearchProblem[Any]) -> str:
    """Return the query string of a plan with all of the candidate's causes but rounding, or ""."""
    conventions = tuple(convention for convention in candidate.conventions if not convention.is_rounding)
    if not conventions or (candidate.refinement and not candidate.refinement.is_rounding):
        return ""
    model = problem.our_model
    for convention in conventions:
        model = convention.apply(model)
    trial = Trial(conventions, model, figures={}, weight=0)
    return _build_query(candidate._replace(trial=trial, refinement=None), problem)


def _build_finding(
    match: Match, single_trials: list[Trial[Any]], problem: SearchProblem[Any], quoted: QuotedFigure
) -> Finding:
    candidate = match.candidate
    our_value = problem.our_figures.get(candidate.figure.base, ZERO)
    remarks = []
    if candidate.display_reason:
        remarks.append(candidate.display_reason)
    if candidate.figure.unit is Unit.PERCENT:
        figures = candidate.trial.figures if candidate.trial else problem.our_figures
        value = candidate.size.copy_sign(figures[candidate.figure])
        if value * quoted.value < 0:
            remarks.append(_sentences.rate_sign_reversed())
    else:
        value = -candidate.size if quoted.value < 0 else candidate.size
        if quoted.value < 0 < our_value:
            remarks.append(_sentences.sign_reversed())
    query = _build_query(candidate, problem)
    return Finding(
        value=_round_for_report(value, candidate.figure, problem),
        figure=candidate.figure,
        causes=_list_causes(candidate, single_trials, our_value),
        remarks=remarks,
        query=query,
        approximate_query="" if query else _build_query_without_rounding(candidate, problem),
        is_likely=match.is_likely,
        is_sure=match.is_sure,
        is_loose=candidate.is_loose,
        needs_leeway=candidate.needs_leeway,
        equivalent_cause=match.equivalent.conventions[0].reason if match.equivalent else "",
        guessed_fields=candidate.guessed_fields,
    )


def _list_causes(candidate: Candidate, single_trials: list[Trial[Any]], our_value: Decimal) -> list[str]:
    """Return a sentence for each of the candidate's causes, the convention with the greatest effect first."""

    def effect_alone(convention: Convention[Any]) -> Decimal:
        for trial in single_trials:
            value = trial.figures.get(candidate.figure)
            if value and trial.conventions[0] is convention:
                return abs(value - our_value)
        return ZERO

    conventions = sorted(candidate.conventions, key=effect_alone, reverse=True)
    causes = [convention.reason for convention in conventions]
    if candidate.refinement and candidate.refinement.reason:
        causes.append(candidate.refinement.reason)
    if candidate.figure.reason:
        causes.append(candidate.figure.reason)
    if candidate.trial and not causes:
        return [_sentences.bare_formula()]
    return causes


def _find_nearest(
    single_trials: list[Trial[Any]], problem: SearchProblem[Any], quoted: QuotedFigure
) -> Finding | None:
    """Return the figure that comes nearest to the quoted one, from our result or from a single convention.

    Combinations are left out because, among thousands of them, one is always near.
    """
    size = abs(quoted.value)

    def list_candidates(trial: Trial[Any] | None, figures: Figures) -> Iterator[Candidate]:
        for figure, value in figures.items():
            is_often_quoted = problem.get_weight(figure) >= SELDOM_QUOTED_WEIGHT
            if is_often_quoted and quoted.unit in (None, figure.unit) and not figure.variant_of:
                yield Candidate(trial, figure, abs(value))

    def rank(candidate: Candidate) -> tuple[Decimal, float]:
        # A figure that is quoted less often has to come that much nearer.
        distance = rounded(abs(candidate.size - size), _DISTANCE_PLACES)
        return distance / Decimal(problem.get_weight(candidate.figure)), candidate.complexity

    candidates = list(list_candidates(None, problem.our_figures))
    nearly_ours = [ours for ours in candidates if is_tiny_difference(size, ours.size, quoted.step)]
    for trial in single_trials:
        candidates.extend(list_candidates(trial, trial.figures))
    if not candidates:
        return None

    nearest = min(nearly_ours or candidates, key=rank)
    finding = _build_finding(Match(nearest, evidence=0), single_trials, problem, quoted)
    if nearest.trial:
        return finding
    if nearly_ours:
        return finding._replace(remarks=[_sentences.tiny_difference()], is_tiny_difference=True)
    return finding._replace(remarks=[_sentences.our_own_figure()])
