"""Which trials give the quoted figure, and how easily chance would have.

Each way of arriving at the figure has a weight, and the weights sum to about 1. Its evidence is that weight,
times how much narrower its window is than the range in which a stray figure would fall. So at most about
one stray figure in E can gather evidence E, however many ways are tried.
"""

from collections.abc import Hashable, Iterable, Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from ..finance.arithmetic import ONE, ZERO, rounded, smallest_unit
from ..report.sentences import Sentences
from .problem import Convention, Detail, Figure, Near, QuotedFigure, SearchProblem, Trial, Unit

# The true figures that a tool would show as the quoted one.


_sentences = Sentences("sections/explaining.txt")
_NOISE = Decimal("1e-9")


class Window(NamedTuple):
    low: Decimal
    high: Decimal
    weight: float
    reason: str = ""  # how the tool shows it, if not plainly rounded
    is_guess: bool = False  # whether it takes the figure for rougher than it was typed

    def holds(self, size: Decimal) -> bool:
        # Noise must not tip a figure that is exactly on the edge.
        return self.low <= size + _NOISE / 2 < self.high


def windows_for(quoted: QuotedFigure, places: int) -> list[Window]:
    size, step = abs(quoted.value), quoted.step
    steps = {step: 1.0}
    if step < 1 and size == size.to_integral_value():
        steps[ONE] = 0.1
    if step < smallest_unit(places) and quoted.unit in (Unit.MONEY, None) and size > 1000:
        steps[smallest_unit(places)] = 0.3
    windows = []
    for width, weight in steps.items():
        shown = rounded(size, -width.adjusted()) if width != step else size
        whole = _sentences.shows_noughts() if width == 1 != step else ""
        windows += [
            Window(shown - width / 2, shown + width / 2, 0.75 * weight, whole),
            Window(shown, shown + width, 0.12 * weight, _sentences.cuts_off()),
            Window(shown - width + _NOISE, shown + _NOISE, 0.13 * weight, _sentences.rounds_up()),
        ]
    # Noughts at the end may only hold the place.
    coarse = step * 10 if step >= 1 else None
    while coarse and size and not size % coarse and size >= coarse * (1 if quoted.is_rough else 10):
        ends = size - coarse / 2, size + coarse / 2
        windows.append(
            Window(*ends, 1.0) if quoted.is_rough else Window(*ends, 0.1, _sentences.round_number(), True)
        )
        coarse *= 10
    return windows


# Ways of arriving at the quoted figure, and which of them are one explanation.


# A plainer way leads unless it is this many times less likely.
_PLAINNESS_ODDS = 30


class Way(NamedTuple):
    trial: Trial[Any] | None  # None for our own result
    figure: Figure
    size: Decimal
    evidence: float = 0.0
    window: Window | None = None
    detail: Detail | None = None

    @property
    def conventions(self) -> tuple[Convention[Any], ...]:
        return self.trial.conventions if self.trial else ()

    @property
    def value(self) -> Decimal:
        """To the digits at which two figures count as one."""
        return rounded(self.size, 2 if self.figure.unit is Unit.MONEY else 6)

    @property
    def substance(self) -> frozenset[str]:
        """Its causes, rounding aside."""
        causes = (*self.conventions, self.detail, self.figure)
        return frozenset(it.reason for it in causes if it and it.reason and not it.is_rounding)

    @property
    def marks(self) -> set[Hashable]:
        """Ways that share a mark are one explanation. A value rounded to a whole unit is no mark."""
        is_coarse = not self.value % 1 and any(it.is_rounding for it in self.conventions)
        return {(self.figure.name, self.substance), *([] if is_coarse else [self.value])}

    @property
    def guesses(self) -> tuple[str, ...]:
        return next((it.guesses for it in (*self.conventions, self.detail) if it and it.guesses), ())

    @property
    def is_loose(self) -> bool:
        """Whether it fits only roughly, or on a guess."""
        return bool(
            self.guesses or (self.detail and self.detail.leeway) or (self.window and self.window.is_guess)
        )

    @property
    def is_plainly_ours(self) -> bool:
        return not self.trial and not (self.window and self.window.reason)

    @property
    def length(self) -> float:
        """How much there is to understand."""
        remarks = (self.figure.reason, self.detail and self.detail.reason, self.window and self.window.reason)
        sentences = sum(1 + it.is_technical / 2 for it in self.conventions) + sum(map(bool, remarks))
        return sentences + bool(self.trial) / 4


class Explanation(NamedTuple):
    """Ways that give one figure, or that differ only in rounding."""

    way: Way  # that which is told
    evidence: float  # of them all
    other_words: Way | None = None  # one other convention that gives the very same figure
    share_of_digits: float = 1.0  # of that evidence, for this value rather than another rounding of it
    is_likely: bool = False  # whether chance would hardly have given it
    is_sure: bool = False


