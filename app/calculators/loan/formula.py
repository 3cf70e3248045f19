"""The loan's working: the formula for its unknown, the first period's interest, and the rates behind them.

The working describes the agreement, before any overpayment or rate change. Only the APRs count rate changes.
A step whose result the changes alter says that it leaves them out.
"""

from decimal import Decimal
from fractions import Fraction

from ...finance.arithmetic import rounded
from ...finance.dates import DayCount
from ...finance.loan.amortization import unrounded_payment
from ...finance.loan.periods import PresentValues
from ...finance.loan.plan import Loan, RateType, Rounding, Unknown
from ...finance.loan.result import Result
from ...report.digits import shorten
from ...report.formulas import (
    ONE,
    Expr,
    Number,
    SheetFormula,
    Step,
    Symbol,
    Working,
    annuity,
    build_step,
    call,
    computed,
    for_spreadsheet,
    growth_factor,
    number,
    ratio,
)
from ...report.sentences import Sentences
from .report.answer import formatter_for, period_name

_sentences = Sentences("loan/working.txt")

L = Symbol("L")  # the debt at the start, with any fees that are added to it
PMT = Symbol("PMT")  # the regular payment
B = Symbol("B")  # the balloon
N = Symbol("N")  # the number of payments, after any interest-only ones
r = Symbol("r")  # the rate per year
p = Symbol("p")  # the number of payments a year
i = Symbol("i")  # the rate per period
w = Symbol("w")  # the whole periods up to the first payment
f = Symbol("f")  # the fraction of a period that is left over
x = Symbol("x")  # the first period's length in years, where days are counted
G = Symbol("G")  # what 1 grows to by the last payment, where days are counted
S = Symbol("S")  # what 1 of each regular payment grows to, where days are counted

# A payment that the lender rounds up is first shown with this many more decimals than the currency has.
_UNROUNDED_PLACES = 4


def build_working(result: Result) -> Working:
    """Return the steps that lead to the answer, the meanings of their symbols, and a spreadsheet formula."""
    formulas = _LoanFormulas(result)
    lead = []
    if answer_step := _build_answer_step(formulas):
        lead.append(answer_step._replace(note=_describe_changes_left_out(formulas)))
    lead.append(_build_first_interest_step(formulas))
    supporting_steps = _build_supporting_steps(formulas)
    return shorten(
        Working(lead, supporting_steps, _describe_symbols(formulas.loan), _build_sheet_formula(formulas))
    )


def interest_formula(rate_type: RateType, years: Expr) -> Expr:
    """Return the formula for the interest that 1 earns in `years` at the yearly rate r."""
    if rate_type is RateType.NOMINAL:
        return r * years
    if rate_type is RateType.EFFECTIVE:
        return growth_factor(r, years) - ONE
    return growth_factor(r.inline_divide(number(2)), number(2) * years) - ONE


def odd_period_formula(rate: Expr, whole: Expr, part: Expr) -> Expr:
    """Return the formula for what 1 grows to in `whole` periods and `part` of another.

    As in Regulation Z, the whole periods compound and the part earns simple interest.
    """
    return growth_factor(rate, whole) * (ONE + part * rate)


