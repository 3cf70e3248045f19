from decimal import Decimal
from urllib.parse import urlsplit

import pytest
from hypothesis import assume, given

from ...support.plans import questions
from ...support.reading import element, link_to, text_of

PLAN = "pv=1000&rate=5&years=10"


@pytest.mark.parametrize(
    ("query", "name", "message"),
    [
        ("pv=1&years=1", "rate", "Enter an interest rate"),
        ("pv=1&rate=1", "years", "Enter the number of years"),
        ("pv=1&rate=1&mode=periods&years=5", "periods", "Enter the number of periods"),
        ("solve=pmt&rate=1&years=1", "fv", "Enter a target amount"),
        ("rate=1&years=1001", "years", "Years must be 1,000 or less"),
        ("rate=1&years=-1", "years", "Years must be 0 or more"),
        ("rate=1&years=1000&months=1", "years", "together must be 1,000 years or less"),
        ("rate=-100&years=1", "rate", "Interest rate must be above −100%"),
        (
            "rate=1&years=1&pv=10.000",
            "pv",
            "could mean ten thousand, or ten",
        ),
        ("rate=1&years=1&pv=12.345", "pv", "or twelve point three four five"),
        ("rate=1&years=1&pv=1e999999", "pv", "must be 1,000,000,000,000,000 or less"),
        (f"rate=1&years=1&pv={'0' * 65}", "pv", "64 characters or fewer"),
        (f"{PLAN}&pmt=ten", "pmt", "Regular payment has no digits in it. Enter a number, like 500"),
        (f"{PLAN}&pv=2000", "pv", "two different values"),
        (f"{PLAN}&frequency=continuous", "frequency", "weekly or daily, not “continuous”"),
        (f"{PLAN}&solve=npv", "solve", "not “npv”"),
        (f"{PLAN}&currency=ZZZ", "currency", "three-letter code"),
        (f"{PLAN}&page=1.5", "page", "whole number"),
        (f"{PLAN}&tax=101", "tax", "Tax on returns must be 100% or less"),
        (f"{PLAN}&growth_as=inflation", "inflation", "Enter an inflation rate"),
        (f"{PLAN}&change1=once&after1=2", "amount1", "Enter the amount of change 1"),
        (f"{PLAN}&change3=once&amount3=5", "after3", "Enter when change 3 happens"),
        (f"{PLAN}&after1=2&amount1=5", "change1", "Choose what happens"),
        (f"{PLAN}&change1=once&after1=soon&amount1=5", "after1", "a length of time"),
        (f"{PLAN}&change1=once&after1=1001&amount1=5", "after1", "1,000 years or less"),
        (f"{PLAN}&change1=rate&after1=1&amount1=-100", "amount1", "above −100%"),
        (f"{PLAN}&change1=rate&after1=1&amount1=4&change2=rate&after2=12m&amount2=6", "after2", "same time"),
        (f"{PLAN}&change25=once&after25=1&amount25=5", "change25", "numbered 1 to 24"),
        (f"{PLAN}&solve=amount3&fv=1", "solve", "no change 3"),
        (f"{PLAN}&solve=amount1&fv=1&change1=once&after1=11", "after1", "after the end"),
        (f"{PLAN}&solve=amount1&fv=1&change1=rate&after1=1", "change1", "no amount of money"),
        (f"{PLAN}&start=2027-13", "start", "like 15 Jan 2027 or March 2027"),
        ("rate=1&years=1&pv=10,0000", "pv", "could mean one hundred thousand, or ten"),
        ("rate=1&years=1&pv=10,000&locale=de-DE", "pv", "could mean ten thousand, or ten"),
        ("rate=1&years=1&pv=10.0000&locale=de-DE", "pv", "could mean one hundred thousand, or ten"),
        ("rate=1&years=1&pv=x&locale=de-DE", "pv", "like 10.000"),
        ("rate=1&years=1001&locale=de-DE", "years", "1.000 or less"),
        (f"{PLAN}&locale=xx-YY", "locale", "like de-DE"),
        (f"{PLAN}&age=121", "age", "120 or less"),
        ("pv=1&rate=-50&fee=50&years=1", "fee", "−100% or below"),
        ("pv=1&rate=-50&spread=50&years=1", "spread", "smaller range"),
        ("pv=1000&rate=1000&years=1000", "years", "past the limit"),
        ("pv=1000&rate=0&years=1000&inflation=-99", "inflation", "past the limit"),
        (
            "pmt=1&rate=-90&rate_type=effective&method=separate&frequency=annually&years=2",
            "method",
            "100% or more",
        ),
    ],
)
def test_bad_input_names_its_field_on_every_route(client, errors, query, name, message):
    assert message in errors(query)[name]
    page = client.get(f"/?{query}")
    assert page.status_code == 400
    assert message in text_of(element(page.text, "answer"))
    for download in ("schedule.csv", "schedule.xlsx"):
        reply = client.get(f"/{download}?{query}")
        assert (reply.status_code, reply.mimetype) == (400, "text/plain")
        assert message in reply.text


def test_the_form_keeps_what_was_typed(client):
    html = client.get("/?pv=-12abc&pmt=1.5k&rate=&years=5&compounding=hourly&currency=eur").text
    for kept in ('value="-12abc"', 'value="1.5k"', '"hourly" selected', '"EUR" selected'):
        assert kept in html
    assert text_of(element(html, "pv-error")).endswith("Enter a number, like 10,000")


@pytest.mark.parametrize(
    "extra",
    [
        "pmt=&inflation=+&compounding=&timing=+END+&currency=usd",
        "pv=1,000&pv=",
        "fv=junk&periods=junk&fv=other",
        "change4=once&after4=&amount4=",
        "utm_source=mail&fbclid=1&gclid=2",
    ],
)
def test_harmless_extras_change_nothing(answer, extra):
    assert answer(f"{PLAN}&{extra}") == answer(PLAN)


