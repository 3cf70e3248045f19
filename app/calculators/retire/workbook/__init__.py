"""The plan as a workbook: named inputs, and a row for every month up to `until`."""

from ....finance.retirement.result import Result
from ....report.report import Report
from ....report.workbook import Workbook
from .entries import derived_entries, fixed_entries, input_entries, result_entries, warnings_of
from .months import CLOSING, REAL, MonthsSheet
from .years import years_sheet


def workbook_of(result: Result, report: Report) -> Workbook:
    months, inputs = MonthsSheet(result), input_entries(result.plan)
    years = [years_sheet(months)] if report.schedule.unit == "year" else []
    return Workbook(
        results=result_entries(result, months),
        inputs=inputs,
        others={
            "Fixed, because they set the rows": fixed_entries(result.plan),
            "Worked out from the inputs": derived_entries(result),
        },
        sheets=[*years, months.sheet()],
        charted={REAL: REAL, "Balance": CLOSING},
        warnings=warnings_of(result.plan, inputs),
    )
