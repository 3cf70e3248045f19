"""From the rate as typed to the factors by which money grows."""

from decimal import Decimal
from fractions import Fraction
from math import gcd
from typing import NamedTuple

from .arithmetic import ONE, geometric_sum, root
from .limits import CONTINUOUS, NEVER
from .plan import Plan
from .refusal import Reason, Refusal

_MAX_ROOT_DEGREE = 10_000

# In years, exactly: a month is no finite decimal.
Time = Fraction | int


class Growth(NamedTuple):
    """Multiplication by `factor`, `per_year` times a year, part periods included."""

    factor: Decimal
    per_year: int

    @property
    def rate(self) -> Decimal:
        return self.factor - ONE

    def over(self, years: Time) -> Decimal:
        return self.power(years.numerator * self.per_year, years.denominator)

    def every(self, per_year: int) -> "Growth":
        """The same growth, in steps of another length."""
        return self if per_year == self.per_year else Growth(self.power(self.per_year, per_year), per_year)

    def annuity(self, periods: int) -> Decimal:
        """((1 + i)^N − 1)/i, and N when i is 0."""
        return geometric_sum(self.factor, periods)

    def power(self, numerator: int, denominator: int) -> Decimal:
        """The growth over numerator/denominator periods."""
        if numerator % denominator == 0:
            return self.factor ** (numerator // denominator)
        common = gcd(numerator, denominator)
        if (degree := denominator // common) > _MAX_ROOT_DEGREE:
            return self.factor ** (Decimal(numerator) / denominator)
        return root(self.factor, degree) ** (numerator // common)


class Rates(NamedTuple):
    net: Decimal  # after tax and fee, in the plan's own rate type
    nominal: Decimal
    compounding: Growth  # monthly steps stand in for continuous compounding
    lump: Growth  # the same, in steps of one row of the schedule
    payment: Growth

    @property
    def effective(self) -> Decimal:
        return self.compounding.factor**self.compounding.per_year - ONE


def prices_of(plan: Plan) -> Growth:
    return Growth(ONE + plan.inflation, 1)


def target_of(plan: Plan, term: Time) -> Decimal:
    """The balance that meets the target at that time."""
    return plan.fv * prices_of(plan).over(term) if plan.fv_is_real else plan.fv


def net_rate(plan: Plan, rate: Decimal) -> Decimal:
    return (rate * (ONE - plan.tax) if rate > 0 else rate) - plan.fee


def gross_rate(plan: Plan, net: Decimal) -> Decimal:
    """The rate to type so that `net` is left after tax and fee."""
    before_fee = net + plan.fee
    return before_fee / (ONE - plan.tax) if before_fee > 0 else before_fee


def compounded(nominal: Decimal, per_year: int) -> Growth:
    if per_year == CONTINUOUS:
        return Growth((nominal / 12).exp(), 12)
    return Growth(ONE + nominal / per_year, per_year)


def rates_of(plan: Plan, rate: Decimal) -> Rates:
    """`rate` is as typed: the opening one, or that of a change."""
    net, times = net_rate(plan, rate), plan.compounding
    if net <= -1:
        raise Refusal(Reason.NET_RATE_TOO_LOW)
    if times == NEVER:
        # Nothing compounds. This only gives the rate for one row.
        compounding, nominal = compounded(net, plan.rows_a_year), net
    elif plan.rate_is_effective:
        compounding = Growth(ONE + net, 1).every(times or 12)
        nominal = compounding.rate * times if times else (ONE + net).ln()
    else:
        compounding, nominal = compounded(net, times), net
    lump = compounding.every(plan.rows_a_year)
    if not plan.compounds_separately:
        return Rates(net, nominal, compounding, lump, lump.every(plan.frequency))
    if nominal <= -plan.frequency:
        raise Refusal(Reason.PAYMENT_RATE_TOO_LOW)
    return Rates(net, nominal, compounding, lump, compounded(nominal, plan.frequency))
