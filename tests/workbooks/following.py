"""Helpers that make the same edit to a workbook and to its link, and compare the two sets of figures."""

import csv
import io
import re
from collections.abc import Callable
from datetime import datetime
from decimal import Decimal
from random import Random
from typing import NamedTuple
from urllib.parse import urlencode

import pytest

from app.finance.rates import COMPOUNDINGS

from . import plans
from .books import EditedBook, download, named_cell, shaded_names


class Calculator(NamedTuple):
    """How one calculator's workbook corresponds to its link, its JSON and its CSV."""

    path: str
    random_plan: Callable[[Random], dict]
    parameters: dict[str, str]  # by a shaded cell's name, without any number: the link's parameter
    json_keys: dict[str, str]  # by a result's name
    csv_columns: dict[str, tuple[str, ...]]  # by a CSV column: the first table's columns that add up to it


class Edit(NamedTuple):
    """A workbook with one cell changed, and the query that makes the same change on the site."""

    book: EditedBook
    query: str


CALCULATORS = {
    "future_value": Calculator(
        path="",
        random_plan=plans.random_future_value,
        parameters={
            "Target": "fv",
            "Start": "pv",
            "Payment": "pmt",
            "TypedRate": "rate",
            "Inflation": "inflation",
            "Increase": "growth",
            "Fee": "fee",
            "TaxRate": "tax",
            "RateType": "rate_type",
            "Compoundings": "compounding",
            "AtZero": "at_zero",
            "Amount_": "amount",
            "TypedRate_": "amount",
        },
        json_keys={
            "FutureValue": "future_value",
            "PaidIn": "paid_in",
            "TakenOut": "taken_out",
            "Interest": "interest",
            "RealValue": "real_value",
            "Term": "term",
            "EndedAt": "ended_at",
        },
        csv_columns={
            "opening": ("Opening",),
            "payments": ("Paid in", "Taken out"),
            "interest": ("Interest",),
            "closing": ("Closing",),
            "real_closing": ("In today’s money",),
        },
    ),
    "loan": Calculator(
        path="/loan",
        random_plan=plans.random_loan,
        parameters={
            "Amount": "amount",
            "Payment": "payment",
            "TypedRate": "rate",
            "Balloon": "balloon",
            "Fees": "fees",
            "Change_": "amount",
        },
        json_keys={
            "Amount": "amount",
            "Payment": "payment",
            "Interest": "interest",
            "TotalPaid": "total_paid",
            "PaymentCount": "payments",
            "LastPayment": "last_payment",
            "PaidOff": "payoff_date",
        },
        csv_columns={"interest": ("Interest",), "closing": ("Owed",)},
    ),
    "retirement": Calculator(
        path="/retire",
        random_plan=plans.random_retirement,
        parameters={
            "Retire": "retire",
            "Savings": "savings",
            "Saving": "saving",
            "Share": "saving",
            "Salary": "salary",
            "EmployerMatch": "match",
            "Spending": "spending",
            "TypedRate": "rate",
            "Inflation": "inflation",
            "RateRetired": "rate_retired",
            "Growth": "growth",
            "Leave": "leave",
            "Amount_": "amount",
            "At_": "at",
            "To_": "to",
        },
        json_keys={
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
        },
        csv_columns={"opening": ("Opening",), "interest": ("Interest",), "closing": ("Closing",)},
    ),
}

# The link's word for each number that the Compoundings cell offers.
_COMPOUNDING_WORDS = {times: word for word, times in COMPOUNDINGS.items() if word != "never"}


def site_accepts(client, path, query):
    """Return whether the site has an answer for this plan."""
    status = client.get(f"{path}/result.json?{query}").status_code
    assert status in (200, 400), query
    return status == 200


def chosen_at_zero(client, query):
    """Return the value that the future value page's form has selected for `at_zero`."""
    select = re.search(r'(?s)<select[^>]* name="at_zero".*?</select>', client.get(f"/?{query}").text)[0]
    option = re.search(r"<option[^>]* selected[^>]*>", select)[0]
    return re.search(r'value="(\w+)"', option)[1]


def outlasts_the_sheet(client, path, book, query):
    """Return whether the time is the unknown, and the site's schedule has more rows than the workbook's."""
    return "solve=time" in query and len(_csv_rows(client, path, query)) > len(_table_rows(book))


def random_plans(client, calculator, count, seed):
    """Return the parameters of `count` random plans that have an answer."""
    random = Random(seed)
    found = []
    while len(found) < count:
        plan = calculator.random_plan(random)
        if site_accepts(client, calculator.path, urlencode(plan)):
            found.append(plan)
    return found


