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


def table_of(report: Report, wanted_page: int) -> Table:
    """A page past the end gives the last."""
    schedule, write = report.schedule, report.write
    pages = max(ceil(schedule.length / PAGE_ROWS), 1)
    page, lines = min(wanted_page, pages), []
    for number, amounts, date, mark in schedule.rows((page - 1) * PAGE_ROWS + 1, page * PAGE_ROWS):
        part = " (part)" if number == schedule.length and schedule.ends_with_part_row else ""
        lines.append(Line(write.number(number) + part, date, mark, list(map(write.money, amounts))))
    return Table(lines, list(map(write.money, schedule.totals)), page, pages)
