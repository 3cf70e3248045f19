"""One plan's workbook: a sheet of results and inputs with a chart, and then the calculator's own tables."""

from decimal import Decimal
from typing import Any

from ..report.expr import Expr
from ..report.figures import Writer
from ..report.workbook import Entry, Sheet, Value, Workbook, letters_of
from .notation import as_excel
from .sheets import Book, Looks, Worksheet, as_stored, chart_of, file_of, fit_to_page, write_link
from .workbook_warning import warning_formula

MAX_WORKBOOK_ROWS = 6000
_WARNING_ROW, _WARNING_HEIGHT, _HEADER_HEIGHT = 2, 32, 32
_NARROW, _WIDE, _CHART_WIDTH = 12, 16, 64  # in letters
_CHART_MARGIN = 24  # in pixels
_MOST_UPRIGHT = 9  # columns on a printed page
_POINTS, _MOST_POINTS = "Chart", 120


def workbook_file(workbook: Workbook, write: Writer, title: str, link: str) -> bytes:
    def fill(book: Book) -> None:
        looks, plan = Looks(book, write), book.add_worksheet("Plan")
        plan.write_string(0, 0, title, looks.title)
        write_link(plan, 1, link, "Open this plan in the calculator")
        _write_warning(book, plan, looks, warning_formula(workbook, link))
        _write_plan(book, plan, looks, workbook, write)
        for sheet in workbook.sheets:
            _write_sheet(book.add_worksheet(sheet.name), looks, sheet, write)
        if (first := workbook.sheets[0]).rows:
            series = _write_points(book.add_worksheet(_POINTS), workbook)
            chart = chart_of(book, series, write, next(iter(first.columns)), _CHART_WIDTH)
            plan.insert_chart(_WARNING_ROW + 1, 2, chart, {"x_offset": _CHART_MARGIN})

    return file_of(title, fill)


def _write_warning(book: Book, plan: Worksheet, looks: Looks, formula: str) -> None:
    plan.merge_range(_WARNING_ROW, 0, _WARNING_ROW, 1, "", looks.warning)
    plan.set_row(_WARNING_ROW, _WARNING_HEIGHT)
    plan.write_formula(_WARNING_ROW, 0, formula, looks.warning, "")
    # In view from any input, however far down.
    plan.freeze_panes(_WARNING_ROW + 1, 0)
    book.define_name("Warning", f"=Plan!$A${_WARNING_ROW + 1}")


def _write_plan(book: Book, plan: Worksheet, looks: Looks, workbook: Workbook, write: Writer) -> None:
    sections = {
        "Result": workbook.results,
        "Inputs: change the shaded cells": [entry for entry in workbook.inputs if not entry.is_fixed],
        "Fixed here: change these on the site": [entry for entry in workbook.inputs if entry.is_fixed],
    }
    row, shaded = _WARNING_ROW, workbook.shaded
    for heading, entries in (sections | workbook.others).items():
        if not entries:
            continue
        plan.write_row(row := row + 1, 0, [heading, ""], looks.heading)
        for entry in entries:
            _write_entry(plan, row := row + 1, entry, looks.inputs if entry in shaded else looks.figures)
            if entry.name:
                book.define_name(entry.name, f"=Plan!$B${row + 1}")
        row += 1
    labels = max(len(entry.label) for entry in workbook.entries) + 3
    words = (len(entry.value) + 2 for entry in workbook.entries if isinstance(entry.value, str))
    figures = max(20, *words, _width([it.value for it in workbook.entries if it.look == "money"], write))
    plan.set_column(0, 0, labels)
    plan.set_column(1, 1, figures)
    plan.set_landscape()
    fit_to_page(plan, pages_long=1)


def _write_entry(plan: Worksheet, row: int, entry: Entry, looks: dict[str, Any]) -> None:
    plan.write_string(row, 0, entry.label)
    _write(plan, row, 1, entry.value, entry.formula, looks[entry.look])
    if entry.choices and not entry.is_fixed:
        plan.data_validation(row, 1, row, 1, {"validate": "list", "source": list(entry.choices)})


def _write(sheet: Worksheet, row: int, column: int, value: Value, formula: Expr | str, look: Any) -> None:
    if formula:
        text = formula if isinstance(formula, str) else as_excel(formula)
        sheet.write_formula(row, column, text, look, as_stored(value))
    elif isinstance(stored := as_stored(value), float):
        sheet.write_number(row, column, stored, look)
    else:
        sheet.write(row, column, stored, look)


def _write_sheet(worksheet: Worksheet, looks: Looks, sheet: Sheet, write: Writer) -> None:
    worksheet.write_row(0, 0, list(sheet.columns), looks.header)
    worksheet.set_row(0, _HEADER_HEIGHT)
    for column, look in enumerate(sheet.columns.values()):
        cells = [row[column] for row in sheet.rows]
        for row, (value, formula) in enumerate(cells, 1):
            if formula or value != "":
                _write(worksheet, row, column, value, formula, looks.figures[look])
        if sheet.totals:
            _write(worksheet, len(cells) + 1, column, *sheet.totals[column], looks.total)
        values = [cell.value for cell in (*cells, *sheet.totals[column : column + 1])]
        words = (len(value) + 2 for value in values if isinstance(value, str))
        width = _width(values, write) if look == "money" else max(words, default=0)
        worksheet.set_column(column, column, max(width, _NARROW if look == "plain" else _WIDE))
    if sheet.rows_used:
        rule = {"type": "formula", "criteria": f"=ROW()>{sheet.rows_used}+1", "format": looks.unused}
        worksheet.conditional_format(1, 0, len(sheet.rows), len(sheet.columns) - 1, rule)
    if len(sheet.columns) > _MOST_UPRIGHT:
        worksheet.set_landscape()
    worksheet.freeze_panes(1, 1)
    worksheet.repeat_rows(0)
    fit_to_page(worksheet)


def _width(amounts: list[Value], write: Writer) -> int:
    """With room for a change to make them a hundred times larger."""
    largest = max((abs(it) for it in amounts if isinstance(it, Decimal)), default=Decimal(0))
    return len(write.rounding(largest)) + 5


def _write_points(points: Worksheet, workbook: Workbook) -> list[dict[str, object]]:
    """The chart reads evenly spaced rows through a hidden sheet, so that it ends where the plan does."""
    sheet = workbook.sheets[0]
    headings, length, entries = list(sheet.columns), len(sheet.rows), {it.name: it for it in workbook.entries}
    used = int(str(entries[sheet.rows_used].value)) if sheet.rows_used else length
    count, letters = min(length, _MOST_POINTS), letters_of(headings)
    steps, start = max(count - 1, 1), workbook.opening and entries[workbook.opening].value
    for column, heading in enumerate([headings[0], *workbook.charted.values()]):
        _write(points, 0, column, start if column else 0, workbook.opening if column else "", None)
        cells = f"{sheet.name}!{letters[heading]}2:{letters[heading]}{length + 1}"
        for point in range(count):
            formula = f"INDEX({cells},1+INT(({sheet.rows_used or length}-1)*{point}/{steps}))"
            value = sheet.rows[(used - 1) * point // steps][headings.index(heading)].value
            _write(points, point + 1, column, value, formula, None)
    points.hide()
    times, *amounts = ([_POINTS, 0, it, count, it] for it in range(len(workbook.charted) + 1))
    return [
        {"name": name, "categories": times, "values": values}
        for name, values in zip(workbook.charted, amounts, strict=True)
    ]
