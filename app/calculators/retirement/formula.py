"""The plan's working: what the savings grow to, what the spending needs, and the answer that follows.

The engine goes month by month. The working gives the same figures in closed form, so that a reader can check
them. It values everything at retirement, where the balance B meets the amount needed N:

    B = S × growth + C + P × F     savings now, changes before retirement, and the monthly saving
    N = W × A − I + L × discount   monthly spending, changes after retirement, and the amount to leave

Months are numbered from 1, with 0 for now. A monthly amount is paid at the end of its month.
"""

from decimal import Decimal
from fractions import Fraction
from functools import reduce
from itertools import pairwise
from math import ceil
from operator import add
from typing import NamedTuple

from ...finance.arithmetic import ZERO, rounded
from ...finance.retirement.plan import Question
from ...finance.retirement.result import Result
from ...finance.retirement.walk import balances_from
from ...report.digits import shorten
from ...report.formulas import (
    ONE,
    Expr,
    Number,
    SheetFormula,
    Step,
    Symbol,
    Working,
    annuity,
    build_step,
    computed,
    growth_factor,
    number,
    ratio,
    rising_annuity,
    signed_sum,
)
from ...report.sentences import Sentences
from .report.answer import RetirementContext

_sentences = Sentences("retirement/working.txt")

_BALANCE = Symbol("B")
_NEEDED = Symbol("N")

# A solved amount, before it is rounded up or down, shows this many more decimals than the currency has.
_UNROUNDED_PLACES = 2


class NamedRate(NamedTuple):
    """A rate, and the letter that stands for it in formulas."""

    name: str
    value: Decimal

    @property
    def symbol(self) -> Expr | None:
        """The rate's symbol, or None at 0%, so that a formula can take its simpler form with no rate."""
        return Symbol(self.name) if self.value else None

    def growth_in(self, months: int) -> Expr:
        """Return the formula for what 1 grows to at this yearly rate. Negative `months` discount it."""
        if months == 0:
            return ONE
        years = ONE if months == 12 else ratio(Fraction(months, 12))
        return growth_factor(self.symbol, years)


_NO_RISE = NamedRate("", ZERO)


