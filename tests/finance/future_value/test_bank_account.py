from decimal import Decimal
from fractions import Fraction
from urllib.parse import urlencode, urlsplit

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from ...oracles.passbook import passbook, to_cents
from ...support.adding_up import assert_schedule_adds_up
from ...support.plans import banked, numbers
from ...support.programs import examples_when_quick

LOAN = "solve=pmt&fv=0&pv=-200000&rate=6&years=30&rounding=cents"


def money(result, keys):
    return {key: result[key] and Fraction(result[key]) for key in keys}


@given(banked())
@examples_when_quick(30)
def test_figures_agree_with_exact_fractions(answer, plan):
    result, (expected, ended_at) = answer(urlencode(plan)), passbook(plan)
    assert money(result, expected) == expected
    assert (result["ended_at"] and float(result["ended_at"])) == (ended_at and pytest.approx(float(ended_at)))
    assert answer(urlsplit(result["link"]).query) == result


@given(banked(), st.sampled_from(["fv", "pv", "pmt", "rate", "time"]), st.sampled_from(["yearly", "period"]))
def test_the_schedule_adds_up_for_every_question(client, plan, solve, schedule):
    query = urlencode(plan | {"solve": solve, "fv": 0, "schedule": schedule})
    result = client.get(f"/result.json?{query}").json
    assume("errors" not in result)
    assert_schedule_adds_up(client, query, result)


@given(
    st.integers(1, 100).map(lambda n: 5000 * n), st.integers(1, 96).map(lambda n: n / 8), st.integers(1, 30)
)
def test_a_lenders_schedule_and_the_time_that_its_payment_takes(answer, loan, rate, years):
    i = Fraction(rate) / 1200
    payment = to_cents(loan * i / (1 - (1 + i) ** (-12 * years)))
    plan = {"pv": -loan, "pmt": f"{float(payment):.2f}", "rate": rate, "years": years, "rounding": "cents"}
    result, (expected, _) = answer(urlencode(plan | {"solve": "pmt", "fv": 0})), passbook(plan, settle=True)
    assert money(result, ["payment", *expected]) == expected | {"payment": payment}
    _, ended_at = passbook(plan | {"at_zero": "stop", "years": years + 1})
    assert float(answer(urlencode(plan | {"solve": "time", "fv": 0}))["term"]) == pytest.approx(
        float(ended_at)
    )


@pytest.mark.slow
@given(banked(), numbers(1, 60))
def test_a_solved_term_is_found_on_the_run_itself(answer, plan, periods):
    assume("change1" not in plan and Decimal(plan["pmt"]).quantize(Decimal("0.01")))
    plan |= {"at_zero": "continue", "frequency": "quarterly", "days": 0, "method": "simple"}
    ends = [passbook(plan | {"years": k / 4})[0]["future_value"] for k in range(int(periods) + 2)]
    side = 1 if ends[-1] > ends[0] else -1
    # Between two cents, so that it is all one whether the balance is rounded.
    target = (ends[-1] + ends[-2]) / 2 + Fraction(1, 300)
    assume(side * (target - ends[0]) > 1 and all(abs(end - target) > Fraction(1, 50) for end in ends))
    reached = next((k for k, end in enumerate(ends) if side * (end - target) > 0), None)
    assume(reached)
    result = answer(urlencode(plan | {"solve": "time", "fv": f"{float(target):.4f}"}))
    assert Fraction(result["term"]) == Fraction(reached, 4)


