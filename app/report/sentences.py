"""Sentences stand whole in templates, one macro each, so that they can be read and changed as prose."""

import re
from collections.abc import Callable
from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries the templates and static files inside the package; a checkout keeps them beside it.
RESOURCE_ROOT = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent

# The result is plain text, which a page escapes like any other.
_TEMPLATES = Environment(loader=FileSystemLoader(RESOURCE_ROOT / "templates"), undefined=StrictUndefined)
_GAP = re.compile("[ \n]+")

Sentence = Callable[..., str]


class Sentences:
    """The macros of one template, as functions that return text on one line."""

    def __init__(self, template: str) -> None:
        self._template = template

    def __getattr__(self, name: str) -> Sentence:
        return _sentence(self._template, name)


@cache
def _sentence(template: str, name: str) -> Sentence:
    macro = getattr(_TEMPLATES.get_template(template).module, name)
    return lambda *values, **named: _GAP.sub(" ", macro(*values, **named)).strip(" ")
