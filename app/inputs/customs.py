"""The little that we use of each locale in Babel, so that the rest need not stay in memory."""

from functools import cache
from typing import NamedTuple

from babel import Locale
from babel.localedata import clear_caches

from .tags import Tag, locale_name, read_tag

_HELD = 16  # locales that Babel may hold at once, beside those that they inherit from


class Customs(NamedTuple):
    decimal: str  # a comma or a point
    money_decimal: str
    money_group: str
    in_lakhs: bool
    prefix: str  # of money, with ¤ for the symbol
    suffix: str
    symbols: dict[str, str]  # by currency, where that is not the code
    months: dict[str, int]
    puts_month_first: bool


def customs_of(text: str) -> Customs:
    """English ones, if there are none for this tag."""
    tag = read_tag(text) or Tag("en")
    name = locale_name(tag) or "en"
    customs = _load(name)
    # Babel falls back from zh-Hant-US to zh. A lookup (RFC 4647) stops at zh-Hant, and so do we,
    # unless its other decimal mark would change what a saved link means.
    by_script = tag._replace(region="")
    if tag.script and name == tag.language and locale_name(by_script) == by_script.name:
        closer = _load(by_script.name)
        return closer if closer.decimal == customs.decimal else customs
    return customs


@cache
def _load(name: str) -> Customs:
    locale = Locale.parse(name)
    marks, pattern = locale.number_symbols["latn"], locale.currency_formats["standard"]
    date = locale.date_formats["short"].pattern
    customs = Customs(
        decimal="," if marks["decimal"] == "," else ".",
        money_decimal="," if marks.get("currencyDecimal", marks["decimal"]) == "," else ".",
        money_group=marks.get("currencyGroup", marks["group"]).replace("،", ","),
        in_lakhs=pattern.grouping[1] == 2,
        prefix=pattern.prefix[0],
        suffix=pattern.suffix[0],
        symbols={code: symbol for code, symbol in locale.currency_symbols.items() if symbol != code},
        months={
            month: number
            for context in ("format", "stand-alone")
            for width in ("wide", "abbreviated")
            for number, month in locale.months[context][width].items()
        },
        puts_month_first=date.index("M") < date.index("d"),
    )
    # Babel would keep every locale that a visitor has asked for: about 200 MB for all of them.
    # Clearing it each time would load their common parents again and again.
    if _load.cache_info().misses % _HELD == 0:
        clear_caches()
    return customs
