"""The answer: its figure, the sentence that restates the plan, and the split."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from ....finance.arithmetic import decimal_context
from ....finance.ending import EndingKind
from ....finance.future_value.plan import Change, ChangeKind, Plan, Unknown
from ....finance.future_value.result import Result
from ....finance.future_value.schedule import totals_at
from ....finance.future_value.timeline import Stream
from ....finance.rates import Compounding
from ....inputs.form import PERIODS, how_often
from ....report.formatting import Formatter
from ....report.report import Answer, Bar, BarPart, balanced_bars
from ....report.sentences import Sentences
from ..form import Calendar

# The parts of a result that sentences mention, written out for the templates.


class Moment(NamedTuple):
    after: str  # empty at the start
    label: str  # the age and month, where known


class Flow(NamedTuple):
    """An amount that is paid in or taken out."""

    amount: str  # as typed
    way: int  # 1 in, −1 out, and 0 for nothing
    every: str  # empty for a one-off
    is_real: bool = False
    first: str = ""  # where inflation has raised the first amount
    rise: str = ""  # each year, if the amounts that are made do differ
    is_falling: bool = False


class Rate(NamedTuple):
    figure: str
    unit: str
    kind: str  # effective, simple, added, compounded, or empty in periods
    often: str
    tax: str
    fee: str


def formatter_for(plan: Plan) -> Formatter:
    return Formatter(plan.locale, plan.currency, plan.unit, plan.frequency)


def period_name(plan: Plan, times_a_year: int | None = None) -> str:
    return "period" if plan.in_periods else PERIODS[times_a_year or plan.frequency]


def describe_moment(plan: Plan, time: Fraction) -> Moment:
    after = formatter_for(plan).duration(time, 2 if plan.solve is Unknown.TIME else 4)
    return Moment(after if time else "", Calendar(plan.start, plan.age).label(time))


def flow_of(result: Result, place: int | None) -> Flow:
    """Of the change at that place among the plan's, or for None of the opening payment."""
    plan, formatter = result.plan, formatter_for(result.plan)
    change = Change(ChangeKind.PAYMENT, Fraction(0), plan.pmt) if place is None else plan.changes[place]
    every = {ChangeKind.PAYMENT: period_name(plan), ChangeKind.YEARLY: plan.unit}.get(change.kind, "")
    flow = Flow(formatter.brief_money(change.amount), int(change.amount.compare(0)), every, change.is_real)
    if not (stream := stream_of(result, place)):
        return flow
    if stream.rises_by(result.account.end):
        flow = flow._replace(rise=formatter.typed_percent(abs(stream.rise - 1)), is_falling=stream.rise < 1)
    return (
        flow._replace(first=formatter.brief_money(stream.amount)) if stream.amount != change.amount else flow
    )


def stream_of(result: Result, place: int | None) -> Stream | None:
    """Returns None if no amount of that change, or of the opening payment, falls due before the end."""
    streams = result.account.timeline.streams
    return next((it for it in streams if it.change == place and it.first <= result.account.end), None)


def changes_made(result: Result) -> dict[int, Change]:
    """Those that take effect, by their place among the plan's."""

    def is_made(place: int, change: Change) -> bool:
        if change.kind is ChangeKind.RATE or not (change.amount or change.kind is ChangeKind.ONCE):
            return change.after < result.ending.time
        return bool(stream_of(result, place)) or (change.is_unknown and not change.amount)

    return {place: change for place, change in enumerate(result.plan.changes) if is_made(place, change)}


def later_changes(result: Result) -> list[Change]:
    """Without those that only replace the opening payment or rate."""
    opening = (ChangeKind.PAYMENT, ChangeKind.RATE)
    return [change for change in changes_made(result).values() if change.after or change.kind not in opening]


def first_rate(result: Result) -> Decimal:
    """As typed: the opening rate, unless a change replaces it at the start."""
    rate = result.account.timeline.stages[0].rate
    return result.plan.rate if rate is None else rate


def rate_of(result: Result) -> Rate:
    plan, formatter = result.plan, formatter_for(result.plan)
    if plan.rate_is_effective or plan.compounding == Compounding.NEVER:
        kind = "effective" if plan.rate_is_effective else "simple"
    else:
        kind = "" if plan.in_periods else "added" if plan.is_simple else "compounded"
    figure = formatter.percent(first_rate(result), 4 if plan.solve is Unknown.RATE else 10)
    tax, fee = (formatter.typed_percent(charge) if charge else "" for charge in (plan.tax, plan.fee))
    return Rate(figure, plan.unit, kind, how_often(plan.compounding).lower(), tax, fee)


# Each has the macros `label`, `sentence` and `last`.
ENDINGS = {how: Sentences(f"future_value/endings/{how}.txt") for how in EndingKind}


