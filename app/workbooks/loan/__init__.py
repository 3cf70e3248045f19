"""The loan calculator's workbook.

This file has the cells of the Plan sheet and the yearly Schedule sheet. Both read the Payments sheet, which
`payments.py` builds.
"""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from math import ceil

from ...calculators.loan.form import LoanForm
from ...calculators.loan.formula import interest_formula, odd_period_formula
from ...calculators.loan.report.answer import describe_moment, period_name
from ...finance.arithmetic import ZERO
from ...finance.dates import DayCount
from ...finance.loan.plan import MAX_RATE, ChangeKind, Loan, Rounding, Unknown
from ...finance.loan.result import Result
from ...report import formulas
from ...report.report import Report
from ...report.sentences import Sentences
from ..cells import Cell, Format, PlanCell, Sheet, Workbook, any_of, mark_fixed
from .payments import (
    CLOSING,
    DATE,
    INTEREST,
    OPENING_RATE_NAME,
    OVERPAID,
    PAYMENT,
    PaymentsLayout,
    agreed_amount_formula,
    agreed_balloon_formula,
    agreed_payment_formula,
    agreed_principal_formula,
    build_payments_sheet,
)

_sentences = Sentences("loan/workbook.txt")
_shared_sentences = Sentences("sections/workbook.txt")


def build_workbook(result: Result, report: Report) -> Workbook:
    """Return the workbook for a loan."""
    loan = result.loan
    layout = PaymentsLayout(result)
    payments_sheet = build_payments_sheet(layout)
    sheets = [payments_sheet]
    derived = _period_rate_cells(layout)
    if report.schedule.is_yearly and loan.frequency > 1:
        sheets.insert(0, _build_yearly_sheet(layout, payments_sheet))
        years = ceil(result.payments / loan.frequency)
        years_formula = f"ROUNDUP(PaymentCount/{loan.frequency},0)"
        derived.append(PlanCell("Rows used in Schedule", "ScheduleRows", years, formula=years_formula))

    inputs = [cell._replace(is_fixed=not _can_follow(layout, cell.name)) for cell in _figure_cells(loan)]
    inputs += _term_cells(result)
    return Workbook(
        results=[*_answer_cells(layout), *_total_cells(layout)],
        inputs=inputs,
        derived=derived,
        sheets=sheets,
        chart_lines={"Owed": CLOSING},
        opening_name="Debt",
        warnings=_build_warnings(layout),
    )


def list_inputs(result: Result) -> list[PlanCell]:
    """Return the loan's inputs, without the one that was solved for."""
    return [*_figure_cells(result.loan), *_term_cells(result)]


def _figure_cells(loan: Loan) -> list[PlanCell]:
    """Return the inputs that are amounts or rates, which formulas can usually follow."""
    cells = []
    if loan.solve is not Unknown.AMOUNT:
        cells.append(PlanCell("Amount borrowed", "Amount", loan.amount, Format.MONEY))
    if loan.solve is not Unknown.PAYMENT:
        cells.append(PlanCell("Payment", "Payment", loan.payment, Format.MONEY))
    if loan.solve is not Unknown.RATE:
        cells.append(PlanCell("Interest rate a year", OPENING_RATE_NAME, loan.rate, Format.PERCENT))
    if loan.balloon and loan.solve is not Unknown.BALLOON:
        cells.append(PlanCell("Balloon", "Balloon", loan.balloon, Format.MONEY))
    fees_label = "Fees, added to the loan" if loan.fees_are_added else "Fees, paid at the start"
    cells.append(PlanCell(fees_label, "Fees", loan.fees, Format.MONEY))
    for number, change in enumerate(loan.changes, 1):
        label = _sentences.change(number, change.kind, describe_moment(loan, change.after))
        cell_format = Format.PERCENT if change.kind is ChangeKind.RATE else Format.MONEY
        cells.append(PlanCell(label, f"Change_{number}", change.amount, cell_format))
    return cells


def _term_cells(result: Result) -> list[PlanCell]:
    """Return the inputs that are always fixed, because they decide which rows and formulas there are."""
    loan = result.loan
    cells = []
    if loan.solve is not Unknown.TIME:
        cells.append(PlanCell("Term, in payments", "Term", loan.payments))
    cells.append(PlanCell("Payments a year", "Frequency", loan.frequency))
    if loan.interest_only:
        cells.append(PlanCell("Interest only, in payments", "InterestOnly", loan.interest_only))
    if loan.start:
        cells.append(PlanCell("Start date", "", loan.start, Format.DATE))
    if loan.first_payment_date:
        cells.append(PlanCell("First payment", "", loan.first_payment_date, Format.DATE))
    return mark_fixed([*cells, *_convention_cells(result)])


