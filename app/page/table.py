"""One page of the schedule."""

from collections.abc import Sequence
from decimal import Decimal
from math import ceil
from typing import NamedTuple

from ..finance.projection import Result
from ..finance.schedule import Schedule
from ..words.figures import money_in
from ..words.labels import Labels, Story, compounding_period, payment_period

PAGE_ROWS = 120


class Table(NamedTuple):
    row_unit: str
    headers: list[str]
    rows: list[tuple[str, tuple[str, ...], str]]  # name, amounts, and a mark where the balance crosses zero
    totals: list[str]
    page: int
    pages: int
    remarks: list[str]


def row_unit(schedule: Schedule) -> str:
    plan = schedule.account.plan
    if not schedule.by_period:
        return "year"
    return payment_period(plan) if plan.pmt else compounding_period(plan)


def crossing_label(result: Result) -> str:
    return "Money runs out" if result.runs_out else "Paid off"


def table_of(result: Result, schedule: Schedule, labels: Labels, wanted_page: int) -> Table:
    plan, money = result.plan, money_in(result.plan.currency)
    pages = max(ceil(schedule.length / PAGE_ROWS), 1)
    page = min(wanted_page, pages)
    marked = schedule.row_of_payment(result.crossing.payment) if result.crossing else 0
    part_row = schedule.length if schedule.ends_with_part_row else 0

    debt = labels.story is Story.DEBT
    headers = ["Owed at start" if debt else "Opening", labels.payments, labels.interest]
    headers += ["Owed at end" if debt else "Closing", "In today’s money"]
    width = 5 if plan.inflation else 4

    def show(amounts: Sequence[Decimal]) -> list[str]:
        return money.each(map(labels.shown, amounts) if debt else amounts)

    # A column at a time, since each opening is the closing before it.
    found = schedule.rows((page - 1) * PAGE_ROWS + 1, page * PAGE_ROWS)
    numbers, openings, payments, interest, closings, real = zip(*found, strict=True) if found else [()] * 6
    balances = show(openings[:1] + closings)
    columns = [balances[:-1], show(payments), show(interest), balances[1:]]
    if plan.inflation:
        columns.append(show(real))
    rows = [
        (
            f"{number:,} (part)" if number == part_row else f"{number:,}",
            amounts,
            crossing_label(result) if number == marked else "",
        )
        for number, amounts in zip(numbers, zip(*columns, strict=True), strict=True)
    ]
    totals = (
        result.present_value,
        result.payments_total,
        result.interest,
        result.future_value,
        result.real_value,
    )

    remarks = _remarks(result, page, wanted_page, marked)
    return Table(row_unit(schedule), headers[:width], rows, show(totals[:width]), page, pages, remarks)


def _remarks(result: Result, page: int, wanted_page: int, marked: int) -> list[str]:
    plan, money = result.plan, money_in(result.plan.currency)
    remarks = []
    if page < wanted_page:
        remarks.append(f"There is no page {wanted_page:,}, so this is the last page.")
    if marked and (marked_page := ceil(marked / PAGE_ROWS)) != page:
        remarks.append(f"{crossing_label(result)} in row {marked:,}, on page {marked_page:,}.")
    if result.stops_at_zero and result.future_value:
        extra = money.size(result.future_value)
        remarks.append(
            f"The last row counts a full payment, which is {extra} more than it takes to reach zero."
        )
    if plan.pmt != result.payment or plan.growth:
        remarks.append("Payments are kept unrounded, so a row can differ slightly from the rounded payment.")
    return remarks
