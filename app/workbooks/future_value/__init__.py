"""The plan as a workbook: named inputs, a Working sheet with a row for each date, and the schedule."""

from ...calculators.future_value.report.schedule import CLOSING, REAL
from ...finance.arithmetic import decimal_context
from ...finance.future_value.result import Result
from ...finance.future_value.schedule import AccountSchedule
from ...report.report import Report
from ..cells import Entry, Workbook
from .layout import layout_of
from .sheets import schedule_sheet, working_sheet
from .summary import end_entries, input_entries, rate_entries, result_entries, warnings_of


def workbook_of(result: Result, report: Report) -> Workbook:
    table = AccountSchedule(result.account, by_period=report.schedule.unit != "year")
    charted = {"Balance": CLOSING} | ({REAL: REAL} if result.plan.inflation else {})
    with decimal_context(result.account.digits):
        layout = layout_of(result, table)
        schedule = schedule_sheet(result, table, report.schedule.unit, layout)
        results, inputs = list(result_entries(result, layout)), input_entries(result, layout)
        if not layout:
            return Workbook(results, inputs, {}, [schedule], charted, "Start")
        derived = {"Worked out from the inputs": [*rate_entries(layout), *end_entries(layout)]}
        sheets = [schedule, working_sheet(layout)]
        return Workbook(results, inputs, derived, sheets, charted, "Start", dict(warnings_of(layout)))


def inputs_of(result: Result, report: Report) -> list[Entry]:
    return input_entries(result, None)
