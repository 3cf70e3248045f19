"""The loan's service layer: it turns a valid form into a `Loan`, and returns that loan's `Result`.

Inputs that do not go together, and loans that have no answer, become messages on the form's fields.
"""

from datetime import date
from decimal import Decimal
from fractions import Fraction
from math import floor

from ...finance.arithmetic import ZERO, rounded, smallest_unit
from ...finance.dates import DayCount, months_later
from ...finance.limits import MAX_AMOUNT
from ...finance.loan.amortization import sort_changes
from ...finance.loan.plan import (
    MAX_PAYMENTS,
    MAX_YEARS,
    Change,
    ChangeKind,
    Loan,
    NoSolution,
    RateType,
    Reason,
    Rounding,
    Unknown,
)
from ...finance.loan.result import Result, project
from ...finance.loan.solve import solve_agreement
from ...inputs.fields import NumberField
from ...report.sentences import Sentences
from ..calculator import CalculationError
from .form import LoanForm
from .report.answer import formatter_for, period_name

_sentences = Sentences("loan/refusals.txt")

_MAX_MONTHS_TO_FIRST_PAYMENT = 24

# For these reasons the message suggests a payment or a balloon, by quoting `NoSolution.bound`. The nearest
# amount that follows the advice is this many cents from the bound: "more than" is 1, and "less than" is −1.
_CENTS_FROM_BOUND = {
    Reason.INTEREST_NOT_COVERED: 1,
    Reason.FAR_TOO_LITTLE: 0,
    Reason.TAKES_TOO_LONG: 0,
    Reason.PAYMENTS_FALL_SHORT: 0,
    Reason.NO_BALLOON_LEFT: -1,
    Reason.BALLOON_TOO_LARGE: -1,
}


def calculate(form: LoanForm) -> Result:
    """Return the result of the loan in a valid form, or raise `CalculationError` if it has none."""
    loan = build_plan(form)
    changes = _build_changes(form)
    errors = {
        **_check_term(form, loan),
        **_check_repayment(loan),
        **_check_dates(loan, changes),
        **_check_amounts(form, loan),
    }
    if errors:
        raise CalculationError(errors)

    # Sorting dated changes needs the start date, so it has to wait for the checks.
    loan = loan._replace(changes=sort_changes(list(changes.values()), loan.start))
    try:
        return project(loan)
    except NoSolution as error:
        field_name = _find_field_to_change(error, loan, changes)
        raise CalculationError({field_name: _describe_no_solution(error, loan)}) from error


def build_plan(form: LoanForm) -> Loan:
    """Return the loan that a valid form describes, without its changes. The unknown is left at zero."""
    unused_names = form.unused_names()
    places = form.number_format.places
    per_year = form.payments_per_year

    def read_amount(field: NumberField) -> Decimal:
        typed = None if field.name in unused_names else field.data
        return rounded(typed or ZERO, places)

    if "years" in unused_names:
        payments = 0
    elif form.payments.data:
        payments = int(form.payments.data)
    else:
        payments = _count_payments(form.term, per_year)

    return Loan(
        solve=Unknown(str(form.solve.data)),
        amount=read_amount(form.amount),
        rate=ZERO if "rate" in unused_names else (form.rate.data or ZERO).scaleb(-2),
        payments=payments,
        payment=read_amount(form.payment),
        rate_type=RateType(str(form.rate_type.data)),
        frequency=per_year,
        is_level=form.repay.data == "level",
        rounding=Rounding(str(form.round_payment.data)),
        interest_only=_count_payments(form.interest_only.data or Fraction(0), per_year),
        balloon=read_amount(form.balloon),
        fees=read_amount(form.fees),
        fees_are_added=form.fees_as.data == "added",
        start=form.start_day,
        first_payment_date=form.first_day,
        day_count=DayCount(str(form.day_count.data)),
        overpaying_lowers_payment=form.overpay.data == "lower",
        currency=str(form.currency.data),
        places=places,
        name=form.name.data or "",
        locale=str(form.locale.data),
    )


def _count_payments(years: Fraction, per_year: int) -> int:
    """Return the nearest whole number of payments in `years`. A half rounds up."""
    return floor(years * per_year + Fraction(1, 2))


def _build_changes(form: LoanForm) -> dict[str, Change]:
    """Return the form's changes, each under the name of its amount field, where an error on it would go."""
    changes = {}
    for row in form.filled_rows:
        kind = ChangeKind(str(row.kind.data))
        typed = row.amount.data or ZERO
        amount = typed.scaleb(-2) if kind is ChangeKind.RATE else rounded(typed, form.number_format.places)
        changes[row.amount.name] = Change(kind, row.day or row.after.data or Fraction(0), amount)
    return changes


# Inputs that do not go together. Each check returns its messages by the name of the field to change.


def _check_term(form: LoanForm, loan: Loan) -> dict[str, str]:
    """Check that there is just one term, within the limits. If time is the unknown, no balloon is allowed."""
    if loan.solve is Unknown.TIME:
        return {"balloon": _sentences.no_balloon_for_time()} if loan.balloon else {}

    has_length = bool(form.years.typed_text or form.months.typed_text)
    if form.payments.typed_text and has_length:
        return {"payments": _sentences.two_terms()}

    field_name = _find_term_field(form)
    if not loan.payments:
        message = _sentences.too_short(period_name(loan)) if has_length else _sentences.no_term()
        return {field_name: message}

    max_payments = min(MAX_PAYMENTS, MAX_YEARS * loan.frequency)
    if loan.payments > max_payments or form.term > MAX_YEARS:
        formatter = formatter_for(loan)
        max_time = formatter.duration(Fraction(max_payments, loan.frequency), 1)
        return {field_name: _sentences.too_long(formatter.number(max_payments), max_time)}
    return {}


