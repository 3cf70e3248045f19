"""The loan's schedule, for the page and the CSV, and its two charts. All come from the same payments."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from math import ceil
from typing import NamedTuple

from ....finance.arithmetic import ZERO
from ....finance.loan.amortization import Amortization
from ....finance.loan.plan import Change, ChangeKind, Loan
from ....finance.loan.result import Result
from ....inputs.dates import describe_date
from ....report.report import Axis, Chart, Schedule, Series, TableRow
from ....report.sentences import Sentences
from .answer import describe_due_moment, find_effective_changes, formatter_for, period_name

_sentences = Sentences("loan/notes.txt")

_MAX_CHART_STEPS = 60  # along the line of what is owed, apart from its corners
_MAX_CHART_MARKS = 3  # with more changes than this, the chart names none of them
_MIN_YEARS_FOR_YEARLY_CHART = 3  # a shorter loan is charted by period


class RowAmounts(NamedTuple):
    """The amounts in one row of the schedule. The field names are the CSV's columns, which are permanent."""

    opening: Decimal
    interest: Decimal
    payment: Decimal
    overpayment: Decimal
    principal: Decimal
    closing: Decimal


def build_schedule(result: Result, *, by_period: bool) -> Schedule:
    """Return the schedule, with a row for each payment or for each year's payments."""
    loan = result.loan
    payments_per_row = 1 if by_period else loan.frequency
    row_count = ceil(result.payments / payments_per_row)
    has_overpayments = bool(result.overpaid)

    def find_last_due(row_number: int) -> date | None:
        last_payment = min(row_number * payments_per_row, result.payments)
        return result.agreement.periods.due_date(last_payment)

    def select_columns(amounts: RowAmounts) -> list[Decimal]:
        if has_overpayments:
            return [
                amounts.payment,
                amounts.overpayment,
                amounts.interest,
                amounts.principal,
                amounts.closing,
            ]
        return [amounts.payment, amounts.interest, amounts.principal, amounts.closing]

    def build_rows(first: int, last: int) -> list[TableRow]:
        marks = _build_row_marks(result, payments_per_row)
        rows = []
        for number in range(first, min(last, row_count) + 1):
            columns = select_columns(_sum_row(result, number, payments_per_row))
            due = find_last_due(number)
            due_text = describe_date(due, short=True) if due else ""
            rows.append(TableRow(number, columns, due_text, ", ".join(marks.get(number, ()))))
        return rows

    def generate_csv_rows() -> Iterator[Sequence[object]]:
        yield ("period" if by_period else "year", "date", *RowAmounts._fields)
        for number in range(1, row_count + 1):
            yield (number, find_last_due(number), *_sum_row(result, number, payments_per_row))

    headings = ["Payment" if payments_per_row == 1 else "Payments"]
    if has_overpayments:
        headings.append("Overpaid")
    headings += ["Interest", "Principal", "Owed"]
    date_heading = "Due on" if payments_per_row == 1 else "Last due on"
    # The last column is what is owed, which does not add up.
    flow_totals = select_columns(_sum_row(result, 1, payments_per_row=result.payments))[:-1]

    return Schedule(
        unit=period_name(loan) if by_period else "year",
        period=period_name(loan) if loan.frequency > 1 else "",
        length=row_count,
        headings=headings,
        rows=build_rows,
        totals=[*flow_totals, None],
        dates_heading=date_heading if loan.start else "",
        csv=generate_csv_rows,
        is_yearly=not by_period or loan.frequency == 1,
        has_opening_column=False,
        ends_with_part_row=result.payments % payments_per_row != 0,
    )


def _sum_row(result: Result, row_number: int, payments_per_row: int) -> RowAmounts:
    """Add up the payments that fall in one row. Rows are numbered from 1, and the last may be short."""
    end = row_number * payments_per_row
    installments = result.amortization.rows[end - payments_per_row : end]
    interest = payment = overpayment = ZERO
    for installment in installments:
        interest += installment.interest
        payment += installment.payment
        overpayment += installment.overpayment
    opening = installments[0].opening
    closing = installments[-1].closing
    return RowAmounts(opening, interest, payment, overpayment, opening - closing, closing)


