"""Plans side by side."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ..finance.plan import Solve
from ..finance.projection import Result
from ..inputs.slots import SLOTS, edit_query, write_slots
from ..service import Plans
from ..words.answer import Answer, answer_to, solved_figure
from ..words.assumptions import assumptions
from ..words.figures import Writer
from ..words.labels import labels_for, rate_figure
from .chart import Chart, comparison_chart

_NONE = "—"


class Card(NamedTuple):
    errors: list[str]
    is_copy: bool
    query: str
    edit_query: str
    remove_query: str


class Entry(NamedTuple):
    text: str
    change: str = ""
    differs: bool = False


class Comparison(NamedTuple):
    """Rows hold one entry for each plan that has a result, in slot order."""

    answers: dict[str, Answer]
    outcomes: dict[str, list[Entry]]
    inputs: dict[str, list[Entry]]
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


def _comparable(one: Result, other: Result) -> bool:
    return (one.plan.currency, one.plan.in_periods) == (other.plan.currency, other.plan.in_periods)


def comparison_of(results: dict[str, Result]) -> Comparison:
    plans = list(results.values())
    alike = {slot: result for slot, result in results.items() if _comparable(result, plans[0])}
    return Comparison(
        {slot: answer_to(result, labels_for(result)) for slot, result in results.items()},
        _outcomes(plans),
        _inputs(plans),
        comparison_chart(alike),
        [slot for slot in results if slot not in alike],
    )


def _outcomes(results: list[Result]) -> dict[str, list[Entry]]:
    first = results[0]
    labels = labels_for(first)
    same_story = all(labels_for(result).story is labels.story for result in results)
    # With mixed stories the figures keep their signs, so that a debt is not mistaken for savings.
    shown: Callable[[Decimal], Decimal] = labels.shown if same_story else lambda amount: amount

    def amounts(read: Callable[[Result], Decimal]) -> list[Entry]:
        entries = []
        for result in results:
            write, change = Writer(result.plan), read(result) - read(first)
            difference = write.change(change) if change else "same"
            is_compared = result is not first and _comparable(result, first)
            entries.append(Entry(write.money(read(result)), difference if is_compared else ""))
        return entries

    rows = {}
    if any(result.plan.solve is Solve.PV for result in results):
        rows["Starting amount"] = amounts(lambda result: shown(result.present_value))
    if any(result.plan.solve is Solve.PMT for result in results):
        rows["Each payment"] = amounts(lambda result: result.payment)
    if any(result.plan.solve is Solve.RATE for result in results):
        rows["Rate"] = [Entry(f"{rate_figure(result.plan)} a {result.plan.unit}") for result in results]
    if any(result.plan.solve is Solve.AMOUNT for result in results):
        rows["Amount worked out"] = [
            Entry(solved_figure(it.plan) if it.plan.unknown_change else _NONE) for it in results
        ]
    if any(result.plan.solve is Solve.TIME or result.stop for result in results):
        rows["Time taken"] = [
            Entry(Writer(result.plan).duration(_lasts(result)), _longer(result, first)) for result in results
        ]
    end = "Owed at the end" if same_story and labels.balance == "Owed" else "Future value"
    rows[end] = amounts(lambda result: shown(result.future_value))
    if any(result.paid_in for result in results):
        rows[labels.paid_in if same_story else "Paid in"] = amounts(lambda result: result.paid_in)
    if any(result.taken_out for result in results):
        rows[labels.taken_out if same_story else "Taken out"] = amounts(lambda result: result.taken_out)
    rows[labels.interest if same_story else "Interest"] = amounts(lambda result: shown(result.interest))
    if any(result.plan.inflation for result in results):
        rows["In today’s money"] = amounts(lambda result: shown(result.real_value))
    if not all(result.plan.in_periods for result in results):
        rows["Effective annual rate"] = [
            Entry(
                _NONE
                if result.plan.in_periods or result.effective_rate is None
                else Writer(result.plan).percent(result.effective_rate)
            )
            for result in results
        ]
    return rows


def _lasts(result: Result) -> Fraction:
    return result.outcome.lasts if result.plan.solve is Solve.FV else result.plan.term


def _longer(result: Result, first: Result) -> str:
    extra = _lasts(result) - _lasts(first)
    if not extra or not _comparable(result, first):
        return ""
    return f"{'+' if extra > 0 else '−'}{Writer(result.plan).duration(abs(extra))}"


def _inputs(results: list[Result]) -> dict[str, list[Entry]]:
    given = [assumptions(result.plan) for result in results]
    return {
        label: [
            Entry(lines.get(label, _NONE), differs=lines.get(label) != given[0].get(label)) for lines in given
        ]
        for label in dict.fromkeys(label for lines in given for label in lines)
    }
