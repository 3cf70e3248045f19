"""Tools that round as they go: how far that can move a figure, and the figure under each way of doing it."""

from collections.abc import Iterator
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal
from typing import NamedTuple

from ..finance.arithmetic import ONE, rounded, unit
from ..finance.plan import NEVER, Plan, Solve
from .arithmetic import Arithmetic
from .figures import Figure, Figures
from .model import Between, Charging, Model, Rising, Taxing, Timing

DRIFTING = (Figure.BALANCE, Figure.INTEREST, Figure.TOTAL)
_MOST_PERIODS = 1600


class Habit(NamedTuple):
    assumption: str
    weight: float
    is_whole: bool = False
    is_yearly: bool = False
    rounding: str = ROUND_HALF_UP


AS_A_LENDER = Habit("Interest is rounded each time that it is added, as on a statement.", 0.1)
_HABITS = (
    AS_A_LENDER,
    Habit("The balance is rounded at the end of each year.", 0.03, is_yearly=True),
    Habit("Interest is rounded down each time that it is added.", 0.01, rounding=ROUND_DOWN),
    Habit("Interest is rounded to a whole unit each time that it is added.", 0.02, is_whole=True),
    Habit("Interest is rounded down to a whole unit each time.", 0.01, is_whole=True, rounding=ROUND_DOWN),
    Habit("The balance is rounded to a whole unit each year.", 0.02, is_whole=True, is_yearly=True),
)


def drift(model: Model, arithmetic: Arithmetic) -> tuple[Decimal, Decimal]:
    """How far roundings of up to 1 each period usually carry the end, and the most that they can."""
    periods = max(Decimal(int(model.term * model.frequency)), ONE)
    most = max(arithmetic.factors(model._replace(growth=Decimal(0), scale=ONE)).payments, periods)
    # Three standard deviations of a sum of even errors.
    return most / periods.sqrt(), most


def replays(
    model: Model, plan: Plan, pmt: Decimal, arithmetic: Arithmetic, *, whole: bool
) -> Iterator[tuple[Habit, Figures]]:
    """For a model that one balance and one rate can follow. `whole` allows rounding to whole units."""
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
    for habit in _HABITS:
        if whole or not habit.is_whole:
            step, balance, paid = unit(0 if habit.is_whole else plan.places), plan.pv, Decimal(0)
            for period in range(int(periods)):
                if period % per_year == 0:
                    payment = rounded(
                        pmt * model.scale * (ONE + model.growth) ** (period // per_year), plan.places
                    )
                interest = (balance + payment if model.timing is Timing.BEGIN else balance) * rate
                if not habit.is_yearly:
                    interest = round(interest, 12).quantize(step, habit.rounding)
                balance, paid = balance + interest + payment, paid + payment
                if habit.is_yearly and (period + 1) % per_year == 0:
                    balance = round(balance, 12).quantize(step, habit.rounding)
            interest = balance - plan.pv - paid
            # A loan's last payment makes up for the rounding.
            total = plan.fv - plan.pv - interest if plan.solve is Solve.PMT else paid
            yield habit, {Figure.BALANCE: balance, Figure.INTEREST: interest, Figure.TOTAL: total}
