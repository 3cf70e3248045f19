"""The engine's entry point, `project`, and the `Result` that it returns.

The headline, the working, the table, the chart and the exports all read that one result.
"""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from ..arithmetic import ZERO, decimal_context, relative_noise, rounded
from ..ending import Ending, EndingKind, LastAmount
from ..limits import MAX_BALANCE, MAX_CHANGES
from ..rates import Compounding
from .account import Account, Crossing
from .account_factory import run_account
from .plan import NoSolution, Plan, Reason, Unknown
from .schedule import round_totals
from .solve import solve
from .timeline import price_growth

# In today's money, the noise in a balance must stay below one part in this many of a unit of currency.
_REAL_NOISE_MARGIN = 10**6


class Outcome(NamedTuple):
    """Where a plan ends: enough to compare it with another, and cheaper to compute than a `Result`."""

    account: Account
    future_value: Decimal  # rounded
    interest: Decimal  # rounded

    @property
    def plan(self) -> Plan:
        """The plan, with its unknown filled in."""
        return self.account.plan

    @property
    def ending(self) -> Ending:
        """Why and when the plan ended."""
        with decimal_context(self.account.digits):
            return _build_ending(self.account)


@dataclass(frozen=True)
class Result:
    """The answer to a plan.

    Money is rounded to the currency's decimals, and contributions + interest = future_value exactly. Only
    `plan`, `account`, `exact_value` and `crossing` hold unrounded money. Rates are fractions a year.
    """

    plan: Plan  # with its unknown filled in
    account: Account
    ending: Ending
    exact_value: Decimal  # the future value, unrounded
    future_value: Decimal
    present_value: Decimal
    payment: Decimal  # the opening regular payment
    solved_amount: Decimal | None  # the answer, if the unknown was the start, the payment or a change
    last_amount: Decimal | None  # the last money to move, net of any that moves the other way then
    payments: int  # the number of regular payments made
    paid_in: Decimal  # positive, and without the starting amount
    taken_out: Decimal  # positive too
    contributions: Decimal  # present_value + paid_in − taken_out
    interest: Decimal
    real_value: Decimal  # the future value in today's money
    effective_rate: Decimal | None  # of the opening rate, after tax and fee; None without compounding
    exact_term: Decimal | None  # when solving for time: the formula's fractional years, if it has any
    other_rate: Decimal | None  # when solving for the rate: a second rate that also fits
    crossing: Crossing | None  # the first amount that takes the balance through zero, or stops it there
    unpaid: Decimal | None  # after a stop: what was still due in the same direction, unless past the limit
    low_and_high: tuple[Outcome, Outcome] | None  # with the rates lower and higher by the plan's spread

    @cached_property
    def lump_sum_value(self) -> Decimal:
        """The part of the future value that the starting amount alone grows to. It is 0 after a stop."""
        with decimal_context(self.account.digits):
            value = ZERO if self.stop else self.account.grow_starting_amount()
            return rounded(value, self.plan.places)

    @property
    def payments_value(self) -> Decimal:
        """The rest of the future value, which comes from the payments and from other amounts."""
        with decimal_context(self.account.digits):
            return self.future_value - self.lump_sum_value

    @property
    def runs_out_at_payment(self) -> int | None:
        """The number of the first regular payment that overdraws the savings, or that a stop cuts short."""
        with decimal_context(self.account.digits):
            return _find_payment_that_runs_out(self.account, self.crossing)

    @property
    def outcome(self) -> Outcome:
        """This result, reduced to what is needed to compare it with another."""
        return Outcome(self.account, self.future_value, self.interest)

    @property
    def stop(self) -> Crossing | None:
        """The amount at which the plan stopped because it reached zero, if it did."""
        return self.account.stop

    @property
    def falls_short(self) -> bool:
        """Whether the savings ran out with withdrawals still to pay, in a plan with a given term."""
        if not (self.stop and self.stop.runs_out and self.plan.solve is Unknown.FV):
            return False
        if self.unpaid is None:
            # What was left to pay is too large to state.
            return True
        # A shortfall of up to 1% of one withdrawal only comes from rounding the amounts.
        return self.unpaid * 100 > abs(self.stop.due)

    @property
    def any_stops(self) -> bool:
        """Whether the plan stops at zero, at its own rates or at the lower or higher ones of its spread."""
        if self.stop:
            return True
        if self.low_and_high is None:
            return False
        return any(outcome.account.stop for outcome in self.low_and_high)


def project(question: Plan) -> Result:
    """Solve the plan for its unknown, run it to its end, and return the result.

    Raises NoSolution if nothing fits, or if the plan is past a limit.
    """
    plan, other_rate, exact_term = solve(question)
    account = run_account(plan)
    with decimal_context(account.digits):
        totals = round_totals(account, account.closing)
        present_value = rounded(plan.pv, plan.places)
        crossing = next(account.crossings(), None)
        return Result(
            plan=plan,
            account=account,
            ending=_build_ending(account),
            exact_value=account.closing.balance,
            future_value=totals.balance,
            present_value=present_value,
            payment=rounded(plan.pmt, plan.places),
            solved_amount=_round_optional(plan.solved_amount, plan.places),
            last_amount=_round_optional(account.last_amount, plan.places),
            payments=account.payment_count,
            paid_in=totals.contributions - present_value + totals.taken_out,
            taken_out=totals.taken_out,
            contributions=totals.contributions,
            interest=totals.interest,
            real_value=_compute_real_value(account),
            effective_rate=None if plan.compounding == Compounding.NEVER else account.rates.effective,
            exact_term=exact_term,
            other_rate=other_rate,
            crossing=crossing,
            unpaid=_sum_unpaid(account),
            low_and_high=_run_low_and_high(plan),
        )


