"""The schedule, for the page, the CSV and the workbook."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal

from ....finance.future_value import schedule as engine
from ....finance.future_value.plan import ChangeKind
from ....finance.future_value.result import Result
from ....report.report import Row, Schedule
from ..calendar import Calendar
from .events import change_mark, zero_mark
from .told import changes_made, period_of

OPENING, PAID_IN, TAKEN_OUT, INTEREST, CLOSING, REAL = HEADINGS = (
    *("Opening", "Paid in", "Taken out"),
    *("Interest", "Closing", "In today’s money"),
)
_CSV_COLUMNS = ("opening", "payments", "interest", "closing", "real_closing")


def schedule_of(result: Result, table: engine.Schedule) -> Schedule:
    plan, calendar = result.plan, Calendar(result.plan.start, result.plan.age)
    is_used = {
        PAID_IN: result.paid_in or not result.taken_out,
        TAKEN_OUT: result.taken_out,
        REAL: plan.inflation,
    }
    headings = [heading for heading in HEADINGS if is_used.get(heading, True)]
    has_dates = bool(calendar.label(result.ending.time))
    # A row that opens with its one payment is dated by that payment.
    dated_by_start = plan.in_advance and plan.has_payments and table.per_year == plan.frequency

    def amounts(row: engine.Row) -> list[Decimal]:
        moved = (row.payments + row.taken_out, 0 - row.taken_out)
        every = dict(
            zip(HEADINGS, (row.opening, *moved, row.interest, row.closing, row.real_closing), strict=True)
        )
        return [every[heading] for heading in headings]

    def date(number: int) -> str:
        is_cut_short = number == table.length and result.ending.is_at_zero
        time = result.account.timeline.time(table.tick(number - dated_by_start))
        return calendar.label(result.ending.time if is_cut_short else time, short=True)

    def rows(first: int, last: int) -> list[Row]:
        marks = _marks(result, table)
        return [
            Row(
                row.number,
                amounts(row),
                date(row.number) if has_dates else "",
                ", ".join(marks.get(row.number, ())),
            )
            for row in table.rows(first, last)
        ]

    def csv() -> Iterator[Sequence[object]]:
        yield ("period" if table.by_period else "year", *_CSV_COLUMNS)
        yield from (row[:6] for row in table.all_rows())

    net, period = result.paid_in - result.taken_out, period_of(plan, plan.rows_a_year)
    whole = (
        result.present_value,
        net,
        result.interest,
        result.future_value,
        result.real_value,
        result.taken_out,
    )
    return Schedule(
        unit=period if table.by_period else "year",
        period="" if period == plan.unit else period,
        length=table.length,
        headings=headings,
        rows=rows,
        totals=amounts(engine.Row(0, *whole)),
        dates=("At its start" if dated_by_start else "At its end") if has_dates else "",
        csv=csv,
        ends_with_part_row=table.ends_with_part_row,
    )


def _marks(result: Result, table: engine.Schedule) -> dict[int, list[str]]:
    """Each change is marked in the first row that it affects."""
    line, marks = result.account.timeline, defaultdict(list)
    for change in changes_made(result).values():
        tick = line.tick(change.after)
        if change.kind is ChangeKind.PAYMENT:
            tick = -(-tick // line.period) * line.period
        is_amount = change.kind in (ChangeKind.ONCE, ChangeKind.YEARLY)
        marks[table.row_of(tick if is_amount else tick + 1)].append(change_mark(result, change))
    for time, label in zero_mark(result):
        marks[table.row_of(line.tick(time))].append(label)
    return marks
