"""How a tool works a retirement: as another plan of ours, and what our form cannot say."""

from bisect import bisect_left
from collections.abc import Callable
from decimal import Decimal
from enum import Enum, auto
from functools import cache, cached_property
from itertools import accumulate, cycle, repeat
from operator import mul
from typing import NamedTuple

from ...finance.arithmetic import ONE, ZERO, fraction_of_period_to_zero, nth_root, rounded
from ...finance.rates import compounded
from ...finance.retirement.plan import OLDEST, Plan, Question
from ...finance.retirement.result import Result
from ...finance.retirement.walk import NOISE, MonthlyFlows
from ..problem import Figure, Figures, Unit, WorkBudget

# The figures of a retirement that people quote.


POT = Figure("at_retirement", "pot at retirement", 1)
REAL_POT = Figure("at_retirement_real", "pot in today’s money", 0.8)
NEEDED = Figure("needed", "pot needed", 0.8)
REAL_NEEDED = Figure("needed_real", "pot needed in today’s money", 0.6)
LEFT = Figure("left", "amount left at the end", 0.3)
REAL_LEFT = Figure("left_real", "amount left in today’s money", 0.1)
PAID_IN = Figure("paid_in", "total paid in", 0.05)
INTEREST = Figure("interest", "interest", 0.02)
SAVING = Figure("saving", "monthly saving needed", 0.1)
SPENDING = Figure("spending", "monthly spending possible", 0.2)
AGE = Figure("retire", "retirement age", 0.15, Unit.YEARS)
YEARS_TO_GO = Figure("retire", "time until retirement", 0.08, Unit.YEARS)
RUNS_OUT = Figure("runs_out_age", "age when the money runs out", 0.6, Unit.YEARS)
YEARS_LASTED = Figure("runs_out_age", "time that the money lasts", 0.15, Unit.YEARS)

SOLVED = {Question.SAVING: SAVING, Question.SPENDING: SPENDING, Question.AGE: AGE}


def answer_of(result: Result) -> Figure:
    plan = result.plan
    if plan.question in SOLVED:
        return SOLVED[plan.question]
    if plan.working_months and result.at_retirement:
        return POT
    return RUNS_OUT if result.ran_out else LEFT


def figures_of(result: Result) -> Figures:
    """From our own engine."""
    plan, totals = result.plan, result.totals(result.last_month)
    figures = {NEEDED: result.needed.nominal, REAL_NEEDED: result.needed.real}
    figures |= {PAID_IN: totals.paid_in, INTEREST: totals.interest}
    if pot := result.at_retirement:
        figures |= {POT: pot.nominal, REAL_POT: pot.real}
    if result.ran_out:
        figures |= running_out(plan, Decimal(result.last_month))
    else:
        figures |= {LEFT: result.left.nominal, REAL_LEFT: result.left.real}
    if plan.question is Question.AGE:
        figures |= retiring(plan, Decimal(plan.working_months))
    elif plan.question in SOLVED:
        figures[SOLVED[plan.question]] = plan.saving if plan.question is Question.SAVING else plan.spending
    return figures


def retiring(plan: Plan, months: Decimal) -> Figures:
    return {AGE: (plan.age + months) / 12, YEARS_TO_GO: months / 12}


def running_out(plan: Plan, months: Decimal) -> Figures:
    return {
        RUNS_OUT: (plan.age + months) / 12,
        YEARS_LASTED: max(months - plan.working_months, Decimal(0)) / 12,
    }


_RATE_DECIMALS = 16


class Timing(Enum):
    """When money moves."""

    MONTH_END = auto()
    MONTH_START = auto()
    YEAR_END = auto()
    YEAR_START = auto()
    MID_YEAR = auto()
    HALF_A_RETURN = auto()  # yearly, earning half of that year's return


class Prices(Enum):
    """How inflation is allowed for."""

    RAISE_AMOUNTS = auto()
    REAL_RETURN = auto()
    SUBTRACTED = auto()


