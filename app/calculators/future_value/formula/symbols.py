"""Each formula once, in symbols. The page, the formula to paste, the keys and the workbook all use these."""

from collections.abc import Iterator
from decimal import Decimal

from ....finance.arithmetic import NOISE, rounded, smallest_unit
from ....finance.future_value.account import Account
from ....finance.future_value.plan import Plan, Unknown
from ....finance.future_value.timeline import Rates, target_balance
from ....finance.rates import Compounding
from ....report.formulas import ONE, Expr, Step, Symbol, build_step, call, growth_factor, number, ratio
from ....report.sentences import Sentences
from ..report.answer import period_name

PV, PMT, FV, N = map(Symbol, ("PV", "PMT", "FV", "N"))
RATE, TAX, FEE = map(Symbol, ("rate", "tax", "fee"))
r, n, p, t, i, g = map(Symbol, "rnptig")

# In the rest, `times` is how often interest is added in a year, or None when that is continuously,
# and a rate of None is one of 0%, for which the usual formula would divide by zero.


def net_rate(*, is_taxed: bool, has_fee: bool) -> Expr:
    taxed = RATE * (ONE - TAX) if is_taxed else RATE
    return taxed - FEE if has_fee else taxed


def nominal_rate(effective: Expr, times: Expr | None) -> Expr:
    growth = ONE + effective
    return times * (growth ** ONE.over(times) - ONE) if times else call("ln", growth)


def compounded(nominal: Expr, times: Expr | None, years: Expr = ONE) -> Expr:
    return (ONE + nominal.over(times)) ** (times * years) if times else call("exp", nominal * years)


def times_of(plan: Plan) -> Expr | None:
    return None if plan.compounding == Compounding.CONTINUOUS else ONE if plan.compounding == 1 else n


def payments_a_year(plan: Plan) -> Expr:
    return ONE if plan.frequency == 1 else p


def net_rate_of(plan: Plan) -> Expr:
    """r, from the rate as typed. A loss is not taxed."""
    return net_rate(is_taxed=bool(plan.tax) and plan.rate > 0, has_fee=bool(plan.fee))


def typed_rate_of(plan: Plan, net: Expr) -> Expr:
    """The reverse of `net_rate_of`."""
    before_fee = net + FEE if plan.fee else net
    return before_fee / (ONE - TAX) if plan.tax and plan.rate > 0 else before_fee


def growth_of(plan: Plan) -> Expr:
    """What 1 grows to in t years."""
    return compounded(r, ONE if plan.rate_is_effective else times_of(plan), t)


def payment_rate_of(plan: Plan) -> Expr:
    """i, from r."""
    times, often = times_of(plan), payments_a_year(plan)
    if plan.compounds_separately:
        return (nominal_rate(r, times) if plan.rate_is_effective else r).over(often)
    if plan.rate_is_effective:
        return r if often is ONE else growth_factor(r, ONE.over(often)) - ONE
    if plan.compounding == plan.frequency:
        return r.over(often)
    return (growth_factor(r.over(times), times.over(often)) if times else call("exp", r.over(often))) - ONE


def yearly_rate_of(plan: Plan, periodic: Expr) -> Expr:
    """The reverse of `payment_rate_of`."""
    times, often = times_of(plan), payments_a_year(plan)
    if plan.compounds_separately:
        return compounded(periodic * often, times) - ONE if plan.rate_is_effective else periodic * often
    if plan.rate_is_effective:
        return periodic if often is ONE else growth_factor(periodic, often) - ONE
    if plan.compounding == plan.frequency:
        return periodic * often
    return (
        (growth_factor(periodic, often.over(times)) - ONE) * times
        if times
        else call("ln", ONE + periodic) * often
    )


def rate_of_lump(plan: Plan) -> Expr:
    """The r that turns PV into FV with no payments."""
    times = ONE if plan.rate_is_effective else times_of(plan)
    return times * ((FV / PV) ** ONE.over(times * t) - ONE) if times else call("ln", FV / PV) / t


