from urllib.parse import urlencode

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from ..support.programs import sampled

PLAN = "pv=20000&pmt=1000&rate=6&years=10&compounding=annually&inflation=2"
HUGE = "pv=999999999999999&pmt=1e15&rate=25&years=100&inflation=1&spread=1&fee=1&currency=CHF"
LOAN = (
    "amount=2800000&rate=7.9&years=15&start=2027-01-15&first=2027-03-01&day_count=actual/365&balloon=500000"
)
LOAN += "&change1=extra&amount1=2500&change2=rate&after2=2&amount2=9"
PAGES = {
    "example": "/",
    "every option": f"/?{PLAN}&growth=2&fee=1&tax=10&spread=1&schedule=period&months=5&what=ever",
    "running out": "/?pv=500000&pmt=-4000&rate=5&years=30",
    "long": "/?pmt=500&rate=7&years=30&schedule=period",
    "debt": "/?solve=pmt&pv=-200000&fv=0&rate=0.5&mode=periods&periods=360",
    "changes": f"/?{PLAN}&age=35&start=2027-03&change1=payment&after1=5&amount1=-3000&real1=yes"
    "&change2=rate&after2=5y3m&amount2=4&at_zero=stop",
    "in cents": "/?solve=pmt&pv=-200000&fv=0&rate=6&years=30&rounding=cents&start=2027-03",
    "huge": f"/?{HUGE}",
    "errors": "/?pv=abc&rate=&years=5&fee=200&compounding=hourly",
    "explain": f"/explain?{PLAN}&other=200267",
    "explain huge": f"/explain?{HUGE}&other=5",
    "compare": "/compare?" + urlencode({"a": PLAN, "b": f"{PLAN}&fee=1", "c": HUGE, "d": "rate=x"}),
    "edit": f"/compare/edit?{PLAN}&edit=b&" + urlencode({"a": PLAN}),
    "loan": "/loan",
    "dated loan": f"/loan?{LOAN}",
    "loan errors": "/loan?amount=x&rate=5&years=3&start=03/04/2027&change1=once&after1=soon",
    "loans compared": "/loan/compare?" + urlencode({"a": LOAN, "b": "amount=28000&rate=7&years=5&fees=900"}),
    "British loan": "/loan?currency=GBP&locale=en-GB",
    "retirement": "/retire",
    "not on track": "/retire?age=45&retire=62&savings=90000&saving=300&spending=3500&rate=5&inflation=2.5"
    "&change1=income&at1=67&amount1=1100",
    "learn": "/learn",
    "missing": "/missing",
}
RESULTS = [
    name
    for name, url in PAGES.items()
    if "errors" not in name and url.partition("?")[0] in ("/", "/loan", "/retire")
]


def unfolded(visit, name, **options):
    page = visit(PAGES[name], expected_error="responded with a status of 40", **options)
    page.evaluate("document.querySelectorAll('details').forEach(details => details.open = true)")
    return page


@pytest.mark.parametrize(("scheme", "width"), sampled([("dark", 320), ("light", 1280)], 2))
@pytest.mark.parametrize("name", sampled(PAGES, 2))
def test_no_axe_violations_and_no_sideways_scroll(visit, name, scheme, width):
    page = unfolded(visit, name, color_scheme=scheme, width=width)
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    results = Axe().run(page, options={"rules": {"target-size": {"enabled": True}}})
    assert results.response["passes"]
    assert results.violations_count == 0, results.generate_report()


