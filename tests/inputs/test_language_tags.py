from urllib.parse import parse_qs, urlsplit

import pytest
from babel import Locale

from app.inputs.locales import find_locale_name, parse_tag

from ..support.reading import element, text_of

PLAN = "pv=10000&pmt=500&rate=7&years=20"


@pytest.mark.parametrize(
    ("tag", "kept"),
    [
        ("de-DE-1996", "de-DE"),
        ("ca-ES-valencia", "ca-ES"),
        ("en-GB-u-ca-gregory", "en-GB"),
        ("OC_fr_GASCON", "oc-FR"),
        # RFC 4647, section 3.4
        ("zh-Hant-CN-x-private1-private2", "zh-Hant-CN"),
        # RFC 5646, appendix A
        ("zh-cmn-Hans-CN", "zh-Hans-CN"),
        ("sl-rozaj-biske", "sl"),
        ("de-CH-1901", "de-CH"),
        ("hy-Latn-IT-arevela", "hy-Latn-IT"),
        ("es-419", "es-419"),
        ("az-Arab-x-AZE-derbend", "az-Arab"),
        ("zh-CN-a-myext-x-private", "zh-CN"),
        ("en-a-myext-b-another", "en"),
    ],
)
def test_a_valid_tag_falls_back(answer, tag, kept):
    assert parse_qs(urlsplit(answer(f"{PLAN}&locale={tag}")["link"]).query)["locale"] == [kept]


@pytest.mark.parametrize(
    "tag",
    [
        *("de-419-DE", "a-DE"),  # RFC 5646, appendix A
        *("xx-YY", "xx-DE-1996", "en-XX", "und", "root", "x-whatever", "*", "de-", "de--DE", "de-DE-u"),
        *("de-DE-x", "de-DE-19", "de-DE-toolongvariant", "de DE", "de-DE.UTF-8", "../de", "de-DE-१९९६"),
        *("en-USA", "en-India", "de-Germany", "German"),
    ],
)
def test_anything_else_is_an_error_that_names_the_field(errors, tag):
    assert errors(f"{PLAN}&locale={tag}")["locale"].startswith("Number format must be")


# Regions from the CLDR's likely subtags, and their currencies from ISO 4217.
@pytest.mark.parametrize(
    ("languages", "written"),
    [
        ("zh", "zh-CN CNY"),
        ("zh-Hant", "zh-Hant-TW TWD"),
        ("zh-Hans-HK", "zh-Hans-HK HKD"),
        ("sr-Latn", "sr-Latn-RS RSD"),
        ("pa", "pa-IN INR"),
        ("pa-Arab", "pa-Arab-PK PKR"),
        ("uz-Arab", "uz-Arab-AF AFN"),
        ("de-CH-1996,en;q=0.5", "de-CH CHF"),
        ("xx,de-CH;q=0", "en-US USD"),
        ("en-India,en-GB-u-ca-gregory;q=0.5", "en-GB GBP"),
    ],
)
def test_the_bare_page_opens_in_the_likely_region(client, languages, written):
    assert f'name="written" value="{written}"' in client.get("/", headers={"Accept-Language": languages}).text


@pytest.mark.parametrize(
    "tag", ["zh-TW", "zh-HK", "sr-ME", "iw-IL", "tl", "deu-CH", "de-Latn-CH", "en-Cyrl-ZA", "pa-Arab-IN"]
)
def test_a_tag_finds_the_locale_that_babel_finds(tag):
    assert find_locale_name(parse_tag(tag)) == str(Locale.parse(tag, sep="-"))


def test_a_script_counts_in_any_region(page):
    # In the CLDR, zh has JP¥ and zh-Hant has ¥.
    for locale, headline in (("zh-US", "JP¥5"), ("zh-Hant-US", "¥5")):
        html = page(f"pv=5&rate=0&years=1&currency=JPY&locale={locale}")
        assert text_of(element(html, "headline")).split()[-1] == headline


@pytest.mark.parametrize("locale", ["fr-CH", "ff-Adlm-US", "de-Cyrl-JP"])
def test_a_saved_link_keeps_its_decimal_comma(answer, locale):
    result = answer(f"pv=10.000&rate=0&years=1&locale={locale}")
    assert result["future_value"] == "10000.00"
    assert result["link"].endswith(f"locale={locale}")
