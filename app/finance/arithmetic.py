"""Decimal arithmetic with digits to spare, and the one rounding rule.

Figures are computed to far more digits than are shown. The last few digits of a result are arithmetic
error, which this package calls noise. Rounding and comparing both ignore it.
"""

from contextlib import AbstractContextManager
from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_UP, Context, Decimal, getcontext, localcontext
from fractions import Fraction
from functools import cache

ZERO = Decimal(0)
ONE = Decimal(1)

# The default precision: 30 digits of balance, 24 down to NOISE, and the rest for what powers and
# subtraction lose. A future value's account sets its own, in `future_value/account_factory.py`.
DIGITS = 76
# Amounts closer than this differ only by arithmetic error.
NOISE = Decimal("1e-24")

# How many of a result's last digits may be wrong.
_NOISY_DIGITS = 12
# A ratio closer to 1 than this loses too many digits when 1 is subtracted.
_NEAR_ONE = Decimal("1e-8")

# Rounding has a context of its own, so that it works on a figure of any size, whatever the caller's is.
_quantize = Context(prec=1000, rounding=ROUND_HALF_UP).quantize


def decimal_context(digits: int = DIGITS) -> AbstractContextManager[Context]:
    """Return a context manager that computes to `digits` digits, whatever the thread's own context is.

    >>> with decimal_context(5):
    ...     ONE / 3
    Decimal('0.33333')
    """
    return localcontext(_build_context(digits))


@cache
def _build_context(digits: int) -> Context:
    return Context(prec=digits, Emax=MAX_EMAX, Emin=MIN_EMIN)


def relative_noise() -> Decimal:
    """Return the share of a figure that may be arithmetic error in the current context."""
    return ONE.scaleb(_NOISY_DIGITS - getcontext().prec)


@cache
def smallest_unit(places: int) -> Decimal:
    """Return the smallest positive number that has `places` decimals: 0.01 for 2."""
    return Decimal(f"1e{-places}")


def rounded(value: Decimal, places: int) -> Decimal:
    """Round to `places` decimals, half away from zero, and never to a negative zero.

    Noise is removed first, so that a true half such as 6 × (1 + 0.01/12) = 6.005 rounds up even though
    it is computed as 6.00499….

    >>> rounded(Decimal("6.004" + "9" * 60), 2), rounded(Decimal("-0.001"), 2)
    (Decimal('6.01'), Decimal('0.00'))
    """
    result = _quantize(_quantize(value, NOISE), smallest_unit(places))
    return result if result else result.copy_abs()


def nearest_round_figure(value: Decimal, places: int) -> Decimal:
    """Return whichever of 1, 2, 5, 10, 20, 50… is nearest to a positive value, to suggest as an amount.

    >>> [f"{nearest_round_figure(Decimal(value), 2):f}" for value in (153, 384, 7)]
    ['200.00', '500.00', '5.00']
    """
    figures = [Decimal(digit).scaleb(value.adjusted()) for digit in (1, 2, 5, 10)]
    nearest = min(figures, key=lambda figure: abs(figure - value))
    return rounded(nearest, places)


def sign(value: Decimal) -> int:
    """Return 1 for a positive value, −1 for a negative one, and 0 for one within NOISE of zero."""
    if value > NOISE:
        return 1
    if value < -NOISE:
        return -1
    return 0


def as_decimal(value: Fraction) -> Decimal:
    """Convert a fraction to a Decimal, at the precision of the current context."""
    return Decimal(value.numerator) / value.denominator


def ceil_div(numerator: int, denominator: int) -> int:
    """Divide and round up, exactly, however large the numbers are.

    >>> ceil_div(7, 2), ceil_div(8, 2)
    (4, 4)
    """
    return -(-numerator // denominator)


def nth_root(value: Decimal, degree: int) -> Decimal:
    """Return value^(1/degree) for a positive value.

    This uses Halley's method from a float estimate, which is many times quicker than a fractional power.

    >>> f"{nth_root(Decimal('1.21'), 2):.6f}"
    '1.100000'
    """
    estimate = Decimal(repr(float(value) ** (1 / degree)))
    # Each step triples the correct digits, so a step this small leaves none wrong.
    tolerance = estimate.scaleb(-getcontext().prec // 3 - 4)
    while True:
        power = estimate**degree
        step = 2 * estimate * (value - power) / ((degree + 1) * power + (degree - 1) * value)
        estimate += step
        if abs(step) <= tolerance:
            return estimate


def fraction_of_period_to_zero(before: Decimal, after: Decimal, growth: Decimal) -> Decimal:
    """Return how far through a period a balance is zero, as a spreadsheet's NPER would put it.

    The balance goes from `before` to `after` in the period, and `growth` is 1 + i, where i is the period's
    rate. With s = before / (before − after), the answer is ln(1 + s·i) / ln(1 + i), or s when i is 0.

    >>> f"{fraction_of_period_to_zero(Decimal(-1), Decimal(2), Decimal(4)):.2f}"
    '0.50'
    """
    straight_line = before / (before - after)
    rate = growth - ONE
    if abs(rate) < _NEAR_ONE:
        return straight_line
    return (ONE + straight_line * rate).ln() / growth.ln()


def geometric_sum(ratio: Decimal, count: int) -> Decimal:
    """Return 1 + ratio + … + ratio^(count − 1).

    With ratio = 1 + i and count = N, this is the annuity factor ((1 + i)^N − 1)/i, or N when i is 0.

    >>> geometric_sum(Decimal(2), 4), geometric_sum(Decimal(1), 4)
    (Decimal('15'), Decimal('4'))
    """
    if count < 2 or ratio == ONE:
        return Decimal(count)
    rate = ratio - ONE
    if abs(rate) > _NEAR_ONE:
        return (ratio**count - ONE) / rate

    # The closed form would cancel its digits away here. The binomial series C(N, 1) + C(N, 2)·i + …
    # loses none, and is summed until a term is too small to count.
    total = ZERO
    term = Decimal(count)
    k = 1
    while total + term != total:
        total += term
        term *= rate * (count - k) / (k + 1)
        k += 1
    return total
