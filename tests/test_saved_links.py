"""Links are users' saved work. Add to links.jsonl; never change or remove a line.

Its figures come from the ledgers in oracles/ or from arithmetic simple enough to do by hand.
"""

import json
import re
from decimal import Decimal
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest

from app.calculators import CALCULATORS
from app.web.compare import LETTERS

from .support.fields import all_fields, choices_of
from .support.reading import text_of

LINKS = [json.loads(line) for line in Path(__file__).with_name("links.jsonl").read_text("utf-8").splitlines()]


def pattern_of(words):
    """Return a pattern for the words, in which a closing amount may drop its cents if they are zero."""
    if words.endswith(".00"):
        return re.escape(words.removesuffix(".00")) + r"(\.00)?(?![.,]?\d)"
    return re.escape(words)


@pytest.mark.parametrize("saved", LINKS, ids=lambda saved: saved["link"])
def test_a_saved_link_opens_whole_with_the_same_meaning(client, saved):
    page = client.get(saved["link"])
    assert page.status_code == 200
    assert "does not know" not in page.text
    for words in saved.get("shows", []):
        assert re.search(pattern_of(words), text_of(page.text)), words
    link = urlsplit(saved["link"])
    for key, figure in saved.get("figures", {}).items():
        result = client.get(f"{link.path.rstrip('/')}/result.json?{link.query}").json
        assert Decimal(result[key]) == Decimal(figure), key


def used_in(links):
    pairs = {pair for link in links for pair in parse_qsl(link.query)}
    return pairs | {(re.sub(r"\d+$", "1", name), value) for name, value in pairs}


@pytest.mark.parametrize("calculator", CALCULATORS, ids=lambda calculator: calculator.name)
def test_the_links_cover_every_parameter_and_choice(calculator):
    routes = {calculator.page, f"{calculator.url_prefix}/explain", f"{calculator.url_prefix}/compare"}
    used = used_in(link for saved in LINKS if (link := urlsplit(saved["link"])).path in routes)
    fields = all_fields(calculator)
    assert {field.name for field in fields} | set(LETTERS) <= {name for name, _ in used}
    assert {(field.name, choice) for field in fields for choice in choices_of(field)} <= used


def test_the_links_cover_what_the_form_no_longer_sends():
    used = used_in(urlsplit(saved["link"]) for saved in LINKS)
    assert ("rounding", "auto") in used
    assert "shown" in dict(used)
