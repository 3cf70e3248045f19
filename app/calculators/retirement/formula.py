"""The working: what the savings grow to, what the spending needs, and the answer that follows from them."""

from decimal import Decimal
from fractions import Fraction
from functools import reduce
from operator import add
from typing import NamedTuple

from ...finance.arithmetic import ONE as UNITY
from ...finance.arithmetic import ZERO, rounded
from ...finance.retirement.plan import Question
from ...finance.retirement.result import Result
from ...finance.retirement.walk import balances_from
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
    growth_factor,
    number,
    ratio,
    rising_annuity,
)
from ...report.sentences import Sentences
from .report.answer import RetirementContext

# What a run of monthly amounts is worth on one date: as a formula, and as the figure that it should give.


class Rate(NamedTuple):
    name: str
    value: Decimal

    @property
    def symbol(self) -> Expr | None:
        return Symbol(self.name) if self.value else None

    def over(self, months: int) -> Expr:
        """The growth in so many months, which may be negative."""
        return (
            growth_factor(self.symbol, ONE if months == 12 else ratio(Fraction(months, 12)))
            if months
            else ONE
        )


LEVEL = Rate("", ZERO)


class Valuation(NamedTuple):
    """A month on which to value amounts, and the return that carries them there."""

    month: int
    yearly: Rate
    monthly: Rate

    def worth(self, months: range, rise: Rate) -> Decimal:
        """Of 1 a month that rises once a year, counted from today."""
        growth, total, levels = UNITY + self.monthly.value, ZERO, {}
        for month in months:
            if (year := (month - 1) // 12) not in levels:
                levels[year] = (UNITY + rise.value) ** year
            total = total * growth + levels[year]
        return total * growth ** (self.month - months[-1])

    def formula(self, months: range, rise: Rate) -> Expr:
        """The same in closed form: the rest of a year, the whole years, and the start of another."""
        start, end = months[0] - 1, months[-1]
        if not rise.value:
            return self._level(end - start) * self.yearly.over(self.month - end)
        first_rise = min(-(-start // 12) * 12, end)
        last_rise, terms = max(end // 12 * 12, first_rise), []
        for since, until in ((start, first_rise), (first_rise, last_rise), (last_rise, end)):
            if count := until - since:
                amounts = (
                    self._level(count) if count <= 12 else self._level(12) * self._rising(count // 12, rise)
                )
                terms.append(rise.over(since // 12 * 12) * amounts * self.yearly.over(self.month - until))
        return reduce(add, terms)

    def _level(self, count: int) -> Expr:
        if count == 12 and self.yearly.value:
            return Symbol(self.yearly.name) / Symbol(self.monthly.name)
        return annuity(self.monthly.symbol, ONE if count == 1 else number(count))

    def _rising(self, years: int, rise: Rate) -> Expr:
        keeps_pace = rise.value == self.yearly.value
        return rising_annuity(
            self.yearly.symbol, ONE, Symbol(rise.name), number(years), keeps_pace=keeps_pace
        )


# The symbols of a plan's working, each with its value, its meaning and the step that gives it.


_sentences = Sentences("retirement/working.txt")
_SPARE_DIGITS, _FEWEST_DIGITS = 6, 10


class Board:
    def __init__(self, result: Result) -> None:
        plan = result.plan
        self.told, self.result, self.plan = RetirementContext(result), result, plan
        self.values: dict[str, Expr] = {}
        self.meanings: dict[str, str] = {}
        self.steps: list[Step] = []
        size = max(result.needed.nominal, *result.balances, *map(abs, result.months.others))
        self._digits = max(size.adjusted() + _SPARE_DIGITS, _FEWEST_DIGITS)
        self.prices = Rate("f", plan.inflation)
        self.rise = self.prices if plan.growth is None else Rate("g", plan.growth)
        self.given("f", plan.inflation, "inflation")
        self.given("g", plan.rise, "yearly rise in the saving")

    def given(self, name: str, value: Decimal, meaning: str) -> Expr:
        self.values[name], self.meanings[name] = number(value, max(self._digits, 16)), meaning
        return Symbol(name)

    def derived(self, name: str, formula: Expr, value: Decimal, meaning: str, more_digits: int = 0) -> Expr:
        """A figure on the way, whose step is folded."""
        shown = number(value, self._digits + more_digits)
        self.steps.append(
            build_step(_sentences.title(meaning), name, formula, formula.substitute(self.values), shown)
        )
        self.values[name], self.meanings[name] = shown, meaning
        return Symbol(name)

    def lead(self, title: str, name: str, formula: Expr, value: Decimal, more_places: int = 0) -> Step:
        shown = Number(rounded(value, self.plan.places + more_places))
        step = build_step(title, name, formula, formula.substitute(self.values), shown)
        self.values[name] = number(rounded(value, self.plan.places + 2))
        return step

    def valuation(self, month: int, *, is_retired: bool) -> Valuation:
        plan, months = self.plan, self.result.months
        if is_retired and plan.later_rate != plan.rate:
            yearly, monthly, when = (
                Rate("q", plan.later_rate),
                Rate("j", months.later_growth - 1),
                " in retirement",
            )
        else:
            yearly, monthly, when = Rate("r", plan.rate), Rate("i", months.growth - 1), ""
        if yearly.value and yearly.name not in self.values:
            self.given(yearly.name, yearly.value, f"yearly return{when}")
            self.derived(monthly.name, yearly.over(1) - ONE, monthly.value, f"monthly return{when}", 2)
        return Valuation(month, yearly, monthly)

    def stream(self, name: str, at: Valuation, months: range, rise: Rate, meaning: str) -> Expr:
        return self.derived(name, at.formula(months, rise), at.worth(months, rise), meaning)

    def changes(self, name: str, at: Valuation, within: range, meaning: str) -> Expr | None:
        """What the changes in those months add, all told. None if there are none."""
        formula, total = None, ZERO
        for change in self.told.changes:
            its = self.plan.months_of(change)
            if not (months := range(max(its.start, within.start), min(its.stop, within.stop))):
                continue
            rise = self.prices if change.is_real else LEVEL
            if change.is_monthly:
                factor = at.formula(months, rise)
                total += change.signed * at.worth(months, rise)
            else:
                factor = rise.over(months[0]) * at.yearly.over(at.month - months[0])
                growth = (UNITY + at.monthly.value) ** (at.month - months[0])
                total += self.result.months.amount_of(change, months[0]) * growth
            if formula is None:
                formula = number(change.signed) * factor
            else:
                term = number(change.amount) * factor
                formula = formula - term if change.is_outgoing else formula + term
        return self.derived(name, formula, total, meaning) if formula else None


_HAVE, _NEED = Symbol("B"), Symbol("N")


class _Saved(NamedTuple):
    """The balance is `without` the saving, plus the saving times `factor`."""

    without: Expr
    factor: Expr | None


class _Spent(NamedTuple):
    """The need is the spending times `factor`, less `income`, plus `leave`."""

    factor: Expr
    income: Expr | None
    leave: Expr | None


def build_working(result: Result) -> Working:
    board, plan = Board(result), result.plan
    board.meanings |= {"B": "balance", "N": "amount needed"}
    if result.limit:
        lead = (_for_saving if plan.question is Question.SAVING else _for_spending)(board, *result.limit)
    elif not result.at_retirement:
        lead = [_have(board, result.last_month)]
    else:
        lead = [_have(board, plan.working_months), _need(board), _spare(board, result.at_retirement.real)]
    remarks = [_sentences.earliest()] if plan.question is Question.AGE and plan.working_months else []
    used = (name for step in (*lead, *board.steps) for name in (step.name, *step.lines[0].symbols()))
    meanings = {name: board.meanings[name] for name in used}
    return Working(lead, board.steps, meanings, SheetFormula(None, _sentences.no_formula()), remarks=remarks)


def _saved(board: Board, month: int, *, with_saving: bool) -> _Saved:
    at, age = board.valuation(month, is_retired=False), board.told.age_after(month)
    without = board.given("S", board.plan.savings, "savings now") * at.yearly.over(month)
    if changes := board.changes("C", at, range(month + 1), _sentences.changes_before(age)):
        without += changes
    if not (with_saving and month):
        return _Saved(without, None)
    return _Saved(
        without,
        board.stream("F", at, range(1, month + 1), board.rise, _sentences.saving_factor(board.told, age)),
    )


def _spent(board: Board, last: int) -> _Spent:
    plan, working = board.plan, board.plan.working_months
    at, months = board.valuation(working, is_retired=True), range(working + 1, last + 1)
    factor = board.stream(
        "A", at, months, board.prices, _sentences.spending_factor(board.told, board.told.age_after(last))
    )
    income, leave = board.changes("I", at, months, _sentences.changes_after(board.told)), None
    if plan.leave and last == plan.months:
        leave = board.given("L", plan.leave, "amount to leave")
        leave *= board.prices.over(last) * at.yearly.over(working - last)
    return _Spent(factor, income, leave)


def _have(board: Board, month: int) -> Step:
    plan, months = board.plan, board.result.months
    saving = plan.own_saving + plan.matched
    formula, factor = _saved(board, month, with_saving=bool(saving))
    if factor:
        formula += board.given("P", saving, _sentences.saving(bool(plan.matched))) * factor
    # Unlike the result's, this balance is not cut at zero.
    flows = months.flows(saving, plan.spending, plan.working_months)
    balance = balances_from(plan.savings, flows, months.factors(plan.working_months))[month]
    title = _sentences.have(board.told.age_after(month) if month else "", not board.result.at_retirement)
    return board.lead(title, "B", formula, balance)


def _need(board: Board) -> Step:
    """Counted up to the first month after which nothing more is needed."""
    plan, needs, working = board.plan, board.result.needs, board.plan.working_months
    last = next((month for month in range(working, plan.months) if not needs[month]), plan.months)
    if last == working:
        return build_step(_sentences.nothing_needed(), "N", number(0))
    factor, income, leave = _spent(board, last)
    formula = board.given("W", plan.spending, "monthly spending") * factor
    formula = formula - income if income else formula
    title = _sentences.need(board.told, board.told.age_after(last), last < plan.months)
    return board.lead(title, "N", formula + leave if leave else formula, needs[working])


def _spare(board: Board, have: Decimal) -> Step:
    """Each amount is put in today's money first, as the page shows it."""
    need, prices = board.result.needed.real, board.prices.over(board.plan.working_months)
    (more, larger), (less, smaller) = ((_NEED, need), (_HAVE, have))[:: 1 if need > have else -1]
    board.meanings["D"] = "difference"
    lines = (more / prices - less / prices, Number(larger) - Number(smaller), Number(larger - smaller))
    return build_step(_sentences.spare(need > have), "D", *lines)


def _for_saving(board: Board, exact: Decimal, month: int) -> list[Step]:
    plan, is_early = board.plan, month <= board.plan.working_months
    without, factor = _saved(board, min(month, plan.working_months), with_saving=True)
    assert factor
    before = [] if is_early else [_need(board)]
    formula = ((number(0) if is_early else _NEED) - without) / factor
    if plan.matched:
        formula -= board.given("E", plan.matched, "employer’s match")
    board.meanings["P"] = _sentences.saving(False)
    title = _sentences.least_saving(board.told.age_after(month) if is_early else "", board.told.saving)
    return [*before, board.lead(title, "P", formula, exact, more_places=2)]


def _for_spending(board: Board, exact: Decimal, month: int) -> list[Step]:
    have = _have(board, board.plan.working_months)
    factor, income, leave = _spent(board, month)
    available = _HAVE + income if income else _HAVE
    board.meanings["W"] = "monthly spending"
    title = _sentences.most_spending(board.told.age_after(month), board.told.spending)
    return [
        have,
        board.lead(title, "W", (available - leave if leave else available) / factor, exact, more_places=2),
    ]
