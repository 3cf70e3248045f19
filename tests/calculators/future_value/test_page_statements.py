"""Every statement on a page is true of the figures beside it."""

import calendar
import re
from decimal import Decimal
from fractions import Fraction
from html import unescape
from math import floor
from urllib.parse import urlencode

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from ...oracles.ledger import PER_YEAR, Ledger, cents
from ...oracles.statement import Statement
from ...support.plans import dated_questions
from ...support.programs import share_of_examples
from ...support.reading import amount, element, figure_of, link_to, rows_of, text_of

MONEY = r"\$[\d,]+(?:\.\d+)?"
IN_A_YEAR = {"year": 1, "period": 1, "month": 12, "week": 52, "day": 365}


def sentence_of(html):
    return text_of(re.search('<p class="sentence">(.*?)</p>', html)[1])


def time_in(words):
    parts = re.findall(r"([\d,.]+) (year|period|month|week|day)", words)
    return sum(Fraction(count.replace(",", "")) / IN_A_YEAR[unit] for count, unit in parts)


def time_of(figure):
    return Fraction(figure).limit_denominator(10**7)


def label_at(plan, time, months=calendar.month_name):
    parts = [f"age {floor(Fraction(plan['age']) + time)}"] if "age" in plan else []
    if "start" in plan:
        year, month = map(int, plan["start"].split("-"))
        years, month = divmod(month - 1 + floor(12 * time), 12)
        parts.append(f"{months[month + 1]} {year + years}")
    return ", ".join(parts)


def check_moment(words, plan, time):
    """The words end with that moment."""
    after, label = re.fullmatch(r".*(?:after|at the start)([^(]*?)(?: \((.*)\))?\.", words).groups("")
    assert abs(time_in(after) - time) <= (Fraction(1, 200) if "." in after else 0), words
    assert label == label_at(plan, time), words


def check_sentence(html, plan, result, end):
    sentence, balance = sentence_of(html), Decimal(result["future_value"])
    sentence, _, real = sentence.partition(" The balance is then ")
    if real:
        assert amount(re.match(MONEY, real)[0]) == abs(Decimal(result["real_value"]))
    sentence, _, effective = sentence.partition(" That is an effective annual rate of ")
    if effective:
        shown = Decimal(effective.partition("%")[0].replace(",", "").replace("−", "-"))
        assert abs(shown - Decimal(result["effective_annual_rate"])) <= Decimal("0.00005")
    check_moment(sentence, plan, end)
    if result["ended_at"]:
        ways = {"is paid off": 1, "runs out": -1, "is used up": -1}
        (way,) = (way for words, way in ways.items() if words in sentence)
        assert balance == 0 <= way * Decimal(result["last_payment"])
    else:
        verbs = "end with|end owing" if plan.get("solve") == "rate" else "will have|will owe"
        verb, figure = re.search(f"you ({verbs}) ({MONEY}|nothing)", sentence).groups()
        assert (0 if figure == "nothing" else amount(figure)) * (-1 if "ow" in verb else 1) == balance


def check_last_amount(html, plan, result, end):
    """What moves the other way on that day is made in full, and the JSON's figure is net of it."""
    found = re.search(f"The last amount (paid in|taken out) is ({MONEY})", text_of(html))
    assert found or not result["ended_at"]
    if not found or ("change1" in plan and plan["solve"] in ("pmt", "amount1")):
        return
    net, term = Decimal(result["last_payment"]), time_of(result["term"])
    as_run = {"years": term, "periods": term, "months": 0, "days": 0, "rate": 0, "at_zero": "continue"}
    statement = Statement("", **plan | as_run)
    date = end if result["ended_at"] else max([*statement.regular, *statement.extra], default=0)
    amounts = [statement.regular.get(date, 0), *statement.extra.get(date, ())]
    against = [flow for flow in amounts if flow * sum(amounts) < 0]
    made = amount(found[2]) * (1 if found[1] == "paid in" else -1)
    assert abs(made + sum(against) - net) <= Decimal("0.01") * len(against)


