"""Finding a plan's unknown: the saving, the spending or the retirement age.

The amounts need no search, because every balance is linear in the saving and in the spending. With x for
the unknown amount, the plan works if, in every month k,

    margin[k] + x × effect[k] ≥ 0

The margin is how far the balance is above the least allowed when x is 0, and the effect is what an x of 1
adds to that balance. With no return and no rises, the effect is just the months of saving so far, or minus
the months of spending. Each month so sets a limit on x, and the strictest limit is the answer. It can come
before the last month, such as just before a pension starts.
"""

from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from typing import NamedTuple

from ..arithmetic import ONE, ZERO, decimal_context, smallest_unit
from ..limits import MAX_AMOUNT
from .plan import NoSolution, Plan, Question, Reason
from .walk import DIGITS, NOISE, MonthlyFlows, balances_from, find_needed_balances, find_overdrawn_month


class Limit(NamedTuple):
    """The least saving or the most spending that works, and the month whose balance decides it."""

    amount: Decimal  # a month, not yet rounded
    month: int


def solve_plan(monthly: MonthlyFlows) -> tuple[Plan, Limit | None]:
    """Return the plan with its unknown filled in, and the limit that decided it, if it is an amount.

    An amount is rounded to the cent in the direction that keeps the plan working. A saving of 0 has no
    limit. Raises NoSolution if there is no answer. Call it inside `decimal_context(DIGITS)`.
    """
    plan = monthly.plan
    if plan.question is Question.LASTS:
        return plan, None
    if plan.savings + monthly.change_flows[0] < 0:
        raise NoSolution(Reason.SHORT_NOW)
    if plan.question is Question.AGE:
        return plan._replace(retire=plan.age + _solve_working_months(monthly)), None
    if plan.question is Question.SAVING:
        limit = _solve_saving(monthly)
        saving = _round_answer(limit.amount if limit else ZERO, plan, ROUND_CEILING)
        return plan._replace(saving=saving, saving_share=None), limit
    limit = _solve_spending(monthly)
    spending = _round_answer(limit.amount, plan, ROUND_FLOOR)
    return plan._replace(spending=spending), limit


def solve_starting_savings(plan: Plan) -> Decimal:
    """Return what would have to be saved already for the plan to work as it stands, rounded up to the cent.

    Raises NoSolution if that is above MAX_AMOUNT.
    """
    with decimal_context(DIGITS):
        monthly = MonthlyFlows(plan)
        flows = monthly.flows(plan.total_saving, plan.spending, plan.working_months)
        needed = find_needed_balances(monthly.to_leave, flows, monthly.factors(plan.working_months))
        # The savings must also cover any one-off that is due now.
        return _round_answer(needed[0] - flows[0], plan, ROUND_CEILING)


def _solve_saving(monthly: MonthlyFlows) -> Limit | None:
    """Return the least monthly saving that works, besides the match, or None if the plan needs none."""
    plan = monthly.plan
    margins = _compute_margins(monthly, saving=plan.employer_saving, spending=plan.spending)
    if find_overdrawn_month(margins) is None:
        return None
    if not plan.working_months:
        raise NoSolution(Reason.ALREADY_RETIRED)
    effects = _compute_effects(monthly, saving=ONE, spending=ZERO)
    short_months = [month for month in range(1, len(margins)) if margins[month] < 0]
    amount, month = max((-margins[month] / effects[month], month) for month in short_months)
    return Limit(amount, month)


def _solve_spending(monthly: MonthlyFlows) -> Limit:
    """Return the most monthly spending that works, in today's money."""
    plan = monthly.plan
    margins = _compute_margins(monthly, saving=plan.total_saving, spending=ZERO)
    if find_overdrawn_month(margins) is not None:
        raise NoSolution(Reason.SHORT_WITHOUT_SPENDING)
    effects = _compute_effects(monthly, saving=ZERO, spending=ONE)
    retired_months = range(plan.working_months + 1, len(margins))
    amount, month = min((margins[month] / -effects[month], month) for month in retired_months)
    return Limit(amount, month)


def _solve_working_months(monthly: MonthlyFlows) -> int:
    """Return the fewest months of work after which the plan works.

    For each month, this compares what would have been saved by then with what would be needed to retire
    then. The answer is the first month with enough.
    """
    plan = monthly.plan
    flows_if_working = monthly.flows(plan.total_saving, ZERO, plan.months)
    saved = balances_from(plan.savings, flows_if_working, monthly.factors(plan.months))
    flows_if_retired = monthly.flows(ZERO, plan.spending, 0)
    needed = find_needed_balances(monthly.to_leave, flows_if_retired, monthly.factors(0))

    # If the money runs out while still working, no later retirement can help.
    overdrawn_month = find_overdrawn_month(saved)
    stop = plan.months if overdrawn_month is None else overdrawn_month
    for month in range(stop):
        if needed[month] - saved[month] <= NOISE:
            return month
    raise NoSolution(Reason.NO_AGE_WORKS)


def _compute_margins(monthly: MonthlyFlows, saving: Decimal, spending: Decimal) -> list[Decimal]:
    """Return how far each balance is above the least allowed: zero, or at the end the sum to leave."""
    plan = monthly.plan
    flows = monthly.flows(saving, spending, plan.working_months)
    margins = balances_from(plan.savings, flows, monthly.factors(plan.working_months))
    margins[-1] -= monthly.to_leave
    return margins


def _compute_effects(monthly: MonthlyFlows, saving: Decimal, spending: Decimal) -> list[Decimal]:
    """Return what this saving and spending alone add to each month's balance."""
    working_months = monthly.plan.working_months
    flows = monthly.regular_flows(saving, spending, working_months)
    return balances_from(ZERO, flows, monthly.factors(working_months))


def _round_answer(amount: Decimal, plan: Plan, rounding: str) -> Decimal:
    """Round an amount to whole cents by a `decimal` rounding mode, and never to less than zero."""
    if amount > MAX_AMOUNT:
        raise NoSolution(Reason.ANSWER_TOO_LARGE)
    # Arithmetic error goes first, so that it cannot move an exact amount by a whole cent.
    without_error = amount.quantize(NOISE**2)
    return max(ZERO, without_error).quantize(smallest_unit(plan.places), rounding)
