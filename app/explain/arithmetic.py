"""A plan computed the way another tool might: the arithmetic behind each convention."""

from decimal import Decimal
from enum import Enum, auto
from fractions import Fraction
from typing import NamedTuple

from ..finance.account import Account
from ..finance.arithmetic import ONE, ZERO, as_decimal, geometric_sum, rounded
from ..finance.plan import MAX_BALANCE, Plan, Solve
from ..finance.rates import Growth, Rates, rates_of
from ..finance.refusal import Reason, Refusal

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
    lump, payments = _factors(variant)
    if abs(plan.pv * lump) + abs(plan.pmt * payments) > MAX_BALANCE:
        raise Refusal(Reason.BALANCE_TOO_LARGE)
    solved = None
    if plan.solve is Solve.PV:
        solved = (plan.fv - plan.pmt * payments) / lump
    elif plan.solve is Solve.PMT and payments:
        solved = (plan.fv - plan.pv * lump) / payments
    is_usable = solved is not None and abs(solved) <= MAX_BALANCE
    return Figures(plan.pv * lump + plan.pmt * payments, solved if is_usable else None)


def _factors(variant: Variant) -> tuple[Decimal, Decimal]:
    """The future value of a starting amount of 1, and of payments of 1."""
    plan, scale = variant.plan, ONE
    if variant.payments_regrouped and plan.compounding:
        scale = Decimal(plan.frequency) / plan.compounding
        plan = plan._replace(frequency=plan.compounding)
    account = Account(plan, _rates(variant._replace(plan=plan)))
    count = account.payments_by(plan.term)

    lump = account.lump_factor(plan.term)
    if variant.between is not Between.COMPOUND and plan.compounding:
        lump, payments = _between_dates(account, variant.between is Between.SIMPLE)
    elif variant.fractional_count and not plan.growth:
        payments = account.fractional_factor()
    else:
        payments = account.payments_factor(plan.term)

    if count and variant.extra_at_start:
        with_extra = account.payments_factor(plan.term, count + variant.extra_at_start)
        payments += with_extra - account.payments_factor(plan.term)
    if count and variant.extra_at_end > 0:
        payments += account.paid(count + 1) - account.paid(count)
    elif count and variant.extra_at_end < 0:
        last = account.paid(count) - account.paid(count - 1)
        payments -= last * account.rates.payment.over(plan.term - account.payment_date(count))

    prices = Growth(ONE + plan.inflation, 1).over(plan.term) if variant.deflated else ONE
    return lump / prices, payments * scale / prices


def _rates(variant: Variant) -> Rates:
    plan = variant.plan
    rates = rates_of(plan)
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


def _between_dates(account: Account, simple: bool) -> tuple[Decimal, Decimal]:
    """Both factors when interest compounds only on compounding dates.

    The dates repeat each year, so one year is worked payment by payment and the rest is a series.
    """
    plan = account.plan
    times, per_year = plan.compounding, plan.frequency
    growth = account.rates.compounding.every(times)

    def one_year(length: Fraction) -> tuple[Decimal, Decimal]:
        dates, stub = divmod(length * times, 1)
        tail = ONE + growth.rate * as_decimal(stub) if simple else growth.over(stub / times)
        rate = growth.rate if simple else ZERO
        compounded, waiting, reached = ZERO, ZERO, 0
        for number in range(1, account.payments_by(length) + 1):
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