def test_periods_mode_ignores_the_fields_of_years_mode(answer):
    plan = "mode=periods&pv=100&rate=10&periods=2"
    assert answer(f"{plan}&years=x&months=x&compounding=x&frequency=x&method=x&rate_type=x") == answer(plan)


def test_an_unknown_name_gets_a_note(answer):
    (note,) = answer(f"{PLAN}&intrest=9")["notes"]
    assert "“intrest”" in note
    # The test of saved links relies on these words.
    assert "does not know" in note


def test_debts_and_withdrawals_need_no_minus_sign(answer):
    worded = "solve=rate&pv=5000&pv_as=debt&pmt=10&pmt_as=withdrawal&fv=9000&fv_as=debt&years=5"
    assert answer(worded)["link"] == "/?solve=rate&fv=-9000&pv=-5000&pmt=-10&years=5"
    assert answer("pv=-5000&pv_as=debt&rate=0&years=1")["future_value"] == "-5000.00"


def test_rise_with_inflation_is_a_shortcut_for_growth(answer):
    plan = "pmt=100&rate=5&years=10&inflation=3"
    assert answer(f"{plan}&growth_as=inflation&growth=junk") == answer(f"{plan}&growth=3")


@pytest.mark.parametrize(
    "option", ["days=x", "fee=1", "tax=x", "spread=1", "rate_type=effective", "method=separate"]
)
def test_rare_options_unfold_when_a_link_uses_them(client, option):
    assert '<details id="more">' in client.get(f"/?{PLAN}").text
    assert '<details id="more" open>' in client.get(f"/?{PLAN}&{option}").text


def test_one_request_leaves_nothing_in_the_next_ones_form(client):
    client.get("/?pv=nonsense&pmt=4242&timing=begin")
    html = client.get(f"/?{PLAN}").text
    assert "nonsense" not in html
    assert "4242" not in html
    assert '"end" selected' in html


@given(questions())
def test_the_canonical_link_gives_the_same_result(client, query):
    result = client.get(f"/result.json?{query}").json
    assume("errors" not in result)
    assert client.get(f"/result.json?{urlsplit(result['link']).query}").json == result


@pytest.mark.parametrize(
    "query",
    ["pv=12.3450&rate=1&years=1", "pv=1e-45&rate=1e-45&years=999&months=1e-45", "pv=5&rate=1&months=1.7"],
)
def test_awkward_numbers_survive_their_link(answer, query):
    result = answer(query)
    assert answer(urlsplit(result["link"]).query) == result
    assert Decimal(result["term"]) > 0


@pytest.mark.parametrize("query", ["PV=1000&Rate=5&+YEARS+=10", "pv=1000&amp;rate=5&amp;amp;years=10"])
def test_names_survive_capitals_and_email(answer, query):
    assert answer(query) == answer(PLAN)


@pytest.mark.parametrize(
    ("typed", "term"),
    [
        ("18 months", "1.5"),
        ("5y3m", "5.25"),
        ("2 years, 6 months", "2.5"),
        ("73 days", "0.2"),
        ("2½ yrs", "2.5"),
    ],
)
def test_years_take_any_length_of_time(answer, typed, term):
    assert Decimal(answer(f"rate=1&years={typed}")["term"]) == Decimal(term)


def test_a_third_of_a_year_is_four_whole_payments(answer):
    assert answer("pmt=1&rate=0&years=5 1/3")["payments"] == 64


@pytest.mark.parametrize(
    ("query", "note", "action", "link"),
    [
        ("pv=€5", "but the currency is USD", "Use EUR", "pv=5&rate=5&years=1&currency=EUR"),
        ("pv=5 CHF&currency=EUR", "but the currency is EUR", "Use CHF", "pv=5&rate=5&years=1&currency=CHF"),
        (
            "pv=5&rate=5%25 APY",
            "a rate after compounding",
            "Recalculate as an APY",
            "pv=5&rate=5&years=1&rate_type=effective",
        ),
    ],
)
def test_a_sign_or_word_that_disagrees_offers_its_setting(client, query, note, action, link):
    html = client.get(f"/?{query}&years=1" + ("" if "rate" in query else "&rate=5")).text
    assert note in text_of(html)
    assert link_to(html, action) == f"/?{link}"


@pytest.mark.parametrize(
    ("query", "notes"),
    [
        ("pv=10,00&locale=en-US", ["Starting amount: “10,00” is read as ten."]),
        ("pv=10.00&locale=de-DE", ["Starting amount: “10.00” is read as ten."]),
        ("pv=10,00", []),
        ("pv=10.25&locale=de-DE", []),
        ("pv=$5&currency=CAD", []),
        ("pv=5 kr&currency=NOK", []),
    ],
)
def test_only_a_real_doubt_gets_a_note(answer, query, notes):
    assert answer(f"{query}&rate=5&years=1")["notes"] == notes


@pytest.mark.parametrize(
    ("currency", "typed", "amount"),
    [
        ("XCG", "Cg. 2,500.50", "2500.50"),
        ("PEN", "S/ 2,500.50", "2500.50"),
        ("PAB", "B/. 2,500.50", "2500.50"),
        ("INR", "5L", "500000.00"),
        # L is also the sign of the lempira.
        ("HNL", "5L", "500000.00"),
    ],
)
def test_a_currencys_own_symbol_is_read_and_a_lakh_stays_a_lakh(answer, currency, typed, amount):
    result = answer(f"pv={typed}&currency={currency}&rate=0&years=1")
    assert (result["present_value"], result["notes"]) == (amount, [])
