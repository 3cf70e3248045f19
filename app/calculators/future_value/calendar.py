"""Ages and dates for the moments of a plan. They are labels: no figure depends on them."""

from decimal import Decimal
from fractions import Fraction
from math import floor
from typing import NamedTuple

from ...finance.dates import Month
from ...inputs.dates import name_month


class Calendar(NamedTuple):
    start: Month | None
    age: Decimal | None

    def label(self, time: Fraction, *, short: bool = False) -> str:
        """“age 65, March 2057”, or as much of that as is known."""
        parts = [] if self.age is None else [f"age {floor(Fraction(self.age) + time)}"]
        if self.start:
            years, month = divmod(self.start.month - 1 + floor(time * 12), 12)
            parts.append(name_month(Month(self.start.year + years, month + 1), short=short))
        return ", ".join(parts)
