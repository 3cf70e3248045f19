import csv
import io
import re
from decimal import Decimal
from fractions import Fraction
from urllib.parse import parse_qsl, urlsplit

import plotly.graph_objects as go
import pytest
from hypothesis import assume, given

from app.page.scenarios import SCENARIOS

from ..ledger import Ledger, cents
from ..passbook import passbook
from ..plans import queries
from ..reading import amount, element, figure_of, link_to, rows_of, text_of

LOAN = "solve=pmt&pv=-200000&fv=0&rate=6&years=30"
DRAWDOWN = "pv=500000&pmt=-4000&rate=5&years=30"


@pytest.fixture
def page(client):
    def fetch(query):
        reply = client.get(f"/?{query}")
        assert reply.status_code == 200
        return reply.text

    return fetch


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


def test_the_form_rounds_a_debt_unless_a_link_depends_on_not_rounding(client, page):
    assert '"auto" selected' in element(page(""), "rounding")
    assert '"exact" selected' in element(page(LOAN), "rounding")
    assert (
        link_to(page(LOAN), "Round as a lender does")
        == "/?solve=pmt&fv=0&pv=-200000&rate=6&years=30&rounding=cents"
    )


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


def test_the_chart_is_the_tables_figures(page):
    html = page("pv=1000&pmt=100&rate=6&years=12&inflation=2&spread=1")
    figure, rows = figure_of(html), rows_of(element(html, "rows"))[1:-1]
    paid, interest, balance, real, low, high = go.Figure(figure).data
    assert paid.stackgroup == interest.stackgroup == "all"
    assert list(balance.y[1:]) == [float(amount(row[4])) for row in rows]
    assert list(real.y[1:]) == [float(amount(row[5])) for row in rows]
    assert [round(a + b, 2) for a, b in zip(paid.y, interest.y, strict=True)] == list(balance.y)
    assert low.y[-1] == float(cents(Ledger("pv=1000&pmt=100&rate=5&years=12").balance()))
    assert high.y[-1] == float(cents(Ledger("pv=1000&pmt=100&rate=7&years=12").balance()))


def test_the_servers_drawing_is_of_the_same_figure(page):
    html = page("pv=-500&pmt=100&rate=0&years=5&frequency=annually&change1=once&after1=2&amount1=900")
    figure = figure_of(html)
    (balance,), (low, high) = figure["data"], figure["layout"]["yaxis"]["range"]
    drawn = re.search(r'<polyline[^>]* points="([^"]+)"', element(html, "chart"))[1].split()
    for point, x, y in zip(drawn, balance["x"], balance["y"], strict=True):
        assert list(map(int, point.split(","))) == pytest.approx(
            [x * 200, (high - y) / (high - low) * 1000], abs=0.51
        )
    assert "−$500" in text_of(element(html, "chart"))


def test_sections_come_in_order_and_use_plain_words(page):
    html = page("solve=time&pmt=100&fv=1200&rate=0.001")
    assert re.findall('<section id="([^"]+)"', html) == ["answer", "what-if", "schedule", "working"]
    assert ">By month<" in html
    assert "fractional answer" not in html


def test_amounts_too_large_for_a_float_hover_as_text(page):
    html = page("pv=999999999999999.99&rate=5&years=40")
    assert figure_of(html)["data"][2]["text"][-1] in element(html, "headline")


@pytest.mark.parametrize(
    "term", ["years=1000&frequency=daily&schedule=period", "mode=periods&periods=100000"]
)
def test_the_chart_has_a_bounded_number_of_points(page, term):
    assert all(len(trace["x"]) <= 61 for trace in figure_of(page(f"pmt=1&rate=0.001&{term}"))["data"])


def test_each_what_if_row_links_to_the_plan_it_describes(page):
    html = element(page("pv=1000&pmt=100&rate=6&years=12&fee=0.5"), "what-if")
    rows = [row for row in rows_of(html) if "$" in row[2] and "simple" not in row[0]]
    assert len(rows) == 4 + 2 + 1 + 3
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


RETIRE = (
    "solve=pmt&fv=0&rate=6&inflation=2.5&years=55&change1=payment&after1=30&amount1=-3000&real1=yes&age=35"
)
RUNS_OUT = "pv=300000&pmt=-2500&rate=5&years=30&growth=2.5"
# 100 a month at 0%, so that every figure can be checked by eye.
SIMPLE = "pmt=100&rate=0&years=3&start=2027-03"


