"""One page of the schedule."""

from collections import defaultdict
from collections.abc import Iterator
from math import ceil
from typing import NamedTuple

from ..finance.account import Crossing
from ..finance.arithmetic import rounded
from ..finance.plan import ChangeKind
from ..finance.projection import Result
from ..finance.schedule import Schedule
from ..words.calendar import row_label
from ..words.changes import change_mark, reached
from ..words.columns import columns_of, whole_plan
from ..words.figures import Writer
from ..words.labels import Labels, row_unit

PAGE_ROWS = 120


class Line(NamedTuple):
    name: str
    date: str
    mark: str  # what changes in this row
    amounts: tuple[str, ...]


class Table(NamedTuple):
    row_unit: str
    headers: list[str]
    lines: list[Line]
    totals: tuple[str, ...]
    page: int
    pages: int
    remarks: list[str]


def crossing_label(crossing: Crossing) -> str:
    return "Money runs out" if crossing.runs_out else "Paid off"


def table_of(result: Result, schedule: Schedule, labels: Labels, wanted_page: int) -> Table:
    write = Writer(result.plan)
    pages = max(ceil(schedule.length / PAGE_ROWS), 1)
    page = min(wanted_page, pages)
    columns, marks = columns_of(result, labels), _marks(result, schedule)
    rows = schedule.rows((page - 1) * PAGE_ROWS + 1, page * PAGE_ROWS)
    by_column = [map(write.money, column.amounts([*rows, whole_plan(result)])) for column in columns]
    *amounts, totals = zip(*by_column, strict=True)

    def line(number: int, amounts: tuple[str, ...]) -> Line:
        name = str(number) if number < 1000 else write.number(number)
        if number == schedule.length and schedule.ends_with_part_row:
            name += " (part)"
        return Line(name, row_label(schedule, number), ", ".join(marks.get(number, ())), amounts)

    lines = [line(row.number, its) for row, its in zip(rows, amounts, strict=True)]
    remarks = list(_remarks(result, schedule, page, wanted_page))
    return Table(row_unit(schedule), [it.heading for it in columns], lines, totals, page, pages, remarks)


def _marks(result: Result, schedule: Schedule) -> dict[int, list[str]]:
    """Each change is marked in the first row that it affects."""
    line, marks = result.account.timeline, defaultdict(list)
    for change in reached(result):
        tick = line.tick(change.after)
        if change.kind is ChangeKind.PAYMENT:
            tick = -(-tick // line.period) * line.period
        is_amount = change.kind in (ChangeKind.ONCE, ChangeKind.YEARLY)
        marks[schedule.row_of(tick if is_amount else tick + 1)].append(change_mark(result.plan, change))
    if crossing := result.crossing:
        marks[schedule.row_of(crossing.tick)].append(crossing_label(crossing))
    return marks


def _remarks(result: Result, schedule: Schedule, page: int, wanted_page: int) -> Iterator[str]:
    plan, write = result.plan, Writer(result.plan)
    if page < wanted_page:
        yield f"There is no page {write.number(wanted_page)}, so this is the last page."
    if (crossing := result.crossing) and (
        its_page := ceil((row := schedule.row_of(crossing.tick)) / PAGE_ROWS)
    ) != page:
        yield f"{crossing_label(crossing)} in row {write.number(row)}, on page {write.number(its_page)}."
    if result.overshoots_zero:
        extra = write.size(result.future_value)
        yield f"The last row counts a full payment, which is {extra} more than it takes to reach zero."
    if plan.start or plan.age is not None:
        yield "Ages and dates are those at the end of each row."
    streams = result.account.timeline.streams
    if not plan.in_cents and any(
        stream.rise != 1 or stream.amount != rounded(stream.amount, plan.places) for stream in streams
    ):
        yield "Payments are kept unrounded, so a row can differ slightly from the rounded payment."
