"""The working and the formula to paste, evaluated as a reader would."""

import re
from decimal import Decimal
from fractions import Fraction
from html import unescape

import openpyxl
import pytest
from hypothesis import given

from ...oracles.loan import Loan, exact
from ...support.loans import ledger_of, loans, plan_of
from ...support.reading import drawn_steps_of, element, names_of, steps_of, values_of


def check_working(html, ledger):
    results = {}
    names = names_of(steps_of(html))
    for (_, name, lines), drawn in zip(steps_of(html), drawn_steps_of(html), strict=True):
        *worked, result = values_of(lines, names)
        assert list(map(exact, values_of(drawn, names))) == list(map(exact, (*worked, result))), lines
        # A result is right to its last digit.
        slack = Decimal("0.50001").scaleb(result.as_tuple().exponent)
        assert all(abs(value - result) <= slack for value in worked), lines
        results.setdefault(name, Fraction(result))
    first = ledger.earns(ledger.rate, 1)
    assert results["I"] == ledger.rounded(exact(first) * ledger.debt)
    if ledger.solve in ("amount", "rate"):
        assert results["L"] == ledger.debt
    elif ledger.solve == "payment" and ledger.interest_only < ledger.n:
        step = {"up": ledger.unit, "whole": 1}.get(ledger.params.get("round_payment"), 0)
        assert 0 <= ledger.payment - results["PMT" if ledger.is_level else "P"] <= step
    elif ledger.solve == "time":
        assert abs(results["N"] + ledger.interest_only - len(ledger.agreed)) < 2


@given(loans())
def test_each_line_evaluates_to_its_result(page, plan):
    ledger = ledger_of(plan)
    check_working(page(plan), ledger)


@pytest.mark.parametrize(
    "query",
    [
        "solve=time&amount=1&payment=0.01&rate=5",
        "amount=1e15&rate=7&years=30&rate_type=effective",
        "amount=1e15&rate=0.000001&years=30&rate_type=effective",
        "solve=rate&amount=1e12&payment=2777777777.78&years=30",
        "solve=balloon&amount=1e15&payment=1&rate=9&years=60&start=2027-01-01&day_count=actual/360",
        "amount=1000&rate=10000&payments=6&start=2027-01-01&first=2027-01-02",
    ],
)
def test_the_working_at_the_edges(page, query):
    check_working(page(query), Loan(plan_of(query)))


def test_the_formula_to_paste_gives_the_answer_in_a_spreadsheet(page, recalculate):
    terms = "amount=30000&payment=560&rate=7.25&years=5"
    options = ["", "rate_type=half-yearly", "fees=900&fees_as=added", "interest_only=1&payment=740"]
    options += [
        "rate=0",
        "start=2027-01-10&first=2027-03-01",
        "balloon=8000",
        "frequency=quarterly&payment=1650",
    ]
    book, expected = openpyxl.Workbook(), []
    for solve in ("payment", "amount", "time", "rate", "balloon"):
        for option in options:
            plan = plan_of(f"solve={solve}&{terms}&{option}") | (
                {"payment": 400} if solve == "balloon" else {}
            )
            if solve == "time" and "balloon" in plan:
                continue
            html, ledger = page(plan), Loan(plan)
            if 'id="sheet-formula"' not in html:
                assert solve in ("time", "rate")
                assert re.match("start|balloon", option)
                continue
            book.active.append([unescape(element(html, "sheet-formula"))])
            value, slack = {
                "payment": (ledger.payment, 0.005),
                "amount": (ledger.debt, 0.005),
                "time": (len(ledger.rows) - ledger.interest_only - 0.49, 0.5),
                "rate": (ledger.earns(ledger.rate, 2), 1e-9),
                # The lender rounds each period's interest, and the formula does not.
                "balloon": (ledger.balloon, 0.1),
            }[solve]
            expected.append(pytest.approx(float(value), abs=slack))
    (done,) = recalculate([book])
    assert [value for (value,) in done.active.values] == expected
