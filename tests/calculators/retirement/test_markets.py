"""A retirement's chance when returns go up and down."""

import io
from decimal import Decimal
from math import exp, log, sqrt
from statistics import NormalDist
from urllib.parse import urlencode

import numpy as np
import openpyxl
import pytest
from hypothesis import assume, given

from ...support.reading import element, figure_of, link_to, rows_of, text_of
from ...support.retirements import questions, retirements

MARGINAL = "age=35&retire=65&savings=50000&saving=800&spending=3000&rate=6&inflation=2.5"
KEYS = (
    "chance",
    "early_runs_out_age",
    "low_at_retirement_real",
    "high_at_retirement_real",
    "safer_saving",
    "safer_spending",
)
NORMAL = NormalDist()


@pytest.fixture(scope="module")
def figures(client):
    return lambda query: client.get(f"/retire/result.json?{query}").json


@pytest.fixture(scope="module")
def page(client):
    return lambda query: client.get(f"/retire?{query}").text


def lump_sum(leave, years=20, volatility=11):
    """Return a plan that leaves 100,000 alone at 5%, and works if it ends with `leave`."""
    ages = f"age=60&retire=60&until={60 + years}"
    return f"{ages}&savings=100000&spending=0&rate=5&inflation=0&leave={leave}&volatility={volatility}"


@pytest.mark.parametrize(
    ("leave", "years", "volatility"),
    [(150_000, 20, 11), (400_000, 20, 17), (110_000, 5, 8), (300_000, 40, 30)],
)
def test_a_lump_sums_chance_is_that_of_a_lognormal_balance(figures, leave, years, volatility):
    # The log of the growth is normal, with mean years × ln 1.05 and deviation volatility × √years.
    spread = volatility / 100 * sqrt(years)
    expected = 100 * NORMAL.cdf((years * log(1.05) - log(leave / 100_000)) / spread)
    # The standard error of 4,000 draws is at most 0.8 points.
    assert float(figures(lump_sum(leave, years, volatility))["chance"]) == pytest.approx(expected, abs=2)


def test_the_band_of_a_lump_sum_is_between_the_lognormals_deciles(figures):
    result = figures("age=40&retire=60&savings=100000&spending=0&rate=5&inflation=2")
    middle = 100_000 * (1.05 / 1.02) ** 20
    decile = exp(NORMAL.inv_cdf(0.9) * 0.11 * sqrt(20))
    assert float(result["low_at_retirement_real"]) == pytest.approx(middle / decile, rel=0.03)
    assert float(result["high_at_retirement_real"]) == pytest.approx(middle * decile, rel=0.03)


