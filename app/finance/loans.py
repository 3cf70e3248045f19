"""What a borrower asks next: how to pay it off sooner, and what a new rate would mean."""

from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from .arithmetic import round_figure, rounded
from .outcome import Outcome, answered
from .plan import MAX_AMOUNT, MAX_CHANGES, MAX_RATE, Change, ChangeKind, Plan, Solve
from .projection import Result

_POINT = Decimal("0.01")
_FIXED_YEARS = 5


class Sooner(NamedTuple):
    change: Change
    outcome: Outcome


def _is_repaid(result: Result) -> bool:
    plan = result.plan
    return plan.pv < 0 < result.payment <= MAX_AMOUNT / 2 and not result.future_value and plan.term > 1


def as_agreed(plan: Plan) -> Plan:
    """With its answer as a borrower would type it."""
    if plan.solved_amount is not None:
        plan = plan.with_solved_amount(rounded(plan.solved_amount, plan.places))
    rate = rounded(plan.rate, 10) if plan.solve is Solve.RATE else plan.rate
    return plan.as_run()._replace(rate=rate, stop_at_zero=True, spread=None)


def _has(plan: Plan, kind: ChangeKind) -> bool:
    return any(change.kind is kind for change in plan.changes)


def ways_to_pay_sooner(result: Result) -> list[Sooner]:
    """A little more each time, a lump sum, and one more payment a year."""
    plan = as_agreed(result.plan)
    if not _is_repaid(result) or len(plan.changes) == MAX_CHANGES:
        return []
    changes = [Change(ChangeKind.ONCE, Fraction(1), round_figure(-plan.pv / 25, plan.places))]
    if not _has(plan, ChangeKind.PAYMENT):
        changes.insert(
            0, Change(ChangeKind.PAYMENT, Fraction(0), plan.pmt + round_figure(plan.pmt / 12, plan.places))
        )
    if plan.frequency > 1 and not _has(plan, ChangeKind.YEARLY):
        changes.append(Change(ChangeKind.YEARLY, Fraction(1), plan.pmt))
    outcomes = ((change, answered(plan.with_change(change))) for change in changes)
    return [
        Sooner(change, it)
        for change, it in outcomes
        if it and it.account.stop and it.interest > result.interest
    ]


def new_rates(result: Result) -> list[Outcome]:
    """The payment so far is kept, and the one that clears the rest at another rate is solved for."""
    plan = as_agreed(result.plan)
    if not _is_repaid(result) or plan.changes:
        return []
    plan = plan._replace(term=result.outcome.lasts) if result.stop and not plan.in_advance else plan
    after = Fraction(_FIXED_YEARS if plan.term >= 2 * _FIXED_YEARS else 1)
    rates = (plan.rate + points * _POINT for points in (-1, 1, 2))
    outcomes = (
        _repriced(plan, Change(ChangeKind.RATE, after, rate)) for rate in rates if 0 <= rate <= MAX_RATE
    )
    return [outcome for outcome in outcomes if outcome]


def as_a_lender(result: Result) -> Outcome | None:
    """For a level payment solved across rate changes: a lender would set it anew at each of them."""
    plan = result.plan
    rates = [
        change for change in plan.changes if change.kind is ChangeKind.RATE and 0 < change.after < plan.term
    ]
    if plan.solve is not Solve.PMT or not rates or not plan.pv < 0 < plan.pmt:
        return None
    if _has(plan, ChangeKind.PAYMENT) or len(plan.changes) + len(rates) > MAX_CHANGES:
        return None
    outcome = answered(plan._replace(changes=tuple(change for change in plan.changes if change not in rates)))
    for rate in rates:
        outcome = _repriced(as_agreed(outcome.plan), rate, plan.fv) if outcome else None
    return outcome


def _repriced(plan: Plan, rate: Change, target: Decimal = Decimal(0)) -> Outcome | None:
    payment = Change(ChangeKind.PAYMENT, rate.after, Decimal(0), is_unknown=True)
    return answered(plan.with_change(rate).with_change(payment)._replace(solve=Solve.AMOUNT, fv=target))