def check_chart(html, plan, result, end):
    figure, axis = figure_of(html), re.search('<p class="axis"[^>]*>(.*?)s?</p>', html)[1]
    (balance,) = (trace for trace in figure["data"] if trace["name"] == "Balance")
    assert balance["y"][-1] == pytest.approx(float(result["future_value"]), rel=1e-14)
    if axis in ("Year", "Period", "Age", "Month"):
        place = Fraction(plan["age"]) + end if axis == "Age" else end * IN_A_YEAR[axis.lower()]
        assert balance["x"][-1] == pytest.approx(float(place), abs=1e-3)
    check_moment(text_of(element(html, "chart-text")), plan, end)
    marks = [
        mark
        for mark in figure["layout"].get("annotations", ())
        if mark["text"] in ("Money runs out", "Paid off")
    ]
    assert [mark["x"] for mark in marks] == pytest.approx(
        balance["x"][-1:] if result["ended_at"] else [], abs=1e-3
    )


def check_schedule(html, plan, result, end):
    header, *rows, total = rows_of(element(html, "rows"))
    totals = {heading: amount(text) for heading, text in zip(header[1:], total[1:], strict=True) if text}
    assert set(totals) <= {"Paid in", "Taken out", "Interest"}
    assert totals["Interest"] == Decimal(result["interest"])
    assert totals.get("Paid in", 0) == Decimal(result["paid_in"])
    assert totals.get("Taken out", 0) == -Decimal(result["taken_out"])
    if not rows:
        assert end == 0
        return
    name, closing = rows[-1][0], amount(rows[-1][header.index("Closing")])
    assert closing == Decimal(result["future_value"])
    assert name.endswith(("Money runs out", "Paid off")) == bool(result["ended_at"])
    if "at its start" in header[0] and not result["ended_at"]:
        end = Fraction(int(amount(name.split()[0])) - 1, PER_YEAR[plan.get("frequency", "monthly")])
    assert label_at(plan, end, calendar.month_abbr) in name


@given(dated_questions(), st.sampled_from(["yearly", "period"]))
@share_of_examples(3)
def test_the_ending_is_the_same_everywhere(client, page, plan, schedule):
    query = urlencode(plan | {"schedule": schedule, "page": 10**6})
    result = client.get(f"/result.json?{query}").json
    assume("errors" not in result)
    html, end = page(query), time_of(result["ended_at"] or result["term"])
    for check in (check_sentence, check_last_amount, check_chart, check_schedule):
        check(html, plan, result, end)
    counts = re.findall(
        r"(?:Number of regular payments|so it takes|This plan makes) (\d[\d,]*)", text_of(html)
    )
    assert {amount(count) for count in counts} | {0} == {result["payments"], 0}


@given(dated_questions())
def test_each_what_if_row_is_the_result_behind_its_link_and_differs_from_ours(client, plan):
    reply = client.get(f"/?{urlencode(plan)}")
    assume(reply.status_code == 200)
    ours, tables = headline_of(reply.text), element(reply.text, "what-if")
    for name, figure, change in (row for row in rows_of(tables) if row[2] != "Change"):
        theirs = headline_of(client.get(f"/live/answer{link_to(tables, name)[1:]}").text)
        assert theirs != ours
        assert theirs == (f"{ours.rpartition(': ')[0]}: {figure}" if change else figure)
        if change and "$" in figure:
            assert amount(change) == amount(figure) - amount(ours.rpartition(": ")[2])


def headline_of(html):
    return unescape(re.search('data-headline="(.*?)"', html)[1])


@pytest.mark.parametrize(
    ("query", "left"),
    [
        ("pv=10000&pmt=100&rate=4&years=10&change1=once&after1=2&amount1=-20000", "$13,325.72"),
        ("pmt=300&rate=6&years=22&change1=yearly&after1=18&amount1=-40000", "$15,441.51"),
    ],
)
def test_what_is_left_for_a_withdrawal_includes_that_days_deposit(page, query, left):
    statement = Statement(query, at_zero="stop")
    assert amount(left) == cents(statement.base.pmt - statement.last)
    assert f"The last amount taken out is {left}, not the full" in text_of(
        element(page(f"{query}&at_zero=stop"), "answer")
    )


