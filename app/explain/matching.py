"""Decide which trials give the quoted figure, and how easily chance could have done the same.

A *candidate* is one way of arriving at the figure: a trial, one of its figures, and a way of rounding that
for display. Each has a weight, and the weights sum to about 1. A candidate's *evidence* is its weight, times
how much narrower its rounding interval is than the range in which an unrelated figure would fall. So at
most about one unrelated figure in E can gather evidence E, however many candidates are tried.

Candidates that amount to the same explanation are grouped into one *match*.
"""

from collections.abc import Hashable, Iterable, Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from ..finance.arithmetic import ONE, ZERO, rounded, smallest_unit
from ..report.sentences import Sentences
from .problem import Convention, Figure, NearMiss, QuotedFigure, Refinement, SearchProblem, Trial, Unit

_sentences = Sentences("sections/explaining.txt")

# Keeps arithmetic error from tipping a value that is exactly on the edge of an interval.
_NOISE = Decimal("1e-9")

# As shares of the quoted figure: the range in which an unrelated figure would fall (10% to either side),
# and how close a near miss comes.
_CHANCE_RANGE = Decimal("0.2")
_NEAR_MISS_RANGE = Decimal("0.01")

# How often a tool shows its figure in each way.
_ROUNDS_WEIGHT = 0.75
_TRUNCATES_WEIGHT = 0.12
_ROUNDS_UP_WEIGHT = 0.13
_PADDED_WHOLE_NUMBER_WEIGHT = 0.1  # 1199.00 for 1199.10
_STRAY_DECIMALS_WEIGHT = 0.3  # an amount that is shown to more decimals than the currency has
_ROUND_NUMBER_WEIGHT = 0.1  # 107000 for 107,214
# With many decimals, a figure up to this size may be a rate or a time instead of an amount.
_MAX_RATE_OR_TIME = 1000

# A figure of about this weight or less is seldom the one that people quote.
SELDOM_QUOTED_WEIGHT = 0.1
# A convention of this weight or more is common.
_COMMON_WEIGHT = 0.1
# The weight of our own value of a figure that no trial of our own model gives.
_DEFAULT_OWN_WEIGHT = 0.2
# How often a tool that follows our method still differs from us by something too small to name.
_TINY_DIFFERENCE_WEIGHT = 0.03

# What a match needs in order to be listed.
_MAX_CANDIDATES = 600
_MAX_MATCHES = 6
_MIN_LISTED_EVIDENCE = 0.03
_MIN_LISTED_WEIGHT = 0.0003
_MIN_LISTED_SHARE = 0.01  # of all the evidence
# A simpler candidate speaks for its match unless it is this many times less likely than the best.
_SIMPLICITY_ODDS = 30

# What a match needs in order to be called likely. A whole number leaves room for a near twin of the true
# cause, so it needs more evidence.
_MIN_EVIDENCE_WITH_DECIMALS = 30
_MIN_EVIDENCE_FOR_WHOLE_NUMBER = 300
_MIN_LIKELY_SHARE = 0.9  # of all the evidence
_MAX_RIVAL_CHANCE = 0.02  # that one of the equally likely near misses would have matched
# Our own figure is sure even without its cents, if its value has this share of the match's evidence.
_MIN_SURE_VALUE_SHARE = 0.75

# Tools that we do not know tend to land near our figure, so evidence is discounted within an eighth of the
# chance range (2.5%) of it. The discount has two floors. Few unknown tools share one last digit that is
# clearly apart from ours, and there are only a few ways to round.
_DISCOUNT_SLOPE = 8
_CLEARLY_APART_STEPS = 20
_MIN_FACTOR_WHEN_APART = 0.04
_MIN_FACTOR_FOR_ROUNDING = 0.002


class RoundingInterval(NamedTuple):
    """The true values that a tool, rounding in one particular way, would show as the quoted figure."""

    low: Decimal
    high: Decimal
    weight: float
    reason: str = ""  # how the tool shows its figure, unless it simply rounds to the nearest
    is_guess: bool = False  # whether this takes the figure to be less precise than it was typed

    @property
    def width(self) -> Decimal:
        return self.high - self.low

    def contains(self, size: Decimal) -> bool:
        return self.low <= size + _NOISE / 2 < self.high


