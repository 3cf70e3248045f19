"""Parsing dates and months as people type them, writing them for links and pages, and counting between."""

import re
import unicodedata
from contextlib import suppress
from datetime import date, timedelta
from fractions import Fraction
from functools import lru_cache
from math import floor
from typing import NamedTuple

from babel import Locale

from ..finance.dates import Month, months_later
from .locales import get_locale_data
from .numbers import ParseError, normalize_text

_ENGLISH_MONTHS = tuple(Locale("en").months["format"]["wide"][number] for number in range(1, 13))
_SHORT_MONTH_LETTERS = 3  # as in “Jan”; fewer letters than this are not taken for an abbreviation

# Text that says nothing about which date is meant.
_FILLER = re.compile(
    r"(?<=\d)(?:st|nd|rd|th|er)\b"  # the ending of an ordinal: 15th, 1er
    r"|\b(?:the|of|de|del|in|on|by|from|until|till)\b"
    r"|[年月日년월일]"  # “year”, “month” and “day” in Chinese, Japanese and Korean
    r"|^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?(?= )"  # a leading day of the week
)
_NUMBER_OR_WORD = re.compile(r"\d+|[^\s\d,./'’–-]+")
# A month or a date in digits whose year has only two: 06/30, 1/15/26.
_DIGITS_WITH_SHORT_YEAR = re.compile(
    r"\d\d?([/.-])\d\d?\1\d\d|0[1-9] ?[/.-] ?\d\d|\d\d?/0\d",
)
# Three numbers with a year at either end, whether or not the calendar has such a day.
_DIGITS_WITH_YEAR = re.compile(r"\d\d?([/.-])\d\d?\1\d{4}|\d{4}([/.-])\d\d?\2\d\d?")


class AmbiguousDate(ValueError):
    """The day and the month could be either way round, as in 03/04/2026."""

    def __init__(self, readings: list[date]) -> None:
        super().__init__(readings)
        self.readings = readings  # with the day first, and then with the month first


class ShortYear(ParseError):
    """The year has two digits, or is missing, as in 06/30."""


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


def parse_date_or_month(text: str, locale: str = "") -> date | Month:
    """Return the date that `text` names, or the month if it has no day. `today` is the current date.

    Raise AmbiguousDate, ShortYear, or else ParseError, if it names neither.

    >>> {tuple(parse_date_or_month(text)) for text in ("2027-03", "3/2027", "Mar 2027", "03.2027")}
    {(2027, 3)}
    """
    if is_today(text):
        return date.today()
    with suppress(ParseError):
        return parse_date(text, locale)
    if _has_short_year(text, locale):
        raise ShortYear
    parts = _split_date(text)
    if len(parts.others) != 1 or not parts.year:
        raise ParseError
    number = _parse_month_number(parts.others[0], locale)
    if not 1 <= number <= 12:
        raise ParseError
    return Month(parts.year, number)


def is_today(text: str) -> bool:
    """Return whether text is the word that stands for the current date."""
    return _FILLER.sub(" ", _fold_case(text)).strip() == "today"


def looks_like_date(text: str, locale: str = "") -> bool:
    """Return whether text that is no number was meant as a month or a date, even one that cannot be read."""
    try:
        parse_date_or_month(text, locale)
    except (AmbiguousDate, ShortYear):
        return True
    except ParseError:
        words = _NUMBER_OR_WORD.findall(_fold_case(text))
        return bool(_DIGITS_WITH_YEAR.fullmatch(text)) or _has_month_name(words, locale)
    return True


def length_between(start: date | Month, end: date | Month) -> Fraction:
    """Return the years from `start` to `end`: the whole months, and the odd days if both have a day.

    >>> str(length_between(date(2026, 1, 15), date(2026, 3, 20)) - Fraction(5, 365))
    '1/6'
    """
    months = (end.year - start.year) * 12 + end.month - start.month
    if not isinstance(start, date) or not isinstance(end, date):
        return Fraction(months, 12)
    if end < start:
        return -length_between(end, start)
    if months_later(start, months) > end:
        months -= 1
    odd_days = (end - months_later(start, months)).days
    return Fraction(months, 12) + Fraction(odd_days, 365)


def date_after(start: date, length: Fraction, *, in_days: bool = False) -> date:
    """Return the date `length` years after `start`, which undoes `length_between`.

    With `in_days`, a length that is a whole number of days is counted in days alone, leap days included.

    >>> [str(date_after(date(2024, 1, 1), Fraction(1), in_days=in_days)) for in_days in (False, True)]
    ['2025-01-01', '2024-12-31']
    """
    if in_days and (length * 365).denominator == 1:
        return start + timedelta(days=int(length * 365))
    most_months = floor(length * 12)
    # Only one of any twelve counts of months can leave a whole number of days.
    counts = range(most_months, max(most_months - 12, -1), -1)
    exact = (count for count in counts if ((length - Fraction(count, 12)) * 365).denominator == 1)
    months = next(exact, most_months)
    return months_later(start, months) + timedelta(days=floor((length - Fraction(months, 12)) * 365))


def format_moment(moment: date | Month) -> str:
    """Return a date or a month as links write it: `2027-03-15`, `2027-03`."""
    return moment.isoformat() if isinstance(moment, date) else f"{moment.year}-{moment.month:02}"


def describe_moment(moment: date | Month, *, short: bool = False) -> str:
    """Return a date or a month as pages write it."""
    if isinstance(moment, date):
        return describe_date(moment, short=short)
    return describe_month(moment, short=short)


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


def _has_short_year(text: str, locale: str) -> bool:
    """Return whether text is a month or a date but for a year of four digits."""
    if _DIGITS_WITH_SHORT_YEAR.fullmatch(normalize_text(text)):
        return True
    words = _NUMBER_OR_WORD.findall(_FILLER.sub(" ", _fold_case(text)))
    numbers = [word for word in words if word.isdecimal()]
    is_month_and_numbers = len(words) == len(numbers) + 1 and _has_month_name(words, locale)
    return is_month_and_numbers and all(len(number) <= 2 for number in numbers)


def _has_month_name(words: list[str], locale: str) -> bool:
    for word in words:
        with suppress(ParseError):
            if not word.isdecimal() and _parse_month_number(word, locale):
                return True
    return False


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
    return unicodedata.normalize("NFKC", text).casefold().replace("⁄", "/")
