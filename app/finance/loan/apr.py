"""The two annual percentage rates: the rate at which the payments are worth what the borrower gets."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from itertools import groupby

from ..arithmetic import ONE, ZERO, as_decimal, geometric_sum
from ..dates import DAYS_IN_PERIOD, months_later, steps_back
from ..roots import narrow
from .periods import Periods

# Only a fee of nearly the whole loan, a few days before the first payment, gives more.
_VAST = Decimal("1e40")
# Discounted by e to this power, no payment adds a digit to the worth of the rest.
_FADED = 300


def us_apr(payments: list[Decimal], received: Decimal, periods: Periods) -> Decimal:
    """By the actuarial method of Regulation Z, Appendix J."""
    if len(payments) == 1 and (years := _single_term(periods)):
        return (payments[0] - received) / received / as_decimal(years)
    whole, part = divmod(periods.first_length, 1)
    growth = _growth(payments, received, lambda it: (ONE + as_decimal(part) * (it - ONE)) * it**whole)
    return (growth - ONE) * periods.loan.frequency


def effective_apr(payments: list[Decimal], received: Decimal, periods: Periods) -> Decimal | None:
    """As in the EU and the UK. Returns None for one too vast to state."""
    per_year = periods.loan.frequency
    wait = as_decimal(_years_to_first(periods) * per_year)
    rate = _growth(payments, received, lambda it: it**wait) ** per_year - ONE
    return rate if rate < _VAST else None


def _growth(payments: list[Decimal], received: Decimal, until_first: Callable[[Decimal], Decimal]) -> Decimal:
    """1 + the rate for one period. The search is on its logarithm, which is never large."""
    if sum(payments) <= received:
        return ONE
    runs = [(payment, len(list(run))) for payment, run in groupby(payments)]

    def ratio(force: Decimal) -> Decimal:
        growth, worth = force.exp(), ZERO
        step = ONE / growth
        for payment, count in reversed(runs[: int(_FADED / force) + 1] if force else runs):
            worth = (
                worth * step + payment
                if count == 1
                else worth * step**count + payment * geometric_sum(step, count)
            )
        return worth / until_first(growth) / received

    low, high = ZERO, Decimal("0.02")
    while ratio(high) > 1:
        low, high = high, 4 * high
    return narrow(ratio, low, high).exp()


def _years_to_first(periods: Periods) -> Fraction:
    start, first, per_year = periods.loan.start, periods.loan.first, periods.loan.frequency
    if periods.is_regular or per_year == 1 or not (start and first):
        return periods.first_length / per_year
    if per_year in DAYS_IN_PERIOD:
        weeks, days = divmod((first - start).days, 7)
        return Fraction(weeks, 52) + Fraction(days, 365)
    months, days = steps_back(start, first)
    return Fraction(months, 12) + Fraction(days, 365)


def _single_term(periods: Periods) -> Fraction | None:
    """In years, of a loan that is repaid in one payment within a year."""
    start, due, per_year = periods.loan.start, periods.due(1), periods.loan.frequency
    if not (start and due) or (periods.is_regular and per_year not in DAYS_IN_PERIOD):
        return Fraction(1, per_year)
    if due > months_later(start, 12):
        return None
    months, days = steps_back(start, due)
    return Fraction((due - start).days, 365) if days else Fraction(months, 12)
