"""Dates and months of the calendar, as people type them."""

import re
import unicodedata
from contextlib import suppress
from datetime import date
from functools import lru_cache

from babel import Locale

from ..finance.dates import Month
from .locales import locale_data
from .numbers import ParseError

MONTHS = tuple(Locale("en").months["format"]["wide"][number] for number in range(1, 13))

_NOISE = re.compile(
    r"(?<=\d)(?:st|nd|rd|th|er)\b|\b(?:the|of|de|del)\b|[年月日년월일]"
    r"|^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?(?= )"
)
_PART = re.compile(r"\d+|[^\s\d,./'’–-]+")


class AmbiguousDate(ValueError):
    """Day and month could be either way round, as in 03/04/2026."""

    def __init__(self, readings: list[date]) -> None:
        super().__init__(readings)
        self.readings = readings


def parse_date(text: str, locale: str = "") -> date:
    """`locale` is empty when none is named. It settles the order of day and month, and adds month names.

    >>> {str(parse_date(text)) for text in ("15 Jan 2026", "January 15th, 2026", "15.01.2026", "2026/1/15")}
    {'2026-01-15'}
    """
    if re.fullmatch(r"\d{8}", text):
        text = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    year, leads, rest = _parts(text)
    if len(rest) != 2:
        raise ParseError
    # Each order is (month, day).
    orders = [rest] if leads and rest[1].isdecimal() else [rest[::-1], rest]
    dates = []
    for month, day in orders:
        with suppress(ValueError, OverflowError):
            dates.append(date(year, _month_number(month, locale), int(day)))
    if not dates:
        raise ParseError
    # Wherever dots are the custom, the day comes first.
    if len(set(dates)) == 1 or "." in text:
        return dates[0]
    if not locale:
        raise AmbiguousDate(dates)
    return dates[locale_data(locale).puts_month_first]


def parse_month(text: str, locale: str = "") -> Month:
    """A whole date gives its month.

    >>> {tuple(parse_month(text)) for text in ("2027-03", "3/2027", "Mar 2027", "15 March 2027")}
    {(2027, 3)}
    """
    with suppress(ParseError):
        day = parse_date(text, locale)
        return Month(day.year, day.month)
    year, _, rest = _parts(text)
    if len(rest) != 1 or not 1 <= (number := _month_number(rest[0], locale)) <= 12:
        raise ParseError
    return Month(year, number)


def _parts(text: str) -> tuple[int, bool, list[str]]:
    """The year, whether it comes first, and the other numbers and words."""
    parts = _PART.findall(_NOISE.sub(" ", _folded(text)))
    for place in (0, -1) if parts else ():
        if parts[place].isdecimal() and len(parts[place]) == 4:
            return int(parts.pop(place)), place == 0, parts
    raise ParseError


def _month_number(word: str, locale: str) -> int:
    if word.isdecimal():
        return int(word)
    english = _month_names("en")
    # Pages write English, so “Mar” is March even in Finnish, where it could start the name of November.
    for names in (english,) if word in english else (_month_names(locale or "en"), english):
        fits = {number for name, number in names.items() if name.startswith(word) and len(word) > 2}
        if word in names or len(fits) == 1:
            return names.get(word) or fits.pop()
    raise ParseError


@lru_cache(maxsize=64)
def _month_names(tag: str) -> dict[str, int]:
    months = locale_data(tag).months
    return {_PART.findall(_folded(name))[-1]: number for name, number in months.items()}


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold()


def format_month(month: Month) -> str:
    return f"{month.year}-{month.month:02}"


def describe_month(month: Month, *, short: bool = False) -> str:
    return f"{MONTHS[month.month - 1][: 3 if short else None]} {month.year}"


def describe_date(day: date, *, short: bool = False) -> str:
    """With the month in letters, which cannot be read two ways."""
    return f"{day.day} {describe_month(Month(day.year, day.month), short=short)}"
