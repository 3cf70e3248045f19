"""Every assumption that a calculator makes about a plan, whether or not our own form can express it."""

from collections.abc import Iterator
from decimal import Decimal
from enum import Enum, auto
from fractions import Fraction
from typing import NamedTuple

from ....explain.subject import Convention
from ....finance.arithmetic import ONE
from ....finance.future_value.plan import Change, ChangeKind, Method, Plan, Solve
from ....finance.limits import COMPOUNDINGS, MAX_AMOUNT, NEVER


class Timing(Enum):
    END = auto()
    BEGIN = auto()
    HALF_THE_INTEREST = auto()
    HALF_THE_TIME = auto()
    ONE_COMPOUNDING_EARLY = auto()


class Between(Enum):
    """What payments earn between two compounding dates."""

    EQUIVALENT = auto()
    SEPARATE = auto()
    SEPARATE_FOR_A_YEAR = auto()
    SIMPLE = auto()
    NOTHING = auto()
    NOTHING_EVER = auto()


class Taxing(Enum):
    RATE = auto()
    RATE_AFTER_FEE = auto()
    EACH_YEAR = auto()
    GAIN_AT_END = auto()
    ALL_AT_END = auto()


class Charging(Enum):
    """How the fee is taken."""

    RATE = auto()
    YEAR_END = auto()
    EVENLY = auto()
    MONTHLY = auto()
    MONTHLY_AFTER_PAYMENT = auto()
    DIVIDED = auto()


class Deflating(Enum):
    """How inflation is allowed for."""

    AT_END = auto()
    AT_END_MONTHLY = auto()
    AT_END_AS_DISCOUNT = auto()
    REAL_RATE = auto()
    REAL_QUOTED_RATE = auto()
    SUBTRACTED = auto()


class Rising(Enum):
    YEARLY = auto()
    FROM_THE_FIRST_YEAR = auto()
    IN_TWELFTHS = auto()
    SMOOTHLY = auto()


class Model(NamedTuple):
    rate: Decimal
    term: Fraction
    is_effective: bool
    compounding: int
    frequency: int
    timing: Timing
    between: Between
    growth: Decimal
    tax: Decimal
    fee: Decimal
    target_is_real: bool
    scale: Decimal = ONE  # each of the tool's payments is so many of ours
    # In years: how much later one-offs and yearly amounts fall, and changes of payment or rate.
    lumps_later: Fraction = Fraction(0)
    stages_later: Fraction = Fraction(0)
    # A plan of ours has only the defaults of the rest.
    taxing: Taxing = Taxing.RATE
    charging: Charging = Charging.RATE
    deflating: Deflating = Deflating.AT_END
    rising: Rising = Rising.YEARLY
    rate_scale: Decimal = ONE
    is_fractional: bool = False  # whether part of a payment counts
    extra_at_start: int = 0
    extra_at_end: int = 0
    payment_rate_places: int = 0
    compounding_rate_places: int = 0
    effective_rate_places: int = 0
    withdrawal_timing: Timing | None = None  # where it is not that of deposits
    real_from_today: bool = True  # or else a payment in today's money is raised only once it has begun

    @property
    def grows_in_todays_money(self) -> bool:
        return self.deflating in (Deflating.REAL_RATE, Deflating.REAL_QUOTED_RATE, Deflating.SUBTRACTED)

    def regrouped(self, frequency: int) -> "Model":
        """The same total each year, in another number of payments."""
        if frequency <= 0:
            return self
        return self._replace(frequency=frequency, scale=self.scale * self.frequency / frequency)


Table = Iterator[Convention[Model]]

_BETWEEN = {
    Method.EQUIVALENT: Between.EQUIVALENT,
    Method.SEPARATE: Between.SEPARATE,
    Method.SIMPLE: Between.SIMPLE,
}
_METHODS = {between: method for method, between in _BETWEEN.items()}


def is_staged(plan: Plan) -> bool:
    """Whether it has to be walked, since no one formula gives its answer."""
    return bool(plan.changes) or (plan.solve is Solve.TIME and plan.has_payments and bool(plan.growth))


def model_of(plan: Plan) -> Model:
    return Model(
        rate=plan.rate,
        term=plan.term,
        is_effective=plan.rate_is_effective,
        compounding=plan.compounding,
        frequency=plan.frequency,
        timing=Timing.BEGIN if plan.in_advance else Timing.END,
        between=_BETWEEN[plan.method],
        growth=plan.growth,
        tax=plan.tax,
        fee=plan.fee,
        target_is_real=plan.fv_is_real,
    )


def changes_under(plan: Plan, lumps_later: Fraction, stages_later: Fraction) -> tuple[Change, ...]:
    """Nothing moves to before the start, and a stage that begins with the plan stays there."""

    def moved(change: Change) -> Change:
        is_lump = change.kind in (ChangeKind.ONCE, ChangeKind.YEARLY)
        later = lumps_later if is_lump else stages_later if change.after else 0
        return change._replace(after=max(change.after + later, Fraction(0))) if later else change

    return tuple(sorted(map(moved, plan.changes), key=lambda it: it.after))


def plan_of(model: Model, ours: Plan) -> Plan | None:
    """Our plan under those assumptions, where the form can express them."""
    if model.between not in _METHODS or model.compounding not in COMPOUNDINGS.values():
        return None
    # Another size of payment would be the answer to another question.
    if model.scale != ONE and (ours.solve is Solve.PMT or ours.unknown_change):
        return None
    changes = [
        it._replace(amount=it.amount * model.scale) if it.kind is ChangeKind.PAYMENT else it
        for it in changes_under(ours, model.lumps_later, model.stages_later)
    ]
    stages = [(it.kind, it.after) for it in changes if it.kind is not ChangeKind.ONCE]
    if len(set(stages)) < len(stages) or any(
        abs(it.amount) > MAX_AMOUNT or it.after > ours.max_term for it in changes
    ):
        return None
    if ours.in_periods and (model.compounding, model.between) != (1, Between.EQUIVALENT):
        return None
    compounds = model.compounding != NEVER
    plan = ours._replace(
        pmt=ours.pmt * model.scale,
        changes=tuple(changes),
        term=model.term,
        rate_is_effective=model.is_effective,
        compounding=model.compounding,
        frequency=model.frequency,
        in_advance=model.timing is Timing.BEGIN,
        method=_METHODS[model.between],
        growth=model.growth,
        tax=model.tax,
        fee=model.fee,
        fv_is_real=model.target_is_real,
    )
    is_allowed = abs(plan.pmt) <= MAX_AMOUNT and 0 <= plan.term <= plan.max_term
    if not is_allowed or model_of(plan) != model._replace(
        scale=ONE, lumps_later=Fraction(0), stages_later=Fraction(0)
    ):
        return None
    return plan if compounds else plan._replace(method=Method.EQUIVALENT, rate_is_effective=False)
