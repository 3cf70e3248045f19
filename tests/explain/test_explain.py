from decimal import Decimal
from fractions import Fraction
from math import ceil, floor
from urllib.parse import urlsplit

import pytest
from hypothesis import assume, given, settings

from ..ledger import Ledger, cents, decimal, wide
from ..plans import queries
from ..reading import element, link_to, text_of

PLAN = "pv=20000&pmt=1000&rate=6&years=10&compounding=annually"
MONTHLY = "pv=20000&pmt=1000&rate=7&years=10&inflation=3"


@pytest.fixture(scope="module")
def explain(client):
    return lambda query, other="": client.get(f"/explain.json?{query}&other={other}").json


def textbook(i, n=120, payments=None, pv=20000, pmt=1000):
    """In floats: nothing here is near a half cent."""
    return pv * (1 + i) ** n + pmt * ((1 + i) ** (payments or n) - 1) / i


@pytest.mark.parametrize(
    ("query", "other", "reasons"),
    [
        (PLAN, textbook(0.06, 10, pmt=12000 + 1000 * 0.06 * 5.5), ["simple interest"]),
        (PLAN, textbook(0.06, 10, pmt=12000), ["pooled"]),
        (PLAN, textbook(0.005), ["compounds monthly"]),
        (PLAN, textbook(0.06, 10, pmt=0) + textbook(0.005, pv=0), ["payments alone"]),
        (PLAN, textbook(0.005, pmt=1005), ["start of its period", "compounds monthly"]),
        (PLAN, textbook(0.06, 10, pmt=12000 * 1.06), ["start of its period", "shared out evenly"]),
        (PLAN, textbook(0.0049), ["rounded to 2 decimals"]),
        (MONTHLY, textbook(1.07 ** (1 / 12) - 1), ["read as an effective"]),
        (f"{MONTHLY}&rate_type=effective", textbook(0.07 / 12), ["read as a nominal"]),
        (MONTHLY, textbook(0.00583), ["rounded to 3 decimals"]),
        (MONTHLY, textbook(0.005833), ["rounded to 4 decimals"]),
        (MONTHLY, textbook(0.07 / 12, payments=121), ["one payment more"]),
        (MONTHLY, textbook(0.07 / 12, payments=119), ["one payment fewer"]),
        (MONTHLY, textbook(0.07 / 12) + 1000, ["at the very end"]),
        (MONTHLY, textbook(0.07 / 12) - 1000, ["left out"]),
        (MONTHLY, textbook(0.07 / 12) / 1.03**10, ["today’s money"]),
        (MONTHLY, textbook((1 + 0.07 / 12) / 1.03 ** (1 / 12) - 1), ["real rate"]),
        (MONTHLY, textbook((1.07 / 1.03 - 1) / 12), ["quoted rate"]),
        (MONTHLY, textbook(0.04 / 12), ["subtracted"]),
        (MONTHLY, textbook(0.0033), ["subtracted", "rounded to 2 decimals"]),
        (MONTHLY, -textbook(0.07 / 12), ["our own figure", "sign is reversed"]),
        (
            "pv=20000&rate=5&years=10",
            textbook(0.05 / 360, 3650, pmt=0),
            ["compounds daily", "divided by 360"],
        ),
        ("pv=20000&pmt=1000&rate=6&mode=periods&periods=2.5", textbook(0.06, 2.5), ["fractional N"]),
        ("pv=1000&rate=10&years=2.5&compounding=annually", 1210 * 1.05, ["simple interest"]),
        (
            "solve=pmt&pv=-200000&fv=0&rate=6&years=30",
            1000 / (1 - 1.005**-360) / 1.005,
            ["start of its period"],
        ),
    ],
)
def test_a_figure_is_traced_to_its_conventions(explain, query, other, reasons):
    best = explain(query, f"{other:.2f}")["matches"][0]
    assert best["value"] == f"{other:.2f}"
    assert len(best["reasons"]) == len(reasons)
    assert all(words in sentence for words, sentence in zip(reasons, best["reasons"], strict=True))


