"""The plan as a workbook of live formulas, with our figures cached for previewers."""

import io
from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal
from typing import Any, NamedTuple

from xlsxwriter import Workbook

from ..finance.account import Account
from ..finance.arithmetic import precise
from ..finance.plan import COMPOUNDINGS, Solve
from ..finance.projection import Result
from ..finance.rates import Time
from ..finance.schedule import Schedule
from ..words.figures import money_in
from .data import columns

MAX_WORKBOOK_ROWS = 6000
MEDIA_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

# A fixed date keeps the file, and so its ETag, the same for the same plan.
_CREATED = datetime(2000, 1, 1)
_HELPERS = [
    "paid, per 1 of payment",
    "grown, per 1 of payment",
    "unrounded closing",
]


class Cell(NamedTuple):
    """A labelled cell on the Plan sheet, which formulas refer to by name."""

    label: str
    name: str
    value: Decimal | int | float | str
    style: str
    formula: str = ""
    choices: tuple[str | int, ...] = ()


def workbook_of(result: Result, schedule: Schedule, link: str) -> bytes:
    file = io.BytesIO()
    with Workbook(file, {"in_memory": True}) as book, precise(result.account.digits):
        book.set_properties({"title": "Future value schedule", "created": _CREATED})
        styles = _styles(result)
        plan_sheet, schedule_sheet = book.add_worksheet("Plan"), book.add_worksheet("Schedule")
        _write_plan(book, plan_sheet, styles, _sections(result, schedule.length + 1), link)
        _write_schedule(book, schedule_sheet, styles, schedule)
    return file.getvalue()


def _styles(result: Result) -> dict[str, dict[str, Any]]:
    money = money_in(result.plan.currency)
    amount = f'"{money.symbol}"#,##0' + ("." + "0" * money.places if money.places else "")
    formats = {
        "money": f"{amount};-{amount}",
        "percent": "0.00####%",
        "factor": "0.000000",
        "plain": "General",
    }
    return {name: {"num_format": code, "align": "right"} for name, code in formats.items()}


def _sections(result: Result, last_row: int) -> dict[str, list[Cell]]:
    return {
        "Result": list(_results(result, last_row)),
        "Inputs: change the shaded cells": list(_inputs(result, last_row)),
        "Fixed, because they set the schedule’s rows": list(_fixed(result)),
        "Working": list(_working(result)),
    }


def _results(result: Result, last_row: int) -> Iterator[Cell]:
    places, has_rows = result.plan.places, last_row > 1
    start = f"ROUND(Start,{places})"
    closing, real = (f"Schedule!{column}{last_row}" if has_rows else start for column in "EF")
    paid = f"ROUND(Start+Payment*Schedule!G{last_row},{places})" if has_rows else start
    if result.plan.solve is Solve.PV:
        yield Cell("Present value", "Answer", result.present_value, "money", start)
    if result.plan.solve is Solve.PMT:
        yield Cell("Each payment", "Answer", result.payment, "money", f"ROUND(Payment,{places})")
    yield Cell("Future value", "FutureValue", result.future_value, "money", closing)
    yield Cell("Start plus payments", "Contributions", result.contributions, "money", paid)
    yield Cell("Interest", "Interest", result.interest, "money", "FutureValue-Contributions")
    yield Cell("In today’s money", "RealValue", result.real_value, "money", real)


def _inputs(result: Result, last_row: int) -> Iterator[Cell]:
    plan, each = result.plan, f"a {result.plan.unit}"
    start = Cell("Starting amount (negative if owed)", "Start", plan.pv, "money")
    payment = Cell("Payment (negative if taken out)", "Payment", plan.pmt, "money")
    grown = f"Schedule!H{last_row}" if last_row > 1 else "0"
    if plan.solve in (Solve.PV, Solve.PMT):
        yield Cell("Target amount", "Target", plan.fv, "money")
    if plan.solve is Solve.PV:
        start = start._replace(formula=f"(Target-Payment*{grown})/YearFactor^Term")
    if plan.solve is Solve.PMT:
        payment = payment._replace(formula=f"(Target-Start*YearFactor^Term)/{grown}")
    yield from (start, payment)
    yield Cell(f"Interest rate {each}", "TypedRate", plan.rate, "percent")
    if not plan.in_periods:
        rate_type = "effective" if plan.rate_is_effective else "nominal"
        yield Cell("Type of rate", "RateType", rate_type, "plain", choices=("nominal", "effective"))
        label, times = "Compoundings a year (0 is continuous)", tuple(COMPOUNDINGS.values())
        yield Cell(label, "Compoundings", plan.compounding, "plain", choices=times)
        method = "separate" if plan.separate else "equivalent"
        yield Cell("Method", "Method", method, "plain", choices=("equivalent", "separate"))
    yield Cell(f"Payment increase {each}", "Increase", plan.growth, "percent")
    yield Cell(f"Fee {each}", "Fee", plan.fee, "percent")
    yield Cell("Tax on returns", "TaxRate", plan.tax, "percent")
    yield Cell(f"Inflation {each}", "Inflation", plan.inflation, "percent")


def _fixed(result: Result) -> Iterator[Cell]:
    plan = result.plan
    yield Cell(f"Term in {plan.unit}s", "Term", float(plan.term), "plain")
    yield Cell(f"Payments a {plan.unit}", "PerYear", plan.frequency, "plain")
    yield Cell("Payment timing", "Timing", "start of period" if plan.in_advance else "end of period", "plain")


