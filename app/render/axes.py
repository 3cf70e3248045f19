"""Ticks and ranges, worked out here so that every drawing of a chart has the same ones."""

from decimal import Decimal
from math import ceil, floor

from ..report.figures import Writer

_THOUSANDS = {12: "T", 9: "B", 6: "M", 3: "k"}
_LAKHS = {7: "\N{NO-BREAK SPACE}Cr", 5: "\N{NO-BREAK SPACE}L", 3: "k"}
_LONGEST = 4  # digits before a scale word


def ticks_between(low: float, high: float, most: int, smallest: Decimal) -> list[Decimal]:
    """Round values, from at or below `low` to at or above `high`.

    >>> [int(tick) for tick in ticks_between(0, 300_850, 5, Decimal(1))]
    [0, 100000, 200000, 300000, 400000]
    """
    rough = max(Decimal(high - low) / most, smallest)
    step = next(step for digit in (1, 2, 5, 10) if (step := Decimal(digit).scaleb(rough.adjusted())) >= rough)
    first = floor(Decimal(low) / step)
    return [step * n for n in range(first, max(ceil(Decimal(high) / step), first + 1) + 1)]


def short_money(amount: Decimal, largest: Decimal, write: Writer) -> str:
    """“$200k”, “−1,5M €” or “₹40 L”, on the scale that suits the axis's `largest` tick."""
    style = write.style
    scales = _LAKHS if style.in_lakhs else _THOUSANDS
    power = next((power for power in scales if largest.adjusted() >= max(power, 4)), 0) if amount else 0
    word = scales.get(power, "")
    if amount and largest.adjusted() - power >= _LONGEST:
        power = largest.adjusted()
        word = f"e{power}"
    digits = style.grouped(abs(amount).scaleb(-power).normalize())
    return f"{'−' if amount < 0 else ''}{style.prefix}{digits}{word}{style.suffix}"
