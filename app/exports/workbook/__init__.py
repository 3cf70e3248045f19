"""The plan as a workbook of live formulas, with our figures cached for previewers."""

import io
from datetime import datetime

from xlsxwriter import Workbook

from ...finance.arithmetic import precise
from ...finance.projection import Result
from ...finance.schedule import Schedule
from .formats import Formats
from .plan_sheet import write_plan
from .schedule_sheet import write_schedule
from .working_sheet import write_working

MAX_WORKBOOK_ROWS = 6000
MEDIA_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

# A fixed date keeps the file, and so its ETag, the same for the same plan.
_CREATED = datetime(2000, 1, 1)


def workbook_of(result: Result, schedule: Schedule, link: str) -> bytes:
    file = io.BytesIO()
    with Workbook(file, {"in_memory": True}) as book, precise(result.account.digits):
        book.set_properties({"title": "Future value schedule", "created": _CREATED})
        formats = Formats(book, result.plan)
        plan_sheet, schedule_sheet, working_sheet = map(book.add_worksheet, ("Plan", "Schedule", "Working"))
        running = write_working(working_sheet, formats, schedule)
        write_schedule(schedule_sheet, formats, result, schedule, running)
        write_plan(book, plan_sheet, formats, result, running, link)
    return file.getvalue()