class Candidate(NamedTuple):
    """One way of arriving at the quoted figure."""

    trial: Trial[Any] | None  # None for the result of our own engine
    figure: Figure
    size: Decimal  # the figure's absolute value, before it is rounded for display
    evidence: float = 0.0
    interval: RoundingInterval | None = None
    refinement: Refinement | None = None

    @property
    def conventions(self) -> tuple[Convention[Any], ...]:
        return self.trial.conventions if self.trial else ()

    @property
    def value(self) -> Decimal:
        """The size, rounded to the digits at which two figures count as equal."""
        return rounded(self.size, 2 if self.figure.unit is Unit.MONEY else 6)

    @property
    def display_reason(self) -> str:
        """The sentence on how the tool shows its figure, or "" if it simply rounds to the nearest."""
        return self.interval.reason if self.interval else ""

    @property
    def main_causes(self) -> frozenset[str]:
        """The sentences for all of its causes other than rounding."""
        causes = (*self.conventions, self.refinement, self.figure)
        return frozenset(cause.reason for cause in causes if cause and cause.reason and not cause.is_rounding)

    @property
    def group_keys(self) -> set[Hashable]:
        """Its causes and its value. Candidates that have either in common are one explanation."""
        keys: set[Hashable] = {(self.figure.base, self.main_causes)}
        value = self.value
        # Unrelated causes easily give the same value once it is rounded to a whole unit.
        is_rounded_to_whole = value % 1 == 0 and any(cause.is_rounding for cause in self.conventions)
        if not is_rounded_to_whole:
            keys.add(value)
        return keys

    @property
    def guessed_fields(self) -> tuple[str, ...]:
        """The empty form fields whose values it had to guess."""
        for cause in (*self.conventions, self.refinement):
            if cause and cause.guessed_fields:
                return cause.guessed_fields
        return ()

    @property
    def needs_leeway(self) -> bool:
        """Whether it only comes near the quoted figure."""
        return bool(self.refinement and self.refinement.leeway)

    @property
    def is_loose(self) -> bool:
        """Whether it fits only roughly, or only on a guess."""
        is_round_number = self.interval and self.interval.is_guess
        return bool(self.guessed_fields or self.needs_leeway or is_round_number)

    @property
    def is_common_cause(self) -> bool:
        """Whether it is a single common convention, which gives the figure just as it was typed."""
        is_common = len(self.conventions) == 1 and self.conventions[0].weight >= _COMMON_WEIGHT
        return is_common and not (self.is_loose or self.display_reason)

    @property
    def is_plainly_ours(self) -> bool:
        """Whether it is our own result, rounded in the ordinary way."""
        return not self.trial and not self.display_reason

    @property
    def complexity(self) -> float:
        """How much a reader has to take in: roughly, the number of sentences that describe it."""
        complexity = sum(1.5 if convention.is_technical else 1.0 for convention in self.conventions)
        if self.figure.reason:
            complexity += 1
        if self.refinement and self.refinement.reason:
            complexity += 1
        if self.display_reason:
            complexity += 1
        if self.trial:
            complexity += 0.25  # so that our own result wins a tie
        return complexity


class Match(NamedTuple):
    """One explanation: a group of candidates that give the same value, or that differ only in rounding."""

    candidate: Candidate  # the one that is shown
    evidence: float  # of the whole group
    equivalent: Candidate | None = None  # a more technical convention that gives exactly the same value
    value_share: float = 1.0  # the share of the evidence that is for the value shown
    is_likely: bool = False  # whether chance could hardly have given it
    is_sure: bool = False  # whether it is likely, and enough digits were typed to confirm it


