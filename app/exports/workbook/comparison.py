"""A comparison as a workbook: the page's two tables, and a chart of the balances."""

from textwrap import wrap

from ...finance.projection import Result
from ...words.answer import answer_to
from ...words.comparison import Entry, alike, course_of, inputs_of, names_of, outcomes_of
from ...words.labels import labels_for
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
    series = _write_balances(balances, alike(dict(zip(names, plans, strict=True))))
    add_chart(book, sheet, row + 1, series, plans[0].plan, _LABEL_WIDTH + width * len(plans))
    fit_to_page(sheet, pages_long=1)
    balances.hide()


def _write_balances(sheet: Sheet, plans: dict[str, Result]) -> list[dict[str, object]]:
    all_debts = all(result.plan.pv < 0 for result in plans.values())
    series: list[dict[str, object]] = []
    for place, (name, result) in enumerate(plans.items()):
        times, amounts = course_of(result, by_period=False, as_owed=all_debts)
        x, y = 2 * place, 2 * place + 1
        sheet.write_string(0, y, name)
        sheet.write_column(1, x, times)
        sheet.write_column(1, y, list(map(cached, amounts)))
        series.append(
            {
                "name": ["Balances", 0, y],
                "categories": ["Balances", 1, x, len(times), x],
                "values": ["Balances", 1, y, len(times), y],
            }
        )
    return series
