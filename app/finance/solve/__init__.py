"""Solving only fills in a plan's missing value; everything after that is the one projection."""

from decimal import Decimal
from typing import NamedTuple

from ..arithmetic import precise
from ..plan import Plan, Solve
from .amount import solve_amount
from .rate import solve_rates
from .time import solve_time


class Solution(NamedTuple):
    plan: Plan
    other_rate: Decimal | None = None
    exact_term: Decimal | None = None


def solve(plan: Plan) -> Solution:
    """Fill in the unknown, unrounded, or raise a Refusal that says why nothing fits."""
    with precise():
        match plan.solve:
            case Solve.FV:
                return Solution(plan)
            case Solve.PV | Solve.PMT | Solve.AMOUNT:
                return Solution(plan.with_solved_amount(solve_amount(plan)))
            case Solve.RATE:
                rate, other = solve_rates(plan)
                return Solution(plan._replace(rate=rate), other_rate=other)
            case Solve.TIME:
                term, exact = solve_time(plan)
                return Solution(plan._replace(term=term), exact_term=exact)
