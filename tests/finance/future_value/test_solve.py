from decimal import Decimal
from fractions import Fraction
from urllib.parse import parse_qsl

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from ...oracles.ledger import Ledger, cents
from ...support.plans import numbers, questions


@given(questions(["pv", "pmt"]))
def test_a_solved_amount_reaches_the_target(client, query):
    name = dict(parse_qsl(query))["solve"]
    at_zero, at_one = (Ledger(query, **{name: value}).balance() for value in (0, 1))
    result = client.get(f"/result.json?{query}").json
    if at_zero == at_one:
        assert "No payment falls due" in result["errors"]["fv"]
        return
    target = Ledger(query).fv
    expected = (Fraction(target) - Fraction(at_zero)) / (Fraction(at_one) - Fraction(at_zero))
    solved = result["present_value" if name == "pv" else "payment"]
    assert abs(Fraction(solved) - expected) <= Fraction("0.0050000001")
    assert Decimal(result["future_value"]) == target


@given(questions(["rate"]))
def test_a_solved_rate_reaches_the_target(client, query):
    ledger, typed = Ledger(query), Decimal(dict(parse_qsl(query))["rate"])
    # The target is the typed rate's own result, so a rate exists if the balance passes through it.
    below, above = (
        Ledger(query, rate=typed + step).balance() - ledger.fv for step in (Decimal("-0.1"), Decimal("0.1"))
    )
    assume(cents(below, 20) * cents(above, 20) < 0)
    result = client.get(f"/result.json?{query}").json
    assert cents(Ledger(query, rate=result["rate"]).balance()) == Decimal(result["future_value"]) == ledger.fv
    assert abs(Decimal(result["rate"])) <= abs(typed) + Decimal("0.1")
    if result["other_rate"]:
        other, sliver = Decimal(result["other_rate"]), Decimal("1e-15")
        below, above = (Ledger(query, rate=other + step).balance() - ledger.fv for step in (-sliver, sliver))
        assert below * above <= 0


@given(questions(["time"]))
def test_a_solved_term_is_the_first_period_to_reach_the_target(client, query):
    ledger = Ledger(query)
    assume(ledger.pmt and ledger.pv != ledger.fv)
    direction = 1 if ledger.fv > ledger.pv else -1
    balances = ledger.after_each_payment(ledger.term + 2)
    reached = [k for k, (_, end) in enumerate(balances, 1) if cents(end - ledger.fv, 20) * direction >= 0]
    assume(reached)
    result = client.get(f"/result.json?{query}").json
    assert result["payments"] == reached[0]
    assert Decimal(result["future_value"]) == cents(balances[reached[0] - 1][1])
    if result["exact_term"]:
        assert reached[0] - 1 < Decimal(result["exact_term"]) * ledger.p <= reached[0] + Decimal("1e-12")


@given(numbers(-60, 300), numbers(-60, 300), st.sampled_from([1, -1]))
def test_both_rates_are_found(answer, first, second, sign):
    """Over two periods the equation is a quadratic, built here from its roots."""
    assume(abs(first) < abs(second))
    x, y = 1 + first / 100, 1 + second / 100
    pv, pmt = 10**8 * sign, -(10**8) * sign * (x + y)
    result = answer(f"mode=periods&solve=rate&periods=2&pv={pv}&pmt={pmt:.2f}&fv={pmt - pv * x * y:.2f}")
    assert (Decimal(result["rate"]), Decimal(result["other_rate"])) == (first, second)