def explanations_among(ways: Iterable[Way]) -> list[Explanation]:
    groups: list[tuple[set[Hashable], list[Way]]] = []
    for way in ways:
        marks, members = way.marks, [way]
        for group in [it for it in groups if not marks.isdisjoint(it[0])]:
            groups.remove(group)
            marks, members = marks | group[0], group[1] + members
        groups.append((marks, members))
    return [_told(members) for _, members in groups]


def _told(ways: list[Way]) -> Explanation:
    """As ours if that fits, or else with the likeliest digits; and then in the plainest way."""
    evidence: dict[Decimal, float] = {}
    for way in ways:
        evidence[way.value] = evidence.get(way.value, 0) + way.evidence
    likeliest = max(evidence, key=evidence.__getitem__)
    figure = max(ways, key=lambda it: it.evidence).figure.name
    value = next((it.value for it in ways if it.is_plainly_ours and it.figure.name == figure), likeliest)
    total = sum(evidence.values())
    alike = [way for way in ways if way.value == value]
    least = max(way.evidence for way in alike) / _PLAINNESS_ODDS
    context, *others = sorted(
        (way for way in alike if way.evidence >= least or way.is_plainly_ours),
        key=lambda it: (it.length, -it.evidence),
    )
    twins = (it for it in others if len(it.conventions) == 1 and it.conventions != context.conventions)
    twin = next((it for it in twins if it.conventions[0].is_technical and it.figure is context.figure), None)
    return Explanation(
        context, total, twin if len(context.conventions) == 1 else None, evidence[value] / total
    )


# Whole units leave room for a near twin of the true cause, so they need more.
_SURE_WITH_DECIMALS, _SURE_WITHOUT, _WORTH_LISTING = 30, 300, 0.03
_SURE_SHARE, _SURE_OF_DIGITS, _LISTED_SHARE = 0.9, 0.75, 0.01
SELDOM_QUOTED, _LEAST_WEIGHT = 0.1, 0.0003
_MOST_CHANCE = 0.02  # of a match among the equally likely candidates nearby
_MOST_MATCHES, _MOST_WAYS = 6, 600
_RANGE, _NEARBY = Decimal("0.2"), Decimal("0.01")
# Even beside our figure, few unknown tools share one last digit, and ways to round are few.
_CLEAR_STEPS, _NEARNESS_WHEN_CLEAR = 20, 0.04
_NEARNESS_OF_ROUNDING = 0.002


def is_a_hair_from(size: Decimal, ours: Decimal, step: Decimal) -> bool:
    """As near as rounding, or counting the days of the calendar, would leave it."""
    return abs(size - abs(ours)) <= _hair(size, step)


def _hair(size: Decimal, step: Decimal) -> Decimal:
    return max(3 * min(step, ONE), size / 5000)


