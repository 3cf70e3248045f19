"""The what-if table: the same question with one thing changed in each row."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ....finance.arithmetic import nearest_round_figure
from ....finance.limits import MAX_AMOUNT
from ....finance.retirement.plan import MIN_RATE, Plan, Question
from ....finance.retirement.result import Result, try_project
from ....report.report import Alternative, WhatIf
from ..links import query_for_plan
from .answer import RetirementContext, describe_verdict, format_answer

_RETIREMENT_SHIFT_MONTHS = 24
_LONG_LIFE_MONTHS = 100 * 12
_TWO_PERCENTAGE_POINTS = Decimal("0.02")

_HEADINGS = {
    Question.LASTS: ["At a steady return", "To spare or gap, at retirement"],
    Question.SAVING: ["Save a month", "Change"],
    Question.SPENDING: ["Spend a month", "Change"],
    Question.AGE: ["Retire at", "Change"],
}
_HEADINGS_IN_RETIREMENT = ["At a steady return", "To spare or gap, now"]


class _PlanVariant(NamedTuple):
    """A plan to try, with the name of its row."""

    name: str
    plan: Plan


def build_what_if(result: Result) -> list[WhatIf]:
    """Return one table of the variants that have an answer and make a difference, or none if none do."""
    original = RetirementContext(result)
    variants = [
        *_suggest_retirement_ages(original),
        *_suggest_amounts(original),
        *_suggest_cautious_assumptions(original.plan),
    ]
    unchanged_cells = _build_cells(original, original)
    rows = []
    for variant in variants:
        other = try_project(variant.plan)
        if other is None:
            continue
        cells = _build_cells(RetirementContext(other), original)
        if cells != unchanged_cells:
            rows.append(Alternative(variant.name, query_for_plan(variant.plan), cells))
    if not rows:
        return []
    headings = _HEADINGS[original.question]
    if original.question is Question.LASTS and original.is_retired:
        headings = _HEADINGS_IN_RETIREMENT
    return [WhatIf(["If you", *headings], rows)]


def _build_cells(other: RetirementContext, original: RetirementContext) -> list[str]:
    """Return a variant's answer and its change from the original's, or its verdict and its surplus."""
    formatter = original.formatter
    match original.question:
        case Question.LASTS:
            return [describe_verdict(other), _format_surplus(other)]
        case Question.SAVING:
            change = formatter.difference(other.plan.saving, original.plan.saving)
        case Question.SPENDING:
            change = formatter.difference(other.plan.spending, original.plan.spending)
        case Question.AGE:
            change = formatter.difference(Fraction(other.plan.retire, 12), Fraction(original.plan.retire, 12))
    return [format_answer(other), change]


def _format_surplus(context: RetirementContext) -> str:
    """Return the surplus at retirement with its sign, or a dash if the money has run out by then."""
    if context.saved_and_needed is None:
        return "—"
    saved, needed = context.saved_and_needed
    surplus = saved - needed
    text = context.formatter.money(surplus)
    return f"+{text}" if surplus > 0 else text


def _can_move_retirement(context: RetirementContext) -> bool:
    """Return whether the retirement age is an input, and is still to come."""
    return context.question is not Question.AGE and not context.is_retired


def _suggest_retirement_ages(context: RetirementContext) -> Iterator[_PlanVariant]:
    """Suggest retiring two years sooner and two years later."""
    if not _can_move_retirement(context):
        return
    plan = context.plan
    for retire in (plan.retire - _RETIREMENT_SHIFT_MONTHS, plan.retire + _RETIREMENT_SHIFT_MONTHS):
        if plan.age <= retire < plan.until:
            yield _PlanVariant(f"Retire at {context.formatter.age(retire)}", plan._replace(retire=retire))


def _suggest_amounts(context: RetirementContext) -> Iterator[_PlanVariant]:
    """Suggest saving more or spending less, by about a tenth of the spending, if no age can be moved."""
    if _can_move_retirement(context) or context.question is Question.SPENDING:
        return
    plan = context.plan
    step = nearest_round_figure(plan.spending / 10, plan.places)
    step_text = context.formatter.brief_money(step)
    if plan.saving_share is None and not context.is_retired and plan.saving + step <= MAX_AMOUNT:
        yield _PlanVariant(f"Save {step_text} more a month", plan._replace(saving=plan.saving + step))
    if 0 < step <= plan.spending:
        yield _PlanVariant(f"Spend {step_text} less a month", plan._replace(spending=plan.spending - step))


def _suggest_cautious_assumptions(plan: Plan) -> Iterator[_PlanVariant]:
    """Suggest lower returns, and a longer life."""
    if min(plan.rate, plan.return_in_retirement) - _TWO_PERCENTAGE_POINTS >= MIN_RATE:
        rate = plan.rate - _TWO_PERCENTAGE_POINTS
        rate_retired = None if plan.rate_retired is None else plan.rate_retired - _TWO_PERCENTAGE_POINTS
        yield _PlanVariant("Get returns 2 points lower", plan._replace(rate=rate, rate_retired=rate_retired))
    if plan.until < _LONG_LIFE_MONTHS:
        yield _PlanVariant("Live to 100", plan._replace(until=_LONG_LIFE_MONTHS))
