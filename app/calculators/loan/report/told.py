"""The parts of a loan's result that sentences mention, written out for the templates."""

from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ....finance.loan.plan import Change, Kind, Loan
from ....finance.loan.result import Result
from ....inputs.dates import name_date
from ....inputs.form import PERIODS
from ....report.formatting import Writer


class Moment(NamedTuple):
    """Both are empty at the start."""

    after: str
    on: str


class Made(NamedTuple):
    """A change that takes effect."""

    change: Change
    number: int  # of the first payment that it goes with, or for a rate of the first period


def writer_for(loan: Loan) -> Writer:
    return Writer(loan.locale, loan.currency, "year", loan.frequency)


def period_of(loan: Loan) -> str:
    return "fortnight" if loan.frequency == 26 else PERIODS[loan.frequency]


def moment_of(loan: Loan, after: Fraction | date) -> Moment:
    """As it was typed."""
    if isinstance(after, date):
        return Moment("", name_date(after))
    return Moment(writer_for(loan).duration(after) if after else "", "")


def payment_moment(result: Result, number: int) -> Moment:
    """When that payment falls due."""
    due, loan = result.agreement.periods.due(number), result.loan
    if not number:
        return Moment("", "")
    return Moment(writer_for(loan).duration(Fraction(number, loan.frequency)), name_date(due) if due else "")


def changes_made(result: Result) -> dict[int, Made]:
    """By their place among the loan's."""
    rows, made = result.run.rows, dict[int, Made]()
    for place, (change, span) in enumerate(zip(result.loan.changes, result.run.changes.spans, strict=True)):
        if not span or (number := span.start) > len(rows):
            continue
        if change.kind is Kind.RATE:
            takes_effect = change.amount != (rows[number - 2].rate if number > 1 else result.loan.rate)
        elif change.amount:
            takes_effect = not number or bool(result.run.overpaid_with(number))
        else:
            # Nothing stops only what there was.
            before = [it.change.amount for it in made.values() if it.change.kind is change.kind]
            takes_effect = change.kind is not Kind.ONCE and any(before[-1:])
        if takes_effect:
            made[place] = Made(change, number)
    return made


def regular_payment(result: Result, number: int) -> Decimal:
    """What that payment would be if it did not end the loan. Payment 0 stands for the first as agreed."""
    loan, row = result.loan, result.run.rows[number - 1] if number else result.agreement.walk.rows[0]
    if max(number, 1) <= loan.interest_only:
        return row.interest
    return row.agreed if loan.is_level else row.agreed + row.interest
