"""The Schedule sheet, which has the same rows as the page's schedule.

As on the page, each row is a difference of rounded running totals, so that the rows add up. The formulas read
those totals from the Working sheet.
"""

from collections.abc import Sequence
from typing import NamedTuple

from ...calculators.future_value.report.answer import calendar_for
from ...calculators.future_value.report.schedule import CLOSING, HEADINGS, OPENING, PAID_IN, TAKEN_OUT
from ...finance.arithmetic import ZERO
from ...finance.future_value.result import Result
from ...finance.future_value.schedule import AccountSchedule, ScheduleRow
from ..cells import Cell, Format, Sheet, assign_letters, format_fraction
from .layout import CLOSING as WORKING_CLOSING
from .layout import INTEREST_CROSSED, NET_IN, TOTAL_IN, WITH_INTEREST, WorkingLayout

_DATE_HEADING = "At its end"
_NO_FORMULAS = ("",) * len(HEADINGS)


class RunningTotals(NamedTuple):
    """Formulas for the unrounded totals at one moment, which refer to the Working sheet."""

    balance: str
    total_in: str  # the starting amount and everything paid in
    net_in: str  # that, less everything taken out


def build_schedule_sheet(
    result: Result, schedule: AccountSchedule, unit: str, layout: WorkingLayout | None
) -> Sheet:
    """Return the Schedule sheet, in which a row covers one `unit`. Without a layout it holds plain values."""
    calendar = calendar_for(result.plan)
    has_dates = bool(calendar.label(result.plan.term))
    columns = {unit.capitalize(): Format.PLAIN}
    if has_dates:
        columns[_DATE_HEADING] = Format.PLAIN
    columns |= dict.fromkeys(HEADINGS, Format.MONEY)
    letters = assign_letters(columns)

    if layout:
        timeline = layout.timeline
        end_dates = layout.schedule_dates
    else:
        timeline = result.account.timeline
        end_dates = [schedule.tick(number) for number in range(1, schedule.length + 1)]

    # The sheet can have rows after the plan's end, in which the balance stands still.
    figures = schedule.rows(1, schedule.length)
    idle_row = ScheduleRow(0, result.future_value, ZERO, ZERO, result.future_value, result.real_value, ZERO)
    figures += [idle_row] * (len(end_dates) - len(figures))

    rows = []
    for number, (end_date, row_figures) in enumerate(zip(end_dates, figures, strict=True), 1):
        cells = [Cell(number)]
        if has_dates:
            cells.append(Cell(calendar.label(timeline.time(end_date), short=True)))
        formulas = _row_formulas(layout, letters, number) if layout else _NO_FORMULAS
        rows.append(cells + _money_cells(row_figures, formulas))

    totals = [Cell("Total"), Cell("")] if has_dates else [Cell("Total")]
    total_formulas = (f"{letters[OPENING]}2", "PaidIn", "-TakenOut", "Interest", "FutureValue", "RealValue")
    totals += _money_cells(_whole_plan_as_row(result), total_formulas if layout else _NO_FORMULAS)

    end_can_move = layout and (layout.solves_for_time or (layout.end_flags and not layout.may_settle))
    return Sheet("Schedule", columns, rows, totals, rows_used_name="ScheduleRows" if end_can_move else "")


def totals_in_row(layout: WorkingLayout, row: int) -> RunningTotals:
    """Return references to the running totals in one row of the Working sheet."""
    return RunningTotals(
        balance=layout.cell_ref(WORKING_CLOSING, row),
        total_in=layout.cell_ref(TOTAL_IN, row),
        net_in=layout.cell_ref(NET_IN, row),
    )


def paid_in_formula(layout: WorkingLayout, start: RunningTotals, end: RunningTotals) -> str:
    """Return the formula for what is paid in between two moments, rounded as the page rounds it."""
    direct = f"{layout.round_money(end.total_in)}-{layout.round_money(start.total_in)}"
    if len(layout.timeline.streams) < 2:
        return direct

    # Of the money in and out, the odd cent goes to whichever is still moving at the end. If that is the money
    # in, what is taken out is rounded first, and what is paid in follows from it.
    def total_in_from_net(totals: RunningTotals) -> str:
        taken_out = f"{totals.total_in}-{totals.net_in}"
        return f"{layout.round_money(totals.net_in)}+{layout.round_money(taken_out)}"

    return f"IF(LastWay>0,{total_in_from_net(end)}-({total_in_from_net(start)}),{direct})"


def _whole_plan_as_row(result: Result) -> ScheduleRow:
    return ScheduleRow(
        0,
        result.present_value,
        result.paid_in - result.taken_out,
        result.interest,
        result.future_value,
        result.real_value,
        result.taken_out,
    )


def _money_cells(row: ScheduleRow, formulas: Sequence[str]) -> list[Cell]:
    """Return a row's cells in the order of `HEADINGS`. What is taken out is shown as a negative amount."""
    paid_in = row.payments + row.taken_out
    amounts = (row.opening, paid_in, ZERO - row.taken_out, row.interest, row.closing, row.real_closing)
    return [Cell(amount, formula) for amount, formula in zip(amounts, formulas, strict=True)]


def _row_formulas(layout: WorkingLayout, letters: dict[str, str], number: int) -> Sequence[str]:
    """Return the formulas of one row, counted from 1, in the order of `HEADINGS`."""
    row = {heading: f"{letter}{number + 1}" for heading, letter in letters.items()}
    if number == 1:
        start = totals_in_row(layout, 0)
        opening = layout.round_money(start.balance)
    else:
        start = _totals_at_row_end(layout, layout.schedule_dates[number - 2])
        opening = f"{letters[CLOSING]}{number}"
    end_date = layout.schedule_dates[number - 1]
    end = _totals_at_row_end(layout, end_date)
    years = format_fraction(layout.timeline.time(end_date))
    if layout.solves_for_time:
        years = f"MIN({years},Term)"

    paid_in = paid_in_formula(layout, start, end)
    taken_out = f"{layout.round_money(end.net_in)}-{layout.round_money(start.net_in)}-{row[PAID_IN]}"
    interest = f"{row[CLOSING]}-{row[OPENING]}-{row[PAID_IN]}-{row[TAKEN_OUT]}"
    closing = layout.round_money(end.balance)
    real_closing = layout.round_money(f"{end.balance}/(1+Inflation)^{years}")
    return opening, paid_in, taken_out, interest, closing, real_closing


def _totals_at_row_end(layout: WorkingLayout, date: int) -> RunningTotals:
    """Return the running totals at the end of a Schedule row that ends on that date."""
    timeline = layout.timeline
    working_row = layout.find_row(date)
    after_amounts = totals_in_row(layout, working_row)
    if timeline.last_tick_included(date) == date:
        return after_amounts

    # Payments open their periods, so what is due on this date belongs to the next Schedule row...
    balance = layout.cell_ref(WITH_INTEREST, working_row)
    if INTEREST_CROSSED in layout.columns:
        balance = f"IF({layout.cell_ref(INTEREST_CROSSED, working_row)}=1,0,{balance})"
    before_amounts = totals_in_row(layout, working_row - 1)._replace(balance=balance)
    if not (
        layout.solves_for_time and any(stream.paid_on_last_day for stream, _ in timeline.amounts_due(date))
    ):
        return before_amounts

    # ...unless the term ends here, so that there is no next row.
    is_last = f"Term<={format_fraction(timeline.time(date))}"
    pairs = zip(after_amounts, before_amounts, strict=True)
    return RunningTotals(*(f"IF({is_last},{after},{before})" for after, before in pairs))
