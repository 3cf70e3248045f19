"""The yearly schedule, drawn from the months and rounded so that each row adds up."""

from decimal import Decimal

from ....finance.arithmetic import rounded
from ....report.workbook import Cell, Sheet, in_cents
from .months import CLOSING, INTEREST, OPENING, PAID, REAL, MonthsSheet


def years_sheet(months: MonthsSheet) -> Sheet:
    result, plan, rows = months.result, months.plan, []
    opening, net = Cell(rounded(plan.savings, plan.places), in_cents("Savings", plan.places)), Decimal(0)
    balance = rounded(plan.savings, plan.places)
    for year, start in enumerate(range(0, plan.months, 12), 1):
        row, end = year + 1, min(start + 12, plan.months)
        totals, closing = result.totals(last := min(end, result.last_month)), result.balance(last)
        paid = totals.paid_in - totals.taken_out - net
        paid_in, taken_out = (
            in_cents(f'SUMIF({months.cells(PAID, 0, end)},"{way}0")', plan.places) for way in "><"
        )
        rows.append(
            [
                Cell(year),
                Cell(round(Decimal(plan.age + end) / 12, 2), months.cell("Age", end)),
                opening,
                Cell(paid, f"{paid_in}+{taken_out}" + (f"-SUM(D$2:D{row - 1})" if start else "")),
                Cell(closing.then - balance - paid, f"F{row}-C{row}-D{row}"),
                Cell(closing.then, in_cents(months.cell(CLOSING, end), plan.places)),
                Cell(closing.today, in_cents(months.cell(REAL, end), plan.places)),
            ]
        )
        opening, balance, net = Cell(closing.then, f"F{row}"), closing.then, net + paid
    columns = {"Year": "plain", "Age": "plain"} | dict.fromkeys(
        (OPENING, PAID, INTEREST, CLOSING, REAL), "money"
    )
    return Sheet("Schedule", columns, rows, rows_used="ScheduleRows")
