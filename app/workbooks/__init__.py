"""Excel workbooks."""

from collections.abc import Callable
from typing import Any

from ..report.report import Report
from . import future_value, loan, retirement
from .cells import Entry, Workbook

WORKBOOKS: dict[str, Callable[[Any, Report], Workbook]] = {
    "future_value": future_value.workbook_of,
    "loan": loan.workbook_of,
    "retirement": retirement.workbook_of,
}
INPUT_CELLS: dict[str, Callable[[Any, Report], list[Entry]]] = {
    "future_value": future_value.inputs_of,
    "loan": loan.inputs_of,
    "retirement": retirement.inputs_of,
}
