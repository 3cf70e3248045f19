"""The key figures, the list of changes, and the plan's inputs and measures for print and comparison."""

from decimal import Decimal
from fractions import Fraction

from ....finance.arithmetic import rounded
from ....finance.retirement.plan import Question
from ....finance.retirement.result import Worth
from ....report.report import Fact, Measure
from ....report.sentences import Wording
from .told import RULE_SHARE, Told, four_percent_pot

_say = Wording("retire/notes.txt")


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
