"""The figures that people quote, under any model."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal

from ....explain.subject import Figure, Figures
from ....finance.arithmetic import ONE, as_decimal, rounded
from ....finance.limits import MAX_BALANCE
from ....finance.outcome import Outcome
from ....finance.plan import Plan, Solve
from ....finance.rates import prices_of
from ....inputs.quoted import Unit
from .arithmetic import Arithmetic, Factors
from .model import Model

_SECANT_STEPS = 14
_SETTLED = Decimal("1e-13")


_TIMES_N = "The total is the rounded payment times the number of payments, with no other last payment."
_WHOLE_TIMES_N = "The total is the payment, rounded to a whole unit, times the number of payments."


_BY_PAYMENT = "The payment times their number"

BALANCE = Figure("future_value", "future value", 0.02)
REAL = Figure("real_value", "future value in today’s money", 0.3)
INTEREST = Figure("interest", "total interest", 0.15)
TOTAL = Figure("total_paid", "total of the payments", 0.1)
PUT_IN = Figure("contributions", "total paid in, with the starting amount", 0.02)
INTEREST_BY_PAYMENT = replace(INTEREST, remark=_TIMES_N, cause=_BY_PAYMENT)
TOTAL_BY_PAYMENT = replace(TOTAL, remark=_TIMES_N, cause=_BY_PAYMENT)
INTEREST_BY_WHOLE_PAYMENT = replace(INTEREST_BY_PAYMENT, weight=0.08, remark=_WHOLE_TIMES_N)
TOTAL_BY_WHOLE_PAYMENT = replace(TOTAL_BY_PAYMENT, weight=0.05, remark=_WHOLE_TIMES_N)
START = Figure("present_value", "starting amount", 0)
PAYMENT = Figure("payment", "payment", 0)
AMOUNT = Figure("solved_amount", "amount", 0)
RATE = Figure("rate", "rate", 0, Unit.PERCENT)
PERIOD_RATE = Figure("rate", "rate for one period", 0.1, Unit.PERCENT)
TERM = Figure("term", "time", 0, Unit.YEARS)
EXACT_TERM = Figure("exact_term", "time", 0.8, Unit.YEARS, "It is the formula’s fractional answer.")
PERIODS = Figure("payments", "number of periods", 0.3, Unit.COUNT)

_ANSWERS = {
    Solve.FV: BALANCE,
    Solve.PV: START,
    Solve.PMT: PAYMENT,
    Solve.AMOUNT: AMOUNT,
    Solve.RATE: RATE,
    Solve.TIME: TERM,
}


def answer_of(plan: Plan) -> Figure:
    return _ANSWERS[plan.solve]


def figures_of_ours(outcome: Outcome) -> Figures:
    """From our own engine."""
    plan, (balance, paid_in, taken_out) = outcome.plan, outcome.account.closing
    figures = {BALANCE: balance, INTEREST: balance - plan.pv - paid_in + taken_out}
    if paid_in or taken_out:
        figures[TOTAL] = max(paid_in, taken_out)
    if plan.pv > 0 and paid_in:
        figures[PUT_IN] = plan.pv + paid_in
    if plan.inflation:
        figures[REAL] = balance / prices_of(plan).over(plan.term)
    if plan.solved_amount is not None:
        figures[answer_of(plan)] = plan.solved_amount
    elif plan.solve is Solve.RATE:
        figures[RATE] = plan.rate * 100
    elif plan.solve is Solve.TIME:
        figures |= {
            TERM: as_decimal(plan.term),
            PERIODS: as_decimal(plan.term * plan.rows_a_year),
        }
    return figures


def figures_under(model: Model, plan: Plan, arithmetic: Arithmetic) -> Figures:
    """For a solved plan of one stage. The balance is that of our answer, run the model's way."""
    factors = arithmetic.factors(model)
    balance, pv, pmt = plan.pv * factors.lump + plan.pmt * factors.payments, plan.pv, plan.pmt
    figures = {BALANCE: balance}
    prices = arithmetic.prices(model) if plan.inflation else ONE
    target = plan.fv * prices if model.target_is_real else plan.fv
    match plan.solve:
        case Solve.FV:
            target = balance
            if plan.inflation:
                figures[REAL] = balance / prices
        case Solve.PV:
            pv = figures[START] = (target - pmt * factors.payments) / factors.lump
        case Solve.PMT:
            pmt = figures[PAYMENT] = (target - pv * factors.lump) / factors.payments
            if abs(pmt) < MAX_BALANCE:
                total = figures[TOTAL_BY_PAYMENT] = rounded(pmt, plan.places) * factors.total
                figures[INTEREST_BY_PAYMENT] = target - pv - total
                total = figures[TOTAL_BY_WHOLE_PAYMENT] = rounded(pmt, 0) * factors.total
                figures[INTEREST_BY_WHOLE_PAYMENT] = target - pv - total
        case Solve.RATE:
            return figures | _rates(model, plan, arithmetic, target)
        case _:
            factors, times = _times(model, plan, arithmetic)
            figures |= times
    figures[INTEREST] = target - pv - pmt * factors.total
    if pmt:
        figures[TOTAL] = pmt * factors.total
    return figures


def _rates(model: Model, plan: Plan, arithmetic: Arithmetic, target: Decimal) -> Figures:
    def miss(rate: Decimal) -> Decimal:
        lump, payments, _ = arithmetic.factors(model._replace(rate=rate))
        # Discounted, the miss on a loan is nearly a straight line.
        return (plan.pv * lump + plan.pmt * payments - target) / (lump if plan.pv * plan.pmt < 0 else ONE)

    rate = _root_near(miss, plan.rate)
    return {RATE: rate * 100, PERIOD_RATE: rate * 100 / model.frequency}


def _times(model: Model, plan: Plan, arithmetic: Arithmetic) -> tuple[Factors, Figures]:
    def miss(years: Decimal) -> Decimal:
        lump, payments, _ = arithmetic.factors(model, years)
        target = plan.fv * (ONE + plan.inflation) ** years if model.target_is_real else plan.fv
        return plan.pv * lump + plan.pmt * payments - target

    years = _root_near(miss, as_decimal(plan.term), highest=2 * plan.max_term)
    per_year = model.frequency if plan.pmt else max(model.compounding, 1)
    whole = (years * per_year - _SETTLED).to_integral_value("ROUND_CEILING") / per_year
    times = {TERM: whole if plan.pmt else years, PERIODS: years * per_year}
    return arithmetic.factors(model, years), times | {EXACT_TERM: years} if plan.pmt else times


def _root_near(miss: Callable[[Decimal], Decimal], ours: Decimal, highest: int = 100) -> Decimal:
    """By secants from our own answer, which another convention seldom moves far."""
    before, point = ours, ours * Decimal("1.01") + Decimal("1e-4")
    at_before = miss(before)
    for _ in range(_SECANT_STEPS):
        at_point = miss(point)
        before, at_before, point = (
            point,
            at_point,
            point - at_point * (point - before) / (at_point - at_before),
        )
        if abs(point - before) < _SETTLED:
            return point
        if abs(point) > highest:
            break
    raise ArithmeticError
