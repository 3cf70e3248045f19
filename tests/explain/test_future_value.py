import re
from decimal import Decimal
from fractions import Fraction
from math import ceil, floor
from urllib.parse import urlencode, urlsplit

import pytest
from hypothesis import assume, given, settings

from ..oracles.ledger import Ledger, cents, decimal, wide
from ..oracles.statement import Statement
from ..support.plans import changing, queries
from ..support.programs import by_depth, sampled
from ..support.reading import element, link_to, text_of

OURS = "This is our own figure, to the precision you typed."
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
    sampled(
        [
            (PLAN, textbook(0.06, 10, pmt=12000 + 1000 * 0.06 * 5.5), ["simple interest"]),
            (PLAN, textbook(0.06, 10, pmt=12000), ["then make the whole year’s"]),
            (PLAN, textbook(0.005), ["add interest monthly"]),
            (
                PLAN,
                textbook(0.06, 10, pmt=0) + textbook(0.005, pv=0),
                ["add interest to the payments monthly"],
            ),
            (PLAN, textbook(0.005, pmt=1005), ["add interest monthly", "start of its period"]),
            (PLAN, textbook(0.06, 10, pmt=12000 * 1.06), ["on its first day"]),
            (PLAN, textbook(0.0049), ["to 2 decimals"]),
            (MONTHLY, textbook(1.07 ** (1 / 12) - 1), ["once a year; we add it monthly"]),
            (f"{MONTHLY}&rate_type=effective", textbook(0.07 / 12), ["split the rate"]),
            (MONTHLY, textbook(0.00583), ["to 3 decimals"]),
            (MONTHLY, textbook(0.005833), ["to 4 decimals"]),
            (MONTHLY, textbook(0.07 / 12, payments=121), ["one payment more"]),
            (MONTHLY, textbook(0.07 / 12, payments=119), ["one payment fewer"]),
            (MONTHLY, textbook(0.07 / 12) + 1000, ["at the very end"]),
            (MONTHLY, textbook(0.07 / 12) - 1000, ["leave out the last"]),
            (MONTHLY, textbook(0.07 / 12) / 1.03**10, ["our own figure"]),
            (MONTHLY, textbook((1 + 0.07 / 12) / 1.03 ** (1 / 12) - 1), ["real rate"]),
            (MONTHLY, textbook((1.07 / 1.03 - 1) / 12), ["quoted rate"]),
            (MONTHLY, textbook(0.04 / 12), ["subtract"]),
            (MONTHLY, textbook(0.0033), ["subtract", "to 2 decimals"]),
            (MONTHLY, -textbook(0.07 / 12), ["our own figure", "sign is reversed"]),
            (
                "pv=20000&rate=5&years=10",
                textbook(0.05 / 360, 3650, pmt=0),
                ["divide the rate by 360", "interest daily"],
            ),
            ("pv=20000&pmt=1000&rate=6&mode=periods&periods=2.5", textbook(0.06, 2.5), ["part of a payment"]),
            ("pv=1000&rate=10&years=2.5&compounding=annually", 1210 * 1.05, ["simple interest"]),
            (
                "solve=pmt&pv=-200000&fv=0&rate=6&years=30",
                1000 / (1 - 1.005**-360) / 1.005,
                ["start of its period"],
            ),
        ],
        5,
    ),
)
def test_a_figure_is_traced_to_its_conventions(explain, query, other, reasons):
    best = explain(query, f"{other:.2f}")["matches"][0]
    assert best["value"] == f"{other:.2f}"
    assert len(best["reasons"]) == len(reasons)
    assert all(words in sentence for words, sentence in zip(reasons, best["reasons"], strict=True))


USUAL = "pv=10000&pmt=500&rate=7&years=20"
LOAN = "solve=pmt&pv=-200000&fv=0&rate=6&years=30&rounding=cents"


