"""Work out a retirement under any model.

Each phase is turned into running totals of present values, month by month. The value of any stretch of months
is then one subtraction, so a trial never has to walk the plan. Months are counted from now.

A tool that works yearly moves its twelve monthly amounts on one day, so its figures hold only at year ends.
"""

from bisect import bisect_left
from collections.abc import Callable
from decimal import Decimal
from functools import cache, cached_property
from itertools import accumulate, cycle, repeat
from math import ceil
from operator import mul
from typing import NamedTuple

from ...finance.arithmetic import ONE, ZERO, fraction_of_period_to_zero, nth_root
from ...finance.rates import compounded
from ...finance.retirement.plan import MAX_AGE, Plan, Question
from ...finance.retirement.walk import NOISE, MonthlyFlows
from ..problem import Figures, WorkBudget
from .model import (
    AMOUNT_LEFT,
    POT,
    POT_NEEDED,
    REAL_AMOUNT_LEFT,
    REAL_POT,
    REAL_POT_NEEDED,
    SAVING,
    SPENDING,
    AgeCounting,
    InflationMethod,
    Model,
    Phase,
    PotRule,
    RiseMethod,
    Timing,
    count_time_to_retire,
    count_time_to_run_out,
)

# A tool may find that the money lasts up to this much longer than the plan asks.
_EXTRA_MONTHS = 15 * 12

# A search's budget, in which one month of a phase costs 1. Each of the plan's changes adds to the cost of a
# trial, and adds more if the trial searches for an age.
_BUDGET = 500_000
_COST_PER_CHANGE = 60
_COST_PER_CHANGE_TO_FIND_AGE = 250

# How many months into its year a yearly amount is paid.
_YEARLY_PAYMENT_MONTH = {
    Timing.YEAR_END: 12,
    Timing.YEAR_START: 0,
    Timing.MID_YEAR: 6,
    Timing.HALF_A_RETURN: 12,
}


class _PhaseSeries(NamedTuple):
    """One phase's assumptions, applied to every month from now. In each list, index k is month k."""

    monthly_growth: Decimal
    growth: list[Decimal]  # what 1 now has grown to
    amounts: list[Decimal]  # the regular amount of the following month, if it starts at 1
    regular_value: list[Decimal]  # the present value of those regular amounts so far
    changes_value: list[Decimal]  # the present value of the incomes, costs and one-offs so far


# The pot needed is `spending × per_spending + fixed`. This is that pair: (per_spending, fixed).
_Requirement = tuple[Decimal, Decimal]


class Evaluator:
    """Works out one plan under each model of a search. Many models share a phase, so it caches their series.

    Its methods raise ArithmeticError if a model cannot be worked out, or once the budget is spent.
    """

    def __init__(self, our_plan: Plan) -> None:
        self._extended_plan = our_plan._replace(until=min(our_plan.until + _EXTRA_MONTHS, MAX_AGE + 12))
        self._budget = WorkBudget(_BUDGET)
        self.get_series_builder = cache(self._create_series_builder)
        self.get_series = cache(self._build_series)

    def compute_pot(self, model: Model) -> Figures:
        """Return the pot at retirement, which depends only on the years of saving."""
        return _Projection(model, self).compute_pot_figures(model.plan.working_months)

    def compute_pot_needed(self, model: Model) -> Figures:
        """Return the pot needed, which depends only on the years of spending."""
        return _Projection(model, self).compute_needed_figures(model.plan.working_months)

    def compute_answers(self, model: Model) -> Figures:
        """Return the figures that depend on both phases."""
        question = model.plan.question
        # A tool that aims for a multiple of spending often gives the age at which that is reached.
        finds_age = question is Question.AGE or (question is Question.LASTS and model.pot_rule is not None)
        cost_per_change = _COST_PER_CHANGE_TO_FIND_AGE if finds_age else _COST_PER_CHANGE
        self._budget.spend(len(model.plan.changes) * cost_per_change)

        projection = _Projection(model, self, may_work_longer=finds_age)
        if question is Question.AGE:
            return projection.solve_age(with_pots=True)
        if question is Question.SAVING:
            return projection.solve_saving()
        if question is Question.SPENDING:
            return projection.solve_spending()
        figures = projection.compute_ending() | projection.solve_spending() | projection.solve_saving()
        if finds_age:
            figures |= projection.solve_age(with_pots=False)
        return figures

    def _create_series_builder(self, inflation: Decimal) -> "_SeriesBuilder":
        return _SeriesBuilder(MonthlyFlows(self._extended_plan._replace(inflation=inflation)))

    def _build_series(
        self, phase: Phase, rate: Decimal, rise: Decimal, inflation: Decimal, months: int
    ) -> _PhaseSeries:
        self._budget.spend(months)
        return self.get_series_builder(inflation).build(phase, rate, rise, months)


