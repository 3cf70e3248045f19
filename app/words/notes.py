"""What a careful reader should know about this result."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from ..finance.arithmetic import ZERO, as_decimal, rounded
from ..finance.loans import as_a_lender
from ..finance.outcome import Outcome, answered
from ..finance.plan import NEVER, ChangeKind, Method, Plan, Solve
from ..finance.projection import Result
from ..finance.rates import target_of
from ..finance.what_if import remedies
from ..inputs.doubts import Doubt
from ..inputs.link import query_of
from ..inputs.spelling import spelled
from ..service import Calculation, canonical
from .answer import runs_out_early, solved_figure
from .calendar import when
from .changes import change_phrase, reached
from .figures import Writer
from .labels import how_often, payment_period

_LIKELY_A_FRACTION = Decimal("0.0025")
_NAMES_SHOWN = 5


class Note(NamedTuple):
    text: str
    action: str = ""
    query: str = ""  # the plan that the action opens


def notes_on(calculation: Calculation) -> list[Note]:
    result, write = calculation.result, Writer(calculation.result.plan)
    writers = (
        _small_rate,
        _unlikely_debt,
        _charges_on_debt,
        _simple_debt,
        _lenders_payments,
        _near_target,
        _other_rate,
        _remedies,
        _stopped,
        _unreached_changes,
        _no_inflation,
        _part_period,
        _other_method,
    )
    return [
        *ignored_note(calculation.unused.names),
        *(
            doubt_note(doubt, result.plan._replace(stop_at_zero=result.any_stops))
            for doubt in calculation.doubts
        ),
        *_past_zero(result, calculation.if_stopped, write),
        *_unrounded(calculation.if_rounded, write),
        *(note for writer in writers for note in writer(result, write)),
    ]


def ignored_note(names: list[str]) -> Iterator[Note]:
    if names:
        shown = ", ".join(f"“{name[:30]}”" for name in names[:_NAMES_SHOWN])
        more = f" and {len(names) - _NAMES_SHOWN} more" if len(names) > _NAMES_SHOWN else ""
        yield Note(f"The link includes {shown}{more}, which this calculator does not know and has left out.")


def doubt_note(doubt: Doubt, plan: Plan) -> Note:
    typed, label = doubt.field.typed.strip(), doubt.field.label.text
    if doubt.currency:
        text = f"You typed “{typed}”, but the currency is {plan.currency}. Amounts are not converted."
        return Note(text, f"Use {doubt.currency}", query_of(plan._replace(currency=doubt.currency)))
    if doubt.read_as is not None:
        return Note(f"{label}: “{typed}” is read as {spelled(doubt.read_as)}.")
    kind, ours = ("after", "before") if doubt.is_effective else ("before", "after")
    text = f"“{typed}” is a rate {kind} compounding, but it is being used as one {ours} compounding."
    return Note(text, "Use it as typed", query_of(plan._replace(rate_is_effective=bool(doubt.is_effective))))


def _small_rate(result: Result, write: Writer) -> Iterator[Note]:
    plan = result.plan
    if plan.solve is not Solve.RATE and 0 < abs(plan.rate) <= _LIKELY_A_FRACTION:
        typed, meant = write.typed_percent(plan.rate), write.typed_percent(plan.rate * 100)
        query = query_of(plan._replace(rate=plan.rate * 100))
        yield Note(f"The rate is read as {typed}. Did you mean {meant}?", f"Use {meant}", query)


def _unlikely_debt(result: Result, write: Writer) -> Iterator[Note]:
    plan = result.plan
    if not result.present_value < 0 < plan.fv:
        return
    if plan.solve is Solve.PV:
        text = (
            "Your payments alone pass the target, so you could start in debt. "
            "If they are payments that you will receive, choose “I take out”."
        )
        yield Note(text, "Value the target alone", query_of(plan._replace(pmt=ZERO, changes=())))
    else:
        text = f"This clears the debt and then goes on to save {write.brief(plan.fv)}."
        yield Note(text, "Just pay it off", query_of(plan._replace(fv=ZERO)))


def _charges_on_debt(result: Result, write: Writer) -> Iterator[Note]:
    plan = result.plan
    if plan.pv < 0 and (plan.fee or plan.tax):
        text = "Fee and tax come off the rate, which makes a debt cheaper. Add loan charges to the rate."
        yield Note(text, "Remove them", query_of(plan._replace(fee=ZERO, tax=ZERO)))


def _simple_debt(result: Result, write: Writer) -> Iterator[Note]:
    plan = result.plan
    if plan.pv < 0 and plan.compounding == NEVER:
        text = (
            "This is not what lenders call a simple-interest loan. Here every payment goes to the principal, "
            "and interest waits until the end. A lender takes the interest out of each payment first."
        )
        yield Note(text, "Work it as a lender does", query_of(plan._replace(compounding=plan.frequency)))


def _lenders_payments(result: Result, write: Writer) -> Iterator[Note]:
    if (lender := as_a_lender(result)) and (last := lender.plan.unknown_change):
        text = (
            f"This payment never changes. A lender would charge {write.size(lender.plan.pmt)} at first, and "
            f"reset it with the rate: to {write.size(last.amount)} {when(lender.plan, last.after)}."
        )
        yield Note(text, "Work it as a lender does", query_of(lender.plan))


def _near_target(result: Result, write: Writer) -> Iterator[Note]:
    plan = result.plan
    if plan.in_cents and plan.solve not in (Solve.FV, Solve.TIME):
        gap = result.future_value - rounded(target_of(plan, plan.term), plan.places)
        if gap:
            side = "above" if gap > 0 else "below"
            yield Note(f"With every amount rounded, the plan ends {write.size(gap)} {side} the target.")


def _unrounded(if_rounded: Outcome | None, write: Writer) -> Iterator[Note]:
    if if_rounded:
        text = (
            "These figures are the formula’s. A lender rounds each payment and each charge, "
            f"and the interest would then come to {write.size(if_rounded.interest)}."
        )
        yield Note(
            text,
            "Round as a lender does",
            query_of(if_rounded.plan._replace(stop_at_zero=bool(if_rounded.account.stop))),
        )


def _other_rate(result: Result, write: Writer) -> Iterator[Note]:
    if (other := result.other_rate) is not None:
        text = f"A second rate, {write.percent(other, 4)}, also fits. The one nearer zero is shown."
        yield Note(text, "See that plan", query_of(result.plan.as_run()._replace(rate=other)))


def _remedies(result: Result, write: Writer) -> Iterator[Note]:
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


def _stopped(result: Result, write: Writer) -> Iterator[Note]:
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


def _past_zero(result: Result, if_stopped: Result | None, write: Writer) -> Iterator[Note]:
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


def _unreached_changes(result: Result, write: Writer) -> Iterator[Note]:
    late = result.plan.changes[len(reached(result)) :]
    if len(late) == 1:
        yield Note(f"The change {when(result.plan, late[0].after)} comes after the end, so it has no effect.")
    elif late:
        yield Note(f"The last {len(late)} changes come after the end, so they have no effect.")


def _no_inflation(result: Result, write: Writer) -> Iterator[Note]:
    plan = result.plan
    is_real = plan.fv_is_real or any(c.is_real and c.kind is not ChangeKind.RATE for c in plan.changes)
    if is_real and not plan.inflation:
        yield Note("“In today’s money” makes no difference until you enter an inflation rate.")


def _part_period(result: Result, write: Writer) -> Iterator[Note]:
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


def _other_method(result: Result, write: Writer) -> Iterator[Note]:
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
