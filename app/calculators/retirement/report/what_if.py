"""The same question with one thing changed. A plan is listed only if it has an answer."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from ....finance.arithmetic import nearest_round_figure
from ....finance.limits import MAX_AMOUNT
from ....finance.retirement.plan import LOWEST_RATE, Plan, Question
from ....finance.retirement.result import Result, try_project
from ....report.report import Alternative, WhatIf
from ..links import query_for_plan
from .answer import RetirementContext, ending_of, figure_of

_TWO_YEARS, _LONG_LIFE, _TWO_POINTS = 24, 100 * 12, Decimal("0.02")
_HEADINGS = {
    Question.LASTS: ["On track?", "To spare, or gap"],
    Question.SAVING: ["Save a month", "Change"],
    Question.SPENDING: ["Spend a month", "Change"],
    Question.AGE: ["Retire at", "Change"],
}


def build_what_if(result: Result) -> list[WhatIf]:
    ours, rows = RetirementContext(result), []
    for name, plan in _alternatives(ours):
        if (other := try_project(plan)) and (cells := _cells(RetirementContext(other), ours)) != _cells(
            ours, ours
        ):
            rows.append(Alternative(name, query_for_plan(plan), cells))
    return [WhatIf(["If you", *_HEADINGS[ours.question]], rows)] if rows else []


def _alternatives(context: RetirementContext) -> Iterator[tuple[str, Plan]]:
    plan, formatter = context.plan, context.formatter
    if context.question is not Question.AGE and not context.is_retired:
        for retire in (plan.retire - _TWO_YEARS, plan.retire + _TWO_YEARS):
            if plan.age <= retire < plan.until:
                yield f"Retire at {formatter.age(retire)}", plan._replace(retire=retire)
    # With no retirement age to move, the amounts are what is left to change.
    if (context.question is Question.AGE or context.is_retired) and context.question is not Question.SPENDING:
        step = nearest_round_figure(plan.spending / 10, plan.places)
        if plan.saving_share is None and not context.is_retired and plan.saving + step <= MAX_AMOUNT:
            yield f"Save {formatter.brief_money(step)} more a month", plan._replace(saving=plan.saving + step)
        if 0 < step <= plan.spending:
            yield (
                f"Spend {formatter.brief_money(step)} less a month",
                plan._replace(spending=plan.spending - step),
            )
    if min(plan.rate, plan.later_rate) - _TWO_POINTS >= LOWEST_RATE:
        later = None if plan.rate_retired is None else plan.rate_retired - _TWO_POINTS
        yield "Get returns 2 points lower", plan._replace(rate=plan.rate - _TWO_POINTS, rate_retired=later)
    if plan.until < _LONG_LIFE:
        yield "Live to 100", plan._replace(until=_LONG_LIFE)


def _cells(theirs: RetirementContext, ours: RetirementContext) -> list[str]:
    formatter, new, old = ours.formatter, theirs.plan, ours.plan
    if ours.question is Question.LASTS:
        end = formatter.short_age(new.age + theirs.result.last_month)
        spare = "—" if theirs.spare is None else "+" * (theirs.spare > 0) + formatter.money(theirs.spare)
        return [ending_of(theirs.result).verdict(end), spare]
    changes = {
        Question.SAVING: formatter.difference(new.saving, old.saving),
        Question.SPENDING: formatter.difference(new.spending, old.spending),
        Question.AGE: formatter.difference(Fraction(new.retire, 12), Fraction(old.retire, 12)),
    }
    return [figure_of(theirs), changes[ours.question]]
