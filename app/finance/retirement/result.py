"""A plan, solved and run."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from operator import mul
from typing import NamedTuple

from ..arithmetic import ZERO, decimal_context, rounded
from ..ending import Ending, EndingKind, LastAmount
from ..limits import MAX_BALANCE
from .plan import NoSolution, Plan, Question, Reason
from .solve import Limit, solved
from .walk import DIGITS, NOISE, MonthlyFlows, balances_from, first_overdrawn, needs_for


class NominalAndReal(NamedTuple):
    """One amount, rounded: at the time, and in today's money."""

    nominal: Decimal
    real: Decimal


class Totals(NamedTuple):
    """From the start to the end of a month, rounded so that they add up."""

    paid_in: Decimal
    taken_out: Decimal
    interest: Decimal
    balance: Decimal


@dataclass(frozen=True)
class Result:
    plan: Plan  # with its unknown filled in
    limit: Limit | None
    months: MonthlyFlows
    flows: list[Decimal]  # as made, up to the month in which the plan ends
    balances: list[Decimal]
    needs: list[Decimal]  # after each month up to `until`, if nothing more were saved
    ending: Ending
    works: bool

    @property
    def last_month(self) -> int:
        return len(self.balances) - 1

    @property
    def ran_out(self) -> bool:
        return self.ending.kind is EndingKind.RAN_OUT

    def worth(self, amount: Decimal, month: int) -> NominalAndReal:
        places = self.plan.places
        return NominalAndReal(rounded(amount, places), rounded(amount / self.months.prices(month), places))

    def balance(self, month: int) -> NominalAndReal:
        return self.worth(self.balances[month], month)

    @cached_property
    def at_retirement(self) -> NominalAndReal | None:
        working = self.plan.working_months
        return None if self.ran_out and self.last_month <= working else self.balance(working)

    @cached_property
    def needed(self) -> NominalAndReal:
        return self.worth(self.needs[self.plan.working_months], self.plan.working_months)

    @cached_property
    def left(self) -> NominalAndReal:
        return self.balance(self.last_month)

    @property
    def coast_month(self) -> int | None:
        """The first after which saving could stop."""
        working = self.plan.working_months
        if not (self.works and working and self.plan.question is Question.LASTS):
            return None
        return next((k for k in range(working) if self.needs[k] - self.balances[k] <= NOISE), working)

    @property
    def tightest_month(self) -> int:
        """That which decides the amount solved for, or else that which a smaller start would fail first."""
        if self.limit or self.ran_out:
            return self.limit.month if self.limit else self.last_month
        grown = list(accumulate(self.months.factors(self.plan.working_months), mul))
        spare = {self.last_month: (self.balances[-1] - self.months.to_leave) / grown[-1]}
        spare |= {k: self.balances[k] / grown[k] for k, flow in enumerate(self.flows[:-1]) if flow < -NOISE}
        return min(spare, key=spare.__getitem__)

    @cached_property
    def _moved(self) -> tuple[list[Decimal], list[Decimal]]:
        paid_in = accumulate(flow if flow > 0 else ZERO for flow in self.flows)
        return list(paid_in), list(accumulate(-flow if flow < 0 else ZERO for flow in self.flows))

    def totals(self, month: int) -> Totals:
        exact = (*(it[month] for it in self._moved), self.balances[month], self.plan.savings)
        paid_in, taken_out, balance, start = (rounded(amount, self.plan.places) for amount in exact)
        return Totals(paid_in, taken_out, balance - start - paid_in + taken_out, balance)


def project(asked: Plan) -> Result:
    """Raises NoAnswer."""
    with decimal_context(DIGITS):
        months = MonthlyFlows(asked)
        plan, limit = solved(months)
        working, factors = plan.working_months, months.factors(plan.working_months)
        flows = months.flows(plan.own_saving + plan.matched, plan.spending, working)
        balances = balances_from(plan.savings, flows, factors)
        needs = needs_for(months.to_leave, months.flows(ZERO, plan.spending, working), factors)
        ending = Ending(EndingKind.TERM, Fraction(plan.months, 12), None)
        if (cut := first_overdrawn(balances)) is not None:
            due, made, time = flows[cut], flows[cut] - balances[cut], Fraction(cut, 12)
            flows, balances = [*flows[:cut], made], [*balances[:cut], ZERO]
            last = LastAmount(time, rounded(made, plan.places), rounded(due, plan.places))
            ending = Ending(EndingKind.RAN_OUT, time, last)
        _check_size(months, balances, 0)
        _check_size(months, needs, working)
        works = cut is None and months.to_leave - balances[-1] <= NOISE
        return Result(plan, limit, months, flows, balances, needs, ending, works)


def _check_size(months: MonthlyFlows, amounts: list[Decimal], first: int) -> None:
    """Where prices fall, an amount is larger still in today's money."""
    later = range(first, len(amounts))
    sizes = (amounts[k] / months.prices(k) for k in later) if months.plan.inflation < 0 else amounts[first:]
    if max(sizes) > MAX_BALANCE:
        raise NoSolution(Reason.FIGURES_TOO_LARGE)


def try_project(plan: Plan) -> Result | None:
    try:
        return project(plan)
    except NoSolution:
        return None
