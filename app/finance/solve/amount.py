"""The starting amount, the payment or a change's amount: the future value is linear in each."""

from decimal import Decimal

from ..arithmetic import DIGITS, ONE, ZERO, precise, relative_noise
from ..limits import MAX_AMOUNT
from ..plan import Plan
from ..rates import target_of
from ..refusal import Reason, Refusal
from ..running import account_for, digits_for


def solve_amount(plan: Plan) -> Decimal:
    """(the target − the known part) / the unknown's factor."""
    known, factor, size = parts_of(plan)
    if not factor:
        raise Refusal(Reason.NO_PAYMENT_FALLS_DUE)
    # Dividing by a small factor magnifies any error in the subtraction.
    with precise(digits := digits_for(size / min(abs(factor), ONE))):
        if digits > DIGITS:
            known, factor, size = parts_of(plan)
        shortfall = target_of(plan, plan.term) - known
        amount = shortfall / factor if abs(shortfall) > size * relative_noise() else ZERO
    if abs(amount) > MAX_AMOUNT:
        raise Refusal(Reason.AMOUNT_TOO_LARGE)
    return amount


def parts_of(plan: Plan) -> tuple[Decimal, Decimal, Decimal]:
    """What the known amounts grow to, what an unknown of 1 grows to, and the size of the parts."""
    known, target = account_for(plan.with_solved_amount(ZERO)), target_of(plan, plan.term)
    factor = account_for(plan.without_money().with_solved_amount(ONE)).closing.balance
    return known.closing.balance, factor, sum(known.sides()) + abs(target)
