"""What the files hold, without recalculating them."""

import html
import io
import re
import zipfile
from urllib.parse import urlencode

import openpyxl
import pytest

from ..support.programs import sampled
from .books import download, named_cell, shaded_names
from .following import CALCULATORS, chosen_at_zero, random_plans

# Each is in Excel 2016, LibreOffice and Google Sheets.
PORTABLE_FUNCTIONS = {
    *("ABS", "EXP", "INT", "LN", "MAX", "MIN", "PV", "ROUND", "ROUNDUP", "SIGN", "SUM", "SUMIF"),
    *("AND", "IF", "IFERROR", "ISERROR", "OR", "COUNT", "COUNTIF", "HYPERLINK", "INDEX", "MATCH", "ROW"),
}
MAX_FORMULA_LENGTH = 8192  # in Excel
MAX_TEXT_LENGTH = 255  # of a string in a formula, in Excel
USUAL_QUERIES = {
    "": "pv=10000&pmt=500&rate=7&years=20",
    "/loan": "amount=320000&rate=6.5&years=30",
    "/retire": "age=60&retire=62&until=70&savings=80000&saving=300&spending=2500&rate=7&inflation=2",
}


def formulas_in(file):
    """Return the text of every formula in an .xlsx file, those of its formatting rules included."""
    archive = zipfile.ZipFile(io.BytesIO(file))
    formulas = []
    for name in archive.namelist():
        if name.startswith("xl/worksheets/sheet"):
            formulas += re.findall("<(?:f|formula)>(.*?)</", archive.read(name).decode())
    return formulas


@pytest.mark.parametrize("calculator", CALCULATORS.values(), ids=list(CALCULATORS))
def test_formulas_use_only_functions_that_every_spreadsheet_has(client, calculator):
    used = set()
    for plan in sampled(random_plans(client, calculator, 30, seed=3), 5):
        for formula in formulas_in(client.get(f"{calculator.path}/schedule.xlsx?{urlencode(plan)}").data):
            without_text = re.sub('"[^"]*"', "", formula)
            used.update(re.findall(r"([\w.]+)\(", without_text))
    assert {"ROUND", "HYPERLINK"} <= used <= PORTABLE_FUNCTIONS


def test_the_most_changes_still_fit_in_a_formula(client):
    changes = "&".join(f"change{k}=once&after{k}=1&amount{k}=-{k}.17" for k in range(1, 25))
    for question in ("solve=rate", "solve=pmt&rate=4&rounding=cents", "solve=time&rate=4&at_zero=stop"):
        file = client.get(f"/schedule.xlsx?{question}&fv=0&pv=-9000&pmt=300&years=4&{changes}").data
        assert max(map(len, formulas_in(file))) < MAX_FORMULA_LENGTH


@pytest.mark.parametrize(
    ("path", "names"),
    [
        ("", {"Start", "Payment", "TypedRate", "Inflation"}),
        ("/loan", {"Amount", "TypedRate"}),
        ("/retire", {"Savings", "Saving", "Spending", "TypedRate", "Inflation"}),
    ],
)
def test_the_usual_inputs_are_shaded_numbers_with_names(client, path, names):
    book = download(client, path, USUAL_QUERIES[path])
    assert names <= set(shaded_names(book))
    assert {named_cell(book, name).data_type for name in names} == {"n"}


@pytest.mark.parametrize(
    ("path", "query", "followed"),
    [
        ("", "solve=rate&pv=1000&pmt=50&fv=9000&years=8", ["Inflation"]),
        ("/loan", "solve=rate&amount=9000&payment=300&years=3", ["Fees"]),
        ("/retire", f"{USUAL_QUERIES['/retire']}&solve=age&savings=80000", []),
    ],
)
def test_inputs_that_a_search_depended_on_are_not_shaded(client, path, query, followed):
    assert shaded_names(download(client, path, query)) == followed


