"""When a loan's payments fall due, and what each period earns."""

from bisect import bisect_left
from datetime import date
from decimal import Decimal, getcontext
from fractions import Fraction
from functools import cached_property, lru_cache, reduce
from itertools import pairwise
from math import ceil

from ..arithmetic import ONE, ZERO, as_decimal, decimal_context
from ..dates import DAYS_IN_PERIOD, DayCount, periods_later, steps_back, years_between
from ..rates import compounded
from .plan import Loan, RateType

_COMPOUNDINGS = {RateType.EFFECTIVE: 1, RateType.HALF_YEARLY: 2}
_BLOCK = 12


def earned(rate: Decimal, rate_type: RateType, years: Fraction) -> Decimal:
    """By 1, in that time."""
    if rate_type is RateType.NOMINAL:
        return rate * years.numerator / years.denominator
    return _compounded(rate, _COMPOUNDINGS[rate_type], years, getcontext().prec)


# What-if and explain try many loans that share their rates and their dates.
@lru_cache(maxsize=2048)
def _compounded(rate: Decimal, times: int, years: Fraction, digits: int) -> Decimal:
    with decimal_context(digits):
        return compounded(rate, times).over(years) - ONE


@lru_cache(maxsize=8)
def _lengths(dates: tuple[date, ...], day_count: DayCount) -> tuple[list[Fraction], list[int]]:
    places: dict[Fraction, int] = {}
    each = [places.setdefault(years_between(*ends, day_count), len(places)) for ends in pairwise(dates)]
    return list(places), each


class Periods:
    """Period k ends with payment k, and payment 0 is the start itself."""

    def __init__(self, loan: Loan) -> None:
        self.loan, self.count, start, first = loan, loan.max_payments, loan.start, loan.first
        self.is_regular = not (start and first) or first == periods_later(start, 1, loan.frequency)

    def due(self, number: int) -> date | None:
        start, first, per_year = self.loan.start, self.loan.first, self.loan.frequency
        if first and number and not self.is_regular:
            return periods_later(first, number - 1, per_year)
        return start and periods_later(start, number, per_year)

    def first_due_from(self, moment: Fraction | date) -> int:
        if isinstance(moment, Fraction):
            return ceil(moment * self.loan.frequency)
        return bisect_left(range(self.count + 1), moment, key=lambda number: self.due(number) or date.min)

    @cached_property
    def first_length(self) -> Fraction:
        """In periods, as Regulation Z counts it."""
        start, first, per_year = self.loan.start, self.loan.first, self.loan.frequency
        if self.is_regular or not (start and first):
            return Fraction(1)
        if per_year in DAYS_IN_PERIOD:
            return Fraction((first - start).days, DAYS_IN_PERIOD[per_year])
        months, days = steps_back(start, first)
        if per_year == 1 and days:
            years, days = steps_back(start, first, 12)
            return years + Fraction(days, 365)
        return Fraction((30 * months + days) * per_year, 360)

    @cached_property
    def lengths(self) -> tuple[list[Fraction], list[int]]:
        """The few different lengths in years, and which of them each period has."""
        if self.loan.day_count is DayCount.EQUAL:
            return [Fraction(1, self.loan.frequency)], [0] * self.count
        return _lengths(tuple(filter(None, map(self.due, range(self.count + 1)))), self.loan.day_count)

    def years_in(self, number: int) -> Fraction:
        lengths, each = self.lengths
        return lengths[each[number - 1]]

    def usual_rate(self, rate: Decimal) -> Decimal:
        """What 1 earns in one of equal periods."""
        return earned(rate, self.loan.rate_type, Fraction(1, self.loan.frequency))

    def rates(self, rate: Decimal) -> list[Decimal]:
        """What 1 earns in each period, by its number."""
        lengths, each = self.lengths
        by_length = [earned(rate, self.loan.rate_type, years) for years in lengths]
        rates = [ZERO, *map(by_length.__getitem__, each)]
        if self.loan.day_count is DayCount.EQUAL and not self.is_regular:
            whole, part = divmod(self.first_length, 1)
            rates[1] = (ONE + rates[1]) ** whole * (ONE + as_decimal(part) * rates[1]) - ONE
        return rates


class PresentValues:
    """What later payments are worth at one rate, with unrounded interest.

    It is worked back from the last, a block of periods at a time. Few blocks differ, so each is summed once.
    """

    def __init__(self, periods: Periods, rate: Decimal, *, has_balloon: bool) -> None:
        self.rates, self._has_balloon, self._last = periods.rates(rate), has_balloon, periods.count
        self._lengths = periods.lengths[1]
        self._known = {self._last: (ZERO, ONE)}

    def after(self, number: int) -> tuple[Decimal, Decimal]:
        """Just after that payment: of 1 at each regular payment to come, and of 1 at the very last."""
        if number not in self._known:
            self._work_back(number)
        every, final = self._known[number]
        return every - final if self._has_balloon and number < self._last else every, final

    def _work_back(self, number: int) -> None:
        blocks: dict[tuple[int, ...], tuple[Decimal, Decimal]] = {}
        # The first period may be odd, so it is never part of a block.
        end = self._last - (self._last - max(number, 1)) // _BLOCK * _BLOCK
        for paid in range(self._last, end, -_BLOCK) if end not in self._known else ():
            if (key := tuple(self._lengths[paid - _BLOCK : paid])) not in blocks:
                blocks[key] = reduce(_earlier, self.rates[paid : paid - _BLOCK : -1], (ZERO, ONE))
            (within, discount), (every, final) = blocks[key], self._known[paid]
            self._known[paid - _BLOCK] = within + discount * every, discount * final
        for paid in range(end, number, -1):
            self._known[paid - 1] = _earlier(self._known[paid], self.rates[paid])


def _earlier(worth: tuple[Decimal, Decimal], rate: Decimal) -> tuple[Decimal, Decimal]:
    """By one period, and so with one more payment to come."""
    growth = ONE + rate
    return (worth[0] + ONE) / growth, worth[1] / growth
