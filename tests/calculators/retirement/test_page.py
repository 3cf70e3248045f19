"""What the page says, and where its links lead."""

import re
from decimal import Decimal
from urllib.parse import urlencode

import pytest
from hypothesis import assume, given

from ...support.reading import (
    drawn_lines,
    element,
    evaluate,
    figure_of,
    link_to,
    names_of,
    rows_of,
    steps_of,
    text_of,
)
from ...support.retirements import BRIDGING, PENSIONER, questions, retirements

# With no return and no inflation, each figure can be worked by hand.
FLAT = "age=50&retire=60&until=80&spending=1000&rate=0&inflation=0"
RETIRED = "age=60&retire=60&until=80&savings=120000&spending=1000&rate=0&inflation=0"


@pytest.mark.parametrize(
    ("query", "words"),
    [
        (f"{FLAT}&saving=4000", ["lasts to age 80", "At a steady 0% return", "To spare $240,000"]),
        (f"{FLAT}&rate_retired=3", ["At a steady 0% return, and 3% once retired"]),
        (f"{RETIRED}&rate_retired=3", ["At a steady 3% return, the"]),
        (f"{FLAT}&savings=239999.70", ["runs out at age 80", "Gap $0.30"]),
        (
            f"{FLAT}&saving=1000",
            [
                *("your money runs out at 70 years 1 month", "runs out at 70 years 1 month", "Gap $120,000"),
                *("Save $2,000 a month", "Retire at 65", "Spend $500 a month"),
            ],
        ),
        (f"{FLAT}&saving=2500&leave=100000", ["ends $40,000 short of the $100,000"]),
        (f"{FLAT}&saving=100&growth=3", ["save $100 a month, rising 3% a year"]),
        (f"{FLAT}&solve=saving&savings=240000", ["$0.00", "you need to save nothing more"]),
        (f"{FLAT}&solve=saving&salary=18000", ["$2,000.00", "more than your salary of $1,500 a month"]),
        (f"{FLAT}&solve=age&saving=200", ["retire at 75 ", "only 5 years of retirement"]),
        (f"{FLAT}&solve=age&savings=360000", ["You can retire Now"]),
        (
            f"{FLAT}&solve=saving&change1=income&amount1=2000&at1=65",
            ["$500.00", "income of $2,000 a month from 65", "set by age 65", "By 80 they are $180,000"],
        ),
        # Ten years of saving pay for the five before the income. A month less leaves 59,500 for 61 months.
        (
            f"{FLAT}&solve=age&saving=500&change1=income&amount1=2000&at1=65",
            [
                "retire at 60 ",
                "a month sooner and the money runs out at 64 years 11 months",
                "$180,000 is left",
            ],
        ),
        (f"{BRIDGING}&spending=1000", ["income of $3,000 a month from 67 (following prices)"]),
        (f"{BRIDGING}&spending=1000&real1=no", ["income of $3,000 a month from 67 (fixed)"]),
        (f"{FLAT}&change1=income&amount1=300&at1=55", ["Until you retire, the income is saved too"]),
        (
            f"{FLAT}&change1=spend&amount1=9&at1=70&change2=receive&amount2=90000&at2=61"
            "&change3=income&amount3=50&at3=70&to3=75",
            ["counts income of $50 a month from 70 to 75, $90,000 received at 61 and 1 more"],
        ),
        # The gap of 120,000 closes by 1,000 for each month of work, or by 2,000 with the saving.
        (RETIRED, ["Work until 70 and live on your pay alone"]),
        (f"{RETIRED}&saving=1000", ["Work until 65, live on your pay alone and save $1,000 a month"]),
        (
            f"{FLAT}&saving=3000&change1=spend&amount1=50000&at1=51",
            ["at 51, before you retire", "one-off of $50,000 is what cannot be paid", "$14,000 short"],
        ),
        (f"{FLAT}&saving=100&change1=cost&amount1=150", ["monthly cost of $150 is what cannot be paid"]),
        (f"{FLAT}&saving=2000&change1=cost&amount1=500&at1=70", ["without it, the money lasts to 80"]),
        (
            f"{RETIRED}&change1=spend&amount1=70000&change2=spend&amount2=70000",
            ["The 2 one-offs due then are what cannot be paid: you would be $20,000 short"],
        ),
        (f"{FLAT}&change1=receive&amount1=5000&at1=30", ["$5,000 is in the past"]),
        (f"{FLAT}&change1=income&amount1=700&at1=85", ["$700 comes after the plan ends at 80"]),
        (FLAT.replace("rate=0", "rate=0.07"), ["Did you mean 7%?"]),
    ],
)
def test_the_answer_says(client, query, words):
    answer = text_of(element(client.get(f"/retire?{query}").text, "answer"))
    assert [phrase for phrase in words if phrase not in answer] == []


