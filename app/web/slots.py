"""A comparison's links: `a` to `d` each hold one plan's query string."""

from urllib.parse import urlencode

from ..inputs.query import Parameters, parameters

SLOTS = ("a", "b", "c", "d")

Slots = dict[str, str]


def slot_queries(given: Parameters, letter: str) -> list[str]:
    """The different plans given under one letter. A whole address pasted in works too."""
    queries = (value.strip().rpartition("?")[2].partition("#")[0] for name, value in given if name == letter)
    return list(dict.fromkeys(filter(None, queries)))


def read_slots(given: Parameters) -> Slots:
    return {letter: queries[0] for letter in SLOTS if (queries := slot_queries(given, letter))}


def write_slots(slots: Slots, *, without: str = "") -> str:
    """In order, closing any gap that a removed plan leaves."""
    queries = (slots[letter] for letter in sorted(slots) if letter != without)
    return urlencode(dict(zip(SLOTS, queries, strict=False)))


def edit_query(slots: Slots, letter: str, plan: str) -> str:
    """Opens `plan` in the form, to be saved under `letter`."""
    return urlencode([*plan_being_edited(parameters(plan)), ("edit", letter), *slots.items()])


def plan_being_edited(given: Parameters) -> Parameters:
    return [(name, value) for name, value in given if name not in (*SLOTS, "edit", "save")]
