import re
from decimal import Decimal
from html import unescape
from itertools import pairwise
from urllib.parse import parse_qsl, urlencode
from xml.etree import ElementTree

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from ..oracles.ledger import cents
from ..support.plans import banked, changing_questions, questions
from ..support.reading import element, evaluate

KEYS = {"pv": "present_value", "pmt": "payment"}


def steps_of(html):
    """Each step's name and lines, from the text that a user copies."""
    steps = []
    for block in unescape(element(html, "working-text")).split("\n\n"):
        name, *lines = (part.strip() for part in block.partition("\n")[2].split("="))
        steps.append((name, lines))
    return steps


def has_symbols(line):
    return bool(re.search("[A-Za-z]", re.sub(r"\bln\b|\be\b", "", line)))


def as_text(node):
    """MathML read aloud into calculator text."""
    parts = [as_text(child) for child in node]
    match node.tag:
        case "mfrac":
            return "(({})/({}))".format(*parts)
        case "msup":
            return "(({})^({}))".format(*parts)
    return "".join(parts) or node.text.translate(str.maketrans("×÷−", "*/-", ","))


def check_working(client, query):
    html, result = client.get(f"/?{query}").text, client.get(f"/result.json?{query}").json
    *earlier, (_, lines) = steps_of(html)
    answer = Decimal(result[KEYS.get(dict(parse_qsl(query)).get("solve"), "future_value")])
    if "Stage 1" in html:
        answer = Decimal(result["future_value"])
    # A debt is worked as a positive amount owed.
    if "Stage 1" in html or "amount borrowed" in html:
        answer = answer.copy_sign(cents(evaluate(lines[-1])))
    assert [cents(evaluate(line)) for line in lines] == [answer] * len(lines)
    for name, worked in earlier[1:]:
        slack = Decimal("0.0051" if name in ("PV", "PMT") else "1e-9")
        *_, last = values = [evaluate(line) for line in worked if not has_symbols(line)]
        assert all(abs(value - last) <= abs(last) * Decimal("1e-5") + slack for value in values), worked

    for side in element(html, "working").split('<span class="side">')[-len(lines) :]:
        pieces = re.findall("<math .*?</math>", side.partition("</div>")[0])
        drawn = "".join(as_text(ElementTree.fromstring(piece)) for piece in pieces)
        assert cents(evaluate(drawn.removeprefix("="))) == answer


@given(questions())
def test_every_displayed_line_evaluates_to_the_answer(client, query):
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
        ("solve=pmt&fv=0&pv=-9&rate=5&years=2&rounding=cents", "PMT = L * i / (1 - (1 + i)^(-N))"),
        ("pv=1&rate=5&years=2&compounding=never", "FV = PV * (1 + r * t)"),
        ("solve=pmt&fv=1&rate=5&years=2", "PMT = FV / (((1 + i)^N - 1) / i)"),
    ],
)
def test_the_formula_is_the_one_for_this_case(client, query, formula):
    name, lines = steps_of(client.get(f"/?{query}").text)[0]
    assert f"{name} = {lines[0]}" == formula


def test_the_net_and_converted_rates_are_steps(client):
    steps = dict(steps_of(client.get("/?pmt=1&rate=8&tax=25&fee=1&years=2&compounding=quarterly").text))
    assert steps["r"] == ["rate * (1 - tax) - fee", "0.08 * (1 - 0.25) - 0.01", "0.05"]
    assert steps["i"][:2] == ["(1 + r/n)^(n/p) - 1", "(1 + 0.05/4)^(4/12) - 1"]


@given(changing_questions())
def test_each_stage_evaluates_to_its_close_and_the_last_to_the_answer(client, query):
    result = client.get(f"/result.json?{query}").json
    assume("errors" not in result)
    html = client.get(f"/?{query}").text
    assume("Stage 1" in html)
    *earlier, (_, lines) = steps_of(html)
    assert {abs(cents(evaluate(line))) for line in lines} == {abs(Decimal(result["future_value"]))}
    for _, worked in earlier[1:]:
        *_, last = values = [evaluate(line) for line in worked if not has_symbols(line)]
        assert all(
            abs(value - last) <= abs(last) * Decimal("1e-6") + Decimal("0.0051") for value in values
        ), worked


def test_each_closing_balance_opens_the_next_stage_and_a_long_working_folds(client):
    changes = "&".join(f"change{k}=once&after{k}={k}&amount{k}=100" for k in range(1, 9))
    html = client.get(f"/?pv=1000&rate=10&years=9&compounding=annually&frequency=annually&{changes}").text
    stages = [lines for name, lines in steps_of(html)[1:] if name in ("B", "FV")]
    assert stages[0] == ["1000 * (1 + 0.1) + 100", "1200"]
    assert all(later[0].startswith(f"{earlier[-1]} *") for earlier, later in pairwise(stages))
    assert '<details id="all-steps">' in html


@given(banked(), st.sampled_from(["fv", "pv", "pmt", "rate", "time"]), st.sampled_from([0, 5000]))
def test_a_banks_working_evaluates_line_by_line(client, plan, solve, target):
    query = urlencode(plan | {"solve": solve, "fv": target})
    result = client.get(f"/result.json?{query}").json
    assume("errors" not in result)
    steps = steps_of(client.get(f"/?{query}").text)
    for _, worked in steps:
        values = [evaluate(line) for line in worked if not has_symbols(line)]
        assert all(abs(it - values[-1]) <= abs(it) * Decimal("1e-6") + Decimal("0.0051") for it in values), (
            worked
        )
    name, lines = steps[-1]
    if name in ("FV", "interest"):
        assert abs(cents(evaluate(lines[0]))) == abs(Decimal(result[name.replace("FV", "future_value")]))


def test_a_loan_shows_one_row_as_the_bank_works_it_and_what_rounding_moved(client):
    html = client.get("/?solve=pmt&fv=0&pv=-200000&rate=6&years=30&rounding=cents").text
    assert steps_of(html)[-3:] == [
        ("I", ["200000 * 0.06 / 12", "1000"]),
        ("B", ["200000 + 1000 - 1199.1", "199800.90"]),
        # 360 × 1,199.10105… − 200,000, and the lender's own total.
        ("interest", ["231676.38 + 0.66", "231677.04"]),
    ]