class Matcher:
    """Compares one quoted figure with the trials of a search."""

    def __init__(self, problem: SearchProblem[Any], trials: list[Trial[Any]], quoted: QuotedFigure) -> None:
        self._problem = problem
        self._quoted = quoted
        self._size = abs(quoted.value)
        self._intervals = _list_rounding_intervals(quoted, problem.places)
        self._figure_weights = _weigh_figures(problem, trials, quoted)
        # Our engine's result is weighed like the trial that applies no convention.
        self._own_weights = {
            figure: trial.weight for trial in trials if not trial.conventions for figure in trial.figures
        }
        # How far from the quoted figure a near miss may be.
        self._reach = max(self._size * _NEAR_MISS_RANGE, *(interval.width for interval in self._intervals))
        self._near_misses = self._find_near_misses(trials)

    def find_matches(self) -> list[Match]:
        """Return the matches worth listing, or only the best one if it is beyond chance.

        One of our own main figures comes first if it fits. The rest are in order of evidence.
        """
        candidates = [*self._match_trials(), *self._match_refinements()]
        candidates.sort(key=lambda candidate: -candidate.evidence)
        matches = _group_into_matches([*self._match_our_figures(), *candidates[:_MAX_CANDIDATES]])
        has_good_cause = any(self._outranks_round_number(match) for match in matches)
        matches.sort(
            key=lambda match: (not self._goes_first(match.candidate, has_good_cause), -match.evidence)
        )

        ungrouped_evidence = sum(candidate.evidence for candidate in candidates[_MAX_CANDIDATES:])
        tiny_difference_evidence = self._weigh_tiny_difference()
        total = sum(match.evidence for match in matches) + ungrouped_evidence + tiny_difference_evidence

        # A figure of two digits, such as an age, can never gather much evidence, so its bar is lower.
        bar = min(_MIN_LISTED_EVIDENCE, self._compute_evidence(_MIN_LISTED_WEIGHT, self._quoted.step))
        bar = max(bar, _MIN_LISTED_SHARE * total, tiny_difference_evidence)
        listed = [match for match in matches if not match.candidate.trial or match.evidence >= bar]

        if listed and self._is_beyond_chance(listed[0], total):
            best = listed[0]
            return [best._replace(is_likely=True, is_sure=self._has_enough_digits(best))]
        return listed[:_MAX_MATCHES]

    def _find_near_misses(self, trials: list[Trial[Any]]) -> list[NearMiss[Any]]:
        low = self._size - self._reach
        high = self._size + self._reach
        near_misses = []
        for trial in trials:
            for figure, value in trial.figures.items():
                size = abs(value)
                if low <= size <= high and figure in self._figure_weights:
                    near_misses.append(NearMiss(trial, figure, size))
        return near_misses

    def _match_our_figures(self) -> Iterator[Candidate]:
        for figure, value in self._problem.our_figures.items():
            if figure in self._figure_weights:
                yield from self._match_size(None, figure, abs(value), self._get_own_weight(figure) / 2)

    def _match_trials(self) -> Iterator[Candidate]:
        for trial, figure, size in self._near_misses:
            yield from self._match_size(trial, figure, size, trial.weight)

    def _match_refinements(self) -> Iterator[Candidate]:
        """Yield the candidates in which one further cause carries a near miss the rest of the way."""
        if not self._problem.refine or self._quoted.step > 1:
            return

        def promise(near_miss: NearMiss[Any]) -> float:
            return near_miss.trial.weight / (abs(float(near_miss.size - self._size)) + 1)

        half_step = self._quoted.step / 2
        near_misses = sorted(self._near_misses, key=promise, reverse=True)
        for (trial, figure, _), refinement in self._problem.refine(near_misses, self._quoted):
            weight = trial.weight * refinement.weight
            tolerance = refinement.leeway + half_step
            if not refinement.leeway:
                yield from self._match_size(trial, figure, refinement.size, weight, refinement)
            elif half_step < abs(refinement.size - self._size) <= tolerance:
                evidence = self._compute_evidence(weight * self._figure_weights[figure], 2 * tolerance)
                yield Candidate(trial, figure, refinement.size, evidence, refinement=refinement)

    def _match_size(
        self,
        trial: Trial[Any] | None,
        figure: Figure,
        size: Decimal,
        weight: float,
        refinement: Refinement | None = None,
    ) -> Iterator[Candidate]:
        """Yield a candidate for each way of rounding that would show `size` as the quoted figure."""
        for interval in self._intervals:
            if interval.contains(size):
                joint_weight = weight * self._figure_weights[figure] * interval.weight
                evidence = self._compute_evidence(joint_weight, interval.width)
                yield Candidate(trial, figure, size, evidence, interval, refinement)

    def _compute_evidence(self, weight: float, width: Decimal) -> float:
        """Return the evidence for a candidate of this weight that fits an interval of this width."""
        chance_range = max(self._size, self._quoted.step) * _CHANCE_RANGE
        return weight * float(chance_range / width)

    def _get_own_weight(self, figure: Figure) -> float:
        return self._own_weights.get(figure, _DEFAULT_OWN_WEIGHT)

    def _weigh_tiny_difference(self) -> float:
        """Return the evidence that the quoted figure is our answer, moved by something too small to name."""
        answer = self._problem.answer
        step = self._quoted.step
        if step >= 1 or not is_tiny_difference(self._size, self._problem.our_figures[answer], step):
            return 0.0
        weight = self._get_own_weight(answer) * _TINY_DIFFERENCE_WEIGHT
        return self._compute_evidence(weight, 2 * _max_tiny_difference(self._size, step))

    def _outranks_round_number(self, match: Match) -> bool:
        """Return whether `match` has strong evidence, or is a common cause of an often-quoted figure."""
        is_often_quoted = self._problem.get_weight(match.candidate.figure) > SELDOM_QUOTED_WEIGHT
        is_common = is_often_quoted and match.candidate.is_common_cause
        return is_common or match.evidence >= _MIN_EVIDENCE_WITH_DECIMALS

    def _goes_first(self, candidate: Candidate, has_good_cause: bool) -> bool:
        """Return whether `candidate` is one of our main figures, to be listed first whatever its evidence.

        If it fits only as a round number, it gives way to a good cause.
        """
        if self._problem.get_weight(candidate.figure) <= SELDOM_QUOTED_WEIGHT:
            return False
        if candidate.is_plainly_ours:
            return True
        return not candidate.trial and candidate.is_loose and not has_good_cause

    def _is_beyond_chance(self, match: Match, total_evidence: float) -> bool:
        """Return whether the evidence is strong enough to call `match` the likely cause."""
        candidate = match.candidate
        if match.evidence < _MIN_LIKELY_SHARE * total_evidence or candidate.is_loose:
            return False
        is_whole_number = self._size == self._size.to_integral_value()
        needed = _MIN_EVIDENCE_FOR_WHOLE_NUMBER if is_whole_number else _MIN_EVIDENCE_WITH_DECIMALS
        if not candidate.trial:
            return match.evidence >= needed
        if not self._size:
            return False
        evidence = match.evidence * self._compute_nearness_factor(candidate)
        return evidence >= needed and self._compute_rival_chance(candidate.trial) <= _MAX_RIVAL_CHANCE

    def _compute_nearness_factor(self, candidate: Candidate) -> float:
        """Return the factor, at most 1, that discounts the evidence for a figure near our own."""
        step = self._quoted.step
        our_size = abs(self._problem.our_figures.get(candidate.figure.base, ZERO))
        gap = abs(self._size - our_size)
        factor = min(float(_DISCOUNT_SLOPE * max(gap, step) / (self._size * _CHANCE_RANGE)), 1)
        if gap > _CLEARLY_APART_STEPS * step:
            return max(factor, _MIN_FACTOR_WHEN_APART)
        if not candidate.main_causes:
            return max(factor, _MIN_FACTOR_FOR_ROUNDING)
        return factor

    def _compute_rival_chance(self, trial: Trial[Any]) -> Decimal:
        """Return the share of nearby values that some trial at least as likely as `trial` would match."""
        rival_values = {
            Candidate(rival, figure, size).value
            for rival, figure, size in self._near_misses
            if rival.weight >= trial.weight
        }
        return len(rival_values) * self._quoted.step / (2 * self._reach)

    def _has_enough_digits(self, match: Match) -> bool:
        """Return whether the figure was typed precisely enough to be sure of a likely match."""
        if match.candidate.figure.unit is not Unit.MONEY:
            return True
        if self._quoted.step <= smallest_unit(self._problem.places):
            return True
        # An amount without its cents cannot show whether the tool rounded along the way.
        return not match.candidate.trial and match.value_share >= _MIN_SURE_VALUE_SHARE


