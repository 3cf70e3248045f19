"""A newcomer's first clicks, from a bare page: each gives the answer that was meant."""

import re
from itertools import permutations

import pytest
from playwright.sync_api import expect

from ..programs import sampled
from .test_sharing import calculate, with_and_without_script

# Each person's plan as they type it, and the headline of each question about it.
PEOPLE = {
    "saver": (
        "fv",
        {"pv": "5,000", "pmt": "200", "rate": "5", "years": "15"},
        {"fv": "$64,026.31", "pv": "$5,000.00", "pmt": "$200.00", "rate": "5%", "time": "15 years"},
    ),
    "borrower": (
        "pmt",
        {"pv_as": "debt", "pv": "250,000", "rate": "6.25", "years": "30"},
        # The payment is rounded to the cent, so the loan that fits it at exactly 6.25% is a little less.
        {
            "fv": "30 years",
            "pv": re.compile(r"^\$(249,999\.51|250,000\.00)$"),
            "pmt": "$1,539.29",
            "rate": "6.25%",
            "time": "30 years",
        },
    ),
    "drawing down": (
        "pmt",
        {"pv": "120,000", "fv": "0", "rate": "0", "years": "10"},
        {"fv": "10 years", "pv": "$120,000.00", "pmt": "$1,000.00", "rate": "0%", "time": "10 years"},
    ),
}


def settled(page):
    expect(page.locator("[data-state]")).to_have_count(0)


def ask(page, question):
    page.locator(f"#solve-{question}").check()
    settled(page)


def enter(page, values):
    for name, value in values.items():
        box = page.locator(f"#{name}")
        (box.select_option if name.endswith("_as") else box.fill)(value)


def figure(page):
    return expect(page.locator("#headline .figure"))


@pytest.mark.parametrize("person", PEOPLE)
def test_every_pair_of_questions(visit, person):
    first, values, answers = PEOPLE[person]
    page = visit()
    ask(page, first)
    enter(page, values)
    figure(page).to_have_text(answers[first])
    plan = page.url
    for one, other in sampled(permutations(answers, 2), 7):
        page.goto(plan)
        for question in (one, other):
            ask(page, question)
            figure(page).to_have_text(answers[question])
        expect(page.locator("#answer")).not_to_contain_text("example")


@with_and_without_script
@pytest.mark.parametrize(
    ("question", "values", "headline"),
    [
        ("pmt", PEOPLE["borrower"][1], "Repay each month $1,539.29"),
        ("pv", {"fv": "50,000", "rate": "5", "years": "10"}, "Present value $30,358.05"),
        ("time", {"fv": "20,000", "pv": "9,000", "rate": "7"}, "Time to reach your target 11.44 years"),
        ("rate", {"fv": "20,000", "pv": "20,000", "years": "10"}, "Return needed per year 0%"),
    ],
)
def test_untouched_example_values_give_way(visit, script, question, values, headline):
    page = visit(java_script_enabled=script)
    ask(page, question)
    enter(page, values)
    calculate(page)
    expect(page.locator("#headline")).to_have_text(headline)


def test_every_question_opens_on_an_example_that_says_so(visit):
    page = visit()
    for question in ("pmt", "time", "rate", "pv", "fv"):
        ask(page, question)
        expect(page.locator(".status")).to_contain_text("xample")
        expect(page.locator("#answer")).not_to_contain_text("borrow")
    figure(page).to_have_text("$300,850.72")


def test_payments_alone_are_worth_their_present_value(visit):
    page = visit("/?pmt=200&rate=5&years=15")
    ask(page, "pv")
    figure(page).to_have_text(f"${200 * (1 - (1 + 0.05 / 12) ** -180) / (0.05 / 12):,.2f}")
    expect(page.locator("#answer")).not_to_contain_text("Payment 1 ")


def test_working_out_a_withdrawal_runs_the_savings_down(visit):
    page = visit("/?pmt=100&rate=0&years=3&change1=payment&after1=2&amount1=-1")
    page.get_by_label("work this out for me").check()
    figure(page).to_have_text("$200.00")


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


def test_a_link_shows_whole_cents_and_keeps_its_meaning(visit):
    page = visit("/?SOLVE=time&Fv=300850.7184&pv=10000&pmt=500&rate=7")
    expect(page.locator("#fv")).to_have_value("300,850.72")
    calculate(page)
    settled(page)
    figure(page).to_have_text("20 years")


@with_and_without_script
def test_changing_the_number_format_rewrites_the_boxes(visit, script):
    page = visit("/?pv=10000&pmt=12.5&rate=4.125&years=2.125", java_script_enabled=script)
    page.evaluate("document.querySelectorAll('#plan details').forEach(it => it.open = true)")
    page.locator("#locale").select_option("de-DE")
    calculate(page)
    for name, value in {"pv": "10.000", "pmt": "12,50", "rate": "4,125", "years": "2,125"}.items():
        expect(page.locator(f"#{name}")).to_have_value(value)
    page.get_by_role("link", name="Loan", exact=True).click()
    figure(page).to_have_text("1.199,10 $")


def test_looking_at_another_question_keeps_what_was_typed(visit):
    page = visit("/?pv=120000&pmt=-2000&rate=0&years=10&at_zero=stop")
    for question, answer in (("time", "5 years"), ("pmt", "$1,000.00")):
        ask(page, question)
        figure(page).to_have_text(answer)


def test_a_financial_calculators_signs_are_explained_and_leave_the_target_alone(visit):
    page = visit("/?mode=periods&pv=1000&rate=10&periods=2")
    ask(page, "rate")
    enter(page, {"pv": "-1000"})
    calculate(page)
    expect(page.locator("#answer")).to_contain_text("a minus sign here means a debt")
    expect(page.locator("#fv")).to_have_value("1,210")
