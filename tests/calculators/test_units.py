"""Rates, amounts and times in people's own units. Expected figures are worked by hand, or published."""

import re
from datetime import date
from decimal import Decimal
from html import unescape
from urllib.parse import parse_qsl, urlencode

import pytest

from app.calculators import CALCULATORS
from app.calculators.future_value import CALCULATOR
from app.inputs.fields import ChoiceField, DateField, NameField

from ..support.fields import all_fields
from ..support.reading import element, form_of, text_of

SAVER = "/?pv=1000&rate=5&years=3"
DATED = f"{SAVER}&start=2026-01-15&change1=once&amount1=10&after1=1"
TEXTBOOK = "/?mode=periods&pv=1000&rate=1&periods=60"
LOAN = "/loan?amount=12000&rate=9&years=2"
DATED_LOAN = f"{LOAN}&start=2026-01-15&change1=once&amount1=10&after1=1"
RETIREE = "/retire?age=50&retire=60&spending=4000&rate=5&inflation=2"
PENSION = f"{RETIREE}&change1=income&amount1=900&at1=67"
ON_PAGE = "written=en-US USD"


def edited(link, changes, route=""):
    """Return a link with some parameters replaced, perhaps to another of its calculator's routes."""
    path, _, query = link.partition("?")
    params = dict(parse_qsl(query)) | dict(parse_qsl(changes))
    return f"{path.rstrip('/') + route or '/'}?{urlencode(params)}"


@pytest.fixture
def result(client):
    return lambda link, changes="": client.get(edited(link, changes, "/result.json")).json


@pytest.fixture
def html(client):
    return lambda link, changes="": client.get(edited(link, changes, "/live")).text


@pytest.mark.parametrize(
    ("link", "typed", "usual", "note"),
    [
        (SAVER, "rate=0.66&rate_per=month", "rate=7.92", "0.66% a month is read as 7.92% a year."),
        (SAVER, "rate=2%/qtr&rate_per=day&rate_type=effective", "rate=8&compounding=quarterly", "8% a year"),
        (SAVER, "rate=2 pm&compounding=never", "rate=24&compounding=never", "24% a year"),
        (SAVER, "rate=2% per month compounded monthly&compounding=daily", "rate=24", "24% a year"),
        (SAVER, "rate=5% annually&rate_per=month", "", ""),
        (SAVER, "rate=5% APR&rate_per=month", "", ""),
        (SAVER, "pv=1000 US dollars&pmt=$50 per month&years=3-year", "pmt=50", ""),
        (SAVER, "mode=periods&periods=3&rate_per=month", "mode=periods&periods=3", ""),
        (DATED, "rate=1 a month&change1=rate&amount1=0.5", "rate=12&change1=rate&amount1=6", "6% a year"),
        (DATED, "rate=1 a month&change1=rate&amount1=4% pa", "rate=12&change1=rate&amount1=4", "12% a year"),
        # 1.02 to the fourth power is 1.08243216.
        (
            f"{DATED}&rate_type=effective",
            "change1=rate&amount1=2% a quarter",
            "change1=rate&amount1=8.243216",
            "8.243216% a year",
        ),
        (DATED, "after1=6/2027", "after1=1y5m", "the day of 15 January 2026 is dropped"),
        (DATED, "after1=06.2027&start=2026-01", "after1=1y5m", "June 2027 is read as 1 year 5 months after"),
        (DATED, "pmt=5&after1=2027-06-10&years=15 Mar 2028", "pmt=5&after1=1y4m26d&years=2y2m", "26 days"),
        (DATED, "after1=2026-03-15&years=2027-01-20", "after1=59d&years=370d", "370 days after the start"),
        (LOAN, "rate=1.5&rate_per=month&rate_type=effective", "rate=18", "18% a year"),
        (LOAN, "start=Jan 2026", "start=2026-01-01", "January 2026 is read as 1 January 2026."),
        (DATED_LOAN, "after1=6/2027", "after1=2027-06-01", "1 June 2027"),
        (RETIREE, "spending=48000&spending_per=year", "", "$48,000 a year is read as $4,000 a month."),
        (RETIREE, "spending=$100,000 a year", "spending=8333.33", "$8,333.33 a month"),
        (RETIREE, "spending=4000 pcm&spending_per=year", "", ""),
        (RETIREE, "saving=18000&saving_as=yearly", "saving=1500", "$1,500 a month"),
        (RETIREE, "saving=100 pw&saving_as=percent", "saving=433.33", "$100 a week"),
        (RETIREE, "saving=8%&salary=5k/mo", "saving=8&saving_as=percent&salary=60000", "$60,000 a year"),
        (f"{RETIREE}&locale=de-DE&currency=EUR", "spending=48.000 € p.a.", "", "4.000"),
        (f"{RETIREE}&currency=JPY", "spending=100000 yen a year", "spending=8333", "8,333 a month"),
        (PENSION, "amount1=10800&per1=year", "", "$900 a month"),
        (f"{PENSION}&change1=receive", "per1=year", "", ""),
    ],
)
def test_the_link_holds_the_usual_unit_and_a_note_says_so(result, link, typed, usual, note):
    found = result(link, typed)
    assert found["link"] == result(link, usual)["link"]
    conversions = " ".join(text for text in found["notes"] if "is read as" in text)
    assert note in conversions
    assert bool(note) == bool(conversions)


