"""The plan's question answered under any model. The balance is that of our answer, run the model's way."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import cache
from math import ceil
from typing import NamedTuple

from ...finance.arithmetic import ONE, ZERO, as_decimal, fraction_of_period_to_zero, rounded, sign
from ...finance.future_value.account import Position
from ...finance.future_value.plan import (
    MAX_WORK,
    Change,
    ChangeKind,
    NoSolution,
    Plan,
    Unknown,
    estimate_work,
)
from ...finance.future_value.result import try_project_outcome
from ...finance.future_value.timeline import Timeline
from ...finance.limits import MAX_BALANCE
from ...finance.rates import Compounding
from ..problem import Figures, WorkBudget
from .arithmetic import Arithmetic, Part
from .model import (
    BALANCE,
    INTEREST,
    INTEREST_BY_PAYMENT,
    PAYMENT,
    PERIOD_RATE,
    RATE,
    REAL,
    START,
    TO_RUNNING_OUT,
    TO_TARGET,
    TOTAL,
    TOTAL_BY_PAYMENT,
    Model,
    Rising,
    Taxing,
    answer_of,
    changes_under,
    figures_of_ours,
    is_staged,
    plan_of,
    totals_of,
)

# A plan that changes, under any model: walked a year at a time, and cut wherever something changes.


LONGEST = 500  # years
_MOST_PIECES = 50_000
# In pieces walked.
_LAYING_OUT, _SETTING_OUT, _CLOSING_IN = 3, 8, 40


class _Piece(NamedTuple):
    """At most a year of one payment at one rate. Times are in payment periods."""

    start: int
    length: Fraction | int
    lump: Decimal  # paid at its start
    rate: Decimal | None  # None for the opening one
    payment: Decimal  # before any rise
    is_real: bool
    years_in: int  # since this payment began


class Reached(NamedTuple):
    periods: Decimal  # with the formula's fraction of the last
    position: Position  # at the end of that period


class Stages:
    def __init__(self, arithmetic: Arithmetic) -> None:
        self._arithmetic, self._ration = arithmetic, WorkBudget(_MOST_PIECES)
        self._pieces = cache(self._laid_out)

    def closing(self, model: Model, plan: Plan) -> Position:
        walk = _Walk(model, plan, self._arithmetic)
        for piece in self._pieces_for(model, plan):
            walk.begin(piece)
            walk.finish(piece.length)
        balance, paid_in, taken_out = walk.position
        if model.taxing is Taxing.GAIN_AT_END:
            balance -= model.tax * (balance - plan.pv - paid_in + taken_out)
        elif model.taxing is Taxing.ALL_AT_END:
            balance -= model.tax * balance
        return Position(balance, paid_in, taken_out)

    def reaching(self, model: Model, plan: Plan, target: Callable[[Decimal], Decimal]) -> Reached | None:
        """When the balance first reaches the target for that many years, if it does within the term."""
        self._ration.spend(_CLOSING_IN)
        walk, side = _Walk(model, plan, self._arithmetic), sign(plan.pv - target(ZERO))

        def height(length: int) -> Decimal:
            lumps, pot, _ = walk.after(length)
            return lumps + pot - target(Decimal(walk.piece.start + length) / model.frequency)

        def is_past(length: int) -> bool:
            return side * height(length) <= 0

        for piece in self._pieces_for(model, plan):
            walk.begin(piece)
            whole = int(piece.length)
            side = side or sign(height(whole))
            if side and piece.lump and is_past(0):
                return Reached(Decimal(piece.start), walk.position)
            if side and whole and is_past(whole):
                length = bisect_left(range(whole + 1), True, lo=1, key=is_past)
                share = fraction_of_period_to_zero(height(length - 1), height(length), walk.part(1)[0].pot)
                walk.finish(length)
                return Reached(piece.start + length - 1 + share, walk.position)
            walk.finish(piece.length)
        return None

    def _pieces_for(self, model: Model, plan: Plan) -> list[_Piece]:
        if model.term > LONGEST or model.compounding == Compounding.NEVER:
            raise ArithmeticError
        pieces = self._pieces(plan, model.frequency, model.term, model.lumps_later, model.stages_later)
        self._ration.spend(len(pieces) + _SETTING_OUT * (1 + len(plan.changes)))
        return pieces

    def _laid_out(self, plan: Plan, per_year: int, term: Fraction, *shifts: Fraction) -> list[_Piece]:
        self._ration.spend(_LAYING_OUT * (ceil(term) + 4 * len(plan.changes)))
        return _pieces_of(plan._replace(frequency=per_year, term=term, changes=changes_under(plan, *shifts)))


class _Walk:
    """Lump sums and payments are two pots, since a model may give them different rates."""

    piece: _Piece

    def __init__(self, model: Model, plan: Plan, arithmetic: Arithmetic) -> None:
        self._model, self._arithmetic = model, arithmetic
        self._lumps, self._pot, self._moved = plan.pv, ZERO, Position(ZERO, ZERO, ZERO)
        self._parts: dict[tuple[object, ...], tuple[Part, Decimal]] = {}

    @property
    def position(self) -> Position:
        return self._moved._replace(balance=self._lumps + self._pot)

    def begin(self, piece: _Piece) -> None:
        self.piece = piece
        if piece.lump:
            self._lumps, self._moved = self._lumps + piece.lump, self._moved.moved(piece.lump)

    def finish(self, length: Fraction | int) -> None:
        self._lumps, self._pot, paid = self.after(length)
        self._moved = self._moved.moved(paid)

    def after(self, length: Fraction | int) -> tuple[Decimal, Decimal, Decimal]:
        """The two pots so many periods into the piece, and what its payments have come to."""
        model, piece = self._model, self.piece
        if not length:
            return self._lumps, self._pot, ZERO
        part, rise = self.part(length)
        rises = piece.start // model.frequency if piece.is_real and model.real_from_today else piece.years_in
        payment = piece.payment * model.scale * rise ** (rises + (model.rising is Rising.FROM_THE_FIRST_YEAR))
        return self._lumps * part.lump, self._pot * part.pot + payment * part.payments, payment * part.total

    def part(self, length: Fraction | int) -> tuple[Part, Decimal]:
        model, piece = self._model, self.piece
        timing = piece.payment < 0 and model.withdrawal_timing
        if (key := (piece.rate, timing, piece.is_real, length)) not in self._parts:
            own = model._replace(
                rate=model.rate if piece.rate is None else piece.rate,
                timing=timing or model.timing,
                growth=self._arithmetic.inflation if piece.is_real else model.growth,
            )
            self._parts[key] = self._arithmetic.part(
                own, length.numerator, length.denominator * model.frequency
            )
        return self._parts[key]


def _pieces_of(plan: Plan) -> list[_Piece]:
    """Anything that falls between two payment dates waits for the later. The last piece has no length."""
    per_year, line = plan.frequency, Timeline(plan)
    end = plan.term * per_year

    def starting(kind: ChangeKind) -> dict[int, Change]:
        return {ceil(it.after * per_year): it for it in plan.changes_in_term if it.kind is kind}

    payments, rates = starting(ChangeKind.PAYMENT), starting(ChangeKind.RATE)
    lumps: dict[int, Decimal] = defaultdict(Decimal)
    for stream in (it for it in line.streams if not it.is_regular):
        for index in range(stream.length):
            lumps[-(-stream.date(index) // line.period)] += stream.amount_at(index)
    years = (start for first in (0, *payments) for start in range(first, ceil(end), per_year))
    starts = sorted(start for start in {*years, *rates, *lumps} if start < end)
    pieces, rate, since, payment, is_real = [], None, 0, plan.pmt, False
    for start, until in zip(starts, [*map(Fraction, starts[1:]), end], strict=False):
        if start in payments:
            since, payment, is_real = start, payments[start].amount, payments[start].is_real
        rate = rates[start].amount if start in rates else rate
        length = until - start if until.denominator > 1 else int(until) - start
        pieces.append(
            _Piece(start, length, lumps.pop(start, ZERO), rate, payment, is_real, (start - since) // per_year)
        )
    return [*pieces, _Piece(ceil(end), 0, sum(lumps.values(), ZERO), rate, ZERO, False, 0)]


_SECANT_STEPS = 14
_SETTLED = Decimal("1e-13")
# Of our own engine, in the steps that `estimate_work` counts.
_SETTING_UP, _MOST_ENGINE_WORK = 150, MAX_WORK // 2


class Answers:
    def __init__(self, plan: Plan) -> None:
        """For a solved plan."""
        self.plan, self.arithmetic = plan, Arithmetic(plan)
        self._stages, self._engine_ration = Stages(self.arithmetic), WorkBudget(_MOST_ENGINE_WORK)
        # A walk by years is exact only for these. A model that is a plan of ours must be exact.
        self._is_walked_exactly = plan.term < LONGEST // 3 and all(it.after % 1 == 0 for it in plan.changes)

    def figures_under(self, model: Model) -> Figures:
        try:
            if not is_staged(self.plan):
                return self._level(model)
            if (
                self._is_walked_exactly
                and model.compounding != Compounding.NEVER
                and not (model.lumps_later % 1 or model.stages_later % 1)
            ):
                return self._staged(model)
            return self._by_engine(model)
        except NoSolution:
            return {}

    def _by_engine(self, model: Model) -> Figures:
        if not (plan := plan_of(model, self.plan._replace(in_cents=False))):
            return self._staged(model)
        if (work := estimate_work(plan) + _SETTING_UP) > _MOST_ENGINE_WORK // 2:
            return {}
        self._engine_ration.spend(work)
        run = try_project_outcome(plan.as_run()._replace(stop_at_zero=False))
        outcome = run if plan.solve is Unknown.FV else try_project_outcome(plan)
        if not (outcome and run):
            return {}
        return figures_of_ours(outcome, next(run.account.crossings(), None)) | {
            BALANCE: run.account.closing.balance
        }

    def _target(self, model: Model) -> Decimal:
        return self.plan.fv * self.arithmetic.prices(model) if model.target_is_real else self.plan.fv

    def _target_after(self, model: Model, years: Decimal) -> Decimal:
        return self.plan.fv * (ONE + self.plan.inflation) ** years if model.target_is_real else self.plan.fv

    def _as_shown(self, model: Model, figures: Figures) -> Figures:
        """Adds today's money and the time at which it runs out to a plain future value."""
        plan, balance = self.plan, figures[BALANCE]
        can_run_out = (
            balance <= 0 <= plan.pv and model.term <= LONGEST and model.compounding != Compounding.NEVER
        )
        if can_run_out and (reached := self._stages.reaching(model, plan, lambda years: ZERO)):
            figures |= TO_RUNNING_OUT.theirs(plan, reached.periods, model.frequency)
        if plan.inflation:
            figures[REAL] = balance / self.arithmetic.prices(model)
        if model.grows_in_todays_money:
            del figures[BALANCE]
        return figures

    def _level(self, model: Model) -> Figures:
        plan, factors, target = self.plan, self.arithmetic.factors(model), self._target(model)
        pv, pmt = plan.pv, plan.pmt
        figures = {BALANCE: pv * factors.lump + pmt * factors.payments}
        match plan.solve:
            case Unknown.FV:
                target = figures[BALANCE]
                figures = self._as_shown(model, figures)
            case Unknown.PV:
                pv = figures[START] = (target - pmt * factors.payments) / factors.lump
            case Unknown.PMT:
                pmt = figures[PAYMENT] = (target - pv * factors.lump) / factors.payments
                if abs(pmt) < MAX_BALANCE:
                    total = figures[TOTAL_BY_PAYMENT] = rounded(pmt, plan.places) * factors.total
                    figures[INTEREST_BY_PAYMENT] = target - pv - total
            case Unknown.RATE:
                return figures | self._rates(model, lambda it: self._level_miss(it, target))
            case _:
                years = _root_near(
                    lambda it: self._level_miss(model, self._target_after(model, it), it),
                    as_decimal(plan.term),
                    highest=2 * plan.max_term,
                )
                per_year = model.frequency if pmt else max(model.compounding, 1)
                exact = {TO_TARGET.years: years, TO_TARGET.periods: years * per_year}
                figures |= TO_TARGET.theirs(plan, years * per_year, per_year) if pmt else exact
                factors = self.arithmetic.factors(model, years)
        figures[INTEREST] = target - pv - pmt * factors.total
        return figures | ({TOTAL: pmt * factors.total} if pmt else {})

    def _level_miss(self, model: Model, target: Decimal, years: Decimal | None = None) -> Decimal:
        plan, (lump, payments, _) = self.plan, self.arithmetic.factors(model, years)
        # Discounted, the miss on a loan is nearly a straight line in the rate.
        is_discounted = years is None and plan.pv * plan.pmt < 0
        return (plan.pv * lump + plan.pmt * payments - target) / (lump if is_discounted else ONE)

    def _rates(self, model: Model, miss: Callable[[Model], Decimal]) -> Figures:
        rate = _root_near(lambda it: miss(model._replace(rate=it)), self.plan.rate)
        return {RATE: rate * 100, PERIOD_RATE: rate * 100 / model.frequency}

    def _staged(self, model: Model) -> Figures:
        plan, stages, target = self.plan, self._stages, self._target(model)
        figures = totals_of(plan, stages.closing(model, plan))
        if plan.solve is Unknown.FV:
            return self._as_shown(model, figures)
        found = {BALANCE: figures[BALANCE]}
        if plan.solve is Unknown.RATE:
            return found | self._rates(model, lambda it: stages.closing(it, plan).balance - target)
        if (ours := plan.solved_amount) is not None:
            # The balance is linear in the amount, and a second of the same sign is timed the same way.
            step = ours or ONE
            other = totals_of(plan, stages.closing(model, plan.with_solved_amount(ours + step)))
            steps = (target - figures[BALANCE]) / (other[BALANCE] - figures[BALANCE])
            interest = figures[INTEREST] + steps * (other[INTEREST] - figures[INTEREST])
            return found | {answer_of(plan): ours + steps * step, INTEREST: interest}
        longer = model._replace(term=Fraction(min(int(2 * plan.term) + 10, LONGEST)))
        if not (reached := stages.reaching(longer, plan, lambda years: self._target_after(model, years))):
            return {}
        found[INTEREST] = totals_of(plan, reached.position)[INTEREST]
        return found | TO_TARGET.theirs(plan, reached.periods, model.frequency)


def _root_near(miss: Callable[[Decimal], Decimal], ours: Decimal, highest: int = 100) -> Decimal:
    """By secants from our own answer, which another convention seldom moves far."""
    before, point = ours, ours * Decimal("1.01") + Decimal("1e-4")
    at_before = miss(before)
    for _ in range(_SECANT_STEPS):
        at_point = miss(point)
        before, at_before, point = (
            point,
            at_point,
            point - at_point * (point - before) / (at_point - at_before),
        )
        if abs(point - before) < _SETTLED:
            return point
        if abs(point) > highest:
            break
    raise ArithmeticError
