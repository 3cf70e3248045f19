import csv
import io
import re
from decimal import Decimal
from html import unescape
from urllib.parse import urlsplit

import pytest

from app.calculators.future_value import CALCULATOR

from ...oracles.ledger import Ledger, cents
from ...support.examples import DRAWDOWN, LOAN
from ...support.reading import amount, element, figure_of, link_to, rows_of, text_of


@pytest.mark.parametrize(
    ("query", "headline"),
    [
        ("pv=10000&rate=7&years=10", "Future value $20,096.61"),
        ("pv=1000000&rate=0&years=1&currency=JPY", "Future value ¥1,000,000"),
        ("pv=12345678.9&rate=0&years=1&currency=INR", "Future value ₹1,23,45,678.90"),
        ("pv=5&rate=0&years=1&currency=CHF", "Future value CHF 5.00"),
        ("pv=-1000&rate=10&years=1&compounding=annually", "Owed at the end $1,100.00"),
        ("pv=-1000&pmt=300&rate=0&months=4&at_zero=stop", "Time to pay it off 4 months"),
        (f"{DRAWDOWN}&at_zero=stop", "Time until the money runs out 14 years 9 months"),
        (LOAN, "Pay in each month $1,199.10"),
        ("solve=pmt&fv=1200&rate=0&years=1", "Pay in each month $100.00"),
        ("solve=pmt&pv=100&fv=100&rate=0&years=1", "Payment needed $0.00"),
        ("solve=pmt&pv=1200&fv=0&rate=0&years=1", "Take out each month $100.00"),
        ("solve=pv&fv=1210&rate=10&years=2&compounding=annually", "Present value $1,000.00"),
        ("solve=rate&pv=1000&fv=1210&years=2&compounding=annually", "Interest rate per year 10%"),
        ("solve=time&pmt=10&fv=550&rate=0&frequency=weekly", "Time to reach your target 1 year 3 weeks"),
        ("solve=time&pv=1000&pmt=-100&fv=0&rate=0&at_zero=stop", "How long the money lasts 10 months"),
    ],
)
def test_the_headline_fits_the_question(page, query, headline):
    assert text_of(element(page(query), "headline")) == headline


def test_a_bare_page_is_a_filled_in_example(page):
    html = page("")
    assert 'value="10,000"' in html
    assert "This is an example" in element(html, "answer")
    expected = cents(Ledger("pv=10000&pmt=500&rate=7&years=20").balance())
    assert amount(text_of(element(html, "headline"))) == expected


def test_the_title_and_preview_state_the_result(page):
    html = page("pv=10000&rate=7&years=10")
    assert "<title>Future value: $20,096.61" in html
    assert '<meta property="og:title" content="Future value: $20,096.61">' in html
    assert 'og:description" content="Starting with $10,000, at 7% a year compounded monthly' in html


