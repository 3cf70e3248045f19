"""An answer as an input of the next question. It is the agreement's, so overpayments do not move it."""

from contextlib import suppress
from decimal import Decimal

from ...finance.arithmetic import rounded
from ...finance.loan.agreement import Agreement, settle
from ...finance.loan.result import Result
from ...finance.loan.terms import NoAnswer, Unknown
from ...inputs.numbers import write_percent
from .form import LoanForm
from .link import term_of, write_amount

_RATE_PLACES = (4, 6, 8, 12)


def carry(form: LoanForm, result: Result, question: str) -> dict[str, str]:
    agreement = result.agreement
    loan = agreement.loan
    if loan.solve is Unknown.RATE:
        return {"rate": write_percent(_shortest_rate(agreement, question))}
    if loan.solve is Unknown.TIME:
        term = term_of(len(agreement.walk.rows), loan.frequency)
        # The box for months is folded away, and the one for years takes them too.
        return {"years": f"{term['months']} months"} if "months" in term else term
    amounts = {Unknown.PAYMENT: agreement.payment, Unknown.AMOUNT: loan.amount, Unknown.BALLOON: loan.balloon}
    return {loan.solve.value: write_amount(amounts[loan.solve])}


def _shortest_rate(agreement: Agreement, question: str) -> Decimal:
    """With which the next answer is the value just hidden."""
    loan = agreement.loan
    if question not in (Unknown.PAYMENT, Unknown.AMOUNT):
        return rounded(loan.rate, _RATE_PLACES[-2])
    for places in _RATE_PLACES:
        rate = rounded(loan.rate, places)
        with suppress(NoAnswer):
            other = settle(loan._replace(rate=rate, solve=Unknown(question))).loan
            if (other.payment, other.amount) == (loan.payment, loan.amount):
                break
    return rate
