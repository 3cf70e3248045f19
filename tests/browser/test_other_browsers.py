"""Back and reload in WebKit and Firefox, each of which restores a page and its form in its own way."""

import pytest

from ..support.other_browsers import firefox, webkit
from ..support.programs import SERVE, free_port, serving

FIGURE = "return document.querySelector('#headline .figure')?.textContent"
SHOWN = """
    const form = document.getElementById("plan");
    return form && {
        ...Object.fromEntries(new FormData(form)),
        headline: document.getElementById("headline").textContent,
        status: document.querySelector("#answer .status").textContent,
    };
"""
# WebKit resets the form in a task of its own, so the note waits for that.
NOTE_RESTORING = """
    sessionStorage.clear();
    const note = () => sessionStorage.setItem("restored", "yes");
    addEventListener("pageshow", ({ persisted }) => {
        if (persisted) requestAnimationFrame(() => setTimeout(note));
    });
"""
LIFE = "age=60&retire=65&until=70&savings=1200&saving=500&spending=100&rate=0&inflation=0"


@pytest.fixture(scope="module")
def site():
    """Unlike the other browser tests' site, it needs no Chromium."""
    port = free_port()
    with serving([*SERVE, "--port", str(port)], port) as (address, _):
        yield address


@pytest.fixture(
    scope="module",
    params=[
        pytest.param(launch, marks=pytest.mark.xdist_group(launch.__name__)) for launch in (webkit, firefox)
    ],
)
def tab(request, tmp_path_factory):
    with request.param(tmp_path_factory.mktemp(request.param.__name__)) as opened:
        yield opened


def enter(tab, box, text, figure):
    tab.type(box, text)
    tab.expect(FIGURE, figure)


def leave_and_come_back(tab):
    shown = tab.run(SHOWN)
    tab.run(NOTE_RESTORING)
    tab.follow("#site-links a[href$='/learn']")
    tab.back()
    # A page that is loaded afresh would hide WebKit's reset. Firefox usually restores the page too,
    # but not if it was left with a request under way.
    if tab.name == "webkit":
        tab.expect("return sessionStorage.getItem('restored')", "yes")
    tab.expect(SHOWN, shown)


def reload(tab):
    shown = tab.run(SHOWN)
    tab.driver.refresh()
    tab.expect(SHOWN, shown)


@pytest.mark.parametrize(
    ("plan", "box", "text", "figure"),
    [
        pytest.param(
            "/?pv=1000&rate=10&years=1&compounding=annually", "#pv", "2000", "$2,200.00", id="future"
        ),
        pytest.param("/loan?amount=1200&rate=0&years=1", "#amount", "2400", "$200.00", id="loan"),
        pytest.param(f"/retire?{LIFE}&solve=spending", "#saving", "800", "$820.00", id="retire"),
    ],
)
def test_back_and_reload_keep_what_was_typed_beside_its_answer(tab, site, plan, box, text, figure):
    tab.open(site + plan)
    enter(tab, box, text, figure)
    leave_and_come_back(tab)
    reload(tab)


def test_back_keeps_a_new_question_and_a_new_row_and_typing_goes_on_from_them(tab, site):
    tab.open(f"{site}/?pmt=100&rate=0&years=3")
    tab.click("#add-change button")
    tab.expect("return document.activeElement.id", "change1")
    tab.type("#after1", "2 years")
    # 24 payments of 100, then 12 of 200.
    enter(tab, "#amount1", "200", "$4,800.00")
    tab.click("#solve-pmt")
    tab.expect(FIGURE, "$100.00")
    leave_and_come_back(tab)
    enter(tab, "#fv", "7200", "$200.00")
    reload(tab)
