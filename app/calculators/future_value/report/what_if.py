"""The same question, asked of the plan with one thing changed."""

from collections.abc import Iterator
from decimal import Decimal

from ....finance.arithmetic import round_figure
from ....finance.future_value.plan import MOST_WORK, ChangeKind, Method, Plan, Solve, work_for
from ....finance.future_value.result import Result, answered, projected
from ....finance.limits import CONTINUOUS, MAX_AMOUNT, MAX_RATE, NEVER
from ....inputs.form import how_often
from ....report.report import Alternative, Answer, WhatIf
from ....report.sentences import Wording
from ..links import link_to
from .answer import answer_to, answer_value, changes_made, period_of, stream_of, writer_for

_say = Wording("future_value/what_if.txt")
_POINT, _SHARE = Decimal("0.01"), Decimal("0.2")

_Named = Iterator[tuple[str, Plan]]


def what_if(result: Result) -> list[WhatIf]:
    """A table is left out when the plan is too slow to work that many times."""
    plan, ours = result.plan, answer_to(result, with_sentence=False)
    tables = {
        "": dict((*_rates(result), *_terms(result), *_payment(result), *_unchanged(result))),
        _say.compounding(): dict(_compoundings(plan)),
    }
    allowed, shown = MOST_WORK // (work_for(plan) * (3 if plan.spread else 1)), []
    for title, plans in tables.items():
        if (allowed := allowed - len(plans)) >= 0 and (rows := list(_rows(result, ours, plans))):
            shown.append(
                WhatIf(["Interest is added" if title else "Plan", ours.label, "Change"], rows, title)
            )
    return shown


def _rows(result: Result, ours: Answer, plans: dict[str, Plan]) -> Iterator[Alternative]:
    """Without those that have no answer, or the same one."""
    write = writer_for(result.plan)
    for name, plan in plans.items():
        # By formula it costs next to nothing to learn that a target is never reached.
        is_slow = plan.solve is Solve.TIME and plan.in_cents and not plan.is_simple
        if (is_slow and not answered(plan._replace(in_cents=False))) or not (other := projected(plan)):
            continue
        theirs = answer_to(other, with_sentence=False)
        if theirs.headline == ours.headline:
            continue
        if theirs.label != ours.label:
            cells = [theirs.headline, ""]
        elif plan.solve is Solve.RATE:
            points = other.plan.rate - result.plan.rate
            cells = [theirs.figure, "+" * (points > 0) + write.percent(points, 4)]
        else:
            cells = [theirs.figure, write.difference(answer_value(other), answer_value(result))]
        yield Alternative(name, link_to(other), cells)


def _rates(result: Result) -> _Named:
    plan, write = result.plan, writer_for(result.plan)
    for points in () if plan.solve is Solve.RATE else (-_POINT, _POINT):
        moved = plan.with_rates_moved(points)
        later = [change.amount for change in moved.changes if change.kind is ChangeKind.RATE]
        if all(-1 < rate <= MAX_RATE for rate in (moved.rate, *later)) and (moved.rate >= 0 or plan.rate < 0):
            yield _say.every_rate(points > 0) if later else _say.rate(write.typed_percent(moved.rate)), moved


def _terms(result: Result) -> _Named:
    plan = result.plan
    if plan.solve is Solve.TIME or (result.ending.is_at_zero and plan.solve is Solve.FV):
        return
    step = 5 if plan.term >= 10 else 1
    last_change = max((change.after for change in plan.changes_in_term), default=0)
    for term in (plan.term - step, plan.term + step):
        if last_change < term <= plan.max_term:
            yield _say.term(writer_for(plan).duration(term)), plan._replace(term=term)


def _payment(result: Result) -> _Named:
    """More paid in, or less taken out."""
    plan, write = result.plan, writer_for(result.plan)
    if plan.solve is not Solve.PMT and stream_of(result, None):
        extra = round_figure(abs(plan.pmt) * _SHARE, plan.places)
        if 0 < extra <= MAX_AMOUNT - plan.pmt:
            is_first = plan.growth or any(
                change.kind is ChangeKind.PAYMENT for change in plan.changes_in_term
            )
            name = _say.payment(write.brief(plan.pmt + extra), period_of(plan), plan.pmt < 0, is_first)
            yield name, plan._replace(pmt=plan.pmt + extra)


def _unchanged(result: Result) -> _Named:
    if result.plan.solve is not Solve.AMOUNT and changes_made(result):
        yield _say.unchanged(len(result.plan.changes)), result.plan._replace(changes=())


def _compoundings(plan: Plan) -> _Named:
    if plan.in_periods or plan.solve in (Solve.RATE, Solve.TIME):
        return
    # Continuous compounding is a textbook's question, and is asked of a lump sum.
    for times in (1, 12, 365) if plan.has_payments else (1, 12, 365, CONTINUOUS):
        if times != plan.compounding:
            yield how_often(times), plan._replace(compounding=times)
    if plan.compounding != NEVER:
        yield (
            how_often(NEVER),
            plan._replace(compounding=NEVER, method=Method.EQUIVALENT, rate_is_effective=False),
        )
