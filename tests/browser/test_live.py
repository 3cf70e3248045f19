import re

import pytest
from playwright.sync_api import expect

PLAN = "/?pv=1000&rate=10&years=1&compounding=annually"
LIVE, DETAIL = re.compile("/live"), re.compile("/live/detail")


def headline(page):
    return expect(page.locator("#headline"))


def hold_replies(page, route=re.compile(r"/live\?")):
    held = []
    page.route(route, lambda call: held.append(call))

    def wait_for(count):
        for _ in range(200):
            if len(held) >= count:
                return held
            page.wait_for_timeout(50)
        raise AssertionError("no request was made")

    return wait_for


def test_a_late_reply_never_overwrites_a_newer_one(visit):
    page = visit(PLAN)
    wait_for = hold_replies(page)
    page.locator("#pv").fill("2000")
    wait_for(1)
    page.locator("#pv").fill("3000")
    older, newer = wait_for(2)
    expect(page.locator(".status")).to_have_text("Updating…")
    newer.continue_()
    headline(page).to_contain_text("$3,300.00")
    with page.expect_event("requestfinished"):
        older.continue_()
    page.wait_for_timeout(300)
    headline(page).to_contain_text("$3,300.00")
    assert "pv=3000" in page.url


def test_each_key_is_sent_at_once_and_with_two_in_flight_only_the_newest_waits(visit):
    page = visit(PLAN)
    wait_for = hold_replies(page)
    page.locator("#pv").fill("2")
    page.keyboard.type("3456")
    held = wait_for(2)
    page.wait_for_timeout(300)
    assert [re.search(r"pv=(\d+)", call.request.url)[1] for call in held] == ["2", "23"]
    held[0].continue_()
    assert "pv=23%2C456" in wait_for(3)[2].request.url
    headline(page).to_contain_text("$1,100.00")
    held[2].continue_()
    headline(page).to_contain_text("$25,801.60")


def test_the_answer_does_not_wait_for_the_rest_which_looks_stale_until_its_own_reply(visit):
    page = visit(PLAN)
    wait_for, detail = hold_replies(page, DETAIL), page.locator("#detail")
    for count, (value, figure) in enumerate((("2000", "$2,200.00"), ("3000", "$3,300.00")), 1):
        page.locator("#pv").fill(value)
        headline(page).to_contain_text(figure)
        held = wait_for(count)
    expect(page.locator("#headline")).to_have_css("opacity", "1")
    older, newer = held
    with page.expect_event("requestfinished"):
        older.continue_()
    expect(detail).to_have_css("opacity", "0.4")
    expect(page.locator("#copy-results")).to_be_disabled()
    expect(page.locator("#schedule")).to_contain_text("$1,100.00")
    newer.continue_()
    expect(page.locator("#schedule")).to_contain_text("$3,300.00")
    expect(detail).to_have_css("opacity", "1")


def test_when_the_rest_cannot_be_had_the_page_says_so(visit):
    page = visit(PLAN, expected_error="ERR_FAILED")
    page.route(DETAIL, lambda route: route.abort())
    page.locator("#pv").fill("2000")
    expect(page.locator(".status")).to_contain_text("Could not update")
    expect(page.locator("#detail")).to_have_css("opacity", "0.4")


def test_the_keypad_follows_a_rows_kind_before_its_amount_is_filled_in(visit):
    page = visit(PLAN, width=360)
    page.locator("#add-change button").first.click()
    page.locator("#after1").fill("0.5")
    expect(page.locator("#amount1")).to_have_attribute("inputmode", "decimal")
    page.locator("#change1").focus()
    page.locator("#change1").select_option("rate")
    expect(page.locator("#amount1")).not_to_have_attribute("inputmode", "decimal")
    expect(page.locator("#amount1-error")).to_be_hidden()
    page.locator("#change1").select_option("once")
    expect(page.locator("#amount1")).to_have_attribute("inputmode", "decimal")


def test_the_lists_of_currencies_and_formats_outlast_a_new_row(visit):
    page = visit(f"{PLAN}&currency=EUR")
    offered = page.locator("#format option").count()
    page.locator("#add-change button").first.click()
    page.locator("#change1").wait_for()
    assert page.locator("#format option").count() == offered > 100
    expect(page.locator("#currency")).to_have_value("EUR")


