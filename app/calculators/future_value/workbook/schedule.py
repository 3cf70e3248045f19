"""The schedule. As on the page, its rows are differences of rounded running totals, and so add up."""

from collections.abc import Sequence
from typing import NamedTuple

from ....finance.arithmetic import ZERO
from ....finance.future_value.result import Result
from ....finance.future_value.schedule import Row, Schedule
from ....report.workbook import Cell, Sheet, letters_of, literal
from ..calendar import Calendar
from ..report.schedule import CLOSING, HEADINGS, OPENING, PAID_IN, TAKEN_OUT
from .layout import GROWN, NET, PUT_IN, Layout


class Totals(NamedTuple):
    """Where the Working sheet has them, unrounded."""

    balance: str
    put_in: str
    net: str


def totals_in(layout: Layout, row: int) -> Totals:
    return Totals(*(layout.cell(heading, row) for heading in (CLOSING, PUT_IN, NET)))


def paid_in(layout: Layout, start: Totals, end: Totals) -> str:
    """Of the money in and out, the odd cent goes to whichever is still moving at the end, as on the page."""
    plain = f"{layout.cents(end.put_in)}-{layout.cents(start.put_in)}"
    if len(layout.line.streams) < 2:
        return plain
    before, after = (f"{layout.cents(it.net)}+{layout.cents(f'{it.put_in}-{it.net}')}" for it in (start, end))
    return f"IF(LastWay>0,{after}-({before}),{plain})"


def schedule_sheet(result: Result, table: Schedule, unit: str, layout: Layout | None) -> Sheet:
    calendar = Calendar(result.plan.start, result.plan.age)
    line = layout.line if layout else result.account.timeline
    ends = layout.row_ends if layout else [table.tick(number + 1) for number in range(table.length)]
    labels = [unit.capitalize(), *["At its end"] * bool(calendar.label(result.plan.term))]
    letters, left = letters_of([*labels, *HEADINGS]), result.future_value
    figures = table.rows(1, table.length)
    figures += [Row(0, left, ZERO, ZERO, left, result.real_value, ZERO)] * (len(ends) - len(figures))
    rows = []
    for number, (tick, row) in enumerate(zip(ends, figures, strict=True), 1):
        formulas = _formulas(layout, letters, number) if layout else ()
        names = [Cell(number), Cell(calendar.label(line.time(tick), short=True))]
        rows.append([*names[: len(labels)], *_cells(row, formulas)])

    net = result.paid_in - result.taken_out
    whole = Row(0, result.present_value, net, result.interest, left, result.real_value, result.taken_out)
    sums = (f"{letters[OPENING]}2", "PaidIn", "-TakenOut", "Interest", "FutureValue", "RealValue")
    totals = [*(Cell("Total"), Cell(""))[: len(labels)], *_cells(whole, sums if layout else ())]
    columns = dict.fromkeys(labels, "plain") | dict.fromkeys(HEADINGS, "money")
    can_end = layout and (layout.seeks_time or (layout.flags and not layout.may_settle))
    return Sheet("Schedule", columns, rows, totals, rows_used="ScheduleRows" if can_end else "")


def _cells(row: Row, formulas: Sequence[str]) -> list[Cell]:
    moved = (row.payments + row.taken_out, 0 - row.taken_out)
    amounts = (row.opening, *moved, row.interest, row.closing, row.real_closing)
    return list(map(Cell, amounts, formulas or [""] * len(amounts)))


def _formulas(layout: Layout, letters: dict[str, str], number: int) -> list[str]:
    tick, at = layout.row_ends[number - 1], {it: f"{letter}{number + 1}" for it, letter in letters.items()}
    start = _totals_at(layout, layout.row_ends[number - 2]) if number > 1 else totals_in(layout, 0)
    end, years = _totals_at(layout, tick), literal(layout.line.time(tick))
    return [
        f"{letters[CLOSING]}{number}" if number > 1 else layout.cents(start.balance),
        paid_in(layout, start, end),
        f"{layout.cents(end.net)}-{layout.cents(start.net)}-{at[PAID_IN]}",
        "-".join(at[heading] for heading in (CLOSING, OPENING, PAID_IN, TAKEN_OUT)),
        layout.cents(end.balance),
        layout.cents(f"{end.balance}/(1+Inflation)^{f'MIN({years},Term)' if layout.seeks_time else years}"),
    ]


def _totals_at(layout: Layout, tick: int) -> Totals:
    """Where payments open their periods, what is due as a row ends is in the next, if there is one."""
    line, row = layout.line, layout.row_of(tick)
    after = totals_in(layout, row)
    if line.through(tick) == tick:
        return after
    before = totals_in(layout, row - 1)._replace(balance=layout.cell(GROWN, row))
    if layout.seeks_time and any(stream.paid_on_last_day for stream, _ in line.due(tick)):
        is_last = f"Term<={literal(line.time(tick))}"
        return Totals(*(f"IF({is_last},{one},{other})" for one, other in zip(after, before, strict=True)))
    return before
