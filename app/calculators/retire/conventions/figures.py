"""The figures of a retirement that people quote."""

from decimal import Decimal

from ....explain.subject import Figure, Figures
from ....finance.retirement.plan import Plan, Question
from ....finance.retirement.result import Result
from ....inputs.quoted import Unit

POT = Figure("at_retirement", "pot at retirement", 1)
REAL_POT = Figure("at_retirement_real", "pot in today’s money", 0.8)
NEEDED = Figure("needed", "pot needed", 0.8)
REAL_NEEDED = Figure("needed_real", "pot needed in today’s money", 0.6)
LEFT = Figure("left", "amount left at the end", 0.3)
REAL_LEFT = Figure("left_real", "amount left in today’s money", 0.1)
PAID_IN = Figure("paid_in", "total paid in", 0.05)
INTEREST = Figure("interest", "interest", 0.02)
SAVING = Figure("saving", "monthly saving needed", 0.1)
SPENDING = Figure("spending", "monthly spending possible", 0.2)
AGE = Figure("retire", "retirement age", 0.15, Unit.YEARS)
YEARS_TO_GO = Figure("retire", "time until retirement", 0.08, Unit.YEARS)
RUNS_OUT = Figure("runs_out_age", "age when the money runs out", 0.6, Unit.YEARS)
YEARS_LASTED = Figure("runs_out_age", "time that the money lasts", 0.15, Unit.YEARS)

SOLVED = {Question.SAVING: SAVING, Question.SPENDING: SPENDING, Question.AGE: AGE}


def answer_of(result: Result) -> Figure:
    plan = result.plan
    if plan.question in SOLVED:
        return SOLVED[plan.question]
    if plan.working_months and result.at_retirement:
        return POT
    return RUNS_OUT if result.ran_out else LEFT


def figures_of(result: Result) -> Figures:
    """From our own engine."""
    plan, totals = result.plan, result.totals(result.last_month)
    figures = {NEEDED: result.needed.then, REAL_NEEDED: result.needed.today}
    figures |= {PAID_IN: totals.paid_in, INTEREST: totals.interest}
    if pot := result.at_retirement:
        figures |= {POT: pot.then, REAL_POT: pot.today}
    if result.ran_out:
        figures |= running_out(plan, Decimal(result.last_month))
    else:
        figures |= {LEFT: result.left.then, REAL_LEFT: result.left.today}
    if plan.question is Question.AGE:
        figures |= retiring(plan, Decimal(plan.working_months))
    elif plan.question in SOLVED:
        figures[SOLVED[plan.question]] = plan.saving if plan.question is Question.SAVING else plan.spending
    return figures


def retiring(plan: Plan, months: Decimal) -> Figures:
    return {AGE: (plan.age + months) / 12, YEARS_TO_GO: months / 12}


def running_out(plan: Plan, months: Decimal) -> Figures:
    return {
        RUNS_OUT: (plan.age + months) / 12,
        YEARS_LASTED: max(months - plan.working_months, Decimal(0)) / 12,
    }
