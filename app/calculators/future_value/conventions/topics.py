"""The conventions that other tools follow. To add one, add an entry to its topic's table.

Conventions of different topics are tried together, and are applied in the order of `_TABLES`.
"""

from ....explain.subject import Convention, by_topic
from ....finance.future_value.plan import Plan
from . import bundles, charges, payments, rates, terms
from .model import Model
from .words import in_words, say

_TABLES = {
    "Kinds of calculator": bundles.bundles_for,
    bundles.TIMING: payments.timing,
    "Withdrawals": payments.withdrawals,
    bundles.RATE_TYPE: rates.rate_type,
    bundles.COMPOUNDING: rates.compounding,
    bundles.BETWEEN: payments.between,
    bundles.FREQUENCY: payments.frequency,
    "How many payments, and how long": terms.count,
    "When lump sums fall": terms.lump_sums,
    "When stages begin": terms.stages,
    "Payments in today’s money": terms.todays_money,
    "Days in a year": rates.days,
    "A rising payment": payments.rising,
    "Tax": charges.tax,
    "Fee": charges.fee,
    "Inflation": charges.inflation,
    "Rounding the rate": rates.rounding,
}


def conventions_for(plan: Plan) -> list[Convention[Model]]:
    """By topic, and within one the likeliest first."""
    tables = {topic: sorted(it(plan), key=lambda it: (-it.weight, it.name)) for topic, it in _TABLES.items()}
    payment = "withdrawal" if plan.pmt < 0 else "payment"
    words = in_words(plan.compounding), in_words(plan.frequency), plan.unit, payment
    return by_topic(tables, lambda name: say.reason(name, *words))
