"""Writes a comparison as an .xlsx file of plain values: outcomes, inputs, and a chart of the balances."""

from decimal import Decimal
from functools import partial
from textwrap import wrap

from ..report.comparison import Comparison
from ..report.report import Chart
from .cells import NO_VALUE, Format, PlanCell, Value
from .writer import (
    LABEL_PADDING,
    TEXT_PADDING,
    ChartSeries,
    Styles,
    XlsxBook,
    XlsxSheet,
    build_chart,
    build_file,
    fit_to_page,
    to_stored_value,
    write_link,
)

_TITLE = "Plans compared"
_BALANCES_SHEET = "Balances"
_FIRST_TABLE_ROW = 3
_MIN_PLAN_WIDTH = 22  # in characters
_LINE_HEIGHT = 15  # in points

# Under each row's label, a value and its format for each plan.
_Table = dict[str, list[tuple[Value, Format]]]


def build_comparison_file(comparison: Comparison, inputs: list[list[PlanCell]], link: str) -> bytes:
    """Return the .xlsx file for a comparison. `inputs` has a list of cells for each plan, in order."""
    return build_file(_TITLE, partial(_write_comparison, comparison, inputs, link))


def _write_comparison(
    comparison: Comparison, inputs: list[list[PlanCell]], link: str, book: XlsxBook
) -> None:
    reports = list(comparison.reports.values())
    sheet = book.add_worksheet("Comparison")
    # Each plan has its own styles, since the plans may be in different currencies.
    plan_styles = [Styles(book, report.formatter) for report in reports]
    styles = plan_styles[0]
    sheet.write_string(0, 0, _TITLE, styles.title)
    write_link(sheet, 1, link, "Open this comparison in the calculator")

    tables = [("Outcomes", _tabulate_outcomes(comparison)), ("Inputs", _tabulate_inputs(inputs))]
    label_width = max(len(label) for _, table in tables for label in table) + LABEL_PADDING
    plan_width = _plan_column_width(comparison)
    row = _FIRST_TABLE_ROW
    for heading, table in tables:
        sheet.write_string(row, 0, heading, styles.section_heading)
        for column, name in enumerate(comparison.names.values(), 1):
            sheet.write_string(row, column, name, styles.column_heading)
        row += 1
        for label, values in table.items():
            sheet.write_string(row, 0, label, styles.label)
            _write_values(sheet, row, values, plan_styles, plan_width)
            row += 1
        row += 1  # a blank row after each table
    sheet.set_column(0, 0, label_width)
    sheet.set_column(1, len(reports), plan_width)

    series = _write_balances(book.add_worksheet(_BALANCES_SHEET), comparison.chart)
    chart_width = label_width + plan_width * len(reports)
    chart = build_chart(book, series, reports[0].formatter, comparison.chart.axis.name, chart_width)
    sheet.insert_chart(row, 0, chart)
    fit_to_page(sheet, pages_long=1)


def _tabulate_outcomes(comparison: Comparison) -> _Table:
    """Return each plan's question, answer and outcomes. Money is a number, and the rest is text."""
    answers = [report.answer for report in comparison.reports.values()]
    table: _Table = {
        "Question": [(answer.label, Format.PLAIN) for answer in answers],
        "Answer": [(answer.figure, Format.PLAIN) for answer in answers],
    }
    for label, outcomes in comparison.outcomes.items():
        table[label] = []
        for outcome in outcomes:
            if isinstance(outcome.value, Decimal):
                table[label].append((outcome.value, Format.MONEY))
            else:
                table[label].append((outcome.text, Format.PLAIN))
    return table


def _tabulate_inputs(inputs: list[list[PlanCell]]) -> _Table:
    """Return a row for each input that any plan has. Inputs share a row if their labels read the same."""
    table: _Table = {}
    for plan_index, cells in enumerate(inputs):
        for cell in cells:
            if cell.label not in table:
                table[cell.label] = [(NO_VALUE, Format.PLAIN)] * len(inputs)
            table[cell.label][plan_index] = (cell.value, cell.format)
    return table


def _plan_column_width(comparison: Comparison) -> int:
    """Return a width at which every outcome fits on one line."""
    longest = max(len(outcome.text) for outcomes in comparison.outcomes.values() for outcome in outcomes)
    return max(_MIN_PLAN_WIDTH, longest + TEXT_PADDING)


def _write_values(
    sheet: XlsxSheet, row: int, values: list[tuple[Value, Format]], plan_styles: list[Styles], width: int
) -> None:
    """Write one value for each plan, in a row tall enough for the text that wraps the most."""
    lines = 1
    for column, ((value, value_format), styles) in enumerate(zip(values, plan_styles, strict=True), 1):
        if isinstance(value, str):
            lines = max(lines, len(wrap(value, width - TEXT_PADDING)))
            style = styles.text
        else:
            style = styles.figures[value_format]
        sheet.write(row, column, to_stored_value(value), style)
    sheet.set_row(row, _LINE_HEIGHT * lines)


def _write_balances(sheet: XlsxSheet, chart: Chart) -> list[ChartSeries]:
    """Fill a hidden sheet with a column of times and one of balances for each plan, and return the series."""
    series: list[ChartSeries] = []
    for index, line in enumerate(chart.series):
        time_column = 2 * index
        balance_column = time_column + 1
        last_row = len(line.times)
        sheet.write_string(0, balance_column, line.name)
        sheet.write_column(1, time_column, line.times)
        sheet.write_column(1, balance_column, [to_stored_value(amount) for amount in line.amounts])
        series.append(
            {
                "name": [_BALANCES_SHEET, 0, balance_column],
                "categories": [_BALANCES_SHEET, 1, time_column, last_row, time_column],
                "values": [_BALANCES_SHEET, 1, balance_column, last_row, balance_column],
            }
        )
    sheet.hide()
    return series
