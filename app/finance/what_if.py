"""The same plan with one thing changed."""

from collections.abc import Iterable
from contextlib import suppress
from decimal import Decimal
from typing import Any, NamedTuple

from .arithmetic import precise
from .plan import COMPOUNDINGS, MAX_RATE
from .projection import Outcome, Result, outcome
from .refusal import Refusal

DELAY = 5
_POINTS = [Decimal(points) for points in ("-0.02", "-0.01", "0", "0.01", "0.02")]


class WhatIf(NamedTuple):
    rates: list[Outcome]
    compoundings: list[Outcome]
    later_start: list[Outcome]  # the same end date, so a shorter term


def what_if(result: Result) -> WhatIf:
    """Changes that would pass a limit are left out."""
    plan = result.plan
    with precise():
        rates = [rate for points in _POINTS if -1 < (rate := plan.rate + points) <= MAX_RATE]
    compoundings = () if plan.in_periods else COMPOUNDINGS.values()
    return WhatIf(
        _changing(result, "rate", rates),
        _changing(result, "compounding", compoundings),
        _changing(result, "term", [plan.term - DELAY] if plan.term > DELAY else []),
    )


def _changing(result: Result, name: str, values: Iterable[Any]) -> list[Outcome]:
    found, current = [], getattr(result.plan, name)
    for value in values:
        if value == current:
            found.append(Outcome(result.account, result.future_value))
            continue
        with suppress(Refusal):
            found.append(outcome(result.plan._replace(**{name: value})))
    return found
