"""The formulas in symbols, the person's numbers for those symbols, and the steps that any working may need.

The working (level.py and stages.py) and the formula to paste into a spreadsheet (checks.py) are built from
these. The engine, the calculator's keys and the workbook do not use them.

In the formulas, `rate` is the rate as typed, r is the yearly rate after tax and fee, and i is the rate for
one payment period. There are n compoundings and p payments a year, for t years, and payments rise by g.
"""

from collections.abc import Iterator
from decimal import Decimal

from ....finance.future_value.plan import Plan, Unknown
from ....finance.future_value.timeline import Rates, target_balance
from ....finance.rates import Compounding
from ....report.formulas import (
    ONE,
    Expr,
    Step,
    Symbol,
    build_step,
    call,
    computed,
    growth_factor,
    number,
    ratio,
)
from ....report.sentences import Sentences
from ..report.answer import period_name

_sentences = Sentences("future_value/working.txt")

PV, PMT, FV, N = map(Symbol, ("PV", "PMT", "FV", "N"))
RATE, TAX, FEE = map(Symbol, ("rate", "tax", "fee"))
r, n, p, t, i, g = map(Symbol, ("r", "n", "p", "t", "i", "g"))

# Two rates that differ by less than this count as equal.
RATE_TOLERANCE = Decimal("1e-30")

# What to put in place of each symbol, by the symbol's name.
SymbolValues = dict[str, Expr]


def compoundings_symbol(plan: Plan) -> Expr | None:
    """Return n, or `ONE` (which drops out of a formula) if it is 1, or None for continuous compounding."""
    if plan.compounding == Compounding.CONTINUOUS:
        return None
    return ONE if plan.compounding == 1 else n


def payments_symbol(plan: Plan) -> Expr:
    """Return p, or `ONE` (which drops out of a formula) if there is one payment a year."""
    return ONE if plan.frequency == 1 else p


def _lump_compoundings_symbol(plan: Plan) -> Expr | None:
    """Return how often r compounds in a lump sum's formula. An effective rate compounds once a year."""
    return ONE if plan.rate_is_effective else compoundings_symbol(plan)


def compound_growth_formula(nominal_rate: Expr, compoundings: Expr | None, years: Expr = ONE) -> Expr:
    """Return what 1 grows to: (1 + r/n)^(n·t), or e^(r·t) if `compoundings` is None."""
    if compoundings is None:
        return call("exp", nominal_rate * years)
    return (ONE + nominal_rate.inline_divide(compoundings)) ** (compoundings * years)


def _nominal_rate_formula(effective_rate: Expr, compoundings: Expr | None) -> Expr:
    """Return the nominal rate that compounds to `effective_rate`, continuously if `compoundings` is None."""
    growth = ONE + effective_rate
    if compoundings is None:
        return call("ln", growth)
    return compoundings * (growth ** ONE.inline_divide(compoundings) - ONE)


def net_rate_formula(plan: Plan) -> Expr:
    """Return the formula for r, from the rate as typed. A loss is not taxed."""
    after_tax = RATE * (ONE - TAX) if plan.tax and plan.rate > 0 else RATE
    return after_tax - FEE if plan.fee else after_tax


def typed_rate_formula(plan: Plan, net_rate: Expr) -> Expr:
    """Return the formula for the rate as it would be typed. This is the reverse of `net_rate_formula`."""
    before_fee = net_rate + FEE if plan.fee else net_rate
    return before_fee / (ONE - TAX) if plan.tax and plan.rate > 0 else before_fee


def payment_rate_formula(plan: Plan) -> Expr:
    """Return the formula for i, from r."""
    compoundings = compoundings_symbol(plan)
    payments = payments_symbol(plan)
    if plan.compounds_separately:
        nominal_rate = _nominal_rate_formula(r, compoundings) if plan.rate_is_effective else r
        return nominal_rate.inline_divide(payments)
    if plan.rate_is_effective:
        return r if payments is ONE else growth_factor(r, ONE.inline_divide(payments)) - ONE
    if plan.compounding == plan.frequency:
        return r.inline_divide(payments)
    if compoundings is None:
        return call("exp", r.inline_divide(payments)) - ONE
    return growth_factor(r.inline_divide(compoundings), compoundings.inline_divide(payments)) - ONE


