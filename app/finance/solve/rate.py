"""The opening rate at which a plan meets its target."""

from decimal import Decimal

from ..arithmetic import DIGITS, ONE, ZERO, precise, relative_noise
from ..bank import BankAccount
from ..formula import FormulaAccount
from ..limits import MAX_RATE
from ..plan import ChangeKind, Plan
from ..rates import compounded, gross_rate, net_rate, target_of
from ..refusal import Reason, Refusal
from ..roots import find_all, find_only, narrow
from ..running import digits_for
from ..timeline import Timeline
from .simple import AtAnyRate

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
        self._timeline, self._target = Timeline(self._plan), target_of(plan, plan.term)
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
        raise Refusal(Reason.NET_RATE_TOO_LOW)
    equation = _Equation(plan)
    (credit, debit), (more_credit, more_debit) = equation.sides(ZERO), equation.sides(Decimal("0.0314159"))
    if abs(credit - debit - more_credit + more_debit) <= (credit + debit) * relative_noise():
        raise Refusal(Reason.RATE_HAS_NO_EFFECT)

    grid = [lowest, *(point for point in _GRID if lowest < point < highest), highest + _EDGE]
    find = find_only if equation.has_one_root_at_most else find_all
    nets = [net for net in find(equation.ratio, grid) if net <= highest] if credit and debit else []
    if not nets:
        raise Refusal(Reason.EVERY_RATE_ENDS_ABOVE if credit > debit else Reason.EVERY_RATE_ENDS_BELOW)

    # Of two rates equally near zero, the positive one comes first.
    nearest, *others = sorted(nets, key=lambda net: (abs(gross_rate(plan, net)), -net))
    other = gross_rate(plan, others[0]) if others else None
    with precise(digits := digits_for(max(equation.sides(nearest)))):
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
