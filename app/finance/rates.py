"""Compounding frequencies, and the conversion of a yearly rate to the factor by which money grows."""

from decimal import Decimal
from enum import IntEnum
from fractions import Fraction
from math import gcd
from typing import NamedTuple

from .arithmetic import ONE, geometric_sum, nth_root

# An exact length of time. It is never a Decimal, because a month is not a finite decimal.
Years = Fraction | int


class Compounding(IntEnum):
    """The two kinds of compounding that are not a number of times a year.

    A plan's `compounding` is either one of these or a positive number of times a year.
    """

    CONTINUOUS = 0
    NEVER = -1  # simple interest


# Times a year, by the name that a link uses.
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

# A root of a higher degree than this is taken as a fractional power, and not by `nth_root`.
_MAX_ROOT_DEGREE = 10_000


class Growth(NamedTuple):
    """Compound growth: money is multiplied by `factor` in each of `per_year` periods a year.

    Part of a period earns the same fractional power of the factor, so the growth is smooth.
    """

    factor: Decimal  # 1 + i, where i is the rate for one period
    per_year: int

    @property
    def rate(self) -> Decimal:
        """The rate for one period, i, as a fraction."""
        return self.factor - ONE

    def over(self, years: Years) -> Decimal:
        """Return what 1 grows to in `years`: factor^(per_year × years).

        >>> Growth(Decimal("1.1"), per_year=2).over(Fraction(3, 2))
        Decimal('1.331')
        """
        return self.power(years.numerator * self.per_year, years.denominator)

    def every(self, per_year: int) -> "Growth":
        """Return the equivalent growth with `per_year` periods a year. Its effective yearly rate is the same.

        >>> Growth(Decimal("1.1"), per_year=2).every(1)
        Growth(factor=Decimal('1.21'), per_year=1)
        """
        if per_year == self.per_year:
            return self
        return Growth(self.power(self.per_year, per_year), per_year)

    def annuity(self, periods: int) -> Decimal:
        """Return what 1 paid at the end of each of N periods grows to: ((1 + i)^N − 1)/i, or N when i is 0.

        >>> Growth(Decimal("1.1"), per_year=1).annuity(3)
        Decimal('3.31')
        """
        return geometric_sum(self.factor, periods)

    def power(self, numerator: int, denominator: int) -> Decimal:
        """Return what 1 grows to in numerator/denominator periods."""
        if numerator % denominator == 0:
            return self.factor ** (numerator // denominator)
        common_divisor = gcd(numerator, denominator)
        degree = denominator // common_divisor
        if degree > _MAX_ROOT_DEGREE:
            return self.factor ** (Decimal(numerator) / denominator)
        return nth_root(self.factor, degree) ** (numerator // common_divisor)


def compounded(nominal: Decimal, per_year: int) -> Growth:
    """Return the growth at a nominal yearly rate r, compounded n times a year: 1 + r/n each period.

    Continuous compounding has no periods, so it is given as e^(r/12) a month, which is the same growth.

    >>> compounded(Decimal("0.06"), 12)
    Growth(factor=Decimal('1.005'), per_year=12)
    """
    if per_year == Compounding.CONTINUOUS:
        return Growth((nominal / 12).exp(), 12)
    return Growth(ONE + nominal / per_year, per_year)
