"""The sheet of payments. Each row follows the lender's rules, and decides whether the loan has ended."""

from ....finance.arithmetic import ZERO, as_decimal
from ....finance.loan.plan import Unknown
from ....finance.loan.walk import REMAINDER, Row
from ....report.expr import Expr
from ....report.workbook import Cell, Sheet, Value, literal
from .layout import (
    AGREED,
    CLOSING,
    EARNS,
    FIRST_RATE,
    INTEREST,
    OPENING,
    OVERPAID,
    PAYMENT,
    PLANNED,
    RATE,
    UNCHANGED,
    YEARS,
    Layout,
)
from .setting import has_changed, payment_in_force


def payments_sheet(layout: Layout) -> Sheet:
    rows, run = [], layout.result.run
    for paid in range(1, layout.length + 1):
        values = _values(layout, paid)
        formulas = _period(layout, paid) | _money(layout, paid) if layout.has_formulas else {}
        cells = {heading: Cell(value, formulas.get(heading, "")) for heading, value in values.items()}
        if UNCHANGED in layout.columns:
            cells[UNCHANGED] = _unchanged(layout, paid)
        for name in layout.worked_back:
            cells |= _working_back(layout, name, paid)
        rows.append([cells[heading] for heading in layout.columns])
    sums = {
        INTEREST: run.interest,
        OVERPAID: run.overpaid,
        PAYMENT: layout.loan.debt + run.interest - run.overpaid,
    }
    totals = [Cell(sums[it], f"SUM({layout.whole(it)})") if it in sums else Cell("") for it in layout.columns]
    return Sheet("Payments", layout.columns, rows, [Cell("Total"), *totals[1:]], "PaymentCount")


def _values(layout: Layout, paid: int) -> dict[str, Value]:
    run, name = layout.result.run, layout.rate_names[paid]
    has_ended = paid > len(run.rows)
    row = Row(ZERO, ZERO, ZERO, ZERO, ZERO, ZERO, run.rows[-1].agreed) if has_ended else run.rows[paid - 1]
    return {
        "No.": paid,
        "Date": layout.periods.due(paid) or "",
        YEARS: as_decimal(layout.periods.years_in(paid)),
        RATE: layout.rates[name],
        EARNS: layout.worths[name].rates[paid],
        OPENING: row.opening,
        AGREED: row.agreed,
        INTEREST: row.interest,
        PLANNED: run.changes.overpayments.get(paid, ZERO),
        PAYMENT: row.payment,
        OVERPAID: row.overpayment,
        CLOSING: row.closing,
    }


def _period(layout: Layout, paid: int) -> dict[str, Expr | str]:
    name = layout.rate_names[paid]
    earns = (
        layout.by_day_formula(layout.cell(RATE, paid), paid) if layout.by_days else layout.earns(name, paid)
    )
    return {YEARS: literal(layout.periods.years_in(paid)), RATE: name, EARNS: earns}


def _money(layout: Layout, paid: int) -> dict[str, str]:
    loan, early = layout.loan, layout.early if paid == 1 else ""
    at = {heading: layout.cell(heading, paid) for heading in layout.columns}
    balance = f"({at[OPENING]}-{early})" if early else at[OPENING]
    owed, interest = f"{balance}+{at[INTEREST]}", layout.cents(f"{balance}*{at[EARNS]}")
    regular = at[AGREED] if loan.is_level else f"({at[AGREED]}+{at[INTEREST]})"
    regular = at[INTEREST] if paid <= loan.interest_only else regular
    left, rest, overpaid = f"{owed}-{regular}", owed, "0"
    if layout.planned[paid] and paid != loan.payments:
        overpaid = f"MAX(MIN({at[PLANNED]},{left}),0)"
        left, rest = f"{left}-{at[PLANNED]}", f"{owed}-{overpaid}"
    # The last payment takes a small remainder, and once nothing is owed nothing is paid.
    payment = f"IF(ROUND({left}-MAX({regular}*{REMAINDER},0.000001),8)<0,{rest},{regular})"
    if paid == loan.payments:
        payment, given = owed, "Balloon" if loan.balloon else "Payment"
        if loan.solve is Unknown.RATE:
            is_usual = f"OR({has_changed(layout, paid)},{balance}=0,{given}<{balance})"
            interest = f"IF({is_usual},{interest},{given}-{balance})"
    moved = "-".join(at[heading] for heading in (PAYMENT, OVERPAID) if heading in at)
    return {
        OPENING: layout.cell(CLOSING, paid - 1) if paid > 1 else "Debt",
        AGREED: payment_in_force(layout, balance, paid),
        INTEREST: interest,
        PLANNED: "+".join(layout.planned[paid]),
        PAYMENT: payment,
        OVERPAID: f"{overpaid}+{early}" if early else overpaid,
        CLOSING: f"ROUND({at[OPENING]}+{at[INTEREST]}-{moved},{loan.places})",
    }


def _working_back(layout: Layout, name: str, paid: int) -> dict[str, Cell]:
    rate, *headings = layout.back_headings(name)
    worth, growth = layout.worths[name], f"(1+{layout.cell(rate, paid)})"
    cells = {rate: Cell(worth.rates[paid], layout.by_day_formula(name, paid))}
    if paid == layout.length:
        later = ["0" if layout.loan.balloon else "1", "1"]
    else:
        later = [f"({layout.cell(headings[0], paid + 1)}+1)", layout.cell(headings[-1], paid + 1)]
    for heading, value, its in zip(headings, worth.after(paid - 1), later, strict=False):
        cells[heading] = Cell(value, f"{its}/{growth}")
    return cells


def _unchanged(layout: Layout, paid: int) -> Cell:
    """The last row's is what is owed just before the balloon is paid."""
    row = layout.result.agreement.walk.rows[paid - 1]
    before = layout.cell(UNCHANGED, paid - 1) if paid > 1 else "Debt"
    if paid <= layout.loan.interest_only:
        return Cell(row.closing, before)
    owed = f"{before}+{layout.cents(f'{before}*{layout.earns(FIRST_RATE, paid)}')}"
    return Cell(row.payment, owed) if paid == layout.length else Cell(row.closing, f"{owed}-Payment")
