"""A loan's schedule: payment by payment, in whole cents, with its overpayments and rate changes."""

from collections import defaultdict
from datetime import date
from decimal import ROUND_CEILING, Decimal
from fractions import Fraction
from typing import NamedTuple

from ..arithmetic import NOISE, ZERO, rounded, smallest_unit
from ..dates import steps_back
from ..limits import MAX_BALANCE
from .periods import Periods, PresentValues
from .plan import Change, ChangeKind, Loan, NoSolution, Reason, Rounding, Unknown

# A payment that would leave less than this share of itself owing takes that too, and ends the loan.
MAX_REMAINDER_SHARE = Decimal("0.01")


class PlacedChanges(NamedTuple):
    """A loan's changes, with their times turned into payment numbers. Payment 0 is the start."""

    # For each of `Loan.changes`: the payments that an overpayment goes with, or the periods of a rate.
    spans: list[range]
    overpayments: dict[int, Decimal]  # the total due with each payment
    rates: dict[int, Decimal]  # each new yearly rate, by the payment after which it holds


class Installment(NamedTuple):
    """One row of the schedule: closing = opening + interest − payment − overpayment."""

    opening: Decimal
    interest: Decimal
    payment: Decimal
    overpayment: Decimal  # in the first row, this includes anything overpaid at the start
    closing: Decimal
    rate: Decimal  # the yearly rate in force
    regular_payment: Decimal  # the level payment in force, or else the equal part of the principal


class Amortization(NamedTuple):
    """A loan's schedule. Its last row closes on zero, unless the loan is never cleared."""

    rows: list[Installment]  # payment k is at index k − 1
    changes: PlacedChanges

    @property
    def interest(self) -> Decimal:
        """The total of the interest."""
        return sum((row.interest for row in self.rows), ZERO)

    @property
    def overpaid(self) -> Decimal:
        """The total of the overpayments that were made."""
        return sum((row.overpayment for row in self.rows), ZERO)

    @property
    def last_payment(self) -> Decimal:
        """The last payment, together with its overpayment."""
        return self.rows[-1].payment + self.overpaid_with(len(self.rows))

    def overpaid_with(self, number: int) -> Decimal:
        """Return what was overpaid with payment `number`, leaving out anything overpaid at the start."""
        overpayment = self.rows[number - 1].overpayment
        if number == 1:
            return overpayment - self.changes.overpayments.get(0, ZERO)
        return overpayment


def amortize(loan: Loan, periods: Periods) -> Amortization:
    """Return the schedule of a loan whose amount, rate and payment are known.

    Each period adds interest = balance × the period's rate, rounded to the cent, and then takes off the
    payment and any overpayment. The last payment of the term is whatever is then owed. The schedule stops
    sooner if the loan is cleared, or if the balance passes MAX_BALANCE.

    As a lender would, this resets the regular payment to clear the balance by the end of the term: when the
    rate of a level loan changes, after an overpayment that is meant to lower the payment, and at the end of
    an interest-only time if anything has changed. A loan solved for its time has no term, so its payment
    is never reset.

    >>> loan = Loan(amount=Decimal(1000), rate=Decimal("0.1"), payments=2, payment=Decimal(576), frequency=1)
    >>> for row in amortize(loan, Periods(loan)).rows:
    ...     print(row.interest, row.payment, row.closing)
    100.00 576 524.00
    52.40 576.40 0.00
    """
    changes = place_changes(loan, periods)
    zero = rounded(ZERO, loan.places)  # with the currency's decimal places
    has_term = loan.solve is not Unknown.TIME
    has_balloon = bool(loan.balloon)

    rate = loan.rate
    present_values = PresentValues(periods, rate, has_balloon=has_balloon)
    regular_payment = loan.payment
    has_changed = False
    needs_reset = False

    # An overpayment at the start comes off before any interest, but is shown in the first row.
    overpaid_at_start = changes.overpayments.get(0, zero)
    overpayment = overpaid_at_start
    opening = loan.debt
    balance = loan.debt - overpaid_at_start

    rows: list[Installment] = []
    for number in range(1, periods.count + 1):
        previous = number - 1
        is_interest_only = number <= loan.interest_only

        # React to what happened at the previous payment: a new rate, or an overpayment.
        if changes.rates.get(previous, rate) != rate:
            rate = changes.rates[previous]
            present_values = PresentValues(periods, rate, has_balloon=has_balloon)
            has_changed = True
            if loan.is_level:
                needs_reset = True
        if overpayment:
            has_changed = True
            if loan.overpaying_lowers_payment:
                needs_reset = True
        if has_changed and loan.interest_only and previous == loan.interest_only:
            needs_reset = True
        if needs_reset and has_term and not is_interest_only:
            regular_payment = round_payment(unrounded_payment(loan, present_values, balance, previous), loan)
            needs_reset = False

        interest = rounded(balance * present_values.rates[number], loan.places)
        owed = balance + interest
        if is_interest_only:
            payment = interest
        elif loan.is_level:
            payment = regular_payment
        else:
            payment = regular_payment + interest
        overpayment = changes.overpayments.get(number, zero)

        # The last payment is exactly what is owed. If that is less than is due, the overpayment is cut first.
        remainder = owed - payment - overpayment
        if has_term and number == loan.payments:
            payment = owed
            overpayment = zero
        elif remainder <= 0 or remainder < payment * MAX_REMAINDER_SHARE:
            overpayment = max(min(overpayment, owed - payment), zero)
            payment = owed - overpayment

        balance = owed - payment - overpayment
        shown_overpayment = overpayment + overpaid_at_start
        row = Installment(opening, interest, payment, shown_overpayment, balance, rate, regular_payment)
        rows.append(row)
        if balance <= 0 or balance > MAX_BALANCE:
            break
        opening = balance
        overpaid_at_start = zero

    if loan.solve is Unknown.RATE and not has_changed and len(rows) == loan.payments:
        rows[-1] = _keep_stated_payment(rows[-1], loan)
    return Amortization(rows, changes)


