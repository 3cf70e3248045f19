"""A working has the digits that the cent needs, repeats no long number, and says what it leaves out."""

import re
from collections import Counter
from decimal import Decimal

import pytest

from ..oracles.ledger import cents
from ..support.reading import element, evaluate, names_of, steps_of, text_of

LOAN = "/loan?amount=250000&years=30"
SAVING = "/?pv=10000&pmt=500&years=30"
NAMING_I = [
    f"{LOAN}&rate=8.9&rate_type=effective",
    f"{LOAN}&rate=5.25&rate_type=half-yearly",
    f"{LOAN}&solve=rate&payment=1500",
    f"{SAVING}&rate=7&compounding=quarterly",
    f"{SAVING}&rate=7&compounding=daily&growth=3&timing=begin",
    f"{SAVING}&solve=rate&fv=1000000",
    f"{SAVING}&solve=pmt&fv=1000000&rate=7&compounding=annually",
]
OTHERS = [
    f"{LOAN}&solve=time&payment=2500&rate=8.9&rate_type=effective",
    f"{SAVING}&rate=7&compounding=annually&change1=rate&after1=10&amount1=4",
    f"{SAVING}&solve=rate&fv=500000&compounding=never",
    "/retire?age=30&retire=65&saving=600&spending=3000&rate=6&inflation=2.5&change1=income&at1=67&amount1=900",
    "/retire?solve=spending&age=40.5&retire=65&savings=90000&saving=600&rate=6&rate_retired=4&inflation=2.5",
]


@pytest.mark.parametrize("address", NAMING_I + OTHERS)
def test_no_long_number_is_used_twice_or_has_more_than_thirteen_digits(client, address):
    steps = steps_of(client.get(address).text)
    used = " ".join(line for _, _, lines in steps for line in lines[:-1])
    assert set(Counter(re.findall(r"\d+\.\d{6,}", used)).values()) <= {1}
    numbers = re.findall(r"\d+\.\d+", " ".join(line for _, _, lines in steps for line in lines))
    assert max(len(Decimal(number).as_tuple().digits) for number in numbers) <= 13


@pytest.mark.parametrize("address", NAMING_I)
def test_the_named_rate_is_on_show_and_one_digit_fewer_would_miss_the_cent(client, address):
    html = client.get(address).text
    steps = steps_of(html)
    rate = names_of(steps)["i"]
    assert html.partition('<details id="all-steps">')[0].count(f"<mn>{rate}</mn>") == 1
    _, _, (_, worked, result) = steps[0]
    assert cents(evaluate(worked, {"i": rate})) == Decimal(result)
    if len(rate.as_tuple().digits) > 6:
        shorter = round(rate, -rate.as_tuple().exponent - 1)
        assert cents(evaluate(worked, {"i": shorter})) != Decimal(result)


@pytest.mark.parametrize("question", ["payment", "amount", "rate", "time", "balloon"])
def test_a_loans_formula_says_that_it_leaves_out_the_changes(client, question):
    address = f"{LOAN}&rate=6&payment=1450&solve={question}"
    assert "leaves out" not in element(client.get(address).text, "formula")
    html = client.get(f"{address}&change1=once&after1=1&amount1=5000").text
    assert "This leaves out the changes" in text_of(element(html, "formula").partition("<details")[0])


def test_the_number_of_payments_with_the_changes_is_beside_the_formulas(client):
    # At 0%, 1,200 takes 12 payments of 100, or 9 once 300 is overpaid.
    html = client.get(
        "/loan?solve=time&amount=1200&payment=100&rate=0&change1=once&after1=0.25&amount1=300"
    ).text
    shown = text_of(element(html, "formula"))
    assert "12.0000 This leaves out the changes to your loan. With them, it takes 9 payments in all." in shown
