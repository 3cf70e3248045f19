"""The conventions that other tools follow. To add one, add an entry to its topic's table.

Conventions of different topics are tried together, and are applied in the order of `_TABLES`.
"""

from ...finance.plan import Plan
from . import charges, payments, rates, terms
from .convention import Convention

TIMING, RATE_TYPE, COMPOUNDING = (
    "When payments are made",
    "What the rate means",
    "How often interest compounds",
)
BETWEEN, FREQUENCY = "Payments between compounding dates", "How often payments are made"
_TABLES = {
    TIMING: payments.timing,
    RATE_TYPE: rates.rate_type,
    COMPOUNDING: rates.compounding,
    BETWEEN: payments.between,
    FREQUENCY: payments.frequency,
    "How many payments, and how long": terms.count,
    "Days in a year": rates.days,
    "A rising payment": payments.rising,
    "Tax": charges.tax,
    "Fee": charges.fee,
    "Inflation": charges.inflation,
    "Rounding the rate": rates.rounding,
}


def conventions_for(plan: Plan) -> dict[str, list[Convention]]:
    """By topic, and the likeliest first."""
    tables = {topic: [it for it in table(plan) if it.applies] for topic, table in _TABLES.items()}
    return {topic: sorted(table, key=lambda it: (-it.weight, it.name)) for topic, table in tables.items()}