@pytest.mark.parametrize(
    ("query", "words"),
    [
        (f"{FLAT}&saving=2000", "Taken out in the first year 5% of the savings at 60 Left"),
        # The answer has no bar to give what is needed, since the money runs out before retirement.
        (f"{FLAT}&change1=spend&amount1=9", "Needed at 60 $240,000"),
        # 12 × (1,000 − 400) of 120,000. The one-off is no part of it.
        (
            f"{RETIRED}&change1=income&amount1=400&change2=spend&amount2=5000&at2=60.5",
            "first year 6% of the savings now, after income, one-offs aside",
        ),
        (f"{RETIRED}&change1=income&amount1=400&at1=61", "first year 10% of the savings now Income"),
        (f"{FLAT}&saving=4000&volatility=0", "stop saving at 55 "),
        (f"{FLAT}&saving=5&savings=240000&volatility=0", "stop saving now"),
        # 1.05 ÷ 1.02 is 1.029.
        (f"{BRIDGING}&spending=1000", "2.9% a year after inflation once retired, give or take 11%"),
    ],
)
def test_beside_the_chart_the_page_says(client, query, words):
    assert words in text_of(element(client.get(f"/retire?{query}").text, "chart"))


def test_the_facts_do_not_repeat_the_answer(client):
    def facts(query):
        chart = element(client.get(f"/retire?{query}").text, "chart")
        return text_of(re.search(r'<dl class="facts">.*?</dl>', chart, re.DOTALL)[0])

    # 110,000 a year from now is 100,000 in today's money, which the answer gives.
    rising = facts("age=59&retire=60&until=61&savings=110000&spending=1000&rate=0&inflation=10")
    assert "Savings at 60 $110,000 in the money of that time" in rising
    assert "Needed at 60 $13,200 in the money of that time" in rising
    assert "$100,000" not in rising
    # Without inflation there is nothing to add.
    assert "$240,000" not in facts(f"{FLAT}&saving=2000")


@pytest.mark.parametrize(
    ("query", "words"),
    [
        # The balance never falls, and nothing was solved for.
        (f"{FLAT}&saving=500&change1=income&amount1=2000&at1=60", "set by age"),
        # The end of the plan decides these.
        (f"{FLAT}&solve=age&saving=1700", "a month sooner"),
        (f"{FLAT}&solve=spending&savings=100000", "set by age"),
        (f"{FLAT}&solve=spending&savings=100000", "Left at 80"),
        # The money runs out at 70 even without the cost.
        (f"{RETIRED}&change1=cost&amount1=2000&at1=65", "cannot be paid"),
        (f"{FLAT}&saving=2000&volatility=0", "stop saving"),
        # Stopping would leave a plan that works in only half of markets.
        (f"{FLAT}&saving=4000", "stop saving"),
        (f"{RETIRED}&change1=income&amount1=1000", "Taken out in the first year"),
        (f"{FLAT}&savings=5000", "Taken out in the first year"),
    ],
)
def test_the_page_does_not_say(client, query, words):
    reply = client.get(f"/retire?{query}")
    assert reply.status_code == 200
    assert words not in text_of(reply.text)


def test_only_a_solved_amount_has_cents(client):
    page = client.get(f"/retire?{PENSIONER}&saving=8&saving_as=percent&salary=70000&match=4").text
    for section in ("answer", "what-if"):
        assert not re.search(r"\$[\d,]+\.\d", text_of(element(page, section)))
    # 100,000 ÷ 240 months, rounded down.
    solved = client.get(f"/retire?{FLAT}&solve=spending&savings=100000").text
    assert re.findall(r"\$[\d,]+\.\d+", text_of(element(solved, "answer"))) == ["$416.66"]


def test_the_chart_is_by_age_and_marks_retirement_and_income(client):
    figure = figure_of(client.get(f"/retire?{PENSIONER}&saving=900").text)
    assert figure["layout"]["xaxis"]["range"] == [42, 92]
    assert [mark["x"] for mark in figure["layout"]["annotations"]] == [67, 68]


def test_a_what_if_changes_what_its_name_says(client):
    page = client.get(f"/retire?{FLAT}&rate_retired=3").text
    assert link_to(page, "Retire at 62").startswith("/retire?age=50&retire=62&until=80&")
    assert "&rate=-2&rate_retired=1&" in link_to(page, "Get returns 2 points lower")
    assert "&until=100&" in link_to(page, "Live to 100")


