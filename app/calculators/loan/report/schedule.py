"""The schedule and the two charts, from the same rows."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from math import ceil
from typing import NamedTuple

from ....finance.arithmetic import ZERO
from ....finance.loan.amortization import Amortization
from ....finance.loan.plan import ChangeKind
from ....finance.loan.result import Result
from ....inputs.dates import describe_date
from ....report.report import Axis, Chart, Schedule, Series, TableRow
from ....report.sentences import Sentences
from .answer import Made, changes_made, formatter_for, payment_moment, period_name

_sentences = Sentences("loan/notes.txt")
_MOST_POINTS, _MOST_MARKS, _FEWEST_YEARS = 60, 3, 3


class Span(NamedTuple):
    """Some payments taken together. The names are the CSV's columns, which are permanent."""

    opening: Decimal
    interest: Decimal
    payment: Decimal
    overpayment: Decimal
    principal: Decimal
    closing: Decimal


def _span(result: Result, number: int, each: int) -> Span:
    """Of the row with that number, where a row holds so many payments."""
    rows = result.amortization.rows[(number - 1) * each : number * each]
    interest, payment, overpayment = (sum(column, ZERO) for column in list(zip(*rows, strict=True))[1:4])
    return Span(
        rows[0].opening, interest, payment, overpayment, rows[0].opening - rows[-1].closing, rows[-1].closing
    )


def schedule_of(result: Result, *, by_period: bool) -> Schedule:
    loan, periods = result.loan, result.agreement.periods
    each = 1 if by_period else loan.frequency
    length, overpays = ceil(result.payments / each), bool(result.overpaid)

    def amounts(it: Span) -> list[Decimal]:
        return [it.payment, *[it.overpayment] * overpays, it.interest, it.principal, it.closing]

    def rows(first: int, last: int) -> list[TableRow]:
        marks, made = defaultdict(list), []
        for number, mark in _marks(result):
            marks[max(ceil(number / each), 1)].append(mark)
        for number in range(first, min(last, length) + 1):
            due = periods.due(min(number * each, result.payments))
            date = describe_date(due, short=True) if due else ""
            made.append(
                TableRow(number, amounts(_span(result, number, each)), date, ", ".join(marks.get(number, ())))
            )
        return made

    def csv() -> Iterator[Sequence[object]]:
        yield ("period" if by_period else "year", "date", *Span._fields)
        for number in range(1, length + 1):
            yield (number, periods.due(min(number * each, result.payments)), *_span(result, number, each))

    return Schedule(
        unit=period_name(loan) if by_period else "year",
        period=period_name(loan) if loan.frequency > 1 else "",
        length=length,
        headings=[
            "Payment" if each == 1 else "Payments",
            *["Overpaid"] * overpays,
            "Interest",
            "Principal",
            "Owed",
        ],
        rows=rows,
        totals=amounts(_span(result, 1, result.payments)),
        dates=("Due on" if each == 1 else "Last due on") if loan.start else "",
        csv=csv,
        is_yearly=not by_period or loan.frequency == 1,
        has_opening_column=False,
        ends_with_part_row=bool(result.payments % each),
    )


def _mark(result: Result, made: Made) -> str:
    kind, _, amount = made.change
    if kind is ChangeKind.RATE:
        return f"Rate {formatter_for(result.loan).percent(amount)}"
    return "Lump sum" if kind is ChangeKind.ONCE else "Overpaying" if amount else "Overpaying stops"


def _marks(result: Result) -> Iterator[tuple[int, str]]:
    """By the number of a payment."""
    yield from ((made.number, _mark(result, made)) for made in changes_made(result).values())
    if 0 < result.loan.interest_only < result.payments:
        yield result.loan.interest_only + 1, "Repayment starts"


def charts_of(result: Result) -> list[Chart]:
    loan, formatter, baseline = (
        result.loan,
        formatter_for(result.loan),
        result.baseline if result.overpaid else None,
    )
    is_short = len((baseline or result.amortization).rows) < _FEWEST_YEARS * loan.frequency
    axis = Axis(period_name(loan), loan.frequency) if is_short else Axis("year")
    longest = len((baseline or result.amortization).rows)
    step = (
        ceil(longest / _MOST_POINTS)
        if is_short
        else loan.frequency * ceil(longest / loan.frequency / _MOST_POINTS)
    )
    made = list(changes_made(result).values())
    # A lump sum is a corner in the curve.
    corners = {
        number for it in made if it.change.kind is ChangeKind.ONCE for number in (it.number - 1, it.number)
    }

    def owed(role: str, name: str, walk: Amortization) -> Series:
        numbers = sorted(
            n for n in {*range(0, longest, step), *corners, len(walk.rows)} if 0 <= n <= len(walk.rows)
        )
        amounts = [walk.rows[number - 1].closing if number else loan.debt for number in numbers]
        return Series(role, name, [number / loan.frequency for number in numbers], amounts)

    series = [
        owed("balance-area", "Owed", result.amortization),
        *([owed("low", "Without overpaying", baseline)] if baseline else []),
    ]
    marks = [
        (max(it.number - 1, 0) / loan.frequency, _mark(result, it)) for it in made if len(made) <= _MOST_MARKS
    ]
    description = _sentences.owed_chart(formatter.money(loan.debt), payment_moment(result, result.payments))
    return [Chart(series, axis, description, marks), _split_chart(result, axis)]


def _split_chart(result: Result, axis: Axis) -> Chart:
    loan, formatter = result.loan, formatter_for(result.loan)
    each = loan.frequency // axis.scale
    spans = [_span(result, number, each) for number in range(1, ceil(result.payments / each) + 1)]
    times = [number / axis.scale for number in range(1, len(spans) + 1)]
    series = [
        Series("principal-bar", f"Principal each {axis.name}", times, [it.principal for it in spans]),
        Series("interest-bar", f"Interest each {axis.name}", times, [it.interest for it in spans]),
    ]
    return Chart(
        series,
        axis,
        _sentences.split_chart(
            axis.name, formatter.money(spans[0].interest), formatter.money(spans[-1].interest)
        ),
    )