@pytest.mark.parametrize(
    ("query", "other", "value", "figure"),
    sampled(
        [
            (USUAL, "301k", "300850.72", "future_value"),
            (USUAL, "about 300,000", "300850.72", "future_value"),
            (USUAL, "3.01 lakh", "300850.72", "future_value"),
            (USUAL, "300,851.00", "300850.72", "future_value"),
            (USUAL, "300850", "300850.72", "future_value"),
            (USUAL, "170,850.72", "170850.72", "interest"),
            (USUAL, "130,000", "130000.00", "contributions"),
            (f"{USUAL}&inflation=3", "166,574", "166573.75", "real_value"),
            (LOAN, "1200", "1199.10", "payment"),
            (LOAN, "1,199.00", "1199.10", "payment"),
            (LOAN, "431,677.04", "431677.04", "total_paid"),
            ("solve=time&pmt=100&fv=1450&rate=0", "1 year 3 months", "1.2500000000000000", "term"),
        ],
        4,
    ),
)
def test_when_ours_fits_at_the_precision_typed_it_comes_first(explain, query, other, value, figure):
    best = explain(query, other)["matches"][0]
    assert (best["value"], best["figure"], best["reasons"][0]) == (value, figure, OURS)


@pytest.mark.slow
def test_it_is_sure_with_the_cents_and_says_when_it_is_not(client, explain):
    canadian = 200000 * (1.03 ** (1 / 6) - 1) / (1 - 1.03**-60)
    (match,) = explain(LOAN, f"{canadian:.2f}")["matches"]
    assert (match["sure"], match["reasons"]) == (
        True,
        ["They add interest twice a year; we add it monthly."],
    )
    assert not any(match["sure"] for match in explain(LOAN, round(canadian))["matches"])
    shown = text_of(client.get(f"/explain?{LOAN}&other={round(canadian)}").text)
    for words in ("A possible cause", "Type the figure with its cents", "Our payment is $1,199.10"):
        assert words in shown
    assert "future value" not in shown


def test_a_cent_from_ours_is_rounding_or_the_calendar(explain):
    found = explain("solve=pmt&fv=0&pv=-1000&rate=10&months=6", "171.55")
    assert (found["matches"], found["nearest"]["value"], found["nearest"]["sure"]) == ([], "171.56", False)
    assert "calendar" in found["nearest"]["reasons"][0]


def test_a_plan_with_changes_is_explained_with_them(explain):
    query = f"{USUAL}&change1=once&after1=5&amount1=7000&change2=rate&after2=10&amount2=4"
    best = explain(query, cents(Statement(query, timing="begin", rate_type="effective").balance))["matches"][
        0
    ]
    assert best["sure"]
    assert Decimal(best["value"]) == cents(Statement(urlsplit(best["link"]).query).balance)


def compounded_links(conventions):
    """Return the conventions that link to a plan without simple interest, which the ledgers can walk."""
    return [line for line in conventions if line["link"] and not re.search("simple|never", line["link"])]


@given(queries())
@settings(max_examples=by_depth(quick=8, full=40))
def test_each_link_opens_the_figure_listed(explain, query):
    lines = compounded_links(explain(query)["conventions"])
    assume(lines)
    for line in lines:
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
@settings(max_examples=by_depth(quick=8, full=40))
def test_simple_and_pooled_interest_agree_with_a_walk(explain, simple, query):
    times = {"annually": 1, "quarterly": 4, "monthly": 12, "weekly": 52}
    name = next((name for name in times if f"compounding={name}" in query), None)
    assume(name and Ledger(query).pmt)
    expected = cents(between_dates(Ledger(query), times[name], simple))
    found = explain(query)
    assert f"{expected:f}" in [found["future_value"], *(line["value"] for line in found["conventions"])]


def test_the_page_is_reached_from_a_result_and_links_back(client):
    link = link_to(client.get(f"/?{PLAN}").text, "Got a different answer elsewhere?")
    html = client.get(f"{link}&other=200,267.28").text
    assert "Pooled payments" in html
    assert "$193,986.49 −$4,303.91" in text_of(html)
    assert "$200,267.28" in element(client.get(link_to(html, "Work it out their way")).text, "headline")


def test_with_no_match_it_gives_the_rate_and_term_implied(client):
    html = client.get("/explain?pv=1000&rate=5&years=2&compounding=annually&other=1,690.00").text
    assert element(html, "cause") == "No method that we know gives $1,690.00."
    assert "near miss" not in html
    # 1.3² is 1.69, and ln 1.69 ÷ ln 1.05 is 10.75.
    assert "gives their figure with a rate of 30% or a term of 10.75 years" in text_of(html)


def test_a_mistyped_figure_is_kept_and_named(client, explain):
    reply = client.get(f"/explain?{PLAN}&other=lots")
    assert reply.status_code == 400
    assert 'value="lots"' in reply.text
    assert "Enter a number" in explain(PLAN, "lots")["errors"]["other"]


