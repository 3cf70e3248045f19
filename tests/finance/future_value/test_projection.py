import cProfile
import csv
import io
import pstats
import subprocess
import sys
from decimal import ROUND_DOWN, Context, Decimal, localcontext
from fractions import Fraction

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from app.finance.future_value.plan import Plan
from app.finance.future_value.result import project
from app.finance.future_value.schedule import AccountSchedule

from ...oracles.ledger import Ledger, cents
from ...support.adding_up import assert_schedule_adds_up
from ...support.plans import queries, questions
from ...support.programs import ROOT, examples_when_quick


@given(queries())
@examples_when_quick(30)
def test_figures_agree_with_the_ledger(answer, query):
    result, ledger = answer(query), Ledger(query)
    assert Decimal(result["future_value"]) == cents(ledger.balance())
    assert Decimal(result["lump_sum_value"]) == cents(ledger.lump())
    assert Decimal(result["contributions"]) == cents(ledger.contributions())
    assert Decimal(result["real_value"]) == cents(ledger.real_value())
    assert result["payments"] == len(list(ledger.payments(ledger.term)))


@given(queries())
def test_money_runs_out_at_the_first_overdrawing_withdrawal(answer, query):
    ledger = Ledger(query)
    query = "&".join([f"pv={abs(ledger.pv)}", f"pmt=-{abs(ledger.pmt)}", *query.split("&")[2:]])
    ledger = Ledger(query)
    balances = ledger.after_each_payment(ledger.term) if ledger.pv else []
    first = next((number for number, (balance, _) in enumerate(balances, 1) if cents(balance, 20) < 0), None)
    assert answer(query)["runs_out_at_payment"] == first


@given(questions(), st.sampled_from(["yearly", "period"]))
def test_everything_shown_adds_up(client, query, schedule):
    result = client.get(f"/result.json?{query}").json
    reply = client.get(f"/schedule.csv?{query}&schedule={schedule}")
    assert reply.status_code == (400 if "errors" in result else 200)
    assume("errors" not in result)
    end = Decimal(result["future_value"])
    assert Decimal(result["contributions"]) + Decimal(result["interest"]) == end
    assert Decimal(result["lump_sum_value"]) + Decimal(result["payments_value"]) == end
    assert_schedule_adds_up(client, f"{query}&schedule={schedule}", result)


@given(queries(), st.data())
def test_any_yearly_row_agrees_with_the_ledger(client, query, data):
    rows = list(csv.reader(io.StringIO(client.get(f"/schedule.csv?{query}").text)))[1:]
    ledger = Ledger(query)
    assert len(rows) == -(-ledger.term // 1)
    if rows:
        row = data.draw(st.sampled_from(rows))
        assert Decimal(row[4]) == cents(ledger.balance(min(Fraction(row[0]), ledger.term)))


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("pv=1000.10&rate=5&years=1&compounding=annually", "1050.11"),  # 1050.105
        ("pv=-1000.10&rate=5&years=1&compounding=annually", "-1050.11"),
        ("pv=6&rate=1&months=1", "6.01"),  # 6.005, though 1/1200 is no finite decimal
        ("pv=0.05&rate=21&years=0.5&compounding=annually", "0.06"),  # 0.055, through a square root
        ("pv=10&rate=5&years=1&compounding=annually&currency=JPY", "11"),
        ("pv=1&rate=0.05&years=1&compounding=annually&currency=KWD", "1.001"),
        ("pv=-0.004&rate=0&years=1", "0.00"),
    ],
)
def test_halves_round_away_from_zero(answer, query, expected):
    assert answer(query)["future_value"] == expected


@pytest.mark.parametrize(
    "query",
    [
        "pv=999999999999999.99&pmt=0.01&rate=33&years=100&compounding=daily&frequency=weekly",
        "pmt=1e15&rate=1e-30&years=1000&frequency=weekly",
        "pmt=1e15&rate=0.0000013&years=1000&growth=0.0000013&compounding=annually",
        "pv=1e15&pmt=1e15&rate=-99.9&years=50&compounding=annually&frequency=daily",
        "pv=1000&pmt=-100&rate=10&mode=periods&periods=1200",
        "pv=1&rate=1000&years=6.5&compounding=continuous",
    ],
)
def test_extremes_keep_their_cents(answer, query):
    assert Decimal(answer(query)["future_value"]) == cents(Ledger(query).balance())


def test_a_late_row_is_computed_without_the_rows_before_it():
    plan = Plan(pmt=Decimal(5), rate=Decimal("0.01"), term=Fraction(100), compounding=365, frequency=365)
    schedule = AccountSchedule(project(plan).account, by_period=True)
    with cProfile.Profile() as profile:
        (row,) = schedule.rows(36_500, 36_500)
    # Counting calls, unlike timing them, gives the same figure on a busy machine.
    assert pstats.Stats(profile).total_calls < 36_500 / 10
    assert row.closing == cents(Ledger("pmt=5&rate=1&years=100&compounding=daily&frequency=daily").balance())


def test_the_callers_decimal_context_does_not_matter():
    plan = Plan(pv=Decimal(10000), rate=Decimal("0.07"), term=Fraction(10))
    with localcontext(Context(prec=3, rounding=ROUND_DOWN)):
        result = project(plan)
        *_, last_row = AccountSchedule(result.account, by_period=False).all_rows()
    assert result.future_value == last_row.closing == Decimal("20096.61")


def test_the_engines_need_only_the_standard_library_apart_from_the_markets():
    script = (
        "import importlib, pkgutil, app.finance as engine\n"
        "for module in pkgutil.walk_packages(engine.__path__, 'app.finance.'):\n"
        "    if module.name != 'app.finance.retirement.markets':\n"
        "        print(importlib.import_module(module.name).__name__)"
    )
    # -S leaves out every installed package, Flask included.
    run = subprocess.run([sys.executable, "-S", "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    for engine in ("future_value", "loan", "retirement"):
        assert f"app.finance.{engine}.plan" in run.stdout.split()


def test_savings_at_two_rates_run_out_at_the_right_payment_centuries_on(answer):
    lump, payments, number = 300_000, 0, 0
    while lump > payments:
        lump, payments = lump * 1.005 ** (1 / 12), payments * (1 + 0.005 / 12) + 60 * 1.005 ** (number // 12)
        number += 1
    query = "pv=300000&pmt=-60&rate=0.5&growth=0.5&years=900&compounding=annually&method=separate"
    assert number > 3000
    assert answer(query)["runs_out_at_payment"] == number
