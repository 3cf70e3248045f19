"""The one result that feeds the headline, the working, the table, the chart and the exports."""

from contextlib import suppress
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
from .account_factory import run
from .plan import NoSolution, Plan, Reason, Unknown
from .schedule import totals_of
from .solve import solve
from .timeline import price_growth

# Where a plan ends: enough to set it beside another.


class Outcome(NamedTuple):
    account: Account
    future_value: Decimal
    interest: Decimal

    @property
    def plan(self) -> Plan:
        return self.account.plan

    @property
    def ending(self) -> Ending:
        with decimal_context(self.account.digits):
            return ending_of(self.account)


def outcome_of(account: Account) -> Outcome:
    with decimal_context(account.digits):
        totals = totals_of(account, account.closing)
        return Outcome(account, totals.balance, totals.interest)


def try_project_outcome(question: Plan) -> Outcome | None:
    """Returns None if the question has no answer within the limits."""
    with suppress(NoSolution):
        return outcome_of(run(solve(question).plan))
    return None


def ending_of(account: Account) -> Ending:
    if account.stop:
        how = EndingKind.RAN_OUT if account.stop.runs_out else EndingKind.PAID_OFF
    else:
        how = EndingKind.TERM if account.plan.solve is Unknown.FV else EndingKind.TARGET
    return Ending(how, account.timeline.time(account.end), _last_amount(account))


def _last_amount(account: Account) -> LastAmount | None:
    """A deposit on the day of a last withdrawal is made in full, and so adds to what can be taken out."""
    line, places, emptied = account.timeline, account.plan.places, account.emptied_by
    tick, net = emptied.tick if emptied else account.last_moment, account.last_amount
    if tick is None or net is None:
        return None
    way = emptied.due if emptied else net
    amounts = [account.as_paid(amount) for _, amount in line.due(tick)]
    due = sum((amount for amount in amounts if amount * way > 0), ZERO)
    against = sum(amounts, ZERO) - due
    return LastAmount(line.time(tick), rounded(net - against, places), rounded(due, places))


@dataclass(frozen=True)
class Result:
    """Money is rounded to the currency's decimals and adds up; `plan` and `exact_*` are unrounded."""

    plan: Plan
    account: Account
    ending: Ending
    exact_value: Decimal
    future_value: Decimal
    present_value: Decimal
    payment: Decimal
    solved_amount: Decimal | None
    last_amount: Decimal | None  # net of what moves the other way at that moment
    payments: int
    paid_in: Decimal  # after the start; this and the next are positive
    taken_out: Decimal
    contributions: Decimal
    interest: Decimal
    real_value: Decimal
    effective_rate: Decimal | None  # none without compounding
    exact_term: Decimal | None
    other_rate: Decimal | None
    crossing: Crossing | None  # the first
    unpaid: Decimal | None  # after a stop: what was still due in the same direction
    low_and_high: tuple[Outcome, Outcome] | None
    stop_is_implied: bool = False  # nobody asked for it, and it changes nothing

    @cached_property
    def lump_sum_value(self) -> Decimal:
        with decimal_context(self.account.digits):
            return rounded(ZERO if self.stop else self.account.start_grown(), self.plan.places)

    @property
    def payments_value(self) -> Decimal:
        with decimal_context(self.account.digits):
            return self.future_value - self.lump_sum_value

    @property
    def runs_out_at_payment(self) -> int | None:
        with decimal_context(self.account.digits):
            return _runs_out_at_payment(self.account, self.crossing)

    @property
    def outcome(self) -> Outcome:
        return Outcome(self.account, self.future_value, self.interest)

    @property
    def stop(self) -> Crossing | None:
        return self.account.stop

    @property
    def falls_short(self) -> bool:
        """Whether the money ran out early. Under 1% of one withdrawal comes from rounding the amounts."""
        if not (self.stop and self.stop.runs_out and self.plan.solve is Unknown.FV):
            return False
        return self.unpaid is None or self.unpaid * 100 > abs(self.stop.due)

    @property
    def any_stops(self) -> bool:
        """Whether stopping at zero changes a figure."""
        return any(outcome.account.stop for outcome in (self.outcome, *(self.low_and_high or ())))


def project(question: Plan) -> Result:
    """Solve the plan if need be and run it to the end of its term. Raises Refusal."""
    plan, other_rate, exact_term = solve(question)
    account = run(plan)
    with decimal_context(account.digits):
        totals, last = totals_of(account, account.closing), account.last_amount
        present_value = rounded(plan.pv, plan.places)
        solved = plan.solved_amount
        crossing = next(account.crossings(), None)
        return Result(
            plan=plan,
            account=account,
            ending=ending_of(account),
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
            real_value=_real_value(account),
            effective_rate=None if plan.compounding == Compounding.NEVER else account.rates.effective,
            exact_term=exact_term,
            other_rate=other_rate,
            crossing=crossing,
            unpaid=_unpaid(account),
            low_and_high=_low_and_high(plan),
        )


def try_project(question: Plan) -> Result | None:
    """Returns None where `project` would refuse."""
    try:
        return project(question)
    except NoSolution:
        return None


def _real_value(account: Account) -> Decimal:
    plan, line, prices = account.plan, account.timeline, price_growth(account.plan)
    at_end = prices.over(plan.term)
    if plan.inflation < 0:
        # Falling prices magnify the balance, and with it the noise in a balance of zero.
        noise = (account.size if account.stop else sum(account.sides())) * relative_noise()
        ends = [min(stage.end, account.end) for stage in line.stages]
        if noise * 10**6 > prices.over(line.time(account.end)) or any(
            abs(account.at(tick).balance) > MAX_BALANCE * prices.over(line.time(tick)) for tick in ends
        ):
            raise NoSolution(Reason.REAL_VALUE_TOO_LARGE)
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
    except NoSolution as refusal:
        raise NoSolution(Reason.SPREAD_TOO_WIDE) from refusal
    return low, high
