"""Amounts of one sign, evenly spaced, and level but for a yearly rise."""

from decimal import Decimal
from typing import NamedTuple

from .arithmetic import ONE, geometric_sum
from .plan import ChangeKind


class Stream(NamedTuple):
    """Times are ticks of a `Timeline`. Amounts are indexed from 0; a one-off is a stream of one."""

    kind: ChangeKind
    first: int
    gap: int
    length: int
    amount: Decimal  # the first
    rise: Decimal = ONE  # the factor, applied after every `per_rise` amounts
    per_rise: int = 1
    since_rise: int = 0  # how many of those have gone by at the first
    paid_on_last_day: bool = True  # whether a term that ends on one of its dates includes that amount
    change: int | None = None  # its place among the plan's changes

    @property
    def is_regular(self) -> bool:
        return self.kind is ChangeKind.PAYMENT

    def date(self, index: int) -> int:
        return self.first + index * self.gap

    def dates(self, after: int, through: int) -> range:
        first, gap = self.first, self.gap
        return range(first + self.made_through(after) * gap, first + self.made_through(through) * gap, gap)

    def made_through(self, tick: int) -> int:
        made = (tick - self.first) // self.gap + 1
        return 0 if made < 0 else made if made < self.length else self.length

    def amount_at(self, index: int) -> Decimal:
        return (
            self.amount
            if self.rise == ONE
            else self.amount * self.rise ** ((index + self.since_rise) // self.per_rise)
        )

    def rises_by(self, tick: int) -> bool:
        """Whether the amounts made up to then are not all the same."""
        return self.rise != ONE and self.made_through(tick) + self.since_rise > self.per_rise

    def levels(self, start: int, stop: int) -> tuple[int, int, int]:
        """Those amounts in three: how many before the first rise, the whole years, and how many after."""
        if self.rise == ONE:
            return stop - start, 0, 0
        head = min(-(start + self.since_rise) % self.per_rise, stop - start)
        return head, *divmod(stop - start - head, self.per_rise)

    def total(self, start: int, stop: int) -> Decimal:
        return self.amount * (stop - start) if self.rise == ONE else self.worth(start, stop, ONE)

    def worth(self, start: int, stop: int, step: Decimal) -> Decimal:
        """Amounts `start` up to `stop` on the date of the last, where each gap multiplies by `step`."""
        if self.rise == ONE:
            return self.amount * geometric_sum(step, stop - start)
        if stop - start == 1:
            return self.amount_at(start)
        head, years, tail = self.levels(start, stop)
        worth = self.amount_at(start) * geometric_sum(step, head)
        if years:
            year = step**self.per_rise
            last_year = self.amount_at(stop - tail - 1) * geometric_sum(step, self.per_rise)
            worth = worth * year**years + last_year * geometric_sum(year / self.rise, years)
        return worth * step**tail + self.amount_at(stop - 1) * geometric_sum(step, tail)
