"""One plan's workbook: a sheet of results and inputs with a chart, and then the calculator's own tables."""

from datetime import date
from decimal import Decimal
from typing import Any

from ..report.expr import Expr
from ..report.figures import Writer
from ..report.workbook import Entry, Sheet, Value, Workbook
from .notation import as_excel
from .sheets import Book, Looks, Worksheet, as_float, chart_of, file_of, fit_to_page, write_link

MAX_WORKBOOK_ROWS = 6000
_DAY_ZERO = date(1899, 12, 30)  # of a spreadsheet's dates
_LONGEST_TEXT = 255  # in a formula
_WARNING_ROW, _WARNING_HEIGHT = 2, 32


def workbook_file(workbook: Workbook, write: Writer, title: str, link: str) -> bytes:
    def fill(book: Book) -> None:
        looks, plan = Looks(book, write), book.add_worksheet("Plan")
        plan.write_string(0, 0, title, looks.title)
        write_link(plan, 1, link, "Open this plan in the calculator")
        _write_warning(book, plan, looks, workbook, link)
        row, width = _write_plan(book, plan, looks, workbook, write)
        for sheet in workbook.sheets:
            _write_sheet(book.add_worksheet(sheet.name), looks, sheet, write)
        if (first := workbook.sheets[0]).rows:
            plan.insert_chart(
                row, 0, chart_of(book, _series(workbook), write, next(iter(first.columns)), width)
            )

    return file_of(title, fill)


def _write_warning(book: Book, plan: Worksheet, looks: Looks, workbook: Workbook, link: str) -> None:
    address = link if len(link) <= _LONGEST_TEXT and '"' not in link else link.partition("?")[0]
    formula = '""'
    for condition, message in reversed(list(workbook.warnings.items())):
        formula = f'IF({condition},HYPERLINK("{address[:_LONGEST_TEXT]}","{message}"),{formula})'
    plan.merge_range(_WARNING_ROW, 0, _WARNING_ROW, 1, "", looks.warning)
    plan.set_row(_WARNING_ROW, _WARNING_HEIGHT)
    if workbook.warnings:
        plan.write_formula(_WARNING_ROW, 0, formula, looks.warning, "")
    book.define_name("Warning", f"=Plan!$A${_WARNING_ROW + 1}")


def _write_plan(
    book: Book, plan: Worksheet, looks: Looks, workbook: Workbook, write: Writer
) -> tuple[int, int]:
    """Returns the first free row, and the width used."""
    sections = {"Result": workbook.results, "Inputs: change the shaded cells": workbook.inputs}
    row, entries = _WARNING_ROW, list[Entry]()
    for heading, its in (sections | workbook.others).items():
        plan.write_row(row := row + 1, 0, [heading, ""], looks.heading)
        for entry in its:
            _write_entry(plan, row := row + 1, entry, looks, is_input=its is workbook.inputs)
            if entry.name:
                book.define_name(entry.name, f"=Plan!$B${row + 1}")
        row, entries = row + 1, entries + its
    labels = max(len(entry.label) for entry in entries) + 6
    figures = max(28, _width([entry.value for entry in entries if entry.look == "money"], write))
    plan.set_column(0, 0, labels)
    plan.set_column(1, 1, figures)
    fit_to_page(plan, pages_long=1)
    return row + 1, labels + figures


def _write_entry(plan: Worksheet, row: int, entry: Entry, looks: Looks, *, is_input: bool) -> None:
    formula = entry.formula
    plan.write_string(row, 0, entry.label)
    _write(
        plan,
        row,
        1,
        entry.value,
        formula,
        (looks.inputs if is_input and not formula else looks.figures)[entry.look],
    )
    if entry.choices:
        plan.data_validation(row, 1, row, 1, {"validate": "list", "source": list(entry.choices)})


def _write(sheet: Worksheet, row: int, column: int, value: Value, formula: Expr | str, look: Any) -> None:
    shown = (
        as_float(value)
        if isinstance(value, Decimal)
        else (value - _DAY_ZERO).days
        if isinstance(value, date)
        else value
    )
    if formula:
        sheet.write_formula(
            row, column, formula if isinstance(formula, str) else as_excel(formula), look, shown
        )
    else:
        sheet.write(row, column, shown, look)


def _write_sheet(worksheet: Worksheet, looks: Looks, sheet: Sheet, write: Writer) -> None:
    worksheet.write_row(0, 0, list(sheet.columns), looks.header)
    for column, look in enumerate(sheet.columns.values()):
        cells = [row[column] for row in sheet.rows]
        for row, (value, formula) in enumerate(cells, 1):
            _write(worksheet, row, column, value, formula, looks.figures[look])
        if sheet.totals:
            _write(worksheet, len(cells) + 1, column, *sheet.totals[column], looks.total)
        amounts = [cell.value for cell in (*cells, *sheet.totals[column : column + 1]) if look == "money"]
        worksheet.set_column(column, column, max(_width(amounts, write), 17) if column else 11)
    worksheet.freeze_panes(1, 1)
    worksheet.repeat_rows(0)
    fit_to_page(worksheet)
    if sheet.is_hidden:
        worksheet.hide()


def _width(amounts: list[Value], write: Writer) -> int:
    return (
        len(write.rounding(max((abs(it) for it in amounts if isinstance(it, Decimal)), default=Decimal(0))))
        + 5
    )


def _series(workbook: Workbook) -> list[dict[str, object]]:
    sheet = workbook.sheets[0]

    def cells(column: int) -> list[str | int]:
        return [sheet.name, 1, column, len(sheet.rows), column]

    return [
        {"name": name, "categories": cells(0), "values": cells(list(sheet.columns).index(heading))}
        for name, heading in workbook.charted.items()
    ]
