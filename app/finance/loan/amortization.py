"""The loan as it is repaid, payment by payment and in whole cents."""

from collections import defaultdict
from datetime import date
from decimal import ROUND_CEILING, Decimal
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from ..arithmetic import NOISE, ZERO, rounded, smallest_unit
from ..dates import steps_back
from ..limits import MAX_BALANCE
from .periods import Periods, PresentValues
from .plan import Change, ChangeKind, Loan, NoSolution, Reason, Rounding, Unknown

# A loan's changes, placed on its payments.


class Placed(NamedTuple):
    # For each change, the payments that it goes with; for a rate, the periods in which it holds.
    spans: list[range]
    overpayments: dict[int, Decimal]  # by payment, where 0 is the start
    rates: dict[int, Decimal]  # by the payment after which each holds


def sort_changes(changes: list[Change], start: date | None) -> tuple[Change, ...]:
    """By time. Those at one moment keep their order."""

    def time(change: Change) -> Fraction:
        if isinstance(change.after, Fraction):
            return change.after
        assert start
        months, days = steps_back(start, change.after)
        return Fraction(months, 12) + Fraction(days, 365)

    return tuple(sorted(changes, key=time))


def placed(loan: Loan, periods: Periods) -> Placed:
    end, firsts = periods.count + 1, [_first_payment(change, periods) for change in loan.changes]
    spans = [range(first, first + 1) for first in firsts]
    for kind, step in ((ChangeKind.EXTRA, 1), (ChangeKind.YEARLY, loan.frequency), (ChangeKind.RATE, 1)):
        # Each holds until the next of its kind.
        places = sorted((n for n, it in enumerate(loan.changes) if it.kind is kind), key=firsts.__getitem__)
        for place, (first, until) in zip(places, pairwise([*(firsts[n] for n in places), end]), strict=True):
            spans[place] = range(first, min(until, end), step)
    overpayments: dict[int, Decimal] = defaultdict(Decimal)
    rates: dict[int, Decimal] = {}
    for change, span in zip(loan.changes, spans, strict=True):
        if change.kind is ChangeKind.RATE:
            rates |= {span.start - 1: change.amount} if span else {}
        elif change.amount:
            for number in span:
                overpayments[number] += change.amount
    return Placed(spans, dict(overpayments), rates)


def _first_payment(change: Change, periods: Periods) -> int:
    due = periods.first_due_from(change.after)
    if change.kind is ChangeKind.EXTRA and isinstance(change.after, date):
        return max(due, 1)
    return due + (change.kind in (ChangeKind.EXTRA, ChangeKind.RATE))


# A last payment takes any remainder smaller than this share of the regular one.
REMAINDER = Decimal("0.01")


class Installment(NamedTuple):
    opening: Decimal
    interest: Decimal
    payment: Decimal
    overpayment: Decimal
    closing: Decimal
    rate: Decimal
    agreed: Decimal  # the level payment in force, or the part of the principal


class Amortization(NamedTuple):
    rows: list[
        Installment
    ]  # payment k is at place k − 1; the last closes on zero unless the loan is never cleared
    changes: Placed

    @property
    def interest(self) -> Decimal:
        return sum((row.interest for row in self.rows), ZERO)

    @property
    def overpaid(self) -> Decimal:
        return sum((row.overpayment for row in self.rows), ZERO)

    def overpaid_with(self, number: int) -> Decimal:
        """The first row also shows what was overpaid at the start, which is no part of that payment."""
        overpaid = self.rows[number - 1].overpayment
        return overpaid - self.changes.overpayments.get(0, ZERO) if number == 1 else overpaid

    @property
    def last_payment(self) -> Decimal:
        """With its overpayment."""
        return self.rows[-1].payment + self.overpaid_with(len(self.rows))


def round_payment(amount: Decimal, loan: Loan) -> Decimal:
    """A payment that we set, rounded as the lender does."""
    if amount > MAX_BALANCE:
        raise NoSolution(Reason.BALANCE_TOO_LARGE)
    if loan.rounding is Rounding.NEAREST or amount <= 0:
        return rounded(max(amount, ZERO), loan.places)
    step = smallest_unit(loan.places if loan.rounding is Rounding.UP else 0)
    return rounded(amount.quantize(NOISE).quantize(step, ROUND_CEILING), loan.places)


def unrounded_payment(loan: Loan, worth: PresentValues, balance: Decimal, paid: int) -> Decimal:
    """What clears the balance after so many payments: the level payment, or the part of the principal."""
    if not loan.is_level:
        return balance / (loan.payments - paid)
    regular, final = worth.after(paid)
    return (balance - loan.balloon * final) / regular if regular else ZERO


def amortize(loan: Loan, periods: Periods) -> Amortization:
    """For a loan with nothing unknown. Its `payment` is the level one, or the part of the principal."""
    changes, rows, nothing = placed(loan, periods), list[Installment](), rounded(ZERO, loan.places)
    is_open = loan.solve is Unknown.TIME
    rate, agreed, has_changed, is_due_a_reset = loan.rate, loan.payment, False, False
    worth = PresentValues(periods, rate, has_balloon=bool(loan.balloon))
    overpaid = early = changes.overpayments.get(0, nothing)
    opening, balance = loan.debt, loan.debt - early
    for number in range(1, periods.count + 1):
        if changes.rates.get(number - 1, rate) != rate:
            rate = changes.rates[number - 1]
            worth = PresentValues(periods, rate, has_balloon=bool(loan.balloon))
            has_changed, is_due_a_reset = True, is_due_a_reset or loan.is_level
        if overpaid:
            has_changed, is_due_a_reset = True, is_due_a_reset or loan.overpaying_lowers
        if number > loan.interest_only and not is_open:
            if is_due_a_reset or (has_changed and 0 < loan.interest_only == number - 1):
                agreed = round_payment(unrounded_payment(loan, worth, balance, number - 1), loan)
            is_due_a_reset = False

        interest = rounded(balance * worth.rates[number], loan.places)
        payment = interest if number <= loan.interest_only else agreed if loan.is_level else agreed + interest
        owed, overpaid = balance + interest, changes.overpayments.get(number, nothing)
        if number == loan.payments and not is_open:
            payment, overpaid = owed, nothing
        elif (left := owed - payment - overpaid) <= 0 or left < payment * REMAINDER:
            overpaid = max(min(overpaid, owed - payment), nothing)
            payment = owed - overpaid
        balance = owed - payment - overpaid
        rows.append(Installment(opening, interest, payment, overpaid + early, balance, rate, agreed))
        opening, early = balance, nothing
        if not 0 < balance <= MAX_BALANCE:
            break
    if loan.solve is Unknown.RATE and not has_changed and len(rows) == loan.payments:
        rows[-1] = _as_given(rows[-1], loan)
    return Amortization(rows, changes)


def _as_given(last: Installment, loan: Loan) -> Installment:
    """Where the payments gave the rate, the last is as given too, and its interest takes the odd cents."""
    payment = loan.balloon or loan.payment
    if last.closing or payment < last.opening:
        return last
    return last._replace(payment=payment, interest=payment - last.opening)
