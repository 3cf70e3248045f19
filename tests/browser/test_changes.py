from playwright.sync_api import expect

from .test_sharing import calculate, with_and_without_script

PLAN = "/?pmt=100&rate=0&years=3"


@with_and_without_script
def test_rows_are_added_filled_and_removed_on_a_narrow_screen(visit, script):
    page = visit(PLAN, width=320, java_script_enabled=script)
    for k, (kind, amount, total) in enumerate(
        [("I add a one-off", "50", "3,650"), ("I take out", "10", "1,010")], 1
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
    page.locator("#add-change").focus()
    page.keyboard.press("Enter")
    expect(page.locator("#after1")).to_be_focused()
    page.keyboard.type("2")
    expect(page.locator(".status")).to_contain_text("finish typing")
    for _ in range(3):
        page.keyboard.press("Tab")
    page.wait_for_timeout(500)
    expect(page.locator("#amount1-error")).to_be_hidden()
    page.keyboard.type("200")
    expect(page.locator("#headline")).to_contain_text("$4,800.00")
    page.go_back()
    expect(page.locator("#headline")).to_contain_text("$3,600.00")
    expect(page.locator("#after1")).to_have_value("")


def test_the_retirement_example_is_edited_in_ages(visit):
    page = visit()
    page.get_by_role("link", name="Retirement").click()
    expect(page.locator("#headline")).to_have_text("Save each month until 65 $1,232.05")
    page.get_by_label("Your age now").fill("40")
    page.get_by_label("at age").fill("67")
    page.get_by_label("until age").fill("92")
    expect(page.locator("#answer")).to_contain_text("lasts until you are 92")
    expect(page.locator("#headline")).to_contain_text("until 67")
    assert "after1=27" in page.url


@with_and_without_script
def test_a_rows_amount_can_be_worked_out(visit, script):
    page = visit(f"{PLAN}&change1=payment&after1=2&amount1=-1", java_script_enabled=script)
    page.get_by_label("work this out for me").check()
    page.locator("#fv").fill("0")
    calculate(page)
    expect(page.locator("#headline")).to_have_text("Withdraw each month after 2 years $200.00")
    expect(page.locator("#amount1")).to_be_hidden()
