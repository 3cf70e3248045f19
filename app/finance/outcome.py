"""Where a plan ends: enough to set it beside another."""

from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from .account import Account, Crossing
from .arithmetic import precise
from .plan import Plan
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
    def lasts(self) -> Fraction:
        """The term, or less if the plan stops at zero."""
        return self.account.timeline.time(self.account.end)

    def crossing(self) -> Crossing | None:
        with precise(self.account.digits):
            return next(self.account.crossings(), None)


def outcome_of(account: Account) -> Outcome:
    with precise(account.digits):
        totals = totals_of(account, account.closing)
        return Outcome(account, totals.balance, totals.interest)


def answered(question: Plan) -> Outcome | None:
    """Nothing if the question has no answer within the limits."""
    with suppress(Refusal):
        return outcome_of(run(solve(question).plan))
    return None
