"""The schedule, for the page and the CSV. A row is the difference of two rounded totals, so rows add up."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from math import ceil

from ....finance.arithmetic import rounded
from ....finance.retirement.result import Result, Totals
from ....report.formatting import plain
from ....report.report import Row, Schedule
from .told import AgeWriter

_HEADINGS = ["Opening", "Paid in or taken out", "Interest", "Closing", "In today’s money"]
_CSV_COLUMNS = ("age", "opening", "payments", "interest", "closing", "real_closing")
_MARKS = {"income": "Income starts", "cost": "Cost starts", "receive": "One-off", "spend": "One-off"}


def schedule_of(result: Result, *, by_month: bool) -> Schedule:
    plan, write, step = result.plan, AgeWriter(result.plan), 1 if by_month else 12
    length = max(ceil(result.last_month / step), 1)
    columns = slice(None if plan.inflation else -1)

    def end_of(number: int) -> int:
        return min(number * step, result.last_month)

    def amounts(number: int) -> list[Decimal]:
        return _between(result, (number - 1) * step, end_of(number))

    def rows(first: int, last: int) -> list[Row]:
        marks = _marks(result, step)
        return [
            Row(n, amounts(n)[columns], mark=", ".join(marks[n]), name=write.short_age(plan.age + end_of(n)))
            for n in range(first, min(last, length) + 1)
        ]

    def csv() -> Iterator[Sequence[object]]:
        yield ("period" if by_month else "year", *_CSV_COLUMNS)
        for number in range(1, length + 1):
            yield (number, plain(Decimal(plan.age + end_of(number)) / 12, 4), *amounts(number))

    return Schedule(
        unit="month" if by_month else "year",
        period="month",
        length=length,
        headings=_HEADINGS[columns],
        rows=rows,
        totals=_between(result, 0, result.last_month)[columns],
        dates="",
        csv=csv,
        named_by="To age",
    )


def _between(result: Result, start: int, end: int) -> list[Decimal]:
    """A one-off that happens now belongs to the first row, so that opens before it."""
    none, savings = (rounded(it, result.plan.places) for it in (Decimal(0), result.plan.savings))
    before, after = result.totals(start) if start else Totals(none, none, none, savings), result.totals(end)
    return [
        before.balance,
        (after.paid_in - before.paid_in) - (after.taken_out - before.taken_out),
        after.interest - before.interest,
        after.balance,
        result.balance(end).today,
    ]


def _marks(result: Result, step: int) -> defaultdict[int, list[str]]:
    """Each event is marked in the first row that it affects."""
    plan, marks = result.plan, defaultdict(list)
    events = [(plan.working_months + 1, "Retired")] if plan.working_months else []
    for change in plan.changes:
        if change.amount and (months := plan.months_of(change)) and (months[0] > 1 or not change.is_monthly):
            events.append((months[0], _MARKS[change.kind]))
    events += [(result.last_month, "Runs out")] if result.ran_out else []
    for month, label in dict.fromkeys(events):
        if month <= result.last_month:
            marks[max(ceil(month / step), 1)].append(label)
    return marks
