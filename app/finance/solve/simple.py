"""A simple-interest plan's closing balance at any opening rate, without visiting every payment again."""

from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from ..arithmetic import ZERO
from ..bank import BankAccount
from ..rates import rates_of


class _Stretch(NamedTuple):
    """A time at one rate, in which no interest is added."""

    rate: Decimal | None  # None for the opening rate
    years: Decimal
    paid: Decimal
    held: Decimal  # each amount paid, times the years that it is held
    adds: bool  # whether interest is added at its end


class AtAnyRate:
    def __init__(self, account: BankAccount) -> None:
        self._plan, self._stretches = account.plan, []
        self._scale = min(account.sides())
        line, years, paid, held = account.timeline, ZERO, ZERO, ZERO
        for before, entry in pairwise(account.entries):
            span = Decimal(entry.tick - before.tick) / line.year
            years, held = years + span, held + paid * span
            paid += entry.paid_in - entry.taken_out - before.paid_in + before.taken_out
            adds = entry.tick % account.adding_gap == 0 or entry.tick == line.end
            if adds or entry.stage != before.stage:
                is_opening = line.stages[before.stage].rate is None
                rate = None if is_opening else account.stage_rates[before.stage].nominal
                self._stretches.append(_Stretch(rate, years, paid, held, adds))
                years = paid = held = ZERO

    def sides(self, opening_rate: Decimal) -> tuple[Decimal, Decimal]:
        """As `Account.sides`."""
        opening, principal, accrued = rates_of(self._plan, opening_rate).nominal, self._plan.pv, ZERO
        for rate, years, paid, held, adds in self._stretches:
            accrued += (principal * years + held) * (opening if rate is None else rate)
            principal, accrued = (principal + paid + accrued, ZERO) if adds else (principal + paid, accrued)
        return self._scale + max(principal, ZERO), self._scale + max(-principal, ZERO)
