"""Changing the question in a browser never changes what was typed, with or without script."""

import pytest
from playwright.sync_api import expect

from .test_sharing import calculate

# For each page: what a person types, and the questions that they then visit before returning to the first.
TOURS = {
    "/": ({"pv": "2,500", "pmt": "250", "rate": "6.5", "years": "12"}, ["pmt", "time", "rate", "pv", "fv"]),
    "/loan": (
        {"amount": "5,000", "rate": "19.9", "years": "3"},
        ["amount", "time", "rate", "balloon", "payment"],
    ),
    "/retire": (
        {"age": "42", "retire": "67", "savings": "80,000", "saving": "900", "spending": "2,500"},
        ["saving", "spending", "age", "lasts"],
    ),
}

with_and_without_script = pytest.mark.parametrize("script", [True, False], ids=["script", "no script"])


def update(page, script):
    if not script:
        with page.expect_navigation():
            calculate(page)
    expect(page.locator("[data-state], [aria-busy]")).to_have_count(0)


def enter(page, script, values):
    for name, value in values.items():
        page.locator(f"#{name}").fill(value)
    update(page, script)


def ask(page, script, question):
    page.locator(f"#solve-{question}").check()
    update(page, script)


@with_and_without_script
@pytest.mark.parametrize("path", TOURS)
def test_a_tour_of_the_questions_and_back_leaves_every_box_as_typed(visit, script, path):
    typed, questions = TOURS[path]
    page = visit(path, java_script_enabled=script)
    enter(page, script, typed)
    first_headline = page.locator("#headline").inner_text()
    for question in questions:
        ask(page, script, question)
        expect(page.locator("#answer")).not_to_contain_text("example")
        for name, value in typed.items():
            expect(page.locator(f"#{name}")).to_have_value(value)
    expect(page.locator("#headline")).to_have_text(first_headline, use_inner_text=True)


@with_and_without_script
def test_how_long_uses_the_persons_own_payment(visit, script):
    page = visit(java_script_enabled=script)
    figure = expect(page.locator("#headline .figure"))
    enter(page, script, {"pmt": "300"})
    figure.to_have_text("$196,665.39")
    ask(page, script, "pmt")
    expect(page.locator("#fv")).to_have_value("196,665.39")
    enter(page, script, {"fv": "500,000"})
    ask(page, script, "time")
    figure.to_have_text("31 years 6 months")
    ask(page, script, "fv")
    figure.to_have_text("$196,665.39")


def test_reload_and_back_keep_the_hidden_box_and_the_units_as_typed(visit):
    page = visit("/retire")
    enter(page, True, {"saving": "900", "spending": "60,000 a year"})
    ask(page, True, "saving")

    def expect_as_typed():
        expect(page.locator("#saving")).to_have_value("900")
        expect(page.locator("#spending")).to_have_value("60,000 a year")

    page.reload()
    expect_as_typed()
    with page.expect_navigation():
        page.locator("#chance").get_by_role("link", name="Save").click()
    page.go_back()
    expect_as_typed()
