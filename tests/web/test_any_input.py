import re
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlencode

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.finance.formula import FormulaAccount
from app.inputs.form import ExplainForm

from ..support.plans import banked, changing, plans

ROUTES = ["/", "/live", "/result.json", "/schedule.csv", "/schedule.xlsx", "/explain", "/explain.json"]
ROUTES += ["/compare", "/compare.xlsx", "/compare/edit", "/learn", "/healthz", "/missing"]
MARKUP = "\"'><x-typed>&{{7*7}}\r\nX-Typed: 1"

EXTREMES = {
    ("pv", "pmt", "fv", "other", "amount1", "amount2"): [
        "0",
        "1e15",
        "-1e15",
        "1e-45",
        "-0.005",
        "1",
        "-1",
        "1200",
    ],
    ("rate", "inflation", "growth"): [
        "0",
        "1000",
        "-99.9",
        f"-99.{'9' * 45}",
        "1e-45",
        "-1e-20",
        "100",
        "50",
    ],
    ("fee", "tax", "spread"): ["0", "100", "1e-45", "99.999"],
    ("years", "months", "after1", "after2"): ["0", "1000", "1e-45", "999.999999", "1", "0.5"],
    ("periods", "page"): ["0", "100000", "1", "0.5", "3000.25"],
    ("solve",): ["fv", "pv", "pmt", "rate", "time", "amount1"],
    ("at_zero",): ["stop"],
    ("rounding",): ["cents", "auto"],
    ("method",): ["simple"],
    ("compounding",): ["never"],
    ("days",): ["1", "365000", "0.5"],
    ("locale",): ["de-DE", "ar-EG", "en-IN"],
    ("shown",): ["time de-DE KWD pv:example:1:1.4 fv:answer:0:0", "x y z"],
    ("name",): ["=A1", "\x00\ufffe", "預金"],
    ("use",): ["pv:7"],
    ("fv_real",): ["yes"],
    ("age",): ["0", "120", "35.5"],
    ("start",): ["2200-12"],
    ("mode",): ["periods"],
    ("schedule",): ["period"],
    ("currency",): ["JPY", "KWD", "INR", "DEM", "XXX"],
    ("pv_as", "fv_as"): ["debt"],
}
extremes = st.one_of(
    st.tuples(st.sampled_from(names), st.sampled_from(values)) for names, values in EXTREMES.items()
)
nonsense = st.tuples(
    st.sampled_from(
        [
            *(field.name for field in ExplainForm()),
            "after1",
            "amount1",
            "change1",
            "add",
            "remove",
            "a",
            "edit",
            "save",
            MARKUP,
        ]
    ),
    st.one_of(st.just(MARKUP), st.text(max_size=70), st.text("0123456789.,-+e()%$k ", max_size=12)),
)


@st.composite
def mixed(draw):
    plan = (
        draw(plans() | changing() | banked())
        | {"fv": draw(st.integers(-(10**6), 10**7))}
        | dict(draw(st.lists(extremes, max_size=8)))
    )
    return [*plan.items(), *draw(st.one_of(st.just([]), st.lists(nonsense, max_size=2)))]


@pytest.mark.parametrize("route", ROUTES)
@given(parameters=mixed(), second=mixed())
def test_no_input_breaks_a_route(client, route, parameters, second):
    if route in ("/compare", "/compare.xlsx"):
        parameters = [("a", urlencode(parameters)), ("b", urlencode(second))]
    elif route == "/compare/edit":
        parameters = [*parameters, ("edit", "b"), ("a", urlencode(second))]
    accounts, balances, make, parts = [], [], FormulaAccount.__init__, FormulaAccount._advance
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(FormulaAccount, "__init__", lambda *args: accounts.append(1) or make(*args))
        patch.setattr(FormulaAccount, "_advance", lambda *args: balances.append(1) or parts(*args))
        reply = client.get(f"{route}?{urlencode(parameters)}")

    assert reply.status_code in ((404,) if route == "/missing" else (200, 302, 400))
    assert "X-Typed" not in reply.headers
    if reply.mimetype == "text/html":
        assert "<x-typed" not in reply.text
        assert not re.search(r"\bNaN\b|Infinity", reply.text) or reply.status_code == 400
    # Work is counted, not timed: plans tried, and balances worked out.
    assert len(accounts) < 2500
    assert len(balances) < (56_000 if route == "/schedule.csv" else 20_000)


@pytest.mark.parametrize("name", [field.name for field in ExplainForm()])
@pytest.mark.parametrize("route", ["/", "/explain", "/compare/edit"])
def test_markup_in_any_field_stays_text(client, route, name):
    parameters = {"solve": "pv", "fv": 1, "rate": 1, "years": 1, "edit": "a", "b": MARKUP} | {name: MARKUP}
    assert "<x-typed" not in client.get(f"{route}?{urlencode(parameters)}").text


@pytest.mark.parametrize("raw", ["pv=%ff%fe&rate=%00", "\xff\xfe=\xff", "&&==&=&%", "pv=1&" * 5000])
@pytest.mark.parametrize("route", ROUTES)
def test_a_broken_query_string_is_no_server_error(client, route, raw):
    assert client.get(route, environ_overrides={"QUERY_STRING": raw}).status_code < 500


@given(st.lists(plans(), min_size=8, max_size=8))
@settings(max_examples=5)
def test_concurrent_requests_give_the_same_figures_as_serial_ones(app, several):
    urls = [
        f"{route}?{urlencode(plan)}" for plan in several for route in ("/", "/explain.json", "/schedule.csv")
    ]
    urls.append("/?solve=pv&pmt=-100&fv=0&rate=10&mode=periods&periods=4000")

    def fetch(url):
        return app.test_client().get(url).data

    with ThreadPoolExecutor(8) as threads:
        assert list(threads.map(fetch, urls * 2)) == list(map(fetch, urls)) * 2
