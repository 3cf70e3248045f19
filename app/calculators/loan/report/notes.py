"""The loan's notes, which a borrower might act on, and its events, which say what each change does."""

from collections.abc import Iterator
from decimal import Decimal

from ....finance.loan.plan import Change, ChangeKind, Loan, NoSolution, RateType, Unknown
from ....finance.loan.result import Result, project
from ....report.report import Note, Section
from ....report.sentences import Sentences
from ..form import LoanForm
from ..links import query_for_plan
from .answer import (
    EffectiveChange,
    describe_due_moment,
    describe_moment,
    find_effective_changes,
    find_regular_payment,
    format_time_for,
    formatter_for,
    leads_with_us_apr,
    period_name,
)

_sentences = Sentences("loan/notes.txt")

# A rate of 0.25% or less was probably typed as a fraction: 0.06 for 6%.
_MAX_SUSPECT_RATE = Decimal("0.0025")


def build_notes(form: LoanForm, result: Result) -> list[Note]:
    """Return the notes on a loan, with the most pressing first."""
    return [
        *_note_mistyped_rate(form, result),
        *_note_unused_changes(result),
        *_note_overpayment_savings(result),
        *_note_rate_changes(result),
        *_note_growing_debt(result),
    ]


def _note_mistyped_rate(form: LoanForm, result: Result) -> Iterator[Note]:
    """Offer a correction if the rate looks like a fraction, or was typed with a word such as "AER"."""
    loan = result.question
    if loan.solve is Unknown.RATE:
        return

    if 0 < loan.rate <= _MAX_SUSPECT_RATE:
        formatter = formatter_for(loan)
        corrected = loan._replace(rate=loan.rate * 100)
        typed = formatter.typed_percent(loan.rate)
        meant = formatter.typed_percent(corrected.rate)
        yield _build_offer(_sentences.small_rate(typed, meant), f"Use {meant}", corrected)

    # Each word that a rate can carry names an effective rate, except "APR" where that is the US kind.
    word = form.rate.parsed.unit if form.rate.parsed else ""
    is_nominal_apr = word == "apr" and leads_with_us_apr(loan)
    if word and not is_nominal_apr and loan.rate_type is RateType.NOMINAL:
        text = _sentences.rate_word(form.rate.typed_text.strip())
        yield _build_offer(text, "Use it as typed", loan._replace(rate_type=RateType.EFFECTIVE))


def _build_offer(text: str, action: str, loan: Loan) -> Note:
    """Return a note that links to another loan. If that loan has no answer, the note has only its text."""
    try:
        result = project(loan)
    except NoSolution:
        return Note(text)
    return Note(text, action, query_for_plan(result.loan))


def _note_unused_changes(result: Result) -> Iterator[Note]:
    """Say why each change that has no effect has none."""
    loan = result.loan
    effective = find_effective_changes(result)
    spans = result.amortization.changes.spans
    for index, (change, span) in enumerate(zip(loan.changes, spans, strict=True)):
        if index not in effective:
            text = _sentences.no_effect(
                is_rate=change.kind is ChangeKind.RATE,
                moment=describe_moment(loan, change.after),
                reason=_find_no_effect_reason(result, change, span),
            )
            yield Note(text)


def _find_no_effect_reason(result: Result, change: Change, span: range) -> str:
    """Return the key of the reason that the `no_effect` sentence gives. `span` is the change's payments."""
    is_rate = change.kind is ChangeKind.RATE
    # A new rate can still alter the last payment, but an overpayment has to come before it.
    last_useful_payment = result.payments if is_rate else result.payments - 1
    if span.start > last_useful_payment:
        return "too_late"
    if not span:
        return "replaced"
    return "same_rate" if is_rate else "zero_amount"


def _note_overpayment_savings(result: Result) -> Iterator[Note]:
    """Say what overpaying saves, or that the loan would never be cleared without it."""
    if not result.saved_by_overpaying:
        if result.overpaid:
            yield Note(_sentences.never_cleared_without_overpaying())
        return

    formatter = formatter_for(result.loan)
    interest_saved, payments_saved = result.saved_by_overpaying
    time_saved = format_time_for(result.loan, payments_saved) if payments_saved > 0 else ""
    if interest_saved > 0 and (lowered_payment := _find_lowered_payment(result)):
        overpayment_count = sum(1 for row in result.amortization.rows if row.overpayment)
        text = _sentences.overpaying_lowers_payment(
            payment=formatter.money(lowered_payment),
            is_gradual=overpayment_count > 1,
            time_saved=time_saved,
            interest=formatter.money(interest_saved),
        )
    else:
        text = _sentences.overpaying_saves(
            time_saved=time_saved,
            interest=formatter.unsigned_money(interest_saved),
            costs_more=interest_saved < 0,
        )
    yield Note(text)


