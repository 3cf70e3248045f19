"""Solving a plan for its unknown.

Solving only fills in the missing value. The plan is then run like any other, so every question shares one
projection. Amounts are solved for here, the rate in solve_rate.py, and the time in solve_time.py.
"""

from decimal import Decimal
from typing import NamedTuple

from ..arithmetic import DIGITS, ONE, ZERO, decimal_context, relative_noise, rounded
from ..limits import MAX_AMOUNT
from .account_factory import build_account, digits_needed, longest_term
from .plan import Method, NoSolution, Plan, Reason, Unknown
from .solve_rate import solve_rate
from .solve_time import solve_time
from .timeline import target_balance


class Solution(NamedTuple):
    """A plan with its unknown filled in, and anything else that was found on the way."""

    plan: Plan
    other_rate: Decimal | None = None  # a second rate that also fits
    exact_term: Decimal | None = None  # the formula's fractional answer for the time, in years


def solve(plan: Plan) -> Solution:
    """Fill in the plan's unknown, or raise NoSolution with the reason why nothing fits.

    The value is not rounded, unless it is an amount and the plan is in cents.

    >>> from fractions import Fraction
    >>> plan = Plan(Unknown.PV, fv=Decimal(121), rate=Decimal("0.1"), term=Fraction(2), compounding=1)
    >>> rounded(solve(plan).plan.pv, 2)
    Decimal('100.00')
    """
    if plan.in_cents and plan.method is Method.SEPARATE and plan.compounding != plan.frequency:
        raise NoSolution(Reason.CENTS_WITH_TWO_RATES)
    # The dates of a plan that is only in cents are counted later, since its rows depend on the payment found.
    if plan.has_simple_interest and plan.solve is not Unknown.TIME and plan.term > longest_term(plan):
        raise NoSolution(Reason.TOO_MANY_DATES)
    if plan.solve is Unknown.FV:
        return Solution(plan)

    # Rounding makes the future value jump, so amounts and rates are solved for without it.
    unrounded_plan = plan._replace(in_cents=False)
    with decimal_context():
        match plan.solve:
            case Unknown.PV | Unknown.PMT | Unknown.AMOUNT:
                amount = _solve_amount(unrounded_plan)
                if plan.in_cents:
                    amount = rounded(amount, plan.places)
                return Solution(plan.with_solved_amount(amount))
            case Unknown.RATE:
                rate, other_rate = solve_rate(unrounded_plan)
                return Solution(plan._replace(rate=rate), other_rate=other_rate)
            case Unknown.TIME:
                term, exact_term = solve_time(plan)
                return Solution(plan._replace(term=term), exact_term=exact_term)


def _solve_amount(plan: Plan) -> Decimal:
    """Return the starting amount, payment or change's amount at which the plan meets its target.

    The future value is linear in each of them, FV = known + amount × factor, so:

        amount = (target − known) / factor
    """
    known, factor, size = linear_parts(plan)
    if not factor:
        raise NoSolution(Reason.NO_PAYMENT_FALLS_DUE)

    # Dividing by a small factor magnifies any error in the subtraction.
    digits = digits_needed(size / min(abs(factor), ONE))
    with decimal_context(digits):
        if digits > DIGITS:
            known, factor, size = linear_parts(plan)
        shortfall = target_balance(plan, plan.term) - known
        is_only_noise = abs(shortfall) <= size * relative_noise()
        amount = ZERO if is_only_noise else shortfall / factor
    if abs(amount) > MAX_AMOUNT:
        raise NoSolution(Reason.AMOUNT_TOO_LARGE)
    return amount


def linear_parts(plan: Plan) -> tuple[Decimal, Decimal, Decimal]:
    """Return the parts of FV = known + amount × factor, for a plan whose unknown is an amount.

    They are `known`, which the other amounts grow to; `factor`, which an unknown of 1 grows to; and the
    size of the figures before they cancel, the target included.
    """
    without_unknown = build_account(plan.with_solved_amount(ZERO))
    unknown_alone = build_account(plan.without_money().with_solved_amount(ONE))
    size = sum(without_unknown.credit_and_debit()) + abs(target_balance(plan, plan.term))
    return without_unknown.closing.balance, unknown_alone.closing.balance, size
