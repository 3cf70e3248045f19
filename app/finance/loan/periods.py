"""When a loan's payments fall due, what each period earns, and what the payments to come are worth.

Two caches here hold values that people typed: up to 2,048 rates, and the due dates of up to 8 loans. They
are in the memory of one process, where they outlast the request, and stay until newer entries push them out
or the process ends. They hold no amounts. They are there because the what-if table and the explain search
try many loans that share their rates and dates.
"""

from bisect import bisect_left
from datetime import date
from decimal import Decimal, getcontext
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import pairwise
from math import ceil
from typing import NamedTuple

from ..arithmetic import ONE, ZERO, as_decimal, decimal_context
from ..dates import DAYS_IN_PERIOD, DayCount, periods_later, steps_back, years_between
from ..rates import compounded
from .plan import Loan, RateType

_COMPOUNDINGS_A_YEAR = {RateType.EFFECTIVE: 1, RateType.HALF_YEARLY: 2}
_PERIODS_IN_BLOCK = 12

# The present value of 1 at each payment to come (the annuity factor), and of 1 at the last payment alone
# (the discount factor). It is a plain tuple because a search for the rate makes thousands.
_Factors = tuple[Decimal, Decimal]
_FACTORS_AT_THE_END: _Factors = (ZERO, ONE)


class PeriodLengths(NamedTuple):
    """The lengths of a loan's periods. Few of them differ, so a rate is worked out once for each length."""

    distinct: list[Fraction]  # in years
    indexes: list[int]  # period k lasts distinct[indexes[k − 1]]


class Periods:
    """A loan's calendar. Period k ends with payment k, and payment 0 is the start itself."""

    def __init__(self, loan: Loan) -> None:
        self.loan = loan
        self.count = loan.max_payments
        # Whether the first payment falls exactly one period after the start.
        self.is_regular = True
        if loan.start and loan.first_payment_date:
            self.is_regular = loan.first_payment_date == periods_later(loan.start, 1, loan.frequency)

    def due_date(self, number: int) -> date | None:
        """Return the date of payment `number`, or None if the loan has no dates."""
        loan = self.loan
        if loan.start is None:
            return None
        if loan.first_payment_date and number and not self.is_regular:
            return periods_later(loan.first_payment_date, number - 1, loan.frequency)
        return periods_later(loan.start, number, loan.frequency)

    def find_first_due(self, moment: Fraction | date) -> int:
        """Return the number of the first payment due at or after a date, or a time in years from the start.

        The number is above `count` if the moment is after the last payment.
        """
        if isinstance(moment, Fraction):
            return ceil(moment * self.loan.frequency)
        return bisect_left(
            range(self.count + 1), moment, key=lambda number: self.due_date(number) or date.min
        )

    @cached_property
    def first_length(self) -> Fraction:
        """The length of the first period, in regular periods, as Regulation Z (Appendix J) counts it.

        Whole months are counted back from the first payment and taken as 30 days each, and the odd days
        are added. A weekly or fortnightly loan counts only days. A yearly loan with odd days counts whole
        years, and the days left over as 365ths.
        """
        start = self.loan.start
        first = self.loan.first_payment_date
        per_year = self.loan.frequency
        if self.is_regular or not (start and first):
            return Fraction(1)
        if per_year in DAYS_IN_PERIOD:
            return Fraction((first - start).days, DAYS_IN_PERIOD[per_year])
        months, odd_days = steps_back(start, first)
        if per_year == 1 and odd_days:
            years, odd_days = steps_back(start, first, 12)
            return years + Fraction(odd_days, 365)
        return Fraction((30 * months + odd_days) * per_year, 360)

    @cached_property
    def lengths(self) -> PeriodLengths:
        """Every period's length by the loan's day count. With equal periods, even an odd first is regular."""
        if self.loan.day_count is DayCount.EQUAL:
            return PeriodLengths([Fraction(1, self.loan.frequency)], [0] * self.count)
        due_dates = (self.due_date(number) for number in range(self.count + 1))
        return _measure_periods(tuple(day for day in due_dates if day), self.loan.day_count)

    def years_in(self, number: int) -> Fraction:
        """Return the length of period `number` in years, by the loan's day count."""
        return self.lengths.distinct[self.lengths.indexes[number - 1]]

    def regular_period_rate(self, rate: Decimal) -> Decimal:
        """Return i, the interest that 1 earns at this yearly rate in one of the year's equal periods."""
        return convert_yearly_rate(rate, self.loan.rate_type, Fraction(1, self.loan.frequency))

    def rates(self, rate: Decimal) -> list[Decimal]:
        """Return the interest that 1 earns in each period at this yearly rate. Index k is period k.

        With equal periods, an odd first one of w whole periods and a fraction f earns
        (1 + i)^w × (1 + f·i) − 1, as in Regulation Z.
        """
        distinct, indexes = self.lengths
        rate_by_length = [convert_yearly_rate(rate, self.loan.rate_type, years) for years in distinct]
        rates = [ZERO] + [rate_by_length[index] for index in indexes]
        if self.loan.day_count is DayCount.EQUAL and not self.is_regular:
            whole, fraction = divmod(self.first_length, 1)
            i = rates[1]
            rates[1] = (ONE + i) ** whole * (ONE + as_decimal(fraction) * i) - ONE
        return rates


