"""No query breaks a route of any calculator. Each needs an entry in INPUTS."""

import re
import time
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import NamedTuple
from urllib.parse import parse_qsl, urlencode

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.calculators import CALCULATORS

from ..support.fields import all_fields, choices_of
from ..support.loans import loans
from ..support.plans import banked, changing, plans
from ..support.programs import examples_when_quick, sampled
from ..support.retirements import retirements

ROUTES = [
    "/",
    "/live",
    "/live/detail",
    "/live/answer",
    "/result.json",
    "/schedule.csv",
    "/schedule.xlsx",
    "/explain",
    "/explain.json",
    "/compare",
    "/compare.xlsx",
    "/compare/edit",
]
MARKUP = "\"'><x-typed>&{{7*7}}\r\nX-Typed: 1"
# Of processor time, which other work on the machine hardly moves. Several times the slowest plan's.
MAX_SECONDS = 10

AMOUNTS = ["0", "1e15", "-1e15", "1e-45", "-0.005", "1", "-1", "1200", "1e999 pa", "50 a week", "1e15 a day"]
RATES = [
    "0",
    "1000",
    "-99.9",
    f"-99.{'9' * 45}",
    "1e-45",
    "-1e-20",
    "100",
    "50",
    "1% a month",
    "-99 a day",
    "2% monthly",
]
LENGTHS = ["0", "1000", "1e-45", "999.999999", "1", "0.5", "6/2030", "today", "9999-12-31", "0001-01"]
SHARED_EXTREMES = {
    ("other",): AMOUNTS,
    ("page",): ["0", "100000", "1", "0.5"],
    ("locale",): ["de-DE", "ar-EG", "en-IN"],
    ("currency",): ["JPY", "KWD", "INR", "DEM", "XXX"],
    ("name",): ["=A1", "\x00\ufffe", "預金"],
    ("written",): ["en-US USD", "de-DE KWD", "x y", "x"],
    ("shown",): ["time de-DE KWD pv:example:1:1.4 fv:answer:0:0", "x y z"],
    ("added",): ["1", "x"],
    ("remove",): ["1", "2", "25", "None"],
}

_LONGEST = {"years": "", "months": "", "payments": "6000", "frequency": "weekly"}
_CHANGES = {
    f"{name}{k}": value
    for k in range(1, 25)
    for name, value in (("change", ("rate", "extra", "once", "yearly")[k % 4]), ("after", k), ("amount", k))
}
# Extremes that take several parameters at once.
HARD_LOANS = [
    _LONGEST,
    _CHANGES,
    _LONGEST | _CHANGES | {"overpay": "lower", "start": "2200-12-31", "day_count": "actual/actual"},
    {"amount": "1e15", "fees": "999999999999999"},
    {"amount": "1000", "fees": "999.99", "currency": "USD", "start": "2027-01-31", "first": "2027-02-01"},
    {"rate": "10000", "start": "2028-02-29", "first": "2030-02-28"},
    {"rate": "10000", "amount": "1e15", "payment": "1e15"},
    {"amount": "1", "payment": "1", "fees": "", "currency": "JPY"},
]


class Inputs(NamedTuple):
    plans: st.SearchStrategy  # ordinary ones, as dictionaries
    extremes: dict[tuple[str, ...], list[str]]  # every choice of the form is tried besides


INPUTS = {
    "future_value": Inputs(
        st.builds(
            lambda plan, target: plan | {"fv": target},
            plans() | changing() | banked(),
            st.integers(-(10**6), 10**7),
        ),
        {
            ("pv", "pmt", "fv", "amount1", "amount2"): AMOUNTS,
            ("rate", "inflation", "growth"): RATES,
            ("fee", "tax", "spread"): ["0", "100", "1e-45", "99.999"],
            ("years", "months", "after1", "after2"): LENGTHS,
            ("after1", "after2"): ["", "now", "age 65", "June 2035"],
            ("periods",): ["0", "100000", "1", "0.5", "3000.25"],
            ("days",): ["1", "365000", "0.5"],
            ("solve", "asked"): ["amount1", "amount2"],
            ("rounding",): ["cents", "auto"],
            ("use",): ["pv:7", "pmt:7|frequency:weekly", "|"],
            ("age",): ["0", "120", "35.5"],
            ("start",): ["2200-12", "1900-01-31", "2024-02-29", "today"],
        },
    ),
    "loan": Inputs(
        st.builds(lambda plan, extreme: plan | extreme, loans(), st.just({}) | st.sampled_from(HARD_LOANS)),
        {
            ("amount", "payment", "balloon", "fees", "amount1", "amount2"): [*AMOUNTS, "0.01"],
            ("rate", "amount1"): ["0", "10000", "1e-45", "1e-9", "100", "10001"],
            ("years", "months", "interest_only", "after1", "after2"): [*LENGTHS, "200"],
            ("payments",): ["1", "2", "6000", "0.5"],
            ("start", "first", "after1"): ["", "1900-01-01", "2200-12-31", "2028-02-29", "03/04/2026"],
            ("after1", "after2"): ["now", "0001-01-01", "9999-12-31"],
            ("use",): ["amount:7"],
        },
    ),
    "retirement": Inputs(
        retirements(),
        {
            ("savings", "saving", "salary", "spending", "leave", "amount1", "amount2"): AMOUNTS,
            ("rate", "rate_retired", "inflation", "growth"): ["0", "100", "-50", "1e-45", "-1e-20", "101"],
            ("match",): ["0", "100", "1e-45"],
            ("volatility",): ["0", "50", "1e-45", "17", "50.1", "-1"],
            ("age", "retire", "until", "at1", "to1", "at2"): [
                "",
                "0",
                "120",
                "119y11m",
                "1e-45",
                "now",
                "200",
            ],
            ("use",): ["savings:7"],
        },
    ),
}

