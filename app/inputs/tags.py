"""Language tags (BCP 47), and the locales in Babel that they fall back to."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from babel import Locale
from babel.core import get_global, parse_locale
from babel.localedata import locale_identifiers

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
