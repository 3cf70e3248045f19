"""Each formula once, in symbols. The page, the formula to paste, the keys and the workbook all use these."""

from ....finance.future_value.plan import Plan
from ....finance.limits import CONTINUOUS
from ....report.formulas import ONE, Expr, Symbol, call, grown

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
    return None if plan.compounding == CONTINUOUS else ONE if plan.compounding == 1 else n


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
        return r if often is ONE else grown(r, ONE.over(often)) - ONE
    if plan.compounding == plan.frequency:
        return r.over(often)
    return (grown(r.over(times), times.over(often)) if times else call("exp", r.over(often))) - ONE


def yearly_rate_of(plan: Plan, periodic: Expr) -> Expr:
    """The reverse of `payment_rate_of`."""
    times, often = times_of(plan), payments_a_year(plan)
    if plan.compounds_separately:
        return compounded(periodic * often, times) - ONE if plan.rate_is_effective else periodic * often
    if plan.rate_is_effective:
        return periodic if often is ONE else grown(periodic, often) - ONE
    if plan.compounding == plan.frequency:
        return periodic * often
    return (grown(periodic, often.over(times)) - ONE) * times if times else call("ln", ONE + periodic) * often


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