def test_a_desktop_shows_form_headline_split_and_chart_on_the_first_screen(visit):
    page = visit()
    for part in ("h1", "#headline", ".bar", ".plot", "#scenarios", "#plan .actions"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
    assert page.locator("#plan").bounding_box()["x"] < page.locator("#answer").bounding_box()["x"]


@pytest.mark.parametrize("script", [True, False])
def test_a_phone_has_the_answer_in_view_on_opening_and_after_calculating(visit, script):
    page = visit(f"/?{PLAN}", width=360, java_script_enabled=script)
    expect(page.locator("#headline")).to_be_in_viewport(ratio=1)
    page.locator("#years").fill("0")
    if script:
        page.locator("#more summary").click()
        page.locator("#days").focus()
        expect(page.locator("#ticker")).to_have_text("Future value: $20,000.00")
        expect(page.locator("#ticker")).to_be_in_viewport()
    page.get_by_role("button", name="Calculate").click()
    expect(page.locator("#headline")).to_contain_text("$20,000.00")
    expect(page.locator("#headline")).to_be_in_viewport(ratio=1)


@pytest.mark.parametrize("script", [True, False])
def test_the_seven_core_fields_are_visible_and_no_others(visit, script):
    page = visit(width=390, height=844, java_script_enabled=script)
    for part in ("#headline", "#pv", "#pmt", "#rate", "#years", *["#share"] * script):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
    shown = page.locator("#plan :is(input[type=text], select):visible").evaluate_all(
        "all => all.map(box => box.name)"
    )
    core = {"pv", "pmt", "rate", "years", "compounding", "timing", "inflation"}
    assert set(shown) == core | {"pv_as", "pmt_as", "frequency", "rate_per"}


@pytest.mark.parametrize(
    ("url", "width", "tallest"),
    [
        ("/?pv=10000&pmt=500&rate=7&years=30&inflation=2.5", 390, 3400),
        ("/?pv=10000&pmt=500&rate=7&years=30&inflation=2.5", 1280, 2600),
        ("/loan", 390, 3800),
        ("/loan", 1280, 2600),
        ("/retire", 390, 3800),
        ("/retire", 1280, 2600),
    ],
)
def test_a_usual_page_is_short_and_in_order(visit, url, width, tallest):
    page = visit(url, width=width)
    page.locator("#schedule.laid-out").wait_for()
    middle = ("what-if", "formula") if url in ("/loan", "/retire") else ("formula", "what-if")
    tops = [page.locator(f"#{id}").bounding_box()["y"] for id in ("answer", "chart", *middle, "schedule")]
    assert tops == sorted(tops)
    assert page.evaluate("document.documentElement.scrollHeight") <= tallest
    assert page.locator("#rows").evaluate("element => element.scrollWidth - element.clientWidth") == 0


@pytest.mark.parametrize("script", [True, False])
@pytest.mark.parametrize(("name", "length", "on_page"), [("example", 20, 20), ("long", 360, 120)])
def test_the_schedule_shows_its_first_rows_and_its_last_until_asked_for_all(
    visit, script, name, length, on_page
):
    page = visit(PAGES[name], java_script_enabled=script)
    names = page.locator("#rows tbody tr:visible > :first-child")
    page.locator("#rows").scroll_into_view_if_needed()
    expect(names).to_have_text(["1", "2", "3", "4", "5", f"{length - 6} more rows", str(length)])
    page.get_by_text(f"Show all {length} rows").click()
    expect(names).to_have_text([str(number) for number in range(1, on_page + 1)])


@pytest.mark.parametrize("name", RESULTS)
def test_no_column_is_cut_off_on_a_desktop(visit, name):
    page = unfolded(visit, name)
    assert (
        max(
            page.locator(".scroll:has(table)").evaluate_all(
                "all => all.map(element => element.scrollWidth - element.clientWidth)"
            )
        )
        == 0
    )


@pytest.mark.parametrize("width", [360, 1280])
@pytest.mark.parametrize(
    ("url", "name", "text"),
    [
        ("/", "rate", "0.66% a month"),
        ("/", "years", "12 years 6 months 20 days"),
        ("/loan", "rate", "2% per quarter"),
    ],
)
def test_a_box_widens_to_show_a_typed_unit(visit, url, name, text, width):
    page = visit(url, width=width)
    box = page.locator(f"#{name}")
    box.fill(text)
    assert box.evaluate("input => input.scrollWidth - input.clientWidth") <= 1
    assert page.evaluate("document.documentElement.scrollWidth") == width


def test_only_the_page_scrolls_and_the_ticker_keeps_the_answer_in_view(visit):
    page = unfolded(visit, "changes")
    page.locator("#days").click()
    page.keyboard.type("5")
    expect(page.locator("#answer")).to_contain_text("2 changes")
    expect(page.locator("#ticker")).to_have_text(page.locator("#answer").get_attribute("data-headline"))
    for part in ("#days", "#ticker"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
    assert page.locator("body *").evaluate_all("all => all.filter(element => element.scrollTop).length") == 0


@pytest.mark.parametrize("name", ["example", "loan", "retirement"])
def test_the_title_is_one_line_on_a_phone_and_the_skip_link_lands_on_the_question(visit, name):
    page = visit(PAGES[name], width=320)
    assert 20 < page.locator("h1").bounding_box()["height"] < 40
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator("#solve :checked")).to_be_focused()


@pytest.mark.parametrize(
    ("name", "in_bar", "in_chart"),
    [
        ("example", "Start", "Start"),
        ("example", "Paid in", "Paid in"),
        ("example", "Interest", "Interest"),
        ("loan", "Borrowed", "Principal each year"),
        ("loan", "Interest", "Interest each year"),
    ],
)
def test_a_thing_has_one_colour_in_the_bar_the_chart_and_the_legend(visit, name, in_bar, in_chart):
    page = visit(PAGES[name], java_script_enabled=False)
    bar_key = page.locator(".split dt", has_text=in_bar).locator(".key")
    colour = bar_key.evaluate("key => getComputedStyle(key).backgroundColor")
    chart_key = page.locator(".keys li", has_text=in_chart).locator(".key")
    expect(chart_key).to_have_css("background-color", colour)
    role = chart_key.get_attribute("class").removeprefix("key ")
    expect(page.locator(f".plot polygon.{role}")).to_have_css("fill", colour)


def test_the_examples_come_after_the_form_in_the_tab_order(visit):
    page = visit(width=390)
    page.get_by_role("link", name="Reset").focus()
    page.keyboard.press("Tab")
    expect(page.locator("#scenarios a").first).to_be_focused()


@pytest.mark.parametrize(
    "name", ["example", "every option", "changes", "in cents", "loan", "dated loan", "not on track"]
)
def test_no_formula_is_clipped_on_a_phone(visit, name):
    page = unfolded(visit, name, width=390)
    hidden = page.locator(".formula").evaluate_all(
        "all => all.map(element => element.scrollWidth - element.clientWidth)"
    )
    assert max(hidden) <= 1


def test_four_plans_fit_a_phone(visit):
    plans = {
        slot: f"{PLAN}&pmt_as=deposit&fee=0.{n}&name=Plan with a fee of 0.{n}"
        for n, slot in enumerate("abcd")
    }
    page = visit("/compare?" + urlencode(plans), width=360)
    hidden = page.locator("html, .scroll").evaluate_all(
        "all => all.map(element => element.scrollWidth - element.clientWidth)"
    )
    assert max(hidden) == 0


def test_the_header_is_one_line_on_a_phone_and_keeps_the_currency_and_format(visit):
    page = visit("/?pv=1&rate=2&years=3", width=360)
    assert len({link.bounding_box()["y"] for link in page.locator("#site-links a").all()}) == 1
    page.locator("#format summary").click()
    page.locator("#currency").select_option("EUR")
    page.locator("#locale").select_option("de-DE")
    expect(page.locator("#headline")).to_contain_text("1,06")
    page.get_by_role("link", name="Loan", exact=True).click()
    expect(page.locator("#headline")).to_contain_text("1.498,88 €")