def _working(result: Result) -> Iterator[Cell]:
    plan, rates = result.plan, result.account.rates
    yield Cell(
        "Net rate", "NetRate", rates.net, "percent", "IF(TypedRate>0,TypedRate*(1-TaxRate),TypedRate)-Fee"
    )
    growth, periodic = "1+NetRate", "NetRate"
    if not plan.in_periods:
        converted = "IF(Compoundings=0,LN(1+NetRate),Compoundings*((1+NetRate)^(1/Compoundings)-1))"
        formula = f'IF(RateType="effective",{converted},NetRate)'
        yield Cell("Nominal rate", "NominalRate", rates.nominal, "percent", formula)
        growth = "IF(Compoundings=0,EXP(NominalRate),(1+NominalRate/Compoundings)^Compoundings)"
        periodic = 'IF(Method="separate",NominalRate/PerYear,YearFactor^(1/PerYear)-1)'
    yield Cell(f"Growth in a {plan.unit}", "YearFactor", 1 + result.effective_rate, "factor", growth)
    yield Cell("Rate per payment", "PaymentRate", rates.payment.rate, "percent", periodic)


def _write_plan(
    book: Any, sheet: Any, styles: dict[str, dict[str, Any]], sections: dict[str, list[Cell]], link: str
) -> None:
    heading = book.add_format({"bold": True, "bottom": 1})
    sheet.set_column(0, 0, 44)
    sheet.set_column(1, 1, 24)
    sheet.write_string(0, 0, "Future Value Calculator", book.add_format({"bold": True, "font_size": 14}))
    sheet.write_url(1, 0, link, string="Open this plan in the calculator")
    row = 2
    for title, cells in sections.items():
        sheet.write_row(row := row + 1, 0, [title, ""], heading)
        for cell in cells:
            sheet.write_string(row := row + 1, 0, cell.label)
            book.define_name(cell.name, f"=Plan!$B${row + 1}")
            is_input = title.startswith("Inputs") and not cell.formula
            style = book.add_format(
                styles[cell.style]
                | ({"bg_color": "#FFF4CC", "border": 1, "border_color": "#D9C98F"} if is_input else {})
            )
            if cell.formula:
                sheet.write_formula(row, 1, cell.formula, style, cell.value)
            else:
                sheet.write(row, 1, cell.value, style)
            if cell.choices:
                sheet.data_validation(row, 1, row, 1, {"validate": "list", "source": list(cell.choices)})
        row += 1


def _write_schedule(book: Any, sheet: Any, styles: dict[str, dict[str, Any]], schedule: Schedule) -> None:
    account = schedule.account
    money, factor = (
        book.add_format(styles["money"]),
        book.add_format(styles["factor"] | {"font_color": "#666666"}),
    )
    header = book.add_format({"bold": True, "bottom": 1, "align": "right", "text_wrap": True})
    sheet.write_row(0, 0, columns(schedule) + _HELPERS, header)
    sheet.freeze_panes(1, 1)
    sheet.set_column(1, 8, 18)
    sheet.set_row(0, 30)
    start: Time = 0
    for row in schedule.all_rows():
        end = schedule.time(row.number)
        grown = account.payments_factor(end)
        exact = account.plan.pv * account.lump_factor(end) + account.plan.pmt * grown
        values = (*row[1:], account.paid(account.payments_by(end)), grown, exact)
        formulas = _row_formulas(account, row.number + 1, start, end)
        sheet.write_number(row.number, 0, row.number)
        for column, (formula, value) in enumerate(zip(formulas, values, strict=True), 1):
            sheet.write_formula(row.number, column, formula, money if column < 6 else factor, _cached(value))
        start = end


def _cached(value: Decimal) -> float | str:
    return float(value) if value.adjusted() < 308 else "#NUM!"


def _row_formulas(account: Account, row: int, start: Time, end: Time) -> list[str]:
    """Columns B to I. A row never spans a rise in the payment, so its payments are a level annuity."""
    plan, places = account.plan, account.plan.places
    before, count = account.payments_by(start), account.payments_by(end)
    paid, grown = (f"G{row - 1}", f"H{row - 1}") if row > 2 else ("0", "0")
    size, new = f"(1+Increase)^{before // plan.frequency}", count - before
    annuity = "" if new == 1 else f"*FV(PaymentRate,{new},-1)" if new else "*0"
    waiting = f"*(1+PaymentRate)^({_literal(wait)})" if (wait := account.periods_since_payment(end)) else ""
    return [
        f"E{row - 1}" if row > 2 else f"ROUND(Start,{places})",
        f"ROUND(Start+Payment*G{row},{places})-ROUND(Start+Payment*{paid},{places})",
        f"E{row}-B{row}-C{row}",
        f"ROUND(I{row},{places})",
        f"ROUND(I{row}/(1+Inflation)^({_literal(end)}),{places})",
        f"{paid}+{new}*{size}",
        f"{grown}*(1+PaymentRate)^({_literal((end - start) * plan.frequency)})+{size}{annuity}{waiting}",
        f"Start*YearFactor^({_literal(end)})+Payment*H{row}",
    ]


def _literal(time: Time) -> str:
    """A fraction such as 7/12, unless it has more digits than a spreadsheet keeps."""
    return str(time) if time.denominator < 10**9 else f"{float(time):.15f}"
