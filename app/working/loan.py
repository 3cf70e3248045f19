"""A level loan in the formulas that borrowers know, with every amount positive."""

from collections.abc import Iterator
from decimal import Decimal

from ..finance.arithmetic import rounded
from ..finance.plan import Plan, Solve
from ..finance.projection import Result
from ..finance.rates import target_of
from ..words.figures import Writer
from .formulas import Case, Lookup
from .notation import ONE, Expr, fixed, ln, negated, number, ratio, symbol
from .preliminaries import digits_needed, rate_steps
from .step import Step, step_of


def is_level_loan(result: Result) -> bool:
    plan = result.plan
    is_plain = not (plan.changes or plan.payment_rises or plan.has_part_period or plan.has_two_rates)
    is_charged = result.account.rates.payment.rate > 0 and not plan.is_simple
    return plan.pv < 0 < plan.pmt and plan.fv <= 0 and bool(plan.term) and is_plain and is_charged


def _numbers(plan: Plan, case: Case, digits: int) -> Lookup:
    values = {
        "L": -plan.pv,
        "PMT": plan.pmt,
        "i": case.rates.payment.rate,
        "N": Decimal(case.count),
        "FV": -target_of(plan, plan.term),
    }
    return lambda name: number(values[name], digits)


def _payment(plan: Plan, of: Lookup) -> Expr:
    return of("PMT") * (ONE + of("i")) if plan.in_advance else of("PMT")


def payments_needed(result: Result, digits: int) -> Iterator[Step]:
    """For the time that a level loan takes to clear."""
    plan = result.plan
    if not (is_level_loan(result) and result.exact_term and not plan.fv):
        return
    case, periods = Case(plan, result.account.rates), result.exact_term * plan.frequency

    def formula(of: Lookup) -> Expr:
        return negated(ln(ONE - of("L") * of("i") / _payment(plan, of))) / ln(ONE + of("i"))

    of = _numbers(plan, case, digits + 8)
    yield step_of(
        "The number of payments that clear a loan", "N", formula(symbol), formula(of), number(periods, 8)
    )
    whole = f"{Writer(plan).counted(result.payments, 'payment')}, or {Writer(plan).duration(plan.term)}"
    title = (
        f"Round up to {whole}"
        if result.payments >= periods
        else f"The last payment takes the remainder: {whole}"
    )
    yield step_of(title, "N", number(result.payments))


class LoanSteps:
    """For the payment, or for the amount that can be borrowed."""

    def __init__(self, result: Result) -> None:
        plan = self.plan = result.plan
        self.case = Case(plan, result.account.rates)
        self.answer = abs(plan.solved_amount or Decimal(0))
        self.digits = digits_needed(
            result.account, self.answer, self.answer * (1 + plan.fv / plan.pv), Decimal(1)
        )

    def steps(self) -> Iterator[Step]:
        plan, of = self.plan, _numbers(self.plan, self.case, self.digits + 2)
        name, title = (
            ("PMT", "The payment on a loan")
            if plan.solve is Solve.PMT
            else ("L", "The loan that a payment repays")
        )
        yield step_of(title, name, self._formula(symbol))
        yield from rate_steps(self.case, self.digits + 2, per_payment=True)
        if plan.frequency > 1:
            years = ratio(plan.term, self.digits)
            yield step_of(
                "The number of payments",
                "N",
                symbol("p") * symbol("t"),
                number(plan.frequency) * years,
                of("N"),
            )
        yield step_of(
            "Put in your numbers",
            name,
            self._formula(of),
            fixed(rounded(self.answer, plan.places)),
            stacked=True,
        )

    def _formula(self, of: Lookup) -> Expr:
        plan, discount = self.plan, (ONE + of("i")) ** negated(of("N"))
        if plan.solve is Solve.PV:
            loan = _payment(plan, of) * ((ONE - discount) / of("i"))
            return loan + of("FV") * discount if plan.fv else loan
        repaid = of("L") - of("FV") * discount if plan.fv else of("L")
        divisor = (ONE - discount) * (ONE + of("i")) if plan.in_advance else ONE - discount
        return repaid * of("i") / divisor
