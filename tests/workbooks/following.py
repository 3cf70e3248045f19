"""Changes each shaded cell of random plans' workbooks, and sets what LibreOffice gets beside the site."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable
from datetime import datetime
from decimal import Decimal
from itertools import chain
from random import Random
from typing import NamedTuple
from urllib.parse import urlencode

import pytest

from app.finance.rates import COMPOUNDINGS

from . import plans
from .books import Changed, download, named, shaded


class Subject(NamedTuple):
    path: str
    plan: Callable[[Random], dict]
    parameters: dict[str, str]  # for each shaded cell's name, less any number
    figures: dict[str, str]  # the JSON key of each named result
    columns: dict[str, tuple[str, ...]]  # for a column of the CSV, the first sheet's that add up to it


SUBJECTS = {
    "future_value": Subject(
        "",
        plans.future_value,
        {"Target": "fv", "Start": "pv", "Payment": "pmt", "TypedRate": "rate", "Inflation": "inflation"}
        | {"Increase": "growth", "Fee": "fee", "TaxRate": "tax", "RateType": "rate_type"}
        | {"Compoundings": "compounding", "AtZero": "at_zero", "Amount_": "amount", "TypedRate_": "amount"},
        {"FutureValue": "future_value", "PaidIn": "paid_in", "TakenOut": "taken_out", "Interest": "interest"}
        | {"RealValue": "real_value", "Term": "term", "EndedAt": "ended_at"},
        {"opening": ("Opening",), "payments": ("Paid in", "Taken out"), "interest": ("Interest",)}
        | {"closing": ("Closing",), "real_closing": ("In today’s money",)},
    ),
    "loan": Subject(
        "/loan",
        plans.loan,
        {"Amount": "amount", "Payment": "payment", "TypedRate": "rate", "Balloon": "balloon", "Fees": "fees"}
        | {"Change_": "amount"},
        {"Amount": "amount", "Payment": "payment", "Interest": "interest", "TotalPaid": "total_paid"}
        | {"PaymentCount": "payments", "LastPayment": "last_payment", "PaidOff": "payoff_date"},
        {"interest": ("Interest",), "closing": ("Owed",)},
    ),
    "retire": Subject(
        "/retire",
        plans.retire,
        {"Retire": "retire", "Savings": "savings", "Saving": "saving", "Share": "saving", "Salary": "salary"}
        | {"EmployerMatch": "match", "Spending": "spending", "TypedRate": "rate", "Inflation": "inflation"}
        | {"RateRetired": "rate_retired", "Growth": "growth", "Leave": "leave"}
        | {"Amount_": "amount", "At_": "at", "To_": "to"},
        {"AtRetirement": "at_retirement", "AtRetirementReal": "at_retirement_real", "Needed": "needed"}
        | {"NeededReal": "needed_real", "LeftAtEnd": "left", "LeftReal": "left_real", "PaidIn": "paid_in"}
        | {"TakenOut": "taken_out", "Interest": "interest", "RunsOutAge": "runs_out_age"}
        | {"CoastAge": "coast_age"},
        {"opening": ("Opening",), "interest": ("Interest",), "closing": ("Closing",)},
    ),
}
_BATCH = 100  # workbooks for one run of LibreOffice
_TIMES = {times: name for name, times in COMPOUNDINGS.items() if times >= 0}


def random_plans(client, subject, count, seed):
    """Only those that have an answer."""
    random, found = Random(seed), []
    while len(found) < count:
        plan = subject.plan(random)
        if client.get(f"{subject.path}/result.json?{urlencode(plan)}").status_code == 200:
            found.append(plan)
    return found


def _change(random, subject, name, cell):
    """Another value for the cell, and the parameter that says the same to the site."""
    stem, number = re.fullmatch(r"(\D+)(\d*)", name).groups()
    parameter = subject.parameters[stem] + number
    if name == "RateType":
        kind = "nominal" if cell.value == "effective" else "effective"
        return kind, {parameter: kind}
    if name == "AtZero":
        stops = cell.value == "Carry on"
        return "End the plan" if stops else "Carry on", {parameter: "stop" if stops else "continue"}
    if name == "Compoundings":
        times = random.choice([times for times in _TIMES if times != cell.value])
        return times, {parameter: _TIMES[times]}
    if stem in ("Retire", "At_", "To_"):
        age = round(cell.value) + random.choice([-2, -0.5, 1.25, 3])
        return age, {parameter: age}
    # Mostly what a person might try, and now and then nothing, or the opposite.
    factor = random.choice([0, -1, *(random.uniform(0.5, 2) for _ in range(14))])
    scale = 100 if "%" in cell.number_format else 1
    typed = round(
        (cell.value * scale or (2 if scale > 1 else 150)) * factor, 2 if "0.00" in cell.number_format else 0
    )
    return typed / scale, {parameter: typed}


def _figure(value):
    if isinstance(value, datetime):
        return value.date().isoformat()
    if value in (None, "—") or re.fullmatch(r"\d+-\d+-\d+", str(value)):
        return None if value == "—" else value
    return round(Decimal(str(value)), 4)


def assert_agrees(client, subject, book, query):
    """The named results are the JSON's, and the first table is the CSV's, with no more rows on show."""
    result = client.get(f"{subject.path}/result.json?{query}").json
    assert "errors" not in result, query
    keys = {name: key for name, key in subject.figures.items() if name in book.defined_names}
    ours = {name: _figure(named(book, name).value) for name in keys}
    assert ours == {name: _figure(result[key]) for name, key in keys.items()}, query
    if "works" in result:
        assert named(book, "Works").value == ("Yes" if result["works"] else "No"), query
        # By period it has only the sheet of months, which is not rounded.
        if "schedule=period" in query:
            return
    wanted = list(csv.DictReader(io.StringIO(client.get(f"{subject.path}/schedule.csv?{query}").text)))
    headings, *cells = book.worksheets[1].values
    rows = [dict(zip(headings, row, strict=True)) for row in cells if row[0] != "Total"]
    if "ScheduleRows" in book.defined_names:
        assert named(book, "ScheduleRows").value == len(wanted), query
    for column, parts in subject.columns.items():
        ours = [_figure(sum(row[part] for part in parts)) for row in rows[: len(wanted)]]
        assert ours == [_figure(row[column]) for row in wanted], (query, column)


def assert_cached(cached, recalculated, query):
    for sheet in cached:
        for ours, theirs in zip(sheet.values, recalculated[sheet.title].values, strict=True):
            near = [pytest.approx(it, abs=0.005) if isinstance(it, float | int) else it for it in theirs]
            assert list(ours) == near, (query, sheet.title)


def changes_of(client, subject, chosen, seed):
    """Each plan's workbook with each shaded cell changed in turn, after the query that says the same."""
    for number, plan in enumerate(chosen):
        book, random = download(client, subject.path, urlencode(plan)), Random(seed + number)
        # Periods of a year make a yearly schedule, which stays one.
        view = {"schedule": "yearly"} if book.worksheets[1]["A1"].value == "Year" else {}
        for name in shaded(book):
            value, parameter = _change(random, subject, name, named(book, name))
            yield urlencode(plan | view | parameter), Changed(book, {name: value})


def follow(client, recalculate, subject, cases):
    """Counts the changes that were followed, and those warned of by whether the site refuses them too."""
    tally = Counter()
    books = [book for _, book in cases]
    batches = (recalculate(books[start : start + _BATCH]) for start in range(0, len(books), _BATCH))
    for (query, _), book in zip(cases, chain.from_iterable(batches), strict=True):
        if named(book, "Warning").value:
            is_refused = client.get(f"{subject.path}/result.json?{query}").status_code == 400
            tally["refused" if is_refused else "warned"] += 1
        else:
            assert_agrees(client, subject, book, query)
            tally["followed"] += 1
    return tally
