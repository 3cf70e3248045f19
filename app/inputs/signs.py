"""The currency signs that people type, and the currencies that they may stand for."""

import re

from .currencies import CODES, offered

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
