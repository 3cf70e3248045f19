"""What a careful reader should know about this result."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from ..finance.arithmetic import ZERO, as_decimal
from ..finance.plan import Solve
from ..finance.projection import Result
from ..inputs.link import query_of
from .answer import solved_figure
from .figures import counted, money_in, number, percent, typed_percent
from .labels import how_often, payment_period

_LIKELY_A_FRACTION = Decimal("0.0025")
_NAMES_SHOWN = 5


class Note(NamedTuple):
    text: str
    action: str = ""
    query: str = ""  # the plan that the action opens


def notes_on(result: Result, unknown_names: list[str]) -> list[Note]:
    writers = (
        _small_rate,
        _unlikely_debt,
        _charges_on_debt,
        _other_rate,
        _overdrawn,
        _part_period,
        _other_method,
    )
    return [*ignored_note(unknown_names), *(note for writer in writers for note in writer(result))]


def ignored_note(names: list[str]) -> Iterator[Note]:
    if names:
        shown = ", ".join(f"“{name[:30]}”" for name in names[:_NAMES_SHOWN])
        more = f" and {len(names) - _NAMES_SHOWN:,} more" if len(names) > _NAMES_SHOWN else ""
        yield Note(f"The link includes {shown}{more}, which this calculator does not know and has left out.")


def _small_rate(result: Result) -> Iterator[Note]:
    plan = result.plan
    if plan.solve is not Solve.RATE and 0 < abs(plan.rate) <= _LIKELY_A_FRACTION:
        meant = plan._replace(rate=plan.rate * 100)
        text = f"The rate is read as {typed_percent(plan.rate)}. Did you mean {typed_percent(meant.rate)}?"
        yield Note(text, f"Use {typed_percent(meant.rate)}", query_of(meant))


def _unlikely_debt(result: Result) -> Iterator[Note]:
    """Often a figure left over from the previous question."""
    plan = result.plan
    if not plan.pv < 0 < plan.fv:
        return
    if plan.solve is Solve.PV:
        text = (
            "Your payments alone pass the target, so you could start in debt. "
            "If they are payments that you will receive, choose “I take out”."
        )
        yield Note(text, "Value the target alone", query_of(plan._replace(pmt=ZERO)))
    else:
        text = f"This clears the debt and then goes on to save {money_in(plan.currency).brief(plan.fv)}."
        yield Note(text, "Just pay it off", query_of(plan._replace(fv=ZERO)))


def _charges_on_debt(result: Result) -> Iterator[Note]:
    plan = result.plan
    if plan.pv < 0 and (plan.fee or plan.tax):
        text = "Fee and tax come off the rate, which makes a debt cheaper. Add loan charges to the rate."
        yield Note(text, "Remove them", query_of(plan._replace(fee=ZERO, tax=ZERO)))


def _other_rate(result: Result) -> Iterator[Note]:
    if (other := result.other_rate) is not None:
        text = f"A second rate, {percent(other, 4)}, also reaches the target. The one nearer zero is shown."
        yield Note(text, "See that plan", query_of(result.plan._replace(solve=Solve.FV, rate=other)))


def _overdrawn(result: Result) -> Iterator[Note]:
    if result.runs_out and result.runs_out.payment < result.payments:
        yield Note("After the money runs out, the figures treat the shortfall as borrowed at the same rate.")


def _part_period(result: Result) -> Iterator[Note]:
    plan = result.plan
    if not plan.has_part_period:
        return
    text = (
        f"The term ends part-way through a {payment_period(plan)}. Payments are whole, "
        f"so this plan makes {counted(result.payments, 'payment')} and earns interest to the end."
    )
    if result.fractional_value is not None:
        periods = number(as_decimal(plan.term * plan.frequency), 4)
        figure = money_in(plan.currency)(result.fractional_value)
        text += f" A spreadsheet given N = {periods} counts part of a payment, and ends at {figure}."
    yield Note(text)


def _other_method(result: Result) -> Iterator[Note]:
    if not (other := result.other_method):
        return
    plan, money = result.plan, money_in(result.plan.currency)
    if plan.solve is Solve.FV:
        ours, theirs = money(result.future_value), money(other.future_value)
    else:
        ours, theirs = solved_figure(plan), solved_figure(other.plan)
    if ours != theirs:
        who = (
            "Financial calculators give all the money one effective rate, and get"
            if plan.separate
            else "Many web calculators compound the payments at their own frequency instead, and get"
        )
        paid, added = how_often(plan.frequency).lower(), how_often(plan.compounding).lower()
        text = f"Payments are made {paid} but interest is added {added}. {who} {theirs}."
        yield Note(text, "Use that method", query_of(other.plan))
