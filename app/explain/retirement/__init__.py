"""Describe a retirement result to the search.

The other modules of this package are:

    model.py         what a tool may assume, and the figures that people quote
    conventions.py   the known conventions
    evaluator.py     the plan's figures under any model
"""

from ...calculators.retirement.links import query_for_plan
from ...finance.retirement.plan import MAX_RATE, MIN_RATE, Question
from ...finance.retirement.result import Result
from ..problem import Figure, SearchProblem, SearchSpace
from .conventions import Scope, list_conventions
from .evaluator import Evaluator
from .model import POT, REAL_POT, Model, Phase, choose_answer, collect_figures, to_effective_rate

_MIN_DIGITS = 28
# For the figures that depend on both phases. Finding an age takes a search of its own in every trial.
_MAX_COMBINATIONS = {Question.LASTS: 1200, Question.AGE: 1000, Question.SAVING: 3000, Question.SPENDING: 3000}


def build_search_problem(result: Result) -> SearchProblem[Model]:
    """Return the figures of `result`, and the conventions under which to look for another tool's."""
    plan = result.plan
    evaluator = Evaluator(plan)
    spaces = []
    # Each pot depends on one phase alone, unless the age is the unknown: then each tool has its own age.
    if plan.question is not Question.AGE:
        if plan.working_months:
            conventions = list_conventions(plan, Scope.SAVING)
            spaces.append(SearchSpace(conventions, evaluator.compute_pot, max_combinations=200))
        conventions = list_conventions(plan, Scope.SPENDING)
        spaces.append(SearchSpace(conventions, evaluator.compute_pot_needed, max_combinations=300))
    conventions = list_conventions(plan, Scope.BOTH)
    spaces.append(SearchSpace(conventions, evaluator.compute_answers, _MAX_COMBINATIONS[plan.question]))

    # Subtracting one running total from another loses about as many digits as the money grows by.
    steepest_rate = max(
        abs(rate) for rate in (plan.rate, plan.return_in_retirement, plan.inflation, plan.saving_rise)
    )
    digits = _MIN_DIGITS + int(steepest_rate * plan.months / 12)
    return SearchProblem(
        our_model=Model(plan),
        spaces=spaces,
        our_figures=collect_figures(result),
        answer=choose_answer(result),
        build_query=_build_query,
        places=plan.places,
        digits=digits,
    )


def _build_query(model: Model, figure: Figure) -> str:
    """Return the query string of a plan that gives `figure` under `model`, or "" if there is none."""
    plan = model.plan
    # Our form can express another plan, and a return that is divided by 12, which is only another return.
    saving = Phase(compounding=model.saving.compounding)
    spending = Phase(compounding=model.spending.compounding)
    if model != Model(plan, saving, spending):
        return ""
    rate = to_effective_rate(plan.rate, saving.compounding)
    later_rate = to_effective_rate(plan.return_in_retirement, spending.compounding)
    if not all(MIN_RATE <= value <= MAX_RATE for value in (rate, later_rate, plan.inflation)):
        return ""
    plan = plan._replace(rate=rate, rate_retired=None if later_rate == rate else later_rate)
    # A tool's pot comes from the amounts as they stand, so the link must not solve for them again.
    if figure in (POT, REAL_POT) and plan.question is not Question.AGE:
        plan = plan._replace(question=Question.LASTS)
    return query_for_plan(plan)
