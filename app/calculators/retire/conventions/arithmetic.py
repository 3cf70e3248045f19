"""A retirement's figures under any tool's conventions."""

from bisect import bisect_left
from collections.abc import Callable
from decimal import Decimal
from functools import cache, cached_property

from ....explain.subject import Figures, Ration
from ....finance.arithmetic import ONE, ZERO, share_of_step
from ....finance.retirement.plan import OLDEST, Plan, Question
from ....finance.retirement.walk import NOISE, Months
from . import figures
from .model import Count, Phase, Prices, Rising, Tool
from .phases import Phases, Worths

# A tool may find that the money lasts so much longer than was asked.
_BEYOND = 15 * 12
# In months of a phase; and what each change adds to a trial, and to one that searches for an age.
_MOST_STEPS, _TRIAL_STEPS, _SEARCH_STEPS = 500_000, 60, 250


class Arithmetic:
    """One search's arithmetic. Many tools share a phase, so each is remembered until it ends."""

    def __init__(self, ours: Plan) -> None:
        self._ours = ours._replace(until=min(ours.until + _BEYOND, OLDEST + 12))
        self.phases = cache(self._new_phases)
        self.worths, self._ration = cache(self._new_worths), Ration(_MOST_STEPS)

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
        return Phases(Months(self._ours._replace(inflation=inflation)))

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
        return {figures.POT: pot, figures.REAL_POT: pot / self.months.prices(month)} if pot > 0 else {}

    def needed_figures(self, month: int) -> Figures:
        needed = self.needed(month)
        return {figures.NEEDED: needed, figures.REAL_NEEDED: needed / self.months.prices(month)}

    def saving_figures(self) -> Figures:
        if not (month := self.plan.working_months):
            return {}
        gap = self.needed(month) - self.pot(month, ZERO)
        return {figures.SAVING: max(gap, ZERO) / (self.saved.regular[month] * self.saved.grown[month])}

    def spending_figures(self) -> Figures:
        pot = self.pot(month := self.plan.working_months)
        most = min((pot - rest) / each for each, rest in self.all_demands(month))
        return {figures.SPENDING: most} if most > 0 else {}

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
            pots = {it: value for it, value in pots.items() if it is figures.REAL_NEEDED and self.tool.rule}
        return figures.retiring(self.plan, found) | pots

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
        ending = {} if found is None else figures.running_out(self.plan, found)
        if (left := -shortfall(self.end)) > 0 and (found is None or found > self.end):
            ending |= {figures.LEFT: left, figures.REAL_LEFT: left / self.months.prices(self.end)}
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
            return before + months.step * share_of_step(height(before), height(month), growth**months.step)
        return Decimal(before if self.tool.counting is Count.STEPS_COMPLETED else -(-month // 12) * 12)
