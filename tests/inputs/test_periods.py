import pytest

from app.inputs.numbers import ParseError
from app.inputs.periods import describe_period, split_period

SPELLINGS = {
    1: ["a year", "per annum", "/yr", "pa", "P.A.", "p/a", "annual", "Yearly", "every 12 months", "yr"],
    2: ["half-yearly", "semiannually", "per half year", "every six months", "twice a year"],
    4: ["a quarter", "/qtr", "quarterly", "every 3 months"],
    12: ["a month", "PER MONTH", "each mth", "/mo", "/ mo.", "/m", "pm", "p.m.", "pcm", "(monthly)", "month"],
    13: ["every 4 weeks", "four-weekly"],
    24: ["twice a month", "semi-monthly"],
    26: ["a fortnight", "fortnightly", "every 2 weeks", "every other week", "bi-weekly"],
    52: ["a week", "/wk", "pw", "p/w", "weekly"],
    365: ["a day", "daily", "per diem"],
}


@pytest.mark.parametrize("per_year", SPELLINGS)
@pytest.mark.parametrize("number", ["500", "£1.5k", "1 234,50 €", "0.5%", "2 lakh rupees"])
def test_a_period_is_found_after_any_number(per_year, number):
    for spelling in [*SPELLINGS[per_year], describe_period(per_year)]:
        rest, period = split_period(f"{number} {spelling}")
        assert (rest, period.per_year) == (number, per_year), spelling


@pytest.mark.parametrize(
    ("text", "rest", "per_year"),
    [("Monthly: $500", "$500", 12), ("500pm", "500", 12), ("50kpa", "50k", 1), ("12 LPA", "12 L", 1)],
)
def test_a_period_may_lead_or_touch_the_number(text, rest, per_year):
    found, period = split_period(text)
    assert (found, period.per_year) == (rest, per_year)


@pytest.mark.parametrize(
    "text", ["500", "1.5m", "500 bimonthly", "500 every 2 months", "5 per cent", "9 months"]
)
def test_other_words_are_no_period(text):
    with pytest.raises(ParseError):
        split_period(text)
