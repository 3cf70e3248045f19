"""The schedule, for the page and the CSV. A row is the difference of two rounded totals, so rows add up."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from math import ceil

from ....finance.arithmetic import rounded
from ....finance.retirement.plan import ChangeKind, Question
from ....finance.retirement.result import Result, Totals
from ....report.formatting import plain_number
from ....report.report import Axis, Chart, Schedule, Series, TableRow
from ....report.sentences import Sentences
from .answer import AgeWriter, RetirementContext

_HEADINGS = ["Opening", "Paid in or taken out", "Interest", "Closing", "In today’s money"]
_CSV_COLUMNS = ("age", "opening", "payments", "interest", "closing", "real_closing")
_MARKS = {"income": "Income starts", "cost": "Cost starts", "receive": "One-off", "spend": "One-off"}


def schedule_of(result: Result, *, by_month: bool) -> Schedule:
    plan, formatter, step = result.plan, AgeWriter(result.plan), 1 if by_month else 12
    length = max(ceil(result.last_month / step), 1)
    columns = slice(None if plan.inflation else -1)

    def end_of(number: int) -> int:
        return min(number * step, result.last_month)

    def amounts(number: int) -> list[Decimal]:
        return _between(result, (number - 1) * step, end_of(number))

    def rows(first: int, last: int) -> list[TableRow]:
        marks = _marks(result, step)
        return [
            TableRow(
                n,
                amounts(n)[columns],
                mark=", ".join(marks[n]),
                name=formatter.short_age(plan.age + end_of(n)),
            )
            for n in range(first, min(last, length) + 1)
        ]

    def csv() -> Iterator[Sequence[object]]:
        yield ("period" if by_month else "year", *_CSV_COLUMNS)
        for number in range(1, length + 1):
            yield (number, plain_number(Decimal(plan.age + end_of(number)) / 12, 4), *amounts(number))

    return Schedule(
        unit="month" if by_month else "year",
        period="month",
        length=length,
        headings=_HEADINGS[columns],
        rows=rows,
        totals=_between(result, 0, result.last_month)[columns],
        dates="",
        csv=csv,
        is_yearly=not by_month,
        has_opening_column=True,
        name_heading="To age",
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
        result.balance(end).real,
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


# The balance by age, in today's money, against what the rest of retirement needs.


_sentences = Sentences("retirement/notes.txt")
_MOST_NAMED = 3
_FEWEST_YEARS = 4


def chart_of(context: RetirementContext) -> Chart:
    result, plan, working = context.result, context.plan, context.plan.working_months
    # Each year, and wherever the line turns.
    step = 1 if plan.months < 12 * _FEWEST_YEARS else 12
    points = {*range(0, plan.months, step), working, result.last_month, plan.months}
    for months in map(plan.months_of, context.changes):
        points |= {max(months[0] - 1, 0), months[-1]}
    lived = sorted(month for month in points if month <= result.last_month)
    balances = [result.balance(month).real for month in lived]
    series = [Series("balance-area", "Savings, in today’s money", [k / 12 for k in lived], balances)]
    # A solved plan has just what it needs, so the two lines would be one.
    if context.question is Question.LASTS:
        retired = sorted(month for month in points if month >= working)
        needs = [result.worth(result.needs[month], month).real for month in retired]
        series.append(Series("low", "Needed from then on", [k / 12 for k in retired], needs))
    description = _sentences.chart(
        context, context.formatter.whole_money(balances[0]), context.formatter.whole_money(max(balances))
    )
    return Chart(series, Axis("age", origin=plan.age / 12, is_age=True), description, _chart_marks(context))


def _chart_marks(context: RetirementContext) -> list[tuple[float, str]]:
    """Many incomes would crowd each other's names, so then they take their number in the list of changes."""
    plan = context.plan
    starts = {
        plan.months_of(change)[0] - 1: number
        for number, change in enumerate(context.changes, 1)
        if change.kind is ChangeKind.INCOME and plan.months_of(change)[0] > 1
    }

    def named(label: str, month: int) -> tuple[int, str]:
        return month, f"{label} {context.formatter.short_age(plan.age + month)}"

    marks = [named("Retire at", plan.working_months)] if plan.working_months else []
    marks += [named("Income at", k) if len(starts) <= _MOST_NAMED else (k, str(n)) for k, n in starts.items()]
    return [(month / 12, label) for month, label in sorted(marks)]