class Matcher:
    def __init__(self, subject: SearchProblem[Any], trials: list[Trial[Any]], quoted: QuotedFigure) -> None:
        self.subject, self.ours, self.quoted = subject, subject.ours, quoted
        self.size, self.windows = abs(quoted.value), windows_for(quoted, subject.places)
        self.weights = _figure_weights(subject, trials, quoted)
        # Our own result counts as our formula does.
        self.own_weights = {figure: it.weight for it in trials if not it.conventions for figure in it.figures}
        self.reach = max(self.size * _NEARBY, *(it.high - it.low for it in self.windows))
        low, high = self.size - self.reach, self.size + self.reach
        self.nearby = [
            Near(trial, figure, size)
            for trial in trials
            for figure, value in trial.figures.items()
            if low <= (size := abs(value)) <= high and figure in self.weights
        ]

    def matches(self) -> list[Explanation]:
        """One of our main figures first, if it fits at the precision typed; then by evidence."""
        theirs = sorted([*self._exact(), *self._detailed()], key=lambda it: -it.evidence)
        found = explanations_among([*self._ours(), *theirs[:_MOST_WAYS]])
        most = max((it.evidence for it in found), default=0)
        found.sort(key=lambda it: (not self._leads(it.way, most), -it.evidence))
        hair = self._hair_from_ours()
        total = sum(it.evidence for it in found) + sum(it.evidence for it in theirs[_MOST_WAYS:]) + hair
        # A figure of two digits, such as an age, can never gather much.
        least = min(_WORTH_LISTING, self._evidence(_LEAST_WEIGHT, self.quoted.step))
        floor = max(least, _LISTED_SHARE * total, hair)
        listed = [it for it in found if not it.way.trial or it.evidence >= floor][:_MOST_MATCHES]
        if not (listed and self._is_beyond_chance(best := listed[0], total)):
            return listed
        # A figure without its cents cannot show whether the tool rounded on the way.
        has_every_digit = best.way.figure.unit is not Unit.MONEY or self.quoted.step <= smallest_unit(
            self.subject.places
        )
        is_sure = has_every_digit or (not best.way.trial and best.share_of_digits >= _SURE_OF_DIGITS)
        return [best._replace(is_likely=True, is_sure=is_sure)]

    def _leads(self, way: Way, most_evidence: float) -> bool:
        """Ours as a round number gives way only to a cause that is beyond chance."""
        may_be_ours = not way.trial and way.is_loose and most_evidence < _SURE_WITH_DECIMALS
        return (way.is_plainly_ours or may_be_ours) and self.subject.weight_of(way.figure) > SELDOM_QUOTED

    def _evidence(self, weight: float, width: Decimal) -> float:
        return weight * float(max(self.size, self.quoted.step) * _RANGE / width)

    def _fits(
        self,
        trial: Trial[Any] | None,
        figure: Figure,
        size: Decimal,
        weight: float,
        detail: Detail | None = None,
    ) -> Iterator[Way]:
        for window in self.windows:
            if window.holds(size):
                evidence = self._evidence(
                    weight * self.weights[figure] * window.weight, window.high - window.low
                )
                yield Way(trial, figure, size, evidence, window, detail)

    def _own_weight(self, figure: Figure) -> float:
        return self.own_weights.get(figure, 0.2)

    def _ours(self) -> Iterator[Way]:
        for figure, value in self.ours.items():
            if figure in self.weights:
                yield from self._fits(None, figure, abs(value), self._own_weight(figure) / 2)

    def _exact(self) -> Iterator[Way]:
        for trial, figure, size in self.nearby:
            yield from self._fits(trial, figure, size, trial.weight)

    def _detailed(self) -> Iterator[Way]:
        if not self.subject.details or self.quoted.step > 1:
            return
        promising = sorted(
            self.nearby, key=lambda it: -it.trial.weight / (abs(float(it.size - self.size)) + 1)
        )
        for (trial, figure, _), detail in self.subject.details(promising, self.quoted):
            weight, half_step = trial.weight * detail.weight, self.quoted.step / 2
            if not detail.leeway:
                yield from self._fits(trial, figure, detail.size, weight, detail)
            elif half_step < abs(detail.size - self.size) <= detail.leeway + half_step:
                evidence = self._evidence(weight * self.weights[figure], 2 * (detail.leeway + half_step))
                yield Way(trial, figure, detail.size, evidence, detail=detail)

    def _hair_from_ours(self) -> float:
        """The evidence that it is our answer, moved by something too small to name."""
        answer, step = self.subject.answer, self.quoted.step
        if step >= 1 or not is_a_hair_from(self.size, self.ours[answer], step):
            return 0.0
        return self._evidence(self._own_weight(answer) * 0.03, 2 * _hair(self.size, step))

    def _is_beyond_chance(self, match: Explanation, total: float) -> bool:
        way, step = match.way, self.quoted.step
        if match.evidence < _SURE_SHARE * total or way.is_loose:
            return False
        enough = _SURE_WITHOUT if self.size == self.size.to_integral_value() else _SURE_WITH_DECIMALS
        if not way.trial or not self.size:
            return not way.trial and match.evidence >= enough
        # A tool of a kind that we do not know is likelier to land near our figure than far from it.
        ours = abs(self.ours.get(way.figure.recount_of or way.figure, ZERO))
        nearness = min(float(8 * max(abs(self.size - ours), step) / (self.size * _RANGE)), 1)
        if abs(self.size - ours) > _CLEAR_STEPS * step:
            nearness = max(nearness, _NEARNESS_WHEN_CLEAR)
        elif not way.substance:
            nearness = max(nearness, _NEARNESS_OF_ROUNDING)
        rivals = {Way(*it).value for it in self.nearby if it.trial.weight >= way.trial.weight}
        return match.evidence * nearness >= enough and len(rivals) * step / (2 * self.reach) <= _MOST_CHANCE


def _figure_weights(
    subject: SearchProblem[Any], trials: list[Trial[Any]], quoted: QuotedFigure
) -> dict[Figure, float]:
    """How likely each figure is to be the one quoted, among those that can be of about its size."""
    size = abs(quoted.value)
    low, high = size / 2 - quoted.step, size * 2 + quoted.step
    every = (subject.ours, *(it.figures for it in trials))
    figures = dict.fromkeys(
        figure for it in every for figure, value in it.items() if low <= abs(value) <= high
    )
    weights = {it: subject.weight_of(it) for it in figures if quoted.unit in (None, it.unit)}
    total = sum(weights.values())
    return {figure: weight / total for figure, weight in weights.items() if weight}
