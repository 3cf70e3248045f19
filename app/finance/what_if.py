"""The same question, asked of the plan with one thing changed."""

from decimal import Decimal
from typing import NamedTuple

from .arithmetic import ZERO, round_figure
from .outcome import Outcome, answered
from .plan import (
    COMPOUNDINGS,
    CONTINUOUS,
    MAX_AMOUNT,
    MAX_DATES,
    MAX_RATE,
    NEVER,
    ChangeKind,
    Method,
    Plan,
    Solve,
)
from .projection import Result
from .refusal import Refusal
from .solve import solve

_POINTS = [Decimal(points) for points in ("-0.01", "0", "0.01")]
_USUAL_COMPOUNDINGS = {1, 12, 365}
_SHARE = Decimal("0.2")
# In steps of an account, which keeps the slowest page to about half a second.
_MOST_WORK = 40_000


class WhatIf(NamedTuple):
    """Plans that would pass a limit, or take too long to work out, are left out."""

    rates: list[Outcome]
    terms: list[Outcome]
    payments: list[Outcome]
    compoundings: list[Outcome]


def what_if(result: Result) -> WhatIf:
    plan, allowed = result.plan, _MOST_WORK // work_for(result.plan)
    tables = []
    for plans in (_rates(plan), _terms(result), _payments(plan), _compoundings(plan)):
        allowed -= len(plans)
        outcomes = (result.outcome if other == plan else _answered_quickly(other) for other in plans)
        tables.append([outcome for outcome in outcomes if outcome] if allowed >= 0 else [])
    return WhatIf(*tables)


def work_for(plan: Plan) -> int:
    """Roughly how many steps it takes to answer the plan's question once."""
    runs = 25 if plan.solve is Solve.RATE else 1 if plan.solve is Solve.FV else 3
    work = 6 * (len(plan.changes) + 1) * runs * (4 if plan.solve is Solve.RATE and plan.changes else 1)
    if plan.runs_by_date:
        dates = (
            MAX_DATES if plan.solve is Solve.TIME and not plan.stops else int(plan.term * plan.dates_a_year)
        )
        work += dates * (runs if plan.is_simple else 1)
    elif plan.frequency > 1 and (plan.has_two_rates or plan.fv_is_real) and (plan.growth or plan.changes):
        # Such a plan is searched a year at a time.
        work += 20 * (plan.max_term if plan.solve is Solve.TIME else int(plan.term))
    return work


def _answered_quickly(plan: Plan) -> Outcome | None:
    # By formula it costs next to nothing to learn that a target is never reached.
    if plan.solve is Solve.TIME and plan.in_cents and not plan.is_simple:
        try:
            solve(plan._replace(in_cents=False))
        except Refusal:
            return None
    return answered(plan)


def _rates(plan: Plan) -> list[Plan]:
    if plan.solve is Solve.RATE:
        return []
    moved = [plan.with_rates_moved(points) for points in _POINTS]
    return [other for other in moved if _rates_can_be_typed(other) and (other.rate >= 0 or plan.rate < 0)]


def _rates_can_be_typed(plan: Plan) -> bool:
    rates = [plan.rate, *(change.amount for change in plan.changes if change.kind is ChangeKind.RATE)]
    return all(-1 < rate <= MAX_RATE for rate in rates)


def _terms(result: Result) -> list[Plan]:
    plan = result.plan
    if plan.solve is Solve.TIME or (result.stop and plan.solve is Solve.FV):
        return []
    step = 5 if plan.term >= 10 else 1
    last_change = max((change.after for change in plan.changes_in_term), default=0)
    terms = (plan.term - step, plan.term + step)
    return [plan._replace(term=term) for term in terms if last_change < term <= plan.max_term]


def _payments(plan: Plan) -> list[Plan]:
    """More paid in, or less taken out."""
    if plan.solve is Solve.PMT or not plan.pmt:
        return []
    extra = round_figure(abs(plan.pmt) * _SHARE, plan.places)
    return [plan._replace(pmt=plan.pmt + extra)] if 0 < extra <= MAX_AMOUNT - plan.pmt else []


def _compoundings(plan: Plan) -> list[Plan]:
    if plan.in_periods or plan.solve is not Solve.FV or plan.pv < 0:
        return []
    # Continuous compounding is a textbook's question, and is asked of a lump sum.
    shown = _USUAL_COMPOUNDINGS | {plan.compounding} | (set() if plan.has_payments else {CONTINUOUS})
    usual = [it for it in COMPOUNDINGS.values() if it != NEVER and it in shown]
    never = plan._replace(compounding=NEVER, method=Method.EQUIVALENT, rate_is_effective=False)
    return [never, *(plan._replace(compounding=times) for times in usual)]


def without_changes(result: Result) -> Outcome | None:
    """The same question of the plan as it opens, or its future value if the question was about a change."""
    plan = result.plan
    if not plan.changes_in_term:
        return None
    if plan.solve is Solve.AMOUNT:
        plan = plan._replace(solve=Solve.FV, stop_at_zero=plan.stop_at_zero or plan.settles)
    return answered(plan._replace(changes=()))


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
