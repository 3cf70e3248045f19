"""Solving only fills in a plan's missing value; everything after that is the one projection."""

from decimal import Decimal
from typing import NamedTuple

from ..arithmetic import precise, rounded
from ..plan import Method, Plan, Solve
from ..refusal import Reason, Refusal
from ..running import longest_term
from .amount import solve_amount
from .rate import solve_rates
from .time import solve_time


class Solution(NamedTuple):
    plan: Plan
    other_rate: Decimal | None = None
    exact_term: Decimal | None = None


def solve(plan: Plan) -> Solution:
    """Fill in the unknown, unrounded, or raise a Refusal that says why nothing fits."""
    if plan.in_cents and plan.method is Method.SEPARATE and plan.compounding != plan.frequency:
        raise Refusal(Reason.CENTS_WITH_TWO_RATES)
    # Whole cents are counted when the plan is run, since its rows depend on the payment that is found.
    if plan.is_simple and plan.solve is not Solve.TIME and plan.term > longest_term(plan):
        raise Refusal(Reason.TOO_MANY_DATES)
    if plan.solve is Solve.FV:
        return Solution(plan)
    exact = plan._replace(in_cents=False)
    with precise():
        match plan.solve:
            case Solve.PV | Solve.PMT | Solve.AMOUNT:
                amount = solve_amount(exact)
                return Solution(
                    plan.with_solved_amount(rounded(amount, plan.places) if plan.in_cents else amount)
                )
            case Solve.RATE:
                rate, other = solve_rates(exact)
                return Solution(plan._replace(rate=rate), other_rate=other)
            case Solve.TIME:
                term, fractional = solve_time(plan)
                return Solution(plan._replace(term=term), exact_term=fractional)