def test_a_debt_is_paid_off_when_it_is_and_not_when_the_target_is_reached(page):
    shown = text_of(page("solve=time&fv=50000&pv=-10000&pmt=500&rate=5&age=30&start=2027-01"))
    assert re.findall("paid off (.*?)\\.", shown) == ["after 1 year 9 months (age 31, October 2028)"]
    assert "after 8 years 9 months (age 38, October 2035)." in shown


def test_a_payment_that_is_never_made_is_neither_mentioned_nor_raised(page):
    html = page("pv=1000&pmt=100&rate=5&years=10&change1=payment&after1=0&amount1=200")
    assert sentence_of(html) == (
        "Starting with $1,000 and paying in $200 at the end of each month, "
        "at 5% a year compounded monthly, you will have $32,703.47 after 10 years."
    )
    assert "Paying in" not in element(html, "what-if")


def test_withdrawals_that_rise_are_said_to_rise(page):
    shown = text_of(
        page("pv=100000&pmt=500&rate=5&years=40&growth=3&change1=payment&after1=20&amount1=-2000")
    )
    assert "From then you take out $2,000 a month, rising 3% a year." in shown
    # 2,000 × 1.03¹⁹
    assert "Taken out each time $2,000.00 to $3,507.01" in shown
    assert "you will have $397,266.71" in shown


def test_a_full_date_gives_its_month(page):
    html = page("pv=10000&rate=5&years=10&start=2027-03-15")
    assert sentence_of(html).endswith("you will have $16,470.09 after 10 years (March 2037).")


@pytest.mark.parametrize("question", ["years=1", "solve=time&fv=0"])
@pytest.mark.parametrize("amounts", ["pv=250&pmt=-100", "pv=-250&pmt=100"])
def test_payments_at_the_start_are_dated_at_the_start(page, question, amounts):
    html = page(f"{question}&{amounts}&rate=0&timing=begin&start=2027-01&at_zero=stop&schedule=period")
    assert sentence_of(html).endswith("after 2 months (March 2027).")
    names = [row[0][:10] for row in rows_of(element(html, "rows"))[1:-1]]
    assert names == ["1 Jan 2027", "2 Feb 2027", "3 Mar 2027"]


def test_the_page_counts_only_the_payments_that_are_made(page, answer):
    query = "pmt=100&rate=5&years=10&days=9&change1=payment&after1=6&amount1=0"
    counts = re.findall(r"(?:Number of regular payments|This plan makes) (\d+)", text_of(page(query)))
    assert (set(counts), answer(query)["payments"]) == ({"72"}, 72)


def test_the_target_alone_can_be_valued_whatever_the_rounding(client, page):
    html = page("solve=pv&pmt=500&fv=50000&rate=5&years=20&compounding=daily&rounding=auto")
    alone = client.get(link_to(html, "Value the target alone")).text
    expected = cents(50000 / Ledger("pv=1&rate=5&years=20&compounding=daily").balance())
    assert text_of(element(alone, "headline")) == f"Present value ${expected:,}"


def test_a_last_amount_that_rounding_turns_round_is_named_by_the_way_it_goes(page):
    rows = "change1=yearly&after1=16&amount1=-147.28&change2=once&after2=21&amount2=-20.29"
    plan = f"pmt=0.01&timing=begin&mode=periods&periods=24.8&rounding=cents&{rows}"
    html = page(f"solve=rate&fv=0&{plan}")
    owed = -amount(rows_of(element(html, "rows"))[-2][1])
    assert owed > 0
    assert f"The last amount paid in is ${owed - Decimal('0.01')}," in text_of(html)


SAVER = "pv=10000&pmt=200&rate=5&years=10"


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ("change1=payment&amount1=-300", "and taking out $300 a month starting after 5 years,"),
        ("change1=payment&amount1=300&growth=2", "and paying in $300 a month, rising 2% a year, starting"),
        ("change1=payment&amount1=0", "with no regular payments after 5 years,"),
        ("change1=once&amount1=-900", "and taking out $900 after 5 years,"),
        ("change1=yearly&amount1=900", "and also paying in $900 a year starting after 5 years,"),
        ("change1=rate&amount1=3", "and at 3% a year starting after 5 years,"),
    ],
)
def test_the_answer_names_a_plans_only_change(page, change, words):
    assert words in sentence_of(page(f"{SAVER}&after1=5&{change}"))


