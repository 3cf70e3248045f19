"""Tax, fees and inflation."""

from ....explain.subject import Convention, sets
from ....finance.arithmetic import ZERO
from ....finance.future_value.plan import Plan, Solve
from .figures import REAL
from .model import Charging, Deflating, Table, Taxing


def tax(plan: Plan) -> Table:
    if plan.tax:
        yield Convention("Tax at the end", 1.0, sets(taxing=Taxing.GAIN_AT_END))
        yield Convention("Tax each year", 0.6, sets(taxing=Taxing.EACH_YEAR))
        yield Convention("Before tax", 0.3, sets(tax=ZERO))
        yield Convention("Tax on everything", 0.08, sets(taxing=Taxing.ALL_AT_END))
        yield Convention("Tax after the fee", 0.3, sets(taxing=Taxing.RATE_AFTER_FEE), bool(plan.fee))


def fee(plan: Plan) -> Table:
    if plan.fee:
        yield Convention(
            "Fee from the balance, monthly", 0.3, sets(charging=Charging.MONTHLY), not plan.in_periods
        )
        yield Convention(
            "Fee from the balance and the new payment",
            0.15,
            sets(charging=Charging.MONTHLY_AFTER_PAYMENT),
            plan.has_payments and not plan.in_periods,
        )
        yield Convention("Fee from the balance, yearly", 0.25, sets(charging=Charging.YEAR_END))
        yield Convention("Fee from the balance, evenly", 0.25, sets(charging=Charging.EVENLY))
        yield Convention("Fee divided out", 0.03, sets(charging=Charging.DIVIDED))
        yield Convention("Before the fee", 0.2, sets(fee=ZERO))


def inflation(plan: Plan) -> Table:
    if not plan.inflation:
        return
    is_balance = plan.solve is Solve.FV
    shows = REAL if is_balance else None
    # Today's money is a figure of ours, which every search tries. It is here to be listed.
    yield Convention("In today’s money", 0, lambda m: m, is_balance, shows=REAL)
    for name, weight, deflating, applies in (
        ("Prices rising monthly", 0.15, Deflating.AT_END_MONTHLY, is_balance and not plan.in_periods),
        ("Inflation as a discount", 0.05, Deflating.AT_END_AS_DISCOUNT, is_balance),
        ("The real rate", 0.12, Deflating.REAL_RATE, True),
        ("The real rate, from the quoted rate", 0.15, Deflating.REAL_QUOTED_RATE, True),
        ("Rate minus inflation", 0.25, Deflating.SUBTRACTED, True),
    ):
        yield Convention(name, weight, sets(deflating=deflating), applies, shows=shows)
    yield Convention(
        "The target in today’s money", 0.4, sets(target_is_real=True), not is_balance and not plan.fv_is_real
    )
    yield Convention("The target as typed", 0.4, sets(target_is_real=False), plan.fv_is_real)
