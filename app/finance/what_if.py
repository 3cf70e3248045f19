"""The same plan with one thing changed."""

from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from .arithmetic import precise
from .plan import COMPOUNDINGS, MAX_RATE, Plan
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
        _outcomes(result, [plan._replace(rate=rate) for rate in rates]),
        _outcomes(result, [plan._replace(compounding=times) for times in compoundings]),
        _outcomes(result, [plan._replace(term=plan.term - DELAY)] if plan.term > DELAY else []),
    )


def _outcomes(result: Result, plans: list[Plan]) -> list[Outcome]:
    found = []
    for plan in plans:
        with suppress(Refusal):
            found.append(
                Outcome(result.account, result.future_value) if plan == result.plan else outcome(plan)
            )
    return found
