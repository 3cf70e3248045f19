"""The loan's Payments sheet, and the formulas that set a payment as a lender does.

The sheet has a row for each payment to the end of the term. Each row follows the lender's rules, and decides
by formula whether the loan has ended. Throughout, `number` is the number of a payment, counted from 1, and a
rate's or an overpayment's `name` is the defined name of its cell on the Plan sheet.
"""

from typing import NamedTuple

from ...calculators.loan.formula import interest_formula
from ...finance.arithmetic import ZERO, as_decimal
from ...finance.dates import DayCount
from ...finance.loan.amortization import MAX_REMAINDER_SHARE, Installment
from ...finance.loan.periods import PresentValues
from ...finance.loan.plan import ChangeKind, Rounding, Unknown
from ...finance.loan.result import Result
from ...report.formulas import Expr, Symbol
from ..cells import Cell, Format, Formula, Sheet, Value, any_of, assign_letters, format_fraction, round_money

# The sheet's headings. A loan has only the columns that it needs.
NUMBER = "No."
DATE = "Date"
YEARS = "Years in the period"
YEARLY_RATE = "Rate a year"
PERIOD_RATE = "Rate for the period"
OPENING = "Opening"
SET_PAYMENT = "Payment as set"  # the level payment in force, or the equal part of the principal
INTEREST = "Interest"
PLANNED_OVERPAYMENT = "Overpayment planned"
PAYMENT = "Payment"
OVERPAID = "Overpaid"  # the planned overpayment, cut to what is still owed
CLOSING = "Owed"
OWED_AS_AGREED = "Owed without changes"

OPENING_RATE_NAME = "TypedRate"

_SHEET_NAME = "Payments"
_SHEET_PREFIX = f"{_SHEET_NAME}!"  # goes before an address in a formula on another sheet
# If the time is the unknown, there are rows for twice the answer and this many more.
_SPARE_ROWS = 120
# More formulas would take seconds to write, so a longer sheet holds plain values.
_MAX_FORMULA_ROWS = 3500
# How much longer a row takes to write for each rate that adds discounting columns.
_COST_PER_DISCOUNTED_RATE = 0.25


class _DiscountHeadings(NamedTuple):
    """The headings of the columns that discount the remaining payments at one rate."""

    period_rate: str
    payments: str  # the present value of 1 at each remaining regular payment
    balloon: str  # the present value of 1 at the last payment; a column only if there is a balloon


def _discount_headings(rate_name: str) -> _DiscountHeadings:
    return _DiscountHeadings(
        f"Rate for the period, at {rate_name}",
        f"Worth of the payments, at {rate_name}",
        f"Worth of the balloon, at {rate_name}",
    )


