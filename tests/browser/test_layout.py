from urllib.parse import urlencode

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

PLAN = "pv=20000&pmt=1000&rate=6&years=10&compounding=annually&inflation=2"
HUGE = "pv=999999999999999&pmt=1e15&rate=25&years=100&inflation=1&spread=1&fee=1&currency=CHF"
PAGES = {
    "example": "/",
    "every option": f"/?{PLAN}&growth=2&fee=1&tax=10&spread=1&schedule=period&months=5&what=ever",
    "running out": "/?pv=500000&pmt=-4000&rate=5&years=30",
    "loan": "/?solve=pmt&pv=-200000&fv=0&rate=0.5&mode=periods&periods=360",
    "changes": f"/?{PLAN}&age=35&start=2027-03&change1=payment&after1=5&amount1=-3000&real1=yes"
    "&change2=rate&after2=5y3m&amount2=4&at_zero=stop",
    "lender": "/?solve=pmt&pv=-200000&fv=0&rate=6&years=30&rounding=cents&start=2027-03",
    "huge": f"/?{HUGE}",
    "errors": "/?pv=abc&rate=&years=5&fee=200&compounding=hourly",
    "explain": f"/explain?{PLAN}&other=200267",
    "explain huge": f"/explain?{HUGE}&other=5",
    "compare": "/compare?" + urlencode({"a": PLAN, "b": f"{PLAN}&fee=1", "c": HUGE, "d": "rate=x"}),
    "edit": f"/compare/edit?{PLAN}&edit=b&" + urlencode({"a": PLAN}),
    "learn": "/learn",
    "missing": "/missing",
}


def unfolded(visit, name, **options):
    page = visit(PAGES[name], expected_error="responded with a status of 40", **options)
    page.evaluate("document.querySelectorAll('details').forEach(details => details.open = true)")
    if page.locator("#chart").count():
        page.locator("#chart").scroll_into_view_if_needed()
        page.locator("#chart .scatterlayer").wait_for(state="attached")
    return page


@pytest.mark.parametrize(("scheme", "width"), [("light", 1280), ("dark", 320)])
@pytest.mark.parametrize("name", PAGES)
def test_no_axe_violations_and_no_sideways_scroll(visit, name, scheme, width):
    page = unfolded(visit, name, color_scheme=scheme, width=width)
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    results = Axe().run(page, options={"rules": {"target-size": {"enabled": True}}})
    assert results.response["passes"]
    assert results.violations_count == 0, results.generate_report()


def test_a_desktop_shows_form_headline_split_and_chart_on_the_first_screen(visit):
    page = visit()
    for part in ("#headline", ".bar", "#chart", "#rate"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
    assert page.locator("#plan").bounding_box()["x"] < page.locator("#answer").bounding_box()["x"]


@pytest.mark.parametrize("script", [True, False])
def test_a_phone_has_the_answer_in_view_on_opening_and_after_calculating(visit, script):
    page = visit(f"/?{PLAN}", width=360, java_script_enabled=script)
    expect(page.locator("#headline")).to_be_in_viewport(ratio=1)
    page.locator("#years").fill("0")
    if script:
        expect(page.locator("#ticker")).to_have_text("Future value: $20,000.00")
        expect(page.locator("#ticker")).to_be_in_viewport()
    page.get_by_role("button", name="Calculate").click()
    expect(page.locator("#headline")).to_contain_text("$20,000.00")
    expect(page.locator("#headline")).to_be_in_viewport(ratio=1)


def test_print_is_a_report(visit):
    page = unfolded(visit, "example")
    page.emulate_media(media="print")
    for shown in ("#headline", ".printed", ".steps", "#chart", "#rows"):
        expect(page.locator(shown)).to_be_visible()
    for hidden in ("#plan", ".scenarios", "#copy-link"):
        expect(page.locator(hidden)).to_be_hidden()


def test_the_print_button_waits_for_the_chart(visit):
    page = visit(width=360)
    page.evaluate("() => { print = () => (window.printed = document.querySelectorAll('.js-fill').length) }")
    page.locator("#print").dispatch_event("click")
    expect(page.locator("#chart .js-fill")).not_to_have_count(0)
    assert page.evaluate("new Promise(done => setTimeout(() => done(window.printed), 500))") > 0