def try_project(question: Plan) -> Result | None:
    """Return the plan's result, or None where `project` would raise NoSolution."""
    try:
        return project(question)
    except NoSolution:
        return None


def try_project_outcome(question: Plan) -> Outcome | None:
    """Solve and run the plan, and return only its outcome, or None if it has none within the limits."""
    try:
        return _run_to_outcome(solve(question).plan)
    except NoSolution:
        return None


def _run_to_outcome(plan: Plan) -> Outcome:
    account = run_account(plan)
    with decimal_context(account.digits):
        totals = round_totals(account, account.closing)
        return Outcome(account, totals.balance, totals.interest)


def _run_low_and_high(plan: Plan) -> tuple[Outcome, Outcome] | None:
    """Run a solved plan again with its rates lower and higher by its spread, if it has one."""
    if plan.spread is None:
        return None
    projection = plan.as_projection()
    try:
        low = _run_to_outcome(projection.with_rates_moved(-plan.spread))
        high = _run_to_outcome(projection.with_rates_moved(plan.spread))
    except NoSolution as error:
        raise NoSolution(Reason.SPREAD_TOO_WIDE) from error
    return low, high


def _round_optional(amount: Decimal | None, places: int) -> Decimal | None:
    return None if amount is None else rounded(amount, places)


def _build_ending(account: Account) -> Ending:
    if account.stop:
        kind = EndingKind.RAN_OUT if account.stop.runs_out else EndingKind.PAID_OFF
    elif account.plan.solve is Unknown.FV:
        kind = EndingKind.TERM
    else:
        kind = EndingKind.TARGET
    return Ending(kind, account.timeline.time(account.end), _build_last_amount(account))


def _build_last_amount(account: Account) -> LastAmount | None:
    """Return the last amount that the plan pays, apart from any that goes the other way at the same tick.

    A deposit on the day of a last withdrawal is made in full, and so adds to what can be taken out.
    """
    emptied_by = None if account.stops_by_interest else account.emptied_by
    tick = emptied_by.tick if emptied_by else account.last_flow_tick
    net_paid = account.last_amount
    if tick is None or net_paid is None:
        return None

    # Only the sign of this is used.
    direction = emptied_by.due if emptied_by else net_paid
    amounts = [account.as_paid(amount) for _, amount in account.timeline.amounts_due(tick)]
    due = sum((amount for amount in amounts if amount * direction > 0), ZERO)
    opposing = sum(amounts, ZERO) - due
    paid = net_paid - opposing
    places = account.plan.places
    return LastAmount(account.timeline.time(tick), rounded(paid, places), rounded(due, places))


def _compute_real_value(account: Account) -> Decimal:
    """Return the future value in today's money, rounded: FV ÷ (1 + inflation)^term."""
    plan = account.plan
    if plan.inflation < 0:
        _check_real_value_limit(account)
    price_level = price_growth(plan).over(plan.term)
    return rounded(account.closing.balance / price_level, plan.places)


def _check_real_value_limit(account: Account) -> None:
    """Raise NoSolution if falling prices make a balance in today's money too large, or unreliable."""
    timeline = account.timeline
    prices = price_growth(account.plan)

    # Falling prices magnify the balance, and with it the noise in a balance of zero.
    size = account.size if account.stop else sum(account.credit_and_debit())
    noise = size * relative_noise()
    if noise * _REAL_NOISE_MARGIN > prices.over(timeline.time(account.end)):
        raise NoSolution(Reason.REAL_VALUE_TOO_LARGE)

    for stage in timeline.stages:
        tick = min(stage.end, account.end)
        if abs(account.position_at_row_end(tick).balance) > MAX_BALANCE * prices.over(timeline.time(tick)):
            raise NoSolution(Reason.REAL_VALUE_TOO_LARGE)


def _sum_unpaid(account: Account) -> Decimal | None:
    """Return what a stop left unpaid, as positive: the part cut from its amount, and later ones like it.

    Returns None if the plan did not stop, or if the sum is past MAX_BALANCE.
    """
    stop = account.stop
    if not stop:
        return None
    direction = -1 if stop.runs_out else 1
    if stop.by_interest:
        unpaid = max(stop.due * direction, ZERO)
    else:
        unpaid = max(abs(stop.due) - abs(stop.needed), ZERO)
    for stream in account.timeline.streams:
        remaining = stream.total(stream.count_through(stop.tick), stream.length)
        if remaining * direction > 0:
            unpaid += abs(remaining)
    if unpaid > MAX_BALANCE:
        return None
    return rounded(unpaid, account.plan.places)


def _find_payment_that_runs_out(account: Account, first_crossing: Crossing | None) -> int | None:
    """Return the number of the first regular payment that overdraws the savings, or that a stop cuts."""
    if account.stop:
        return account.stop.payment if account.stop.is_cut else None
    if first_crossing is None:
        return None
    if _is_overdrawing_payment(first_crossing):
        return first_crossing.payment

    # The first crossing cleared a debt, or was not a regular payment. A later one may still qualify.
    has_withdrawals = any(stream.is_regular and stream.amount < 0 for stream in account.timeline.streams)
    if not has_withdrawals:
        return None
    # A balance can cross zero every year, so only so many crossings are looked at.
    for crossing in islice(account.crossings(), MAX_CHANGES):
        if _is_overdrawing_payment(crossing):
            return crossing.payment
    return None


def _is_overdrawing_payment(crossing: Crossing) -> bool:
    return crossing.runs_out and crossing.payment is not None and not crossing.by_interest