class PaymentsLayout:
    """Which rows and columns the Payments sheet has, and which inputs apply to each row."""

    def __init__(self, result: Result) -> None:
        loan = result.loan
        self.result = result
        self.loan = loan
        self.periods = result.agreement.periods
        self.counts_days = loan.day_count is not DayCount.EQUAL
        with_spare_rows = min(2 * result.payments + _SPARE_ROWS, loan.max_payments, _MAX_FORMULA_ROWS)
        self.row_count = loan.payments or max(with_spare_rows, result.payments)

        # Each yearly rate that takes effect, by name.
        self.rates = {OPENING_RATE_NAME: loan.rate}
        # By payment number, where 0 is the start: the name of the rate in force, and of each overpayment.
        self.rate_names = [OPENING_RATE_NAME] * (self.row_count + 1)
        self.overpayment_names: list[list[str]] = [[] for _ in self.rate_names]
        self._place_changes()
        # A formula for what is overpaid before the first period; empty if nothing is.
        self.overpaid_at_start = ""
        if self.overpayment_names[0]:
            self.overpaid_at_start = f"({'+'.join(self.overpayment_names[0])})"
        self.present_values = {
            name: PresentValues(self.periods, rate, has_balloon=bool(loan.balloon))
            for name, rate in self.rates.items()
        }

        # PV() assumes equal periods. So to set a payment, a loan that counts days needs columns that
        # discount back from the last payment, for each rate at which a payment can be set.
        later_rates = len(self.rates) - 1 if self.counts_days else 0
        row_cost = 1 + later_rates * _COST_PER_DISCOUNTED_RATE
        self.has_formulas = self.row_count * row_cost <= _MAX_FORMULA_ROWS
        self.discounted_rate_names: list[str] = []
        if self.counts_days and self.has_formulas and loan.solve is not Unknown.TIME:
            self.discounted_rate_names = list(self.rates) if loan.is_level else [OPENING_RATE_NAME]

        self.columns = self._choose_columns()
        self._letters = assign_letters(self.columns)

    def _place_changes(self) -> None:
        """Record each change against the payments to which it applies."""
        spans = self.result.amortization.changes.spans
        for change_number, (change, span) in enumerate(zip(self.loan.changes, spans, strict=True), 1):
            name = f"Change_{change_number}"
            for number in range(span.start, min(span.stop, self.row_count + 1), span.step):
                if change.kind is ChangeKind.RATE:
                    self.rate_names[number] = name
                    self.rates[name] = change.amount
                else:
                    self.overpayment_names[number].append(name)

    def _choose_columns(self) -> dict[str, Format]:
        loan = self.loan
        overpays = any(self.overpayment_names)
        # Each heading, its format, and whether this loan needs it.
        candidates = [
            (NUMBER, Format.PLAIN, True),
            (DATE, Format.DATE, loan.start is not None),
            (YEARS, Format.FACTOR, self.has_formulas and self.counts_days),
            (YEARLY_RATE, Format.PERCENT, True),
            (PERIOD_RATE, Format.PERCENT, self.has_formulas),
            (OPENING, Format.MONEY, True),
            (SET_PAYMENT, Format.MONEY, self.has_formulas),
            (INTEREST, Format.MONEY, True),
            (PLANNED_OVERPAYMENT, Format.MONEY, self.has_formulas and overpays),
            (PAYMENT, Format.MONEY, True),
            (OVERPAID, Format.MONEY, overpays),
            (CLOSING, Format.MONEY, True),
            (OWED_AS_AGREED, Format.MONEY, self.has_formulas and loan.solve is Unknown.BALLOON),
        ]
        columns = {heading: column_format for heading, column_format, is_needed in candidates if is_needed}
        for rate_name in self.discounted_rate_names:
            headings = _discount_headings(rate_name)
            columns[headings.period_rate] = Format.FACTOR
            columns[headings.payments] = Format.FACTOR
            if loan.balloon:
                columns[headings.balloon] = Format.FACTOR
        return columns

    def address(self, heading: str, number: int) -> str:
        """Return a cell's address within the sheet, such as "D13"."""
        return f"{self._letters[heading]}{number + 1}"

    def cell_ref(self, heading: str, number: int) -> str:
        """Return another sheet's reference to a cell, such as "Payments!D13"."""
        return _SHEET_PREFIX + self.address(heading, number)

    def range_ref(self, heading: str, first: int, last: int) -> str:
        """Return another sheet's reference to part of a column, from payment `first` to payment `last`."""
        return f"{self.cell_ref(heading, first)}:{self.address(heading, last)}"

    def column_ref(self, heading: str) -> str:
        """Return another sheet's reference to a whole column, without its heading and its total."""
        return self.range_ref(heading, 1, self.row_count)

    def period_rate_ref(self, rate_name: str, number: int, sheet_prefix: str = "") -> str:
        """Return a reference to the interest that 1 earns in a payment's period, at the named rate."""
        if self.counts_days:
            return sheet_prefix + self.address(_discount_headings(rate_name).period_rate, number)
        if number == 1 and not self.periods.is_regular:
            return f"{rate_name}_First"
        return f"{rate_name}_Period"

    def round_money(self, formula: str) -> str:
        """Return a formula that rounds `formula` to the currency's decimal places."""
        return round_money(formula, self.loan.places)


def build_payments_sheet(layout: PaymentsLayout) -> Sheet:
    """Return the Payments sheet, with a row for each payment and a row of totals."""
    rows = [_build_row(layout, number) for number in range(1, layout.row_count + 1)]

    amortization = layout.result.amortization
    sums = {
        INTEREST: amortization.interest,
        OVERPAID: amortization.overpaid,
        PAYMENT: layout.loan.debt + amortization.interest - amortization.overpaid,
    }
    totals = []
    for heading in layout.columns:
        if heading in sums:
            totals.append(Cell(sums[heading], f"SUM({layout.column_ref(heading)})"))
        else:
            totals.append(Cell("Total" if heading == NUMBER else ""))
    return Sheet(_SHEET_NAME, layout.columns, rows, totals, rows_used_name="PaymentCount")


def _build_row(layout: PaymentsLayout, number: int) -> list[Cell]:
    formulas: dict[str, Formula] = {}
    if layout.has_formulas:
        formulas = _rate_formulas(layout, number) | _money_formulas(layout, number)
    values = _row_values(layout, number)
    cells = {heading: Cell(value, formulas.get(heading, "")) for heading, value in values.items()}
    if OWED_AS_AGREED in layout.columns:
        cells[OWED_AS_AGREED] = _owed_as_agreed_cell(layout, number)
    for rate_name in layout.discounted_rate_names:
        cells |= _discount_cells(layout, rate_name, number)
    return [cells[heading] for heading in layout.columns]


