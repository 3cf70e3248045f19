"""The result's JSON. Its keys are permanent."""

from fractions import Fraction

from ....finance.arithmetic import rounded
from ....finance.retirement.plan import Plan, Question
from ....finance.retirement.result import Result
from ....report.formatting import json_amount, json_precise
from .answer import Remedies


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
