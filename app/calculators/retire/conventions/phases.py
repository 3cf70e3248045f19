"""One phase's money under any tool's assumptions, as running totals of what it is worth now.

A yearly tool's twelve monthly amounts all move on one day, so its figures hold at the ends of years.
"""

from decimal import Decimal
from functools import cache
from itertools import accumulate, cycle, repeat
from operator import mul
from typing import NamedTuple

from ....finance.arithmetic import ONE, ZERO, root
from ....finance.rates import compounded
from ....finance.retirement.walk import Months
from .model import Phase, Prices, Rising, Timing

# The month of its year in which a yearly amount moves.
_PAID_AT = {Timing.YEAR_END: 12, Timing.YEAR_START: 0, Timing.MID_YEAR: 6, Timing.HALF_A_RETURN: 12}


class Worths(NamedTuple):
    """In each list, place k is month k."""

    growth: Decimal  # in a month
    grown: list[Decimal]  # what 1 now has become
    levels: list[Decimal]  # what a regular amount that starts at 1 has risen to, after that month
    regular: list[Decimal]  # the worth now of those amounts so far
    others: list[Decimal]  # and of incomes, costs and one-offs


class Phases:
    """For one plan, over `months`. Many phases share their series, so each is remembered."""

    def __init__(self, months: Months) -> None:
        self.months, plan = months, months.plan
        self._powers, self._levels = cache(_powers), cache(_levels)
        # Incomes and costs in each month's money, and as typed; and one-offs.
        self._monthly, self._as_typed = [ZERO] * plan.months, [ZERO] * plan.months
        self._once: list[tuple[int, Decimal]] = []
        for change in plan.changes:
            for month, amount in months.amounts_of(change).items():
                if change.is_monthly:
                    self._monthly[month - 1] += amount
                    self._as_typed[month - 1] += change.signed
                else:
                    self._once.append((month, amount))

    def worths(self, phase: Phase, rate: Decimal, rise: Decimal, count: int) -> Worths:
        """For `count` months, with a yearly `rise` of the regular amount. Raises ArithmeticError at −100%."""
        inflation, is_real = self.months.plan.inflation, phase.prices is not Prices.RAISE_AMOUNTS
        if is_real:
            rate = (
                rate - inflation
                if phase.prices is Prices.SUBTRACTED
                else (rate - inflation) / (ONE + inflation)
            )
            # At a real return, an amount that follows prices is level.
            rise = ZERO if rise == inflation else rise
        if rate <= -1:
            raise ArithmeticError
        # In the money in which the tool works, and then in that of each date.
        earned = compounded(rate, phase.compounding).every(12).factor
        growth = earned * self.months.prices(1) if is_real else earned
        grown, levels = self._powers(growth, count), self._levels(phase.rising, rise, count)
        discounts = list(
            map(mul, cycle(_weights(phase.timing, earned)), self._powers(ONE / earned, count)[1:])
        )
        regular = list(accumulate(map(mul, levels, discounts), initial=ZERO))
        if not self.months.plan.changes:
            return Worths(growth, grown, levels, regular, [ZERO] * (count + 1))
        # At a real return, a tool takes every monthly amount to keep its worth.
        others = [ZERO, *map(mul, self._as_typed if is_real else self._monthly, discounts)]
        for month, amount in self._once:
            if month <= count:
                others[month] += amount / grown[month]
        return Worths(growth, grown, levels, regular, list(accumulate(others)))


def _powers(factor: Decimal, count: int) -> list[Decimal]:
    return list(accumulate(repeat(factor, count), mul, initial=ONE))


def _levels(rising: Rising, rise: Decimal, count: int) -> list[Decimal]:
    if rising in (Rising.MONTHLY, Rising.IN_TWELFTHS):
        return _powers(root(ONE + rise, 12) if rising is Rising.MONTHLY else ONE + rise / 12, count)
    yearly = _powers(ONE if rising is Rising.NEVER else ONE + rise, count // 12 + 1)
    return [level for level in yearly[rising is Rising.FROM_THE_FIRST_YEAR :] for _ in range(12)]


def _weights(timing: Timing, growth: Decimal) -> list[Decimal]:
    """What 1 that belongs to each month of a year is worth at that month's end."""
    if timing not in _PAID_AT:
        return [growth if timing is Timing.MONTH_START else ONE]
    bonus = (ONE + growth**12) / 2 if timing is Timing.HALF_A_RETURN else ONE
    return [bonus * growth ** (month - _PAID_AT[timing]) for month in range(1, 13)]
