from fractions import Fraction
from urllib.parse import urlsplit

import pytest

from ..oracles.loan import Loan
from ..oracles.tools.lenders import Inputs, payment_by_days
from ..support.loans import plan_of
from ..support.reading import element, form_of, link_to, text_of

MORTGAGE = "amount=200000&rate=6&years=30"


@pytest.fixture(scope="module")
def explain(client):
    return lambda query, other="": client.get(f"/loan/explain.json?{query}&other={other}").json


@pytest.mark.parametrize(
    ("query", "convention"),
    [
        ("amount=130000&rate=12&years=30", "rate_type=half-yearly"),
        (MORTGAGE, "round_payment=up"),
        ("amount=25000&rate=7&years=5&start=2027-01-15", "day_count=actual/360"),
    ],
)
def test_a_convention_that_the_form_can_express_is_a_link_to_that_loan(explain, query, convention):
    theirs = Loan(plan_of(f"{query}&{convention}")).payment
    assert theirs != Loan(plan_of(query)).payment
    match = explain(query, f"{float(theirs):.2f}")["matches"][0]
    assert (match["figure"], Fraction(match["value"])) == ("payment", theirs)
    assert match["link"] == f"/loan?{query}&{convention}"


@pytest.mark.slow
@pytest.mark.parametrize(
    "query",
    [
        f"{MORTGAGE}&frequency=biweekly&fees=900&change1=yearly&after1=2&amount1=3000",
        f"{MORTGAGE}&start=2027-01-31&first=2027-03-15&change1=once&after1=2030-05-01&amount1=9000",
        "amount=22000&rate=8.9&months=48&balloon=9000&change1=rate&after1=1&amount1=7",
    ],
)
def test_each_link_opens_the_figure_listed(explain, query):
    lines = [line for line in explain(query)["conventions"] if line["link"]]
    assert {line["figure"] for line in lines} == {"payment", "interest"}
    for line in lines:
        loan = Loan(plan_of(urlsplit(line["link"]).query))
        assert Fraction(line["value"]) == getattr(loan, line["figure"]), line


def test_a_payment_rounded_for_display_is_given_before_the_rounding(explain):
    (match, *_) = explain(MORTGAGE, "1,200")["matches"]
    assert (match["value"], match["reasons"][-1]) == ("1199.10", "They round it up; we round to the nearest.")


@pytest.mark.slow
def test_without_dates_a_count_of_days_is_only_possible_and_the_page_asks_for_them(client, explain):
    other = f"{payment_by_days(Inputs(200000, 0.06, 30), 360):.2f}"
    best = explain(MORTGAGE, other)["matches"][0]
    assert ("a year of 360" in best["reasons"][0], "dates" in best["reasons"][-1]) == (True, True)
    assert (best["sure"], best["link"]) == (False, None)
    html = client.get(f"/loan/explain?{MORTGAGE}&other={other}").text
    assert "A possible cause" in text_of(html)
    fields = dict(form_of(html))
    assert (fields["start"], fields["first"]) == ("", "")
    dated = client.get("/loan/explain", query_string=fields | {"start": "10 Mar 2027"}).text
    assert "The cause They charge interest by the day, in a year of 360" in text_of(dated)
    assert link_to(dated, "Work it out their way").endswith("start=2027-03-10&day_count=actual/360")


def test_odd_days_are_found_without_dates(explain):
    # Regulation Z adds 12 days' simple interest to the unrounded payment of 1,199.10105.
    matches = explain(MORTGAGE, f"{1199.10105 * (1 + 0.005 * 12 / 30):.2f}")["matches"]
    assert any("12 days’ more interest" in match["reasons"][0] and not match["sure"] for match in matches)


def test_a_button_that_leaves_out_their_rounding_says_so(client):
    i = 1.03 ** (1 / 6) - 1
    html = client.get(
        f"/loan/explain?{MORTGAGE}&other={360 * 200000 * i / (1 - 1.03**-60) - 200000:.2f}"
    ).text
    assert "as in Canada" in element(html, "cause")
    assert link_to(html, "Work it out their way") == f"/loan?{MORTGAGE}&rate_type=half-yearly"
    assert "the last digits may still differ" in html


def level_payment(amount, i, n):
    return amount * i / (1 - (1 + i) ** -n)


def test_a_cause_that_only_comes_near_is_a_possibility_and_the_amount_repaid_is_given(client):
    other = f"{level_payment(323000, 0.065 / 12, 360):.2f}"
    html = client.get(f"/loan/explain?amount=320000&rate=6.5&years=30&other={other}").text
    shown = text_of(html)
    for words in ("A possible cause", "only comes near", "$18.96 more than ours", "$3,000 more than in this"):
        assert words in shown
    assert 'id="also"' not in html
    assert link_to(html, "$323,000 borrowed") == "/loan?amount=323000&rate=6.5&years=30"


