"""Where a smooth ratio equals 1: bracketed searches with bounded work and no starting guess."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal, getcontext
from functools import cache
from itertools import pairwise

from .arithmetic import ONE, relative_noise, smallest_unit

Ratio = Callable[[Decimal], Decimal]

_HALF = Decimal("0.5")
_GOLDEN = Decimal("0.3819660112501051517954131656343618822797")
_NARROW = Decimal("1e-3")
_DIP_WIDTH = Decimal("1e-30")
_TOUCHING = Decimal("1e-48")


def find_only(ratio: Ratio, grid: Sequence[Decimal]) -> list[Decimal]:
    """The crossing, if any, of a ratio that only rises or only falls."""
    ratio = cache(ratio)
    starts_above = ratio(grid[0]) > 1
    past = bisect_left(grid, True, lo=1, key=lambda point: (ratio(point) > 1) != starts_above)
    return [_tidy(ratio, narrow(ratio, grid[past - 1], grid[past]))] if past < len(grid) else []


def find_all(ratio: Ratio, grid: Sequence[Decimal]) -> list[Decimal]:
    """Every crossing between grid points, and every pair hidden where the ratio dips towards 1."""
    ratio = cache(ratio)
    values = [ratio(point) for point in grid]
    roots = [
        narrow(ratio, left, right)
        for (left, at_left), (right, at_right) in pairwise(zip(grid, values, strict=True))
        if (at_left > 1) != (at_right > 1)
    ]
    for index, value in enumerate(values):
        first, last = max(index - 1, 0), min(index + 1, len(grid) - 1)
        if value == (min if value > 1 else max)(values[first : last + 1]):
            roots += _in_dip(ratio, grid[first], grid[last], above=value > 1)
    return sorted({_tidy(ratio, found) for found in roots})


def narrow(ratio: Ratio, left: Decimal, right: Decimal) -> Decimal:
    """Chandrupatla's method: interpolate where that is safe, and otherwise halve the bracket."""

    def miss(point: Decimal) -> Decimal:
        # Keeps a ratio that spans thousands of digits between −1 and 1.
        value = ratio(point)
        return (value - ONE) / (value + ONE)

    noise = relative_noise()
    a, at_a, b, at_b = left, miss(left), right, miss(right)
    share = _HALF
    for _ in range(5 * getcontext().prec):
        if min(abs(at_a), abs(at_b)) <= noise or a + (b - a) / 4 == a:
            break
        point = a + share * (b - a)
        at_point = miss(point)
        if (at_point > 0) == (at_a > 0):
            c, at_c = a, at_a
        else:
            c, at_c, b, at_b = b, at_b, a, at_a
        a, at_a = point, at_point
        across, up = (a - b) / (c - b), (at_a - at_b) / (at_c - at_b)
        share = _HALF
        if up * up < across and (ONE - up) ** 2 < ONE - across:
            share = at_a / (at_b - at_a) * at_c / (at_b - at_c)
            share += (c - a) / (b - a) * at_a / (at_c - at_a) * at_b / (at_c - at_b)
    return a if abs(at_a) < abs(at_b) else b


def _in_dip(ratio: Ratio, left: Decimal, right: Decimal, *, above: bool) -> Iterator[Decimal]:
    """Golden-section search for the point nearest 1: two roots if it crosses, one if it touches."""

    def height(point: Decimal) -> Decimal:
        return ratio(point) if above else ONE / ratio(point)

    near, far = left, right
    best = near + _GOLDEN * (far - near)
    lowest = height(best)
    while abs(far - near) > _DIP_WIDTH and lowest > ONE - _TOUCHING:
        # A dip this narrow and this flat cannot get there.
        if abs(far - near) < _NARROW and 100 * abs(max(height(near), height(far)) - lowest) < lowest - ONE:
            return
        if abs(best - near) > abs(far - best):
            near, far = far, near
        probe = best + _GOLDEN * (far - best)
        if (at_probe := height(probe)) < lowest:
            near, best, lowest = best, probe, at_probe
        else:
            far = probe
    if lowest <= ONE - _TOUCHING:
        yield narrow(ratio, left, best)
        yield narrow(ratio, best, right)
    elif lowest < ONE + _TOUCHING:
        yield best


def _tidy(ratio: Ratio, found: Decimal) -> Decimal:
    """A short decimal if it fits as well, so that a rate of 0 is exactly 0."""
    short = found.quantize(smallest_unit(20))
    return short if short > -1 and abs(ratio(short) - ONE) <= 4 * relative_noise() else found