@pytest.mark.parametrize(
    ("query", "words"),
    [
        (RETIRE, "Save each month until 65 $1,232.05"),
        (RETIRE, "At 65 you have $1,237,614, which is $590,024 in today’s money."),
        (
            f"{SIMPLE}&change1=once&after1=1&amount1=50",
            "After 1 year (March 2028) you have $1,200. Then you add $50.",
        ),
        (f"{SIMPLE}&change1=stop&after1=1", "you would end with $3,600.00, so you end $2,400.00 worse off"),
        (f"{SIMPLE}&change1=once&after1=4&amount1=5", "The change after 4 years comes after the end"),
        (f"{SIMPLE}&change1=once&after1=1&amount1=5&real1=yes", "until you enter an inflation rate"),
        (
            f"{SIMPLE}&change1=payment-out&after1=2&solve=amount1&fv=0",
            "Withdraw each month after 2 years $200.00",
        ),
        (f"{SIMPLE}&change1=once&after1=1&amount1=-600", "Withdrawn $600.00"),
        (
            f"{SIMPLE}&pv=-3600&change1=once&after1=1&amount1=1200&at_zero=stop",
            "the debt is cleared 1 year sooner",
        ),
        (f"{SIMPLE}&pv=-250&at_zero=stop", "It is paid off in June 2027"),
        (
            "pv=250&pmt=-100&rate=0&years=1&at_zero=stop",
            "so $950.00 of the planned withdrawals cannot be paid",
        ),
        ("pv=300&pmt=-100&rate=0&months=3&at_zero=stop", "Your money lasts 3 months"),
        ("pv=-250000&pmt=1739.29&rate=6.25&years=30&at_zero=stop", "Paid off after 22 years 2 months"),
    ],
)
def test_the_answer_tells_the_story_of_its_changes(page, query, words):
    assert words in text_of(element(page(query), "answer"))


def test_changes_are_marked_in_the_schedule_and_keep_their_corners_on_the_chart(page):
    html = page("pmt=100&rate=0&years=300&age=20&change1=once&after1=7.5&amount1=-5000")
    header, *rows = rows_of(element(html, "rows"))
    assert header[2:4] == ["Paid in", "Withdrawn"]
    assert rows[7][:4] == ["8 age 28 One-off out", "$8,400.00", "$1,200.00", "−$5,000.00"]
    figure = figure_of(html)
    (balance,), (label,) = figure["data"], figure["layout"]["annotations"]
    assert [y for x, y in zip(balance["x"], balance["y"], strict=True) if x == 27.5] == [9000, 4000]
    assert (label["x"], label["text"]) == (27.5, "One-off out")


def test_a_stopped_plan_ends_at_zero_everywhere(client, page):
    html = page(f"{RUNS_OUT}&at_zero=stop")
    assert rows_of(element(html, "rows"))[-2][::4] == ["12 Money runs out", "$0.00"]
    (balance,) = figure_of(html)["data"]
    assert (balance["x"][-1], balance["y"][-1], min(balance["y"])) == (11.75, 0, 0)
    assert client.get(f"/schedule.csv?{RUNS_OUT}&at_zero=stop").text.strip().endswith(",0.00,0.00")
    lasting = client.get(link_to(html, "Make it last")).text
    assert "you will have nothing left after 30 years" in text_of(element(lasting, "answer"))


def test_the_form_stops_at_zero_unless_a_link_depends_on_carrying_on(client, page):
    assert '"stop" selected' in element(page(""), "at_zero")
    released = page(RUNS_OUT)
    assert "$1,440,730.45 short" in released
    assert '"continue" selected' in element(released, "at_zero")
    stopped = client.get(link_to(released, "Stop at zero")).text
    assert "the money is used up" in stopped
    assert link_to(stopped, "Carry on past zero") == f"/?{RUNS_OUT}"


def test_a_bad_row_keeps_everything_typed(client):
    html = client.get("/?rate=1&years=9&change2=once-out&after2=soon&amount2=1.5k&real2=yes").text
    for kept in ('value="soon"', 'value="1.5k"', '"once-out" selected', 'name="real2" value="yes" checked'):
        assert kept in element(html, "change-2")
    assert "length of time" in element(html, "after2-error")
