"""The plan as a workbook: named inputs, and a row for every month up to `until`."""

from ....finance.retirement.result import Result
from ....report.report import Report
from ....report.workbook import Entry, Workbook
from .entries import derived_entries, input_entries, result_entries, rows_used, warnings_of
from .months import CLOSING, REAL, MonthsSheet
from .years import years_sheet


def workbook_of(result: Result, report: Report) -> Workbook:
    months, inputs = MonthsSheet(result), inputs_of(result, report)
    if not months.has_formulas:
        inputs = [entry._replace(is_fixed=True) for entry in inputs]
    years = [years_sheet(months)] if report.schedule.unit == "year" else []
    return Workbook(
        results=result_entries(result, months),
        inputs=inputs,
        others={"Worked out from the inputs": [*derived_entries(result), *rows_used(months)]},
        sheets=[*years, months.sheet()],
        charted={REAL: REAL, "Balance": CLOSING},
        opening="Savings",
        warnings=warnings_of(result.plan, inputs),
    )


def inputs_of(result: Result, report: Report) -> list[Entry]:
    return input_entries(result.plan)
