import re
from decimal import Decimal
from html import unescape

import pytest
from babel.numbers import format_currency, format_decimal
from hypothesis import given, settings
from hypothesis import strategies as st

from app.calculators.future_value.form import FutureValueForm
from app.inputs.currencies import offered_currencies
from app.inputs.locales import OFFERED_LOCALES
from app.report.formatting import Formatter

from ..support.programs import sampled
from ..support.reading import element, figure_of, link_to, text_of

PLAN = "pv=10000&pmt=500&rate=7&years=20"
GERMAN = f"{PLAN}&currency=EUR&locale=de-DE"


@pytest.mark.slow
@pytest.mark.parametrize("locale", sampled([*OFFERED_LOCALES, "ar-EG", "ro-MD", "bn-BD", "he-IL"], 13))
@given(digits=st.integers(-(10**6), 10**6) | st.integers(-(10**15), 10**15))
@settings(max_examples=6)
def test_what_a_page_writes_reads_back_in_every_currency(locale, digits):
    for currency in offered_currencies():
        amount = Decimal(digits).scaleb(-currency.places)
        write = Formatter(locale, currency.code)
        field = FutureValueForm([("currency", currency.code), ("locale", locale)]).pv
        for text in (write.money(amount), field.format(amount)):
            assert field.parse(text) == amount, text
        assert field.parse(write.brief_money(amount)) == abs(amount)


@pytest.mark.parametrize("locale", OFFERED_LOCALES)
def test_money_and_the_samples_are_as_babel_writes_them(locale):
    name, write = locale.replace("-", "_"), Formatter(locale, "EUR")
    theirs = format_currency(Decimal("1234567.89"), "EUR", locale=name)
    assert re.sub(r"[\s']", "", write.money(Decimal("1234567.89"))) == re.sub(r"[\s']", "", theirs)
    sample = format_decimal("123456.78" if locale == "en-IN" else "1234.56", locale=name)
    assert OFFERED_LOCALES[locale].startswith(re.sub(r"\s", " ", sample).replace("'", "’"))


def test_every_number_on_the_page_is_in_the_locale(client):
    html = client.get(f"/?{GERMAN}&inflation=2.5&fee=0.25&change1=once&after1=1.5&amount1=1234.5").text
    result = text_of(element(html, "answer") + html.split('id="detail"')[1].partition("</main>")[0])
    assert "1.234,50 €" in result
    assert not re.findall(r"\d\.\d{1,2}\b|\d\.\d{4}", re.sub(r"http\S+", "", result))
    assert 'value="2,5"' in html
    layout = figure_of(html)["layout"]
    assert (layout["separators"], layout["yaxis"]["ticktext"][1]) == (",.", "100k\xa0€")


def test_the_formula_takes_the_locales_separators_and_data_stays_plain(client, answer):
    html = client.get("/?pv=1000.5&rate=4.5&years=2&locale=de-DE").text
    assert unescape(element(html, "sheet-formula")) == "=FV(0,045/12;24;0;-1000,5;0)"
    assert answer(GERMAN)["future_value"] == "300850.72"
    assert client.get(f"/schedule.csv?{GERMAN}").text == client.get(f"/schedule.csv?{PLAN}").text


def test_a_rupee_axis_is_in_lakhs_and_crores(client):
    for pv, tick in ((4_000_000, "₹40\xa0L"), (40_000_000, "₹4\xa0Cr")):
        assert (
            tick
            in figure_of(client.get(f"/?pv={pv}&rate=0&years=5&currency=INR").text)["layout"]["yaxis"][
                "ticktext"
            ]
        )


@pytest.mark.parametrize(
    ("languages", "headline"),
    [
        ("de-DE,de;q=0.9,en;q=0.8", "300.850,72 €"),
        ("en;q=0.5,hi", "₹3,00,850.72"),
        ("xx,en-GB", "£300,850.72"),
        ("*", "$300,850.72"),
        ("es-419", "300,850.72"),
    ],
)
def test_only_the_bare_page_follows_the_browser(client, languages, headline):
    bare, link = (client.get(url, headers={"Accept-Language": languages}) for url in ("/", f"/?{PLAN}"))
    assert text_of(element(bare.text, "headline")).endswith(headline)
    assert "Accept-Language" in ",".join(bare.headers.getlist("Vary"))
    assert link.text == client.get(f"/?{PLAN}").text


def test_an_example_keeps_the_currency_and_format(client):
    # 10,000 × 1.07¹⁰
    assert "19.671,51 €" in text_of(client.get(link_to(client.get(f"/?{GERMAN}").text, "Lump sum")).text)
