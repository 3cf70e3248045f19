"""The conventions that other tools follow. To add one, add an entry to its topic's table.

Conventions of different topics are tried together, and are applied in the order of `_TABLES`.
"""

from ....explain.subject import Option
from ....finance.plan import Plan
from . import charges, payments, rates, terms
from .model import Model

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


def options_for(plan: Plan) -> list[Option[Model]]:
    """By topic, and within one the likeliest first."""
    return [
        Option(topic, frozenset([topic]), convention)
        for topic, table in _TABLES.items()
        for convention in sorted(table(plan), key=lambda it: (-it.weight, it.name))
        if convention.applies
    ]
