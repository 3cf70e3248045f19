"""What a run of monthly amounts is worth on one date: as a formula, and as the figure that it should give."""

from decimal import Decimal
from fractions import Fraction
from functools import reduce
from operator import add
from typing import NamedTuple

from ....finance.arithmetic import ONE as UNITY
from ....finance.arithmetic import ZERO
from ....report.formulas import ONE, Expr, Symbol, annuity, grown, number, ratio, rising_annuity


class Rate(NamedTuple):
    name: str
    value: Decimal

    @property
    def symbol(self) -> Expr | None:
        return Symbol(self.name) if self.value else None

    def over(self, months: int) -> Expr:
        """The growth in so many months, which may be negative."""
        return grown(self.symbol, ONE if months == 12 else ratio(Fraction(months, 12))) if months else ONE


LEVEL = Rate("", ZERO)


class Valuation(NamedTuple):
    """A month on which to value amounts, and the return that carries them there."""

    month: int
    yearly: Rate
    monthly: Rate

    def worth(self, months: range, rise: Rate) -> Decimal:
        """Of 1 a month that rises once a year, counted from today."""
        growth, total, levels = UNITY + self.monthly.value, ZERO, {}
        for month in months:
            if (year := (month - 1) // 12) not in levels:
                levels[year] = (UNITY + rise.value) ** year
            total = total * growth + levels[year]
        return total * growth ** (self.month - months[-1])

    def formula(self, months: range, rise: Rate) -> Expr:
        """The same in closed form: the rest of a year, the whole years, and the start of another."""
        start, end = months[0] - 1, months[-1]
        if not rise.value:
            return self._level(end - start) * self.yearly.over(self.month - end)
        first_rise = min(-(-start // 12) * 12, end)
        last_rise, terms = max(end // 12 * 12, first_rise), []
        for since, until in ((start, first_rise), (first_rise, last_rise), (last_rise, end)):
            if count := until - since:
                amounts = (
                    self._level(count) if count <= 12 else self._level(12) * self._rising(count // 12, rise)
                )
                terms.append(rise.over(since // 12 * 12) * amounts * self.yearly.over(self.month - until))
        return reduce(add, terms)

    def _level(self, count: int) -> Expr:
        if count == 12 and self.yearly.value:
            return Symbol(self.yearly.name) / Symbol(self.monthly.name)
        return annuity(self.monthly.symbol, ONE if count == 1 else number(count))

    def _rising(self, years: int, rise: Rate) -> Expr:
        keeps_pace = rise.value == self.yearly.value
        return rising_annuity(
            self.yearly.symbol, ONE, Symbol(rise.name), number(years), keeps_pace=keeps_pace
        )