def _find_term_field(form: LoanForm) -> str:
    """Return the name of the field in which the term was typed, or `years` if it was not typed at all."""
    if form.payments.typed_text:
        return "payments"
    if form.months.typed_text and not form.years.typed_text:
        return "months"
    return "years"


def _check_repayment(loan: Loan) -> dict[str, str]:
    """Check that the interest-only time, the kind of repayment and the balloon suit the term and question."""
    if not loan.max_payments:
        return {}  # There is no term to check against, which `_check_term` reports.
    solves_payment = loan.solve is Unknown.PAYMENT
    is_all_interest = loan.interest_only == loan.max_payments
    if loan.interest_only > loan.max_payments or (is_all_interest and not solves_payment):
        return {"interest_only": _sentences.interest_only_too_long(may_be_whole_term=solves_payment)}
    if not loan.is_level and not solves_payment:
        return {"repay": _sentences.principal_needs_payment()}
    if loan.balloon and (is_all_interest or not loan.is_level):
        return {"balloon": _sentences.no_balloon_here(is_all_interest)}
    return {}


def _check_dates(loan: Loan, changes: dict[str, Change]) -> dict[str, str]:
    """Check that there is a start date if anything needs one, and that the first payment soon follows it."""
    if loan.start:
        if loan.first_payment_date:
            latest_first = months_later(loan.start, _MAX_MONTHS_TO_FIRST_PAYMENT)
            if not loan.start < loan.first_payment_date <= latest_first:
                return {"first": _sentences.first_out_of_range()}
        return {}
    if loan.first_payment_date:
        return {"start": _sentences.first_payment_needs_start()}
    if loan.day_count is not DayCount.EQUAL:
        return {"start": _sentences.day_count_needs_start()}
    if any(isinstance(change.after, date) for change in changes.values()):
        return {"start": _sentences.dated_change_needs_start()}
    return {}


def _check_amounts(form: LoanForm, loan: Loan) -> dict[str, str]:
    """Check that the amount and the payment did not round to zero, and that the fees leave something."""
    formatter = formatter_for(loan)
    errors = {}
    for field, amount in ((form.amount, loan.amount), (form.payment, loan.payment)):
        if not amount and field.name not in form.unused_names():
            one_cent = formatter.money(smallest_unit(loan.places))
            errors[field.name] = _sentences.under_a_cent(field.label.text, one_cent)
    if 0 < loan.amount <= loan.fees:
        errors["fees"] = _sentences.fees_too_large(formatter.brief_money(loan.amount))
    return errors


# Loans that have no answer.


def _find_field_to_change(error: NoSolution, loan: Loan, changes: dict[str, Change]) -> str:
    """Return the name of the field that should show the message."""
    match error.reason:
        case Reason.OVERPAID_AT_THE_START:
            # Two rows can hold equal changes, so the one at fault is found by identity.
            at_fault = loan.changes[error.change_index]
            return next(name for name, change in changes.items() if change is at_fault)
        case Reason.BALLOON_ALONE:
            return "years" if loan.solve is Unknown.BALLOON else "balloon"
        case Reason.BALANCE_TOO_LARGE:
            return "payment" if loan.solve is Unknown.RATE else "rate"
        case Reason.BALLOON_TOO_LARGE:
            return "balloon"
        case Reason.NOTHING_AFTER_FEES:
            return "fees"
        case _:
            return "payment"


def _describe_no_solution(error: NoSolution, loan: Loan) -> str:
    """Return a message that says why the loan has no answer, and what would give it one."""
    sentence_for_reason = {
        Reason.INTEREST_NOT_COVERED: _sentences.interest_not_covered,
        Reason.FAR_TOO_LITTLE: _sentences.far_too_little,
        Reason.TAKES_TOO_LONG: _sentences.takes_too_long,
        Reason.NOT_CLEARED_AFTER_CHANGES: _sentences.not_cleared_after_changes,
        Reason.PAYMENTS_FALL_SHORT: _sentences.payments_fall_short,
        Reason.RATE_TOO_HIGH: _sentences.rate_too_high,
        Reason.NO_BALLOON_LEFT: _sentences.no_balloon_left,
        Reason.BALLOON_TOO_LARGE: _sentences.balloon_too_large,
        Reason.BALLOON_ALONE: _sentences.balloon_alone,
        Reason.AMOUNT_TOO_LARGE: _sentences.amount_too_large,
        Reason.NOTHING_AFTER_FEES: _sentences.nothing_after_fees,
        Reason.OVERPAID_AT_THE_START: _sentences.overpaid_at_the_start,
        Reason.BALANCE_TOO_LARGE: _sentences.balance_too_large,
    }
    bound = formatter_for(loan).rounded_money(error.bound) if _can_quote_bound(error, loan) else ""
    return sentence_for_reason[error.reason](bound, period_name(loan))


def _can_quote_bound(error: NoSolution, loan: Loan) -> bool:
    """Return False if the message would suggest an amount that fails too, as can happen near the limits."""
    if error.reason not in _CENTS_FROM_BOUND:
        return True
    suggested = error.bound + _CENTS_FROM_BOUND[error.reason] * smallest_unit(loan.places)
    if not 0 < suggested <= MAX_AMOUNT:
        return False
    if error.reason is Reason.BALLOON_TOO_LARGE:
        corrected = loan._replace(balloon=suggested)
    else:
        corrected = loan._replace(payment=suggested)
    try:
        solve_agreement(corrected)
    except NoSolution:
        return False
    return True