class _Projection:
    """The plan under one model. Wherever a method takes `retire_at`, that is the last month of work."""

    def __init__(self, model: Model, evaluator: Evaluator, *, may_work_longer: bool = False) -> None:
        self._model = model
        self._plan = model.plan
        self._end = model.plan.months
        self._get_series = evaluator.get_series
        self._flows = evaluator.get_series_builder(model.plan.inflation).flows
        # The series for spending run past the plan's end, to this month.
        self._horizon = self._flows.plan.months
        self._max_working_months = self._end if may_work_longer else model.plan.working_months

    def compute_pot_figures(self, retire_at: int) -> Figures:
        """Return the pot in future money and in today's, or nothing if it is not positive."""
        pot = self._compute_pot(retire_at)
        if pot <= 0:
            return {}
        return {POT: pot, REAL_POT: pot / self._flows.price_level(retire_at)}

    def compute_needed_figures(self, retire_at: int) -> Figures:
        """Return the pot needed, in future money and in today's."""
        needed = self._compute_pot_needed(retire_at)
        return {POT_NEEDED: needed, REAL_POT_NEEDED: needed / self._flows.price_level(retire_at)}

    def solve_saving(self) -> Figures:
        """Return the monthly saving that reaches the pot needed, or nothing if already retired."""
        retire_at = self._plan.working_months
        if not retire_at:
            return {}
        gap = self._compute_pot_needed(retire_at) - self._compute_pot(retire_at, monthly_saving=ZERO)
        series = self._saving_series
        pot_per_saving = series.regular_value[retire_at] * series.growth[retire_at]
        return {SAVING: max(gap, ZERO) / pot_per_saving}

    def solve_spending(self) -> Figures:
        """Return the greatest monthly spending that the pot can pay for, or nothing if there is none."""
        retire_at = self._plan.working_months
        pot = self._compute_pot(retire_at)
        spending = min(
            (pot - fixed) / per_spending for per_spending, fixed in self._list_requirements(retire_at)
        )
        return {SPENDING: spending} if spending > 0 else {}

    def solve_age(self, *, with_pots: bool) -> Figures:
        """Return when the pot first reaches the pot needed and, if asked, both pots at that time."""

        def compute_real_surplus(month: int) -> Decimal:
            return (self._compute_pot(month) - self._compute_pot_needed(month)) / self._flows.price_level(
                month
            )

        real_growth = self._saving_series.monthly_growth / self._flows.price_level(1)
        months = range(0, self._end, self._model.saving.months_per_step)
        retire_at = self._find_crossing(compute_real_surplus, months, real_growth, threshold=-NOISE)
        # Rounding up to a whole year can take it past the plan's end.
        if retire_at is None or retire_at >= self._end:
            return {}
        figures = count_time_to_retire(self._plan, retire_at)
        if not with_pots:
            return figures
        pots = self.compute_pot_figures(int(retire_at)) | self.compute_needed_figures(int(retire_at))
        if retire_at % 1 == 0:
            return figures | pots
        # Part-way through a month, the only pot that we know is a rule's target in today's money.
        if self._model.pot_rule:
            figures[REAL_POT_NEEDED] = pots[REAL_POT_NEEDED]
        return figures

    def compute_ending(self) -> Figures:
        """Return when the money runs out, and what is left if it lasts until the plan's end."""
        retire_at = self._plan.working_months
        pot = self._compute_pot(retire_at)
        if self._model.pot_rule or pot < 0:
            return {}
        series = self._spending_series

        def compute_shortfall(month: int) -> Decimal:
            """Return how far below zero the balance is in `month`."""
            per_spending, fixed = self._compute_requirement(retire_at, month)
            gap_at_retirement = self._plan.spending * per_spending + fixed - pot
            # The requirement counts the bequest as spent, but it is still in the balance.
            bequest = self._plan.leave * self._flows.price_level(month) if month == self._end else ZERO
            return gap_at_retirement * series.growth[month] / series.growth[retire_at] - bequest

        # Later income can lift the balance again, so the search stops at the first low point below zero.
        short_months = (
            month for month in self._low_points if month > retire_at and compute_shortfall(month) > 0
        )
        last_month = min(short_months, default=self._horizon)
        step = self._model.spending.months_per_step
        months = range(retire_at + step, last_month + 1, step)
        runs_out_at = self._find_crossing(compute_shortfall, months, series.monthly_growth, threshold=NOISE)

        figures = {} if runs_out_at is None else count_time_to_run_out(self._plan, runs_out_at)
        left = -compute_shortfall(self._end)
        if left > 0 and (runs_out_at is None or runs_out_at > self._end):
            figures[AMOUNT_LEFT] = left
            figures[REAL_AMOUNT_LEFT] = left / self._flows.price_level(self._end)
        return figures

    @cached_property
    def _saving_series(self) -> _PhaseSeries:
        plan = self._plan
        return self._get_series(
            self._model.saving, plan.rate, plan.saving_rise, plan.inflation, self._max_working_months
        )

    @cached_property
    def _spending_series(self) -> _PhaseSeries:
        plan = self._plan
        rise = plan.inflation
        return self._get_series(
            self._model.spending, plan.return_in_retirement, rise, plan.inflation, self._horizon
        )

    @cached_property
    def _low_points(self) -> set[int]:
        """The months before the end in which money may be tightest: where a change starts or stops."""
        months: set[int] = set()
        for change in self._plan.changes:
            if span := self._plan.months_of(change):
                months.update((span[0] - 1, span[0], span[-1]))
        return {month for month in months if month < self._end}

    def _compute_pot(self, retire_at: int, monthly_saving: Decimal | None = None) -> Decimal:
        """Return the balance at retirement, with the plan's own monthly saving unless another is given."""
        plan = self._plan
        series = self._saving_series
        if monthly_saving is None:
            monthly_saving = plan.own_saving
        regular_value = (monthly_saving + plan.employer_saving) * series.regular_value[retire_at]
        new_money = regular_value + series.changes_value[retire_at]
        if not self._model.savings_grow_yearly:
            return (plan.savings + new_money) * series.growth[retire_at]
        years, months = divmod(retire_at, 12)
        savings_growth = (ONE + plan.rate) ** years * self._flows.growth**months
        return plan.savings * savings_growth + new_money * series.growth[retire_at]

    def _compute_pot_needed(self, retire_at: int) -> Decimal:
        spending = self._plan.spending
        requirements = self._list_requirements(retire_at)
        return max(ZERO, *(spending * per_spending + fixed for per_spending, fixed in requirements))

    def _list_requirements(self, retire_at: int) -> list[_Requirement]:
        """Return everything that the pot must meet: the model's rule, or else the end and each low point."""
        if self._model.pot_rule:
            return [self._apply_pot_rule(self._model.pot_rule, retire_at)]
        months = (self._end, *self._low_points)
        return [self._compute_requirement(retire_at, month) for month in months if month > retire_at]

    def _compute_requirement(self, retire_at: int, until: int) -> _Requirement:
        """Return what the pot must be in order to last until the month `until`."""
        series = self._spending_series
        bequest = ZERO
        if until == self._end:
            bequest = self._plan.leave * self._flows.price_level(until) / series.growth[until]
        regular_value = series.regular_value[until] - series.regular_value[retire_at]
        per_spending = regular_value * self._compute_spending_scale(retire_at)
        fixed = bequest - series.changes_value[until] + series.changes_value[retire_at]
        return per_spending * series.growth[retire_at], fixed * series.growth[retire_at]

    def _compute_spending_scale(self, retire_at: int) -> Decimal:
        """Return the factor that makes the series of spending start retirement at the model's amount.

        The series rises from today by the phase's own method, which may not be how the model gets there.
        """
        phase = self._model.spending
        if not self._model.inflates_until_retirement:
            # Retirement starts on the amount as typed, so the rises until then are undone.
            if phase.uses_real_return:
                return ONE / self._flows.price_level(retire_at)
            keeps_early_rise = phase.rise_method is RiseMethod.FROM_THE_FIRST_YEAR and retire_at >= 12
            return ONE / self._spending_series.amounts[retire_at - 12 if keeps_early_rise else retire_at]
        if phase.rise_method in (RiseMethod.NEVER, RiseMethod.IN_TWELFTHS) and not phase.uses_real_return:
            # These methods apply only in retirement. Until then the spending follows prices.
            return self._flows.price_level(retire_at) / self._spending_series.amounts[retire_at]
        return ONE

    def _apply_pot_rule(self, rule: PotRule, retire_at: int) -> _Requirement:
        """Return the pot that a rule asks for. Income that lasts for life is first taken off the spending."""
        plan = self._plan
        prices = self._flows.price_level(retire_at) if self._model.inflates_until_retirement else ONE
        lifelong_income = ZERO
        for change in plan.changes:
            if change.is_monthly and change.to is None:
                lifelong_income += change.signed_amount if change.is_real else change.signed_amount / prices
        share = plan.return_in_retirement if rule.spends_the_return else rule.share
        months_of_spending = self._end - retire_at if share is None else 12 / share
        per_spending = prices * months_of_spending
        return per_spending, -lifelong_income * per_spending

    def _find_crossing(
        self, value_at: Callable[[int], Decimal], months: range, monthly_growth: Decimal, threshold: Decimal
    ) -> Decimal | None:
        """Return the month, as the model counts it, in which a rising value passes zero, or else None.

        `threshold` is just above or just below zero, and decides whether exactly zero counts as passing.
        """
        index = bisect_left(months, True, key=lambda month: value_at(month) > threshold)
        if index == len(months):
            return None
        month = months[index]
        previous = month - months.step
        counting = self._model.age_counting
        if previous < 0 or counting is AgeCounting.END_OF_STEP:
            return Decimal(month)
        if counting is AgeCounting.COMPLETED_STEPS:
            return Decimal(previous)
        if counting is AgeCounting.WHOLE_YEARS:
            return Decimal(ceil(month / 12) * 12)
        fraction = fraction_of_period_to_zero(
            value_at(previous), value_at(month), monthly_growth**months.step
        )
        return previous + months.step * fraction


