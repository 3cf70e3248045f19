"""Every calculator's workbook, recalculated by LibreOffice, against the site's figures for the same plan."""

from urllib.parse import urlencode

import pytest

from ..support.programs import sampled
from .books import download, named
from .following import SUBJECTS, assert_agrees, assert_cached, changes_of, follow, random_plans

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
    cases = sampled(changes_of(client, subject, random_plans(client, subject, 6, seed=2), seed=2), 4)
    tally = follow(client, recalculate, subject, cases)
    assert tally["followed"] >= 0.75 * len(cases) > 0
