"""The schedule. Each page comes straight from the account, so a late one costs no more than the first."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise
from math import ceil
from typing import NamedTuple

from ..arithmetic import ONE, ZERO, decimal_context, rounded
from .account import Account, Position
from .plan import ChangeKind
from .timeline import price_growth

_BATCH = 500


class Totals(NamedTuple):
    """Rounded running totals. Rows are differences of these, which is why every column adds up."""

    contributions: Decimal  # the starting amount, plus what is paid in, less what is taken out
    taken_out: Decimal
    balance: Decimal
    real_balance: Decimal

    @property
    def interest(self) -> Decimal:
        return self.balance - self.contributions


def totals_of(account: Account, position: Position, prices: Decimal = ONE) -> Totals:
    places, put_in = account.plan.places, account.as_paid(account.plan.pv) + position.paid_in
    balance, contributions = rounded(position.balance, places), rounded(put_in - position.taken_out, places)
    # Of the money in and out, the odd cent goes to whichever is still moving at the end.
    if not position.taken_out:
        taken_out = ZERO.scaleb(-places)
    elif account.timeline.ends_taking_out or not position.paid_in:
        taken_out = rounded(put_in, places) - contributions
    else:
        taken_out = rounded(position.taken_out, places)
    real = balance if prices == ONE else rounded(position.balance / prices, places)
    return Totals(contributions, taken_out, balance, real)


def totals_at(account: Account, tick: int, position: Position) -> Totals:
    with decimal_context(account.digits):
        return totals_of(account, position, price_growth(account.plan).over(account.timeline.time(tick)))


class ScheduleRow(NamedTuple):
    number: int
    opening: Decimal
    payments: Decimal  # net
    interest: Decimal
    closing: Decimal
    real_closing: Decimal
    taken_out: Decimal


class AccountSchedule:
    def __init__(self, account: Account, *, by_period: bool) -> None:
        plan, line = account.plan, account.timeline
        self.account = account
        self.by_period = by_period or plan.in_periods
        self.per_year = plan.rows_per_year if by_period else 1
        self._span = line.year // self.per_year
        # A term of no length still needs a row for an amount paid at its start.
        self.length = self.row_of(account.end) if line.end or line.streams else 0
        self.ends_with_part_row = self.length * self._span > line.end
        with decimal_context(account.digits):
            self._start = totals_of(account, Position(account.as_paid(plan.pv), ZERO, ZERO))
        self._known = {0: self._start}

    def tick(self, number: int) -> int:
        """When a row ends."""
        return min(number * self._span, self.account.timeline.end)

    def row_of(self, tick: int) -> int:
        """The row that holds an amount due then."""
        if self.account.plan.in_advance and tick < self.account.timeline.end:
            return tick // self._span + 1
        return max(-(-tick // self._span), 1)

    def totals(self, numbers: Sequence[int]) -> list[Totals]:
        """At the end of these rows, in order; row 0 is the start. The table and the chart share them."""
        account, plan, line = self.account, self.account.plan, self.account.timeline
        missing = [number for number in numbers if number not in self._known]
        with decimal_context(account.digits):
            growth, prices, then = price_growth(plan).every(self.per_year), ONE, 0
            ticks = [self.tick(number) for number in missing]
            for number, tick, position in zip(missing, ticks, account.along(ticks), strict=True):
                if plan.inflation:
                    prices, then = prices * growth.power((tick - then) * self.per_year, line.year), tick
                self._known[number] = totals_of(account, position, prices)
        return [self._known[number] for number in numbers]

    def rows(self, first: int, last: int) -> list[ScheduleRow]:
        rows, numbers = [], range(first - 1, min(last, self.length) + 1)
        with decimal_context(self.account.digits):
            for number, (start, end) in enumerate(pairwise(self.totals(numbers)), first):
                paid, out = end.contributions - start.contributions, end.taken_out - start.taken_out
                interest = end.balance - start.balance - paid
                rows.append(
                    ScheduleRow(number, start.balance, paid, interest, end.balance, end.real_balance, out)
                )
        return rows

    def all_rows(self) -> Iterator[ScheduleRow]:
        """For an export, which need not hold them all at once."""
        for first in range(1, self.length + 1, _BATCH):
            yield from self.rows(first, first + _BATCH - 1)
            self._known = {0: self._start}


# A plan's course in few enough points to draw, with every corner kept.


MAX_SAMPLES = 60


def sample_curve(schedule: AccountSchedule, until: Account | None = None) -> list[tuple[int, Totals]]:
    """Ticks and totals, as far as `until` runs. A one-off amount has a point before it and one after."""
    account, line = schedule.account, schedule.account.timeline
    end = (until or account).end
    rows = schedule.row_of(end) if line.end else 0
    changes = [(line.tick(change.after), change.kind) for change in account.plan.changes_in_term]
    corners = {tick for tick, _ in changes if tick <= min(end, account.end)}
    sampled = {number: schedule.tick(number) for number in range(0, rows, ceil(rows / MAX_SAMPLES) or 1)}
    sampled = {number: tick for number, tick in sampled.items() if tick != end and tick not in corners}
    points = list(zip(sampled.values(), schedule.totals(list(sampled)), strict=True))
    with decimal_context(account.digits):
        points += [(tick, totals_at(account, tick, account.before_changes(tick))) for tick in corners]
        jumps = {tick for tick, kind in changes if kind is ChangeKind.ONCE and tick in corners}
        for tick in {*jumps, end, min(end, account.end)}:
            position = account.until_the_end(tick, tick)
            points.append((tick, totals_at(account, tick, position)))
    return sorted(points, key=lambda point: point[0])
