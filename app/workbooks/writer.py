"""One plan's workbook: a sheet of results and inputs with a chart, and then the calculator's own tables."""

import io
from collections.abc import Callable, Iterator
from datetime import date, datetime
from decimal import Decimal
from typing import Any, TypeAlias

import xlsxwriter

from ..render.formulas import as_excel
from ..report.formatting import Formatter
from ..report.formulas import Expr
from ..report.sentences import Sentences
from .cells import Entry, Sheet, Value, Workbook, letters_of

# What every workbook shares: its looks, its link, its chart and its printed page.


# XlsxWriter has no type hints.
Book: TypeAlias = Any
Worksheet: TypeAlias = Any

MEDIA_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

# A fixed date keeps the file, and so its ETag, the same for the same plan.
_CREATED = datetime(2000, 1, 1)
_DAY_ZERO = date(1899, 12, 30)  # of a spreadsheet's dates
_SHADED = {"bg_color": "#FFF4CC", "border": 1, "border_color": "#D9C98F"}
_LONGEST_LINK = 2079  # that a spreadsheet will follow
_PIXELS_A_LETTER, _CHART_HEIGHT = 7, 320
_LINES = (("#23806F", "solid"), ("#C9850F", "dash"), ("#4A6FC4", "round_dot"), ("#8A4FB0", "dash_dot"))


def file_of(title: str, fill: Callable[[Book], None]) -> bytes:
    file = io.BytesIO()
    # Nothing that anyone types becomes a formula or a link.
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(file, options) as book:
        book.set_properties({"title": title, "created": _CREATED})
        fill(book)
    return file.getvalue()


def _money_format(formatter: Formatter, places: int) -> str:
    """A spreadsheet supplies its own decimal and grouping marks."""
    prefix, suffix = (
        f'"{affix}"' if affix else ""
        for affix in (formatter.number_format.prefix, formatter.number_format.suffix)
    )
    amount = f"{prefix}#,##0{'.' + '0' * places if places else ''}{suffix}"
    return f"{amount};-{amount}"


class Looks:
    def __init__(self, book: Book, formatter: Formatter) -> None:
        money = _money_format(formatter, formatter.places)
        codes = {"money": money, "percent": "0.00####%", "factor": "0.000000", "plain": "General"}
        codes |= {"time": "0.00##", "date": "d mmm yyyy"}
        looks = {name: {"num_format": code, "align": "right"} for name, code in codes.items()}
        self.figures = {name: book.add_format(look) for name, look in looks.items()}
        self.inputs = {name: book.add_format(look | _SHADED) for name, look in looks.items()}
        self.total = book.add_format(looks["money"] | {"bold": True, "top": 1})
        # A row after the plan's end. Where a rule cannot blank its figures, they are at least faint.
        self.unused = book.add_format({"num_format": ";;;", "font_color": "#C8C8C8"})
        self.words = book.add_format({"text_wrap": True, "align": "right", "valign": "top"})
        self.warning = book.add_format(
            {"bold": True, "font_color": "#B3261E", "text_wrap": True, "valign": "vcenter"}
        )
        self.label = book.add_format({"valign": "top"})
        self.title = book.add_format({"bold": True, "font_size": 14})
        self.heading = book.add_format({"bold": True, "bottom": 1})
        self.header = book.add_format({"bold": True, "bottom": 1, "align": "right", "text_wrap": True})


def as_stored(value: Value) -> float | str:
    if isinstance(value, Decimal):
        return float(value) if value.adjusted() < 308 else "#NUM!"
    return (value - _DAY_ZERO).days if isinstance(value, date) else value


def write_link(sheet: Worksheet, row: int, link: str, words: str) -> None:
    # XlsxWriter would escape the brackets of an IPv6 address.
    if len(link) <= _LONGEST_LINK and "[" not in link:
        sheet.write_url(row, 0, link, string=words)
    else:
        sheet.write_string(row, 0, link)


def chart_of(book: Book, series: list[dict[str, object]], formatter: Formatter, axis: str, width: int) -> Any:
    """`width` is in letters, as that of a column is."""
    chart = book.add_chart({"type": "scatter", "subtype": "straight"})
    for one, (colour, dash) in zip(series, _LINES, strict=False):
        chart.add_series(one | {"line": {"color": colour, "width": 2.25, "dash_type": dash}})
    chart.set_title({"none": True})
    chart.set_legend({"position": "top"})
    chart.set_x_axis({"name": axis.capitalize(), "min": 0, "num_format": "General", "label_position": "low"})
    grid = {"visible": True, "line": {"color": "#DFDFD8"}}
    chart.set_y_axis({"num_format": _money_format(formatter, places=0), "major_gridlines": grid})
    chart.set_size({"width": width * _PIXELS_A_LETTER, "height": _CHART_HEIGHT})
    return chart


def fit_to_page(sheet: Worksheet, *, pages_long: int = 0) -> None:
    """One page wide, and as long as it needs unless told."""
    sheet.fit_to_pages(1, pages_long)
    sheet.set_footer("&C&P of &N")
    sheet.hide_gridlines(2)


# The formula of the Warning cell: the checks that every workbook needs, around the calculator's own.


_sentences = Sentences("sections/workbook.txt")
_LONGEST_TEXT = 255  # in a formula


