"""Access to the sentences in `templates/**/*.txt`.

Each sentence is a Jinja macro, so that it can be read and changed whole, as prose.
"""

import re
from collections.abc import Callable
from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries the templates and static files inside the package; a checkout keeps them beside it.
RESOURCE_ROOT = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent

# There is no autoescaping here: a sentence is plain text, which a page escapes like any other.
_ENVIRONMENT = Environment(loader=FileSystemLoader(RESOURCE_ROOT / "templates"), undefined=StrictUndefined)
# Not \s, which would also match the no-break spaces inside amounts.
_SPACES_AND_NEWLINES = re.compile("[ \n]+")


class Sentences:
    """The macros of one template, as methods that each return text on one line.

    >>> Sentences("sections/sentences.txt").read_as("Payment", "10,00", "ten")
    'Payment: “10,00” is read as ten.'
    """

    def __init__(self, template_name: str) -> None:
        self._template_name = template_name

    def __getattr__(self, macro_name: str) -> Callable[..., str]:
        return _load_macro(self._template_name, macro_name)


@cache
def _load_macro(template_name: str, macro_name: str) -> Callable[..., str]:
    """Return a function that calls a template's macro and joins its output into one line."""
    macro = getattr(_ENVIRONMENT.get_template(template_name).module, macro_name)

    def render(*args: object, **kwargs: object) -> str:
        return _SPACES_AND_NEWLINES.sub(" ", macro(*args, **kwargs)).strip(" ")

    return render
