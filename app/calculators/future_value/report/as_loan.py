"""A plan that is a loan, offered in the loan calculator with what carries over."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from urllib.parse import urlencode

from ....finance.arithmetic import rounded
from ....finance.limits import DEFAULT_LOCALE, MAX_AMOUNT
from ....finance.loan import terms
from ....finance.loan.result import repay
from ....finance.plan import ChangeKind, Plan, Solve
from ....finance.projection import Result
from ....inputs.frequencies import FREQUENCY_NAMES
from ....inputs.lengths import write_length
from ....inputs.numbers import Kind, write_number, write_percent
from ....report.figures import Writer
from ....report.report import Note
from ....report.wording import Wording

_say = Wording("future_value/notes.txt")
_FREQUENCIES = (1, 2, 4, 12, 26, 52)
_RATE_TYPES = {1: terms.RateType.EFFECTIVE, 2: terms.RateType.HALF_YEARLY}
_QUESTIONS = {
    Solve.PMT: terms.Unknown.PAYMENT,
    Solve.PV: terms.Unknown.AMOUNT,
    Solve.RATE: terms.Unknown.RATE,
}


def as_loan(result: Result, write: Writer) -> Iterator[Note]:
    plan = result.plan
    is_loan = result.present_value < 0 < result.payment and not result.taken_out and plan.fv <= 0
    if not is_loan or plan.in_periods or plan.frequency not in _FREQUENCIES or plan.rate < 0:
        return
    loan = _loan(result)
    has_term = loan.solve is terms.Unknown.TIME or 0 < loan.payments <= min(
        terms.MAX_PAYMENTS, terms.MAX_YEARS * loan.frequency
    )
    if not has_term or max([loan.balloon, *(change.amount for change in loan.changes)]) > MAX_AMOUNT:
        return
    try:
        repay(loan)
    except terms.NoAnswer:
        return
    is_whole = len(loan.changes) == len(plan.changes) and not (
        plan.in_advance or plan.growth or plan.fee or plan.tax
    )
    has_same_rate = plan.rate_is_effective or plan.compounding in (plan.frequency, *_RATE_TYPES)
    text = _say.as_loan(is_whole and has_same_rate and not (plan.is_simple or plan.compounds_separately))
    yield Note(text, "Open this in the loan calculator", _query(loan), page="/loan")


def _loan(result: Result) -> terms.Loan:
    plan, owed = result.plan, -result.future_value
    solve = _QUESTIONS.get(plan.solve, terms.Unknown.BALLOON if owed > 0 else terms.Unknown.TIME)
    times = 1 if plan.rate_is_effective else plan.compounding
    is_nominal = times == plan.frequency and not plan.rate_is_effective
    return terms.Loan(
        solve=solve,
        amount=-result.present_value,
        rate=rounded(plan.rate, 12),
        payments=0 if solve is terms.Unknown.TIME else int(plan.term * plan.frequency),
        payment=result.payment,
        rate_type=terms.RateType.NOMINAL if is_nominal else _RATE_TYPES.get(times, terms.RateType.NOMINAL),
        frequency=plan.frequency,
        # There the last payment is the whole balloon, and here it comes on top of a regular one.
        balloon=owed + result.payment if plan.fv < 0 and plan.solve in _QUESTIONS else Decimal(0),
        changes=tuple(_changes(plan, result.payment)),
        currency=plan.currency,
        places=plan.places,
        name=plan.name,
        locale=plan.locale,
    )


def _changes(plan: Plan, payment: Decimal) -> Iterator[terms.Change]:
    """Those that a loan can have: a higher payment is an overpayment."""
    for kind, after, amount, is_real, _ in plan.changes:
        if kind is ChangeKind.RATE:
            if amount >= 0:
                yield terms.Change(terms.Kind.RATE, after, amount)
            continue
        is_regular = kind is ChangeKind.PAYMENT
        overpaid = rounded(amount, plan.places) - (payment if is_regular else 0)
        if overpaid >= 0 and not is_real:
            yield terms.Change(terms.Kind.EXTRA if is_regular else terms.Kind(kind.value), after, overpaid)


def _query(loan: terms.Loan) -> str:
    def money(amount: Decimal) -> str:
        return write_number(amount, Kind.AMOUNT) if amount else ""

    values = {
        "solve": loan.solve.value,
        "amount": money(loan.amount),
        "payment": money(loan.payment),
        "rate": write_percent(loan.rate),
        "payments": str(loan.payments or ""),
        "frequency": FREQUENCY_NAMES[loan.frequency],
        "rate_type": loan.rate_type.value,
        "balloon": money(loan.balloon),
        "currency": loan.currency,
        "locale": loan.locale if loan.locale != DEFAULT_LOCALE else "",
        "name": loan.name,
    }
    for number, (kind, after, amount) in enumerate(loan.changes, 1):
        assert isinstance(after, Fraction)
        figure = write_percent(amount) if kind is terms.Kind.RATE else write_number(amount, Kind.AMOUNT)
        values |= {
            f"change{number}": kind.value,
            f"after{number}": write_length(after),
            f"amount{number}": figure,
        }
    return urlencode({name: value for name, value in values.items() if value and name != loan.solve})
