"""The loan's answer: its figure, the sentence that restates the loan, and the bar that splits the total.

It also holds what the other parts of the report share: how a loan's rates and times are written, and which
of its changes take effect.
"""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ....finance.arithmetic import ZERO
from ....finance.ending import EndingKind
from ....finance.limits import DEFAULT_LOCALE
from ....finance.loan.plan import Change, ChangeKind, Loan, Unknown
from ....finance.loan.result import Result
from ....inputs.dates import describe_date
from ....inputs.form import PERIOD_NAMES
from ....report.formatting import SOLVED_RATE_PLACES, Formatter
from ....report.report import Answer, Bar, BarPart, build_bar
from ....report.sentences import Sentences

_sentences = Sentences("loan/phrases.txt")
_term_sentences = Sentences("loan/endings/term.txt")
_paid_off_sentences = Sentences("loan/endings/paid_off.txt")

FORTNIGHTS_PER_YEAR = 26

# A time in the loan's life is given in years and months only if its date agrees to within a month.
_MAX_DAYS_ADRIFT = 31
_DAYS_PER_YEAR = Fraction(1461, 4)

# In these countries, an APR is the rate for one period times the periods in a year.
_NOMINAL_APR_COUNTRIES = ("US", "PR", "CA")


class Moment(NamedTuple):
    """A point in the loan's life, in words. Either part may be empty, and both are empty at the start."""

    after: str = ""  # the time since the start, such as "5 years" or "60 payments"
    on: str = ""  # the date


class EffectiveChange(NamedTuple):
    """A change that makes a difference to the loan, and the first payment that it affects."""

    change: Change
    # The first payment that carries the overpayment, or interest at the new rate. 0 is the loan's start.
    payment_number: int


class LoanContext(NamedTuple):
    """What the templates for the answer's label and sentence are given. Figures are already formatted."""

    question: str  # the value of an `Unknown`
    amount: str
    added_fees: str  # empty unless fees are added to the loan
    rate: str
    rate_type: str  # the value of a `RateType`
    payment: str  # as agreed, before any change
    period: str  # such as "month"
    is_level: bool
    interest_only: str  # how long only interest is paid; empty if it never is
    is_all_interest: bool  # whether that is the whole term
    first_interest: str  # the first payment of an interest-only time, as agreed
    change_count: int  # of those that take effect
    overpayment: str  # empty unless the only change is an overpayment with every payment
    last_payment: str  # empty unless it is a balloon or the whole debt
    end: Moment
    interest: str  # in total


def build_answer(result: Result) -> Answer:
    """Return the headline figure with its label, and the sentence for the way that the loan ends."""
    context = _build_context(result)
    if result.ending.kind is EndingKind.TERM:
        sentence = _term_sentences.sentence(context)
    else:
        sentence = _paid_off_sentences.sentence(context)
    return Answer(_sentences.label(context), format_answer(result), sentence)


def _build_context(result: Result) -> LoanContext:
    loan = result.loan
    formatter = formatter_for(loan)
    changes = list(find_effective_changes(result).values())
    overpayment = _find_constant_overpayment(result, changes)
    return LoanContext(
        question=loan.solve,
        amount=formatter.brief_money(loan.amount),
        added_fees=formatter.brief_money(loan.fees) if loan.debt != loan.amount else "",
        rate=format_rate(loan),
        rate_type=loan.rate_type,
        payment=formatter.brief_money(result.agreement.payment),
        period=period_name(loan),
        is_level=loan.is_level,
        interest_only=format_time_for(loan, loan.interest_only) if loan.interest_only else "",
        is_all_interest=loan.interest_only == loan.max_payments,
        first_interest=formatter.brief_money(result.agreement.amortization.rows[0].interest),
        change_count=len(changes),
        overpayment="" if overpayment is None else formatter.brief_money(overpayment),
        last_payment=formatter.money(result.amortization.last_payment) if ends_with_lump(result) else "",
        end=describe_due_moment(result, result.payments),
        interest=formatter.money(result.interest),
    )


def ends_with_lump(result: Result) -> bool:
    """Return whether the loan ends with a balloon, or with the whole of an interest-only debt."""
    loan = result.loan
    is_all_interest = loan.interest_only == loan.payments
    return result.ending.kind is EndingKind.TERM and (bool(loan.balloon) or is_all_interest)


def _find_constant_overpayment(result: Result, changes: list[EffectiveChange]) -> Decimal | None:
    """Return the amount that is overpaid with every payment, if that is the loan's only change."""
    if len(changes) != 1 or result.payments <= 1:
        return None
    change, payment_number = changes[0]
    if change.kind is ChangeKind.EXTRA and payment_number == 1:
        return change.amount
    return None


def format_answer(result: Result) -> str:
    """Return the quantity that was solved for, as the headline shows it."""
    loan = result.loan
    formatter = formatter_for(loan)
    match loan.solve:
        case Unknown.PAYMENT:
            return formatter.money(result.agreement.payment)
        case Unknown.AMOUNT:
            return formatter.money(loan.amount)
        case Unknown.TIME:
            return formatter.duration(result.ending.time)
        case Unknown.RATE:
            return format_rate(loan)
        case Unknown.BALLOON:
            return formatter.money(loan.balloon)


