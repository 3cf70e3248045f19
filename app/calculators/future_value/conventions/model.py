"""Every assumption that a calculator makes about a plan, whether or not our own form can express it."""

from decimal import Decimal
from enum import Enum, auto
from fractions import Fraction
from typing import NamedTuple

from ....finance.arithmetic import ONE
from ....finance.limits import COMPOUNDINGS, MAX_AMOUNT, NEVER
from ....finance.plan import Method, Plan, Solve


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

    def regrouped(self, frequency: int) -> "Model":
        """The same total each year, in another number of payments."""
        if frequency <= 0:
            return self
        return self._replace(frequency=frequency, scale=self.scale * self.frequency / frequency)


_BETWEEN = {
    Method.EQUIVALENT: Between.EQUIVALENT,
    Method.SEPARATE: Between.SEPARATE,
    Method.SIMPLE: Between.SIMPLE,
}
_METHODS = {between: method for method, between in _BETWEEN.items()}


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


def plan_of(model: Model, ours: Plan) -> Plan | None:
    """Our plan under those assumptions, where the form can express them."""
    if model.between not in _METHODS or model.compounding not in COMPOUNDINGS.values():
        return None
    # Another size of payment would be the answer to another question.
    if model.scale != ONE and (ours.solve is Solve.PMT or ours.changes):
        return None
    if ours.in_periods and (model.compounding, model.between) != (1, Between.EQUIVALENT):
        return None
    compounds = model.compounding != NEVER
    plan = ours._replace(
        pmt=ours.pmt * model.scale,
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
    if not is_allowed or model_of(plan) != model._replace(scale=ONE):
        return None
    return plan if compounds else plan._replace(method=Method.EQUIVALENT, rate_is_effective=False)
