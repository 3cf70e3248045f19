"""The one result that feeds the headline, the working, the table, the chart and the exports."""

from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import islice

from .account import Account, Crossing
from .arithmetic import ONE, ZERO, as_decimal, precise, relative_noise, rounded
from .outcome import Outcome, answered, outcome_of
from .plan import MAX_BALANCE, MAX_CHANGES, NEVER, Method, Plan, Solve
from .rates import Growth, prices_of, target_of
from .refusal import Reason, Refusal
from .running import run
from .schedule import totals_of
from .solve import solve


@dataclass(frozen=True, slots=True)
class Result:
    """Money is rounded to the currency's decimals and adds up; `plan` and `exact_*` are unrounded."""

    plan: Plan
    account: Account
    exact_value: Decimal
    future_value: Decimal
    present_value: Decimal
    payment: Decimal
    solved_amount: Decimal | None
    last_amount: Decimal | None
    payments: int
    paid_in: Decimal  # after the start; this and the next are positive
    taken_out: Decimal
    contributions: Decimal
    interest: Decimal
    lump_sum_value: Decimal
    payments_value: Decimal
    real_value: Decimal
    effective_rate: Decimal | None  # none without compounding
    exact_term: Decimal | None
    short_a_period_earlier: Decimal | None  # of the target, when the term was solved for
    other_rate: Decimal | None
    crossing: Crossing | None  # the first
    unpaid: Decimal | None  # after a stop: what was still due in the same direction
    runs_out_at_payment: int | None
    low_and_high: tuple[Outcome, Outcome] | None
    other_method: Outcome | None
    fractional_value: Decimal | None  # with a spreadsheet's fractional N
    fee_cost: Decimal | None  # each cost is what removing that charge alone would add
    tax_cost: Decimal | None

    @property
    def real_rate(self) -> Decimal | None:
        if self.effective_rate is None:
            return None
        return (ONE + self.effective_rate) / (ONE + self.plan.inflation) - ONE

    @property
    def outcome(self) -> Outcome:
        return Outcome(self.account, self.future_value, self.interest)

    @property
    def stop(self) -> Crossing | None:
        return self.account.stop

    @property
    def runs_out(self) -> Crossing | None:
        return self.crossing if self.crossing and self.crossing.runs_out else None

    @property
    def overshoots_zero(self) -> bool:
        """The term was solved for a zero balance, and the last payment is more than that takes."""
        plan = self.plan
        return plan.solve is Solve.TIME and not plan.fv and bool(self.crossing and self.future_value)

    @property
    def any_stops(self) -> bool:
        """Whether stopping at zero changes a figure."""
        return any(outcome.account.stop for outcome in (self.outcome, *(self.low_and_high or ())))


def project(question: Plan) -> Result:
    """Solve the plan if need be and run it to the end of its term. Raises Refusal."""
    plan, other_rate, exact_term = solve(question)
    account = run(plan)
    with precise(account.digits):
        totals, last = totals_of(account, account.closing), account.last_amount
        present_value = rounded(plan.pv, plan.places)
        lump_sum_value = _lump_sum_value(account)
        solved = plan.solved_amount
        crossing = next(account.crossings(), None)
        return Result(
            plan=plan,
            account=account,
            exact_value=account.closing.balance,
            future_value=totals.balance,
            present_value=present_value,
            payment=rounded(plan.pmt, plan.places),
            solved_amount=None if solved is None else rounded(solved, plan.places),
            last_amount=None if last is None else rounded(last, plan.places),
            payments=account.payments,
            paid_in=totals.contributions - present_value + totals.taken_out,
            taken_out=totals.taken_out,
            contributions=totals.contributions,
            interest=totals.interest,
            lump_sum_value=lump_sum_value,
            payments_value=totals.balance - lump_sum_value,
            real_value=_real_value(account),
            effective_rate=None if plan.compounding == NEVER else account.rates.effective,
            exact_term=exact_term,
            short_a_period_earlier=_short_a_period_earlier(account),
            other_rate=other_rate,
            crossing=crossing,
            unpaid=_unpaid(account),
            runs_out_at_payment=_runs_out_at_payment(account, crossing),
            low_and_high=_low_and_high(plan),
            other_method=_other_method(plan),
            fractional_value=_fractional_value(account),
            fee_cost=_gain(plan._replace(fee=ZERO), account) if plan.fee else None,
            tax_cost=_gain(plan._replace(tax=ZERO), account) if plan.tax else None,
        )


