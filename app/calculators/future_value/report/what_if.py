"""The what-if tables: the same question, asked of the plan with one thing changed."""

from collections.abc import Iterator
from decimal import Decimal

from ....finance.arithmetic import nearest_round_figure, rounded
from ....finance.future_value.plan import MAX_WORK, ChangeKind, Method, Plan, Unknown, estimate_work
from ....finance.future_value.result import Result, try_project, try_project_outcome
from ....finance.limits import MAX_AMOUNT, MAX_RATE
from ....finance.rates import Compounding
from ....inputs.form import frequency_label
from ....report.formatting import SOLVED_RATE_PLACES
from ....report.report import Alternative, Answer, WhatIf
from ....report.sentences import Sentences
from ..links import query_for_result
from .answer import (
    answer_value,
    build_answer,
    find_applied_changes,
    find_stream,
    formatter_for,
    period_name,
)

_sentences = Sentences("future_value/what_if.txt")

_RATE_STEP = Decimal("0.01")  # one percentage point
_PAYMENT_STEP = Decimal("0.2")  # as a share of the payment
# The term moves by the long step once it is at least `_MIN_LONG_TERM`. All are in years, or in periods.
_SHORT_TERM_STEP = 1
_LONG_TERM_STEP = 5
_MIN_LONG_TERM = 10

# The name of a row, and the changed plan that the row is about.
_Variant = tuple[str, Plan]


def build_what_if(result: Result) -> list[WhatIf]:
    """Return a table that varies the plan's figures, and a folded one that varies its compounding.

    A table is left out if it has no rows, or if the plan is too slow to answer that many more times.
    """
    plan = result.plan
    answer = build_answer(result, with_sentence=False)
    figure_variants = [
        *_vary_rate(result),
        *_vary_term(result),
        *_vary_payment(result),
        *_drop_changes(result),
    ]
    compounding_variants = list(_vary_compounding(plan))

    # With a spread, each plan is also run at its lower and its higher rate.
    work_per_plan = estimate_work(plan) * (3 if plan.spread else 1)
    plans_left = MAX_WORK // work_per_plan
    tables = []
    for title, first_heading, variants in (
        ("", "Plan", figure_variants),
        (_sentences.compounding_title(), "Interest is added", compounding_variants),
    ):
        plans_left -= len(variants)
        if plans_left < 0:
            break
        if rows := list(_build_rows(result, answer, variants)):
            tables.append(WhatIf([first_heading, answer.label, "Change"], rows, title))
    return tables


def _build_rows(result: Result, answer: Answer, variants: list[_Variant]) -> Iterator[Alternative]:
    """Yield a row for each variant, unless it has no answer or has the same `answer` as the plan itself."""
    formatter = formatter_for(result.plan)
    for name, plan in variants:
        other = _try_project_variant(plan)
        if other is None:
            continue
        other_answer = build_answer(other, with_sentence=False)
        if other_answer.headline == answer.headline:
            continue
        if other_answer.label != answer.label:
            # The two answers are of different kinds, so they cannot be subtracted.
            cells = [other_answer.headline, ""]
        elif plan.solve is Unknown.RATE:
            places = SOLVED_RATE_PLACES + 2
            difference = rounded(other.plan.rate, places) - rounded(result.plan.rate, places)
            plus_sign = "+" if difference > 0 else ""
            cells = [other_answer.figure, plus_sign + formatter.points(difference, SOLVED_RATE_PLACES)]
        else:
            cells = [other_answer.figure, formatter.difference(answer_value(other), answer_value(result))]
        yield Alternative(name, query_for_result(other), cells)


def _try_project_variant(plan: Plan) -> Result | None:
    """Return the plan's result, or None if it has none."""
    # In whole cents it is slow to learn that a target is never reached. The formula tells that at once.
    is_slow = plan.solve is Unknown.TIME and plan.in_cents and not plan.has_simple_interest
    if is_slow and try_project_outcome(plan._replace(in_cents=False)) is None:
        return None
    return try_project(plan)


def _vary_rate(result: Result) -> Iterator[_Variant]:
    """Yield the plan with every rate one point lower, and then one point higher."""
    plan = result.plan
    if plan.solve is Unknown.RATE:
        return
    for step in (-_RATE_STEP, _RATE_STEP):
        variant = plan.with_rates_moved(step)
        later_rates = [change.amount for change in variant.changes if change.kind is ChangeKind.RATE]
        is_within_limits = all(-1 < rate <= MAX_RATE for rate in (variant.rate, *later_rates))
        turns_negative = variant.rate < 0 <= plan.rate
        if not is_within_limits or turns_negative:
            continue
        if later_rates:
            yield _sentences.every_rate(step > 0), variant
        else:
            yield _sentences.rate(formatter_for(plan).typed_percent(variant.rate), plan.unit), variant


def _vary_term(result: Result) -> Iterator[_Variant]:
    """Yield the plan over a shorter and a longer term, unless the answer is itself a length of time."""
    plan = result.plan
    if plan.solve is Unknown.TIME or (result.ending.is_at_zero and plan.solve is Unknown.FV):
        return
    step = _LONG_TERM_STEP if plan.term >= _MIN_LONG_TERM else _SHORT_TERM_STEP
    last_change_time = max((change.after for change in plan.changes_in_term), default=0)
    for term in (plan.term - step, plan.term + step):
        if last_change_time < term <= plan.max_term:
            added_count = sum(plan.term < change.after <= term for change in plan.changes)
            yield _sentences.term(formatter_for(plan).duration(term), added_count), plan._replace(term=term)


def _vary_payment(result: Result) -> Iterator[_Variant]:
    """Yield the plan with about a fifth more paid in, or a fifth less taken out."""
    plan = result.plan
    if plan.solve is Unknown.PMT or find_stream(result, None) is None:
        return
    extra = nearest_round_figure(abs(plan.pmt) * _PAYMENT_STEP, plan.places)
    if not 0 < extra <= MAX_AMOUNT - plan.pmt:
        return
    payment = plan.pmt + extra
    is_replaced_later = any(change.kind is ChangeKind.PAYMENT for change in plan.changes_in_term)
    name = _sentences.payment(
        formatter_for(plan).brief_money(payment),
        period_name(plan),
        is_taken_out=plan.pmt < 0,
        changes_later=bool(plan.growth) or is_replaced_later,
    )
    yield name, plan._replace(pmt=payment)


def _drop_changes(result: Result) -> Iterator[_Variant]:
    """Yield the plan without its changes, if any takes effect and none is being solved for."""
    plan = result.plan
    if plan.solve is not Unknown.AMOUNT and find_applied_changes(result):
        yield _sentences.without_changes(len(plan.changes)), plan._replace(changes=())


def _vary_compounding(plan: Plan) -> Iterator[_Variant]:
    """Yield the plan with interest added yearly, monthly, daily and never, apart from its own choice."""
    if plan.in_periods or plan.solve in (Unknown.RATE, Unknown.TIME):
        return
    compoundings = [1, 12, 365]
    if not plan.has_payments:
        # Continuous compounding is a textbook's question, and textbooks ask it of a lump sum.
        compoundings.append(Compounding.CONTINUOUS)
    for compounding in compoundings:
        if compounding != plan.compounding:
            yield frequency_label(compounding), plan._replace(compounding=compounding)
    # Simple interest has no effective rate, so that row would have to change the type of rate as well.
    if plan.compounding != Compounding.NEVER and not plan.rate_is_effective:
        simple = plan._replace(compounding=Compounding.NEVER, method=Method.EQUIVALENT)
        yield frequency_label(Compounding.NEVER), simple
