"""A newcomer's first clicks, from a bare page: each gives the answer that was meant."""

import pytest
from playwright.sync_api import expect

from .test_sharing import calculate, with_and_without_script


def settled(page):
    expect(page.locator("[data-state], [aria-busy]")).to_have_count(0)


def ask(page, question):
    page.locator(f"#solve-{question}").check()
    settled(page)


def enter(page, values):
    for name, value in values.items():
        box = page.locator(f"#{name}")
        (box.select_option if name.endswith("_as") else box.fill)(value)


def figure(page):
    return expect(page.locator("#headline .figure"))


@with_and_without_script
def test_the_untouched_example_gives_way_to_a_single_sum_for_a_present_value(visit, script):
    page = visit(java_script_enabled=script)
    ask(page, "pv")
    calculate(page)
    expect(page.locator("#pmt")).to_have_value("")
    enter(page, {"fv": "50,000", "rate": "5", "years": "10"})
    calculate(page)
    expect(page.locator("#headline")).to_have_text("Present value $30,358.05")


def test_every_question_opens_on_an_example_that_says_so(visit):
    page = visit()
    for question in ("pmt", "time", "rate", "pv", "fv"):
        ask(page, question)
        expect(page.locator("#answer")).to_contain_text("This is an example")
        expect(page.locator("#answer")).not_to_contain_text("Owing")
    figure(page).to_have_text("$300,850.72")


def test_reload_back_and_forward_show_the_same_question_form_and_answer(visit):
    def screen():
        boxes = page.locator("#plan :is(input[type=text], select, :checked):visible")
        return boxes.evaluate_all("all => all.map(box => box.value)"), page.locator("#headline").inner_text()

    page, screens = visit("/?pv=5000&pmt=200&rate=5&years=15"), []
    for question in ("fv", "time", "pmt"):
        ask(page, question)
        screens.append(screen())
    page.reload()
    assert screen() == screens[2]
    for move, expected in (
        (page.go_back, screens[1]),
        (page.go_back, screens[0]),
        (page.go_forward, screens[1]),
    ):
        move()
        expect(page.locator("#headline")).to_have_text(expected[1], use_inner_text=True)
        assert screen() == expected


@pytest.mark.parametrize(
    ("locale", "more", "fewer", "inside"),
    [
        ("en-US", "100,000", "1,000", "170,000"),
        ("de-DE", "100.000", "1.000", "170.000"),
        ("en-IN", "1,00,000", "1,000", "1,70,000"),
    ],
)
def test_an_amount_regroups_as_it_is_edited_and_the_caret_stays(visit, locale, more, fewer, inside):
    page = visit(locale=locale)
    box = page.locator("#pv")
    for keys, text in (
        (["End", "0"], more),
        (["Backspace"] * 2, fewer),
        (["0", "Home", "ArrowRight", "7"], inside),
    ):
        for key in keys:
            box.press(key)
        expect(box).to_have_value(text)
        expect(page.locator(".sentence")).to_contain_text(text)
    assert box.evaluate("box => box.value[box.selectionStart - 1]") == "7"


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("€1000,-", "$1,000"),
        ("CHF 1'000.–", "$1,000"),
        ("1.2 million", "$1,200,000"),
        ("1.234,56", "$1,234.56"),
        ("1,5", "$1.50"),
    ],
)
def test_an_amount_typed_another_way_is_left_alone_and_read(visit, typed, shown):
    page = visit()
    page.locator("#pv").clear()
    page.keyboard.type(typed)
    expect(page.locator(".sentence")).to_contain_text(f"Starting with {shown} and")


@with_and_without_script
def test_each_of_two_readings_is_one_click(visit, script):
    page = visit(java_script_enabled=script, expected_error="400")
    page.locator("#pv").fill("25.000")
    calculate(page)
    page.locator("#pv-error").get_by_role("button", name="Twenty-five thousand").click()
    expect(page.locator(".sentence")).to_contain_text("Starting with $25,000 and")
    expect(page.locator("#pv")).to_have_value("25,000")


def test_a_box_shows_what_is_computed(visit):
    page = visit("/?SOLVE=time&Fv=300850.7184&pv=10000&pmt=500&rate=7")
    expect(page.locator("#fv")).to_have_value("300,850.7184")
    calculate(page)
    settled(page)
    figure(page).to_have_text("20 years")


@with_and_without_script
def test_changing_the_number_format_rewrites_the_boxes(visit, script):
    page = visit("/?pv=10000&pmt=12.5&rate=4.125&years=2.125", java_script_enabled=script)
    page.evaluate("document.querySelectorAll('#plan details').forEach(details => details.open = true)")
    page.locator("#locale").select_option("de-DE")
    calculate(page)
    for name, value in {"pv": "10.000", "pmt": "12,50", "rate": "4,125", "years": "2,125"}.items():
        expect(page.locator(f"#{name}")).to_have_value(value)
    page.get_by_role("link", name="Lump sum").click()
    figure(page).to_have_text("19.671,51 $")


def test_a_financial_calculators_signs_are_explained_and_leave_the_target_alone(visit):
    page = visit("/?mode=periods&pv=1000&rate=10&periods=2")
    ask(page, "rate")
    enter(page, {"pv": "-1000"})
    calculate(page)
    expect(page.locator("#answer")).to_contain_text("a minus sign here means money owed or taken out")
    expect(page.locator("#fv")).to_have_value("1,210")
