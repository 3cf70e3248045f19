"""Language tags (BCP 47), and how each locale writes numbers and money. Digits are always Latin.

The data is the Unicode CLDR, through Babel. A `Tag` leads to one of Babel's locales, `LocaleData` keeps
the little that is needed of that locale, and `NumberFormat` combines it with a currency.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import cache, lru_cache
from typing import NamedTuple

from babel import Locale
from babel.core import get_global, parse_locale
from babel.localedata import clear_caches, locale_identifiers
from babel.numbers import get_territory_currencies

from ..finance.limits import DEFAULT_LOCALE
from .currencies import get_currency
from .numbers import NumberKind, ParseContext, parse_number

# The locales that the form lists; any other works in a link. The samples are written out so that
# drawing the list loads no locale.
OFFERED_LOCALES = {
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

# The grammar of RFC 5646, section 2.1.
_TAG = re.compile(
    r"(?P<language>[a-z]{2,3})"
    # Only these languages have extended subtags, so “en-USA” is a mistake.
    r"(?:(?:(?<=^(?:ar|lv|ms|sw|uz|zh))|(?<=^kok))-[a-z]{3})?"
    r"(?:-(?P<script>[a-z]{4}))?"
    r"(?:-(?P<region>[a-z]{2}|\d{3}))?"
    r"(?:-(?P<variant>[a-z\d]{5,8}|\d[a-z\d]{3}))*"
    r"(?:-[a-wyz\d](?:-[a-z\d]{2,8})+)*"  # extensions
    r"(?:-x(?:-[a-z\d]{1,8})+)?",  # private use
    re.IGNORECASE | re.ASCII,
)
_BABEL_LOCALE_NAMES = frozenset(locale_identifiers())
_KNOWN_REGIONS = frozenset(Locale("en").territories)
_KNOWN_VARIANTS = frozenset(Locale("en").variants)
_MAX_LOCALES_IN_BABEL = 16  # held in Babel's cache at once, not counting those that they inherit from

# Where commas go in Indian grouping, by lakhs and crores: 1,23,45,678.
_LAKH_COMMA_POSITIONS = re.compile(r"(?<=\d)(?=(\d\d)*\d{3}$)")
_DECIMAL_POINT = re.compile(r"(?<=\d)\.(?=\d)")
_COMMA = ord(",")
_DOT = ord(".")
_NO_BREAK_SPACE = "\N{NO-BREAK SPACE}"


class Tag(NamedTuple):
    """The parts of a language tag that choose a locale. `str` gives the usual form, such as `zh-Hant-TW`."""

    language: str
    script: str = ""
    region: str = ""

    def __str__(self) -> str:
        return "-".join(part for part in self if part)

    @property
    def babel_name(self) -> str:
        """The tag as Babel writes it, such as `zh_Hant_TW`."""
        return "_".join(part for part in self if part)


class LocaleData(NamedTuple):
    """The little that is needed of one of Babel's locales, so that the rest need not stay in memory."""

    decimal: str  # the decimal mark of plain numbers: a comma or a point
    money_decimal: str
    money_group: str  # the separator between groups of digits
    in_lakhs: bool  # whether digits are grouped in the Indian way
    prefix: str  # what stands before an amount, with ¤ for the currency's symbol
    suffix: str  # what stands after it, likewise
    symbols: dict[str, str]  # by currency code, for the currencies whose symbol is not just the code
    months: dict[str, int]  # month numbers by full and abbreviated name
    puts_month_first: bool  # whether the month comes before the day in a short date


class NumberFormat(NamedTuple):
    """How numbers and amounts are written for one locale and one currency."""

    decimal: str  # the decimal mark of money
    group: str  # the separator between groups of digits
    plain_decimal: str  # the decimal mark of other numbers: Swiss French has 1'234.56 CHF, but 2,5%
    in_lakhs: bool  # whether digits are grouped in the Indian way
    symbol: str
    prefix: str  # the symbol with its spacing, if it goes before the digits
    suffix: str  # the same, if it goes after them
    places: int  # the currency's decimals
    parse_context: ParseContext  # for reading back what this format writes

    @property
    def sample(self) -> str:
        """A number that shows this format's grouping and decimal mark."""
        return self.format_grouped(Decimal("123456.78" if self.in_lakhs else "1234.56"))

    def format_grouped(self, value: Decimal) -> str:
        """Return a number with the grouping and decimal mark of money. It is not rounded or padded."""
        if self.in_lakhs:
            whole, point, decimals = f"{value:f}".partition(".")
            text = _LAKH_COMMA_POSITIONS.sub(",", whole) + point + decimals
        else:
            text = f"{value:,f}"
        if self.group == ",":
            return text
        return text.translate({_COMMA: self.group, _DOT: self.decimal})

    def localize_decimal_points(self, text: str) -> str:
        """Return `text` with the decimal point of each number in it replaced by the locale's plain mark."""
        if self.plain_decimal == ".":
            return text
        return _DECIMAL_POINT.sub(self.plain_decimal, text)


