"""Excel workbooks whose formulas recalculate a plan when its inputs are changed.

This package is an extra. It reads the calculators' results, and only the web layer imports it. Each
calculator describes its workbook as plain data, and one writer makes the file.

    cells.py        that plain data (`Workbook`, `Sheet`, `Cell`), and helpers for writing formulas
    writer.py       turns a `Workbook` into an .xlsx file, with its chart and its Warning cell
    comparison.py   the file for several plans side by side, which has no formulas
    future_value/   the future value calculator's workbook
    loan/           the loan calculator's workbook
    retirement.py   the retirement calculator's workbook
"""

from collections.abc import Callable
from typing import Any

from ..report.report import Report
from . import future_value, loan, retirement
from .cells import PlanCell, Workbook

# By calculator: the function that builds its workbook from a result and that result's report.
WORKBOOKS: dict[str, Callable[[Any, Report], Workbook]] = {
    "future_value": future_value.build_workbook,
    "loan": loan.build_workbook,
    "retirement": retirement.build_workbook,
}

# By calculator: the function that lists only the plan's inputs, for a comparison's workbook.
INPUT_CELLS: dict[str, Callable[[Any], list[PlanCell]]] = {
    "future_value": future_value.list_inputs,
    "loan": loan.list_inputs,
    "retirement": retirement.list_inputs,
}
