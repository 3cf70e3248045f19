from fractions import Fraction
from urllib.parse import parse_qsl, urlsplit

from ..passbook import passbook
from ..reading import amount, element, figure_of, link_to, rows_of, text_of
from .examples import LOAN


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
