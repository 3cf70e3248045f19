"""The what-if table: the same loan with one thing changed in each row."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ....finance.arithmetic import nearest_round_figure, rounded
from ....finance.limits import MAX_AMOUNT, MAX_CHANGES
from ....finance.loan.amortization import sort_changes
from ....finance.loan.plan import MAX_RATE, Change, ChangeKind, Loan, NoSolution, Unknown
from ....finance.loan.result import Result, project
from ....finance.loan.solve import Agreement
from ....report.report import Alternative, WhatIf
from ....report.sentences import Sentences
from ..links import query_for_plan
from .answer import (
    FORTNIGHTS_PER_YEAR,
    find_regular_outlay,
    format_answer,
    format_time_for,
    formatter_for,
    period_name,
)

_sentences = Sentences("loan/what_if.txt")

_PERCENTAGE_POINT = Decimal("0.01")
_YEARS_UNTIL_RATE_RISE = 5
# The suggested overpayments are about a twelfth of the payment, and a twenty-fifth of the debt.
_EXTRA_DIVISOR = 12
_LUMP_SUM_DIVISOR = 25
# A term of at least ten years is shortened by five years, and any other by one.
_MIN_LONG_TERM_YEARS = 10
_YEARS_OFF_LONG_TERM = 5

# For these questions the first figure in a row is what was asked. For the others it is the payment.
_ANSWER_HEADINGS = {Unknown.AMOUNT: "Borrowed", Unknown.RATE: "Rate", Unknown.BALLOON: "Last payment"}


class _LoanVariant(NamedTuple):
    """A loan to try, with the name of its row."""

    name: str
    loan: Loan
    # The original agreement, if the variant only adds a change and so need not be solved again.
    agreement: Agreement | None = None
    years_until_change: Fraction = Fraction(0)


def build_what_if(result: Result) -> list[WhatIf]:
    """Return one table of the variants that have an answer and make a difference, or none if none do."""
    variants = [
        *_suggest_overpaying(result),
        *_suggest_later_rate_rise(result),
        *_suggest_paying_fortnightly(result),
        *_suggest_shorter_term(result),
        *_suggest_other_rates(result),
    ]
    rows = []
    for variant in variants:
        try:
            other = project(variant.loan, variant.agreement)
        except NoSolution:
            continue
        if other.interest != result.interest or other.payments != result.payments:
            rows.append(_build_row(variant, other, result))
    if not rows:
        return []
    figure_heading = _ANSWER_HEADINGS.get(result.loan.solve, "Payment")
    return [WhatIf(["Plan", figure_heading, "Paid off in", "Change in interest"], rows)]


def _build_row(variant: _LoanVariant, other: Result, original: Result) -> Alternative:
    """Return a variant's row: its answer or payment, its time, and how its interest differs."""
    formatter = formatter_for(other.loan)
    name = variant.name
    years = variant.years_until_change
    later_outlay = _find_outlay_after(other, years)
    alters_later_payment = bool(years) and later_outlay != _find_outlay_after(original, years)
    if other.loan.solve in _ANSWER_HEADINGS:
        # An overpayment alters what is owed at the end, though not the balloon that was agreed.
        is_balloon = other.loan.solve is Unknown.BALLOON
        figure = formatter.money(other.amortization.last_payment) if is_balloon else format_answer(other)
        if alters_later_payment:
            name = _sentences.with_payment(name, formatter.money(later_outlay))
    else:
        figure = formatter.money(
            later_outlay if alters_later_payment else _find_outlay_after(other, Fraction(0))
        )
    time = formatter.duration(other.ending.time, short=True)
    cells = [figure, time, formatter.difference(other.interest, original.interest)]
    return Alternative(name, query_for_plan(other.loan), cells)


def _find_outlay_after(result: Result, years: Fraction) -> Decimal:
    """Return what is really paid each period after so many years, and after any interest-only time."""
    loan = result.loan
    payments_before = int(years * loan.frequency)
    if loan.interest_only < result.payments:
        payments_before = max(payments_before, loan.interest_only)
    return find_regular_outlay(result, min(payments_before + 1, result.payments))


def _has_change(loan: Loan, kind: ChangeKind) -> bool:
    return any(change.kind is kind for change in loan.changes)