@pytest.mark.parametrize(
    ("query", "words"),
    [
        (
            "pv=100&pmt=75&rate=100&mode=periods&periods=1",
            "Start $100.00 Paid in $75.00 Interest $100.00",
        ),
        (
            "pv=1000&rate=-25&years=1&compounding=annually",
            "Start: $1,000.00 Negative interest $250.00 Left at the end $750.00",
        ),
        (
            "pv=1000&rate=10&inflation=10&years=3&compounding=annually",
            "In today’s money $1,000.00 at 10% inflation",
        ),
        (
            "pv=1000&rate=7&inflation=3&years=1&compounding=annually",
            "Real rate, after inflation 3.883%",
        ),
        ("pv=10000&rate=7&years=10", "Effective annual rate 7.229%"),
        ("pmt=100&growth=10&rate=5&years=3", "Paid in each time $100.00 to $121.00"),
        ("pv=1000&rate=10&fee=1&years=1&compounding=annually", "The fee costs you $10.00"),
        ("pv=1000&rate=10&tax=20&years=1&compounding=annually", "The tax costs you $20.00"),
        (
            "pv=1000&rate=10&spread=2&years=1&compounding=annually",
            "At 8% $1,080.00 at the end At 12% $1,120.00 at the end",
        ),
        (
            "pv=250&pmt=-100&rate=10&spread=10&years=1",
            "At 0% −$950.00 at the end",
        ),
        (
            "pv=250&pmt=-100&rate=10&spread=10&years=1&at_zero=stop",
            "At 0% $0.00 the money runs out after 3 months",
        ),
        ("solve=time&pv=-250&pmt=100&fv=0&rate=0&at_zero=stop", "Paid in $250.00"),
        ("solve=time&pv=-250&pmt=100&fv=0&rate=0", "you will have $50.00 after 3 months"),
        ("pv=299.9990&pmt=-100&rate=0&years=1", "The money runs out after 3 months"),
        ("pv=-100&rate=5&years=1&compounding=never", "not what lenders call a simple-interest loan"),
        ("solve=pmt&fv=100&rate=0&months=3&rounding=cents", "ends $0.01 below the target"),
        ("pv=-100&rate=5&fee=1&years=1", "the lower rate that is left after the fee."),
        ("solve=pmt&pv=-100&fv=500&rate=5&years=1", "The figures carry on past zero, as savings"),
        ("solve=pv&pmt=100&fv=500&rate=5&years=1", "with its interest, passes the target by itself"),
        ("pv=1000&rate=1&fee=2&years=1&compounding=annually", "Negative interest $10.00"),
        ("pv=1000&rate=0.07&years=1", "The rate is read as 0.07%. Did you mean 7%?"),
        # 1000 × 1.06^2.5 + 100 × (1.06^2.5 − 1)/0.06
        (
            "mode=periods&pv=1000&pmt=100&rate=6&periods=2.5",
            "N = 2.5 counts part of a payment, and ends at $1,418.18",
        ),
        ("mode=periods&solve=rate&periods=2&pv=100&pmt=-230&fv=-362", "A second rate, 20%"),
        (
            "pv=250&pmt=-100&rate=0&years=1&at_zero=stop",
            "The last amount taken out is $50.00, not the full $100.00.",
        ),
        (
            "solve=time&pv=-250&pmt=100&fv=0&rate=0&at_zero=stop",
            "The last amount paid in is $50.00, not the full $100.00.",
        ),
        (
            "solve=time&pmt=100&fv=1200.01&rate=0",
            "so it takes 13. The formula’s fractional answer is 12.0001",
        ),
    ],
)
def test_the_page_says(page, query, words):
    assert words in text_of(page(query))


def test_the_other_method_is_one_click_away(client, page):
    query = "pv=20000&pmt=1000&rate=6&years=10&compounding=annually"
    other = f"${cents(Ledger(query, method='separate').balance()):,}"
    assert f"and get {other}" in text_of(page(query))
    assert other in element(client.get(link_to(page(query), "Use that method")).text, "headline")


@pytest.mark.parametrize(
    ("query", "row"),
    [
        ("solve=pmt&fv=12000&rate=0&years=10", ["Over 5 years", "$200.00", "+$100.00"]),
        (
            "solve=time&fv=12000&pmt=100&rate=0",
            ["Paying in $120 a month", "8 years 4 months", "−1 year 8 months"],
        ),
        ("solve=pv&fv=1010&rate=0&years=1&compounding=annually", ["At 1% a year", "$1,000.00", "−$10.00"]),
        ("solve=rate&pv=100&fv=121&years=2&compounding=annually", ["Over 1 year", "21%", "+11 points"]),
        ("pv=1000&rate=5&years=20", ["Never (simple interest)", "$2,000.00", "−$712.64"]),
        (
            "pv=1000&pmt=-100&rate=0&years=2&at_zero=stop",
            ["Taking out $80 a month", "1 year 1 month", "+3 months"],
        ),
    ],
)
def test_what_if_answers_in_the_questions_own_unit(page, query, row):
    assert row in rows_of(element(page(query), "what-if"))


def test_running_out_is_marked_in_the_schedule_and_on_the_chart(page):
    html = page(f"{DRAWDOWN}&at_zero=stop")
    assert rows_of(element(html, "rows"))[15][0] == "15 Money runs out"
    (label,) = figure_of(html)["layout"]["annotations"]
    assert (label["text"], label["x"]) == ("Money runs out", 14.75)


@pytest.mark.parametrize("solve", ["fv", "pv", "pmt", "rate", "time"])
def test_no_label_says_year_in_periods_mode(page, solve):
    html = page(
        f"mode=periods&solve={solve}&fv=9000&pv=1000&pmt=100&rate=1&periods=60&inflation=1&fee=0.1&spread=1"
    )
    _, detail = html.split('id="detail"')
    assert not re.search(r"year|annual", text_of(element(html, "answer") + detail), re.I)
    assert "Year" not in element(html, "chart-data")


def test_pages_of_the_schedule_make_up_the_csv(client, page):
    query = "pv=1000&pmt=25.5550&rate=4&years=5.1&frequency=weekly&inflation=2&schedule=period"
    shown = []
    for number in (1, 2, 3):
        shown += rows_of(element(page(f"{query}&page={number}"), "rows"))[1:-1]
    header, *rows = csv.reader(io.StringIO(client.get(f"/schedule.csv?{query}").text))
    assert header == ["period", "opening", "payments", "interest", "closing", "real_closing"]
    assert [list(map(amount, row)) for row in shown] == [list(map(Decimal, row)) for row in rows]
    assert shown[-1][0] == "266 (part)"
    assert "There is no page 9" in page(f"{query}&page=9")


