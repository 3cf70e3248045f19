"""The calculator page."""

from flask import Blueprint

from ..inputs.currencies import currency
from ..inputs.form import PlanForm
from ..inputs.link import query_of
from ..present.page import result_page
from ..present.prefill import prefill
from ..service import Attempt, calculate
from .routing import exact, given
from .templating import render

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
    form, calculation, page = attempt.form, attempt.calculation, None
    if calculation:
        result = calculation.result
        prefill(form, result)
        page = result_page(result, calculation.schedule, calculation.page, calculation.unused.names)
        values |= {
            "yearly_query": query_of(result.plan),
            "period_query": query_of(result.plan, by_period=True),
        }
    symbol = currency(form.currency.data or "USD").symbol
    return render(
        template,
        form=form,
        errors=attempt.errors,
        calculation=calculation,
        page=page,
        symbol=symbol,
        **values,
    )