@lru_cache(maxsize=256)
def number_format_for(tag: str, code: str) -> NumberFormat:
    """Return the number format for a language tag and a currency code.

    >>> number_format_for("de-DE", "EUR").format_grouped(Decimal("1234.50"))
    '1.234,50'
    """
    data = get_locale_data(tag)
    places = get_currency(code).places
    symbol = _choose_symbol(data, code)

    # A symbol made of letters needs a space between it and the digits.
    prefix = _strip_invisible(data.prefix).replace("¤", symbol)
    if prefix.rstrip(".")[-1:].isalpha():
        prefix += _NO_BREAK_SPACE
    suffix = _strip_invisible(data.suffix).replace("¤", symbol)
    if suffix[:1].isalpha():
        suffix = _NO_BREAK_SPACE + suffix

    # Where the locale has a decimal comma, 463.872 is read as thousands. So a currency with three or more
    # decimals keeps the comma, even if the locale writes other money with a point.
    money_decimal = data.money_decimal if places < 3 else data.decimal
    return NumberFormat(
        decimal=money_decimal,
        group=data.money_group,
        plain_decimal=data.decimal,
        # Rupees are read in lakhs and crores, even if the link names no locale.
        in_lakhs=data.in_lakhs or (code == "INR" and tag == DEFAULT_LOCALE),
        symbol=symbol,
        prefix=prefix,
        suffix=suffix,
        places=places,
        parse_context=ParseContext(
            has_decimal_comma=data.decimal == ",",
            places=places,
            currency=code,
            symbols=_accepted_symbols(data, code),
            money_decimal=money_decimal,
        ),
    )


def defaults_for_languages(languages: Iterable[str]) -> dict[str, str]:
    """Return the `locale` and `currency` parameters that suit a browser's languages.

    `languages` is in order of preference, and the first that is known decides. If none is, the result
    is empty.

    >>> defaults_for_languages(["xx", "de"])
    {'locale': 'de-DE', 'currency': 'EUR'}
    """
    for language in languages:
        tag = parse_tag(language)
        if tag and find_locale_name(tag):
            region = tag.region or _add_likely_subtags(tag).region
            regional_tag = normalize_tag(str(tag._replace(region=region)))
            codes = get_territory_currencies(region or "US")
            return {"locale": regional_tag or str(tag), "currency": codes[0] if codes else "USD"}
    return {}


def normalize_tag(text: str) -> str | None:
    """Return a tag's language, script and region in their usual case, or None if its language is unknown.

    >>> [normalize_tag(text) for text in ("DE_de", "en-FR", "ca-ES-valencia", "xx-YY")]
    ['de-DE', 'en-FR', 'ca-ES', None]
    """
    tag = parse_tag(text)
    return str(tag) if tag and find_locale_name(tag) else None


def parse_tag(text: str) -> Tag | None:
    """Return the language, script and region of a tag, or None if the text is not a plausible tag.

    Variants and extensions are dropped, as a lookup (RFC 4647) drops them first.

    >>> [str(parse_tag(text)) for text in ("DE_de_1996", "en-GB-u-ca-gregory", "en-India")]
    ['de-DE', 'en-GB', 'None']
    """
    match = _TAG.fullmatch(text.replace("_", "-"))
    if not match:
        return None
    language, script, region, variant = (part.upper() for part in match.groups(default=""))
    if language == "UND":  # “undetermined”
        return None
    if region and region not in _KNOWN_REGIONS:
        return None
    # A strange word in the region's place is more likely a country's name than a variant.
    if variant and not region and variant not in _KNOWN_VARIANTS:
        return None
    return Tag(language.lower(), script.title(), region)


def find_locale_name(tag: Tag) -> str | None:
    """Return the name of the locale that `Locale.parse` would find for a tag, or else for its language.

    Babel itself is not asked, because it remembers every name that it fails to find.
    """
    for candidate in _fallback_tags(tag):
        if candidate.babel_name in _BABEL_LOCALE_NAMES:
            return candidate.babel_name
    return None


def get_locale_data(text: str) -> LocaleData:
    """Return the data of the locale that best fits a language tag, or English data if none does."""
    tag = parse_tag(text) or Tag("en")
    name = find_locale_name(tag) or "en"
    data = _load_locale_data(name)

    # Babel falls back from zh-Hant-US to zh, whereas a lookup (RFC 4647) stops at zh-Hant. Follow the
    # lookup, unless a different decimal mark would change what a saved link means.
    has_lost_script = bool(tag.script) and name == tag.language
    script_tag = tag._replace(region="")
    if has_lost_script and find_locale_name(script_tag) == script_tag.babel_name:
        script_data = _load_locale_data(script_tag.babel_name)
        if script_data.decimal == data.decimal:
            return script_data
    return data


