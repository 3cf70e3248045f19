"""Every assumption that a calculator makes about a plan, whether or not our own form can express it."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from enum import Enum, auto
from fractions import Fraction
from typing import NamedTuple

from ...calculators.future_value.links import query_for_plan
from ...finance.arithmetic import ONE, as_decimal
from ...finance.future_value.account import Crossing, Position
from ...finance.future_value.account_factory import longest_term
from ...finance.future_value.plan import Change, ChangeKind, Method, Plan, Unknown
from ...finance.future_value.result import Outcome
from ...finance.future_value.timeline import price_growth
from ...finance.limits import MAX_AMOUNT
from ...finance.rates import COMPOUNDINGS, Compounding
from ...inputs.form import how_often
from ...report.sentences import Sentences
from ..problem import Convention, Figure, Figures, Unit

say = Sentences("future_value/conventions.txt")


def in_words(times_a_year: int) -> str:
    return {1: "once a year", Compounding.NEVER: "only at the end"}.get(times_a_year) or how_often(
        times_a_year
    ).lower()


# The figures that people quote, and our own.


_NOISE = Decimal("1e-13")

BALANCE = Figure("future_value", "future value", 0.02)
REAL = Figure("real_value", "future value in today’s money", 0.5)
INTEREST = Figure("interest", "total interest", 0.15)
TOTAL = Figure("total_paid", "total of the payments", 0.1)
PUT_IN = Figure("contributions", "total paid in, with the starting amount", 0.02)
INTEREST_BY_PAYMENT = INTEREST.make_variant(say.payment_times_count(), 0.1, is_rounding=True)
TOTAL_BY_PAYMENT = TOTAL.make_variant(say.payment_times_count(), 0.07, is_rounding=True)
START = Figure("present_value", "starting amount", 0)
PAYMENT = Figure("payment", "payment", 0)
AMOUNT = Figure("solved_amount", "amount", 0)
RATE = Figure("rate", "rate", 0, Unit.PERCENT)
PERIOD_RATE = RATE.make_variant(say.rate_for_a_period(), 0.1)


class Times(NamedTuple):
    """The ways in which tools give one moment."""

    years: Figure  # to the end of its period
    exact: Figure
    completed: Figure
    periods: Figure
    exact_periods: Figure
    completed_periods: Figure
    since_drawing: Figure
    age: Figure

    @classmethod
    def of(cls, key: str, name: str, weight: float) -> "Times":
        years = Figure(key, name, weight, Unit.YEARS)
        periods = Figure("payments", "number of periods", 0.5 * weight, Unit.COUNT)
        fraction, completed = say.fraction_of_a_period(), say.completed_periods()
        return cls(
            years,
            replace(years.make_variant(fraction, 0.8 * weight), key="exact_term" if key == "term" else key),
            years.make_variant(completed, 0.25 * weight),
            periods,
            periods.make_variant(fraction, 0.2 * weight),
            periods.make_variant(completed, 0.12 * weight),
            years.make_variant(say.since_drawing(), 0.5 * weight),
            years.make_variant(say.as_an_age(), 0.5 * weight),
        )

    def ours(self, plan: Plan, years: Decimal) -> Figures:
        return {self.years: years, self.periods: years * plan.rows_per_year}

    def theirs(self, plan: Plan, periods: Decimal, per_year: int) -> Figures:
        """`periods` has the formula's fraction of the last."""
        whole = (periods - _NOISE).to_integral_value(ROUND_CEILING) / per_year
        completed, exact = (periods + _NOISE).to_integral_value(ROUND_FLOOR) / per_year, periods / per_year
        figures = self.ours(plan, whole) | {self.exact: exact, self.exact_periods: periods}
        figures |= {self.completed: completed, self.completed_periods: completed * plan.rows_per_year}
        drawing = (it.after for it in plan.changes if it.kind is not ChangeKind.RATE and it.amount < 0)
        if plan.pmt >= 0 and (since := next(drawing, None)) and whole > as_decimal(since):
            figures[self.since_drawing] = whole - as_decimal(since)
        return figures | ({self.age: plan.age + whole} if plan.age else {})


TO_TARGET = Times.of("term", "length of time", 1.0)
TO_RUNNING_OUT = Times.of("ended_at", "time until the money runs out", 0.3)

_ANSWERS = {
    Unknown.FV: BALANCE,
    Unknown.PV: START,
    Unknown.PMT: PAYMENT,
    Unknown.AMOUNT: AMOUNT,
    Unknown.RATE: RATE,
    Unknown.TIME: TO_TARGET.years,
}


def answer_of(plan: Plan) -> Figure:
    return _ANSWERS[plan.solve]


def totals_of(plan: Plan, closing: Position) -> Figures:
    balance, paid_in, taken_out = closing
    figures = {BALANCE: balance, INTEREST: balance - plan.pv - paid_in + taken_out}
    if paid_in or taken_out:
        figures[TOTAL] = max(paid_in, taken_out)
    return figures | ({PUT_IN: plan.pv + paid_in} if plan.pv > 0 and paid_in else {})


def figures_of_ours(outcome: Outcome, crossing: Crossing | None) -> Figures:
    """From our own engine. `crossing` is the first."""
    plan, account = outcome.plan, outcome.account
    figures = totals_of(plan, account.closing)
    if plan.inflation:
        figures[REAL] = figures[BALANCE] / price_growth(plan).over(plan.term)
    if plan.solved_amount is not None:
        figures[answer_of(plan)] = plan.solved_amount
    elif plan.solve is Unknown.RATE:
        figures[RATE] = plan.rate * 100
    elif plan.solve is Unknown.TIME:
        figures |= TO_TARGET.ours(plan, as_decimal(plan.term))
    elif crossing and crossing.runs_out:
        figures |= TO_RUNNING_OUT.ours(plan, as_decimal(crossing.time))
    return figures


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
    return bool(plan.changes) or (plan.solve is Unknown.TIME and plan.has_payments and bool(plan.growth))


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
    if model.scale != ONE and (ours.solve is Unknown.PMT or ours.unknown_change):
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
    compounds = model.compounding != Compounding.NEVER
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


# The link that applies a model, where our form can.


def query_under(ours: Plan, model: Model, figure: Figure, *, in_cents: bool = False) -> str:
    plan = plan_of(model, ours._replace(in_cents=in_cents, spread=None))
    if not plan or plan.term > longest_term(plan):
        return ""
    if figure is BALANCE:
        return query_for_plan(plan.as_run()._replace(stop_at_zero=False))
    return query_for_plan(
        plan._replace(stop_at_zero=figure in TO_RUNNING_OUT or (plan.stops and plan.solve is Unknown.TIME))
    )
