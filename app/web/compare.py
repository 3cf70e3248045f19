"""Comparing plans, and editing one of them without touching a URL."""

from typing import NamedTuple
from urllib.parse import urlencode

from flask import Blueprint, redirect, request
from flask.typing import ResponseReturnValue

from ..inputs.form import PlanForm
from ..inputs.query import is_tracker, parameters
from ..inputs.slots import SLOTS, Slots, read_slots, write_slots
from ..present.comparison import comparison_of
from ..present.notes import ignored_note
from ..service import calculate
from .calculator import render_calculator
from .routing import exact, given
from .templating import render

routes = Blueprint("compare", __name__)

_DOUBLED = "The link gives this plan twice, with different values. Edit it or remove it"


class Card(NamedTuple):
    errors: list[str]
    query: str
    edit_query: str
    remove_query: str


@routes.get("/compare")
@exact
def page() -> tuple[str, int]:
    slots, doubled = read_slots(given())
    unknown = [name for name, _ in given() if name not in SLOTS and not is_tracker(name)]
    results, errors = {}, {}
    for letter, query in slots.items():
        attempt = calculate(PlanForm, parameters(query))
        if letter in doubled:
            errors[letter] = [_DOUBLED]
        elif not (calculation := attempt.calculation):
            errors[letter] = list(attempt.errors.values())
        elif calculation.unused.was_empty:
            errors[letter] = ["The link holds no plan here. Edit it or remove it"]
        else:
            results[letter], slots[letter] = calculation.result, calculation.query
            unknown += calculation.unused.names
    cards = {
        letter: Card(
            errors.get(letter, []),
            query,
            _edit_query(slots, letter, query),
            write_slots(_without(slots, letter)),
        )
        for letter, query in slots.items()
    }
    free = next((letter for letter in SLOTS if letter not in slots), None)
    html = render(
        "compare.html",
        cards=cards,
        comparison=comparison_of(results) if results else None,
        add_query=free and _edit_query(slots, free, slots[next(iter(results))] if results else ""),
        copies=[letter for letter in results if slots[letter] in (slots[x] for x in results if x < letter)],
        notes=list(ignored_note(list(dict.fromkeys(unknown)))),
        query=urlencode(slots),
    )
    return html, 400 if errors else 200


@routes.get("/compare/edit")
@exact
def edit() -> ResponseReturnValue:
    """The calculator's form for plan `edit`; with `save`, back to the comparison."""
    values = dict(given())
    slots, _ = read_slots(given())
    if (letter := values.get("edit", "")) not in SLOTS:
        return redirect(f"{request.script_root}/compare?{write_slots(slots)}")
    attempt = calculate(PlanForm, [pair for pair in given() if pair[0] not in (*SLOTS, "edit", "save")])
    if attempt.calculation and "save" in values:
        return redirect(
            f"{request.script_root}/compare?{write_slots(slots | {letter: attempt.calculation.query})}"
        )
    html = render_calculator("edit.html", attempt, letter=letter, slots=slots, back_query=urlencode(slots))
    return html, 400 if attempt.errors else 200


def _without(slots: Slots, letter: str) -> Slots:
    return {other: query for other, query in slots.items() if other != letter}


def _edit_query(slots: Slots, letter: str, plan: str) -> str:
    own = [pair for pair in parameters(plan) if pair[0] not in (*SLOTS, "edit", "save")]
    return urlencode([*own, ("edit", letter), *slots.items()])
