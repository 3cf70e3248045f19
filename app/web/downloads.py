"""Replies that are files."""

import re
import unicodedata
from urllib.parse import quote

from flask import Response, request
from flask.typing import ResponseReturnValue

from ..calculators.calculator import evaluate
from ..render.exports import MAX_CSV_ROWS, result_json, schedule_csv
from ..report.report import Schedule
from ..report.sentences import Sentences
from ..workbooks import WORKBOOKS
from ..workbooks.writer import MAX_WORKBOOK_ROWS, MEDIA_TYPE, workbook_file
from .calculator import AnyCalculator, given
from .hosting import addresses as address

_JOINERS = "\N{ZERO WIDTH NON-JOINER}\N{ZERO WIDTH JOINER}"
_MOST_BYTES = 200  # of a person's name: file systems allow 255 in all


def download(body: str | bytes, media_type: str, file: str, name: str = "") -> Response:
    """`name` is the person's own, and goes before `file` with only its words."""
    if words := _words(name):
        file = f"{'-'.join(words).encode()[:_MOST_BYTES].decode(errors='ignore')}-{file}"
    plain = unicodedata.normalize("NFKD", file).encode("ascii", "ignore").decode()
    plain = re.sub("[^A-Za-z0-9.-]", "", plain).lstrip("-.")
    disposition = f'attachment; filename="{plain}"'
    if plain != file:
        disposition += f"; filename*=UTF-8''{quote(file)}"
    return Response(body, mimetype=media_type, headers={"Content-Disposition": disposition})


def _words(name: str) -> list[str]:
    """Letters and digits, with the vowel marks, accents and joiners that follow them."""
    kept = " "
    for char in unicodedata.normalize("NFC", name):
        is_attached = kept[-1] != " " and (unicodedata.category(char)[0] == "M" or char in _JOINERS)
        kept += char if char.isalnum() or is_attached else " "
    return kept.split()


def refusal(errors: dict[str, str]) -> Response:
    return Response(
        "".join(f"{name}: {message}\n" for name, message in errors.items()), 400, mimetype="text/plain"
    )


# The result as JSON, CSV and a workbook.


_sentences = Sentences("sections/sentences.txt")


def json(calculator: AnyCalculator) -> ResponseReturnValue:
    evaluation = evaluate(calculator, given())
    if not (answered := evaluation.success):
        return {"errors": evaluation.errors}, 400
    return result_json(answered.report, f"{request.script_root}{calculator.page}?{answered.query}")


def csv(calculator: AnyCalculator) -> Response:
    evaluation = evaluate(calculator, given())
    if not (answered := evaluation.success):
        return refusal(evaluation.errors)
    report = answered.report
    if errors := _too_many_rows(report.schedule, MAX_CSV_ROWS, "CSV file"):
        return refusal(errors)
    return download(schedule_csv(report.schedule), "text/csv", "schedule.csv", report.name)


def workbook(calculator: AnyCalculator) -> Response:
    evaluation = evaluate(calculator, given())
    if not (answered := evaluation.success):
        return refusal(evaluation.errors)
    report, link = answered.report, f"{address.site()}{calculator.page}?{answered.query}"
    if errors := _too_many_rows(report.schedule, MAX_WORKBOOK_ROWS, "workbook"):
        return refusal(errors)
    title = report.name or f"{calculator.title} calculator"
    file = workbook_file(WORKBOOKS[calculator.name](answered.result, report), report.formatter, title, link)
    return download(file, MEDIA_TYPE, "schedule.xlsx", report.name)


def _too_many_rows(schedule: Schedule, most: int, file: str) -> dict[str, str]:
    if schedule.length <= most:
        return {}
    message = _sentences.too_many_rows(f"{schedule.length:,}", f"{most:,}", file, bool(schedule.period))
    return {"schedule" if schedule.period else "periods": message}