def _add_change(result: Result, name: str, change: Change) -> _LoanVariant:
    """Return the variant that asks the same question with one more change."""
    loan = result.question
    changes = sort_changes([*loan.changes, change], loan.start)
    assert isinstance(change.after, Fraction)
    return _LoanVariant(name, loan._replace(changes=changes), result.agreement, change.after)


def _suggest_overpaying(result: Result) -> Iterator[_LoanVariant]:
    """Suggest a regular overpayment, unless there already is one, and a lump sum after a year."""
    loan = result.loan
    if len(loan.changes) == MAX_CHANGES:
        return
    formatter = formatter_for(loan)

    extra = nearest_round_figure(min(result.agreement.payment / _EXTRA_DIVISOR, MAX_AMOUNT), loan.places)
    if extra and not _has_change(loan, ChangeKind.EXTRA):
        name = _sentences.extra(formatter.brief_money(extra), period_name(loan))
        yield _add_change(result, name, Change(ChangeKind.EXTRA, Fraction(0), extra))

    lump_sum = nearest_round_figure(loan.debt / _LUMP_SUM_DIVISOR, loan.places)
    if lump_sum:
        name = _sentences.lump_sum(formatter.brief_money(lump_sum))
        yield _add_change(result, name, Change(ChangeKind.ONCE, Fraction(1), lump_sum))


def _suggest_later_rate_rise(result: Result) -> Iterator[_LoanVariant]:
    """Suggest a rise of two points, as at the end of a fixed rate, unless the rate already changes."""
    loan = result.loan
    # A solved rate has too many decimals for a name or a link.
    rate = rounded(loan.rate, 6) + 2 * _PERCENTAGE_POINT
    if not _has_change(loan, ChangeKind.RATE) and len(loan.changes) < MAX_CHANGES and rate <= MAX_RATE:
        name = _sentences.later_rate(formatter_for(loan).typed_percent(rate), _YEARS_UNTIL_RATE_RISE)
        yield _add_change(result, name, Change(ChangeKind.RATE, Fraction(_YEARS_UNTIL_RATE_RISE), rate))


def _suggest_paying_fortnightly(result: Result) -> Iterator[_LoanVariant]:
    """Suggest half of a monthly payment every two weeks, which makes thirteen monthly payments a year."""
    loan = result.loan
    if loan.frequency != 12 or loan.solve not in (Unknown.PAYMENT, Unknown.TIME):
        return
    if not loan.is_level or loan.balloon or loan.interest_only or loan.first_payment_date:
        return
    # The variant's payment is never set again, and comes more often, so these would not mean the same in it.
    if (
        loan.overpaying_lowers_payment
        or _has_change(loan, ChangeKind.RATE)
        or _has_change(loan, ChangeKind.EXTRA)
    ):
        return
    half_payment = rounded(loan.payment / 2, loan.places)
    if 0 < half_payment <= MAX_AMOUNT:
        fortnightly = loan._replace(
            solve=Unknown.TIME, payments=0, payment=half_payment, frequency=FORTNIGHTS_PER_YEAR
        )
        yield _LoanVariant(_sentences.fortnightly(), fortnightly)


def _suggest_shorter_term(result: Result) -> Iterator[_LoanVariant]:
    """Suggest a shorter term, if the term is an input and that leaves a payment that repays something."""
    loan = result.question
    is_long = loan.payments >= _MIN_LONG_TERM_YEARS * loan.frequency
    years_off = _YEARS_OFF_LONG_TERM if is_long else 1
    payments = loan.payments - years_off * loan.frequency
    if loan.solve is not Unknown.TIME and payments > loan.interest_only:
        yield _LoanVariant(_sentences.term(format_time_for(loan, payments)), loan._replace(payments=payments))


def _suggest_other_rates(result: Result) -> Iterator[_LoanVariant]:
    """Suggest a rate one point lower and one point higher, if the rate is an input."""
    loan = result.question
    if loan.solve is Unknown.RATE:
        return
    changes_later = _has_change(loan, ChangeKind.RATE)
    for rate in (loan.rate - _PERCENTAGE_POINT, loan.rate + _PERCENTAGE_POINT):
        if 0 <= rate <= MAX_RATE:
            name = _sentences.rate(formatter_for(loan).typed_percent(rate), changes_later)
            yield _LoanVariant(name, loan._replace(rate=rate))
