"""Solving for the opening rate at which a plan meets its target.

No formula gives the rate, so it is searched for. At each trial rate, the credit is what the money paid in
grows to, and the debit is what the money taken out grows to, plus the target. A rate fits where
credit ÷ debit is 1. The search is on the net rate, after tax and fee, as a fraction a year.
"""

from collections.abc import Iterator
from decimal import Decimal
from functools import cache
from itertools import groupby, pairwise
from typing import NamedTuple

from ..arithmetic import DIGITS, ONE, ZERO, decimal_context, geometric_sum, relative_noise
from ..limits import MAX_RATE
from ..rates import Compounding, compounded
from ..roots import find_all_roots, find_root_between, find_single_root
from .account_factory import digits_needed
from .bank_account import MONEY_IN, MONEY_OUT, BankAccount
from .formula_account import FormulaAccount
from .plan import ChangeKind, NoSolution, Plan, Reason
from .timeline import Timeline, convert_rate, gross_rate, net_rate, target_balance

# A tiny step in the rate: enough to stay off −100%, or to bracket a root that is already known.
_EPSILON = Decimal("1e-30")
# An arbitrary rate that is compared with 0, to see whether the rate matters at all.
_PROBE_RATE = Decimal("0.0314159")

# The net rates that are tried first, in thousandths. Each is nudged, so that no round answer falls on one.
_NEGATIVE_THOUSANDTHS = (-999, -990, -900, -700, -500, -300, -150, -60, -20, -4)
_POSITIVE_THOUSANDTHS = (4, 20, 50, 90, 150, 250, 400, 650, 1000, 1600, 2500, 4000, 6500)
_GRID = [Decimal(f"{point}.0137035999e-3") for point in _NEGATIVE_THOUSANDTHS + _POSITIVE_THOUSANDTHS]


def solve_rate(plan: Plan) -> tuple[Decimal, Decimal | None]:
    """Return the fitting rate that is nearest zero, and the next nearest if there is one.

    Both are as they would be typed, before tax and fee. Raises NoSolution if no rate fits.

    While the cash flows change sign at most twice, the ratio turns at most once, and the search misses
    nothing. The separate method's two rates, or changes that go back and forth, can add turns.
    """
    lowest = _lowest_net_rate(plan) + _EPSILON
    highest = net_rate(plan, MAX_RATE)
    if highest <= lowest:
        raise NoSolution(Reason.NET_RATE_TOO_LOW)

    equation = _RateEquation(plan)
    net_rates = _find_net_rates(equation, lowest, highest)
    # Of two rates that are equally near zero, the positive one comes first.
    nearest, *others = sorted(net_rates, key=lambda net: (abs(gross_rate(plan, net)), -net))
    other_rate = gross_rate(plan, others[0]) if others else None

    digits = digits_needed(max(equation.credit_and_debit(nearest)))
    with decimal_context(digits):
        if digits > DIGITS:
            # Huge figures cancel at this rate, so it needs more digits for the plan to end on its target.
            ratio = _RateEquation(plan).ratio
            left = nearest - _EPSILON / 2
            right = nearest + _EPSILON / 2
            if (ratio(left) > 1) != (ratio(right) > 1):
                nearest = min(find_root_between(ratio, left, right), highest)
        return gross_rate(plan, nearest), other_rate


def _lowest_net_rate(plan: Plan) -> Decimal:
    """Return the net rate that the answer must be above, which is usually −100%.

    By the separate method, an effective rate above that can already make a payment period's rate −100%.
    """
    pays_less_often = plan.compounding == Compounding.CONTINUOUS or plan.frequency < plan.compounding
    if plan.rate_is_effective and plan.compounds_separately and pays_less_often:
        lowest_nominal = Decimal(-plan.frequency)
        lowest_effective = compounded(lowest_nominal, plan.compounding).every(1).rate
        return max(lowest_effective, _EPSILON - ONE)
    return -ONE


def _find_net_rates(equation: "_RateEquation", lowest: Decimal, highest: Decimal) -> list[Decimal]:
    """Return the net rates from `lowest` to `highest` that fit, or raise NoSolution if there is none."""
    credit, debit = equation.credit_and_debit(ZERO)
    probe_credit, probe_debit = equation.credit_and_debit(_PROBE_RATE)
    effect_of_rate = abs(credit - debit - probe_credit + probe_debit)
    if effect_of_rate <= (credit + debit) * relative_noise():
        raise NoSolution(Reason.RATE_HAS_NO_EFFECT)

    net_rates = []
    # With money on only one side, no rate can make the two sides equal.
    if credit and debit:
        inner_points = [point for point in _GRID if lowest < point < highest]
        grid = [lowest, *inner_points, highest + _EPSILON]
        find_roots = find_single_root if equation.has_one_root_at_most else find_all_roots
        net_rates = [net for net in find_roots(equation.ratio, grid) if net <= highest]
    if not net_rates:
        raise NoSolution(Reason.EVERY_RATE_ENDS_ABOVE if credit > debit else Reason.EVERY_RATE_ENDS_BELOW)
    return net_rates