class Rising(Enum):
    """How the saving or the spending rises."""

    YEARLY = auto()
    FROM_THE_FIRST_YEAR = auto()
    MONTHLY = auto()
    IN_TWELFTHS = auto()
    NEVER = auto()


class Phase(NamedTuple):
    """The assumptions for the years of saving, or for those of spending."""

    timing: Timing = Timing.MONTH_END
    compounding: int = 1  # the return is divided by this, and added as often
    prices: Prices = Prices.RAISE_AMOUNTS
    rising: Rising = Rising.YEARLY

    @property
    def step(self) -> int:
        """In months."""
        return 1 if self.timing in (Timing.MONTH_END, Timing.MONTH_START) else 12


class Rule(NamedTuple):
    """A pot that is a multiple of spending, in place of one that is spent month by month."""

    share: Decimal | None = None  # spent each year; None for an equal part for each year of retirement
    is_the_return: bool = False


class Count(Enum):
    """How an age is found."""

    BY_STEPS = auto()  # the month, or for a yearly tool the year, in which it happens
    FRACTION = auto()
    WHOLE_YEARS = auto()
    STEPS_COMPLETED = auto()


class Tool(NamedTuple):
    plan: Plan
    saving: Phase = Phase()
    spending: Phase = Phase()
    savings_grow_yearly: bool = False  # what is saved already, whatever the saving's compounding
    inflates_until_retirement: bool = True  # the spending
    rule: Rule | None = None
    counting: Count = Count.BY_STEPS


def effective_of(rate: Decimal, times: int) -> Decimal:
    """What a rate that is divided by `times` comes to in a year, to the digits that a link holds."""
    return rate if times == 1 else rounded((ONE + rate / times) ** times - ONE, _RATE_DECIMALS)


