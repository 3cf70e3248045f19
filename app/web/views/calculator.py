"""The calculator page."""

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from ...inputs.form import PlanForm
from ...inputs.locales import opening_choices
from ...inputs.query import is_tracker
from ...page.controls import Controls
from ...page.form_notes import assumptions_line, calendar_in
from ...page.prefill import examples_in, prefill
from ...page.result import result_page
from ...page.scenarios import in_own_format
from ...page.summary import summary_of
from ...service import Attempt, calculate
from .routing import exact, given

routes = Blueprint("calculator", __name__)


@routes.get("/")
@exact
def index() -> ResponseReturnValue:
    # A link looks the same to everyone; only the bare page follows the browser.
    is_bare = all(is_tracker(name) for name, _ in given())
    opening = list(opening_choices(request.accept_languages.values()).items()) if is_bare else []
    attempt = calculate(PlanForm, opening or given())
    html = render_calculator("index.html", attempt, with_detail=True)
    return html, 400 if attempt.errors else 200, [("Vary", "Accept-Language")] if is_bare else []


@routes.get("/live", defaults={"with_detail": True})
@routes.get("/live/answer", defaults={"with_detail": False})
@exact
def live(with_detail: bool) -> str:
    """The parts that the script swaps in. A half-typed value is no failed request, so always 200."""
    return render_calculator("live.html", calculate(PlanForm, given()), with_detail=with_detail)


def render_calculator(
    template: str, attempt: Attempt[PlanForm], *, with_detail: bool, **values: object
) -> str:
    form, calculation = attempt.form, attempt.calculation
    summary = summary_of(calculation) if calculation else None
    shown, examples = prefill(form, calculation), examples_in(form)
    return render_template(
        template,
        with_detail=with_detail,
        summary=summary,
        page=result_page(calculation, summary) if calculation and summary and with_detail else None,
        form=form,
        errors=attempt.errors,
        controls=Controls(attempt.errors, examples),
        shown=shown,
        examples=examples,
        calendar=calendar_in(form),
        assumed=assumptions_line(form),
        own_format=in_own_format(form),
        **values,
    )
