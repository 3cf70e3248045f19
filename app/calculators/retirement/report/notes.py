"""The plan's notes, which a person might act on, and its events, which list the changes in words."""

from collections.abc import Iterator
from typing import Any

from ....finance.arithmetic import ZERO, rounded
from ....finance.limits import MAX_SUSPECT_RATE
from ....finance.retirement.plan import ChangeKind, Question
from ....finance.retirement.result import try_project
from ....report.report import Note, Section
from ....report.sentences import Sentences
from ..links import query_for_plan
from .answer import RetirementContext

_sentences = Sentences("retirement/notes.txt")

_SHORT_RETIREMENT_MONTHS = 5 * 12


def build_notes(context: RetirementContext) -> list[Note]:
    """Return the notes on a plan, with the most pressing first."""
    return [
        *_note_mistyped_rates(context),
        *_note_unused_inputs(context),
        *(_note_unpaid_one_off(context) or _note_unpaid_cost(context)),
        *_note_unrealistic_answer(context),
        *_note_amount_decided_early(context),
        *_note_age_decided_early(context),
        *_note_coasting(context),
        _note_assumed_returns(context),
    ]


def build_events(context: RetirementContext) -> list[str]:
    """Return a sentence for each change that has an effect, in order of age."""
    return [_sentences.event(context, context.describe_change(change)) for change in context.changes]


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
        if not rate or abs(rate) > MAX_SUSPECT_RATE:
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
                amount=context.formatter.whole_money(change.amount),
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


def _note_unpaid_one_off(context: RetirementContext) -> list[Note]:
    """Name the one-offs of the month in which the money runs out, if the rest of that month could be paid."""
    result = context.result
    plan = context.plan
    last_flow = result.ending.last
    if not (result.ran_out and last_flow):
        return []
    month = result.last_month
    one_offs = [change for change in context.changes_during([month]) if change.kind is ChangeKind.SPEND]
    total = -sum((result.monthly.amount_of(change, month) for change in one_offs), ZERO)
    shortfall = last_flow.paid - last_flow.due
    if not one_offs or shortfall > rounded(total, plan.places):
        return []
    real_shortfall = result.to_nominal_and_real(shortfall, month).real
    shortfall_text = context.formatter.whole_money(real_shortfall) if real_shortfall else ""
    in_words = [context.describe_change(change) for change in one_offs]
    return [Note(_sentences.unpaid_one_off(context, in_words, shortfall_text))]


def _note_unpaid_cost(context: RetirementContext) -> list[Note]:
    """Name the largest monthly cost that is due when the money runs out, if a run without it blames it.

    It is to blame if the money would otherwise last to the end, or runs out before retirement only with it.
    """
    result = context.result
    plan = context.plan
    month = result.last_month
    costs = [change for change in context.changes_during([month]) if change.kind is ChangeKind.COST]
    if not (result.ran_out and costs):
        return []
    cost = max(costs, key=lambda change: -result.monthly.amount_of(change, month))
    other_changes = list(plan.changes)
    other_changes.remove(cost)
    without = try_project(plan._replace(changes=tuple(other_changes)))
    if without is None:
        return []
    if without.ran_out and not month <= plan.working_months < without.last_month:
        return []
    return [Note(_sentences.unpaid_cost(context.describe_change(cost), RetirementContext(without)))]


def _note_unrealistic_answer(context: RetirementContext) -> Iterator[Note]:
    """Warn if the age found leaves hardly any retirement, or the saving found is more than the salary."""
    plan = context.plan
    if context.question is Question.AGE and plan.until - plan.retire <= _SHORT_RETIREMENT_MONTHS:
        yield Note(_sentences.short_retirement(context))
    if context.question is Question.SAVING and plan.salary is not None and plan.saving * 12 > plan.salary:
        yield Note(_sentences.above_salary(context.formatter.whole_money(plan.salary / 12)))


def _note_amount_decided_early(context: RetirementContext) -> Iterator[Note]:
    """Say so if a month before the end decides the saving or spending found, and money is left over."""
    result = context.result
    if result.limit and result.limit.month < context.plan.months and result.left.real > context.plan.leave:
        yield Note(_sentences.amount_decided_early(context, context.age_after(result.limit.month)))


def _note_age_decided_early(context: RetirementContext) -> Iterator[Note]:
    """Say so if a month before the end decides the age found, as a run that retires a month sooner shows."""
    plan = context.plan
    if context.question is not Question.AGE or context.is_retired:
        return
    sooner = try_project(plan._replace(question=Question.LASTS, retire=plan.retire - 1))
    if sooner is None or not sooner.ran_out or context.result.left.real <= plan.leave:
        return
    # Once nothing is needed, later income pays for the rest, so the end of the plan decides nothing.
    if ZERO in sooner.needed_balances[sooner.last_month : plan.months]:
        yield Note(_sentences.age_decided_early(context, context.age_after(sooner.last_month)))


def _note_coasting(context: RetirementContext) -> Iterator[Note]:
    """Tell a saver who is on track if they could stop saving before they retire.

    That leaves a plan which only just works, so it is said only where returns do not vary.
    """
    plan = context.plan
    if plan.volatility:
        return
    month = context.result.coast_month
    if month is None or month == plan.working_months or not plan.total_saving:
        return
    age = context.age_after(month) if month else ""
    yield Note(_sentences.coast(age, has_match=bool(plan.employer_saving)), section=Section.CHART)


def _note_assumed_returns(context: RetirementContext) -> Note:
    """Say what was assumed about returns, and link to the guide's account of the markets."""
    volatility = context.plan.volatility
    if volatility:
        text = _sentences.varying_returns(context, context.formatter.typed_percent(volatility))
    else:
        text = _sentences.steady_returns(context)
    return Note(text, "How far to trust it", section=Section.CHART, guide_anchor="markets")
