from decimal import Decimal
from fractions import Fraction
from urllib.parse import parse_qsl, urlencode, urlsplit

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from ...oracles.ledger import Ledger, cents, decimal, wide
from ...oracles.statement import Statement
from ...support.adding_up import assert_schedule_adds_up
from ...support.plans import changing, changing_questions, plans
from ...support.programs import examples_when_quick

RETIRE = "solve=pmt&fv=0&rate=6&inflation=2.5&years=55&change1=payment&after1=30&amount1=-3000&real1=yes"
FIGURES = ("future_value", "contributions", "real_value", "lump_sum_value", "payments", "runs_out_at_payment")


@given(changing())
@examples_when_quick(30)
def test_figures_agree_with_the_statement(answer, plan):
    result, expected = answer(urlencode(plan)), Statement(urlencode(plan)).figures()
    assert {key: result[key] for key in expected} == expected
    assert answer(urlsplit(result["link"]).query) == result


@given(changing(), st.sampled_from(["yearly", "period"]))
def test_the_schedule_adds_up_to_the_result(client, answer, plan, schedule):
    query = urlencode(plan | {"schedule": schedule})
    result = answer(query)
    assert_schedule_adds_up(client, query, result)
    moved = Decimal(result["paid_in"]) - Decimal(result["taken_out"])
    assert Decimal(result["present_value"]) + moved == Decimal(result["contributions"])


@given(plans(), st.integers(0, 12), st.sampled_from(["rate", "payment", "once", "yearly"]))
def test_a_change_that_changes_nothing_gives_the_same_figures(answer, plan, after, kind):
    same = {"rate": plan["rate"], "payment": plan["pmt"] * (1 + Decimal(plan["growth"]) / 100) ** after}
    assume(len(str(same["payment"])) < 25)
    changed = answer(
        urlencode(plan | {"change1": kind, "after1": after, "amount1": f"{Decimal(same.get(kind, 0)):.30f}"})
    )
    plain = answer(urlencode(plan))
    assert [changed[key] for key in FIGURES] == [plain[key] for key in FIGURES]


@given(changing_questions(["pv", "pmt", "amount1"]))
def test_a_solved_amount_put_back_reaches_the_target(client, query):
    name, result = dict(parse_qsl(query))["solve"], client.get(f"/result.json?{query}").json
    at_zero, at_one = (Statement(query, **{name: value}).balance for value in (0, 1))
    if "errors" in result:
        assert at_zero == at_one or (name == "amount1" and "change1=rate" in query)
        return
    expected = (Fraction(Ledger(query).fv) - Fraction(at_zero)) / (Fraction(at_one) - Fraction(at_zero))
    solved = result[{"pv": "present_value", "pmt": "payment"}.get(name, "solved_amount")]
    assert abs(Fraction(solved) - expected) <= Fraction("0.0050000001")


@given(changing_questions(["rate"]))
def test_a_solved_rate_put_back_reaches_the_target(client, query):
    target, typed = Ledger(query).fv, Decimal(dict(parse_qsl(query))["rate"])
    below, above = (
        Statement(query, rate=typed + step).balance - target for step in (Decimal("-0.1"), Decimal("0.1"))
    )
    assume(cents(below, 20) * cents(above, 20) < 0)
    result = client.get(f"/result.json?{query}").json
    assert cents(Statement(query, rate=result["rate"]).balance) == target


@given(changing(), st.integers(1, 25), st.booleans())
def test_a_solved_term_is_the_shortest_to_reach_the_target(client, plan, periods, is_real):
    plan |= {"at_zero": "continue", "frequency": "annually" if periods % 2 else "quarterly", "months": 0}
    base = Ledger(urlencode(plan))

    @wide
    def worth(count):
        term = decimal(Fraction(count, base.p))
        statement = Statement(urlencode(plan), years=term, periods=term)
        return statement.real_value if is_real else statement.balance

    target = cents(worth(periods))
    assume(target != base.pv)
    side = 1 if target > base.pv else -1
    reached = next((k for k in range(periods + 3) if side * cents(worth(k) - target, 20) >= 0), None)
    assume(reached is not None)
    query = urlencode(plan | {"solve": "time", "fv": target, "fv_real": "yes" if is_real else "no"})
    assert Fraction(client.get(f"/result.json?{query}").json["term"]) == Fraction(reached, base.p)


