from fractions import Fraction
from urllib.parse import urlsplit

import pytest

from ..oracles.loan import Loan
from ..oracles.tools.lenders import Inputs, payment_by_days
from ..support.loans import plan_of
from ..support.reading import element, form_of, link_to, text_of

MORTGAGE = "amount=200000&rate=6&years=30"


@pytest.fixture(scope="module")
def explain(client):
    return lambda query, other="": client.get(f"/loan/explain.json?{query}&other={other}").json


@pytest.mark.parametrize(
    ("query", "convention"),
    [
        ("amount=130000&rate=12&years=30", "rate_type=half-yearly"),
        (MORTGAGE, "round_payment=up"),
        ("amount=25000&rate=7&years=5&start=2027-01-15", "day_count=actual/360"),
    ],
)
def test_a_convention_that_the_form_can_express_is_a_link_to_that_loan(explain, query, convention):
    theirs = Loan(plan_of(f"{query}&{convention}")).payment
    assert theirs != Loan(plan_of(query)).payment
    match = explain(query, f"{float(theirs):.2f}")["matches"][0]
    assert (match["figure"], Fraction(match["value"])) == ("payment", theirs)
    assert match["link"] == f"/loan?{query}&{convention}"


@pytest.mark.slow
@pytest.mark.parametrize(
    "query",
    [
        f"{MORTGAGE}&frequency=biweekly&fees=900&change1=yearly&after1=2&amount1=3000",
        f"{MORTGAGE}&start=2027-01-31&first=2027-03-15&change1=once&after1=2030-05-01&amount1=9000",
        "amount=22000&rate=8.9&months=48&balloon=9000&change1=rate&after1=1&amount1=7",
    ],
)
def test_each_link_opens_the_figure_listed(explain, query):
    lines = [line for line in explain(query)["conventions"] if line["link"]]
    assert {line["figure"] for line in lines} == {"payment", "interest"}
    for line in lines:
        loan = Loan(plan_of(urlsplit(line["link"]).query))
        assert Fraction(line["value"]) == getattr(loan, line["figure"]), line


def test_a_payment_rounded_for_display_is_given_before_the_rounding(explain):
    (match, *_) = explain(MORTGAGE, "1,200")["matches"]
    assert (match["value"], match["reasons"][-1]) == ("1199.10", "They round it up; we round to the nearest.")


@pytest.mark.slow
def test_without_dates_a_count_of_days_is_likely_and_the_page_asks_for_them(client, explain):
    other = f"{payment_by_days(Inputs(200000, 0.06, 30), 360):.2f}"
    best = explain(MORTGAGE, other)["matches"][0]
    assert ("a year of 360" in best["reasons"][0], "dates" in best["reasons"][-1]) == (True, True)
    assert (best["sure"], best["link"]) == (False, None)
    html = client.get(f"/loan/explain?{MORTGAGE}&other={other}").text
    assert "The likely cause" in text_of(html)
    fields = dict(form_of(html))
    assert (fields["start"], fields["first"]) == ("", "")
    dated = client.get("/loan/explain", query_string=fields | {"start": "10 Mar 2027"}).text
    assert "The cause They charge interest by the day, in a year of 360" in text_of(dated)
    assert link_to(dated, "Work it out their way").endswith("start=2027-03-10&day_count=actual/360")


def test_odd_days_are_found_without_dates(explain):
    # Regulation Z adds 12 days' simple interest to the unrounded payment of 1,199.10105.
    matches = explain(MORTGAGE, f"{1199.10105 * (1 + 0.005 * 12 / 30):.2f}")["matches"]
    assert any("12 days’ more interest" in match["reasons"][0] and not match["sure"] for match in matches)


def test_a_button_that_leaves_out_their_rounding_says_so(client):
    i = 1.03 ** (1 / 6) - 1
    html = client.get(
        f"/loan/explain?{MORTGAGE}&other={360 * 200000 * i / (1 - 1.03**-60) - 200000:.2f}"
    ).text
    assert "as in Canada" in element(html, "cause")
    assert link_to(html, "Work it out their way") == f"/loan?{MORTGAGE}&rate_type=half-yearly"
    assert "the last digits may still differ" in html
