from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.finance.dates import Month
from app.inputs.dates import (
    AmbiguousDate,
    describe_date,
    describe_month,
    format_moment,
    parse_date,
    parse_date_or_month,
)
from app.inputs.locales import OFFERED_LOCALES
from app.inputs.numbers import ParseError


@pytest.mark.parametrize(
    ("text", "locale", "day"),
    [
        ("2026-03-04", "", "2026-03-04"),
        ("2026/3/4", "en-GB", "2026-03-04"),
        ("20260304", "", "2026-03-04"),
        ("4 March 2026", "en-US", "2026-03-04"),
        ("Wed, March 4th, 2026", "", "2026-03-04"),
        ("the 4th of Sept 2026", "", "2026-09-04"),
        ("04.03.2026", "", "2026-03-04"),
        ("04/03/2026", "en-GB", "2026-03-04"),
        ("04/03/2026", "en-US", "2026-04-03"),
        ("13/03/2026", "en-US", "2026-03-13"),
        ("3/13/2026", "", "2026-03-13"),
        ("3/3/2026", "", "2026-03-03"),
        ("4. März 2026", "de-DE", "2026-03-04"),
        ("1er août 2026", "fr-FR", "2026-08-01"),
        ("4 de marzo de 2026", "es-ES", "2026-03-04"),
        ("２０２６年３月４日", "", "2026-03-04"),
        ("29 Feb 2028", "", "2028-02-29"),
    ],
)
def test_a_date_is_read_as_it_was_meant(text, locale, day):
    assert parse_date(text, locale) == date.fromisoformat(day)


def test_without_a_locale_a_date_may_have_two_readings():
    with pytest.raises(AmbiguousDate) as raised:
        parse_date("03/04/2026")
    assert raised.value.readings == [date(2026, 4, 3), date(2026, 3, 4)]


@pytest.mark.parametrize(
    "text",
    ["", "soon", "2026", "March 2026", "29 Feb 2027", "13/13/2026", "4/3/26", "4 Ju 2026", "2026-13-01"],
)
def test_what_is_no_date_is_refused(text):
    with pytest.raises(ParseError):
        parse_date(text)


@pytest.mark.parametrize("text", ["2027-03", "3/2027", "03.2027", "MARCH 2027", "2027 mar", "in Mar 2027"])
def test_a_month_is_read(text):
    assert parse_date_or_month(text) == (2027, 3)


@pytest.mark.parametrize("text", ["2027", "2027-13", "2027-00", "March", "Smarch 2027", "2027-02-30"])
def test_what_is_no_month_is_refused(text):
    with pytest.raises(ParseError):
        parse_date_or_month(text)


@pytest.mark.parametrize("locale", ["", *OFFERED_LOCALES])
@given(st.dates(date(1900, 1, 1), date(2200, 12, 31)), st.booleans())
def test_what_a_page_writes_reads_back(locale, day, short):
    assert parse_date(describe_date(day, short=short), locale) == day
    assert parse_date_or_month(format_moment(day), locale) == day
    month = Month(day.year, day.month)
    assert (
        parse_date_or_month(format_moment(month), locale)
        == parse_date_or_month(describe_month(month, short=short), locale)
        == month
    )
