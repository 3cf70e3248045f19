"""What the rate means, and how it compounds."""

from decimal import Decimal
from functools import partial

from ...finance.plan import COMPOUNDINGS, NEVER, Plan, Solve
from ...words.labels import how_often
from ..model import Model
from .convention import Convention, Table


def rate_type(plan: Plan) -> Table:
    yield Convention(
        "Rate read as effective",
        "The rate is read as an effective annual rate (APY or AER), with compounding already included.",
        0.3,
        lambda m: m._replace(is_effective=True),
        not plan.in_periods and not plan.rate_is_effective,
    )
    yield Convention(
        "Rate read as nominal",
        "The rate is read as a nominal rate, which compounding then adds to.",
        0.6,
        lambda m: m._replace(is_effective=False),
        plan.rate_is_effective,
    )


def compounding(plan: Plan) -> Table:
    def compounded(times: int, model: Model) -> Model:
        return model._replace(compounding=times)

    usual = {1: 0.2, 12: 0.25, 2: 0.04, 4: 0.05, 365: 0.06, 0: 0.015}
    for times in () if plan.in_periods else set(COMPOUNDINGS.values()) - {plan.compounding, NEVER}:
        often, is_with_payments = how_often(times).lower(), plan.has_payments and times == plan.frequency
        assumption = f"Interest compounds {often}" + (", with each payment." if is_with_payments else ".")
        yield Convention(
            f"Compounded {often}",
            assumption,
            0.5 if is_with_payments else usual.get(times, 0.003),
            partial(compounded, times),
        )
    yield Convention(
        "Simple interest throughout",
        "Money earns simple interest throughout: interest never earns interest.",
        0.03,
        partial(compounded, NEVER),
        plan.compounding != NEVER,
    )
    yield Convention(
        "Compounded 360 times a year",
        "Interest compounds daily, in a year of 360 days.",
        0.008,
        partial(compounded, 360),
        not plan.in_periods,
    )


def days(plan: Plan) -> Table:
    if not plan.in_periods:
        yield Convention(
            "A 360-day year",
            "The daily rate is the yearly rate divided by 360, and is charged on all 365 days.",
            0.015,
            lambda m: m._replace(rate_scale=Decimal(365) / 360),
        )
        yield Convention(
            "30-day months",
            "The daily rate is the yearly rate divided by 365, and is charged on 30 days a month.",
            0.008,
            lambda m: m._replace(rate_scale=Decimal(360) / 365),
        )


def rounding(plan: Plan) -> Table:
    def per_payment(places: int, model: Model) -> Model:
        return model._replace(payment_rate_places=places)

    def per_compounding(places: int, model: Model) -> Model:
        return model._replace(compounding_rate_places=places)

    if plan.solve is Solve.RATE:
        return
    for period, change in (("payment", per_payment), ("compounding", per_compounding)):
        for places, weight in (
            {1: 0.008, 2: 0.012, 3: 0.008, 4: 0.008}.items()
            if plan.has_payments or change is per_compounding
            else ()
        ):
            decimals = "1 decimal" if places == 1 else f"{places} decimals"
            assumption = f"The rate per {period} period is rounded to {decimals} of a percent."
            is_second = plan.has_payments and change is per_compounding
            yield Convention(
                f"Rate per {period} to {decimals}",
                assumption,
                weight / 5 if is_second else weight,
                partial(change, places),
            )
    yield Convention(
        "Effective rate to 2 decimals",
        "The effective annual rate is rounded to 2 decimals of a percent.",
        0.004,
        lambda m: m._replace(effective_rate_places=2),
    )
    yield Convention(
        "The rate without its decimals",
        "The rate is cut to a whole percent.",
        0.01,
        lambda m: m._replace(rate=Decimal(int(m.rate * 100)) / 100),
        plan.rate * 100 % 1 != 0,
    )