def unrounded(result: Result) -> Result | None:
    """For a plan in whole cents: the same question with nothing rounded on the way."""
    if not result.plan.in_cents:
        return None
    with suppress(Refusal):
        return project(result.plan._replace(in_cents=False, stop_at_zero=result.plan.stops, spread=None))
    return None


def _lump_sum_value(account: Account) -> Decimal:
    return rounded(ZERO if account.stop else account.start_grown(), account.plan.places)


def _real_value(account: Account) -> Decimal:
    plan, line, prices = account.plan, account.timeline, prices_of(account.plan)
    at_end = prices.over(plan.term)
    if plan.inflation < 0:
        # Falling prices magnify the balance, and with it the noise in a balance of zero.
        noise = (account.size if account.stop else sum(account.sides())) * relative_noise()
        ends = [min(stage.end, account.end) for stage in line.stages]
        if noise * 10**6 > prices.over(line.time(account.end)) or any(
            abs(account.at(tick).balance) > MAX_BALANCE * prices.over(line.time(tick)) for tick in ends
        ):
            raise Refusal(Reason.REAL_VALUE_TOO_LARGE)
    return rounded(account.closing.balance / at_end, plan.places)


def _unpaid(account: Account) -> Decimal | None:
    if not (stop := account.stop):
        return None
    later = (it.total(it.made_through(stop.tick), it.length) for it in account.timeline.streams)
    unpaid = sum(
        (abs(amount) for amount in later if amount * stop.due > 0),
        max(abs(stop.due) - abs(stop.needed), ZERO),
    )
    return rounded(unpaid, account.plan.places) if unpaid <= MAX_BALANCE else None


def _short_a_period_earlier(account: Account) -> Decimal | None:
    plan, line = account.plan, account.timeline
    if plan.solve is not Solve.TIME or account.payments < 2 or account.stop:
        return None
    target = target_of(plan, plan.term - Fraction(1, plan.frequency))
    return rounded(abs(target - account.at(line.end - line.period).balance), plan.places)


def _runs_out_at_payment(account: Account, first: Crossing | None) -> int | None:
    if account.stop:
        return account.stop.payment if account.stop.is_cut else None
    if not first or (first.runs_out and first.payment):
        return first.payment if first else None
    if not any(stream.is_regular and stream.amount < 0 for stream in account.timeline.streams):
        return None
    later = islice(account.crossings(), MAX_CHANGES)
    return next((it.payment for it in later if it.runs_out and it.payment), None)


def _low_and_high(plan: Plan) -> tuple[Outcome, Outcome] | None:
    if plan.spread is None:
        return None
    try:
        low, high = (outcome_of(run(plan.as_run().with_rates_moved(way * plan.spread))) for way in (-1, 1))
    except Refusal as refusal:
        raise Refusal(Reason.SPREAD_TOO_WIDE) from refusal
    return low, high


def _other_method(plan: Plan) -> Outcome | None:
    if not plan.method_matters or plan.method is Method.SIMPLE:
        return None
    return answered(
        plan._replace(method=Method.SEPARATE if plan.method is Method.EQUIVALENT else Method.EQUIVALENT)
    )


def fractional_factor(plan: Plan, growth: Growth) -> Decimal:
    """What payments of 1 come to when a spreadsheet puts a fractional N in the annuity formula."""
    if not growth.rate:
        return as_decimal(plan.term * plan.frequency)
    factor = (growth.over(plan.term) - ONE) / growth.rate
    return factor * growth.factor if plan.in_advance else factor


def _fractional_value(account: Account) -> Decimal | None:
    plan = account.plan
    if not plan.has_part_period or plan.growth or plan.changes or plan.runs_by_date or account.stop:
        return None
    return rounded(
        account.start_grown() + plan.pmt * fractional_factor(plan, account.rates.payment), plan.places
    )


def _gain(without_charge: Plan, account: Account) -> Decimal | None:
    if account.stop or not (other := answered(without_charge.as_run())):
        return None
    return other.future_value - rounded(account.closing.balance, account.plan.places)
