"""One plan's workbook: the plan with its chart, the schedule, and perhaps a hidden sheet of working."""

from decimal import Decimal

from ..report.report import Report
from ..report.workbook import Entry, Workbook
from .notation import as_excel
from .sheets import Book, Looks, Sheet, as_float, chart_of, file_of, fit_to_page, write_link

MAX_WORKBOOK_ROWS = 6000


def workbook_file(workbook: Workbook, report: Report, title: str, link: str) -> bytes:
    def fill(book: Book) -> None:
        looks, sheet = Looks(book, report.write), book.add_worksheet("Plan")
        sheet.write_string(0, 0, title, looks.title)
        write_link(sheet, 1, link, "Open this plan in the calculator")
        row, width = _write_plan(book, sheet, looks, workbook, report)
        series = _write_schedule(book.add_worksheet("Schedule"), looks, workbook, report)
        if report.schedule.length:
            sheet.insert_chart(row, 0, chart_of(book, series, report.write, report.schedule.unit, width))
        if workbook.working_rows:
            _write_working(book.add_worksheet("Working"), looks, workbook)

    return file_of(title, fill)


def _write_plan(
    book: Book, sheet: Sheet, looks: Looks, workbook: Workbook, report: Report
) -> tuple[int, int]:
    """Returns the first free row, and the width used."""
    sections = {"Result": workbook.results, "Inputs: change the shaded cells": workbook.inputs}
    row, entries = 2, list[Entry]()
    for heading, its in (sections | workbook.others).items():
        sheet.write_row(row := row + 1, 0, [heading, ""], looks.heading)
        for entry in its:
            _write_entry(sheet, row := row + 1, entry, looks, is_input=its is workbook.inputs)
            if entry.name:
                book.define_name(entry.name, f"=Plan!$B${row + 1}")
        row, entries = row + 1, entries + its
    amounts = [it.value for it in entries if it.look == "money" and isinstance(it.value, Decimal)]
    labels = max(len(entry.label) for entry in entries) + 6
    figures = max(28, *(len(report.write.rounding(amount)) + 4 for amount in amounts))
    sheet.set_column(0, 0, labels)
    sheet.set_column(1, 1, figures)
    fit_to_page(sheet, pages_long=1)
    return row + 1, labels + figures


def _write_entry(sheet: Sheet, row: int, entry: Entry, looks: Looks, *, is_input: bool) -> None:
    value = as_float(entry.value) if isinstance(entry.value, Decimal) else entry.value
    sheet.write_string(row, 0, entry.label)
    if formula := entry.formula if isinstance(entry.formula, str) else as_excel(entry.formula):
        sheet.write_formula(row, 1, formula, looks.figures[entry.look], value)
    else:
        sheet.write(row, 1, value, (looks.inputs if is_input else looks.figures)[entry.look])
    if entry.choices:
        sheet.data_validation(row, 1, row, 1, {"validate": "list", "source": list(entry.choices)})


def _write_schedule(
    sheet: Sheet, looks: Looks, workbook: Workbook, report: Report
) -> list[dict[str, object]]:
    """Returns the series for a chart."""
    schedule, last = report.schedule, report.schedule.length
    rows, names = schedule.rows(1, last), [schedule.unit.capitalize(), *filter(None, [schedule.dates])]
    first = len(names)
    sheet.write_row(0, 0, [*names, *schedule.headings], looks.header)
    sheet.write_row(last + 1, 0, ["Total", ""][:first], looks.total)
    for row in rows:
        sheet.write_row(row.number, 0, [row.number, row.date][:first], looks.figures["plain"])
    for number, amounts in (*((row.number, row.amounts) for row in rows), (None, schedule.totals)):
        look = looks.figures["money"] if number else looks.total
        for column, (formula, amount) in enumerate(
            zip(workbook.schedule(number), amounts, strict=True), first
        ):
            sheet.write_formula(number or last + 1, column, formula, look, as_float(amount))
    sheet.set_column(0, 0, max(len(schedule.unit) + 2, 8))
    largest = max(map(abs, [*schedule.totals, *(amount for row in rows for amount in row.amounts)]))
    sheet.set_column(1, first + len(schedule.headings) - 1, max(len(report.write.money(largest)) + 5, 18))
    sheet.freeze_panes(1, 1)
    sheet.repeat_rows(0)
    fit_to_page(sheet)
    ends = ["Schedule", 1, 0, last, 0]
    return [
        {"name": name, "categories": ends, "values": ["Schedule", 1, first + place, last, first + place]}
        for name, place in workbook.charted.items()
    ]


def _write_working(sheet: Sheet, looks: Looks, workbook: Workbook) -> None:
    sheet.write_row(0, 0, workbook.working_headings, looks.header)
    for row, cells in enumerate(workbook.working_rows, 1):
        for column, (value, formula) in enumerate(cells):
            if formula:
                sheet.write_formula(row, column, formula, looks.figures["factor"], as_float(value))
            else:
                sheet.write(row, column, as_float(value), looks.figures["factor"])
    sheet.freeze_panes(1, 1)
    sheet.set_column(0, len(workbook.working_headings) - 1, 22)
    sheet.hide()
