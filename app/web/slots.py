"""A comparison's links: `a` to `d` each hold one plan's query string."""

import re
from urllib.parse import quote, quote_plus, urlencode

from ..inputs.query import Parameters, parameters, without

SLOTS = ("a", "b", "c", "d")
# Half of the 4 KB that nginx allows the headers of a reply, and gunicorn the address of a request.
SHORT_LINK = 2000

Slots = dict[str, str]


def slot_queries(given: Parameters, letter: str) -> list[str]:
    """The different plans given under one letter. A whole address pasted in works too."""
    queries = (value.strip().rpartition("?")[2].partition("#")[0] for name, value in given if name == letter)
    return list(dict.fromkeys(filter(None, queries)))


def read_slots(given: Parameters) -> Slots:
    return {letter: queries[0] for letter in SLOTS if (queries := slot_queries(given, letter))}


def write_slots(slots: Slots) -> str:
    """Escapes no more than it must: `=` may stand in a value, and a name needs escaping only once.

    >>> write_slots({"a": "pv=1&name=Zo%C3%AB%20%26%20Co."})
    'a=pv=1%26name=Zo%C3%AB+%2526+Co%2E'
    """
    query = "&".join(f"{letter}={quote_plus(_bare(plan), safe='=/')}" for letter, plan in slots.items())
    # Email and chat take a last mark for the sentence's own.
    return re.sub("[-._~=/+]$", lambda mark: f"%{ord(mark[0].replace('+', ' ')):X}", query)


def _bare(plan: str) -> str:
    """The same query, with only the escapes without which `read_slots` would misread it."""

    def escaped(text: str) -> str:
        return re.sub("[%&+=?#]", lambda mark: quote(mark[0]), text)

    return "&".join(f"{escaped(name)}={escaped(value)}" for name, value in parameters(plan)) or plan


def closed_up(slots: Slots, *, removed: str = "") -> Slots:
    """In order, closing any gap that a removed plan leaves."""
    return dict(zip(SLOTS, (slots[it] for it in sorted(slots) if it != removed), strict=False))


def carried(slots: Slots, letter: str) -> Slots:
    """The edit form's hidden fields. Only Cancel needs the plan as it was, so a long request goes without."""
    fields = {its_letter: _bare(plan) for its_letter, plan in slots.items()}
    return fields | {letter: ""} if letter in slots and len(urlencode(fields)) > SHORT_LINK else fields


def plan_being_edited(given: Parameters) -> Parameters:
    return without(given, *SLOTS, "edit", "save")
