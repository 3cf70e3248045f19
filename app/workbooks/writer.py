"""Writes a `Workbook` as an .xlsx file, with XlsxWriter.

The file opens on the Plan sheet, which has the Warning cell, the results, the inputs and a chart. The
calculator's tables follow, and last a hidden sheet of the chart's points. The comparison's workbook shares
the styles, the link, the chart and the page setup from here.

XlsxWriter counts rows and columns from 0, while an address in a formula counts rows from 1.
"""

import io
from collections.abc import Callable, Iterable, Iterator
from datetime import date, datetime
from decimal import Decimal
from typing import Any, TypeAlias

import xlsxwriter

from ..render.formulas import as_excel
from ..report.formatting import Formatter
from ..report.sentences import Sentences
from .cells import Format, Formula, PlanCell, Sheet, Value, Workbook, any_of, assign_letters

# XlsxWriter has no type hints.
XlsxBook: TypeAlias = Any
XlsxSheet: TypeAlias = Any
XlsxChart: TypeAlias = Any
XlsxStyle: TypeAlias = Any
ChartSeries = dict[str, object]  # the options of XlsxWriter's `add_series`

MEDIA_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
MAX_WORKBOOK_ROWS = 6000  # a longer schedule is not offered as a workbook

# A fixed date keeps the file, and so its ETag, the same for the same plan.
_CREATED = datetime(2000, 1, 1)

# What spreadsheets can hold.
_DAY_ZERO = date(1899, 12, 30)  # a date is stored as the days since this one
_MAX_EXPONENT = 307
_MAX_LINK_LENGTH = 2079
_MAX_FORMULA_TEXT_LENGTH = 255

# Sizes. Widths are in characters and heights in points, unless the name says pixels.
_WARNING_ROW = 2
_WARNING_HEIGHT = 48
_HEADER_HEIGHT = 32
_MIN_PLAIN_WIDTH = 12
_MIN_FIGURE_WIDTH = 16
_MIN_PLAN_VALUE_WIDTH = 20
LABEL_PADDING = 3
TEXT_PADDING = 2
_MONEY_PADDING = 5  # leaves room for a change to make the amounts a hundred times larger
_MAX_PORTRAIT_COLUMNS = 9
_PIXELS_PER_CHARACTER = 7
_CHART_WIDTH = 64
_CHART_HEIGHT_PIXELS = 320
_CHART_MARGIN_PIXELS = 24

_CHART_SHEET = "Chart"
_MAX_CHART_POINTS = 120
_LINE_STYLES = (("#23806F", "solid"), ("#C9850F", "dash"), ("#4A6FC4", "round_dot"), ("#8A4FB0", "dash_dot"))
_SHADING = {"bg_color": "#FFF4CC", "border": 1, "border_color": "#D9C98F"}
_HIDE_ON_SCREEN_AND_PAPER = 2  # an option of XlsxWriter's `hide_gridlines`

_sentences = Sentences("sections/workbook.txt")


def build_workbook_file(workbook: Workbook, formatter: Formatter, title: str, link: str) -> bytes:
    """Return the .xlsx file for one plan. `link` is the address of the same plan on the site."""

    def fill(book: XlsxBook) -> None:
        styles = Styles(book, formatter)
        plan_sheet = book.add_worksheet("Plan")
        plan_sheet.write_string(0, 0, title, styles.title)
        write_link(plan_sheet, 1, link, "Open this plan in the calculator")
        _write_warning(book, plan_sheet, styles, _build_warning_formula(workbook, link))
        _write_plan_cells(book, plan_sheet, styles, workbook)
        _set_up_plan_sheet(plan_sheet, workbook.plan_cells, formatter)

        for table in workbook.sheets:
            _write_table(book.add_worksheet(table.name), styles, table, formatter)

        charted_table = workbook.sheets[0]
        if charted_table.rows:
            series = _write_chart_points(book.add_worksheet(_CHART_SHEET), workbook)
            time_heading = next(iter(charted_table.columns))
            chart = build_chart(book, series, formatter, time_heading, _CHART_WIDTH)
            plan_sheet.insert_chart(_WARNING_ROW + 1, 2, chart, {"x_offset": _CHART_MARGIN_PIXELS})

    return build_file(title, fill)


# Shared with the comparison's workbook.


def build_file(title: str, fill: Callable[[XlsxBook], None]) -> bytes:
    """Create an empty XlsxWriter workbook, let `fill` write to it, and return the finished file."""
    file = io.BytesIO()
    # Nothing that anyone types becomes a formula or a link.
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(file, options) as book:
        book.set_properties({"title": title, "created": _CREATED})
        fill(book)
    return file.getvalue()


