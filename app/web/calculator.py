"""A calculator's main page (`/`, `/loan` and `/retire`), and the parts of it that the script swaps in.

The blueprint is registered once for each calculator, so `/live` here also serves `/loan/live` and
`/retire/live`, and `url_for(".page")` is the main page of whichever calculator is being asked.
"""

from collections.abc import Callable
from functools import wraps
from typing import NamedTuple, ParamSpec, TypeVar

from flask import Blueprint, Response, make_response, render_template, request

from ..calculators.calculator import AnyCalculator, AnyEvaluation, evaluate
from ..finance.arithmetic import decimal_context
from ..inputs.form import CalculatorForm
from ..inputs.locales import defaults_for_languages
from ..inputs.query import Params, is_tracker, parse_query
from ..render.table import Table, build_table
from ..report.formulas import Working
from ..report.report import WhatIf

blueprint = Blueprint("calculator", __name__)

Arguments = ParamSpec("Arguments")
Reply = TypeVar("Reply")


class Detail(NamedTuple):
    """The sections below the answer, which cost far more to build than the answer does."""

    working: Working
    what_if: list[WhatIf]
    table: Table
    requested_page: int  # of the schedule; it may be past the last


def with_decimal_context(view: Callable[Arguments, Reply]) -> Callable[Arguments, Reply]:
    """Run a view in our Decimal context, because a thread's default 28 digits would round large amounts."""

    @wraps(view)
    def wrapper(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Reply:
        with decimal_context():
            return view(*args, **kwargs)

    return wrapper


# The empty rule is the prefix itself: `/`, `/loan` or `/retire`.
@blueprint.get("", strict_slashes=False)
@with_decimal_context
def page(calculator: AnyCalculator) -> Response:
    """Show the form and the result for the plan in the query, or for an example if there is none."""
    params = query_params()
    # A link looks the same to everyone. Only the bare page follows the browser's language.
    is_bare = all(is_tracker(name) for name, _ in params)
    if is_bare:
        params = _browser_defaults() or params

    evaluation = evaluate(calculator, params)
    detail = _build_detail(calculator, evaluation)
    html = render_form_page("calculator.html", calculator, evaluation, detail=detail)

    response = make_response(html, 400 if evaluation.errors else 200)
    if is_bare:
        response.vary.add("Accept-Language")
    return response


@blueprint.get("/live")
@with_decimal_context
def live(calculator: AnyCalculator) -> str:
    """Return the answer and the form, which the script swaps in as the person types.

    The status is always 200, because a half-typed value is not a failed request.
    """
    evaluation = evaluate(calculator, query_params())
    _drop_unchosen_options(evaluation.form)
    return render_form_page("live.html", calculator, evaluation)


@blueprint.get("/live/detail")
@with_decimal_context
def live_detail(calculator: AnyCalculator) -> str:
    """Return the chart, formula, what-if and schedule, which the script swaps in once typing pauses."""
    evaluation = evaluate(calculator, query_params())
    detail = _build_detail(calculator, evaluation)
    return render_form_page("live_detail.html", calculator, evaluation, detail=detail)


@blueprint.get("/live/answer")
@with_decimal_context
def live_answer(calculator: AnyCalculator) -> str:
    """Return what `/live` does, for the page that edits one plan of a comparison."""
    evaluation = evaluate(calculator, query_params())
    _drop_unchosen_options(evaluation.form)
    return render_form_page("live.html", calculator, evaluation, is_editing=True)


def query_params() -> Params:
    """Return the request's parameters. Unlike `request.args`, this survives bytes that are not UTF-8."""
    return parse_query(request.query_string.decode(errors="replace"))


def render_form_page(
    template: str,
    calculator: AnyCalculator,
    evaluation: AnyEvaluation,
    *,
    detail: Detail | None = None,
    is_editing: bool = False,
    **context: object,
) -> str:
    """Get the form ready to show, and render a template that has it beside the answer or the errors.

    `is_editing` says that the form edits one plan of a comparison.
    """
    form = evaluation.form
    success = evaluation.success
    calculator.normalize_form(form, success.result if success else None)
    form.prepare_for_display(evaluation.errors)
    return render_template(
        template,
        calculator=calculator,
        form=form,
        errors=evaluation.errors,
        is_example=evaluation.is_example,
        report=success.report if success else None,
        query=success.query if success else "",
        detail=detail,
        is_editing=is_editing,
        **context,
    )


def _browser_defaults() -> Params:
    """Return the number format and currency that suit the browser's languages, as parameters."""
    languages = [tag for tag, quality in request.accept_languages if quality > 0]
    return list(defaults_for_languages(languages).items())


def _build_detail(calculator: AnyCalculator, evaluation: AnyEvaluation) -> Detail | None:
    success = evaluation.success
    if not success:
        return None
    requested_page = int(evaluation.form.page.data or 1)
    return Detail(
        working=calculator.build_working(success.result),
        what_if=calculator.build_what_if(success.result),
        table=build_table(success.report, requested_page),
        requested_page=requested_page,
    )


def _drop_unchosen_options(form: CalculatorForm) -> None:
    """Keep only the chosen currency and locale. The page has the others, and they would double the reply."""
    for field in (form.currency, form.locale):
        field.choices = {value: label for value, label in field.choices.items() if value == field.chosen}
