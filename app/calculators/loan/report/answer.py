"""The answer: its figure, the sentence that restates the loan, and the split."""

from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ....finance.ending import EndingKind
from ....finance.limits import DEFAULT_LOCALE
from ....finance.loan.plan import Change, ChangeKind, Loan, Unknown
from ....finance.loan.result import Result
from ....inputs.dates import describe_date
from ....inputs.form import PERIODS, how_often
from ....report.formatting import Formatter
from ....report.report import Answer, Bar, BarPart, build_bar
from ....report.sentences import Sentences

# The parts of a loan's result that sentences mention, written out for the templates.


class Moment(NamedTuple):
    """Both are empty at the start."""

    after: str
    on: str


class Made(NamedTuple):
    """A change that takes effect."""

    change: Change
    number: int  # of the first payment that it goes with, or for a rate of the first period


def formatter_for(loan: Loan) -> Formatter:
    return Formatter(loan.locale, loan.currency, "year", loan.frequency)


def period_name(loan: Loan) -> str:
    return "fortnight" if loan.frequency == 26 else PERIODS[loan.frequency]


def describe_moment(loan: Loan, after: Fraction | date) -> Moment:
    """As it was typed."""
    if isinstance(after, date):
        return Moment("", describe_date(after))
    return Moment(formatter_for(loan).duration(after) if after else "", "")


def payment_moment(result: Result, number: int) -> Moment:
    """When that payment falls due."""
    due, loan = result.agreement.periods.due(number), result.loan
    if not number:
        return Moment("", "")
    return Moment(
        formatter_for(loan).duration(Fraction(number, loan.frequency)), describe_date(due) if due else ""
    )


def changes_made(result: Result) -> dict[int, Made]:
    """By their place among the loan's."""
    rows, made = result.amortization.rows, dict[int, Made]()
    for place, (change, span) in enumerate(
        zip(result.loan.changes, result.amortization.changes.spans, strict=True)
    ):
        if not span or (number := span.start) > len(rows):
            continue
        if change.kind is ChangeKind.RATE:
            takes_effect = change.amount != (rows[number - 2].rate if number > 1 else result.loan.rate)
        elif change.amount:
            takes_effect = not number or bool(result.amortization.overpaid_with(number))
        else:
            # Nothing stops only what there was.
            before = [it.change.amount for it in made.values() if it.change.kind is change.kind]
            takes_effect = change.kind is not ChangeKind.ONCE and any(before[-1:])
        if takes_effect:
            made[place] = Made(change, number)
    return made


def regular_payment(result: Result, number: int) -> Decimal:
    """What that payment would be if it did not end the loan. Payment 0 stands for the first as agreed."""
    loan, row = (
        result.loan,
        result.amortization.rows[number - 1] if number else result.agreement.amortization.rows[0],
    )
    if max(number, 1) <= loan.interest_only:
        return row.interest
    return row.agreed if loan.is_level else row.agreed + row.interest


_ENDINGS = {how: Sentences(f"loan/endings/{how}.txt") for how in (EndingKind.TERM, EndingKind.PAID_OFF)}
_sentences = Sentences("loan/phrases.txt")


class LoanContext(NamedTuple):
    """What the endings' templates are given."""

    question: str
    amount: str
    added_fees: str
    rate: str
    rate_type: str
    payment: str
    period: str
    often: str
    is_level: bool
    interest_only: str  # how long, if at all
    is_all_interest: bool
    has_balloon: bool
    changes: int
    extra: str  # with every payment, where that is the only change
    last: str
    end: Moment
    interest: str


def _told(result: Result) -> LoanContext:
    loan, formatter, last = result.loan, formatter_for(result.loan), result.ending.last
    made = list(changes_made(result).values())
    return LoanContext(
        question=loan.solve,
        amount=formatter.brief_money(loan.amount),
        added_fees=formatter.brief_money(loan.fees) if loan.debt != loan.amount else "",
        rate=rate_figure(result),
        rate_type=loan.rate_type,
        payment=formatter.brief_money(result.agreement.payment),
        period=period_name(loan),
        often=how_often(loan.frequency).lower(),
        is_level=loan.is_level,
        interest_only=formatter.duration(Fraction(loan.interest_only, loan.frequency))
        if loan.interest_only
        else "",
        is_all_interest=loan.interest_only == loan.max_payments,
        has_balloon=bool(loan.balloon),
        changes=len(made),
        extra=formatter.brief_money(made[0].change.amount) if _always_overpays(made, result) else "",
        last=formatter.money(last.made) if last else "",
        end=payment_moment(result, result.payments),
        interest=formatter.money(result.interest),
    )


def _always_overpays(made: list[Made], result: Result) -> bool:
    return [(it.change.kind, it.number) for it in made] == [(ChangeKind.EXTRA, 1)] and result.payments > 1


def rate_figure(result: Result) -> str:
    return formatter_for(result.loan).percent(
        result.loan.rate, 4 if result.loan.solve is Unknown.RATE else 10
    )


def answer_figure(result: Result) -> str:
    loan, formatter = result.loan, formatter_for(result.loan)
    if loan.solve in (Unknown.RATE, Unknown.TIME):
        return rate_figure(result) if loan.solve is Unknown.RATE else formatter.duration(result.ending.time)
    amounts = {
        Unknown.PAYMENT: result.agreement.payment,
        Unknown.AMOUNT: loan.amount,
        Unknown.BALLOON: loan.balloon,
    }
    return formatter.money(amounts[loan.solve])


def answer_to(result: Result) -> Answer:
    context = _told(result)
    return Answer(
        _sentences.label(context), answer_figure(result), _ENDINGS[result.ending.kind].sentence(context)
    )


def bars_of(result: Result) -> list[Bar]:
    loan, formatter = result.loan, formatter_for(result.loan)
    parts = (
        BarPart("start", "Borrowed", loan.amount),
        BarPart("out", "Fees", loan.fees),
        BarPart("interest", "Interest", result.interest),
    )
    return [build_bar(f"Total paid: {formatter.money(result.total_paid)}", parts, formatter)]


# Where an APR is a rate for one period times the periods in a year.
_NOMINAL_APR = ("US", "PR", "CA")


def leads_with_us_apr(loan: Loan) -> bool:
    """A link that names no locale is placed by its currency."""
    country = loan.currency[:2] if loan.locale == DEFAULT_LOCALE else loan.locale.rpartition("-")[2]
    return country in _NOMINAL_APR
