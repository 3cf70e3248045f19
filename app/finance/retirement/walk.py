"""The retirement model: each month's cash flow and growth, walked forwards or backwards.

In every list, index k is month k and index 0 is now. A flow is positive if it is paid in, and negative if it
is taken out. Amounts are in the money of their own month, not today's.
"""

from collections.abc import Sequence
from decimal import Decimal

from ..arithmetic import ONE, ZERO, nth_root
from .plan import Change, Plan

# The precision to calculate with. Over 120 years the rates allowed can scale an amount by 10^36 either way.
DIGITS = 110
# A shortfall smaller than this is only arithmetic error.
NOISE = Decimal("1e-45")


class MonthlyFlows:
    """A plan's cash flows and growth factors, month by month.

    The saving, the spending and the months of work are arguments of the methods, not read from the plan,
    so that a solver can try other values without building this again.
    """

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        # What a balance is multiplied by each month, before and after retirement: (1 + return)^(1/12).
        self.growth = nth_root(ONE + plan.rate, 12)
        self.growth_in_retirement = nth_root(ONE + plan.return_in_retirement, 12)
        self._monthly_price_growth = nth_root(ONE + plan.inflation, 12)
        # Monthly amounts rise once a year, as pay and pensions do, so they lag prices a little.
        self._saving_steps = _build_yearly_steps(plan.saving_rise, plan.months)
        self._inflation_steps = _build_yearly_steps(plan.inflation, plan.months)
        # The net amount of the plan's changes in each month.
        self.change_flows = [ZERO] * (plan.months + 1)
        for change in plan.changes:
            for month, amount in self.amounts_of(change).items():
                self.change_flows[month] += amount
        # What must be left at the end, in the money of that time.
        self.to_leave = plan.leave * self.price_level(plan.months)

    def price_level(self, month: int) -> Decimal:
        """Return what something that costs 1 today will cost in `month`: (1 + inflation)^(month/12)."""
        years, odd_months = divmod(month, 12)
        return (ONE + self.plan.inflation) ** years * self._monthly_price_growth**odd_months

    def amount_of(self, change: Change, month: int) -> Decimal:
        """Return the flow that a change makes in `month`, assuming that it is paid then."""
        if not change.is_real:
            return change.signed_amount
        if change.is_monthly:
            return change.signed_amount * self._inflation_steps[month]
        return change.signed_amount * self.price_level(month)

    def amounts_of(self, change: Change) -> dict[int, Decimal]:
        """Return the flows that a change makes, keyed by the months in which it is paid."""
        amounts: dict[int, Decimal] = {}
        amount = ZERO
        for month in self.plan.months_of(change):
            # After the first payment, the amount can differ only in the first month of a year.
            if not amounts or month % 12 == 1:
                amount = self.amount_of(change, month)
            amounts[month] = amount
        return amounts

    def regular_flows(self, saving: Decimal, spending: Decimal, working_months: int) -> list[Decimal]:
        """Return each month's flow without the changes: the saving while working, and then the spending.

        `saving` and `spending` are positive monthly amounts, before any yearly rise.
        """
        first_retired = working_months + 1
        paid_in = [saving * step for step in self._saving_steps[:first_retired]]
        taken_out = [-spending * step for step in self._inflation_steps[first_retired:]]
        return paid_in + taken_out

    def flows(self, saving: Decimal, spending: Decimal, working_months: int) -> list[Decimal]:
        """Return each month's net flow: the saving or the spending, together with the changes."""
        regular_flows = self.regular_flows(saving, spending, working_months)
        return [flow + changes for flow, changes in zip(regular_flows, self.change_flows, strict=True)]

    def factors(self, working_months: int) -> list[Decimal]:
        """Return what the balance is multiplied by in each month. Month 0 takes no time, so it has 1."""
        retired_months = self.plan.months - working_months
        return [ONE] + [self.growth] * working_months + [self.growth_in_retirement] * retired_months


def balances_from(start: Decimal, flows: Sequence[Decimal], factors: Sequence[Decimal]) -> list[Decimal]:
    """Return the balance after each month: balance[k] = balance[k − 1] × factors[k] + flows[k].

    With no return every factor is 1, and this is a running total. The balance carries on below zero, which
    keeps it linear in the flows.

    >>> flows, factors = [ZERO, Decimal(-60), Decimal(-60)], [ONE, Decimal("1.1"), Decimal("1.1")]
    >>> [f"{balance:.2f}" for balance in balances_from(Decimal(100), flows, factors)]
    ['100.00', '50.00', '-5.00']
    """
    balances = []
    balance = start
    for flow, factor in zip(flows, factors, strict=True):
        balance = balance * factor + flow
        balances.append(balance)
    return balances


def find_needed_balances(end: Decimal, flows: Sequence[Decimal], factors: Sequence[Decimal]) -> list[Decimal]:
    """Return the least balance after each month that never goes below zero later, and finishes with `end`.

    This walks backwards: needed[k − 1] = (needed[k] − flows[k]) / factors[k]. It is never less than zero,
    because nobody can borrow against income that is still to come.

    >>> flows = [ZERO, Decimal(-60), Decimal(500), Decimal(-60)]
    >>> [int(needed) for needed in find_needed_balances(ZERO, flows, [ONE] * 4)]
    [60, 0, 60, 0]
    """
    needed = [end]
    for flow, factor in zip(reversed(flows[1:]), reversed(factors[1:]), strict=True):
        before_flow = needed[-1] - flow
        needed.append(before_flow / factor if before_flow > NOISE else ZERO)
    needed.reverse()
    return needed


def find_overdrawn_month(balances: Sequence[Decimal]) -> int | None:
    """Return the first month whose balance is below zero by more than arithmetic error, or None."""
    min_balance = -NOISE
    for month, balance in enumerate(balances):
        if balance < min_balance:
            return month
    return None


def _build_yearly_steps(rate: Decimal, months: int) -> list[Decimal]:
    """Return a monthly amount that starts at 1, and rises by `rate` after every twelve months.

    Month k has (1 + rate)^⌊(k − 1)/12⌋. Month 0 has 0, since no monthly amount is paid now.
    """
    steps = [ZERO]
    level = ONE
    while len(steps) <= months:
        steps += [level] * 12
        level *= ONE + rate
    return steps[: months + 1]