@pytest.mark.parametrize(
    ("link", "typed", "lists"),
    [
        (SAVER, "rate=2% per quarter", {"rate_per": "quarter", "compounding": "quarterly"}),
        (f"{DATED}&age=40", "pmt=-50/mo&years=Dec 2030&after1=age 42&start=15/1/2026", {}),
        (DATED_LOAN, "rate=1 pm&start=1/2026&after1=06.2027", {"rate_per": "month"}),
        (
            PENSION,
            "spending=48k pa&saving=6000/yr&at1=age 67",
            {"spending_per": "year", "saving_as": "yearly"},
        ),
        (PENSION, "amount1=9000 a year&retire=62.5", {"per1": "year"}),
        (RETIREE, "spending=48,000&spending_per=year", {}),
    ],
)
def test_the_boxes_stay_as_typed_and_their_lists_follow(html, link, typed, lists):
    shown = dict(form_of(html(link, f"{typed}&{ON_PAGE}")))
    expected = dict(parse_qsl(typed)) | lists
    assert {name: shown[name] for name in expected} == expected


def test_a_new_number_format_keeps_the_meaning_of_a_unit_and_a_date(html):
    shown = dict(form_of(html(DATED, f"pmt=1,500 pm&after1=03/04/2027&{ON_PAGE}&locale=de-DE")))
    assert (shown["pmt"], shown["after1"]) == ("1.500 a month", "4 Mar 2027")
    shown = dict(form_of(html(DATED_LOAN, f"after1=03/04/2027&{ON_PAGE}&locale=en-GB")))
    assert shown["after1"] == "4 Mar 2027"


@pytest.mark.parametrize(
    ("link", "typed", "meanings"),
    [
        (SAVER, "rate=8% quarterly", ["rate=32&compounding=quarterly", "rate=8&compounding=quarterly"]),
        (SAVER, "rate=8% p.a. compounded daily", ["rate=8&compounding=daily"]),
        (SAVER, "pmt=3000 a year", ["pmt=3000&frequency=annually", "pmt=250"]),
        (LOAN, "rate=4% half-yearly", ["rate=8", "rate=4&rate_type=half-yearly"]),
        (RETIREE, "spending=12.000 a year", ["spending=1000", "spending=1"]),
        # 1.005 to the twelfth power is 1.061678.
        (RETIREE, "rate=0.5% a month", ["rate=6", "rate=6.1678"]),
    ],
)
def test_each_reading_is_one_click(html, result, link, typed, meanings):
    buttons = re.findall(r'name="use" value="([^"]*)"', element(html(link, typed), "answer"))
    clicked = [result(link, f"{typed}&{urlencode({'use': unescape(value)})}")["link"] for value in buttons]
    assert clicked == [result(link, meaning)["link"] for meaning in meanings]


@pytest.mark.parametrize(
    ("link", "typed", "message"),
    [
        (SAVER, "rate=100% a month", "1,000% or less, and 100% a month is 1200% a year"),
        (SAVER, "rate=1e999 a day", "1,000% or less"),
        (SAVER, "pv=500 a month", "is a single amount"),
        (SAVER, "pv=5%", "cannot be a percentage"),
        (SAVER, "rate=$5", "cannot be an amount of money"),
        (SAVER, "rate=5-7%", "cannot be a range"),
        (SAVER, "tax=15% a month", "is also 15% a year"),
        (SAVER, "years=June 2030", "enter the start date"),
        (DATED, "years=2025-12-01", "must not be before the start"),
        (DATED, "after1=06/30", "Write the year in full"),
        (DATED, "after1=2030", "Add its month"),
        (DATED, "after1=2027-02-30", "a date on the calendar"),
        (DATED_LOAN, "after1=1/15/26", "Write the year in full"),
        (LOAN, "start=Jun 26", "Write the year in full"),
        (SAVER, "pv=1/2", "cannot be that fraction"),
        (RETIREE, "rate=7% real", "cannot be a real rate, so add inflation to it"),
        (RETIREE, "rate=4% after inflation", "cannot be a real rate"),
        (f"{RETIREE}&salary=60000", "match=200 a month", "is a percentage, not an amount a month"),
        (RETIREE, "retire=2050", "looks like a year. Enter an age"),
        (PENSION, "at1=2050", "looks like a year. Enter an age"),
        (RETIREE, "spending=30 an hour", "has “an hour” in it"),
        (RETIREE, "spending=1e999 a year", "or less"),
    ],
)
def test_a_refusal_names_its_cause(result, link, typed, message):
    assert message in result(link, typed)["errors"][typed.partition("=")[0]]


