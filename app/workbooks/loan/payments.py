"""The sheet of payments. Each row follows the lender's rules, and decides whether the loan has ended."""

from collections.abc import Iterator
from fractions import Fraction

from ...calculators.loan.formula import interest_formula, odd_period_formula
from ...calculators.loan.report.answer import period_name
from ...finance.arithmetic import ZERO, as_decimal
from ...finance.dates import DayCount
from ...finance.loan.amortization import REMAINDER, Installment
from ...finance.loan.periods import PresentValues
from ...finance.loan.plan import ChangeKind, Rounding, Unknown
from ...finance.loan.result import Result
from ...report.formulas import ONE, Expr, Symbol, number, ratio
from ..cells import Cell, Entry, Sheet, Value, in_cents, letters_of, literal

# Where things are in the sheet of payments, which has a row for each one to the end of the term.


YEARS, RATE, EARNS, OPENING = "Years in the period", "Rate a year", "Rate for the period", "Opening"
AGREED, INTEREST, PLANNED, PAYMENT = "Payment as set", "Interest", "Overpayment planned", "Payment"
OVERPAID, CLOSING, UNCHANGED = "Overpaid", "Owed", "Owed without changes"
FIRST_RATE = "TypedRate"

_SPARE_ROWS = 120
# More formulas would take seconds to write, so a longer sheet is of plain values.
_MOST_ROWS = 3500


class Layout:
    def __init__(self, result: Result) -> None:
        self.result, self.periods = result, result.agreement.periods
        loan = self.loan = result.loan
        with_spare = min(2 * result.payments + _SPARE_ROWS, loan.max_payments, _MOST_ROWS)
        self.length = loan.payments or max(with_spare, result.payments)
        self.by_days = loan.day_count is not DayCount.EQUAL
        # By payment: the name of the rate in force, and those of the overpayments.
        self.rate_names = [FIRST_RATE] * (self.length + 1)
        self.planned = [list[str]() for _ in self.rate_names]
        self.rates = {FIRST_RATE: loan.rate}
        for place, (change, span) in enumerate(
            zip(loan.changes, result.amortization.changes.spans, strict=True), 1
        ):
            for paid in range(span.start, min(span.stop, self.length + 1), span.step):
                if change.kind is ChangeKind.RATE:
                    self.rate_names[paid], self.rates[f"Change_{place}"] = f"Change_{place}", change.amount
                else:
                    self.planned[paid].append(f"Change_{place}")
        self.early = f"({'+'.join(self.planned[0])})" if self.planned[0] else ""
        has_balloon = bool(loan.balloon)
        self.worths = {
            name: PresentValues(self.periods, it, has_balloon=has_balloon) for name, it in self.rates.items()
        }

        # By days, no function sets a payment: each rate needs columns that work back from the last one,
        # which make a row about a quarter longer.
        later_rates = len(self.rates) - 1 if self.by_days else 0
        self.has_formulas = self.length * (1 + later_rates / 4) <= _MOST_ROWS
        works_back = self.by_days and self.has_formulas and loan.solve is not Unknown.TIME
        every = self.rates if loan.is_level else [FIRST_RATE]
        self.worked_back = list(every) if works_back else []
        self.columns = self._columns()
        self._letters = letters_of(list(self.columns))

    def _columns(self) -> dict[str, str]:
        overpays, loan = any(self.planned), self.loan
        looks = {"No.": "plain", "Date": "date", YEARS: "factor", RATE: "percent", EARNS: "percent"}
        looks |= dict.fromkeys(
            (OPENING, AGREED, INTEREST, PLANNED, PAYMENT, OVERPAID, CLOSING, UNCHANGED), "money"
        )
        looks |= {heading: "factor" for name in self.worked_back for heading in self.back_headings(name)}
        used = {"Date": loan.start, YEARS: self.by_days, PLANNED: overpays, OVERPAID: overpays}
        used[UNCHANGED] = loan.solve is Unknown.BALLOON
        if not self.has_formulas:
            used |= dict.fromkeys((YEARS, EARNS, AGREED, PLANNED, UNCHANGED), False)
        return {heading: look for heading, look in looks.items() if used.get(heading, True)}

    def back_headings(self, name: str) -> list[str]:
        parts = [
            "Rate for the period",
            "Worth of the payments",
            *["Worth of the balloon"] * bool(self.loan.balloon),
        ]
        return [f"{part}, at {name}" for part in parts]

    def cell(self, heading: str, paid: int) -> str:
        return f"{self._letters[heading]}{paid + 1}"

    def whole(self, heading: str, first: int = 1, last: int = 0) -> str:
        return f"Payments!{self.cell(heading, first)}:{self.cell(heading, last or self.length)}"

    def cents(self, formula: str) -> str:
        return in_cents(formula, self.loan.places)

    def earns(self, name: str, paid: int, sheet: str = "") -> str:
        """The cell that holds what 1 earns in that period, at the rate of that name."""
        if self.by_days:
            return sheet + self.cell(self.back_headings(name)[0], paid)
        return f"{name}_First" if paid == 1 and not self.periods.is_regular else f"{name}_Period"

    def by_day_formula(self, rate: str, paid: int) -> Expr:
        return interest_formula(self.loan.rate_type, Symbol(self.cell(YEARS, paid))).substitute(
            {"r": Symbol(rate)}
        )

    def rate_entries(self) -> Iterator[Entry]:
        """With equal periods, each yearly rate gives one for a period."""
        loan, (whole, part) = self.loan, divmod(self.periods.first_length, 1)
        for name, rate in () if self.by_days else self.rates.items():
            usual = interest_formula(loan.rate_type, ratio(Fraction(1, loan.frequency))).substitute(
                {"r": Symbol(name)}
            )
            label, period = f"Rate per {period_name(loan)}, at {name}", f"{name}_Period"
            yield Entry(label, period, self.periods.usual_rate(rate), "percent", usual)
            if not self.periods.is_regular and name in (FIRST_RATE, self.rate_names[1]):
                first = odd_period_formula(Symbol(period), number(whole), ratio(part)) - ONE
                label = f"Rate for the first period, at {name}"
                yield Entry(label, f"{name}_First", self.worths[name].rates[1], "percent", first)


