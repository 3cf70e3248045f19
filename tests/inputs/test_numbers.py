from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.inputs.numbers import (
    AmbiguousNumber,
    NumberKind,
    ParseError,
    TooPrecise,
    format_number,
    parse_number,
)


def read_number(*arguments):
    return parse_number(*arguments).value


AMOUNTS = {
    "10000": [
        "10,000",
        "10 000",
        "10'000",
        "10’000",
        "10k",
        "10 K",
        "1E+04",
        "１０，０００",
        "10.000,00",
        "$10,000.",
    ],
    "1234.56": ["1,234.56", "1.234,56", "1\u202f234,56\xa0€", "1234,56", "\u200eUS$ 1,234.56", "1 234.56 kr"],
    "100000": ["1,00,000", "₹1,00,000", "Rs. 1,00,000", "inr 100000", "0.1m", "100,000 CHF"],
    "-500": [
        "-500",
        "−500",
        "–500",
        "(500)",
        "($500)",
        "$(500)",
        "-$500",
        "$-500",
        "500-",
        "- 500",
        "－５００",
    ],
    "1000": [
        "€1000,-",
        "1.000,-",
        "CHF 1'000.–",
        "1 000,-- kr",
        "Rs.1,000/-",
        "1 thousand",
        "१,०००",
        "١٬٠٠٠",
    ],
    "3500000": ["35 lakh", "35L", "3.5 million", "0.35 Cr", "350万円", "0.0035bn", "3,5 Mio. €"],
    "1.5": ["1,5", "1.5", "+1.50", "15e-1", "1.5000"],
    "0.125": ["0.125", "0,125", ".125", ",125"],
    "1234.567": ["1234.567", "1234,567", "1 234,567", "1,234.567"],
    "1125000": ["1.125m", "1,125k", "1.125E+06", "1,125E+06", "1.125.000"],
}


@pytest.mark.parametrize(
    ("text", "value"), [(text, value) for value, texts in AMOUNTS.items() for text in texts]
)
def test_amounts_as_people_type_them(text, value):
    assert read_number(text, NumberKind.AMOUNT) == Decimal(value)


@pytest.mark.parametrize(
    ("text", "kind", "value"),
    [
        ("7,125", NumberKind.PERCENT, "7.125"),
        ("4.125", NumberKind.PERCENT, "4.125"),
        ("7,5 %", NumberKind.PERCENT, "7.5"),
        ("%7", NumberKind.PERCENT, "7"),
        ("(2％)", NumberKind.PERCENT, "-2"),
        ("5½", NumberKind.PERCENT, "5.5"),
        ("-5 3/8 %", NumberKind.PERCENT, "-5.375"),
        ("7 percent", NumberKind.PERCENT, "7"),
        ("٧٫٥٪", NumberKind.PERCENT, "7.5"),
        ("2.125", NumberKind.COUNT, "2.125"),
        ("2,5", NumberKind.COUNT, "2.5"),
        ("1,000", NumberKind.COUNT, "1000"),
    ],
)
def test_percentages_and_counts(text, kind, value):
    assert read_number(text, kind) == Decimal(value)


@pytest.mark.parametrize(
    "text",
    [
        *(
            "NaN",
            "sNaN",
            "Infinity",
            "1_000",
            "1,23,4",
            "12abc",
            "5%",
            "--5",
            "(-5)",
            "(5",
            "5+",
            "1 2",
            "10²",
            "½",
        ),
        *(
            "1.2.3",
            "1,234.5,6",
            "1,234 567.8",
            "1e",
            "1k2",
            "10kk",
            "$",
            ".",
            "0x10",
            "1+1",
            "5 zillion",
            "zz$5",
        ),
    ],
)
def test_anything_else_is_unreadable(text):
    with pytest.raises(ParseError):
        read_number(text, NumberKind.AMOUNT)


@pytest.mark.parametrize("text", ["$5", "1/0", "11/2", "5,-", "5%%", "5 apples"])
def test_these_are_no_rate(text):
    with pytest.raises(ParseError):
        read_number(text, NumberKind.PERCENT)


@pytest.mark.parametrize("text", ["10.000", "€1.250", "-999.999", "10,0000", "10,00000"])
def test_an_amount_with_two_readings_is_not_guessed(text):
    with pytest.raises(AmbiguousNumber):
        read_number(text, NumberKind.AMOUNT)


def test_a_vanishing_number_is_not_read_as_zero():
    with pytest.raises(TooPrecise):
        read_number("1e-9999999999999999999999", NumberKind.AMOUNT)


@given(st.integers(-(10**15), 10**15), st.integers(0, 45), st.sampled_from(NumberKind))
def test_what_is_written_reads_back(digits, places, kind):
    value = Decimal(f"{digits}e-{places}")
    assert read_number(format_number(value, kind), kind) == value
