from playwright.sync_api import expect

from ..support.reading import amount
from .test_sharing import with_and_without_script

FORM = "Object.fromEntries(new FormData(document.getElementById('plan')))"


def expect_through_a_reload(page, words, in_link):
    expect(page.locator("#answer")).to_contain_text(words)
    page.wait_for_url(lambda url: in_link in url)
    page.reload()
    expect(page.locator("#answer")).to_contain_text(words)
    expect(page.locator("#headline")).to_contain_text("$2,022.62")


def borrow(page):
    for name, value in (("amount", "320,000"), ("rate", "6.5"), ("years", "30")):
        page.fill(f"#{name}", value)


def test_a_mortgage_is_overpaid_step_by_step_with_a_reload_after_each(visit):
    page = visit("/loan")
    borrow(page)
    expect_through_a_reload(page, "Borrowing $320,000 at 6.5% a year", "rate=6.5")

    page.get_by_role("button", name="Add an overpayment").click()
    page.fill("#amount1", "250")
    expect_through_a_reload(page, "clear the loan after 22 years 3 month", "amount1=250")

    page.get_by_role("button", name="Add an overpayment").click()
    page.select_option("#change2", "once")
    page.fill("#amount2", "10,000")
    page.fill("#after2", "3 years")
    expect_through_a_reload(
        page, "clears the loan 9 years sooner and saves $146,416.45 in interest", "after2=3"
    )
    expect(page.locator("#answer")).to_contain_text("clear the loan after 21 years.")
    form = page.evaluate(FORM)
    assert (form["change1"], form["change2"]) == ("extra", "once")
    assert [amount(form[name]) for name in ("amount", "amount1", "amount2")] == [320_000, 250, 10_000]


def test_all_five_questions_in_turn_describe_one_loan(visit):
    page = visit("/loan", width=360)
    headline = page.locator("#headline")
    borrow(page)
    expect(headline).to_have_text("Payment each month $2,022.62")
    for question, field, answer in (
        ("What can I borrow?", "amount", "You can borrow $320,000.37"),
        ("How long will it take?", "years", "Time to pay it off 30 years"),
        ("What rate is it?", "rate", "Interest rate per year 6.5%"),
        ("What is owed at the end?", "balloon", "Balloon $2,020.06"),
        ("What will I pay?", "payment", "Payment each month $2,022.62"),
    ):
        page.get_by_label(question).check()
        expect(headline).to_have_text(answer)
        expect(page.locator(f"#{field}")).to_be_hidden()
    assert page.evaluate("document.documentElement.scrollWidth") == 360


@with_and_without_script
def test_a_british_visitor_says_in_one_click_that_the_rate_is_an_apr(visit, script):
    page = visit("/loan", locale="en-GB", java_script_enabled=script)
    page.fill("#amount", "1000")
    page.fill("#years", "1")
    page.select_option("#frequency", "semiannually")
    page.get_by_label("Interest rate, not APR").fill("21")
    page.get_by_role("button", name="I have the APR").click()
    # 21% effective is 10% each half-year, and 1,000 × 0.1 × 1.21/0.21 = 576.19.
    expect(page.locator("#headline")).to_contain_text("£576.19")
    expect(page.get_by_label("Advertised APR")).to_have_value("21")
    page.get_by_role("button", name="I have the interest rate").click()
    expect(page.get_by_label("Interest rate, not APR")).to_have_value("21")


def test_a_fold_opens_when_an_answer_fills_a_box_inside_it(visit):
    page = visit("/loan?solve=balloon&amount=1000&payment=50&rate=0&years=1")
    expect(page.locator("#fees")).to_be_hidden()
    page.get_by_label("What will I pay?").check()
    expect(page.locator("#balloon")).to_be_visible()
    assert amount(page.input_value("#balloon")) > 0
