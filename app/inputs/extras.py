"""“I pay this much more”: a row that adds to the payment before it. A plan holds the sum."""

from ..finance.loans import as_agreed
from ..finance.plan import MAX_AMOUNT, Change, ChangeKind, Plan, Solve
from ..finance.refusal import Reason, Refusal
from ..finance.solve import solve
from .form import PlanForm


def extra_problems(form: PlanForm, plan: Plan) -> dict[str, str]:
    problems = {}
    for row in form.extra_rows:
        before = _payment_before(plan, row.change(is_unknown=False))
        if plan.growth or before.is_real:
            why = "rises"
        elif before.is_unknown or (plan.solve is Solve.PMT and plan.pv >= 0):
            why = "is being worked out"
        else:
            continue
        problems[row.kind.name] = (
            f"Change {row.number} cannot add to a payment that {why}. Choose “my payment becomes”"
        )
    return problems


def with_extras(form: PlanForm, plan: Plan) -> Plan:
    """A borrower keeps the payment that the loan needs, so the extra ends it sooner. Raises Refusal."""
    extras = [row.change(is_unknown=False) for row in form.extra_rows]
    if extras and plan.solve is Solve.PMT:
        plan = as_agreed(solve(plan).plan)._replace(spread=plan.spread)
    for extra in sorted(extras, key=lambda change: change.after):
        total = _payment_before(plan, extra).amount + extra.amount
        if abs(total) > MAX_AMOUNT:
            raise Refusal(Reason.PAYMENT_TOO_LARGE)
        plan = plan.with_change(extra._replace(amount=total))
    return plan


def _payment_before(plan: Plan, extra: Change) -> Change:
    earlier = [it for it in plan.changes if it.kind is ChangeKind.PAYMENT and it.after < extra.after]
    return earlier[-1] if earlier else extra._replace(amount=plan.pmt)
