"""The copied formulas, recalculated by LibreOffice."""

from decimal import Decimal
from html import unescape
from itertools import product

import openpyxl
import pytest

from ...oracles.ledger import Ledger, cents
from ...support.reading import element, text_of

OPTIONS = [
    "",
    "compounding=annually&timing=begin&inflation=2.5",
    "compounding=continuous&frequency=weekly&fee=0.75&tax=15",
    "compounding=daily&frequency=quarterly&method=separate",
    "compounding=continuous&rate_type=effective&method=separate&timing=begin",
    "compounding=quarterly&rate_type=effective&frequency=biweekly&months=5",
    "frequency=annually&months=7&timing=begin&currency=JPY",
    "growth=3&months=7&schedule=period&inflation=2",
    "growth=-2&frequency=semimonthly&compounding=semiannually&timing=begin&spread=1",
    "mode=periods&periods=17&fee=0.5",
    "mode=periods&periods=9.5&growth=4&timing=begin",
]
QUESTIONS = [
    "pv=12000&pmt=250&rate=6.25",
    "pv=90000&pmt=-700&rate=-1.5",
    "pv=1000&pmt=50&rate=0",
    "pv=7500&rate=4.5",
    "solve=pv&fv=80000&pmt=120&rate=5",
    "solve=pmt&fv=-1000&pv=-30000&rate=7",
    "solve=rate&fv=90000&pv=10000&pmt=150",
    "solve=rate&fv=90000&pmt=150",
    "solve=rate&fv=20000&pv=10000",
    "solve=time&fv=30000&pv=10000&pmt=400&rate=5",
    "solve=time&fv=20000&pv=10000&rate=5",
]
PLANS = [f"{question}&years=8&{options}" for question, options in product(QUESTIONS, OPTIONS)]


def test_copied_formulas_give_our_answer(client, answer, recalculate):
    book, checked = openpyxl.Workbook(), []
    for query in PLANS:
        html = client.get(f"/?{query}").text
        if 'id="sheet-formula"' in html:
            book.active.append([unescape(element(html, "sheet-formula"))])
            checked.append(query)
        else:
            assert "growth=" in query or "solve=rate" in query or "solve=time" in query
            assert "The workbook has the whole plan" in text_of(element(html, "check"))
    assert len(checked) > 80
    for query, (value,) in zip(checked, recalculate([book])[0].active.values, strict=True):
        result, ledger = answer(query), Ledger(query)
        assert not isinstance(value, str), query
        if "solve=rate" in query:
            assert value * 100 == pytest.approx(float(result["rate"]), abs=1e-6), query
        elif "solve=time" in query:
            assert value == pytest.approx(float(result["exact_term"]) * (ledger.p if ledger.pmt else 1)), (
                query
            )
        else:
            key = (
                "present_value"
                if "solve=pv" in query
                else "payment"
                if "solve=pmt" in query
                else "future_value"
            )
            assert cents(value, 0 if "JPY" in query else 2) == Decimal(result[key]), query