def test_a_target_in_todays_money_is_named_once_with_its_inflation(page):
    html = page("solve=pv&fv=1000&fv_real=yes&inflation=10&rate=0&years=2")
    assert sentence_of(html).endswith(
        "$1,210 after 2 years. The balance is then $1,000 in today’s money, at 10% inflation."
    )
    assert "<dt>In today’s money" not in element(html, "chart")


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("pmt=1&rate=5&start=2026-01-15&years=2032-03-20", "after 6 years 2 months 5 days (March 2032)."),
        ("pv=1&rate=6&years=3&compounding=quarterly", "per quarter 1.5% Number of compounding periods 12"),
        # 1.01³ − 1
        ("pmt=1&rate=12&years=3&frequency=quarterly", "per quarter 3.0301% Number of regular payments 12"),
        ("pv=1&rate=8&years=3&tax=25", "Rate after tax 6%"),
        ("pv=1&rate=8&years=3&fee=1", "Rate after the fee 7%"),
        (f"{SAVER}&growth=10&change1=payment&after1=8&amount1=100", "to $110.00 starting after 8 years"),
        (f"{SAVER}&change1=once&after1=12&amount1=900", "Over 15 years, with the later change $"),
        ("pv=1&rate=5&years=9&change1=yearly&after1=1&amount1=900", "From then you pay in $900 a year."),
        # ln 2 ÷ ln 1.08 = 9.006 and ln 2 ÷ ln 1.07 = 10.245, which are shown as 9.01 and 10.24.
        ("solve=time&pv=1&fv=2&rate=8&compounding=annually", "At 7% a year 10.24 years +1.23 years"),
    ],
)
def test_a_figure_comes_with_what_decides_it(page, query, words):
    assert words in text_of(page(query))


RUNS_OUT_BEFORE_A_NEW_RATE = "pv=900&pmt=-100&rate=4&years=9&at_zero=stop&change1=rate&after1=8&amount1=6"


def test_a_remedy_says_that_it_counts_on_a_change_that_the_plan_never_reaches(page):
    assert "To last the full 9 years, with the later change, take" in text_of(
        page(RUNS_OUT_BEFORE_A_NEW_RATE)
    )


@pytest.mark.parametrize(
    ("query", "words"),
    [
        (RUNS_OUT_BEFORE_A_NEW_RATE, "at first"),
        (f"{RUNS_OUT_BEFORE_A_NEW_RATE}&spread=2", "later rates"),
        ("pv=1&rate=0.2&years=9", "Effective annual rate 0.2%"),
        ("pv=1000&rate=5&years=9&rate_type=effective", "Never (simple interest) $"),
        (
            "pv=90000&pmt=-100&rate=4&years=9&inflation=2&change1=payment&after1=1&amount1=-100&real1=yes",
            "Inflation does not raise",
        ),
    ],
)
def test_what_does_not_apply_is_not_mentioned(page, query, words):
    html = page(query)
    assert words not in text_of(element(html, "chart") + element(html, "what-if"))


@pytest.mark.parametrize(
    ("plan", "words"),
    [
        ("pv=-8000&pmt=100&rate=22", "The interest alone exceeds what you pay in"),
        ("pv=1000000&pmt=-3000&rate=5", "the interest alone exceeds what you take out"),
        ("pv=-8000&rate=5", "Nothing is paid in"),
        # There is no interest here, and the next three balances move towards zero before they turn.
        ("pv=9000&pmt=-100&rate=0&change1=yearly&after1=1&amount1=5000", "No length of time was found"),
        ("pv=9000&pmt=-100&rate=2&change1=payment&after1=2&amount1=100", "No length of time was found"),
        ("pv=-9000&pmt=500&rate=5&change1=payment&after1=1&amount1=0", "No length of time was found"),
        ("pv=9000&pmt=-100&rate=5&growth=-30", "No length of time was found"),
    ],
)
def test_a_target_out_of_reach_gets_a_cause_only_if_it_holds_throughout(errors, plan, words):
    assert words in errors(f"solve=time&fv=0&{plan}")["fv"]
