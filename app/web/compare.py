"""The routes that compare up to four plans, and edit one of them.

A comparison's link holds each plan's whole query string under a letter: `/compare?a=…&b=…`.
"""

import re
from typing import Any, NamedTuple
from urllib.parse import quote, quote_plus, urlencode

from flask import Response, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from ..calculators.calculator import AnyCalculator, AnyEvaluation, Success, evaluate, unknown_names_note
from ..inputs.query import Params, is_tracker, parse_query, without_params
from ..report.comparison import build_comparison
from ..workbooks import INPUT_CELLS
from ..workbooks.comparison import build_comparison_file
from ..workbooks.writer import MEDIA_TYPE
from .calculator import blueprint, query_params, render_form_page, with_decimal_context
from .downloads import download_name, errors_as_text, send_download
from .hosting.addresses import absolute_url

LETTERS = ("a", "b", "c", "d")
# Half of the 4 KB that nginx allows for a reply's headers, and gunicorn for a request's address.
_MAX_SAFE_LINK_LENGTH = 2000

# Each plan's query string, by its letter.
PlanQueries = dict[str, str]


class ComparedPlans(NamedTuple):
    """The plans of a comparison, by letter. Each one is in either `successes` or `errors`."""

    queries: PlanQueries  # canonical, for a plan that has an answer
    successes: dict[str, Success[Any]]
    errors: dict[str, list[str]]
    unknown_names: list[str]  # parameters that mean nothing, in the link or in any of its plans


class PlanCard(NamedTuple):
    """What the top of the comparison page shows for one plan."""

    errors: list[str]
    is_copy: bool  # of an earlier plan
    query: str
    remove_query: str  # the comparison without this plan


@blueprint.get("/compare")
@with_decimal_context
def compare(calculator: AnyCalculator) -> tuple[str, int]:
    """Show the plans side by side."""
    return _render_comparison(calculator, _evaluate_plans(calculator, query_params()))


@blueprint.get("/compare.xlsx")
@with_decimal_context
def compare_as_workbook(calculator: AnyCalculator) -> Response:
    """Send the comparison as a workbook."""
    plans = _evaluate_plans(calculator, query_params())
    if plans.errors:
        return errors_as_text({letter: ". ".join(messages) for letter, messages in plans.errors.items()})
    if not plans.successes:
        return errors_as_text({"a": "Add a plan to compare"})

    comparison = build_comparison({letter: success.report for letter, success in plans.successes.items()})
    build_input_cells = INPUT_CELLS[calculator.name]
    inputs = [build_input_cells(success.result) for success in plans.successes.values()]
    link = f"{absolute_url('.compare')}?{comparison_query(plans.queries)}"
    return send_download(
        build_comparison_file(comparison, inputs, link),
        MEDIA_TYPE,
        download_name(calculator, "comparison.xlsx"),
    )


@blueprint.get("/compare/edit")
@with_decimal_context
def edit_plan(calculator: AnyCalculator) -> ResponseReturnValue:
    """Show the form for the plan whose letter is in `edit`. With `save`, return to the comparison."""
    params = query_params()
    values = dict(params)
    queries = _read_plan_queries(params)
    letter = values.get("edit", "")
    evaluation = None

    if letter in LETTERS:
        stored_query = queries.get(letter, "")
        # Once the form has been sent, its fields replace the plan as it was stored.
        plan_params = _form_fields_in(params) or _form_fields_in(parse_query(stored_query))
        evaluation = evaluate(calculator, plan_params)
        if not evaluation.success or "save" not in values:
            if letter in values:
                # The plan exists, even if `_hidden_fields` emptied it to shorten the request.
                queries[letter] = stored_query
            return _render_edit_form(calculator, evaluation, letter, queries)
        queries[letter] = evaluation.success.query

    queries = _relettered(queries)
    link = f"{url_for('.compare')}?{comparison_query(queries)}"
    if len(link) <= _MAX_SAFE_LINK_LENGTH:
        return redirect(link)
    # A proxy would refuse a long Location header. Reloading this address only saves the same plan again.
    return _render_comparison(calculator, _evaluate_plans(calculator, list(queries.items()), evaluation))


def _evaluate_plans(
    calculator: AnyCalculator, params: Params, just_saved: AnyEvaluation | None = None
) -> ComparedPlans:
    """Work out each plan in a comparison's link. `just_saved` is one that has been worked out already."""
    already_evaluated = {}
    if just_saved and just_saved.success and not just_saved.is_example:
        already_evaluated[just_saved.success.query] = just_saved

    queries = _read_plan_queries(params)
    successes = {}
    errors = {}
    unknown_names = [name for name, _ in params if name not in LETTERS and not is_tracker(name)]
    for letter, query in queries.items():
        evaluation = already_evaluated.get(query) or evaluate(calculator, parse_query(query))
        if len(_queries_under(letter, params)) > 1:
            errors[letter] = ["The link gives this plan twice, with different values. Edit it or remove it"]
        elif not evaluation.success:
            errors[letter] = list(evaluation.errors.values())
        elif evaluation.is_example:
            errors[letter] = ["The link holds no plan here. Edit it or remove it"]
        else:
            successes[letter] = evaluation.success
            queries[letter] = evaluation.success.query
            unknown_names += evaluation.form.unknown_names
    return ComparedPlans(queries, successes, errors, list(dict.fromkeys(unknown_names)))


