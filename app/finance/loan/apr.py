"""A loan's two annual percentage rates. Each is the rate at which the payments are worth what was received.

In both, `payments` is every payment in order, `received` is the amount borrowed less the fees paid at the
start, and the result is a fraction a year. It is 0 if the payments total just what was received.
"""

from collections.abc import Callable
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import groupby

from ..arithmetic import ONE, ZERO, as_decimal, geometric_sum
from ..dates import DAYS_IN_PERIOD, months_later, steps_back
from ..roots import find_root_between
from .periods import Periods

# Only a fee of nearly the whole loan, a few days before the first payment, gives more.
_MAX_EFFECTIVE_APR = Decimal("1e40")
# A payment that is discounted by e to this power adds no digit to the present value of the others.
_NEGLIGIBLE_EXPONENT = 300
# The search first looks below about 2% a period, and moves up by this factor until it passes the answer.
_FIRST_UPPER_BOUND = Decimal("0.02")
_WIDENING = 4


def us_apr(payments: list[Decimal], received: Decimal, periods: Periods) -> Decimal:
    """Return the US APR, by the actuarial method of Regulation Z, Appendix J.

    With p payments a year, and a first period of w whole periods and a fraction f, it is p·j where

        received = Σ payment k / ((1 + f·j) × (1 + j)^(w + k − 1))

    For a single payment within a year it is simple interest: the charge / received / the term in years.
    For a single later payment the period is a year, whatever the loan's frequency.

    >>> from .plan import Loan
    >>> periods = Periods(Loan(payments=24))
    >>> f"{us_apr([Decimal(230)] * 24, Decimal(5000), periods):.2%}"
    '9.69%'
    """
    per_year = periods.loan.frequency
    first_length = periods.first_length
    if len(payments) == 1:
        years = _measure_single_payment_term(periods)
        if years <= 1:
            return (payments[0] - received) / received / as_decimal(years)
        per_year = 1
        first_length = years

    whole, fraction = divmod(first_length, 1)

    def grow_to_first_payment(growth: Decimal) -> Decimal:
        return (ONE + as_decimal(fraction) * (growth - ONE)) * growth**whole

    period_growth = _solve_growth(payments, received, grow_to_first_payment)
    return (period_growth - ONE) * per_year


def effective_apr(payments: list[Decimal], received: Decimal, periods: Periods) -> Decimal | None:
    """Return the APR as the EU and the UK define it, or None if it is too large to state.

    With p payments a year, the first of them after t years, it is X where

        received = Σ payment k / (1 + X)^(t + (k − 1)/p)
    """
    per_year = periods.loan.frequency
    periods_to_first = as_decimal(_measure_years_to_first_payment(periods) * per_year)
    period_growth = _solve_growth(payments, received, lambda growth: growth**periods_to_first)
    rate = period_growth**per_year - ONE
    return rate if rate < _MAX_EFFECTIVE_APR else None


def _solve_growth(
    payments: list[Decimal], received: Decimal, grow_to_first_payment: Callable[[Decimal], Decimal]
) -> Decimal:
    """Return 1 + the rate for one period at which the payments are worth `received`.

    `grow_to_first_payment` turns one period's growth into the growth from the start to the first payment.
    The search is on the logarithm of the growth, which stays small however high the rate is.
    """
    if sum(payments) <= received:
        return ONE
    # A run of equal payments is a geometric series, so it is valued in one step.
    runs = [(payment, len(list(run))) for payment, run in groupby(payments)]

    def ratio_of_value_to_received(log_growth: Decimal) -> Decimal:
        growth = log_growth.exp()
        discount = ONE / growth
        significant_runs = runs
        if log_growth:
            # Each run lasts at least a period, so any run after these is negligible.
            significant_runs = runs[: int(_NEGLIGIBLE_EXPONENT / log_growth) + 1]
        value = ZERO  # of the runs taken so far, on the date of their first payment
        for payment, count in reversed(significant_runs):
            if count == 1:
                value = value * discount + payment
            else:
                value = value * discount**count + payment * geometric_sum(discount, count)
        return value / grow_to_first_payment(growth) / received

    low = ZERO
    high = _FIRST_UPPER_BOUND
    while ratio_of_value_to_received(high) > 1:
        low = high
        high *= _WIDENING
    return find_root_between(ratio_of_value_to_received, low, high).exp()


def _measure_years_to_first_payment(periods: Periods) -> Fraction:
    """Return the years to the first payment for the effective APR.

    Whole weeks or months are counted back from the payment, or whole years if payments are yearly and there
    are odd days. The odd days are a share of the year that ends on the last of them, of 365 or 366 days.
    """
    start = periods.loan.start
    first = periods.loan.first_payment_date
    per_year = periods.loan.frequency
    if periods.is_regular or not (start and first):
        return Fraction(1, per_year)

    if per_year in DAYS_IN_PERIOD:
        steps_a_year = 52
        steps, odd_days = divmod((first - start).days, 7)
    else:
        steps_a_year = 12
        steps, odd_days = steps_back(start, first)
    if per_year == 1 and odd_days:
        steps_a_year = 1
        steps, odd_days = steps_back(start, first, 12)

    last_odd_day = start + timedelta(days=odd_days)
    days_in_year = (last_odd_day - months_later(last_odd_day, -12)).days
    return Fraction(steps, steps_a_year) + Fraction(odd_days, days_in_year)


def _measure_single_payment_term(periods: Periods) -> Fraction:
    """Return the term in years of a loan repaid in one payment.

    A term of whole months counts as twelfths of a year. Any other is whole years, counted back from the
    payment, and the days left / 365.
    """
    start = periods.loan.start
    due = periods.due_date(1)
    per_year = periods.loan.frequency
    is_one_period_of_months = periods.is_regular and per_year not in DAYS_IN_PERIOD
    if not (start and due) or is_one_period_of_months:
        return Fraction(1, per_year)
    months, odd_days = steps_back(start, due)
    if not odd_days:
        return Fraction(months, 12)
    years, days_left = steps_back(start, due, 12)
    return years + Fraction(days_left, 365)
