"""Works out the plan under the likeliest combinations of conventions, up to four at once."""

from collections.abc import Callable, Iterator
from functools import cache
from heapq import heappop, heappush
from typing import Generic

from .subject import Figures, Model, Subject, Trial

_DEEPEST = 4


class Search(Generic[Model]):
    """Use it in a Decimal context with the subject's digits."""

    def __init__(self, subject: Subject[Model]) -> None:
        self.options, self._count = subject.options, subject.combinations
        self._models: dict[tuple[int, ...], Model] = {(): subject.model}
        self._figures_under: Callable[[Model], Figures] = cache(subject.figures_under)

    def alone(self) -> Iterator[tuple[str, Trial[Model]]]:
        """Each convention by itself, with its topic, the likeliest first."""
        for index, (topic, _, convention) in sorted(
            enumerate(self.options), key=lambda it: -it[1].convention.weight
        ):
            if figures := self._figures_under(model := self._model((index,))):
                yield topic, Trial((convention,), model, figures, convention.weight)

    def together(self) -> list[Trial[Model]]:
        """With weights that sum to 1."""
        trials: dict[Model, Trial[Model]] = {}
        for weight, chosen in self._combinations(self._count):
            if trial := trials.get(model := self._model(chosen)):
                trial.weight += weight
            else:
                conventions = tuple(self.options[index].convention for index in chosen)
                trials[model] = Trial(conventions, model, self._figures_under(model), weight)
        total = sum(trial.weight for trial in trials.values())
        for trial in trials.values():
            trial.weight /= total
        return [trial for trial in trials.values() if trial.figures]

    def _combinations(self, count: int) -> Iterator[tuple[float, tuple[int, ...]]]:
        """Options that can go together, the likeliest first. No weight is above 1, so more are rarer."""
        options = self.options
        ranked = sorted(
            (n for n, it in enumerate(options) if it.convention.weight),
            key=lambda n: -options[n].convention.weight,
        )
        queue: list[tuple[float, tuple[int, ...], float]] = []

        def offer(ranks: tuple[int, ...], weight: float, after: int) -> None:
            """Those with the next option that fits beside them."""
            settled = frozenset().union(*(options[ranked[rank]].settles for rank in ranks))
            for rank in range(after + 1, len(ranked)):
                if settled.isdisjoint((option := options[ranked[rank]]).settles):
                    return heappush(queue, (-weight * option.convention.weight, (*ranks, rank), weight))
            return None

        yield 1.0, ()
        offer((), 1.0, -1)
        while queue and (count := count - 1):
            negated, ranks, without_last = heappop(queue)
            yield -negated, tuple(sorted([ranked[rank] for rank in ranks]))
            offer(ranks[:-1], without_last, ranks[-1])
            if len(ranks) < _DEEPEST:
                offer(ranks, -negated, ranks[-1])

    def _model(self, chosen: tuple[int, ...]) -> Model:
        if chosen not in self._models:
            self._models[chosen] = self.options[chosen[-1]].convention.change(self._model(chosen[:-1]))
        return self._models[chosen]
