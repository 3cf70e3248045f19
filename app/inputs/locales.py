"""How a locale writes numbers and money, from the Unicode CLDR data in Babel. Digits stay Latin."""

import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from babel import Locale, UnknownLocaleError
from babel.core import get_global, get_locale_identifier, parse_locale
from babel.numbers import get_decimal_symbol, get_group_symbol, get_territory_currencies

from ..finance.limits import DEFAULT_LOCALE
from .currencies import currency
from .numbers import Context, Kind, read_typed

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
_TAG = re.compile(r"[a-z]{2,3}([-_][a-z]{4})?([-_]([a-z]{2}|[0-9]{3}))?", re.IGNORECASE | re.ASCII)
_LAKHS = re.compile(r"(?<=\d)(?=(\d\d)*\d{3}(\.|$))")
_SPACE = "\N{NO-BREAK SPACE}"


class Style(NamedTuple):
    decimal: str
    group: str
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
        """With the decimals that it has."""
        text = _LAKHS.sub(",", f"{value:f}") if self.in_lakhs else f"{value:,f}"
        return text if self.group == "," else text.translate({44: self.group, 46: self.decimal})

    def ungrouped(self, text: str) -> str:
        """For text whose numbers have a decimal point."""
        return text if self.decimal == "." else re.sub(r"(?<=\d)\.(?=\d)", self.decimal, text)


def known_tag(text: str) -> str | None:
    """The tag in its usual letter case, if there is data for it or for its language.

    >>> known_tag("DE_de"), known_tag("en-FR"), known_tag("xx-YY")
    ('de-DE', 'en-FR', None)
    """
    if _TAG.fullmatch(text) and not text.lower().startswith("und"):
        tag = get_locale_identifier(parse_locale(text.replace("-", "_")), sep="-")
        return tag if locale_of(tag) else None
    return None


def locale_of(tag: str) -> Locale | None:
    language, territory, *_ = parse_locale(tag, sep="-")
    if territory and territory not in Locale("en").territories:
        return None
    for name in (tag, language):
        with suppress(UnknownLocaleError):
            return Locale.parse(name, sep="-")
    return None


@lru_cache(maxsize=256)
def style_of(tag: str, code: str) -> Style:
    locale, places = locale_of(tag) or Locale("en"), currency(code).places
    pattern = locale.currency_formats["standard"]
    symbol = _readable(locale.currency_symbols.get(code, code), code)
    before, after = (_visible(affix[0]).replace("¤", symbol) for affix in (pattern.prefix, pattern.suffix))
    decimal = "," if get_decimal_symbol(locale) == "," else "."
    return Style(
        decimal=decimal,
        group=get_group_symbol(locale).replace("،", ","),
        # Rupees are read in lakhs and crores, whether or not a link says so.
        in_lakhs=pattern.grouping[1] == 2 or (code == "INR" and tag == DEFAULT_LOCALE),
        symbol=symbol,
        prefix=before + _SPACE if before.rstrip(".")[-1:].isalpha() else before,
        suffix=_SPACE + after if after[:1].isalpha() else after,
        places=places,
        context=Context(decimal == ",", places, code, _own_symbols(locale, code)),
    )


def _own_symbols(locale: Locale, code: str) -> tuple[str, ...]:
    """As the reader, English and the currency's home country write it, the longest first."""
    home = get_global("likely_subtags").get(f"und_{code[:2]}")
    writers = [locale, Locale("en"), locale_of(f"{parse_locale(home)[0]}-{code[:2]}") if home else None]
    symbols = {_visible(it.currency_symbols.get(code, code)) for it in writers if it}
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
    for tag in filter(None, map(known_tag, languages)):
        language, territory, *_ = parse_locale(tag, sep="-")
        if not territory and (likely := get_global("likely_subtags").get(language)):
            territory = parse_locale(likely)[1]
            tag = known_tag(f"{tag}-{territory}") or tag
        return {"locale": tag, "currency": next(iter(get_territory_currencies(territory or "US")), "USD")}
    return {}
