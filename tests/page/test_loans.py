import re
from fractions import Fraction
from urllib.parse import parse_qsl, urlsplit

import pytest

from ..oracles.passbook import passbook
from ..support.examples import LOAN
from ..support.reading import amount, element, figure_of, link_to, rows_of, text_of


def test_a_loan_reads_as_a_loan(page):
    html = page(f"{LOAN}&rounding=cents&schedule=period&start=2027-03")
    header, first, *_, total = rows_of(element(html, "rows"))
    assert header == ["Month", "Payment", "Interest", "Principal", "Still owed"]
    assert first == ["1 Apr 2027", "$1,199.10", "$1,000.00", "$199.10", "$199,800.90"]
    assert total[1:] == ["$431,677.04", "$231,677.04", "$200,000.00", "$0.00"]
    card = text_of(element(html, "answer"))
    for words in (
        "last payment is $1,200.14, in March 2057",
        "Total repaid: $431,677.04",
        "Total interest $231,677.04",
    ):
        assert words in card
    assert [trace["name"] for trace in figure_of(html)["data"]] == ["Owed"]
    assert "With no payments" not in html


def test_each_way_to_pay_sooner_opens_a_plan_with_that_saving(client, page):
    html = element(page(f"{LOAN}&rounding=cents"), "sooner")
    names = [name for name, *_ in rows_of(html)[1:]]
    assert names == [
        "$100 more each month",
        "A lump sum of $10,000 after a year",
        "One more payment each year",
    ]
    for name, time, interest in rows_of(html)[1:]:
        link = link_to(html, name)
        figures, ended_at = passbook(dict(parse_qsl(urlsplit(link).query)))
        assert Fraction(amount(interest)) == Fraction("231677.04") - figures["contributions"]
        assert time.startswith(f"{int(30 - ended_at)} years")
        assert f"cleared {time} sooner, with {interest} less interest" in text_of(client.get(link).text)


def test_a_new_rate_keeps_the_payment_so_far_as_a_lender_would(client, page):
    # HP 12c Platinum Solutions Handbook: 495.15 a month at 11.5%, and 504.35 once the rate is 11.75%.
    html = page("solve=pmt&fv=0&pv=-50000&rate=11.5&years=30&change1=rate&after1=3&amount1=11.75")
    assert "would charge $495.15 at first, and reset it with the rate: to $504.35 after 3 years" in text_of(
        html
    )
    assert "$504.35" in element(client.get(link_to(html, "Work it as a lender does")).text, "headline")
    table = element(page(f"{LOAN}&rounding=cents"), "new-rate")
    owed = 200000 * 1.005**60 - 1199.10 * (1.005**60 - 1) / 0.005
    assert rows_of(table)[2][:2] == [
        "7% after 5 years",
        f"${owed * (0.07 / 12) / (1 - (1 + 0.07 / 12) ** -300):,.2f}",
    ]


def test_the_form_rounds_a_debt_unless_a_link_depends_on_not_rounding(client, page):
    assert '"auto" selected' in element(page(""), "rounding")
    assert '"exact" selected' in element(page(LOAN), "rounding")
    assert (
        link_to(page(LOAN), "Round as a lender does")
        == "/?solve=pmt&fv=0&pv=-200000&rate=6&years=30&rounding=cents"
    )


OWING = "solve=pmt&fv=0&pv=250000&pv_as=debt&rate=6.25&years=30&rounding=auto&at_zero=stop"


def test_paying_more_keeps_the_loans_payment_and_ends_it_sooner(answer, page):
    assert re.search('value="payment-more" selected|selected value="payment-more"', page(f"{OWING}&add=1"))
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


def test_a_level_payment_across_a_new_rate_says_so_and_the_lenders_plan_leaves_nothing_over(client, page):
    html = page(f"{OWING}&change1=rate&after1=5&amount1=8")
    assert "if the payment is never reset" in text_of(element(html, "headline"))
    assert "still owe" not in client.get(link_to(html, "Work it as a lender does")).text