@pytest.mark.parametrize("width", [360, 1280])
def test_focus_caret_scroll_and_open_sections_stay_put(visit, width):
    page = visit(PLAN, width=width)
    page.locator("#check summary").click()
    box = page.locator("#inflation")
    box.fill("20")
    # 1,100 is worth 916.67 today at 20% inflation, and 1,078.43 at 2%.
    expect(page.locator("#chart")).to_contain_text("$916.67")
    box.press("ArrowLeft")
    before = box.bounding_box()
    page.keyboard.type(".")
    expect(page.locator("#chart")).to_contain_text("$1,078.43")
    expect(box).to_be_focused()
    assert box.evaluate("box => box.selectionStart") == 2
    box.fill("")
    expect(page.locator("#chart")).not_to_contain_text("today’s money")
    assert box.bounding_box()["y"] == pytest.approx(before["y"], abs=1)
    expect(page.locator("#sheet-formula")).to_be_visible()


def test_a_half_typed_value_shows_neither_an_error_nor_a_current_result(visit):
    page = visit(PLAN)
    page.locator("#rate").fill("-")
    expect(page.locator(".status")).to_contain_text("Out of date")
    expect(page.locator("#rate-error")).to_be_hidden()
    expect(page.locator("#share")).to_be_disabled()
    page.keyboard.press("Tab")
    expect(page.locator("#rate-error")).to_contain_text("Enter a percentage, like")
    expect(page.locator("#rate")).to_have_attribute("aria-invalid", "true")
    headline(page).to_contain_text("No answer yet")
    page.locator("#rate").fill("-10")
    headline(page).to_contain_text("$900.00")
    expect(page.locator("#rate-error")).to_be_hidden()


def test_a_failed_request_says_so_and_can_be_retried(visit):
    page = visit(PLAN, expected_error="ERR_FAILED")
    page.route(LIVE, lambda route: route.abort())
    page.locator("#pv").fill("2000")
    expect(page.locator(".status")).to_contain_text("Could not update")
    page.unroute(LIVE)
    page.get_by_role("button", name="Calculate").click()
    headline(page).to_contain_text("$2,200.00")
    expect(page.locator(".status")).to_be_hidden()


def test_back_and_forward_step_through_the_changes(visit):
    page = visit(PLAN)
    for name, value, figure in (
        ("pv", "20", "$22.00"),
        ("pv", "2000", "$2,200.00"),
        ("rate", "20", "$2,400.00"),
    ):
        page.locator(f"#{name}").fill(value)
        headline(page).to_contain_text(figure)
    expect(page).to_have_title(re.compile(r"\$2,400\.00"))
    for move, figure in (
        (page.go_back, "$2,200.00"),
        (page.go_back, "$1,100.00"),
        (page.go_forward, "$2,200.00"),
    ):
        move()
        headline(page).to_contain_text(figure)
    expect(page.locator("#pv")).to_have_value("2,000")
    expect(page.locator("#rate")).to_have_value("10")


def test_back_from_another_page_returns_to_the_latest_plan(visit):
    page = visit(PLAN)
    page.locator("#pv").fill("2000")
    headline(page).to_contain_text("$2,200.00")
    page.get_by_role("link", name="Learn", exact=True).click()
    page.wait_for_url("**/learn")
    page.go_back()
    headline(page).to_contain_text("$2,200.00")
    expect(page.locator("#pv")).to_have_value("2,000")


def test_the_new_answer_is_announced_once(visit):
    page = visit(PLAN)
    page.evaluate(
        """() => {
            window.heard = [];
            const region = document.getElementById("announcer");
            new MutationObserver(() => region.textContent && heard.push(region.textContent))
                .observe(region, { childList: true });
        }"""
    )
    page.locator("#pv").fill("")
    page.keyboard.type("2000")
    expect(page.locator("#announcer")).to_have_text("Future value: $2,200.00")
    page.keyboard.press("Tab")
    page.wait_for_timeout(1000)
    assert page.evaluate("heard") == ["Future value: $2,200.00"]


def test_it_updates_in_a_browser_without_abort_signal_timeout(visit):
    page = visit(PLAN)
    page.evaluate("delete AbortSignal.timeout")
    page.locator("#pv").fill("2000")
    headline(page).to_contain_text("$2,200.00")


def test_when_the_script_cannot_update_the_form_submits_as_plain_html(visit):
    page = visit(PLAN, expected_error="ERR_FAILED")
    page.route(LIVE, lambda route: route.abort())
    page.locator("#pv").fill("2000")
    page.keyboard.press("Enter")
    headline(page).to_contain_text("$2,200.00")
