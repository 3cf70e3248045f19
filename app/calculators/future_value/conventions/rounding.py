"""Tools that round as they go: how far that can move a figure, and the figure under each way of doing it."""

from collections.abc import Iterator
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal
from functools import partial
from typing import NamedTuple

from ....explain.subject import Figures, Habit, Rounding, Trial
from ....finance.arithmetic import ONE, rounded, unit
from ....finance.limits import NEVER
from ....finance.plan import Plan, Solve
from .arithmetic import Arithmetic
from .figures import BALANCE, INTEREST, PAYMENT, TOTAL
from .model import Between, Charging, Model, Rising, Taxing, Timing

_MOST_PERIODS = 1600


class _Way(NamedTuple):
    habit: Habit
    is_whole: bool = False
    is_yearly: bool = False
    rounding: str = ROUND_HALF_UP


_AS_ON_A_STATEMENT = Habit("Interest is rounded each time that it is added, as on a statement.", 0.1, True)
_OTHER_WAYS = (
    _Way(Habit("The balance is rounded at the end of each year.", 0.03), is_yearly=True),
    _Way(Habit("Interest is rounded down each time that it is added.", 0.01), rounding=ROUND_DOWN),
    _Way(Habit("Interest is rounded to a whole unit each time that it is added.", 0.02), is_whole=True),
    _Way(Habit("Interest is rounded down to a whole unit each time.", 0.01), True, rounding=ROUND_DOWN),
    _Way(Habit("The balance is rounded to a whole unit each year.", 0.02), is_whole=True, is_yearly=True),
)


def rounding_of(plan: Plan, arithmetic: Arithmetic) -> Rounding[Model]:
    return Rounding(
        (BALANCE, INTEREST, TOTAL), partial(_drift, arithmetic), partial(_replays, plan, arithmetic)
    )


def _drift(arithmetic: Arithmetic, model: Model) -> tuple[Decimal, Decimal]:
    periods = max(Decimal(int(model.term * model.frequency)), ONE)
    most = max(arithmetic.factors(model._replace(growth=Decimal(0), scale=ONE)).payments, periods)
    # Three standard deviations of a sum of even errors.
    return most / periods.sqrt(), most


def _replays(
    plan: Plan, arithmetic: Arithmetic, trial: Trial[Model], whole: bool
) -> Iterator[tuple[Habit, Figures]]:
    """For a model that one balance and one rate can follow. `whole` allows rounding to whole units."""
    model, pmt = trial.model, trial.figures.get(PAYMENT, plan.pmt)
    periods = model.term * model.frequency if plan.has_payments else model.term * max(model.compounding, 1)
    is_plain = (model.taxing, model.charging, model.rising) == (Taxing.RATE, Charging.RATE, Rising.YEARLY)
    is_plain &= model.between is Between.EQUIVALENT and model.timing in (Timing.END, Timing.BEGIN)
    if (
        not is_plain
        or model.compounding == NEVER
        or periods.denominator > 1
        or not 0 < periods <= _MOST_PERIODS
    ):
        return
    pace = arithmetic.pace(model)
    per_year = int(periods / model.term)
    rate = pace.payment.rate if plan.has_payments else pace.compounding.every(per_year).rate
    # Whoever is owed money nearly always rounds it.
    usual = _AS_ON_A_STATEMENT._replace(weight=0.4) if plan.pv < 0 else _AS_ON_A_STATEMENT
    for way in (_Way(usual), *_OTHER_WAYS):
        if whole or not way.is_whole:
            step, balance, paid = unit(0 if way.is_whole else plan.places), plan.pv, Decimal(0)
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
            total = plan.fv - plan.pv - interest if plan.solve is Solve.PMT else paid
            yield way.habit, {BALANCE: balance, INTEREST: interest, TOTAL: total}
