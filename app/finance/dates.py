"""Calendar arithmetic: stepping from one date to another, and counting the years between two."""

from calendar import isleap, monthrange
from datetime import date, timedelta
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

# The length of a weekly and a biweekly period, by the number of periods in a year.
DAYS_IN_PERIOD = {52: 7, 26: 14}

_DAYS_IN_SHORTEST_MONTH = 28


class Month(NamedTuple):
    """A calendar month, with no day."""

    year: int
    month: int  # 1 is January


class DayCount(StrEnum):
    """How the time between two dates becomes the fraction of a year for which interest is charged."""

    EQUAL = "equal"  # every regular period is the same length, however many days it has
    ACTUAL_365 = "actual/365"  # days ÷ 365
    ACTUAL_360 = "actual/360"  # days ÷ 360
    ACTUAL_ACTUAL = "actual/actual"  # each day is 1/365 of a year, or 1/366 in a leap year


def months_later(day: date, months: int) -> date:
    """Return the same day of the month `months` later, or the last day if that month is too short.

    A negative number of months goes back.

    >>> str(months_later(date(2028, 1, 31), 1))
    '2028-02-29'
    """
    year, month_index = divmod(day.year * 12 + day.month - 1 + months, 12)
    month = month_index + 1
    if day.day <= _DAYS_IN_SHORTEST_MONTH:
        return date(year, month, day.day)
    _, days_in_month = monthrange(year, month)
    return date(year, month, min(day.day, days_in_month))


def periods_later(day: date, periods: int, per_year: int) -> date:
    """Return the date `periods` payment periods after `day`, when a year has `per_year` of them.

    Weekly and biweekly periods are counted in days, and all others in whole months.

    >>> str(periods_later(date(2027, 1, 15), 2, 26)), str(periods_later(date(2027, 1, 15), 2, 4))
    ('2027-02-12', '2027-07-15')
    """
    if per_year in DAYS_IN_PERIOD:
        return day + timedelta(days=periods * DAYS_IN_PERIOD[per_year])
    return months_later(day, periods * 12 // per_year)


def steps_back(start: date, end: date, months: int = 1) -> tuple[int, int]:
    """Split the time from `start` to `end` into whole steps of `months` months, and the odd days left.

    The steps are counted back from `end`, so the odd days are those just after `start`.

    >>> steps_back(date(1978, 2, 10), date(1978, 4, 1))
    (1, 19)
    """
    months_apart = (end.year - start.year) * 12 + end.month - start.month
    steps = months_apart // months
    if months_later(end, -steps * months) < start:
        steps -= 1
    odd_days = (months_later(end, -steps * months) - start).days
    return steps, odd_days


def years_between(start: date, end: date, day_count: DayCount) -> Fraction:
    """Return the years from `start` to `end` by their actual days, counting the first day but not the last.

    `DayCount.EQUAL` has no rule for days, and is treated as actual/365.

    >>> years_between(date(2027, 1, 1), date(2027, 4, 1), DayCount.ACTUAL_360)
    Fraction(1, 4)
    """
    if day_count is not DayCount.ACTUAL_ACTUAL:
        days_in_year = 360 if day_count is DayCount.ACTUAL_360 else 365
        return Fraction((end - start).days, days_in_year)

    years = Fraction(0)
    for year in range(start.year, end.year + 1):
        counted_from = max(start, date(year, 1, 1))
        counted_until = min(end, date(year + 1, 1, 1))
        days_in_year = 366 if isleap(year) else 365
        years += Fraction((counted_until - counted_from).days, days_in_year)
    return years
