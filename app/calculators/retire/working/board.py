"""The symbols of a plan's working, each with its value, its meaning and the step that gives it."""

from decimal import Decimal

from ....finance.arithmetic import ONE as UNITY
from ....finance.arithmetic import ZERO, rounded
from ....finance.retirement.result import Result
from ....report.formulas import ONE, Expr, Number, Step, Symbol, number, step_of
from ....report.sentences import Wording
from ..report.told import Told
from .streams import LEVEL, Rate, Valuation

_say = Wording("retire/working.txt")
_SPARE_DIGITS, _FEWEST_DIGITS = 6, 10


class Board:
    def __init__(self, result: Result) -> None:
        plan = result.plan
        self.told, self.result, self.plan = Told(result), result, plan
        self.values: dict[str, Expr] = {}
        self.meanings: dict[str, str] = {}
        self.steps: list[Step] = []
        size = max(result.needed.then, *result.balances, *map(abs, result.months.others))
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
        self.steps.append(step_of(_say.title(meaning), name, formula, formula.given(self.values), shown))
        self.values[name], self.meanings[name] = shown, meaning
        return Symbol(name)

    def lead(self, title: str, name: str, formula: Expr, value: Decimal, more_places: int = 0) -> Step:
        shown = Number(rounded(value, self.plan.places + more_places))
        step = step_of(title, name, formula, formula.given(self.values), shown)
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
