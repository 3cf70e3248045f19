"""A plan's changes as a timeline, and what they do."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from ..finance.arithmetic import precise
from ..finance.outcome import Outcome
from ..finance.plan import Change, ChangeKind, Plan, Solve
from ..finance.projection import Result
from ..finance.schedule import totals_at
from .calendar import calendar_of, when
from .figures import Writer, capitalised
from .labels import payment_period


class Milestone(NamedTuple):
    when: str
    balance: str  # goes on from `when`
    then: str
    date: str


def change_phrase(plan: Plan, change: Change) -> str:
    """“you take out $3,000 a month in today’s money”."""
    write, kind = Writer(plan), change.kind
    if kind is ChangeKind.RATE:
        return f"the rate becomes {write.typed_percent(change.amount)}"
    if not change.amount and kind is not ChangeKind.ONCE:
        return "regular payments stop" if kind is ChangeKind.PAYMENT else f"the amount each {plan.unit} stops"
    if plan.pv < 0:
        verb = "borrow" if change.amount < 0 else "repay" if kind is ChangeKind.PAYMENT else "repay an extra"
    else:
        verb = "take out" if change.amount < 0 else "pay in" if kind is ChangeKind.PAYMENT else "add"
    often = {ChangeKind.PAYMENT: f" a {payment_period(plan)}", ChangeKind.YEARLY: f" each {plan.unit}"}
    phrase = f"you {verb} {write.brief(change.amount)}{often.get(kind, '')}"
    return f"{phrase} in today’s money" if change.is_real else phrase


def change_mark(plan: Plan, change: Change) -> str:
    """A word or two, for the chart and the schedule."""
    if change.kind is ChangeKind.RATE:
        return f"Rate {Writer(plan).percent(change.amount)}"
    if change.kind is ChangeKind.ONCE:
        return "One-off out" if change.amount < 0 else "One-off in"
    if change.kind is ChangeKind.YEARLY:
        return "Extra amounts" if change.amount else "Extra amounts stop"
    return "Withdrawals" if change.amount < 0 else "New payment" if change.amount else "Payments stop"


def reached(result: Result) -> list[Change]:
    """The changes that come before the plan ends."""
    end = result.outcome.lasts
    return [change for change in result.plan.changes if change.after <= end]


def milestones(result: Result) -> list[Milestone]:
    by_moment = groupby(enumerate(reached(result)), key=lambda numbered: numbered[1].after)
    return [_milestone(result, time, dict(changes)) for time, changes in by_moment]


def _milestone(result: Result, time: Fraction, changes: dict[int, Change]) -> Milestone:
    plan, account, write = result.plan, result.account, Writer(result.plan)
    tick = account.timeline.tick(time)
    with precise(account.digits):
        totals = totals_at(account, tick, account.before_changes(tick))
    balance = f"you {'owe' if totals.balance < 0 else 'have'} {write.whole(totals.balance)}"
    if totals.real_balance != totals.balance:
        balance += f", which is {write.whole(totals.real_balance)} in today’s money"
    firsts = {stream.change: stream.amount for stream in account.timeline.streams}
    phrases = []
    for index, change in changes.items():
        phrase, first = change_phrase(plan, change), firsts.get(index, change.amount)
        if first != change.amount:
            phrase += f" ({write.brief(first)} {'by then' if change.kind is ChangeKind.ONCE else 'at first'})"
        phrases.append(phrase)
    return Milestone(
        capitalised(when(plan, time)),
        f"{balance}.",
        f"Then {', and '.join(phrases)}.",
        calendar_of(plan).date_at(time),
    )


def savings(ours: Outcome, theirs: Outcome) -> str:
    """Of a debt that we clear: “7 years 10 months sooner, with $91,826.31 less interest”."""
    write, parts = Writer(ours.plan), []
    if earlier := theirs.lasts - ours.lasts:
        parts.append(f"{write.duration(abs(earlier))} {'sooner' if earlier > 0 else 'later'}")
    if saved := ours.interest - theirs.interest:
        parts.append(f"with {write.size(saved)} {'less' if saved > 0 else 'more'} interest")
    return ", ".join(parts)


def effect(result: Result, plain: Outcome | None, *, is_debt: bool) -> Iterator[str]:
    """What the changes do, against `plain`, the same plan without them."""
    if not plain:
        return
    plan, write, ours = result.plan, Writer(result.plan), result.outcome
    those = "the change" if len(plan.changes_in_term) == 1 else "the changes"
    without = f"Without {those}"
    if is_debt and not ours.future_value and plan.solve in (Solve.FV, Solve.TIME, Solve.AMOUNT):
        if saving := savings(ours, plain):
            left = (
                f" {without} you would still owe {write.size(plain.future_value)}."
                if plain.future_value < 0
                else ""
            )
            yield f"With {those} the debt is cleared {saving}.{left}"
    elif plan.solve is Solve.TIME:
        yield f"{without} it would take {write.duration(plain.lasts)}."
    elif plan.solve is Solve.RATE:
        yield f"{without} the rate would be {write.percent(plain.plan.rate, 4)}."
    elif (amount := plain.plan.solved_amount) is not None:
        # An answer of nothing, or one that goes the other way, is to another question.
        if amount * (plan.solved_amount or 0) > 0:
            yield f"{without} it would be {write.size(amount)}."
    elif plain.account.stop:
        ending = "the debt would be cleared" if is_debt else "the money would run out"
        yield f"{without} {ending} after {write.duration(plain.lasts)}."
    else:
        way = "owing" if plain.future_value < 0 else "with"
        ending = f"{without} you would end {way} {write.size(plain.future_value)}"
        if (gain := ours.future_value - plain.future_value) and ours.future_value:
            ending += f", so you end {write.size(gain)} {'better' if gain > 0 else 'worse'} off"
        yield f"{ending}."
