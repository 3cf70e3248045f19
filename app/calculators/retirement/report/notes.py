"""What a person might act on, the most pressing first."""

from collections.abc import Iterator
from decimal import Decimal

from ....finance.arithmetic import rounded
from ....finance.retirement.plan import Question
from ....finance.retirement.result import try_project
from ....report.report import Note, Section
from ....report.sentences import Sentences
from ..links import query_for_plan
from .answer import RetirementContext

_sentences = Sentences("retirement/notes.txt")
_LIKELY_A_FRACTION = Decimal("0.0025")
_SHORT_RETIREMENT = 5 * 12


def notes_on(context: RetirementContext) -> list[Note]:
    writers = (_mistyped, _unused, _unpaid, _out_of_reach, _coasting, _tightest, _assumptions)
    return [note for writer in writers for note in writer(context)]


def _mistyped(context: RetirementContext) -> Iterator[Note]:
    for name in ("rate", "rate_retired", "inflation", "growth", "saving_share", "match"):
        if (rate := getattr(context.plan, name)) and abs(rate) <= _LIKELY_A_FRACTION:
            typed, meant = context.formatter.typed_percent(rate), context.formatter.typed_percent(rate * 100)
            other = context.plan._replace(**{name: rate * 100})
            yield Note(
                _sentences.small_rate(name, typed, meant),
                f"Use {meant}",
                query_for_plan(other) * bool(try_project(other)),
            )


def _unused(context: RetirementContext) -> Iterator[Note]:
    plan, formatter = context.plan, context.formatter
    for change in plan.changes:
        if not plan.months_of(change):
            is_late = change.at is not None and change.at > plan.age
            yield Note(
                _sentences.outside(change.kind, formatter.brief_money(change.amount), is_late, context.until)
            )
    if context.is_retired and context.question is not Question.AGE and (plan.own_saving or plan.matched):
        yield Note(_sentences.saving_unused(), section=Section.CHART)


def _unpaid(context: RetirementContext) -> Iterator[Note]:
    result, plan, month = context.result, context.plan, context.result.last_month
    if not (result.ran_out and (last := result.ending.last)):
        return
    due = [it for it in context.changes if it.is_outgoing and month in plan.months_of(it)]
    costs, short = -sum(result.months.amount_of(it, month) for it in due), last.made - last.due
    if due and short <= rounded(Decimal(costs), plan.places):
        largest = min(due, key=lambda it: result.months.amount_of(it, month))
        gap = result.worth(short, month).real
        yield Note(_sentences.unpaid(context.change(largest), context.formatter.money(gap) if gap else ""))
    later = [it for it in context.changes if not it.is_outgoing and plan.months_of(it)[0] > month]
    if later and month > plan.working_months:
        yield Note(_sentences.income_too_late(context.change(later[0])))


def _out_of_reach(context: RetirementContext) -> Iterator[Note]:
    plan = context.plan
    if context.question is Question.AGE and plan.until - plan.retire <= _SHORT_RETIREMENT:
        yield Note(_sentences.short_retirement(context))
    if context.question is Question.SAVING and plan.salary is not None and plan.saving * 12 > plan.salary:
        yield Note(_sentences.above_salary(context.formatter.brief_money(plan.salary / 12)))


def _coasting(context: RetirementContext) -> Iterator[Note]:
    plan, month = context.plan, context.result.coast_month
    if month is not None and (plan.own_saving or plan.matched):
        is_needed = month == plan.working_months
        yield Note(
            _sentences.keep_saving()
            if is_needed
            else _sentences.coast(context.age_after(month) if month else "", plan)
        )


def _tightest(context: RetirementContext) -> Iterator[Note]:
    result, plan = context.result, context.plan
    if result.works and (month := result.tightest_month) < plan.months and result.left.real > plan.leave:
        balance, is_working = (
            context.formatter.brief_money(result.balance(month).real),
            month < plan.working_months,
        )
        decides_answer = result.limit or (context.question is Question.AGE and not context.is_retired)
        section = Section.ANSWER if decides_answer else Section.CHART
        yield Note(
            _sentences.tightest(context.age_after(month), balance, is_working, context), section=section
        )


def _assumptions(context: RetirementContext) -> Iterator[Note]:
    yield Note(_sentences.steady_returns(context), section=Section.CHART)
