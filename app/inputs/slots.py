"""A comparison's link: `a` to `d` each hold one plan's query string."""

from urllib.parse import urlencode

from .query import Parameters

SLOTS = ("a", "b", "c", "d")

Slots = dict[str, str]


def read_slots(given: Parameters) -> tuple[Slots, set[str]]:
    """The plans by letter, and the letters that were given two different plans."""
    slots: Slots = {}
    doubled = set()
    for letter in SLOTS:
        # A whole address pasted in works too.
        queries = [
            value.strip().rpartition("?")[2].partition("#")[0] for name, value in given if name == letter
        ]
        if queries := list(dict.fromkeys(filter(None, queries))):
            slots[letter] = queries[0]
            if len(queries) > 1:
                doubled.add(letter)
    return slots, doubled


def write_slots(slots: Slots) -> str:
    """In order, closing any gap that a removed plan left."""
    return urlencode(dict(zip(SLOTS, (slots[letter] for letter in sorted(slots)), strict=False)))
