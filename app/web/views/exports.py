"""The result as JSON, CSV and a workbook."""

from flask import Blueprint, Response, request
from flask.typing import ResponseReturnValue

from ...exports.data import MAX_CSV_ROWS, result_json, schedule_csv, too_many_rows
from ...exports.workbook import MAX_WORKBOOK_ROWS, MEDIA_TYPE, workbook_of
from ...inputs.form import PlanForm
from ...service import calculate
from ...words.notes import notes_on
from ..hosting import address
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
        return _refuse(attempt.errors)
    if errors := too_many_rows(calculation.schedule, MAX_CSV_ROWS, "CSV file"):
        return _refuse(errors)
    return _download(schedule_csv(calculation.schedule), "schedule.csv", "text/csv")


@routes.get("/schedule.xlsx")
@exact
def workbook() -> Response:
    attempt = calculate(PlanForm, given())
    if not (calculation := attempt.calculation):
        return _refuse(attempt.errors)
    if errors := too_many_rows(calculation.schedule, MAX_WORKBOOK_ROWS, "workbook"):
        return _refuse(errors)
    link = f"{address.site()}/?{calculation.query}"
    return _download(workbook_of(calculation.result, calculation.schedule, link), "schedule.xlsx", MEDIA_TYPE)


def _download(body: str | bytes, name: str, media_type: str) -> Response:
    return Response(
        body, mimetype=media_type, headers={"Content-Disposition": f'attachment; filename="{name}"'}
    )


def _refuse(errors: dict[str, str]) -> Response:
    return Response(
        "".join(f"{name}: {message}\n" for name, message in errors.items()), 400, mimetype="text/plain"
    )
