"""Decimal arithmetic with digits to spare, and the one rounding rule."""

from contextlib import AbstractContextManager
from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_UP, Context, Decimal, getcontext, localcontext
from fractions import Fraction
from functools import cache

ZERO, ONE = Decimal(0), Decimal(1)

# 30 digits of balance, 24 down to NOISE, and the rest for what powers and subtraction lose.
DIGITS = 76
# Amounts closer than this differ only by arithmetic error.
NOISE = Decimal("1e-24")

# A ratio closer to 1 than this loses too many digits when 1 is subtracted.
NEAR_ONE = Decimal("1e-8")
_quantize = Context(prec=1000, rounding=ROUND_HALF_UP).quantize


@cache
def _context(digits: int) -> Context:
    return Context(prec=digits, Emax=MAX_EMAX, Emin=MIN_EMIN)


def decimal_context(digits: int = DIGITS) -> AbstractContextManager[Context]:
    """The context to compute in, whatever the calling thread's own may be."""
    return localcontext(_context(digits))


def relative_noise() -> Decimal:
    """The share of a figure that may be arithmetic error in the current context."""
    return ONE.scaleb(12 - getcontext().prec)


@cache
def smallest_unit(places: int) -> Decimal:
    return Decimal(f"1e{-places}")


def rounded(value: Decimal, places: int) -> Decimal:
    """Round half away from zero, never to a negative zero.

    Noise goes first, so that a true half such as 6 × (1 + 0.01/12) counts as one.

    >>> rounded(Decimal("6.004" + "9" * 60), 2), rounded(Decimal("-0.001"), 2)
    (Decimal('6.01'), Decimal('0.00'))
    """
    result = _quantize(_quantize(value, NOISE), smallest_unit(places))
    return result or result.copy_abs()


def nearest_round_figure(value: Decimal, places: int) -> Decimal:
    """The nearest of 1, 2, 5, 10, 20…, for a suggestion.

    >>> [f"{nearest_round_figure(Decimal(value), 2):f}" for value in (153, 384, 7)]
    ['200.00', '500.00', '5.00']
    """
    figures = [Decimal(digit).scaleb(value.adjusted()) for digit in (1, 2, 5, 10)]
    return rounded(min(figures, key=lambda figure: abs(figure - value)), places)


def sign(value: Decimal) -> int:
    """0 for what is only noise."""
    return 1 if value > NOISE else -1 if value < -NOISE else 0


def as_decimal(value: Fraction) -> Decimal:
    return Decimal(value.numerator) / value.denominator


def nth_root(value: Decimal, degree: int) -> Decimal:
    """The positive root by Halley's method, many times quicker than a fractional power."""
    estimate = Decimal(repr(float(value) ** (1 / degree)))
    # Each step triples the correct digits, so a step this small leaves none wrong.
    settled = estimate.scaleb(-getcontext().prec // 3 - 4)
    while True:
        power = estimate**degree
        step = 2 * estimate * (value - power) / ((degree + 1) * power + (degree - 1) * value)
        estimate += step
        if abs(step) <= settled:
            return estimate


def fraction_of_period_to_zero(before: Decimal, after: Decimal, growth: Decimal) -> Decimal:
    """How far into a step a balance is zero, by a spreadsheet's NPER. The step multiplies by `growth`.

    >>> f"{fraction_of_period_to_zero(Decimal(-1), Decimal(2), Decimal(4)):.2f}"
    '0.50'
    """
    straight = before / (before - after)
    return straight if abs(growth - ONE) < NEAR_ONE else (ONE + straight * (growth - ONE)).ln() / growth.ln()


def geometric_sum(ratio: Decimal, count: int) -> Decimal:
    """1 + ratio + … + ratio^(count − 1).

    >>> geometric_sum(Decimal(2), 4), geometric_sum(Decimal(1), 4)
    (Decimal('15'), Decimal('4'))
    """
    if count < 2 or ratio == ONE:
        return Decimal(count)
    excess = ratio - ONE
    if abs(excess) > NEAR_ONE:
        return (ratio**count - ONE) / excess
    # The closed form would cancel its digits away here; the binomial series loses none.
    total, term, taken = ZERO, Decimal(count), 1
    while total + term != total:
        total += term
        term *= excess * (count - taken) / (taken + 1)
        taken += 1
    return total
