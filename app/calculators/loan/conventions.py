"""How other lenders and tools work a loan, for the search in `explain`. A model is simply another loan."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from ...explain.subject import Convention, Figure, Figures, Option, Subject
from ...finance.dates import DayCount
from ...finance.loan.result import Result, repay
from ...finance.loan.terms import Kind, Loan, NoAnswer, RateType, Rounding, Unknown
from ...finance.work import MOST_WORK
from ...inputs.quoted import Unit
from ...report.wording import Wording
from .link import query_of

_say = Wording("loan/conventions.txt")
_FEWEST_TRIALS = 2

PAYMENT = Figure("payment", "payment", 0.3)
LAST = Figure("last_payment", "last payment", 0.1)
AMOUNT = Figure("amount", "amount borrowed", 0)
INTEREST = Figure("interest", "total interest", 0.4)
TOTAL = Figure("total_paid", "total paid", 0.3)
SAVED = Figure("interest_saved", "interest saved", 0.5)
COUNT = Figure("payments", "number of payments", 0.05, Unit.COUNT)
RATE = Figure("rate", "rate", 0, Unit.PERCENT)
_ANSWERS = dict(zip(Unknown, (PAYMENT, AMOUNT, COUNT, RATE, LAST), strict=True))


def subject_of(result: Result) -> Subject[Loan]:
    loan = result.loan
    trials = max(2 * MOST_WORK // _work_for(result), _FEWEST_TRIALS)
    options = [Option(topic, frozenset([topic]), it) for topic, it in _conventions(loan) if it.applies]
    # Each is tried by itself too, so a loan that is slow to work out keeps only the likeliest.
    kept = sorted(options, key=lambda it: -it.convention.weight)[:trials]
    return Subject(
        model=result.question,
        options=[it for it in options if it in kept],
        figures_under=_figures_under,
        ours=_figures(result),
        answer=_ANSWERS[loan.solve],
        listed=(PAYMENT, result.agreement.payment),
        query_of=lambda model, figure, rounds: query_of(model),
        places=loan.places,
        digits=57,
        combinations=trials,
    )


def _work_for(result: Result) -> int:
    """Roughly the steps of one trial. The agreement is walked in full, however early the loan ends."""
    loan = result.loan
    payments = max(len(result.agreement.walk.rows), result.payments, loan.most_payments // 8)
    rates = sum(change.kind is Kind.RATE for change in loan.changes) + 12 * (loan.solve is Unknown.RATE)
    return payments * (3 + loan.overpaying_lowers) + rates * loan.most_payments // 6


def _figures(result: Result) -> Figures:
    loan, last = result.loan, result.run.last_payment
    figures = {PAYMENT: result.agreement.payment, LAST: last, AMOUNT: loan.amount}
    figures |= {INTEREST: result.interest, TOTAL: result.total_paid, COUNT: Decimal(result.payments)}
    return figures | {RATE: loan.rate * 100} | ({SAVED: result.saved[0]} if result.saved else {})


def _figures_under(loan: Loan) -> Figures:
    try:
        return _figures(repay(loan))
    except NoAnswer:
        return {}


def _conventions(loan: Loan) -> Iterator[tuple[str, Convention[Loan]]]:
    def convention(name: str, weight: float, applies: object = True, **terms: Any) -> Convention[Loan]:
        differs = bool(applies) and loan._replace(**terms) != loan
        return Convention(name, _say.assumption(name), weight, lambda it: it._replace(**terms), differs)

    topic, in_canada = "What the rate means", loan.currency == "CAD"
    yield topic, convention("A nominal rate", 0.6, rate_type=RateType.NOMINAL)
    yield topic, convention("An effective rate", 0.2, rate_type=RateType.EFFECTIVE)
    yield topic, convention("A Canadian rate", 0.6 if in_canada else 0.05, rate_type=RateType.HALF_YEARLY)
    topic = "Rounding the payment"
    yield topic, convention("Rounded to the nearest cent", 0.5, rounding=Rounding.NEAREST)
    yield topic, convention("Rounded up", 0.15, rounding=Rounding.UP)
    yield topic, convention("Rounded up to a whole amount", 0.04, rounding=Rounding.WHOLE)
    topic = "Days"
    yield topic, convention("Equal periods", 0.6, day_count=DayCount.EQUAL)
    yield topic, convention("Days over 365", 0.2, loan.start, day_count=DayCount.ACTUAL_365)
    yield topic, convention("Days over 360", 0.08, loan.start, day_count=DayCount.ACTUAL_360)
    yield topic, convention("Days over 365 or 366", 0.06, loan.start, day_count=DayCount.ACTUAL_ACTUAL)
    yield "The first period", convention("No odd days", 0.4, first=None)
    yield "Fees", convention("Fees added to the loan", 0.3, loan.fees, fees_are_added=True)
    yield "Fees", convention("Fees paid at the start", 0.3, loan.fees, fees_are_added=False)
    yield "Overpaying", convention("Overpaying lowers the payment", 0.1, loan.changes, overpaying_lowers=True)
    yield "Overpaying", convention("Overpaying ends it sooner", 0.5, loan.changes, overpaying_lowers=False)