each_calculator = pytest.mark.parametrize("calculator", CALCULATORS, ids=lambda calculator: calculator.name)


def names_of(calculator):
    buttons = ["asked", "written", "add", "remove", "use", "a", "edit", "save"]
    return [*(field.name for field in all_fields(calculator)), *buttons]


def pairs_from(table):
    return st.one_of(
        st.tuples(st.sampled_from(names), st.sampled_from(values)) for names, values in table.items()
    )


@cache
def mixed(name):
    """An ordinary plan, perhaps with its question just changed, and then with extremes and nonsense."""
    calculator = next(calculator for calculator in CALCULATORS if calculator.name == name)
    inputs = INPUTS[name]
    choices = {
        (field.name,): list(choices_of(field)) for field in all_fields(calculator) if choices_of(field)
    }
    question = st.sampled_from(choices["solve",])
    extremes = pairs_from(SHARED_EXTREMES | {("add",): [*calculator.form_class.row_class.KINDS, "1"]})
    extremes |= pairs_from(inputs.extremes) | pairs_from(choices)
    nonsense = st.tuples(
        st.sampled_from([*names_of(calculator), MARKUP]),
        st.just(MARKUP) | st.text(max_size=70) | st.text("0123456789.,-+e()%$k ", max_size=12),
    )

    @st.composite
    def parameters(draw):
        plan = draw(inputs.plans) | draw(st.fixed_dictionaries({}, optional={"solve": question}))
        if draw(st.integers(0, 2)) == 2:
            asked = draw(question)
            plan |= {"asked": asked, "written": "en-US USD"}
            plan |= {field.name: "" for field in calculator.form_class([("solve", asked)]).solved_fields}
        plan |= dict(draw(st.lists(extremes, max_size=8)))
        return [*plan.items(), *draw(st.just([]) | st.lists(nonsense, max_size=2))]

    return parameters()


@each_calculator
@pytest.mark.parametrize("route", ROUTES)
@given(data=st.data())
@examples_when_quick(3)
def test_no_input_breaks_a_route(client, calculator, route, data):
    parameters = data.draw(queries := mixed(calculator.name))
    if route in ("/compare", "/compare.xlsx"):
        parameters = [("a", urlencode(parameters)), ("b", urlencode(data.draw(queries)))]
    elif route == "/compare/edit":
        parameters = [*parameters, ("edit", "b"), ("a", urlencode(data.draw(queries)))]
    url, started = f"{calculator.url_prefix}{route}?{urlencode(parameters)}", time.process_time()
    reply = client.get(url)

    assert time.process_time() - started < MAX_SECONDS, url
    assert reply.status_code in (200, 302, 400)
    assert "X-Typed" not in reply.headers
    if reply.mimetype == "text/html":
        assert "<x-typed" not in reply.text
        assert not re.search(r"\bNaN\b|Infinity", reply.text) or reply.status_code == 400


@each_calculator
@pytest.mark.parametrize("route", sampled(["/", "/explain", "/compare/edit"], 3))
def test_markup_in_any_field_stays_text(client, calculator, route):
    *_, example = calculator.examples.values()
    plan = dict(parse_qsl(example)) | {"edit": "a", "b": MARKUP}
    for name in names_of(calculator):
        reply = client.get(f"{calculator.url_prefix}{route}?{urlencode(plan | {name: MARKUP})}")
        assert reply.status_code in (200, 302, 400), name
        assert "<x-typed" not in reply.text, name


@pytest.mark.slow
@pytest.mark.parametrize(
    "raw", ["pv=%ff%fe&rate=%00", "\xff\xfe=\xff", "&&==&=&%", "rate=1&" * 5000], ids=lambda raw: raw[:20]
)
def test_a_broken_query_string_is_no_server_error(client, raw):
    def status(route):
        return client.get(route, environ_overrides={"QUERY_STRING": raw}).status_code

    routes = [calculator.url_prefix + route for calculator in CALCULATORS for route in ROUTES]
    assert {status(route) for route in routes} <= {200, 302, 400}
    assert list(map(status, ("/learn", "/healthz", "/missing"))) == [200, 200, 404]


@pytest.mark.slow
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
