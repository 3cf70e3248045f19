"""The monthly walk, forwards and backwards. In every list, place k is month k and place 0 is now."""

from collections.abc import Sequence
from decimal import Decimal

from ..arithmetic import ONE, ZERO, nth_root
from .plan import Change, Plan

# Over 120 years the rates allowed can scale an amount by 10^36 either way.
DIGITS = 110
# A shortfall smaller than this is only arithmetic error.
NOISE = Decimal("1e-45")


class MonthlyFlows:
    """What a plan's months hold, whatever is saved or spent and whenever work ends."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.pay_rises = _yearly_steps(plan.rise, plan.months)
        self.price_rises = _yearly_steps(plan.inflation, plan.months)
        self._monthly_inflation = nth_root(ONE + plan.inflation, 12)
        self.growth, self.later_growth = nth_root(ONE + plan.rate, 12), nth_root(ONE + plan.later_rate, 12)
        self.others = [ZERO] * (plan.months + 1)
        for change in plan.changes:
            for month, amount in self.amounts_of(change).items():
                self.others[month] += amount
        self.to_leave = plan.leave * self.prices(plan.months)

    def prices(self, month: int) -> Decimal:
        """What 1 of today's money has become."""
        return (ONE + self.plan.inflation) ** (month // 12) * self._monthly_inflation ** (month % 12)

    def amount_of(self, change: Change, month: int) -> Decimal:
        if not change.is_real:
            return change.signed
        return change.signed * (self.price_rises[month] if change.is_monthly else self.prices(month))

    def amounts_of(self, change: Change) -> dict[int, Decimal]:
        """By the months in which it is paid. Only a year's first month can have a new amount."""
        amounts, amount = dict[int, Decimal](), ZERO
        for month in self.plan.months_of(change):
            if month % 12 == 1 or not amounts:
                amount = self.amount_of(change, month)
            amounts[month] = amount
        return amounts

    def regular(self, saving: Decimal, spending: Decimal, working: int) -> list[Decimal]:
        """The saving of the months of work, and then the spending, which is negative."""
        saved = [saving * rise for rise in self.pay_rises[: working + 1]]
        return saved + [-spending * rise for rise in self.price_rises[working + 1 :]]

    def flows(self, saving: Decimal, spending: Decimal, working: int) -> list[Decimal]:
        """Each month's net amount, changes included."""
        return [a + b for a, b in zip(self.regular(saving, spending, working), self.others, strict=True)]

    def factors(self, working: int) -> list[Decimal]:
        return [ONE] + [self.growth] * working + [self.later_growth] * (self.plan.months - working)


def _yearly_steps(rate: Decimal, months: int) -> list[Decimal]:
    """A monthly amount of 1 that rises after every twelve."""
    steps, level = [ZERO], ONE
    while len(steps) <= months:
        steps += [level] * 12
        level *= ONE + rate
    return steps[: months + 1]


def balances_from(start: Decimal, flows: Sequence[Decimal], factors: Sequence[Decimal]) -> list[Decimal]:
    """The balance after each month. It carries on below zero, which keeps it linear in the flows."""
    balance = start
    return [balance := balance * factor + flow for flow, factor in zip(flows, factors, strict=True)]


def needs_for(end: Decimal, flows: Sequence[Decimal], factors: Sequence[Decimal]) -> list[Decimal]:
    """The least balance after each month that never goes below zero later, and leaves `end`."""
    needs = [end]
    for flow, factor in zip(flows[:0:-1], factors[:0:-1], strict=True):
        needs.append((needs[-1] - flow) / factor if needs[-1] - flow > NOISE else ZERO)
    return needs[::-1]


def first_overdrawn(balances: Sequence[Decimal]) -> int | None:
    lowest = -NOISE
    return next((month for month, balance in enumerate(balances) if balance < lowest), None)
