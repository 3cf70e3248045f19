"""The balance over time: as a schedule for the page and the CSV, and as a chart."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import partial
from math import ceil
from typing import NamedTuple

from ....finance.arithmetic import ZERO
from ....finance.future_value.plan import Change, ChangeKind
from ....finance.future_value.result import Result
from ....finance.future_value.schedule import AccountSchedule, ScheduleRow, Totals, sample_curve
from ....report.report import Axis, Chart, Schedule, Series, TableRow
from ....report.sentences import Sentences
from .answer import (
    calendar_for,
    describe_moment,
    find_applied_changes,
    find_zero_mark,
    formatter_for,
    label_change,
    period_name,
)

_sentences = Sentences("future_value/notes.txt")

# The headings of the schedule's columns, which the workbook also uses.
OPENING = "Opening"
PAID_IN = "Paid in"
TAKEN_OUT = "Taken out"
INTEREST = "Interest"
CLOSING = "Closing"
REAL_CLOSING = "In today’s money"
HEADINGS = (OPENING, PAID_IN, TAKEN_OUT, INTEREST, CLOSING, REAL_CLOSING)
_FLOWS = (PAID_IN, TAKEN_OUT, INTEREST)  # the columns that add up

# The CSV's columns after the row number. They match the first fields of `ScheduleRow`, in order.
_CSV_COLUMNS = ("opening", "payments", "interest", "closing", "real_closing")

_MIN_YEARS_FOR_YEARLY_CHART = 4  # a shorter plan is drawn period by period
_MAX_NAMED_MARKS = 3  # more names than this would crowd each other on the chart


class _AmountColumn(NamedTuple):
    """A column of the schedule: its heading, and how to get its amount from one of the engine's rows."""

    heading: str
    read_amount: Callable[[ScheduleRow], Decimal]


def build_schedule(result: Result, table: AccountSchedule) -> Schedule:
    """Return the schedule for the engine's `table`. Its rows are built only when they are asked for."""
    plan = result.plan
    columns = _choose_columns(result)
    whole_plan = ScheduleRow(
        0,
        opening=result.present_value,
        payments=result.paid_in - result.taken_out,
        interest=result.interest,
        closing=result.future_value,
        real_closing=result.real_value,
        taken_out=result.taken_out,
    )
    dates_heading = ""
    if _has_dates(result):
        dates_heading = "At its start" if _is_dated_by_start(result, table) else "At its end"
    period = period_name(plan, plan.rows_per_year)
    has_two_schedules = not plan.in_periods and plan.rows_per_year != 1
    return Schedule(
        unit=period if table.by_period else "year",
        period=period if has_two_schedules else "",
        length=table.length,
        headings=[column.heading for column in columns],
        rows=partial(_build_rows, result, table, columns),
        totals=[column.read_amount(whole_plan) if column.heading in _FLOWS else None for column in columns],
        dates_heading=dates_heading,
        csv=partial(_build_csv_rows, table),
        is_yearly=not table.by_period or (plan.rows_per_year == 1 and not plan.in_periods),
        has_opening_column=True,
        ends_with_part_row=table.ends_with_part_row,
    )


def _choose_columns(result: Result) -> list[_AmountColumn]:
    """Return the columns that this plan needs. There is always at least one for the payments."""
    columns = [_AmountColumn(OPENING, lambda row: row.opening)]
    if result.paid_in or not result.taken_out:
        # A row's `payments` is net of what is taken out.
        columns.append(_AmountColumn(PAID_IN, lambda row: row.payments + row.taken_out))
    if result.taken_out:
        columns.append(_AmountColumn(TAKEN_OUT, lambda row: -row.taken_out))
    columns.append(_AmountColumn(INTEREST, lambda row: row.interest))
    columns.append(_AmountColumn(CLOSING, lambda row: row.closing))
    if result.plan.inflation:
        columns.append(_AmountColumn(REAL_CLOSING, lambda row: row.real_closing))
    return columns


def _build_rows(
    result: Result, table: AccountSchedule, columns: list[_AmountColumn], first: int, last: int
) -> list[TableRow]:
    """Return the rows numbered from `first` to `last`, inclusive."""
    marks = _build_row_marks(result, table)
    has_dates = _has_dates(result)
    rows = []
    for row in table.rows(first, last):
        amounts = [column.read_amount(row) for column in columns]
        date = _label_row_date(result, table, row.number) if has_dates else ""
        rows.append(TableRow(row.number, amounts, date, ", ".join(marks.get(row.number, ()))))
    return rows


def _build_csv_rows(table: AccountSchedule) -> Iterator[Sequence[object]]:
    """Yield the CSV's header, and then every row."""
    header = ("period" if table.by_period else "year", *_CSV_COLUMNS)
    yield header
    width = len(header)
    for row in table.all_rows():
        yield row[:width]


def _has_dates(result: Result) -> bool:
    """Return whether the plan has a start month or an age with which to label its rows."""
    return result.plan.start is not None or result.plan.age is not None


def _is_dated_by_start(result: Result, table: AccountSchedule) -> bool:
    """Return whether each row opens with its one payment, and so takes that payment's date."""
    plan = result.plan
    return plan.in_advance and plan.has_payments and table.per_year == plan.frequency


