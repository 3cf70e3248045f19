"""A comparison as a workbook: the page's tables, and a chart of the balances."""

from decimal import Decimal
from functools import partial
from textwrap import wrap

from ..report.chart import Chart
from ..report.comparison import Comparison, Entry
from .sheets import Book, Looks, Worksheet, as_stored, chart_of, file_of, fit_to_page, write_link

_TITLE = "Plans compared"
_LABEL_WIDTH, _PLAN_WIDTH, _LINE_HEIGHT = 22, 22, 15


def comparison_file(comparison: Comparison, link: str) -> bytes:
    return file_of(_TITLE, partial(_fill, comparison, link))


def _fill(comparison: Comparison, link: str, book: Book) -> None:
    plans, sheet = list(comparison.reports.values()), book.add_worksheet("Comparison")
    looks = [Looks(book, report.write) for report in plans]
    sheet.write_string(0, 0, _TITLE, looks[0].title)
    write_link(sheet, 1, link, "Open this comparison in the calculator")
    outcomes = {
        "Question": [Entry(report.answer.label) for report in plans],
        "Answer": [Entry(report.answer.figure) for report in plans],
        **comparison.outcomes,
    }
    shared = {label: [Entry(text)] * len(plans) for label, text in comparison.shared.items()}
    width = max(_PLAN_WIDTH, *(len(it.text) + 2 for row in comparison.outcomes.values() for it in row))
    row = 2
    for title, rows in (("Outcomes", outcomes), ("Inputs", comparison.differences | shared)):
        sheet.write_string(row := row + 1, 0, title, looks[0].heading)
        for column, name in enumerate(comparison.names.values(), 1):
            sheet.write_string(row, column, name, looks[0].header)
        for label, entries in rows.items():
            sheet.write_string(row := row + 1, 0, label, looks[0].label)
            sheet.set_row(row, _LINE_HEIGHT * max(len(wrap(entry.text, width - 2)) for entry in entries))
            for column, (entry, its) in enumerate(zip(entries, looks, strict=True), 1):
                if isinstance(entry.value, Decimal):
                    sheet.write_number(row, column, as_stored(entry.value), its.figures["money"])
                else:
                    sheet.write_string(row, column, entry.text, its.words)
        row += 1
    sheet.set_column(0, 0, _LABEL_WIDTH)
    sheet.set_column(1, len(plans), width)
    series = _write_balances(book.add_worksheet("Balances"), comparison.chart)
    axis, whole_width = comparison.chart.axis.name, _LABEL_WIDTH + width * len(plans)
    sheet.insert_chart(row + 1, 0, chart_of(book, series, plans[0].write, axis, whole_width))
    fit_to_page(sheet, pages_long=1)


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
