"""The plan's notes, which a person might act on, and its events, which list the changes in words."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from ....finance.arithmetic import ZERO, rounded
from ....finance.retirement.plan import Change, Question
from ....finance.retirement.result import try_project
from ....report.report import Note, Section
from ....report.sentences import Sentences
from ..links import query_for_plan
from .answer import RetirementContext

_sentences = Sentences("retirement/notes.txt")

# A rate of 0.25% or less was probably typed as a fraction: 0.06 for 6%.
_MAX_SUSPECT_RATE = Decimal("0.0025")
_SHORT_RETIREMENT_MONTHS = 5 * 12


def build_notes(context: RetirementContext) -> list[Note]:
    """Return the notes on a plan, with the most pressing first."""
    return [
        *_note_mistyped_rates(context),
        *_note_unused_inputs(context),
        *_note_unpaid_cost(context),
        *_note_late_income(context),
        *_note_unrealistic_answer(context),
        *_note_coasting(context),
        *_note_tightest_month(context),
        Note(_sentences.steady_returns(context), section=Section.CHART),
    ]


def build_events(context: RetirementContext) -> list[str]:
    """Return a sentence for each change that has an effect, in order of age."""
    return [_sentences.event(context.describe_change(change)) for change in context.changes]


def _note_mistyped_rates(context: RetirementContext) -> Iterator[Note]:
    """Offer a correction for each percentage that looks as if it was typed as a fraction."""
    plan = context.plan
    rates = {
        "rate": plan.rate,
        "rate_retired": plan.rate_retired,
        "inflation": plan.inflation,
        "growth": plan.growth,
        "saving_share": plan.saving_share,
        "match": plan.match,
    }
    for field_name, rate in rates.items():
        if not rate or abs(rate) > _MAX_SUSPECT_RATE:
            continue
        correction: dict[str, Any] = {field_name: rate * 100}
        corrected = plan._replace(**correction)
        typed = context.formatter.typed_percent(rate)
        meant = context.formatter.typed_percent(rate * 100)
        query = query_for_plan(corrected) if try_project(corrected) else ""
        yield Note(_sentences.small_rate(field_name, typed, meant), f"Use {meant}", query)


def _note_unused_inputs(context: RetirementContext) -> Iterator[Note]:
    """Point out each change that falls outside the plan, and any saving by someone who has retired."""
    plan = context.plan
    for change in plan.changes:
        if not plan.months_of(change):
            text = _sentences.outside_plan(
                kind=change.kind,
                amount=context.formatter.brief_money(change.amount),
                is_late=change.at is not None and change.at > plan.age,
                until_age=context.until_age,
            )
            yield Note(text)
    if (
        context.is_retired
        and context.question is not Question.AGE
        and (plan.own_saving or plan.employer_saving)
    ):
        yield Note(_sentences.saving_unused(), section=Section.CHART)


def _note_unpaid_cost(context: RetirementContext) -> Iterator[Note]:
    """Name the largest cost in the month when the money runs out, if that month's costs are the cause."""
    result = context.result
    plan = context.plan
    last_flow = result.ending.last
    if not (result.ran_out and last_flow):
        return
    month = result.last_month
    costs = [change for change in context.changes if change.is_outgoing and month in plan.months_of(change)]
    if not costs:
        return

    def signed_amount(cost: Change) -> Decimal:
        return result.monthly.amount_of(cost, month)

    # Money that goes out is negative, so the largest cost has the lowest amount.
    total_cost = -sum(map(signed_amount, costs), ZERO)
    largest_cost = min(costs, key=signed_amount)
    shortfall = last_flow.paid - last_flow.due
    if shortfall <= rounded(total_cost, plan.places):
        real_shortfall = result.to_nominal_and_real(shortfall, month).real
        shortfall_text = context.formatter.money(real_shortfall) if real_shortfall else ""
        yield Note(_sentences.unpaid(context.describe_change(largest_cost), shortfall_text))


def _note_late_income(context: RetirementContext) -> Iterator[Note]:
    """Point out the first income that starts only after the money has run out in retirement."""
    result = context.result
    plan = context.plan
    if not result.ran_out or result.last_month <= plan.working_months:
        return
    for change in context.changes:
        if not change.is_outgoing and plan.months_of(change).start > result.last_month:
            yield Note(_sentences.income_too_late(context.describe_change(change)))
            return


def _note_unrealistic_answer(context: RetirementContext) -> Iterator[Note]:
    """Warn if the age found leaves hardly any retirement, or the saving found is more than the salary."""
    plan = context.plan
    if context.question is Question.AGE and plan.until - plan.retire <= _SHORT_RETIREMENT_MONTHS:
        yield Note(_sentences.short_retirement(context))
    if context.question is Question.SAVING and plan.salary is not None and plan.saving * 12 > plan.salary:
        yield Note(_sentences.above_salary(context.formatter.brief_money(plan.salary / 12)))


def _note_coasting(context: RetirementContext) -> Iterator[Note]:
    """Tell a saver who is on track when they could stop saving, or that they cannot."""
    plan = context.plan
    month = context.result.coast_month
    if month is None or not (plan.own_saving or plan.employer_saving):
        return
    if month == plan.working_months:
        yield Note(_sentences.keep_saving())
    else:
        age = context.age_after(month) if month else ""
        yield Note(_sentences.coast(age, has_match=bool(plan.employer_saving)))


def _note_tightest_month(context: RetirementContext) -> Iterator[Note]:
    """Explain why money is left over, in a plan that works but is at its tightest before the end."""
    result = context.result
    plan = context.plan
    if not result.works:
        return
    month = result.tightest_month
    if month >= plan.months or result.left.real <= plan.leave:
        return
    text = _sentences.tightest(
        context,
        age=context.age_after(month),
        balance=context.formatter.brief_money(result.balance(month).real),
        is_working=month < plan.working_months,
    )
    decides_amount = result.limit is not None
    decides_age = context.question is Question.AGE and not context.is_retired
    yield Note(text, section=Section.ANSWER if decides_amount or decides_age else Section.CHART)
