"""Tax, fees and inflation."""

from ...finance.arithmetic import ZERO
from ...finance.plan import Plan, Solve
from ..figures import Figure
from ..model import Charging, Deflating, Taxing
from .convention import Convention, Table


def tax(plan: Plan) -> Table:
    if plan.tax:
        yield Convention(
            "Tax at the end",
            "Tax is taken once, at the end, from the whole gain.",
            1.0,
            lambda m: m._replace(taxing=Taxing.GAIN_AT_END),
        )
        yield Convention(
            "Tax each year",
            "Tax is taken once a year, from that year’s gain.",
            0.6,
            lambda m: m._replace(taxing=Taxing.EACH_YEAR),
        )
        yield Convention("Before tax", "The figure is before tax.", 0.3, lambda m: m._replace(tax=ZERO))
        yield Convention(
            "Tax on everything",
            "Tax is taken at the end from the whole balance.",
            0.08,
            lambda m: m._replace(taxing=Taxing.ALL_AT_END),
        )
        yield Convention(
            "Tax after the fee",
            "The fee comes off the rate first, and tax is on what is left.",
            0.3,
            lambda m: m._replace(taxing=Taxing.RATE_AFTER_FEE),
            bool(plan.fee),
        )


def fee(plan: Plan) -> Table:
    if plan.fee:
        yield Convention(
            "Fee from the balance, monthly",
            "A twelfth of the fee is taken from the balance each month.",
            0.3,
            lambda m: m._replace(charging=Charging.MONTHLY),
            not plan.in_periods,
        )
        yield Convention(
            "Fee from the balance and the new payment",
            "A twelfth of the fee is taken each month, after the payment has gone in.",
            0.15,
            lambda m: m._replace(charging=Charging.MONTHLY_AFTER_PAYMENT),
            plan.has_payments and not plan.in_periods,
        )
        yield Convention(
            "Fee from the balance, yearly",
            "The fee is taken from the balance at the end of each year.",
            0.25,
            lambda m: m._replace(charging=Charging.YEAR_END),
        )
        yield Convention(
            "Fee from the balance, evenly",
            "The fee is taken from the balance: money grows by (1 + rate) × (1 − fee).",
            0.25,
            lambda m: m._replace(charging=Charging.EVENLY),
        )
        yield Convention(
            "Fee divided out",
            "Money grows by (1 + rate) ÷ (1 + fee).",
            0.03,
            lambda m: m._replace(charging=Charging.DIVIDED),
        )
        yield Convention(
            "Before the fee", "The figure is before the fee.", 0.2, lambda m: m._replace(fee=ZERO)
        )


def inflation(plan: Plan) -> Table:
    if not plan.inflation:
        return
    is_balance = plan.solve is Solve.FV
    # Today's money is a figure of ours, which every search tries. It is here to be listed.
    yield Convention(
        "In today’s money",
        "The result is divided by the rise in prices, to show it in today’s money.",
        0,
        lambda m: m,
        is_balance,
        Figure.REAL,
    )
    yield Convention(
        "Prices rising monthly",
        "Inflation compounds monthly.",
        0.15,
        lambda m: m._replace(deflating=Deflating.AT_END_MONTHLY),
        is_balance and not plan.in_periods,
        Figure.REAL,
    )
    yield Convention(
        "Inflation as a discount",
        "Money loses the inflation rate each year: it is multiplied by 1 − inflation.",
        0.05,
        lambda m: m._replace(deflating=Deflating.AT_END_AS_DISCOUNT),
        is_balance,
        Figure.REAL,
    )
    yield Convention(
        "The target in today’s money",
        "The target is raised by inflation.",
        0.4,
        lambda m: m._replace(target_is_real=True),
        not is_balance and not plan.fv_is_real,
    )
    yield Convention(
        "The target as typed",
        "The target is not raised by inflation.",
        0.4,
        lambda m: m._replace(target_is_real=False),
        plan.fv_is_real,
    )
    yield Convention(
        "The real rate",
        "The money grows at the real rate: (1 + effective rate) ÷ (1 + inflation) − 1.",
        0.08,
        lambda m: m._replace(deflating=Deflating.REAL_RATE),
    )
    yield Convention(
        "The real rate, from the quoted rate",
        "The quoted rate is replaced by (1 + rate) ÷ (1 + inflation) − 1, and then compounded.",
        0.1,
        lambda m: m._replace(deflating=Deflating.REAL_QUOTED_RATE),
    )
    yield Convention(
        "Rate minus inflation",
        "Inflation is subtracted from the rate, which is a rule of thumb.",
        0.15,
        lambda m: m._replace(deflating=Deflating.SUBTRACTED),
    )
