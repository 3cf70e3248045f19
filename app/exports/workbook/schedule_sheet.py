"""The Schedule sheet: the page's table, as differences of the Working sheet's rounded totals."""

from collections.abc import Callable

from xlsxwriter.utility import xl_col_to_name

from ...finance.projection import Result
from ...finance.schedule import Schedule
from ...words.calendar import row_label
from ...words.columns import Column, Figure, columns_of, whole_plan
from ...words.figures import Writer
from ...words.labels import labels_for, row_unit
from .formats import Formats, Sheet, cached, literal
from .working_sheet import Running


def write_schedule(
    sheet: Sheet, formats: Formats, result: Result, schedule: Schedule, running: Running
) -> list[dict[str, object]]:
    """Gives the series for a chart."""
    write, rows = Writer(result.plan), list(schedule.all_rows())
    sheet.write_string(0, 0, row_unit(schedule).capitalize(), formats.header)
    sheet.write_column(1, 0, [row.number for row in rows])
    sheet.write_string(len(rows) + 1, 0, "Total", formats.total)
    sheet.set_column(0, 0, max(len(row_unit(schedule)) + 2, 8))
    first = 1
    if row_label(schedule, 0):
        sheet.write_string(0, 1, "At its end", formats.header)
        sheet.write_column(1, 1, [row_label(schedule, row.number) for row in rows], formats.figures["plain"])
        sheet.write_blank(len(rows) + 1, 1, None, formats.total)
        sheet.set_column(1, 1, 18)
        first = 2
    labels, series = labels_for(result), list[dict[str, object]]()
    spans = [*((row.number - 1, row.number) for row in rows), (0, len(rows))]
    columns = columns_of(result, labels)
    letters = {column.figure: xl_col_to_name(place) for place, column in enumerate(columns, first)}
    for place, column in enumerate(columns, first):
        amounts = column.amounts([*rows, whole_plan(result)])
        sheet.write_string(0, place, column.heading, formats.header)
        sheet.set_column(place, place, max(len(write.money(max(amounts, key=abs))) + 4, 17))
        for line, (span, amount) in enumerate(zip(spans, amounts, strict=True), 1):
            look = formats.total if line > len(rows) else formats.figures["money"]
            formula = _from_its_row(column, letters, span[0], line + 1) or _formula(
                column, schedule, running, *span
            )
            sheet.write_formula(line, place, formula, look, cached(amount))
        if column.figure in (Figure.CLOSING, Figure.REAL_CLOSING):
            values, ends = (["Schedule", 1, at, len(rows), at] for at in (place, 0))
            name = labels.balance if column.figure is Figure.CLOSING else column.heading
            series.append({"name": name, "categories": ends, "values": values})
    sheet.freeze_panes(1, 1)
    sheet.repeat_rows(0)
    return series


def _from_its_row(column: Column, letters: dict[Figure, str], start: int, row: int) -> str:
    """Where the cells around it give the figure, a reader can follow that more easily."""
    if Figure.OPENING not in letters:
        return ""
    closing = letters[Figure.CLOSING]
    if column.figure is Figure.OPENING and start:
        return f"{closing}{row - 1}"
    if column.figure is Figure.INTEREST:
        parts = (Figure.OPENING, Figure.PAID_IN, Figure.TAKEN_OUT)
        return "-".join([f"{closing}{row}", *(f"{letters[it]}{row}" for it in parts if it in letters)])
    return ""


def _formula(column: Column, schedule: Schedule, running: Running, start: int, end: int) -> str:
    """For the stretch from the end of one row to the end of another."""

    def change(total: Callable[[int], str]) -> str:
        return f"({total(end)}-{total(start)})"

    match column.figure:
        case Figure.OPENING:
            formula = running.balance(start)
        case Figure.PAID_IN:
            formula = change(running.put_in)
        case Figure.TAKEN_OUT:
            formula = f"({change(running.put_in)}-{change(running.contributions)})"
        case Figure.INTEREST:
            formula = f"({change(running.balance)}-{change(running.contributions)})"
        case Figure.PRINCIPAL:
            formula = f"({change(running.put_in)}+{change(running.balance)}-{change(running.contributions)})"
        case Figure.CLOSING:
            formula = running.balance(end)
        case Figure.REAL_CLOSING:
            years = literal(schedule.account.timeline.time(schedule.tick(end)))
            formula = running.cents(f"{running.exact_balance(end)}/(1+Inflation)^{years}")
    return f"-{formula}" if column.is_negated else formula
