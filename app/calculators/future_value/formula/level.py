"""The working of a plan that never changes, which one formula describes:

    FV = PV × (lump factor) + PMT × (payments factor)

Terms that the plan does not use are left out. The file ends with the steps that say how an unknown was
found, which the other kinds of working also use.
"""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from ....finance.arithmetic import NOISE, ZERO, geometric_sum, rounded, smallest_unit
from ....finance.future_value.formula_account import FormulaAccount
from ....finance.future_value.plan import Unknown
from ....finance.future_value.result import Result
from ....finance.future_value.solve import linear_parts
from ....finance.future_value.timeline import target_balance
from ....report.formatting import SOLVED_RATE_PLACES
from ....report.formulas import (
    ONE,
    Expr,
    Number,
    Step,
    Symbol,
    annuity,
    build_step,
    call,
    computed,
    growth_factor,
    number,
    ratio,
    rising_annuity,
)
from ....report.sentences import Sentences
from ..report.answer import formatter_for
from . import symbols
from .symbols import FV, PMT, PV, RATE_TOLERANCE, N, SymbolValues, build_formula_step, g, i, p, r, t

_sentences = Sentences("future_value/working.txt")

f = Symbol("f")  # the periods from the last payment to the end
Y = Symbol("Y")  # the whole years of a rising payment
m = Symbol("m")  # the payments left over after those years
K = Symbol("K")  # what the known amounts grow to
W = Symbol("W")  # what each 1 of the unknown amount grows to


