"""Parsing dates and months as people type them, and writing them for links and pages."""

import re
import unicodedata
from contextlib import suppress
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from babel import Locale

from ..finance.dates import Month
from .locales import get_locale_data
from .numbers import ParseError

_ENGLISH_MONTHS = tuple(Locale("en").months["format"]["wide"][number] for number in range(1, 13))
_SHORT_MONTH_LETTERS = 3  # as in “Jan”; fewer letters than this are not taken for an abbreviation

# Text that says nothing about which date is meant.
_FILLER = re.compile(
    r"(?<=\d)(?:st|nd|rd|th|er)\b"  # the ending of an ordinal: 15th, 1er
    r"|\b(?:the|of|de|del)\b"
    r"|[年月日년월일]"  # “year”, “month” and “day” in Chinese, Japanese and Korean
    r"|^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?(?= )"  # a leading day of the week
)
_NUMBER_OR_WORD = re.compile(r"\d+|[^\s\d,./'’–-]+")


class AmbiguousDate(ValueError):
    """The day and the month could be either way round, as in 03/04/2026."""

    def __init__(self, readings: list[date]) -> None:
        super().__init__(readings)
        self.readings = readings  # with the day first, and then with the month first


class _DateParts(NamedTuple):
    """A typed date, split into its year and everything else."""

    year: int
    is_year_first: bool
    others: list[str]  # the remaining numbers and words, in the order typed


def parse_date(text: str, locale: str = "") -> date:
    """Return the date that `text` names, or raise ParseError or AmbiguousDate.

    `locale` settles the order of day and month, and adds its own month names to the English ones.
    It is empty when the link names no locale.

    >>> {str(parse_date(text)) for text in ("15 Jan 2026", "January 15th, 2026", "15.01.2026", "2026/1/15")}
    {'2026-01-15'}
    """
    if re.fullmatch(r"\d{8}", text):
        text = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    readings = _possible_dates(_split_date(text), locale)
    if not readings:
        raise ParseError
    # Wherever dates are written with dots, the day comes first.
    if len(set(readings)) == 1 or "." in text:
        return readings[0]
    if not locale:
        raise AmbiguousDate(readings)
    day_first, month_first = readings
    return month_first if get_locale_data(locale).puts_month_first else day_first


def parse_month(text: str, locale: str = "") -> Month:
    """Return the month that `text` names, or raise ParseError or AmbiguousDate. A full date gives its month.

    >>> {tuple(parse_month(text)) for text in ("2027-03", "3/2027", "Mar 2027", "15 March 2027")}
    {(2027, 3)}
    """
    with suppress(ParseError):
        day = parse_date(text, locale)
        return Month(day.year, day.month)
    parts = _split_date(text)
    if len(parts.others) != 1:
        raise ParseError
    number = _parse_month_number(parts.others[0], locale)
    if not 1 <= number <= 12:
        raise ParseError
    return Month(parts.year, number)


def format_month(month: Month) -> str:
    """Return a month as links write it: `2027-03`."""
    return f"{month.year}-{month.month:02}"


def describe_month(month: Month, *, short: bool = False) -> str:
    """Return a month as pages write it: `March 2027`, or `Mar 2027` if `short`."""
    name = _ENGLISH_MONTHS[month.month - 1]
    if short:
        name = name[:_SHORT_MONTH_LETTERS]
    return f"{name} {month.year}"


def describe_date(day: date, *, short: bool = False) -> str:
    """Return a date as pages write it: `3 April 2026`. With its month in letters, it has only one reading."""
    month = Month(day.year, day.month)
    return f"{day.day} {describe_month(month, short=short)}"


def _split_date(text: str) -> _DateParts:
    """Split text into numbers and words, and take out the year, which must be four digits at either end."""
    words = _NUMBER_OR_WORD.findall(_FILLER.sub(" ", _fold_case(text)))
    if words and _is_year(words[0]):
        return _DateParts(int(words[0]), is_year_first=True, others=words[1:])
    if words and _is_year(words[-1]):
        return _DateParts(int(words[-1]), is_year_first=False, others=words[:-1])
    raise ParseError


def _is_year(word: str) -> bool:
    return word.isdecimal() and len(word) == 4


def _possible_dates(parts: _DateParts, locale: str) -> list[date]:
    """Return the real dates that the parts could mean. The reading with the day first leads the list."""
    if len(parts.others) != 2:
        return []
    first, second = parts.others
    if parts.is_year_first and second.isdecimal():
        # 2026-03-04 is always year, month, day.
        month_day_pairs = [(first, second)]
    else:
        month_day_pairs = [(second, first), (first, second)]

    dates = []
    for month, day in month_day_pairs:
        with suppress(ValueError, OverflowError):
            dates.append(date(parts.year, _parse_month_number(month, locale), int(day)))
    return dates


def _parse_month_number(word: str, locale: str) -> int:
    """Return the number for a month's digits, name or abbreviation. The caller checks that it is 1 to 12."""
    if word.isdecimal():
        return int(word)
    english_months = _months_by_name("en")
    # Pages write English, so “Mar” is March even in Finnish, where it could start the name of November.
    if word in english_months:
        return english_months[word]

    for months in (_months_by_name(locale or "en"), english_months):
        if word in months:
            return months[word]
        matches = {number for name, number in months.items() if name.startswith(word)}
        if len(matches) == 1 and len(word) >= _SHORT_MONTH_LETTERS:
            return matches.pop()
    raise ParseError


@lru_cache(maxsize=64)
def _months_by_name(locale: str) -> dict[str, int]:
    """Return a locale's month numbers, keyed by the last word of each name in lower case."""
    months = {}
    for name, number in get_locale_data(locale).months.items():
        last_word = _NUMBER_OR_WORD.findall(_fold_case(name))[-1]
        months[last_word] = number
    return months


def _fold_case(text: str) -> str:
    """Return text in a form that ignores letter case and full-width characters."""
    return unicodedata.normalize("NFKC", text).casefold()
