"""When and how often payments are made, and what they earn."""

from decimal import Decimal
from functools import partial

from ....explain.subject import Convention
from ....finance.arithmetic import ZERO
from ....finance.limits import FREQUENCIES
from ....finance.plan import Method, Plan
from ....inputs.frequencies import how_often
from .model import Between, Model, Rising, Timing
from .table import Table, convention, sets


def timing(plan: Plan) -> Table:
    if not plan.has_payments:
        return
    yield convention(
        "Payments at the start", 0.1 if plan.pv < 0 else 0.5, sets(timing=Timing.BEGIN), not plan.in_advance
    )
    yield convention("Payments at the end", 0.7, sets(timing=Timing.END), plan.in_advance)
    yield convention("Half a period’s interest", 0.03, sets(timing=Timing.HALF_THE_INTEREST))
    yield convention("Payments at mid-period", 0.015, sets(timing=Timing.HALF_THE_TIME))
    yield convention(
        "Payments before the interest", 0.03, sets(timing=Timing.ONE_COMPOUNDING_EARLY), plan.frequency < 12
    )


def between(plan: Plan) -> Table:
    pays, in_years = plan.has_payments, not plan.in_periods
    yield convention(
        "Equivalent rate", 0.3, sets(between=Between.EQUIVALENT), plan.method is not Method.EQUIVALENT
    )
    yield convention(
        "Payments compound separately",
        0.15,
        sets(between=Between.SEPARATE),
        in_years and pays and plan.method is not Method.SEPARATE,
    )
    yield convention(
        "Payments compound separately for a year",
        0.03,
        sets(between=Between.SEPARATE_FOR_A_YEAR),
        in_years and pays,
    )
    yield convention(
        "Simple interest between dates", 0.08, sets(between=Between.SIMPLE), plan.method is not Method.SIMPLE
    )
    yield convention("Pooled payments", 0.05, sets(between=Between.NOTHING), pays)
    yield convention("A flat-rate loan", 0.08, sets(between=Between.NOTHING_EVER), pays and plan.pv < 0)


def frequency(plan: Plan) -> Table:
    def unscaled(times: int, model: Model) -> Model:
        return model._replace(frequency=times) if times > 0 else model

    def monthly(scale: str, model: Model) -> Model:
        return model._replace(frequency=12, scale=Decimal(scale))

    if plan.in_periods or not plan.has_payments:
        return
    yield convention("One payment per compounding", 0.2, lambda m: m.regrouped(m.compounding))
    yield convention("The payment at each compounding", 0.05, lambda m: unscaled(m.compounding, m))
    for times in set(FREQUENCIES.values()) - {plan.frequency}:
        often, weight = how_often(times).lower(), 0.04 if times in (1, 12) else 0.002
        yield Convention(
            f"The payment made {often}",
            f"The same payment is made {often}.",
            weight,
            partial(unscaled, times),
        )
        if times in (1, 12):
            assumption = f"A year’s payments come to the same, but are made {often}."
            yield Convention(
                f"The total paid {often}", assumption, 0.08, partial(Model.regrouped, frequency=times)
            )
    name = "Accelerated payments" if plan.pv < 0 else "Four weeks to the month"
    yield Convention(
        name,
        "Each fortnightly payment is half a monthly one.",
        0.15,
        partial(monthly, "2"),
        plan.frequency == 26,
    )
    yield Convention(
        name,
        "Each weekly payment is a quarter of a monthly one.",
        0.15,
        partial(monthly, "4"),
        plan.frequency == 52,
    )
    yield convention("4.33 weeks to the month", 0.03, partial(monthly, "4.33"), plan.frequency == 52)
    yield convention("30 days to the month", 0.1, partial(monthly, "30"), plan.frequency == 365)


def rising(plan: Plan) -> Table:
    if plan.has_payments and plan.growth:
        yield convention("The increase in twelfths", 0.08, sets(rising=Rising.IN_TWELFTHS))
        yield convention("The increase spread over the year", 0.05, sets(rising=Rising.SMOOTHLY))
        yield convention("An increase in the first year", 0.04, sets(rising=Rising.FROM_THE_FIRST_YEAR))
        yield convention("No increase", 0.08, sets(growth=ZERO))
    elif plan.has_payments and plan.inflation:
        yield convention("Payments rise with inflation", 0.08, sets(growth=plan.inflation))
