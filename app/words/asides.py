"""The short lines under the answer's sentence."""

from collections.abc import Iterator
from fractions import Fraction

from ..finance.arithmetic import rounded
from ..finance.outcome import Outcome
from ..finance.plan import Solve
from ..finance.projection import Result
from ..finance.what_if import without_changes
from .calendar import calendar_of
from .changes import effect
from .figures import Writer
from .labels import Labels


def asides_on(result: Result, labels: Labels) -> list[str]:
    write = Writer(result.plan)
    return [
        *_date(result),
        *_last_payment(result, write, labels.is_debt),
        *_ending(result, write, labels.is_debt),
        *effect(result, without_changes(result), is_debt=labels.is_debt),
        *_exact_term(result, write),
        *_real_value(result, write),
        *_range(result, write, labels.is_debt),
    ]


def _date(result: Result) -> Iterator[str]:
    """Where the headline is a length of time."""
    plan, crossing = result.plan, result.crossing
    if plan.solve is Solve.TIME or (plan.solve is Solve.FV and crossing):
        time, calendar = crossing.time if crossing and plan.may_stop else plan.term, calendar_of(plan)
        parts = [f"in {calendar.date_at(time)}"] if plan.start else []
        if plan.age is not None:
            parts.append(f"at age {calendar.age_at(time)}")
        if parts:
            subject = (
                "You get there" if not crossing else "It runs out" if crossing.runs_out else "It is paid off"
            )
            yield f"{subject} {', '.join(parts)}."


def _last_payment(result: Result, write: Writer, is_debt: bool) -> Iterator[str]:
    """Of a plan that is meant to end on zero, where the headline does not already say when."""
    plan, line = result.plan, result.account.timeline
    tick = line.last_moment()
    if result.future_value or result.crossing or result.last_amount is None or tick is None:
        return
    date = f", in {calendar_of(plan).date_at(line.time(tick))}" if plan.start else ""
    if is_debt or plan.in_cents:
        noun = "withdrawal" if result.last_amount < 0 else "payment"
        yield f"The last {noun} is {write.size(result.last_amount)}{date}."


def _ending(result: Result, write: Writer, is_debt: bool) -> Iterator[str]:
    if not (crossing := result.crossing) or not (result.present_value or result.plan.changes):
        return
    needed, due = (rounded(abs(amount), result.plan.places) for amount in (crossing.needed, crossing.due))
    noun = "withdrawal" if crossing.runs_out else "payment"
    which = (
        f"{noun.capitalize()} {write.number(crossing.payment)}" if crossing.payment else f"The extra {noun}"
    )
    if result.plan.changes or not (is_debt or crossing.runs_out):
        which = f"The {noun} after {write.duration(crossing.time)}" if crossing.time else f"The first {noun}"
    if crossing.runs_out and needed >= due:
        yield f"{which} takes the last of it."
    elif crossing.runs_out:
        left = write.money(needed) if needed else "nothing"
        yield f"{which} is the first not covered in full: {left} is left for it."
    elif needed == due:
        yield f"{which} clears the debt."
    elif needed:
        only = "only " if needed < due else ""
        yield f"{which} clears the debt, and needs to be {only}{write.money(needed)}."
    else:
        yield f"{which} is not needed: the debt is already cleared."


def _exact_term(result: Result, write: Writer) -> Iterator[str]:
    plan = result.plan
    if not result.exact_term or not plan.pmt or plan.in_cents:
        return
    periods = result.exact_term * plan.frequency
    if rounded(periods, 2) == result.payments:
        return
    if (short := result.short_a_period_earlier) is not None and short * 100 < abs(plan.pmt):
        earlier = write.duration(plan.term - Fraction(1, plan.frequency))
        gap = (
            f"only {write.money(short)} from the target"
            if short
            else "at the target, once the balance is rounded"
        )
        yield f"After {earlier} you are already {gap}."
    if rounded(periods, 2) % 1 == 0:
        return
    exact = write.number(periods, 2)
    in_years = "" if plan.frequency == 1 else f" payments, or {write.number(result.exact_term, 4)} years"
    whole = write.counted(result.payments, "whole payment")
    yield f"It takes {whole}. The formula’s fractional answer is {exact}{in_years}."


def _real_value(result: Result, write: Writer) -> Iterator[str]:
    plan = result.plan
    if plan.inflation and result.future_value and not result.overshoots_zero:
        is_headline = plan.solve is Solve.FV and not result.crossing and not plan.changes_in_term
        ending = "shortfall" if result.runs_out and result.future_value < 0 else "at the end"
        subject = "That" if is_headline else f"The {write.brief(result.future_value)} {ending}"
        inflation = write.typed_percent(plan.inflation)
        yield f"{subject} is {write.size(result.real_value)} in today’s money, at {inflation} inflation."


def _range(result: Result, write: Writer, is_debt: bool) -> Iterator[str]:
    def ending(end: Outcome) -> str:
        at, amount = f"At {write.percent(end.plan.rate, 4)}", write.size(end.future_value)
        if stop := end.account.stop:
            event = "money runs out" if stop.runs_out else "debt is cleared"
            return f"{at} the {event} after {write.duration(stop.time)}."
        if end.future_value < 0 and not is_debt and (crossing := end.crossing()):
            return f"{at} the money runs out after {write.duration(crossing.time)}, and ends {amount} short."
        return f"{at} you end {'owing' if end.future_value < 0 else 'with'} {amount}."

    if result.low_and_high and result.plan.spread:
        yield " ".join(map(ending, result.low_and_high))
