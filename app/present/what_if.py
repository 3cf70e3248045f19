"""The “what if” tables: each row is a plan one click away."""

from collections.abc import Callable
from typing import NamedTuple

from ..finance.plan import Solve
from ..finance.projection import Outcome, Result
from ..finance.what_if import DELAY, what_if
from ..inputs.link import query_of
from .figures import counted, money_in, percent, typed_percent
from .wording import Labels, how_often, unit


class Alternative(NamedTuple):
    name: str
    query: str  # empty for the plan itself
    value: str
    change: str
    effective_rate: str


class Alternatives(NamedTuple):
    rates: list[Alternative]
    later_start: list[Alternative]
    compoundings: list[Alternative]


def alternatives_to(result: Result, labels: Labels) -> Alternatives | None:
    plan, money = result.plan, money_in(result.plan.currency)
    if plan.solve is not Solve.FV:
        return None

    def rows(
        outcomes: list[Outcome], name: Callable[[Outcome], str], rate: bool = False
    ) -> list[Alternative]:
        return [
            Alternative(
                name(outcome),
                "" if outcome.account is result.account else query_of(outcome.plan),
                money(labels.shown(outcome.future_value)),
                money.change(labels.shown(outcome.future_value - result.future_value)),
                percent(outcome.account.rates.effective) if rate else "",
            )
            for outcome in outcomes
        ]

    changed = what_if(result)
    return Alternatives(
        rows(changed.rates, lambda outcome: f"At {typed_percent(outcome.plan.rate)}"),
        rows(changed.later_start, lambda _: f"Start {counted(DELAY, unit(plan))} later"),
        rows(changed.compoundings, lambda outcome: how_often(outcome.plan.compounding), rate=True),
    )
