"""The rate or the term at which our own model would give another tool's figure."""

from fractions import Fraction
from typing import NamedTuple

from ..finance.outcome import answered
from ..finance.plan import MAX_AMOUNT, MAX_RATE, Plan, Solve
from ..finance.what_if import work_for
from ..inputs.link import query_of
from ..inputs.quoted import Quoted, Unit
from ..words.answer import solved_figure

_MOST_WORK = 30_000


class Implied(NamedTuple):
    what: str  # “a rate of 6.9%”
    query: str


def implied_by(ours: Plan, quoted: Quoted) -> list[Implied]:
    if not (plan := _with_their_answer(ours, quoted)):
        return []
    questions = [plan.asking(solve) for solve in (Solve.RATE, Solve.TIME) if solve is not ours.solve]
    outcomes = (answered(question) for question in questions if work_for(question) <= _MOST_WORK)
    nouns = {Solve.RATE: "a rate", Solve.TIME: "a term"}
    return [
        Implied(f"{nouns[it.plan.solve]} of {solved_figure(it.plan)}", query_of(it.plan))
        for it in outcomes
        if it
    ]


def _with_their_answer(ours: Plan, quoted: Quoted) -> Plan | None:
    plan, size = ours._replace(in_cents=False, stop_at_zero=False), abs(quoted.value)
    if ours.solve is Solve.RATE:
        return plan._replace(rate=quoted.value / 100) if -1 < quoted.value / 100 <= MAX_RATE else None
    if ours.solve is Solve.TIME:
        return plan._replace(term=Fraction(round(size, 6))) if size <= plan.max_term else None
    if size > MAX_AMOUNT or quoted.unit not in (None, Unit.MONEY):
        return None
    if ours.solved_amount is not None:
        return plan.with_solved_amount(size.copy_sign(ours.solved_amount))
    return plan._replace(fv=-size if ours.pv < 0 else quoted.value)