def _row_values(layout: PaymentsLayout, number: int) -> dict[str, Value]:
    """Return the site's figures for one payment, by heading."""
    amortization = layout.result.amortization
    rate_name = layout.rate_names[number]
    if number <= len(amortization.rows):
        installment = amortization.rows[number - 1]
    else:
        # After the loan has ended, everything is zero but the payment as last set.
        installment = Installment(ZERO, ZERO, ZERO, ZERO, ZERO, ZERO, amortization.rows[-1].regular_payment)
    return {
        NUMBER: number,
        DATE: layout.periods.due_date(number) or "",
        YEARS: as_decimal(layout.periods.years_in(number)),
        YEARLY_RATE: layout.rates[rate_name],
        PERIOD_RATE: layout.present_values[rate_name].rates[number],
        OPENING: installment.opening,
        SET_PAYMENT: installment.regular_payment,
        INTEREST: installment.interest,
        PLANNED_OVERPAYMENT: amortization.changes.overpayments.get(number, ZERO),
        PAYMENT: installment.payment,
        OVERPAID: installment.overpayment,
        CLOSING: installment.closing,
    }


def _rate_formulas(layout: PaymentsLayout, number: int) -> dict[str, Formula]:
    """Return the formulas for the length of a payment's period and for its rates, by heading."""
    rate_name = layout.rate_names[number]
    period_rate: Formula
    if layout.counts_days:
        period_rate = _day_count_rate_formula(layout, layout.address(YEARLY_RATE, number), number)
    else:
        period_rate = layout.period_rate_ref(rate_name, number)
    return {
        YEARS: format_fraction(layout.periods.years_in(number)),
        YEARLY_RATE: rate_name,
        PERIOD_RATE: period_rate,
    }


def _day_count_rate_formula(layout: PaymentsLayout, yearly_rate: str, number: int) -> Expr:
    """Return the formula for what 1 earns over the days of a payment's period, at the rate referred to."""
    years = Symbol(layout.address(YEARS, number))
    return interest_formula(layout.loan.rate_type, years).substitute({"r": Symbol(yearly_rate)})


def _money_formulas(layout: PaymentsLayout, number: int) -> dict[str, Formula]:
    """Return the formulas that take one row from its opening balance to what is then owed, by heading."""
    loan = layout.loan
    row = {heading: layout.address(heading, number) for heading in layout.columns}

    # An overpayment at the start is shown in the first row, but earns no interest.
    overpaid_at_start = layout.overpaid_at_start if number == 1 else ""
    balance = f"({row[OPENING]}-{overpaid_at_start})" if overpaid_at_start else row[OPENING]
    owed = f"{balance}+{row[INTEREST]}"
    interest = layout.round_money(f"{balance}*{row[PERIOD_RATE]}")

    if number == loan.payments:
        # The term's last payment is whatever is owed, and takes no overpayment.
        payment = owed
        overpaid = "0"
        if loan.solve is Unknown.RATE:
            # Unless a change has taken effect, that payment is as typed and the interest takes the odd cents.
            typed = "Balloon" if loan.balloon else "Payment"
            conditions = [*_change_conditions(layout, number), f"{balance}=0", f"{typed}<{balance}"]
            interest = f"IF({any_of(conditions)},{interest},{typed}-{balance})"
    else:
        payment, overpaid = _payment_and_overpayment_formulas(layout, number, row, owed)
    if overpaid_at_start:
        overpaid += f"+{overpaid_at_start}"

    closing = f"{row[OPENING]}+{row[INTEREST]}-{row[PAYMENT]}"
    if OVERPAID in row:
        closing += f"-{row[OVERPAID]}"
    return {
        OPENING: layout.address(CLOSING, number - 1) if number > 1 else "Debt",
        SET_PAYMENT: _payment_in_force_formula(layout, balance, number),
        INTEREST: interest,
        PLANNED_OVERPAYMENT: "+".join(layout.overpayment_names[number]),
        PAYMENT: payment,
        OVERPAID: overpaid,
        CLOSING: f"ROUND({closing},{loan.places})",
    }