def random_edits(client, calculator, plan_count, seed):
    """Yield an edit to each shaded cell in turn, for each of `plan_count` random plans."""
    for number, plan in enumerate(random_plans(client, calculator, plan_count, seed)):
        book = download(client, calculator.path, urlencode(plan))
        random = Random(seed + number)
        # Periods of a year make a yearly sheet, which stays yearly whatever the edit does to the periods.
        if book.worksheets[1]["A1"].value == "Year":
            plan = plan | {"schedule": "yearly"}
        # The form sends its choice with every edit, even where the link left it out.
        if "AtZero" in book.defined_names:
            plan = plan | {"at_zero": chosen_at_zero(client, urlencode(plan))}
        for name in shaded_names(book):
            stem, change_number = re.fullmatch(r"(\D+)(\d*)", name).groups()
            cell_value, link_value = _choose_new_value(random, stem, named_cell(book, name))
            parameter = calculator.parameters[stem] + change_number
            yield Edit(EditedBook(book, {name: cell_value}), urlencode(plan | {parameter: link_value}))


def _choose_new_value(random, stem, cell):
    """Return another value for a cell: as the cell holds it, and as a link writes it."""
    if stem == "RateType":
        rate_type = "nominal" if cell.value == "effective" else "effective"
        return rate_type, rate_type
    if stem == "AtZero":
        return ("End the plan", "stop") if cell.value == "Carry on" else ("Carry on", "continue")
    if stem == "Compoundings":
        times = random.choice([times for times in _COMPOUNDING_WORDS if times != cell.value])
        return times, _COMPOUNDING_WORDS[times]
    if stem in ("Retire", "At_", "To_"):
        age = round(cell.value) + random.choice([-2, -0.5, 1.25, 3])
        return age, age

    # Mostly what a person might try, and one time in eight zero or the opposite sign.
    factor = random.choice([0, -1, *(random.uniform(0.5, 2) for _ in range(14))])
    if "%" in cell.number_format:
        percent = round((cell.value * 100 or 2) * factor, 2)
        return percent / 100, percent
    places = 2 if "0.00" in cell.number_format else 0
    amount = round((cell.value or 150) * factor, places)
    return amount, amount


def assert_matches_site(client, calculator, book, query):
    """Check a recalculated workbook's results against the JSON, and its first table against the CSV."""
    result = client.get(f"{calculator.path}/result.json?{query}").json
    assert "errors" not in result, query
    names = [name for name in calculator.json_keys if name in book.defined_names]
    in_book = {name: _normalize(named_cell(book, name).value) for name in names}
    on_site = {name: _normalize(result[calculator.json_keys[name]]) for name in names}
    assert in_book == on_site, query

    if calculator is CALCULATORS["retirement"]:
        assert named_cell(book, "Works").value == ("Yes" if result["works"] else "No"), query
        if "schedule=period" in query:
            # The only table is then the Months sheet, which is not rounded as the CSV is.
            return
    _assert_table_matches_csv(client, calculator, book, query)


def _assert_table_matches_csv(client, calculator, book, query):
    csv_rows = _csv_rows(client, calculator.path, query)
    if "ScheduleRows" in book.defined_names:
        assert named_cell(book, "ScheduleRows").value == len(csv_rows), query

    rows_in_use = _table_rows(book)[: len(csv_rows)]
    for csv_column, book_columns in calculator.csv_columns.items():
        in_book = [_normalize(sum(row[heading] for heading in book_columns)) for row in rows_in_use]
        on_site = [_normalize(row[csv_column]) for row in csv_rows]
        assert in_book == on_site, (query, csv_column)


def _csv_rows(client, path, query):
    return list(csv.DictReader(io.StringIO(client.get(f"{path}/schedule.csv?{query}").text)))


def _table_rows(book):
    """Return the rows of the workbook's first table, spare ones included, each by heading."""
    headings, *rows = book.worksheets[1].values
    return [dict(zip(headings, row, strict=True)) for row in rows if row[0] != "Total"]


def _normalize(value):
    """Return a figure from a cell, the JSON or the CSV in one form: None, an ISO date or a Decimal."""
    if value in (None, "—"):
        return None
    if isinstance(value, datetime):
        return value.date().isoformat()
    if re.fullmatch(r"\d+-\d+-\d+", str(value)):
        return value
    return round(Decimal(str(value)), 4)


def assert_cached_figures_match(cached, recalculated, query):
    """Check that the figure stored with each formula is what the formula gives, to half a cent."""
    for sheet in cached:
        for cached_row, recalculated_row in zip(sheet.values, recalculated[sheet.title].values, strict=True):
            expected = [
                pytest.approx(value, abs=0.005) if isinstance(value, float | int) else value
                for value in recalculated_row
            ]
            assert list(cached_row) == expected, (query, sheet.title)
