"""A result as a Report."""

from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from ....finance.arithmetic import rounded
from ....finance.retirement.plan import Plan, Question
from ....finance.retirement.result import NominalAndReal, Result
from ....report.formatting import json_amount, json_precise
from ....report.report import Answer, Bar, Chart, Fact, Measure, Report, Schedule
from ....report.sentences import Sentences
from ..form import RetirementForm
from ..links import query_for_plan
from .answer import (
    RULE_SHARE,
    Remedies,
    RetirementContext,
    answer_to,
    bars_of,
    four_percent_pot,
    remedies_for,
)
from .notes import notes_on
from .schedule import chart_of, schedule_of


class RetirementReport(Report):
    def __init__(self, form: RetirementForm, result: Result) -> None:
        self._result = result
        self._by_period = form.schedule.data == "period"
        self._context = RetirementContext(result)
        super().__init__(
            query=query_for_plan(result.plan),
            name=result.plan.name,
            formatter=self._context.formatter,
            ending=result.ending,
            notes=notes_on(self._context),
        )

    @cached_property
    def _remedies(self) -> Remedies:
        return remedies_for(self._result)

    @cached_property
    def answer(self) -> Answer:
        return answer_to(self._context, self._remedies)

    @cached_property
    def bars(self) -> list[Bar]:
        return bars_of(self._context)

    @cached_property
    def charts(self) -> list[Chart]:
        return [chart_of(self._context)]

    @cached_property
    def facts(self) -> list[Fact]:
        return facts_of(self._context)

    @cached_property
    def events(self) -> list[str]:
        return events_of(self._context)

    @cached_property
    def schedule(self) -> Schedule:
        return schedule_of(self._result, by_month=self._by_period)

    @cached_property
    def inputs(self) -> dict[str, str]:
        return inputs_of(self._context)

    @cached_property
    def measures(self) -> list[Measure]:
        return measures_of(self._context)

    @cached_property
    def json_figures(self) -> dict[str, object]:
        return figures_of(self._result, self._remedies)


# The key figures, the list of changes, and the plan's inputs and measures for print and comparison.


_sentences = Sentences("retirement/notes.txt")


def facts_of(context: RetirementContext) -> list[Fact]:
    result, formatter = context.result, context.formatter

    def fact(label: str, worth: NominalAndReal) -> Fact:
        remark = _sentences.at_the_time(formatter.money(worth.nominal)) if worth.nominal != worth.real else ""
        return Fact(label, formatter.money(worth.real), remark)

    facts = [fact(f"Savings {context.when}", result.at_retirement)] if result.at_retirement else []
    end = (
        Fact("Runs out at", context.end) if result.ran_out else fact(f"Left at {context.until}", result.left)
    )
    return [
        *facts,
        fact(f"Needed {context.when}", result.needed)._replace(key="needed"),
        _by_rule(context),
        end,
    ]


def _by_rule(context: RetirementContext) -> Fact:
    plan, formatter, pot = context.plan, context.formatter, context.result.at_retirement
    if context.question is Question.SPENDING and pot:
        return Fact(
            "By the 4% rule",
            formatter.rounded_money(pot.real * RULE_SHARE / 12),
            _sentences.rule_spends(),
            key="rule",
        )
    return Fact(
        "By the 4% rule", formatter.rounded_money(four_percent_pot(plan)), _sentences.rule_needs(), key="rule"
    )


def events_of(context: RetirementContext) -> list[str]:
    return [_sentences.event(context.change(change)) for change in context.changes]


def inputs_of(context: RetirementContext) -> dict[str, str]:
    plan, formatter = context.plan, context.formatter

    def percent(value: Decimal | None, of: str = "a year") -> str:
        return "" if value is None else f"{formatter.typed_percent(value)} {of}"

    saving = percent(plan.saving_share, "of salary") or f"{context.saving} a month"
    inputs = {
        "Age now": formatter.age(plan.age),
        "Retirement age": "" if context.question is Question.AGE else formatter.age(plan.retire),
        "Plan to age": context.until,
        "Savings now": context.savings,
        "Saving": "" if context.question is Question.SAVING or context.is_retired else saving,
        "Salary": "" if plan.salary is None else f"{formatter.brief_money(plan.salary)} a year",
        "Employer’s match": percent(plan.match or None, "of salary"),
        "Rise in saving": "" if context.is_retired else percent(plan.rise),
        "Spending": "" if context.question is Question.SPENDING else f"{context.spending} a month",
        "Return": percent(plan.rate),
        "Return in retirement": percent(plan.rate_retired),
        "Inflation": percent(plan.inflation),
        "To leave": context.leave if plan.leave else "",
    }
    inputs |= {f"Change {number}": text for number, text in enumerate(events_of(context), 1)}
    return {label: text for label, text in inputs.items() if text}


def measures_of(context: RetirementContext) -> list[Measure]:
    result, plan, formatter, pot = (
        context.result,
        context.plan,
        context.formatter,
        context.result.at_retirement,
    )

    def money(label: str, amount: Decimal | None, matters: bool = True) -> Measure:
        return Measure(label, "" if amount is None else formatter.money(amount), amount, matters)

    retire, end = (Fraction(plan.age + month, 12) for month in (plan.working_months, result.last_month))
    return [
        Measure("Retire at", context.retire, retire, context.question is Question.AGE),
        money("Monthly saving", rounded(plan.own_saving, plan.places), context.question is Question.SAVING),
        money("Monthly spending", rounded(plan.spending, plan.places), context.question is Question.SPENDING),
        money("Savings at retirement, in today’s money", pot.real if pot else None),
        money("Needed, in today’s money", result.needed.real),
        # The walk stops at the plan's last age, so how much longer the money would last is not known.
        Measure(
            "Runs out at", *((context.end, end) if result.ran_out else (f"Not by {context.until}", None))
        ),
        money("Left, in today’s money", result.left.real),
    ]


# The result's JSON. Its keys are permanent.


def figures_of(result: Result, remedies: Remedies) -> dict[str, object]:
    plan, pot, totals = result.plan, result.at_retirement, result.totals(result.last_month)

    def age_after(month: int | None) -> str | None:
        return None if month is None else json_precise(Fraction(plan.age + month, 12))

    working = {question: it for question, it in remedies.items() if isinstance(it, Plan)}
    saving, age, spending = map(working.get, (Question.SAVING, Question.AGE, Question.SPENDING))
    amounts = {
        "saving": rounded(plan.own_saving, plan.places),
        "spending": rounded(plan.spending, plan.places),
        "at_retirement": pot.nominal if pot else None,
        "at_retirement_real": pot.real if pot else None,
        "needed": result.needed.nominal,
        "needed_real": result.needed.real,
        "left": result.left.nominal,
        "left_real": result.left.real,
        "paid_in": totals.paid_in,
        "taken_out": totals.taken_out,
        "interest": totals.interest,
    }
    ways = {
        "saving": json_amount(saving.saving if saving else None),
        "retire": age_after(age.working_months if age else None),
        "spending": json_amount(spending.spending if spending else None),
    }
    return {key: json_amount(amount) for key, amount in amounts.items()} | {
        "retire": age_after(plan.working_months),
        "works": result.works,
        "runs_out_age": age_after(result.last_month if result.ran_out else None),
        "coast_age": age_after(result.coast_month),
        "remedies": ways if remedies else None,
    }
