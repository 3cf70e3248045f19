"""What every workbook shares: its looks, its link, its chart and its printed page."""

import io
from collections.abc import Callable
from datetime import date, datetime
from decimal import Decimal
from typing import Any, TypeAlias

import xlsxwriter

from ..report.figures import Writer
from ..report.workbook import Value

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


def _money_format(write: Writer, places: int) -> str:
    """A spreadsheet supplies its own decimal and grouping marks."""
    prefix, suffix = (f'"{affix}"' if affix else "" for affix in (write.style.prefix, write.style.suffix))
    amount = f"{prefix}#,##0{'.' + '0' * places if places else ''}{suffix}"
    return f"{amount};-{amount}"


class Looks:
    def __init__(self, book: Book, write: Writer) -> None:
        money = _money_format(write, write.places)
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


def chart_of(book: Book, series: list[dict[str, object]], write: Writer, axis: str, width: int) -> Any:
    """`width` is in letters, as that of a column is."""
    chart = book.add_chart({"type": "scatter", "subtype": "straight"})
    for one, (colour, dash) in zip(series, _LINES, strict=False):
        chart.add_series(one | {"line": {"color": colour, "width": 2.25, "dash_type": dash}})
    chart.set_title({"none": True})
    chart.set_legend({"position": "top"})
    chart.set_x_axis({"name": axis.capitalize(), "min": 0, "num_format": "General", "label_position": "low"})
    grid = {"visible": True, "line": {"color": "#DFDFD8"}}
    chart.set_y_axis({"num_format": _money_format(write, places=0), "major_gridlines": grid})
    chart.set_size({"width": width * _PIXELS_A_LETTER, "height": _CHART_HEIGHT})
    return chart


def fit_to_page(sheet: Worksheet, *, pages_long: int = 0) -> None:
    """One page wide, and as long as it needs unless told."""
    sheet.fit_to_pages(1, pages_long)
    sheet.set_footer("&C&P of &N")
    sheet.hide_gridlines(2)
