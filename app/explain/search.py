"""Works out the plan under the likeliest combinations of conventions, up to five at once."""

from collections.abc import Iterator
from functools import cache
from heapq import heappop, heappush
from typing import Generic

from ..finance.limits import MAX_BALANCE
from .subject import Figures, Model, Space, Trial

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
