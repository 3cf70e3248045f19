"""A result for programs: JSON and CSV. Keys and columns are permanent."""

import csv
import io

from ..report.report import Report, Schedule

MAX_CSV_ROWS = 50_000


def result_json(report: Report, link: str) -> dict[str, object]:
    notes = [note.text for note in report.notes]
    return report.figures | {"currency": report.write.currency, "link": link, "notes": notes}


def schedule_csv(schedule: Schedule) -> str:
    text = io.StringIO()
    csv.writer(text).writerows(schedule.csv())
    return text.getvalue()
