"""The retirement engine, on plans that can be worked by hand or with an annuity formula."""

from decimal import Decimal as D
from fractions import Fraction

import pytest

from app.finance.ending import EndingKind
from app.finance.retirement.plan import Change, ChangeKind, NoSolution, Plan, Question, Reason
from app.finance.retirement.result import project

# With no return and no inflation: 120 months of saving, and then 240 of spending.
FLAT = Plan(Question.LASTS, 50 * 12, 60 * 12, 80 * 12, D(0), D(2000), D(1000), D(0), D(0))
PENSION = Change(ChangeKind.INCOME, D(5000), at=65 * 12)


def test_a_plan_that_ends_on_exactly_zero_works():
    result = project(FLAT)
    assert (result.works, result.needed.nominal, result.left.nominal) == (True, 240_000, 0)


def test_the_month_that_runs_out_is_cut():
    ending = project(FLAT._replace(saving=D(1005))).ending
    # 120,600 pays for 120 months, and 600 of the next.
    assert (ending.kind, ending.time) == (EndingKind.RAN_OUT, Fraction(241, 12))
    assert (ending.last.paid, ending.last.due) == (-600, -1000)


def test_a_pension_cannot_be_spent_before_it_starts():
    plan = FLAT._replace(changes=(PENSION,))
    # Sixty months come before it.
    assert project(plan).needed.nominal == 60_000
    assert project(plan._replace(question=Question.SAVING)).plan.saving == 500
    spending = project(plan._replace(question=Question.SPENDING))
    assert (spending.plan.spending, spending.limit.month) == (4000, 180)
    # 2,000 × R = 1,000 × (180 − R)
    assert project(plan._replace(question=Question.AGE)).plan.working_months == 60


def test_it_agrees_with_the_level_annuity_formulas():
    i = D("0.005")
    plan = FLAT._replace(question=Question.SAVING, rate=(1 + i) ** 12 - 1)
    needed = 1000 * (1 - (1 + i) ** -240) / i
    result = project(plan)
    assert result.needed.nominal == round(needed, 2)
    assert 0 <= result.plan.saving - needed * i / ((1 + i) ** 120 - 1) < D("0.01")


def test_incomes_that_just_cover_the_spending_are_not_a_shortfall():
    incomes = tuple(Change(ChangeKind.INCOME, D(amount)) for amount in ("333.33", "666.67"))
    plan = FLAT._replace(age=0, retire=0, until=1440, inflation=D("0.0317"), rate=D(1), changes=incomes)
    assert project(plan).works


@pytest.mark.parametrize(
    ("question", "changed", "obstacle"),
    [
        (Question.SAVING, {"retire": 0}, Reason.ALREADY_RETIRED),
        (Question.SAVING, {"changes": (Change(ChangeKind.SPEND, D(1)),)}, Reason.SHORT_NOW),
        (Question.SPENDING, {"leave": D(240_001)}, Reason.SHORT_WITHOUT_SPENDING),
        (Question.AGE, {"saving": D(2)}, Reason.NO_AGE_WORKS),
        (Question.SAVING, {"spending": D(10**15)}, Reason.ANSWER_TOO_LARGE),
        (Question.LASTS, {"age": 0, "rate": D(1), "savings": D(10**15)}, Reason.FIGURES_TOO_LARGE),
    ],
)
def test_a_question_with_no_answer_says_why(question, changed, obstacle):
    with pytest.raises(NoSolution) as refusal:
        project(FLAT._replace(question=question, **changed))
    assert refusal.value.reason is obstacle
