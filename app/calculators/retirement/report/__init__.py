"""A result as a Report."""

from decimal import Decimal
from fractions import Fraction

from ....finance.arithmetic import rounded
from ....finance.retirement.plan import Plan, Question
from ....finance.retirement.result import Result, Worth
from ....report.formatting import json_amount, json_precise
from ....report.report import Fact, Measure, Report
from ....report.sentences import Wording
from ..form import RetirementForm
from ..links import query_of
from .answer import RULE_SHARE, Remedies, Told, answer_to, bars_of, four_percent_pot, remedies_for
from .notes import notes_on
from .schedule import chart_of, schedule_of


def report_on(form: RetirementForm, result: Result) -> Report:
    told, remedies = Told(result), remedies_for(result)
    return Report(
        query=query_of(result.plan),
        name=result.plan.name,
        write=told.write,
        ending=result.ending,
        answer=answer_to(told, remedies),
        bars=bars_of(told),
        notes=notes_on(told),
        charts=[chart_of(told)],
        facts=facts_of(told),
        events=events_of(told),
        schedule=schedule_of(result, by_month=form.schedule.data == "period"),
        inputs=inputs_of(told),
        measures=measures_of(told),
        figures=figures_of(result, remedies),
    )


# The key figures, the list of changes, and the plan's inputs and measures for print and comparison.


_say = Wording("retirement/notes.txt")


def facts_of(told: Told) -> list[Fact]:
    result, write = told.result, told.write

    def fact(label: str, worth: Worth) -> Fact:
        remark = _say.at_the_time(write.money(worth.then)) if worth.then != worth.today else ""
        return Fact(label, write.money(worth.today), remark)

    facts = [fact(f"Savings {told.when}", result.at_retirement)] if result.at_retirement else []
    end = Fact("Runs out at", told.end) if result.ran_out else fact(f"Left at {told.until}", result.left)
    return [*facts, fact(f"Needed {told.when}", result.needed), _by_rule(told), end]


def _by_rule(told: Told) -> Fact:
    plan, write, pot = told.plan, told.write, told.result.at_retirement
    if told.question is Question.SPENDING and pot:
        return Fact("By the 4% rule", write.rounding(pot.today * RULE_SHARE / 12), _say.rule_spends())
    return Fact("By the 4% rule", write.rounding(four_percent_pot(plan)), _say.rule_needs())


def events_of(told: Told) -> list[str]:
    return [_say.event(told.change(change)) for change in told.changes]


def inputs_of(told: Told) -> dict[str, str]:
    plan, write = told.plan, told.write

    def percent(value: Decimal | None, of: str = "a year") -> str:
        return "" if value is None else f"{write.typed_percent(value)} {of}"

    saving = percent(plan.saving_share, "of salary") or f"{told.saving} a month"
    inputs = {
        "Age now": write.age(plan.age),
        "Retirement age": "" if told.question is Question.AGE else write.age(plan.retire),
        "Plan to age": told.until,
        "Savings now": told.savings,
        "Saving": "" if told.question is Question.SAVING or told.is_retired else saving,
        "Salary": "" if plan.salary is None else f"{write.brief(plan.salary)} a year",
        "Employer’s match": percent(plan.match or None, "of salary"),
        "Rise in saving": "" if told.is_retired else percent(plan.rise),
        "Spending": "" if told.question is Question.SPENDING else f"{told.spending} a month",
        "Return": percent(plan.rate),
        "Return in retirement": percent(plan.rate_retired),
        "Inflation": percent(plan.inflation),
        "To leave": told.leave if plan.leave else "",
    }
    inputs |= {f"Change {number}": text for number, text in enumerate(events_of(told), 1)}
    return {label: text for label, text in inputs.items() if text}


def measures_of(told: Told) -> list[Measure]:
    result, plan, write, pot = told.result, told.plan, told.write, told.result.at_retirement

    def money(label: str, amount: Decimal | None, matters: bool = True) -> Measure:
        return Measure(label, "" if amount is None else write.money(amount), amount, matters)

    retire, end = (Fraction(plan.age + month, 12) for month in (plan.working_months, result.last_month))
    return [
        Measure("Retire at", told.retire, retire, told.question is Question.AGE),
        money("Monthly saving", rounded(plan.own_saving, plan.places), told.question is Question.SAVING),
        money("Monthly spending", rounded(plan.spending, plan.places), told.question is Question.SPENDING),
        money("Savings at retirement, in today’s money", pot.today if pot else None),
        money("Needed, in today’s money", result.needed.today),
        # The walk stops at the plan's last age, so how much longer the money would last is not known.
        Measure("Runs out at", *((told.end, end) if result.ran_out else (f"Not by {told.until}", None))),
        money("Left, in today’s money", result.left.today),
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
        "at_retirement": pot.then if pot else None,
        "at_retirement_real": pot.today if pot else None,
        "needed": result.needed.then,
        "needed_real": result.needed.today,
        "left": result.left.then,
        "left_real": result.left.today,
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
