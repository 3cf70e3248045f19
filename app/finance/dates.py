"""Dates of the calendar: steps between them, and the years that lie between two."""

from calendar import isleap, monthrange
from datetime import date, timedelta
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

# Of the periods that are not whole months.
DAYS_IN_PERIOD = {52: 7, 26: 14}


class Month(NamedTuple):
    year: int
    month: int


class DayCount(StrEnum):
    EQUAL = "equal"
    ACTUAL_365 = "actual/365"
    ACTUAL_360 = "actual/360"
    ACTUAL_ACTUAL = "actual/actual"


def months_later(day: date, months: int) -> date:
    """Keeps the day, or takes the last of a shorter month.

    >>> str(months_later(date(2028, 1, 31), 1))
    '2028-02-29'
    """
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, day.day if day.day < 29 else min(day.day, monthrange(year, month + 1)[1]))


def periods_later(day: date, periods: int, per_year: int) -> date:
    if per_year in DAYS_IN_PERIOD:
        return day + timedelta(periods * DAYS_IN_PERIOD[per_year])
    return months_later(day, periods * 12 // per_year)


def steps_back(start: date, end: date, months: int = 1) -> tuple[int, int]:
    """Whole steps of so many months, counted back from `end` without passing `start`, and the odd days left.

    >>> steps_back(date(1978, 2, 10), date(1978, 4, 1))
    (1, 19)
    """
    steps = ((end.year - start.year) * 12 + end.month - start.month) // months
    if months_later(end, -steps * months) < start:
        steps -= 1
    return steps, (months_later(end, -steps * months) - start).days


def years_between(start: date, end: date, day_count: DayCount) -> Fraction:
    """By actual days, the first counted and not the last."""
    if day_count is not DayCount.ACTUAL_ACTUAL:
        return Fraction((end - start).days, 360 if day_count is DayCount.ACTUAL_360 else 365)
    years = Fraction(0)
    for year in range(start.year, end.year + 1):
        days = (min(end, date(year + 1, 1, 1)) - max(start, date(year, 1, 1))).days
        years += Fraction(days, 365 + isleap(year))
    return years
