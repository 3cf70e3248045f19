from urllib.parse import urlsplit

import pytest

from ...support.reading import element, link_to, text_of

OFFER = "Open this in the loan calculator"


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        # 200,000 × 0.005 / (1 − 1.005^−360)
        ("solve=pmt&fv=0&pv=-200000&rate=6&years=30", {"payment": "1199.10", "payments": 360}),
        ("solve=pv&fv=0&pmt=100&rate=0&years=1&currency=EUR", {"amount": "1200.00", "currency": "EUR"}),
        ("solve=rate&fv=0&pv=-100&pmt=110&years=1&frequency=annually", {"interest": "10.00"}),
        ("pv=-250&pmt=100&rate=0&years=1&at_zero=stop", {"payments": 3, "last_payment": "50.00"}),
        ("pv=-1500&pmt=100&rate=0&years=1", {"payments": 12, "last_payment": "400.00"}),
        ("solve=pmt&fv=-300&pv=-1500&rate=0&years=1", {"payment": "100.00", "last_payment": "400.00"}),
        ("solve=time&fv=0&pv=-1200&pmt=100&rate=0&change1=payment&after1=6m&amount1=200", {"payments": 9}),
        # 100,000 × i / (1 − 1.03^−50), where i is 1.03^(1/6) − 1.
        ("solve=pmt&fv=0&pv=-100000&rate=6&years=25&compounding=semiannually", {"payment": "639.81"}),
    ],
)
def test_a_loan_opens_in_the_loan_calculator_with_its_figures(client, query, expected):
    link = link_to(element(client.get(f"/?{query}").text, "answer"), OFFER)
    result = client.get(f"/loan/result.json?{urlsplit(link).query}").json
    assert {key: result[key] for key in expected} == expected


def test_it_says_when_an_option_is_left_behind(client):
    html = client.get("/?solve=pmt&fv=0&pv=-9000&rate=6&years=3&timing=begin").text
    assert "not every option here carries over" in text_of(html)


@pytest.mark.parametrize(
    "query",
    ["pv=9000&pmt=100&rate=6&years=3", "solve=pmt&fv=500&pv=-9000&rate=6&years=3", "pv=-9000&rate=6&years=3"],
)
def test_other_plans_are_not_offered(client, query):
    assert OFFER not in client.get(f"/?{query}").text
