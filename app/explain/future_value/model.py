"""What a tool may assume about a future value, and the figures that people quote from one.

A `Model` can say more than our own form can. `try_build_plan` turns it back into a plan where one exists.
"""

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
from ...report.sentences import Sentences
from ..problem import Figure, Figures, Unit, make_period_rates

_sentences = Sentences("future_value/conventions.txt")

# A number of periods this close to a whole number is that number.
_PERIOD_NOISE = Decimal("1e-13")

# A figure of weight 0 is quoted only when it is the plan's answer.
BALANCE = Figure("future_value", "future value", 0.02)
REAL_BALANCE = Figure("real_value", "future value in today’s money", 0.5)
INTEREST = Figure("interest", "total interest", 0.15)
TOTAL_PAID = Figure("total_paid", "total of the payments", 0.1)
CONTRIBUTIONS = Figure("contributions", "total paid in, with the starting amount", 0.02)
STARTING_AMOUNT = Figure("present_value", "starting amount", 0)
PAYMENT = Figure("payment", "payment", 0)
CHANGE_AMOUNT = Figure("solved_amount", "amount", 0)
RATE = Figure("rate", "rate", 0, Unit.PERCENT)

INTEREST_FROM_ROUNDED_PAYMENT = INTEREST.make_variant(_sentences.payment_times_count(), 0.1, is_rounding=True)
TOTAL_FROM_ROUNDED_PAYMENT = TOTAL_PAID.make_variant(_sentences.payment_times_count(), 0.07, is_rounding=True)
PERIOD_RATES = make_period_rates(RATE)


class TimeFigures(NamedTuple):
    """The figures in which tools report one moment, such as when the target is reached."""

    years: Figure  # to the end of the period in which it happens, as we count it
    exact_years: Figure  # with the formula's fraction of a period
    completed_years: Figure  # without the last, shorter period
    periods: Figure
    exact_periods: Figure
    completed_periods: Figure
    years_since_first_withdrawal: Figure
    age: Figure

    @classmethod
    def build(cls, key: str, exact_key: str, name: str, weight: float) -> "TimeFigures":
        """Return the figures for a moment. The keys are the JSON names of `years` and `exact_years`."""
        years = Figure(key, name, weight, Unit.YEARS)
        periods = Figure("payments", "number of periods", 0.5 * weight, Unit.COUNT)
        exact = _sentences.fraction_of_a_period()
        completed = _sentences.completed_periods()
        return cls(
            years=years,
            exact_years=replace(years.make_variant(exact, 0.8 * weight), key=exact_key),
            completed_years=years.make_variant(completed, 0.25 * weight),
            periods=periods,
            exact_periods=periods.make_variant(exact, 0.2 * weight),
            completed_periods=periods.make_variant(completed, 0.12 * weight),
            years_since_first_withdrawal=years.make_variant(_sentences.since_drawing(), 0.5 * weight),
            age=years.make_variant(_sentences.as_an_age(), 0.5 * weight),
        )

    def count_our_way(self, plan: Plan, years: Decimal) -> Figures:
        """Return the two figures that we give for a moment `years` from the start."""
        return {self.years: years, self.periods: years * plan.rows_per_year}

    def count_every_way(self, plan: Plan, exact_periods: Decimal, per_year: int) -> Figures:
        """Return every figure for a moment. `exact_periods` includes the fraction of the last period."""
        years = (exact_periods - _PERIOD_NOISE).to_integral_value(ROUND_CEILING) / per_year
        completed_years = (exact_periods + _PERIOD_NOISE).to_integral_value(ROUND_FLOOR) / per_year
        figures = self.count_our_way(plan, years)
        figures[self.exact_years] = exact_periods / per_year
        figures[self.exact_periods] = exact_periods
        figures[self.completed_years] = completed_years
        figures[self.completed_periods] = completed_years * plan.rows_per_year
        first_withdrawal = _find_first_withdrawal(plan)
        if plan.pmt >= 0 and first_withdrawal and years > as_decimal(first_withdrawal):
            figures[self.years_since_first_withdrawal] = years - as_decimal(first_withdrawal)
        if plan.age:
            figures[self.age] = plan.age + years
        return figures