class FutureValueContext:
    """What the endings' templates are given. A label needs little of it, so parts wait to be asked for."""

    def __init__(self, result: Result) -> None:
        self._result, self._plan, self._write = result, result.plan, formatter_for(result.plan)
        self.question, self.in_advance, self.has_target = (
            result.plan.solve,
            result.plan.in_advance,
            bool(result.plan.fv),
        )
        self.period, self.falls_short = period_name(result.plan), result.falls_short
        # −1 where it is owed, and 0 for nothing.
        self.start_way, self.balance_way = (
            int(it.compare(0)) for it in (result.present_value, result.future_value)
        )

    @property
    def start(self) -> str:
        return self._write.brief_money(self._result.present_value)

    @property
    def balance(self) -> str:
        formatter = (
            self._write.unsigned_money
            if self.question in (Unknown.FV, Unknown.TIME)
            else self._write.brief_money
        )
        return formatter(self._result.future_value)

    @property
    def end(self) -> Moment:
        return describe_moment(self._plan, self._result.ending.time)

    @property
    def rate(self) -> Rate:
        return rate_of(self._result)

    @cached_property
    def payment(self) -> Flow | None:
        """The one that the plan starts with."""
        first = self._result.account.timeline.first_payments
        return (
            flow_of(self._result, first.change) if first and first.first <= self._result.account.end else None
        )

    @cached_property
    def changes(self) -> list[str]:
        """The kinds of those that come later."""
        return [change.kind for change in later_changes(self._result)]

    @cached_property
    def unknown(self) -> tuple[Flow, Moment] | None:
        """The change that is solved for."""
        if not (change := self._plan.unknown_change):
            return None
        return flow_of(self._result, self._plan.changes.index(change)), describe_moment(
            self._plan, change.after
        )


def answer_to(result: Result, *, with_sentence: bool = True) -> Answer:
    say, context, formatter = (
        ENDINGS[result.ending.kind],
        FutureValueContext(result),
        formatter_for(result.plan),
    )
    if result.plan.solve is not Unknown.FV:
        figure = solved_figure(result.plan)
    else:
        figure = formatter.duration(result.ending.time) if result.ending.is_at_zero else context.balance
    return Answer(
        say.label(context), figure, say.sentence(context) if with_sentence else "", result.falls_short
    )


def solved_figure(plan: Plan) -> str:
    """The value that a solved plan was missing. Its label says which way an amount goes."""
    formatter = formatter_for(plan)
    if plan.solved_amount is not None:
        return formatter.unsigned_money(plan.solved_amount)
    return formatter.percent(plan.rate, 4) if plan.solve is Unknown.RATE else formatter.duration(plan.term)


def answer_value(result: Result) -> Decimal | Fraction:
    """What the answer's figure stands for, so that two answers can be subtracted."""
    plan = result.plan
    if plan.solve is Unknown.FV:
        return result.ending.time if result.ending.is_at_zero else abs(result.future_value)
    if result.solved_amount is not None:
        return abs(result.solved_amount)
    return plan.rate if plan.solve is Unknown.RATE else plan.term


def bars_of(result: Result) -> list[Bar]:
    start, end, interest = result.present_value, result.future_value, result.interest
    is_loss = any(rates.net < 0 for rates in result.account.stage_rates)
    flows = [
        BarPart("start", "Start" if start > 0 else "Owed at the start", start),
        BarPart("paid", "Paid in", result.paid_in),
        BarPart("out", "Taken out", -result.taken_out),
        BarPart(
            "interest",
            "Interest" if interest > 0 else "Negative interest" if is_loss else "Interest charged",
            interest,
        ),
        BarPart("end", "Left at the end" if end > 0 else "Owed at the end", -end),
    ]
    return balanced_bars(flows, formatter_for(result.plan))


# What happens on the way: as sentences, and as marks for the chart and the schedule.


_sentences = Sentences("future_value/changes.txt")
_AT_ZERO = {EndingKind.RAN_OUT: "Money runs out", EndingKind.PAID_OFF: "Paid off"}


def events_of(result: Result) -> list[str]:
    by_moment = groupby(changes_made(result).items(), key=lambda placed: placed[1].after)
    return [" ".join(_event(result, time, dict(changes))) for time, changes in by_moment]


def _event(result: Result, time: Fraction, changes: dict[int, Change]) -> Iterator[str]:
    account, formatter = result.account, formatter_for(result.plan)
    tick = account.timeline.tick(time)
    with decimal_context(account.digits):
        totals = totals_at(account, tick, account.before_changes(tick))
    real = formatter.unsigned_money(totals.real_balance) if totals.real_balance != totals.balance else ""
    yield _sentences.balance(
        describe_moment(result.plan, time), formatter.unsigned_money(totals.balance), totals.balance < 0, real
    )
    for place, change in changes.items():
        stream, stop = stream_of(result, place), result.stop
        if change.kind is ChangeKind.RATE:
            yield _sentences.rate(formatter.typed_percent(change.amount))
        elif stream and stop and stop.is_cut and stream.first == stop.tick and stream.amount * stop.due > 0:
            yield _sentences.cut(flow_of(result, place))
        else:
            yield getattr(_sentences, change.kind)(flow_of(result, place))


def change_mark(result: Result, change: Change) -> str:
    if change.kind is ChangeKind.RATE:
        return f"Rate {formatter_for(result.plan).percent(change.amount)}"
    if change.kind is ChangeKind.ONCE:
        return "One-off out" if change.amount < 0 else "One-off in"
    if change.kind is ChangeKind.YEARLY:
        return "Extra amounts" if change.amount else "Extra amounts stop"
    return "Taking out" if change.amount < 0 else "New payment" if change.amount else "Payments stop"


def zero_mark(result: Result) -> list[tuple[Fraction, str]]:
    """Where the plan ends at zero, or else first passes it."""
    if result.ending.is_at_zero:
        return [(result.ending.time, _AT_ZERO[result.ending.kind])]
    return [(result.crossing.time, "Passes zero")] if result.crossing else []
