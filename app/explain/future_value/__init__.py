"""Describe a future-value result to the search.

The other modules of this package are:

    model.py         what a tool may assume, the figures that people quote, and the link that applies a model
    conventions.py   the known conventions
    evaluator.py     the plan's figures under any model
    factors.py       what money grows to under a model, by formula
    rounding.py      tools that round as they go
"""

from fractions import Fraction
from functools import partial

from ...calculators.future_value.links import query_for_result
from ...calculators.future_value.report.answer import format_solved_value
from ...finance.arithmetic import ZERO, decimal_context
from ...finance.future_value.plan import MAX_WORK, Plan, Unknown, estimate_work
from ...finance.future_value.result import Outcome, Result, try_project, try_project_outcome
from ...finance.limits import MAX_AMOUNT, MAX_RATE
from ..problem import ImpliedInput, QuotedFigure, SearchProblem, SearchSpace, Unit
from .conventions import list_conventions
from .evaluator import Evaluator
from .model import ANSWER_FIGURES, BALANCE, Model, build_model, build_query, collect_figures, is_staged
from .rounding import refine_by_rounding

# The search works to this many digits more than the plan's largest amount has, and never to fewer than 28.
_SPARE_DIGITS = 18
_MIN_DIGITS = 28
# A plan that would take more work than this to solve gets no implied rate or term.
_MAX_IMPLIED_WORK = MAX_WORK * 3 // 4


def build_search_problem(result: Result) -> SearchProblem[Model]:
    """Return the figures of `result`, and the conventions under which to look for another tool's."""
    outcome = _get_headline_outcome(result)
    plan = outcome.plan
    with decimal_context(outcome.account.digits):
        our_figures = collect_figures(outcome, result.crossing)
    evaluator = Evaluator(plan)
    digits = max(outcome.account.size.adjusted() + _SPARE_DIGITS, _MIN_DIGITS)
    space = SearchSpace(list_conventions(plan), evaluator.compute_figures, _limit_combinations(plan, digits))
    return SearchProblem(
        our_model=build_model(plan),
        spaces=[space],
        our_figures=our_figures,
        answer=ANSWER_FIGURES[plan.solve],
        build_query=partial(build_query, plan),
        places=plan.places,
        digits=digits,
        json_figure=(BALANCE, result.future_value),
        refine=None if is_staged(plan) else partial(refine_by_rounding, plan, evaluator.calculator),
        find_implied_inputs=partial(_find_implied_inputs, plan),
    )


def _get_headline_outcome(result: Result) -> Outcome:
    """Return the outcome to explain. A plan that stops at zero headlines a time, so it is solved for that."""
    if result.ending.is_at_zero and result.plan.solve is Unknown.FV:
        time_to_zero = result.plan._replace(spread=None, solve=Unknown.TIME, fv=ZERO)
        return try_project_outcome(time_to_zero) or result.outcome
    return result.outcome


def _limit_combinations(plan: Plan, digits: int) -> int:
    """Return how many combinations of conventions to try. The more each trial costs, the fewer."""
    # Solving for a rate or a term takes a search of its own in every trial.
    if plan.solve is Unknown.RATE:
        combinations = 400
    elif plan.solve is Unknown.TIME:
        combinations = 300
    elif is_staged(plan) or plan.pv > 0 > plan.pmt:
        combinations = 1000
    else:
        combinations = 4000
    return max(combinations * _MIN_DIGITS // digits, 1)


def _find_implied_inputs(our_plan: Plan, quoted: QuotedFigure) -> list[ImpliedInput]:
    """Return the rate and the term at which our own method would give the quoted figure."""
    their_plan = _try_adopt_answer(our_plan, quoted)
    if not their_plan:
        return []
    implied = []
    for unknown, noun in ((Unknown.RATE, "a rate"), (Unknown.TIME, "a term")):
        if unknown is our_plan.solve:
            continue
        question = their_plan.with_unknown(unknown)
        result = try_project(question) if estimate_work(question) <= _MAX_IMPLIED_WORK else None
        if not result:
            continue
        # A term is found in whole periods, so it can be the plan's own, which explains nothing.
        if unknown is Unknown.TIME and result.plan.term == our_plan.term:
            continue
        implied.append(
            ImpliedInput(f"{noun} of {format_solved_value(result.plan)}", query_for_result(result))
        )
    return implied


def _try_adopt_answer(our_plan: Plan, quoted: QuotedFigure) -> Plan | None:
    """Return our plan with the quoted figure as its answer, or None if it cannot be that answer."""
    plan = our_plan._replace(in_cents=False, stop_at_zero=False, spread=None)
    size = abs(quoted.value)
    if plan.solve is Unknown.RATE:
        rate = quoted.value / 100
        return plan._replace(rate=rate) if -1 < rate <= MAX_RATE else None
    if plan.solve is Unknown.TIME:
        return plan._replace(term=Fraction(round(size, 6))) if size <= plan.max_term else None
    if size > MAX_AMOUNT or quoted.unit not in (None, Unit.MONEY):
        return None
    if plan.solved_amount is not None:
        return plan.with_solved_amount(size.copy_sign(plan.solved_amount))
    return plan._replace(fv=-size if plan.pv < 0 else quoted.value)