@pytest.mark.parametrize(
    ("query", "choice"),
    [
        ("pv=1000&pmt=50&rate=5&years=2", "stop"),
        ("pv=1000&pmt=50&rate=5&years=2&at_zero=stop", "stop"),
        ("pv=1000&pmt=50&rate=5&years=2&at_zero=continue", "continue"),
        ("pv=1000&pmt=-5&rate=5&years=2", "stop"),
        ("pv=1000&pmt=-500&rate=5&years=2", "continue"),
        ("pv=1000&pmt=-500&rate=5&years=2&at_zero=stop", "stop"),
        ("solve=time&fv=2000&pmt=500&rate=5", "stop"),
        ("solve=time&fv=2000&pmt=500&rate=5&at_zero=continue", "continue"),
        ("solve=time&fv=0&pv=1000&pmt=-300&rate=5", "continue"),
    ],
)
def test_a_workbook_and_its_link_back_have_the_forms_choice_at_zero(client, query, choice):
    assert chosen_at_zero(client, query) == choice
    linked_query = html.unescape(re.search(r'schedule\.xlsx\?([^"]*)', client.get(f"/?{query}").text)[1])
    for book in (download(client, "", query), download(client, "", linked_query)):
        assert named_cell(book, "AtZero").value == {"stop": "End the plan", "continue": "Carry on"}[choice]
        assert chosen_at_zero(client, book["Plan"]["A2"].hyperlink.target.partition("?")[2]) == choice


@pytest.mark.parametrize(
    ("path", "change"),
    [
        ("", "change{0}=once&after{0}=1&amount{0}={0}"),
        ("/loan", "change{0}=once&after{0}=1&amount{0}={0}"),
        ("/retire", "change{0}=income&at{0}=61&amount{0}={0}"),
    ],
)
@pytest.mark.parametrize("count", [1, 3, 4, 5, 24])
def test_a_warning_links_to_this_plan_or_says_where_its_link_is(client, path, change, count):
    changes = "&".join(change.format(number) for number in range(1, count + 1))
    book = download(client, path, f"{USUAL_QUERIES[path]}&{changes}")
    link = book["Plan"]["A2"].hyperlink.target
    formula = named_cell(book, "Warning").value
    assert f"amount{count}={count}" in link
    is_long = len(link) > MAX_TEXT_LENGTH
    assert set(re.findall(r'HYPERLINK\("([^"]*)"', formula)) == (set() if is_long else {link})
    assert ("cell A2" in formula, "Click" in formula) == (is_long, not is_long)
    assert max(map(len, re.findall('"([^"]*)"', formula))) <= MAX_TEXT_LENGTH
    assert len(formula) < MAX_FORMULA_LENGTH


def test_a_link_too_long_to_store_is_written_out_whole(app):
    query = f"{USUAL_QUERIES['']}&change1=once&after1=1&amount1=7"
    prefix = "/calculators" * 180
    file = app.test_client().get(f"/schedule.xlsx?{query}", base_url=f"http://localhost{prefix}").data
    cell = openpyxl.load_workbook(io.BytesIO(file))["Plan"]["A2"]
    assert (cell.value, cell.hyperlink) == (f"http://localhost{prefix}/?{query}", None)


def test_interest_that_is_never_added_has_no_method_of_compounding(client):
    assert "Method" in download(client, "", "pv=1000&rate=5&years=3").defined_names
    assert "Method" not in download(client, "", "pv=1000&rate=5&years=3&compounding=never").defined_names


def test_a_plan_with_too_many_dates_is_plain_values_with_nothing_shaded(client, answer):
    query = "pv=1000&pmt=5&rate=1&years=1000&frequency=daily"
    book = download(client, "", query)
    assert shaded_names(book) == []
    assert [named_cell(book, name).value for name in ("Start", "Payment", "TypedRate")] == [1000, 5, 0.01]
    assert named_cell(book, "FutureValue").value == float(answer(query)["future_value"])
    assert book["Schedule"].max_row == 1002


@pytest.mark.parametrize("days", ["equal", "actual/365"])
def test_a_very_long_loan_is_plain_values(client, days):
    query = f"amount=900000&rate=3&payments=3501&frequency=weekly&start=2027-01-01&day_count={days}"
    book = download(client, "/loan", query)
    assert shaded_names(book) == []
    assert {cell.data_type for cell in book["Payments"][2]} == {"n", "d"}


