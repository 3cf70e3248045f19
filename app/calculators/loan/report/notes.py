"""What the changes do, and what a borrower might act on."""

from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction

from ....finance.loan.plan import Kind, Loan, NoAnswer, RateType, Unknown
from ....finance.loan.result import Result, repay
from ....report.report import Note, Section
from ....report.sentences import Wording
from ..form import LoanForm
from ..links import query_of
from .answer import (
    Made,
    changes_made,
    leads_with_us_apr,
    moment_of,
    payment_moment,
    period_of,
    regular_payment,
    writer_for,
)

_say = Wording("loan/notes.txt")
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
    return made.number - (made.change.kind in (Kind.RATE, Kind.EXTRA))


def _event(result: Result, made: Made) -> str:
    (kind, _, amount), number, run = *made, result.run
    loan, write, moment = result.loan, writer_for(result.loan), payment_moment(result, _after_payment(made))
    if kind is Kind.RATE:
        before, after = (write.money(regular_payment(result, paid)) for paid in (number - 1, number))
        is_last = number == result.payments
        return _say.new_rate(moment, write.typed_percent(amount), before, "" if is_last else after)
    if not amount:
        return _say.overpaying_stops(moment, kind)
    if (
        number == result.payments
        and (overpaid := run.overpaid_with(number)) < run.changes.overpayments[number]
    ):
        return _say.overpayment_cut(payment_moment(result, number), write.money(overpaid))
    lowers = loan.overpaying_lowers and loan.solve is not Unknown.TIME and number + 1 < result.payments
    lower = write.money(regular_payment(result, number + 1)) if lowers and kind is Kind.ONCE else ""
    return _say.overpayment(moment, kind, write.brief(amount), period_of(loan), lower)


def _offer(text: str, action: str, loan: Loan) -> Note:
    with suppress(NoAnswer):
        return Note(text, action, query_of(repay(loan).loan))
    return Note(text)


def _mistyped(form: LoanForm, result: Result) -> Iterator[Note]:
    loan, write = result.question, writer_for(result.loan)
    if loan.solve is Unknown.RATE:
        return
    if 0 < loan.rate <= _LIKELY_A_FRACTION:
        typed, meant = write.typed_percent(loan.rate), write.typed_percent(loan.rate * 100)
        yield _offer(_say.small_rate(typed, meant), f"Use {meant}", loan._replace(rate=loan.rate * 100))
    word = form.rate.found.unit if form.rate.found else ""
    if word and loan.rate_type is RateType.NOMINAL and (word != "apr" or not leads_with_us_apr(loan)):
        yield _offer(
            _say.rate_word(form.rate.typed.strip()),
            "Use it as typed",
            loan._replace(rate_type=RateType.EFFECTIVE),
        )


def _unused(result: Result) -> Iterator[Note]:
    loan, made, spans = result.loan, changes_made(result), result.run.changes.spans
    for place, (change, span) in enumerate(zip(loan.changes, spans, strict=True)):
        if place in made:
            continue
        if span.start + (change.kind is not Kind.RATE) > result.payments:
            why = "late"
        else:
            why = "replaced" if not span else "same" if change.kind is Kind.RATE else "nothing"
        yield Note(_say.no_effect(change.kind is Kind.RATE, moment_of(loan, change.after), why))


def _saving(result: Result) -> Iterator[Note]:
    loan, write = result.loan, writer_for(result.loan)
    if result.saved:
        interest, payments = result.saved
        sooner = write.duration(Fraction(payments, loan.frequency)) if payments > 0 else ""
        if interest > 0 and (lower := _lowered_payment(result)):
            is_gradual = sum(bool(row.overpayment) for row in result.run.rows) > 1
            yield Note(_say.lowering(write.money(lower), is_gradual, sooner, write.money(interest)))
        else:
            yield Note(_say.saving(sooner, write.size(interest), interest < 0))
    elif result.overpaid:
        yield Note(_say.never_without())


def _lowered_payment(result: Result) -> Decimal | None:
    """The last but one, where only overpaying has brought it down."""
    loan, number = result.loan, result.payments - 1
    has_new_rate = any(made.change.kind is Kind.RATE for made in changes_made(result).values())
    if not loan.is_level or has_new_rate or number <= loan.interest_only:
        return None
    payment = regular_payment(result, number)
    return payment if payment < result.agreement.payment else None


def _new_rates(result: Result) -> Iterator[Note]:
    loan, rows = result.loan, result.run.rows
    rates = [made for made in changes_made(result).values() if made.change.kind is Kind.RATE]
    if rates:
        yield Note(_event(result, rates[0]))
    is_reset = loan.is_level and loan.solve is not Unknown.TIME and not loan.overpaying_lowers
    for _, number in rates if is_reset else ():
        if loan.interest_only < number < result.payments and any(
            row.overpayment for row in rows[: number - 1]
        ):
            yield Note(_say.overpayments_absorbed(payment_moment(result, number - 1)), section=Section.CHART)
            return


def _growing(result: Result) -> Iterator[Note]:
    most = max(row.closing for row in result.run.rows)
    if most > result.loan.debt:
        yield Note(_say.debt_grows(writer_for(result.loan).money(most)))
