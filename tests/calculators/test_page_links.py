"""Every link on a calculator's page opens, whatever the plan."""

import re
from functools import cache
from html import unescape

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from app.calculators import CALCULATORS

from ..support.loans import loans
from ..support.plans import dated_questions
from ..support.programs import by_depth, sampled
from ..support.retirements import BRIDGING, questions, retirements

RANDOM_PLANS = {
    "future_value": dated_questions(),
    "loan": loans(),
    "retirement": st.builds(lambda plan, question: plan | {"solve": question}, retirements(), questions),
}
EDGE_CASES = [
    "/loan?amount=1e15&rate=10000&payments=5",
    "/loan?amount=1000&rate=0.065&years=2&locale=de-DE&currency=KWD",
    "/loan?solve=amount&payment=0.01&rate=0&payments=1",
    f"/retire?{BRIDGING}&spending=900",
]
BUILT_IN_PLANS = [
    f"{calculator.page}?{query}"
    for calculator in CALCULATORS
    for query in ("", *calculator.examples.values(), *calculator.scenarios.values())
]


@pytest.fixture(scope="module")
def check_links(client):
    """Return a function that opens each link in some HTML. A link that pages share is opened only once."""

    @cache
    def fetch_status(link):
        return client.get(link).status_code

    def check(html):
        links = {unescape(href) for href in re.findall(r'<a\s[^>]*?href="([^"#]+)', html)}
        assert len(links) > 10
        assert any("/explain?" in link for link in links)
        assert [link for link in links if fetch_status(link) != 200] == []

    return check


@pytest.mark.parametrize("calculator", CALCULATORS, ids=lambda calculator: calculator.name)
@given(data=st.data())
@settings(max_examples=by_depth(quick=2, full=50))
def test_every_link_opens_for_a_random_plan(client, check_links, calculator, data):
    reply = client.get(calculator.page, query_string=data.draw(RANDOM_PLANS[calculator.name]))
    assume(reply.status_code != 400)
    check_links(reply.text)


@pytest.mark.parametrize("url", sampled([*EDGE_CASES, *BUILT_IN_PLANS], 20))
def test_every_link_opens_for_a_chosen_plan(client, check_links, url):
    reply = client.get(url)
    assert reply.status_code == 200
    check_links(reply.text)
