"""Comparing plans, and editing one of them without touching a URL."""

import re
from typing import Any, NamedTuple
from urllib.parse import quote, quote_plus, urlencode

from flask import Response, redirect, render_template, request
from flask.typing import ResponseReturnValue

from ..calculators.calculator import Evaluation, Success, evaluate, unknown_names_note
from ..inputs.query import Params, is_tracker, parse_query, without
from ..report.comparison import build_comparison
from ..workbooks import INPUT_CELLS
from ..workbooks.comparison import comparison_file
from ..workbooks.writer import MEDIA_TYPE
from .calculator import AnyCalculator, given, render
from .downloads import download, refusal
from .hosting import addresses as address

# A comparison's links: `a` to `d` each hold one plan's query string.


SLOTS = ("a", "b", "c", "d")
# Half of the 4 KB that nginx allows the headers of a reply, and gunicorn the address of a request.
SHORT_LINK = 2000

Slots = dict[str, str]


def slot_queries(given: Params, letter: str) -> list[str]:
    """The different plans given under one letter. A whole address pasted in works too."""
    queries = (value.strip().rpartition("?")[2].partition("#")[0] for name, value in given if name == letter)
    return list(dict.fromkeys(filter(None, queries)))


def read_slots(given: Params) -> Slots:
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

    return "&".join(f"{escaped(name)}={escaped(value)}" for name, value in parse_query(plan)) or plan


def closed_up(slots: Slots, *, removed: str = "") -> Slots:
    """In order, closing any gap that a removed plan leaves."""
    return dict(zip(SLOTS, (slots[it] for it in sorted(slots) if it != removed), strict=False))


def carried(slots: Slots, letter: str) -> Slots:
    """The edit form's hidden fields. Only Cancel needs the plan as it was, so a long request goes without."""
    fields = {its_letter: _bare(plan) for its_letter, plan in slots.items()}
    return fields | {letter: ""} if letter in slots and len(urlencode(fields)) > SHORT_LINK else fields


def plan_being_edited(given: Params) -> Params:
    return without(given, *SLOTS, "edit", "save")


class _Plans(NamedTuple):
    """By letter. Each has an answer or errors, and its query is canonical if it has an answer."""

    slots: Slots
    answers: dict[str, Success[Any]]
    errors: dict[str, list[str]]
    unknown_names: list[str]


class _Card(NamedTuple):
    errors: list[str]
    is_copy: bool
    query: str
    remove_query: str


def _plans(calculator: AnyCalculator, sent: Params, saved: Evaluation[Any, Any] | None = None) -> _Plans:
    """`saved` is one of the plans, already worked out."""
    known = {saved.success.query: saved} if saved and saved.success and not saved.is_example else {}
    slots, answers, errors = read_slots(sent), {}, {}
    unknown = [name for name, _ in sent if name not in SLOTS and not is_tracker(name)]
    for letter, query in slots.items():
        evaluation = known.get(query) or evaluate(calculator, parse_query(query))
        if len(slot_queries(sent, letter)) > 1:
            errors[letter] = ["The link gives this plan twice, with different values. Edit it or remove it"]
        elif not evaluation.success:
            errors[letter] = list(evaluation.errors.values())
        elif evaluation.is_example:
            errors[letter] = ["The link holds no plan here. Edit it or remove it"]
        else:
            answers[letter], slots[letter] = evaluation.success, evaluation.success.query
            unknown += evaluation.form.unknown_names
    return _Plans(slots, answers, errors, list(dict.fromkeys(unknown)))


def page(calculator: AnyCalculator) -> tuple[str, int]:
    return _page(calculator, _plans(calculator, given()))


def _page(calculator: AnyCalculator, plans: _Plans) -> tuple[str, int]:
    slots, answers, errors, unknown_names = plans
    reports = {letter: answered.report for letter, answered in answers.items()}
    cards = {
        letter: _Card(
            errors.get(letter, []),
            any(slots[earlier] == query for earlier in reports if earlier < letter),
            query,
            write_slots(closed_up(slots, removed=letter)),
        )
        for letter, query in slots.items()
    }
    free, first = [it for it in SLOTS if it not in slots], next((slots[it] for it in reports), "")
    html = render_template(
        "compare.html",
        calculator=calculator,
        cards=cards,
        comparison=build_comparison(reports) if reports else None,
        add_query="&".join(filter(None, (first, f"edit={free[0]}", write_slots(slots)))) if free else "",
        notes=unknown_names_note(unknown_names),
        query=write_slots(slots),
    )
    return html, 400 if errors else 200


def workbook(calculator: AnyCalculator) -> Response:
    slots, answers, errors, _ = _plans(calculator, given())
    if errors or not answers:
        messages = {letter: ". ".join(messages) for letter, messages in errors.items()}
        return refusal(messages or {"a": "Add a plan to compare"})
    link = f"{address.site()}{calculator.url_prefix}/compare?{write_slots(slots)}"
    comparison = build_comparison({letter: answered.report for letter, answered in answers.items()})
    inputs = [INPUT_CELLS[calculator.name](answered.result, answered.report) for answered in answers.values()]
    return download(comparison_file(comparison, inputs, link), MEDIA_TYPE, "comparison.xlsx")


def edit(calculator: AnyCalculator) -> ResponseReturnValue:
    """The calculator's form for plan `edit`; with `save`, back to the comparison."""
    values, slots, evaluation = dict(given()), read_slots(given()), None
    if (letter := values.get("edit", "")) in SLOTS:
        plan = plan_being_edited(given()) or plan_being_edited(parse_query(slots.get(letter, "")))
        evaluation = evaluate(calculator, plan)
        if not evaluation.success or "save" not in values:
            # The plan as it was is empty if a long request left it behind.
            was = {letter: slots.get(letter, "")} if letter in values else {}
            return _form(calculator, evaluation, letter, slots | was)
        slots[letter] = evaluation.success.query
    slots = closed_up(slots)
    link = f"{request.script_root}{calculator.url_prefix}/compare?{write_slots(slots)}"
    if len(link) <= SHORT_LINK:
        return redirect(link)
    # A proxy would refuse a long Location header. Reloading this address only saves the same plan again.
    return _page(calculator, _plans(calculator, list(slots.items()), evaluation))


def _form(
    calculator: AnyCalculator, evaluation: Evaluation[Any, Any], letter: str, slots: Slots
) -> tuple[str, int]:
    html = render(
        "edit.html",
        calculator,
        evaluation,
        with_detail=False,
        letter=letter,
        slots=carried(slots, letter),
        cancel_query=write_slots(slots) if all(slots.values()) else None,
    )
    return html, 400 if evaluation.errors else 200