def _payment_and_overpayment_formulas(
    layout: PaymentsLayout, number: int, row: dict[str, str], owed: str
) -> tuple[str, str]:
    """Return the formulas for a payment before the term's last, and for what is overpaid with it.

    `row` has the row's addresses by heading, and `owed` is a formula for the balance with its interest.
    """
    loan = layout.loan
    if number <= loan.interest_only:
        regular = row[INTEREST]
    elif loan.is_level:
        regular = row[SET_PAYMENT]
    else:
        regular = f"({row[SET_PAYMENT]}+{row[INTEREST]})"

    if layout.overpayment_names[number]:
        overpaid = f"MAX(MIN({row[PLANNED_OVERPAYMENT]},{owed}-{regular}),0)"
        left_over = f"{owed}-{regular}-{row[PLANNED_OVERPAYMENT]}"
        payoff = f"{owed}-{overpaid}"
    else:
        overpaid = "0"
        left_over = f"{owed}-{regular}"
        payoff = owed
    # A payment that would leave only a small remainder clears the loan, and once nothing is owed it is 0.
    ends_loan = f"ROUND({left_over}-MAX({regular}*{MAX_REMAINDER_SHARE},0.000001),8)<0"
    return f"IF({ends_loan},{payoff},{regular})", overpaid


def _discount_cells(layout: PaymentsLayout, rate_name: str, number: int) -> dict[str, Cell]:
    """Return one row's cells in the columns that discount at the named rate, by heading.

    Each present value is the next row's, with this row's payment added, discounted by one period.
    """
    headings = _discount_headings(rate_name)
    present_values = layout.present_values[rate_name]
    payments_value, balloon_value = present_values.factors_after(number - 1)
    growth = f"(1+{layout.address(headings.period_rate, number)})"
    is_last = number == layout.row_count

    if not is_last:
        payments_to_come = f"({layout.address(headings.payments, number + 1)}+1)"
    elif layout.loan.balloon:
        payments_to_come = "0"  # the balloon takes the place of the last regular payment
    else:
        payments_to_come = "1"
    rate_formula = _day_count_rate_formula(layout, rate_name, number)
    cells = {
        headings.period_rate: Cell(present_values.rates[number], rate_formula),
        headings.payments: Cell(payments_value, f"{payments_to_come}/{growth}"),
    }
    if layout.loan.balloon:
        balloon_to_come = "1" if is_last else layout.address(headings.balloon, number + 1)
        cells[headings.balloon] = Cell(balloon_value, f"{balloon_to_come}/{growth}")
    return cells


def _owed_as_agreed_cell(layout: PaymentsLayout, number: int) -> Cell:
    """Return what would be owed after a payment with no changes. In the last row, it is the balloon."""
    installment = layout.result.agreement.amortization.rows[number - 1]
    previous = layout.address(OWED_AS_AGREED, number - 1) if number > 1 else "Debt"
    if number <= layout.loan.interest_only:
        return Cell(installment.closing, previous)
    interest = layout.round_money(f"{previous}*{layout.period_rate_ref(OPENING_RATE_NAME, number)}")
    if number == layout.row_count:
        return Cell(installment.payment, f"{previous}+{interest}")
    return Cell(installment.closing, f"{previous}+{interest}-Payment")


# The agreement: the Plan sheet's formula for whichever figure is the unknown. Changes play no part in it.


def agreed_principal_formula(layout: PaymentsLayout) -> str:
    """Return the formula for the principal in each payment, for a loan that is repaid in equal parts."""
    first_repayment = layout.loan.interest_only + 1
    if first_repayment > layout.row_count:
        return "0"
    return _set_payment_formula(layout, "Debt", OPENING_RATE_NAME, first_repayment)


def agreed_payment_formula(layout: PaymentsLayout) -> str:
    """Return the formula for the first payment after any interest-only time.

    If the whole term is interest-only, it is for the first payment of all.
    """
    loan = layout.loan
    is_all_interest_only = loan.interest_only == layout.row_count
    number = 1 if is_all_interest_only else loan.interest_only + 1
    if loan.is_level and not is_all_interest_only:
        return _set_payment_formula(layout, "Debt", OPENING_RATE_NAME, number, _SHEET_PREFIX)
    interest = layout.round_money(f"Debt*{layout.period_rate_ref(OPENING_RATE_NAME, number, _SHEET_PREFIX)}")
    if number == layout.row_count:
        return f"Debt+{interest}"
    if is_all_interest_only:
        return interest
    return f"Part+{interest}"


def agreed_amount_formula(layout: PaymentsLayout) -> str:
    """Return the formula for the amount that the payments and any balloon will repay."""
    loan = layout.loan
    payments_factor, balloon_factor = _present_value_formulas(
        layout, OPENING_RATE_NAME, loan.interest_only + 1, _SHEET_PREFIX
    )
    present_value = f"Payment*{payments_factor}"
    if loan.balloon:
        present_value += f"+Balloon*{balloon_factor}"
    debt = layout.round_money(present_value)
    return f"{debt}-Fees" if loan.fees_are_added else debt


