"""Lengths of time, as people type them and as links hold them."""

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

_UNIT = re.compile(
    r"(?<![^\W\d¼-¾⅐-⅞])(y(?:ea)?rs?|y|months?|mths?|mos?|m|days?|d)(?![^\W\d])\.?(?:\s*(?:,\s|and))?", re.I
)
_PERIODS = re.compile(r"\s*periods?$", re.I)


def parse_length(text: str, context: ParseContext = NO_CONTEXT) -> Fraction:
    """In years, exactly.

    >>> [str(parse_length(text)) for text in ("5.5", "5y1m", "18 months", "73 days")]
    ['11/2', '61/12', '3/2', '1/5']
    """
    *parts, rest = _UNIT.split(text)
    if not parts:
        return _count(text, context)
    counts = [_count(count.strip(), context) for count in parts[::2]]
    sizes = [{"y": 1, "m": 12, "d": 365}[unit[0].lower()] for unit in parts[1::2]]
    if rest.strip() or sizes != sorted(set(sizes)) or (len(counts) > 1 and "-" in text):
        raise ParseError
    return sum((count / size for count, size in zip(counts, sizes, strict=True)), Fraction(0))


def parse_periods(text: str, context: ParseContext) -> Fraction:
    return _count(_PERIODS.sub("", text), context)


def _count(text: str, context: ParseContext) -> Fraction:
    typed = parse_number(text, NumberKind.COUNT, context)
    return Fraction(typed.value) if typed.fraction is None else typed.fraction


def split_into_units(
    length: Fraction, *, round_up: bool = False, decimals: int = MAX_DECIMALS
) -> dict[str, Decimal]:
    """Years, months and days that add up to it, in the shortest exact form. Zeros are left out.

    >>> {unit: str(count) for unit, count in split_into_units(Fraction(61, 12) + Fraction(3, 365)).items()}
    {'years': '5', 'months': '1', 'days': '3'}
    """
    if length.denominator == 1:
        return {"years": Decimal(length.numerator)}
    years, rest = divmod(length, 1)
    months, days = _months_and_days(rest, 10**decimals)
    with decimal_context():
        if months or days:
            parts = {"years": Fraction(years), "months": months, "days": days}
            return {unit: as_decimal(count) for unit, count in parts.items() if count}
        return {"years": to_decimals(length, round_up=round_up, decimals=decimals)}


def to_decimals(length: Fraction, *, round_up: bool = False, decimals: int = MAX_DECIMALS) -> Decimal:
    """A solved term such as 100/52 has no exact decimal, so the caller says which way keeps its payments."""
    if length.denominator == 1:
        return Decimal(length.numerator)
    scaled = length * 10**decimals
    with decimal_context():
        return as_decimal(Fraction(ceil(scaled) if round_up else floor(scaled), 10**decimals))


def _months_and_days(part_year: Fraction, scale: int) -> tuple[Fraction, Fraction]:
    """Both 0 where a decimal number of years is exact, or nothing is."""
    none, months = Fraction(0), part_year * 12
    if months.denominator == 1 or (scale % part_year.denominator and not scale % months.denominator):
        return months, none
    if part_year.denominator % 73:
        return none, none
    for whole in range(12):
        if (days := (part_year - Fraction(whole, 12)) * 365) >= 0 and days.denominator == 1:
            return Fraction(whole), days
    # A twelfth has a third in it, and a quarter is a decimal, so some third of a month leaves decimal days.
    for step in (Fraction(1, 10**places) for places in range(MAX_DECIMALS + 1)):
        for months in (none, step, 2 * step):
            if (days := (part_year - months / 12) * 365) >= 0 and not scale % days.denominator:
                return months, days
    return none, none


def describe_length(length: Fraction) -> str:
    """For a box: `5 years 1 month`."""
    parts = split_into_units(length).items()
    return " ".join(f"{format_number(count)} {unit[:-1] if count == 1 else unit}" for unit, count in parts)


def format_length(length: Fraction) -> str:
    """For a link: `5`, `5.5` or `5y1m`."""
    parts = split_into_units(length)
    if parts.keys() == {"years"}:
        return format_number(parts["years"])
    return "".join(format_number(count) + unit[0] for unit, count in parts.items())
