"""The opening rate at which a plan meets its target."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cache
from itertools import groupby, pairwise
from typing import NamedTuple

from ..arithmetic import DIGITS, ONE, ZERO, decimal_context, geometric_sum, relative_noise
from ..limits import MAX_RATE
from ..rates import compounded
from ..roots import find_all, find_only, narrow
from .account_factory import digits_for
from .bank_account import BankAccount
from .formula_account import FormulaAccount
from .plan import ChangeKind, NoSolution, Plan, Reason
from .timeline import Timeline, convert_rate, gross_rate, net_rate, target_balance

# A simple-interest plan's closing balance at any opening rate, without visiting every payment again.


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
        rate, start = convert_rate(self._plan, opening_rate).nominal, self._plan.pv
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


_EDGE = Decimal("1e-30")
# Net rates in thousandths, nudged so that no round answer falls on a grid point.
_LOSSES = (-999, -990, -900, -700, -500, -300, -150, -60, -20, -4)
_GAINS = (4, 20, 50, 90, 150, 250, 400, 650, 1000, 1600, 2500, 4000, 6500)
_GRID = [Decimal(f"{point}.0137035999e-3") for point in _LOSSES + _GAINS]


class _Equation:
    """The plan at any net opening rate. Make it in the Decimal context in which it is used."""

    def __init__(self, plan: Plan) -> None:
        changes = (
            c._replace(amount=net_rate(plan, c.amount)) if c.kind is ChangeKind.RATE else c
            for c in plan.changes
        )
        self._plan = plan._replace(rate=ZERO, fee=ZERO, tax=ZERO, changes=tuple(changes))
        self._timeline, self._target = Timeline(self._plan), target_balance(plan, plan.term)
        self._simple = AtAnyRate(BankAccount(self._plan, self._timeline)) if plan.is_simple else None

    def sides(self, rate: Decimal) -> tuple[Decimal, Decimal]:
        """What counts for the target, and what counts against it."""
        if self._simple:
            credit, debit = self._simple.sides(rate)
        else:
            credit, debit = FormulaAccount(self._plan._replace(rate=rate), self._timeline).sides()
        return credit + max(-self._target, ZERO), debit + max(self._target, ZERO)

    def ratio(self, rate: Decimal) -> Decimal:
        credit, debit = self.sides(rate)
        return credit / debit

    @property
    def has_one_root_at_most(self) -> bool:
        """All the money goes one way and then the other, so by Descartes’s rule only one rate can fit."""
        end = self._timeline.end
        spans = [(it.amount, it.first, it.date(it.length - 1)) for it in self._timeline.streams]
        spans += [(self._plan.pv, 0, 0), (-self._target, end, end)]
        ins, outs = ([t for amount, *ends in spans if amount * side > 0 for t in ends] for side in (1, -1))
        in_order = not ins or not outs or max(ins) <= min(outs) or max(outs) <= min(ins)
        return in_order and not self._plan.has_two_rates


def solve_rates(plan: Plan) -> tuple[Decimal, Decimal | None]:
    """The fitting rate nearest zero, as it would be typed, and the next if there is one.

    While the cash flows change sign at most twice, the ratio turns at most once, and the search misses
    nothing. Two rates (`separate`), or changes that go back and forth, can add turns.
    """
    lowest, highest = _lowest_net_rate(plan) + _EDGE, net_rate(plan, MAX_RATE)
    if highest <= lowest:
        raise NoSolution(Reason.NET_RATE_TOO_LOW)
    equation = _Equation(plan)
    (credit, debit), (more_credit, more_debit) = equation.sides(ZERO), equation.sides(Decimal("0.0314159"))
    if abs(credit - debit - more_credit + more_debit) <= (credit + debit) * relative_noise():
        raise NoSolution(Reason.RATE_HAS_NO_EFFECT)

    grid = [lowest, *(point for point in _GRID if lowest < point < highest), highest + _EDGE]
    find = find_only if equation.has_one_root_at_most else find_all
    nets = [net for net in find(equation.ratio, grid) if net <= highest] if credit and debit else []
    if not nets:
        raise NoSolution(Reason.EVERY_RATE_ENDS_ABOVE if credit > debit else Reason.EVERY_RATE_ENDS_BELOW)

    # Of two rates equally near zero, the positive one comes first.
    nearest, *others = sorted(nets, key=lambda net: (abs(gross_rate(plan, net)), -net))
    other = gross_rate(plan, others[0]) if others else None
    with decimal_context(digits := digits_for(max(equation.sides(nearest)))):
        if digits > DIGITS:
            ratio, left, right = _Equation(plan).ratio, nearest - _EDGE / 2, nearest + _EDGE / 2
            if (ratio(left) > 1) != (ratio(right) > 1):
                nearest = min(narrow(ratio, left, right), highest)
        return gross_rate(plan, nearest), other


def _lowest_net_rate(plan: Plan) -> Decimal:
    """−100%, or the effective rate at which rate ÷ payments a year would get there first."""
    slower_payments = not plan.compounding or plan.frequency < plan.compounding
    if plan.rate_is_effective and plan.compounds_separately and slower_payments:
        lowest = compounded(Decimal(-plan.frequency), plan.compounding).every(1).rate
        return max(lowest, _EDGE - ONE)
    return -ONE
