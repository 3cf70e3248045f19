"""The workbook and the copied formulas, recalculated by LibreOffice."""

import io
import zipfile
from decimal import Decimal
from html import unescape
from itertools import product

import openpyxl
import pytest

from app.render.table import PAGE_ROWS

from ...oracles.ledger import Ledger, cents
from ...oracles.statement import Statement
from ...support.programs import sampled
from ...support.reading import amount, element, rows_of, text_of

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
CHANGES = [
    "change1=once&after1=444d&amount1=9000&real1=yes&change2=rate&after2=3.3&amount2=2"
    "&change3=payment&after3=61m&amount3=-300&real3=yes&age=40",
    "change1=yearly&after1=0&amount1=800&change2=payment&after2=2.1&amount2=90&change3=yearly&after3=5.5&amount3=-100",
    "change1=once&after1=8&amount1=50&change2=payment&after2=3&amount2=-2000&at_zero=stop",
]
CHANGING = [
    f"{question}&years=8&{changes}&{options}"
    for question, changes, options in product(
        ["pv=12000&pmt=250&rate=6.25", "solve=amount1&fv=500&fv_real=yes&pv=-3000&pmt=20&rate=4"],
        CHANGES,
        [OPTIONS[1], OPTIONS[3], OPTIONS[7]],
    )
]
BANKED = [
    f"{question}&{options}"
    for question, options in product(
        [
            "solve=pmt&fv=0&pv=-100000&rate=4&years=8",
            "pv=-9000.50&pmt=300&rate=7&years=8&at_zero=stop&timing=begin&inflation=2",
            f"pv=12000&pmt=250&rate=6.25&growth=3&years=8&days=9&{CHANGES[0]}",
            f"solve=pv&fv=0&pmt=-20&rate=3&years=8&timing=begin&{CHANGES[1]}",
        ],
        [
            "rounding=cents",
            "compounding=never",
            "method=simple&compounding=quarterly&rounding=cents&schedule=period",
        ],
    )
]


def workbook(client, query, **options):
    return openpyxl.load_workbook(io.BytesIO(client.get(f"/schedule.xlsx?{query}").data), **options)


def labelled(book, label):
    return next(
        value
        for name, value in book["Plan"].iter_rows(min_row=3, max_col=2)
        if str(name.value).startswith(label)
    )


def figures(book):
    """Every figure of the schedule, totals included, and the future value."""
    header, *rows = book["Schedule"].iter_rows(values_only=True)
    first = header.index("Opening")
    rows = [[cents(value) for value in row[first:]] for row in rows]
    return (
        list(header[first:]),
        [*rows[:-1][:PAGE_ROWS], rows[-1]],
        cents(labelled(book, "Future value").value),
    )


def test_workbooks_recalculate_to_the_pages_cents_and_cache_them(client, answer, recalculate):
    plans = [
        *sampled([*PLANS, *CHANGING, *BANKED], 5),
        "pv=100&pmt=5&rate=5&years=0",
        "solve=pv&fv=100&rate=5&years=0",
    ]
    for query, book in zip(plans, recalculate([workbook(client, query) for query in plans]), strict=True):
        header, *rows = rows_of(element(client.get(f"/?{query}").text, "rows"))
        amounts = [list(map(amount, row[1:])) for row in rows]
        ours = (header[1:], amounts, Decimal(answer(query)["future_value"]))
        assert figures(book) == ours, query
        assert figures(workbook(client, query, data_only=True)) == ours, query


def test_a_changes_amount_and_rate_are_live_inputs(client, recalculate):
    query = f"pv=5000&pmt=100&rate=5&years=8&inflation=2&{CHANGES[0]}"
    given, solved = workbook(client, query), workbook(client, f"{query}&solve=amount3&fv=0")
    for book in (given, solved):
        labelled(book, "Change 1").value, labelled(book, "Change 2").value = -700, 0.09
    given, solved = recalculate([given, solved])
    assert cents(labelled(given, "Future value").value) == cents(
        Statement(query, amount1=-700, amount2=9).balance
    )
    found = labelled(solved, "Change 3").value
    assert cents(Statement(query, amount1=-700, amount2=9, amount3=found).balance) == 0


def test_changing_the_inputs_recalculates_the_workbook(client, recalculate):
    plans = [f"pv=12000&pmt=250&rate=6.25&years=8&{options}" for options in OPTIONS if "JPY" not in options]
    books = [workbook(client, query) for query in plans]
    for book in books:
        for label, value in (("Interest rate", 0.0325), ("Starting amount", 777), ("Payment (", -12.5)):
            labelled(book, label).value = value
    loan = workbook(client, "solve=pmt&pv=-1000&fv=0&rate=1&years=30")
    labelled(loan, "Interest rate").value, labelled(loan, "Starting amount").value = 0.06, -200_000
    lender = workbook(client, "solve=pmt&pv=-1000&fv=0&rate=1&years=30&rounding=cents")
    labelled(lender, "Interest rate").value, labelled(lender, "Starting amount").value = 0.06, -200_000
    *books, loan, lender = recalculate([*books, loan, lender])
    assert cents(labelled(lender, "Interest (").value) == Decimal("-231677.04")
    for query, book in zip(plans, books, strict=True):
        expected = cents(Ledger(query, rate="3.25", pv=777, pmt="-12.5").balance())
        assert cents(labelled(book, "Future value").value) == expected, query
    assert cents(labelled(loan, "Payment (").value) == Decimal("1199.10")


def test_the_workbook_is_ready_to_read(client):
    book = workbook(client, "pv=100&rate=5&years=3&currency=EUR")
    assert book["Schedule"].freeze_panes == "B2"
    assert book["Schedule"]["E2"].number_format.startswith('"€"#,##0.00')
    assert book["Plan"]["A2"].hyperlink.target == "http://localhost/?pv=100&rate=5&years=3&currency=EUR"
    assert [sheet.title for sheet in book if sheet.sheet_state == "visible"] == ["Plan", "Schedule"]
    assert all(book[name].sheet_properties.pageSetUpPr.fitToPage for name in ("Plan", "Schedule"))
    assert book["Schedule"]["A5"].value == "Total"
    files = zipfile.ZipFile(io.BytesIO(client.get("/schedule.xlsx?pv=100&rate=5&years=3").data))
    assert "Schedule!$E$2:$E$4" in files.read("xl/charts/chart1.xml").decode()


def test_columns_are_wide_enough_for_large_amounts(client):
    sheet = workbook(client, "pv=5000000000&rate=7&years=20&currency=CHF")["Schedule"]
    assert next(it.width for it in sheet.column_dimensions.values() if it.min <= 5 <= it.max) > len(
        "CHF 20,193,694,244.91"
    )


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