class _LoanFormulas:
    """The formulas that fit one loan's agreement, and the values of their symbols.

    Each formula rearranges one equation, which values everything on the day of the last payment:

        L × growth = PMT × payments factor + B
    """

    def __init__(self, result: Result) -> None:
        loan = result.agreement.loan
        periods = result.agreement.periods
        self.result = result
        self.loan = loan
        self.periods = periods
        self.formatter = formatter_for(result.loan)
        self.present_values = PresentValues(periods, loan.rate, has_balloon=bool(loan.balloon))
        self.period_rate = periods.regular_period_rate(loan.rate)

        # When the time is the unknown, only the schedule knows how many payments there are.
        all_payments = loan.payments or len(result.agreement.amortization.rows)
        self.payment_count = all_payments - loan.interest_only  # N
        self.counts_days = loan.day_count is not DayCount.EQUAL
        # An interest-only payment settles an odd first period, which then has no effect on the formulas.
        self.has_odd_period = not (periods.is_regular or self.counts_days or loan.interest_only)

        if loan.rate_type is RateType.NOMINAL:
            self.period_rate_formula = r.inline_divide(p)
        else:
            self.period_rate_formula = interest_formula(loan.rate_type, ONE.inline_divide(p))

        if loan.payments:
            payments_value, discount = self.present_values.factors_after(loan.interest_only)
        else:
            payments_value = discount = Decimal(1)
        self.values = self._build_values(payments_value, discount)

    def _build_values(self, payments_value: Decimal, discount: Decimal) -> dict[str, Expr]:
        """Return each symbol's value, given the present values of 1 at each payment and of 1 at the last."""
        loan = self.loan
        is_rate_solved = loan.solve is Unknown.RATE
        whole_periods, part_period = divmod(self.periods.first_length, 1)
        values = {
            "L": number(loan.debt),
            "PMT": number(loan.payment),
            "B": number(loan.balloon),
            "r": computed(loan.rate) if is_rate_solved else number(loan.rate),
            "N": number(self.payment_count),
            "p": number(loan.frequency),
            "w": number(whole_periods),
            "f": ratio(part_period),
            "G": computed(1 / discount),
            "S": computed(payments_value / discount),
        }
        if loan.rate_type is RateType.NOMINAL and not is_rate_solved:
            # A division such as 0.06/12 is short and exact, so it is shown in place of a rounded decimal.
            values["i"] = self.period_rate_formula.substitute(values)
        else:
            values["i"] = computed(self.period_rate)
        return values

    def build_worked_step(self, title: str, name: str, formula: Expr, answer: Expr) -> Step:
        """Return a step that shows the formula, then the formula with this loan's values, then the answer."""
        return build_step(title, name, formula, formula.substitute(self.values), answer)

    def payment(self) -> Expr:
        """Return the formula for the level payment, or for the equal part of the principal."""
        loan = self.loan
        if not loan.is_level:
            return L / N
        growth = self._growth()
        if loan.balloon:
            return (L * growth - B) / self._payments_factor()
        if loan.rate and not (self.counts_days or self.has_odd_period):
            # The plainest loan gets the form that textbooks print.
            return L * (i * growth / (growth - ONE))
        return L * growth / self._payments_factor()

    def debt(self) -> Expr:
        """Return the formula for what the payments are worth at the start."""
        repaid = PMT * self._payments_factor()
        if self.loan.balloon:
            repaid += B
        return repaid / self._growth()

    def balloon(self) -> Expr:
        """Return the formula for what is owed on the day of the last payment."""
        return L * self._growth() - PMT * self._payments_factor()

    @property
    def _rate(self) -> Expr | None:
        """The symbol for the rate per period, or None at 0%, as the shared formulas expect."""
        return i if self.loan.rate else None

    def _growth(self) -> Expr:
        """Return the formula for what 1 borrowed grows to by the last payment."""
        if self.counts_days:
            return G
        if self.has_odd_period and self.loan.rate:
            return odd_period_formula(i, w + N - ONE, f)
        return growth_factor(self._rate, N)

    def _payments_factor(self) -> Expr:
        """Return the formula for what 1 of each regular payment grows to by the last payment."""
        if self.counts_days:
            return S
        if self.loan.balloon:
            # The balloon replaces the last payment, so the regular ones end a period earlier.
            return annuity(self._rate, N - ONE) * growth_factor(self._rate, ONE)
        return annuity(self._rate, N)


def _build_answer_step(formulas: _LoanFormulas) -> Step | None:
    """Return the step that gives the unknown. A loan that is all interest-only has none."""
    loan = formulas.loan
    match loan.solve:
        case Unknown.PAYMENT:
            return _build_payment_step(formulas) if formulas.payment_count else None
        case Unknown.AMOUNT:
            title = _sentences.amount(has_added_fees=loan.debt != loan.amount)
            return formulas.build_worked_step(title, "L", formulas.debt(), Number(loan.debt))
        case Unknown.RATE:
            # No formula isolates the rate, so the step shows that the rate found gives back the debt.
            title = _sentences.rate(formulas.formatter.percent(loan.rate, 4))
            return formulas.build_worked_step(title, "L", formulas.debt(), Number(loan.debt))
        case Unknown.BALLOON:
            return _build_balloon_step(formulas)
        case Unknown.TIME:
            return _build_time_step(formulas)


