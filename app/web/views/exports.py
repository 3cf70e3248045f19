"""The result as JSON, CSV and a workbook."""

from flask import Blueprint, Response, request
from flask.typing import ResponseReturnValue

from ...exports.data import MAX_CSV_ROWS, result_json, schedule_csv, too_many_rows
from ...exports.workbook import MAX_WORKBOOK_ROWS, MEDIA_TYPE, workbook_of
from ...inputs.form import PlanForm
from ...service import calculate
from ...words.notes import notes_on
from ..hosting import address
from .downloads import download, refusal
from .routing import exact, given

routes = Blueprint("exports", __name__)


@routes.get("/result.json")
@exact
def json() -> ResponseReturnValue:
    attempt = calculate(PlanForm, given())
    if not (calculation := attempt.calculation):
        return {"errors": attempt.errors}, 400
    notes = notes_on(calculation)
    return result_json(calculation.result, f"{request.script_root}/?{calculation.query}", notes)


@routes.get("/schedule.csv")
@exact
def csv() -> Response:
    attempt = calculate(PlanForm, given())
    if not (calculation := attempt.calculation):
        return refusal(attempt.errors)
    if errors := too_many_rows(calculation.schedule, MAX_CSV_ROWS, "CSV file"):
        return refusal(errors)
    return download(
        schedule_csv(calculation.schedule), "text/csv", "schedule.csv", calculation.result.plan.name
    )


@routes.get("/schedule.xlsx")
@exact
def workbook() -> Response:
    attempt = calculate(PlanForm, given())
    if not (calculation := attempt.calculation):
        return refusal(attempt.errors)
    if errors := too_many_rows(calculation.schedule, MAX_WORKBOOK_ROWS, "workbook"):
        return refusal(errors)
    link = f"{address.site()}/?{calculation.query}"
    book = workbook_of(calculation.result, calculation.schedule, link)
    return download(book, MEDIA_TYPE, "schedule.xlsx", calculation.result.plan.name)