@pytest.mark.parametrize(
    ("query", "rate", "other"),
    [
        # 100x² − 220x + 121 only touches zero, at x = 1.1.
        ("mode=periods&periods=2&pv=100&pmt=-220&fv=-341", "10", None),
        # Roots a millionth of a point apart.
        ("mode=periods&periods=2&pv=1e10&pmt=-22000000100&fv=-34100000210", "10", "10.000001"),
        ("pmt=100&fv=12000&years=10", "0", None),
        ("mode=periods&periods=1&pv=1&fv=11", "1000", None),
        ("mode=periods&periods=1&pv=1e12&fv=1", "-99.9999999999", None),
        ("mode=periods&periods=1&pv=100&fv=105&fee=1&tax=25", "8", None),
        ("mode=periods&periods=1&pv=100&fv=97&fee=1&tax=100", "-2", None),
        # A loan so long that it is a perpetuity: the rate is 10% less about 10⁻⁸² of a point.
        ("mode=periods&periods=2000&pv=-1000&pmt=100&fv=0", "10", None),
    ],
)
def test_hard_rates(answer, query, rate, other):
    result = answer(f"solve=rate&{query}")
    assert Decimal(result["rate"]) == Decimal(rate)
    assert (result["other_rate"] and Decimal(result["other_rate"])) == (other and Decimal(other))
    assert Decimal(result["future_value"]) == Ledger(query).fv


@pytest.mark.parametrize(
    ("query", "key", "expected"),
    [
        # A perpetuity is worth PMT / i.
        ("solve=pv&pmt=-100&fv=0&rate=10&mode=periods&periods=4000", "present_value", "1000.00"),
        ("solve=pmt&pv=-1000&fv=0&rate=10&mode=periods&periods=4000", "payment", "100.00"),
        # At −40%, payments of 10 hold a balance of 25 still.
        ("solve=pv&pmt=10&fv=25&rate=-40&mode=periods&periods=400", "present_value", "25.00"),
        ("solve=pmt&pv=1000&fv=1210&rate=10&mode=periods&periods=2", "payments", 0),
        ("solve=pmt&pv=1000&fv=0&rate=5&years=10", "runs_out_at_payment", None),
        ("solve=time&pv=1000&fv=1210&rate=10&compounding=annually", "term", "2.0000000000000000"),
        ("solve=time&pv=500&pmt=10&fv=500&rate=5", "term", "0.0000000000000000"),
        # The balance goes 100, 140, 151, 148.4 and then falls away, so only one period reaches 150.
        ("solve=time&pmt=100&growth=-50&rate=-10&fv=150&mode=periods", "payments", 3),
    ],
)
def test_hard_amounts_and_terms(answer, query, key, expected):
    assert answer(query)[key] == expected


@pytest.mark.parametrize(
    ("query", "why"),
    [
        ("solve=time&pv=2000&pmt=100&fv=1900&rate=3", "You already have more"),
        ("solve=time&pv=1000000&pmt=-100&fv=0&rate=6", "interest alone exceeds what you take out"),
        ("solve=time&pv=-200000&pmt=500&fv=0&rate=6", "interest alone exceeds what you pay in"),
        ("solve=time&pv=1000&fv=2000&rate=0", "never changes"),
        ("solve=time&pv=1200000&pmt=-100000&fv=0&rate=100", "never changes"),
        ("solve=time&pv=1000&pmt=-100&fv=5000&rate=1", "moves away"),
        ("solve=time&pmt=10&fv=25&rate=-40&mode=periods", "levels off"),
        ("solve=time&pmt=10&fv=26&rate=-40&mode=periods", "levels off"),
        ("solve=time&pv=1000&fv=0&rate=-5", "levels off"),
        ("solve=time&pv=1&fv=1000000&rate=0.1", "not reached within 1,000 years"),
        ("solve=rate&pv=1000&pmt=100&fv=-5&years=10", "ends above"),
        ("solve=rate&pv=1&fv=1e15&years=1", "falls short"),
        ("solve=rate&fv=100&years=10", "makes no difference"),
        ("solve=pmt&pv=100&fv=200&rate=5&years=0", "No payment falls due"),
        ("solve=pv&fv=1e9&rate=-50&years=100", "more than the limit"),
    ],
)
def test_no_answer_says_why(errors, query, why):
    assert why in errors(query)["fv"]