def is_tiny_difference(size: Decimal, our_value: Decimal, step: Decimal) -> bool:
    """Return whether rounding, or counting the days of the calendar, could move our value to `size`."""
    return abs(size - abs(our_value)) <= _max_tiny_difference(size, step)


def _max_tiny_difference(size: Decimal, step: Decimal) -> Decimal:
    """Return three of the last digit typed (at most 3), or 0.02% of the figure if that is more."""
    return max(3 * min(step, ONE), size / 5000)


def _list_rounding_intervals(quoted: QuotedFigure, places: int) -> list[RoundingInterval]:
    """Return an interval for each way in which a tool may have rounded its figure to the quoted one."""
    size = abs(quoted.value)
    intervals = []
    for step, weight in _weigh_steps(quoted, places).items():
        is_as_typed = step == quoted.step
        shown = size if is_as_typed else rounded(size, -step.adjusted())
        reason = _sentences.shows_noughts() if step == 1 and not is_as_typed else ""
        intervals += [
            RoundingInterval(shown - step / 2, shown + step / 2, _ROUNDS_WEIGHT * weight, reason),
            RoundingInterval(shown, shown + step, _TRUNCATES_WEIGHT * weight, _sentences.cuts_off()),
            RoundingInterval(
                shown - step + _NOISE, shown + _NOISE, _ROUNDS_UP_WEIGHT * weight, _sentences.rounds_up()
            ),
        ]
    intervals.extend(_list_round_number_intervals(quoted))
    return intervals


