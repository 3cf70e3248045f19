"""“Got a different answer elsewhere?”"""

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from ...explain.report import report_json, report_on
from ...inputs.form import ExplainForm, PlanForm
from ...inputs.query import fill, parameters
from ...page.controls import Controls
from ...page.explanation import explanation_of
from ...service import calculate
from ...words.answer import answer_to
from ...words.labels import labels_for
from ...words.notes.typed import ignored_note
from .calculator import render_calculator
from .routing import exact, given

routes = Blueprint("explain", __name__)


@routes.get("/explain")
@exact
def page() -> tuple[str, int]:
    # The plan is read without `other`, so that a mistyped figure still leaves the table on show.
    attempt = calculate(PlanForm, [(name, value) for name, value in given() if name not in ("other", "use")])
    if not (calculation := attempt.calculation):
        return render_calculator("index.html", attempt, with_detail=True), 400
    form, _ = fill(ExplainForm, given())
    error, result = form.problems().get("other"), calculation.result
    quoted = None if error else form.other.quoted
    html = render_template(
        "explain.html",
        other=form.other,
        error=error,
        controls=Controls({"other": error} if error else {}),
        explanation=explanation_of(report_on(result, quoted), result.plan, quoted, form.other.typed),
        answer=answer_to(result, labels_for(result)),
        notes=list(ignored_note(calculation.unused.names)),
        query=calculation.query,
        plan_fields=parameters(calculation.query),
    )
    return html, 400 if error else 200


@routes.get("/explain.json")
@exact
def json() -> ResponseReturnValue:
    attempt = calculate(ExplainForm, given())
    if not (calculation := attempt.calculation):
        return {"errors": attempt.errors}, 400
    report = report_on(calculation.result, attempt.form.other.quoted)
    return report_json(report, calculation.result, f"{request.script_root}/")
