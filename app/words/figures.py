"""Money, percentages and lengths of time as the pages write them."""

import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from functools import cache

from ..finance.arithmetic import as_decimal, rounded
from ..finance.plan import Plan
from ..inputs.currencies import currency
from ..inputs.numbers import write_number

_LAKHS = re.compile(r"(?<=\d)(?=(\d\d)*\d{3}(\.|$))")


class Money:
    """Writes amounts that are already rounded; `rounding` takes those that are not."""

    def __init__(self, code: str) -> None:
        self.code, _, symbol, self.places = currency(code)
        self.symbol = symbol + "\N{NO-BREAK SPACE}" if symbol[-1].isalpha() else symbol
        self.in_lakhs = code == "INR"

    def __call__(self, amount: Decimal) -> str:
        digits = _LAKHS.sub(",", f"{amount:f}") if self.in_lakhs else f"{amount:,f}"
        return f"−{self.symbol}{digits[1:]}" if digits[0] == "-" else self.symbol + digits

    def each(self, amounts: Iterable[Decimal]) -> list[str]:
        """A column at once, with the common case inline."""
        symbol, unusual = self.symbol, self.in_lakhs
        return [
            self(amount) if unusual or amount.is_signed() else f"{symbol}{amount:,f}" for amount in amounts
        ]

    def size(self, amount: Decimal) -> str:
        """Without a sign, where the words around it give the direction."""
        return self(amount.copy_abs())

    def change(self, amount: Decimal) -> str:
        return f"+{self(amount)}" if amount > 0 else self(amount)

    def rounding(self, amount: Decimal) -> str:
        return self(rounded(amount, self.places))

    def brief(self, amount: Decimal) -> str:
        """For a sentence: no sign, and no cents when there are none."""
        value = rounded(amount, self.places)
        whole = rounded(value, 0)
        return self.size(whole if whole == value else value)


money_in = cache(Money)


def number(value: Decimal, places: int) -> str:
    """At most so many decimals, grouped."""
    text = f"{rounded(value, places):,f}"
    return (text.rstrip("0").rstrip(".") if places else text).replace("-", "−")


def percent(fraction: Decimal, places: int = 3) -> str:
    """At most so many decimals, unless that would show a small rate as 0% or a large loss as −100%."""
    value = fraction.scaleb(2)
    if value < 1:
        for distance in (value, value + 100):
            if distance and distance.adjusted() >= -15:
                places = max(places, 1 - distance.adjusted())
    return f"{number(value, places)}%"


def typed_percent(fraction: Decimal) -> str:
    return percent(fraction, 10)


def plain(value: Decimal, places: int) -> str:
    """For a form box or a formula: at most so many decimals, no grouping."""
    return write_number(rounded(value, places))


def counted(count: int | str, noun: str) -> str:
    shown = f"{count:,}" if isinstance(count, int) else count
    return f"{shown} {noun}" if shown == "1" else f"{shown} {noun}s"


def duration(plan: Plan, term: Fraction, places: int = 2) -> str:
    """“14 years 9 months”, “3 years 5 weeks”, “8.77 years” or “60 periods”."""
    unit = plan.unit
    years, rest = divmod(term.numerator, term.denominator)
    if not rest:
        return counted(years, unit)
    units = [] if plan.in_periods else [(12, "month"), *_SHORT_UNITS.get(plan.frequency, [])]
    for per_year, noun in units:
        if per_year % term.denominator == 0:
            part = counted(rest * per_year // term.denominator, noun)
            return f"{counted(years, unit)} {part}" if years else part
    value = as_decimal(term)
    # Never let a fraction pass for a whole number.
    while places < 8 and rounded(value, places) == rounded(value, 0):
        places += 2
    return counted(number(value, places), unit)


_SHORT_UNITS = {26: [(52, "week")], 52: [(52, "week")], 365: [(365, "day")]}
