"""What comes before the sum itself: how many digits to show, the target, and the rate per period."""

from collections.abc import Callable, Iterator
from decimal import Decimal

from ..finance.account import Account
from ..finance.arithmetic import NOISE, rounded, unit
from ..finance.plan import Plan, Solve
from ..finance.rates import target_of
from ..words.labels import payment_period
from .formulas import SAME, Case, Formulas, numbers_of
from .notation import ONE, Expr, number, ratio, symbol
from .step import FEWEST_DIGITS, MOST_DIGITS, Step, step_of


def digits_needed(account: Account, answer: Decimal, size: Decimal, lead: Decimal) -> int:
    """Enough that rounding the figures shown cannot carry the answer over to another cent.

    `size` is that of the parts behind the answer, and `lead` the smallest divisor of a rising payment.
    """
    plan, cent = account.plan, unit(account.plan.places)
    room = cent / 2 - abs(answer - rounded(answer, plan.places))
    # An error in a rate is compounded along with the money.
    growths = [growth for rates in account.stage_rates for growth in (rates.payment, rates.compounding)]
    pace = max(abs(it.rate) * it.per_year / min(it.factor, Decimal(1)) for it in growths)
    slips = 3 * len(account.stage_rates) + pace * (int(plan.term) + 1)
    needed = ((size + NOISE) * slips / (cent if room < NOISE else room)).adjusted() + 2
    if abs(lead) >= SAME:
        needed = max(needed, 4 - lead.adjusted())
    return min(max(needed, FEWEST_DIGITS), MOST_DIGITS)


def target_steps(plan: Plan, digits: int) -> Iterator[Step]:
    if plan.fv_is_real and plan.inflation and plan.fv and plan.solve is not Solve.TIME:
        raised = number(plan.fv) * (ONE + number(plan.inflation)) ** ratio(plan.term, digits)
        yield step_of(
            "The target, raised by inflation", "FV", raised, number(target_of(plan, plan.term), digits)
        )


def rate_steps(case: Case, digits: int, *, per_payment: bool, whose: str = "") -> Iterator[Step]:
    plan, of = case.plan, numbers_of(case, digits)

    def step(title: str, name: str, formula: Callable[[Formulas], Expr], value: Expr) -> Step:
        return step_of(
            title + whose, name, formula(Formulas(case, symbol)), formula(Formulas(case, of)), value
        )

    if plan.fee or plan.tax:
        untaxed = " (a loss is not taxed)" if plan.tax and plan.rate <= 0 else ""
        yield step(f"The net rate, after tax and fee{untaxed}", case.net_name, Formulas.net_rate, of("R"))
    if not (per_payment and case.earns) or plan.in_periods:
        return
    if plan.rate_is_effective and case.separate:
        yield step("The nominal rate behind the effective one", "r", Formulas.nominal_rate, of("r"))
    kind = "equivalent rate" if plan.compounding != plan.frequency and not case.separate else "rate"
    yield step(f"The {kind} per {payment_period(plan)}", "i", Formulas.payment_rate, of("i"))
