"""The plan as a workbook of live formulas, with our figures cached for previewers."""

import io
from datetime import datetime

from xlsxwriter import Workbook

from ...finance.arithmetic import precise
from ...finance.projection import Result
from ...finance.schedule import Schedule
from ...words.labels import row_unit
from .comparison import write_comparison
from .formats import Book, Formats
from .plan_sheet import write_plan
from .report import add_chart, fit_to_page
from .schedule_sheet import write_schedule
from .working_sheet import write_working

MAX_WORKBOOK_ROWS = 6000
MEDIA_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

# A fixed date keeps the file, and so its ETag, the same for the same plan.
_CREATED = datetime(2000, 1, 1)


def workbook_of(result: Result, schedule: Schedule, link: str) -> bytes:
    file = io.BytesIO()
    with _book(file, result.plan.name or "Future value schedule") as book, precise(result.account.digits):
        formats = Formats(book, result.plan)
        plan_sheet, schedule_sheet, working_sheet = map(book.add_worksheet, ("Plan", "Schedule", "Working"))
        running = write_working(working_sheet, formats, schedule)
        series = write_schedule(schedule_sheet, formats, result, schedule, running)
        rows, width = write_plan(book, plan_sheet, formats, result, running, link)
        if schedule.length:
            add_chart(book, plan_sheet, rows, series, result.plan, width, row_unit(schedule))
        fit_to_page(plan_sheet, pages_long=1)
        fit_to_page(schedule_sheet)
        working_sheet.hide()
    return file.getvalue()


def comparison_workbook(results: dict[str, Result], link: str) -> bytes:
    file = io.BytesIO()
    with _book(file, "Plans compared") as book:
        write_comparison(book, results, link)
    return file.getvalue()


def _book(file: io.BytesIO, title: str) -> Book:
    # Nothing that anyone types becomes a formula or a link.
    book = Workbook(file, {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False})
    book.set_properties({"title": title, "created": _CREATED})
    return book
