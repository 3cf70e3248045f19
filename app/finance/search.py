"""Where a sum of exponentials first stops being negative, in a few dozen looks however long the range."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import cache
from itertools import pairwise

from .arithmetic import sign

_SHORT = 400

Height = Callable[[int], Decimal]


def first_reaching(height: Height, points: range, ratios: Sequence[Decimal]) -> int | None:
    """`height` is a sum of terms, each multiplied by one of the `ratios` from a point to the next.

    Give no ratios for a height that is known to change sign at most once.

    >>> first_reaching(lambda x: 10 * x - Decimal(2) ** x - 15, range(60), [Decimal(r) for r in (2, 1, 1)])
    2
    """
    if len(ratios) > 2 and len(points) > _SHORT:
        # The noise in a vast height far off could hide a turn nearby, so look nearby first.
        near = first_reaching(height, points[: len(points) // 8], ratios)
        return near if near is not None else _first_reaching(height, points[len(points) // 8 :], ratios)
    return _first_reaching(height, points, ratios) if points else None


def _first_reaching(height: Height, points: range, ratios: Sequence[Decimal]) -> int | None:
    at = cache(lambda index: height(points[index]))
    below = -1
    for edge in _edges(at, len(points) - 1, ratios):
        if at(edge) >= 0:
            return points[bisect_left(range(edge), True, lo=below + 1, key=lambda index: at(index) >= 0)]
        below = edge
    return None


def _edges(at: Height, last: int, ratios: Sequence[Decimal]) -> list[int]:
    """Indexes from 0 to `last`, between which `at` changes sign at most once.

    Two terms cannot do so twice. With more, at(j + 1) − ratio × at(j) has a term fewer, and for as
    long as it keeps its sign, at(j) ÷ ratio^j moves one way.
    """
    if len(ratios) <= 2 or last < 2:
        return [0, last]
    ratio, *others = ratios

    def slope(index: int) -> Decimal:
        return at(index + 1) - ratio * at(index)

    def turn(left: int, right: int) -> int:
        return bisect_left(range(right), True, lo=left, key=lambda j: sign(slope(j)) != sign(slope(left)))

    stretches = pairwise(_edges(slope, last - 1, others))
    return [0, *(turn(a, b) for a, b in stretches if sign(slope(a)) != sign(slope(b))), last]
