"""The loan's notes, which a borrower might act on, and its events, which say what each change does."""

from collections.abc import Iterator
from decimal import Decimal

from ....finance.arithmetic import rounded
from ....finance.limits import MAX_AMOUNT, MAX_SUSPECT_RATE
from ....finance.loan.plan import Change, ChangeKind, Loan, NoSolution, RateType, Unknown
from ....finance.loan.result import Result, project
from ....report.formatting import SOLVED_RATE_PLACES
from ....report.report import Note, Section
from ....report.sentences import Sentences
from ..form import LoanForm
from ..links import query_for_plan
from .answer import (
    EffectiveChange,
    Moment,
    describe_due_moment,
    describe_moment,
    find_effective_changes,
    find_regular_outlay,
    find_regular_overpayment,
    find_regular_payment,
    format_time_for,
    formatter_for,
    leads_with_us_apr,
    period_name,
)

_sentences = Sentences("loan/notes.txt")


def build_notes(form: LoanForm, result: Result) -> list[Note]:
    """Return the notes on a loan, with the most pressing first."""
    return [
        *_note_mistyped_rate(form, result),
        *_note_overpaying(result),
        *_note_rate_change(result),
        *_note_unused_changes(result),
        *_note_growing_debt(result),
    ]


def _note_mistyped_rate(form: LoanForm, result: Result) -> Iterator[Note]:
    """Offer a correction if the rate looks like a fraction, or was typed with a word such as "AER"."""
    loan = result.question
    if loan.solve is Unknown.RATE:
        return

    if 0 < loan.rate <= MAX_SUSPECT_RATE:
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
        action = f"Recalculate as an {word.upper()}"
        yield _build_offer(text, action, loan._replace(rate_type=RateType.EFFECTIVE))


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
    if span.start > result.payments:
        return "too_late"
    if span.start == result.payments and not is_rate:
        return "last_payment"
    if not span:
        return "replaced"
    return "same_rate" if is_rate else "zero_amount"


def _note_overpaying(result: Result) -> Iterator[Note]:
    """Say what is really paid with a regular overpayment, and what all the overpayments save."""
    if result.overpaid:
        yield Note(_sentences.one_line(_describe_outlay(result), _describe_saving(result)))


def _describe_outlay(result: Result) -> str:
    """Return the sentence on what is paid once a regular overpayment starts, or nothing if none does."""
    # The last payment is whatever is still owed, so it is not a regular one.
    regular_numbers = range(1, result.payments)
    first = next((number for number in regular_numbers if find_regular_overpayment(result, number)), None)
    if first is None:
        return ""
    outlay = find_regular_outlay(result, first)
    return _sentences.outlay(
        moment=_describe_first_overpaid(result, first),
        amount=formatter_for(result.loan).money(outlay),
        period=period_name(result.loan),
        varies=any(find_regular_outlay(result, number) != outlay for number in range(first, result.payments)),
    )


def _describe_saving(result: Result) -> str:
    """Return the sentence on what overpaying saves, or on the loan not being cleared without it."""
    loan = result.loan
    if not result.saved_by_overpaying:
        return _sentences.not_cleared_without_overpaying(format_time_for(loan, loan.max_payments))

    formatter = formatter_for(loan)
    interest_saved, payments_saved = result.saved_by_overpaying
    time_saved = format_time_for(loan, payments_saved) if payments_saved > 0 else ""
    if interest_saved > 0 and (lowered_payment := _find_lowered_payment(result)):
        overpayment_count = sum(1 for row in result.amortization.rows if row.overpayment)
        return _sentences.overpaying_lowers_payment(
            payment=formatter.money(lowered_payment),
            is_gradual=overpayment_count > 1 and loan.overpaying_lowers_payment,
            follows_interest_only=bool(loan.interest_only),
            time_saved=time_saved,
            interest=formatter.money(interest_saved),
        )
    # A payment of the person's own is never set again, so after a new rate no usual term is the baseline.
    names_baseline = loan.solve is Unknown.TIME and bool(_find_rate_changes(result))
    return _sentences.overpaying_saves(
        baseline_time=format_time_for(loan, result.payments + payments_saved) if names_baseline else "",
        time_saved=time_saved,
        interest=formatter.unsigned_money(interest_saved) if interest_saved else "",
        costs_more=interest_saved < 0,
    )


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


def _note_rate_change(result: Result) -> Iterator[Note]:
    """Describe the first rate change that undoes earlier overpayments, or else the first of all."""
    rate_changes = _find_rate_changes(result)
    for effective in rate_changes:
        if _undoes_overpayments(result, effective.payment_number):
            yield _offer_to_keep_payment(result, effective)
            return
    if rate_changes:
        first = rate_changes[0]
        # During an interest-only time, a new rate also alters the payment that the answer gives for later.
        repayment = (
            _describe_altered_repayment(result) if first.payment_number <= result.loan.interest_only else ""
        )
        yield Note(_sentences.one_line(_describe_event(result, first), repayment))


