import csv
import io
import re
from decimal import Decimal
from urllib.parse import urlsplit

import pytest
from app.page.scenarios import SCENARIOS
from hypothesis import assume, given

from ..oracles.ledger import Ledger, cents
from ..support.examples import DRAWDOWN, LOAN
from ..support.plans import queries
from ..support.reading import amount, element, figure_of, link_to, rows_of, text_of


@pytest.mark.parametrize(
    ("query", "headline"),
    [
        ("pv=10000&rate=7&years=10", "Future value $20,096.61"),
        ("pv=1000000&rate=0&years=1&currency=JPY", "Future value ¥1,000,000"),
        ("pv=12345678.9&rate=0&years=1&currency=INR", "Future value ₹1,23,45,678.90"),
        ("pv=5&rate=0&years=1&currency=CHF", "Future value CHF 5.00"),
        ("pv=-1000&rate=10&years=1&compounding=annually", "Owed at the end $1,100.00"),
        ("pv=-1000&pmt=300&rate=0&months=4", "Paid off after 4 months"),
        (DRAWDOWN, "Your money runs out after 14 years 9 months"),
        (LOAN, "Repay each month $1,199.10"),
        ("solve=pmt&fv=1200&rate=0&years=1", "Save each month $100.00"),
        ("solve=pmt&pv=100&fv=100.0010&rate=0&years=1", "Payment needed $0.00"),
        ("solve=pmt&pv=1200&fv=0&rate=0&years=1", "Withdraw each month $100.00"),
        ("solve=pv&fv=1210&rate=10&years=2&compounding=annually", "Present value $1,000.00"),
        ("solve=rate&pv=1000&fv=1210&years=2&compounding=annually", "Return needed per year 10%"),
        ("solve=time&pmt=10&fv=550&rate=0&frequency=weekly", "Time to reach your target 1 year 3 weeks"),
        ("solve=time&pv=1000&pmt=-100&fv=0&rate=0", "Your money lasts 10 months"),
    ],
)
def test_the_headline_fits_the_question(page, query, headline):
    assert text_of(element(page(query), "headline")) == headline


