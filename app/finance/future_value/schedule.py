"""An account's figures as they are shown: rounded totals, the rows of the schedule and the chart's points.

Each row is read straight from the account, so a late page costs no more than the first.
"""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from ..arithmetic import ONE, ZERO, ceil_div, decimal_context, rounded
from .account import Account, Position
from .plan import ChangeKind
from .timeline import price_growth

# An export computes this many rows at a time.
_ROWS_PER_BATCH = 500
# A chart has at most this many evenly spaced points, besides those at its changes and its end.
_MAX_SAMPLES = 60


class Totals(NamedTuple):
    """The rounded running totals at a moment. Rows are differences of these, so every column adds up."""

    contributions: Decimal  # the starting amount, plus what is paid in, less what is taken out
    taken_out: Decimal  # positive
    balance: Decimal
    real_balance: Decimal  # in today's money

    @property
    def interest(self) -> Decimal:
        """The interest so far, which is negative on a debt. It takes any odd cent left by rounding."""
        return self.balance - self.contributions


class ScheduleRow(NamedTuple):
    """One year or period of the schedule, rounded so that opening + payments + interest = closing."""

    number: int  # from 1
    opening: Decimal
    payments: Decimal  # everything paid in during the row, less everything taken out
    interest: Decimal
    closing: Decimal
    real_closing: Decimal  # in today's money
    taken_out: Decimal  # positive, and already counted in `payments`


class AccountSchedule:
    """The schedule of an account, by year or by period. Rows are numbered from 1, and computed on demand."""

    def __init__(self, account: Account, *, by_period: bool) -> None:
        plan = account.plan
        timeline = account.timeline
        self.account = account
        self.by_period = by_period or plan.in_periods
        self.per_year = plan.rows_per_year if by_period else 1  # rows a year
        self._ticks_per_row = timeline.ticks_per_year // self.per_year
        # A term of no length still needs a row for an amount paid at its start.
        has_rows = timeline.end or timeline.streams
        self.length = self.row_of(account.end) if has_rows else 0  # the number of rows
        self.ends_with_part_row = self.length * self._ticks_per_row > timeline.end
        with decimal_context(account.digits):
            self._opening_totals = round_totals(account, Position(account.as_paid(plan.pv), ZERO, ZERO))
        # The table and the chart share this cache.
        self._totals_by_row = {0: self._opening_totals}

    def tick(self, number: int) -> int:
        """Return the tick at which the row with this number ends."""
        return min(number * self._ticks_per_row, self.account.timeline.end)

    def row_of(self, tick: int) -> int:
        """Return the number of the row that holds an amount due at `tick`.

        An amount due between two rows is in the earlier one, or in the later if payments are in advance.
        """
        if self.account.plan.in_advance and tick < self.account.timeline.end:
            return tick // self._ticks_per_row + 1
        return max(ceil_div(tick, self._ticks_per_row), 1)

    def totals(self, numbers: Sequence[int]) -> list[Totals]:
        """Return the totals at the end of each of these rows, given in rising order. Row 0 is the start."""
        account = self.account
        plan = account.plan
        missing = [number for number in numbers if number not in self._totals_by_row]
        ticks = [self.tick(number) for number in missing]
        with decimal_context(account.digits):
            # Prices are carried from row to row, which saves raising to a high power.
            inflation = price_growth(plan).every(self.per_year)
            price_level = ONE
            previous_tick = 0
            positions = account.positions_at_row_ends(ticks)
            for number, tick, position in zip(missing, ticks, positions, strict=True):
                if plan.inflation:
                    elapsed = tick - previous_tick
                    price_level *= inflation.power(elapsed * self.per_year, account.timeline.ticks_per_year)
                    previous_tick = tick
                self._totals_by_row[number] = round_totals(account, position, price_level)
        return [self._totals_by_row[number] for number in numbers]

    def rows(self, first: int, last: int) -> list[ScheduleRow]:
        """Return the rows numbered `first` to `last` inclusive, or as many of them as there are."""
        rows = []
        with decimal_context(self.account.digits):
            totals = self.totals(range(first - 1, min(last, self.length) + 1))
            for number, (start, end) in enumerate(pairwise(totals), first):
                payments = end.contributions - start.contributions
                interest = end.balance - start.balance - payments
                taken_out = end.taken_out - start.taken_out
                rows.append(
                    ScheduleRow(
                        number, start.balance, payments, interest, end.balance, end.real_balance, taken_out
                    )
                )
        return rows

    def all_rows(self) -> Iterator[ScheduleRow]:
        """Yield every row, a batch at a time, so that an export never holds them all in memory."""
        for first in range(1, self.length + 1, _ROWS_PER_BATCH):
            yield from self.rows(first, first + _ROWS_PER_BATCH - 1)
            self._totals_by_row = {0: self._opening_totals}


