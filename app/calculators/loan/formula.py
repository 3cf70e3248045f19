"""How the loan is worked out: the formula for its unknown, and then one period's interest."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from ...finance.arithmetic import rounded
from ...finance.dates import DayCount
from ...finance.loan.amortization import unrounded_payment
from ...finance.loan.periods import PresentValues
from ...finance.loan.plan import RateType, Rounding, Unknown
from ...finance.loan.result import Result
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
    growth_factor,
    number,
    ratio,
)
from ...report.sentences import Sentences
from .report.answer import formatter_for, period_name

_sentences = Sentences("loan/working.txt")

L, PMT, B, N, G, S, i, r, p, x, w, f = map(Symbol, ("L", "PMT", "B", "N", "G", "S", *"irpxwf"))
_MOST_DIGITS = 60


def interest_formula(rate_type: RateType, years: Expr) -> Expr:
    """What 1 earns at the yearly rate r."""
    if rate_type is RateType.NOMINAL:
        return r * years
    two = number(2)
    return (
        growth_factor(r, years)
        if rate_type is RateType.EFFECTIVE
        else growth_factor(r.over(two), two * years)
    ) - ONE


def odd_period_formula(rate: Expr, whole: Expr, part: Expr) -> Expr:
    """What 1 grows to in a first period of another length, by Regulation Z."""
    return growth_factor(rate, whole) * (ONE + part * rate)


class _Case:
    def __init__(self, result: Result) -> None:
        self.result, self.loan, self.periods = result, result.agreement.loan, result.agreement.periods
        loan, self.formatter = self.loan, formatter_for(result.loan)
        self.worth = PresentValues(self.periods, loan.rate, has_balloon=bool(loan.balloon))
        self.count = (loan.payments or len(result.agreement.amortization.rows)) - loan.interest_only
        self.by_days = loan.day_count is not DayCount.EQUAL
        self.is_odd = not (self.periods.is_regular or self.by_days or loan.interest_only)
        self.rate = i if loan.rate else None
        regular, final = self.worth.after(loan.interest_only) if loan.payments else (Decimal(1), Decimal(1))
        self.digits = min(12 + loan.debt.adjusted() - final.adjusted(), _MOST_DIGITS)
        rate = number(loan.rate, self.digits) if loan.solve is Unknown.RATE else number(loan.rate)
        whole, part = divmod(self.periods.first_length, 1)
        self.values = {
            "L": number(loan.debt),
            "PMT": number(loan.payment),
            "B": number(loan.balloon),
            "r": rate,
        }
        self.values |= {
            "N": number(self.count),
            "p": number(loan.frequency),
            "w": number(whole),
            "f": ratio(part),
        }
        self.values |= {"G": number(1 / final, self.digits), "S": number(regular / final, self.digits)}
        self.periodic = (
            r.over(p) if loan.rate_type is RateType.NOMINAL else interest_formula(loan.rate_type, ONE.over(p))
        )
        self.values["i"] = self.periodic.substitute(self.values)
        self.typed_rate = self.values["i"]
        if loan.rate_type is not RateType.NOMINAL or loan.solve is Unknown.RATE:
            self.values["i"] = number(self.periods.usual_rate(loan.rate), self.digits)

    def worked(self, title: str, name: str, formula: Expr, answer: Expr) -> Step:
        return build_step(title, name, formula, formula.substitute(self.values), answer)

    def factors(self) -> tuple[Expr, Expr]:
        """What 1 borrowed, and 1 of each regular payment, come to on the day of the last payment."""
        if self.by_days:
            return G, S
        growth = (
            odd_period_formula(i, w + N - ONE, f)
            if self.is_odd and self.rate
            else growth_factor(self.rate, N)
        )
        return growth, annuity(self.rate, N - ONE) * growth_factor(
            self.rate, ONE
        ) if self.loan.balloon else annuity(self.rate, N)

    def payment(self) -> Expr:
        growth, payments = self.factors()
        if not self.loan.is_level:
            return L / N
        if self.rate and not (self.by_days or self.is_odd or self.loan.balloon):
            return L * (i * growth / (growth - ONE))
        return (L * growth - B if self.loan.balloon else L * growth) / payments

    def amount(self) -> Expr:
        growth, payments = self.factors()
        return (PMT * payments + B if self.loan.balloon else PMT * payments) / growth

    def balloon(self) -> Expr:
        growth, payments = self.factors()
        return L * growth - PMT * payments


def build_working(result: Result) -> Working:
    case = _Case(result)
    lead = [*_unknown(case), *_first_interest(case)]
    return Working(lead, list(_steps(case)), _meanings(case), _sheet_formula(case))


def _unknown(case: _Case) -> Iterator[Step]:
    loan, formatter = case.loan, case.formatter
    if loan.solve is Unknown.PAYMENT and case.count:
        exact = unrounded_payment(loan, case.worth, loan.debt, loan.interest_only)
        is_nearest = loan.rounding is Rounding.NEAREST
        title = _sentences.payment(
            loan.is_level, bool(loan.interest_only), loan.rounding, formatter.money(loan.payment)
        )
        answer = Number(rounded(exact, loan.places + (0 if is_nearest else 4)))
        yield case.worked(title, "PMT" if loan.is_level else "P", case.payment(), answer)
    elif loan.solve in (Unknown.AMOUNT, Unknown.RATE):
        title = (
            _sentences.amount(loan.debt != loan.amount)
            if loan.solve is Unknown.AMOUNT
            else _sentences.rate(formatter.percent(loan.rate, 4))
        )
        yield case.worked(title, "L", case.amount(), Number(loan.debt))
    elif loan.solve is Unknown.BALLOON:
        regular, final = case.worth.after(loan.interest_only)
        exact = rounded((loan.debt - loan.payment * regular) / final, loan.places)
        title = _sentences.balloon(formatter.money(loan.balloon) if exact != loan.balloon else "")
        yield case.worked(title, "B", case.balloon(), Number(exact))
    elif loan.solve is Unknown.TIME:
        yield from _time(case)


def _time(case: _Case) -> Iterator[Step]:
    loan, rate = case.loan, case.periods.usual_rate(case.loan.rate)
    if case.by_days or case.is_odd or loan.payment <= loan.debt * rate:
        yield build_step(_sentences.followed(), "N", number(case.count))
        return
    formula, exact = L / PMT, loan.debt / loan.payment
    if rate:
        formula = call("ln", PMT / (PMT - L * i)) / call("ln", ONE + i)
        exact = (loan.payment / (loan.payment - loan.debt * rate)).ln() / (1 + rate).ln()
    if abs(exact - case.count) > 1:
        # Where little more than the interest is paid, rounding it moves the end by many payments.
        yield build_step(_sentences.followed(), "N", number(case.count))
        return
    yield case.worked(
        _sentences.count(case.formatter.number(case.count)), "N", formula, number(rounded(exact, 4))
    )


def _first_interest(case: _Case) -> Iterator[Step]:
    """Of the agreement, which the schedule's first row is too unless a change comes at the start."""
    loan, periods, first = case.loan, case.periods, case.result.agreement.amortization.rows[0]
    values, days = dict(case.values), 0
    if case.by_days and (due := periods.due(1)) and loan.start:
        days, years = (due - loan.start).days, periods.years_in(1)
        year = Fraction(days) / years
        values["x"] = (
            number(days).over(number(int(year)))
            if year.denominator == 1
            else number(years.numerator).over(number(years.denominator))
        )
        formula = interest_formula(loan.rate_type, x)
    else:
        formula = i if periods.is_regular else odd_period_formula(i, w, f) - ONE
    interest = rounded(loan.debt * case.worth.rates[1], loan.places)
    is_as_run = first.interest == interest == case.result.amortization.rows[0].interest
    repaid = first.payment - interest
    title = _sentences.first_interest(
        period_name(loan),
        days,
        periods.is_regular,
        case.formatter.money(repaid) if is_as_run and repaid > 0 else "",
    )
    yield build_step(title, "I", L * formula, (L * formula).substitute(values), Number(interest))