class _RateEquation:
    """A plan's credit and debit at any net opening rate. Create it in the Decimal context that uses it."""

    def __init__(self, plan: Plan) -> None:
        # Trial rates are already net, so tax and fee are taken off the later rates here, and then dropped.
        changes = []
        for change in plan.changes:
            if change.kind is ChangeKind.RATE:
                change = change._replace(amount=net_rate(plan, change.amount))
            changes.append(change)
        self._plan = plan._replace(rate=ZERO, fee=ZERO, tax=ZERO, changes=tuple(changes))
        self._timeline = Timeline(self._plan)
        self._target = target_balance(plan, plan.term)
        self._simple_model = None
        if plan.has_simple_interest:
            self._simple_model = _SimpleInterestModel(BankAccount(self._plan, self._timeline))

    def credit_and_debit(self, rate: Decimal) -> tuple[Decimal, Decimal]:
        """Return two figures, neither negative, whose difference is the future value less the target."""
        if self._simple_model:
            credit, debit = self._simple_model.credit_and_debit(rate)
        else:
            account = FormulaAccount(self._plan._replace(rate=rate), self._timeline)
            credit, debit = account.credit_and_debit()
        return credit + max(-self._target, ZERO), debit + max(self._target, ZERO)

    def ratio(self, rate: Decimal) -> Decimal:
        """Return credit ÷ debit, which is 1 at a rate that fits."""
        credit, debit = self.credit_and_debit(rate)
        return credit / debit

    @property
    def has_one_root_at_most(self) -> bool:
        """Whether all the money goes one way and then the other, so that only one rate can fit.

        That is Descartes's rule of signs. It does not hold for a plan with two rates.
        """
        if self._plan.has_two_rates:
            return False
        end = self._timeline.end
        # Each flow is an amount with its first and last tick. The target counts as taken out at the end.
        flows = [(stream.amount, stream.first_tick, stream.last_tick) for stream in self._timeline.streams]
        flows.append((self._plan.pv, 0, 0))
        flows.append((-self._target, end, end))

        ticks_in: list[int] = []
        ticks_out: list[int] = []
        for amount, first_tick, last_tick in flows:
            if amount > 0:
                ticks_in += (first_tick, last_tick)
            elif amount < 0:
                ticks_out += (first_tick, last_tick)
        if not ticks_in or not ticks_out:
            return True
        return max(ticks_in) <= min(ticks_out) or max(ticks_out) <= min(ticks_in)


class _Span(NamedTuple):
    """A stretch of time at one rate, in which simple interest accrues and is not credited before its end."""

    rate: Decimal | None  # nominal, or None for the opening rate, which is the unknown
    years: Decimal  # its length
    paid: Decimal  # the total of its amounts
    amount_years: Decimal  # the sum of each amount times the years from its date to the span's end
    credits_interest: bool  # whether interest is credited at its end


class _SimpleInterestModel:
    """A simple-interest plan at any opening rate, without visiting every payment again for each trial.

    The account is walked once and summed up as spans. The money in and the money out then grow apart, so
    that their ratio changes smoothly with the rate.
    """

    def __init__(self, account: BankAccount) -> None:
        self._plan = account.plan
        self._padding = min(account.credit_and_debit())
        self._spans_in = _count_repeats(_split_into_spans(account, MONEY_IN))
        self._spans_out = _count_repeats(_split_into_spans(account, MONEY_OUT))

    def credit_and_debit(self, opening_rate: Decimal) -> tuple[Decimal, Decimal]:
        """Return two figures, neither negative, whose difference is the future value at that rate."""
        nominal = convert_rate(self._plan, opening_rate).nominal
        savings = max(self._plan.pv, ZERO)
        debt = max(-self._plan.pv, ZERO)
        credit = _grow_through_spans(savings, self._spans_in, nominal)
        debit = _grow_through_spans(debt, self._spans_out, nominal)
        # At a negative rate, simple interest can take either below zero, so both are lifted clear of it.
        lift = self._padding - min(credit, debit, ZERO)
        return credit + lift, debit + lift


def _split_into_spans(account: BankAccount, direction: int) -> Iterator[_Span]:
    """Yield the account's spans in order, with only the money that moves in `direction`, as positive."""
    timeline = account.timeline
    amounts = account.amounts_by_tick(direction)
    years = paid = amount_years = ZERO
    for previous, entry in pairwise(account.entries):
        elapsed = Decimal(entry.tick - previous.tick) / timeline.ticks_per_year
        years += elapsed
        amount_years += paid * elapsed
        paid += amounts.get(entry.tick, ZERO)

        credits_interest = entry.tick % account.ticks_per_credit == 0 or entry.tick == timeline.end
        if credits_interest or entry.stage != previous.stage:
            has_opening_rate = timeline.stages[previous.stage].rate is None
            rate = None if has_opening_rate else account.stage_rates[previous.stage].nominal
            yield _Span(rate, years, paid, amount_years, credits_interest)
            years = paid = amount_years = ZERO


def _count_repeats(spans: Iterator[_Span]) -> list[tuple[_Span, int]]:
    """Collapse each run of equal spans into the span and the number of times that it comes in a row."""
    return [(span, len(list(repeats))) for span, repeats in groupby(spans)]


def _grow_through_spans(principal: Decimal, spans: list[tuple[_Span, int]], opening_rate: Decimal) -> Decimal:
    """Return what `principal` and the spans' amounts grow to. Each span comes with its number of repeats."""

    @cache
    def compound(years: Decimal, rate: Decimal, count: int) -> tuple[Decimal, Decimal]:
        """Return (1 + i)^N and the annuity factor for N = `count` spans, where i = years × rate."""
        factor = ONE + years * rate
        return factor**count, geometric_sum(factor, count)

    accrued = ZERO
    for (span_rate, years, paid, amount_years, credits_interest), count in spans:
        rate = opening_rate if span_rate is None else span_rate
        if not credits_interest:
            for _ in range(count):
                accrued += (principal * years + amount_years) * rate
                principal += paid
            continue

        # The first of these spans also credits whatever had accrued before it.
        accrued += (principal * years + amount_years) * rate
        principal = principal + paid + accrued
        accrued = ZERO
        if count > 1:
            # The others start with nothing accrued, so they are an annuity.
            growth, annuity = compound(years, rate, count - 1)
            principal = principal * growth + (paid + amount_years * rate) * annuity
    return principal