@pytest.mark.slow
@given(banked(), st.sampled_from(["pv", "pmt", "rate"]))
def test_with_simple_interest_an_answer_put_back_reaches_the_target(client, plan, solve):
    plan |= {"at_zero": "continue", "rounding": "exact", "method": "simple"}
    target = passbook(plan)[0]["future_value"]
    result = client.get(
        "/result.json?" + urlencode(plan | {"solve": solve, "fv": f"{float(target):.2f}"})
    ).json
    assume("errors" not in result)
    found = Decimal(result[{"pv": "present_value", "pmt": "payment", "rate": "rate"}[solve]])
    step = Decimal("1e-14" if solve == "rate" else "0.0051")
    below, above = (passbook(plan | {solve: found + way * step})[0]["future_value"] for way in (-1, 1))
    assert min(below, above) <= target <= max(below, above)


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        (LOAN, {"payment": "1199.10", "last_payment": "1200.14", "interest": "-231677.04", "ended_at": None}),
        # 1.50 × 4% ÷ 12 is exactly half a cent, though 4% ÷ 12 is no finite decimal.
        ("pv=1.50&rate=4&months=1&rounding=cents", {"future_value": "1.51"}),
        ("pv=-1.50&rate=4&months=1&rounding=cents", {"future_value": "-1.51"}),
        # A regular saver: 200 × 6.5% × (12 + 11 + … + 1)/12.
        ("pmt=200&rate=6.5&months=12&timing=begin&compounding=annually&method=simple", {"interest": "84.50"}),
        # OpenStax, Contemporary Mathematics.
        (
            "pv=14800&rate=7.9&years=7&compounding=never",
            {"future_value": "22984.40", "effective_annual_rate": None},
        ),
        ("pv=1000&rate=10&days=73&compounding=never&method=x&rate_type=x", {"future_value": "1020.00"}),
        (
            "solve=time&pv=1000&fv=2000&rate=8&compounding=never",
            {"term": "12.5000000000000000", "exact_term": None},
        ),
        (
            "solve=time&pv=1000&fv=1155&rate=10&compounding=annually&method=simple",
            {"term": "1.5000000000000000"},
        ),
        # 0.005 a month rounds up to 0.01, which clears the loan in half the time.
        (
            "solve=pmt&pv=-0.06&fv=0&rate=0&years=1&rounding=cents",
            {"payments": 6, "ended_at": "0.5000000000000000"},
        ),
        (
            "pv=-300.99&pmt=100&rate=0&years=1&rounding=cents&at_zero=stop",
            {"payments": 3, "last_payment": "100.99"},
        ),
        (
            "pv=-301&pmt=100&rate=0&years=1&rounding=cents&at_zero=stop",
            {"payments": 4, "last_payment": "1.00"},
        ),
        ("solve=pmt&fv=100&rate=0&months=3&rounding=cents", {"payment": "33.33", "future_value": "99.99"}),
        ("pmt=1&rate=0&years=500&rounding=cents", {"payments": 6000}),
        ("pmt=1&rate=0&days=6000&frequency=daily&compounding=never", {"payments": 6000}),
    ],
)
def test_worked_examples(answer, query, expected):
    result = answer(query)
    assert {key: result[key] for key in expected} == expected


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("rounding", ["exact", "cents"])
@pytest.mark.parametrize(
    ("pmt", "rest", "ended_at", "contributions"),
    [
        # The payments leave 1,400, 1,200 and 400. The principal is then −800, and so is the next interest.
        (-600, {"rate": 100, "frequency": "annually", "compounding": "never"}, 4, -800),
        (
            -600,
            {"rate": 400, "frequency": "quarterly", "compounding": "annually", "method": "simple"},
            1,
            -800,
        ),
        # The payments leave 710, 417 and 121, and the next interest is −309. Not even a deposit is made.
        (10, {"rate": -30, "frequency": "annually", "compounding": "never"}, 4, 1030),
    ],
)
def test_simple_interest_that_passes_zero_ends_the_plan_with_nothing_paid(
    client, answer, sign, rounding, pmt, rest, ended_at, contributions
):
    plan = rest | {"pv": sign * 1000, "pmt": sign * pmt, "years": 6, "rounding": rounding, "at_zero": "stop"}
    expected = {"future_value": 0, "contributions": sign * contributions, "last_payment": sign * pmt}
    assert passbook(plan) == (expected, ended_at)
    for question in ({}, {"solve": "time", "fv": 0}):
        query = urlencode(plan | question)
        result = answer(query)
        assert money(result, expected) == expected
        assert (Fraction(result["ended_at"]), result["payments"]) == (ended_at, 3)
        assert Fraction(result["term"]) == (ended_at if question else 6)
        assert_schedule_adds_up(client, query, result)


def test_simple_interest_that_passes_zero_after_the_last_amount_stops_nothing(answer):
    # 2,000 less 1,500 is left after a year, and the principal of −500 then costs 500 a year.
    plan = "pv=1000&rate=100&compounding=never&at_zero=stop&change1=once&after1=1&amount1=-1500"
    result = answer(f"{plan}&years=4")
    assert (result["future_value"], result["ended_at"]) == ("-1000.00", None)
    assert Fraction(answer(f"{plan}&solve=time&fv=0")["term"]) == 2


def test_the_page_says_that_nothing_is_paid_when_simple_interest_ends_the_plan(page):
    plan = "pv=1000&pmt=-600&rate=100&years=6&frequency=annually&compounding=never"
    stopped = page(f"{plan}&at_zero=stop")
    assert "nothing is paid in or taken out at that time" in stopped
    assert "$1,800.00 more was due to be taken out" in stopped
    assert "the last of it is cut to leave zero" in stopped
    assert "The last amount taken out" not in stopped
    assert "Stop at zero" in page(plan)


@pytest.mark.parametrize("term", ["years=1&months=2&days=3", "days=444", "months=0.5&days=0.25", "days=0.1"])
def test_a_term_in_days_survives_its_link(answer, term):
    result = answer(f"pv=1e15&rate=7&{term}")
    assert answer(urlsplit(result["link"]).query) == result


@pytest.mark.parametrize(
    ("query", "name"),
    [
        ("pmt=1&rate=1&years=501&rounding=cents", "rounding"),
        ("pmt=1&rate=1&years=20&compounding=daily&method=simple", "method"),
        ("pmt=1&rate=1&years=20&frequency=daily&compounding=never", "compounding"),
        ("solve=time&fv=1e6&pmt=1&rate=1&frequency=daily&rounding=cents", "rounding"),
    ],
)
def test_too_many_dates_are_refused_with_what_to_change(errors, query, name):
    assert "up to 6,000 dates" in errors(query)[name]


def test_auto_rounds_a_debt_except_in_periods_or_where_that_is_refused(answer, errors):
    loan = LOAN.replace("cents", "auto")
    assert answer(loan) == answer(LOAN)
    assert "rounding=cents" in answer("solve=pv&fv=0&pmt=100&rate=5&years=2&rounding=auto")["link"]
    apart = "compounding=annually&method=separate"
    assert "rounding" in errors(f"{LOAN}&{apart}")
    for other in (apart, "frequency=daily", "mode=periods&periods=9"):
        assert "rounding" not in answer(f"{loan}&{other}")["link"]
    assert "rounding" not in answer("pv=1&rate=1&years=1&rounding=auto")["link"]


def test_a_run_in_cents_that_grows_vast_is_refused(errors):
    assert "10³⁰" in errors("pv=1&rate=52.5&mode=periods&periods=5999&rounding=cents")["periods"]


@pytest.mark.parametrize(("change", "last"), [("", None), ("&change1=once&after1=1&amount1=50", "50.00")])
def test_a_payment_that_rounds_to_nothing_is_not_the_last(answer, change, last):
    assert answer(f"pmt=0.0010&rate=0&years=2&rounding=cents{change}")["last_payment"] == last