def term_of_lump(plan: Plan) -> Expr:
    times = ONE if plan.rate_is_effective else times_of(plan)
    return call("ln", FV / PV) / (times * call("ln", ONE + r.over(times)) if times else r)


def payments_needed(plan: Plan, rate: Expr | None) -> Expr:
    """A spreadsheet's NPER."""
    if not rate:
        return (FV - PV if plan.pv else FV) / PMT
    payment = PMT * (ONE + rate) if plan.in_advance else PMT
    first_step = PV * rate + payment if plan.pv else payment
    return call("ln", (FV * rate + payment) / first_step) / call("ln", ONE + rate)


# The person's numbers for the symbols, with enough digits that each line, retyped, gives the same cent.


say = Sentences("future_value/working.txt")

FEWEST_DIGITS, MOST_DIGITS = 8, 40
SAME = Decimal("1e-30")

Values = dict[str, Expr]


def digits_needed(account: Account, answer: Decimal, size: Decimal, lead: Decimal = Decimal(1)) -> int:
    """`size` is that of the parts behind the answer, and `lead` the smallest divisor of a rising payment."""
    plan, cent = account.plan, smallest_unit(account.plan.places)
    room = cent / 2 - abs(answer - rounded(answer, plan.places))
    # An error in a rate is compounded along with the money.
    growths = [growth for rates in account.stage_rates for growth in (rates.payment, rates.compounding)]
    pace = max(abs(it.rate) * it.per_year / min(it.factor, Decimal(1)) for it in growths)
    slips = 3 * len(account.stage_rates) + pace * (int(plan.term) + 1)
    needed = ((size + NOISE) * slips / (cent if room < NOISE else room)).adjusted() + 2
    if abs(lead) >= SAME:
        needed = max(needed, 4 - lead.adjusted())
    return min(max(needed, FEWEST_DIGITS), MOST_DIGITS)


def values_of(plan: Plan, rates: Rates, digits: int) -> Values:
    """What was typed is exact, and what was computed has so many significant digits."""

    def given(value: Decimal, unknown: Unknown) -> Expr:
        return number(value, digits) if plan.solve is unknown else number(value)

    net = given(rates.net, Unknown.RATE)
    return {
        "PV": given(plan.pv, Unknown.PV),
        "PMT": given(plan.pmt, Unknown.PMT),
        "FV": number(target_balance(plan, plan.term), digits) if plan.fv_is_real else number(plan.fv),
        "rate": given(plan.rate, Unknown.RATE),
        "tax": number(plan.tax),
        "fee": number(plan.fee),
        "r": net,
        "i": net if plan.in_periods else number(rates.payment.rate, digits),
        "g": number(plan.growth),
        "n": number(plan.compounding),
        "p": number(plan.frequency),
        "t": ratio(plan.term, digits),
    }


def worked(title: str, name: str, formula: Expr, values: Values, result: Expr | None = None) -> Step:
    """The formula, the same with numbers, and the result, which is the symbol's own value unless given."""
    return build_step(title, name, formula, formula.substitute(values), result or values[name])


def target_steps(plan: Plan, values: Values) -> Iterator[Step]:
    if plan.fv_is_real and plan.inflation and plan.fv and plan.solve is not Unknown.TIME:
        raised = number(plan.fv) * (ONE + number(plan.inflation)) ** values["t"]
        yield build_step(say.raised_target(), "FV", raised, values["FV"])


def rate_steps(plan: Plan, values: Values, *, per_payment: bool, stage: int = 0) -> Iterator[Step]:
    if plan.fee or plan.tax:
        title = say.net_rate(bool(plan.tax) and plan.rate <= 0, stage)
        yield worked(title, "i" if plan.in_periods else "r", net_rate_of(plan), values)
    if per_payment and not plan.in_periods:
        is_equivalent = plan.compounding != plan.frequency and not plan.compounds_separately
        title = say.payment_rate(period_name(plan), is_equivalent, stage)
        yield worked(title, "i", payment_rate_of(plan), values)