@pytest.mark.parametrize(
    ("other", "value"),
    [
        ("$200,267", "200267.28"),
        ("200267.3", "200267.28"),
        ("200267.2814", "200267.28"),
        ("200267.00", None),
        ("200267.27", None),
        ("200268", None),
        ("200k", None),
    ],
)
def test_matching_is_to_the_precision_typed(explain, other, value):
    assert [match["value"] for match in explain(PLAN, other)["matches"]][:1] == ([value] if value else [])


def test_our_own_figure_needs_no_other_explanation(explain, client):
    (match,) = explain(PLAN, "198290")["matches"]
    assert "our own figure" in match["reasons"][0]
    assert "We agree" in client.get(f"/explain?{PLAN}&other=198290.40").text


def test_fewest_changes_come_first_then_the_closest(explain):
    matches = explain("pv=100&rate=10&years=5&compounding=annually", "165")["matches"]
    order = [(len(match["reasons"]), abs(Decimal(match["value"]) - 165)) for match in matches]
    assert len(order) > 3
    assert order == sorted(order)


@given(queries())
@settings(max_examples=40)
def test_each_link_opens_the_figure_listed(explain, query):
    for line in explain(query)["conventions"]:
        if line["link"]:
            assert cents(Ledger(urlsplit(line["link"]).query).balance()) == Decimal(line["value"]), line


@wide
def between_dates(ledger, times, simple):
    """Each sum on its own: to the next compounding date, from date to date, then to the end."""
    growth, end = (ledger.force / times).exp(), ledger.term * times

    def waiting(periods):
        return 1 + (growth - 1) * decimal(Fraction(periods)) * simple

    stub = waiting(end % 1) if simple else growth ** decimal(end % 1)
    total = 0
    for date, amount in [(Fraction(0), ledger.pv), *ledger.payments(ledger.term)]:
        start = date * times
        if ceil(start) > end:
            total += amount * waiting(end - start)
        else:
            total += amount * waiting(ceil(start) - start) * growth ** (floor(end) - ceil(start)) * stub
    return total


@pytest.mark.parametrize("simple", [True, False])
@given(query=queries())
@settings(max_examples=40)
def test_simple_and_pooled_interest_agree_with_a_walk(explain, simple, query):
    times = {"annually": 1, "quarterly": 4, "monthly": 12, "weekly": 52}
    name = next((name for name in times if f"compounding={name}" in query), None)
    assume(name and Ledger(query).pmt)
    expected = cents(between_dates(Ledger(query), times[name], simple))
    best = explain(query, expected)["matches"][0]
    assert (Decimal(best["value"]), len(best["reasons"])) == (expected, 1)


def test_the_page_is_reached_from_a_result_and_links_back(client):
    link = link_to(client.get(f"/?{PLAN}").text, "Got a different answer elsewhere?")
    html = client.get(f"{link}&other=200,267.28").text
    assert "Pooled payments" in html
    assert "$193,986.49 −$4,303.91" in text_of(html)
    assert "$200,267.28" in element(client.get(link_to(html, "Open that plan")).text, "headline")


def test_the_page_says_when_nothing_fits(client):
    assert "Nothing we know of gives $123,456.78" in client.get(f"/explain?{PLAN}&other=123456.78").text


def test_a_mistyped_figure_is_kept_and_named(client, explain):
    reply = client.get(f"/explain?{PLAN}&other=lots")
    assert reply.status_code == 400
    assert 'value="lots"' in reply.text
    assert "must be a number" in explain(PLAN, "lots")["errors"]["other"]


@pytest.mark.parametrize("compounding", ["continuous", "daily", "annually"])
def test_a_vast_real_rate_is_left_out(explain, compounding):
    listed = explain(f"pv=1&rate=50&years=0.5&compounding={compounding}&inflation=-99.{'9' * 45}", 1)[
        "conventions"
    ]
    assert listed
    assert not any("real rate" in line["name"] for line in listed)
