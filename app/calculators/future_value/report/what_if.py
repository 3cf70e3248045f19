"""The same question, asked of the plan with one thing changed."""

from collections.abc import Iterator
from decimal import Decimal

from ....finance.arithmetic import nearest_round_figure
from ....finance.future_value.plan import MAX_WORK, ChangeKind, Method, Plan, Unknown, estimate_work
from ....finance.future_value.result import Result, try_project, try_project_outcome
from ....finance.limits import MAX_AMOUNT, MAX_RATE
from ....finance.rates import Compounding
from ....inputs.form import how_often
from ....report.report import Alternative, Answer, WhatIf
from ....report.sentences import Sentences
from ..links import query_for_result
from .answer import answer_to, answer_value, changes_made, formatter_for, period_name, stream_of

_sentences = Sentences("future_value/what_if.txt")
_POINT, _SHARE = Decimal("0.01"), Decimal("0.2")

_Named = Iterator[tuple[str, Plan]]


def build_what_if(result: Result) -> list[WhatIf]:
    """A table is left out when the plan is too slow to work that many times."""
    plan, ours = result.plan, answer_to(result, with_sentence=False)
    tables = {
        "": dict((*_rates(result), *_terms(result), *_payment(result), *_unchanged(result))),
        _sentences.compounding(): dict(_compoundings(plan)),
    }
    allowed, shown = MAX_WORK // (estimate_work(plan) * (3 if plan.spread else 1)), []
    for title, plans in tables.items():
        if (allowed := allowed - len(plans)) >= 0 and (rows := list(_rows(result, ours, plans))):
            shown.append(
                WhatIf(["Interest is added" if title else "Plan", ours.label, "Change"], rows, title)
            )
    return shown


def _rows(result: Result, ours: Answer, plans: dict[str, Plan]) -> Iterator[Alternative]:
    """Without those that have no answer, or the same one."""
    formatter = formatter_for(result.plan)
    for name, plan in plans.items():
        # By formula it costs next to nothing to learn that a target is never reached.
        is_slow = plan.solve is Unknown.TIME and plan.in_cents and not plan.is_simple
        if (is_slow and not try_project_outcome(plan._replace(in_cents=False))) or not (
            other := try_project(plan)
        ):
            continue
        theirs = answer_to(other, with_sentence=False)
        if theirs.headline == ours.headline:
            continue
        if theirs.label != ours.label:
            cells = [theirs.headline, ""]
        elif plan.solve is Unknown.RATE:
            points = other.plan.rate - result.plan.rate
            cells = [theirs.figure, "+" * (points > 0) + formatter.percent(points, 4)]
        else:
            cells = [theirs.figure, formatter.difference(answer_value(other), answer_value(result))]
        yield Alternative(name, query_for_result(other), cells)


def _rates(result: Result) -> _Named:
    plan, formatter = result.plan, formatter_for(result.plan)
    for points in () if plan.solve is Unknown.RATE else (-_POINT, _POINT):
        moved = plan.with_rates_moved(points)
        later = [change.amount for change in moved.changes if change.kind is ChangeKind.RATE]
        if all(-1 < rate <= MAX_RATE for rate in (moved.rate, *later)) and (moved.rate >= 0 or plan.rate < 0):
            yield (
                _sentences.every_rate(points > 0)
                if later
                else _sentences.rate(formatter.typed_percent(moved.rate)),
                moved,
            )


def _terms(result: Result) -> _Named:
    plan = result.plan
    if plan.solve is Unknown.TIME or (result.ending.is_at_zero and plan.solve is Unknown.FV):
        return
    step = 5 if plan.term >= 10 else 1
    last_change = max((change.after for change in plan.changes_in_term), default=0)
    for term in (plan.term - step, plan.term + step):
        if last_change < term <= plan.max_term:
            yield _sentences.term(formatter_for(plan).duration(term)), plan._replace(term=term)


def _payment(result: Result) -> _Named:
    """More paid in, or less taken out."""
    plan, formatter = result.plan, formatter_for(result.plan)
    if plan.solve is not Unknown.PMT and stream_of(result, None):
        extra = nearest_round_figure(abs(plan.pmt) * _SHARE, plan.places)
        if 0 < extra <= MAX_AMOUNT - plan.pmt:
            is_first = plan.growth or any(
                change.kind is ChangeKind.PAYMENT for change in plan.changes_in_term
            )
            name = _sentences.payment(
                formatter.brief_money(plan.pmt + extra), period_name(plan), plan.pmt < 0, is_first
            )
            yield name, plan._replace(pmt=plan.pmt + extra)


def _unchanged(result: Result) -> _Named:
    if result.plan.solve is not Unknown.AMOUNT and changes_made(result):
        yield _sentences.unchanged(len(result.plan.changes)), result.plan._replace(changes=())


def _compoundings(plan: Plan) -> _Named:
    if plan.in_periods or plan.solve in (Unknown.RATE, Unknown.TIME):
        return
    # Continuous compounding is a textbook's question, and is asked of a lump sum.
    for times in (1, 12, 365) if plan.has_payments else (1, 12, 365, Compounding.CONTINUOUS):
        if times != plan.compounding:
            yield how_often(times), plan._replace(compounding=times)
    if plan.compounding != Compounding.NEVER:
        yield (
            how_often(Compounding.NEVER),
            plan._replace(compounding=Compounding.NEVER, method=Method.EQUIVALENT, rate_is_effective=False),
        )
