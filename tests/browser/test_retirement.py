from playwright.sync_api import expect

from ..support.reading import amount


def test_on_a_phone_from_the_bare_page_through_a_pension_and_all_four_questions(visit):
    page = visit("/retire", width=360)
    headline = page.locator("#headline")
    # With no return and no inflation: 120 months of saving, and 60 of spending before the pension.
    typed = {
        "age": 50,
        "retire": 60,
        "savings": "",
        "saving": 250,
        "spending": 1000,
        "rate": 0,
        "inflation": 0,
    }
    for name, value in typed.items():
        page.fill(f"#{name}", str(value))
    page.get_by_role("button", name="Add a pension or other income").click()
    page.fill("#amount1", "1000")
    page.fill("#at1", "65")
    expect(page.locator(".remedies a")).to_have_text(
        ["Save $500 a month", "Retire at 62", "Spend $500 a month"]
    )
    expect(headline).to_contain_text("At a steady return, your money runs out at")

    page.get_by_label("How much must I save?").check()
    expect(headline).to_have_text("Save each month $500.00")
    expect(page.locator("#saving")).to_be_hidden()
    page.get_by_label("How much can I spend?").check()
    expect(headline).to_have_text("You can spend each month $500.00")
    assert amount(page.input_value("#saving")) == 250
    page.get_by_label("When can I retire?").check()
    expect(headline).to_have_text("You can retire at 62")
    page.fill("#saving", "2000")
    expect(headline).to_have_text("You can retire at 55")
    page.get_by_label("Am I on track?").check()
    expect(headline).to_contain_text("At a steady return, your money lasts to")

    form = "Object.fromEntries(new FormData(document.getElementById('plan')))"
    before = page.evaluate(form)
    page.reload()
    assert page.evaluate(form) == before
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_a_one_off_has_no_end_and_a_share_of_salary_asks_for_the_salary(visit):
    page = visit("/retire")
    page.locator("#more summary").click()
    page.get_by_role("button", name="Add a one-off").click()
    expect(page.locator("#at1")).to_be_visible()
    expect(page.locator("#to1")).to_be_hidden()
    expect(page.locator("#per1")).to_be_hidden()
    page.fill("#saving", "10")
    page.select_option("#saving_as", "percent")
    page.locator("#salary").focus()
    expect(page.locator("#salary-error")).to_contain_text("Enter your salary")
    page.fill("#salary", "60k")
    expect(page.locator("#answer .sentence")).to_contain_text("You save $500 a month")


def test_the_chance_follows_typing_and_a_safer_link_reaches_8_in_10(visit):
    page = visit("/retire")
    chance = page.locator("#chance")
    expect(chance).to_contain_text("about 5 in 10 markets")
    page.locator("#saving").fill("5,000")
    expect(chance).to_contain_text("more than 9 in 10 markets")
    page.locator("#saving").fill("800")
    expect(chance).to_contain_text("about 5 in 10 markets")
    chance.get_by_role("link", name="Spend").click()
    expect(chance).to_contain_text("about 8 in 10 markets")

    page.locator("#more summary").click()
    page.get_by_label("How much returns vary").select_option("Not at all")
    expect(chance).to_have_count(0)
    expect(page.locator("#rate")).to_have_value("6")
