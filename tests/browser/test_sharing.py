"""The main journeys, with and without script."""

import pytest
from playwright.sync_api import expect

from ..support.programs import sampled
from .conftest import PLAIN_HTTP_HOST

CLIPBOARD = ["clipboard-read", "clipboard-write"]
with_and_without_script = pytest.mark.parametrize(
    "script", sampled([True, False], 2), ids=lambda on: "script" if on else "no script"
)


def fill_in(page):
    page.get_by_label("Starting amount (PV)").fill("5,000")
    page.get_by_label("Regular payment (PMT)").fill("")
    page.get_by_role("textbox", name="Interest rate").fill("6%")
    page.get_by_label("Interest is added", exact=True).select_option("Quarterly")
    page.get_by_label("Years, or end date").fill("8")


def calculate(page):
    page.get_by_role("button", name="Calculate").click()


def test_fill_in_copy_the_link_and_open_it_elsewhere(visit):
    page = visit(permissions=CLIPBOARD)
    fill_in(page)
    expect(page.locator("#headline")).to_have_text("Future value $8,051.62")
    page.get_by_role("button", name="Share").click()
    expect(page.locator("#share")).to_have_text("Link copied")
    link = page.evaluate("navigator.clipboard.readText()")
    assert link == page.url
    assert visit(link).locator(".sentence").inner_text() == page.locator(".sentence").inner_text()

    page.get_by_role("button", name="Copy results").click()
    expect(page.locator("#copy-results")).to_have_text("Copied")
    copied = page.evaluate("navigator.clipboard.readText()")
    assert copied.startswith("Future value: $8,051.62\n")
    assert "Compounding: Quarterly" in copied
    assert copied.endswith(link)


def test_the_same_without_script(visit):
    page = visit(java_script_enabled=False)
    fill_in(page)
    calculate(page)
    expect(page.locator("#headline")).to_have_text("Future value $8,051.62")
    expect(page.locator("#share")).to_be_hidden()
    other = visit(
        page.get_by_role("link", name="Link to this result").get_attribute("href"), java_script_enabled=False
    )
    assert other.locator("#answer").inner_text() == page.locator("#answer").inner_text()


def test_copying_works_on_plain_http(visit, site):
    page = visit("/?pv=1&rate=2&years=3", origin=site.replace("127.0.0.1", PLAIN_HTTP_HOST))
    assert not page.evaluate("isSecureContext")
    page.get_by_role("button", name="Share").click()
    expect(page.locator("#share")).to_have_text("Link copied")
    link = page.url
    page.locator("#pmt").press("Control+V")
    expect(page.locator("#pmt")).to_have_value(link)


@with_and_without_script
def test_switching_the_question_carries_the_answer_over(visit, script):
    page = visit(java_script_enabled=script)
    fill_in(page)
    calculate(page)
    expect(page.locator("#headline")).to_contain_text("$8,051.62")
    for question, hidden, headline in [
        ("What rate is it?", "#rate", "Interest rate per year 6%"),
        ("What is it worth today?", "#pv", "Present value $5,000.00"),
        ("What will I have?", "#fv", "Future value $8,051.62"),
    ]:
        page.get_by_label(question).check()
        expect(page.locator(hidden)).to_be_hidden()
        calculate(page)
        expect(page.locator("#headline")).to_have_text(headline)


@with_and_without_script
def test_a_debt_in_periods_needs_no_minus_sign(visit, script):
    page = visit(java_script_enabled=script)
    page.get_by_role("link", name="Textbook form").click()
    page.get_by_label("What payment do I need?").check()
    expect(page.locator("#years")).to_be_hidden()
    page.locator("#pv_as").select_option("I owe")
    for name, value in {"pv": "200k", "fv": "0", "rate": "0.5", "periods": "360"}.items():
        page.locator(f"#{name}").fill(value)
    calculate(page)
    expect(page.locator("#headline")).to_have_text("Pay in each period $1,199.10")
    assert "year" not in page.locator("#plan").inner_text()


@with_and_without_script
def test_comparing_needs_no_url(visit, script):
    page = visit("/?pv=1000&rate=10&years=2&compounding=annually", java_script_enabled=script)
    page.get_by_role("link", name="Compare with another plan").click()
    for link, rate in (("Edit Plan B", "20"), ("Add a plan", "30")):
        page.get_by_role("link", name=link).click()
        page.locator("#rate").fill(rate)
        page.get_by_role("button", name="Save and compare").click()
    page.get_by_role("link", name="Remove Plan B").click()
    expect(page.locator(".plans .figure")).to_have_text(["$1,210.00", "$1,690.00"])
    expect(visit(page.locator("#link").get_attribute("href")).get_by_text("+$480.00").first).to_be_visible()


def test_a_reload_while_editing_keeps_the_comparison(visit):
    page = visit(
        "/compare/edit?pv=100&rate=1&years=1&compounding=annually&edit=b&a=pv%3D7%26rate%3D0%26years%3D1"
    )
    page.locator("#rate").fill("2")
    expect(page.locator("#headline")).to_contain_text("$102.00")
    page.reload()
    page.locator("#rate").press("Enter")
    expect(page.locator(".plans .figure")).to_have_text(["$7.00", "$102.00"])


def test_the_whole_journey_by_keyboard(visit):
    page = visit("/?pv=1000&rate=10&years=1&compounding=annually")
    for key in ("Tab", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#solve-fv")).to_be_focused()
    for _ in range(2):
        page.keyboard.press("Tab")
    page.keyboard.type("2000")
    page.keyboard.press("Enter")
    expect(page.locator("#headline")).to_contain_text("$2,200.00")


def test_a_phone_shares_through_its_own_sheet(visit):
    page = visit("/?pv=1&rate=2&years=3", width=390, has_touch=True, is_mobile=True)
    page.evaluate("() => { navigator.share = async (data) => { window.shared = data.url } }")
    page.locator("#share").tap()
    assert page.evaluate("window.shared") == page.url


@with_and_without_script
def test_the_textbook_form_opens_its_own_example_and_links_back_in_the_same_format(visit, script):
    page = visit("/?pv=5&rate=6&years=2&currency=EUR&locale=de-DE", java_script_enabled=script)
    page.get_by_role("link", name="Textbook form").click()
    # 1,000 × 1.005^60 + 100 × (1.005^60 − 1)/0.005
    expect(page.locator("#headline")).to_contain_text("8.325,85 €")
    page.locator("#periods").fill("0")
    calculate(page)
    expect(page.locator("#headline")).to_contain_text("1.000,00 €")
    page.get_by_role("link", name="Reset").click()
    expect(page.locator("#headline")).to_contain_text("8.325,85 €")
    page.get_by_role("link", name="Everyday form").click()
    expect(page.locator("#headline")).to_contain_text("300.850,72 €")