def agreed_balloon_formula(layout: PaymentsLayout) -> str:
    """Return the formula for the balloon that the regular payments leave."""
    return layout.cell_ref(OWED_AS_AGREED, layout.row_count)


# Setting the payment, at the start and again after a change.


def _payment_in_force_formula(layout: PaymentsLayout, balance: str, number: int) -> str:
    """Return the formula for a row's payment as set: the previous one, unless the lender sets it again."""
    loan = layout.loan
    if number > 1:
        previous = layout.address(SET_PAYMENT, number - 1)
    else:
        previous = "Payment" if loan.is_level else "Part"
    is_balloon = loan.balloon and number == layout.row_count
    if loan.solve is Unknown.TIME or number <= loan.interest_only or is_balloon:
        return previous

    rate_name = layout.rate_names[number]
    previous_rate_name = layout.rate_names[number - 1]
    previous_overpayments = layout.overpayment_names[number - 1]
    follows_interest_only = loan.interest_only > 0 and number == loan.interest_only + 1
    reasons = []
    if follows_interest_only and loan.changes:
        reasons += _change_conditions(layout, number)
    elif loan.is_level and rate_name != previous_rate_name:
        reasons.append(f"{rate_name}<>{previous_rate_name}")
    if loan.overpaying_lowers_payment and previous_overpayments:
        reasons.append(f"{'+'.join(previous_overpayments)}>0")
    if not reasons:
        return previous
    return f"IF({any_of(reasons)},{_set_payment_formula(layout, balance, rate_name, number)},{previous})"


def _change_conditions(layout: PaymentsLayout, number: int) -> list[str]:
    """Return conditions of which at least one is true if any change has taken effect before a payment."""
    conditions = []
    for names in layout.overpayment_names[:number]:
        conditions += [f"{name}>0" for name in names]
    for name in layout.rate_names[: number + 1]:
        if name != OPENING_RATE_NAME:
            conditions.append(f"{name}<>{OPENING_RATE_NAME}")
    without_repeats = list(dict.fromkeys(conditions))
    return without_repeats or ["FALSE"]


def _set_payment_formula(
    layout: PaymentsLayout, balance: str, rate_name: str, number: int, sheet_prefix: str = ""
) -> str:
    """Return the formula for the payment that clears `balance` from payment `number` on.

    It is rounded as the lender rounds. For a loan repaid in equal parts, it is the part of the principal.
    """
    loan = layout.loan
    if loan.is_level:
        payments_factor, balloon_factor = _present_value_formulas(layout, rate_name, number, sheet_prefix)
        to_repay = f"MAX({balance}-Balloon*{balloon_factor},0)" if loan.balloon else balance
        exact = f"{to_repay}/{payments_factor}"
    else:
        exact = f"{balance}/{layout.row_count - number + 1}"
    if loan.rounding is Rounding.NEAREST:
        return layout.round_money(exact)
    places = loan.places if loan.rounding is Rounding.UP else 0
    return f"ROUNDUP(ROUND({exact},8),{places})"


def _present_value_formulas(
    layout: PaymentsLayout, rate_name: str, number: int, sheet_prefix: str
) -> tuple[str, str]:
    """Return formulas for two present values, at the start of a payment's period and at the named rate.

    The first is of 1 at each regular payment from that one on. The second is of 1 at the last payment, and
    is only for a loan with a balloon.
    """
    has_balloon = bool(layout.loan.balloon)
    if layout.counts_days:
        headings = _discount_headings(rate_name)
        payments_factor = sheet_prefix + layout.address(headings.payments, number)
        balloon_factor = sheet_prefix + layout.address(headings.balloon, number) if has_balloon else ""
        return payments_factor, balloon_factor

    usual_rate = f"{rate_name}_Period"
    payments_left = layout.row_count - number + 1
    regular_payments_left = payments_left - 1 if has_balloon else payments_left
    payments_factor = f"PV({usual_rate},{regular_payments_left},-1)"
    balloon_factor = f"(1+{usual_rate})^(-{payments_left})"
    this_rate = layout.period_rate_ref(rate_name, number)
    if this_rate == usual_rate:
        return payments_factor, balloon_factor
    # The first period is of odd length, so swap one period's discount at the usual rate for its own.
    correction = f"*(1+{usual_rate})/(1+{this_rate})"
    return f"({payments_factor}{correction})", balloon_factor + correction
