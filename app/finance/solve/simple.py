"""A simple-interest plan's closing balance at any opening rate, without visiting every payment again."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from ..arithmetic import ZERO
from ..bank import BankAccount, Entry
from ..rates import rates_of


class _Stretch(NamedTuple):
    """A time at one rate, in which no interest is added."""

    rate: Decimal | None  # None for the opening rate
    years: Decimal
    paid: Decimal
    held: Decimal  # each amount paid, times the years that it is held
    adds: bool  # whether interest is added at its end


class AtAnyRate:
    """What goes in and what goes out grow apart, so that their ratio changes smoothly with the rate."""

    def __init__(self, account: BankAccount) -> None:
        self._plan, self._scale = account.plan, min(account.sides())
        self._ins = list(_stretches(account, lambda entry: entry.paid_in))
        self._outs = list(_stretches(account, lambda entry: entry.taken_out))

    def sides(self, opening_rate: Decimal) -> tuple[Decimal, Decimal]:
        """As `Account.sides`. At a negative rate, simple interest can take either part below zero."""
        rate, start = rates_of(self._plan, opening_rate).nominal, self._plan.pv
        ins, outs = _grown(max(start, ZERO), self._ins, rate), _grown(max(-start, ZERO), self._outs, rate)
        lift = self._scale - min(ins, outs, ZERO)
        return ins + lift, outs + lift


def _stretches(account: BankAccount, total: Callable[[Entry], Decimal]) -> Iterator[_Stretch]:
    line, years, paid, held = account.timeline, ZERO, ZERO, ZERO
    for before, entry in pairwise(account.entries):
        span = Decimal(entry.tick - before.tick) / line.year
        years, held = years + span, held + paid * span
        paid += total(entry) - total(before)
        adds = entry.tick % account.adding_gap == 0 or entry.tick == line.end
        if adds or entry.stage != before.stage:
            is_opening = line.stages[before.stage].rate is None
            yield _Stretch(
                None if is_opening else account.stage_rates[before.stage].nominal, years, paid, held, adds
            )
            years = paid = held = ZERO


def _grown(principal: Decimal, stretches: list[_Stretch], opening_rate: Decimal) -> Decimal:
    accrued = ZERO
    for rate, years, paid, held, adds in stretches:
        accrued += (principal * years + held) * (opening_rate if rate is None else rate)
        principal, accrued = (principal + paid + accrued, ZERO) if adds else (principal + paid, accrued)
    return principal