class _SeriesBuilder:
    """Builds the series of any phase, for one plan at one rate of inflation."""

    def __init__(self, flows: MonthlyFlows) -> None:
        self.flows = flows
        self._get_powers = cache(_list_powers)
        self._get_amounts = cache(_list_rising_amounts)
        # The net of the incomes and costs, from month 1: in that month's money, and as they were typed.
        self._monthly_changes = [ZERO] * flows.plan.months
        self._monthly_changes_as_typed = [ZERO] * flows.plan.months
        self._one_offs: list[tuple[int, Decimal]] = []
        for change in flows.plan.changes:
            for month, amount in flows.amounts_of(change).items():
                if change.is_monthly:
                    self._monthly_changes[month - 1] += amount
                    self._monthly_changes_as_typed[month - 1] += change.signed_amount
                else:
                    self._one_offs.append((month, amount))

    def build(self, phase: Phase, rate: Decimal, rise: Decimal, months: int) -> _PhaseSeries:
        """Return the series for a yearly return of `rate`, and a yearly `rise` of the regular amount."""
        inflation = self.flows.plan.inflation
        if phase.inflation_method is InflationMethod.SUBTRACTED:
            rate -= inflation
        elif phase.inflation_method is InflationMethod.REAL_RETURN:
            rate = (rate - inflation) / (ONE + inflation)
        if rate <= -1:
            raise ArithmeticError
        # At a real return, an amount that follows prices is level.
        if phase.uses_real_return and rise == inflation:
            rise = ZERO

        # A month's growth in the money that the tool works in, and then in future money.
        tool_growth = compounded(rate, phase.compounding).every(12).factor
        monthly_growth = tool_growth * self.flows.price_level(1) if phase.uses_real_return else tool_growth
        growth = self._get_powers(monthly_growth, months)
        amounts = self._get_amounts(phase.rise_method, rise, months)

        # The present value of 1 that belongs to each month, from month 1.
        month_end_discounts = self._get_powers(ONE / tool_growth, months)[1:]
        discounts = list(
            map(mul, cycle(_list_timing_factors(phase.timing, tool_growth)), month_end_discounts)
        )
        regular_value = list(accumulate(map(mul, amounts, discounts), initial=ZERO))
        changes_value = self._accumulate_changes(phase, discounts, growth)
        return _PhaseSeries(monthly_growth, growth, amounts, regular_value, changes_value)

    def _accumulate_changes(
        self, phase: Phase, discounts: list[Decimal], growth: list[Decimal]
    ) -> list[Decimal]:
        """Return the running total of the present values of the plan's incomes, costs and one-offs."""
        if not self.flows.plan.changes:
            return [ZERO] * len(growth)
        # At a real return, a tool takes every monthly amount to keep its value.
        monthly = self._monthly_changes_as_typed if phase.uses_real_return else self._monthly_changes
        present_values = [ZERO, *map(mul, monthly, discounts)]
        for month, amount in self._one_offs:
            if month < len(growth):
                present_values[month] += amount / growth[month]
        return list(accumulate(present_values))


