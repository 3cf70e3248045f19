"""The plan's schedule, for the page and the CSV, and its chart of savings by age."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from math import ceil

from ....finance.arithmetic import ZERO, rounded
from ....finance.retirement.markets import Band, Markets
from ....finance.retirement.plan import ChangeKind, Question
from ....finance.retirement.result import Result, Totals
from ....report.formatting import plain_number
from ....report.report import Axis, Chart, Schedule, Series, TableRow
from ....report.sentences import Sentences
from .answer import RetirementContext

_sentences = Sentences("retirement/notes.txt")

_HEADINGS = ["Opening", "Paid in or taken out", "Interest", "Closing", "In today’s money"]
_CSV_COLUMNS = ("age", "opening", "payments", "interest", "closing", "real_closing")  # which are permanent
_CHANGE_MARKS = {
    ChangeKind.INCOME: "Income starts",
    ChangeKind.COST: "Cost starts",
    ChangeKind.RECEIVE: "One-off",
    ChangeKind.SPEND: "One-off",
}

_MAX_NAMED_INCOMES = 3  # with more than this, their labels on the chart would crowd each other
_MIN_YEARS_FOR_YEARLY_CHART = 4  # a shorter plan is charted by month


def build_schedule(context: RetirementContext, *, by_month: bool) -> Schedule:
    """Return the schedule, with a row for each month or each year, up to the month when the plan ends."""
    result = context.result
    plan = context.plan
    months_per_row = 1 if by_month else 12
    # A plan that runs out straight away still has one row.
    row_count = max(ceil(result.last_month / months_per_row), 1)
    # With no inflation, the page leaves out the last column, since it would repeat the closing balance.
    column_count = len(_HEADINGS) if plan.inflation else len(_HEADINGS) - 1

    def find_last_month(row_number: int) -> int:
        return min(row_number * months_per_row, result.last_month)

    def sum_row(row_number: int) -> list[Decimal]:
        return _sum_months(result, (row_number - 1) * months_per_row, find_last_month(row_number))

    def build_rows(first: int, last: int) -> list[TableRow]:
        marks = _build_row_marks(context, months_per_row)
        rows = []
        for number in range(first, min(last, row_count) + 1):
            mark = ", ".join(marks.get(number, ()))
            age = context.formatter.short_age(plan.age + find_last_month(number))
            rows.append(TableRow(number, sum_row(number)[:column_count], mark=mark, name=age))
        return rows

    def generate_csv_rows() -> Iterator[Sequence[object]]:
        yield ("period" if by_month else "year", *_CSV_COLUMNS)
        for number in range(1, row_count + 1):
            age_in_years = Decimal(plan.age + find_last_month(number)) / 12
            yield (number, plain_number(age_in_years, 4), *sum_row(number))

    _, net_paid_in, interest, _, _ = _sum_months(result, 0, result.last_month)
    return Schedule(
        unit="month" if by_month else "year",
        period="month",
        length=row_count,
        headings=_HEADINGS[:column_count],
        rows=build_rows,
        totals=[None, net_paid_in, interest, None, None][:column_count],
        dates_heading="",
        csv=generate_csv_rows,
        is_yearly=not by_month,
        has_opening_column=True,
        name_heading="To age",
    )


def _sum_months(result: Result, start: int, end: int) -> list[Decimal]:
    """Return an amount for each of `_HEADINGS`, from the end of month `start` to the end of month `end`.

    The flows are differences of rounded running totals, so that the rows add up.
    """
    if start == 0:
        # A one-off that happens now belongs to the first row, so that row opens before it.
        zero = rounded(ZERO, result.plan.places)
        savings = rounded(result.plan.savings, result.plan.places)
        before = Totals(paid_in=zero, taken_out=zero, interest=zero, balance=savings)
    else:
        before = result.totals(start)
    after = result.totals(end)
    paid_in = after.paid_in - before.paid_in
    taken_out = after.taken_out - before.taken_out
    interest = after.interest - before.interest
    return [before.balance, paid_in - taken_out, interest, after.balance, result.balance(end).real]


def _build_row_marks(context: RetirementContext, months_per_row: int) -> dict[int, list[str]]:
    """Return short labels for what happens, by the number of the first row that each event affects."""
    result = context.result
    plan = context.plan
    events = []
    if not context.is_retired:
        events.append((plan.working_months + 1, "Retired"))
    for change in context.changes:
        first_month = plan.months_of(change).start
        is_already_running = change.is_monthly and first_month == 1
        event = (first_month, _CHANGE_MARKS[change.kind])
        if not is_already_running and event not in events:
            events.append(event)
    if result.ran_out:
        events.append((result.last_month, "Runs out"))

    marks = defaultdict(list)
    for month, label in events:
        if month <= result.last_month:
            # Month 0 is now, and is shown in the first row.
            row_number = max(ceil(month / months_per_row), 1)
            marks[row_number].append(label)
    return marks


def build_chart(context: RetirementContext, markets: Markets | None) -> Chart:
    """Return the chart of savings by age, in today's money, against what the rest of retirement needs.

    With `markets`, the steady line lies inside a band that holds 8 of them in 10.
    """
    result = context.result
    plan = context.plan
    months = _choose_chart_months(context)

    months_run = [month for month in months if month <= result.last_month]
    balances = [result.balance(month).real for month in months_run]
    role = "balance-line" if markets else "balance-area"
    series = [Series(role, "Savings, in today’s money", _to_years(months_run), balances)]

    # A solved plan has just what it needs, so its two lines would coincide.
    if context.question is Question.LASTS:
        months_retired = [month for month in months if month >= plan.working_months]
        needs = [
            result.to_nominal_and_real(result.needed_balances[month], month).real for month in months_retired
        ]
        series.append(Series("low", "Needed from then on", _to_years(months_retired), needs))

    description = _sentences.chart(context, start=context.formatter.whole_money(balances[0]))
    if markets:
        bands = markets.bands(months)
        lows = [band.low for band in bands.values()]
        highs = [band.high for band in bands.values()]
        # The band goes first, so that the lines are drawn over it.
        series.insert(0, Series("band-low", "1 market in 10 is below", _to_years(months), lows))
        series.insert(1, Series("band-high", "1 market in 10 is above", _to_years(months), highs))
        description += f" {_describe_band(context, bands)}"
    axis = Axis("age", origin=plan.age / 12, is_age=True)
    return Chart(series, axis, description, _build_chart_marks(context))


def _describe_band(context: RetirementContext, bands: dict[int, Band]) -> str:
    """Return a sentence that gives the band at retirement, if that is still to come, and at the end."""
    plan = context.plan
    money = context.formatter.money
    months = [month for month in (plan.working_months, plan.months) if month]
    ranges = [
        (context.age_after(month), money(bands[month].low), money(bands[month].high)) for month in months
    ]
    return _sentences.band(ranges)


def _choose_chart_months(context: RetirementContext) -> list[int]:
    """Return the months to plot, in order: regular steps, and every month at which a line turns."""
    plan = context.plan
    step = 1 if plan.months < 12 * _MIN_YEARS_FOR_YEARLY_CHART else 12
    months = set(range(0, plan.months, step))
    months.update((plan.working_months, context.result.last_month, plan.months))
    for change in context.changes:
        change_months = plan.months_of(change)
        months.add(max(change_months[0] - 1, 0))
        months.add(change_months[-1])
    return sorted(months)


def _to_years(months: list[int]) -> list[float]:
    return [month / 12 for month in months]


def _build_chart_marks(context: RetirementContext) -> list[tuple[float, str]]:
    """Return the time in years and the label of retirement, and of each income that starts in the future.

    If there are many incomes, each is labelled with just its number in the list of changes.
    """
    plan = context.plan
    change_number_by_start = {}
    for number, change in enumerate(context.changes, 1):
        # An income starts a month before it is first paid.
        start = plan.months_of(change).start - 1
        if change.kind is ChangeKind.INCOME and start > 0:
            change_number_by_start[start] = number

    marks = []
    if not context.is_retired:
        marks.append((plan.working_months, f"Retire at {context.formatter.short_age(plan.retire)}"))
    for start, number in change_number_by_start.items():
        if len(change_number_by_start) <= _MAX_NAMED_INCOMES:
            marks.append((start, f"Income at {context.formatter.short_age(plan.age + start)}"))
        else:
            marks.append((start, str(number)))
    return [(month / 12, label) for month, label in sorted(marks)]
