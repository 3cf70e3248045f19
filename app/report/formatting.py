"""Money, percentages and lengths of time as a plan's pages write them."""

import re
from decimal import Decimal
from fractions import Fraction

from ..finance.arithmetic import as_decimal, rounded
from ..inputs.locales import number_format_for
from ..inputs.numbers import format_number

_SHORT = {"year": "yr", "month": "mo", "week": "wk"}
_SHORT_UNITS = {26: [(52, "week")], 52: [(52, "week")], 365: [(365, "day")]}


class Formatter:
    def __init__(self, locale: str, currency: str, unit: str = "year", frequency: int = 12) -> None:
        """`unit` is what time is counted in, and `frequency` how many payments fall in one."""
        self.locale, self.currency, self.unit, self.frequency = locale, currency, unit, frequency
        self.number_format = number_format_for(locale, currency)
        self.places = self.number_format.places

    def money(self, amount: Decimal) -> str:
        """For an amount that is already rounded; `rounding` takes one that is not."""
        style = self.number_format
        digits = style.grouped(amount)
        return (
            f"−{style.prefix}{digits[1:]}{style.suffix}"
            if digits[0] == "-"
            else f"{style.prefix}{digits}{style.suffix}"
        )

    def rounded_money(self, amount: Decimal) -> str:
        return self.money(rounded(amount, self.places))

    def unsigned_money(self, amount: Decimal) -> str:
        """Without a sign, where the words around it give the direction."""
        return self.rounded_money(amount.copy_abs())

    def difference(self, value: Decimal | Fraction | None, base: Decimal | Fraction | None) -> str:
        """Of two amounts or two lengths of time, with its sign. Empty if either is missing."""
        if isinstance(value, Decimal) and isinstance(base, Decimal):
            size, sign = self.unsigned_money(value - base), "+" if value > base else "−"
        elif isinstance(value, Fraction) and isinstance(base, Fraction):
            size, sign = self.duration(abs(value - base)), "+" if value > base else "−"
        else:
            return ""
        return "same" if value == base else sign + size

    def brief_money(self, amount: Decimal) -> str:
        """For a sentence: no sign, and no cents when there are none."""
        value = rounded(amount.copy_abs(), self.places)
        whole = rounded(value, 0)
        return self.money(whole if whole == value else value)

    def whole_money(self, amount: Decimal) -> str:
        """No sign, and no cents unless the amount is small."""
        return self.brief_money(amount if abs(amount) < 1000 else rounded(amount, 0))

    def number(self, value: Decimal | int, places: int = 0) -> str:
        """At most so many decimals. Grouped only with commas, since in a count a dot reads as a decimal."""
        text = plain_number(value, places) if isinstance(value, Decimal) else str(value)
        is_grouped = len(text) > 3 and self.number_format.group == ","
        return (
            self.number_format.grouped(Decimal(text)) if is_grouped else self.number_format.ungrouped(text)
        ).replace("-", "−")

    def percent(self, fraction: Decimal, places: int = 3) -> str:
        """At most so many decimals, unless that would show a small rate as 0% or a large loss as −100%."""
        value = fraction.scaleb(2)
        if value < 1:
            for distance in (value, value + 100):
                if distance and distance.adjusted() >= -15:
                    places = max(places, 1 - distance.adjusted())
        return f"{self.number_format.ungrouped(plain_number(value, places))}%".replace("-", "−")

    def typed_percent(self, fraction: Decimal) -> str:
        return self.percent(fraction, 10)

    def count_of(self, count: Decimal | int, noun: str, places: int = 0) -> str:
        shown = self.number(count, places)
        return f"{shown} {noun}" if shown == "1" else f"{shown} {noun}s"

    def duration(self, term: Fraction, places: int = 2, *, short: bool = False) -> str:
        """“14 years 9 months”, “3 years 5 weeks”, “8.77 years” or “60 periods”."""
        if short:
            return re.sub(
                "[a-z]+", lambda word: _SHORT.get(word[0].rstrip("s"), word[0]), self.duration(term, places)
            )
        years, rest = divmod(term.numerator, term.denominator)
        if not rest:
            return self.count_of(years, self.unit)
        units = [(12, "month"), *_SHORT_UNITS.get(self.frequency, [])]
        if term.denominator % 73 == 0:
            units.append((365, "day"))
        for per_year, noun in units if self.unit == "year" else ():
            if per_year % term.denominator == 0:
                part = self.count_of(rest * per_year // term.denominator, noun)
                return f"{self.count_of(years, 'year')} {part}" if years else part
        value = as_decimal(term)
        # A fraction passes for a whole number only within half an hour of it.
        if rounded(value, places) == rounded(value, 0):
            places = max(places, 4)
        return self.count_of(value, self.unit, places)


def plain_number(value: Decimal, places: int) -> str:
    """For a formula: at most so many decimals, no grouping."""
    return format_number(rounded(value, places))


def json_amount(value: Decimal | None) -> str | None:
    return None if value is None else f"{value:f}"


def json_precise(value: Decimal | Fraction | None, scale: int = 1) -> str | None:
    """For a term, or with a scale of 100 for a percentage."""
    if value is None:
        return None
    return f"{rounded((as_decimal(value) if isinstance(value, Fraction) else value) * scale, 16):f}"
