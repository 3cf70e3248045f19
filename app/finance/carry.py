"""A solved figure, shortened for typing, that still gives the same plan when another question is asked."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

from .arithmetic import NOISE, precise, rounded, unit
from .outcome import answered
from .projection import Result
from .rates import target_of

_MOST_RATE_PLACES = 14


def carried_future_value(result: Result) -> Decimal:
    """A balance rounded past its true value would take one more period to reach, so then keep more digits."""
    plan, exact = result.plan, result.exact_value
    rising = exact > plan.pv
    with precise(result.account.digits):
        overshoot = result.future_value - exact if rising else exact - result.future_value
        if overshoot <= NOISE or not plan.pmt:
            return result.future_value
        return exact.quantize(unit(plan.places + 2), ROUND_FLOOR if rising else ROUND_CEILING)


def carried_rate(result: Result) -> Decimal:
    """The fewest decimals that reach the same cent: 7%, not 6.99999997%."""
    plan = result.plan.as_run()._replace(in_cents=False)
    target = rounded(target_of(plan, plan.term), plan.places)
    for places in range(2, _MOST_RATE_PLACES):
        rate = rounded(result.plan.rate, places)
        outcome = answered(plan._replace(rate=rate))
        if outcome and outcome.future_value == target:
            return rate
    return rounded(result.plan.rate, _MOST_RATE_PLACES)
