import re
from decimal import Decimal
from itertools import pairwise
from urllib.parse import urlencode

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from ...oracles.ledger import cents
from ...support.plans import banked, changing_questions, questions
from ...support.reading import drawn_steps_of, names_of, steps_of, values_of

KEYS = {"FV": "future_value", "PV": "present_value", "PMT": "payment", "amount": "solved_amount"}


def check_working(client, query):
    """The lines of a step are equal, as text and as drawn, and those that give a figure give the JSON's."""
    result = client.get(f"/result.json?{query}").json
    assert "errors" not in result
    html = client.get(f"/?{query}").text
    steps, answered = steps_of(html), False
    names = names_of(steps)
    for (title, name, lines), drawn in zip(steps, drawn_steps_of(html), strict=True):
        values = values_of(lines, names)
        assert [cents(value, 30) for value in values_of(drawn, names)] == [
            cents(value, 30) for value in values
        ], lines
        if name in KEYS and "raised by inflation" not in title and "too few to reproduce" not in html:
            is_unrounded = name == "FV" and "Rounding each amount" in html and "Rounding" not in title
            figure = values[-1] if is_unrounded else Decimal(result[KEYS[name]])
            assert {cents(value) for value in values} == {figure}, lines
            answered = True
        slack = Decimal("0.0051" if name in (*KEYS, "B", "I") else "1e-9")
        assert all(abs(value - values[-1]) <= abs(value) * Decimal("1e-5") + slack for value in values), lines
    assert answered or "too few to reproduce" in html


BANKED = st.builds(
    lambda plan, solve, target: urlencode(plan | {"solve": solve, "fv": target}),
    banked(),
    st.sampled_from(["fv", "pv", "pmt", "rate", "time"]),
    st.sampled_from([0, 5000]),
)


@pytest.mark.parametrize(
    "plans", [questions(), changing_questions(), BANKED], ids=["level", "stages", "dated"]
)
@given(data=st.data())
def test_every_displayed_line_evaluates_to_the_answer(client, plans, data):
    query = data.draw(plans)
    assume(client.get(f"/result.json?{query}").status_code == 200)
    check_working(client, query)


@pytest.mark.parametrize(
    "query",
    [
        "pmt=1000&rate=5&growth=5&years=20&compounding=annually&frequency=annually",
        "pmt=100&rate=5&growth=5&years=20&months=7&rate_type=effective&timing=begin",
        "pmt=100&rate=5&growth=5.1161898&years=20",
        "pmt=100&rate=0&growth=3&years=2&months=7",
        "pmt=100&rate=0.0000000012&years=30",
        "pv=6&rate=1&months=1",
        "pv=6&pmt=10&rate=1&months=1",
        "pmt=3&rate=2&months=2",
        "pv=-6&pmt=-10&rate=4&months=2&compounding=semiannually&frequency=monthly",
        "pv=999999999999999.99&pmt=0.01&rate=25&years=100&compounding=daily&frequency=daily",
        "solve=pv&pmt=-100&fv=0&rate=10&mode=periods&periods=4000",
    ],
)
def test_awkward_plans_can_be_retyped(client, query):
    check_working(client, query)


@pytest.mark.parametrize(
    ("query", "formula"),
    [
        ("pv=1&rate=5&years=2", "FV = PV * (1 + r/n)^(n * t)"),
        ("pv=1&rate=5&years=2&compounding=annually", "FV = PV * (1 + r)^t"),
        ("pv=1&rate=5&years=2&compounding=continuous", "FV = PV * e^(r * t)"),
        ("pv=1&rate=5&periods=2&mode=periods", "FV = PV * (1 + i)^N"),
        ("pmt=1&rate=5&years=2", "FV = PMT * ((1 + i)^N - 1) / i"),
        ("pmt=1&rate=5&years=2&timing=begin", "FV = PMT * ((1 + i)^N - 1) / i * (1 + i)"),
        ("pmt=1&rate=5&years=2.5&frequency=annually", "FV = PMT * ((1 + i)^N - 1) / i * (1 + i)^f"),
        ("pmt=1&rate=5&periods=9&mode=periods&growth=2", "FV = PMT * ((1 + i)^N - (1 + g)^N) / (i - g)"),
        ("pv=1&pmt=1&rate=0&years=2", "FV = PV + PMT * N"),
        ("solve=pv&fv=1&rate=5&years=2&compounding=annually", "PV = FV / (1 + r)^t"),
        (
            "solve=pmt&fv=0&pv=-9&rate=5&years=2&rounding=cents",
            "PMT = (FV - PV * (1 + i)^N) / (((1 + i)^N - 1) / i)",
        ),
        ("pv=1&rate=5&years=2&compounding=never", "FV = PV * (1 + r * t)"),
        ("solve=pmt&fv=1&rate=5&years=2", "PMT = FV / (((1 + i)^N - 1) / i)"),
    ],
)
def test_the_formula_is_the_one_for_this_case(client, query, formula):
    _, name, lines = steps_of(client.get(f"/?{query}").text)[0]
    assert f"{name} = {lines[0]}" == formula


def test_the_net_and_converted_rates_are_steps(page):
    html = page("pmt=1&rate=8&tax=25&fee=1&years=2&compounding=quarterly")
    steps = {name: lines for _, name, lines in steps_of(html)}
    assert steps["r"] == ["rate * (1 - tax) - fee", "0.08 * (1 - 0.25) - 0.01", "0.05"]
    assert steps["i"][:2] == ["(1 + r/n)^(n/p) - 1", "(1 + 0.05/4)^(4/12) - 1"]


def test_each_closing_balance_opens_the_next_stage_and_a_long_working_folds(client):
    changes = "&".join(f"change{k}=once&after{k}={k}&amount{k}=100" for k in range(1, 9))
    html = client.get(f"/?pv=1000&rate=10&years=9&compounding=annually&frequency=annually&{changes}").text
    stages = [lines for title, _, lines in sorted(steps_of(html)) if title.startswith("Stage")]
    assert stages[0] == ["1000 * (1 + 0.1) + 100", "1200"]
    assert all(later[0].startswith(f"{earlier[-1]} *") for earlier, later in pairwise(stages))
    assert re.findall(r"<p>Stage (\d)", html.partition('<details id="all-steps">')[0]) == ["9"]


def test_what_rounding_moved_is_a_step(page):
    # 1.004⁵ is 1.02, but 0.4% of 1 rounds to nothing each time.
    html = page("pv=1&rate=0.4&mode=periods&periods=5&rounding=cents")
    assert [lines for title, _, lines in steps_of(html) if "Rounding" in title] == [["1.02 - 0.02", "1.00"]]