@pytest.mark.slow
@pytest.mark.parametrize("compounding", ["continuous", "daily", "annually"])
def test_a_vast_real_rate_is_left_out(explain, compounding):
    listed = explain(f"pv=1&rate=50&years=0.5&compounding={compounding}&inflation=-99.{'9' * 45}", 1)[
        "conventions"
    ]
    assert listed
    assert all(abs(Decimal(line["value"])) <= 10**30 for line in listed)


def test_the_page_opens_with_the_plainest_cause_then_both_figures_and_a_button(client, explain):
    html = client.get("/explain?pv=10000&rate=5&years=10&other=16289").text
    assert element(html, "cause") == "They add interest once a year; we add it monthly."
    assert "Their future value $16,289 Our future value $16,470.09" in text_of(html)
    assert link_to(html, "Work it out their way") == "/?pv=10000&rate=5&years=10&compounding=annually"
    assert '<details id="conventions">' in html
    # 10,000 × 1.05^10, before the tool rounds it for display.
    assert [match["value"] for match in explain("pv=10000&rate=5&years=10", 16289)["matches"]] == ["16288.95"]


def test_the_greatest_of_several_causes_leads(explain):
    other = textbook(0.04 / 12, pmt=1000 * (1 + 0.04 / 12))
    first, second = explain(MONTHLY, f"{other:.2f}")["matches"][0]["reasons"]
    assert ("subtract inflation" in first, "start of its period" in second) == (True, True)


def test_a_near_miss_is_called_one_and_is_no_heading(client):
    # Adding interest yearly gives 16,288.95.
    html = client.get("/explain?pv=10000&rate=5&years=10&other=16,271.13").text
    assert element(html, "cause") == "No method that we know gives $16,271.13."
    assert re.search(
        r"A near miss\. .* \$16,288\.95, which is \$17\.82 away, if this were so: They", text_of(html)
    )
    assert "Work it out their way" not in html


def test_a_round_number_only_may_be_ours(explain):
    # Ours is 107,229.01, and a year's simple interest is exactly 107,000.
    assert explain("pv=100000&rate=7&years=1", 107000)["matches"][0]["value"] == "107000.00"
    best = explain("pv=100000&rate=6.93&years=1", 107000)["matches"][0]
    assert (best["reasons"], best["sure"]) == (["It may be our own figure, as a round number."], False)


@pytest.mark.parametrize(
    ("link", "ours"),
    [
        (f"/explain.json?{USUAL}&other=300000", "300850.72"),
        ("/loan/explain.json?amount=250000&rate=6&years=30&other=1500", "1498.88"),
    ],
)
def test_it_leads_a_cause_that_chance_could_have_given(client, link, ours):
    assert client.get(link).json["matches"][0]["value"] == ours


def test_explanations_that_differ_only_in_rounding_are_one_and_stay_sure(explain):
    # Rounded each month, or each year, it comes to within cents of the formula's 300,850.72.
    (match,) = explain(USUAL, 300851)["matches"]
    assert (match["value"], match["sure"]) == ("300850.72", True)


def months_lasted(growth, rise=1, pot=400_000, spending=3000):
    months = 0
    while pot > 0:
        pot, spending, months = pot * growth - spending, spending * rise, months + 1
    return months


@pytest.mark.parametrize(("at_zero", "key"), [("stop", "term"), ("continue", "ended_at")])
def test_the_time_at_which_money_runs_out_is_a_figure(explain, at_zero, key):
    years, months = divmod(months_lasted(1.08 ** (1 / 12)), 12)
    plan = f"pv=400000&pmt=-3000&rate=8&years=40&at_zero={at_zero}"
    best = explain(plan, f"{years} years {months} months")["matches"][0]
    assert (best["figure"], float(best["value"])) == (key, pytest.approx(years + months / 12))
    assert best["reasons"] == ["They add interest once a year; we add it monthly."]


def test_so_is_the_number_of_months_that_a_rising_withdrawal_lasts(explain):
    months = months_lasted(1 + 0.08 / 12, rise=1 + 0.04 / 12)
    best = explain("solve=time&fv=0&pv=400000&pmt=-3000&rate=8&growth=4", months)["matches"][0]
    assert (best["figure"], float(best["value"])) == ("payments", pytest.approx(months))


