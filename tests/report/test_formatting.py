from decimal import Decimal
from fractions import Fraction

import pytest

from app.report.formatting import Formatter
from app.report.report import BarPart, build_bar

WRITE = Formatter("en-US", "USD")


@pytest.mark.parametrize(
    ("term", "words"),
    [
        ("1", "1 year"),
        ("177/12", "14 years 9 months"),
        ("1/12", "1 month"),
        ("444/365", "1 year 79 days"),
        (Fraction(74, 12) + Fraction(5, 365), "6 years 2 months 5 days"),
        (Fraction(1, 12) + Fraction(1, 365), "1 month 1 day"),
        ("8.771", "8.77 years"),
        ("2.001", "2.001 years"),
    ],
)
def test_a_length_of_time_is_in_the_units_that_fit_it(term, words):
    assert WRITE.duration(Fraction(term)) == words


@pytest.mark.parametrize(
    ("fraction", "words"), [("0.0722901", "7.229%"), ("0.0000012", "0.00012%"), ("-0.9999999", "−99.99999%")]
)
def test_a_rate_is_never_rounded_to_nothing_or_to_a_total_loss(fraction, words):
    assert WRITE.percent(Decimal(fraction)) == words


def test_a_bars_shares_make_a_hundred():
    bar = build_bar("", [BarPart("", "", Decimal(amount)) for amount in (1, 0, 1, 1)], WRITE)
    assert [str(segment.share) for segment in bar.segments] == ["33.3", "33.4", "33.3"]