def build_bars(result: Result) -> list[Bar]:
    """Return one bar, which splits the total paid into the amount borrowed, the fees and the interest."""
    loan = result.loan
    formatter = formatter_for(loan)
    parts = [
        BarPart("start", "Borrowed", loan.amount),
        BarPart("out", "Fees", loan.fees),
        BarPart("interest", "Interest", result.interest),
    ]
    return [build_bar(f"Total paid: {formatter.money(result.total_paid)}", parts, formatter)]


# How a loan's figures are written.


def formatter_for(loan: Loan) -> Formatter:
    """Return a formatter for the loan's locale, currency and payment frequency."""
    return Formatter(loan.locale, loan.currency, "year", loan.frequency)


def period_name(loan: Loan) -> str:
    """Return the noun for the time between two payments, such as "month"."""
    return "fortnight" if loan.frequency == FORTNIGHTS_PER_YEAR else PERIOD_NAMES[loan.frequency]


def format_rate(loan: Loan) -> str:
    """Return the yearly rate as a percentage: to four decimals if it was solved for, and else as typed."""
    formatter = formatter_for(loan)
    if loan.solve is Unknown.RATE:
        return formatter.percent(loan.rate, SOLVED_RATE_PLACES)
    return formatter.typed_percent(loan.rate)


def format_time_for(loan: Loan, payments: int) -> str:
    """Return the time that so many of the loan's payments take, such as "2 years 6 months"."""
    return formatter_for(loan).duration(Fraction(payments, loan.frequency))


def describe_moment(loan: Loan, after: Fraction | date) -> Moment:
    """Return the time of a change in the way that it was typed: as a date or as a length of time."""
    if isinstance(after, date):
        return Moment(on=describe_date(after))
    if after == 0:
        return Moment()
    return Moment(after=formatter_for(loan).duration(after))


def describe_due_moment(result: Result, payment_number: int) -> Moment:
    """Return when a payment falls due, with its date if the loan has dates. Payment 0 is the start."""
    if payment_number == 0:
        return Moment()
    loan = result.loan
    after = format_time_for(loan, payment_number)
    due = result.agreement.periods.due_date(payment_number)
    if not (due and loan.start):
        return Moment(after)

    # A first payment that is put off, or brought forward, moves all the others with it.
    days_adrift = (due - loan.start).days - _DAYS_PER_YEAR * payment_number / loan.frequency
    if abs(days_adrift) > _MAX_DAYS_ADRIFT:
        after = _sentences.payment_count(formatter_for(loan).number(payment_number))
    return Moment(after, describe_date(due))


def leads_with_us_apr(loan: Loan) -> bool:
    """Return whether "APR" means the US kind in the person's country, rather than the UK and EU kind."""
    if loan.locale == DEFAULT_LOCALE:
        # The link names no locale, but a currency's code starts with the code of its country.
        return loan.currency[:2] in _NOMINAL_APR_COUNTRIES
    country = loan.locale.rpartition("-")[2]
    return country in _NOMINAL_APR_COUNTRIES


# What the changes do to the payments.


def find_effective_changes(result: Result) -> dict[int, EffectiveChange]:
    """Return the changes that make a difference, each under its index in `loan.changes`."""
    spans = result.amortization.changes.spans
    effective: dict[int, EffectiveChange] = {}
    for index, (change, span) in enumerate(zip(result.loan.changes, spans, strict=True)):
        is_reached = bool(span) and span.start <= result.payments
        if is_reached and _takes_effect(result, change, span.start, effective.values()):
            effective[index] = EffectiveChange(change, span.start)
    return effective


def _takes_effect(
    result: Result, change: Change, payment_number: int, earlier_changes: Iterable[EffectiveChange]
) -> bool:
    """Return whether a change that starts with this payment alters the rate or what is overpaid."""
    amortization = result.amortization
    if change.kind is ChangeKind.RATE:
        # Payment k is at index k − 1, so the one before it is at k − 2.
        old_rate = amortization.rows[payment_number - 2].rate if payment_number > 1 else result.loan.rate
        return change.amount != old_rate
    if change.amount:
        return payment_number == 0 or bool(amortization.overpaid_with(payment_number))
    if change.kind is ChangeKind.ONCE:
        return False
    # A regular overpayment of 0 means "stop", which matters only if one of the same kind is running.
    same_kind = [earlier.change for earlier in earlier_changes if earlier.change.kind is change.kind]
    return bool(same_kind) and same_kind[-1].amount != 0


def find_regular_overpayment(result: Result, payment_number: int) -> Decimal:
    """Return the overpayment that goes with every payment at this point, or 0 if there is none."""
    for change, span in zip(result.loan.changes, result.amortization.changes.spans, strict=True):
        if change.kind is ChangeKind.EXTRA and payment_number in span:
            return change.amount
    return ZERO


def find_regular_outlay(result: Result, payment_number: int) -> Decimal:
    """Return what is really paid each period at this point: the payment and any regular overpayment."""
    return find_regular_payment(result, payment_number) + find_regular_overpayment(result, payment_number)


def find_regular_payment(result: Result, payment_number: int) -> Decimal:
    """Return what a payment would be with no overpayment, and if it were not the one that ends the loan.

    Payment 0 stands for the first payment as it was agreed, before any change at the start.
    """
    loan = result.loan
    if payment_number == 0:
        row = result.agreement.amortization.rows[0]
    else:
        row = result.amortization.rows[payment_number - 1]
    if max(payment_number, 1) <= loan.interest_only:
        return row.interest
    return row.regular_payment if loan.is_level else row.regular_payment + row.interest