@given(changing())
@settings(max_examples=by_depth(quick=4, full=25))
def test_each_link_of_a_plan_with_changes_opens_the_figure_listed(explain, plan):
    linked = compounded_links(explain(urlencode(plan)).get("conventions", []))
    lines = [line for line in linked if line["figure"] == "future_value"]
    assume(lines)
    for line in lines[:12]:
        assert cents(Statement(urlsplit(line["link"]).query).balance) == Decimal(line["value"]), line


def test_a_rate_that_fits_at_twelve_times_ours_is_a_months(client, explain):
    html = client.get(f"/explain?pv=1000&rate=1&years=5&other={1000 * 1.01**60:.2f}").text
    assert element(html, "cause") == "They take the rate to be for a month; we take it to be for a year."
    assert link_to(html, "Work it out their way") == "/?pv=1000&rate=12&years=5"
    assert "A monthly rate" not in [line["name"] for line in explain("pv=1000&rate=1&years=5")["conventions"]]


def test_a_later_rate_is_a_months_too(client):
    query = "pv=1000&rate=1&years=5&change1=rate&after1=2&amount1=0.5"
    theirs = f"{1000 * 1.01**24 * 1.005**36:.2f}"
    html = client.get(f"/explain?{query}&other={theirs}").text
    assert element(html, "cause") == "They take the rate to be for a month; we take it to be for a year."
    their_query = urlsplit(link_to(html, "Work it out their way")).query
    assert client.get(f"/result.json?{their_query}").json["future_value"] == theirs


@pytest.mark.parametrize(
    ("compounding", "periods", "period"), [("monthly", 120, "month"), ("quarterly", 40, "quarter")]
)
def test_their_rate_for_a_period_is_named_by_that_period(client, compounding, periods, period):
    theirs = 100 * (2 ** (1 / periods) - 1)
    query = f"solve=rate&pv=1000&fv=2000&years=10&compounding={compounding}&other={theirs:.4f}"
    html = client.get(f"/explain?{query}").text
    assert element(html, "cause") == f"They give the rate for a {period}; we give it for a year."


def test_a_negative_rate_keeps_its_sign(client, explain):
    # 12 × (0.8^(1/60) − 1) is −4.4546%, and 0.8^(1/5) − 1 is −4.3648%.
    plan = "solve=rate&pv=1000&fv=800&years=5"
    shown = text_of(client.get(f"/explain?{plan}&other=-4.36").text)
    for words in (
        "Our rate −4.4546%",
        "their way −4.3648%",
        "Our rate is −4.4546%",
        "−4.3648% +0.0898 points",
    ):
        assert words in shown
    best = explain(plan, "4.45")["matches"][0]
    assert float(best["value"]) == pytest.approx(-4.4546, abs=1e-4)
    assert best["reasons"][-1] == "Their rate has the opposite sign to ours."


START = "payments come at the start of each period"
LUMP = "a lump sum grows once a year"


@pytest.mark.parametrize(
    ("settings", "clauses"),
    [
        ("", START),
        ("pv=100000", f"{START}, and {LUMP}"),
        ("pv=100000&timing=begin", LUMP),
        ("pv=100000&timing=begin&compounding=annually", "a payment earns the rate ÷ 12 each period"),
        ("timing=begin", None),
    ],
)
def test_a_sip_is_described_only_by_what_moves_the_figure(explain, settings, clauses):
    listed = explain(f"pmt=5000&rate=12&years=10&currency=INR&{settings}")["conventions"]
    reasons = [line["reason"] for line in listed if line["name"] == "A SIP calculator"]
    assert reasons == ([f"They work like a SIP calculator: {clauses}."] if clauses else [])


@pytest.mark.parametrize(
    ("settings", "true", "untrue"),
    [
        ("growth=-5", "we lower it once a year", "raise"),
        ("compounding=annually", "on its first day; we count", "and add interest once a year"),
        (
            "inflation=3&change1=payment&after1=5&amount1=900&real1=yes",
            "we do so only for",
            "keep it as typed",
        ),
    ],
)
def test_what_we_do_is_said_of_the_plans_own_settings(explain, settings, true, untrue):
    said = " ".join(line["reason"] for line in explain(f"{USUAL}&{settings}")["conventions"])
    assert true in said
    assert untrue not in said
