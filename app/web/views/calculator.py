"""The calculator page."""

from flask import Blueprint, render_template

from ...inputs.form import PlanForm
from ...page.prefill import calendar_in, prefill
from ...page.result import result_page
from ...page.summary import summary_of
from ...service import Attempt, calculate
from .routing import exact, given

routes = Blueprint("calculator", __name__)


@routes.get("/")
@exact
def index() -> tuple[str, int]:
    attempt = calculate(PlanForm, given())
    return render_calculator("index.html", attempt, with_detail=True), 400 if attempt.errors else 200


@routes.get("/live", defaults={"with_detail": True})
@routes.get("/live/answer", defaults={"with_detail": False})
@exact
def live(with_detail: bool) -> str:
    """The parts that the script swaps in. A half-typed value is no failed request, so always 200."""
    return render_calculator("live.html", calculate(PlanForm, given()), with_detail=with_detail)


def render_calculator(
    template: str, attempt: Attempt[PlanForm], *, with_detail: bool, **values: object
) -> str:
    summary = page = None
    if calculation := attempt.calculation:
        prefill(attempt.form, calculation.result)
        summary = summary_of(calculation)
        page = result_page(calculation, summary) if with_detail else None
    values["calendar"] = calendar_in(attempt.form)
    values |= {"form": attempt.form, "errors": attempt.errors, "summary": summary, "page": page}
    return render_template(template, with_detail=with_detail, **values)
