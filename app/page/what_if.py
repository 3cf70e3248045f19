"""The “what if” tables: each row is a plan one click away."""

from typing import NamedTuple

from ..finance.plan import Solve
from ..finance.projection import Outcome, Result
from ..finance.what_if import DELAY, what_if
from ..inputs.link import Values, joined, values_of, write_frequency, write_percent
from ..words.figures import counted, duration, money_in, percent, typed_percent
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
    plan, money = result.plan, money_in(result.plan.currency)
    if plan.solve is not Solve.FV:
        return None

    values = values_of(plan)

    def row(outcome: Outcome, name: str, link: Values, effective_rate: str = "") -> Alternative:
        value = labels.shown(outcome.future_value)
        query = "" if outcome.account is result.account else joined(link)
        crossing = outcome.runs_out()
        runs_out = f"runs out after {duration(plan, crossing.time)}" if crossing else ""
        return Alternative(name, query, money(value), money.change(value - ours), effective_rate, runs_out)

    def at_rate(outcome: Outcome) -> Alternative:
        rate = outcome.plan.rate
        return row(outcome, f"At {typed_percent(rate)}", values | {"rate": write_percent(rate)})

    def compounded(outcome: Outcome) -> Alternative:
        times, effective_rate = outcome.plan.compounding, percent(outcome.account.rates.effective)
        return row(
            outcome, how_often(times), values | {"compounding": write_frequency(times)}, effective_rate
        )

    ours, changed = labels.shown(result.future_value), what_if(result)
    later = f"Start {counted(DELAY, plan.unit)} later"
    return Alternatives(
        [at_rate(outcome) for outcome in changed.rates],
        [row(outcome, later, values_of(outcome.plan)) for outcome in changed.later_start],
        [compounded(outcome) for outcome in changed.compoundings],
    )
