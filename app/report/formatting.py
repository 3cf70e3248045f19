"""Money, percentages and times as text: for a plan's pages, for formulas and for JSON."""

import re
from datetime import date
from decimal import Decimal
from fractions import Fraction
from math import floor
from typing import NamedTuple

from ..finance.arithmetic import as_decimal, rounded
from ..finance.dates import Month, months_later
from ..inputs.dates import date_after, describe_month
from ..inputs.lengths import DAYS_FACTOR, has_odd_days, split_into_units
from ..inputs.locales import number_format_for
from ..inputs.numbers import format_number

_ABBREVIATIONS = {"year": "yr", "month": "mo", "week": "wk"}
_WEEKLY_FREQUENCIES = (26, 52)  # payments a year that fall a whole number of weeks apart
_DAILY_FREQUENCY = 365
_MAX_CALENDAR_DENOMINATOR = 12 * 52 * 365  # of a length that is made of whole months, weeks and days

_MIN_AMOUNT_WITHOUT_CENTS = 1000
_TYPED_PERCENT_PLACES = 10
_MIN_PERCENT_EXPONENT = -15  # a percentage below this power of ten is shown as 0
_NEARLY_WHOLE_PLACES = 4  # with these, a term looks like whole years only within half an hour of them
_JSON_PLACES = 16

SOLVED_RATE_PLACES = 4  # decimals of a percent, for a rate that was worked out rather than typed


