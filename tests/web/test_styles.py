import re

from ..support.programs import ROOT


def test_content_with_alternative_text_has_a_plain_fallback_before_it():
    """Safari before 17.4 and Firefox before 128 drop the whole declaration."""
    css = (ROOT / "static" / "style.css").read_text("utf-8")
    found = re.findall(r'(?:content: ([^;]+);\s+)?content: ([^;]+) / "[^"]*";', css)
    assert len(found) == css.count(' / "') > 0
    assert [text for fallback, text in found if fallback != text] == []
