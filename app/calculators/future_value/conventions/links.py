"""The link that applies a model, where our form can."""

from ....explain.subject import Figure
from ....finance.future_value.plan import Plan, Solve
from ....finance.future_value.running import longest_term
from ..link import query_of
from .figures import BALANCE, TO_RUNNING_OUT
from .model import Model, plan_of


def query_under(ours: Plan, model: Model, figure: Figure, *, in_cents: bool = False) -> str:
    plan = plan_of(model, ours._replace(in_cents=in_cents, spread=None))
    if not plan or plan.term > longest_term(plan):
        return ""
    if figure is BALANCE:
        return query_of(plan.as_run()._replace(stop_at_zero=False))
    return query_of(
        plan._replace(stop_at_zero=figure in TO_RUNNING_OUT or (plan.stops and plan.solve is Solve.TIME))
    )
