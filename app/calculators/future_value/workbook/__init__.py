"""The plan as a workbook. The schedule's rows are differences of the Working sheet's rounded totals."""

from collections.abc import Callable, Sequence
from decimal import Decimal

from ....finance.arithmetic import precise
from ....finance.projection import Result
from ....finance.schedule import Schedule
from ....report.report import Report
from ....report.workbook import Cell, Sheet, Workbook, letters_of, literal
from ..report.schedule import CLOSING, INTEREST, OPENING, PAID_IN, REAL, TAKEN_OUT
from .entries import fixed_entries, input_entries, rate_entries, result_entries
from .running import running_totals


def workbook_of(result: Result, report: Report) -> Workbook:
    headings, line = report.schedule.headings, result.account.timeline
    table = Schedule(result.account, by_period=report.schedule.unit != "year")
    labels = [report.schedule.unit.capitalize(), *filter(None, [report.schedule.dates])]
    letters = letters_of([*labels, *headings])
    with precise(result.account.digits):
        running = running_totals(table)
        rates = list(rate_entries(result))

    def cells(number: int | None, amounts: Sequence[Decimal]) -> list[Cell]:
        """Of a row of the schedule, or for None of its totals."""
        start, end = (number - 1, number) if number else (0, table.length)
        row = number + 1 if number else table.length + 2

        def change(total: Callable[[int], str]) -> str:
            return f"({total(end)}-{total(start)})"

        others = (
            letters[heading] for heading in (CLOSING, OPENING, PAID_IN, TAKEN_OUT) if heading in letters
        )
        years = literal(line.time(table.tick(end)))
        every = {
            OPENING: f"{letters[CLOSING]}{row - 1}" if start else running.balance(0),
            PAID_IN: change(running.put_in),
            TAKEN_OUT: f"{change(running.contributions)}-{change(running.put_in)}",
            INTEREST: "-".join(f"{letter}{row}" for letter in others),
            CLOSING: running.balance(end),
            REAL: running.cents(f"{running.exact_balance(end)}/(1+Inflation)^{years}"),
        }
        return [Cell(amount, every[heading]) for heading, amount in zip(headings, amounts, strict=True)]

    rows = [
        [*map(Cell, (row.number, row.date)[: len(labels)]), *cells(row.number, row.amounts)]
        for row in report.schedule.rows(1, table.length)
    ]
    totals = [*map(Cell, ("Total", "")[: len(labels)]), *cells(None, report.schedule.totals)]
    columns = dict.fromkeys(labels, "plain") | dict.fromkeys(headings, "money")
    working = Sheet("Working", dict.fromkeys(running.headings, "factor"), running.rows, is_hidden=True)
    lines = {"Balance": CLOSING, REAL: REAL}
    return Workbook(
        results=list(result_entries(result, running)),
        inputs=list(input_entries(result.plan, running)),
        others={
            "Fixed, because they set the schedule’s rows": list(fixed_entries(result)),
            "Rates, for the hidden Working sheet": rates,
        },
        sheets=[Sheet("Schedule", columns, rows, totals), working],
        charted={name: heading for name, heading in lines.items() if heading in headings},
    )
