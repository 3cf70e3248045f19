"""The working of a plan of one stage: its own formula, with no unused terms."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from ....finance.arithmetic import NOISE, ZERO, rounded, smallest_unit
from ....finance.future_value.formula_account import FormulaAccount
from ....finance.future_value.plan import Unknown
from ....finance.future_value.result import Result
from ....finance.future_value.solve import linear_parts
from ....finance.future_value.timeline import target_balance
from ....report.formulas import (
    ONE,
    Expr,
    Number,
    Step,
    Symbol,
    annuity,
    build_step,
    call,
    growth_factor,
    number,
    ratio,
    rising_annuity,
)
from ..report.answer import formatter_for
from . import symbols as formulas
from .symbols import (
    FV,
    PMT,
    PV,
    SAME,
    N,
    Values,
    digits_needed,
    g,
    i,
    p,
    r,
    rate_steps,
    say,
    t,
    target_steps,
    values_of,
    worked,
)

f, m, Y = map(Symbol, "fmY")


class Level:
    def __init__(self, result: Result) -> None:
        plan, rates, line = result.plan, result.account.rates, result.account.timeline
        self.result, self.plan = result, plan
        self.count = line.periods_to(line.end) if plan.has_payments else 0
        self.has_lump = bool(plan.pv) or plan.solve is Unknown.PV or not self.count
        self.rate = i if rates.payment.rate else None
        # In periods, from the last payment to the end.
        self.wait = plan.term * plan.frequency - self.count + plan.in_advance if self.count else Fraction(0)
        self.lead = (
            rates.payment.factor**plan.frequency - 1 - plan.growth if plan.payment_rises else Decimal(1)
        )
        self.unknown = plan.solve if plan.solve in (Unknown.PV, Unknown.PMT) else Unknown.FV
        self.exact = result.exact_value if plan.solved_amount is None else plan.solved_amount

        self.lump = rates.lump.over(plan.term)
        of_one = plan.as_run()._replace(pv=ZERO, pmt=Decimal(1), stop_at_zero=False)
        self.payments = FormulaAccount(of_one).closing.balance if self.count else ZERO
        size = abs(plan.pv) * self.lump + abs(plan.pmt) * self.payments
        size /= {Unknown.PV: self.lump, Unknown.PMT: self.payments}.get(self.unknown, 1)
        self.digits = digits_needed(result.account, self.exact, size, self.lead)
        years, rest = divmod(self.count, plan.frequency)
        self.values = values_of(plan, rates, self.digits)
        self.values |= {"f": ratio(self.wait, self.digits), "Y": number(years), "m": number(rest)}
        self.values["N"] = number(self.count) if self.count else self.values["t"]

    def equation(self) -> Expr:
        """For the future value, or rearranged for the amount that is solved for."""
        return self._around(self._lump_factor(), self._payments_factor())

    def _around(self, lump: Expr, payments: Expr) -> Expr:
        if self.unknown is Unknown.PV:
            return (FV - PMT * payments if self.count else FV) / lump
        if self.unknown is Unknown.PMT:
            return (FV - PV * lump if self.has_lump else FV) / payments
        if not self.count:
            return PV * lump
        return PV * lump + PMT * payments if self.has_lump else PMT * payments

    def _lump_factor(self) -> Expr:
        plan = self.plan
        if plan.in_periods or not self.rate:
            return growth_factor(self.rate, t if self.count and plan.has_part_period else N)
        shares_periods = self.count and plan.compounding == plan.frequency and not plan.has_part_period
        return growth_factor(i, N) if shares_periods else formulas.growth_of(plan)

    def _payments_factor(self) -> Expr:
        factor = self._rising() if self.plan.payment_rises else annuity(self.rate, N)
        return factor * growth_factor(self.rate, ONE if self.wait == 1 else f) if self.wait else factor

    def _rising(self) -> Expr:
        """Whole years' payments, each year's raised, and then those left over."""
        often = formulas.payments_a_year(self.plan)
        years = N if often is ONE else Y
        series = rising_annuity(self.rate, often, g, years, keeps_pace=abs(self.lead) < SAME)
        whole_years = annuity(self.rate, often) * series
        if not self.count % self.plan.frequency:
            return whole_years
        return whole_years * growth_factor(self.rate, m) + growth_factor(g, years) * annuity(self.rate, m)

    @property
    def _is_half_cent(self) -> bool:
        places = self.plan.places
        return smallest_unit(places) / 2 - abs(self.exact - rounded(self.exact, places)) < NOISE

    def _as_typed(self) -> Values:
        """The rate stays a formula where that is short, or where rounding it could tip an exact half cent."""
        formula = formulas.payment_rate_of(self.plan)
        if self._is_half_cent or (formula == r.over(p) and self.plan.solve is not Unknown.RATE):
            return self.values | {"i": formula.substitute(self.values)}
        return self.values

    def steps(self) -> tuple[list[Step], list[Step]]:
        """Those that lead, and the rest."""
        plan, answer = self.plan, Number(rounded(self.exact, self.plan.places))
        title = say.formula(plan, self.has_lump, bool(self.count), bool(self.rate))
        main = worked(title, self.unknown.name, self.equation(), self._as_typed(), answer)
        rates = rate_steps(plan, self.values, per_payment=bool(self.count and self.rate))
        rest = [*target_steps(plan, self.values), *rates, *self._counts()]
        if plan.solve is Unknown.RATE and self.count:
            return [main, searched_rate(self.result, self.digits)], rest
        if solving := list(self._rate() if plan.solve is Unknown.RATE else self.time()):
            return solving, [*rest, main._replace(title=say.put_back())]
        if plan.solve is Unknown.TIME:
            return [main, searched_time(self.result, self.digits)], rest
        # Rounded factors would tip an exact half cent.
        if not self._is_half_cent:
            rest.append(build_step(say.in_parts(), self.unknown.name, *self._in_parts(), answer))
        return [main], rest

    def _in_symbols(self, formula: Expr) -> Expr:
        return formula.substitute({"r": i, "t": N}) if self.plan.in_periods else formula

    def _rate(self) -> Iterator[Step]:
        formula = self._in_symbols(formulas.typed_rate_of(self.plan, formulas.rate_of_lump(self.plan)))
        title = say.for_the_rate(formatter_for(self.plan).percent(self.plan.rate, 4))
        yield worked(title, "rate", formula, self.values)

    def time(self) -> Iterator[Step]:
        """The formula rearranged for the time, where it can be."""
        plan, exact, formatter = self.plan, self.result.exact_term, formatter_for(self.plan)
        if not exact:
            return
        if plan.pmt:
            periods = number(exact * plan.frequency, self.digits)
            yield worked(
                say.for_the_count(), "N", formulas.payments_needed(plan, self.rate), self._as_typed(), periods
            )
            yield build_step(say.round_up(formatter.duration(plan.term)), "N", number(self.result.payments))
        elif plan.fv_is_real and plan.inflation:
            lead = formulas.growth_of(plan).substitute({"t": ONE}) / (ONE + Symbol("inflation"))
            values = self.values | {"FV": number(plan.fv), "inflation": number(plan.inflation)}
            yield worked(say.outrun_prices(), "t", call("ln", FV / PV) / call("ln", lead), values)
        else:
            formula = self._in_symbols(formulas.term_of_lump(plan))
            yield worked(say.for_the_time(), "N" if plan.in_periods else "t", formula, self.values)

    def _counts(self) -> Iterator[Step]:
        plan, often = self.plan, formulas.payments_a_year(self.plan)
        if self.count and plan.has_part_period:
            yield build_step(say.whole_payments(), "N", self.values["N"])
            wait = often * t - N
            yield worked(say.part_period(), "f", wait + ONE if plan.in_advance else wait, self.values)
        elif self.count and often is not ONE and plan.solve is not Unknown.TIME:
            yield worked(say.count(), "N", p * t, self.values)
        if plan.payment_rises and often is not ONE:
            yield build_step(say.whole_years(), "Y", self.values["Y"])
            if self.count % plan.frequency:
                yield worked(say.left_over(), "m", N - p * Y, self.values)

    def _in_parts(self) -> Iterator[Expr]:
        lump, payments = (number(factor, self.digits) for factor in (self.lump, self.payments))
        yield self._around(lump if self.rate else ONE, payments).substitute(self.values)
        if self.has_lump and self.count and self.unknown is Unknown.FV:
            parts = (self.plan.pv * self.lump, self.plan.pmt * self.payments)
            yield number(parts[0], self.digits) + number(parts[1], self.digits)


def searched_rate(result: Result, digits: int) -> Step:
    rate = result.plan.rate
    return build_step(
        say.searched_rate(formatter_for(result.plan).percent(rate, 4)), "rate", number(rate, digits)
    )


def searched_time(result: Result, digits: int) -> Step:
    term = result.plan.term
    return build_step(say.searched_time(formatter_for(result.plan).duration(term)), "t", ratio(term, digits))


# How the unknown was found, for a plan whose balance takes more than one formula.


def solving_steps(result: Result, digits: int) -> Iterator[Step]:
    plan = result.plan
    if plan.solve is Unknown.RATE:
        yield searched_rate(result, digits)
    elif plan.solve is Unknown.TIME:
        yield from (
            Level(result).time()
            if result.exact_term and not plan.in_cents
            else [searched_time(result, digits)]
        )
    elif (amount := plan.solved_amount) is not None:
        known, factor, size = linear_parts(plan._replace(in_cents=False))
        target = target_balance(plan, plan.term)
        digits = digits_needed(result.account, (target - known) / factor, size / abs(factor))
        values = {
            name: number(value, digits) for name, value in (("FV", target), ("K", known), ("W", factor))
        }
        name, formula = "amount" if plan.unknown_change else plan.solve.name, (FV - Symbol("K")) / Symbol("W")
        yield worked(say.for_the_amount(), name, formula, values, Number(rounded(amount, plan.places)))