def test_a_bare_page_is_a_filled_in_example(page):
    html = page("")
    assert 'value="10,000"' in html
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
            "You put in $175.00 63.6% Interest earned $100.00 36.4%",
        ),
        (
            "pv=1000&rate=-25&years=1&compounding=annually",
            "You put in: $1,000.00 Lost to a negative rate $250.00 25.0% Left at the end $750.00 75.0%",
        ),
        ("pv=1000&rate=10&inflation=10&years=3&compounding=annually", "That is $1,000.00 in today’s money"),
        ("pv=1000&rate=7&inflation=3&years=1&compounding=annually", "Real rate, after inflation 3.883%"),
        ("pv=10000&rate=7&years=10", "Effective annual rate 7.229%"),
        ("pmt=100&growth=10&rate=5&years=3", "First payment $100.00 Last payment $121.00"),
        ("pv=1000&rate=10&fee=1&years=1&compounding=annually", "The fee costs you $10.00"),
        ("pv=1000&rate=10&tax=20&years=1&compounding=annually", "The tax costs you $20.00"),
        (
            "pv=1000&rate=10&spread=2&years=1&compounding=annually",
            "At 8% you end with $1,080.00. At 12% you end with $1,120.00",
        ),
        (
            "pv=250&pmt=-100&rate=10&spread=10&years=1",
            "At 0% the money runs out after 3 months, and ends $950.00 short",
        ),
        ("solve=time&pv=-250&pmt=100&fv=0&rate=0", "Total repaid: $250.00"),
        ("solve=time&pv=-250&pmt=100&fv=0&rate=0", "a full payment, which is $50.00 more"),
        ("pv=299.9990&pmt=-100&rate=0&years=1", "Withdrawal 3 takes the last of it"),
        ("pv=-100&rate=5&years=1&compounding=never", "not what lenders call a simple-interest loan"),
        ("solve=pmt&fv=100&rate=0&months=3&rounding=cents", "ends $0.01 below the target"),
        ("pv=-100&rate=5&fee=1&years=1", "makes a debt cheaper"),
        ("solve=pmt&pv=-100&fv=500&rate=5&years=1", "goes on to save $500. Just pay it off"),
        ("solve=pv&pmt=100&fv=500&rate=5&years=1", "Your payments alone pass the target"),
        ("pv=1000&rate=1&fee=2&years=1&compounding=annually", "Lost to the fee $10.00"),
        ("pv=1000&rate=0.07&years=1", "The rate is read as 0.07%. Did you mean 7%?"),
        # 1000 × 1.06^2.5 + 100 × (1.06^2.5 − 1)/0.06
        (
            "mode=periods&pv=1000&pmt=100&rate=6&periods=2.5",
            "N = 2.5 counts part of a payment, and ends at $1,418.18",
        ),
        ("mode=periods&solve=rate&periods=2&pv=100&pmt=-230&fv=-362", "A second rate, 20%"),
        ("pv=250&pmt=-100&rate=0&years=1", "Withdrawal 3 is the first not covered in full: $50.00 is left"),
        ("solve=time&pv=-250&pmt=100&fv=0&rate=0", "Payment 3 clears the debt, and needs to be only $50.00"),
        ("solve=time&pmt=100&fv=1200.01&rate=0", "After 1 year you are already only $0.01 from the target"),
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
    ("query", "wrong"), [(LOAN, r"earn|put in|\bpaid in"), (DRAWDOWN, "put in|paid in|contribut")]
)
def test_labels_follow_the_story(page, query, wrong):
    html = page(query)
    shown = text_of(element(html, "answer") + element(html, "schedule")) + element(html, "chart-data")
    assert not re.search(wrong, shown, re.IGNORECASE)


@pytest.mark.parametrize(
    ("query", "row"),
    [
        ("solve=pmt&fv=12000&rate=0&years=10", ["Over 5 years", "$200.00", "+$100.00"]),
        (
            "solve=time&fv=12000&pmt=100&rate=0",
            ["Paying in $120 a month", "8 years 4 months", "−1 year 8 months"],
        ),
        ("solve=pv&fv=1010&rate=0&years=1&compounding=annually", ["At 1%", "$1,000.00", "−$10.00"]),
        ("solve=rate&pv=100&fv=121&years=2&compounding=annually", ["Over 1 year", "21%", "+11%"]),
        ("pv=1000&rate=5&years=20", ["Never (simple interest)", "$2,000.00", "−$712.64", "none"]),
        (
            "pv=1000&pmt=-100&rate=0&years=2&at_zero=stop",
            ["Taking out $80 a month", "1 year 1 month", "+3 months"],
        ),
    ],
)
def test_what_if_answers_in_the_questions_own_unit(page, query, row):
    assert row in rows_of(element(page(query), "what-if"))


def test_running_out_is_marked_in_the_schedule_and_on_the_chart(page):
    html = page(DRAWDOWN)
    assert rows_of(element(html, "rows"))[15][0] == "15 Money runs out"
    (label,) = figure_of(html)["layout"]["annotations"]
    assert (label["text"], label["x"]) == ("Money runs out", 14.75)


@pytest.mark.parametrize("solve", ["fv", "pv", "pmt", "rate", "time"])
def test_no_label_says_year_in_periods_mode(page, solve):
    html = page(
        f"mode=periods&solve={solve}&fv=9000&pv=1000&pmt=100&rate=1&periods=60&inflation=1&fee=0.1&spread=1"
    )
    assert not re.search(
        r"year|annual", text_of(element(html, "answer") + html.partition('id="detail"')[2]), re.I
    )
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
    assert re.findall('<section id="([^"]+)"', html) == ["answer", "what-if", "schedule", "working"]
    assert ">By month<" in html
    assert "fractional answer" not in html