@pytest.mark.parametrize(
    ("query", "key", "expected"),
    [
        # OpenStax, Principles of Finance: a mixed stream of deposits.
        (
            "compounding=annually&frequency=annually&pmt=2000&timing=begin&rate=7&years=7"
            "&change1=once&after1=3&amount1=10000&change2=once&after2=5&amount2=3000",
            "future_value",
            "35062.27",
        ),
        # HP 12c Platinum Solutions Handbook: the new payment when a mortgage's rate is adjusted.
        (
            "solve=amount2&fv=0&pv=-50000&pmt=495.15&rate=11.5&years=30"
            "&change1=rate&after1=3&amount1=11.75&change2=payment&after2=3",
            "solved_amount",
            "504.35",
        ),
        ("rate=0&years=3&change1=yearly&after1=0&amount1=10", "future_value", "30.00"),
        ("rate=0&years=3&change1=yearly&after1=1&amount1=10", "future_value", "30.00"),
        ("pv=5&rate=9&years=0&change1=once&after1=0&amount1=10", "future_value", "15.00"),
        ("pv=250&pmt=-100&rate=0&years=1&at_zero=stop", "last_payment", "-50.00"),
        ("pv=250&pmt=-100&rate=0&years=1&at_zero=stop", "runs_out_at_payment", 3),
        ("pv=300&pmt=-100&rate=0&years=1&at_zero=stop", "runs_out_at_payment", None),
        ("pmt=100&rate=0&years=3&change1=payment&after1=1&amount1=-500", "runs_out_at_payment", 15),
        ("pv=-50&pmt=100&rate=0&years=3&change1=payment&after1=1&amount1=-500", "runs_out_at_payment", 15),
        # It starts on its target, so it counts from the side to which it moves.
        (
            "solve=time&fv=0&pmt=100&rate=0&change1=payment&after1=1&amount1=-200",
            "term",
            "1.5000000000000000",
        ),
        # Past the stop, the formula's balance would pass every limit.
        ("pv=1000&pmt=-900&rate=900&years=1000&at_zero=stop&timing=begin", "payments", 2),
        ("solve=pv&fv=1000&fv_real=yes&inflation=10&rate=0&years=2", "present_value", "1210.00"),
        (
            "solve=time&pv=100&fv=121&fv_real=yes&inflation=10&rate=21&compounding=annually",
            "term",
            "2.0000000000000000",
        ),
    ],
)
def test_worked_examples(answer, query, key, expected):
    assert answer(query)[key] == expected


def test_saving_for_retirement(answer):
    payment = Decimal(answer(RETIRE)["payment"])
    less, more = (
        Statement(RETIRE, pmt=payment + step).balance for step in (Decimal("-0.005"), Decimal("0.005"))
    )
    assert (payment, less < 0 < more) == (Decimal("1232.05"), True)


def test_the_link_sorts_changes_and_names_a_stop_only_where_it_counts(answer):
    typed = (
        "pv=9&rate=0&years=9&change7=once-out&after7=18 months&amount7=1&change2=stop&after2=5y&at_zero=stop"
    )
    link = "/?pv=9&rate=0&years=9&change1=once&after1=1y6m&amount1=-1&change2=payment&after2=5&amount2=0"
    assert answer(typed)["link"] == link
    assert "at_zero=stop" in answer(f"{typed}&pmt=-1")["link"]
    assert answer(typed)["changes"][0] == {
        "change": "once",
        "after": "1.5000000000000000",
        "amount": "-1.00",
        "real": False,
    }


def test_the_range_moves_every_rate_and_each_end_has_its_own_stop(answer):
    query = "pv=1000&pmt=-100&rate=10&periods=20&mode=periods&change1=rate&after1=5&amount1=9&at_zero=stop"
    result = answer(f"{query}&spread=6")
    assert (result["ended_at"], result["low_value"]) == (None, "0.00")
    assert Decimal(result["high_value"]) == cents(Statement(query, rate=16, amount1=15).balance)