def test_the_figures_are_those_of_the_documented_draws_walked_one_market_at_a_time(figures):
    run_out_months = []
    for column in np.random.RandomState(0).standard_normal((120, 2000))[:10].T.tolist():
        for sign in (1, -1):
            balance = 100_000.0
            for month in range(1, 121):
                balance = (
                    balance * 1.04 ** (1 / 12) * exp(0.17 * sign * column[(month - 1) // 12] / 12) - 1000
                )
                if balance < 0:
                    run_out_months.append(month)
                    break
    result = figures(
        "age=60&retire=60&until=70&savings=100000&spending=1000&rate=4&inflation=0&volatility=17"
    )
    assert Decimal(result["chance"]) == Decimal(4000 - len(run_out_months)) / 40
    assert float(result["early_runs_out_age"]) == pytest.approx(60 + sorted(run_out_months)[399] / 12)


@given(retirements(), questions)
def test_a_safer_amount_works_in_8_markets_of_10_and_one_unit_the_wrong_way_does_not(figures, plan, question):
    result = figures(urlencode(plan | {"solve": question}))
    assume("errors" not in result)
    solved = dict(plan)
    if question == "age":
        solved["retire"] = result["retire"]
    elif question != "lasts":
        solved[question] = result[question]
        if question == "saving":
            solved["saving_as"] = "amount"

    for name, wrong_way, unit in (("saving", -1, {"saving_as": "amount"}), ("spending", 1, {})):

        def chance_with(amount, name=name, unit=unit):
            return Decimal(figures(urlencode(solved | unit | {name: amount}))["chance"])

        amount = result[f"safer_{name}"]
        if amount is None:
            assert name == "saving" or chance_with(0) < 80
            continue
        assert chance_with(amount) >= 80
        if int(amount) + wrong_way >= 0:
            assert chance_with(int(amount) + wrong_way) < 80


@pytest.mark.parametrize(
    "query",
    [
        MARGINAL,
        "solve=spending&age=50&retire=60&saving=10&saving_as=percent&salary=90000&match=4&rate=5&inflation=2",
        "solve=age&age=40&savings=90000&saving=1500&spending=2500&rate=6&inflation=2&volatility=17",
    ],
)
def test_a_plan_that_only_just_works_links_to_the_safer_amounts(client, figures, page, query):
    html = page(query)
    result = figures(query)
    assert "doubtful" in html
    for words in (
        f"Save ${int(result['safer_saving']):,} a month",
        f"Spend ${int(result['safer_spending']):,} a month",
    ):
        (text,) = (item for item in map(text_of, element(html, "answer").split("<li>")[1:]) if words in item)
        link = link_to(html, text.partition(" You will")[0])
        assert "solve" not in link
        assert 80 <= Decimal(figures(link.partition("?")[2])["chance"]) < 81
        safer = client.get(link).text
        assert "works in about 8 in 10 markets" in safer
        assert "doubtful" not in safer


@pytest.mark.parametrize(
    ("chance", "words"),
    [(1, "fewer than 1"), (30, "about 3"), (77.5, "about 7"), (82.5, "about 8"), (99, "more than 9")],
)
def test_the_words_do_not_overstate_the_chance(page, chance, words):
    leave = 100_000 * 1.05**20 * exp(-NORMAL.inv_cdf(chance / 100) * 0.11 * sqrt(20))
    assert f"works in {words} in 10 markets" in text_of(element(page(lump_sum(round(leave))), "answer"))


def test_the_steady_figures_do_not_depend_on_the_volatility(figures):
    steady = figures(f"{MARGINAL}&volatility=0")
    varying = figures(f"{MARGINAL}&volatility=17")
    assert [steady[key] for key in KEYS] == [None] * len(KEYS)
    assert {key for key in steady if steady[key] != varying[key]} == {*KEYS, "link", "notes"}


def test_with_no_volatility_the_page_has_no_chance_and_no_band(page):
    html = page(f"{MARGINAL}&volatility=0")
    assert "in 10" not in text_of(html)
    assert "doubtful" not in html


def test_the_band_holds_the_steady_line_and_leaves_it_readable(figures, page):
    query = f"{MARGINAL}&volatility=17"
    html = page(query)
    figure = figure_of(html)
    low, high, steady = (trace["y"] for trace in figure["data"][:3])
    assert all(below <= round(line) <= above for below, line, above in zip(low, steady, high, strict=True))
    assert max(high) > figure["layout"]["yaxis"]["range"][1]
    assert max(steady) > 0.45 * figure["layout"]["yaxis"]["range"][1]
    assert '<polygon class="role-band-high"' in html
    result = figures(query)
    edges = [f"${int(result[f'{edge}_at_retirement_real']):,}" for edge in ("low", "high")]
    assert f"between {edges[0]} and {edges[1]} at 65" in text_of(element(html, "chart-text"))


def test_a_comparison_gives_each_plans_chance(client):
    html = client.get("/retire/compare", query_string={"a": lump_sum(265_330), "b": lump_sum(1)}).text
    assert ["Markets in which it works", "about 5 in 10", "more than 9 in 10"] in rows_of(html)
    assert "it works in more than 9 in 10 markets, against about 5 in 10" in text_of(element(html, "verdict"))


def test_the_workbook_says_that_it_is_the_steady_plan(client):
    book = openpyxl.load_workbook(io.BytesIO(client.get(f"/retire/schedule.xlsx?{MARGINAL}").data))
    assert "Works at a steady return" in [cell.value for cell in book["Plan"]["A"]]


def test_the_form_keeps_a_volatility_that_it_does_not_offer(figures, page):
    assert '<option value="12.5" selected>By 12.5% a year' in page(f"{MARGINAL}&volatility=12,5%25")
    assert figures(f"{MARGINAL}&volatility=12.50")["link"].endswith("&volatility=12.5")
    assert figures(f"{MARGINAL}&volatility=11.0")["link"] == f"/retire?{MARGINAL}"


@pytest.mark.parametrize("text", ["-1", "50.1", "lots", "1e999", "NaN"])
def test_a_bad_volatility_is_named(figures, text):
    assert "from 0 to 50" in figures(f"{MARGINAL}&volatility={text}")["errors"]["volatility"]


@pytest.mark.parametrize("inflation", [-50, 0, 100])
@pytest.mark.parametrize(("rate", "rate_retired"), [(-50, -50), (100, 100), (100, -50), (-50, 100)])
@pytest.mark.parametrize("amounts", ["savings=1e-9&spending=0", "savings=1e-20&saving=1e-20&spending=1e-30"])
def test_extreme_rates_give_no_warning_and_no_figure_that_is_not_a_number(
    client, amounts, rate, rate_retired, inflation
):
    query = (
        f"age=0&retire=60&until=120&{amounts}&rate={rate}&rate_retired={rate_retired}&inflation={inflation}"
    )
    reply = client.get(f"/retire/result.json?{query}&volatility=50")
    assert client.get(f"/retire?{query}&volatility=50").status_code == reply.status_code
    if reply.status_code == 200:
        assert all(Decimal(reply.json[key] or 0).is_finite() for key in KEYS)
    else:
        assert list(reply.json["errors"]) == ["rate"]
