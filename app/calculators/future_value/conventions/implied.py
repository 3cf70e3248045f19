"""The rate or the term at which our own model would give another tool's figure."""

from fractions import Fraction

from ....explain.subject import Implied
from ....finance.future_value.plan import MOST_WORK, Plan, Solve, work_for
from ....finance.future_value.result import projected
from ....finance.limits import MAX_AMOUNT, MAX_RATE
from ....inputs.quoted import Quoted, Unit
from ..link import link_to
from ..report.answer import solved_figure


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