class Styles:
    """The cell styles of one file, with money in the formatter's currency."""

    def __init__(self, book: XlsxBook, formatter: Formatter) -> None:
        codes = {
            Format.MONEY: _money_format_code(formatter, formatter.places),
            Format.PERCENT: "0.00####%",
            Format.FACTOR: "0.000000",
            Format.PLAIN: "General",
            Format.TIME: "0.00##",
            Format.DATE: "d mmm yyyy",
        }
        options = {kind: {"num_format": code, "align": "right"} for kind, code in codes.items()}
        self.figures = {kind: book.add_format(options[kind]) for kind in codes}
        self.shaded = {kind: book.add_format(options[kind] | _SHADING) for kind in codes}
        self.total = book.add_format(options[Format.MONEY] | {"bold": True, "top": 1})
        # For a row after the plan's end. ";;;" blanks its figures; where a program ignores that, they are
        # at least faint.
        self.unused_row = book.add_format({"num_format": ";;;", "font_color": "#C8C8C8"})
        self.text = book.add_format({"text_wrap": True, "align": "right", "valign": "top"})
        self.warning = book.add_format(
            {"bold": True, "font_color": "#B3261E", "text_wrap": True, "valign": "vcenter"}
        )
        self.label = book.add_format({"valign": "top"})
        self.title = book.add_format({"bold": True, "font_size": 14})
        self.section_heading = book.add_format({"bold": True, "bottom": 1})
        self.column_heading = book.add_format(
            {"bold": True, "bottom": 1, "align": "right", "text_wrap": True}
        )


def _money_format_code(formatter: Formatter, places: int) -> str:
    """Return the number format for money. A spreadsheet supplies its own decimal and grouping marks."""
    code = "#,##0"
    if places:
        code += "." + "0" * places
    if prefix := formatter.number_format.prefix:
        code = f'"{prefix}"{code}'
    if suffix := formatter.number_format.suffix:
        code = f'{code}"{suffix}"'
    return f"{code};-{code}"


def to_stored_value(value: Value) -> float | str:
    """Return a value as a spreadsheet stores it: a float, a count of days, or text."""
    if isinstance(value, Decimal):
        return float(value) if value.adjusted() <= _MAX_EXPONENT else "#NUM!"
    if isinstance(value, date):
        return (value - _DAY_ZERO).days
    return value


def write_link(sheet: XlsxSheet, row: int, link: str, text: str) -> None:
    """Write a link in the first column, or the bare address if a spreadsheet could not follow it."""
    # XlsxWriter would escape the brackets of an IPv6 address.
    if len(link) <= _MAX_LINK_LENGTH and "[" not in link:
        sheet.write_url(row, 0, link, string=text)
    else:
        sheet.write_string(row, 0, link)


def build_chart(
    book: XlsxBook, series: list[ChartSeries], formatter: Formatter, axis_name: str, width: int
) -> XlsxChart:
    """Return a line chart of money against time. `width` is in characters, as a column's is."""
    chart = book.add_chart({"type": "scatter", "subtype": "straight"})
    for line, (colour, dash) in zip(series, _LINE_STYLES, strict=False):
        chart.add_series(line | {"line": {"color": colour, "width": 2.25, "dash_type": dash}})
    chart.set_title({"none": True})
    chart.set_legend({"position": "top"})
    chart.set_x_axis(
        {"name": axis_name.capitalize(), "min": 0, "num_format": "General", "label_position": "low"}
    )
    gridlines = {"visible": True, "line": {"color": "#DFDFD8"}}
    chart.set_y_axis({"num_format": _money_format_code(formatter, places=0), "major_gridlines": gridlines})
    chart.set_size({"width": width * _PIXELS_PER_CHARACTER, "height": _CHART_HEIGHT_PIXELS})
    return chart


def fit_to_page(sheet: XlsxSheet, *, pages_long: int = 0) -> None:
    """Set the sheet to print one page wide. A `pages_long` of 0 means as many pages as it needs."""
    sheet.fit_to_pages(1, pages_long)
    sheet.set_footer("&C&P of &N")  # "1 of 3", centred
    sheet.hide_gridlines(_HIDE_ON_SCREEN_AND_PAPER)


# The Warning cell.


def _write_warning(book: XlsxBook, sheet: XlsxSheet, styles: Styles, formula: str) -> None:
    sheet.merge_range(_WARNING_ROW, 0, _WARNING_ROW, 1, "", styles.warning)
    sheet.set_row(_WARNING_ROW, _WARNING_HEIGHT)
    sheet.write_formula(_WARNING_ROW, 0, formula, styles.warning, "")
    # Freezing keeps the warning in view from any input, however far down.
    sheet.freeze_panes(_WARNING_ROW + 1, 0)
    book.define_name("Warning", f"=Plan!$A${_WARNING_ROW + 1}")


