"""The Plan sheet: the result, the inputs that every formula reads, and the rates made from them."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from ...finance.plan import COMPOUNDINGS, NEVER, Change, ChangeKind, Method, Plan, Solve
from ...finance.projection import Result
from ...finance.rates import Rates
from ...words.calendar import when
from ...words.figures import Writer
from ...words.labels import how_often, payment_period
from .formats import Book, Formats, Sheet, cached, literal
from .names import amount_name, rate_suffix
from .report import write_link
from .working_sheet import Running


class Cell(NamedTuple):
    """A labelled cell, which formulas refer to by its name, if it has one."""

    label: str
    name: str
    value: Decimal | int | str
    look: str = "plain"
    formula: str = ""
    choices: tuple[str | int, ...] = ()


def write_plan(
    book: Book, sheet: Sheet, formats: Formats, result: Result, running: Running, link: str
) -> tuple[int, int]:
    """Gives the first free row, and the width used."""
    sections = {
        "Result": list(_results(result, running)),
        "Inputs: change the shaded cells": list(_inputs(result.plan, running)),
        "Fixed, because they set the schedule’s rows": list(_fixed(result)),
        "Rates, for the hidden Working sheet": list(_all_rates(result)),
    }
    sheet.write_string(0, 0, result.plan.name or "Future Value Calculator", formats.title)
    write_link(sheet, 1, link, "Open this plan in the calculator")
    row = 2
    for title, cells in sections.items():
        sheet.write_row(row := row + 1, 0, [title, ""], formats.heading)
        for cell in cells:
            _write_cell(sheet, row := row + 1, cell, formats, is_input=title.startswith("Inputs"))
            if cell.name:
                book.define_name(cell.name, f"=Plan!$B${row + 1}")
        row += 1
    labels = max(len(cell.label) for cells in sections.values() for cell in cells) + 6
    figures = max(len(Writer(result.plan).rounding(result.account.size)) + 4, 28)
    sheet.set_column(0, 0, labels)
    sheet.set_column(1, 1, figures)
    return row + 1, labels + figures


def _write_cell(sheet: Sheet, row: int, cell: Cell, formats: Formats, *, is_input: bool) -> None:
    value = cached(cell.value) if isinstance(cell.value, Decimal) else cell.value
    sheet.write_string(row, 0, cell.label)
    if cell.formula:
        sheet.write_formula(row, 1, cell.formula, formats.figures[cell.look], value)
    else:
        sheet.write(row, 1, value, (formats.inputs if is_input else formats.figures)[cell.look])
    if cell.choices:
        sheet.data_validation(row, 1, row, 1, {"validate": "list", "source": list(cell.choices)})


def _results(result: Result, running: Running) -> Iterator[Cell]:
    plan = result.plan
    prices = f"(1+Inflation)^{literal(plan.term)}"
    if running.answer and plan.solved_amount is not None:
        label = {Solve.PV: "Present value", Solve.PMT: "Each payment"}.get(plan.solve, "Amount worked out")
        yield Cell(label, "Answer", plan.solved_amount, "money", running.answer)
    put_in, net = running.put_in(-1), running.contributions(-1)
    yield Cell("Future value", "FutureValue", result.future_value, "money", running.balance(-1))
    yield Cell("Paid in after the start", "", result.paid_in, "money", f"{put_in}-{running.balance(0)}")
    if result.taken_out:
        yield Cell("Taken out", "", result.taken_out, "money", f"{put_in}-{net}")
    yield Cell("Interest (negative if charged)", "", result.interest, "money", f"FutureValue-{net}")
    yield Cell(
        "In today’s money",
        "",
        result.real_value,
        "money",
        running.cents(f"{running.exact_balance(-1)}/{prices}"),
    )


def _inputs(plan: Plan, running: Running) -> Iterator[Cell]:
    each = f"a {plan.unit}"

    def amount(label: str, name: str, value: Decimal, is_unknown: bool) -> Cell:
        return Cell(label, name, value, "money", "Answer" if is_unknown and running.answer else "")

    if running.answer:
        yield Cell(
            "Target, in today’s money" if plan.fv_is_real else "Target amount", "Target", plan.fv, "money"
        )
    yield amount("Starting amount (negative if owed)", "Start", plan.pv, plan.solve is Solve.PV)
    if plan.pmt or not plan.runs_by_date:
        yield amount("Payment (negative if taken out)", "Payment", plan.pmt, plan.solve is Solve.PMT)
    yield Cell(f"Interest rate {each}", "TypedRate", plan.rate, "percent")
    for index, change in enumerate(plan.changes_in_term):
        label = f"Change {index + 1}, {when(plan, change.after)}: {_what(plan, change)}"
        if change.kind is ChangeKind.RATE:
            yield Cell(label, f"TypedRate_{index + 1}", change.amount, "percent")
        else:
            yield amount(label, amount_name(index), change.amount, change.is_unknown)
    if not plan.in_periods and not plan.runs_by_date:
        rate_type = "effective" if plan.rate_is_effective else "nominal"
        yield Cell("Type of rate", "RateType", rate_type, choices=("nominal", "effective"))
        label, times = (
            "Compoundings a year (0 is continuous)",
            tuple(n for n in COMPOUNDINGS.values() if n != NEVER),
        )
        yield Cell(label, "Compoundings", plan.compounding, choices=times)
    yield Cell(f"Step-up in payment {each}", "Increase", plan.growth, "percent")
    yield Cell(f"Fee {each}", "Fee", plan.fee, "percent")
    yield Cell("Tax on returns", "TaxRate", plan.tax, "percent")
    yield Cell(f"Inflation {each}", "Inflation", plan.inflation, "percent")


def _what(plan: Plan, change: Change) -> str:
    what = {
        ChangeKind.ONCE: "one-off amount",
        ChangeKind.YEARLY: f"amount each {plan.unit}",
        ChangeKind.PAYMENT: f"payment each {payment_period(plan)}",
        ChangeKind.RATE: "interest rate",
    }[change.kind]
    return f"{what}, in today’s money" if change.is_real else what


def _fixed(result: Result) -> Iterator[Cell]:
    plan, write = result.plan, Writer(result.plan)
    yield Cell("Length of time", "", write.duration(plan.term, 6))
    if last := result.account.emptied_by:
        yield Cell("The last amount leaves zero after", "", write.duration(last.time))
    if plan.in_cents:
        yield Cell("Rounding", "", "Each amount")
    if plan.compounding == NEVER:
        yield Cell("Interest is added", "", how_often(NEVER))
    elif plan.runs_by_date and not plan.in_periods:
        yield Cell("Type of rate", "RateType", "effective" if plan.rate_is_effective else "nominal")
        yield Cell("Compoundings a year (0 is continuous)", "Compoundings", plan.compounding)
    yield Cell("Payment timing", "", "Start of period" if plan.in_advance else "End of period")
    if not plan.in_periods:
        yield Cell("Payment frequency", "", how_often(plan.frequency))
        yield Cell("Method", "", plan.method.value.capitalize())


def _all_rates(result: Result) -> Iterator[Cell]:
    account, line = result.account, result.account.timeline
    by_suffix = {
        rate_suffix(line, stage): rates for stage, rates in zip(line.stages, account.stage_rates, strict=True)
    }
    for suffix, rates in by_suffix.items():
        since = f", from change {suffix[1:]}" if suffix else ""
        for cell in _rates(result.plan, rates, suffix):
            yield cell._replace(label=cell.label + since, name=cell.name + suffix)


def _rates(plan: Plan, rates: Rates, suffix: str) -> Iterator[Cell]:
    typed, net, nominal = (name + suffix for name in ("TypedRate", "NetRate", "NominalRate"))
    yield Cell("Net rate", "NetRate", rates.net, "percent", f"IF({typed}>0,{typed}*(1-TaxRate),{typed})-Fee")
    if plan.compounding == NEVER:
        yield Cell("Nominal rate", "NominalRate", rates.nominal, "percent", net)
        return
    growth, periodic = f"1+{net}", net
    if not plan.in_periods:
        converted = f"IF(Compoundings=0,LN(1+{net}),Compoundings*((1+{net})^(1/Compoundings)-1))"
        yield Cell(
            "Nominal rate",
            "NominalRate",
            rates.nominal,
            "percent",
            f'IF(RateType="effective",{converted},{net})',
        )
        growth = f"IF(Compoundings=0,EXP({nominal}),(1+{nominal}/Compoundings)^Compoundings)"
        is_separate = plan.method is Method.SEPARATE
        periodic = (
            f"{nominal}/{plan.frequency}" if is_separate else f"YearFactor{suffix}^(1/{plan.frequency})-1"
        )
    yield Cell(f"Growth in a {plan.unit}", "YearFactor", 1 + rates.effective, "factor", growth)
    yield Cell("Rate per payment", "PaymentRate", rates.payment.rate, "percent", periodic)
