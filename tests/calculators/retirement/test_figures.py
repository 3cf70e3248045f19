"""Every figure, answer and remedy, held to the independent ledger."""

import csv
import io
import re
from decimal import ROUND_HALF_UP, Decimal
from urllib.parse import parse_qsl, urlencode, urlsplit

from hypothesis import assume, given

from ...oracles.ledger import wide
from ...oracles.retirement import live, months
from ...support.programs import examples_when_quick
from ...support.reading import amount, element, rows_of
from ...support.retirements import questions, retirements

CENT = Decimal("0.01")
FIELDS = {"saving": "retire", "spending": "savings", "age": "spending"}


def fetch(client, plan, route="/result.json", **changed):
    return client.get(f"/retire{route}?{urlencode(plan | changed)}")


def cents(value):
    return str(round(value, 30).quantize(CENT, ROUND_HALF_UP) + 0)


def typed_back(plan, question, answer):
    """The plan with that answer, and with the next worse one where there is one."""
    if question == "saving":
        best, step = Decimal(answer), -CENT
        plans = [
            plan | {"saving": saving, "saving_as": "amount"} for saving in (best, best + step) if saving >= 0
        ]
    elif question == "spending":
        plans = [plan | {"spending": spending} for spending in (Decimal(answer), Decimal(answer) + CENT)]
    else:
        sooner = (months(answer), months(answer) - 1)
        plans = [plan | {"retire": f"{age}m"} for age in sooner if age >= months(plan["age"])]
    return plans[0], plans[1:]


@given(retirements())
@examples_when_quick(30)
@wide
def test_the_figures_are_the_ledgers(client, plan):
    result, life = fetch(client, plan).json, live(plan)
    is_out_early = life.runs_out is not None and life.runs_out <= life.working
    pot = None if is_out_early else life.balances[life.working]
    assert result["works"] == life.works
    assert result["at_retirement"] == (None if pot is None else cents(pot))
    assert result["at_retirement_real"] == (None if pot is None else cents(pot / life.prices**life.working))
    assert result["left"] == cents(life.balances[-1])
    assert result["left_real"] == cents(life.balances[-1] / life.prices ** (len(life.balances) - 1))
    assert result["paid_in"] == cents(sum((flow for flow in life.flows if flow > 0), Decimal(0)))
    assert result["taken_out"] == cents(sum((-flow for flow in life.flows if flow < 0), Decimal(0)))
    ran_out = result["runs_out_age"] and months(result["runs_out_age"]) - months(plan["age"])
    assert ran_out == life.runs_out
    needed = Decimal(result["needed"])
    assert live(plan, at_retirement=needed + CENT).works
    assert needed < CENT or not live(plan, at_retirement=needed - CENT).works
    assert (result["coast_age"] is not None) == (life.works and life.working > 0)
    if result["coast_age"]:
        coast = months(result["coast_age"]) - months(plan["age"])
        assert live(plan, stop_saving=coast).works
        assert not coast or not live(plan, stop_saving=coast - 1).works


@given(retirements(), questions.filter(FIELDS.__contains__))
def test_an_answer_typed_back_works_and_the_next_worse_does_not(client, plan, question):
    result = fetch(client, plan, solve=question).json
    if "errors" in result:
        assert list(result["errors"]) == [FIELDS[question]]
        utmost = {"saving": 10**12, "spending": 0, "age": f"{months(plan['until']) - 1}m"}[question]
        assert not live(typed_back(plan, question, utmost)[0]).works
        return
    best, worse = typed_back(plan, question, result["retire" if question == "age" else question])
    assert live(best).works
    assert fetch(client, best).json["works"]
    for other in worse:
        assert not live(other).works
        assert not fetch(client, other).json["works"]


@given(retirements())
def test_each_remedy_works_and_is_the_least_that_does(client, plan):
    result = fetch(client, plan).json
    assert (result["remedies"] is None) == live(plan).works
    answer = element(fetch(client, plan, "").text, "answer")
    # The safer amounts of a plan that works are not remedies, and have tests of their own.
    if result["works"]:
        answer = re.sub(r'<div id="chance".*?</ul>', "", answer, flags=re.S)
    links = [part.split('"')[0] for part in answer.split('<a href="/retire?')[1:]]
    offered = [dict(parse_qsl(link.replace("&amp;", "&"))) for link in links]
    remedies = {name: value for name, value in (result["remedies"] or {}).items() if value}
    assert [live(other).works for other in offered] == [True] * len(remedies)
    listed = re.search(r'<ul class="remedies">.*?</ul>', answer, re.S)
    assert (listed[0].count("<li>") if listed else 0) == len(remedies)
    assert ("Any one of these would work" in answer) == (len(remedies) > 1)
    for name, value in remedies.items():
        best, worse = typed_back(plan, "age" if name == "retire" else name, value)
        assert live(best).works
        assert not any(live(other).works for other in worse)


@given(retirements(), questions)
def test_the_page_the_json_and_the_csv_agree(client, plan, question):
    plan = plan | {"solve": question}
    result = fetch(client, plan).json
    assume("errors" not in result)
    assert client.get(f"/retire/result.json?{urlsplit(result['link']).query}").json == result
    net = Decimal(result["paid_in"]) - Decimal(result["taken_out"])
    for schedule in ("yearly", "period"):
        text = fetch(client, plan, "/schedule.csv", schedule=schedule).text
        rows = [[Decimal(cell) for cell in row[2:]] for row in list(csv.reader(io.StringIO(text)))[1:]]
        assert [row[0] for row in rows] == [Decimal(plan["savings"]), *(row[3] for row in rows[:-1])]
        assert all(sum(row[:3]) == row[3] for row in rows)
        totals = [rows[0][0], net, *(Decimal(result[key]) for key in ("interest", "left", "left_real"))]
        assert [sum(row[1] for row in rows), sum(row[2] for row in rows), *rows[-1][3:]] == totals[1:]
        _, *shown, total = rows_of(element(fetch(client, plan, "", schedule=schedule).text, "rows"))
        width = len(shown[0]) - 1
        wanted = [row[:width] for row in rows[:120]]
        assert [list(map(amount, row[1:])) for row in shown] == wanted
        assert [amount(cell) if cell else None for cell in total[1:]] == [None, *totals[1:3], None, None][
            :width
        ]
