"""Tools that round as they go: how far that can move a figure, and the figure under each way of doing it."""

from collections.abc import Iterator
from contextlib import suppress
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal
from itertools import islice
from typing import NamedTuple

from ...finance.arithmetic import ONE, rounded, smallest_unit
from ...finance.future_value.plan import NoSolution, Plan, Unknown
from ...finance.rates import Compounding
from ..problem import Figures, NearMiss, QuotedFigure, Refinement, Trial
from .arithmetic import Arithmetic
from .model import (
    BALANCE,
    INTEREST,
    PAYMENT,
    TOTAL,
    Between,
    Charging,
    Model,
    Rising,
    Taxing,
    Timing,
    query_under,
    say,
)

_MOST_PERIODS, _MOST_REPLAYED = 1600, 12
_UNKNOWN_WEIGHT = 0.03


class _Way(NamedTuple):
    name: str
    weight: float
    is_whole: bool = False
    is_yearly: bool = False
    rounding: str = ROUND_HALF_UP


_AS_ON_A_STATEMENT = _Way("statement", 0.1)
_OTHER_WAYS = (
    _Way("yearly", 0.03, is_yearly=True),
    _Way("down", 0.01, rounding=ROUND_DOWN),
    _Way("whole", 0.02, is_whole=True),
    _Way("whole, down", 0.01, is_whole=True, rounding=ROUND_DOWN),
    _Way("whole, yearly", 0.02, is_whole=True, is_yearly=True),
)


def roundings_of(
    plan: Plan, arithmetic: Arithmetic, nearby: list[NearMiss[Model]], quoted: QuotedFigure
) -> Iterator[tuple[NearMiss[Model], Refinement]]:
    """For the likeliest trials that rounding could carry the rest of the way."""
    size = abs(quoted.value)
    close = (
        it for it in nearby if it.figure in (BALANCE, INTEREST, TOTAL) and abs(it.size - size) <= size / 500
    )
    for near in islice(close, _MOST_REPLAYED):
        with suppress(NoSolution, ArithmeticError):
            yield from ((near, it) for it in _details(plan, arithmetic, near, quoted))


def _details(
    plan: Plan, arithmetic: Arithmetic, near: NearMiss[Model], quoted: QuotedFigure
) -> Iterator[Refinement]:
    is_whole, cent = quoted.value == quoted.value.to_integral_value(), smallest_unit(plan.places)
    usual, most = _drift(arithmetic, near.trial.model)
    if abs(near.size - abs(quoted.value)) > most * (1 if is_whole else cent) + quoted.step:
        return
    for way, figures in _replays(plan, arithmetic, near.trial, is_whole):
        if (size := abs(figures[near.figure])) != rounded(near.size, plan.places):
            is_ours = way.name == _AS_ON_A_STATEMENT.name
            query = query_under(plan, near.trial.model, near.figure, in_cents=True) if is_ours else ""
            yield Refinement(size, way.weight, say.rounding(way.name), query=query)
    for step in {cent, ONE} if is_whole else {cent}:
        yield Refinement(near.size, _UNKNOWN_WEIGHT, say.rounding("unknown"), leeway=usual * step)


def _drift(arithmetic: Arithmetic, model: Model) -> tuple[Decimal, Decimal]:
    """How far roundings of up to 1 each period usually carry the end, and the most that they can."""
    periods = max(Decimal(int(model.term * model.frequency)), ONE)
    most = max(arithmetic.factors(model._replace(growth=Decimal(0), scale=ONE)).payments, periods)
    # Three standard deviations of a sum of even errors.
    return most / periods.sqrt(), most


def _replays(
    plan: Plan, arithmetic: Arithmetic, trial: Trial[Model], whole: bool
) -> Iterator[tuple[_Way, Figures]]:
    """For a model that one balance and one rate can follow. `whole` allows rounding to whole units."""
    model, pmt = trial.model, trial.figures.get(PAYMENT, plan.pmt)
    periods = model.term * model.frequency if plan.has_payments else model.term * max(model.compounding, 1)
    is_plain = (model.taxing, model.charging, model.rising) == (Taxing.RATE, Charging.RATE, Rising.YEARLY)
    is_plain &= model.between is Between.EQUIVALENT and model.timing in (Timing.END, Timing.BEGIN)
    if (
        not is_plain
        or model.compounding == Compounding.NEVER
        or periods.denominator > 1
        or not 0 < periods <= _MOST_PERIODS
    ):
        return
    pace = arithmetic.pace(model)
    per_year = int(periods / model.term)
    rate = pace.payment.rate if plan.has_payments else pace.compounding.every(per_year).rate
    # Whoever is owed money nearly always rounds it.
    usual = _AS_ON_A_STATEMENT._replace(weight=0.4) if plan.pv < 0 else _AS_ON_A_STATEMENT
    for way in (usual, *_OTHER_WAYS):
        if whole or not way.is_whole:
            step, balance, paid = smallest_unit(0 if way.is_whole else plan.places), plan.pv, Decimal(0)
            for period in range(int(periods)):
                if period % per_year == 0:
                    payment = rounded(
                        pmt * model.scale * (ONE + model.growth) ** (period // per_year), plan.places
                    )
                interest = (balance + payment if model.timing is Timing.BEGIN else balance) * rate
                if not way.is_yearly:
                    interest = round(interest, 12).quantize(step, way.rounding)
                balance, paid = balance + interest + payment, paid + payment
                if way.is_yearly and (period + 1) % per_year == 0:
                    balance = round(balance, 12).quantize(step, way.rounding)
            interest = balance - plan.pv - paid
            # A loan's last payment makes up for the rounding.
            total = plan.fv - plan.pv - interest if plan.solve is Unknown.PMT else paid
            yield way, {BALANCE: balance, INTEREST: interest, TOTAL: total}