def _find_lowered_payment(result: Result) -> Decimal | None:
    """Return the last regular payment, if overpaying alone has brought it below the agreed one."""
    loan = result.loan
    # The very last payment is whatever is still owed, so the one before it is the last regular one.
    payment_number = result.payments - 1
    if not loan.is_level or _find_rate_changes(result) or payment_number <= loan.interest_only:
        return None
    payment = find_regular_payment(result, payment_number)
    return payment if payment < result.agreement.payment else None


def _find_rate_changes(result: Result) -> list[EffectiveChange]:
    """Return the rate changes that take effect, in order."""
    changes = find_effective_changes(result).values()
    return [effective for effective in changes if effective.change.kind is ChangeKind.RATE]


def _note_rate_changes(result: Result) -> Iterator[Note]:
    """Describe the first rate change, and warn if one turns earlier overpayments into a lower payment."""
    loan = result.loan
    rate_changes = _find_rate_changes(result)
    if not rate_changes:
        return
    yield Note(_describe_event(result, rate_changes[0]))

    resets_payment = loan.is_level and loan.solve is not Unknown.TIME
    if not resets_payment or loan.overpaying_lowers_payment:
        return
    for _, payment_number in rate_changes:
        is_regular_payment = loan.interest_only < payment_number < result.payments
        earlier_rows = result.amortization.rows[: payment_number - 1]
        if is_regular_payment and any(row.overpayment for row in earlier_rows):
            moment = describe_due_moment(result, payment_number - 1)
            yield Note(_sentences.overpayments_absorbed(moment), section=Section.CHART)
            return


def _note_growing_debt(result: Result) -> Iterator[Note]:
    """Warn if the balance ever rises above what was owed at the start."""
    peak = max(row.closing for row in result.amortization.rows)
    if peak > result.loan.debt:
        yield Note(_sentences.debt_grows(formatter_for(result.loan).money(peak)))


def build_events(result: Result) -> list[str]:
    """Return a sentence for each change that takes effect, in order of time."""
    events: list[str] = []
    for effective in sorted(find_effective_changes(result).values(), key=_count_payments_until):
        event = _describe_event(result, effective)
        # Overpayments that are cut together at the last payment share one sentence.
        is_repeat = effective.payment_number == result.payments and event in events
        if not is_repeat:
            events.append(event)
    return events


def _count_payments_until(effective: EffectiveChange) -> int:
    """Return how many payments have fallen due at the moment when a change is said to happen.

    A lump sum or a yearly overpayment happens with its payment. A new rate or a regular overpayment starts
    just after the payment before the first that it affects.
    """
    if effective.change.kind in (ChangeKind.RATE, ChangeKind.EXTRA):
        return effective.payment_number - 1
    return effective.payment_number


def _describe_event(result: Result, effective: EffectiveChange) -> str:
    """Return the sentence that says when a change happens and what it does."""
    change, payment_number = effective
    loan = result.loan
    formatter = formatter_for(loan)
    moment = describe_due_moment(result, _count_payments_until(effective))
    is_last_payment = payment_number == result.payments

    def format_payment(number: int) -> str:
        return formatter.money(find_regular_payment(result, number))

    if change.kind is ChangeKind.RATE:
        return _sentences.new_rate(
            moment=moment,
            rate=formatter.typed_percent(change.amount),
            old_payment=format_payment(payment_number - 1),
            new_payment="" if is_last_payment else format_payment(payment_number),
        )
    if not change.amount:
        return _sentences.overpaying_stops(moment, change.kind)
    if is_last_payment:
        overpaid = result.amortization.overpaid_with(payment_number)
        planned = result.amortization.changes.overpayments[payment_number]
        if overpaid < planned:
            end = describe_due_moment(result, payment_number)
            return _sentences.overpayment_cut(end, formatter.money(overpaid))

    resets_payment = loan.overpaying_lowers_payment and loan.solve is not Unknown.TIME
    has_regular_payment_left = payment_number + 1 < result.payments
    shows_new_payment = change.kind is ChangeKind.ONCE and resets_payment and has_regular_payment_left
    return _sentences.overpayment(
        moment=moment,
        kind=change.kind,
        amount=formatter.brief_money(change.amount),
        period=period_name(loan),
        new_payment=format_payment(payment_number + 1) if shows_new_payment else "",
    )