TIME_TO_TARGET = TimeFigures.build("term", "exact_term", "length of time", 1.0)
TIME_TO_RUN_OUT = TimeFigures.build("ended_at", "ended_at", "time until the money runs out", 0.3)

ANSWER_FIGURES = {
    Unknown.FV: BALANCE,
    Unknown.PV: STARTING_AMOUNT,
    Unknown.PMT: PAYMENT,
    Unknown.AMOUNT: CHANGE_AMOUNT,
    Unknown.RATE: RATE,
    Unknown.TIME: TIME_TO_TARGET.years,
}


class Timing(Enum):
    """When in its period a payment is made."""

    END = auto()
    BEGIN = auto()
    HALF_THE_INTEREST = auto()  # it earns half of the period's interest
    HALF_THE_TIME = auto()  # it compounds for half of the period
    ONE_COMPOUNDING_EARLY = auto()  # just before the period's last interest is added


class InterimInterest(Enum):
    """What a payment earns between two compounding dates."""

    EQUIVALENT = auto()  # it grows at the same pace as the starting amount
    SEPARATE = auto()  # payments compound at their own frequency
    SEPARATE_FOR_A_YEAR = auto()  # likewise, but they join the balance at the end of each year
    SIMPLE = auto()  # simple interest until the next compounding date
    NOTHING = auto()  # nothing until the next compounding date
    NOTHING_EVER = auto()  # a flat-rate loan, on which payments never reduce the interest


class TaxMethod(Enum):
    """How tax is taken."""

    FROM_RATE = auto()
    FROM_RATE_AFTER_FEE = auto()
    EACH_YEAR = auto()  # from that year's gain
    GAIN_AT_END = auto()
    BALANCE_AT_END = auto()


class FeeMethod(Enum):
    """How the yearly fee is taken."""

    FROM_RATE = auto()
    YEAR_END = auto()  # from the balance, once a year
    EVENLY = auto()  # a year's growth is multiplied by 1 − fee
    MONTHLY = auto()  # a twelfth of it from the balance each month
    MONTHLY_AFTER_PAYMENT = auto()
    DIVIDED = auto()  # a year's growth is divided by 1 + fee


class InflationMethod(Enum):
    """How inflation is allowed for: by deflating the closing balance, or by lowering the rate."""

    AT_END = auto()  # divide by (1 + inflation) ^ years
    AT_END_MONTHLY = auto()  # divide by (1 + inflation / 12) ^ months
    AT_END_AS_DISCOUNT = auto()  # multiply by (1 − inflation) ^ years
    REAL_RATE = auto()  # a year's growth is divided by 1 + inflation
    REAL_QUOTED_RATE = auto()  # the quoted rate becomes (1 + rate) / (1 + inflation) − 1
    SUBTRACTED = auto()  # the quoted rate becomes rate − inflation


class RiseMethod(Enum):
    """How a payment's yearly increase is applied."""

    YEARLY = auto()  # from the second year
    FROM_THE_FIRST_YEAR = auto()
    IN_TWELFTHS = auto()  # at every payment, by the increase ÷ the payments in a year
    SMOOTHLY = auto()  # at every payment, compounding to the increase over a year


_INTERIM_INTEREST_BY_METHOD = {
    Method.EQUIVALENT: InterimInterest.EQUIVALENT,
    Method.SEPARATE: InterimInterest.SEPARATE,
    Method.SIMPLE: InterimInterest.SIMPLE,
}
_METHOD_BY_INTERIM_INTEREST = {interim: method for method, interim in _INTERIM_INTEREST_BY_METHOD.items()}