def test_a_lifetime_with_many_changes_is_plain_values(client):
    query = "age=0&retire=60&until=120&saving=100&spending=50&rate=0&inflation=0"
    query += "".join(f"&change{k}=receive&amount{k}=1000&at{k}={k}" for k in range(1, 11))
    book = download(client, "/retire", query)
    assert shaded_names(book) == []
    assert {cell.data_type for cell in book["Months"][3]} == {"n"}
    # 720 months of saving 100, as many of spending 50, and ten receipts.
    assert named_cell(download(client, "/retire", query, cached=True), "LeftAtEnd").value == 46_000


def test_spare_rows_do_not_cost_a_loan_its_formulas(client):
    book = download(client, "/loan", "solve=time&amount=200000&payment=100&rate=0&frequency=weekly")
    assert named_cell(book, "PaymentCount").data_type == "f"
    assert shaded_names(book)


@pytest.mark.parametrize("path", USUAL_QUERIES)
def test_a_plan_name_that_looks_like_a_formula_stays_text(client, path):
    query = f"{USUAL_QUERIES[path]}&{urlencode({'name': '=1+1'})}"
    compared = client.get(f"{path}/compare.xlsx?{urlencode({'a': query, 'b': USUAL_QUERIES[path]})}").data
    cells = (
        download(client, path, query)["Plan"]["A1"],
        openpyxl.load_workbook(io.BytesIO(compared)).active["B4"],
    )
    assert [(cell.value, cell.data_type) for cell in cells] == [("=1+1", "s")] * 2


@pytest.mark.parametrize(
    ("path", "other", "rows"),
    [
        (
            "",
            "solve=pmt&pv=-500&fv=0&rate=3&years=2.5",
            {
                "Starting amount (negative if owed)": (10000, -500),
                "Payment (negative if taken out)": (500, "—"),
                "Interest rate a year": (0.07, 0.03),
                "Length of time, in years": (20, 2.5),
            },
        ),
        (
            "/loan",
            "amount=9000&rate=4&years=3",
            {
                "Amount borrowed": (320000, 9000),
                "Interest rate a year": (0.065, 0.04),
                "Term, in payments": (360, 36),
            },
        ),
        (
            "/retire",
            "age=50&retire=65&savings=5&spending=900&rate=4&inflation=3",
            {"Savings now": (80000, 5), "Return": (0.07, 0.04), "Age now": (60, 50)},
        ),
    ],
)
def test_a_comparison_holds_each_plans_inputs_as_numbers(client, path, other, rows):
    file = client.get(f"{path}/compare.xlsx?{urlencode({'a': USUAL_QUERIES[path], 'b': other})}").data
    sheet = openpyxl.load_workbook(io.BytesIO(file)).active
    values_by_label = {label: (first, second) for label, first, second in sheet.values}
    assert rows.items() <= values_by_label.items()
    assert not any(cell.fill.patternType for row in sheet for cell in row)


def test_the_workbook_is_formatted_linked_and_set_up_to_print(client):
    book = download(client, "", "pv=100&rate=5&years=3&currency=EUR")
    assert book["Schedule"].freeze_panes == "B2"
    assert book["Schedule"]["E2"].number_format.startswith('"€"#,##0.00')
    assert book["Plan"]["A2"].hyperlink.target == "http://localhost/?pv=100&rate=5&years=3&currency=EUR"
    visible = [sheet for sheet in book if sheet.sheet_state == "visible"]
    assert [sheet.title for sheet in visible] == ["Plan", "Schedule", "Working"]
    assert all(sheet.sheet_properties.pageSetUpPr.fitToPage for sheet in visible)
    assert book["Schedule"]["A5"].value == "Total"


def test_columns_are_wide_enough_for_large_amounts(client):
    sheet = download(client, "", "pv=5000000000&rate=7&years=20&currency=CHF")["Schedule"]
    closing_column = 6
    # Neighbouring columns of one width are stored as a single span.
    spans = sheet.column_dimensions.values()
    width = next(span.width for span in spans if span.min <= closing_column <= span.max)
    assert width > len("CHF 20,193,694,244.91")