@pytest.mark.parametrize(("file", "years"), [("csv", 137), ("xlsx", 17)])
def test_a_long_export_points_to_the_yearly_schedule(client, file, years):
    reply = client.get(f"/schedule.{file}?pmt=1&rate=1&years={years}&frequency=daily&schedule=period")
    assert reply.status_code == 400
    assert "yearly schedule" in reply.text


def test_sections_come_in_order_and_use_plain_words(page):
    html = page("solve=time&pmt=100&fv=1200&rate=0.001")
    assert re.findall('<section id="([^"]+)"', html) == ["answer", "chart", "formula", "what-if", "schedule"]
    assert ">By month<" in html
    assert "fractional answer" not in html


def test_each_what_if_row_links_to_the_plan_it_describes(page):
    html = element(page("pv=1000&pmt=100&rate=6&years=12&fee=0.5"), "what-if")
    rows = [row for row in rows_of(html) if "$" in row[2] and "simple" not in row[0]]
    assert len(rows) == 2 + 2 + 1 + 2
    for name, value, *_ in rows:
        assert amount(value) == cents(Ledger(urlsplit(link_to(html, name)).query).balance())
    assert "years=7" in link_to(html, "Over 7 years")


# The one that is left out keeps its dates, so that its boxes show them.
@pytest.mark.parametrize("name", [name for name in CALCULATOR.scenarios if name != "What did I earn?"])
def test_each_scenario_is_a_canonical_link(client, page, name):
    html = client.get(link_to(page(""), name)).text
    assert f'data-query="{CALCULATOR.scenarios[name]}"' in unescape(html)


def test_the_guides_figures_and_sections_are_linked_both_ways(client, page):
    guide = client.get("/learn").text
    figures = re.findall(r'<a href="(/\?[^"]+)">([^<]+)</a>', guide)
    assert len(figures) > 10
    for link, figure in figures:
        assert figure in client.get(link.replace("&amp;", "&")).text
    sections = set(re.findall(r'href="/learn#(\w+)"', page("")))
    assert sections
    assert sections <= set(re.findall(r'<h2 id="(\w+)"', guide))


@pytest.mark.parametrize(
    ("url", "sections"),
    [
        (f"/live?{LOAN}", ["answer"]),
        (f"/live/answer?{LOAN}", ["answer"]),
        (f"/compare/edit?edit=a&{LOAN}", ["answer"]),
        (f"/live/detail?{LOAN}", ["chart", "formula", "what-if", "schedule"]),
    ],
)
def test_live_and_edit_routes_send_only_their_own_sections(client, url, sections):
    html = client.get(url).text
    assert re.findall('<section id="([^"]+)"', html) == sections
    assert "$1,199.10" in html
    is_whole_page = url.startswith("/compare")
    assert ("<footer" in html) == is_whole_page


def test_a_shortfall_of_cents_is_no_alarm(page):
    assert "the money is used up after 1 year" in text_of(
        page("pv=1199.71&pmt=-100&rate=0&years=1&at_zero=stop")
    )
    assert "runs out after 1 year" in text_of(page("pv=1190&pmt=-100&rate=0&years=1&at_zero=stop"))


def test_level_withdrawals_under_inflation_can_be_raised_in_a_click(page):
    assert "growth=2.5" in link_to(page(f"{DRAWDOWN}&inflation=2.5"), "Raise it with prices")


@pytest.mark.parametrize(
    ("query", "moved"), [(LOAN, ["Paid in"]), (DRAWDOWN, ["Taken out"]), ("pv=1&rate=1&years=1", ["Paid in"])]
)
def test_the_schedule_has_a_column_only_for_the_way_that_money_moves(page, query, moved):
    assert rows_of(element(page(query), "rows"))[0] == ["Year", "Opening", *moved, "Interest", "Closing"]


def test_fee_and_tax_costs_and_the_range_are_other_plans_results(page):
    query = "pv=10000&pmt=200&rate=7&years=20&fee=1&tax=15&spread=2"
    shown = text_of(element(page(query), "chart"))

    def ledger(**changes):
        return cents(Ledger(query, **changes).balance())

    for charge in ("fee", "tax"):
        assert f"The {charge} costs you ${ledger(**{charge: 0}) - ledger():,} by the end" in shown
    assert f"At 5% ${ledger(rate=5):,} at the end At 9% ${ledger(rate=9):,} at the end" in shown
