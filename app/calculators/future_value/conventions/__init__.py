"""How other tools work a future value, for the search in `explain`."""

from functools import partial

from ....explain.subject import Space, Subject
from ....finance.arithmetic import ZERO, precise
from ....finance.future_value.plan import Solve
from ....finance.future_value.result import Outcome, Result, answered
from .answers import Answers
from .figures import BALANCE, answer_of, figures_of_ours
from .implied import implied_by
from .links import query_under
from .model import Model, is_staged, model_of
from .rounding import roundings_of
from .topics import conventions_for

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
