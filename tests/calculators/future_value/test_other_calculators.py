"""A debt, or a plan to save and then spend, links to the calculator made for it and carries no figure."""

import pytest

from ...support.examples import DRAWDOWN, LOAN, RETIRE
from ...support.reading import link_to

TO_LOAN = "Open the loan calculator"
TO_RETIREMENT = "Open the retirement calculator"


@pytest.mark.parametrize(
    ("query", "words", "link"),
    [
        (LOAN, TO_LOAN, "/loan"),
        (f"{LOAN}&change1=once&after1=5&amount1=30000", TO_LOAN, "/loan"),
        (f"{LOAN}&currency=EUR&locale=de-DE&name=Home", TO_LOAN, "/loan?currency=EUR&locale=de-DE"),
        ("pv=-9000&pmt=100&rate=0&years=3", TO_LOAN, "/loan"),
        (RETIRE, TO_RETIREMENT, "/retire"),
        (f"{RETIRE}&currency=GBP", TO_RETIREMENT, "/retire?currency=GBP"),
    ],
)
def test_the_link_keeps_only_the_currency_and_number_format(page, query, words, link):
    assert link_to(page(query), words) == link


@pytest.mark.parametrize(
    "query",
    [
        "pv=9000&pmt=100&rate=6&years=3",
        "solve=pmt&fv=500&pv=-9000&rate=6&years=3",
        "pv=-9000&rate=6&years=3",
        "pv=-9000&pmt=100&rate=-1&years=3",
        "pv=-9000&pmt=100&rate=1&fee=2&years=3",
        DRAWDOWN,
    ],
)
def test_other_plans_have_no_such_link(page, query):
    html = page(query)
    assert TO_LOAN not in html
    assert TO_RETIREMENT not in html
