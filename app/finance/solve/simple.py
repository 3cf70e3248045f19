"""A simple-interest plan's closing balance at any opening rate, without visiting every payment again."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cache
from itertools import groupby, pairwise
from typing import NamedTuple

from ..arithmetic import ONE, ZERO, geometric_sum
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
    """What goes in and what goes out grow apart, so that their ratio changes smoothly with the rate."""

    def __init__(self, account: BankAccount) -> None:
        self._plan, self._scale = account.plan, min(account.sides())
        self._ins, self._outs = (
            [(stretch, len(list(run))) for stretch, run in groupby(_stretches(account, way))]
            for way in (1, -1)
        )

    def sides(self, opening_rate: Decimal) -> tuple[Decimal, Decimal]:
        """As `Account.sides`. At a negative rate, simple interest can take either part below zero."""
        rate, start = rates_of(self._plan, opening_rate).nominal, self._plan.pv
        ins, outs = _grown(max(start, ZERO), self._ins, rate), _grown(max(-start, ZERO), self._outs, rate)
        lift = self._scale - min(ins, outs, ZERO)
        return ins + lift, outs + lift


def _stretches(account: BankAccount, way: int) -> Iterator[_Stretch]:
    line, amounts, years, paid, held = account.timeline, account.amounts(way), ZERO, ZERO, ZERO
    for before, entry in pairwise(account.entries):
        span = Decimal(entry.tick - before.tick) / line.year
        years, held = years + span, held + paid * span
        paid += amounts.get(entry.tick, ZERO)
        adds = entry.tick % account.adding_gap == 0 or entry.tick == line.end
        if adds or entry.stage != before.stage:
            is_opening = line.stages[before.stage].rate is None
            yield _Stretch(
                None if is_opening else account.stage_rates[before.stage].nominal, years, paid, held, adds
            )
            years = paid = held = ZERO


def _grown(principal: Decimal, runs: list[tuple[_Stretch, int]], opening_rate: Decimal) -> Decimal:
    """`runs` has each stretch with how many times running it comes."""

    @cache
    def annuity(years: Decimal, rate: Decimal, count: int) -> tuple[Decimal, Decimal]:
        growth = ONE + years * rate
        return growth**count, geometric_sum(growth, count)

    accrued = ZERO
    for (own_rate, years, paid, held, adds), count in runs:
        rate = opening_rate if own_rate is None else own_rate
        for _ in range(1 if adds else count):
            accrued += (principal * years + held) * rate
            principal += paid
        if adds:
            principal, accrued = principal + accrued, ZERO
        if adds and count > 1:
            # With nothing accrued before them, the others are an annuity.
            grown, summed = annuity(years, rate, count - 1)
            principal = principal * grown + (paid + held * rate) * summed
    return principal