def _weigh_steps(quoted: QuotedFigure, places: int) -> dict[Decimal, float]:
    """Return each step to which the tool may have rounded, with its weight."""
    size = abs(quoted.value)
    cent = smallest_unit(places)
    weights = {quoted.step: 1.0}
    if quoted.step < 1 and size == size.to_integral_value():
        weights[ONE] = _PADDED_WHOLE_NUMBER_WEIGHT
    if quoted.step < cent and quoted.unit in (Unit.MONEY, None) and size > _MAX_RATE_OR_TIME:
        weights[cent] = _STRAY_DECIMALS_WEIGHT
    return weights


def _list_round_number_intervals(quoted: QuotedFigure) -> Iterator[RoundingInterval]:
    """Yield an interval for each trailing zero: 107000 may be rounded to tens, hundreds or thousands."""
    size = abs(quoted.value)
    if quoted.step < 1 or not size:
        return
    # Unless the figure is said to be approximate, at least two of its digits are taken to be significant.
    min_steps = 1 if quoted.is_approximate else 10
    step = quoted.step * 10
    while size % step == 0 and size >= step * min_steps:
        low = size - step / 2
        high = size + step / 2
        if quoted.is_approximate:
            yield RoundingInterval(low, high, weight=1.0)
        else:
            yield RoundingInterval(low, high, _ROUND_NUMBER_WEIGHT, _sentences.round_number(), is_guess=True)
        step *= 10


def _weigh_figures(
    problem: SearchProblem[Any], trials: list[Trial[Any]], quoted: QuotedFigure
) -> dict[Figure, float]:
    """Return the probability that each figure is the one quoted, among those of about the right size."""
    size = abs(quoted.value)
    low = size / 2 - quoted.step
    high = size * 2 + quoted.step
    weights: dict[Figure, float] = {}
    for figures in (problem.our_figures, *(trial.figures for trial in trials)):
        for figure, value in figures.items():
            if figure not in weights and low <= abs(value) <= high and quoted.unit in (None, figure.unit):
                weights[figure] = problem.get_weight(figure)
    total = sum(weights.values())
    return {figure: weight / total for figure, weight in weights.items() if weight}


def _group_into_matches(candidates: Iterable[Candidate]) -> list[Match]:
    """Return a match for each group of candidates that are linked by their `group_keys`."""
    groups: list[tuple[set[Hashable], list[Candidate]]] = []
    for candidate in candidates:
        keys = candidate.group_keys
        members = [candidate]
        linked = [group for group in groups if not keys.isdisjoint(group[0])]
        for linked_keys, linked_members in linked:
            groups.remove((linked_keys, linked_members))
            keys |= linked_keys
            members = linked_members + members
        groups.append((keys, members))
    return [_build_match(members) for _, members in groups]


def _build_match(candidates: list[Candidate]) -> Match:
    """Choose the value to show for a group, and then the simplest candidate that gives that value."""
    evidence_by_value: dict[Decimal, float] = {}
    for candidate in candidates:
        evidence_by_value[candidate.value] = evidence_by_value.get(candidate.value, 0) + candidate.evidence
    total = sum(evidence_by_value.values())
    value = _choose_value(candidates, evidence_by_value)

    with_value = [candidate for candidate in candidates if candidate.value == value]
    bar = max(candidate.evidence for candidate in with_value) / _SIMPLICITY_ODDS
    plausible = [
        candidate for candidate in with_value if candidate.evidence >= bar or candidate.is_plainly_ours
    ]
    simplest, *others = sorted(plausible, key=lambda candidate: (candidate.complexity, -candidate.evidence))
    return Match(simplest, total, _find_equivalent(simplest, others), evidence_by_value[value] / total)


def _choose_value(candidates: list[Candidate], evidence_by_value: dict[Decimal, float]) -> Decimal:
    """Return our own value of the likeliest figure if it fits, or else the value with the most evidence."""
    figure = max(candidates, key=lambda candidate: candidate.evidence).figure.base
    for candidate in candidates:
        if candidate.is_plainly_ours and candidate.figure.base is figure:
            return candidate.value
    return max(evidence_by_value, key=lambda value: evidence_by_value[value])


def _find_equivalent(shown: Candidate, others: list[Candidate]) -> Candidate | None:
    """If `shown` has a single convention, return a single technical one that gives the same figure."""
    if len(shown.conventions) != 1:
        return None
    for other in others:
        is_alternative = len(other.conventions) == 1 and other.conventions != shown.conventions
        if is_alternative and other.conventions[0].is_technical and other.figure is shown.figure:
            return other
    return None
