"""Saying why some text is not the number or the length of time that its box takes."""

import re
from contextlib import suppress

from .currencies import is_currency_name, is_currency_word
from .dates import looks_like_date
from .lengths import parse_length
from .numbers import (
    NumberKind,
    ParseError,
    TooPrecise,
    has_currency_symbol,
    is_scale_word,
    names_percent,
    normalize_text,
)

_WORD = re.compile(r"[^\W\d_]+")
_RANGE = re.compile(r"\d ?%? ?(?:-|to|or) ?\D?\d", re.IGNORECASE)
_REAL_RATE = re.compile(r"\breal\b|(?:after|above|over) inflation", re.IGNORECASE)
_MISPLACED_SEPARATOR = re.compile(r"\d[.,' _]+\d")


def describe_problem(text: str, kind: NumberKind, locale: str = "", *, is_length: bool = False) -> str:
    """Return why text could not be read, in words that follow the name of its box.

    >>> describe_problem("5%", NumberKind.AMOUNT), describe_problem("6/2030", NumberKind.PERCENT)
    ('cannot be a percentage', 'cannot be a date')
    """
    text = normalize_text(text)
    words = _WORD.findall(text)
    if looks_like_date(text, locale):
        return "cannot be a date"
    if not re.search(r"\d", text):
        return "has no digits in it"
    if names_percent(text) and kind is not NumberKind.PERCENT:
        return "cannot be a percentage"
    # This comes before money, since the real is also a currency.
    if kind is NumberKind.PERCENT and _REAL_RATE.search(text):
        return "cannot be a real rate, so add inflation to it"
    is_money = has_currency_symbol(text) or any(map(_names_currency, words))
    if is_money and kind is not NumberKind.AMOUNT:
        return "cannot be an amount of money"
    if words and not is_length and _is_length(text):
        return "cannot be that length of time"
    if _RANGE.search(text):
        return "cannot be a range"

    unknown = [word for word in _WORD.finditer(text) if not _is_known(word[0], is_length=is_length)]
    if unknown:
        return f"has “{text[unknown[0].start() : unknown[-1].end()]}” in it, which cannot be read here"
    if "/" in text:
        return "cannot be that fraction"
    if not words and _MISPLACED_SEPARATOR.search(text):
        return "has a separator out of place"
    return f"cannot be read from “{text}”"


def _names_currency(word: str) -> bool:
    return is_currency_word(word) or is_currency_name(word)


def _is_known(word: str, *, is_length: bool) -> bool:
    if _names_currency(word) or is_scale_word(word) or names_percent(word):
        return True
    return is_length and _is_length(f"1 {word}")


def _is_length(text: str) -> bool:
    with suppress(ParseError, TooPrecise):
        parse_length(text)
        return True
    return False
