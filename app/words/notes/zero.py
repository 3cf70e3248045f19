"""Notes on a balance that reaches zero."""

from collections.abc import Iterator

from ...finance.outcome import answered
from ...finance.plan import Solve
from ...finance.projection import Result
from ...finance.what_if import remedies
from ...inputs.link import query_of
from ...service import canonical
from ..answer import runs_out_early
from ..calendar import when
from ..changes import change_phrase
from ..figures import Writer
from ..labels import payment_period
from .note import Note


def ways_to_last(result: Result, write: Writer) -> Iterator[Note]:
    opening = f"To last the full {write.duration(result.plan.term)},"
    for remedy in remedies(result) if runs_out_early(result) else ():
        plan = remedy.plan
        if change := plan.unknown_change:
            doing = f"{change_phrase(plan, change).removeprefix('you ')} {when(plan, change.after)}"
        elif plan.solve is Solve.PV:
            doing = f"start with {write.size(plan.pv)}"
        else:
            doing = (
                f"{'take out' if plan.pmt < 0 else 'pay in'} {write.size(plan.pmt)} a {payment_period(plan)}"
            )
            doing += " at first" if plan.payment_rises else ""
        yield Note(f"{opening} {doing}.", "Make it last", query_of(plan))
        opening = "Or"


def stopped(result: Result, write: Writer) -> Iterator[Note]:
    """What the stop leaves unpaid, and the formula's own figure."""
    stop, plan = result.stop, result.plan
    if not stop or plan.solve is not Solve.FV or result.unpaid == 0:
        return
    left = "the rest" if result.unpaid is None else write.money(result.unpaid)
    fate = (
        "of the planned withdrawals cannot be paid"
        if stop.runs_out
        else "of the planned payments is not needed"
    )
    text = f"The plan ends at zero, so {left} {fate}."
    if formula := answered(plan._replace(stop_at_zero=False)):
        way = "below" if formula.future_value < 0 else "above"
        text += f" The formula would carry on, to {write.size(formula.future_value)} {way} zero."
        yield Note(text, "Carry on past zero", query_of(formula.plan))
    else:
        yield Note(text)


def past_zero(result: Result, if_stopped: Result | None, write: Writer) -> Iterator[Note]:
    crossing = result.crossing
    if crossing and crossing.tick < (result.account.timeline.last_moment() or 0) and not result.stop:
        if crossing.runs_out:
            text = "After the money runs out, the figures treat the shortfall as borrowed at the same rate."
        else:
            text = (
                "After the debt is cleared, the figures treat further payments as savings at the same rate."
            )
    elif if_stopped and (result.overshoots_zero or (crossing and result.future_value)):
        noun = "withdrawal" if result.runs_out else "payment"
        text = f"The figures count the last {noun} in full, which takes the balance past zero."
    elif if_stopped and not if_stopped.stop:
        text = "At the lower or higher rate, the figures carry on past zero."
    else:
        return
    yield Note(text, "Stop at zero", canonical(if_stopped)) if if_stopped else Note(text)