def warning_formula(workbook: Workbook, link: str) -> str:
    """It gives the first message that applies. A check that cannot be worked out means no answer."""
    address = link if len(link) <= _LONGEST_TEXT and '"' not in link else link.partition("?")[0]

    def linked(message: str) -> str:
        return f'HYPERLINK("{address[:_LONGEST_TEXT]}","{message}")'

    formula = '""'
    for condition, message in reversed(list(_checks(workbook))):
        formula = f"IF({condition},{linked(message)},{formula})"
    return f"IFERROR({formula},{linked(_sentences.no_answer())})"


def _checks(workbook: Workbook) -> Iterator[tuple[str, str]]:
    shaded = workbook.shaded
    if numbers := [entry.name for entry in shaded if not isinstance(entry.value, str)]:
        unlisted = [_is_unlisted(entry) for entry in shaded if entry.choices]
        yield _any(f"COUNT({','.join(numbers)})<{len(numbers)}", *unlisted), _sentences.unreadable()
    if held := [it for it in workbook.entries if it.name and not it.formula and it not in shaded]:
        yield _any(*map(_has_changed, held)), _sentences.not_followed()
    yield from workbook.warnings.items()
    if results := [entry.name for entry in workbook.results if entry.name and entry.formula]:
        yield _any(*(f"ISERROR({name})" for name in results)), _sentences.no_answer()


def _any(*conditions: str) -> str:
    return f"OR({','.join(conditions)})"


def _is_unlisted(entry: Entry) -> str:
    choices = (f'"{choice}"' if isinstance(choice, str) else choice for choice in entry.choices)
    return f"AND({','.join(f'{entry.name}<>{choice}' for choice in choices)})"


def _has_changed(entry: Entry) -> str:
    """By more than the digits that a spreadsheet keeps."""
    if not isinstance(entry.value, Decimal | int):
        return f'{entry.name}<>"{entry.value}"'
    value = float(entry.value)
    return f"ABS({entry.name}/{value:.15G}-1)>1E-13" if value else f"{entry.name}<>0"


MAX_WORKBOOK_ROWS = 6000
_WARNING_ROW, _WARNING_HEIGHT, _HEADER_HEIGHT = 2, 32, 32
_NARROW, _WIDE, _CHART_WIDTH = 12, 16, 64  # in letters
_CHART_MARGIN = 24  # in pixels
_MOST_UPRIGHT = 9  # columns on a printed page
_POINTS, _MOST_POINTS = "Chart", 120


def workbook_file(workbook: Workbook, formatter: Formatter, title: str, link: str) -> bytes:
    def fill(book: Book) -> None:
        looks, plan = Looks(book, formatter), book.add_worksheet("Plan")
        plan.write_string(0, 0, title, looks.title)
        write_link(plan, 1, link, "Open this plan in the calculator")
        _write_warning(book, plan, looks, warning_formula(workbook, link))
        _write_plan(book, plan, looks, workbook, formatter)
        for sheet in workbook.sheets:
            _write_sheet(book.add_worksheet(sheet.name), looks, sheet, formatter)
        if (first := workbook.sheets[0]).rows:
            series = _write_points(book.add_worksheet(_POINTS), workbook)
            chart = chart_of(book, series, formatter, next(iter(first.columns)), _CHART_WIDTH)
            plan.insert_chart(_WARNING_ROW + 1, 2, chart, {"x_offset": _CHART_MARGIN})

    return file_of(title, fill)


def _write_warning(book: Book, plan: Worksheet, looks: Looks, formula: str) -> None:
    plan.merge_range(_WARNING_ROW, 0, _WARNING_ROW, 1, "", looks.warning)
    plan.set_row(_WARNING_ROW, _WARNING_HEIGHT)
    plan.write_formula(_WARNING_ROW, 0, formula, looks.warning, "")
    # In view from any input, however far down.
    plan.freeze_panes(_WARNING_ROW + 1, 0)
    book.define_name("Warning", f"=Plan!$A${_WARNING_ROW + 1}")


def _write_plan(book: Book, plan: Worksheet, looks: Looks, workbook: Workbook, formatter: Formatter) -> None:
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
    figures = max(20, *words, _width([it.value for it in workbook.entries if it.look == "money"], formatter))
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


def _write_sheet(worksheet: Worksheet, looks: Looks, sheet: Sheet, formatter: Formatter) -> None:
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
        width = _width(values, formatter) if look == "money" else max(words, default=0)
        worksheet.set_column(column, column, max(width, _NARROW if look == "plain" else _WIDE))
    if sheet.rows_used:
        rule = {"type": "formula", "criteria": f"=ROW()>{sheet.rows_used}+1", "format": looks.unused}
        worksheet.conditional_format(1, 0, len(sheet.rows), len(sheet.columns) - 1, rule)
    if len(sheet.columns) > _MOST_UPRIGHT:
        worksheet.set_landscape()
    worksheet.freeze_panes(1, 1)
    worksheet.repeat_rows(0)
    fit_to_page(worksheet)


def _width(amounts: list[Value], formatter: Formatter) -> int:
    """With room for a change to make them a hundred times larger."""
    largest = max((abs(it) for it in amounts if isinstance(it, Decimal)), default=Decimal(0))
    return len(formatter.rounded_money(largest)) + 5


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
