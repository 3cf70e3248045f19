"""How the loan is worked out: the formula for its unknown, and then one period's interest."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from ...finance.arithmetic import rounded
from ...finance.dates import DayCount
from ...finance.loan.periods import Worth
from ...finance.loan.plan import RateType, Rounding, Unknown
from ...finance.loan.result import Result
from ...finance.loan.walk import unrounded_payment
from ...report.formulas import (
    ONE,
    Expr,
    Number,
    SheetFormula,
    Step,
    Symbol,
    Working,
    annuity,
    call,
    grown,
    number,
    ratio,
    step_of,
)
from ...report.sentences import Wording
from .report.answer import period_of, writer_for

_say = Wording("loan/working.txt")

L, PMT, B, N, G, S, i, r, p, x, w, f = map(Symbol, ("L", "PMT", "B", "N", "G", "S", *"irpxwf"))
_MOST_DIGITS = 60


def earned_in(rate_type: RateType, years: Expr) -> Expr:
    """What 1 earns at the yearly rate r."""
    if rate_type is RateType.NOMINAL:
        return r * years
    two = number(2)
    return (grown(r, years) if rate_type is RateType.EFFECTIVE else grown(r.over(two), two * years)) - ONE


def odd_period(rate: Expr, whole: Expr, part: Expr) -> Expr:
    """What 1 grows to in a first period of another length, by Regulation Z."""
    return grown(rate, whole) * (ONE + part * rate)


class _Case:
    def __init__(self, result: Result) -> None:
        self.result, self.loan, self.periods = result, result.agreement.loan, result.agreement.periods
        loan, self.write = self.loan, writer_for(result.loan)
        self.worth = Worth(self.periods, loan.rate, has_balloon=bool(loan.balloon))
        self.count = (loan.payments or len(result.agreement.walk.rows)) - loan.interest_only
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
            r.over(p) if loan.rate_type is RateType.NOMINAL else earned_in(loan.rate_type, ONE.over(p))
        )
        self.values["i"] = self.periodic.given(self.values)
        self.typed_rate = self.values["i"]
        if loan.rate_type is not RateType.NOMINAL or loan.solve is Unknown.RATE:
            self.values["i"] = number(self.periods.usual_rate(loan.rate), self.digits)

    def worked(self, title: str, name: str, formula: Expr, answer: Expr) -> Step:
        return step_of(title, name, formula, formula.given(self.values), answer)

    def factors(self) -> tuple[Expr, Expr]:
        """What 1 borrowed, and 1 of each regular payment, come to on the day of the last payment."""
        if self.by_days:
            return G, S
        growth = odd_period(i, w + N - ONE, f) if self.is_odd and self.rate else grown(self.rate, N)
        return growth, annuity(self.rate, N - ONE) * grown(self.rate, ONE) if self.loan.balloon else annuity(
            self.rate, N
        )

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


def working_of(result: Result) -> Working:
    case = _Case(result)
    lead = [*_unknown(case), *_first_interest(case)]
    return Working(lead, list(_steps(case)), _meanings(case), _sheet_formula(case))


def _unknown(case: _Case) -> Iterator[Step]:
    loan, write = case.loan, case.write
    if loan.solve is Unknown.PAYMENT and case.count:
        exact = unrounded_payment(loan, case.worth, loan.debt, loan.interest_only)
        is_nearest = loan.rounding is Rounding.NEAREST
        title = _say.payment(
            loan.is_level, bool(loan.interest_only), loan.rounding, write.money(loan.payment)
        )
        answer = Number(rounded(exact, loan.places + (0 if is_nearest else 4)))
        yield case.worked(title, "PMT" if loan.is_level else "P", case.payment(), answer)
    elif loan.solve in (Unknown.AMOUNT, Unknown.RATE):
        title = (
            _say.amount(loan.debt != loan.amount)
            if loan.solve is Unknown.AMOUNT
            else _say.rate(write.percent(loan.rate, 4))
        )
        yield case.worked(title, "L", case.amount(), Number(loan.debt))
    elif loan.solve is Unknown.BALLOON:
        regular, final = case.worth.after(loan.interest_only)
        exact = rounded((loan.debt - loan.payment * regular) / final, loan.places)
        title = _say.balloon(write.money(loan.balloon) if exact != loan.balloon else "")
        yield case.worked(title, "B", case.balloon(), Number(exact))
    elif loan.solve is Unknown.TIME:
        yield from _time(case)


def _time(case: _Case) -> Iterator[Step]:
    loan, rate = case.loan, case.periods.usual_rate(case.loan.rate)
    if case.by_days or case.is_odd or loan.payment <= loan.debt * rate:
        yield step_of(_say.followed(), "N", number(case.count))
        return
    formula, exact = L / PMT, loan.debt / loan.payment
    if rate:
        formula = call("ln", PMT / (PMT - L * i)) / call("ln", ONE + i)
        exact = (loan.payment / (loan.payment - loan.debt * rate)).ln() / (1 + rate).ln()
    if abs(exact - case.count) > 1:
        # Where little more than the interest is paid, rounding it moves the end by many payments.
        yield step_of(_say.followed(), "N", number(case.count))
        return
    yield case.worked(_say.count(case.write.number(case.count)), "N", formula, number(rounded(exact, 4)))


def _first_interest(case: _Case) -> Iterator[Step]:
    """Of the agreement, which the schedule's first row is too unless a change comes at the start."""
    loan, periods, first = case.loan, case.periods, case.result.agreement.walk.rows[0]
    values, days = dict(case.values), 0
    if case.by_days and (due := periods.due(1)) and loan.start:
        days, years = (due - loan.start).days, periods.years_in(1)
        year = Fraction(days) / years
        values["x"] = (
            number(days).over(number(int(year)))
            if year.denominator == 1
            else number(years.numerator).over(number(years.denominator))
        )
        formula = earned_in(loan.rate_type, x)
    else:
        formula = i if periods.is_regular else odd_period(i, w, f) - ONE
    interest = rounded(loan.debt * case.worth.rates[1], loan.places)
    is_as_run = first.interest == interest == case.result.run.rows[0].interest
    repaid = first.payment - interest
    title = _say.first_interest(
        period_of(loan),
        days,
        periods.is_regular,
        case.write.money(repaid) if is_as_run and repaid > 0 else "",
    )
    yield step_of(title, "I", L * formula, (L * formula).given(values), Number(interest))


