"""What the rate means, and how it compounds."""

from decimal import Decimal

from ....explain.subject import Convention, sets
from ....finance.future_value.plan import Plan, Solve
from ....finance.limits import COMPOUNDINGS, NEVER
from .model import Table
from .words import in_words, say


def rate_type(plan: Plan) -> Table:
    yield Convention(
        "Rate read as effective",
        0.3,
        sets(is_effective=True),
        not plan.in_periods and not plan.rate_is_effective,
        is_technical=True,
    )
    yield Convention("Rate read as nominal", 0.6, sets(is_effective=False), plan.rate_is_effective)


def compounding(plan: Plan) -> Table:
    usual = {1: 0.2, 12: 0.25, 2: 0.15 if plan.pv < 0 else 0.04, 4: 0.05, 365: 0.06, 0: 0.015}
    for times in () if plan.in_periods else set(COMPOUNDINGS.values()) - {plan.compounding, NEVER}:
        weight = 0.5 if plan.has_payments and times == plan.frequency else usual.get(times, 0.003)
        reason = say.compounding(in_words(times), in_words(plan.compounding))
        yield Convention(f"Interest added {in_words(times)}", weight, sets(compounding=times), reason=reason)
    yield Convention("Simple interest throughout", 0.03, sets(compounding=NEVER), plan.compounding != NEVER)
    yield Convention("Compounded 360 times a year", 0.008, sets(compounding=360), not plan.in_periods)


def days(plan: Plan) -> Table:
    if not plan.in_periods:
        yield Convention("A 360-day year", 0.015, sets(rate_scale=Decimal(365) / 360))
        yield Convention("30-day months", 0.008, sets(rate_scale=Decimal(360) / 365))


def rounding(plan: Plan) -> Table:
    if plan.solve is Solve.RATE:
        return
    for period in ("payment", "compounding") if plan.has_payments else ("compounding",):
        is_second = plan.has_payments and period == "compounding"
        for places, weight in {1: 0.008, 2: 0.012, 3: 0.008, 4: 0.008}.items():
            decimals = "1 decimal" if places == 1 else f"{places} decimals"
            yield Convention(
                f"Rate per {period} to {decimals}",
                weight / 5 if is_second else weight,
                sets(**{f"{period}_rate_places": places}),
                reason=say.rounded_rate(period, decimals),
            )
    yield Convention("Effective rate to 2 decimals", 0.004, sets(effective_rate_places=2))
    yield Convention(
        "The rate without its decimals",
        0.01,
        lambda m: m._replace(rate=Decimal(int(m.rate * 100)) / 100),
        plan.rate * 100 % 1 != 0,
    )
