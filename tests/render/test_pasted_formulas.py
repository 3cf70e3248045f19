import pytest

from ..support.reading import element


@pytest.mark.parametrize(
    ("url", "formula", "is_warned"),
    [
        ("/?pv=100&rate=6&years=2", "=FV(0.06/12,24,0,-100,0)", False),
        ("/?pv=100&rate=6&years=2&locale=en-GB", "=FV(0.06/12,24,0,-100,0)", False),
        ("/?pv=100&rate=6&years=2&locale=de-DE", "=FV(0,06/12;24;0;-100;0)", True),
        ("/loan?amount=100&rate=6&years=2&locale=fr-FR", "=PMT(0,06/12;24;-100)", True),
        (
            "/?pmt=100&rate=6&years=2&growth=3&frequency=annually&compounding=annually&locale=de-DE",
            "=100*((1+0,06)^2-(1+0,03)^2)/(0,06-0,03)",
            False,
        ),
    ],
)
def test_a_formula_with_english_names_says_so_in_another_language(client, url, formula, is_warned):
    html = client.get(url).text
    assert element(html, "sheet-formula") == formula
    assert ('id="english-names"' in html) == is_warned
