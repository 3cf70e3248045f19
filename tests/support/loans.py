"""Loans for the tests: some chosen queries, and Hypothesis strategies."""

from datetime import date, timedelta
from fractions import Fraction
from math import ceil
from urllib.parse import parse_qsl

from hypothesis import assume
from hypothesis import strategies as st

from ..oracles.ledger import PER_YEAR, decimal
from ..oracles.loan import PLACES, Loan, NoSolution, months_on
from .plans import numbers, one_time_in

QUESTIONS = ("payment", "amount", "time", "rate", "balloon")
MORTGAGE = "amount=320000&rate=6.5&years=30"
OVERPAID = f"{MORTGAGE}&change1=extra&amount1=250&change2=once&after2=3&amount2=10000"

_FREQUENCIES = ["monthly", "monthly", "weekly", "biweekly", "quarterly", "semiannually", "annually"]
_RATES = numbers(1, 12) | numbers(0, 40, 3) | st.sampled_from([0, 6, 12])
# The ends of months, and a leap day, are where dates go wrong.
_STARTS = st.dates(date(1999, 1, 1), date(2030, 1, 1)) | st.sampled_from(
    [date(2027, 1, 31), date(2028, 2, 29), date(2026, 8, 30), date(2027, 12, 31), date(2027, 2, 28)]
)


def plan_of(query):
    """Return a query's parameters as a dictionary."""
    return dict(parse_qsl(query))


def ledger_of(plan):
    """Return a loan's ledger. If the loan has no answer, Hypothesis moves on to another example."""
    try:
        return Loan(plan)
    except NoSolution:
        return assume(False)


def _typed(amount):
    """Write an amount with four decimals, because the form would find 12.345 ambiguous."""
    return f"{decimal(Fraction(amount)):.4f}"


@st.composite
def _dates(draw):
    """Draw a start date, and perhaps a first payment date and a day count."""
    start = draw(_STARTS)
    any_day = (st.integers(1, 70) | st.integers(1, 730)).map(lambda days: start + timedelta(days))
    same_day = st.sampled_from([months_on(start, months) for months in (1, 2, 3, 6, 12, 18, 24)])
    options = {
        "first": any_day | same_day,
        "day_count": st.sampled_from(["actual/365", "actual/360", "actual/actual"]),
    }
    return {"start": start} | draw(st.fixed_dictionaries({}, optional=options))


@st.composite
def _changes(draw, plan, months):
    """Draw up to five changes to a loan that lasts `months`. Some fall before its start or after its end."""
    times = st.just("0") | st.integers(0, months + 2).map("{}m".format)
    times |= st.integers(0, 3).map(str) | st.integers(1, 400).map("{}d".format)
    if "start" in plan and draw(st.booleans()):
        any_day = st.integers(-20, 31 * months).map(lambda days: plan["start"] + timedelta(days))
        same_day = st.integers(0, months).map(lambda count: months_on(plan["start"], count))
        times = any_day | same_day
    changes = {}
    for k in range(1, draw(st.integers(1, 5)) + 1):
        kind = draw(st.sampled_from(["extra", "once", "yearly", "rate"]))
        if kind == "rate":
            amount = draw(_RATES | st.just(plan["rate"]))
        else:
            share = draw(st.sampled_from(["0.002", "0.013", "0.1", "0.45", "0.97", "0"]))
            amount = Fraction(plan["amount"]) * Fraction(share)
        changes |= {f"change{k}": kind, f"after{k}": draw(times), f"amount{k}": _typed(amount)}
    return changes | draw(st.fixed_dictionaries({}, optional={"overpay": st.just("lower")}))


@st.composite
def loans(draw, questions=QUESTIONS, changes=True):
    """Draw one of `questions` about a loan that may use any option, as parameters. Most have an answer."""
    solve = draw(st.sampled_from(questions))
    frequency = draw(st.sampled_from(_FREQUENCIES))
    per_year = PER_YEAR[frequency]
    amount = draw(numbers(500, 900_000) | st.sampled_from([1200, 250_000]))
    count = draw(st.integers(1, 8) | st.integers(2, min(30 * per_year, 160)))
    months = ceil(Fraction(count * 12, per_year))
    plan = {"amount": _typed(amount), "rate": _typed(draw(_RATES)), "frequency": frequency}
    plan |= draw(
        st.sampled_from(
            [{"payments": count}, {"months": months}, {"years": months // 12, "months": months % 12}]
        )
    )
    options = {
        "rate_type": st.sampled_from(["effective", "half-yearly"]),
        "round_payment": st.sampled_from(["up", "whole"]),
        "currency": st.sampled_from([*PLACES, "GBP"]),
        "fees": numbers(0, 400).map(_typed),
        "fees_as": st.just("added"),
    }
    plan |= draw(st.fixed_dictionaries({}, optional=options)) | draw(st.just({}) | _dates())
    shape = draw(st.sampled_from(["plain", "plain", "balloon", "principal"]))
    if shape == "principal" and solve == "payment":
        plan["repay"] = "principal"
    if shape == "balloon" and solve != "time" and count > 1:
        plan["balloon"] = _typed(Fraction(amount) * draw(st.integers(1, 100)) / 100)
    if draw(one_time_in(4)):
        plan["interest_only"] = f"{draw(st.integers(0, months) | st.just(months))}m"
    if solve != "payment":
        # Near the payment that fits, so that the question usually has an answer.
        share = draw(st.sampled_from(["1", "0.6", "0.97"] if solve == "balloon" else ["1", "1.003", "1.4"]))
        ledger = ledger_of(plan)
        plan["payment"] = _typed(max(ledger.payment * Fraction(share), 1))
    if changes and draw(st.integers(0, 2)) > 0:
        plan |= draw(_changes(plan, months))
    hidden = ("years", "months", "payments") if solve == "time" else (solve,)
    return {"solve": solve} | {name: str(value) for name, value in plan.items() if name not in hidden}