def _build_row_marks(result: Result, payments_per_row: int) -> dict[int, list[str]]:
    """Return short labels for what happens in the schedule's rows, by row number."""
    loan = result.loan
    events = [
        (payment_number, _label_change(loan, change))
        for change, payment_number in find_effective_changes(result).values()
    ]
    if 0 < loan.interest_only < result.payments:
        events.append((loan.interest_only + 1, "Repayment starts"))

    marks = defaultdict(list)
    for payment_number, label in events:
        # An overpayment at the start has the number 0, and is shown in the first row.
        row_number = max(ceil(payment_number / payments_per_row), 1)
        marks[row_number].append(label)
    return marks


def _label_change(loan: Loan, change: Change) -> str:
    """Return the short label that marks a change in the schedule and on the chart."""
    if change.kind is ChangeKind.RATE:
        return f"Rate {formatter_for(loan).percent(change.amount)}"
    if change.kind is ChangeKind.ONCE:
        return "Lump sum"
    return "Overpaying" if change.amount else "Overpaying stops"


def build_charts(result: Result) -> list[Chart]:
    """Return the chart of what is owed, and the chart that splits payments into principal and interest."""
    loan = result.loan
    without_overpaying = result.baseline if result.overpaid else None
    # The chart is wide enough for the loan without its overpayments, where that is drawn too.
    payment_count = len((without_overpaying or result.amortization).rows)
    if payment_count < _MIN_YEARS_FOR_YEARLY_CHART * loan.frequency:
        axis = Axis(period_name(loan), loan.frequency)
        payments_per_step = ceil(payment_count / _MAX_CHART_STEPS)
    else:
        axis = Axis("year")
        years_per_step = ceil(payment_count / loan.frequency / _MAX_CHART_STEPS)
        payments_per_step = years_per_step * loan.frequency
    steps = range(0, payment_count, payments_per_step)
    return [_build_owed_chart(result, without_overpaying, axis, steps), _build_split_chart(result, axis)]


def _build_owed_chart(
    result: Result, without_overpaying: Amortization | None, axis: Axis, steps: range
) -> Chart:
    """Return the chart of what is owed after each payment in `steps`, around each lump sum and at the end."""
    loan = result.loan
    changes = find_effective_changes(result).values()

    points = set(steps)
    for change, payment_number in changes:
        if change.kind is ChangeKind.ONCE:
            # A lump sum makes a corner in the line, which needs a point on each side.
            points.update((payment_number - 1, payment_number))
    series = [_build_owed_series("balance-area", "Owed", loan, result.amortization, points)]
    if without_overpaying:
        series.append(_build_owed_series("low", "Without overpaying", loan, without_overpaying, points))

    marks = []
    if len(changes) <= _MAX_CHART_MARKS:
        for change, payment_number in changes:
            years = max(payment_number - 1, 0) / loan.frequency
            marks.append((years, _label_change(loan, change)))

    end = describe_due_moment(result, result.payments)
    description = _sentences.owed_chart(formatter_for(loan).money(loan.debt), end)
    return Chart(series, axis, description, marks)


def _build_owed_series(
    role: str, name: str, loan: Loan, amortization: Amortization, points: set[int]
) -> Series:
    """Return the balance after each payment in `points` that this amortization has, and after its last."""
    rows = amortization.rows
    payment_numbers = sorted(number for number in points if 0 <= number < len(rows))
    payment_numbers.append(len(rows))
    years = [number / loan.frequency for number in payment_numbers]
    balances = [rows[number - 1].closing if number else loan.debt for number in payment_numbers]
    return Series(role, name, years, balances)


def _build_split_chart(result: Result, axis: Axis) -> Chart:
    """Return the bars of principal and interest, with one for each unit of the axis."""
    formatter = formatter_for(result.loan)
    payments_per_bar = result.loan.frequency // axis.scale
    bar_numbers = range(1, ceil(result.payments / payments_per_bar) + 1)
    bars = [_sum_row(result, number, payments_per_bar) for number in bar_numbers]
    years = [number / axis.scale for number in bar_numbers]
    series = [
        Series("principal-bar", f"Principal each {axis.name}", years, [bar.principal for bar in bars]),
        Series("interest-bar", f"Interest each {axis.name}", years, [bar.interest for bar in bars]),
    ]
    description = _sentences.split_chart(
        unit=axis.name,
        first_interest=formatter.money(bars[0].interest),
        last_interest=formatter.money(bars[-1].interest),
        has_one_bar=len(bars) == 1,
    )
    return Chart(series, axis, description)