class LevelWorking:
    """Builds the steps for a plan with one rate and one regular payment, which may rise each year."""

    def __init__(self, result: Result) -> None:
        plan = result.plan
        rates = result.account.rates
        timeline = result.account.timeline
        self.result = result
        self.plan = plan

        self.payment_count = timeline.count_payment_dates(timeline.end) if plan.has_payments else 0
        self.has_lump = bool(plan.pv) or plan.solve is Unknown.PV or not self.payment_count
        # None stands for 0%, at which the usual formulas would divide by zero.
        self.rate_symbol = i if rates.payment.rate else None

        self.periods_after_last_payment = Fraction(0)
        if self.payment_count:
            last_payment_time = self.payment_count - 1 if plan.in_advance else self.payment_count
            self.periods_after_last_payment = plan.term * plan.frequency - last_payment_time

        # A year's growth less the payment's yearly rise. The formula for rising payments divides by it.
        self.rise_gap = Decimal(1)
        if plan.payment_rises:
            self.rise_gap = rates.payment.factor**plan.frequency - 1 - plan.growth

        # The amount on the left of the equation, and its unrounded value.
        self.subject = plan.solve if plan.solve in (Unknown.PV, Unknown.PMT) else Unknown.FV
        self.exact_answer = result.exact_value if plan.solved_amount is None else plan.solved_amount

        # What a starting amount of 1 grows to, and what payments of 1 grow to.
        self.lump_factor = rates.lump.over(plan.term)
        self.payments_factor = ZERO
        if self.payment_count and not (plan.payment_rises or plan.has_part_period):
            # This is much quicker than running an account.
            at_last_payment = geometric_sum(rates.payment.factor, self.payment_count)
            self.payments_factor = (
                at_last_payment * rates.payment.factor if plan.in_advance else at_last_payment
            )
        elif self.payment_count:
            unit_plan = plan.as_projection()._replace(pv=ZERO, pmt=Decimal(1), stop_at_zero=False)
            self.payments_factor = FormulaAccount(unit_plan).closing.balance

        self.values = self._build_values()

    def _build_values(self) -> SymbolValues:
        values = symbols.build_symbol_values(self.plan, self.result.account.rates)
        whole_years, payments_left = divmod(self.payment_count, self.plan.frequency)
        values["f"] = ratio(self.periods_after_last_payment)
        values["Y"] = number(whole_years)
        values["m"] = number(payments_left)
        values["N"] = number(self.payment_count) if self.payment_count else values["t"]
        return values

    def build_steps(self) -> tuple[list[Step], list[Step]]:
        """Return the steps that are always on show, and the supporting steps that are folded away."""
        plan = self.plan
        has_payments = self.payment_count > 0
        earns_interest = self.rate_symbol is not None
        answer = Number(rounded(self.exact_answer, plan.places))
        title = _sentences.formula(plan, self.has_lump, has_payments, earns_interest)
        values = self._choose_equation_values()
        main_step = build_formula_step(title, self.subject.name, self.build_equation(), values, answer)
        supporting_steps = [
            *symbols.build_target_steps(plan, self.values),
            *symbols.build_rate_steps(plan, self.values, per_payment=has_payments and earns_interest),
            *self._build_count_steps(),
        ]

        # Where a formula gives the rate or the time, it comes first and the equation only checks it.
        check_step = main_step._replace(title=_sentences.put_back())
        if plan.solve is Unknown.RATE:
            if has_payments:
                return [main_step, _build_rate_search_step(self.result)], supporting_steps
            return [self._build_lump_rate_step()], [*supporting_steps, check_step]
        if plan.solve is Unknown.TIME:
            if not self.result.exact_term:
                return [main_step, _build_time_search_step(self.result)], supporting_steps
            return self.build_time_steps(self.result.exact_term), [*supporting_steps, check_step]

        # Rounded factors could tip an exact half cent the wrong way.
        if not self._is_half_cent:
            supporting_steps.append(self._build_parts_step(answer))
        return [main_step], supporting_steps

    def build_equation(self) -> Expr:
        """Return the formula for the future value, or for the starting amount or payment being solved for."""
        return self._arrange_equation(self._build_lump_formula(), self._build_payments_formula())

    def _arrange_equation(self, lump_factor: Expr, payments_factor: Expr) -> Expr:
        """Return FV = PV × `lump_factor` + PMT × `payments_factor`, rearranged for its subject."""
        lump_value = PV * lump_factor
        payments_value = PMT * payments_factor
        if self.subject is Unknown.PV:
            shortfall = FV - payments_value if self.payment_count else FV
            return shortfall / lump_factor
        if self.subject is Unknown.PMT:
            shortfall = FV - lump_value if self.has_lump else FV
            return shortfall / payments_factor
        if not self.payment_count:
            return lump_value
        return lump_value + payments_value if self.has_lump else payments_value

    def _build_lump_formula(self) -> Expr:
        """Return the formula for what a starting amount of 1 grows to."""
        plan = self.plan
        if plan.in_periods or self.rate_symbol is None:
            periods = t if self.payment_count and plan.has_part_period else N
            return growth_factor(self.rate_symbol, periods)
        if self.payment_count and plan.compounding == plan.frequency and not plan.has_part_period:
            # It compounds once for each payment, so it can share the payments' i and N.
            return growth_factor(i, N)
        return symbols.lump_growth_formula(plan)

    def _build_payments_formula(self) -> Expr:
        """Return the formula for what payments of 1 grow to by the end."""
        rate = self.rate_symbol
        at_last_payment = self._build_rising_formula() if self.plan.payment_rises else annuity(rate, N)
        if self.periods_after_last_payment == 0:
            return at_last_payment
        periods_left = ONE if self.periods_after_last_payment == 1 else f
        return at_last_payment * growth_factor(rate, periods_left)

    def _build_rising_formula(self) -> Expr:
        """Return the formula for payments that start at 1 and rise each year, as of the last payment."""
        rate = self.rate_symbol
        per_year = symbols.payments_symbol(self.plan)
        years = N if per_year is ONE else Y
        keeps_pace = abs(self.rise_gap) < RATE_TOLERANCE
        one_year = annuity(rate, per_year)
        whole_years = one_year * rising_annuity(rate, per_year, g, years, keeps_pace=keeps_pace)
        if self.payment_count % self.plan.frequency == 0:
            return whole_years
        part_year = growth_factor(g, years) * annuity(rate, m)
        return whole_years * growth_factor(rate, m) + part_year

    @property
    def _is_half_cent(self) -> bool:
        """Whether the unrounded answer lies exactly between two cents."""
        places = self.plan.places
        rounding_error = abs(self.exact_answer - rounded(self.exact_answer, places))
        return smallest_unit(places) / 2 - rounding_error < NOISE

    def _choose_equation_values(self) -> SymbolValues:
        """Return the numbers to put in the equation.

        The value of i stays a formula where that is short (0.07/12), or where rounding it could tip an
        exact half cent.
        """
        rate_formula = symbols.payment_rate_formula(self.plan)
        is_short = rate_formula == r.inline_divide(p) and self.plan.solve is not Unknown.RATE
        if is_short or self._is_half_cent:
            return self.values | {"i": rate_formula.substitute(self.values)}
        return self.values

    def _use_period_symbols(self, formula: Expr) -> Expr:
        """Return the formula with i and N in place of r and t, if the plan counts in periods."""
        return formula.substitute({"r": i, "t": N}) if self.plan.in_periods else formula

    def _build_lump_rate_step(self) -> Step:
        """Return the step that finds the rate of a plan with no payments."""
        plan = self.plan
        formula = symbols.typed_rate_formula(plan, symbols.lump_rate_formula(plan))
        title = _sentences.solve_for_rate(formatter_for(plan).percent(plan.rate, SOLVED_RATE_PLACES))
        return build_formula_step(title, "rate", self._use_period_symbols(formula), self.values)

    def build_time_steps(self, exact_term: Decimal) -> list[Step]:
        """Return the steps that find the time by formula. `exact_term` is the fractional answer."""
        plan = self.plan
        if plan.pmt:
            formula = symbols.payment_count_formula(plan, self.rate_symbol)
            values = self._choose_equation_values()
            exact_count = computed(exact_term * plan.frequency)
            round_up_title = _sentences.round_up(formatter_for(plan).duration(plan.term))
            return [
                build_formula_step(_sentences.solve_for_count(), "N", formula, values, exact_count),
                build_step(round_up_title, "N", number(self.result.payments)),
            ]
        if plan.fv_is_real and plan.inflation:
            yearly_growth = symbols.lump_growth_formula(plan).substitute({"t": ONE})
            real_growth = yearly_growth / (ONE + Symbol("inflation"))
            formula = call("ln", FV / PV) / call("ln", real_growth)
            values = self.values | {"FV": number(plan.fv), "inflation": number(plan.inflation)}
            return [build_formula_step(_sentences.outrun_prices(), "t", formula, values)]
        formula = self._use_period_symbols(symbols.lump_term_formula(plan))
        name = "N" if plan.in_periods else "t"
        return [build_formula_step(_sentences.solve_for_time(), name, formula, self.values)]

    def _build_count_steps(self) -> Iterator[Step]:
        """Yield the steps that give N, f, Y and m, where the equation uses them and they are not obvious."""
        plan = self.plan
        per_year = symbols.payments_symbol(plan)
        if self.payment_count and plan.has_part_period:
            yield build_step(_sentences.whole_payments(), "N", self.values["N"])
            periods_left = per_year * t - N
            if plan.in_advance:
                periods_left += ONE
            yield build_formula_step(_sentences.part_period(), "f", periods_left, self.values)
        elif self.payment_count and per_year is not ONE and plan.solve is not Unknown.TIME:
            yield build_formula_step(_sentences.payment_count(), "N", p * t, self.values)
        if plan.payment_rises and per_year is not ONE:
            yield build_step(_sentences.whole_years(), "Y", self.values["Y"])
            if self.payment_count % plan.frequency:
                yield build_formula_step(_sentences.left_over(), "m", N - p * Y, self.values)

    def _build_parts_step(self, answer: Expr) -> Step:
        """Return the equation again, with each factor worked out, and then each of its two terms."""
        lump_factor = ONE if self.rate_symbol is None else computed(self.lump_factor)
        payments_factor = computed(self.payments_factor)
        lines = [self._arrange_equation(lump_factor, payments_factor).substitute(self.values)]
        if self.has_lump and self.payment_count and self.subject is Unknown.FV:
            lump_value = computed(self.plan.pv * self.lump_factor, self.plan.places)
            payments_value = computed(self.plan.pmt * self.payments_factor, self.plan.places)
            lines.append(lump_value + payments_value)
        return build_step(_sentences.in_parts(), self.subject.name, *lines, answer)