def _render_comparison(calculator: AnyCalculator, plans: ComparedPlans) -> tuple[str, int]:
    reports = {letter: success.report for letter, success in plans.successes.items()}
    html = render_template(
        "compare.html",
        calculator=calculator,
        cards={letter: _build_card(plans, letter) for letter in plans.queries},
        comparison=build_comparison(reports) if reports else None,
        add_query=_query_to_add_plan(plans),
        notes=unknown_names_note(plans.unknown_names),
        query=comparison_query(plans.queries),
    )
    return html, 400 if plans.errors else 200


def _build_card(plans: ComparedPlans, letter: str) -> PlanCard:
    query = plans.queries[letter]
    earlier_queries = [plans.queries[other] for other in plans.successes if other < letter]
    others = {other: other_query for other, other_query in plans.queries.items() if other != letter}
    return PlanCard(
        errors=plans.errors.get(letter, []),
        is_copy=query in earlier_queries,
        query=query,
        remove_query=comparison_query(_relettered(others)),
    )


def _query_to_add_plan(plans: ComparedPlans) -> str:
    """Return the query that opens a copy of the first plan under a new letter, or "" if none is free."""
    free_letters = [letter for letter in LETTERS if letter not in plans.queries]
    if not free_letters:
        return ""
    first_plan = next((success.query for success in plans.successes.values()), "")
    parts = (first_plan, f"edit={free_letters[0]}", comparison_query(plans.queries))
    return "&".join(part for part in parts if part)


def _render_edit_form(
    calculator: AnyCalculator, evaluation: AnyEvaluation, letter: str, queries: PlanQueries
) -> tuple[str, int]:
    can_cancel = all(queries.values())
    html = render_form_page(
        "edit.html",
        calculator,
        evaluation,
        is_editing=True,
        letter=letter,
        compared_plans=_hidden_fields(queries, letter),
        cancel_query=comparison_query(queries) if can_cancel else None,
    )
    return html, 400 if evaluation.errors else 200


def _hidden_fields(queries: PlanQueries, edited_letter: str) -> PlanQueries:
    """Return the plans that the edit form sends back in hidden fields.

    Only Cancel needs the edited plan as it was, so that is emptied if the request would be too long.
    """
    fields = {letter: _with_fewest_escapes(query) for letter, query in queries.items()}
    if edited_letter in fields and len(urlencode(fields)) > _MAX_SAFE_LINK_LENGTH:
        fields[edited_letter] = ""
    return fields


def _form_fields_in(params: Params) -> Params:
    """Return the parameters that describe a single plan, without those of the comparison around it."""
    return without_params(params, *LETTERS, "edit", "save")


def _read_plan_queries(params: Params) -> PlanQueries:
    """Return the first query given under each letter."""
    return {letter: queries[0] for letter in LETTERS if (queries := _queries_under(letter, params))}


def _queries_under(letter: str, params: Params) -> list[str]:
    """Return the different queries given under one letter. A whole address that was pasted in works too."""
    queries = []
    for name, value in params:
        if name == letter:
            query = value.strip().rpartition("?")[2].partition("#")[0]
            if query and query not in queries:
                queries.append(query)
    return queries


def _relettered(queries: PlanQueries) -> PlanQueries:
    """Give the plans the letters a, b, c… in order, closing any gap that a removed plan left."""
    in_order = [queries[letter] for letter in sorted(queries)]
    return dict(zip(LETTERS, in_order, strict=False))


def comparison_query(queries: PlanQueries) -> str:
    """Return a comparison's query string, escaping no more than it must so that it stays short.

    >>> comparison_query({"a": "pv=1&name=Zo%C3%AB%20%26%20Co."})
    'a=pv=1%26name=Zo%C3%AB+%2526+Co%2E'
    """
    query = "&".join(
        f"{letter}={quote_plus(_with_fewest_escapes(plan_query), safe='=/')}"
        for letter, plan_query in queries.items()
    )
    # Email and chat programs take a final punctuation mark to be the sentence's, and leave it off the link.
    if query.endswith(tuple("-._~=/+")):
        last_char = " " if query.endswith("+") else query[-1]
        return f"{query[:-1]}%{ord(last_char):X}"
    return query


def _with_fewest_escapes(query: str) -> str:
    """Return the same query, escaping only the characters that `_queries_under` would misread."""

    def escape(text: str) -> str:
        return re.sub("[%&+=?#]", lambda match: quote(match[0]), text)

    return "&".join(f"{escape(name)}={escape(value)}" for name, value in parse_query(query)) or query
