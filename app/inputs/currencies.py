"""Currency codes, symbols and decimals, from the Unicode CLDR data in Babel."""

from functools import cache
from typing import NamedTuple

from babel import Locale
from babel.core import get_global
from babel.numbers import get_currency_precision, get_territory_currencies, list_currencies

_ENGLISH = Locale("en")
_MOST_USED = ("USD", "EUR", "GBP", "INR", "JPY", "CAD", "AUD", "CHF", "CNY")

CODES = frozenset(list_currencies())


class Currency(NamedTuple):
    code: str
    name: str
    symbol: str
    places: int


@cache
def currency(code: str) -> Currency:
    symbol = _ENGLISH.currency_symbols.get(code, code)
    return Currency(code, _ENGLISH.currencies.get(code, code), symbol, get_currency_precision(code))


@cache
def offered() -> list[Currency]:
    """Those in use today, the most used first. A link may name a withdrawn one too."""
    in_use = {code for land in get_global("territory_currencies") for code in get_territory_currencies(land)}
    return [currency(code) for code in (*_MOST_USED, *sorted(in_use.difference(_MOST_USED)))]
