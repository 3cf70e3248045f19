"""A result in forms that leave the page: JSON and CSV for programs, and plain text for the Copy buttons.

The JSON's keys and the CSV's columns are permanent, because other programs rely on them.
"""

import csv
import io
import re

from ..report.formatting import Formatter
from ..report.formulas import Expr, Working
from ..report.report import Report, Schedule
from .formulas import as_excel, as_text

MAX_CSV_ROWS = 50_000

_FUNCTION_CALL = re.compile(r"[A-Z]\(")


def result_json(report: Report, link: str) -> dict[str, object]:
    """Return the body of `result.json`. `link` is the address of the plan's page."""
    notes = [note.text for note in report.notes]
    return report.json_figures | {"currency": report.formatter.currency, "link": link, "notes": notes}


def schedule_csv(schedule: Schedule) -> str:
    """Return the whole schedule as CSV."""
    output = io.StringIO()
    csv.writer(output).writerows(schedule.csv())
    return output.getvalue()


def results_text(report: Report, link: str) -> str:
    """Return the answer, key figures, assumptions and link as plain text."""
    summary = [report.answer.headline, report.answer.sentence, *report.events]
    if report.answer.chance:
        summary.insert(2, report.answer.chance.sentence)
    if report.name:
        summary.insert(0, report.name)

    figures = ["Key figures"]
    for bar in report.bars:
        figures += [f"{segment.label}: {segment.amount}" for segment in bar.segments]
    figures += [f"{fact.label}: {fact.text}" for fact in report.facts]

    assumptions = ["Assumptions"]
    assumptions += [f"{label}: {text}" for label, text in report.inputs.items()]
    return "\n\n".join("\n".join(lines) for lines in (summary, figures, assumptions, [link]))


def working_text(working: Working, formatter: Formatter) -> str:
    """Return every step of the working as plain text, with the equals signs of each step lined up."""
    paragraphs = []
    for step in (*working.main_steps, *working.detail_steps):
        lines = [formatter.number_format.localize_decimal_points(as_text(line)) for line in step.lines]
        indent = " " * len(step.name)
        right_side = f"\n{indent} = ".join(lines)
        heading = f"{step.title}. {step.note}" if step.note else step.title
        paragraphs.append(f"{heading}\n{step.name} = {right_side}")
    return "\n\n".join(paragraphs)


def formula_to_paste(formula: Expr, formatter: Formatter) -> str:
    """Return a formula to paste into a spreadsheet, with the locale's decimal mark and separator."""
    # Swiss spreadsheets have a decimal point, but separate arguments with semicolons all the same.
    uses_semicolons = formatter.number_format.decimal == "," or formatter.locale.endswith("-CH")
    separator = ";" if uses_semicolons else ","
    return "=" + formatter.number_format.localize_decimal_points(as_excel(formula, separator))


def paste_might_fail(formula: Expr, formatter: Formatter) -> bool:
    """Return whether pasting might fail, since Excel in other languages refuses English function names."""
    language = formatter.locale.partition("-")[0]
    return language != "en" and bool(_FUNCTION_CALL.search(as_excel(formula)))