def _convention_cells(result: Result) -> list[PlanCell]:
    """Return the kind of rate, and any other of the lender's rules that matters, in the form's words."""
    loan = result.loan
    form = LoanForm()
    cells = [PlanCell("Kind of rate", "", loan.rate_type.capitalize())]
    if not loan.is_level:
        cells.append(PlanCell("Repayment", "", form.repay.choices["principal"]))
    if loan.rounding is not Rounding.NEAREST:
        cells.append(PlanCell("Rounding", "", form.round_payment.choices[loan.rounding]))
    if loan.day_count is not DayCount.EQUAL:
        cells.append(PlanCell("Day count", "", form.day_count.choices[loan.day_count]))
    if result.overpaid:
        effect = "lower" if loan.overpaying_lowers_payment else "sooner"
        cells.append(PlanCell("Overpaying", "", form.overpay.choices[effect]))
    return cells


def _can_follow(layout: PaymentsLayout, name: str) -> bool:
    """Return whether the formulas stay right when the named amount or rate is changed."""
    loan = layout.loan
    if not layout.has_formulas:
        return False
    if loan.solve is not Unknown.RATE:
        return True
    # The rate came from a search that no formula can repeat, so whatever it depends on is fixed.
    if name == "Fees":
        return not loan.fees_are_added
    return name not in ("Amount", "Payment", "Balloon")


def _answer_cells(layout: PaymentsLayout) -> list[PlanCell]:
    """Return the figure that was solved for. If that is the time, it is among the totals instead."""
    loan = layout.loan

    def money_cell(
        label: str, name: str, value: Decimal, build_formula: Callable[[PaymentsLayout], str]
    ) -> PlanCell:
        formula = build_formula(layout) if layout.has_formulas else ""
        return PlanCell(label, name, value, Format.MONEY, formula)

    cells = []
    if loan.solve is Unknown.PAYMENT:
        if not loan.is_level:
            cells.append(
                money_cell("Principal in each payment", "Part", loan.payment, agreed_principal_formula)
            )
        payment = layout.result.agreement.payment
        cells.append(money_cell("Payment, as agreed", "Payment", payment, agreed_payment_formula))
    elif loan.solve is Unknown.AMOUNT:
        cells.append(money_cell("Amount borrowed", "Amount", loan.amount, agreed_amount_formula))
    elif loan.solve is Unknown.BALLOON:
        cells.append(money_cell("Balloon, as agreed", "Balloon", loan.balloon, agreed_balloon_formula))
    elif loan.solve is Unknown.RATE:
        label = "Interest rate a year, found by search"
        cells.append(PlanCell(label, OPENING_RATE_NAME, loan.rate, Format.PERCENT))
    return cells


def _total_cells(layout: PaymentsLayout) -> list[PlanCell]:
    """Return the results that every loan has: its totals, and how it ends."""
    result = layout.result
    loan = layout.loan

    def in_last_row(heading: str) -> str:
        return f"INDEX({layout.column_ref(heading)},PaymentCount)"

    debt = layout.round_money("Amount+Fees" if loan.fees_are_added else "Amount")
    interest = f"SUM({layout.column_ref(INTEREST)})"
    payment_count = f'COUNTIF({layout.column_ref(CLOSING)},">0")+1'
    last_payment = in_last_row(PAYMENT)
    if OVERPAID in layout.columns:
        last_payment += f"+{in_last_row(OVERPAID)}"
    if layout.overpaid_at_start:
        # The first row also shows what was overpaid at the start, which is no part of its payment.
        last_payment += f"-IF(PaymentCount=1,{layout.overpaid_at_start},0)"

    cells = [
        PlanCell("Owed at the start", "Debt", loan.debt, Format.MONEY, debt),
        PlanCell("Total interest", "Interest", result.interest, Format.MONEY, interest),
        PlanCell("Total paid", "TotalPaid", result.total_paid, Format.MONEY, "Amount+Fees+Interest"),
        PlanCell("Number of payments", "PaymentCount", result.payments, Format.PLAIN, payment_count),
        PlanCell("Last payment", "LastPayment", result.amortization.last_payment, Format.MONEY, last_payment),
    ]
    if result.payoff_date:
        cells.append(PlanCell("Paid off on", "PaidOff", result.payoff_date, Format.DATE, in_last_row(DATE)))
    return cells