def _steps(case: _Case) -> Iterator[Step]:
    loan, (us, effective) = case.loan, case.result.aprs
    if loan.debt != loan.amount:
        yield build_step(_sentences.debt(), "L", number(loan.amount) + number(loan.fees), number(loan.debt))
    if not case.by_days:
        rate = number(case.periods.usual_rate(loan.rate), case.digits)
        yield case.worked(_sentences.periodic_rate(period_name(loan)), "i", case.periodic, rate)
    received = case.formatter.money(loan.amount - loan.paid_fees)
    if us is not None:
        yield build_step(_sentences.us_apr(received), "APR", number(us, 8))
    if effective is not None:
        yield build_step(_sentences.effective_apr(received), "APR", number(effective, 8))


def _sheet_formula(case: _Case) -> SheetFormula:
    loan = case.loan
    if case.by_days or not case.count or not loan.is_level:
        return SheetFormula(None, _sentences.no_formula())
    values, rate = case.values | {"i": case.typed_rate}, case.typed_rate
    count, debt, payment = values["N"], number(-loan.debt), values["PMT"]
    if case.is_odd or loan.balloon:
        formulas = {Unknown.PAYMENT: case.payment, Unknown.AMOUNT: case.amount, Unknown.BALLOON: case.balloon}
        formula = formulas[loan.solve]().substitute(values) if loan.solve in formulas else None
    elif loan.solve is Unknown.RATE:
        guess = number(rounded(case.periods.usual_rate(loan.rate), 6))
        formula = call("RATE", count, payment, debt, number(0), number(0), guess)
    else:
        formula = {
            Unknown.PAYMENT: call("PMT", rate, count, debt),
            Unknown.AMOUNT: call("PV", rate, count, number(-loan.payment)),
            Unknown.TIME: call("NPER", rate, payment, debt),
        }[loan.solve]
    return SheetFormula(
        formula, _sentences.gives(loan.solve, period_name(loan)) if formula else _sentences.no_formula()
    )


def _meanings(case: _Case) -> dict[str, str]:
    loan = case.loan
    return {
        "PMT": "payment",
        "P": "principal in each payment",
        "I": "interest",
        "L": "amount borrowed" + ", with its fees" * (loan.debt != loan.amount),
        "B": "balloon",
        "r": "rate per year",
        "p": "payments a year",
        "i": f"rate per {period_name(loan)}",
        "N": "number of payments" + ", after the interest-only ones" * bool(loan.interest_only),
        "w": "whole periods to the first payment",
        "f": "odd part of a period",
        "x": "the period, in years",
        "G": "what 1 grows to by the last payment, date by date",
        "S": "what 1 of each regular payment grows to",
    }
