"""Root finding, for the rates that no formula gives.

An equation is passed as a ratio of two positive quantities, such as the money that comes in over the money
that goes out, and a root is a rate at which that ratio is 1. Every search works inside a bracket, so it
needs no starting guess and its work is bounded.
"""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from decimal import Decimal, getcontext
from functools import cache

from .arithmetic import ONE, relative_noise, smallest_unit

# A smooth, positive function of a rate.
Ratio = Callable[[Decimal], Decimal]

_HALF = Decimal("0.5")
# Halving a bracket gains a digit in 3.3 steps, so this limit leaves some to spare.
_MAX_STEPS_PER_DIGIT = 5

# (3 − √5)/2: how far into an interval a golden-section search probes.
_GOLDEN_SECTION = Decimal("0.3819660112501051517954131656343618822797")
# The search of a dip ends at this width.
_MIN_DIP_WIDTH = Decimal("1e-30")
# It gives up early on a dip this narrow whose bottom is this many times its own depth away from 1.
_NARROW_DIP_WIDTH = Decimal("1e-3")
_HOPELESS_DEPTHS = 100
# A dip whose bottom is this close to 1 touches it, which is one root.
_TOUCHING_DISTANCE = Decimal("1e-48")

# A root is cut to this many decimals if it still fits.
_SHORT_ROOT_PLACES = 20


def find_single_root(ratio: Ratio, grid: Sequence[Decimal]) -> list[Decimal]:
    """Return the root of a ratio that crosses 1 at most once, as a list of one, or an empty list.

    `grid` holds the rates to try first, in rising order. Only the range that it spans is searched.
    """
    ratio = cache(ratio)
    starts_above = ratio(grid[0]) > 1

    def has_crossed(point: Decimal) -> bool:
        return (ratio(point) > 1) != starts_above

    first_crossed = bisect_left(grid, True, lo=1, key=has_crossed)
    if first_crossed == len(grid):
        return []
    root = find_root_between(ratio, grid[first_crossed - 1], grid[first_crossed])
    return [_shorten_root(ratio, root)]


def find_all_roots(ratio: Ratio, grid: Sequence[Decimal]) -> list[Decimal]:
    """Return the roots of a ratio that may cross 1 several times, in rising order.

    A root lies between any two neighbouring grid points that are on opposite sides of 1. A pair of roots
    can also hide where the ratio dips towards 1 and turns back, so each dip is searched too.

    >>> roots = find_all_roots(lambda x: (x * x + 6) / (5 * x), [Decimal(1), Decimal(4), Decimal(9)])
    >>> [f"{root:.6f}" for root in roots]
    ['2.000000', '3.000000']
    """
    ratio = cache(ratio)
    values = [ratio(point) for point in grid]
    roots = []
    for index in range(len(grid) - 1):
        if (values[index] > 1) != (values[index + 1] > 1):
            roots.append(find_root_between(ratio, grid[index], grid[index + 1]))

    for index, value in enumerate(values):
        left = max(index - 1, 0)
        right = min(index + 1, len(grid) - 1)
        nearby = values[left : right + 1]
        is_above = value > 1
        bottom = min(nearby) if is_above else max(nearby)
        if value == bottom:
            roots += _find_roots_in_dip(ratio, grid[left], grid[right], is_above=is_above)
    return sorted({_shorten_root(ratio, root) for root in roots})


def find_root_between(ratio: Ratio, left: Decimal, right: Decimal) -> Decimal:
    """Return the root between `left` and `right`, at which the ratio must be on opposite sides of 1.

    This is Chandrupatla's method: interpolate where that is safe, and otherwise halve the bracket. In its
    notation, `a` is the newest point, `b` is the other end of the bracket, `c` is the point just dropped,
    and the next point is a share `t` of the way from `a` to `b`.
    """

    def error(point: Decimal) -> Decimal:
        # The ratio can span thousands of digits. This keeps it between −1 and 1, and is 0 at a root.
        value = ratio(point)
        return (value - ONE) / (value + ONE)

    noise = relative_noise()
    a, error_a = left, error(left)
    b, error_b = right, error(right)
    t = _HALF
    for _ in range(_MAX_STEPS_PER_DIGIT * getcontext().prec):
        has_converged = min(abs(error_a), abs(error_b)) <= noise
        is_out_of_digits = a + (b - a) / 4 == a
        if has_converged or is_out_of_digits:
            break

        point = a + t * (b - a)
        error_at_point = error(point)
        if (error_at_point > 0) == (error_a > 0):
            c, error_c = a, error_a
        else:
            c, error_c = b, error_b
            b, error_b = a, error_a
        a, error_a = point, error_at_point

        # Inverse quadratic interpolation is safe if the curve through the three points does not turn.
        xi = (a - b) / (c - b)
        phi = (error_a - error_b) / (error_c - error_b)
        if phi * phi < xi and (ONE - phi) ** 2 < ONE - xi:
            t = error_a / (error_b - error_a) * error_c / (error_b - error_c)
            t += (c - a) / (b - a) * error_a / (error_c - error_a) * error_b / (error_c - error_b)
        else:
            t = _HALF
    return a if abs(error_a) < abs(error_b) else b


def _find_roots_in_dip(ratio: Ratio, left: Decimal, right: Decimal, *, is_above: bool) -> list[Decimal]:
    """Return the roots in a dip towards 1: two if it crosses 1, one if it touches, and otherwise none.

    The bottom of the dip is found by golden-section search. `is_above` says which side of 1 its ends are on.
    """

    def height(point: Decimal) -> Decimal:
        # A ratio that rises towards 1 from below is inverted, so that the search is always for a minimum.
        return ratio(point) if is_above else ONE / ratio(point)

    # `near` and `far` are the ends of the bracket, named by their distance from the best point so far.
    near, far = left, right
    best = near + _GOLDEN_SECTION * (far - near)
    lowest = height(best)
    while abs(far - near) > _MIN_DIP_WIDTH and lowest > ONE - _TOUCHING_DISTANCE:
        if abs(far - near) < _NARROW_DIP_WIDTH:
            depth = abs(max(height(near), height(far)) - lowest)
            if _HOPELESS_DEPTHS * depth < lowest - ONE:
                return []
        if abs(best - near) > abs(far - best):
            near, far = far, near
        probe = best + _GOLDEN_SECTION * (far - best)
        height_at_probe = height(probe)
        if height_at_probe < lowest:
            near = best
            best, lowest = probe, height_at_probe
        else:
            far = probe

    if lowest <= ONE - _TOUCHING_DISTANCE:
        return [find_root_between(ratio, left, best), find_root_between(ratio, best, right)]
    if lowest < ONE + _TOUCHING_DISTANCE:
        return [best]
    return []


def _shorten_root(ratio: Ratio, root: Decimal) -> Decimal:
    """Return the root with fewer decimals if that fits as well, so that a rate of 0 is exactly 0."""
    short = root.quantize(smallest_unit(_SHORT_ROOT_PLACES))
    # The ratio is not defined at a rate of −100%.
    if short > -1 and abs(ratio(short) - ONE) <= 4 * relative_noise():
        return short
    return root