def _period_rate_cells(layout: PaymentsLayout) -> list[PlanCell]:
    """Return the rate per period for each yearly rate. A loan that counts days has these in its rows."""
    if layout.counts_days:
        return []
    loan = layout.loan
    periods = layout.periods
    one_period = formulas.ratio(Fraction(1, loan.frequency))
    cells = []
    for name, rate in layout.rates.items():
        label = f"Rate per {period_name(loan)}, at {name}"
        formula = interest_formula(loan.rate_type, one_period).substitute({"r": formulas.Symbol(name)})
        cells.append(
            PlanCell(label, f"{name}_Period", periods.regular_period_rate(rate), Format.PERCENT, formula)
        )

        # A first period of odd length has its own rate: as agreed, and after any rate change at the start.
        if not periods.is_regular and name in (OPENING_RATE_NAME, layout.rate_names[1]):
            whole_periods, part_period = divmod(periods.first_length, 1)
            growth = odd_period_formula(
                formulas.Symbol(f"{name}_Period"), formulas.number(whole_periods), formulas.ratio(part_period)
            )
            label = f"Rate for the first period, at {name}"
            first_rate = layout.present_values[name].rates[1]
            cells.append(PlanCell(label, f"{name}_First", first_rate, Format.PERCENT, growth - formulas.ONE))
    return cells


def _build_warnings(layout: PaymentsLayout) -> dict[str, str]:
    """Return the conditions under which the figures would not be the site's, each with its message."""
    loan = layout.loan
    figures = _figure_cells(loan)

    figure_names = ",".join(cell.name for cell in figures)
    rate_names = ",".join(layout.rates)
    impossible = [f"MIN({figure_names})<0", f"MAX({rate_names})>{MAX_RATE}", "Fees>=Amount"]
    if loan.solve is not Unknown.PAYMENT or loan.balloon:
        impossible.append("Payment<=0")
    if layout.overpaid_at_start:
        impossible.append(f"{layout.overpaid_at_start}>=Debt")
    if loan.solve is Unknown.BALLOON:
        impossible.append("Balloon<=0")

    amount_names = [cell.name for cell in figures if cell.format is Format.MONEY]
    has_part_cents = [f"ABS({name}-ROUND({name},{loan.places}))>1E-8" for name in amount_names]

    warnings = {}
    if loan.balloon and loan.solve is not Unknown.BALLOON:
        # The site takes 0 as no balloon, and puts a regular payment in its place. This comes first because
        # the other conditions read figures that are then wrong.
        warnings["Balloon=0"] = _shared_sentences.not_followed()
    warnings[any_of(impossible)] = _sentences.no_such_loan()
    warnings[any_of(has_part_cents)] = _sentences.not_whole_cents()
    if loan.solve is Unknown.TIME:
        warnings[f"PaymentCount>{layout.row_count}"] = _sentences.needs_more_rows()
    return warnings


def _build_yearly_sheet(layout: PaymentsLayout, payments_sheet: Sheet) -> Sheet:
    """Return the yearly schedule, in which each row sums a year's rows of the Payments sheet."""
    summed_headings = [heading for heading in (PAYMENT, OVERPAID, INTEREST) if heading in layout.columns]
    column_index = {heading: index for index, heading in enumerate(layout.columns)}
    per_year = layout.loan.frequency

    rows = []
    for year, first in enumerate(range(1, layout.row_count + 1, per_year), 1):
        last = min(first + per_year - 1, layout.row_count)
        payment_rows = payments_sheet.rows[first - 1 : last]
        cells = [Cell(year)]
        for heading in summed_headings:
            amounts = (Decimal(str(row[column_index[heading]].value)) for row in payment_rows)
            cells.append(Cell(sum(amounts, ZERO), f"SUM({layout.range_ref(heading, first, last)})"))
        closing = payment_rows[-1][column_index[CLOSING]]
        cells.append(Cell(closing.value, layout.cell_ref(CLOSING, last)))
        rows.append(cells)

    sums = [payments_sheet.totals[column_index[heading]] for heading in summed_headings]
    totals = [Cell("Total"), *sums, Cell("")]
    columns = {"Year": Format.PLAIN} | dict.fromkeys([*summed_headings, CLOSING], Format.MONEY)
    return Sheet("Schedule", columns, rows, totals, rows_used_name="ScheduleRows")
