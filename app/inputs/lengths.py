"""Parsing lengths of time as people type them, and writing them for boxes and links.

A length is an exact Fraction of years, because one month is not a finite decimal. A month is 1/12 of a
year and a day is 1/365.
"""

import re
from decimal import Decimal
from fractions import Fraction
from math import ceil, floor

from ..finance.arithmetic import as_decimal, decimal_context
from .numbers import (
    MAX_DECIMALS,
    NO_CONTEXT,
    NumberKind,
    ParseContext,
    ParseError,
    format_number,
    parse_number,
)

# 365 is 5 × 73, so a length that has odd days in it has this factor in its denominator.
DAYS_FACTOR = 73

UNITS_PER_YEAR = {"y": 1, "m": 12, "d": 365}  # by the unit's first letter
_UNIT = re.compile(
    r"(?<![^\W\d¼-¾⅐-⅞])"  # not after a letter, though it may follow a fraction such as ½
    r"(y(?:ea)?rs?|y|months?|mths?|mos?|m|days?|d)"
    r"(?![^\W\d])"  # not before a letter
    r"\.?(?:\s*(?:,\s|and))?",  # whatever joins it to the next count
    re.IGNORECASE,
)
_HYPHEN_BEFORE_UNIT = re.compile(r"(?<=[\d¼-¾⅐-⅞]) ?[-‐‑–] ?(?=[^\W\d])")  # as in 30-year
_PERIODS_SUFFIX = re.compile(r"[\s-]*periods?$", re.IGNORECASE)
_ZERO = Fraction(0)


def parse_length(text: str, context: ParseContext = NO_CONTEXT) -> Fraction:
    """Return a typed length of time in years, or raise ParseError or TooPrecise. A bare number is years.

    >>> [str(parse_length(text)) for text in ("5.5", "5y1m", "18 months", "73 days")]
    ['11/2', '61/12', '3/2', '1/5']
    """
    text = _HYPHEN_BEFORE_UNIT.sub(" ", text)
    # The pieces alternate: count, unit, count, unit, and so on.
    *pieces, trailing_text = _UNIT.split(text)
    if not pieces:
        return _parse_count(text, context)
    counts = [_parse_count(count.strip(), context) for count in pieces[::2]]
    divisors = [UNITS_PER_YEAR[unit[0].lower()] for unit in pieces[1::2]]

    # Years come before months and months before days, each at most once.
    is_in_order = divisors == sorted(set(divisors))
    has_unclear_minus = len(counts) > 1 and "-" in text
    if trailing_text.strip() or not is_in_order or has_unclear_minus:
        raise ParseError
    return sum((count / divisor for count, divisor in zip(counts, divisors, strict=True)), _ZERO)


def parse_periods(text: str, context: ParseContext) -> Fraction:
    """Return a typed number of periods, such as `12` or `12 periods`."""
    return _parse_count(_PERIODS_SUFFIX.sub("", text), context)


def has_odd_days(length: Fraction) -> bool:
    """Return whether a length is made of whole months and whole days, but not of months alone."""
    return (length * 12).denominator != 1 and (length * 12 * 365).denominator == 1


def describe_length(length: Fraction) -> str:
    """Return a length as a form's box shows it: `5 years 1 month`."""
    phrases = []
    for unit, count in split_into_units(length).items():
        noun = unit.removesuffix("s") if count == 1 else unit
        phrases.append(f"{format_number(count)} {noun}")
    return " ".join(phrases)


def format_length(length: Fraction) -> str:
    """Return a length as links write it: `5`, `5.5` or `5y1m`."""
    counts = split_into_units(length)
    if counts.keys() == {"years"}:
        return format_number(counts["years"])
    return "".join(format_number(count) + unit[0] for unit, count in counts.items())


def split_into_units(
    length: Fraction, *, round_up: bool = False, decimals: int = MAX_DECIMALS
) -> dict[str, Decimal]:
    """Return the `years`, `months` and `days` that add up to a length, in the shortest exact form.

    Units that are not needed are left out. If no form is exact within `decimals` places, the result is
    in years alone, rounded as `length_to_decimal` rounds it.

    >>> {unit: str(count) for unit, count in split_into_units(Fraction(61, 12) + Fraction(3, 365)).items()}
    {'years': '5', 'months': '1', 'days': '3'}
    """
    if length.denominator == 1:
        return {"years": Decimal(length.numerator)}
    years, part_year = divmod(length, 1)
    months, days = _split_part_year(part_year, decimals)
    with decimal_context():
        if months or days:
            counts = {"years": Fraction(years), "months": months, "days": days}
            return {unit: as_decimal(count) for unit, count in counts.items() if count}
        return {"years": length_to_decimal(length, round_up=round_up, decimals=decimals)}


def length_to_decimal(length: Fraction, *, round_up: bool = False, decimals: int = MAX_DECIMALS) -> Decimal:
    """Return a length as a Decimal with at most `decimals` places, rounded down unless `round_up`.

    A solved term such as 100/52 has no exact decimal, so the caller chooses the direction that keeps the
    same number of payments.
    """
    if length.denominator == 1:
        return Decimal(length.numerator)
    scale = 10**decimals
    scaled = ceil(length * scale) if round_up else floor(length * scale)
    with decimal_context():
        return as_decimal(Fraction(scaled, scale))


def _parse_count(text: str, context: ParseContext) -> Fraction:
    """Return a number with no unit as an exact fraction, so that 5⅓ loses nothing."""
    parsed = parse_number(text, NumberKind.COUNT, context)
    return Fraction(parsed.value) if parsed.fraction is None else parsed.fraction


def _split_part_year(part_year: Fraction, decimals: int) -> tuple[Fraction, Fraction]:
    """Return the months and days that make up part of a year exactly, within `decimals` places.

    Both are 0 when the length is better written as decimal years, or cannot be written exactly at all.
    """
    scale: int = 10**decimals

    def is_exact_decimal(value: Fraction) -> bool:
        return scale % value.denominator == 0

    def days_left_after(months: Fraction) -> Fraction:
        return (part_year - months / 12) * 365

    months = part_year * 12
    if months.denominator == 1:
        return months, _ZERO
    if is_exact_decimal(months) and not is_exact_decimal(part_year):
        return months, _ZERO
    if part_year.denominator % DAYS_FACTOR != 0:
        return _ZERO, _ZERO

    for months in map(Fraction, range(12)):
        days = days_left_after(months)
        if days >= 0 and days.denominator == 1:
            return months, days

    # The days must have decimals. One month and half a day is 30.91666… days, which no decimal can hold,
    # because a month brings a factor of 3 into the denominator. Taking out 0, 1 or 2 months always cancels
    # that factor. So does 0.1 or 0.2 of a month, and so on, when the length is too short for whole months.
    for places in range(MAX_DECIMALS + 1):
        step = Fraction(1, 10**places)
        for months in (_ZERO, step, 2 * step):
            days = days_left_after(months)
            if days >= 0 and is_exact_decimal(days):
                return months, days
    return _ZERO, _ZERO