class Formatter:
    """Writes one plan's figures in its locale and currency.

    `unit` is what the plan counts time in, `year` or `period`, and `frequency` is the number of payments
    in one such unit.

    >>> formatter = Formatter("en-US", "USD")
    >>> formatter.rounded_money(Decimal("-1234.5")), formatter.percent(Decimal("0.075"))
    ('−$1,234.50', '7.5%')
    """

    def __init__(self, locale: str, currency: str, unit: str = "year", frequency: int = 12) -> None:
        self.locale = locale
        self.currency = currency
        self.unit = unit
        self.frequency = frequency
        self.number_format = number_format_for(locale, currency)
        self.places = self.number_format.places  # the currency's decimals

    def money(self, amount: Decimal) -> str:
        """Format an amount that is already rounded. Use `rounded_money` for one that is not."""
        number_format = self.number_format
        digits = number_format.format_grouped(amount)
        if digits[0] == "-":
            return f"−{number_format.prefix}{digits[1:]}{number_format.suffix}"
        return f"{number_format.prefix}{digits}{number_format.suffix}"

    def rounded_money(self, amount: Decimal) -> str:
        """Round an amount to the currency's decimals, and format it."""
        return self.money(rounded(amount, self.places))

    def unsigned_money(self, amount: Decimal) -> str:
        """Round and format an amount without its sign, for where the words around it give the direction."""
        return self.rounded_money(amount.copy_abs())

    def brief_money(self, amount: Decimal) -> str:
        """Round and format an amount for a sentence: without its sign, and without cents if they are 0."""
        value = rounded(amount.copy_abs(), self.places)
        whole = rounded(value, 0)
        return self.money(whole if whole == value else value)

    def whole_money(self, amount: Decimal) -> str:
        """Format an amount as `brief_money` does, but round away the cents unless the amount is small."""
        if abs(amount) >= _MIN_AMOUNT_WITHOUT_CENTS:
            amount = rounded(amount, 0)
        return self.brief_money(amount)

    def difference(
        self, value: Decimal | Fraction | None, base: Decimal | Fraction | None, *, is_whole: bool = False
    ) -> str:
        """Format `value` minus `base` with its sign, or return `same` if they are equal.

        Decimals are amounts of money and Fractions are lengths of time. The result is empty unless both
        are of one kind. `is_whole` says that the amounts are in whole units, so that no cents are shown.
        """
        if isinstance(value, Decimal) and isinstance(base, Decimal):
            size = self.brief_money(value - base) if is_whole else self.unsigned_money(value - base)
        elif isinstance(value, Fraction) and isinstance(base, Fraction):
            if min(value.denominator, base.denominator) > _MAX_CALENDAR_DENOMINATOR:
                # Both are shown with two decimals, and the reader subtracts what is shown.
                value, base = round(value, 2), round(base, 2)
            size = self.duration(abs(value - base))
        else:
            return ""
        if value == base:
            return "same"
        return f"+{size}" if value > base else f"−{size}"

    def number(self, value: Decimal | int, places: int = 0) -> str:
        """Format a number that is not money, with at most `places` decimals."""
        text = plain_number(value, places) if isinstance(value, Decimal) else str(value)
        # Only commas may group it, because the form reads a dot in a count as a decimal point.
        if len(text) > 3 and self.number_format.group == ",":
            text = self.number_format.format_grouped(Decimal(text))
        else:
            text = self.number_format.localize_decimal_points(text)
        return text.replace("-", "−")

    def percent(self, fraction: Decimal, places: int = 3) -> str:
        """Format a rate such as 0.075 as a percentage, with at most `places` decimals.

        More decimals are used where a small rate would otherwise look like 0%, or a large loss like −100%.
        """
        percentage = fraction.scaleb(2)
        if percentage < 1:
            # Keep two significant digits of the distance from 0%, and of the distance from −100%.
            for distance in (percentage, percentage + 100):
                if distance and distance.adjusted() >= _MIN_PERCENT_EXPONENT:
                    places = max(places, 1 - distance.adjusted())
        digits = self.number_format.localize_decimal_points(plain_number(percentage, places))
        return f"{digits}%".replace("-", "−")

    def points(self, fraction: Decimal, places: int) -> str:
        """Format the gap between two rates, such as 0.015, in percentage points: "1.5 points"."""
        unit = "point" if abs(rounded(fraction * 100, places)) == 1 else "points"
        return f"{self.percent(fraction, places).removesuffix('%')} {unit}"

    def typed_percent(self, fraction: Decimal) -> str:
        """Format a rate that the person typed, with enough decimals to repeat it back to them."""
        return self.percent(fraction, _TYPED_PERCENT_PLACES)

    def count_of(self, count: Decimal | int, noun: str, places: int = 0) -> str:
        """Format a count with its noun in the singular or plural: `1 year`, `2.5 years`."""
        digits = self.number(count, places)
        return f"{digits} {noun}" if digits == "1" else f"{digits} {noun}s"

    def duration(self, term: Fraction, places: int = 2, *, short: bool = False) -> str:
        """Format a length of time in whole units if it can, or else with about `places` decimals.

        >>> formatter = Formatter("en-US", "USD")
        >>> formatter.duration(Fraction(59, 4)), formatter.duration(Fraction(877, 100))
        ('14 years 9 months', '8.77 years')
        >>> formatter.duration(Fraction(59, 4), short=True)
        '14 yr 9 mo'
        """
        if short:
            return re.sub("[a-z]+", _abbreviate, self.duration(term, places))
        whole_units, remainder = divmod(term.numerator, term.denominator)
        if remainder == 0:
            return self.count_of(whole_units, self.unit)

        for per_year, noun in self._smaller_units(term):
            if per_year % term.denominator == 0:
                part_year = self.count_of(remainder * per_year // term.denominator, noun)
                return f"{self.count_of(whole_units, 'year')} {part_year}" if whole_units else part_year

        if self.unit == "year" and term.denominator % DAYS_FACTOR == 0 and has_odd_days(term):
            counts = split_into_units(term)
            if all(count % 1 == 0 for count in counts.values()):
                return " ".join(self.count_of(count, unit[:-1]) for unit, count in counts.items())

        value = as_decimal(term)
        if rounded(value, places) == rounded(value, 0):
            places = max(places, _NEARLY_WHOLE_PLACES)
        return self.count_of(value, self.unit, places)

    def _smaller_units(self, term: Fraction) -> list[tuple[int, str]]:
        """Return the units that suit part of a year in this plan, as (number in a year, name), best first."""
        if self.unit != "year":
            return []
        units = [(12, "month")]
        if self.frequency in _WEEKLY_FREQUENCIES:
            units.append((52, "week"))
        if self.frequency == _DAILY_FREQUENCY or term.denominator % DAYS_FACTOR == 0:
            units.append((365, "day"))
        return units


class Calendar(NamedTuple):
    """The date and the person's age at the start of a plan, which are used to label later moments."""

    start: date | Month | None
    age: Decimal | None
    in_days: bool = False  # whether a year from `start` is 365 days, rather than twelve months

    def label(self, time: Fraction, *, short: bool = False) -> str:
        """Return the age and the month `time` years into the plan, leaving out whichever is not known.

        >>> Calendar(Month(2027, 3), Decimal(35)).label(Fraction(30))
        'age 65, March 2057'
        """
        parts = []
        if self.age is not None:
            parts.append(f"age {floor(Fraction(self.age) + time)}")
        if self.start:
            if isinstance(self.start, date):
                day = date_after(self.start, time, in_days=self.in_days)
            else:
                day = months_later(date(self.start.year, self.start.month, 1), floor(time * 12))
            parts.append(describe_month(Month(day.year, day.month), short=short))
        return ", ".join(parts)


def plain_number(value: Decimal, places: int) -> str:
    """Format a number with at most `places` decimals, a decimal point and no grouping, in any locale."""
    return format_number(rounded(value, places))


def json_amount(value: Decimal | None) -> str | None:
    """Format an already rounded amount for JSON, where figures are strings. None stays None."""
    return None if value is None else f"{value:f}"


def json_precise(value: Decimal | Fraction | None, scale: int = 1) -> str | None:
    """Format a term for JSON to 16 decimals, or a rate in percent if `scale` is 100. None stays None."""
    if value is None:
        return None
    if isinstance(value, Fraction):
        value = as_decimal(value)
    return f"{rounded(value * scale, _JSON_PLACES):f}"


def _abbreviate(match: re.Match[str]) -> str:
    """Return the short form of a matched unit of time, or the word itself if it has none."""
    word = match[0]
    return _ABBREVIATIONS.get(word.rstrip("s"), word)
