"""A calculator's own page, and the parts of it that the script swaps in."""

from collections.abc import Callable
from functools import partial, wraps
from typing import Any, ParamSpec, TypeVar

from flask import render_template, request
from flask.typing import ResponseReturnValue

from ..calculators.calculator import Calculator, Evaluation, Success, evaluate
from ..finance.arithmetic import decimal_context
from ..inputs.locales import defaults_for_languages
from ..inputs.query import Params, is_tracker, parse_query
from ..render.table import build_table

# What every route shares.


AnyCalculator = Calculator[Any, Any]
Arguments = ParamSpec("Arguments")
Reply = TypeVar("Reply")


def given() -> Params:
    """Unlike `request.args`, this survives bytes that are not UTF-8."""
    return parse_query(request.query_string.decode(errors="replace"))


def exact(view: Callable[Arguments, Reply]) -> Callable[Arguments, Reply]:
    """Runs a view in our Decimal context; a thread's default of 28 digits would round large amounts."""

    @wraps(view)
    def in_context(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Reply:
        with decimal_context():
            return view(*args, **kwargs)

    return in_context


def page(calculator: AnyCalculator) -> ResponseReturnValue:
    # A link looks the same to everyone; only the bare page follows the browser.
    is_bare = all(is_tracker(name) for name, _ in given())
    languages = (tag for tag, quality in request.accept_languages if quality)
    opening = list(defaults_for_languages(languages).items()) if is_bare else []
    evaluation = evaluate(calculator, opening or given())
    html = render("calculator.html", calculator, evaluation)
    return html, 400 if evaluation.errors else 200, [("Vary", "Accept-Language")] if is_bare else []


def live(calculator: AnyCalculator) -> str:
    """The answer and the form. A half-typed value is no failed request, so the status is always 200."""
    return render("live.html", calculator, _without_long_lists(evaluate(calculator, given())))


def live_detail(calculator: AnyCalculator) -> str:
    return render("live_detail.html", calculator, evaluate(calculator, given()))


def live_answer(calculator: AnyCalculator) -> str:
    return render(
        "live.html", calculator, _without_long_lists(evaluate(calculator, given())), with_detail=False
    )


def _without_long_lists(evaluation: Evaluation[Any, Any]) -> Evaluation[Any, Any]:
    """The page has them already, and they would be half of the reply."""
    for field in (evaluation.form.currency, evaluation.form.locale):
        field.choices = {value: text for value, text in field.choices.items() if value == field.chosen}
    return evaluation


def render(
    template: str,
    calculator: AnyCalculator,
    evaluation: Evaluation[Any, Any],
    with_detail: bool = True,
    **values: object,
) -> str:
    form, answered = evaluation.form, evaluation.success
    page_number = int(form.page.data or 1) if answered else 1
    calculator.normalize_form(form, answered.result if answered else None)
    form.prepare_for_display(evaluation.errors)
    return render_template(
        template,
        calculator=calculator,
        form=form,
        errors=evaluation.errors,
        is_example=evaluation.is_example,
        report=answered.report if answered else None,
        query=answered.query if answered else "",
        with_detail=with_detail,
        detail_of=partial(_detail, calculator, answered, page_number) if answered else None,
        **values,
    )


def _detail(calculator: AnyCalculator, answered: Success[Any], page_number: int) -> dict[str, object]:
    return {
        "working": calculator.build_working(answered.result),
        "what_if": calculator.build_what_if(answered.result),
        "table": build_table(answered.report, page_number),
        "wanted_page": page_number,
    }
