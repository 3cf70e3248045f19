"""The calculator page."""

from flask import Blueprint

from ...inputs.form import PlanForm
from ...page.prefill import prefill
from ...page.result import result_page
from ...service import Attempt, calculate
from ..templating import render
from .routing import exact, given

routes = Blueprint("calculator", __name__)


@routes.get("/")
@exact
def index() -> tuple[str, int]:
    attempt = calculate(PlanForm, given())
    return render_calculator("index.html", attempt), 400 if attempt.errors else 200


@routes.get("/live")
@exact
def live() -> str:
    """The same page for the script to swap in. A half-typed value is no failed request, so always 200."""
    return render_calculator("index.html", calculate(PlanForm, given()))


def render_calculator(template: str, attempt: Attempt[PlanForm], **values: object) -> str:
    form, page = attempt.form, None
    if attempt.calculation:
        prefill(form, attempt.calculation.result)
        page = result_page(attempt.calculation)
    return render(template, form=form, errors=attempt.errors, page=page, **values)
