"""The workbook, recalculated by LibreOffice, against the site's figures for the same plan."""

import csv
import io
from decimal import Decimal
from urllib.parse import parse_qsl, urlencode

import openpyxl
import pytest

from ...support.programs import sampled

SHORT = "age=55&retire=60&until=72y5m&savings=150000&spending=2000&rate=5&inflation=2"
FULL = (
    f"{SHORT}&saving=9&saving_as=percent&salary=70000&match=3&growth=1&rate_retired=3.5&leave=20000"
    "&change1=receive&amount1=8000&change2=cost&amount2=300&at2=57y3m&to2=62&real2=no"
    "&change3=spend&amount3=15000&at3=61y7m&change4=income&amount4=900&at4=66"
)
# Each shaded cell: its parameter, and another value.
EDITS = {
    "Retire": ("retire", "63.5"),
    "Savings": ("savings", "400000"),
    "Saving": ("saving", "3000"),
    "Share": ("saving", "30"),
    "Salary": ("salary", "20000"),
    "EmployerMatch": ("match", "0"),
    "Spending": ("spending", "3500"),
    "TypedRate": ("rate", "0"),
    "RateRetired": ("rate_retired", "8"),
    "Inflation": ("inflation", "6"),
    "Growth": ("growth", "-2"),
    "Leave": ("leave", "300000"),
    **{f"Amount_{k}": (f"amount{k}", "9000") for k in range(1, 5)},
    **{f"At_{k}": (f"at{k}", "52.25") for k in range(1, 5)},
    **{f"To_{k}": (f"to{k}", "70") for k in (2, 4)},
}
RESULTS = {
    "AtRetirement": "at_retirement",
    "AtRetirementReal": "at_retirement_real",
    "Needed": "needed",
    "NeededReal": "needed_real",
    "LeftAtEnd": "left",
    "LeftReal": "left_real",
    "PaidIn": "paid_in",
    "TakenOut": "taken_out",
    "Interest": "interest",
    "RunsOutAge": "runs_out_age",
    "CoastAge": "coast_age",
}


def workbook(client, query, **options):
    return openpyxl.load_workbook(io.BytesIO(client.get(f"/retire/schedule.xlsx?{query}").data), **options)


def named(book, name):
    ((sheet, address),) = book.defined_names[name].destinations
    return book[sheet][address.replace("$", "")]


def shaded(book):
    return [name for name in book.defined_names if name in EDITS and named(book, name).fill.patternType]


def edited(client, query, name, value):
    book = workbook(client, query)
    cell = named(book, name)
    cell.value = float(value) / (100 if "%" in cell.number_format else 1)
    return book


def figure(value):
    return None if value in (None, "—") else round(Decimal(str(value)), 4)


def assert_agrees(client, book, query):
    result = client.get(f"/retire/result.json?{query}").json
    names = [name for name in RESULTS if name in book.defined_names]
    assert {it: figure(named(book, it).value) for it in names} == {
        it: figure(result[RESULTS[it]]) for it in names
    }, query
    assert named(book, "Works").value == ("Yes" if result["works"] else "No")
    assert not named(book, "Warning").value
    _, *wanted = csv.reader(io.StringIO(client.get(f"/retire/schedule.csv?{query}").text))
    rows = [list(map(figure, row[2:])) for row in book["Schedule"].iter_rows(min_row=2, values_only=True)]
    assert rows[: len(wanted)] == [list(map(figure, row[2:])) for row in wanted], query
    assert not any(map(any, rows[len(wanted) :]))


def test_unchanged_it_gives_the_sites_figures_and_caches_them(client, recalculate):
    plans = [FULL, SHORT, f"{SHORT}&solve=saving", f"{FULL}&solve=age", f"{SHORT}&change1=spend&amount1=1e6"]
    for query, book in zip(plans, recalculate([workbook(client, it) for it in plans]), strict=True):
        cached = workbook(client, query, data_only=True)
        assert_agrees(client, book, query)
        assert_agrees(client, cached, query)
        for ours, theirs in zip(*(list(it["Months"].values)[1:] for it in (cached, book)), strict=True):
            assert ours == pytest.approx(theirs, abs=1e-4)


def test_every_figure_follows_a_shaded_cell(client, recalculate):
    cases = [(query, name) for query in (FULL, SHORT) for name in shaded(workbook(client, query))]
    assert {name for _, name in cases} == set(EDITS)
    cases = sampled(cases, 3)
    books = recalculate([edited(client, query, name, EDITS[name][1]) for query, name in cases])
    for (query, name), book in zip(cases, books, strict=True):
        assert_agrees(client, book, urlencode(dict([*parse_qsl(query), EDITS[name]])))


def test_it_warns_where_it_cannot_follow(client, recalculate):
    cases = {
        "saving was solved for other inputs": (f"{SHORT}&solve=saving", "Spending", "2000.01"),
        "retirement age was solved": (f"{FULL}&solve=age", "TypedRate", "5.001"),
        "must be less than": (SHORT, "Retire", "75"),
        "cannot be negative": (SHORT, "Spending", "-2000"),
    }
    assert "Saving" not in shaded(workbook(client, f"{SHORT}&solve=saving"))
    for words, book in zip(cases, recalculate([edited(client, *it) for it in cases.values()]), strict=True):
        assert words in named(book, "Warning").value
