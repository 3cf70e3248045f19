"""The loan as a workbook: its inputs by name, and results that read the sheet of payments."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from math import ceil

from ...calculators.loan.report.answer import describe_moment
from ...finance.loan.plan import MAX_RATE, ChangeKind, Unknown
from ...finance.loan.result import Result
from ...report.report import Report
from ...report.sentences import Sentences
from ..cells import Cell, Entry, Sheet, Workbook, in_cents
from .payments import (
    CLOSING,
    INTEREST,
    OVERPAID,
    PAYMENT,
    Layout,
    agreed_amount,
    agreed_balloon,
    agreed_part,
    agreed_payment,
    payments_sheet,
)

_sentences = Sentences("loan/workbook.txt")
_IN_WORDS = ("Kind of rate", "Repayment", "Rounding", "Day count", "Overpaying")


def workbook_of(result: Result, report: Report) -> Workbook:
    layout, per_year = Layout(result), result.loan.frequency
    sheets, derived = [payments_sheet(layout)], list(layout.rate_entries())
    if report.schedule.is_yearly and per_year > 1:
        years, formula = ceil(result.payments / per_year), f"ROUNDUP(PaymentCount/{per_year},0)"
        derived.append(Entry("Rows used in Schedule", "ScheduleRows", years, formula=formula))
        sheets.insert(0, _years(layout, sheets[0]))
    return Workbook(
        results=list(_results(result, layout)),
        inputs=[it._replace(is_fixed=not _is_followed(layout, it)) for it in inputs_of(result, report)],
        others={"Worked out from the inputs": derived},
        sheets=sheets,
        charted={"Owed": CLOSING},
        opening="Debt",
        warnings=dict(_warnings(layout)),
    )


def _results(result: Result, layout: Layout) -> Iterator[Entry]:
    def agreed(label: str, name: str, value: Decimal, formula: Callable[[Layout], str]) -> Entry:
        return Entry(label, name, value, "money", formula(layout) if layout.has_formulas else "")

    loan = result.loan
    if loan.solve is Unknown.PAYMENT:
        if not loan.is_level:
            yield agreed("Principal in each payment", "Part", loan.payment, agreed_part)
        yield agreed("Payment, as agreed", "Payment", result.agreement.payment, agreed_payment)
    elif loan.solve is Unknown.AMOUNT:
        yield agreed("Amount borrowed", "Amount", loan.amount, agreed_amount)
    elif loan.solve is Unknown.BALLOON:
        yield agreed("Balloon, as agreed", "Balloon", loan.balloon, agreed_balloon)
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
    # The first row also shows what was overpaid at the start.
    made += f"-IF(PaymentCount=1,{layout.early},0)" if layout.early else ""
    yield Entry("Last payment", "LastPayment", result.amortization.last_payment, "money", made)
    if result.payoff_date:
        day = f"INDEX({layout.whole('Date')},PaymentCount)"
        yield Entry("Paid off on", "PaidOff", result.payoff_date, "date", day)


def inputs_of(result: Result, report: Report) -> list[Entry]:
    return [*_amounts(result), *_terms(result, report)]


def _amounts(result: Result) -> Iterator[Entry]:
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
        label = _sentences.change(number, change.kind, describe_moment(loan, change.after))
        yield Entry(
            label, f"Change_{number}", change.amount, "percent" if change.kind is ChangeKind.RATE else "money"
        )


def _terms(result: Result, report: Report) -> Iterator[Entry]:
    """These set the rows."""
    loan = result.loan
    if loan.solve is not Unknown.TIME:
        yield Entry("Term, in payments", "Term", loan.payments)
    yield Entry("Payments a year", "Frequency", loan.frequency)
    if loan.interest_only:
        yield Entry("Interest only, in payments", "InterestOnly", loan.interest_only)
    for label, day in (("Start date", loan.start), ("First payment", loan.first)):
        if day:
            yield Entry(label, "", day, "date")
    yield from (Entry(label, "", report.inputs[label]) for label in _IN_WORDS if label in report.inputs)


def _is_followed(layout: Layout, entry: Entry) -> bool:
    loan = layout.loan
    if entry.look not in ("money", "percent") or not layout.has_formulas:
        return False
    sets_the_rate = entry.name in ("Amount", "Payment", "Balloon") or (
        entry.name == "Fees" and loan.fees_are_added
    )
    return not (loan.solve is Unknown.RATE and sets_the_rate)


def _warnings(layout: Layout) -> Iterator[tuple[str, str]]:
    loan, amounts = layout.loan, ",".join(entry.name for entry in _amounts(layout.result))
    faults = [f"MIN({amounts})<0", f"MAX({','.join(layout.rates)})>{MAX_RATE}", "Fees>=Amount"]
    faults += ["Payment<=0"] if loan.solve is not Unknown.PAYMENT or loan.balloon else []
    faults += [f"{layout.early}>=Debt"] if layout.early else []
    faults += ["Balloon<=0"] if loan.balloon else []
    yield f"OR({','.join(faults)})", _sentences.no_such_loan()
    money = (entry.name for entry in _amounts(layout.result) if entry.look == "money")
    fractions = (f"ABS({name}-ROUND({name},{loan.places}))>1E-8" for name in money)
    yield f"OR({','.join(fractions)})", _sentences.not_whole_cents()
    if loan.solve is Unknown.TIME:
        yield f"PaymentCount>{layout.length}", _sentences.needs_more_rows()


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
    return Sheet(
        "Schedule",
        {"Year": "plain"} | dict.fromkeys([*summed, CLOSING], "money"),
        rows,
        totals,
        "ScheduleRows",
    )
