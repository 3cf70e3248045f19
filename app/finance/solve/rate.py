"""The rate at which a plan meets its target."""

from decimal import Decimal
from functools import partial

from ..account import Account, digits_for
from ..arithmetic import DIGITS, ONE, ZERO, precise, relative_noise
from ..plan import MAX_RATE, Plan
from ..rates import compounded, gross_rate, net_rate
from ..refusal import Reason, Refusal
from ..roots import find_all, narrow

_EDGE = Decimal("1e-30")
# Net rates in thousandths, nudged so that no round answer falls on a grid point.
_LOSSES = (-999, -990, -900, -700, -500, -300, -150, -60, -20, -4)
_GAINS = (4, 20, 50, 90, 150, 250, 400, 650, 1000, 1600, 2500, 4000, 6500)
_GRID = [Decimal(f"{point}.0137035999e-3") for point in _LOSSES + _GAINS]


def solve_rates(plan: Plan) -> tuple[Decimal, Decimal | None]:
    """The fitting rate nearest zero, as it would be typed, and the next if there is one.

    The cash flows change sign at most twice, so the ratio of what counts for the target to what counts
    against it turns at most once, and the search misses nothing. Two rates (`separate`) can add a turn.
    """
    untaxed = plan._replace(fee=ZERO, tax=ZERO)
    lowest, highest = _lowest_net_rate(plan) + _EDGE, net_rate(plan, MAX_RATE)
    if highest <= lowest:
        raise Refusal(Reason.NET_RATE_TOO_LOW)
    _refuse_if_rate_is_idle(untaxed)

    credit, debit = _sides(untaxed, highest)
    ratio = partial(_ratio, untaxed)
    grid = [lowest, *(point for point in _GRID if lowest < point < highest), highest + _EDGE]
    nets = [net for net in find_all(ratio, grid) if net <= highest] if credit and debit else []
    if not nets:
        raise Refusal(Reason.EVERY_RATE_ENDS_ABOVE if credit > debit else Reason.EVERY_RATE_ENDS_BELOW)

    # Of two rates equally near zero, the positive one comes first.
    nearest, *others = sorted(nets, key=lambda net: (abs(gross_rate(plan, net)), -net))
    other = gross_rate(plan, others[0]) if others else None
    with precise(digits := digits_for(max(_sides(untaxed, nearest)))):
        left, right = nearest - _EDGE / 2, nearest + _EDGE / 2
        if digits > DIGITS and (ratio(left) > 1) != (ratio(right) > 1):
            nearest = min(narrow(ratio, left, right), highest)
        return gross_rate(plan, nearest), other


def _sides(plan: Plan, rate: Decimal) -> tuple[Decimal, Decimal]:
    """The positive and the negative terms of (future value − target), each summed."""
    credit = debit = ZERO
    for term in (*Account(plan._replace(rate=rate)).parts(plan.term), -plan.fv):
        if term > 0:
            credit += term
        else:
            debit -= term
    return credit, debit


def _ratio(plan: Plan, rate: Decimal) -> Decimal:
    credit, debit = _sides(plan, rate)
    return credit / debit


def _lowest_net_rate(plan: Plan) -> Decimal:
    """−100%, or the effective rate at which rate ÷ payments a year would get there first."""
    slower_payments = not plan.compounding or plan.frequency < plan.compounding
    if plan.rate_is_effective and plan.compounds_separately and slower_payments:
        lowest = compounded(Decimal(-plan.frequency), plan.compounding).every(1).rate
        return max(lowest, _EDGE - ONE)
    return -ONE


def _refuse_if_rate_is_idle(plan: Plan) -> None:
    """No money stays in the account for any time, so every rate gives the same balance."""
    (credit, debit), (more_credit, more_debit) = _sides(plan, ZERO), _sides(plan, Decimal("0.0314159"))
    if abs(credit - debit - more_credit + more_debit) <= (credit + debit) * relative_noise():
        raise Refusal(Reason.RATE_HAS_NO_EFFECT)
