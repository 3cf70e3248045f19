"""Where a plan ends: enough to set it beside another."""

from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from .account import Account
from .arithmetic import ZERO, precise, rounded
from .ending import Ending, How, LastAmount
from .plan import Plan, Solve
from .refusal import Refusal
from .running import run
from .schedule import totals_of
from .solve import solve


class Outcome(NamedTuple):
    account: Account
    future_value: Decimal
    interest: Decimal

    @property
    def plan(self) -> Plan:
        return self.account.plan

    @property
    def ending(self) -> Ending:
        with precise(self.account.digits):
            return ending_of(self.account)


def outcome_of(account: Account) -> Outcome:
    with precise(account.digits):
        totals = totals_of(account, account.closing)
        return Outcome(account, totals.balance, totals.interest)


def answered(question: Plan) -> Outcome | None:
    """Returns None if the question has no answer within the limits."""
    with suppress(Refusal):
        return outcome_of(run(solve(question).plan))
    return None


def ending_of(account: Account) -> Ending:
    if account.stop:
        how = How.RAN_OUT if account.stop.runs_out else How.PAID_OFF
    else:
        how = How.TERM if account.plan.solve is Solve.FV else How.TARGET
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
