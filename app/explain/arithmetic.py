"""A plan computed the way another tool might: the arithmetic behind each convention."""

from decimal import Decimal
from enum import Enum, auto
from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple

from ..finance.arithmetic import ONE, ZERO, as_decimal, geometric_sum, rounded
from ..finance.plan import MAX_BALANCE, ChangeKind, Plan, Solve
from ..finance.projection import fractional_factor
from ..finance.rates import Growth, Rates, rates_of, target_of
from ..finance.refusal import Reason, Refusal
from ..finance.running import run
from ..finance.solve import solve
from ..finance.streams import Stream

# Inflation near −100% makes a real rate so vast that compounding it would overflow.
_MAX_NOMINAL, _MAX_EFFECTIVE = 100, 10**40


class Between(Enum):
    """What money earns between two compounding dates."""

    COMPOUND = auto()
    SIMPLE = auto()
    NOTHING = auto()


class Variant(NamedTuple):
    """A plan, and the departures from our model that a Plan cannot express."""

    plan: Plan
    between: Between = Between.COMPOUND
    payments_regrouped: bool = False  # into one for each compounding period
    fractional_count: bool = False
    extra_at_start: int = 0
    extra_at_end: int = 0
    payment_rate_places: int | None = None
    compounding_rate_places: int | None = None
    deflated: bool = False

    @property
    def is_ours(self) -> bool:
        return self == Variant(self.plan)


class Figures(NamedTuple):
    future_value: Decimal
    solved_amount: Decimal | None  # the starting amount or payment that would meet the target


def figures_of(variant: Variant) -> Figures:
    """Unrounded. Raises Refusal past the usual limits."""
    plan = variant.plan
    if plan.rate > (_MAX_EFFECTIVE if plan.rate_is_effective else _MAX_NOMINAL):
        raise Refusal(Reason.BALANCE_TOO_LARGE)
    if plan.changes or plan.stops or plan.runs_by_date:
        return _as_a_plan(variant)
    lump, payments = _factors(variant)
    if abs(plan.pv * lump) + abs(plan.pmt * payments) > MAX_BALANCE:
        raise Refusal(Reason.BALANCE_TOO_LARGE)
    solved, target = None, target_of(plan, plan.term)
    if plan.solve is Solve.PV:
        solved = (target - plan.pmt * payments) / lump
    elif plan.solve is Solve.PMT and payments:
        solved = (target - plan.pv * lump) / payments
    is_usable = solved is not None and abs(solved) <= MAX_BALANCE
    return Figures(plan.pv * lump + plan.pmt * payments, solved if is_usable else None)


def _as_a_plan(variant: Variant) -> Figures:
    """Only the conventions that our own engine can run apply to a plan that changes or stops."""
    plan = variant.plan
    if not variant.is_ours:
        raise Refusal(Reason.RATE_HAS_NO_EFFECT)
    return Figures(
        run(plan).closing.balance, solve(plan).plan.solved_amount if plan.solved_amount is not None else None
    )


def _factors(variant: Variant) -> tuple[Decimal, Decimal]:
    """The future value of a starting amount of 1, and of payments of 1."""
    plan, scale = variant.plan, ONE
    if variant.payments_regrouped and plan.compounding:
        scale = Decimal(plan.frequency) / plan.compounding
        plan = plan._replace(frequency=plan.compounding)
    rates, count = _rates(variant._replace(plan=plan)), _payments_by(plan, plan.term)
    stream = Stream(ChangeKind.PAYMENT, 0, 1, count + 1, ONE, ONE + plan.growth, plan.frequency)
    wait = rates.payment.over(plan.term - Fraction(count - plan.in_advance, plan.frequency))

    def worth(count: int) -> Decimal:
        return stream.worth(0, count, rates.payment.factor) * wait if count else ZERO

    lump, payments = rates.compounding.over(plan.term), worth(count)
    if variant.between is not Between.COMPOUND and plan.compounding:
        lump, payments = _between_dates(plan, rates, variant.between is Between.SIMPLE)
    elif variant.fractional_count and not plan.growth:
        payments = fractional_factor(plan, rates.payment)

    if count and variant.extra_at_start:
        payments += worth(count + variant.extra_at_start) - worth(count)
    if count and variant.extra_at_end:
        payments += (
            stream.amount_at(count) if variant.extra_at_end > 0 else -stream.amount_at(count - 1) * wait
        )

    prices = Growth(ONE + plan.inflation, 1).over(plan.term) if variant.deflated else ONE
    return lump / prices, payments * scale / prices


def _payments_by(plan: Plan, time: Fraction) -> int:
    return ceil(time * plan.frequency) if plan.in_advance else floor(time * plan.frequency)


def _rates(variant: Variant) -> Rates:
    plan = variant.plan
    rates = rates_of(plan, plan.rate)
    separate = plan.compounds_separately
    if variant.payment_rate_places and plan.has_payments:
        payment = _rounded(rates.payment, variant.payment_rate_places)
        if not separate:
            return rates._replace(payment=payment, compounding=payment)
        lump = (
            _rounded(rates.compounding, variant.payment_rate_places)
            if plan.compounding
            else rates.compounding
        )
        return rates._replace(payment=payment, compounding=lump)
    if variant.compounding_rate_places and plan.compounding:
        lump = _rounded(rates.compounding, variant.compounding_rate_places)
        return rates._replace(
            compounding=lump, payment=rates.payment if separate else lump.every(plan.frequency)
        )
    return rates


def _rounded(growth: Growth, places_of_percent: int) -> Growth:
    factor = ONE + rounded(growth.rate, places_of_percent + 2)
    if not factor:
        raise Refusal(Reason.NET_RATE_TOO_LOW)
    return Growth(factor, growth.per_year)


def _between_dates(plan: Plan, rates: Rates, simple: bool) -> tuple[Decimal, Decimal]:
    """Both factors when interest compounds only on compounding dates.

    The dates repeat each year, so one year is worked payment by payment and the rest is a series.
    """
    times, per_year = plan.compounding, plan.frequency
    growth = rates.compounding.every(times)

    def one_year(length: Fraction) -> tuple[Decimal, Decimal]:
        dates, stub = divmod(length * times, 1)
        tail = ONE + growth.rate * as_decimal(stub) if simple else growth.over(stub / times)
        rate = growth.rate if simple else ZERO
        compounded, waiting, reached = ZERO, ZERO, 0
        for number in range(1, _payments_by(plan, length) + 1):
            # In compounding periods, the payment falls `wait / per_year` before date number `date`.
            position = (number - plan.in_advance) * times
            date, wait = -(-position // per_year), -position % per_year
            if date > dates:
                waiting += ONE + rate * as_decimal(length * times - Fraction(position, per_year))
                continue
            compounded = compounded * growth.factor ** (date - reached) + ONE + rate * wait / per_year
            reached = date
        return growth.factor**dates * tail, compounded * growth.factor ** (dates - reached) * tail + waiting

    years, rest = divmod(plan.term, 1)
    (year_growth, year_payments), (rest_growth, rest_payments) = one_year(Fraction(1)), one_year(rest)
    raised = ONE + plan.growth
    whole_years = year_payments * geometric_sum(year_growth / raised, years) * raised ** (years - 1)
    return year_growth**years * rest_growth, whole_years * rest_growth + raised**years * rest_payments