def test_one_name_with_two_units_is_refused(client):
    for repeat in ("rate=5+a+month", "start=2026-01&change1=once&amount1=1&after1=6/2027&after1=7/2027"):
        errors = client.get(f"/result.json?pv=1&rate=5&years=3&{repeat}").json["errors"]
        assert "two different values" in "".join(errors.values())


@pytest.mark.parametrize("calculator", CALCULATORS, ids=lambda calculator: calculator.name)
@pytest.mark.parametrize(
    "text", ["6/2030", "06.2030", "06/30", "1/15/26", "2030-06", "June 2030", "６／２０３０"]
)
def test_no_box_reads_a_date_as_a_number(calculator, text):
    for field in all_fields(calculator):
        if isinstance(field, ChoiceField | DateField | NameField) or field.name == "other":
            continue
        form = calculator.form_class([(field.name, text)])
        (filled,) = (other for other in form.all_fields if other.name == field.name)
        is_refused_as_date = re.search("date|month", "".join(map(str, filled.process_errors)))
        assert is_refused_as_date or filled.moment == (2030, 6), field.name


@pytest.mark.parametrize(("text", "years"), [("6/30", "0.2"), ("73/365", "0.2"), ("10.2083", "10.2083")])
def test_a_fraction_or_a_decimal_is_still_one(result, text, years):
    found = result(SAVER, f"years={text}")
    assert Decimal(found["term"]) == Decimal(years)
    assert found["notes"] == []


@pytest.mark.parametrize(
    ("link", "typed", "note"),
    [
        (DATED, "years=10.2083", "not as a month"),
        (PENSION, "at1=6.2052", "not as a month"),
        (
            DATED_LOAN,
            "after1=12/28",
            "“12/28” is read as a fraction of a year, not as a month and year. Write",
        ),
        (DATED, "years=13/2030", "is read as a fraction of a year"),
        (PENSION, "at1=6/52", "is read as a fraction of a year"),
        (TEXTBOOK, "pmt=100 a year", "100 a year is read as 100 a period"),
        (TEXTBOOK, "rate=6% APR", "6% APR is read as 6% a period"),
        (SAVER, "pmt=10&growth=100", "not an amount"),
        (SAVER, "pv=1000 euros", "the currency is USD"),
    ],
)
def test_what_may_mean_something_else_gets_a_note(result, link, typed, note):
    assert note in " ".join(result(link, typed)["notes"])


@pytest.mark.parametrize("text", ["12/2028", "10/12", "90/365", "1/2"])
def test_a_month_or_a_plain_fraction_raises_no_doubt(result, text):
    assert "fraction" not in " ".join(result(DATED, f"after1={text}")["notes"])


def test_today_is_named(result):
    today = date.today()
    found = result(SAVER, "start=2020-01-01&years=today")
    assert round(Decimal(found["term"]) * 365) == (today - date(2020, 1, 1)).days
    assert f"Today, {today.day} {today:%B %Y}," in " ".join(found["notes"])


@pytest.mark.parametrize(
    ("typed", "months"),
    [
        ("pmt=5&start=2026-01-25&after1=2027-06-02&years=2028-03-01", ["June 2027", "March 2028"]),
        ("pmt=5&start=2024-01-31&after1=2024-03-01&years=2032-02-01", ["March 2024", "February 2032"]),
        ("start=2024-01-01&after1=2024-02-29&years=2024-12-31", ["February 2024", "December 2024"]),
        ("start=2016-01-20&after1=2021-01-31&years=2026-01-31", ["January 2021", "January 2026"]),
        ("start=2026-01-15&after1=2030-02-01&years=10", ["February 2030", "January 2036"]),
    ],
)
def test_labels_name_the_typed_months_on_the_page_its_link_and_its_form(html, result, typed, months):
    link = result(DATED, typed)["link"]
    resubmitted = html(f"/?{urlencode(form_of(html(link)))}")
    change_month, end_month = months
    for page in (html(link), resubmitted):
        assert text_of(element(page, "when-1")) == change_month
    for page in (html(DATED, typed), html(link), resubmitted):
        assert f"({end_month})." in text_of(element(page, "answer"))
        assert f'data-query="{link.partition("?")[2]}"' in unescape(page)


