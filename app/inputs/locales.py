"""How a locale writes numbers and money, from the Unicode CLDR data in Babel. Digits stay Latin."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import suppress
from decimal import Decimal
from functools import cache, lru_cache
from typing import NamedTuple

from babel import Locale
from babel.core import get_global, parse_locale
from babel.localedata import clear_caches, locale_identifiers
from babel.numbers import get_territory_currencies

from ..finance.limits import DEFAULT_LOCALE
from .currencies import currency
from .numbers import NumberKind, ParseContext, parse_number

# Language tags (BCP 47), and the locales in Babel that they fall back to.


# RFC 5646, section 2.1. Only these languages have extended subtags, so “en-USA” is a slip.
_TAG = re.compile(
    r"(?P<language>[a-z]{2,3})(?:(?:(?<=^(?:ar|lv|ms|sw|uz|zh))|(?<=^kok))-[a-z]{3})?"
    r"(?:-(?P<script>[a-z]{4}))?(?:-(?P<region>[a-z]{2}|\d{3}))?"
    r"(?:-(?P<variant>[a-z\d]{5,8}|\d[a-z\d]{3}))*"
    r"(?:-[a-wyz\d](?:-[a-z\d]{2,8})+)*(?:-x(?:-[a-z\d]{1,8})+)?",
    re.IGNORECASE | re.ASCII,
)
_NAMES = frozenset(locale_identifiers())
_REGIONS, _VARIANTS = frozenset(Locale("en").territories), frozenset(Locale("en").variants)


class Tag(NamedTuple):
    language: str
    script: str = ""
    region: str = ""

    def __str__(self) -> str:
        return "-".join(filter(None, self))

    @property
    def name(self) -> str:
        """As Babel writes it."""
        return "_".join(filter(None, self))


def read_tag(text: str) -> Tag | None:
    """Without its variants and extensions, which a lookup (RFC 4647) drops first.

    >>> [str(read_tag(text)) for text in ("DE_de_1996", "en-GB-u-ca-gregory", "en-India")]
    ['de-DE', 'en-GB', 'None']
    """
    if not (found := _TAG.fullmatch(text.replace("_", "-"))):
        return None
    language, script, region, variant = (part.upper() for part in found.groups(""))
    # A strange word in the region's place is more likely a country's name than a variant.
    is_known = region in _REGIONS if region else not variant or variant in _VARIANTS
    return Tag(language.lower(), script.title(), region) if is_known and language != "UND" else None


def likely(tag: Tag) -> Tag:
    """With the script and region that the CLDR expects, where it names none.

    >>> str(likely(Tag("zh", "Hant"))), str(likely(Tag("sr", "Latn"))), str(likely(Tag("iw")))
    ('zh-Hant-TW', 'sr-Latn-RS', 'he-Hebr-IL')
    """
    tag = _modern(tag)
    full = _likely(tag) or _likely(Tag(tag.language)) or tag
    return Tag(tag.language, tag.script or full.script, tag.region or full.region)


def locale_name(tag: Tag) -> str | None:
    """The locale that `Locale.parse` would find for the tag, or else for its language.

    Babel is not asked, because it remembers every name that it fails to find.
    """
    return next((it.name for it in _fallbacks(tag) if it.name in _NAMES), None)


def _fallbacks(tag: Tag) -> Iterator[Tag]:
    yield tag
    tag = _modern(tag)
    if full := _likely(tag):
        yield from (full, full._replace(script=""))
    if usual := _likely(Tag(tag.language)):
        yield from (usual._replace(region=tag.region), Tag(usual.language, "", tag.region))
    yield Tag(tag.language)


def _modern(tag: Tag) -> Tag:
    """With today's code for its language, and without the codes that mean “unknown”."""
    alias = _from_name(get_global("language_aliases").get(tag.language, tag.language))
    script, region = tag.script.replace("Zzzz", ""), tag.region.replace("ZZ", "")
    return Tag(alias.language, script or alias.script, region or alias.region)