def _build_warning_formula(workbook: Workbook, link: str) -> str:
    """Return a formula that gives the warning for the first reason that applies, or else nothing."""
    formula = '""'
    for condition, reason in reversed(list(_warning_checks(workbook))):
        formula = f"IF({condition},{_message_formula(reason, link)},{formula})"
    # If a check itself cannot be worked out, the inputs have no answer.
    return f"IFERROR({formula},{_message_formula(_sentences.no_answer(), link)})"


def _message_formula(reason: str, link: str) -> str:
    """Return a formula for a warning that links to the plan, or else points to the link above it."""
    # Excel's HYPERLINK refuses a longer address even if it is joined from parts or read from a cell.
    if len(link) > _MAX_FORMULA_TEXT_LENGTH or '"' in link:
        return f'"{_sentences.warning_below_link(reason)}"'
    return f'HYPERLINK("{link}","{_sentences.warning_as_link(reason)}")'


def _warning_checks(workbook: Workbook) -> Iterator[tuple[str, str]]:
    """Yield each formula that is true when the figures cannot be trusted, with its reason, by priority."""
    shaded = workbook.shaded_inputs
    number_names = [cell.name for cell in shaded if not isinstance(cell.value, str)]
    if number_names:
        lacks_a_number = f"COUNT({','.join(number_names)})<{len(number_names)}"
        bad_choices = [_not_a_choice_condition(cell) for cell in shaded if cell.choices]
        yield any_of([lacks_a_number, *bad_choices]), _sentences.unreadable()

    constants = [
        cell for cell in workbook.plan_cells if cell.name and not cell.formula and cell not in shaded
    ]
    if constants:
        yield any_of(_was_edited_condition(cell) for cell in constants), _sentences.not_followed()

    yield from workbook.warnings.items()

    result_names = [cell.name for cell in workbook.results if cell.name and cell.formula]
    if result_names:
        yield any_of(f"ISERROR({name})" for name in result_names), _sentences.no_answer()


def _not_a_choice_condition(cell: PlanCell) -> str:
    """Return a formula that is true if the cell holds something that is not in its drop-down list."""
    conditions = []
    for choice in cell.choices:
        literal = f'"{choice}"' if isinstance(choice, str) else choice
        conditions.append(f"{cell.name}<>{literal}")
    return f"AND({','.join(conditions)})"


def _was_edited_condition(cell: PlanCell) -> str:
    """Return a formula that is true if the cell no longer holds the value that was written to it."""
    if not isinstance(cell.value, Decimal | int):
        return f'{cell.name}<>"{cell.value}"'
    value = float(cell.value)
    if not value:
        return f"{cell.name}<>0"
    # A spreadsheet keeps 15 digits, so a smaller difference is not an edit.
    return f"ABS({cell.name}/{value:.15G}-1)>1E-13"


# The rest of the Plan sheet.


def _write_plan_cells(book: XlsxBook, sheet: XlsxSheet, styles: Styles, workbook: Workbook) -> None:
    """Write the labelled cells in sections below the warning, and define their names."""
    sections = [
        ("Result", workbook.results),
        ("Inputs: change the shaded cells", [cell for cell in workbook.inputs if not cell.is_fixed]),
        ("Fixed here: change these on the site", [cell for cell in workbook.inputs if cell.is_fixed]),
        ("Worked out from the inputs", workbook.derived),
    ]
    shaded = workbook.shaded_inputs
    row = _WARNING_ROW + 1
    for heading, cells in sections:
        if not cells:
            continue
        sheet.write_row(row, 0, [heading, ""], styles.section_heading)
        row += 1
        for cell in cells:
            style = styles.shaded[cell.format] if cell in shaded else styles.figures[cell.format]
            sheet.write_string(row, 0, cell.label)
            _write_cell(sheet, row, 1, cell.value, cell.formula, style)
            if cell.choices and not cell.is_fixed:
                sheet.data_validation(row, 1, row, 1, {"validate": "list", "source": list(cell.choices)})
            if cell.name:
                book.define_name(cell.name, f"=Plan!$B${row + 1}")
            row += 1
        row += 1  # a blank row between sections


def _set_up_plan_sheet(sheet: XlsxSheet, cells: list[PlanCell], formatter: Formatter) -> None:
    """Fit the two columns to their contents, and the sheet to one printed page."""
    label_width = max(len(cell.label) for cell in cells) + LABEL_PADDING
    text_width = _text_width(cell.value for cell in cells)
    money_width = _money_width((cell.value for cell in cells if cell.format is Format.MONEY), formatter)
    sheet.set_column(0, 0, label_width)
    sheet.set_column(1, 1, max(_MIN_PLAN_VALUE_WIDTH, text_width, money_width))
    sheet.set_landscape()
    fit_to_page(sheet, pages_long=1)


