"""One page of the schedule."""

from math import ceil
from typing import NamedTuple

from ..report.report import Report

PAGE_ROWS = 120


class Line(NamedTuple):
    name: str
    date: str
    mark: str
    amounts: list[str]


class Table(NamedTuple):
    lines: list[Line]
    totals: list[str]
    page: int
    pages: int

    @property
    def widths(self) -> list[float]:
        """Of each column, roughly, in ems. The stylesheet sizes the type so that they all fit."""
        columns = zip(self.totals, *(line.amounts for line in self.lines), strict=True)
        first = 7.5 if any(line.date or line.mark for line in self.lines) else 3.5
        return [first, *(0.6 * max(7, *map(len, cells)) + 0.9 for cells in columns)]


def build_table(report: Report, wanted_page: int) -> Table:
    """A page past the end gives the last."""
    schedule, formatter = report.schedule, report.formatter
    pages = max(ceil(schedule.length / PAGE_ROWS), 1)
    page, lines = min(wanted_page, pages), []
    for number, amounts, date, mark, name in schedule.rows((page - 1) * PAGE_ROWS + 1, page * PAGE_ROWS):
        part = " (part)" if number == schedule.length and schedule.ends_with_part_row else ""
        lines.append(
            Line(name or formatter.number(number) + part, date, mark, list(map(formatter.money, amounts)))
        )
    return Table(lines, list(map(formatter.money, schedule.totals)), page, pages)
