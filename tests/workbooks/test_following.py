"""Every calculator's workbook, edited and then recalculated by LibreOffice, against the site's figures.

A workbook must follow an edit to a shaded cell, to the cent and with no warning, with two exceptions:

- The site refuses the edited plan too.
- The site answers, but the edit is of a kind listed in BEYOND_THE_SHEET.

In both, the workbook must warn. So must it if a cell cannot be read, or if a fixed cell is edited.
"""

import os
from collections import Counter
from typing import NamedTuple
from urllib.parse import parse_qsl, urlencode

import pytest

from ..support.programs import sampled
from .books import EditedBook, download, named_cell, shaded_names
from .following import (
    CALCULATORS,
    assert_cached_figures_match,
    assert_matches_site,
    outlasts_the_sheet,
    random_edits,
    random_plans,
    site_accepts,
)

PLAN_COUNT = int(os.environ.get("WORKBOOK_PLANS", "6"))
BATCH_SIZE = 100  # workbooks for one run of LibreOffice

every_calculator = pytest.mark.parametrize("calculator", CALCULATORS.values(), ids=list(CALCULATORS))


class Declined(NamedTuple):
    """An edit that the workbook does not follow."""

    path: str
    query: str  # of the plan before the edit
    cells: dict  # the new values, by name
    parameters: dict  # the same edit, as a link writes it
    warning: str  # some of the Warning cell's words

    @property
    def edited_query(self):
        return urlencode(dict(parse_qsl(self.query)) | self.parameters)


SAVING = "pv=100&pmt=50&rate=5&years=2"
SAVING_UP = "solve=time&pv=100&pmt=50&rate=5&fv=900"
LUMP_SUM = "solve=time&pv=100&fv=110&rate=5"
SETTLING = "solve=pmt&pv=-5000&fv=0&rate=5&years=2&rounding=cents&change1=once&after1=1&amount1=500"
MANY_CHANGES = "&".join(f"change{k}=once&after{k}=1&amount{k}=10" for k in range(1, 10))
CARD = "solve=time&amount=5000&payment=900&rate=22.9"
CAR = "amount=9000&rate=6&years=2&balloon=3000"
BORROWING = "solve=amount&payment=300&rate=6&years=2&balloon=3000"
LEASE = "solve=balloon&amount=9000&payment=300&rate=6&years=2"
RETIRING = "age=55&retire=60&until=62&savings=15000&spending=2000&rate=5&inflation=2"
RETIRING_WITH_COST = f"{RETIRING}&change1=cost&amount1=9&at1=57&to1=59"
RETIRING_WITH_INCOME = f"{RETIRING}&change1=income&amount1=9&at1=57"

REFUSED_BY_THE_SITE = [
    Declined("", SAVING, {"Start": "plenty"}, {"pv": "plenty"}, "cannot be read"),
    Declined("", SAVING, {"RateType": "usual"}, {"rate_type": "usual"}, "cannot be read"),
    Declined("", SAVING, {"TaxRate": 15}, {"tax": 1500}, "out of range"),
    Declined("", LUMP_SUM, {"Target": -5}, {"fv": -5}, "no answer"),
    Declined("/loan", CARD, {"Fees": 6000}, {"fees": 6000}, "no loan"),
    Declined("/retire", RETIRING, {"Retire": 75}, {"retire": 75}, "must be less than"),
    Declined("/retire", RETIRING, {"Spending": -2000}, {"spending": -2000}, "cannot be negative"),
    Declined("/retire", RETIRING_WITH_COST, {"At_1": 60}, {"at1": 60}, "must end after"),
    Declined("/retire", RETIRING_WITH_COST, {"To_1": 57.02}, {"to1": 57.02}, "must end after"),
    Declined("/retire", RETIRING_WITH_INCOME, {"To_1": 56}, {"to1": 56}, "must end after"),
    Declined("/retire", RETIRING, {"TypedRate": 5}, {"rate": 500}, "A rate must be"),
    Declined("/retire", f"{RETIRING}&salary=900&match=3", {"EmployerMatch": 3}, {"match": 300}, "A share"),
    Declined("/loan", CAR, {"Balloon": -1}, {"balloon": -1}, "no loan"),
    Declined("/loan", CAR, {"Balloon": 20000}, {"balloon": 20000}, "no loan"),
    Declined("/loan", LEASE, {"Payment": 900}, {"payment": 900}, "no loan"),
]

BEYOND_THE_SHEET = [
    # The time is the unknown, and the plan now runs past the sheet's last row.
    Declined("", SAVING_UP, {"Payment": 1}, {"pmt": 1}, "not reached"),
    Declined("", LUMP_SUM, {"Target": 1000}, {"fv": 1000}, "not reached"),
    Declined("/loan", CARD, {"Payment": 96}, {"payment": 96}, "outlasts"),
    # The site would use other rows: the only payment is now 0, or the target is met at the start.
    Declined("", SAVING_UP, {"Payment": 0}, {"pmt": 0}, "cannot follow"),
    Declined("", SAVING_UP, {"Start": 900}, {"pv": 900}, "cannot follow"),
    # With no balloon, the last payment is a regular one.
    Declined("/loan", CAR, {"Balloon": 0}, {"balloon": 0}, "cannot follow"),
    Declined("/loan", BORROWING, {"Balloon": 0}, {"balloon": 0}, "cannot follow"),
    # A plan in whole cents settles to zero, and one of its amounts changes direction.
    Declined("", SETTLING, {"Amount_1": -500}, {"amount1": -500}, "cannot follow"),
    # A balance is too large for a spreadsheet to keep its cents.
    Declined("", SAVING, {"Start": 1e14}, {"pv": 10**14}, "15 digits"),
    # A loan's amount has part of a cent, which the site would round away.
    Declined("/loan", CARD, {"Amount": 4999.995}, {"amount": "4999.9950"}, "more decimals"),
]

