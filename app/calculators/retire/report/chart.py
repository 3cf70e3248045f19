"""The balance by age, in today's money, against what the rest of retirement needs."""

from ....finance.retirement.plan import ChangeKind, Question
from ....report.report import Axis, Chart, Series
from ....report.sentences import Wording
from .told import Told

_say = Wording("retire/notes.txt")
_MOST_NAMED = 3
_FEWEST_YEARS = 4


def chart_of(told: Told) -> Chart:
    result, plan, working = told.result, told.plan, told.plan.working_months
    # Each year, and wherever the line turns.
    step = 1 if plan.months < 12 * _FEWEST_YEARS else 12
    points = {*range(0, plan.months, step), working, result.last_month, plan.months}
    for months in map(plan.months_of, told.changes):
        points |= {max(months[0] - 1, 0), months[-1]}
    lived = sorted(month for month in points if month <= result.last_month)
    balances = [result.balance(month).today for month in lived]
    series = [Series("balance-area", "Savings, in today’s money", [k / 12 for k in lived], balances)]
    # A solved plan has just what it needs, so the two lines would be one.
    if told.question is Question.LASTS:
        retired = sorted(month for month in points if month >= working)
        needs = [result.worth(result.needs[month], month).today for month in retired]
        series.append(Series("low", "Needed from then on", [k / 12 for k in retired], needs))
    description = _say.chart(told, told.write.whole(balances[0]), told.write.whole(max(balances)))
    return Chart(series, Axis("age", origin=plan.age / 12), description, _marks(told))


def _marks(told: Told) -> list[tuple[float, str]]:
    """Many incomes would crowd each other's names, so then they take their number in the list of changes."""
    plan = told.plan
    starts = {
        plan.months_of(change)[0] - 1: number
        for number, change in enumerate(told.changes, 1)
        if change.kind is ChangeKind.INCOME and plan.months_of(change)[0] > 1
    }

    def named(label: str, month: int) -> tuple[int, str]:
        return month, f"{label} {told.write.short_age(plan.age + month)}"

    marks = [named("Retire at", plan.working_months)] if plan.working_months else []
    marks += [named("Income at", k) if len(starts) <= _MOST_NAMED else (k, str(n)) for k, n in starts.items()]
    return [(month / 12, label) for month, label in sorted(marks)]