# The tables, and the chart's points.


def _write_table(sheet: XlsxSheet, styles: Styles, table: Sheet, formatter: Formatter) -> None:
    sheet.write_row(0, 0, list(table.columns), styles.column_heading)
    sheet.set_row(0, _HEADER_HEIGHT)
    for column, column_format in enumerate(table.columns.values()):
        cells = [row[column] for row in table.rows]
        style = styles.figures[column_format]
        for row, (value, formula) in enumerate(cells, 1):
            if formula or value != "":
                _write_cell(sheet, row, column, value, formula, style)
        values = [cell.value for cell in cells]
        if table.totals:
            total = table.totals[column]
            _write_cell(sheet, len(cells) + 1, column, total.value, total.formula, styles.total)
            values.append(total.value)
        sheet.set_column(column, column, _column_width(values, column_format, formatter))

    if table.rows_used_name:
        is_after_end = f"=ROW()>{table.rows_used_name}+1"
        rule = {"type": "formula", "criteria": is_after_end, "format": styles.unused_row}
        sheet.conditional_format(1, 0, len(table.rows), len(table.columns) - 1, rule)
    if len(table.columns) > _MAX_PORTRAIT_COLUMNS:
        sheet.set_landscape()
    sheet.freeze_panes(1, 1)
    sheet.repeat_rows(0)
    fit_to_page(sheet)


def _write_chart_points(sheet: XlsxSheet, workbook: Workbook) -> list[ChartSeries]:
    """Fill a hidden sheet with evenly spaced rows of the first table, and return the chart's series.

    The points are formulas that sample only the rows in use, so the chart ends where the plan does, even
    after a change moves that end. The first column is the time, and the first row is the plan's start.
    """
    table = workbook.sheets[0]
    headings = list(table.columns)
    letters = assign_letters(headings)
    values_by_name = {cell.name: cell.value for cell in workbook.plan_cells}
    row_count = len(table.rows)
    if table.rows_used_name:
        rows_used = int(str(values_by_name[table.rows_used_name]))
        rows_used_formula = table.rows_used_name
    else:
        rows_used = row_count
        rows_used_formula = str(row_count)
    point_count = min(row_count, _MAX_CHART_POINTS)
    steps = max(point_count - 1, 1)

    def write_points(column: int, heading: str) -> None:
        source = f"{table.name}!{letters[heading]}2:{letters[heading]}{row_count + 1}"
        source_column = headings.index(heading)
        for point in range(point_count):
            formula = f"INDEX({source},1+INT(({rows_used_formula}-1)*{point}/{steps}))"
            value = table.rows[(rows_used - 1) * point // steps][source_column].value
            _write_cell(sheet, point + 1, column, value, formula)

    _write_cell(sheet, 0, 0, value=0, formula="")
    write_points(0, headings[0])
    times = [_CHART_SHEET, 0, 0, point_count, 0]

    series: list[ChartSeries] = []
    for column, (name, heading) in enumerate(workbook.chart_lines.items(), 1):
        _write_cell(sheet, 0, column, values_by_name[workbook.opening_name], workbook.opening_name)
        write_points(column, heading)
        amounts = [_CHART_SHEET, 0, column, point_count, column]
        series.append({"name": name, "categories": times, "values": amounts})
    sheet.hide()
    return series


def _write_cell(
    sheet: XlsxSheet, row: int, column: int, value: Value, formula: Formula, style: XlsxStyle = None
) -> None:
    """Write a formula with `value` as its cached result, or just the value if there is no formula."""
    stored = to_stored_value(value)
    if formula:
        text = formula if isinstance(formula, str) else as_excel(formula)
        sheet.write_formula(row, column, text, style, stored)
    elif isinstance(stored, float):
        # This is the common case, and is quicker than letting `write` find the type.
        sheet.write_number(row, column, stored, style)
    else:
        sheet.write(row, column, stored, style)


def _column_width(values: list[Value], column_format: Format, formatter: Formatter) -> int:
    if column_format is Format.MONEY:
        return max(_money_width(values, formatter), _MIN_FIGURE_WIDTH)
    min_width = _MIN_PLAIN_WIDTH if column_format is Format.PLAIN else _MIN_FIGURE_WIDTH
    return max(_text_width(values), min_width)


def _money_width(values: Iterable[Value], formatter: Formatter) -> int:
    """Return the width that the largest amount among these values needs."""
    largest = max((abs(value) for value in values if isinstance(value, Decimal)), default=Decimal(0))
    return len(formatter.rounded_money(largest)) + _MONEY_PADDING


def _text_width(values: Iterable[Value]) -> int:
    """Return the width that the longest text among these values needs, or 0 if none is text."""
    return max((len(value) + TEXT_PADDING for value in values if isinstance(value, str)), default=0)