def _describe_changes_left_out(formulas: _LoanFormulas) -> str:
    """Return the sentence that says that a formula leaves out the changes, or "" if they alter nothing."""
    result = formulas.result
    agreed_rows = result.agreement.amortization.rows
    if not result.loan.changes or result.amortization.rows == agreed_rows:
        return ""
    payments = formulas.formatter.number(result.payments) if result.payments != len(agreed_rows) else ""
    return _sentences.leaves_out_changes(payments)


def _build_payment_step(formulas: _LoanFormulas) -> Step:
    loan = formulas.loan
    exact = unrounded_payment(loan, formulas.present_values, loan.debt, loan.interest_only)
    places = loan.places if loan.rounding is Rounding.NEAREST else loan.places + _UNROUNDED_PLACES
    title = _sentences.payment(
        is_level=loan.is_level,
        after_interest_only=bool(loan.interest_only),
        rounding=loan.rounding,
        payment=formulas.formatter.money(loan.payment),
    )
    name = "PMT" if loan.is_level else "P"
    return formulas.build_worked_step(title, name, formulas.payment(), Number(rounded(exact, places)))


def _build_balloon_step(formulas: _LoanFormulas) -> Step:
    """Return the step for the balloon. Its title gives the schedule's figure if rounding has moved that."""
    loan = formulas.loan
    payments_value, discount = formulas.present_values.factors_after(loan.interest_only)
    by_formula = rounded((loan.debt - loan.payment * payments_value) / discount, loan.places)
    by_schedule = formulas.formatter.money(loan.balloon) if by_formula != loan.balloon else ""
    return formulas.build_worked_step(
        _sentences.balloon(by_schedule), "B", formulas.balloon(), Number(by_formula)
    )


def _build_time_step(formulas: _LoanFormulas) -> Step:
    """Return the step for the number of payments, which has a formula only if that matches the schedule."""
    loan = formulas.loan
    rate = formulas.period_rate
    count = formulas.payment_count
    step_without_formula = build_step(_sentences.count_from_schedule(), "N", number(count))
    if formulas.counts_days or formulas.has_odd_period or loan.payment <= loan.debt * rate:
        return step_without_formula

    if rate:
        formula = call("ln", PMT / (PMT - L * i)) / call("ln", ONE + i)
        exact = (loan.payment / (loan.payment - loan.debt * rate)).ln() / (1 + rate).ln()
    else:
        formula = L / PMT
        exact = loan.debt / loan.payment
    if abs(exact - count) > 1:
        # Where little more than the interest is paid, rounding the interest moves the end by many payments.
        return step_without_formula
    title = _sentences.count(formulas.formatter.number(count))
    return formulas.build_worked_step(title, "N", formula, Number(rounded(exact, 4)))


def _build_first_interest_step(formulas: _LoanFormulas) -> Step:
    """Return the step for the interest of the agreement's first period."""
    loan = formulas.loan
    periods = formulas.periods
    values = dict(formulas.values)
    first_due = periods.due_date(1)
    days = 0
    if formulas.counts_days and first_due and loan.start:
        days = (first_due - loan.start).days
        values["x"] = _build_year_fraction(days, periods.years_in(1))
        formula = L * interest_formula(loan.rate_type, x)
    elif periods.is_regular:
        formula = L * i
    else:
        formula = L * (odd_period_formula(i, w, f) - ONE)
    interest = rounded(loan.debt * formulas.present_values.rates[1], loan.places)

    # The title gives the rest of the payment only if the schedule agrees. A change at the start can alter it.
    agreed_row = formulas.result.agreement.amortization.rows[0]
    actual_row = formulas.result.amortization.rows[0]
    matches_schedule = agreed_row.interest == interest == actual_row.interest
    principal = agreed_row.payment - interest
    title = _sentences.first_interest(
        period=period_name(loan),
        days=days,
        is_regular=periods.is_regular,
        principal=formulas.formatter.money(principal) if matches_schedule and principal > 0 else "",
    )
    note = ""
    if actual_row.interest != agreed_row.interest:
        note = _sentences.interest_with_changes(formulas.formatter.money(actual_row.interest))
    return build_step(title, "I", formula, formula.substitute(values), Number(interest), note=note)


