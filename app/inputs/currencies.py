"""Currency codes, symbols and decimals, from the Unicode CLDR data in Babel."""

import re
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


# The currency signs that people type, and the currencies that they may stand for.


# Those that are not English symbols in the CLDR data. The first currency is the likeliest.
_LOCAL = {
    "kr": ("SEK", "NOK", "DKK", "ISK"),
    "zł": ("PLN",),
    "kč": ("CZK",),
    "ft": ("HUF",),
    "fr": ("CHF", "XAF", "XOF", "XPF"),
    "rs": ("INR", "PKR", "LKR", "NPR", "MUR"),
    "rp": ("IDR",),
    "rm": ("MYR",),
    "r": ("ZAR",),
    "lei": ("RON", "MDL"),
    "лв": ("BGN",),
    "грн": ("UAH",),
    "руб": ("RUB",),
    "ksh": ("KES",),
    "cfa": ("XOF", "XAF"),
    "fcfa": ("XAF", "XOF"),
    "cfpf": ("XPF",),
    "円": ("JPY",),
    "元": ("CNY", "TWD"),
    "원": ("KRW",),
    "¥": ("JPY", "CNY"),
    "₺": ("TRY",),
    "₽": ("RUB",),
    "₴": ("UAH",),
    "฿": ("THB",),
    "₦": ("NGN",),
    "৳": ("BDT",),
}
_FAMILIES = {"$": re.compile("Dollar|Peso|Real"), "£": re.compile("Pound")}


def is_currency_word(word: str) -> bool:
    return word.upper() in CODES or word.lower().rstrip(".") in _LOCAL


def is_sign_prefix(letters: str) -> bool:
    """As in US$ or R$, but not a stray word."""
    return letters.upper() == "NT" or any(code.startswith(letters.upper()) for code in CODES)


def currencies_for(sign: str) -> list[str]:
    """The likeliest first; none if there is no telling."""
    if sign.upper() in CODES:
        return [sign.upper()]
    if local := _LOCAL.get(sign.lower().rstrip(".")):
        return list(local)
    codes = [it.code for it in offered() if it.symbol.upper() == sign.upper()]
    if family := _FAMILIES.get(sign[-1]):
        codes += [
            it.code for it in offered() if family.search(it.name) and it.code.startswith(sign[:-1].upper())
        ]
    return codes
