import subprocess
import sys
from datetime import date
from decimal import Decimal
from fractions import Fraction
from html import unescape
from pathlib import Path

import pytest
from babel.localedata import locale_identifiers
from babel.numbers import format_decimal

from app.calculators.future_value.form import FutureValueForm
from app.inputs.dates import describe_date, parse_date
from app.inputs.locales import defaults_for_languages, number_format_for
from app.report.formatting import Formatter

from ..support.reading import element, text_of

GROWTH = """
import resource
from babel.localedata import locale_identifiers
from app.inputs.locales import normalize_tag, number_format_for

def peak():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss

before = peak()
for name in sorted(locale_identifiers())[::4]:
    number_format_for(normalize_tag(name), "USD")
print(peak() - before)
"""


def assert_numbers_read_back(tag, code):
    write, form = Formatter(tag, code), FutureValueForm([("currency", code), ("locale", tag)])
    for digits in (5, 10_000, 123_400, 463_872, -1_234_567_891):
        amount = Decimal(digits).scaleb(-write.places)
        for text in (write.money(amount), form.pv.format(amount)):
            form.pv.raw_data = [text]
            assert (form.pv.parse(text), form.pv.has_foreign_mark) == (amount, False), (tag, text)
        assert form.pv.parse(write.brief_money(amount)) == abs(amount), tag
    assert form.pv.parse(form.pv.format(Decimal("12.345"))) == Decimal("12.345"), tag
    assert form.rate.parse(write.percent(Decimal("-0.07125"))) == Decimal("-7.125"), tag
    for years in (Fraction(1000), Fraction(877, 100)):
        assert form.years.parse(write.duration(years)) == years, tag


@pytest.mark.slow
def test_what_a_page_writes_reads_back_in_every_locale():
    seen = set()
    for name in sorted(locale_identifiers()):
        tag, own = defaults_for_languages([name]).values()
        for code in (own, "JPY", "EUR", "KWD", "CLF"):
            # Most locales share their style with another.
            if (style := number_format_for(tag, code)) not in seen:
                seen.add(style)
                assert_numbers_read_back(tag, code)
        for day in (date(2027, month, 15) for month in range(1, 13)):
            assert {parse_date(describe_date(day, short=short), tag) for short in (True, False)} == {day}, tag


@pytest.mark.parametrize("number", ["0.00583333", "12.345", "-1234567.891234", "10000000"])
def test_lakhs_group_only_the_whole_part(number):
    theirs = format_decimal(number, locale="en_IN", decimal_quantization=False)
    assert Formatter("en-IN", "INR").number_format.format_grouped(Decimal(number)) == theirs


def test_a_month_of_the_locales_own_is_still_read():
    assert (
        parse_date("15. marraskuuta 2027", "fi") == parse_date("15 marras 2027", "fi") == date(2027, 11, 15)
    )


# The decimal marks and the last two groupings are those of ICU's NumberFormat, with Latin digits.
@pytest.mark.parametrize(
    ("locale", "money", "rate"),
    [
        ("fr-CH", "1'234'567.89 CHF", "2,5"),
        ("de-AT", "CHF 1.234.567,89", "2,5"),
        ("ff-Adlm", "CHF 1⹁234⹁567.89", "2.5"),
    ],
)
def test_money_has_its_own_marks(page, locale, money, rate):
    html = page(f"pv=1234567.89&rate=0&inflation=2.5&years=1&currency=CHF&locale={locale}")
    assert text_of(element(html, "headline")).endswith(money)
    assert f'value="{money.strip("CHF ")}"' in unescape(html)
    assert f'value="{rate}"' in html


@pytest.mark.parametrize("typed", ["10,50", "10.50"])
def test_swiss_french_takes_either_mark_without_a_note(answer, typed):
    result = answer(f"pv={typed}&rate=5&years=1&currency=CHF&locale=fr-CH")
    assert (result["present_value"], result["notes"]) == ("10.50", [])


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="ru_maxrss is in kilobytes on Linux")
def test_locales_do_not_stay_in_memory():
    """Babel's own data for this quarter of them takes over 100 MB."""
    # A process starts with its parent's peak, so a shell stands between this one and the test's.
    command = ["sh", "-c", '"$0" -c "$1"; exit', sys.executable, GROWTH]
    assert int(subprocess.check_output(command, cwd=Path(__file__).parents[2])) < 40_000
