import pytest
from playwright.sync_api import expect

from .test_sharing import calculate, with_and_without_script

PLAN = "/?pmt=100&rate=0&years=3"


@with_and_without_script
def test_rows_are_added_filled_and_removed_on_a_narrow_screen(visit, script):
    page = visit(PLAN, width=320, java_script_enabled=script)
    for k, (kind, amount, total) in enumerate(
        [("Pay in a one-off", "50", "3,650"), ("Start taking out", "10", "1,010")], 1
    ):
        page.get_by_role("button", name="Add a change").click()
        page.locator(f"#after{k}").fill("1 year")
        page.locator(f"#change{k}").select_option(kind)
        page.locator(f"#amount{k}").fill(amount)
        page.keyboard.press("Enter")
        expect(page.locator("#headline")).to_contain_text(f"${total}.00")
    assert page.evaluate("document.documentElement.scrollWidth") <= 320
    page.get_by_role("button", name="Remove change 1").click()
    expect(page.locator("#headline")).to_contain_text("$960.00")
    expect(page.locator(".change")).to_have_count(1)


def test_a_row_is_made_by_keyboard_without_an_error_on_the_way_and_back_undoes_it(visit):
    page = visit(PLAN)
    page.get_by_role("button", name="Add a change").focus()
    page.keyboard.press("Enter")
    expect(page.locator("#change1")).to_be_focused()
    page.locator("#after1").focus()
    page.keyboard.type("2")
    expect(page.locator(".status")).to_contain_text("finish typing")
    page.keyboard.press("Shift+Tab")
    page.wait_for_timeout(500)
    expect(page.locator("#amount1-error")).to_be_hidden()
    page.keyboard.type("200")
    expect(page.locator("#headline")).to_contain_text("$4,800.00")
    page.go_back()
    expect(page.locator("#headline")).to_contain_text("$3,600.00")
    expect(page.locator("#after1")).to_have_value("")


def test_an_empty_box_is_not_filled_as_it_is_clicked(visit):
    page = visit(PLAN)
    page.get_by_role("button", name="Add a change").click()
    page.locator("#amount1").fill("200")
    expect(page.locator("#headline")).to_contain_text("$7,200.00")
    page.locator("#after1").click()
    page.keyboard.type("2 years")
    expect(page.locator("#after1")).to_have_value("2 years")
    expect(page.locator("#headline")).to_contain_text("$4,800.00")


@with_and_without_script
@pytest.mark.parametrize(("time", "total"), [("", "7,200"), ("age 41", "6,000"), ("March 2029", "4,800")])
def test_a_change_can_be_now_or_at_an_age_or_in_a_month(visit, script, time, total):
    page = visit(f"{PLAN}&age=40&start=2027-03&change1=payment", java_script_enabled=script)
    page.locator("#amount1").fill("200")
    page.locator("#after1").fill(time)
    calculate(page)
    expect(page.locator("#headline")).to_contain_text(f"${total}.00")


@with_and_without_script
def test_a_rows_amount_can_be_worked_out(visit, script):
    page = visit(f"{PLAN}&change1=payment&after1=2&amount1=-1", java_script_enabled=script)
    page.get_by_label("work this out for me").check()
    page.locator("#fv").fill("0")
    calculate(page)
    expect(page.locator("#headline")).to_have_text("Take out each month after 2 years $200.00")
    expect(page.locator("#amount1")).to_be_hidden()


@pytest.mark.parametrize("path", ["/?pv=1000", "/loan?amount=1000"])
def test_a_rate_change_reads_as_a_sentence_in_the_rates_own_unit(visit, path):
    page = visit(f"{path}&rate=1.25&years=3&start=2027-03-01&change1=rate&after1=2&amount1=1", width=360)
    expect(page.locator("#each-1, #from-1")).to_have_text(["% a year", "after"])
    page.get_by_label("Unit of the rate").select_option("% a half-year")
    page.locator("#after1").fill("June 2028")
    expect(page.locator("#each-1, #from-1")).to_have_text(["% a half-year", "from"])
    assert page.locator("#rate").evaluate("input => input.scrollWidth - input.clientWidth") == 0
