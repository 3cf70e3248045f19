from fractions import Fraction

import pytest

from ...oracles.passbook import passbook
from ...support.examples import LOAN
from ...support.reading import element, rows_of, text_of

OWING = "solve=pmt&fv=0&pv=250000&pv_as=debt&rate=6.25&years=30&rounding=auto&at_zero=stop"


def test_paying_more_keeps_the_loans_payment_and_ends_it_sooner(answer, page):
    assert '"payment-more" selected' in element(page(f"{OWING}&add=payment-more"), "change1")
    result = answer(f"{OWING}&change1=payment-more&after1=0&amount1=200")
    figures, _ = passbook(
        {"pv": -250000, "pmt": "1739.29", "rate": "6.25", "years": 30, "rounding": "cents", "at_zero": "stop"}
    )
    assert (result["payment"], Fraction(result["contributions"])) == ("1539.29", figures["contributions"])
    assert answer(result["link"].partition("?")[2])["changes"][0]["amount"] == "1739.29"


def test_extras_add_up_in_order_of_time(answer):
    rows = "change1=payment-more&after1=2&amount1=5&change2=payment-more&after2=1&amount2=10"
    assert answer(f"pmt=100&rate=0&years=3&{rows}")["future_value"] == f"{12 * (100 + 110 + 115)}.00"


@pytest.mark.parametrize(
    ("query", "field", "words"),
    [
        ("pmt=100&growth=3", "change1", "a payment that rises"),
        ("solve=pmt&fv=9000", "change1", "is being worked out"),
        ("pmt=1e15", "pmt", "pass the limit"),
    ],
)
def test_an_extra_needs_a_known_level_payment(errors, query, field, words):
    assert words in errors(f"{query}&rate=5&years=3&change1=payment-more&after1=1&amount1=5")[field]


def test_a_debt_in_whole_cents_has_a_lenders_figures(page):
    html = page(f"{LOAN}&rounding=cents&schedule=period&start=2027-03")
    _, first, *_, total = rows_of(element(html, "rows"))
    assert first == ["1 Apr 2027", "−$200,000.00", "$1,199.10", "−$1,000.00", "−$199,800.90"]
    assert total[2:] == ["$431,677.04", "−$231,677.04", ""]
    card = text_of(element(html, "answer"))
    assert "The last amount paid in is $1,200.14, after 30 years (March 2057)" in card
    assert "Paid in: $431,677.04 Owed at the start $200,000.00 Interest charged $231,677.04" in card


@pytest.mark.parametrize(
    ("query", "rounding"),
    [
        ("", "exact"),
        (LOAN, "exact"),
        (f"{LOAN}&rounding=auto", "cents"),
        ("pv=1&rate=1&years=1&rounding=auto", "exact"),
    ],
)
def test_the_form_rounds_only_when_asked_to(page, query, rounding):
    assert f'"{rounding}" selected' in element(page(query), "rounding")


def test_a_payment_in_whole_cents_is_limited_by_its_rows_and_not_by_the_compoundings(answer, errors):
    query = "solve=pmt&fv=0&pv=-2400&rate=0&years=20&compounding=daily&rounding=cents"
    assert answer(query)["payment"] == "10.00"
    assert "up to 6,000 dates" in errors(f"{query}&frequency=daily")["rounding"]
