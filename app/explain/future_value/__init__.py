"""How other tools work a future value, for the search in `explain`."""

from fractions import Fraction
from functools import partial

from ...calculators.future_value.links import query_for_result
from ...calculators.future_value.report.answer import solved_figure
from ...finance.arithmetic import ZERO, decimal_context
from ...finance.future_value.plan import MAX_WORK, Plan, Unknown, estimate_work
from ...finance.future_value.result import Outcome, Result, try_project, try_project_outcome
from ...finance.limits import MAX_AMOUNT, MAX_RATE
from ..problem import ImpliedInput, QuotedFigure, SearchProblem, SearchSpace, Unit
from .answers import Answers
from .conventions import conventions_for
from .model import BALANCE, Model, answer_of, figures_of_ours, is_staged, model_of, query_under
from .rounding import roundings_of

# The rate or the term at which our own model would give another tool's figure.


def implied_by(ours: Plan, quoted: QuotedFigure) -> list[ImpliedInput]:
    if not (plan := _with_their_answer(ours, quoted)):
        return []
    questions = [
        plan.with_unknown(solve) for solve in (Unknown.RATE, Unknown.TIME) if solve is not ours.solve
    ]
    found = (try_project(question) for question in questions if estimate_work(question) <= MAX_WORK * 3 // 4)
    # A term of whole periods can be the plan's own, which explains nothing.
    results = (it for it in found if it and (it.plan.solve is Unknown.RATE or it.plan.term != ours.term))
    nouns = {Unknown.RATE: "a rate", Unknown.TIME: "a term"}
    return [
        ImpliedInput(f"{nouns[it.plan.solve]} of {solved_figure(it.plan)}", query_for_result(it))
        for it in results
    ]


def _with_their_answer(ours: Plan, quoted: QuotedFigure) -> Plan | None:
    plan, size = ours._replace(in_cents=False, stop_at_zero=False, spread=None), abs(quoted.value)
    if ours.solve is Unknown.RATE:
        return plan._replace(rate=quoted.value / 100) if -1 < quoted.value / 100 <= MAX_RATE else None
    if ours.solve is Unknown.TIME:
        return plan._replace(term=Fraction(round(size, 6))) if size <= plan.max_term else None
    if size > MAX_AMOUNT or quoted.unit not in (None, Unit.MONEY):
        return None
    if ours.solved_amount is not None:
        return plan.with_solved_amount(size.copy_sign(ours.solved_amount))
    return plan._replace(fv=-size if ours.pv < 0 else quoted.value)


_SPARE_DIGITS, _FEWEST_DIGITS = 18, 28
# A rate or a term takes a search of its own for each combination.
_COMBINATIONS = {Unknown.RATE: 400, Unknown.TIME: 300}


def build_search_problem(result: Result) -> SearchProblem[Model]:
    outcome = _asked(result)
    plan, account = outcome.plan, outcome.account
    with decimal_context(account.digits):
        ours = figures_of_ours(outcome, result.crossing)
    answers = Answers(plan)
    combinations = _COMBINATIONS.get(plan.solve, 1000 if is_staged(plan) or plan.pv > 0 > plan.pmt else 4000)
    digits = max(account.size.adjusted() + _SPARE_DIGITS, _FEWEST_DIGITS)
    # Vast figures need more digits, and each trial costs that much more.
    combinations = max(combinations * _FEWEST_DIGITS // digits, 1)
    return SearchProblem(
        our_model=model_of(plan),
        spaces=[SearchSpace(conventions_for(plan), answers.figures_under, combinations)],
        our_figures=ours,
        answer=answer_of(plan),
        build_query=partial(query_under, plan),
        places=plan.places,
        digits=digits,
        json_figure=(BALANCE, result.future_value),
        refine=None if is_staged(plan) else partial(roundings_of, plan, answers.arithmetic),
        find_implied_inputs=partial(implied_by, plan),
    )


def _asked(result: Result) -> Outcome:
    """When a plan stops early, its headline is a length of time, and so that is the question."""
    plan = result.plan._replace(spread=None)
    is_timed = result.ending.is_at_zero and plan.solve is Unknown.FV
    return (
        try_project_outcome(plan._replace(solve=Unknown.TIME, fv=ZERO)) if is_timed else None
    ) or result.outcome
