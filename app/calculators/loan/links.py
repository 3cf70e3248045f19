"""Links to a loan: its canonical query string, and its answer as an input of the next question."""

from contextlib import suppress
from datetime import date
from decimal import Decimal
from fractions import Fraction
from urllib.parse import quote, urlencode

from ...finance.arithmetic import rounded
from ...finance.loan.plan import ChangeKind, Loan, NoSolution, Unknown
from ...finance.loan.result import Result
from ...finance.loan.solve import Agreement, solve_agreement
from ...inputs.lengths import format_length, length_to_decimal
from ...inputs.numbers import format_amount, format_number, format_percent
from ...inputs.units import FREQUENCY_NAMES, rate_as_input
from ...report.formatting import SOLVED_RATE_PLACES
from .form import LoanForm

_DEFAULT_LOAN = Loan()


def query_for_plan(loan: Loan) -> str:
    """Return the loan's canonical query string: in a fixed order, without defaults or the unknown."""
    params = {
        **_build_main_params(loan),
        **_build_option_params(loan),
        **_build_date_params(loan),
        **_build_change_params(loan),
        **_build_display_params(loan),
    }
    # An unknown has the same name as its parameter, except for the time, whose parameters are never added.
    params.pop(loan.solve.value, None)
    return urlencode(params, safe="/", quote_via=quote)


def _build_main_params(loan: Loan) -> dict[str, str]:
    """Return the question, the amount, the payment, the rate, the term and the frequency."""
    params = {}
    if loan.solve is not _DEFAULT_LOAN.solve:
        params["solve"] = loan.solve.value
    params["amount"] = format_amount(loan.amount)
    params["payment"] = format_amount(loan.payment)
    params["rate"] = format_percent(loan.rate)
    if loan.solve is not Unknown.TIME:
        params.update(_build_term_params(loan.payments, loan.frequency))
    if loan.frequency != _DEFAULT_LOAN.frequency:
        params["frequency"] = FREQUENCY_NAMES[loan.frequency]
    return params


def _build_term_params(payments: int, per_year: int) -> dict[str, str]:
    """Return the term in whole years if possible, or else in whole months, or else as a number of payments.

    >>> _build_term_params(24, 12), _build_term_params(6, 4), _build_term_params(10, 52)
    ({'years': '2'}, {'months': '18'}, {'payments': '10'})
    """
    if payments % per_year == 0:
        return {"years": str(payments // per_year)}
    if payments * 12 % per_year == 0:
        return {"months": str(payments * 12 // per_year)}
    return {"payments": str(payments)}


def _build_option_params(loan: Loan) -> dict[str, str]:
    """Return the parameters that the form keeps under "More options"."""
    params = {}
    if loan.rate_type is not _DEFAULT_LOAN.rate_type:
        params["rate_type"] = loan.rate_type.value
    if not loan.is_level:
        params["repay"] = "principal"
    if loan.rounding is not _DEFAULT_LOAN.rounding:
        params["round_payment"] = loan.rounding.value
    if loan.interest_only:
        params["interest_only"] = _format_payments_as_length(loan.interest_only, loan.frequency)
    if loan.balloon:
        params["balloon"] = format_amount(loan.balloon)
    if loan.fees:
        params["fees"] = format_amount(loan.fees)
        if loan.fees_are_added:
            params["fees_as"] = "added"
    return params


def _build_date_params(loan: Loan) -> dict[str, str]:
    params = {}
    if loan.start:
        params["start"] = loan.start.isoformat()
    if loan.first_payment_date:
        params["first"] = loan.first_payment_date.isoformat()
    if loan.day_count is not _DEFAULT_LOAN.day_count:
        params["day_count"] = loan.day_count.value
    return params


def _build_change_params(loan: Loan) -> dict[str, str]:
    """Return the changes, numbered from 1 in order of time, and then what overpaying does."""
    params = {}
    for number, (kind, after, amount) in enumerate(loan.changes, 1):
        figure = format_percent(amount) if kind is ChangeKind.RATE else format_amount(amount)
        params[f"change{number}"] = kind.value
        params[f"after{number}"] = after.isoformat() if isinstance(after, date) else format_length(after)
        params[f"amount{number}"] = figure
    if loan.overpaying_lowers_payment:
        params["overpay"] = "lower"
    return params


def _build_display_params(loan: Loan) -> dict[str, str]:
    params = {}
    if loan.currency != _DEFAULT_LOAN.currency:
        params["currency"] = loan.currency
    if loan.locale != _DEFAULT_LOAN.locale:
        params["locale"] = loan.locale
    if loan.name:
        params["name"] = loan.name
    return params


def _format_payments_as_length(payments: int, per_year: int) -> str:
    """Return the time that so many payments take, in whole months if possible and else in decimal years."""
    years = Fraction(payments, per_year)
    if (years * 12).denominator == 1:
        return format_length(years)
    # Three decimals of a year are enough to give back the same number of payments, even weekly ones.
    return format_number(length_to_decimal(years, decimals=3))


def answer_as_input(form: LoanForm, result: Result, next_question: str) -> dict[str, str]:
    """Return the parameters that put the answer, as the page shows it, in its own empty box."""
    loan = result.loan
    match loan.solve:
        case Unknown.PAYMENT:
            return {"payment": format_amount(result.agreement.payment)}
        case Unknown.AMOUNT:
            return {"amount": format_amount(loan.amount)}
        case Unknown.RATE:
            rate = rounded(loan.rate.scaleb(2), SOLVED_RATE_PLACES)
            # The unit of the rate may have been setting its kind, and is about to change.
            return {"rate_type": loan.rate_type.value} | rate_as_input(rate, form.rate_per, form.later_rates)
        case Unknown.TIME:
            years = Fraction(result.payments, loan.frequency)
            if (years * 12).denominator == 1:
                return {"years": form.years.format(years)}
            return {"years": _format_payments_as_length(result.payments, loan.frequency)}
        case Unknown.BALLOON:
            # An empty box means no balloon. That is so of an ordinary last payment, and needed for the time.
            if next_question == Unknown.TIME or _is_balloon_an_ordinary_payment(result.agreement):
                return {}
            return {"balloon": format_amount(loan.balloon)}


def _is_balloon_an_ordinary_payment(agreement: Agreement) -> bool:
    """Return whether the loan would have the same regular payment without its balloon."""
    loan = agreement.loan
    with suppress(NoSolution):
        return (
            solve_agreement(loan._replace(solve=Unknown.PAYMENT, balloon=Decimal(0))).payment == loan.payment
        )
    return False