def yearly_rate_formula(plan: Plan, payment_rate: Expr) -> Expr:
    """Return the formula for r, from the rate per payment. This is the reverse of `payment_rate_formula`."""
    compoundings = compoundings_symbol(plan)
    payments = payments_symbol(plan)
    if plan.compounds_separately:
        nominal_rate = payment_rate * payments
        if plan.rate_is_effective:
            return compound_growth_formula(nominal_rate, compoundings) - ONE
        return nominal_rate
    if plan.rate_is_effective:
        return payment_rate if payments is ONE else growth_factor(payment_rate, payments) - ONE
    if plan.compounding == plan.frequency:
        return payment_rate * payments
    if compoundings is None:
        return call("ln", ONE + payment_rate) * payments
    return (growth_factor(payment_rate, payments.inline_divide(compoundings)) - ONE) * compoundings


def lump_growth_formula(plan: Plan) -> Expr:
    """Return the formula for what a lump sum of 1 grows to in t years."""
    return compound_growth_formula(r, _lump_compoundings_symbol(plan), t)


def lump_rate_formula(plan: Plan) -> Expr:
    """Return the formula for the r that turns PV into FV with no payments."""
    compoundings = _lump_compoundings_symbol(plan)
    if compoundings is None:
        return call("ln", FV / PV) / t
    return compoundings * ((FV / PV) ** ONE.inline_divide(compoundings * t) - ONE)


def lump_term_formula(plan: Plan) -> Expr:
    """Return the formula for the t that turns PV into FV with no payments."""
    compoundings = _lump_compoundings_symbol(plan)
    if compoundings is None:
        return call("ln", FV / PV) / r
    return call("ln", FV / PV) / (compoundings * call("ln", ONE + r.inline_divide(compoundings)))


def payment_count_formula(plan: Plan, rate: Expr | None) -> Expr:
    """Return the formula for the number of payments that reaches FV, which is a spreadsheet's NPER.

    A `rate` of None stands for 0%, at which the usual formula would divide by zero.
    """
    if rate is None:
        shortfall = FV - PV if plan.pv else FV
        return shortfall / PMT
    payment = PMT * (ONE + rate) if plan.in_advance else PMT
    first_increase = PV * rate + payment if plan.pv else payment
    return call("ln", (FV * rate + payment) / first_increase) / call("ln", ONE + rate)


def build_symbol_values(plan: Plan, rates: Rates) -> SymbolValues:
    """Return the plan's number for each symbol: exact if it was typed, and otherwise still to be rounded."""

    def build_number(value: Decimal, unknown: Unknown, places: int | None = None) -> Expr:
        return computed(value, places) if plan.solve is unknown else number(value)

    net_rate = computed(rates.net) if plan.fee or plan.tax else build_number(rates.net, Unknown.RATE)
    return {
        "PV": build_number(plan.pv, Unknown.PV, plan.places),
        "PMT": build_number(plan.pmt, Unknown.PMT, plan.places),
        "FV": computed(target_balance(plan, plan.term), plan.places) if plan.fv_is_real else number(plan.fv),
        "rate": build_number(plan.rate, Unknown.RATE),
        "tax": number(plan.tax),
        "fee": number(plan.fee),
        "r": net_rate,
        "i": net_rate if plan.in_periods else computed(rates.payment.rate),
        "g": number(plan.growth),
        "n": number(plan.compounding),
        "p": number(plan.frequency),
        "t": ratio(plan.term),
    }


def build_formula_step(
    title: str, name: str, formula: Expr, values: SymbolValues, answer: Expr | None = None
) -> Step:
    """Return a step of three lines: the formula, the same with numbers, and what it comes to.

    The last line is `answer`, or by default the value of the symbol called `name`.
    """
    return build_step(title, name, formula, formula.substitute(values), answer or values[name])


def build_target_steps(plan: Plan, values: SymbolValues) -> Iterator[Step]:
    """Yield the step that raises a target in today's money by inflation, if the plan needs it."""
    if plan.fv_is_real and plan.inflation and plan.fv and plan.solve is not Unknown.TIME:
        raised_target = number(plan.fv) * (ONE + number(plan.inflation)) ** values["t"]
        yield build_step(_sentences.raised_target(), "FV", raised_target, values["FV"])


def build_rate_steps(
    plan: Plan, values: SymbolValues, *, per_payment: bool, stage_index: int = 0
) -> Iterator[Step]:
    """Yield the steps from the rate as typed to r, and on to i if `per_payment` is set."""
    if plan.fee or plan.tax:
        is_untaxed_loss = bool(plan.tax) and plan.rate <= 0
        title = _sentences.net_rate(is_untaxed_loss, stage_index)
        yield build_formula_step(title, "i" if plan.in_periods else "r", net_rate_formula(plan), values)
    if per_payment and not plan.in_periods:
        is_equivalent = plan.compounding != plan.frequency and not plan.compounds_separately
        title = _sentences.payment_rate(period_name(plan), is_equivalent, stage_index)
        yield build_formula_step(title, "i", payment_rate_formula(plan), values)