def _label_row_date(result: Result, table: AccountSchedule, number: int) -> str:
    """Return the age and month that label the row with this number."""
    timeline = result.account.timeline
    if number == table.length and result.ending.is_at_zero:
        time = result.ending.time
    elif _is_dated_by_start(result, table):
        time = timeline.time(table.tick(number - 1))
    else:
        time = timeline.time(table.tick(number))
    return calendar_for(result.plan).label(time, short=True)


def _build_row_marks(result: Result, table: AccountSchedule) -> dict[int, list[str]]:
    """Return the labels of what happens in each row, by row number. A change marks the first it affects."""
    timeline = result.account.timeline
    marks = defaultdict(list)
    for change in find_applied_changes(result).values():
        tick = timeline.tick(change.after)
        if change.kind is ChangeKind.PAYMENT:
            # A new payment waits for the start of the next payment period.
            tick = ceil(Fraction(tick, timeline.ticks_per_period)) * timeline.ticks_per_period
        if change.kind in (ChangeKind.PAYMENT, ChangeKind.RATE):
            # These affect only what comes after their moment, and never the row that ends on it.
            tick += 1
        marks[table.row_of(tick)].append(label_change(result, change))
    if zero_mark := find_zero_mark(result):
        time, label = zero_mark
        marks[table.row_of(timeline.tick(time))].append(label)
    return marks


def build_chart(result: Result, table: AccountSchedule) -> Chart:
    """Return the chart of the balance over time. It reuses `table` if its rows are of the right length."""
    plan = result.plan
    by_period = plan.in_periods or result.ending.time < _MIN_YEARS_FOR_YEARLY_CHART
    if table.by_period != by_period:
        table = AccountSchedule(result.account, by_period=by_period)

    if by_period:
        axis = Axis(period_name(plan, table.per_year), table.per_year)
    elif plan.age is None:
        axis = Axis("year")
    else:
        axis = Axis("age", origin=float(plan.age), is_age=True)

    times, points = _sample_points(result, table)
    series = [*_build_plan_series(result, times, points), *_build_spread_series(result, table.by_period)]
    return Chart(series, axis, _describe_chart(result, points), _build_chart_marks(result))


def _sample_points(result: Result, table: AccountSchedule) -> tuple[list[float], list[Totals]]:
    """Return the times at which to draw `table`, as far as `result` runs, and the totals at each."""
    curve = sample_curve(table, until=result.account)
    ticks_per_year = result.account.timeline.ticks_per_year
    times = [tick / ticks_per_year for tick, _ in curve]
    points = [totals for _, totals in curve]
    return times, points


def _build_plan_series(result: Result, times: list[float], points: list[Totals]) -> Iterator[Series]:
    """Yield the balance. If the plan only saves, it is split into the same parts as the bar."""
    balances = [point.balance for point in points]
    if result.present_value >= 0 and not result.taken_out:
        start = result.present_value
        if start:
            yield Series("start-area", "Start", times, [start] * len(points))
        if result.paid_in:
            yield Series("paid-area", "Paid in", times, [point.contributions - start for point in points])
        yield Series("interest-area", "Interest", times, [point.interest for point in points])
        yield Series("balance", "Balance", times, balances)
    else:
        yield Series("balance-area", "Balance", times, balances)
    if result.plan.inflation:
        yield Series("real", "In today’s money", times, [point.real_balance for point in points])


def _build_spread_series(result: Result, by_period: bool) -> Iterator[Series]:
    """Yield the balance at the lower rate and at the higher rate, if those were asked for."""
    if not result.plan.spread or not result.low_and_high:
        return
    low, high = result.low_and_high
    spread = formatter_for(result.plan).count_of(result.plan.spread.scaleb(2), "point", places=10)
    for role, name, outcome in (
        ("low", f"Rate {spread} lower", low),
        ("high", f"Rate {spread} higher", high),
    ):
        times, points = _sample_points(result, AccountSchedule(outcome.account, by_period=by_period))
        yield Series(role, name, times, [point.balance for point in points])


def _describe_chart(result: Result, points: list[Totals]) -> str:
    """Return the sentence that stands in for the chart. It names a peak only if that is above both ends."""
    formatter = formatter_for(result.plan)
    peak = max(point.balance for point in points)
    has_peak = peak > max(points[0].balance, points[-1].balance, ZERO)
    return _sentences.chart(
        formatter.money(result.present_value),
        formatter.whole_money(peak) if has_peak else "",
        formatter.money(result.future_value),
        describe_moment(result.plan, result.ending.time),
    )


def _build_chart_marks(result: Result) -> list[tuple[float, str]]:
    """Return the time and label of each moment to mark on the chart.

    A moment is named after its first change. If there are many, each has its number in the list of events.
    """
    first_changes: dict[Fraction, Change] = {}
    for change in find_applied_changes(result).values():
        first_changes.setdefault(change.after, change)
    marks = []
    for number, change in enumerate(first_changes.values(), 1):
        label = label_change(result, change) if len(first_changes) <= _MAX_NAMED_MARKS else str(number)
        marks.append((float(change.after), label))
    if zero_mark := find_zero_mark(result):
        time, label = zero_mark
        marks.append((float(time), label))
    return marks
