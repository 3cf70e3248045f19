"""Settles the agreement: finds the unknown, with none of the loan's changes."""

from decimal import Decimal
from typing import NamedTuple

from ..arithmetic import ZERO, rounded, smallest_unit
from ..limits import MAX_AMOUNT
from ..roots import find_only
from .amortization import Amortization, amortize, round_payment, unrounded_payment
from .periods import Periods, PresentValues
from .plan import MAX_RATE, Loan, NoSolution, Reason, Rounding, Unknown

_RATES = [
    ZERO,
    *(Decimal(rate) for rate in ("0.03", "0.08", "0.2", "0.6", "3", "15")),
    MAX_RATE + smallest_unit(30),
]


class Agreement(NamedTuple):
    loan: Loan  # with its unknown filled in, and no changes
    periods: Periods
    amortization: Amortization

    @property
    def payment(self) -> Decimal:
        """The first after any interest-only time, or the first of all if that is the whole term."""
        loan, rows = self.loan, self.amortization.rows
        if loan.interest_only == loan.payments and loan.solve is not Unknown.TIME:
            return rows[0].payment
        return loan.payment if loan.is_level else rows[min(loan.interest_only, len(rows) - 1)].payment


def solve_agreement(question: Loan) -> Agreement:
    """Raises NoAnswer."""
    loan = question._replace(changes=())
    periods = Periods(loan)
    if (loan.balloon or loan.solve is Unknown.BALLOON) and loan.payments - loan.interest_only < 2:
        raise NoSolution(Reason.BALLOON_ALONE)
    match loan.solve:
        case Unknown.PAYMENT if loan.interest_only < loan.payments:
            loan = loan._replace(payment=_payment(loan, periods))
        case Unknown.AMOUNT:
            loan = loan._replace(amount=_amount(loan, periods))
        case Unknown.RATE:
            loan = loan._replace(rate=_rate(loan, periods))
    walked = amortize(loan, periods)
    if walked.rows[-1].closing:
        raise (
            _never_cleared(loan, periods)
            if loan.solve is Unknown.TIME
            else NoSolution(Reason.BALANCE_TOO_LARGE)
        )
    if loan.solve is Unknown.BALLOON:
        if len(walked.rows) < loan.payments:
            raise NoSolution(
                Reason.NO_BALLOON_LEFT, _payment(loan._replace(rounding=Rounding.NEAREST), periods)
            )
        loan = loan._replace(balloon=walked.rows[-1].payment)
    return Agreement(loan, periods, walked)


def _worth(loan: Loan, periods: Periods, rate: Decimal) -> Decimal:
    """Of the payments as given, when they begin."""
    regular, final = PresentValues(periods, rate, has_balloon=bool(loan.balloon)).after(loan.interest_only)
    return loan.payment * regular + loan.balloon * final


def _payment(loan: Loan, periods: Periods) -> Decimal:
    worth = PresentValues(periods, loan.rate, has_balloon=bool(loan.balloon))
    payment = unrounded_payment(loan, worth, loan.debt, loan.interest_only)
    if loan.balloon and (payment <= 0 or not round_payment(payment, loan)):
        # The payments must be left enough not to round to nothing.
        regular, final = worth.after(loan.interest_only)
        least = smallest_unit(loan.places) / 2 if loan.rounding is Rounding.NEAREST else ZERO
        most = max((loan.debt - least * regular) / final, ZERO)
        raise NoSolution(Reason.BALLOON_TOO_LARGE, rounded(min(most, loan.balloon), loan.places))
    return round_payment(payment, loan)


def _amount(loan: Loan, periods: Periods) -> Decimal:
    amount = rounded(_worth(loan, periods, loan.rate), loan.places) - (loan.debt - loan.amount)
    if amount > MAX_AMOUNT:
        raise NoSolution(Reason.AMOUNT_TOO_LARGE)
    if amount <= loan.fees:
        raise NoSolution(Reason.NOTHING_AFTER_FEES)
    return amount


def _rate(loan: Loan, periods: Periods) -> Decimal:
    count = loan.payments - loan.interest_only - bool(loan.balloon)
    if (total := loan.payment * count + loan.balloon) < loan.debt:
        least = round_payment((loan.debt - loan.balloon) / count, loan._replace(rounding=Rounding.UP))
        raise NoSolution(Reason.PAYMENTS_FALL_SHORT, least)
    if total == loan.debt:
        return ZERO
    if not (rates := find_only(lambda rate: _worth(loan, periods, rate) / loan.debt, _RATES)):
        raise NoSolution(Reason.RATE_TOO_HIGH)
    return min(rates[0], MAX_RATE)


def _never_cleared(loan: Loan, periods: Periods) -> NoSolution:
    worth, cent = PresentValues(periods, loan.rate, has_balloon=False), smallest_unit(loan.places)
    regular, _ = worth.after(min(loan.interest_only, periods.count - 1))
    # A cent more, since the interest is rounded on the way.
    least = round_payment(loan.debt / regular, loan._replace(rounding=Rounding.UP)) + cent
    if loan.payment > rounded(loan.debt * min(worth.rates[2:]), loan.places):
        return NoSolution(Reason.TAKES_TOO_LONG, least)
    interest = rounded(loan.debt * sum(worth.rates[2:]) / (periods.count - 1), loan.places)
    if amortize(loan._replace(payment=interest + cent), periods).rows[-1].closing:
        return NoSolution(Reason.FAR_TOO_LITTLE, least)
    return NoSolution(Reason.INTEREST_NOT_COVERED, interest)