def build_solving_steps(result: Result) -> list[Step]:
    """Return the steps that say how the unknown was found, for a plan worked in stages or date by date."""
    plan = result.plan
    if plan.solve is Unknown.RATE:
        return [_build_rate_search_step(result)]
    if plan.solve is Unknown.TIME:
        if result.exact_term and not plan.in_cents:
            return LevelWorking(result).build_time_steps(result.exact_term)
        return [_build_time_search_step(result)]
    if plan.solved_amount is not None:
        return [_build_amount_step(result, plan.solved_amount)]
    return []


def _build_rate_search_step(result: Result) -> Step:
    """Return the step that states a rate which was found by search."""
    plan = result.plan
    title = _sentences.searched_rate(formatter_for(plan).percent(plan.rate, SOLVED_RATE_PLACES))
    return build_step(title, "rate", computed(plan.rate))


def _build_time_search_step(result: Result) -> Step:
    """Return the step that states a time which was found by following the balance."""
    plan = result.plan
    title = _sentences.searched_time(formatter_for(plan).duration(plan.term))
    return build_step(title, "t", ratio(plan.term))


def _build_amount_step(result: Result, amount: Decimal) -> Step:
    """Return the step that finds an unknown amount from FV = K + amount × W."""
    plan = result.plan
    known_value, factor, _ = linear_parts(plan._replace(in_cents=False))
    target = target_balance(plan, plan.term)
    values = {
        "FV": computed(target, plan.places),
        "K": computed(known_value, plan.places),
        "W": computed(factor),
    }
    name = "amount" if plan.unknown_change else plan.solve.name
    answer = Number(rounded(amount, plan.places))
    return build_formula_step(_sentences.solve_for_amount(), name, (FV - K) / W, values, answer)
