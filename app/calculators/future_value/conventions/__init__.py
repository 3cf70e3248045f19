"""How other tools work a future value, for the search in `explain`."""

from functools import partial

from ....explain.subject import Figure, Figures, Subject
from ....finance.arithmetic import ZERO, precise
from ....finance.limits import MAX_BALANCE
from ....finance.outcome import Outcome, answered
from ....finance.plan import Plan, Solve
from ....finance.projection import Result
from ....finance.refusal import Refusal
from ....finance.running import longest_term
from ....finance.work import MOST_WORK, work_for
from ..link import query_of
from .arithmetic import Arithmetic
from .bundles import bundles_for
from .figures import BALANCE, answer_of, figures_of_ours, figures_under
from .implied import implied_by
from .model import Model, model_of, plan_of
from .rounding import rounding_of
from .topics import options_for

_SPARE_DIGITS, _FEWEST_DIGITS = 18, 28
# A rate or a term takes a search of its own for each combination.
_COMBINATIONS = {Solve.RATE: 400, Solve.TIME: 500}
_SETTING_UP = 50  # in the steps that `work_for` counts


def subject_of(result: Result) -> Subject[Model]:
    outcome = _asked(result)
    plan, account = outcome.plan, outcome.account
    with precise(account.digits):
        ours = figures_of_ours(outcome)
    tools = _Tools(plan)
    return Subject(
        model=model_of(plan),
        options=[*bundles_for(plan), *options_for(plan)],
        figures_under=tools.figures_under,
        ours=ours,
        answer=answer_of(plan),
        listed=(BALANCE, result.future_value),
        query_of=partial(_query, plan),
        places=plan.places,
        digits=max(account.size.adjusted() + _SPARE_DIGITS, _FEWEST_DIGITS),
        combinations=_COMBINATIONS.get(plan.solve, 4000),
        rounding=None if plan.changes else rounding_of(plan, tools.arithmetic),
        implied=partial(implied_by, plan),
    )


def _asked(result: Result) -> Outcome:
    """When a plan stops early, its headline is a length of time, and so that is the question."""
    plan = result.plan._replace(spread=None)
    is_timed = result.ending.is_at_zero and plan.solve is Solve.FV
    return (answered(plan._replace(solve=Solve.TIME, fv=ZERO)) if is_timed else None) or result.outcome


class _Tools:
    """Works the plan under any model. Only our own engine can run one with changes, so that is rationed."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self.arithmetic, self._work_left = plan, Arithmetic(plan), MOST_WORK

    def figures_under(self, model: Model) -> Figures:
        plan = self.plan
        try:
            figures = self._by_engine(model) if plan.changes else figures_under(model, plan, self.arithmetic)
        except (Refusal, ArithmeticError):
            return {}
        return {figure: value for figure, value in figures.items() if abs(value) <= MAX_BALANCE}

    def _by_engine(self, model: Model) -> Figures:
        plan = plan_of(model, self.plan._replace(in_cents=False))
        if not plan or (work := work_for(plan) + _SETTING_UP) > self._work_left:
            return {}
        self._work_left -= work
        outcome = answered(plan)
        return figures_of_ours(outcome) if outcome else {}


def _query(ours: Plan, model: Model, figure: Figure, in_cents: bool) -> str:
    plan = plan_of(model, ours._replace(in_cents=in_cents, spread=None))
    if not plan or plan.term > longest_term(plan):
        return ""
    as_run = figure is BALANCE
    if not plan.changes:
        plan = plan._replace(stop_at_zero=plan.stops and plan.solve is Solve.TIME and not as_run)
    return query_of(plan.as_run() if as_run else plan)
