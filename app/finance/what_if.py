"""The same plan with one thing changed."""

from decimal import Decimal
from typing import NamedTuple

from .arithmetic import ZERO
from .outcome import Outcome, answered
from .plan import COMPOUNDINGS, MAX_RATE, ChangeKind, Plan, Solve
from .projection import Result

DELAY = 5
_POINTS = [Decimal(points) for points in ("-0.02", "-0.01", "0", "0.01", "0.02")]


class WhatIf(NamedTuple):
    rates: list[Outcome]
    compoundings: list[Outcome]
    later_start: list[Outcome]  # the same end date, so a shorter term


def what_if(result: Result) -> WhatIf:
    """Changes that would pass a limit are left out."""
    plan = result.plan
    moved = [plan.with_rates_moved(points) for points in _POINTS]
    compoundings = () if plan.in_periods else COMPOUNDINGS.values()
    can_wait = plan.term > DELAY and not plan.changes
    return WhatIf(
        _outcomes(result, [other for other in moved if _rates_can_be_typed(other)]),
        _outcomes(result, [plan._replace(compounding=times) for times in compoundings]),
        _outcomes(result, [plan._replace(term=plan.term - DELAY)] if can_wait else []),
    )


def _rates_can_be_typed(plan: Plan) -> bool:
    rates = [plan.rate, *(change.amount for change in plan.changes if change.kind is ChangeKind.RATE)]
    return all(-1 < rate <= MAX_RATE for rate in rates)


def _outcomes(result: Result, plans: list[Plan]) -> list[Outcome]:
    outcomes = (result.outcome if plan == result.plan else answered(plan) for plan in plans)
    return [outcome for outcome in outcomes if outcome]


def without_changes(result: Result) -> Outcome | None:
    """The same question of the plan as it opens, or its future value if the question was about a change."""
    plan = result.plan
    if not plan.changes_in_term:
        return None
    return answered(plan._replace(changes=(), solve=Solve.FV if plan.solve is Solve.AMOUNT else plan.solve))


def remedies(result: Result) -> list[Outcome]:
    """For money that runs out early: the withdrawal that would last, and what would have to go in."""
    plan, crossing = result.plan, result.runs_out
    if not crossing or plan.solve is not Solve.FV:
        return []
    lasting = plan._replace(fv=ZERO, fv_is_real=False)
    stream, _ = min(result.account.timeline.due(crossing.tick), key=lambda due: due[1])
    if stream.change is None:
        less_out = lasting.asking(Solve.PMT)
    else:
        less_out = lasting.asking(Solve.AMOUNT, plan.changes[stream.change])
    outcomes = map(answered, (less_out, lasting.asking(Solve.PMT if plan.pmt > 0 else Solve.PV)))
    return [outcome for outcome in outcomes if outcome and not outcome.crossing()]
