"""What a person might act on, the most pressing first."""

from collections.abc import Iterator
from decimal import Decimal

from ....finance.arithmetic import rounded
from ....finance.retirement.plan import Question
from ....finance.retirement.result import answered
from ....report.report import Note, Section
from ....report.sentences import Wording
from ..links import query_of
from .answer import Told

_say = Wording("retirement/notes.txt")
_LIKELY_A_FRACTION = Decimal("0.0025")
_SHORT_RETIREMENT = 5 * 12


def notes_on(told: Told) -> list[Note]:
    writers = (_mistyped, _unused, _unpaid, _out_of_reach, _coasting, _tightest, _assumptions)
    return [note for writer in writers for note in writer(told)]


def _mistyped(told: Told) -> Iterator[Note]:
    for name in ("rate", "rate_retired", "inflation", "growth", "saving_share", "match"):
        if (rate := getattr(told.plan, name)) and abs(rate) <= _LIKELY_A_FRACTION:
            typed, meant = told.write.typed_percent(rate), told.write.typed_percent(rate * 100)
            other = told.plan._replace(**{name: rate * 100})
            yield Note(
                _say.small_rate(name, typed, meant), f"Use {meant}", query_of(other) * bool(answered(other))
            )


def _unused(told: Told) -> Iterator[Note]:
    plan, write = told.plan, told.write
    for change in plan.changes:
        if not plan.months_of(change):
            is_late = change.at is not None and change.at > plan.age
            yield Note(_say.outside(change.kind, write.brief(change.amount), is_late, told.until))
    if told.is_retired and told.question is not Question.AGE and (plan.own_saving or plan.matched):
        yield Note(_say.saving_unused(), section=Section.CHART)


def _unpaid(told: Told) -> Iterator[Note]:
    result, plan, month = told.result, told.plan, told.result.last_month
    if not (result.ran_out and (last := result.ending.last)):
        return
    due = [it for it in told.changes if it.is_outgoing and month in plan.months_of(it)]
    costs, short = -sum(result.months.amount_of(it, month) for it in due), last.made - last.due
    if due and short <= rounded(Decimal(costs), plan.places):
        largest = min(due, key=lambda it: result.months.amount_of(it, month))
        gap = result.worth(short, month).today
        yield Note(_say.unpaid(told.change(largest), told.write.money(gap) if gap else ""))
    later = [it for it in told.changes if not it.is_outgoing and plan.months_of(it)[0] > month]
    if later and month > plan.working_months:
        yield Note(_say.income_too_late(told.change(later[0])))


def _out_of_reach(told: Told) -> Iterator[Note]:
    plan = told.plan
    if told.question is Question.AGE and plan.until - plan.retire <= _SHORT_RETIREMENT:
        yield Note(_say.short_retirement(told))
    if told.question is Question.SAVING and plan.salary is not None and plan.saving * 12 > plan.salary:
        yield Note(_say.above_salary(told.write.brief(plan.salary / 12)))


def _coasting(told: Told) -> Iterator[Note]:
    plan, month = told.plan, told.result.coast_month
    if month is not None and (plan.own_saving or plan.matched):
        is_needed = month == plan.working_months
        yield Note(
            _say.keep_saving() if is_needed else _say.coast(told.age_after(month) if month else "", plan)
        )


def _tightest(told: Told) -> Iterator[Note]:
    result, plan = told.result, told.plan
    if result.works and (month := result.tightest_month) < plan.months and result.left.today > plan.leave:
        balance, is_working = told.write.brief(result.balance(month).today), month < plan.working_months
        decides_answer = result.limit or (told.question is Question.AGE and not told.is_retired)
        section = Section.ANSWER if decides_answer else Section.CHART
        yield Note(_say.tightest(told.age_after(month), balance, is_working, told), section=section)


def _assumptions(told: Told) -> Iterator[Note]:
    yield Note(_say.steady_returns(told), section=Section.CHART)
