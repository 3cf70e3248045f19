"""The same loan with one thing changed."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from ....finance.arithmetic import nearest_round_figure, rounded
from ....finance.limits import MAX_AMOUNT, MAX_CHANGES
from ....finance.loan.amortization import sort_changes
from ....finance.loan.plan import MAX_RATE, Change, ChangeKind, Loan, NoSolution, Unknown
from ....finance.loan.result import Result, project
from ....report.report import Alternative, WhatIf
from ....report.sentences import Sentences
from ..links import query_for_plan
from .answer import answer_figure, formatter_for, period_name

_sentences = Sentences("loan/what_if.txt")
_POINT = Decimal("0.01")
_FIXED_YEARS = 5
_HEADINGS = {Unknown.AMOUNT: "Borrowed", Unknown.RATE: "Rate", Unknown.BALLOON: "Balloon"}

_Named = Iterator[tuple[str, Loan]]


def build_what_if(result: Result) -> list[WhatIf]:
    loan, formatter, rows = result.question, formatter_for(result.loan), []
    # Only a change leaves the agreement as it is.
    changed = [(name, it, result.agreement) for name, it in (*_overpaying(result), *_later_rise(result))]
    others = [(name, it, None) for name, it in (*_fortnightly(result), *_shorter(loan), *_rates(loan))]
    for name, question, agreement in (*changed, *others):
        try:
            other = project(question, agreement)
        except NoSolution:
            continue
        if (other.interest, other.payments) != (result.interest, result.payments):
            first = (
                answer_figure(other)
                if other.loan.solve in _HEADINGS
                else formatter.money(other.agreement.payment)
            )
            cells = [
                first,
                formatter_for(other.loan).duration(other.ending.time, short=True),
                formatter.difference(other.interest, result.interest),
            ]
            rows.append(Alternative(name, query_for_plan(other.loan), cells))
    return (
        [
            WhatIf(
                ["Plan", _HEADINGS.get(loan.solve, "Agreed payment"), "Paid off in", "Change in interest"],
                rows,
            )
        ]
        if rows
        else []
    )


def _with_change(loan: Loan, change: Change) -> Loan:
    return loan._replace(changes=sort_changes([*loan.changes, change], loan.start))


def _overpaying(result: Result) -> _Named:
    loan, formatter = result.question, formatter_for(result.loan)
    if len(loan.changes) == MAX_CHANGES:
        return
    extra = nearest_round_figure(min(result.agreement.payment / 12, MAX_AMOUNT), loan.places)
    if extra and not any(change.kind is ChangeKind.EXTRA for change in loan.changes):
        yield (
            _sentences.extra(formatter.brief_money(extra), period_name(loan)),
            _with_change(loan, Change(ChangeKind.EXTRA, Fraction(0), extra)),
        )
    if lump := nearest_round_figure(result.loan.debt / 25, loan.places):
        yield (
            _sentences.lump_sum(formatter.brief_money(lump)),
            _with_change(loan, Change(ChangeKind.ONCE, Fraction(1), lump)),
        )


def _later_rise(result: Result) -> _Named:
    loan, rate = result.question, rounded(result.loan.rate, 6) + 2 * _POINT
    has_rates = any(change.kind is ChangeKind.RATE for change in loan.changes)
    if not has_rates and len(loan.changes) < MAX_CHANGES and rate <= MAX_RATE:
        name = _sentences.later_rate(formatter_for(loan).typed_percent(rate), _FIXED_YEARS)
        yield name, _with_change(loan, Change(ChangeKind.RATE, Fraction(_FIXED_YEARS), rate))


def _fortnightly(result: Result) -> _Named:
    """Twenty-six halves make thirteen monthly payments a year."""
    loan = result.loan
    is_plain = loan.is_level and not (loan.balloon or loan.interest_only or loan.first)
    keeps_changes = (
        all(change.kind in (ChangeKind.ONCE, ChangeKind.YEARLY) for change in loan.changes)
        and not loan.overpaying_lowers
    )
    if loan.frequency == 12 and loan.solve in (Unknown.PAYMENT, Unknown.TIME) and is_plain and keeps_changes:
        half = rounded(loan.payment / 2, loan.places)
        if 0 < half <= MAX_AMOUNT:
            yield (
                _sentences.fortnightly(),
                loan._replace(solve=Unknown.TIME, payments=0, payment=half, frequency=26),
            )


def _shorter(loan: Loan) -> _Named:
    payments = loan.payments - loan.frequency * (5 if loan.payments >= 10 * loan.frequency else 1)
    if loan.solve is not Unknown.TIME and payments > loan.interest_only:
        yield (
            _sentences.term(formatter_for(loan).duration(Fraction(payments, loan.frequency))),
            loan._replace(payments=payments),
        )


def _rates(loan: Loan) -> _Named:
    has_later = any(change.kind is ChangeKind.RATE for change in loan.changes)
    for rate in () if loan.solve is Unknown.RATE else (loan.rate - _POINT, loan.rate + _POINT):
        if 0 <= rate <= MAX_RATE:
            yield (
                _sentences.rate(formatter_for(loan).typed_percent(rate), has_later),
                loan._replace(rate=rate),
            )