def _undoes_overpayments(result: Result, payment_number: int) -> bool:
    """Return whether overpayments that were to end the loan sooner have made this payment lower instead."""
    loan = result.loan
    if loan.overpaying_lowers_payment or not loan.is_level or result.baseline is None:
        return False
    without_overpaying = result.baseline.rows
    if not loan.interest_only < payment_number < min(result.payments, len(without_overpaying)):
        return False
    payment = result.amortization.rows[payment_number - 1].regular_payment
    return payment < without_overpaying[payment_number - 1].regular_payment


def _offer_to_keep_payment(result: Result, rate_change: EffectiveChange) -> Note:
    """Return the warning that overpayments are undone, with a link if the agreed payment would be quicker."""
    assert result.baseline is not None
    event = _describe_event(result, rate_change)
    higher_payment = result.baseline.rows[rate_change.payment_number - 1].regular_payment
    payment_otherwise = formatter_for(result.loan).money(higher_payment)
    kept = _project_with_payment_kept(result)
    if kept is None or kept.payments >= result.payments:
        return Note(_sentences.overpayments_undone(event, payment_otherwise))
    text = _sentences.overpayments_undone(
        event=event,
        payment_otherwise=payment_otherwise,
        payment=formatter_for(kept.loan).money(kept.loan.payment),
        end=describe_due_moment(kept, kept.payments),
        is_overpaid=bool(find_regular_overpayment(result, rate_change.payment_number)),
    )
    return Note(text, "Keep the payment", query_for_plan(kept.loan))


def _project_with_payment_kept(result: Result) -> Result | None:
    """Return the same loan with a payment that is never set again, or None if that cannot be offered."""
    loan = result.loan
    if loan.balloon or loan.payment > MAX_AMOUNT:
        return None
    if any(row.regular_payment > loan.payment for row in result.amortization.rows):
        # A lender takes more than it asks for, but not less.
        return None
    if loan.solve is Unknown.RATE:
        # The link holds the rate as the page shows it, which is as a percentage.
        loan = loan._replace(rate=rounded(loan.rate, SOLVED_RATE_PLACES + 2))
    try:
        return project(loan._replace(solve=Unknown.TIME, payments=0))
    except NoSolution:
        return None


def _note_growing_debt(result: Result) -> Iterator[Note]:
    """Say how high the balance goes and when, if it ever rises above what was owed at the start."""
    balances = [row.closing for row in result.amortization.rows]
    peak = max(balances)
    if peak <= result.loan.debt:
        return
    payment_number = balances.index(peak) + 1
    figure = formatter_for(result.loan).money(peak)
    if payment_number == 1:
        # This is usual after a long first period, and is nothing to act on.
        yield Note(_sentences.first_payment_falls_short(figure), section=Section.CHART)
    else:
        yield Note(_sentences.debt_grows(figure, describe_due_moment(result, payment_number)))


def build_events(result: Result) -> list[str]:
    """Return a sentence for each change that takes effect, and for a repayment that they alter, in order."""
    events: list[tuple[int, str]] = []
    for effective in find_effective_changes(result).values():
        event = (_count_payments_until(effective), _describe_event(result, effective))
        # Overpayments that are cut together at the last payment share one sentence.
        is_repeat = effective.payment_number == result.payments and event in events
        if not is_repeat:
            events.append(event)
    if repayment := _describe_altered_repayment(result):
        events.append((result.loan.interest_only, repayment))
    return [text for _, text in sorted(events, key=lambda event: event[0])]


def _describe_altered_repayment(result: Result) -> str:
    """Return the sentence on the payment after an interest-only time, or nothing if it is the agreed one."""
    loan = result.loan
    if not 0 < loan.interest_only < result.payments - 1:
        return ""
    payment = find_regular_payment(result, loan.interest_only + 1)
    if payment == result.agreement.payment:
        return ""
    moment = describe_due_moment(result, loan.interest_only)
    return _sentences.repayment_starts(moment, formatter_for(loan).money(payment))


def _describe_first_overpaid(result: Result, payment_number: int) -> Moment:
    """Return when a regular overpayment starts or stops: with dates, that of the first payment it affects."""
    before = describe_due_moment(result, payment_number - 1)
    return Moment(on=describe_due_moment(result, payment_number).on) if before.on else before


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
    if change.kind is ChangeKind.EXTRA:
        moment = _describe_first_overpaid(result, payment_number)
    is_last_payment = payment_number == result.payments

    def format_payment(number: int) -> str:
        return formatter.money(find_regular_payment(result, number))

    if change.kind is ChangeKind.RATE:
        return _sentences.new_rate(
            moment=moment,
            rate=formatter.typed_percent(change.amount),
            old_payment=format_payment(payment_number - 1),
            new_payment="" if is_last_payment else format_payment(payment_number),
            is_overpaid=bool(find_regular_overpayment(result, payment_number)),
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
