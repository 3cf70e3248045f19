"""A result for programs: JSON and CSV. Keys and columns are permanent."""

import csv
import io
import re

from ..report.formatting import Formatter
from ..report.formulas import Expr, Working
from ..report.report import Report, Schedule
from .formulas import as_excel, as_text

MAX_CSV_ROWS = 50_000


def result_json(report: Report, link: str) -> dict[str, object]:
    notes = [note.text for note in report.notes]
    return report.json_figures | {"currency": report.formatter.currency, "link": link, "notes": notes}


def schedule_csv(schedule: Schedule) -> str:
    text = io.StringIO()
    csv.writer(text).writerows(schedule.csv())
    return text.getvalue()


# Parts of a page as plain text, for its Copy buttons.


def results_text(report: Report, link: str) -> str:
    answer = report.answer
    figures = [f"{part.label}: {part.amount}" for bar in report.bars for part in bar.segments]
    figures += [f"{fact.label}: {fact.text}" for fact in report.facts]
    sections = (
        [*filter(None, [report.name]), answer.headline, answer.sentence, *report.events],
        ["Key figures", *figures],
        ["Assumptions", *(f"{label}: {text}" for label, text in report.inputs.items())],
        [link],
    )
    return "\n\n".join("\n".join(lines) for lines in sections)


def working_text(working: Working, formatter: Formatter) -> str:
    blocks = []
    for title, name, lines in (*working.lead, *working.steps):
        sides = f"\n{' ' * len(name)} = ".join(
            formatter.number_format.ungrouped(as_text(line)) for line in lines
        )
        blocks.append(f"{title}\n{name} = {sides}")
    return "\n\n".join(blocks)


def may_not_paste(formula: Expr, formatter: Formatter) -> bool:
    """Excel in another language takes only its own names for functions."""
    return formatter.locale.partition("-")[0] != "en" and bool(re.search(r"[A-Z]\(", as_excel(formula)))


def formula_to_paste(formula: Expr, formatter: Formatter) -> str:
    # Swiss spreadsheets have a decimal point, and semicolons all the same.
    separator = ";" if formatter.number_format.decimal == "," or formatter.locale.endswith("-CH") else ","
    return "=" + formatter.number_format.ungrouped(as_excel(formula, separator))