class Model(NamedTuple):
    """Everything that one tool assumes about a plan. The amounts of money stay in the plan."""

    rate: Decimal
    term: Fraction
    rate_is_effective: bool
    compounding: int
    frequency: int
    timing: Timing
    interim_interest: InterimInterest
    growth: Decimal  # the payment's yearly increase
    tax: Decimal
    fee: Decimal
    target_is_real: bool
    payment_scale: Decimal = ONE  # each of the tool's payments is this many of ours
    later_rate_scale: int = 1  # each rate that a change sets is multiplied by this
    # How many years later than ours the lump sums fall, and the changes of payment or rate.
    lump_delay: Fraction = Fraction(0)
    stage_delay: Fraction = Fraction(0)

    # Our own form can express only the defaults of the remaining fields.
    tax_method: TaxMethod = TaxMethod.FROM_RATE
    fee_method: FeeMethod = FeeMethod.FROM_RATE
    inflation_method: InflationMethod = InflationMethod.AT_END
    rise_method: RiseMethod = RiseMethod.YEARLY
    rate_scale: Decimal = ONE  # 365/360 for a year of 360 days
    counts_part_payment: bool = False  # as a spreadsheet does with a fractional N
    # One payment more (1) or fewer (−1) at either end of the term.
    extra_at_start: int = 0
    extra_at_end: int = 0
    # The decimals of a percent to which each rate is rounded. 0 means that it is not rounded.
    payment_rate_places: int = 0
    compounding_rate_places: int = 0
    effective_rate_places: int = 0
    withdrawal_timing: Timing | None = None  # None if it is the same as for deposits
    # Whether a later payment in today's money is raised for the inflation before it begins.
    inflates_from_today: bool = True

    @property
    def grows_in_todays_money(self) -> bool:
        """Whether inflation is taken out of the rate, so that the balance is already in today's money."""
        return self.inflation_method in (
            InflationMethod.REAL_RATE,
            InflationMethod.REAL_QUOTED_RATE,
            InflationMethod.SUBTRACTED,
        )

    def regroup_payments(self, frequency: int) -> "Model":
        """Return a model that pays the same total each year, in `frequency` payments if that is positive."""
        if frequency <= 0:
            return self
        scale = self.payment_scale * self.frequency / frequency
        return self._replace(frequency=frequency, payment_scale=scale)


def build_model(plan: Plan) -> Model:
    """Return the assumptions under which our own engine works `plan`."""
    return Model(
        rate=plan.rate,
        term=plan.term,
        rate_is_effective=plan.rate_is_effective,
        compounding=plan.compounding,
        frequency=plan.frequency,
        timing=Timing.BEGIN if plan.in_advance else Timing.END,
        interim_interest=_INTERIM_INTEREST_BY_METHOD[plan.method],
        growth=plan.growth,
        tax=plan.tax,
        fee=plan.fee,
        target_is_real=plan.fv_is_real,
    )


def try_build_plan(model: Model, our_plan: Plan) -> Plan | None:
    """Return our plan under the model's assumptions, or None if our form cannot express them."""
    method = _METHOD_BY_INTERIM_INTEREST.get(model.interim_interest)
    if not method or model.compounding not in COMPOUNDINGS.values():
        return None
    if our_plan.in_periods and (model.compounding != 1 or method is not Method.EQUIVALENT):
        return None
    # A payment of another size would be the answer to another question.
    if model.payment_scale != ONE and (our_plan.solve is Unknown.PMT or our_plan.unknown_change):
        return None

    changes = []
    for change in delay_changes(our_plan, model.lump_delay, model.stage_delay):
        if change.kind is ChangeKind.PAYMENT:
            change = change._replace(amount=change.amount * model.payment_scale)
        elif change.kind is ChangeKind.RATE:
            change = change._replace(amount=change.amount * model.later_rate_scale)
        changes.append(change)
    plan = our_plan._replace(
        pmt=our_plan.pmt * model.payment_scale,
        changes=tuple(changes),
        rate=model.rate,
        term=model.term,
        rate_is_effective=model.rate_is_effective,
        compounding=model.compounding,
        frequency=model.frequency,
        in_advance=model.timing is Timing.BEGIN,
        method=method,
        growth=model.growth,
        tax=model.tax,
        fee=model.fee,
        fv_is_real=model.target_is_real,
    )
    if not _is_accepted_by_form(plan):
        return None
    # The scales and the delays are now in the plan. Any other difference is something that it cannot say.
    if build_model(plan) != model._replace(
        payment_scale=ONE, later_rate_scale=1, lump_delay=Fraction(0), stage_delay=Fraction(0)
    ):
        return None
    if model.compounding == Compounding.NEVER:
        return plan._replace(method=Method.EQUIVALENT, rate_is_effective=False)
    return plan


