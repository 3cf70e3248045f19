"""A calculator's own page, and the parts of it that the script swaps in."""

from functools import partial
from typing import Any

from flask import render_template, request
from flask.typing import ResponseReturnValue

from ..calculators.calculator import Answered, Attempt, attempt
from ..inputs.locales import opening_choices
from ..inputs.query import is_tracker
from ..render.table import table_of
from .routing import AnyCalculator, given


def page(calculator: AnyCalculator) -> ResponseReturnValue:
    # A link looks the same to everyone; only the bare page follows the browser.
    is_bare = all(is_tracker(name) for name, _ in given())
    languages = (tag for tag, quality in request.accept_languages if quality)
    opening = list(opening_choices(languages).items()) if is_bare else []
    tried = attempt(calculator, opening or given())
    html = render("calculator.html", calculator, tried)
    return html, 400 if tried.errors else 200, [("Vary", "Accept-Language")] if is_bare else []


def live(calculator: AnyCalculator) -> str:
    """The answer and the form. A half-typed value is no failed request, so the status is always 200."""
    return render("live.html", calculator, _without_long_lists(attempt(calculator, given())))


def live_detail(calculator: AnyCalculator) -> str:
    return render("live_detail.html", calculator, attempt(calculator, given()))


def live_answer(calculator: AnyCalculator) -> str:
    return render(
        "live.html", calculator, _without_long_lists(attempt(calculator, given())), with_detail=False
    )


def _without_long_lists(tried: Attempt[Any, Any]) -> Attempt[Any, Any]:
    """The page has them already, and they would be half of the reply."""
    for field in (tried.form.currency, tried.form.locale):
        field.choices = {value: text for value, text in field.choices.items() if value == field.chosen}
    return tried


def render(
    template: str,
    calculator: AnyCalculator,
    tried: Attempt[Any, Any],
    with_detail: bool = True,
    **values: object,
) -> str:
    form, answered = tried.form, tried.answered
    page_number = int(form.page.data or 1) if answered else 1
    calculator.tidy(form, answered.result if answered else None)
    form.prepare(tried.errors)
    return render_template(
        template,
        calculator=calculator,
        form=form,
        errors=tried.errors,
        is_example=tried.is_example,
        report=answered.report if answered else None,
        query=answered.query if answered else "",
        with_detail=with_detail,
        detail_of=partial(_detail, calculator, answered, page_number) if answered else None,
        **values,
    )


def _detail(calculator: AnyCalculator, answered: Answered[Any], page_number: int) -> dict[str, object]:
    return {
        "working": calculator.working(answered.result),
        "what_if": calculator.what_if(answered.result),
        "table": table_of(answered.report, page_number),
        "wanted_page": page_number,
    }