def _fallback_tags(tag: Tag) -> Iterator[Tag]:
    """Yield the tags under which Babel might have a locale for this one, the closest first."""
    yield tag
    tag = _modernize_tag(tag)
    if full_tag := _look_up_likely_tag(tag):
        yield full_tag
        yield full_tag._replace(script="")
    if usual_tag := _look_up_likely_tag(Tag(tag.language)):
        yield usual_tag._replace(region=tag.region)
        yield Tag(usual_tag.language, region=tag.region)
    yield Tag(tag.language)


def _add_likely_subtags(tag: Tag) -> Tag:
    """Return a tag with any missing script and region filled in as the CLDR expects.

    >>> [str(_add_likely_subtags(tag)) for tag in (Tag("zh", "Hant"), Tag("sr", "Latn"), Tag("iw"))]
    ['zh-Hant-TW', 'sr-Latn-RS', 'he-Hebr-IL']
    """
    tag = _modernize_tag(tag)
    likely_tag = _look_up_likely_tag(tag) or _look_up_likely_tag(Tag(tag.language)) or tag
    return Tag(tag.language, tag.script or likely_tag.script, tag.region or likely_tag.region)


def _modernize_tag(tag: Tag) -> Tag:
    """Return a tag with today's code for its language, and without the codes that mean “unknown”."""
    alias = _parse_babel_name(get_global("language_aliases").get(tag.language, tag.language))
    script = tag.script.replace("Zzzz", "")
    region = tag.region.replace("ZZ", "")
    return Tag(alias.language, script or alias.script, region or alias.region)


def _look_up_likely_tag(tag: Tag) -> Tag | None:
    """Return the full tag that the CLDR lists for exactly this partial one, if it lists any."""
    name = get_global("likely_subtags").get(tag.babel_name)
    return _parse_babel_name(name) if name else None


def _parse_babel_name(name: str) -> Tag:
    language, region, script, *_ = parse_locale(name)
    return Tag(language, script or "", region or "")


@cache
def _load_locale_data(name: str) -> LocaleData:
    """Copy what is needed from the Babel locale with this name."""
    locale = Locale.parse(name)
    marks = locale.number_symbols["latn"]
    money_pattern = locale.currency_formats["standard"]
    date_pattern = locale.date_formats["short"].pattern

    months = {}
    for usage in ("format", "stand-alone"):
        for width in ("wide", "abbreviated"):
            for number, month_name in locale.months[usage][width].items():
                months[month_name] = number

    data = LocaleData(
        decimal="," if marks["decimal"] == "," else ".",
        money_decimal="," if marks.get("currencyDecimal", marks["decimal"]) == "," else ".",
        money_group=marks.get("currencyGroup", marks["group"]).replace("\N{ARABIC COMMA}", ","),
        in_lakhs=money_pattern.grouping[1] == 2,  # groups after the first have two digits
        prefix=money_pattern.prefix[0],
        suffix=money_pattern.suffix[0],
        symbols={code: symbol for code, symbol in locale.currency_symbols.items() if symbol != code},
        months=months,
        puts_month_first=date_pattern.index("M") < date_pattern.index("d"),
    )
    # Babel would keep every locale that a visitor has asked for: about 200 MB for all of them.
    # Clearing its cache every time would load their common parents again and again.
    if _load_locale_data.cache_info().misses % _MAX_LOCALES_IN_BABEL == 0:
        clear_caches()
    return data


def _choose_symbol(data: LocaleData, code: str) -> str:
    """Return the locale's symbol for a currency, or the code if the form could not read that symbol back.

    For example, `L` for lei would be read as lakhs.
    """
    symbol = data.symbols.get(code, code)
    try:
        values = [parse_number(text, NumberKind.AMOUNT).value for text in (f"{symbol} 5", f"5 {symbol}")]
    except ValueError:
        return code
    return _strip_invisible(symbol) if values == [5, 5] else code


def _accepted_symbols(data: LocaleData, code: str) -> tuple[str, ...]:
    """Return a currency's symbols in this locale, in English and in its home country, the longest first."""
    locales = [data, get_locale_data("en")]
    home_region = code[:2]  # a currency's code starts with its country's
    if home_name := get_global("likely_subtags").get(f"und_{home_region}"):
        home_language = home_name.partition("_")[0]
        locales.append(get_locale_data(f"{home_language}-{home_region}"))
    symbols = {_strip_invisible(locale.symbols.get(code, code)) for locale in locales}
    return tuple(sorted(symbols, key=lambda symbol: (-len(symbol), symbol)))


def _strip_invisible(text: str) -> str:
    """Return text without Unicode's format characters, such as right-to-left marks."""
    return "".join(char for char in text if unicodedata.category(char) != "Cf")