def _is_accepted_by_form(plan: Plan) -> bool:
    """Return whether the plan is within the form's limits, with no two stages of a kind starting together."""
    stages = [(change.kind, change.after) for change in plan.changes if change.kind is not ChangeKind.ONCE]
    return (
        len(set(stages)) == len(stages)
        and all(abs(change.amount) <= MAX_AMOUNT and change.after <= plan.max_term for change in plan.changes)
        and abs(plan.pmt) <= MAX_AMOUNT
        and 0 <= plan.term <= plan.max_term
    )


def build_query(our_plan: Plan, model: Model, figure: Figure, *, in_cents: bool = False) -> str:
    """Return the query string of a plan that gives `figure` under `model`, or "" if there is none."""
    plan = try_build_plan(model, our_plan._replace(in_cents=in_cents, spread=None))
    if not plan or plan.term > longest_term(plan):
        return ""
    if figure is BALANCE:
        return query_for_plan(plan.as_projection()._replace(stop_at_zero=False))
    stop_at_zero = figure in TIME_TO_RUN_OUT or (plan.stops and plan.solve is Unknown.TIME)
    return query_for_plan(plan._replace(stop_at_zero=stop_at_zero))


def is_staged(plan: Plan) -> bool:
    """Return whether the plan has to be worked a year at a time, because no one formula gives its answer."""
    return bool(plan.changes) or (plan.solve is Unknown.TIME and plan.has_payments and bool(plan.growth))


def delay_changes(plan: Plan, lump_delay: Fraction, stage_delay: Fraction) -> tuple[Change, ...]:
    """Return the plan's changes in order of time, each moved by its delay, which may be negative.

    Nothing moves to before the start, and a stage that begins with the plan stays there.
    """

    def move(change: Change) -> Change:
        is_lump = change.kind in (ChangeKind.ONCE, ChangeKind.YEARLY)
        delay = lump_delay if is_lump else stage_delay
        if not delay or (not is_lump and not change.after):
            return change
        return change._replace(after=max(change.after + delay, Fraction(0)))

    return tuple(sorted(map(move, plan.changes), key=lambda change: change.after))


def collect_figures(outcome: Outcome, first_crossing: Crossing | None) -> Figures:
    """Return the figures of a plan that our own engine has run. `first_crossing` is its first zero."""
    plan = outcome.plan
    figures = compute_totals(plan, outcome.account.closing)
    if plan.inflation:
        figures[REAL_BALANCE] = figures[BALANCE] / price_growth(plan).over(plan.term)
    if plan.solved_amount is not None:
        figures[ANSWER_FIGURES[plan.solve]] = plan.solved_amount
    elif plan.solve is Unknown.RATE:
        figures[RATE] = plan.rate * 100
    elif plan.solve is Unknown.TIME:
        figures |= TIME_TO_TARGET.count_our_way(plan, as_decimal(plan.term))
    elif first_crossing and first_crossing.runs_out:
        figures |= TIME_TO_RUN_OUT.count_our_way(plan, as_decimal(first_crossing.time))
    return figures


def compute_totals(plan: Plan, closing: Position) -> Figures:
    """Return the balance, the interest and the totals paid, for a plan that ends at `closing`."""
    balance, paid_in, taken_out = closing
    figures = {BALANCE: balance, INTEREST: balance - plan.pv - paid_in + taken_out}
    if paid_in or taken_out:
        figures[TOTAL_PAID] = max(paid_in, taken_out)
    if plan.pv > 0 and paid_in:
        figures[CONTRIBUTIONS] = plan.pv + paid_in
    return figures


def _find_first_withdrawal(plan: Plan) -> Fraction | None:
    """Return the time of the first change that takes money out, if there is one."""
    for change in plan.changes:
        if change.kind is not ChangeKind.RATE and change.amount < 0:
            return change.after
    return None
