"""The “what if” tables: each row is a plan one click away."""

from typing import NamedTuple

from ..finance.outcome import Outcome
from ..finance.plan import Solve
from ..finance.projection import Result
from ..finance.what_if import DELAY, what_if
from ..inputs.link import query_of
from ..words.figures import Writer
from ..words.labels import Labels, how_often


class Alternative(NamedTuple):
    name: str
    query: str  # empty for the plan itself
    value: str
    change: str
    effective_rate: str
    runs_out: str


class Alternatives(NamedTuple):
    rates: list[Alternative]
    later_start: list[Alternative]
    compoundings: list[Alternative]


def alternatives_to(result: Result, labels: Labels) -> Alternatives | None:
    plan, write = result.plan, Writer(result.plan)
    if plan.solve is not Solve.FV:
        return None

    def row(outcome: Outcome, name: str, effective_rate: str = "") -> Alternative:
        value, stops = labels.shown(outcome.future_value), bool(outcome.account.stop)
        query = (
            "" if outcome.account is result.account else query_of(outcome.plan._replace(stop_at_zero=stops))
        )
        crossing = outcome.crossing()
        ending = (
            f"{'runs out' if crossing.runs_out else 'paid off'} after {write.duration(crossing.time)}"
            if crossing
            else ""
        )
        return Alternative(
            name, query, write.money(value), write.change(value - ours), effective_rate, ending
        )

    ours, changed = labels.shown(result.future_value), what_if(result)
    return Alternatives(
        [row(it, f"At {write.typed_percent(it.plan.rate)}") for it in changed.rates],
        [row(it, f"Start {write.counted(DELAY, plan.unit)} later") for it in changed.later_start],
        [
            row(it, how_often(it.plan.compounding), write.percent(it.account.rates.effective))
            for it in changed.compoundings
        ],
    )
