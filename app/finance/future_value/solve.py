"""Solving only fills in a plan's missing value; everything after that is the one projection."""

from decimal import Decimal
from typing import NamedTuple

from ..arithmetic import DIGITS, ONE, ZERO, decimal_context, relative_noise, rounded
from ..limits import MAX_AMOUNT
from .account_factory import account_for, digits_for, longest_term
from .plan import Method, NoSolution, Plan, Reason, Unknown
from .solve_rate import solve_rates
from .solve_time import solve_time
from .timeline import target_balance


class Solution(NamedTuple):
    plan: Plan
    other_rate: Decimal | None = None
    exact_term: Decimal | None = None


def solve(plan: Plan) -> Solution:
    """Fill in the unknown, unrounded, or raise a Refusal that says why nothing fits."""
    if plan.in_cents and plan.method is Method.SEPARATE and plan.compounding != plan.frequency:
        raise NoSolution(Reason.CENTS_WITH_TWO_RATES)
    # Whole cents are counted when the plan is run, since its rows depend on the payment that is found.
    if plan.is_simple and plan.solve is not Unknown.TIME and plan.term > longest_term(plan):
        raise NoSolution(Reason.TOO_MANY_DATES)
    if plan.solve is Unknown.FV:
        return Solution(plan)
    exact = plan._replace(in_cents=False)
    with decimal_context():
        match plan.solve:
            case Unknown.PV | Unknown.PMT | Unknown.AMOUNT:
                amount = solve_amount(exact)
                return Solution(
                    plan.with_solved_amount(rounded(amount, plan.places) if plan.in_cents else amount)
                )
            case Unknown.RATE:
                rate, other = solve_rates(exact)
                return Solution(plan._replace(rate=rate), other_rate=other)
            case Unknown.TIME:
                term, fractional = solve_time(plan)
                return Solution(plan._replace(term=term), exact_term=fractional)


# The starting amount, the payment or a change's amount: the future value is linear in each.


def solve_amount(plan: Plan) -> Decimal:
    """(the target − the known part) / the unknown's factor."""
    known, factor, size = linear_parts(plan)
    if not factor:
        raise NoSolution(Reason.NO_PAYMENT_FALLS_DUE)
    # Dividing by a small factor magnifies any error in the subtraction.
    with decimal_context(digits := digits_for(size / min(abs(factor), ONE))):
        if digits > DIGITS:
            known, factor, size = linear_parts(plan)
        shortfall = target_balance(plan, plan.term) - known
        amount = shortfall / factor if abs(shortfall) > size * relative_noise() else ZERO
    if abs(amount) > MAX_AMOUNT:
        raise NoSolution(Reason.AMOUNT_TOO_LARGE)
    return amount


def linear_parts(plan: Plan) -> tuple[Decimal, Decimal, Decimal]:
    """What the known amounts grow to, what an unknown of 1 grows to, and the size of the parts."""
    known, target = account_for(plan.with_solved_amount(ZERO)), target_balance(plan, plan.term)
    factor = account_for(plan.without_money().with_solved_amount(ONE)).closing.balance
    return known.closing.balance, factor, sum(known.sides()) + abs(target)