def _keep_stated_payment(last_row: Installment, loan: Loan) -> Installment:
    """Return the last row with the payment that the borrower stated, and the odd cents in its interest.

    A rate that was solved for comes from the stated payments, so the schedule should show just those. The
    row is left alone if it does not clear the loan, or if its interest would become negative.
    """
    payment = loan.balloon or loan.payment
    if last_row.closing or payment < last_row.opening:
        return last_row
    return last_row._replace(payment=payment, interest=payment - last_row.opening)


def unrounded_payment(loan: Loan, present_values: PresentValues, balance: Decimal, paid: int) -> Decimal:
    """Return the regular payment that clears `balance` over the rest of the term, after `paid` payments.

    A level payment is (balance − balloon × discount factor) / annuity factor. For n equal periods and no
    balloon, that is balance × i / (1 − (1 + i)^−n), or balance / n when i is 0. It is 0 if only the balloon
    is left. For a loan that is not level this returns the equal part of the principal, balance / n.

    >>> loan = Loan(payments=360)
    >>> present_values = PresentValues(Periods(loan), Decimal("0.06"), has_balloon=False)
    >>> f"{unrounded_payment(loan, present_values, Decimal(200_000), 0):.4f}"
    '1199.1011'
    """
    if not loan.is_level:
        return balance / (loan.payments - paid)
    annuity, discount = present_values.factors_after(paid)
    if not annuity:
        return ZERO
    return (balance - loan.balloon * discount) / annuity


def round_payment(amount: Decimal, loan: Loan) -> Decimal:
    """Round a calculated payment as the loan's lender does, and never to less than zero.

    Raises NoSolution if the payment is above MAX_BALANCE.

    >>> round_payment(Decimal("1199.1011"), Loan(rounding=Rounding.UP))
    Decimal('1199.11')
    """
    if amount > MAX_BALANCE:
        raise NoSolution(Reason.BALANCE_TOO_LARGE)
    if loan.rounding is Rounding.NEAREST or amount <= 0:
        return rounded(max(amount, ZERO), loan.places)
    step = smallest_unit(loan.places if loan.rounding is Rounding.UP else 0)
    # Arithmetic error goes first, so that it cannot push an exact payment up by a whole step.
    rounded_up = amount.quantize(NOISE).quantize(step, ROUND_CEILING)
    return rounded(rounded_up, loan.places)


def sort_changes(changes: list[Change], start: date | None) -> tuple[Change, ...]:
    """Return the changes in order of time. Those at the same moment keep their order.

    `start` is the loan's start date, which is needed if any change has a date.
    """

    def years_from_start(change: Change) -> Fraction:
        if isinstance(change.after, Fraction):
            return change.after
        assert start
        months, odd_days = steps_back(start, change.after)
        return Fraction(months, 12) + Fraction(odd_days, 365)

    return tuple(sorted(changes, key=years_from_start))


def place_changes(loan: Loan, periods: Periods) -> PlacedChanges:
    """Work out which payments each of the loan's changes applies to."""
    spans = _find_spans(loan, periods)
    overpayments: dict[int, Decimal] = defaultdict(Decimal)
    rates: dict[int, Decimal] = {}
    for change, span in zip(loan.changes, spans, strict=True):
        if change.kind is ChangeKind.RATE:
            if span:
                rates[span.start - 1] = change.amount
        elif change.amount:
            for number in span:
                overpayments[number] += change.amount
    return PlacedChanges(spans, dict(overpayments), rates)


def _find_spans(loan: Loan, periods: Periods) -> list[range]:
    """Return the numbers of the payments that each change applies to, in the order of `loan.changes`."""
    starts = [_find_first_payment(change, periods) for change in loan.changes]
    # A single overpayment keeps this span of one payment.
    spans = [range(start, start + 1) for start in starts]

    # Any other change repeats until the next of its kind. Of two that start together, the later one holds.
    steps = {ChangeKind.EXTRA: 1, ChangeKind.YEARLY: loan.frequency, ChangeKind.RATE: 1}
    for kind, step in steps.items():
        indexes = [index for index, change in enumerate(loan.changes) if change.kind is kind]
        indexes.sort(key=lambda index: starts[index])
        stop = periods.count + 1
        for index in reversed(indexes):
            spans[index] = range(starts[index], stop, step)
            stop = min(stop, starts[index])
    return spans


def _find_first_payment(change: Change, periods: Periods) -> int:
    """Return the number of the first payment that a change affects."""
    due = periods.find_first_due(change.after)
    if change.kind is ChangeKind.EXTRA and isinstance(change.after, date):
        # "From 1 June" includes a payment that is due on that day.
        return max(due, 1)
    if change.kind in (ChangeKind.EXTRA, ChangeKind.RATE):
        # These begin with the period that follows: "after a year" is payment 13 of a monthly loan.
        return due + 1
    return due
