import pytest
from playwright.sync_api import expect

PHONE = {"width": 390, "height": 844, "has_touch": True, "is_mobile": True, "plotly": True}
LOADS = 'performance.getEntriesByType("resource").filter(entry => entry.name.includes("plotly")).length'


def taken_over(page):
    page.locator(".plot.taken-over").wait_for()
    return page.locator(".plot")


def balance_line(page):
    """Return the edges of the balance's line in the server's drawing, and in Plotly's."""
    box = """line => {
        const { left, top, right, bottom } = line.getBoundingClientRect();
        return [left, top, right, bottom];
    }"""
    return [page.locator(f"#chart {line}").last.evaluate(box) for line in ("polyline", "path.js-line")]


def test_the_chart_is_there_without_script(visit):
    page = visit(java_script_enabled=False)
    expect(page.locator(".plot polyline.role-balance")).to_be_visible()
    expect(page.locator("#chart text")).to_contain_text(["$0", "$300k", "20"])


@pytest.mark.parametrize(
    "query", ["inflation=2", "inflation=2&currency=INR", "inflation=2&currency=EUR&locale=de-DE"]
)
def test_hovering_shows_the_tables_figures(visit, query):
    page = visit(f"/?pv=123456&pmt=100&rate=5&years=10&{query}", plotly=True)
    box = taken_over(page).locator(".nsewdrag").bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    *_, closing, real = page.locator("#rows tbody tr").nth(4).locator("td").all_inner_texts()
    for words in ("Year 5", closing, real):
        expect(page.locator("#chart .hoverlayer")).to_contain_text(words)


def test_plotly_takes_over_in_place_and_follows_a_resize_an_update_and_the_theme(visit):
    page = visit(plotly=True)
    chart = taken_over(page)
    ours, theirs = balance_line(page)
    assert theirs == pytest.approx(ours, abs=2.5)
    page.set_viewport_size({"width": 480, "height": 800})
    page.locator("#chart .main-svg[width^='4']").first.wait_for()
    ours, theirs = balance_line(page)
    assert theirs == pytest.approx(ours, abs=2.5)

    page.locator("#rate").fill("x")
    page.keyboard.press("Enter")
    expect(chart).to_have_count(0)
    page.locator("#rate").fill("3")
    page.locator("#years").fill("40")
    expect(chart.locator(".xtick").last).to_have_text("40")
    assert page.evaluate(LOADS) == 1
    expect(chart.locator(".modebar-btn")).to_have_count(0)
    assert chart.locator(".interactive").evaluate("plot => plot._context.showSendToCloud") is False
    label = chart.locator(".xtick text").first
    light = label.evaluate("text => getComputedStyle(text).fill")
    page.emulate_media(color_scheme="dark")
    expect(label).not_to_have_css("fill", light)


def test_a_phone_loads_plotly_when_the_chart_is_tapped_and_not_when_it_is_scrolled_past(visit):
    page = visit(**PHONE)
    page.locator("#years").fill("40")
    expect(page.locator("#chart text").last).to_have_text("40")
    page.locator(".plot").scroll_into_view_if_needed()
    before, box = page.evaluate("scrollY"), page.locator(".plot").bounding_box()
    touch = page.context.new_cdp_session(page)
    for step, kind in enumerate(["touchStart", *["touchMove"] * 10]):
        point = {"x": 200, "y": box["y"] + box["height"] * 0.7 - 15 * step}
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
        page.wait_for_timeout(20)
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    page.wait_for_timeout(500)
    assert page.evaluate("scrollY") > before + 50
    assert page.locator("script[src*=plotly]").count() == 0
    page.locator(".plot").tap()
    assert taken_over(page).bounding_box()["height"] == box["height"]