def test_each_what_if_row_links_to_the_plan_it_describes(page):
    html = element(page("pv=1000&pmt=100&rate=6&years=12&fee=0.5"), "what-if")
    rows = [row for row in rows_of(html) if "$" in row[2] and "simple" not in row[0]]
    assert len(rows) == 2 + 2 + 1 + 2
    for name, value, *_ in rows:
        assert amount(value) == cents(Ledger(urlsplit(link_to(html, name)).query).balance())
    assert "years=7" in link_to(html, "Over 7 years")


@pytest.mark.parametrize(
    ("query", "carried"),
    [
        ("pv=10000&rate=7&years=10", {"fv": "20,096.61"}),
        ("solve=pmt&pv=1200&fv=0&rate=0&years=1", {"pmt": "100"}),
        ("solve=rate&pv=1000&fv=1210&years=2&compounding=annually&rate=junk", {"rate": "10"}),
        ("solve=rate&pv=10000&fv=19671.51&years=10&compounding=annually", {"rate": "7"}),
        ("solve=time&pmt=100&fv=1400&rate=0", {"years": "1 yr 2 mo", "months": ""}),
    ],
)
def test_the_hidden_field_holds_the_answer(page, query, carried):
    html = page(query)
    assert {name: re.search(rf'name="{name}"[^>]* value="(.*?)"', html)[1] for name in carried} == carried


@given(queries())
def test_a_carried_future_value_is_reached_no_later_than_the_plans_own_term(client, query):
    ledger = Ledger(query)
    assume(ledger.pmt and (ledger.term * ledger.p).denominator == 1)
    html = client.get(f"/?{query}").text
    target = re.search(r' fv:answer:[^:]+:([^ "]+)', html)[1]
    assume(abs(ledger.balance() - ledger.pv) > 1)
    result = client.get(f"/result.json?{query}&solve=time&fv={Decimal(target):.6f}").json
    assert result["payments"] <= ledger.term * ledger.p


@pytest.mark.parametrize("name", SCENARIOS)
def test_each_scenario_is_a_working_link(client, page, name):
    assert client.get(link_to(page(""), name)).status_code == 200


def test_the_guides_figures_and_sections_are_linked_both_ways(client, page):
    guide = client.get("/learn").text
    figures = re.findall(r'<a href="(/\?[^"]+)">([^<]+)</a>', guide)
    assert len(figures) > 10
    for link, figure in figures:
        assert figure in client.get(link.replace("&amp;", "&")).text
    sections = set(re.findall(r'href="/learn#(\w+)"', page("")))
    assert sections
    assert sections <= set(re.findall(r'<h2 id="(\w+)"', guide))


def test_live_and_edit_compute_only_what_they_show(client, monkeypatch):
    assert 'id="schedule"' in client.get(f"/live?{LOAN}").text
    assert "<footer" not in client.get(f"/live?{LOAN}").text
    monkeypatch.delattr("app.web.views.calculator.result_page")
    for route in ("/live/answer?", "/compare/edit?edit=a&"):
        assert "$1,199.10" in element(client.get(route + LOAN).text, "headline")


def test_the_bare_pages_hidden_target_is_in_whole_cents(page):
    assert re.search('id="fv"[^>]* value="300,850.72"', page(""))


def test_a_shortfall_of_cents_is_no_alarm(page):
    assert "Your money lasts 1 year" in text_of(page("pv=1199.71&pmt=-100&rate=0&years=1&at_zero=stop"))
    assert "runs out after 1 year" in text_of(page("pv=1190&pmt=-100&rate=0&years=1&at_zero=stop"))


def test_level_withdrawals_under_inflation_can_be_raised_in_a_click(page):
    assert "growth=2.5" in link_to(page(f"{DRAWDOWN}&inflation=2.5"), "Raise them with prices")
