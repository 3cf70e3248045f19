"""What happens on the way: as sentences, and as marks for the chart and the schedule."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby

from ....finance.arithmetic import precise
from ....finance.ending import How
from ....finance.future_value.plan import Change, ChangeKind
from ....finance.future_value.result import Result
from ....finance.future_value.schedule import totals_at
from ....report.sentences import Wording
from .told import changes_made, flow_of, moment_of, stream_of, writer_for

_say = Wording("future_value/changes.txt")
_AT_ZERO = {How.RAN_OUT: "Money runs out", How.PAID_OFF: "Paid off"}


def events_of(result: Result) -> list[str]:
    by_moment = groupby(changes_made(result).items(), key=lambda placed: placed[1].after)
    return [" ".join(_event(result, time, dict(changes))) for time, changes in by_moment]


def _event(result: Result, time: Fraction, changes: dict[int, Change]) -> Iterator[str]:
    account, write = result.account, writer_for(result.plan)
    tick = account.timeline.tick(time)
    with precise(account.digits):
        totals = totals_at(account, tick, account.before_changes(tick))
    real = write.size(totals.real_balance) if totals.real_balance != totals.balance else ""
    yield _say.balance(moment_of(result.plan, time), write.size(totals.balance), totals.balance < 0, real)
    for place, change in changes.items():
        stream, stop = stream_of(result, place), result.stop
        if change.kind is ChangeKind.RATE:
            yield _say.rate(write.typed_percent(change.amount))
        elif stream and stop and stop.is_cut and stream.first == stop.tick and stream.amount * stop.due > 0:
            yield _say.cut(flow_of(result, place))
        else:
            yield getattr(_say, change.kind)(flow_of(result, place))


def change_mark(result: Result, change: Change) -> str:
    if change.kind is ChangeKind.RATE:
        return f"Rate {writer_for(result.plan).percent(change.amount)}"
    if change.kind is ChangeKind.ONCE:
        return "One-off out" if change.amount < 0 else "One-off in"
    if change.kind is ChangeKind.YEARLY:
        return "Extra amounts" if change.amount else "Extra amounts stop"
    return "Taking out" if change.amount < 0 else "New payment" if change.amount else "Payments stop"


def zero_mark(result: Result) -> list[tuple[Fraction, str]]:
    """Where the plan ends at zero, or else first passes it."""
    if result.ending.is_at_zero:
        return [(result.ending.time, _AT_ZERO[result.ending.how])]
    return [(result.crossing.time, "Passes zero")] if result.crossing else []
