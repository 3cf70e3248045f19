"""The calculators, in the header's order. Each is a folder that turns a query into a Report."""

from typing import Any

from . import future_value, loan, retirement
from .calculator import Calculator

CALCULATORS: tuple[Calculator[Any, Any], ...] = (
    future_value.CALCULATOR,
    loan.CALCULATOR,
    retirement.CALCULATOR,
)
