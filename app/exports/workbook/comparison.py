"""A comparison as a workbook: the page's two tables, and a chart of the balances."""

from textwrap import wrap

from ...finance.curve import curve_of
from ...finance.projection import Result
from ...finance.schedule import Schedule
from ...words.answer import answer_to
from ...words.comparison import Entry, are_comparable, inputs_of, names_of, outcomes_of
from ...words.labels import as_made, labels_for
from .formats import Book, Formats, Sheet, cached
from .report import add_chart, fit_to_page, write_link

_LABEL_WIDTH, _PLAN_WIDTH, _LINE_HEIGHT = 22, 22, 15


def write_comparison(book: Book, results: dict[str, Result], link: str) -> None:
    plans, names = list(results.values()), list(names_of(results).values())
    sheet, balances = book.add_worksheet("Comparison"), book.add_worksheet("Balances")
    formats = [Formats(book, result.plan) for result in plans]
    sheet.write_string(0, 0, "Plans compared", formats[0].title)
    write_link(sheet, 1, link, "Open this comparison in the calculator")
    answers = [answer_to(result, labels_for(result)) for result in plans]
    headline = {
        "Question": [Entry(it.label) for it in answers],
        "Answer": [Entry(it.figure) for it in answers],
    }
    outcomes = outcomes_of(plans)
    width = max(_PLAN_WIDTH, *(len(entry.text) + 2 for entries in outcomes.values() for entry in entries))
    row = 2
    for title, rows in (("Outcomes", headline | outcomes), ("Inputs", inputs_of(plans))):
        sheet.write_string(row := row + 1, 0, title, formats[0].heading)
        for column, name in enumerate(names, 1):
            sheet.write_string(row, column, name, formats[0].header)
        for label, entries in rows.items():
            sheet.write_string(row := row + 1, 0, label, formats[0].label)
            lines = max(len(wrap(entry.text, width - 2)) for entry in entries)
            sheet.set_row(row, _LINE_HEIGHT * lines)
            for column, (entry, its) in enumerate(zip(entries, formats, strict=True), 1):
                if entry.amount is None:
                    sheet.write_string(row, column, entry.text, its.words)
                else:
                    sheet.write_number(row, column, cached(entry.amount), its.figures["money"])
        row += 1
    sheet.set_column(0, 0, _LABEL_WIDTH)
    sheet.set_column(1, len(plans), width)
    series = _write_balances(balances, dict(zip(names, plans, strict=True)))
    add_chart(book, sheet, row + 1, series, plans[0].plan, _LABEL_WIDTH + width * len(plans))
    fit_to_page(sheet, pages_long=1)
    balances.hide()


def _write_balances(sheet: Sheet, plans: dict[str, Result]) -> list[dict[str, object]]:
    first = next(iter(plans.values()))
    alike = {name: result for name, result in plans.items() if are_comparable(result, first)}
    way = -1 if all(result.plan.pv < 0 for result in alike.values()) else 1
    series: list[dict[str, object]] = []
    for place, (name, result) in enumerate(alike.items()):
        curve, x, y = curve_of(Schedule(result.account, by_period=False)), 2 * place, 2 * place + 1
        balances = [*(totals.balance for _, totals in curve[:-1]), as_made(result).end]
        sheet.write_string(0, y, name)
        sheet.write_column(1, x, [tick / result.account.timeline.year for tick, _ in curve])
        sheet.write_column(1, y, [cached(way * balance) for balance in balances])
        series.append(
            {
                "name": ["Balances", 0, y],
                "categories": ["Balances", 1, x, len(curve), x],
                "values": ["Balances", 1, y, len(curve), y],
            }
        )
    return series
