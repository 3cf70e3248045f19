"""Which trials give the quoted figure, and how easily chance would have.

Each way of arriving at the figure has a weight, and the weights sum to about 1. Its evidence is that weight,
times how much narrower its window is than the range in which a stray figure would fall. So at most about
one stray figure in E can gather evidence E, however many ways are tried.
"""

from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from typing import Any, NamedTuple

from ..finance.arithmetic import ONE, rounded, unit
from ..finance.refusal import Refusal
from ..inputs.quoted import Quoted, Unit
from ..report.wording import Wording
from .subject import Figure, Habit, Rounding, Subject, Trial

_say = Wording("sections/explaining.txt")

# Whole units leave room for a near twin of the true cause, so they need more.
_SURE_WITH_DECIMALS, _SURE_WITHOUT, _WORTH_LISTING = 30, 300, 0.03
_SURE_SHARE, _LISTED_SHARE = 0.9, 0.01
_MOST_CHANCE = 0.02  # of a match among the equally likely candidates nearby
_MOST_MATCHES, _MOST_REPLAYED = 6, 12
_RANGE, _NEARBY = Decimal("0.2"), Decimal("0.01")
_HAIR = Decimal("1e-9")
_UNKNOWN_ROUNDING = Habit(_say.unknown_rounding(), 0.03)


class Window(NamedTuple):
    """The true figures that a tool would show as the quoted one."""

    low: Decimal
    high: Decimal
    weight: float
    display: str = ""  # how the tool shows it, if not plainly rounded


class Match(NamedTuple):
    trial: Trial[Any] | None  # None for our own result
    figure: Figure
    value: Decimal  # without its sign
    evidence: float
    display: str = ""
    habit: Habit | None = None
    is_sure: bool = False


def windows_for(quoted: Quoted, places: int) -> list[Window]:
    size, step = abs(quoted.value), quoted.step
    steps = {step: 1.0}
    if step < 1 and size == size.to_integral_value():
        steps[ONE] = 0.1
    if step < unit(places) and quoted.unit in (Unit.MONEY, None) and size > 1000:
        steps[unit(places)] = 0.3
    windows = []
    for width, weight in steps.items():
        shown = rounded(size, -width.adjusted()) if width != step else size
        whole = _say.shows_noughts() if width == 1 != step else ""
        windows += [
            Window(shown - width / 2, shown + width / 2, 0.75 * weight, whole),
            Window(shown, shown + width, 0.12 * weight, _say.cuts_off()),
            Window(shown - width + _HAIR, shown + _HAIR, 0.13 * weight, _say.rounds_up()),
        ]
    # Noughts at the end may only hold the place.
    coarse = step * 10 if step >= 1 else None
    while coarse and size and not size % coarse and size >= coarse * (1 if quoted.is_rough else 10):
        weight = 1.0 if quoted.is_rough else 0.1
        windows.append(Window(size - coarse / 2, size + coarse / 2, weight, _say.round_figures()))
        coarse *= 10
    return windows


def is_a_hair_from(size: Decimal, ours: Decimal, step: Decimal) -> bool:
    """As near as rounding, or counting the days of the calendar, would leave it."""
    return abs(size - abs(ours)) <= _hair(size, step)


def _hair(size: Decimal, step: Decimal) -> Decimal:
    return max(3 * min(step, ONE), size / 5000)


