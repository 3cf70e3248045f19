"""How other tools work a future value, for the search in `explain`."""

from fractions import Fraction
from functools import partial

from ...calculators.future_value.links import link_to
from ...calculators.future_value.report.answer import solved_figure
from ...finance.arithmetic import ZERO, precise
from ...finance.future_value.plan import MOST_WORK, Plan, Solve, work_for
from ...finance.future_value.result import Outcome, Result, answered, projected
from ...finance.limits import MAX_AMOUNT, MAX_RATE
from ..problem import Implied, Quoted, Space, Subject, Unit
from .answers import Answers
from .conventions import conventions_for
from .model import BALANCE, Model, answer_of, figures_of_ours, is_staged, model_of, query_under
from .rounding import roundings_of

# The rate or the term at which our own model would give another tool's figure.


def implied_by(ours: Plan, quoted: Quoted) -> list[Implied]:
    if not (plan := _with_their_answer(ours, quoted)):
        return []
    questions = [plan.asking(solve) for solve in (Solve.RATE, Solve.TIME) if solve is not ours.solve]
    found = (projected(question) for question in questions if work_for(question) <= MOST_WORK * 3 // 4)
    # A term of whole periods can be the plan's own, which explains nothing.
    results = (it for it in found if it and (it.plan.solve is Solve.RATE or it.plan.term != ours.term))
    nouns = {Solve.RATE: "a rate", Solve.TIME: "a term"}
    return [Implied(f"{nouns[it.plan.solve]} of {solved_figure(it.plan)}", link_to(it)) for it in results]


def _with_their_answer(ours: Plan, quoted: Quoted) -> Plan | None:
    plan, size = ours._replace(in_cents=False, stop_at_zero=False, spread=None), abs(quoted.value)
    if ours.solve is Solve.RATE:
        return plan._replace(rate=quoted.value / 100) if -1 < quoted.value / 100 <= MAX_RATE else None
    if ours.solve is Solve.TIME:
        return plan._replace(term=Fraction(round(size, 6))) if size <= plan.max_term else None
    if size > MAX_AMOUNT or quoted.unit not in (None, Unit.MONEY):
        return None
    if ours.solved_amount is not None:
        return plan.with_solved_amount(size.copy_sign(ours.solved_amount))
    return plan._replace(fv=-size if ours.pv < 0 else quoted.value)


_SPARE_DIGITS, _FEWEST_DIGITS = 18, 28
# A rate or a term takes a search of its own for each combination.
_COMBINATIONS = {Solve.RATE: 400, Solve.TIME: 300}


def subject_of(result: Result) -> Subject[Model]:
    outcome = _asked(result)
    plan, account = outcome.plan, outcome.account
    with precise(account.digits):
        ours = figures_of_ours(outcome, result.crossing)
    answers = Answers(plan)
    combinations = _COMBINATIONS.get(plan.solve, 1000 if is_staged(plan) or plan.pv > 0 > plan.pmt else 4000)
    digits = max(account.size.adjusted() + _SPARE_DIGITS, _FEWEST_DIGITS)
    # Vast figures need more digits, and each trial costs that much more.
    combinations = max(combinations * _FEWEST_DIGITS // digits, 1)
    return Subject(
        model=model_of(plan),
        spaces=[Space(conventions_for(plan), answers.figures_under, combinations)],
        ours=ours,
        answer=answer_of(plan),
        query_of=partial(query_under, plan),
        places=plan.places,
        digits=digits,
        listed=(BALANCE, result.future_value),
        details=None if is_staged(plan) else partial(roundings_of, plan, answers.arithmetic),
        implied=partial(implied_by, plan),
    )


def _asked(result: Result) -> Outcome:
    """When a plan stops early, its headline is a length of time, and so that is the question."""
    plan = result.plan._replace(spread=None)
    is_timed = result.ending.is_at_zero and plan.solve is Solve.FV
    return (answered(plan._replace(solve=Solve.TIME, fv=ZERO)) if is_timed else None) or result.outcome
