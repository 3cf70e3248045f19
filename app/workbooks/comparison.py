"""A comparison as a workbook of plain values: outcomes, inputs, and a chart of the balances."""

from decimal import Decimal
from functools import partial
from textwrap import wrap

from ..report.comparison import Comparison
from ..report.report import Chart
from .cells import Entry
from .writer import Book, Looks, Worksheet, as_stored, chart_of, file_of, fit_to_page, write_link

_TITLE = "Plans compared"
_PLAN_WIDTH, _LINE_HEIGHT = 22, 15

# By label, an entry for each plan.
Rows = dict[str, list[Entry]]


def comparison_file(comparison: Comparison, inputs: list[list[Entry]], link: str) -> bytes:
    """`inputs` has a list for each plan."""
    return file_of(_TITLE, partial(_fill, comparison, inputs, link))


def _fill(comparison: Comparison, inputs: list[list[Entry]], link: str, book: Book) -> None:
    plans, sheet = list(comparison.reports.values()), book.add_worksheet("Comparison")
    looks = [Looks(book, report.formatter) for report in plans]
    sheet.write_string(0, 0, _TITLE, looks[0].title)
    write_link(sheet, 1, link, "Open this comparison in the calculator")
    tables = {"Outcomes": _outcomes(comparison), "Inputs": _side_by_side(inputs)}
    width = max(_PLAN_WIDTH, *(len(it.text) + 2 for row in comparison.outcomes.values() for it in row))
    row = 2
    for title, rows in tables.items():
        sheet.write_string(row := row + 1, 0, title, looks[0].heading)
        for column, name in enumerate(comparison.names.values(), 1):
            sheet.write_string(row, column, name, looks[0].header)
        for label, entries in rows.items():
            sheet.write_string(row := row + 1, 0, label, looks[0].label)
            words = (entry.value for entry in entries if isinstance(entry.value, str))
            sheet.set_row(row, _LINE_HEIGHT * max([1, *(len(wrap(it, width - 2)) for it in words)]))
            for column, (entry, its) in enumerate(zip(entries, looks, strict=True), 1):
                look = its.words if isinstance(entry.value, str) else its.figures[entry.look]
                sheet.write(row, column, as_stored(entry.value), look)
        row += 1
    label_width = max(len(label) for rows in tables.values() for label in rows) + 3
    sheet.set_column(0, 0, label_width)
    sheet.set_column(1, len(plans), width)
    series = _write_balances(book.add_worksheet("Balances"), comparison.chart)
    axis, whole_width = comparison.chart.axis.name, label_width + width * len(plans)
    sheet.insert_chart(row + 1, 0, chart_of(book, series, plans[0].formatter, axis, whole_width))
    fit_to_page(sheet, pages_long=1)


def _outcomes(comparison: Comparison) -> Rows:
    answers = [report.answer for report in comparison.reports.values()]
    rows = {"Question": [Entry("", "", it.label) for it in answers]}
    rows["Answer"] = [Entry("", "", it.figure) for it in answers]
    for label, row in comparison.outcomes.items():
        rows[label] = [
            Entry("", "", it.value if isinstance(it.value, Decimal) else it.text, "money") for it in row
        ]
    return rows


def _side_by_side(inputs: list[list[Entry]]) -> Rows:
    plans = [{entry.label: entry for entry in entries} for entries in inputs]
    labels = dict.fromkeys(label for plan in plans for label in plan)
    return {label: [plan.get(label, Entry(label, "", "—")) for plan in plans] for label in labels}


def _write_balances(sheet: Worksheet, chart: Chart) -> list[dict[str, object]]:
    series: list[dict[str, object]] = []
    for place, (_, name, times, amounts) in enumerate(chart.series):
        x, y = 2 * place, 2 * place + 1
        sheet.write_string(0, y, name)
        sheet.write_column(1, x, times)
        sheet.write_column(1, y, list(map(as_stored, amounts)))
        times_at, amounts_at = (["Balances", 1, column, len(times), column] for column in (x, y))
        series.append({"name": ["Balances", 0, y], "categories": times_at, "values": amounts_at})
    sheet.hide()
    return series
