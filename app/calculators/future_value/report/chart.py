"""The balance over time."""

from collections.abc import Iterator
from itertools import groupby

from ....finance.arithmetic import ZERO
from ....finance.future_value.result import Result
from ....finance.future_value.schedule import Schedule, curve_of
from ....report.report import Axis, Chart, Series
from ....report.sentences import Wording
from .events import change_mark, zero_mark
from .told import changes_made, moment_of, period_of, writer_for

_say = Wording("future_value/notes.txt")
_MOST_NAMED = 3
_FEWEST_YEARS = 4


def chart_of(result: Result, table: Schedule) -> Chart:
    plan, account, write = result.plan, result.account, writer_for(result.plan)
    by_period = plan.in_periods or result.ending.time < _FEWEST_YEARS
    schedule = table if table.by_period == by_period else Schedule(account, by_period=by_period)
    if by_period:
        axis = Axis(period_of(plan, schedule.per_year), schedule.per_year)
    else:
        axis = Axis("year") if plan.age is None else Axis("age", origin=float(plan.age))
    series = list(_series(result, schedule))
    balances = next(it.amounts for it in series if it.name == "Balance")
    peak = max(balances)
    description = _say.chart(
        write.money(result.present_value),
        write.whole(peak) if peak > max(balances[0], balances[-1], ZERO) else "",
        write.money(result.future_value),
        moment_of(plan, result.ending.time),
    )
    return Chart(series, axis, description, _marks(result))


def _series(result: Result, schedule: Schedule) -> Iterator[Series]:
    plan, year, curve = result.plan, result.account.timeline.year, curve_of(schedule)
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
            other = curve_of(Schedule(end.account, by_period=schedule.by_period), until=result.account)
            name = f"{writer_for(plan).typed_percent(plan.spread)} {role}er"
            yield Series(role, name, [tick / year for tick, _ in other], [it.balance for _, it in other])


def _marks(result: Result) -> list[tuple[float, str]]:
    """Many changes would crowd each other's names, so then they take their number in the list of events."""
    moments = [next(changes) for _, changes in groupby(changes_made(result).values(), lambda it: it.after)]
    marks = [
        (change.after, change_mark(result, change) if len(moments) <= _MOST_NAMED else str(number))
        for number, change in enumerate(moments, 1)
    ]
    return [(float(time), label) for time, label in marks + zero_mark(result)]
