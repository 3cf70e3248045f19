"""The person's numbers for the symbols, with enough digits that each line, retyped, gives the same cent."""

from collections.abc import Iterator
from decimal import Decimal

from ....finance.arithmetic import NOISE, rounded, unit
from ....finance.future_value.account import Account
from ....finance.future_value.plan import Plan, Solve
from ....finance.future_value.timeline import Rates, target_of
from ....report.formulas import ONE, Expr, Step, number, ratio, step_of
from ....report.sentences import Wording
from ..report.told import period_of
from . import formulas

say = Wording("future_value/working.txt")

FEWEST_DIGITS, MOST_DIGITS = 8, 40
SAME = Decimal("1e-30")

Values = dict[str, Expr]


def digits_needed(account: Account, answer: Decimal, size: Decimal, lead: Decimal = Decimal(1)) -> int:
    """`size` is that of the parts behind the answer, and `lead` the smallest divisor of a rising payment."""
    plan, cent = account.plan, unit(account.plan.places)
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

    def given(value: Decimal, unknown: Solve) -> Expr:
        return number(value, digits) if plan.solve is unknown else number(value)

    net = given(rates.net, Solve.RATE)
    return {
        "PV": given(plan.pv, Solve.PV),
        "PMT": given(plan.pmt, Solve.PMT),
        "FV": number(target_of(plan, plan.term), digits) if plan.fv_is_real else number(plan.fv),
        "rate": given(plan.rate, Solve.RATE),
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
    return step_of(title, name, formula, formula.given(values), result or values[name])


def target_steps(plan: Plan, values: Values) -> Iterator[Step]:
    if plan.fv_is_real and plan.inflation and plan.fv and plan.solve is not Solve.TIME:
        raised = number(plan.fv) * (ONE + number(plan.inflation)) ** values["t"]
        yield step_of(say.raised_target(), "FV", raised, values["FV"])


def rate_steps(plan: Plan, values: Values, *, per_payment: bool, stage: int = 0) -> Iterator[Step]:
    if plan.fee or plan.tax:
        title = say.net_rate(bool(plan.tax) and plan.rate <= 0, stage)
        yield worked(title, "i" if plan.in_periods else "r", formulas.net_rate_of(plan), values)
    if per_payment and not plan.in_periods:
        is_equivalent = plan.compounding != plan.frequency and not plan.compounds_separately
        title = say.payment_rate(period_of(plan), is_equivalent, stage)
        yield worked(title, "i", formulas.payment_rate_of(plan), values)
