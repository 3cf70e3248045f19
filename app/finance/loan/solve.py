"""The agreement: a loan's unknown, found without any of its changes.

The payment, the amount and the rate all come from one equation, which holds when repayment begins:

    debt = payment × annuity factor + balloon × discount factor

`PresentValues` gives the two factors. At a rate of 0 they are the number of regular payments, and 1.
The time and the balloon need no equation: they are read from the schedule.
"""

from decimal import Decimal
from typing import NamedTuple

from ..arithmetic import ZERO, rounded, smallest_unit
from ..limits import MAX_AMOUNT
from ..roots import find_single_root
from .amortization import Amortization, amortize, round_payment, unrounded_payment
from .periods import Periods, PresentValues
from .plan import MAX_RATE, Loan, NoSolution, Reason, Rounding, Unknown

# The search for a rate starts between two neighbours here. They are closest where most loans are.
_RATE_GRID = [
    ZERO,
    Decimal("0.03"),
    Decimal("0.08"),
    Decimal("0.2"),
    Decimal("0.6"),
    Decimal(3),
    Decimal(15),
    MAX_RATE + smallest_unit(30),
]


class Agreement(NamedTuple):
    """A loan as it was agreed, before any overpayment or rate change."""

    loan: Loan  # with its unknown filled in (but for the time, which is the schedule's length)
    periods: Periods
    amortization: Amortization

    @property
    def payment(self) -> Decimal:
        """The regular payment: the first after any interest-only time, or the very first if none follows."""
        loan = self.loan
        rows = self.amortization.rows
        if loan.interest_only == loan.payments and loan.solve is not Unknown.TIME:
            return rows[0].payment
        if loan.is_level:
            return loan.payment
        return rows[min(loan.interest_only, len(rows) - 1)].payment


def solve_agreement(question: Loan) -> Agreement:
    """Find the loan's unknown and its schedule, ignoring its changes. Raises NoSolution if there is none.

    Call it inside `decimal_context()`.
    """
    loan = question._replace(changes=())
    periods = Periods(loan)
    has_balloon = bool(loan.balloon) or loan.solve is Unknown.BALLOON
    if has_balloon and loan.payments - loan.interest_only < 2:
        raise NoSolution(Reason.BALLOON_ALONE)

    match loan.solve:
        # A loan that is interest-only for its whole term has no regular payment to find.
        case Unknown.PAYMENT if loan.interest_only < loan.payments:
            loan = loan._replace(payment=_solve_payment(loan, periods))
        case Unknown.AMOUNT:
            loan = loan._replace(amount=_solve_amount(loan, periods))
        case Unknown.RATE:
            loan = loan._replace(rate=_solve_rate(loan, periods))

    amortization = amortize(loan, periods)
    if amortization.rows[-1].closing:
        if loan.solve is Unknown.TIME:
            raise _diagnose_uncleared_loan(loan, periods)
        raise NoSolution(Reason.BALANCE_TOO_LARGE)

    if loan.solve is Unknown.BALLOON:
        if len(amortization.rows) < loan.payments:
            payment_without_balloon = _solve_payment(loan._replace(rounding=Rounding.NEAREST), periods)
            raise NoSolution(Reason.NO_BALLOON_LEFT, payment_without_balloon)
        loan = loan._replace(balloon=amortization.rows[-1].payment)
    return Agreement(loan, periods, amortization)


def _solve_payment(loan: Loan, periods: Periods) -> Decimal:
    """Return the regular payment that clears the debt, rounded as the lender does."""
    present_values = PresentValues(periods, loan.rate, has_balloon=bool(loan.balloon))
    exact = unrounded_payment(loan, present_values, loan.debt, loan.interest_only)
    payment = round_payment(exact, loan)
    if loan.balloon and not payment:
        # The largest balloon leaves the regular payments just enough not to round to nothing.
        annuity, discount = present_values.factors_after(loan.interest_only)
        min_payment = smallest_unit(loan.places) / 2 if loan.rounding is Rounding.NEAREST else ZERO
        max_balloon = max((loan.debt - min_payment * annuity) / discount, ZERO)
        raise NoSolution(Reason.BALLOON_TOO_LARGE, rounded(min(max_balloon, loan.balloon), loan.places))
    return payment


def _solve_amount(loan: Loan, periods: Periods) -> Decimal:
    """Return what can be borrowed: the debt that the payments clear, less any fees added to it."""
    debt = rounded(_discount_payments(loan, periods, loan.rate), loan.places)
    added_fees = loan.debt - loan.amount
    amount = debt - added_fees
    if amount > MAX_AMOUNT:
        raise NoSolution(Reason.AMOUNT_TOO_LARGE)
    if amount <= loan.fees:
        raise NoSolution(Reason.NOTHING_AFTER_FEES)
    return amount


def _solve_rate(loan: Loan, periods: Periods) -> Decimal:
    """Return the yearly rate, unrounded, at which the payments are worth the debt."""
    regular_payments = loan.payments - loan.interest_only
    if loan.balloon:
        regular_payments -= 1
    total = loan.payment * regular_payments + loan.balloon
    if total < loan.debt:
        min_payment = _round_up((loan.debt - loan.balloon) / regular_payments, loan)
        raise NoSolution(Reason.PAYMENTS_FALL_SHORT, min_payment)
    if total == loan.debt:
        return ZERO
    # The payments are worth less as the rate rises, so at most one rate fits.
    rates = find_single_root(lambda rate: _discount_payments(loan, periods, rate) / loan.debt, _RATE_GRID)
    if not rates:
        raise NoSolution(Reason.RATE_TOO_HIGH)
    return min(rates[0], MAX_RATE)


def _discount_payments(loan: Loan, periods: Periods, rate: Decimal) -> Decimal:
    """Return what the regular payments and the balloon are worth at `rate`, when repayment begins."""
    present_values = PresentValues(periods, rate, has_balloon=bool(loan.balloon))
    annuity, discount = present_values.factors_after(loan.interest_only)
    return loan.payment * annuity + loan.balloon * discount


def _diagnose_uncleared_loan(loan: Loan, periods: Periods) -> NoSolution:
    """Return the error that says why the payment does not clear the loan within the longest term allowed."""
    cent = smallest_unit(loan.places)
    present_values = PresentValues(periods, loan.rate, has_balloon=False)
    annuity, _ = present_values.factors_after(min(loan.interest_only, periods.count - 1))
    # A cent is added because the interest is rounded on the way.
    sufficient_payment = _round_up(loan.debt / annuity, loan) + cent

    # The first period may be odd, so the interest is judged by the others.
    later_rates = present_values.rates[2:]
    lowest_interest = rounded(loan.debt * min(later_rates), loan.places)
    if loan.payment > lowest_interest:
        return NoSolution(Reason.TAKES_TOO_LONG, sufficient_payment)

    average_interest = rounded(loan.debt * sum(later_rates) / len(later_rates), loan.places)
    just_covering = amortize(loan._replace(payment=average_interest + cent), periods)
    if just_covering.rows[-1].closing:
        return NoSolution(Reason.FAR_TOO_LITTLE, sufficient_payment)
    return NoSolution(Reason.INTEREST_NOT_COVERED, average_interest)


def _round_up(payment: Decimal, loan: Loan) -> Decimal:
    """Round a payment up to the next cent, whatever the loan's own rounding is."""
    return round_payment(payment, loan._replace(rounding=Rounding.UP))
