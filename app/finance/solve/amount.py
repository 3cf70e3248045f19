"""The starting amount or the payment: the future value is linear in both."""

from decimal import Decimal

from ..account import Account, digits_for
from ..arithmetic import DIGITS, ONE, ZERO, precise, relative_noise
from ..plan import MAX_AMOUNT, Plan, Solve
from ..refusal import Reason, Refusal


def solve_amount(plan: Plan) -> Decimal:
    """(FV − the known part) / the unknown's factor."""
    known, factor = _known_part_and_factor(plan)
    if not factor:
        raise Refusal(Reason.NO_PAYMENT_FALLS_DUE)
    # Dividing by a small factor magnifies any error in the subtraction.
    size = (abs(known) + abs(plan.fv)) / min(factor, ONE)
    with precise(digits := digits_for(size)):
        if digits > DIGITS:
            known, factor = _known_part_and_factor(plan)
        shortfall = plan.fv - known
        amount = shortfall / factor if abs(shortfall) > abs(known) * relative_noise() else ZERO
    if abs(amount) > MAX_AMOUNT:
        raise Refusal(Reason.AMOUNT_TOO_LARGE)
    return amount


def _known_part_and_factor(plan: Plan) -> tuple[Decimal, Decimal]:
    account = Account(plan)
    lump, payments = account.lump_factor(plan.term), account.payments_factor(plan.term)
    return (plan.pmt * payments, lump) if plan.solve is Solve.PV else (plan.pv * lump, payments)
