"""The unknowns. None takes a search: the balance is linear in the saving and in the spending."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from typing import NamedTuple

from ..arithmetic import ONE, ZERO, decimal_context, smallest_unit
from ..limits import MAX_AMOUNT
from .plan import NoSolution, Plan, Question, Reason
from .walk import DIGITS, NOISE, MonthlyFlows, balances_from, first_overdrawn, needs_for


class Limit(NamedTuple):
    """The month that decides an amount, and that amount before it is rounded."""

    amount: Decimal
    month: int


def solved(months: MonthlyFlows) -> tuple[Plan, Limit | None]:
    """The plan with its unknown filled in. Raises NoAnswer."""
    plan = months.plan
    if plan.question is Question.LASTS:
        return plan, None
    if plan.savings + months.others[0] < 0:
        raise NoSolution(Reason.SHORT_NOW)
    if plan.question is Question.AGE:
        return plan._replace(retire=plan.age + _fewest_working_months(months)), None
    if plan.question is Question.SAVING:
        limit = _least_saving(months)
        saving = _in_cents(limit.amount if limit else ZERO, plan, ROUND_CEILING)
        return plan._replace(saving=saving, saving_share=None), limit
    limit = _most_spending(months)
    return plan._replace(spending=_in_cents(limit.amount, plan, ROUND_FLOOR)), limit


def least_savings(plan: Plan) -> Decimal:
    """What would have to be saved already for the plan to work as given. Raises NoAnswer."""
    with decimal_context(DIGITS):
        months, working = MonthlyFlows(plan), plan.working_months
        flows = months.flows(plan.own_saving + plan.matched, plan.spending, working)
        needed = needs_for(months.to_leave, flows, months.factors(working))[0] - flows[0]
        return _in_cents(needed, plan, ROUND_CEILING)


def _in_cents(amount: Decimal, plan: Plan, way: str) -> Decimal:
    if amount > MAX_AMOUNT:
        raise NoSolution(Reason.ANSWER_TOO_LARGE)
    # An amount that is whole cents but for arithmetic error stays so.
    return max(ZERO, amount.quantize(NOISE**2)).quantize(smallest_unit(plan.places), way)


def _margins(months: MonthlyFlows, saving: Decimal, spending: Decimal) -> list[Decimal]:
    """How far each month's balance is above the least that it may be."""
    plan, working = months.plan, months.plan.working_months
    margins = balances_from(plan.savings, months.flows(saving, spending, working), months.factors(working))
    margins[-1] -= months.to_leave
    return margins


def _effects(months: MonthlyFlows, saving: Decimal, spending: Decimal) -> list[Decimal]:
    """What this saving and spending alone add to each month's balance."""
    working = months.plan.working_months
    return balances_from(ZERO, months.regular(saving, spending, working), months.factors(working))


def _least_saving(months: MonthlyFlows) -> Limit | None:
    """None where the plan works with no saving."""
    margins = _margins(months, months.plan.matched, months.plan.spending)
    if first_overdrawn(margins) is None:
        return None
    if not months.plan.working_months:
        raise NoSolution(Reason.ALREADY_RETIRED)
    effects = _effects(months, ONE, ZERO)
    return Limit(*max((-margins[k] / effects[k], k) for k in range(1, len(margins)) if margins[k] < 0))


def _most_spending(months: MonthlyFlows) -> Limit:
    plan = months.plan
    margins, effects = _margins(months, plan.own_saving + plan.matched, ZERO), _effects(months, ZERO, ONE)
    if first_overdrawn(margins) is not None:
        raise NoSolution(Reason.SHORT_WITHOUT_SPENDING)
    return Limit(*min((margins[k] / -effects[k], k) for k in range(plan.working_months + 1, len(margins))))


def _fewest_working_months(months: MonthlyFlows) -> int:
    """One walk forwards as if work never ended, and one backwards as if it already had."""
    plan, last = months.plan, months.plan.months
    saved = months.flows(plan.own_saving + plan.matched, ZERO, last)
    balances = balances_from(plan.savings, saved, months.factors(last))
    needs = needs_for(months.to_leave, months.flows(ZERO, plan.spending, 0), months.factors(0))
    for month in range(first_overdrawn(balances) or last):
        if needs[month] - balances[month] <= NOISE:
            return month
    raise NoSolution(Reason.NO_AGE_WORKS)
