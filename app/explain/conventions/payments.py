"""When and how often payments are made, and what they earn."""

from decimal import Decimal
from functools import partial

from ...finance.arithmetic import ZERO
from ...finance.plan import FREQUENCIES, Method, Plan
from ...words.labels import how_often
from ..model import Between, Model, Rising, Timing
from .convention import Convention, Table


def timing(plan: Plan) -> Table:
    if not plan.has_payments:
        return
    yield Convention(
        "Payments at the start",
        "Each payment is made at the start of its period, so it earns one more period of interest.",
        0.1 if plan.pv < 0 else 0.5,
        lambda m: m._replace(timing=Timing.BEGIN),
        not plan.in_advance,
    )
    yield Convention(
        "Payments at the end",
        "Each payment is made at the end of its period, so it earns one period less of interest.",
        0.7,
        lambda m: m._replace(timing=Timing.END),
        plan.in_advance,
    )
    yield Convention(
        "Half a period’s interest",
        "New money earns half of the interest for the period in which it is paid.",
        0.03,
        lambda m: m._replace(timing=Timing.HALF_THE_INTEREST),
    )
    yield Convention(
        "Payments at mid-period",
        "Each payment is made half-way through its period.",
        0.015,
        lambda m: m._replace(timing=Timing.HALF_THE_TIME),
    )
    yield Convention(
        "Payments before the interest",
        "Each payment goes in just before the last interest of its period is added.",
        0.03,
        lambda m: m._replace(timing=Timing.ONE_COMPOUNDING_EARLY),
        plan.frequency < 12,
    )


def between(plan: Plan) -> Table:
    pays, in_years = plan.has_payments, not plan.in_periods
    yield Convention(
        "Equivalent rate",
        "Payments earn the same effective rate as the starting amount, converted to their own period.",
        0.3,
        lambda m: m._replace(between=Between.EQUIVALENT),
        plan.method is not Method.EQUIVALENT,
    )
    yield Convention(
        "Payments compound separately",
        "The payments alone earn the rate ÷ the number of payments a year, whatever the compounding.",
        0.15,
        lambda m: m._replace(between=Between.SEPARATE),
        in_years and pays and plan.method is not Method.SEPARATE,
    )
    yield Convention(
        "Payments compound separately for a year",
        "Each year’s payments earn the rate ÷ the number of payments, and then join the balance.",
        0.03,
        lambda m: m._replace(between=Between.SEPARATE_FOR_A_YEAR),
        in_years and pays,
    )
    yield Convention(
        "Simple interest between dates",
        "Money earns simple interest between compounding dates.",
        0.08,
        lambda m: m._replace(between=Between.SIMPLE),
        plan.method is not Method.SIMPLE,
    )
    yield Convention(
        "Pooled payments",
        "Payments are pooled until the next compounding date, and earn nothing before it.",
        0.05,
        lambda m: m._replace(between=Between.NOTHING),
        pays,
    )
    yield Convention(
        "A flat-rate loan",
        "Interest is charged on the whole loan for the whole term, however much is repaid.",
        0.08,
        lambda m: m._replace(between=Between.NOTHING_EVER),
        pays and plan.pv < 0,
    )


def frequency(plan: Plan) -> Table:
    def unscaled(times: int, model: Model) -> Model:
        return model._replace(frequency=times) if times > 0 else model

    def monthly(scale: str, model: Model) -> Model:
        return model._replace(frequency=12, scale=Decimal(scale))

    if plan.in_periods or not plan.has_payments:
        return
    yield Convention(
        "One payment per compounding",
        "A year’s payments are shared out evenly, one to each compounding period.",
        0.2,
        lambda m: m.regrouped(m.compounding),
    )
    yield Convention(
        "The payment at each compounding",
        "The payment is made once in each compounding period, whatever its own frequency.",
        0.05,
        lambda m: unscaled(m.compounding, m),
    )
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
    yield Convention(
        "4.33 weeks to the month",
        "Payments are made monthly, at 4.33 weeks a month.",
        0.03,
        partial(monthly, "4.33"),
        plan.frequency == 52,
    )
    yield Convention(
        "30 days to the month",
        "Payments are made monthly, at 30 days a month.",
        0.1,
        partial(monthly, "30"),
        plan.frequency == 365,
    )


def rising(plan: Plan) -> Table:
    if plan.has_payments and plan.growth:
        yield Convention(
            "The increase in twelfths",
            "The payment rises every time, by its share of the yearly increase.",
            0.08,
            lambda m: m._replace(rising=Rising.IN_TWELFTHS),
        )
        yield Convention(
            "The increase spread over the year",
            "The payment rises every time, compounding to the yearly increase.",
            0.05,
            lambda m: m._replace(rising=Rising.SMOOTHLY),
        )
        yield Convention(
            "An increase in the first year",
            "The first year’s payments are already raised.",
            0.04,
            lambda m: m._replace(rising=Rising.FROM_THE_FIRST_YEAR),
        )
        yield Convention("No increase", "The payment does not rise.", 0.08, lambda m: m._replace(growth=ZERO))
    elif plan.has_payments and plan.inflation:
        yield Convention(
            "Payments rise with inflation",
            "The payment rises each year with inflation.",
            0.08,
            lambda m: m._replace(growth=plan.inflation),
        )