class Valuation(NamedTuple):
    """A month at whose end amounts are valued, and the return that carries them forward or back to it."""

    month: int
    yearly_return: NamedRate
    monthly_return: NamedRate

    def stream_value(self, months: range, rise: NamedRate) -> Decimal:
        """Return the value of 1 paid in each of `months`, where that 1 rises every year from today."""
        growth = 1 + self.monthly_return.value
        amount_in_year = {}
        balance = ZERO
        for month in months:
            year = (month - 1) // 12
            if year not in amount_in_year:
                amount_in_year[year] = (1 + rise.value) ** year
            balance = balance * growth + amount_in_year[year]
        return balance * growth ** (self.month - months[-1])

    def stream_formula(self, months: range, rise: NamedRate) -> Expr:
        """Return the closed form of `stream_value`.

        An amount that rises needs up to three terms: the rest of its first year, the whole years that
        follow, and the start of its last year.
        """
        start = months[0] - 1
        end = months[-1]
        if not rise.value:
            return self._level_months(end - start) * self.carry_from(end)

        whole_years_start = min(ceil(start / 12) * 12, end)
        whole_years_end = max(end // 12 * 12, whole_years_start)
        terms = []
        for since, until in pairwise((start, whole_years_start, whole_years_end, end)):
            count = until - since
            if count == 0:
                continue
            if count <= 12:
                payments = self._level_months(count)
            else:
                payments = self._level_months(12) * self._rising_years(count // 12, rise)
            first_amount = rise.growth_in(since // 12 * 12)
            terms.append(first_amount * payments * self.carry_from(until))
        return reduce(add, terms)

    def carry_from(self, month: int) -> Expr:
        """Return the formula for the value of 1 that is paid at the end of `month`."""
        return self.yearly_return.growth_in(self.month - month)

    def _level_months(self, count: int) -> Expr:
        """Return the formula for what `count` monthly payments of 1 come to on the day of the last."""
        if count == 12 and self.yearly_return.value:
            # ((1 + i)^12 − 1) / i is simply r / i.
            return Symbol(self.yearly_return.name) / Symbol(self.monthly_return.name)
        return annuity(self.monthly_return.symbol, ONE if count == 1 else number(count))

    def _rising_years(self, years: int, rise: NamedRate) -> Expr:
        """Return the formula for what yearly payments that start at 1 and rise come to at the last."""
        keeps_pace = rise.value == self.yearly_return.value
        return rising_annuity(
            self.yearly_return.symbol, ONE, Symbol(rise.name), number(years), keeps_pace=keeps_pace
        )


class SymbolTable:
    """The symbols that one plan's working has used so far, with their values and meanings.

    A formula is filled in with the values that the table holds when its step is built, so each symbol must
    be added before any step that uses it.
    """

    def __init__(self, result: Result) -> None:
        plan = result.plan
        self.result = result
        self.plan = plan
        self.context = RetirementContext(result)
        self.values: dict[str, Expr] = {}
        self.meanings = {"B": "balance", "N": "amount needed"}
        self.supporting_steps: list[Step] = []  # which the page folds away

        self.inflation = NamedRate("f", plan.inflation)
        self.saving_rise = self.inflation if plan.growth is None else NamedRate("g", plan.growth)
        self.define("f", plan.inflation, "inflation")
        self.define("g", plan.saving_rise, "yearly rise in the saving")

    def define(self, name: str, value: Decimal, meaning: str) -> Expr:
        """Add a symbol for one of the plan's rates, and return it."""
        self.values[name] = number(value)
        self.meanings[name] = meaning
        return Symbol(name)

    def define_amount(self, name: str, amount: Decimal, meaning: str) -> Expr:
        """Add and return a symbol for an amount, which can be long if it is a twelfth of a yearly one."""
        self.values[name] = computed(amount, self.plan.places)
        self.meanings[name] = meaning
        return Symbol(name)

    def derive(
        self, name: str, formula: Expr, value: Decimal, meaning: str, places: int | None = None
    ) -> Expr:
        """Add a symbol for an intermediate figure, with a supporting step that gives it, and return it."""
        shown = computed(value, places)
        step = build_step(_sentences.title(meaning), name, formula, formula.substitute(self.values), shown)
        self.supporting_steps.append(step)
        self.values[name] = shown
        self.meanings[name] = meaning
        return Symbol(name)

    def build_lead_step(
        self, title: str, name: str, formula: Expr, amount: Decimal, extra_places: int = 0
    ) -> Step:
        """Return a step that is always on show, and keep its amount as the value of `name`."""
        shown = Number(rounded(amount, self.plan.places + extra_places))
        step = build_step(title, name, formula, formula.substitute(self.values), shown)
        self.values[name] = computed(amount, self.plan.places)
        return step

    def build_valuation(self, month: int, *, is_retired: bool) -> Valuation:
        """Return a valuation at the return before or after retirement, adding its symbols if they are new."""
        plan = self.plan
        if is_retired and plan.return_in_retirement != plan.rate:
            yearly = NamedRate("q", plan.return_in_retirement)
            monthly = NamedRate("j", self.result.monthly.growth_in_retirement - 1)
            meaning = "return in retirement"
        else:
            yearly = NamedRate("r", plan.rate)
            monthly = NamedRate("i", self.result.monthly.growth - 1)
            meaning = "return"
        if yearly.value and yearly.name not in self.values:
            self.define(yearly.name, yearly.value, f"yearly {meaning}")
            formula = yearly.growth_in(1) - ONE
            self.derive(monthly.name, formula, monthly.value, f"monthly {meaning}")
        return Valuation(month, yearly, monthly)

    def derive_stream(
        self, name: str, valuation: Valuation, months: range, rise: NamedRate, meaning: str
    ) -> Expr:
        """Add a symbol for the value of 1 a month that rises every year, and return it."""
        formula = valuation.stream_formula(months, rise)
        return self.derive(name, formula, valuation.stream_value(months, rise), meaning)

    def derive_changes(self, name: str, valuation: Valuation, within: range, meaning: str) -> Expr | None:
        """Add and return a symbol for the value of income less costs in these months, if there are any."""
        terms = []
        value = ZERO
        for change in self.context.changes:
            change_months = self.plan.months_of(change)
            months = range(max(change_months.start, within.start), min(change_months.stop, within.stop))
            if not months:
                continue
            rise = self.inflation if change.is_real else _NO_RISE
            if change.is_monthly:
                factor = valuation.stream_formula(months, rise)
                value += change.signed_amount * valuation.stream_value(months, rise)
            else:
                month = months[0]
                factor = rise.growth_in(month) * valuation.carry_from(month)
                growth = (1 + valuation.monthly_return.value) ** (valuation.month - month)
                value += self.result.monthly.amount_of(change, month) * growth
            terms.append((change.signed_amount, factor))
        if not terms:
            return None
        return self.derive(name, signed_sum(terms), value, meaning, self.plan.places)


class _SpendingTerms(NamedTuple):
    """The terms of the amount needed, which is the monthly spending × `factor` − `income` + `leave`."""

    factor: Expr
    income: Expr | None  # less costs; None if there are neither
    leave: Expr | None


def build_working(result: Result) -> Working:
    """Return the steps that lead to the answer, and the meanings of the symbols that they use."""
    plan = result.plan
    table = SymbolTable(result)
    lead = _build_lead_steps(table)

    meanings = {}
    for step in (*lead, *table.supporting_steps):
        for name in (step.name, *step.lines[0].symbols()):
            meanings[name] = table.meanings[name]

    remarks = [_sentences.earliest()] if plan.question is Question.AGE and plan.working_months else []
    sheet_formula = SheetFormula(None, _sentences.no_formula())
    return shorten(Working(lead, table.supporting_steps, meanings, sheet_formula, remarks=remarks))


def _build_lead_steps(table: SymbolTable) -> list[Step]:
    """Return the steps that are always on show, which depend on the question and on how the plan ends."""
    result = table.result
    plan = table.plan
    if result.limit:
        exact_amount, deciding_month = result.limit
        if plan.question is Question.SAVING:
            return _build_saving_steps(table, exact_amount, deciding_month)
        return _build_spending_steps(table, exact_amount, deciding_month)
    if not result.at_retirement:
        # The money runs out before retirement, so there is nothing to compare with what is needed.
        return [_build_balance_step(table, result.last_month)]
    return [
        _build_balance_step(table, plan.working_months),
        _build_needed_step(table),
        _build_difference_step(table, result.at_retirement.real),
    ]


def _build_balance_step(table: SymbolTable, month: int) -> Step:
    """Return the step for B, the balance after `month`, which is no later than retirement."""
    plan = table.plan
    saving = plan.own_saving + plan.employer_saving
    valuation = table.build_valuation(month, is_retired=False)
    formula = _derive_balance_without_saving(table, valuation)
    if saving and month:
        factor = _derive_saving_factor(table, valuation)
        formula += (
            table.define_amount("P", saving, _sentences.saving(has_match=bool(plan.employer_saving))) * factor
        )

    # The result's balance stops at zero, but the formula goes below it, so the balance is worked out again.
    monthly = table.result.monthly
    flows = monthly.flows(saving, plan.spending, plan.working_months)
    balance = balances_from(plan.savings, flows, monthly.factors(plan.working_months))[month]
    age = table.context.age_after(month) if month else ""
    title = _sentences.balance(age, runs_out=not table.result.at_retirement)
    return table.build_lead_step(title, "B", formula, balance)


def _build_needed_step(table: SymbolTable) -> Step:
    """Return the step for N, the amount needed at retirement.

    It counts only up to the first month after which income is enough, since later income cannot be borrowed.
    """
    plan = table.plan
    needs = table.result.needed_balances
    months_with_no_need = (month for month in range(plan.working_months, plan.months) if not needs[month])
    last_month = next(months_with_no_need, plan.months)
    if last_month == plan.working_months:
        table.values["N"] = number(0)
        return build_step(_sentences.nothing_needed(), "N", number(0))

    terms = _derive_spending_terms(table, last_month)
    formula = table.define_amount("W", plan.spending, "monthly spending") * terms.factor
    if terms.income:
        formula -= terms.income
    if terms.leave:
        formula += terms.leave
    last_age = table.context.age_after(last_month)
    title = _sentences.needed(table.context, last_age, ends_early=last_month < plan.months)
    return table.build_lead_step(title, "N", formula, needs[plan.working_months])


def _build_difference_step(table: SymbolTable, real_balance: Decimal) -> Step:
    """Return the step for the gap or the amount to spare, from B and N in today's money as on the page."""
    real_needed = table.result.needed.real
    prices = table.inflation.growth_in(table.plan.working_months)
    is_gap = real_needed > real_balance
    if is_gap:
        formula = _NEEDED / prices - _BALANCE / prices
        larger, smaller = real_needed, real_balance
    else:
        formula = _BALANCE / prices - _NEEDED / prices
        larger, smaller = real_balance, real_needed
    table.meanings["D"] = "difference"
    title = _sentences.difference(is_gap)
    return build_step(title, "D", formula, Number(larger) - Number(smaller), Number(larger - smaller))


def _build_saving_steps(table: SymbolTable, exact_saving: Decimal, deciding_month: int) -> list[Step]:
    """Return the steps that solve for P, the least monthly saving that works.

    The saving usually has to reach N at retirement. If a month of work decides it instead, it only has to
    keep the balance from going below zero in that month.
    """
    plan = table.plan
    valuation = table.build_valuation(min(deciding_month, plan.working_months), is_retired=False)
    without_saving = _derive_balance_without_saving(table, valuation)
    factor = _derive_saving_factor(table, valuation)

    steps = []
    if deciding_month <= plan.working_months:
        target = number(0)
        deciding_age = table.context.age_after(deciding_month)
    else:
        steps.append(_build_needed_step(table))
        target = _NEEDED
        deciding_age = ""

    formula = (target - without_saving) / factor
    if plan.employer_saving:
        formula -= table.define_amount("E", plan.employer_saving, "employer’s match")
    table.meanings["P"] = _sentences.saving(has_match=False)
    title = _sentences.least_saving(deciding_age, table.context.saving)
    steps.append(table.build_lead_step(title, "P", formula, exact_saving, _UNROUNDED_PLACES))
    return steps


def _build_spending_steps(table: SymbolTable, exact_spending: Decimal, deciding_month: int) -> list[Step]:
    """Return the steps that solve for W, the most monthly spending that lasts to `deciding_month`."""
    balance_step = _build_balance_step(table, table.plan.working_months)
    terms = _derive_spending_terms(table, deciding_month)
    available: Expr = _BALANCE
    if terms.income:
        available += terms.income
    if terms.leave:
        available -= terms.leave
    table.meanings["W"] = "monthly spending"
    title = _sentences.most_spending(table.context.age_after(deciding_month), table.context.spending)
    formula = available / terms.factor
    return [balance_step, table.build_lead_step(title, "W", formula, exact_spending, _UNROUNDED_PLACES)]


def _derive_balance_without_saving(table: SymbolTable, valuation: Valuation) -> Expr:
    """Return the formula for what the savings now and the changes come to by the valuation's month."""
    formula = table.define_amount("S", table.plan.savings, "savings now") * valuation.carry_from(0)
    meaning = _sentences.changes_before(table.context.age_after(valuation.month))
    changes = table.derive_changes("C", valuation, range(valuation.month + 1), meaning)
    return formula + changes if changes else formula


def _derive_saving_factor(table: SymbolTable, valuation: Valuation) -> Expr:
    """Return the symbol for what a saving of 1 a month comes to by the valuation's month."""
    meaning = _sentences.saving_factor(table.context, table.context.age_after(valuation.month))
    return table.derive_stream("F", valuation, range(1, valuation.month + 1), table.saving_rise, meaning)


def _derive_spending_terms(table: SymbolTable, last_month: int) -> _SpendingTerms:
    """Return the terms of the amount that is needed at retirement to last until the end of `last_month`."""
    plan = table.plan
    context = table.context
    valuation = table.build_valuation(plan.working_months, is_retired=True)
    months = range(plan.working_months + 1, last_month + 1)

    factor_meaning = _sentences.spending_factor(context, context.age_after(last_month))
    factor = table.derive_stream("A", valuation, months, table.inflation, factor_meaning)
    income = table.derive_changes("I", valuation, months, _sentences.changes_after(context))
    leave = None
    if plan.leave and last_month == plan.months:
        leave_factor = table.inflation.growth_in(last_month) * valuation.carry_from(last_month)
        leave = table.define_amount("L", plan.leave, "amount to leave") * leave_factor
    return _SpendingTerms(factor, income, leave)
