"""The routes that give a result as JSON, as CSV and as an Excel workbook."""

import io
import unicodedata

from flask import Response, send_file, url_for
from flask.typing import ResponseReturnValue

from ..calculators.calculator import AnyCalculator, evaluate
from ..render.exports import MAX_CSV_ROWS, result_json, schedule_csv
from ..report.report import Schedule
from ..report.sentences import Sentences
from ..workbooks import WORKBOOKS
from ..workbooks.writer import MAX_WORKBOOK_ROWS, MEDIA_TYPE, build_workbook_file
from .calculator import blueprint, query_params, with_decimal_context
from .hosting.addresses import absolute_url

# Persian and Sinhala, among others, spell words with these.
_JOINERS = "\N{ZERO WIDTH NON-JOINER}\N{ZERO WIDTH JOINER}"
# File systems allow 255 bytes for the whole file name.
_MAX_NAME_BYTES = 200

_sentences = Sentences("sections/sentences.txt")


@blueprint.get("/result.json")
@with_decimal_context
def result_as_json(calculator: AnyCalculator) -> ResponseReturnValue:
    """Return the result's figures, or a message for each parameter that is wrong."""
    evaluation = evaluate(calculator, query_params())
    success = evaluation.success
    if not success:
        return {"errors": evaluation.errors}, 400
    return result_json(success.report, f"{url_for('.page')}?{success.query}")


@blueprint.get("/schedule.csv")
@with_decimal_context
def schedule_as_csv(calculator: AnyCalculator) -> Response:
    """Send the whole schedule as a CSV file."""
    evaluation = evaluate(calculator, query_params())
    if not evaluation.success:
        return errors_as_text(evaluation.errors)
    report = evaluation.success.report
    if errors := _check_length(report.schedule, MAX_CSV_ROWS, "CSV file"):
        return errors_as_text(errors)

    file_name = download_name(calculator, "schedule.csv", report.name)
    return send_download(schedule_csv(report.schedule).encode(), "text/csv", file_name)


@blueprint.get("/schedule.xlsx")
@with_decimal_context
def schedule_as_workbook(calculator: AnyCalculator) -> Response:
    """Send the plan as a workbook of live formulas, which links back to its page."""
    evaluation = evaluate(calculator, query_params())
    success = evaluation.success
    if not success:
        return errors_as_text(evaluation.errors)
    report = success.report
    if errors := _check_length(report.schedule, MAX_WORKBOOK_ROWS, "workbook"):
        return errors_as_text(errors)

    workbook = WORKBOOKS[calculator.name](success.result, report)
    title = report.name or f"{calculator.title} calculator"
    link = f"{absolute_url('.page')}?{evaluation.form.workbook_query(success.query)}"
    content = build_workbook_file(workbook, report.formatter, title, link)
    return send_download(content, MEDIA_TYPE, download_name(calculator, "schedule.xlsx", report.name))


def send_download(content: bytes, mimetype: str, file_name: str) -> Response:
    """Return a response that the browser saves as a file."""
    response = send_file(
        io.BytesIO(content), mimetype, as_attachment=True, download_name=file_name, conditional=False
    )
    # The file is in memory, so it can be given an ETag and compressed like any other response.
    response.direct_passthrough = False
    return response


def errors_as_text(errors: dict[str, str]) -> Response:
    """Return a 400 response, with a line for each parameter that is wrong."""
    lines = [f"{name}: {message}\n" for name, message in errors.items()]
    return Response("".join(lines), 400, mimetype="text/plain")


def _check_length(schedule: Schedule, max_rows: int, file_kind: str) -> dict[str, str]:
    """Return an error if the schedule has too many rows for this kind of file, and otherwise nothing."""
    if schedule.length <= max_rows:
        return {}
    has_yearly_form = bool(schedule.period)
    message = _sentences.too_many_rows(f"{schedule.length:,}", f"{max_rows:,}", file_kind, has_yearly_form)
    return {"schedule" if has_yearly_form else "periods": message}


def download_name(calculator: AnyCalculator, ending: str, plan_name: str = "") -> str:
    """Return a file name such as `Our-house-loan-schedule.csv`, with only the words of the plan's name."""
    file_name = f"{calculator.name.replace('_', '-')}-{ending}"
    words = _words_in(plan_name)
    if not words:
        return file_name
    prefix = "-".join(words).encode()[:_MAX_NAME_BYTES].decode(errors="ignore")
    return f"{prefix}-{file_name}"


def _words_in(text: str) -> list[str]:
    """Split text into runs of letters and digits, with the accents, vowel marks and joiners on them."""
    kept = []
    is_in_word = False
    for char in unicodedata.normalize("NFC", text):
        is_mark = unicodedata.category(char).startswith("M") or char in _JOINERS
        is_in_word = char.isalnum() or (is_in_word and is_mark)
        kept.append(char if is_in_word else " ")
    return "".join(kept).split()
