"""Changing the question keeps the plan whole. The page's form is sent as a browser would send it."""

from decimal import Decimal
from itertools import permutations
from urllib.parse import urlencode

import pytest
from hypothesis import assume, given

from ...oracles.ledger import Ledger, cents
from ...oracles.statement import Statement
from ...support.plans import queries
from ...support.programs import sampled
from ...support.reading import element, form_of

KEYS = {"fv": "future_value", "pv": "present_value", "pmt": "payment", "rate": "rate", "time": "term"}
KEYS |= {"amount1": "solved_amount"}
BOXES = {"time": "years"}
PLANS = {
    "saver": {"pv": 2500, "pmt": 150, "rate": "6.5", "years": 12},
    "debt": {"pv": -200000, "pmt": 1300, "rate": 6, "years": 10},
    "drawing down": {"pv": 500000, "pmt": -3000, "rate": 4, "years": 15, "timing": "begin"},
    "through zero": {"pv": -10000, "pmt": 500, "rate": 5, "years": 8},
    "change": {"pv": 900, "pmt": 50, "rate": 3, "years": 9, "change1": "once", "after1": 2, "amount1": -700},
    "German": {
        "pv": 12345,
        "pmt": "1234.5",
        "rate": "4.25",
        "years": 7,
        "locale": "de-DE",
        "currency": "EUR",
    },
}


def questions_of(plan):
    return [question for question in KEYS if question != "amount1" or question in plan]


@pytest.fixture(scope="module")
def switch(page, answer):
    """The result of choosing another question on a query's page."""
    return lambda query, solve, **typed: answer(urlencode(form_of(page(query)) | {"solve": solve} | typed))


@pytest.mark.parametrize(
    ("name", "asked"), sampled([(name, asked) for name in PLANS for asked in questions_of(PLANS[name])], 4)
)
def test_the_new_answer_is_the_value_just_hidden(page, answer, name, asked):
    plan = PLANS[name]
    # Rounded towards the start, so that the time to reach it is the plan's own.
    balance = Statement(urlencode(plan)).balance
    target = cents(balance - Decimal("0.005").copy_sign(balance - plan["pv"]))
    plan = plan | {"fv": cents(balance) if asked == "fv" else target}
    form = form_of(page(urlencode(plan | {"solve": asked})))
    assert form[BOXES.get(asked, asked)] == ""
    for solve in (question for question in questions_of(plan) if question != asked):
        found = Decimal(answer(urlencode(form | {"solve": solve}))[KEYS[solve]])
        # Whole payments end where they end, which need not be on the target's own cent.
        hidden = cents(balance) if (asked, solve) == ("time", "fv") else plan[BOXES.get(solve, solve)]
        assert cents(found, 4) == Decimal(hidden), solve


@pytest.mark.parametrize(
    ("query", "solve", "box", "carried"),
    [
        ("pv=10000&rate=7&years=10", "rate", "fv", "20,096.61"),
        ("solve=pmt&pv=1200&fv=0&rate=0&years=1", "pv", "pmt", "100"),
        ("solve=rate&pv=1000&fv=1210&years=2&compounding=annually", "fv", "rate", "10"),
        ("solve=rate&pv=10000&fv=19671.51&years=10&compounding=annually", "fv", "rate", "7"),
        ("solve=time&pmt=100&fv=1400&rate=0", "fv", "years", "1 yr 2 mo"),
        ("pv=10000&rate=7&years=10&locale=de-DE", "pv", "fv", "20.096,61"),
    ],
)
def test_the_last_answer_fills_its_box_with_no_more_decimals_than_it_needs(page, query, solve, box, carried):
    assert form_of(page(urlencode(form_of(page(query)) | {"solve": solve})))[box] == carried


@given(queries())
def test_a_carried_future_value_is_reached_no_later_than_the_plans_own_term(switch, query):
    ledger = Ledger(query)
    assume(ledger.pmt and (ledger.term * ledger.p).denominator == 1 and abs(ledger.balance() - ledger.pv) > 1)
    assume(abs(ledger.balance()) < 10**15)
    assert switch(query, "time")["payments"] <= ledger.term * ledger.p


EXAMPLES = {
    "fv": "/?pv=10000&pmt=500&rate=7&years=20",
    "pmt": "/?solve=pmt&fv=100000&rate=7&years=20",
    "time": "/?solve=time&fv=100000&pmt=500&rate=7",
    "rate": "/?solve=rate&fv=250000&pmt=500&years=20",
    "pv": "/?solve=pv&fv=100000&rate=7&years=20",
}


@pytest.mark.parametrize(("asked", "solve"), list(permutations(EXAMPLES, 2)))
def test_the_untouched_example_gives_way_to_the_new_questions_own(switch, asked, solve):
    assert switch(EXAMPLES[asked][2:], solve)["link"] == EXAMPLES[solve]


def test_the_new_example_keeps_the_format_and_says_that_it_is_one(page, switch):
    german = "currency=EUR&locale=de-DE"
    assert switch(german, "pv")["link"] == f"{EXAMPLES['pv']}&{german}"
    assert "This is an example" in element(page(urlencode(form_of(page("")) | {"solve": "pv"})), "answer")


def test_an_example_that_has_been_touched_is_carried_over(switch):
    assert switch("", "pmt", years="21")["payment"] == "500.00"


def test_a_link_is_never_rewritten(answer, errors):
    assert "Enter a target amount" in errors("solve=pmt&pv=10000&pmt=500&rate=7&years=20")["fv"]
    link = "solve=pmt&fv=1200&rate=0&years=1"
    assert answer(link)["link"] == answer(f"{link}&asked=pmt&written=en-US+USD")["link"] == f"/?{link}"


@pytest.mark.parametrize("query", ["", "pv=10000&pmt=1&rate=7&years=20"])
def test_a_box_that_has_been_typed_in_is_kept(switch, query):
    assert switch(query, "pmt", fv="77,000")["link"] == "/?solve=pmt&fv=77000&pv=10000&rate=7&years=20"
