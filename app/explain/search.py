"""Try each convention alone and in pairs, and see which give the user's figure."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from itertools import combinations
from typing import NamedTuple

from ..finance.arithmetic import precise, rounded
from ..finance.projection import Result
from ..finance.refusal import Refusal
from .arithmetic import Figures, Variant, figures_of
from .conventions import Convention, conventions_for

_MOST_MATCHES = 6
# Figures equal to this many decimals come from the same arithmetic under two names.
_SAME_PLACES = 12


class Trial(NamedTuple):
    conventions: tuple[Convention, ...]  # none for our own figure
    variant: Variant
    figures: Figures


class Match(NamedTuple):
    trial: Trial
    value: Decimal  # with the sign that the user typed
    is_solved_amount: bool
    sign_reversed: bool


class Search:
    def __init__(self, result: Result) -> None:
        plan = self.plan = result.plan._replace(stop_at_zero=bool(result.stop))
        self.ours = Trial((), Variant(plan), Figures(result.exact_value, plan.solved_amount))
        self._conventions = conventions_for(plan)
        with precise():
            self._alone = {trial.conventions[0]: trial for trial in self._trials(1)}

    def alone(self) -> list[Trial]:
        """Each convention that changes the figure shown, leaving out repeats within a topic."""
        distinct: dict[tuple[str, Decimal], Trial] = {}
        for convention, trial in self._alone.items():
            value = rounded(trial.figures.future_value, self.plan.places)
            if value != rounded(self.ours.figures.future_value, self.plan.places):
                distinct.setdefault((convention.topic, value), trial)
        return list(distinct.values())

    def matches(self, other: Decimal) -> list[Match]:
        """Fewest changes first, then closest. A near miss is not a match."""
        typed_places = max(-int(other.as_tuple().exponent), 0)
        places = min(typed_places, max(self.plan.places, 2))
        with precise():
            trials = [self.ours, *self._alone.values(), *self._trials(2)]
            found = []
            for is_solved_amount in (False, True):
                for sign in (1, -1):
                    read = _reader(is_solved_amount, sign)
                    fitting = _fitting(trials, read, other, places)
                    found.append(
                        [
                            Match(t, rounded(v, self.plan.places), is_solved_amount, sign < 0)
                            for t, v in fitting
                        ]
                    )
        # Of the ways to read the figure, take the one that needs the fewest changes.
        simplest = min(filter(None, found), key=lambda matches: len(matches[0].trial.conventions), default=[])
        return simplest[:_MOST_MATCHES]

    def _trials(self, size: int) -> Iterator[Trial]:
        for conventions in combinations(self._conventions, size):
            if len({convention.topic for convention in conventions}) < size:
                continue
            try:
                variant = Variant(self.plan)
                for convention in conventions:
                    variant = convention.change(variant)
                yield Trial(conventions, variant, figures_of(variant))
            except Refusal:
                continue


def _reader(is_solved_amount: bool, sign: int) -> Callable[[Figures], Decimal | None]:
    def read(figures: Figures) -> Decimal | None:
        value = figures.solved_amount if is_solved_amount else figures.future_value
        return None if value is None else value * sign

    return read


def _fitting(
    trials: list[Trial], read: Callable[[Figures], Decimal | None], other: Decimal, places: int
) -> list[tuple[Trial, Decimal]]:
    target = rounded(other, places)
    fitting = [
        (t, value)
        for t in trials
        if (value := read(t.figures)) is not None and rounded(value, places) == target
    ]
    fitting.sort(key=lambda fit: (len(fit[0].conventions), rounded(abs(fit[1] - other), _SAME_PLACES)))
    kept: list[tuple[Trial, Decimal]] = []
    for trial, value in fitting:
        if not any(_adds_nothing(trial, value, simpler, its_value) for simpler, its_value in kept):
            kept.append((trial, value))
    return kept


def _adds_nothing(trial: Trial, value: Decimal, simpler: Trial, its_value: Decimal) -> bool:
    """It only adds a change to a match already found, or is the same arithmetic in other words."""
    if set(simpler.conventions) <= set(trial.conventions):
        return True
    same_topics = [c.topic for c in simpler.conventions] == [c.topic for c in trial.conventions]
    is_longer = len(trial.conventions) > len(simpler.conventions)
    return (same_topics or is_longer) and not rounded(value - its_value, _SAME_PLACES)
