"""The page that sets plans side by side."""

from typing import NamedTuple

from ..finance.projection import Result
from ..inputs.slots import SLOTS, edit_query, write_slots
from ..service import Plans
from ..words.answer import Answer, answer_to
from ..words.comparison import Rows, alike, inputs_of, names_of, outcomes_of
from ..words.labels import labels_for
from .chart import Chart, comparison_chart


class Card(NamedTuple):
    errors: list[str]
    is_copy: bool
    query: str
    edit_query: str
    remove_query: str


class Comparison(NamedTuple):
    """Rows hold one entry for each plan that has a result, in slot order."""

    names: dict[str, str]
    answers: dict[str, Answer]
    outcomes: Rows
    inputs: Rows
    chart: Chart
    apart: list[str]  # slots in another currency or mode than the first


def cards_of(plans: Plans) -> dict[str, Card]:
    slots = plans.slots
    return {
        letter: Card(
            plans.errors.get(letter, []),
            any(slots[earlier] == query for earlier in plans.results if earlier < letter),
            query,
            edit_query(slots, letter, query),
            write_slots(slots, without=letter),
        )
        for letter, query in slots.items()
    }


def add_query(plans: Plans) -> str:
    """Starts another plan from the first one; empty when there is no room."""
    free = [letter for letter in SLOTS if letter not in plans.slots]
    first = next((plans.slots[letter] for letter in plans.results), "")
    return edit_query(plans.slots, free[0], first) if free else ""


def comparison_of(results: dict[str, Result]) -> Comparison:
    plans, names = list(results.values()), names_of(results)
    charted = alike(results)
    return Comparison(
        names,
        {slot: answer_to(result, labels_for(result)) for slot, result in results.items()},
        outcomes_of(plans),
        inputs_of(plans),
        comparison_chart(charted, names),
        [slot for slot in results if slot not in charted],
    )