def _build_year_fraction(days: int, years: Fraction) -> Expr:
    """Return a period's length in years as a division, such as 31/365."""
    days_in_year = days / years
    if days_in_year.denominator == 1:
        return number(days).inline_divide(number(int(days_in_year)))
    # The period has days in both a leap year and a common year.
    return number(years.numerator).inline_divide(number(years.denominator))


def _build_supporting_steps(formulas: _LoanFormulas) -> list[Step]:
    """Return the steps that the page folds away: the debt with its fees, the rate per period and the APRs."""
    loan = formulas.loan
    steps = []
    if loan.debt != loan.amount:
        amount_and_fees = number(loan.amount) + number(loan.fees)
        steps.append(build_step(_sentences.debt(), "L", amount_and_fees, number(loan.debt)))
    if not formulas.counts_days:
        title = _sentences.periodic_rate(period_name(loan))
        rate = computed(formulas.period_rate)
        steps.append(formulas.build_worked_step(title, "i", formulas.period_rate_formula, rate))

    us_apr, effective_apr = formulas.result.aprs
    if us_apr is not None:
        received = formulas.formatter.money(loan.amount - loan.paid_fees)
        steps.append(build_step(_sentences.us_apr(received), "APR", computed(us_apr)))
    if effective_apr is not None:
        steps.append(build_step(_sentences.effective_apr(), "APR", computed(effective_apr)))
    return steps


def _build_sheet_formula(formulas: _LoanFormulas) -> SheetFormula:
    """Return a formula to paste into a spreadsheet and what it gives, or a remark that there is none."""
    formula = _find_sheet_expression(formulas)
    if formula is None:
        return SheetFormula(None, _sentences.no_formula())
    loan = formulas.loan
    has_changes = bool(formulas.result.loan.changes)
    return SheetFormula(
        for_spreadsheet(formula), _sentences.formula_gives(loan.solve, period_name(loan), has_changes)
    )


def _find_sheet_expression(formulas: _LoanFormulas) -> Expr | None:
    """Return a call of PMT, PV, NPER or RATE if one fits the loan, or else the working's own formula."""
    loan = formulas.loan
    if formulas.counts_days or not formulas.payment_count or not loan.is_level:
        return None

    # A spreadsheet can work out the rate per period itself, so it never gets a rounded one.
    rate = formulas.period_rate_formula.substitute(formulas.values)
    if formulas.has_odd_period or loan.balloon:
        values = formulas.values | {"i": rate}
        match loan.solve:
            case Unknown.PAYMENT:
                return formulas.payment().substitute(values)
            case Unknown.AMOUNT:
                return formulas.debt().substitute(values)
            case Unknown.BALLOON:
                return formulas.balloon().substitute(values)
            case _:
                return None

    # A spreadsheet's functions need the debt and the payments to have opposite signs.
    count = number(formulas.payment_count)
    payment = number(loan.payment)
    negative_debt = number(-loan.debt)
    match loan.solve:
        case Unknown.PAYMENT:
            return call("PMT", rate, count, negative_debt)
        case Unknown.AMOUNT:
            return call("PV", rate, count, number(-loan.payment))
        case Unknown.TIME:
            return call("NPER", rate, payment, negative_debt)
        case _:
            # RATE searches from a guess, and can fail unless the guess is near.
            guess = number(rounded(formulas.period_rate, 6))
            return call("RATE", count, payment, negative_debt, number(0), number(0), guess)


def _describe_symbols(loan: Loan) -> dict[str, str]:
    """Return the meaning of every symbol, in the order in which the legend lists those that are used."""
    meanings = {
        "PMT": "payment",
        "P": "principal in each payment",
        "I": "interest",
        "L": "amount borrowed",
        "B": "balloon",
        "r": "rate per year",
        "p": "payments a year",
        "i": f"rate per {period_name(loan)}",
        "N": "number of payments",
        "w": "whole periods to the first payment",
        "f": "odd part of a period",
        "x": "the period, in years",
        "G": "what 1 grows to by the last payment, date by date",
        "S": "what 1 of each regular payment grows to",
    }
    if loan.debt != loan.amount:
        meanings["L"] += ", with its fees"
    if loan.interest_only:
        meanings["N"] += ", after the interest-only ones"
    return meanings
