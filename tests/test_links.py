"""Links are users' saved work. Add to links.jsonl; never change or remove a line.

Its figures come from the ledger in ledger.py or from arithmetic simple enough to do by hand.
"""

import json
import re
from decimal import Decimal
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest
from app.inputs.slots import SLOTS

from .support.plans import all_fields, choices_of
from .support.reading import text_of

LINKS = [json.loads(line) for line in Path(__file__).with_name("links.jsonl").read_text("utf-8").splitlines()]


@pytest.mark.parametrize("saved", LINKS, ids=lambda saved: saved["link"])
def test_a_saved_link_opens_whole_with_the_same_meaning(client, answer, saved):
    page = client.get(saved["link"])
    assert page.status_code == 200
    assert "does not know" not in page.text
    for words in saved.get("shows", []):
        assert words in text_of(page.text)
    for key, figure in saved.get("figures", {}).items():
        assert Decimal(answer(urlsplit(saved["link"]).query)[key]) == Decimal(figure), key


def test_the_links_cover_every_parameter_and_choice():
    used = {pair for saved in LINKS for pair in parse_qsl(urlsplit(saved["link"]).query)}
    fields = all_fields()
    used |= {(re.sub(r"\d+$", "1", name), value) for name, value in used}
    assert {field.name for field in fields} | set(SLOTS) <= {name for name, _ in used}
    assert {(field.name, choice) for field in fields for choice in choices_of(field)} <= used
