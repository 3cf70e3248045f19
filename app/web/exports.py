"""The result as JSON, CSV and a workbook."""

from flask import Response, request
from flask.typing import ResponseReturnValue

from ..calculators.calculator import attempt
from ..render.exports import MAX_CSV_ROWS, result_json, schedule_csv
from ..report.report import Schedule
from ..report.sentences import Wording
from ..workbooks import WORKBOOKS
from ..workbooks.writer import MAX_WORKBOOK_ROWS, MEDIA_TYPE, workbook_file
from .downloads import download, refusal
from .hosting import address
from .routing import AnyCalculator, given

_say = Wording("sections/sentences.txt")


def json(calculator: AnyCalculator) -> ResponseReturnValue:
    tried = attempt(calculator, given())
    if not (answered := tried.answered):
        return {"errors": tried.errors}, 400
    return result_json(answered.report, f"{request.script_root}{calculator.page}?{answered.query}")


def csv(calculator: AnyCalculator) -> Response:
    tried = attempt(calculator, given())
    if not (answered := tried.answered):
        return refusal(tried.errors)
    report = answered.report
    if errors := _too_many_rows(report.schedule, MAX_CSV_ROWS, "CSV file"):
        return refusal(errors)
    return download(schedule_csv(report.schedule), "text/csv", "schedule.csv", report.name)


def workbook(calculator: AnyCalculator) -> Response:
    tried = attempt(calculator, given())
    if not (answered := tried.answered):
        return refusal(tried.errors)
    report, link = answered.report, f"{address.site()}{calculator.page}?{answered.query}"
    if errors := _too_many_rows(report.schedule, MAX_WORKBOOK_ROWS, "workbook"):
        return refusal(errors)
    title = report.name or f"{calculator.title} calculator"
    file = workbook_file(WORKBOOKS[calculator.name](answered.result, report), report.write, title, link)
    return download(file, MEDIA_TYPE, "schedule.xlsx", report.name)


def _too_many_rows(schedule: Schedule, most: int, file: str) -> dict[str, str]:
    if schedule.length <= most:
        return {}
    message = _say.too_many_rows(f"{schedule.length:,}", f"{most:,}", file, bool(schedule.period))
    return {"schedule" if schedule.period else "periods": message}
