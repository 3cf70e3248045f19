"""The conventions that other tools follow. To add one, add an entry to `conventions_for`.

Two conventions are tried together unless they share a topic, and are applied in the table's order.
"""

from collections.abc import Callable
from decimal import Decimal
from typing import Any, NamedTuple

from ..finance.arithmetic import ONE, ZERO
from ..finance.plan import COMPOUNDINGS, NEVER, Method, Plan
from ..finance.rates import net_rate, rates_of
from ..words.labels import how_often
from .arithmetic import Between, Variant

Change = Callable[[Variant], Variant]

TIMING, RATE_TYPE, COMPOUNDING = (
    "When payments are made",
    "What the rate means",
    "How often interest compounds",
)
BETWEEN, COUNT = "Payments between compounding dates", "How many payments"
DAYS, ROUNDING, INFLATION = "Days in a year", "Rounding the rate", "Inflation"


class Convention(NamedTuple):
    topic: str
    name: str
    assumption: str
    change: Change
    applies: bool = True


def _plan(**changes: Any) -> Change:
    return lambda variant: variant._replace(plan=variant.plan._replace(**changes))


def _model(**changes: Any) -> Change:
    return lambda variant: variant._replace(**changes)


def _net_rate(new: Callable[[Plan, Decimal], Decimal], **changes: Any) -> Change:
    """Replace the rate with `new(plan, its net rate)`, which has tax and fee already in it."""

    def change(variant: Variant) -> Variant:
        rate = new(variant.plan, net_rate(variant.plan, variant.plan.rate))
        return _plan(rate=rate, tax=ZERO, fee=ZERO, **changes)(variant)

    return change


def _real(plan: Plan, rate: Decimal) -> Decimal:
    return (ONE + rate) / (ONE + plan.inflation) - ONE


def conventions_for(plan: Plan) -> list[Convention]:
    in_years, pays, inflates = not plan.in_periods, plan.has_payments, bool(plan.inflation)
    table = [
        Convention(
            TIMING,
            "Payments at the start",
            "Each payment is made at the start of its period, so it earns one more period of interest.",
            _plan(in_advance=True),
            pays and not plan.in_advance,
        ),
        Convention(
            TIMING,
            "Payments at the end",
            "Each payment is made at the end of its period, so it earns one period less of interest.",
            _plan(in_advance=False),
            pays and plan.in_advance,
        ),
        Convention(
            RATE_TYPE,
            "Rate read as effective",
            "The rate is read as an effective annual rate (APY or AER), with compounding already included.",
            _plan(rate_is_effective=True),
            in_years and not plan.rate_is_effective,
        ),
        Convention(
            RATE_TYPE,
            "Rate read as nominal",
            "The rate is read as a nominal rate, which compounding then adds to.",
            _plan(rate_is_effective=False),
            plan.rate_is_effective,
        ),
        *(
            Convention(
                COMPOUNDING,
                f"Compounded {how_often(times).lower()}",
                f"Interest compounds {how_often(times).lower()}, not {how_often(plan.compounding).lower()}.",
                _plan(compounding=times),
                in_years and times not in (plan.compounding, NEVER),
            )
            for times in COMPOUNDINGS.values()
        ),
        Convention(
            BETWEEN,
            "Equivalent rate",
            "Payments earn the same effective rate as the starting amount, converted to their own period.",
            _plan(method=Method.EQUIVALENT),
            pays and plan.method is Method.SEPARATE,
        ),
        Convention(
            BETWEEN,
            "Payments compound separately",
            "The payments alone earn the rate ÷ the number of payments a year, whatever the compounding.",
            _plan(method=Method.SEPARATE),
            in_years and pays and plan.method is not Method.SEPARATE,
        ),
        Convention(
            BETWEEN,
            "Simple interest between dates",
            "Money earns simple interest between compounding dates.",
            _model(between=Between.SIMPLE),
        ),
        Convention(
            BETWEEN,
            "Pooled payments",
            "Payments are pooled until the next compounding date, and earn nothing before it.",
            _model(between=Between.NOTHING),
            pays,
        ),
        Convention(
            BETWEEN,
            "One payment per compounding",
            "A year’s payments are shared out evenly, one to each compounding period.",
            _model(payments_regrouped=True),
            in_years and pays,
        ),
        Convention(
            COUNT,
            "Fractional number of payments",
            "A fractional N goes into the annuity formula, as in a spreadsheet, counting part of a payment.",
            _model(fractional_count=True),
            pays,
        ),
        Convention(
            COUNT,
            "One payment more",
            "The annuity formula counts one payment more, as if payments began a period earlier.",
            _model(extra_at_start=1),
            pays,
        ),
        Convention(
            COUNT,
            "One payment fewer",
            "The annuity formula counts one payment fewer, as if payments began a period later.",
            _model(extra_at_start=-1),
            pays,
        ),
        Convention(
            COUNT,
            "An extra payment on the last day",
            "One more payment is added at the very end, and earns nothing.",
            _model(extra_at_end=1),
            pays,
        ),
        Convention(COUNT, "No last payment", "The last payment is left out.", _model(extra_at_end=-1), pays),
        Convention(
            DAYS,
            "A 360-day year",
            "The daily rate is the yearly rate divided by 360, and is charged on all 365 days.",
            _net_rate(lambda _, rate: rate * 365 / 360),
            in_years,
        ),
        Convention(
            INFLATION,
            "In today’s money",
            "The result is divided by the rise in prices, to show it in today’s money.",
            _model(deflated=True),
            inflates,
        ),
        Convention(
            INFLATION,
            "The real rate",
            "The money grows at the real rate: (1 + effective rate) ÷ (1 + inflation) − 1.",
            _net_rate(
                lambda p, _: _real(p, rates_of(p, p.rate).effective),
                rate_is_effective=in_years,
                inflation=ZERO,
            ),
            inflates,
        ),
        Convention(
            INFLATION,
            "The real rate, from the quoted rate",
            "The quoted rate is replaced by (1 + rate) ÷ (1 + inflation) − 1, and then compounded.",
            _net_rate(_real, inflation=ZERO),
            inflates,
        ),
        Convention(
            INFLATION,
            "Rate minus inflation",
            "Inflation is subtracted from the rate, which is a rule of thumb.",
            _net_rate(lambda p, rate: rate - p.inflation, inflation=ZERO),
            inflates,
        ),
        *(
            Convention(
                ROUNDING,
                f"Rate per {period} to {places} decimals",
                f"The rate per {period} period is rounded to {places} decimals of a percent.",
                _model(**{f"{period}_rate_places": places}),
            )
            for period in ("payment", "compounding")
            for places in (2, 3, 4)
        ),
    ]
    return [convention for convention in table if convention.applies]