def round_totals(account: Account, position: Position, price_level: Decimal = ONE) -> Totals:
    """Round a position to the currency's decimals, in such a way that its totals add up.

    `price_level` is what 1 at the start costs by then. Call this in the account's Decimal context.
    """
    places = account.plan.places
    put_in = account.as_paid(account.plan.pv) + position.paid_in
    balance = rounded(position.balance, places)
    contributions = rounded(put_in - position.taken_out, places)

    # The money in and the money out, each rounded, can be a cent off the contributions. That cent goes to
    # whichever is still moving at the end.
    if not position.taken_out:
        taken_out = ZERO.scaleb(-places)
    elif account.timeline.ends_taking_out or not position.paid_in:
        taken_out = rounded(put_in, places) - contributions
    else:
        taken_out = rounded(position.taken_out, places)

    real_balance = balance if price_level == ONE else rounded(position.balance / price_level, places)
    return Totals(contributions, taken_out, balance, real_balance)


def totals_at(account: Account, tick: int, position: Position) -> Totals:
    """Return the rounded totals of the position at `tick`, with today's money at that tick's prices."""
    with decimal_context(account.digits):
        price_level = price_growth(account.plan).over(account.timeline.time(tick))
        return round_totals(account, position, price_level)


def sample_curve(schedule: AccountSchedule, until: Account | None = None) -> list[tuple[int, Totals]]:
    """Return few enough points of an account to draw, as ticks with their totals, in order of time.

    The points are evenly spaced rows, and every change, so that no corner is lost. A one-off amount has a
    point before it and one after. The curve ends where the account `until` does, by default its own.
    """
    account = schedule.account
    timeline = account.timeline
    end = (until or account).end
    # The account may stop at zero before the curve ends.
    active_until = min(end, account.end)

    corner_ticks = set()
    jump_ticks = set()
    for change in account.plan.changes_in_term:
        tick = timeline.tick(change.after)
        if tick <= active_until:
            corner_ticks.add(tick)
            if change.kind is ChangeKind.ONCE:
                jump_ticks.add(tick)

    points = _sample_rows(schedule, end, skipped_ticks=corner_ticks | {end})
    with decimal_context(account.digits):
        for tick in corner_ticks:
            points.append((tick, totals_at(account, tick, account.position_before_changes(tick))))
        for tick in {*jump_ticks, end, active_until}:
            points.append((tick, totals_at(account, tick, account.position_or_closing(tick, tick))))
    # The sort is stable, so the point before a jump stays ahead of the point after it.
    return sorted(points, key=lambda point: point[0])


def _sample_rows(schedule: AccountSchedule, end: int, skipped_ticks: set[int]) -> list[tuple[int, Totals]]:
    """Return the tick and the totals at the start, and at the ends of evenly spaced rows before `end`."""
    row_count = schedule.row_of(end) if schedule.account.timeline.end else 0
    stride = max(ceil_div(row_count, _MAX_SAMPLES), 1)
    numbers = [number for number in range(0, row_count, stride) if schedule.tick(number) not in skipped_ticks]
    ticks = [schedule.tick(number) for number in numbers]
    return list(zip(ticks, schedule.totals(numbers), strict=True))
