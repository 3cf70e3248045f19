"""The schedule, for the page, the CSV and the workbook."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import groupby

from ....finance.arithmetic import ZERO
from ....finance.future_value import schedule as engine
from ....finance.future_value.plan import ChangeKind
from ....finance.future_value.result import Result
from ....finance.future_value.schedule import AccountSchedule as EngineSchedule
from ....finance.future_value.schedule import sample_curve
from ....report.report import Axis, Chart, Schedule, Series, TableRow
from ....report.sentences import Sentences
from ..form import Calendar
from .answer import change_mark, changes_made, describe_moment, formatter_for, period_name, zero_mark

OPENING, PAID_IN, TAKEN_OUT, INTEREST, CLOSING, REAL = HEADINGS = (
    *("Opening", "Paid in", "Taken out"),
    *("Interest", "Closing", "In today’s money"),
)
_CSV_COLUMNS = ("opening", "payments", "interest", "closing", "real_closing")


def schedule_of(result: Result, table: engine.AccountSchedule) -> Schedule:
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

    def amounts(row: engine.ScheduleRow) -> list[Decimal]:
        moved = (row.payments + row.taken_out, 0 - row.taken_out)
        every = dict(
            zip(HEADINGS, (row.opening, *moved, row.interest, row.closing, row.real_closing), strict=True)
        )
        return [every[heading] for heading in headings]

    def date(number: int) -> str:
        is_cut_short = number == table.length and result.ending.is_at_zero
        time = result.account.timeline.time(table.tick(number - dated_by_start))
        return calendar.label(result.ending.time if is_cut_short else time, short=True)

    def rows(first: int, last: int) -> list[TableRow]:
        marks = _marks(result, table)
        return [
            TableRow(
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

    net, period = result.paid_in - result.taken_out, period_name(plan, plan.rows_per_year)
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
        totals=amounts(engine.ScheduleRow(0, *whole)),
        dates=("At its start" if dated_by_start else "At its end") if has_dates else "",
        csv=csv,
        is_yearly=not table.by_period or (plan.rows_per_year == 1 and not plan.in_periods),
        has_opening_column=True,
        ends_with_part_row=table.ends_with_part_row,
    )


def _marks(result: Result, table: engine.AccountSchedule) -> dict[int, list[str]]:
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


# The balance over time.


_sentences = Sentences("future_value/notes.txt")
_MOST_NAMED = 3
_FEWEST_YEARS = 4


def chart_of(result: Result, table: EngineSchedule) -> Chart:
    plan, account, formatter = result.plan, result.account, formatter_for(result.plan)
    by_period = plan.in_periods or result.ending.time < _FEWEST_YEARS
    schedule = table if table.by_period == by_period else EngineSchedule(account, by_period=by_period)
    if by_period:
        axis = Axis(period_name(plan, schedule.per_year), schedule.per_year)
    else:
        axis = Axis("year") if plan.age is None else Axis("age", origin=float(plan.age), is_age=True)
    series = list(_series(result, schedule))
    balances = next(it.amounts for it in series if it.name == "Balance")
    peak = max(balances)
    description = _sentences.chart(
        formatter.money(result.present_value),
        formatter.whole_money(peak) if peak > max(balances[0], balances[-1], ZERO) else "",
        formatter.money(result.future_value),
        describe_moment(plan, result.ending.time),
    )
    return Chart(series, axis, description, _chart_marks(result))


def _series(result: Result, schedule: EngineSchedule) -> Iterator[Series]:
    plan, year, curve = result.plan, result.account.timeline.year, sample_curve(schedule)
    times, points = [tick / year for tick, _ in curve], [totals for _, totals in curve]
    balances = [point.balance for point in points]
    if result.present_value >= 0 and not result.taken_out:
        name = "Paid in" if not result.present_value else "Start and paid in" if result.paid_in else "Start"
        yield Series("paid-area", name, times, [point.contributions for point in points])
        role = "loss-area" if result.interest < 0 else "interest-area"
        yield Series(role, "Interest", times, [point.interest for point in points])
        yield Series("balance", "Balance", times, balances)
    else:
        yield Series("balance-area", "Balance", times, balances)
    if plan.inflation:
        yield Series("real", "In today’s money", times, [point.real_balance for point in points])
    if result.low_and_high and plan.spread:
        for role, end in zip(("low", "high"), result.low_and_high, strict=True):
            other = sample_curve(
                EngineSchedule(end.account, by_period=schedule.by_period), until=result.account
            )
            name = f"{formatter_for(plan).typed_percent(plan.spread)} {role}er"
            yield Series(role, name, [tick / year for tick, _ in other], [it.balance for _, it in other])


def _chart_marks(result: Result) -> list[tuple[float, str]]:
    """Many changes would crowd each other's names, so then they take their number in the list of events."""
    moments = [next(changes) for _, changes in groupby(changes_made(result).values(), lambda it: it.after)]
    marks = [
        (change.after, change_mark(result, change) if len(moments) <= _MOST_NAMED else str(number))
        for number, change in enumerate(moments, 1)
    ]
    return [(float(time), label) for time, label in marks + zero_mark(result)]
