"""From the form to a frozen loan, and from that to its result."""

from collections.abc import Iterator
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
from ...inputs.form import PERIODS
from ...report.sentences import Sentences
from ..calculator import CalculationError
from .form import LoanForm
from .report.answer import formatter_for

# Each `Reason` has the macro of its name.
_sentences = Sentences("loan/refusals.txt")
_FIELDS = {
    Reason.BALLOON_TOO_LARGE: "balloon",
    Reason.BALANCE_TOO_LARGE: "rate",
    Reason.NOTHING_AFTER_FEES: "fees",
}
_CENTS_PAST_THE_BOUND = {
    Reason.INTEREST_NOT_COVERED: 1,
    Reason.FAR_TOO_LITTLE: 0,
    Reason.TAKES_TOO_LONG: 0,
    Reason.PAYMENTS_FALL_SHORT: 0,
    Reason.NO_BALLOON_LEFT: -1,
    Reason.BALLOON_TOO_LARGE: -1,
}


def calculate(form: LoanForm) -> Result:
    loan, changes = _loan_in(form), _changes_in(form)
    if errors := dict(
        (*_term_problems(form, loan), *_date_problems(loan, changes), *_amount_problems(form, loan))
    ):
        raise CalculationError(errors)
    loan = loan._replace(changes=sort_changes(list(changes.values()), loan.start))
    try:
        return project(loan)
    except NoSolution as no:
        field = _FIELDS.get(no.reason, "payment")
        if no.reason is Reason.OVERPAID_AT_THE_START:
            field = next(name for name, change in changes.items() if change is loan.changes[no.change])
        elif no.reason is Reason.BALLOON_ALONE:
            field = "years" if loan.solve is Unknown.BALLOON else "balloon"
        elif no.reason is Reason.BALANCE_TOO_LARGE and loan.solve is Unknown.RATE:
            field = "payment"
        bound = formatter_for(loan).rounded_money(no.bound) if _is_good_advice(loan, field, no) else ""
        message = getattr(_sentences, no.reason.name.lower())(bound, PERIODS[loan.frequency])
        raise CalculationError({field: message}) from no


def _is_good_advice(loan: Loan, field: str, no: NoSolution) -> bool:
    """At the limits, the amount that a refusal would suggest can be refused in its turn."""
    if no.reason not in _CENTS_PAST_THE_BOUND:
        return True
    amount = no.bound + _CENTS_PAST_THE_BOUND[no.reason] * smallest_unit(loan.places)
    if not 0 < amount <= MAX_AMOUNT:
        return False
    try:
        solve_agreement(
            loan._replace(balloon=amount) if field == "balloon" else loan._replace(payment=amount)
        )
    except NoSolution:
        return False
    return True


def _payments_in(years: Fraction, per_year: int) -> int:
    """The nearest whole number, a half up."""
    return floor(years * per_year + Fraction(1, 2))


def _loan_in(form: LoanForm) -> Loan:
    ignored, places, per_year = form.unused_names(), form.number_format.places, form.per_year

    def amount(field: NumberField) -> Decimal:
        return rounded(ZERO if field.name in ignored else field.data or ZERO, places)

    payments = int(form.payments.data or 0) or _payments_in(form.term, per_year)
    return Loan(
        solve=Unknown(str(form.solve.data)),
        amount=amount(form.amount),
        rate=ZERO if "rate" in ignored else (form.rate.data or ZERO).scaleb(-2),
        payments=0 if "years" in ignored else payments,
        payment=amount(form.payment),
        rate_type=RateType(str(form.rate_type.data)),
        frequency=per_year,
        is_level=form.repay.data == "level",
        rounding=Rounding(str(form.round_payment.data)),
        interest_only=_payments_in(form.interest_only.data or Fraction(0), per_year),
        balloon=amount(form.balloon),
        fees=amount(form.fees),
        fees_are_added=form.fees_as.data == "added",
        start=form.start.data,
        first=form.first.data,
        day_count=DayCount(str(form.day_count.data)),
        overpaying_lowers=form.overpay.data == "lower",
        currency=str(form.currency.data),
        places=places,
        name=form.name.data or "",
        locale=str(form.locale.data),
    )


def _changes_in(form: LoanForm) -> dict[str, Change]:
    """By the name of each one's amount."""
    changes = {}
    for row in form.filled_rows:
        kind, typed = ChangeKind(str(row.kind.data)), row.amount.data or ZERO
        amount = typed.scaleb(-2) if kind is ChangeKind.RATE else rounded(typed, form.number_format.places)
        changes[row.amount.name] = Change(kind, row.after.data or Fraction(0), amount)
    return changes


def _term_problems(form: LoanForm, loan: Loan) -> Iterator[tuple[str, str]]:
    has_length, formatter = form.years.typed_text or form.months.typed_text, formatter_for(loan)
    most, period = min(MAX_PAYMENTS, MAX_YEARS * loan.frequency), PERIODS[loan.frequency]
    field = (
        "payments"
        if form.payments.typed_text
        else "months"
        if form.months.typed_text and not form.years.typed_text
        else "years"
    )
    if loan.solve is Unknown.TIME:
        if loan.balloon:
            yield "balloon", _sentences.no_balloon_for_time()
    elif form.payments.typed_text and has_length:
        yield "payments", _sentences.two_terms()
    elif not loan.payments:
        yield field, _sentences.too_short(period) if has_length else _sentences.no_term()
        return
    elif loan.payments > most or form.term > MAX_YEARS:
        yield (
            field,
            _sentences.too_long(
                formatter.number(most), formatter.duration(Fraction(most, loan.frequency), 1)
            ),
        )
    is_all_interest = loan.interest_only == loan.max_payments
    if loan.interest_only > loan.max_payments or (is_all_interest and loan.solve is not Unknown.PAYMENT):
        yield "interest_only", _sentences.interest_only_too_long(loan.solve is Unknown.PAYMENT)
    elif not loan.is_level and loan.solve is not Unknown.PAYMENT:
        yield "repay", _sentences.principal_needs_payment()
    elif loan.balloon and (is_all_interest or not loan.is_level):
        yield "balloon", _sentences.no_balloon_here(is_all_interest)


def _date_problems(loan: Loan, changes: dict[str, Change]) -> Iterator[tuple[str, str]]:
    needs = {
        "first": loan.first,
        "days": loan.day_count is not DayCount.EQUAL,
        "change": any(isinstance(change.after, date) for change in changes.values()),
    }
    if not loan.start and (need := next((name for name, applies in needs.items() if applies), "")):
        yield "start", _sentences.needs_start(need)
    elif loan.start and loan.first and not loan.start < loan.first <= months_later(loan.start, 24):
        yield "first", _sentences.first_out_of_range()


def _amount_problems(form: LoanForm, loan: Loan) -> Iterator[tuple[str, str]]:
    formatter = formatter_for(loan)
    for field, amount in ((form.amount, loan.amount), (form.payment, loan.payment)):
        if not amount and field.name not in form.unused_names():
            yield (
                field.name,
                _sentences.under_a_cent(field.label.text, formatter.money(Decimal(1).scaleb(-loan.places))),
            )
    if loan.fees >= loan.amount > 0:
        yield "fees", _sentences.fees_too_large(formatter.brief_money(loan.amount))
