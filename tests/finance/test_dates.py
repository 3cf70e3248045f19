"""The calendar that loans rest on."""

from datetime import date, timedelta
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.finance.dates import DayCount, periods_later, steps_back, years_between

from ..oracles.loan import whole_months


def test_a_month_keeps_its_day_after_a_shorter_one():
    days = [str(periods_later(date(2027, 12, 31), number, 12)) for number in (1, 2, 3, 4, 14)]
    assert days == ["2028-01-31", "2028-02-29", "2028-03-31", "2028-04-30", "2029-02-28"]


@pytest.mark.parametrize(
    ("day_count", "years"),
    [
        (DayCount.ACTUAL_360, Fraction(31, 360)),
        (DayCount.ACTUAL_365, Fraction(31, 365)),
        (DayCount.ACTUAL_ACTUAL, Fraction(17, 365) + Fraction(14, 366)),
    ],
)
def test_days_across_the_start_of_a_leap_year(day_count, years):
    assert years_between(date(2027, 12, 15), date(2028, 1, 15), day_count) == years


@given(st.dates(date(1900, 1, 1), date(2200, 1, 1)), st.integers(0, 731))
def test_months_are_counted_back_as_the_ledger_counts_them(start, days):
    end = start + timedelta(days)
    assert steps_back(start, end) == whole_months(start, end)
