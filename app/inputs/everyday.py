"""The form rounds a debt and stops at zero, though a link that says nothing does neither."""

from contextlib import suppress

from ..finance.outcome import Outcome, answered
from ..finance.plan import Plan, Solve
from ..finance.projection import Result, project
from ..finance.refusal import Refusal
from .form import PlanForm


def _is_debt(plan: Plan) -> bool:
    if plan.in_periods:
        return False
    solved = answered(plan) if plan.solve is Solve.PV else None
    return (solved.plan.pv if solved else plan.pv) < 0


def everyday_result(form: PlanForm, plan: Plan) -> tuple[Result, Result | None]:
    """The result, and what stopping at zero would make it. `auto` rounds a debt wherever it can."""
    if form.rounding.data == "auto" and _is_debt(plan):
        with suppress(Refusal):
            return _with_everyday_ending(form, plan._replace(in_cents=True))
    return _with_everyday_ending(form, plan)


def if_rounded(form: PlanForm, result: Result) -> Outcome | None:
    """The form shows `auto` wherever that gives what the link gives."""
    plan = result.plan
    is_debt = plan.pv < 0 and not plan.in_periods
    lender = answered(plan._replace(in_cents=True)) if is_debt and form.rounding.data == "exact" else None
    if lender and (lender.lasts, *lender[1:]) != (result.outcome.lasts, *result.outcome[1:]):
        return lender
    if not form.rounding.typed or (is_debt and plan.in_cents):
        form.rounding.show("auto")
    return None


def _with_everyday_ending(form: PlanForm, plan: Plan) -> tuple[Result, Result | None]:
    """A link that says nothing of zero carries on past it. Where that changes nothing, the form stops."""
    if plan.stop_at_zero or plan.stops or not plan.may_stop:
        if not form.at_zero.typed:
            form.at_zero.show("stop")
        return project(plan), None
    try:
        stopping = project(plan._replace(stop_at_zero=True))
    except Refusal:
        stopping = None
    if stopping and not stopping.any_stops and not form.at_zero.typed:
        form.at_zero.show("stop")
        return stopping, None
    return project(plan), stopping if stopping and stopping.any_stops else None


def show_everyday_choices(form: PlanForm) -> None:
    """For a form with no result, which no link can depend on."""
    if not form.at_zero.typed:
        form.at_zero.show("stop")
    if not form.rounding.typed:
        form.rounding.show("auto")