class Matcher:
    def __init__(self, subject: Subject[Any], trials: list[Trial[Any]], quoted: Quoted) -> None:
        self.subject, self.ours, self.quoted = subject, subject.ours, quoted
        self.size, self.windows = abs(quoted.value), windows_for(quoted, subject.places)
        self.trials = trials
        self.weights = _figure_weights(subject, self.trials, quoted)
        # Our own result counts as our formula does, unless they are one.
        self.own_weight = self.trials[0].weight if self.trials and not self.trials[0].conventions else 0.2
        reach = max(self.size * _NEARBY, *(it.high - it.low for it in self.windows))
        low, high = self.size - reach, self.size + reach
        self.nearby = [
            (trial, figure, size)
            for trial in self.trials
            for figure, value in trial.figures.items()
            if low <= (size := abs(value)) <= high and figure in self.weights
        ]
        self.reach = reach

    def matches(self) -> list[Match]:
        """Ours first, if it fits at the precision typed; then by evidence."""
        found = [*self._ours(), *self._exact(), *self._rounded_on_the_way()]
        groups: dict[Decimal, list[Match]] = {}
        for match in found:
            groups.setdefault(rounded(match.value, 2 if match.figure.unit is Unit.MONEY else 6), []).append(
                match
            )
        merged = sorted(map(_merged, groups.values()), key=lambda it: (it.trial is not None, -it.evidence))
        hair = self._hair_from_ours()
        total = sum(match.evidence for match in merged) + hair
        floor = max(_WORTH_LISTING, _LISTED_SHARE * total, hair)
        listed = [match for match in merged if not match.trial or match.evidence >= floor][:_MOST_MATCHES]
        if listed and self._is_sure(listed[0], total):
            return [listed[0]._replace(is_sure=True)]
        return listed

    def _evidence(self, weight: float, width: Decimal) -> float:
        return weight * float(max(self.size, self.quoted.step) * _RANGE / width)

    def _fits(
        self,
        trial: Trial[Any] | None,
        figure: Figure,
        size: Decimal,
        weight: float,
        habit: Habit | None = None,
    ) -> Iterator[Match]:
        for window in self.windows:
            # Noise must not tip a figure that is exactly on the edge.
            if window.low <= size + _HAIR / 2 < window.high:
                evidence = self._evidence(
                    weight * self.weights[figure] * window.weight, window.high - window.low
                )
                yield Match(trial, figure, size, evidence, window.display, habit)

    def _ours(self) -> Iterator[Match]:
        for figure, value in self.ours.items():
            if figure in self.weights:
                yield from self._fits(None, figure, abs(value), self.own_weight / 2)

    def _exact(self) -> Iterator[Match]:
        for trial, figure, size in self.nearby:
            yield from self._fits(trial, figure, size, trial.weight)

    def _rounded_on_the_way(self) -> Iterator[Match]:
        """Of the likeliest trials that come close, those that rounding could carry the rest of the way."""
        if not (rounding := self.subject.rounding) or self.quoted.step > 1:
            return
        close = [
            it
            for it in self.nearby
            if it[1] in rounding.figures and abs(it[2] - self.size) <= self.size / 500
        ]
        for trial, figure, size in sorted(
            close, key=lambda it: -it[0].weight / (abs(float(it[2] - self.size)) + 1)
        )[:_MOST_REPLAYED]:
            with suppress(Refusal, ArithmeticError):
                yield from self._drifted(rounding, trial, figure, size)

    def _drifted(
        self, rounding: Rounding[Any], trial: Trial[Any], figure: Figure, size: Decimal
    ) -> Iterator[Match]:
        places, gap = self.subject.places, abs(size - self.size)
        usual, most = rounding.drift(trial.model)
        is_whole = self.size == self.size.to_integral_value()
        if gap > most * (1 if is_whole else unit(places)) + self.quoted.step:
            return
        for habit, figures in rounding.replays(trial, is_whole):
            if abs(figures[figure]) != rounded(size, places):
                yield from self._fits(trial, figure, abs(figures[figure]), trial.weight * habit.weight, habit)
        for step in {unit(places), ONE} if is_whole else {unit(places)}:
            if self.quoted.step / 2 < gap <= (reach := usual * step + self.quoted.step / 2):
                evidence = self._evidence(
                    trial.weight * self.weights[figure] * _UNKNOWN_ROUNDING.weight, 2 * reach
                )
                yield Match(trial, figure, size, evidence, habit=_UNKNOWN_ROUNDING)

    def _hair_from_ours(self) -> float:
        """The evidence that it is our answer, moved by something too small to name."""
        ours, step = self.ours[self.subject.answer], self.quoted.step
        if step >= 1 or not is_a_hair_from(self.size, ours, step):
            return 0.0
        return self._evidence(self.own_weight * 0.03, 2 * _hair(self.size, step))

    def _is_sure(self, match: Match, total: float) -> bool:
        if match.evidence < _SURE_SHARE * total or match.habit is _UNKNOWN_ROUNDING:
            return False
        enough = _SURE_WITHOUT if self.size == self.size.to_integral_value() else _SURE_WITH_DECIMALS
        if not match.trial:
            return match.evidence >= enough
        # A tool of a kind that we do not know is likelier to land near our figure than far from it.
        ours = abs(self.ours.get(match.figure, Decimal(0)))
        nearness = (
            min(8 * max(abs(self.size - ours), self.quoted.step) / (self.size * _RANGE), ONE)
            if self.size
            else 0
        )
        rivals = sum(1 for trial, _, _ in self.nearby if trial.weight >= match.trial.weight)
        chance = rivals * self.quoted.step / (2 * self.reach)
        return match.evidence * float(nearness) >= enough and chance <= _MOST_CHANCE


def _figure_weights(subject: Subject[Any], trials: list[Trial[Any]], quoted: Quoted) -> dict[Figure, float]:
    """How likely each figure is to be the one quoted."""
    figures = {*subject.ours, *(trials[0].figures if trials else ())}
    weights = {
        it: 1.0 if it is subject.answer else it.weight for it in figures if quoted.unit in (None, it.unit)
    }
    total = sum(weights.values())
    return {figure: weight / total for figure, weight in weights.items() if weight}


def _merged(ways: list[Match]) -> Match:
    """Ways to one value are one match, told in the likeliest way, or as ours if it is."""
    best = max(ways, key=lambda it: (it.trial is None, it.evidence))
    return best._replace(evidence=sum(way.evidence for way in ways))
