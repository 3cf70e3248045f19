"""A calculator's own page, and the parts of it that the script swaps in."""

from collections.abc import Callable
from functools import partial, wraps
from typing import Any, ParamSpec, TypeVar

from flask import render_template, request
from flask.typing import ResponseReturnValue

from ..calculators.calculator import Answered, Attempt, Calculator, attempt
from ..finance.arithmetic import precise
from ..inputs.locales import opening_choices
from ..inputs.query import Parameters, is_tracker, parameters
from ..render.table import table_of

# What every route shares.


AnyCalculator = Calculator[Any, Any]
Arguments = ParamSpec("Arguments")
Reply = TypeVar("Reply")


def given() -> Parameters:
    """Unlike `request.args`, this survives bytes that are not UTF-8."""
    return parameters(request.query_string.decode(errors="replace"))


def exact(view: Callable[Arguments, Reply]) -> Callable[Arguments, Reply]:
    """Runs a view in our Decimal context; a thread's default of 28 digits would round large amounts."""

    @wraps(view)
    def in_context(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Reply:
        with precise():
            return view(*args, **kwargs)

    return in_context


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
