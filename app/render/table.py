"""One page of a schedule, formatted for the template."""

from math import ceil
from typing import NamedTuple

from ..report.report import Report, TableRow

_ROWS_PER_PAGE = 120
_FIRST_ROWS = 5  # shown before the gap; the stylesheet has the same number
_MIN_ROWS_LEFT_OUT = 4  # hiding fewer would save no room

# Rough widths, in ems.
_FIRST_COLUMN_WIDTH = 3.5
_FIRST_COLUMN_WIDTH_WITH_TEXT = 7.5  # when it also holds a date or a mark
_CHARACTER_WIDTH = 0.6
_CELL_PADDING = 0.9
_MIN_COLUMN_CHARACTERS = 7


class Line(NamedTuple):
    """A row of the schedule, as text."""

    name: str  # the row's number, or the name that replaces it
    date: str
    mark: str  # a few words on what happens in this row
    amounts: list[str]


class Table(NamedTuple):
    """One page of a schedule, as text."""

    lines: list[Line]
    totals: list[str]  # of the whole schedule, not only of this page; empty where a column does not add up
    page: int  # counted from 1
    pages: int
    left_out: int  # the number of rows between the first few and the schedule's last, or 0 to show them all
    last_on_later_page: Line | None  # the schedule's last row, if this page does not reach it

    @property
    def lines_and_last(self) -> list[Line]:
        """This page's rows, ending with the last of the whole schedule."""
        return [*self.lines, self.last_on_later_page] if self.last_on_later_page else self.lines

    @property
    def widths(self) -> list[float]:
        """The rough width of each column in ems. The stylesheet sizes the type so that they all fit."""
        has_text = any(line.date or line.mark for line in self.lines_and_last)
        widths = [_FIRST_COLUMN_WIDTH_WITH_TEXT if has_text else _FIRST_COLUMN_WIDTH]
        amounts_by_row = [line.amounts for line in self.lines_and_last]
        for column in zip(self.totals, *amounts_by_row, strict=True):
            characters = max(_MIN_COLUMN_CHARACTERS, *map(len, column))
            widths.append(_CHARACTER_WIDTH * characters + _CELL_PADDING)
        return widths


def build_table(report: Report, wanted_page: int) -> Table:
    """Return a page of the report's schedule. A page number past the end gives the last page."""
    schedule = report.schedule
    formatter = report.formatter
    pages = max(ceil(schedule.length / _ROWS_PER_PAGE), 1)
    page = min(wanted_page, pages)
    first_number = (page - 1) * _ROWS_PER_PAGE + 1
    last_number = page * _ROWS_PER_PAGE

    def build_line(row: TableRow) -> Line:
        name = row.name
        if not name:
            name = formatter.number(row.number)
            if schedule.ends_with_part_row and row.number == schedule.length:
                name += " (part)"
        return Line(name, row.date, row.mark, list(map(formatter.money, row.amounts)))

    lines = list(map(build_line, schedule.rows(first_number, last_number)))
    last_line = None
    if page < pages:
        last_line = build_line(schedule.rows(schedule.length, schedule.length)[0])
    left_out = schedule.length - first_number - _FIRST_ROWS
    if left_out < _MIN_ROWS_LEFT_OUT:
        left_out = 0
    totals = ["" if total is None else formatter.money(total) for total in schedule.totals]
    return Table(lines, totals, page, pages, left_out, last_line)
