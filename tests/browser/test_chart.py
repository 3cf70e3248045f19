import pytest
from playwright.sync_api import expect


def drawn(page):
    page.locator("#chart").scroll_into_view_if_needed()
    page.locator("#chart .scatterlayer path.js-line").first.wait_for(state="attached")
    return page.locator("#chart")


@pytest.mark.parametrize(
    "query",
    ["pv=1000&pmt=100&rate=5&years=10&inflation=2", "pv=123456&rate=5&years=10&inflation=2&currency=INR"],
)
def test_hovering_shows_the_tables_figures(visit, query):
    page = visit(f"/?{query}")
    box = drawn(page).locator(".nsewdrag").bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    *_, closing, real = page.locator("#rows tbody tr").nth(4).locator("td").all_inner_texts()
    for words in ("Year 5", closing, real):
        expect(page.locator("#chart .hoverlayer")).to_contain_text(words)
    assert page.locator("#chart .js-fill").first.bounding_box()["height"] > 50


def test_plotly_waits_until_the_chart_is_near_and_loads_once(visit):
    page = visit(width=360)
    loads = 'performance.getEntriesByType("resource").filter(entry => entry.name.includes("plotly")).length'
    page.wait_for_timeout(500)
    assert page.evaluate(loads) == 0
    reserved = page.locator("#chart").bounding_box()["height"]
    chart = drawn(page)
    assert chart.bounding_box()["height"] == reserved
    page.locator("#years").fill("40")
    expect(chart.locator(".xtick").last).to_have_text("40")
    assert page.evaluate(loads) == 1


def test_the_chart_comes_back_after_an_error(visit):
    page = visit()
    drawn(page)
    page.locator("#rate").fill("x")
    page.keyboard.press("Enter")
    expect(page.locator("#chart")).to_have_count(0)
    page.locator("#rate").fill("3")
    expect(page.locator("#chart .js-fill")).not_to_have_count(0)


def test_the_chart_has_no_cloud_button_and_follows_the_theme(visit):
    page = visit()
    chart = drawn(page)
    expect(chart.locator(".modebar-btn")).to_have_count(0)
    assert chart.evaluate("chart => chart._context.showSendToCloud") is False
    label = chart.locator(".xtick text").first
    light = label.evaluate("text => getComputedStyle(text).fill")
    page.emulate_media(color_scheme="dark")
    expect(label).not_to_have_css("fill", light)


def test_a_finger_on_the_chart_scrolls_the_page(visit):
    page = visit(width=360, has_touch=True, is_mobile=True)
    box = drawn(page).bounding_box()
    before = page.evaluate("scrollY")
    touch = page.context.new_cdp_session(page)
    x, y = 200, box["y"] + box["height"] * 0.7
    touch.send("Input.dispatchTouchEvent", {"type": "touchStart", "touchPoints": [{"x": x, "y": y}]})
    for step in range(1, 11):
        touch.send(
            "Input.dispatchTouchEvent", {"type": "touchMove", "touchPoints": [{"x": x, "y": y - 15 * step}]}
        )
        page.wait_for_timeout(20)
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    assert page.evaluate("scrollY") > before + 50
