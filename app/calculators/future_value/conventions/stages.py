"""A plan that changes, under any model: walked a year at a time, and cut wherever something changes."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import cache
from math import ceil
from typing import NamedTuple

from ....explain.subject import Ration
from ....finance.arithmetic import ZERO, share_of_step, sign
from ....finance.future_value.account import Position
from ....finance.future_value.plan import Change, ChangeKind, Plan
from ....finance.future_value.timeline import Timeline
from ....finance.limits import NEVER
from .arithmetic import Arithmetic, Part
from .model import Model, Rising, Taxing, changes_under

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
        self._arithmetic, self._ration = arithmetic, Ration(_MOST_PIECES)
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
                share = share_of_step(height(length - 1), height(length), walk.part(1)[0].pot)
                walk.finish(length)
                return Reached(piece.start + length - 1 + share, walk.position)
            walk.finish(piece.length)
        return None

    def _pieces_for(self, model: Model, plan: Plan) -> list[_Piece]:
        if model.term > LONGEST or model.compounding == NEVER:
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
