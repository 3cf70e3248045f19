"""A loan written as its one canonical query string: fixed order, defaults left out."""

from contextlib import suppress
from datetime import date
from decimal import Decimal
from fractions import Fraction
from urllib.parse import quote, urlencode

from ...finance.arithmetic import rounded, smallest_unit
from ...finance.limits import DEFAULT_LOCALE
from ...finance.loan.amortization import REMAINDER
from ...finance.loan.plan import ChangeKind, Loan, NoSolution, Unknown
from ...finance.loan.result import Result
from ...finance.loan.solve import Agreement, solve_agreement
from ...inputs import numbers
from ...inputs.form import FREQUENCY_NAMES
from ...inputs.lengths import format_length, to_decimals
from ...inputs.numbers import format_percent
from .form import LoanForm


def query_for_plan(loan: Loan) -> str:
    plain = Loan()
    values = {
        "solve": loan.solve is not plain.solve and loan.solve,
        "amount": write_amount(loan.amount),
        "payment": write_amount(loan.payment),
        "rate": format_percent(loan.rate),
        **({} if loan.solve is Unknown.TIME else term_of(loan.payments, loan.frequency)),
        "frequency": loan.frequency != plain.frequency and FREQUENCY_NAMES[loan.frequency],
        "rate_type": loan.rate_type is not plain.rate_type and loan.rate_type,
        "repay": not loan.is_level and "principal",
        "round_payment": loan.rounding is not plain.rounding and loan.rounding,
        "interest_only": loan.interest_only and _length(loan.interest_only, loan.frequency),
        "balloon": loan.balloon and write_amount(loan.balloon),
        "fees": loan.fees and write_amount(loan.fees),
        "fees_as": loan.fees and loan.fees_are_added and "added",
        "start": loan.start,
        "first": loan.first,
        "day_count": loan.day_count is not plain.day_count and loan.day_count,
        **_changes(loan),
        "overpay": loan.overpaying_lowers and "lower",
        "currency": loan.currency != plain.currency and loan.currency,
        "locale": loan.locale != DEFAULT_LOCALE and loan.locale,
        "name": loan.name,
    }
    given = {name: str(value) for name, value in values.items() if value and name != loan.solve}
    return urlencode(given, safe="/", quote_via=quote)


def write_amount(amount: Decimal) -> str:
    return numbers.format_number(amount, numbers.NumberKind.AMOUNT)


def term_of(payments: int, per_year: int) -> dict[str, str]:
    if payments % per_year == 0:
        return {"years": str(payments // per_year)}
    months, rest = divmod(payments * 12, per_year)
    return {"payments": str(payments)} if rest else {"months": str(months)}


def _length(payments: int, per_year: int) -> str:
    """Three decimals of a year are enough to give back the same number of payments, even weekly."""
    years = Fraction(payments, per_year)
    return (
        format_length(years)
        if 12 % years.denominator == 0
        else numbers.format_number(to_decimals(years, decimals=3))
    )


def _changes(loan: Loan) -> dict[str, str]:
    values = {}
    for number, (kind, after, amount) in enumerate(loan.changes, 1):
        values[f"change{number}"] = kind.value
        values[f"after{number}"] = after.isoformat() if isinstance(after, date) else format_length(after)
        values[f"amount{number}"] = (
            format_percent(amount) if kind is ChangeKind.RATE else write_amount(amount)
        )
    return values


# An answer as an input of the next question. It is the agreement's, so overpayments do not move it.


_RATE_PLACES = (4, 6, 8, 12)


def answer_as_input(form: LoanForm, result: Result, question: str) -> dict[str, str]:
    agreement = result.agreement
    loan = agreement.loan
    if loan.solve is Unknown.RATE:
        return {"rate": format_percent(_shortest_rate(agreement, question))}
    if loan.solve is Unknown.TIME:
        term = term_of(len(agreement.amortization.rows), loan.frequency)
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
    is_short = agreement.amortization.last_payment - payment >= payment * REMAINDER
    return payment + smallest_unit(loan.places) if is_plain and is_short else payment


def _is_ordinary_last_payment(agreement: Agreement) -> bool:
    """Whether the loan has the same payment without its balloon."""
    loan = agreement.loan
    with suppress(NoSolution):
        return (
            solve_agreement(loan._replace(solve=Unknown.PAYMENT, balloon=Decimal(0))).payment == loan.payment
        )
    return False


def _shortest_rate(agreement: Agreement, question: str) -> Decimal:
    """With which the next answer is the value just hidden."""
    loan = agreement.loan
    # A rate that gives back the payment gives back the time too.
    solve = Unknown.AMOUNT if question == Unknown.AMOUNT else Unknown.PAYMENT
    for places in _RATE_PLACES:
        rate = rounded(loan.rate, places)
        with suppress(NoSolution):
            other = solve_agreement(loan._replace(rate=rate, solve=solve)).loan
            if (other.payment, other.amount) == (loan.payment, loan.amount):
                break
    return rate
