"""The first payment period in which a balance reaches a level."""

from bisect import bisect_left
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from .account import Account
from .arithmetic import NOISE, rounded
from .plan import Plan


def first_period_reaching(plan: Plan, gap: Callable[[int], Decimal], last: int) -> int | None:
    """The first of periods 1 to `last` at which `gap`, negative at 0, is no longer negative.

    While the payment is level the balance is a sum of two exponentials and a constant, so it turns
    at most once and can be bisected. A payment that rises every period leaves two exponentials too.
    """
    stretch = plan.frequency if plan.growth and not plan.in_periods else max(last, 1)
    can_turn = plan.has_two_rates or (plan.in_periods and bool(plan.growth))

    def stops_rising(period: int) -> bool:
        return gap(period + 1) - gap(period) <= NOISE

    for start in range(0, last, stretch):
        end = min(start + stretch, last)
        if can_turn and stops_rising(end - 1) and not stops_rising(start):
            end = start + bisect_left(range(start, end), True, key=stops_rising)
        if gap(end) >= 0:
            return start + bisect_left(range(start, end), True, key=lambda period: gap(period) >= 0)
    return None


class ZeroCrossing(NamedTuple):
    """The payment that overdraws savings, or overpays a debt."""

    payment: int
    time: Fraction
    due: Decimal
    needed: Decimal  # how much of that payment takes the balance to exactly zero


def zero_crossing(account: Account) -> ZeroCrossing | None:
    plan = account.plan
    if plan.pv * plan.pmt >= 0:
        return None

    def overshoot(number: int) -> Decimal:
        lump = plan.pv * account.lump_factor(account.payment_date(number))
        balance = lump + plan.pmt * account.annuity(number)
        return balance if plan.pv < 0 else -balance

    number = first_period_reaching(plan, lambda k: overshoot(k) - NOISE, account.payments_by(plan.term))
    if not number:
        return None
    due = abs(account.payment(number))
    needed = rounded(due - overshoot(number), plan.places)
    return ZeroCrossing(number, account.payment_date(number), rounded(due, plan.places), needed)
