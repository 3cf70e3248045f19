"""What the changes do, and what a borrower might act on."""

from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction

from ....finance.loan.plan import ChangeKind, Loan, NoSolution, RateType, Unknown
from ....finance.loan.result import Result, project
from ....report.report import Note, Section
from ....report.sentences import Sentences
from ..form import LoanForm
from ..links import query_for_plan
from .answer import (
    Made,
    changes_made,
    describe_moment,
    formatter_for,
    leads_with_us_apr,
    payment_moment,
    period_name,
    regular_payment,
)

_sentences = Sentences("loan/notes.txt")
_LIKELY_A_FRACTION = Decimal("0.0025")


def notes_on(form: LoanForm, result: Result) -> list[Note]:
    return [
        *_mistyped(form, result),
        *_unused(result),
        *_saving(result),
        *_new_rates(result),
        *_growing(result),
    ]


def events_of(result: Result) -> list[str]:
    made = sorted(changes_made(result).values(), key=_after_payment)
    events = [_event(result, it) for it in made]
    # Overpayments that are cut together share one sentence.
    return [
        event
        for place, (it, event) in enumerate(zip(made, events, strict=True))
        if it.number != result.payments or event not in events[:place]
    ]


def _after_payment(made: Made) -> int:
    """The payment with which, or after which, the change begins."""
    return made.number - (made.change.kind in (ChangeKind.RATE, ChangeKind.EXTRA))


def _event(result: Result, made: Made) -> str:
    (kind, _, amount), number, run = *made, result.amortization
    loan, formatter, moment = (
        result.loan,
        formatter_for(result.loan),
        payment_moment(result, _after_payment(made)),
    )
    if kind is ChangeKind.RATE:
        before, after = (formatter.money(regular_payment(result, paid)) for paid in (number - 1, number))
        is_last = number == result.payments
        return _sentences.new_rate(moment, formatter.typed_percent(amount), before, "" if is_last else after)
    if not amount:
        return _sentences.overpaying_stops(moment, kind)
    if (
        number == result.payments
        and (overpaid := run.overpaid_with(number)) < run.changes.overpayments[number]
    ):
        return _sentences.overpayment_cut(payment_moment(result, number), formatter.money(overpaid))
    lowers = loan.overpaying_lowers and loan.solve is not Unknown.TIME and number + 1 < result.payments
    lower = formatter.money(regular_payment(result, number + 1)) if lowers and kind is ChangeKind.ONCE else ""
    return _sentences.overpayment(moment, kind, formatter.brief_money(amount), period_name(loan), lower)


def _offer(text: str, action: str, loan: Loan) -> Note:
    with suppress(NoSolution):
        return Note(text, action, query_for_plan(project(loan).loan))
    return Note(text)


def _mistyped(form: LoanForm, result: Result) -> Iterator[Note]:
    loan, formatter = result.question, formatter_for(result.loan)
    if loan.solve is Unknown.RATE:
        return
    if 0 < loan.rate <= _LIKELY_A_FRACTION:
        typed, meant = formatter.typed_percent(loan.rate), formatter.typed_percent(loan.rate * 100)
        yield _offer(_sentences.small_rate(typed, meant), f"Use {meant}", loan._replace(rate=loan.rate * 100))
    word = form.rate.parsed.unit if form.rate.parsed else ""
    if word and loan.rate_type is RateType.NOMINAL and (word != "apr" or not leads_with_us_apr(loan)):
        yield _offer(
            _sentences.rate_word(form.rate.typed_text.strip()),
            "Use it as typed",
            loan._replace(rate_type=RateType.EFFECTIVE),
        )


def _unused(result: Result) -> Iterator[Note]:
    loan, made, spans = result.loan, changes_made(result), result.amortization.changes.spans
    for place, (change, span) in enumerate(zip(loan.changes, spans, strict=True)):
        if place in made:
            continue
        if span.start + (change.kind is not ChangeKind.RATE) > result.payments:
            why = "late"
        else:
            why = "replaced" if not span else "same" if change.kind is ChangeKind.RATE else "nothing"
        yield Note(
            _sentences.no_effect(change.kind is ChangeKind.RATE, describe_moment(loan, change.after), why)
        )


def _saving(result: Result) -> Iterator[Note]:
    loan, formatter = result.loan, formatter_for(result.loan)
    if result.saved:
        interest, payments = result.saved
        sooner = formatter.duration(Fraction(payments, loan.frequency)) if payments > 0 else ""
        if interest > 0 and (lower := _lowered_payment(result)):
            is_gradual = sum(bool(row.overpayment) for row in result.amortization.rows) > 1
            yield Note(
                _sentences.lowering(formatter.money(lower), is_gradual, sooner, formatter.money(interest))
            )
        else:
            yield Note(_sentences.saving(sooner, formatter.unsigned_money(interest), interest < 0))
    elif result.overpaid:
        yield Note(_sentences.never_without())


def _lowered_payment(result: Result) -> Decimal | None:
    """The last but one, where only overpaying has brought it down."""
    loan, number = result.loan, result.payments - 1
    has_new_rate = any(made.change.kind is ChangeKind.RATE for made in changes_made(result).values())
    if not loan.is_level or has_new_rate or number <= loan.interest_only:
        return None
    payment = regular_payment(result, number)
    return payment if payment < result.agreement.payment else None


def _new_rates(result: Result) -> Iterator[Note]:
    loan, rows = result.loan, result.amortization.rows
    rates = [made for made in changes_made(result).values() if made.change.kind is ChangeKind.RATE]
    if rates:
        yield Note(_event(result, rates[0]))
    is_reset = loan.is_level and loan.solve is not Unknown.TIME and not loan.overpaying_lowers
    for _, number in rates if is_reset else ():
        if loan.interest_only < number < result.payments and any(
            row.overpayment for row in rows[: number - 1]
        ):
            yield Note(
                _sentences.overpayments_absorbed(payment_moment(result, number - 1)), section=Section.CHART
            )
            return


def _growing(result: Result) -> Iterator[Note]:
    most = max(row.closing for row in result.amortization.rows)
    if most > result.loan.debt:
        yield Note(_sentences.debt_grows(formatter_for(result.loan).money(most)))