# The formulas that settle the agreement, and that set the payment again after a change.


_SHEET = "Payments!"


def agreed_part(layout: Layout) -> str:
    first = layout.loan.interest_only + 1
    return _set(layout, "Debt", FIRST_RATE, first) if first <= layout.length else "0"


def agreed_payment(layout: Layout) -> str:
    loan = layout.loan
    is_all_interest = loan.interest_only == layout.length
    paid = 1 if is_all_interest else loan.interest_only + 1
    if loan.is_level and not is_all_interest:
        return _set(layout, "Debt", FIRST_RATE, paid, _SHEET)
    interest = layout.cents(f"Debt*{layout.earns(FIRST_RATE, paid, _SHEET)}")
    return (
        f"Debt+{interest}" if paid == layout.length else interest if is_all_interest else f"Part+{interest}"
    )


def agreed_amount(layout: Layout) -> str:
    regular, final = _worth(layout, FIRST_RATE, layout.loan.interest_only + 1, _SHEET)
    debt = layout.cents(f"Payment*{regular}+Balloon*{final}" if layout.loan.balloon else f"Payment*{regular}")
    return f"{debt}-Fees" if layout.loan.fees_are_added else debt


def agreed_balloon(layout: Layout) -> str:
    return _SHEET + layout.cell(UNCHANGED, layout.length)


def payment_in_force(layout: Layout, balance: str, paid: int) -> str:
    """The one before, unless something makes the lender set it again."""
    loan, name, reasons = layout.loan, layout.rate_names[paid], []
    before = layout.cell(AGREED, paid - 1) if paid > 1 else "Payment" if loan.is_level else "Part"
    if loan.solve is Unknown.TIME or paid <= loan.interest_only or (loan.balloon and paid == layout.length):
        return before
    if paid - 1 == loan.interest_only > 0 and loan.changes:
        reasons.append(has_changed(layout, paid))
    elif loan.is_level and name != layout.rate_names[paid - 1]:
        reasons.append(f"{name}<>{layout.rate_names[paid - 1]}")
    if loan.overpaying_lowers and layout.planned[paid - 1]:
        reasons.append(f"{'+'.join(layout.planned[paid - 1])}>0")
    return f"IF(OR({','.join(reasons)}),{_set(layout, balance, name, paid)},{before})" if reasons else before


def has_changed(layout: Layout, paid: int) -> str:
    """Tests, of which one is true if any change has taken effect before that payment."""
    overpayments = dict.fromkeys(name for names in layout.planned[:paid] for name in names)
    rates = dict.fromkeys(name for name in layout.rate_names[: paid + 1] if name != FIRST_RATE)
    return (
        ",".join([f"{name}>0" for name in overpayments] + [f"{name}<>{FIRST_RATE}" for name in rates])
        or "FALSE"
    )


def _set(layout: Layout, balance: str, name: str, paid: int, sheet: str = "") -> str:
    """The payment that clears the balance from that payment on, rounded as the lender does."""
    loan = layout.loan
    if loan.is_level:
        regular, final = _worth(layout, name, paid, sheet)
        exact = f"MAX({balance}-Balloon*{final},0)/{regular}" if loan.balloon else f"{balance}/{regular}"
    else:
        exact = f"{balance}/{layout.length - paid + 1}"
    if loan.rounding is Rounding.NEAREST:
        return layout.cents(exact)
    return f"ROUNDUP(ROUND({exact},8),{loan.places if loan.rounding is Rounding.UP else 0})"


def _worth(layout: Layout, name: str, paid: int, sheet: str) -> tuple[str, str]:
    """As that payment's period opens: of 1 at each regular payment from it on, and of 1 at the last."""
    if layout.by_days:
        _, regular, *final = (sheet + layout.cell(heading, paid) for heading in layout.back_headings(name))
        return regular, "".join(final)
    rate, own, left = layout.earns(name, 2), layout.earns(name, paid), layout.length - paid + 1
    odd = f"*(1+{rate})/(1+{own})" if own != rate else ""
    regular = f"PV({rate},{left - bool(layout.loan.balloon)},-1)"
    return f"({regular}{odd})" if odd else regular, f"(1+{rate})^(-{left}){odd}"


def payments_sheet(layout: Layout) -> Sheet:
    rows, run = [], layout.result.amortization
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
    run, name = layout.result.amortization, layout.rate_names[paid]
    has_ended = paid > len(run.rows)
    row = (
        Installment(ZERO, ZERO, ZERO, ZERO, ZERO, ZERO, run.rows[-1].agreed)
        if has_ended
        else run.rows[paid - 1]
    )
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
    row = layout.result.agreement.amortization.rows[paid - 1]
    before = layout.cell(UNCHANGED, paid - 1) if paid > 1 else "Debt"
    if paid <= layout.loan.interest_only:
        return Cell(row.closing, before)
    owed = f"{before}+{layout.cents(f'{before}*{layout.earns(FIRST_RATE, paid)}')}"
    return Cell(row.payment, owed) if paid == layout.length else Cell(row.closing, f"{owed}-Payment")
