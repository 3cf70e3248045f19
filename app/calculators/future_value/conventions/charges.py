"""Tax, fees and inflation."""

from ....finance.arithmetic import ZERO
from ....finance.plan import Plan, Solve
from .figures import REAL
from .model import Charging, Deflating, Taxing
from .table import Table, convention, sets


def tax(plan: Plan) -> Table:
    if plan.tax:
        yield convention("Tax at the end", 1.0, sets(taxing=Taxing.GAIN_AT_END))
        yield convention("Tax each year", 0.6, sets(taxing=Taxing.EACH_YEAR))
        yield convention("Before tax", 0.3, sets(tax=ZERO))
        yield convention("Tax on everything", 0.08, sets(taxing=Taxing.ALL_AT_END))
        yield convention("Tax after the fee", 0.3, sets(taxing=Taxing.RATE_AFTER_FEE), bool(plan.fee))


def fee(plan: Plan) -> Table:
    if plan.fee:
        yield convention(
            "Fee from the balance, monthly", 0.3, sets(charging=Charging.MONTHLY), not plan.in_periods
        )
        yield convention(
            "Fee from the balance and the new payment",
            0.15,
            sets(charging=Charging.MONTHLY_AFTER_PAYMENT),
            plan.has_payments and not plan.in_periods,
        )
        yield convention("Fee from the balance, yearly", 0.25, sets(charging=Charging.YEAR_END))
        yield convention("Fee from the balance, evenly", 0.25, sets(charging=Charging.EVENLY))
        yield convention("Fee divided out", 0.03, sets(charging=Charging.DIVIDED))
        yield convention("Before the fee", 0.2, sets(fee=ZERO))


def inflation(plan: Plan) -> Table:
    if not plan.inflation:
        return
    is_balance = plan.solve is Solve.FV
    # Today's money is a figure of ours, which every search tries. It is here to be listed.
    yield convention("In today’s money", 0, lambda m: m, is_balance, REAL)
    yield convention(
        "Prices rising monthly",
        0.15,
        sets(deflating=Deflating.AT_END_MONTHLY),
        is_balance and not plan.in_periods,
        REAL,
    )
    yield convention(
        "Inflation as a discount", 0.05, sets(deflating=Deflating.AT_END_AS_DISCOUNT), is_balance, REAL
    )
    yield convention(
        "The target in today’s money", 0.4, sets(target_is_real=True), not is_balance and not plan.fv_is_real
    )
    yield convention("The target as typed", 0.4, sets(target_is_real=False), plan.fv_is_real)
    yield convention("The real rate", 0.08, sets(deflating=Deflating.REAL_RATE))
    yield convention("The real rate, from the quoted rate", 0.1, sets(deflating=Deflating.REAL_QUOTED_RATE))
    yield convention("Rate minus inflation", 0.15, sets(deflating=Deflating.SUBTRACTED))