@pytest.mark.parametrize(("amount", "is_called_a_fee"), [(324500, True), (390000, False)])
def test_only_a_modest_extra_amount_is_put_down_to_a_fee(client, amount, is_called_a_fee):
    other = f"{level_payment(amount, 0.065 / 12, 360):.2f}"
    shown = text_of(client.get(f"/loan/explain?amount=320000&rate=6.5&years=30&other={other}").text)
    assert f"${amount:,} borrowed" in shown
    assert ("as if a fee were added" in shown) == is_called_a_fee


@pytest.mark.parametrize(
    ("query", "other", "gap", "amount"),
    [
        # Ours is 1,199.10, and 1,649.10 × (1 − 1.005^−360) ÷ 0.005 is 275,055.92.
        (MORTGAGE, "1649.10", "$450.00 more than ours. It may include tax", "$275,056 borrowed"),
        (
            MORTGAGE,
            f"{level_payment(180000, 0.005, 360):.2f}",
            "$119.91 less than ours.",
            "$180,000 borrowed",
        ),
        # The first payment is a 100th of the amount, and a month's interest of another 100th.
        ("amount=10000&rate=12&payments=100&repay=principal", "274.00", "$74.00 more", "$13,700 borrowed"),
    ],
)
def test_an_unexplained_payment_is_put_as_a_gap_and_as_an_amount(client, query, other, gap, amount):
    shown = text_of(client.get(f"/loan/explain?{query}&other={other}").text)
    assert gap in shown
    assert amount in shown


@pytest.mark.parametrize("other", ["1199.10", "1189.65", "250000.01"], ids=["ours", "Canadian", "a total"])
def test_there_is_no_gap_for_an_explained_payment_or_for_a_total(client, other):
    shown = text_of(client.get(f"/loan/explain?{MORTGAGE}&other={other}").text)
    assert "As a payment" not in shown
    assert "gives their figure with" not in shown


def test_a_common_convention_outranks_our_figure_as_a_round_number(explain):
    i = 1.069 ** (1 / 12) - 1
    on_top = level_payment(8517 - 3658 / 1.069**3, i, 36)
    best = explain("amount=8517&rate=6.9&rate_type=effective&payments=36&balloon=3658", 170)["matches"][0]
    assert best["value"] == f"{on_top:.2f}"
    assert "add the balloon" in best["reasons"][0]


@pytest.mark.parametrize(("frequency", "period"), [("monthly", "month"), ("quarterly", "quarter")])
def test_their_rate_for_a_period_is_named_by_that_period(explain, frequency, period):
    payment = level_payment(1_000_000, 0.012345, 20)
    query = f"solve=rate&amount=1000000&payment={payment:.2f}&payments=20&frequency={frequency}"
    best = explain(query, "1.2345")["matches"][0]
    assert best["reasons"] == [f"They give the rate for a {period}; we give it for a year."]


@pytest.mark.parametrize(("start", "is_guessed"), [("", True), ("2027-01-15", False)])
def test_a_listed_day_count_says_when_its_start_is_a_guess(explain, start, is_guessed):
    reasons = {line["name"]: line["reason"] for line in explain(f"{MORTGAGE}&start={start}")["conventions"]}
    assert ("a start date that we guessed" in reasons["Days over 360"]) is is_guessed
    assert "guessed" not in reasons["An effective rate"]


def test_even_a_high_rate_may_be_a_months(explain):
    best = explain("amount=10000&rate=15&years=1", f"{level_payment(10000, 0.15, 12):.2f}")["matches"][0]
    assert best["reasons"] == ["They take the rate to be for a month; we take it to be for a year."]


@pytest.mark.parametrize(
    ("settings", "true", "untrue"),
    [
        ("start=2026-01-15&day_count=actual/365", "we share the yearly rate out by the day", "÷ 12"),
        ("start=2026-01-15&day_count=actual/360", "we use 360", "we use it as typed"),
        ("start=2026-01-15&day_count=actual/365&rate_type=effective", "without compounding", "rate by 12"),
        ("start=2026-01-15&first=2026-03-01", "after the first payment as equal", "we treat every month as"),
        (
            "rate_type=effective",
            "the cost of a whole year. They raise the rate by 365",
            "we charge the yearly",
        ),
        ("frequency=annually", "we charge the yearly rate each year", "÷ 1 "),
        ("currency=JPY&round_payment=up", "to the nearest whole amount; here", " cent"),
        ("change1=once&after1=2.5&amount1=9000", "a lump sum one payment later", "of its year"),
    ],
)
def test_what_we_do_is_said_of_the_plans_own_settings(explain, settings, true, untrue):
    said = " ".join(
        line["reason"] for line in explain(f"amount=25000&rate=7&years=5&{settings}")["conventions"]
    )
    assert true in said
    assert untrue not in said
