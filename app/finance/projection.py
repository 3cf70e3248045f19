"""The one result that feeds the headline, the working, the table, the chart and the exports."""

from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from .account import Account, run
from .arithmetic import ONE, ZERO, precise, relative_noise, rounded
from .crossing import ZeroCrossing, zero_crossing
from .plan import MAX_BALANCE, Plan, Solve
from .rates import Growth
from .refusal import Reason, Refusal
from .solve import solve


class Outcome(NamedTuple):
    """A related plan and where it ends."""

    account: Account
    future_value: Decimal

    @property
    def plan(self) -> Plan:
        return self.account.plan

    def runs_out(self) -> ZeroCrossing | None:
        if self.future_value >= 0 or self.plan.pv <= 0:
            return None
        with precise(self.account.digits):
            return zero_crossing(self.account)


@dataclass(frozen=True, slots=True)
class Result:
    """Money is rounded to the currency's decimals and adds up; `plan` and `exact_*` are unrounded."""

    plan: Plan
    account: Account
    exact_value: Decimal
    future_value: Decimal
    present_value: Decimal
    payment: Decimal
    last_payment: Decimal
    payments: int
    payments_total: Decimal
    contributions: Decimal
    interest: Decimal
    lump_sum_value: Decimal
    payments_value: Decimal
    real_value: Decimal
    effective_rate: Decimal
    real_rate: Decimal
    exact_term: Decimal | None
    short_a_period_earlier: Decimal | None  # of the target, when the term was solved for
    other_rate: Decimal | None
    crossing: ZeroCrossing | None
    low_and_high: tuple[Outcome, Outcome] | None
    other_method: Outcome | None
    fractional_value: Decimal | None  # with a spreadsheet's fractional N
    fee_cost: Decimal | None  # each cost is what removing that charge alone would add
    tax_cost: Decimal | None

    @property
    def runs_out(self) -> ZeroCrossing | None:
        return self.crossing if self.plan.pv > 0 else None

    @property
    def stops_at_zero(self) -> bool:
        """The term was solved for a zero balance, so any overshoot is just a smaller last payment."""
        return self.plan.solve is Solve.TIME and self.crossing is not None and not self.plan.fv


def project(question: Plan) -> Result:
    """Solve the plan if need be and run it to the end of its term. Raises Refusal."""
    plan, other_rate, exact_term = solve(question)
    account, exact = run(plan)
    with precise(account.digits):
        count = account.payments_by(plan.term) if plan.pmt else 0
        future_value, present_value = rounded(exact, plan.places), rounded(plan.pv, plan.places)
        contributions = rounded(plan.pv + plan.pmt * account.paid(count), plan.places)
        lump_sum_value = rounded(account.parts(plan.term)[0], plan.places)
        effective = account.rates.effective
        return Result(
            plan=plan,
            account=account,
            exact_value=exact,
            future_value=future_value,
            present_value=present_value,
            payment=rounded(plan.pmt, plan.places),
            last_payment=rounded(account.payment(max(count, 1)), plan.places),
            payments=count,
            payments_total=contributions - present_value,
            contributions=contributions,
            interest=future_value - contributions,
            lump_sum_value=lump_sum_value,
            payments_value=future_value - lump_sum_value,
            real_value=_real_value(account, exact),
            effective_rate=effective,
            real_rate=(ONE + effective) / (ONE + plan.inflation) - ONE,
            exact_term=exact_term,
            short_a_period_earlier=_short_a_period_earlier(account, count),
            other_rate=other_rate,
            crossing=zero_crossing(account),
            low_and_high=_low_and_high(plan),
            other_method=_other_method(question),
            fractional_value=_fractional_value(account),
            fee_cost=_gain(plan._replace(fee=ZERO), future_value) if plan.fee else None,
            tax_cost=_gain(plan._replace(tax=ZERO), future_value) if plan.tax else None,
        )


def outcome(plan: Plan) -> Outcome:
    account, exact = run(plan)
    return Outcome(account, rounded(exact, plan.places))


def _real_value(account: Account, exact: Decimal) -> Decimal:
    plan = account.plan
    prices = Growth(ONE + plan.inflation, 1).over(plan.term)
    # Falling prices magnify the balance, and with it the noise in a balance of zero.
    noise = account.size(plan.term) * relative_noise()
    if abs(exact) > MAX_BALANCE * prices or noise > prices / 10**6:
        raise Refusal(Reason.REAL_VALUE_TOO_LARGE)
    return rounded(exact / prices, plan.places)


def _short_a_period_earlier(account: Account, payments: int) -> Decimal | None:
    plan = account.plan
    if plan.solve is not Solve.TIME or payments < 2:
        return None
    return rounded(abs(plan.fv - account.balance(Fraction(payments - 1, plan.frequency))), plan.places)


def _low_and_high(plan: Plan) -> tuple[Outcome, Outcome] | None:
    if plan.spread is None:
        return None
    try:
        return (
            outcome(plan._replace(rate=plan.rate - plan.spread)),
            outcome(plan._replace(rate=plan.rate + plan.spread)),
        )
    except Refusal as refusal:
        raise Refusal(Reason.SPREAD_TOO_WIDE) from refusal


def _other_method(question: Plan) -> Outcome | None:
    if question.method_matters:
        with suppress(Refusal):
            return outcome(solve(question._replace(separate=not question.separate)).plan)
    return None


def _fractional_value(account: Account) -> Decimal | None:
    plan = account.plan
    if not plan.has_part_period or plan.growth:
        return None
    return rounded(account.parts(plan.term)[0] + plan.pmt * account.fractional_factor(), plan.places)


def _gain(plan: Plan, future_value: Decimal) -> Decimal | None:
    with suppress(Refusal):
        return outcome(plan).future_value - future_value
    return None
