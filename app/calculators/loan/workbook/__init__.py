"""The loan as a workbook: its inputs by name, and results that read the sheet of payments."""

from collections.abc import Iterator
from decimal import Decimal

from ....finance.loan.result import Result
from ....finance.loan.terms import Kind, Unknown
from ....report.report import Report
from ....report.wording import Wording
from ....report.workbook import Cell, Entry, Sheet, Workbook, in_cents
from ..report.told import moment_of
from .layout import CLOSING, INTEREST, OVERPAID, PAYMENT, Layout
from .rows import payments_sheet
from .setting import agreed_amount, agreed_balloon, agreed_part, agreed_payment

_say = Wording("loan/workbook.txt")


def workbook_of(result: Result, report: Report) -> Workbook:
    layout = Layout(result)
    sheet, inputs = payments_sheet(layout), list(_inputs(result))
    rates = list(layout.rate_entries())
    is_yearly = report.schedule.unit == "year" and result.loan.frequency > 1
    return Workbook(
        results=list(_results(result, layout)),
        inputs=inputs,
        others={"Fixed, because they set the rows": list(_fixed(report))}
        | ({"Rates": rates} if rates else {}),
        sheets=[_years(layout, sheet), sheet] if is_yearly else [sheet],
        charted={"Owed": CLOSING},
        warnings=dict(_warnings(result, layout, inputs)),
    )


def _results(result: Result, layout: Layout) -> Iterator[Entry]:
    loan, last = result.loan, result.run.rows[-1]
    if loan.solve is Unknown.PAYMENT:
        if not loan.is_level:
            yield Entry("Principal in each payment", "Part", loan.payment, "money", agreed_part(layout))
        yield Entry(
            "Payment, as agreed", "Payment", result.agreement.payment, "money", agreed_payment(layout)
        )
    elif loan.solve is Unknown.AMOUNT:
        yield Entry("Amount borrowed", "Amount", loan.amount, "money", agreed_amount(layout))
    elif loan.solve is Unknown.BALLOON:
        yield Entry("Balloon, as agreed", "Balloon", loan.balloon, "money", agreed_balloon(layout))
    elif loan.solve is Unknown.RATE:
        yield Entry("Interest rate a year, found by search", "TypedRate", loan.rate, "percent")
    debt = in_cents("Amount+Fees" if loan.fees_are_added else "Amount", loan.places)
    yield Entry("Owed at the start", "Debt", loan.debt, "money", debt)
    yield Entry("Total interest", "Interest", result.interest, "money", f"SUM({layout.whole(INTEREST)})")
    yield Entry("Total paid", "TotalPaid", result.total_paid, "money", "Amount+Fees+Interest")
    counted = f'COUNTIF({layout.whole(CLOSING)},">0")+1'
    yield Entry("Number of payments", "PaymentCount", result.payments, "plain", counted)
    made = "+".join(
        f"INDEX({layout.whole(it)},PaymentCount)" for it in (PAYMENT, OVERPAID) if it in layout.columns
    )
    yield Entry("Last payment", "LastPayment", last.payment + last.overpayment, "money", made)
    if result.payoff_date:
        day = f"INDEX({layout.whole('Date')},PaymentCount)"
        yield Entry("Paid off on", "PaidOff", result.payoff_date, "date", day)


def _inputs(result: Result) -> Iterator[Entry]:
    loan = result.loan
    given = {
        Unknown.AMOUNT: Entry("Amount borrowed", "Amount", loan.amount, "money"),
        Unknown.PAYMENT: Entry("Payment", "Payment", loan.payment, "money"),
        Unknown.RATE: Entry("Interest rate a year", "TypedRate", loan.rate, "percent"),
    }
    if loan.balloon:
        given[Unknown.BALLOON] = Entry("Balloon", "Balloon", loan.balloon, "money")
    yield from (entry for unknown, entry in given.items() if unknown is not loan.solve)
    yield Entry(
        "Fees, added to the loan" if loan.fees_are_added else "Fees, paid at the start",
        "Fees",
        loan.fees,
        "money",
    )
    for number, change in enumerate(loan.changes, 1):
        label = _say.change(number, change.kind, moment_of(loan, change.after))
        yield Entry(
            label, f"Change_{number}", change.amount, "percent" if change.kind is Kind.RATE else "money"
        )


def _fixed(report: Report) -> Iterator[Entry]:
    live = ("Amount borrowed", "Payment", "Interest rate", "Balloon", "Fees")
    for label, text in report.inputs.items():
        if label not in live and not label.startswith("Change") and text != "Worked out":
            yield Entry(label, "", text)


def _warnings(result: Result, layout: Layout, inputs: list[Entry]) -> Iterator[tuple[str, str]]:
    loan, names = result.loan, [entry.name for entry in inputs]
    faults = [
        f"COUNT({','.join(names)})<{len(names)}",
        f"MIN({','.join(names)})<0",
        "Fees>=Amount",
        "Payment<=0" if loan.rate else "Payment<0",
    ]
    faults += [f"{layout.early}>=Debt"] if layout.early else []
    faults += ["Balloon<=0"] if loan.balloon else []
    yield f"IFERROR(OR({','.join(faults)}),TRUE)", _say.no_such_loan()
    if loan.solve is Unknown.RATE or not layout.sets_payments:
        held = [
            it for it in inputs if not layout.sets_payments or it.name in ("Amount", "Payment", "Balloon")
        ]
        held += [it for it in inputs if it.name == "Fees" and loan.fees_are_added]
        yield f"OR({','.join(f'{it.name}<>{it.value:f}' for it in held)})", _say.needs_the_site()
    if loan.solve is Unknown.TIME:
        yield f"PaymentCount>{layout.length}", _say.needs_more_rows()


def _years(layout: Layout, sheet: Sheet) -> Sheet:
    summed = [heading for heading in (PAYMENT, OVERPAID, INTEREST) if heading in sheet.columns]
    places, per_year, rows = (
        {heading: n for n, heading in enumerate(sheet.columns)},
        layout.loan.frequency,
        [],
    )
    for year, before in enumerate(range(0, layout.length, per_year), 1):
        its = sheet.rows[before : before + per_year]
        cells = [Cell(year)]
        for heading in summed:
            total = sum((Decimal(str(row[places[heading]].value)) for row in its), Decimal(0))
            cells.append(Cell(total, f"SUM({layout.whole(heading, before + 1, before + len(its))})"))
        rows.append(
            [
                *cells,
                Cell(its[-1][places[CLOSING]].value, f"Payments!{layout.cell(CLOSING, before + len(its))}"),
            ]
        )
    totals = [
        Cell("Total"),
        *(Cell(sheet.totals[places[it]].value, f"SUM({layout.whole(it)})") for it in summed),
        Cell(""),
    ]
    return Sheet("Schedule", {"Year": "plain"} | dict.fromkeys([*summed, CLOSING], "money"), rows, totals)