FIXED_CELLS = [
    # The link is too long for the warning to hold.
    Declined("", f"{SAVING}&{MANY_CHANGES}", {"Term": 3}, {"years": 3}, "link is in cell A2"),
    Declined("", SAVING, {"Term": 3}, {"years": 3}, "cannot follow"),
    Declined("", f"{SAVING}&solve=rate&fv=2000", {"Start": 101}, {"pv": 101}, "cannot follow"),
    Declined(
        "/retire", f"{RETIRING}&solve=saving", {"Spending": 2000.01}, {"spending": 2000.01}, "cannot follow"
    ),
]


def warning_in(book):
    return named_cell(book, "Warning").value or ""


def recalculate_in_batches(recalculate, edits):
    for start in range(0, len(edits), BATCH_SIZE):
        yield from recalculate([edit.book for edit in edits[start : start + BATCH_SIZE]])


def assert_each_warns(client, recalculate, cases):
    books = recalculate([EditedBook(download(client, case.path, case.query), case.cells) for case in cases])
    for case, book in zip(cases, books, strict=True):
        assert case.warning in warning_in(book), case


@every_calculator
def test_an_unedited_workbook_recalculates_to_the_sites_figures(client, recalculate, calculator):
    queries = [urlencode(plan) for plan in sampled(random_plans(client, calculator, 12, seed=1), 4)]
    books = recalculate([download(client, calculator.path, query) for query in queries])
    for query, book in zip(queries, books, strict=True):
        assert not warning_in(book), query
        assert_matches_site(client, calculator, book, query)
        assert_cached_figures_match(download(client, calculator.path, query, cached=True), book, query)


def test_a_workbook_stops_where_simple_interest_passes_zero(client, recalculate):
    queries = [
        "pv=1000&pmt=-600&rate=100&years=6&frequency=annually&compounding=never&at_zero=stop",
        "pv=-1000&pmt=-10&rate=-30&years=6&frequency=annually&compounding=never&at_zero=stop&timing=begin",
        "solve=time&fv=0&pv=1000&pmt=-600&rate=400&frequency=quarterly&compounding=annually&method=simple"
        "&rounding=cents",
    ]
    books = recalculate([download(client, "", query) for query in queries])
    for query, book in zip(queries, books, strict=True):
        assert named_cell(book, "FutureValue").value == 0
        assert not warning_in(book), query
        assert_matches_site(client, CALCULATORS["future_value"], book, query)
        assert_cached_figures_match(download(client, "", query, cached=True), book, query)


@every_calculator
def test_each_shaded_cell_is_followed_unless_the_plan_is_refused_or_outlasts_the_sheet(
    client, recalculate, calculator
):
    """The seeded edits include none of the other kinds in BEYOND_THE_SHEET, so nothing else may warn."""
    edits = sampled(random_edits(client, calculator, PLAN_COUNT, seed=2), 4)
    outcomes = Counter()
    for edit, book in zip(edits, recalculate_in_batches(recalculate, edits), strict=True):
        description = (edit.book.values, edit.query)
        if not site_accepts(client, calculator.path, edit.query):
            assert warning_in(book), description
            outcomes["refused"] += 1
        elif outlasts_the_sheet(client, calculator.path, book, edit.query):
            assert warning_in(book), description
            outcomes["outlasted"] += 1
        else:
            assert not warning_in(book), description
            assert_matches_site(client, calculator, book, edit.query)
            outcomes["followed"] += 1
    print(f"{len(edits)} edits: {dict(outcomes)}")
    assert outcomes["followed"] > 0


@pytest.mark.parametrize(
    ("path", "query", "payment", "name", "expected"),
    [
        ("", "solve=time&pv=-5000&pmt=150&fv=0&rate=22.9&rounding=cents", 300, "Interest", -1075.72),
        ("", "pv=500000&pmt=-3000&rate=4&years=30&at_zero=stop", -2000, "FutureValue", 268650.20),
        ("", "pv=1000&pmt=50&rate=0&years=2", -300, "TakenOut", 1000),
        ("/loan", "solve=time&amount=5000&payment=150&rate=22.9", 300, "Interest", 1075.72),
    ],
    ids=["debt cleared sooner", "savings no longer run out", "savings now run out", "loan repaid sooner"],
)
def test_a_new_payment_can_move_the_plans_end(client, recalculate, path, query, payment, name, expected):
    (book,) = recalculate([EditedBook(download(client, path, query), {"Payment": payment})])
    assert named_cell(book, name).value == expected
    assert not warning_in(book)


def test_an_edit_that_the_site_refuses_gets_a_warning(client, recalculate):
    for case in REFUSED_BY_THE_SITE:
        assert not site_accepts(client, case.path, case.edited_query), case
    assert_each_warns(client, recalculate, REFUSED_BY_THE_SITE)


def test_an_edit_that_only_the_site_can_answer_gets_a_warning(client, recalculate):
    for case in BEYOND_THE_SHEET:
        assert site_accepts(client, case.path, case.edited_query), case
        assert set(case.cells) <= set(shaded_names(download(client, case.path, case.query))), case
    assert_each_warns(client, recalculate, BEYOND_THE_SHEET)


def test_an_edit_to_a_fixed_cell_gets_a_warning(client, recalculate):
    for case in FIXED_CELLS:
        assert site_accepts(client, case.path, case.edited_query), case
        assert set(case.cells).isdisjoint(shaded_names(download(client, case.path, case.query))), case
    assert_each_warns(client, recalculate, FIXED_CELLS)
