"""From the rate as typed to the factors by which money grows."""

from decimal import Decimal
from enum import IntEnum
from fractions import Fraction
from math import gcd
from typing import NamedTuple

from .arithmetic import ONE, geometric_sum, nth_root

# Part.


class Compounding(IntEnum):
    """The two ways of adding interest that are not a number of times a year."""

    CONTINUOUS = 0
    NEVER = -1


FREQUENCIES = {
    "annually": 1,
    "semiannually": 2,
    "quarterly": 4,
    "monthly": 12,
    "semimonthly": 24,
    "biweekly": 26,
    "weekly": 52,
    "daily": 365,
}


COMPOUNDINGS = FREQUENCIES | {"continuous": Compounding.CONTINUOUS, "never": Compounding.NEVER}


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
        return nth_root(self.factor, degree) ** (numerator // common)


def compounded(nominal: Decimal, per_year: int) -> Growth:
    if per_year == Compounding.CONTINUOUS:
        return Growth((nominal / 12).exp(), 12)
    return Growth(ONE + nominal / per_year, per_year)