def _likely(tag: Tag) -> Tag | None:
    name = get_global("likely_subtags").get(tag.name)
    return _from_name(name) if name else None


def _from_name(name: str) -> Tag:
    language, region, script, *_ = parse_locale(name)
    return Tag(language, script or "", region or "")


# The little that we use of each locale in Babel, so that the rest need not stay in memory.


_HELD = 16  # locales that Babel may hold at once, beside those that they inherit from


class LocaleData(NamedTuple):
    decimal: str  # a comma or a point
    money_decimal: str
    money_group: str
    in_lakhs: bool
    prefix: str  # of money, with ¤ for the symbol
    suffix: str
    symbols: dict[str, str]  # by currency, where that is not the code
    months: dict[str, int]
    puts_month_first: bool


def locale_data(text: str) -> LocaleData:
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
def _load(name: str) -> LocaleData:
    locale = Locale.parse(name)
    marks, pattern = locale.number_symbols["latn"], locale.currency_formats["standard"]
    date = locale.date_formats["short"].pattern
    customs = LocaleData(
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


class NumberFormat(NamedTuple):
    decimal: str  # of money
    group: str
    plain_decimal: str  # of every other number: Swiss French has 1'234.56 CHF, but 2,5%
    in_lakhs: bool
    symbol: str
    prefix: str  # the symbol, on the side where it goes
    suffix: str
    places: int
    context: ParseContext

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
def number_format_for(tag: str, code: str) -> NumberFormat:
    customs, places = locale_data(tag), currency(code).places
    symbol = _readable(customs.symbols.get(code, code), code)
    before, after = (_visible(affix).replace("¤", symbol) for affix in (customs.prefix, customs.suffix))
    # Beside a decimal comma 463.872 is read as thousands, so money with more than cents keeps the comma.
    decimal = customs.money_decimal if places < 3 else customs.decimal
    return NumberFormat(
        decimal=decimal,
        group=customs.money_group,
        plain_decimal=customs.decimal,
        # Rupees are read in lakhs and crores, whether or not a link says so.
        in_lakhs=customs.in_lakhs or (code == "INR" and tag == DEFAULT_LOCALE),
        symbol=symbol,
        prefix=before + _SPACE if before.rstrip(".")[-1:].isalpha() else before,
        suffix=_SPACE + after if after[:1].isalpha() else after,
        places=places,
        context=ParseContext(customs.decimal == ",", places, code, _own_symbols(customs, code), decimal),
    )


def _own_symbols(customs: LocaleData, code: str) -> tuple[str, ...]:
    """As the reader, English and the currency's home country write it, the longest first."""
    writers = [customs, locale_data("en")]
    if home := get_global("likely_subtags").get(f"und_{code[:2]}"):
        writers.append(locale_data(f"{home.partition('_')[0]}-{code[:2]}"))
    symbols = {_visible(it.symbols.get(code, code)) for it in writers}
    return tuple(sorted(symbols, key=lambda symbol: (-len(symbol), symbol)))


def _visible(text: str) -> str:
    return "".join(char for char in text if unicodedata.category(char) != "Cf")


def _readable(symbol: str, code: str) -> str:
    """Whatever a page writes, its form must read back: so not `L` for lei, which would be lakhs."""
    with suppress(ValueError):
        if all(parse_number(text, NumberKind.AMOUNT).value == 5 for text in (f"{symbol} 5", f"5 {symbol}")):
            return _visible(symbol)
    return code


def defaults_for_languages(languages: Iterable[str]) -> dict[str, str]:
    """The locale and currency for a browser that asks for these languages, the most wanted first."""
    for tag in map(read_tag, languages):
        if tag and locale_name(tag):
            region = tag.region or likely(tag).region
            code = next(iter(get_territory_currencies(region or "US")), "USD")
            return {"locale": known_tag(str(tag._replace(region=region))) or str(tag), "currency": code}
    return {}