def _steps(case: _Case) -> Iterator[Step]:
    loan, (us, effective) = case.loan, case.result.aprs
    if loan.debt != loan.amount:
        yield step_of(_say.debt(), "L", number(loan.amount) + number(loan.fees), number(loan.debt))
    if not case.by_days:
        rate = number(case.periods.usual_rate(loan.rate), case.digits)
        yield case.worked(_say.periodic_rate(period_of(loan)), "i", case.periodic, rate)
    received = case.write.money(loan.amount - loan.paid_fees)
    if us is not None:
        yield step_of(_say.us_apr(received), "APR", number(us, 8))
    if effective is not None:
        yield step_of(_say.effective_apr(received), "APR", number(effective, 8))


def _sheet_formula(case: _Case) -> SheetFormula:
    loan = case.loan
    if case.by_days or not case.count or not loan.is_level:
        return SheetFormula(None, _say.no_formula())
    values, rate = case.values | {"i": case.typed_rate}, case.typed_rate
    count, debt, payment = values["N"], number(-loan.debt), values["PMT"]
    if case.is_odd or loan.balloon:
        formulas = {Unknown.PAYMENT: case.payment, Unknown.AMOUNT: case.amount, Unknown.BALLOON: case.balloon}
        formula = formulas[loan.solve]().given(values) if loan.solve in formulas else None
    elif loan.solve is Unknown.RATE:
        guess = number(rounded(case.periods.usual_rate(loan.rate), 6))
        formula = call("RATE", count, payment, debt, number(0), number(0), guess)
    else:
        formula = {
            Unknown.PAYMENT: call("PMT", rate, count, debt),
            Unknown.AMOUNT: call("PV", rate, count, number(-loan.payment)),
            Unknown.TIME: call("NPER", rate, payment, debt),
        }[loan.solve]
    return SheetFormula(formula, _say.gives(loan.solve, period_of(loan)) if formula else _say.no_formula())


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
        "i": f"rate per {period_of(loan)}",
        "N": "number of payments" + ", after the interest-only ones" * bool(loan.interest_only),
        "w": "whole periods to the first payment",
        "f": "odd part of a period",
        "x": "the period, in years",
        "G": "what 1 grows to by the last payment, date by date",
        "S": "what 1 of each regular payment grows to",
    }
