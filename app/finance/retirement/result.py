"""The retirement engine's entry point, `project`, and the result that every page and export reads."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from ..arithmetic import ZERO, decimal_context, rounded
from ..ending import Ending, EndingKind, LastAmount
from ..limits import MAX_BALANCE
from .plan import NoSolution, Plan, Question, Reason
from .solve import Limit, solve_plan
from .walk import DIGITS, NOISE, MonthlyFlows, balances_from, find_needed_balances, find_overdrawn_month


class NominalAndReal(NamedTuple):
    """One amount stated two ways, each rounded to the cent."""

    nominal: Decimal  # in the money of its own time
    real: Decimal  # in today's money


class Totals(NamedTuple):
    """Totals from the start to the end of some month, rounded so that they add up exactly.

    savings + paid_in − taken_out + interest = balance
    """

    paid_in: Decimal
    taken_out: Decimal
    interest: Decimal
    balance: Decimal


@dataclass(frozen=True)
class Result:
    """A plan, solved and followed to its end or until its money runs out.

    The lists are unrounded and indexed by month, where 0 is now. The properties and methods calculate when
    they are used, so use them inside `decimal_context()`.
    """

    plan: Plan  # with its unknown filled in
    limit: Limit | None  # what decided the saving or the spending, if one was solved for
    monthly: MonthlyFlows
    flows: list[Decimal]  # the net flows that were made, up to the month in which the plan ends
    balances: list[Decimal]  # after each of those flows
    needed_balances: list[Decimal]  # after each month up to `until`, if nothing more were saved
    ending: Ending
    works: bool  # the money never runs out, and enough is left at the end

    @property
    def last_month(self) -> int:
        """The month in which the plan ends or its money runs out."""
        return len(self.balances) - 1

    @property
    def ran_out(self) -> bool:
        """Whether some month's flow could not be paid in full."""
        return self.ending.kind is EndingKind.RAN_OUT

    def to_nominal_and_real(self, amount: Decimal, month: int) -> NominalAndReal:
        """Return an amount held in `month`, both as it is and in today's money."""
        real = amount / self.monthly.price_level(month)
        return NominalAndReal(rounded(amount, self.plan.places), rounded(real, self.plan.places))

    def balance(self, month: int) -> NominalAndReal:
        """Return the balance after `month`, both as it is and in today's money."""
        return self.to_nominal_and_real(self.balances[month], month)

    @cached_property
    def at_retirement(self) -> NominalAndReal | None:
        """The balance at retirement, or None if the money has run out by then."""
        if self.ran_out and self.last_month <= self.plan.working_months:
            return None
        return self.balance(self.plan.working_months)

    @cached_property
    def needed(self) -> NominalAndReal:
        """The least balance at retirement with which the rest of the plan works."""
        month = self.plan.working_months
        return self.to_nominal_and_real(self.needed_balances[month], month)

    @cached_property
    def left(self) -> NominalAndReal:
        """The balance at the end, which is 0 if the money ran out."""
        return self.balance(self.last_month)

    @property
    def coast_month(self) -> int | None:
        """The first month after which the saving and the match could stop, and the plan still work.

        It is None unless the plan works, has months of work left, and has no unknown.
        """
        working_months = self.plan.working_months
        if not (self.works and working_months and self.plan.question is Question.LASTS):
            return None
        for month in range(working_months):
            if self.needed_balances[month] - self.balances[month] <= NOISE:
                return month
        return working_months

    @property
    def first_year_withdrawal(self) -> Decimal:
        """The spending and monthly costs, less income, that are due in the first year of retirement.

        It is negative if income is the larger. One-offs are left out, since they say nothing about the years
        that follow.
        """
        plan = self.plan
        start = plan.working_months
        months = range(start + 1, min(start + 12, plan.months) + 1)
        regular_flows = self.monthly.regular_flows(ZERO, plan.spending, start)
        flows = [regular_flows[month] for month in months]
        for change in plan.changes:
            if change.is_monthly:
                months_paid = [month for month in months if month in plan.months_of(change)]
                flows += [self.monthly.amount_of(change, month) for month in months_paid]
        return -sum(flows, ZERO)

    def totals(self, month: int) -> Totals:
        """Return the totals from the start to the end of `month`. The interest absorbs the rounding."""
        places = self.plan.places
        savings = rounded(self.plan.savings, places)
        paid_in = rounded(self._running_paid_in[month], places)
        taken_out = rounded(self._running_taken_out[month], places)
        balance = rounded(self.balances[month], places)
        interest = balance - savings - paid_in + taken_out
        return Totals(paid_in, taken_out, interest, balance)

    @cached_property
    def _running_paid_in(self) -> list[Decimal]:
        return list(accumulate(flow if flow > 0 else ZERO for flow in self.flows))

    @cached_property
    def _running_taken_out(self) -> list[Decimal]:
        return list(accumulate(-flow if flow < 0 else ZERO for flow in self.flows))


def project(plan: Plan) -> Result:
    """Solve a plan for its unknown, and follow it month by month. Raises NoSolution if there is no answer.

    Running out of money is an answer: the plan then ends in that month, whose flow is cut to leave zero.

    With no return and no inflation, 120,000 pays 1,000 a month for ten years:

    >>> plan = Plan(
    ...     Question.SPENDING, age=65 * 12, retire=65 * 12, until=75 * 12,
    ...     savings=Decimal(120_000), saving=ZERO, spending=ZERO, rate=ZERO, inflation=ZERO,
    ... )
    >>> project(plan).plan.spending
    Decimal('1000.00')
    """
    with decimal_context(DIGITS):
        monthly = MonthlyFlows(plan)
        solved, limit = solve_plan(monthly)
        working_months = solved.working_months
        factors = monthly.factors(working_months)
        flows = monthly.flows(solved.total_saving, solved.spending, working_months)
        balances = balances_from(solved.savings, flows, factors)
        flows_without_saving = monthly.flows(ZERO, solved.spending, working_months)
        needs = find_needed_balances(monthly.to_leave, flows_without_saving, factors)

        overdrawn_month = find_overdrawn_month(balances)
        if overdrawn_month is None:
            ending = Ending(EndingKind.TERM, Fraction(solved.months, 12), None)
            works = monthly.to_leave - balances[-1] <= NOISE
        else:
            flow_due = flows[overdrawn_month]
            flow_made = flow_due - balances[overdrawn_month]
            flows = [*flows[:overdrawn_month], flow_made]
            balances = [*balances[:overdrawn_month], ZERO]
            years = Fraction(overdrawn_month, 12)
            last = LastAmount(years, rounded(flow_made, solved.places), rounded(flow_due, solved.places))
            ending = Ending(EndingKind.RAN_OUT, years, last)
            works = False

        _check_size(monthly, balances, first_month=0)
        _check_size(monthly, needs, first_month=working_months)
        return Result(solved, limit, monthly, flows, balances, needs, ending, works)


def try_project(plan: Plan) -> Result | None:
    """Return the plan's result, or None if it has no answer."""
    try:
        return project(plan)
    except NoSolution:
        return None


def _check_size(monthly: MonthlyFlows, amounts: list[Decimal], first_month: int) -> None:
    """Raise NoSolution if an amount from `first_month` on is above MAX_BALANCE, then or in today's money."""
    if monthly.plan.inflation < 0:
        # Where prices fall, an amount is larger in today's money.
        largest = max(
            amounts[month] / monthly.price_level(month) for month in range(first_month, len(amounts))
        )
    else:
        largest = max(amounts[first_month:])
    if largest > MAX_BALANCE:
        raise NoSolution(Reason.FIGURES_TOO_LARGE)