# One phase's money under any tool's assumptions, as running totals of what it is worth now.
#
# A yearly tool's twelve monthly amounts all move on one day, so its figures hold at the ends of years.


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

    def __init__(self, months: MonthlyFlows) -> None:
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
        return _powers(nth_root(ONE + rise, 12) if rising is Rising.MONTHLY else ONE + rise / 12, count)
    yearly = _powers(ONE if rising is Rising.NEVER else ONE + rise, count // 12 + 1)
    return [level for level in yearly[rising is Rising.FROM_THE_FIRST_YEAR :] for _ in range(12)]


def _weights(timing: Timing, growth: Decimal) -> list[Decimal]:
    """What 1 that belongs to each month of a year is worth at that month's end."""
    if timing not in _PAID_AT:
        return [growth if timing is Timing.MONTH_START else ONE]
    bonus = (ONE + growth**12) / 2 if timing is Timing.HALF_A_RETURN else ONE
    return [bonus * growth ** (month - _PAID_AT[timing]) for month in range(1, 13)]


# A retirement's figures under any tool's conventions.


# A tool may find that the money lasts so much longer than was asked.
_BEYOND = 15 * 12
# In months of a phase; and what each change adds to a trial, and to one that searches for an age.
_MOST_STEPS, _TRIAL_STEPS, _SEARCH_STEPS = 500_000, 60, 250


class Arithmetic:
    """One search's arithmetic. Many tools share a phase, so each is remembered until it ends."""

    def __init__(self, ours: Plan) -> None:
        self._ours = ours._replace(until=min(ours.until + _BEYOND, OLDEST + 12))
        self.phases = cache(self._new_phases)
        self.worths, self._ration = cache(self._new_worths), WorkBudget(_MOST_STEPS)

    def pot(self, tool: Tool) -> Figures:
        return _Working(tool, self).pot_figures(tool.plan.working_months)

    def needed(self, tool: Tool) -> Figures:
        return _Working(tool, self).needed_figures(tool.plan.working_months)

    def answers(self, tool: Tool) -> Figures:
        """Those that take both phases."""
        question = tool.plan.question
        finds_age = question is Question.AGE or (question is Question.LASTS and bool(tool.rule))
        self._ration.spend(len(tool.plan.changes) * (_SEARCH_STEPS if finds_age else _TRIAL_STEPS))
        working = _Working(tool, self, may_work_on=finds_age)
        if question is Question.AGE:
            return working.age_figures(with_pots=True)
        if question is not Question.LASTS:
            return working.saving_figures() if question is Question.SAVING else working.spending_figures()
        found = working.end_figures() | working.spending_figures() | working.saving_figures()
        return found | (working.age_figures() if finds_age else {})

    def _new_phases(self, inflation: Decimal) -> Phases:
        return Phases(MonthlyFlows(self._ours._replace(inflation=inflation)))

    def _new_worths(
        self, phase: Phase, rate: Decimal, rise: Decimal, inflation: Decimal, count: int
    ) -> Worths:
        self._ration.spend(count)
        return self.phases(inflation).worths(phase, rate, rise, count)


class _Working:
    """One tool's sums. `month` is the last of work."""

    def __init__(self, tool: Tool, arithmetic: Arithmetic, *, may_work_on: bool = False) -> None:
        self.tool, self.plan, self.end = tool, tool.plan, tool.plan.months
        self.months, self._worths = arithmetic.phases(tool.plan.inflation).months, arithmetic.worths
        self._most_work = self.end if may_work_on else tool.plan.working_months

    @cached_property
    def saved(self) -> Worths:
        return self._worths(
            self.tool.saving, self.plan.rate, self.plan.rise, self.plan.inflation, self._most_work
        )

    @cached_property
    def spent(self) -> Worths:
        inflation = self.plan.inflation
        return self._worths(
            self.tool.spending, self.plan.later_rate, inflation, inflation, self.months.plan.months
        )

    @cached_property
    def tight(self) -> set[int]:
        """Besides the end, money can be tightest only where an amount starts or stops."""
        spans = filter(None, map(self.plan.months_of, self.plan.changes))
        return {k for span in spans for k in (span[0] - 1, span[0], span[-1]) if k < self.end}

    def pot(self, month: int, saving: Decimal | None = None) -> Decimal:
        plan, saved = self.plan, self.saved
        saving = plan.own_saving if saving is None else saving
        worth = (saving + plan.matched) * saved.regular[month] + saved.others[month]
        if not self.tool.savings_grow_yearly:
            return (plan.savings + worth) * saved.grown[month]
        yearly = (ONE + plan.rate) ** (month // 12) * self.months.growth ** (month % 12)
        return plan.savings * yearly + worth * saved.grown[month]

    def scale(self, month: int) -> Decimal:
        """What the phase's regular amounts are multiplied by, for a spending of 1 as typed."""
        phase = self.tool.spending
        is_real = phase.prices is not Prices.RAISE_AMOUNTS
        if not self.tool.inflates_until_retirement:
            is_early = phase.rising is Rising.FROM_THE_FIRST_YEAR and month >= 12
            return ONE / (self.months.prices(month) if is_real else self.spent.levels[month - 12 * is_early])
        if is_real or phase.rising not in (Rising.NEVER, Rising.IN_TWELFTHS):
            return ONE
        return self.months.prices(month) / self.spent.levels[month]

    def by_rule(self, month: int) -> tuple[Decimal, Decimal]:
        """The pot for a monthly spending of 1, and the other income that the rule takes off the spending."""
        plan, rule = self.plan, self.tool.rule
        assert rule
        prices = self.months.prices(month) if self.tool.inflates_until_retirement else ONE
        share = plan.later_rate if rule.is_the_return else rule.share
        lasting = (it for it in plan.changes if it.is_monthly and it.to is None)
        income = sum((it.signed if it.is_real else it.signed / prices for it in lasting), ZERO)
        return prices * (self.end - month if share is None else 12 / share), income

    def demands(self, month: int, until: int) -> tuple[Decimal, Decimal]:
        """What a spending of 1 up to `until` needs at retirement, and what everything else does."""
        spent = self.spent
        left = self.plan.leave * self.months.prices(until) / spent.grown[until] if until == self.end else ZERO
        each = (spent.regular[until] - spent.regular[month]) * self.scale(month)
        rest = left - spent.others[until] + spent.others[month]
        return each * spent.grown[month], rest * spent.grown[month]

    def all_demands(self, month: int) -> list[tuple[Decimal, Decimal]]:
        if self.tool.rule:
            each, income = self.by_rule(month)
            return [(each, -income * each)]
        return [self.demands(month, until) for until in (self.end, *self.tight) if until > month]

    def needed(self, month: int) -> Decimal:
        return max(ZERO, *(self.plan.spending * each + rest for each, rest in self.all_demands(month)))

    def pot_figures(self, month: int) -> Figures:
        pot = self.pot(month)
        return {POT: pot, REAL_POT: pot / self.months.prices(month)} if pot > 0 else {}

    def needed_figures(self, month: int) -> Figures:
        needed = self.needed(month)
        return {NEEDED: needed, REAL_NEEDED: needed / self.months.prices(month)}

    def saving_figures(self) -> Figures:
        if not (month := self.plan.working_months):
            return {}
        gap = self.needed(month) - self.pot(month, ZERO)
        return {SAVING: max(gap, ZERO) / (self.saved.regular[month] * self.saved.grown[month])}

    def spending_figures(self) -> Figures:
        pot = self.pot(month := self.plan.working_months)
        most = min((pot - rest) / each for each, rest in self.all_demands(month))
        return {SPENDING: most} if most > 0 else {}

    def age_figures(self, *, with_pots: bool = False) -> Figures:
        def surplus(month: int) -> Decimal:
            return (self.pot(month) - self.needed(month)) / self.months.prices(month)

        real_growth = self.saved.growth / self.months.prices(1)
        found = self._when(surplus, range(0, self.end, self.tool.saving.step), real_growth, -NOISE)
        # Counted up to a whole year, it can pass the plan's end.
        if found is None or found >= self.end:
            return {}
        pots = self.pot_figures(int(found)) | self.needed_figures(int(found)) if with_pots else {}
        if found % 1 and with_pots:
            pots = {it: value for it, value in pots.items() if it is REAL_NEEDED and self.tool.rule}
        return retiring(self.plan, found) | pots

    def end_figures(self) -> Figures:
        def shortfall(until: int) -> Decimal:
            each, rest = self.demands(month, until)
            left = self.plan.leave * self.months.prices(until) if until == self.end else ZERO
            return (self.plan.spending * each + rest - pot) * self.spent.grown[until] / self.spent.grown[
                month
            ] - left

        pot = self.pot(month := self.plan.working_months)
        if self.tool.rule or pot < 0:
            return {}
        # Later income can bring a balance back from below zero, so the search stops at the first tight spot.
        last = min((k for k in self.tight if k > month and shortfall(k) > 0), default=self.months.plan.months)
        step = self.tool.spending.step
        found = self._when(shortfall, range(month + step, last + 1, step), self.spent.growth, NOISE)
        ending = {} if found is None else running_out(self.plan, found)
        if (left := -shortfall(self.end)) > 0 and (found is None or found > self.end):
            ending |= {LEFT: left, REAL_LEFT: left / self.months.prices(self.end)}
        return ending

    def _when(
        self, height: Callable[[int], Decimal], months: range, growth: Decimal, margin: Decimal
    ) -> Decimal | None:
        """The month in which a rising height passes zero, as the tool counts it. `margin` settles a tie."""
        place = bisect_left(months, True, key=lambda month: height(month) > margin)
        if place == len(months):
            return None
        month, before = months[place], months[place] - months.step
        if before < 0 or self.tool.counting is Count.BY_STEPS:
            return Decimal(month)
        if self.tool.counting is Count.FRACTION:
            return before + months.step * fraction_of_period_to_zero(
                height(before), height(month), growth**months.step
            )
        return Decimal(before if self.tool.counting is Count.STEPS_COMPLETED else -(-month // 12) * 12)