def _list_powers(factor: Decimal, count: int) -> list[Decimal]:
    """Return 1, factor, factor², and so on up to the power `count`."""
    return list(accumulate(repeat(factor, count), mul, initial=ONE))


def _list_rising_amounts(method: RiseMethod, rise: Decimal, months: int) -> list[Decimal]:
    """Return each month's amount, for more than `months` months, if 1 rises by `rise` a year."""
    if method is RiseMethod.MONTHLY:
        return _list_powers(nth_root(ONE + rise, 12), months)
    if method is RiseMethod.IN_TWELFTHS:
        return _list_powers(ONE + rise / 12, months)
    yearly_amounts = _list_powers(ONE if method is RiseMethod.NEVER else ONE + rise, months // 12 + 1)
    if method is RiseMethod.FROM_THE_FIRST_YEAR:
        yearly_amounts = yearly_amounts[1:]
    return [amount for amount in yearly_amounts for _ in range(12)]


def _list_timing_factors(timing: Timing, monthly_growth: Decimal) -> list[Decimal]:
    """Return what 1 that belongs to each month is worth at that month's end, as a cycle that repeats."""
    if timing is Timing.MONTH_END:
        return [ONE]
    if timing is Timing.MONTH_START:
        return [monthly_growth]
    half_return = (ONE + monthly_growth**12) / 2 if timing is Timing.HALF_A_RETURN else ONE
    return [half_return * monthly_growth ** (month - _YEARLY_PAYMENT_MONTH[timing]) for month in range(1, 13)]
