"""Comparing plans, and editing one of them without touching a URL."""

from urllib.parse import urlencode

from flask import Blueprint, Response, redirect, render_template, request
from flask.typing import ResponseReturnValue

from ...exports.workbook import MEDIA_TYPE, comparison_workbook
from ...inputs.form import PlanForm
from ...inputs.slots import SLOTS, plan_being_edited, read_slots, write_slots
from ...page.comparison import add_query, cards_of, comparison_of
from ...service import calculate, calculate_each
from ...words.notes.typed import ignored_note
from ..hosting import address
from .calculator import render_calculator
from .downloads import download, refusal
from .routing import exact, given

routes = Blueprint("compare", __name__)


@routes.get("/compare")
@exact
def page() -> tuple[str, int]:
    plans = calculate_each(given())
    html = render_template(
        "compare.html",
        cards=cards_of(plans),
        comparison=comparison_of(plans.results) if plans.results else None,
        add_query=add_query(plans),
        notes=list(ignored_note(plans.unknown_names)),
        query=urlencode(plans.slots),
    )
    return html, 400 if plans.errors else 200


@routes.get("/compare.xlsx")
@exact
def workbook() -> Response:
    plans = calculate_each(given())
    if errors := {letter: ". ".join(messages) for letter, messages in plans.errors.items()}:
        return refusal(errors)
    if not plans.results:
        return refusal({"a": "Add a plan to compare"})
    link = f"{address.site()}/compare?{urlencode(plans.slots)}"
    return download(comparison_workbook(plans.results, link), MEDIA_TYPE, "comparison.xlsx")


@routes.get("/compare/edit")
@exact
def edit() -> ResponseReturnValue:
    """The calculator's form for plan `edit`; with `save`, back to the comparison."""
    values, slots = dict(given()), read_slots(given())
    if (letter := values.get("edit", "")) in SLOTS:
        attempt = calculate(PlanForm, plan_being_edited(given()))
        if not attempt.calculation or "save" not in values:
            html = render_calculator("edit.html", attempt, with_detail=False, letter=letter, slots=slots)
            return html, 400 if attempt.errors else 200
        slots[letter] = attempt.calculation.query
    return redirect(f"{request.script_root}/compare?{write_slots(slots)}")