def test_dated_amounts_give_the_xirr_that_microsoft_publishes(result, html):
    """The example on the support page for Excel's XIRR function, whose result is 0.373362535."""
    link = (
        "/?solve=rate&pv=10000&start=2008-01-01&fv=2750&years=2009-04-01"
        "&change1=once-out&after1=2008-03-01&amount1=2750&change2=once-out&after2=2008-10-30&amount2=4250"
        "&change3=once-out&after3=2009-02-15&amount3=3250"
    )
    assert abs(Decimal(result(link)["effective_annual_rate"]) - Decimal("37.3362535")) < Decimal("1e-6")
    answer = text_of(element(html(link), "answer"))
    assert "That is an effective annual rate of 37.3363%." in answer
    assert "will" not in answer
    assert "effective annual" not in text_of(element(html(link, "compounding=annually"), "answer"))


def test_the_example_of_what_was_earned_has_no_net_present_value_at_its_rate(result):
    growth = 1 + float(result(f"/?{CALCULATOR.scenarios['What did I earn?']}")["rate"]) / 100
    flows = {"2021-03-15": 10000, "2022-06-01": 5000, "2023-11-20": 2500, "2024-08-05": -2000}
    end = date(2025, 9, 30)
    worth = sum(paid * growth ** ((end - date.fromisoformat(day)).days / 365) for day, paid in flows.items())
    assert worth == pytest.approx(21500, abs=1e-6)


@pytest.mark.parametrize(
    ("link", "other", "figure"),
    [
        ("/loan?amount=250000&rate=6&years=30", "$1,498.88 per month", "payment"),
        ("/loan?solve=rate&amount=12000&payment=599.09&months=24", "1.5% a month", "rate"),
        (
            "/retire?solve=spending&age=60&retire=60&savings=360000&rate=0&inflation=0",
            "12,000 pa",
            "spending",
        ),
    ],
)
def test_another_tools_figure_may_have_a_unit(client, link, other, figure):
    matches = client.get(edited(link, f"other={other}", "/explain.json")).json["matches"]
    assert matches[0]["figure"] == figure


@pytest.mark.parametrize(
    ("link", "changes", "expected"),
    [
        # 1,000 grows to 1,020.10 in two months at 1% a month.
        (
            "/?pv=1000&fv=1020.10&months=2",
            "asked=rate&solve=pmt&rate_per=month",
            {"rate": "12", "rate_per": "year"},
        ),
        (
            "/?pv=1000&fv=1030.20&months=2&change1=rate&after1=1m&amount1=2",
            "asked=rate&solve=pmt&rate_per=month",
            {"rate": "1", "rate_per": "month", "amount1": "2"},
        ),
        (
            "/retire?age=60&retire=60&savings=360000&rate=0&inflation=0",
            "asked=spending&solve=lasts&spending_per=year",
            {"spending": "1,000", "spending_per": "month"},
        ),
    ],
)
def test_an_answer_that_fills_its_box_agrees_with_the_list_beside_it(html, link, changes, expected):
    shown = dict(form_of(html(link, f"{changes}&{ON_PAGE}")))
    assert {name: shown[name] for name in expected} == expected


@pytest.mark.parametrize(
    ("link", "age"),
    [
        (RETIREE, "60"),
        (f"{RETIREE}&age=61", ""),
        (f"{RETIREE}&solve=age&saving=9000", "60"),
        # Ten years of saving 3,000 pay for thirty of spending 1,000.
        ("/retire?solve=age&age=50&saving=3000&spending=1000&rate=0&inflation=0", "60"),
    ],
)
def test_a_new_income_starts_at_the_retirement_age_unless_that_has_passed(html, link, age):
    assert dict(form_of(html(link, "add=income")))["at1"] == age
    assert dict(form_of(html(link, "add=cost")))["at1"] == ""
    assert dict(form_of(html(link, "change1=income")))["at1"] == ""


def test_removing_a_row_that_does_not_exist_changes_nothing(result):
    assert result(DATED, "remove=None") == result(DATED)
