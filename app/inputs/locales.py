"""How a locale writes numbers and money, from the Unicode CLDR data in Babel. Digits stay Latin."""

import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from babel.core import get_global
from babel.numbers import get_territory_currencies

from ..finance.limits import DEFAULT_LOCALE
from .currencies import currency
from .customs import Customs, customs_of
from .numbers import Context, Kind, read_typed
from .tags import likely, locale_name, read_tag

# With a sample of each, so that drawing the list loads none of them. Any other locale works in a link.
OFFERED = {
    "en-US": "1,234.56 United States",
    "en-GB": "1,234.56 United Kingdom",
    "en-IN": "1,23,456.78 India",
    "en-AU": "1,234.56 Australia",
    "pt-BR": "1.234,56 Brazil",
    "en-CA": "1,234.56 Canada (English)",
    "fr-CA": "1 234,56 Canada (French)",
    "zh-CN": "1,234.56 China",
    "fr-FR": "1 234,56 France",
    "de-DE": "1.234,56 Germany",
    "id-ID": "1.234,56 Indonesia",
    "it-IT": "1.234,56 Italy",
    "ja-JP": "1,234.56 Japan",
    "es-MX": "1,234.56 Mexico",
    "nl-NL": "1.234,56 Netherlands",
    "pl-PL": "1 234,56 Poland",
    "en-ZA": "1 234,56 South Africa",
    "ko-KR": "1,234.56 South Korea",
    "es-ES": "1.234,56 Spain",
    "sv-SE": "1 234,56 Sweden",
    "de-CH": "1’234.56 Switzerland",
    "tr-TR": "1.234,56 Türkiye",
}
_LAKHS = re.compile(r"(?<=\d)(?=(\d\d)*\d{3}$)")
_SPACE = "\N{NO-BREAK SPACE}"


class Style(NamedTuple):
    decimal: str  # of money
    group: str
    plain_decimal: str  # of every other number: Swiss French has 1'234.56 CHF, but 2,5%
    in_lakhs: bool
    symbol: str
    prefix: str  # the symbol, on the side where it goes
    suffix: str
    places: int
    context: Context

    @property
    def sample(self) -> str:
        return self.grouped(Decimal("123456.78" if self.in_lakhs else "1234.56"))

    def grouped(self, value: Decimal) -> str:
        """With the marks of money, and the decimals that it has."""
        if self.in_lakhs:
            whole, point, decimals = f"{value:f}".partition(".")
            text = _LAKHS.sub(",", whole) + point + decimals
        else:
            text = f"{value:,f}"
        return text if self.group == "," else text.translate({44: self.group, 46: self.decimal})

    def ungrouped(self, text: str) -> str:
        """For text whose numbers have a decimal point."""
        return text if self.plain_decimal == "." else re.sub(r"(?<=\d)\.(?=\d)", self.plain_decimal, text)


def known_tag(text: str) -> str | None:
    """The tag's language, script and region in their usual case, if there is data for its language.

    >>> known_tag("DE_de"), known_tag("en-FR"), known_tag("ca-ES-valencia"), known_tag("xx-YY")
    ('de-DE', 'en-FR', 'ca-ES', None)
    """
    tag = read_tag(text)
    return str(tag) if tag and locale_name(tag) else None


@lru_cache(maxsize=256)
def style_of(tag: str, code: str) -> Style:
    customs, places = customs_of(tag), currency(code).places
    symbol = _readable(customs.symbols.get(code, code), code)
    before, after = (_visible(affix).replace("¤", symbol) for affix in (customs.prefix, customs.suffix))
    # Beside a decimal comma 463.872 is read as thousands, so money with more than cents keeps the comma.
    decimal = customs.money_decimal if places < 3 else customs.decimal
    return Style(
        decimal=decimal,
        group=customs.money_group,
        plain_decimal=customs.decimal,
        # Rupees are read in lakhs and crores, whether or not a link says so.
        in_lakhs=customs.in_lakhs or (code == "INR" and tag == DEFAULT_LOCALE),
        symbol=symbol,
        prefix=before + _SPACE if before.rstrip(".")[-1:].isalpha() else before,
        suffix=_SPACE + after if after[:1].isalpha() else after,
        places=places,
        context=Context(customs.decimal == ",", places, code, _own_symbols(customs, code), decimal),
    )


def _own_symbols(customs: Customs, code: str) -> tuple[str, ...]:
    """As the reader, English and the currency's home country write it, the longest first."""
    writers = [customs, customs_of("en")]
    if home := get_global("likely_subtags").get(f"und_{code[:2]}"):
        writers.append(customs_of(f"{home.partition('_')[0]}-{code[:2]}"))
    symbols = {_visible(it.symbols.get(code, code)) for it in writers}
    return tuple(sorted(symbols, key=lambda symbol: (-len(symbol), symbol)))


def _visible(text: str) -> str:
    return "".join(char for char in text if unicodedata.category(char) != "Cf")


def _readable(symbol: str, code: str) -> str:
    """Whatever a page writes, its form must read back: so not `L` for lei, which would be lakhs."""
    with suppress(ValueError):
        if all(read_typed(text, Kind.AMOUNT).value == 5 for text in (f"{symbol} 5", f"5 {symbol}")):
            return _visible(symbol)
    return code


def opening_choices(languages: Iterable[str]) -> dict[str, str]:
    """The locale and currency for a browser that asks for these languages, the most wanted first."""
    for tag in map(read_tag, languages):
        if tag and locale_name(tag):
            region = tag.region or likely(tag).region
            code = next(iter(get_territory_currencies(region or "US")), "USD")
            return {"locale": known_tag(str(tag._replace(region=region))) or str(tag), "currency": code}
    return {}