class PresentValues:
    """What a loan's remaining payments are worth at one yearly rate, with unrounded interest.

    Periods can differ in length, so there is no closed form: the values are worked back from the last
    payment, and remembered.
    """

    def __init__(self, periods: Periods, rate: Decimal, *, has_balloon: bool) -> None:
        self.rates = periods.rates(rate)  # index k is what 1 earns in period k
        self._has_balloon = has_balloon
        self._last = periods.count
        self._length_indexes = periods.lengths.indexes
        self._factors_after = {self._last: _FACTORS_AT_THE_END}  # by payment number

    def factors_after(self, number: int) -> tuple[Decimal, Decimal]:
        """Return the annuity factor and the discount factor just after payment `number`.

        The first is the present value of 1 at each regular payment to come, and the second of 1 at the
        very last payment. For n equal periods at a rate i they are (1 − (1 + i)^−n) / i and (1 + i)^−n,
        or n and 1 when i is 0. A balloon replaces the last regular payment, so the first then omits it.

        >>> periods = Periods(Loan(payments=2, frequency=1))
        >>> present_values = PresentValues(periods, Decimal(1), has_balloon=False)
        >>> [f"{factor:.2f}" for factor in present_values.factors_after(0)]
        ['0.75', '0.25']
        """
        if number not in self._factors_after:
            self._work_back_to(number)
        annuity, discount = self._factors_after[number]
        if self._has_balloon and number < self._last:
            annuity -= discount
        return annuity, discount

    def _work_back_to(self, number: int) -> None:
        """Fill in the factors after payment `number`: back by whole blocks, and then a period at a time."""
        # The first period may be odd, so it is never part of a block.
        whole_blocks = (self._last - max(number, 1)) // _PERIODS_IN_BLOCK
        blocks_start = self._last - whole_blocks * _PERIODS_IN_BLOCK
        if blocks_start not in self._factors_after:
            self._work_back_in_blocks(blocks_start)
        for period in range(blocks_start, number, -1):
            self._factors_after[period - 1] = _step_back(self._factors_after[period], self.rates[period])

    def _work_back_in_blocks(self, number: int) -> None:
        """Fill in the factors at the start of each block, from the last payment back to payment `number`.

        Most blocks repeat the period lengths of another, so each pattern of lengths is summed only once.
        """
        factors_by_pattern: dict[tuple[int, ...], _Factors] = {}
        for end in range(self._last, number, -_PERIODS_IN_BLOCK):
            start = end - _PERIODS_IN_BLOCK
            pattern = tuple(self._length_indexes[start:end])
            if pattern not in factors_by_pattern:
                factors = _FACTORS_AT_THE_END
                for period in range(end, start, -1):
                    factors = _step_back(factors, self.rates[period])
                factors_by_pattern[pattern] = factors
            block_annuity, block_discount = factors_by_pattern[pattern]
            later_annuity, later_discount = self._factors_after[end]
            annuity = block_annuity + block_discount * later_annuity
            self._factors_after[start] = (annuity, block_discount * later_discount)


def convert_yearly_rate(rate: Decimal, rate_type: RateType, years: Fraction) -> Decimal:
    """Return the interest that 1 earns in `years` at this yearly rate.

    Over x years that is rate × x for a nominal rate, (1 + rate)^x − 1 for an effective one, and
    (1 + rate/2)^(2x) − 1 for a half-yearly one.

    >>> convert_yearly_rate(Decimal("0.06"), RateType.NOMINAL, Fraction(1, 12))
    Decimal('0.005')
    >>> convert_yearly_rate(Decimal("0.06"), RateType.HALF_YEARLY, Fraction(1))
    Decimal('0.0609')
    """
    if rate_type is RateType.NOMINAL:
        return rate * years.numerator / years.denominator
    return _compound_interest(rate, _COMPOUNDINGS_A_YEAR[rate_type], years, getcontext().prec)


@lru_cache(maxsize=2048)
def _compound_interest(rate: Decimal, times_a_year: int, years: Fraction, digits: int) -> Decimal:
    """Return the interest that 1 earns in `years`. The precision is an argument so that it keys the cache."""
    with decimal_context(digits):
        return compounded(rate, times_a_year).over(years) - ONE


@lru_cache(maxsize=8)
def _measure_periods(dates: tuple[date, ...], day_count: DayCount) -> PeriodLengths:
    """Return the lengths of the periods between these dates. Callers share the lists: do not change them."""
    index_by_length: dict[Fraction, int] = {}
    indexes = []
    for start, end in pairwise(dates):
        years = years_between(start, end, day_count)
        indexes.append(index_by_length.setdefault(years, len(index_by_length)))
    return PeriodLengths(list(index_by_length), indexes)


def _step_back(factors: _Factors, rate: Decimal) -> _Factors:
    """Return the factors one period earlier, when there is one more payment to come."""
    annuity, discount = factors
    growth = ONE + rate
    return (annuity + ONE) / growth, discount / growth
