"""Currency codes, symbols and decimals from Babel's Unicode CLDR data, and the signs that people type."""

import re
from functools import cache
from typing import NamedTuple

from babel import Locale
from babel.core import get_global
from babel.numbers import get_currency_name, get_currency_precision, get_territory_currencies, list_currencies

# Every code that a link may name, including those of withdrawn currencies.
CURRENCY_CODES = frozenset(list_currencies())

_ENGLISH = Locale("en")
_POPULAR_CODES = ("USD", "EUR", "GBP", "INR", "JPY", "CAD", "AUD", "CHF", "CNY")

# Signs that people type but the English CLDR data does not cover, with the currencies that each may
# stand for. The first currency is the likeliest.
_LOCAL_SIGNS = {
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
# English names that the CLDR lacks, or whose likeliest currency is not the first in the form's list.
_COMMON_NAMES = {
    "sterling": "GBP",
    "pound sterling": "GBP",
    "pounds sterling": "GBP",
    "quid": "GBP",
    "bucks": "USD",
    "renminbi": "CNY",
    "rmb": "CNY",
    "peso": "MXN",
    "pesos": "MXN",
    "reais": "BRL",
    "rouble": "RUB",
    "roubles": "RUB",
}
# Signs that many currencies share, with a pattern for the English names of those currencies.
_SHARED_SIGNS = {"$": re.compile("Dollar|Peso|Real"), "£": re.compile("Pound")}


class Currency(NamedTuple):
    """A currency, with its name and symbol as English writes them."""

    code: str  # ISO 4217
    name: str
    symbol: str
    places: int  # decimals in an amount: 2 for dollars, 0 for yen


@cache
def get_currency(code: str) -> Currency:
    """Return the currency with this code. The code stands in for a name or symbol that English lacks."""
    return Currency(
        code=code,
        name=_ENGLISH.currencies.get(code, code),
        symbol=_ENGLISH.currency_symbols.get(code, code),
        places=get_currency_precision(code),
    )


@cache
def offered_currencies() -> list[Currency]:
    """Return the currencies that the form lists: all that are in use today, the most popular first."""
    codes_in_use: set[str] = set()
    for territory in get_global("territory_currencies"):
        codes_in_use.update(get_territory_currencies(territory))
    other_codes = sorted(codes_in_use.difference(_POPULAR_CODES))
    return [get_currency(code) for code in (*_POPULAR_CODES, *other_codes)]


def is_currency_word(word: str) -> bool:
    """Return whether a word is a currency code such as `EUR`, or a local sign such as `kr` or `Rs.`."""
    return word.upper() in CURRENCY_CODES or word.lower().rstrip(".") in _LOCAL_SIGNS


def is_currency_name(words: str) -> bool:
    """Return whether words are the English name of a currency, such as `euro` or `Swiss francs`."""
    return _fold_name(words) in _codes_by_name()


def is_sign_prefix(letters: str) -> bool:
    """Return whether letters may prefix a currency sign, as in US$ or R$. The prefix may be empty."""
    prefix = letters.upper()
    # The New Taiwan dollar is written NT$, although its code is TWD.
    return prefix == "NT" or any(code.startswith(prefix) for code in CURRENCY_CODES)


def currencies_for(sign: str) -> list[str]:
    """Return the codes that a typed sign may stand for, the likeliest first. An unknown sign gives none.

    >>> currencies_for("eur"), currencies_for("Rs.")[0], currencies_for("$")[0]
    (['EUR'], 'INR', 'USD')
    """
    if sign.upper() in CURRENCY_CODES:
        return [sign.upper()]
    if local_codes := _LOCAL_SIGNS.get(sign.lower().rstrip(".")):
        return list(local_codes)
    if is_currency_name(sign):
        return list(_codes_by_name()[_fold_name(sign)])

    codes = [currency.code for currency in offered_currencies() if currency.symbol.upper() == sign.upper()]
    if name_pattern := _SHARED_SIGNS.get(sign[-1]):
        prefix = sign[:-1].upper()
        for currency in offered_currencies():
            if name_pattern.search(currency.name) and currency.code.startswith(prefix):
                codes.append(currency.code)
    return codes


@cache
def _codes_by_name() -> dict[str, list[str]]:
    """Return the codes for each English name, singular or plural, with its country or without."""
    codes_by_name = {name: [code] for name, code in _COMMON_NAMES.items()}
    for currency in offered_currencies():
        for count in (1, 2):
            name = _fold_name(get_currency_name(currency.code, count, _ENGLISH))
            for spelling in (name, name.rpartition(" ")[2]):
                codes_by_name.setdefault(spelling, []).append(currency.code)
    return codes_by_name


def _fold_name(name: str) -> str:
    return name.casefold().replace(".", "")
