"""Notes on where another way of working gives another answer."""

from collections.abc import Iterator

from ...finance.arithmetic import as_decimal, rounded
from ...finance.plan import Method, Solve
from ...finance.projection import Result
from ...finance.rates import target_of
from ...inputs.link import query_of
from ..answer import solved_figure
from ..figures import Writer
from ..labels import how_often, payment_period
from .note import Note


def near_target(result: Result, write: Writer) -> Iterator[Note]:
    plan = result.plan
    if plan.in_cents and plan.solve not in (Solve.FV, Solve.TIME):
        gap = result.future_value - rounded(target_of(plan, plan.term), plan.places)
        if gap:
            side = "above" if gap > 0 else "below"
            yield Note(f"With every amount rounded, the plan ends {write.size(gap)} {side} the target.")


def other_rate(result: Result, write: Writer) -> Iterator[Note]:
    if (other := result.other_rate) is not None:
        text = f"A second rate, {write.percent(other, 4)}, also fits. The one nearer zero is shown."
        yield Note(text, "See that plan", query_of(result.plan.as_run()._replace(rate=other)))


def part_period(result: Result, write: Writer) -> Iterator[Note]:
    plan = result.plan
    if not plan.has_part_period or result.stop:
        return
    text = (
        f"The term ends part-way through a {payment_period(plan)}. Payments are whole, "
        f"so this plan makes {write.counted(result.payments, 'payment')} and earns interest to the end."
    )
    if result.fractional_value is not None:
        periods = write.number(as_decimal(plan.term * plan.frequency), 4)
        figure = write.money(result.fractional_value)
        text += f" A spreadsheet given N = {periods} counts part of a payment, and ends at {figure}."
    yield Note(text)


def other_method(result: Result, write: Writer) -> Iterator[Note]:
    if not (other := result.other_method):
        return
    plan = result.plan
    if plan.solve is not Solve.FV:
        ours, theirs = solved_figure(plan), solved_figure(other.plan)
    elif result.stop and other.account.stop:
        ours, theirs = write.duration(result.outcome.lasts), write.duration(other.lasts)
    else:
        ours, theirs = write.money(result.future_value), write.money(other.future_value)
    if ours != theirs:
        who = (
            "Financial calculators give all the money one effective rate, and get"
            if other.plan.method is Method.EQUIVALENT
            else "Many web calculators compound the payments at their own frequency instead, and get"
        )
        paid, added = how_often(plan.frequency).lower(), how_often(plan.compounding).lower()
        text = f"Payments are made {paid} but interest is added {added}. {who} {theirs}."
        yield Note(text, "Use that method", query_of(other.plan))
