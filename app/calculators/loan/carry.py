"""An answer as an input of the next question. It is the agreement's, so overpayments do not move it."""

from contextlib import suppress
from decimal import Decimal

from ...finance.arithmetic import rounded, unit
from ...finance.loan.plan import NoAnswer, Unknown
from ...finance.loan.result import Result
from ...finance.loan.solve import Agreement, settle
from ...finance.loan.walk import REMAINDER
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
    if question == Unknown.TIME and loan.solve is not Unknown.AMOUNT:
        # A balloon needs a fixed term, so it cannot come along.
        return {"payment": write_amount(_payment_in_time(agreement))} if loan.solve is Unknown.PAYMENT else {}
    if loan.solve is Unknown.BALLOON and _is_ordinary_last_payment(agreement):
        return {}
    amounts = {Unknown.PAYMENT: agreement.payment, Unknown.AMOUNT: loan.amount, Unknown.BALLOON: loan.balloon}
    return {loan.solve.value: write_amount(amounts[loan.solve])}


def _payment_in_time(agreement: Agreement) -> Decimal:
    """A cent more where it was rounded down, and what that leaves would need a payment of its own."""
    loan, payment = agreement.loan, agreement.payment
    is_plain = loan.is_level and not loan.balloon and loan.interest_only < loan.payments
    is_short = agreement.walk.last_payment - payment >= payment * REMAINDER
    return payment + unit(loan.places) if is_plain and is_short else payment


def _is_ordinary_last_payment(agreement: Agreement) -> bool:
    """Whether the loan has the same payment without its balloon."""
    loan = agreement.loan
    with suppress(NoAnswer):
        return settle(loan._replace(solve=Unknown.PAYMENT, balloon=Decimal(0))).payment == loan.payment
    return False


def _shortest_rate(agreement: Agreement, question: str) -> Decimal:
    """With which the next answer is the value just hidden."""
    loan = agreement.loan
    # A rate that gives back the payment gives back the time too.
    solve = Unknown.AMOUNT if question == Unknown.AMOUNT else Unknown.PAYMENT
    for places in _RATE_PLACES:
        rate = rounded(loan.rate, places)
        with suppress(NoAnswer):
            other = settle(loan._replace(rate=rate, solve=solve)).loan
            if (other.payment, other.amount) == (loan.payment, loan.amount):
                break
    return rate
