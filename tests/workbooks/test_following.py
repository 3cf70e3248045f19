"""Every calculator's workbook, recalculated by LibreOffice, against the site's figures for the same plan."""

import os
from urllib.parse import urlencode

import pytest

from ..support.programs import sampled
from .books import Changed, download, named
from .following import SUBJECTS, assert_agrees, assert_cached, changes_of, follow, random_plans

PLANS = int(os.environ.get("WORKBOOK_PLANS", "6"))
every_calculator = pytest.mark.parametrize("subject", SUBJECTS.values(), ids=list(SUBJECTS))


@every_calculator
def test_unchanged_it_recalculates_to_the_sites_cents_and_caches_them(client, recalculate, subject):
    queries = [urlencode(plan) for plan in sampled(random_plans(client, subject, 12, seed=1), 4)]
    books = recalculate([download(client, subject.path, query) for query in queries])
    for query, book in zip(queries, books, strict=True):
        assert not named(book, "Warning").value, query
        assert_agrees(client, subject, book, query)
        assert_cached(download(client, subject.path, query, cached=True), book, query)


@every_calculator
def test_each_shaded_cell_is_followed_or_warned_of(client, recalculate, subject):
    cases = sampled(changes_of(client, subject, random_plans(client, subject, PLANS, seed=2), seed=2), 4)
    tally = follow(client, recalculate, subject, cases)
    print(f"{len(cases)} changes: {dict(tally)}")
    assert tally["followed"] >= 0.75 * len(cases) > 0


def test_a_change_moves_the_end(client, recalculate):
    card = "solve=time&pv=-5000&pmt=150&fv=0&rate=22.9&rounding=cents"
    drawing = "pv=500000&pmt=-3000&rate=4&years=30&at_zero=stop"
    books = recalculate(
        [
            Changed(download(client, "", card), {"Payment": 300}),
            Changed(download(client, "", drawing), {"Payment": -2000}),
            Changed(
                download(client, "/loan", "solve=time&amount=5000&payment=150&rate=22.9"), {"Payment": 300}
            ),
        ]
    )
    figures = [named(*it).value for it in zip(books, ("Interest", "FutureValue", "Interest"), strict=True)]
    assert figures == [-1075.72, 268650.20, 1075.72]
    assert not any(named(book, "Warning").value for book in books)


def test_it_warns_where_it_cannot_follow(client, recalculate):
    saving, card = "pv=100&pmt=50&rate=5&years=2", "solve=time&amount=5000&payment=900&rate=22.9"
    retiring = "age=55&retire=60&until=62&savings=15000&spending=2000&rate=5&inflation=2"
    cases = [
        ("", saving, {"Start": "ten"}, "cannot be read"),
        ("", saving, {"RateType": "APR"}, "cannot be read"),
        ("", saving, {"Term": 3}, "cannot follow"),
        ("", saving, {"TaxRate": 15}, "out of range"),
        ("", saving, {"Start": 1e14}, "15 digits"),
        ("", f"{saving}&solve=rate&fv=2000", {"Start": 101}, "cannot follow"),
        ("", f"{saving}&solve=time&fv=900", {"Payment": 1}, "not reached"),
        ("", "solve=time&pv=100&fv=110&rate=5", {"Target": -5}, "no answer"),
        ("/loan", card, {"Payment": 96}, "outlasts"),
        ("/loan", card, {"Amount": 4999.995}, "more decimals"),
        ("/loan", card, {"Fees": 6000}, "no loan"),
        ("/retire", f"{retiring}&solve=saving", {"Spending": 2000.01}, "cannot follow"),
        ("/retire", retiring, {"Retire": 75}, "must be less than"),
        ("/retire", retiring, {"Spending": -2000}, "cannot be negative"),
        ("/retire", f"{retiring}&change1=cost&amount1=9&at1=57&to1=59", {"At_1": 60}, "must end after"),
    ]
    books = recalculate([Changed(download(client, path, query), values) for path, query, values, _ in cases])
    for (*_, values, words), book in zip(cases, books, strict=True):
        assert words in named(book, "Warning").value, values
