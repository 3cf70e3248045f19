"""Works out the plan under the likeliest combinations of conventions, up to four at once."""

from collections.abc import Iterator
from dataclasses import dataclass
from heapq import heappop, heappush
from typing import NamedTuple

from ..finance.outcome import answered
from ..finance.plan import MAX_BALANCE, Plan, Solve
from ..finance.refusal import Refusal
from ..finance.what_if import work_for
from .arithmetic import Arithmetic
from .bundles import BUNDLES, bundles_for
from .conventions import conventions_for
from .conventions.convention import Convention
from .figures import Figures, figures_of_ours, figures_under
from .model import Model, model_of, plan_of

_DEEPEST = 4
# How many combinations to try. A rate or a term takes a search of its own for each.
_COMBINATIONS = {Solve.RATE: 400, Solve.TIME: 500}
_USUAL_COMBINATIONS = 4000
# For a plan with changes, which only our own engine can run: in the steps that `work_for` counts.
_MOST_WORK, _SETTING_UP = 40_000, 50


class Option(NamedTuple):
    topic: str
    settles: frozenset[str]
    convention: Convention


@dataclass
class Trial:
    conventions: tuple[Convention, ...]  # the likeliest that make this model; none for our own formula
    model: Model
    figures: Figures
    weight: float  # of all that make it


class Search:
    """Use it in a Decimal context with digits to spare for the plan."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self.arithmetic = plan, Arithmetic(plan)
        self.options = [Option(BUNDLES, frozenset(it.topics), it.convention) for it in bundles_for(plan)]
        for topic, table in conventions_for(plan).items():
            self.options += [Option(topic, frozenset([topic]), convention) for convention in table]
        self._models: dict[tuple[int, ...], Model] = {(): model_of(plan)}
        self._figures: dict[Model, Figures] = {}
        self._work_left = _MOST_WORK

    def alone(self) -> Iterator[tuple[str, Trial]]:
        """Each convention by itself, with its topic, the likeliest first."""
        for index, (topic, _, convention) in sorted(
            enumerate(self.options), key=lambda it: -it[1].convention.weight
        ):
            if figures := self._figures_under(model := self._model((index,))):
                yield topic, Trial((convention,), model, figures, convention.weight)

    def together(self) -> list[Trial]:
        """With weights that sum to 1."""
        trials: dict[Model, Trial] = {}
        for weight, chosen in self._combinations(_COMBINATIONS.get(self.plan.solve, _USUAL_COMBINATIONS)):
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

    def _figures_under(self, model: Model) -> Figures:
        """Empty where the model gives none within the limits."""
        if model not in self._figures:
            try:
                figures = (
                    self._by_engine(model)
                    if self.plan.changes
                    else figures_under(model, self.plan, self.arithmetic)
                )
            except (Refusal, ArithmeticError):
                figures = {}
            self._figures[model] = {
                figure: value for figure, value in figures.items() if abs(value) <= MAX_BALANCE
            }
        return self._figures[model]

    def _by_engine(self, model: Model) -> Figures:
        plan = plan_of(model, self.plan._replace(in_cents=False))
        if not plan or (work := work_for(plan) + _SETTING_UP) > self._work_left:
            return {}
        self._work_left -= work
        outcome = answered(plan)
        return figures_of_ours(outcome) if outcome else {}
