"""How other tools work a retirement, for the search in `explain`."""

from ...calculators.retirement.links import query_for_plan
from ...finance.retirement.plan import HIGHEST_RATE, LOWEST_RATE, Plan, Question
from ...finance.retirement.result import Result
from ..problem import Figure, SearchProblem, SearchSpace
from .conventions import Years, conventions_for
from .model import POT, REAL_POT, Arithmetic, Phase, Tool, answer_of, effective_of, figures_of

_FEWEST_DIGITS = 28


def build_search_problem(result: Result) -> SearchProblem[Tool]:
    plan, arithmetic = result.plan, Arithmetic(result.plan)
    spaces = [SearchSpace(conventions_for(plan, Years.BOTH), arithmetic.answers, _combinations(plan))]
    # Where the age is the unknown, each tool's pots are those at its own age.
    if plan.question is not Question.AGE:
        spaces.insert(0, SearchSpace(conventions_for(plan, Years.SPENDING), arithmetic.needed, 300))
        if plan.working_months:
            spaces.insert(0, SearchSpace(conventions_for(plan, Years.SAVING), arithmetic.pot, 200))
    steepest = max(map(abs, (plan.rate, plan.later_rate, plan.inflation, plan.rise)))
    return SearchProblem(
        our_model=Tool(plan),
        spaces=spaces,
        our_figures=figures_of(result),
        answer=answer_of(result),
        build_query=_query,
        places=plan.places,
        # Running totals cancel by as much as money grows.
        digits=_FEWEST_DIGITS + int(steepest * plan.months / 12),
    )


def _combinations(plan: Plan) -> int:
    return {Question.LASTS: 1200, Question.AGE: 1000}.get(plan.question, 3000)


def _query(tool: Tool, figure: Figure) -> str:
    """A return that is divided by 12 is only another return, so the form can hold it."""
    plan = tool.plan
    saving, spending = (Phase(compounding=it.compounding) for it in (tool.saving, tool.spending))
    if tool != Tool(plan, saving, spending):
        return ""
    rate = effective_of(plan.rate, saving.compounding)
    later = effective_of(plan.later_rate, spending.compounding)
    plan = plan._replace(rate=rate, rate_retired=None if later == rate else later)
    # A tool's pot comes of the amounts as they stand, not of another answer.
    if figure in (POT, REAL_POT) and plan.question is not Question.AGE:
        plan = plan._replace(question=Question.LASTS)
    is_allowed = all(LOWEST_RATE <= it <= HIGHEST_RATE for it in (rate, later, plan.inflation))
    return query_for_plan(plan) if is_allowed else ""