@given(retirements(), questions)
def test_each_line_of_the_working_comes_to_its_result(client, plan, question):
    reply = client.get(f"/retire?{urlencode(plan)}&solve={question}")
    assume(reply.status_code != 400)
    steps = re.findall(r'<div class="scroll formula".*?</div>', reply.text, re.S)
    assert steps
    names = names_of(steps_of(reply.text))
    for step in steps:
        *lines, result = drawn_lines(step)
        if lines not in ([], ["S"]):
            last_digit = Decimal(1).scaleb(-len(result.strip("()").partition(".")[2]))
            assert abs(evaluate(lines[-1], names) - evaluate(result)) <= last_digit, lines


@pytest.mark.parametrize(
    ("changed", "field", "words"),
    [
        ({"age": ""}, "age", "Enter your age"),
        ({"age": "old"}, "age", "like 62, 62.5 or 62y6m"),
        ({"retire": "in 25 years"}, "retire", "cannot be a length of time. Enter an age"),
        ({"retire": "after 25 years"}, "retire", "cannot be a length of time. Enter an age"),
        ({"change1": "income", "amount1": "5", "to1": "for 70 years"}, "to1", "cannot be a length of time"),
        ({"age": "85"}, "until", "above your age now"),
        ({"until": "121"}, "until", "120 or less"),
        ({"retire": "80"}, "retire", "less than 80"),
        ({"spending": "-1"}, "spending", "0 or more"),
        ({"inflation": ""}, "inflation", "or 0"),
        ({"rate_retired": "-51"}, "rate_retired", "−50% or more"),
        ({"saving": "10%"}, "salary", "since your saving is a percentage"),
        ({"saving": "101", "saving_as": "percent", "salary": "1"}, "saving", "100% of salary or less"),
        ({"saving": "10", "saving_as": "percent"}, "salary", "Enter your salary"),
        ({"match": "3"}, "salary", "Enter your salary"),
        ({"amount1": "5"}, "change1", "Choose whether"),
        ({"change1": "income", "amount1": "5", "at1": "670"}, "at1", "200 years old or less"),
        ({"change1": "cost", "amount1": "5", "at1": "60", "to1": "60"}, "to1", "above the age at which"),
        ({"solve": "saving", "retire": "50", "savings": "180000"}, "retire", "spending of $500 a month"),
        ({"solve": "spending", "leave": "7000"}, "savings", "savings now of $7,000"),
        # 204 months of saving, for 156 of spending.
        (
            {"solve": "age"},
            "spending",
            "at 67 would work with saving $764.71 a month, or savings now of $156,000",
        ),
    ],
)
def test_a_mistake_names_its_field_and_what_would_work(client, changed, field, words):
    query = urlencode(dict(pair.split("=") for pair in FLAT.split("&")) | changed)
    errors = client.get(f"/retire/result.json?{query}").json["errors"]
    assert list(errors) == [field]
    assert words in errors[field]
    page = client.get(f"/retire?{query}")
    assert (page.status_code, text_of(element(page.text, f"{field}-error"))) == (400, errors[field])


@pytest.mark.parametrize(
    ("typed", "months"), [("62.5", 750), ("62y6m", 750), ("62.125", 746), ("62.04", 744)]
)
def test_an_age_is_taken_to_the_nearest_month(client, typed, months):
    result = client.get(f"/retire/result.json?{FLAT.replace('retire=60', f'retire={typed}')}").json
    assert round(Decimal(result["retire"]) * 12, 9) == months


def test_what_is_solved_for_is_ignored_whatever_it_holds(client):
    result = client.get(f"/retire/result.json?{FLAT}&solve=saving&saving=lots&saving_as=percent").json
    assert result["saving"] == "2000.00"


def test_a_comparison_does_not_say_that_money_which_is_left_lasts_only_to_the_end(client):
    plans = {"a": f"{FLAT}&saving=4000", "b": f"{FLAT}&saving=1000"}
    page = client.get("/retire/compare", query_string=plans).text
    # 120,000 pays for 120 months, and the next one cannot be paid.
    assert ["At a steady return, runs out at", "Not by 80", "70 years 1 month"] in rows_of(page)


def test_a_comparisons_chart_is_described_in_ages_and_whole_units(client):
    plans = {"a": f"{FLAT}&saving=4000.01", "b": f"{FLAT}&saving=1000"}
    page = client.get("/retire/compare", query_string=plans).text
    # Plan A saves 120 × 4,000.01 and spends 240 × 1,000, which leaves 240,001.20.
    ends = "Plan A reaches $240,001 at age 80; Plan B reaches $0 at age 70 years 1 month."
    assert text_of(element(page, "chart-text")).endswith(ends)


def test_the_working_of_a_saving_for_a_one_off_when_retirement_needs_nothing(client):
    query = "solve=saving&age=50&retire=60&until=61&spending=0&rate=5&inflation=0"
    reply = client.get(f"/retire?{query}&change1=spend&amount1=12000&at1=60")
    assert reply.status_code == 200
    assert steps_of(reply.text)
