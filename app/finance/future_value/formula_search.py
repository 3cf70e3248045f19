"""Finding when a `FormulaAccount` first reaches zero or a target, without visiting every payment.

The balance can rise and then fall, so plain bisection could miss the first time that it gets there. But at
evenly spaced ticks of one stage, the balance is a sum of a few geometric terms, and such a sum can change
sign only a few times. `find_first_nonnegative` uses that to search a range of any length in a few dozen
evaluations. `FormulaSearch` cuts a plan into the ranges in which it holds.

Here the "height" at a tick is the search's progress there, which is negative until the goal is met. The
"ratios" are the factors by which the height's terms are multiplied from one point of a range to the next.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from functools import cache
from itertools import pairwise, product
from typing import TYPE_CHECKING

from ..arithmetic import ONE, ceil_div, sign
from .account import Crossing, Progress
from .plan import ChangeKind
from .timeline import BEFORE_START, Stage, price_growth

if TYPE_CHECKING:
    from .formula_account import FormulaAccount

Height = Callable[[int], Decimal]

# A sum of this many geometric terms, or fewer, changes sign at most once.
_MAX_TERMS_FOR_ONE_SIGN_CHANGE = 2
# In a range longer than this, the first eighth is searched before the rest.
_LONG_RANGE = 400
_NEAR_PART_DIVISOR = 8


class FormulaSearch:
    """The searches through time in one account. Times are ticks, and `points` are evenly spaced ticks."""

    def __init__(self, account: "FormulaAccount") -> None:
        self._account = account
        self._plan = account.plan
        self._timeline = account.timeline

    def find_crossings(self, margin: Decimal) -> Iterator[Crossing]:
        """Yield, in order, each amount that takes the balance `margin` or more past zero."""
        account = self._account
        since = BEFORE_START
        # The side of zero that the balance is on: 1 for savings, and −1 for a debt.
        side = int(self._plan.pv.compare(0))
        if side == 0:
            first_tick = self._find_first_tick_with_money()
            if first_tick is None:
                return
            since = first_tick
            side = sign(account.position(first_tick, first_tick).balance)

        while (tick := self._find_next_tick_past_zero(since, side, margin)) is not None:
            before = account.position(tick, tick - 1).balance
            # With two rates, interest alone may have carried the balance across before the amount was due.
            if sign(before) != -side:
                yield account.build_crossing(tick, due=self._timeline.net_due(tick), needed=-before)
            since = tick
            side = -side

    def find_first_period(self, progress: Progress, first: int, last: int) -> int | None:
        """Return the shortest term, of `first` to `last` periods, that brings `progress` to 0 or more."""
        timeline = self._timeline
        period = timeline.ticks_per_period

        def height(tick: int) -> Decimal:
            # The balance is that of a term that ends here, which leaves out amounts paid in advance.
            before = self._account.position(tick, tick - 1).balance
            last_amounts = sum(
                amount for stream, amount in timeline.amounts_due(tick) if stream.paid_on_last_day
            )
            return progress(tick, before + last_amounts)

        for stage_index, stage in enumerate(timeline.stages):
            earliest = max(ceil_div(stage.start, period), first)
            latest = min(stage.end // period, last)
            period_ends = range(earliest * period, latest * period + 1, period)
            found = self._search_stage(stage_index, progress, height, period_ends)
            if found is not None:
                return found // period
        return None

    def _find_first_tick_with_money(self) -> int | None:
        """Return the first tick at which the amounts due do not cancel out."""
        timeline = self._timeline
        # Streams that cancel on two dates in a row go on cancelling, so each one's first two are enough.
        candidates: set[int] = set()
        for stream in timeline.streams:
            candidates.update(stream.dates(BEFORE_START, timeline.end)[:2])
        for tick in sorted(candidates):
            if sign(timeline.net_due(tick)):
                return tick
        return None

    def _find_next_tick_past_zero(self, since: int, side: int, margin: Decimal) -> int | None:
        """Return the first due date after `since` that leaves the balance `margin` or more past zero.

        `side` is the sign that the balance has until then.
        """

        def progress(tick: int, balance: Decimal) -> Decimal:
            return -side * balance - margin

        def height(tick: int) -> Decimal:
            return progress(tick, self._account.position(tick, tick).balance)

        for stage_index, stage in enumerate(self._timeline.stages):
            moves_towards_zero = [stream.amount * side < 0 for stream in stage.streams]
            if not any(moves_towards_zero):
                continue
            # At one rate, amounts that all go one way cannot bring the balance back.
            crosses_once_at_most = all(moves_towards_zero) and not self._plan.has_two_rates
            ticks_found = []
            for stream in stage.streams:
                due_dates = stream.dates(max(since, stage.since), stage.through)
                if crosses_once_at_most:
                    found = find_first_nonnegative(height, due_dates, ratios=())
                else:
                    found = self._search_stage(stage_index, progress, height, due_dates)
                if found is not None:
                    ticks_found.append(found)
            if ticks_found:
                return min(ticks_found)
        return None

    def _search_stage(
        self, stage_index: int, progress: Progress, height: Height, points: range
    ) -> int | None:
        """Return the first of `points`, all in one stage, at which the height is 0 or more."""
        if not self._may_reach(stage_index, progress, points):
            return None
        stage = self._timeline.stages[stage_index]
        ratios = self._list_ratios(stage_index, points.step)

        points_per_year = self._timeline.ticks_per_year // points.step
        middle = len(points) // 2
        can_turn = len(ratios) > _MAX_TERMS_FOR_ONE_SIGN_CHANGE
        if can_turn and 1 < points_per_year < middle and _list_yearly_breaks(stage):
            # Every year would need a search of its own, so whole halves are ruled out where they can be.
            for half in (points[:middle], points[middle:]):
                found = self._search_stage(stage_index, progress, height, half)
                if found is not None:
                    return found
            return None

        # An amount on the stage's first or last tick is not part of the pattern, so those are searched apart.
        inner_start = bisect_left(points, stage.start + 1)
        inner_stop = bisect_left(points, stage.end)
        runs = [
            points[:inner_start],
            *self._split_into_runs(stage_index, height, points[inner_start:inner_stop]),
            points[max(inner_start, inner_stop) :],
        ]
        for run in runs:
            if self._may_reach(stage_index, progress, run):
                found = find_first_nonnegative(height, run, ratios)
                if found is not None:
                    return found
        return None

    def _may_reach(self, stage_index: int, progress: Progress, points: range) -> bool:
        """Return False if bounds on the balance show that the goal is not met at any of `points`."""
        if len(points) <= 2:
            # Trying them costs no more than working out the bounds.
            return True
        start = points[0]
        end = points[-1]
        extremes = self._bound_balance(stage_index, start, end)
        return any(progress(tick, balance) >= 0 for tick, balance in product((start, end), extremes))

    def _bound_balance(self, stage_index: int, start: int, end: int) -> tuple[Decimal, Decimal]:
        """Return the least and the most that the balance can be between two ticks of a stage."""
        account = self._account
        rates = account.stage_rates[stage_index]
        first = account.move_bookmark(start, start - 1)
        last = account.pots_at(end, end)
        lump_factor = account.growth_factor(rates.lump, end - start)
        payment_factor = account.growth_factor(rates.payment, end - start)

        # Discounted to the start, each pot only rises. So the balance is least with the money in as it was
        # at first and the money out as it is at last, and most the other way round.
        least = (
            first.lumps_in - last.lumps_out / lump_factor,
            first.payments_in - last.payments_out / payment_factor,
        )
        most = (
            last.lumps_in / lump_factor - first.lumps_out,
            last.payments_in / payment_factor - first.payments_out,
        )
        # Each is then grown by none or all of the interest, and by none or all of what lumps earn on top.
        bounds = []
        for lumps, payments in (least, most):
            for extra_on_lumps in (ONE, lump_factor / payment_factor):
                for factor in (ONE, payment_factor):
                    bounds.append((lumps * extra_on_lumps + payments) * factor)
        return min(bounds), max(bounds)

    def _list_ratios(self, stage_index: int, step: int) -> list[Decimal]:
        """Return the factor by which each term of a height is multiplied in `step` ticks of a stage."""
        account = self._account
        plan = self._plan
        rates = account.stage_rates[stage_index]
        # Level payments give a constant term, and one that grows with interest.
        ratios = [ONE, account.growth_factor(rates.payment, step)]
        if plan.has_two_rates:
            ratios.append(account.growth_factor(rates.lump, step))
        if plan.fv_is_real and plan.inflation:
            ratios.append(account.growth_factor(price_growth(plan), step))
        if step == self._timeline.ticks_per_year:
            streams = self._timeline.stages[stage_index].streams
            ratios += [stream.rise for stream in streams if stream.rise != ONE]
        return ratios

    def _split_into_runs(self, stage_index: int, height: Height, points: range) -> list[range]:
        """Split `points` at each yearly rise or amount, so that in each run the height is a geometric sum.

        Years that cannot hold the answer are left out where that is quick to tell.
        """
        breaks = _list_yearly_breaks(self._timeline.stages[stage_index])
        points_per_year = self._timeline.ticks_per_year // points.step
        if points_per_year == 1 or not breaks:
            return [points]

        # A phase is a point's index within its year. A run starts at a break, and again just after it.
        start_phases = set()
        for break_tick in breaks:
            for tick in (break_tick, break_tick + 1):
                first_index_from_tick = ceil_div(tick - points.start, points.step)
                start_phases.add(first_index_from_tick % points_per_year)

        if len(self._list_ratios(stage_index, points.step)) == _MAX_TERMS_FOR_ONE_SIGN_CHANGE:
            indexes = self._find_deciding_year(stage_index, height, points, start_phases)
        else:
            indexes = range(len(points))

        cuts = {indexes.start, indexes.stop}
        for phase in start_phases:
            offset = (phase - indexes.start) % points_per_year
            cuts.update(indexes[offset::points_per_year])
        return [points[start:stop] for start, stop in pairwise(sorted(cuts))]

    def _find_deciding_year(
        self, stage_index: int, height: Height, points: range, start_phases: set[int]
    ) -> range:
        """Return the indexes of the one year of `points` in which the height can first reach 0.

        The height must move only one way within each run. It is then highest at an end of a run, so it is
        enough to follow the ends of the runs from year to year.
        """
        points_per_year = self._timeline.ticks_per_year // points.step
        yearly_ratios = self._list_ratios(stage_index, self._timeline.ticks_per_year)
        end_phases = [(phase - 1) % points_per_year for phase in start_phases]

        first_reached = len(points)
        for phase in {0, *start_phases, *end_phases}:
            found = find_first_nonnegative(height, points[phase::points_per_year], yearly_ratios)
            if found is not None:
                first_reached = min(first_reached, points.index(found))
        return range(max(first_reached - points_per_year, 0), min(first_reached + 1, len(points)))


def _list_yearly_breaks(stage: Stage) -> list[int]:
    """Return one tick for each thing that breaks the stage's pattern yearly: a rise, or a yearly amount."""
    return [
        stream.tick_at(stream.first_index_at_rise)
        for stream in stage.streams
        if stream.rise != ONE or stream.kind is ChangeKind.YEARLY
    ]


def find_first_nonnegative(height: Height, points: range, ratios: Sequence[Decimal]) -> int | None:
    """Return the first of `points` at which `height` is 0 or more, or None if there is none.

    `height` must be a sum of terms, each multiplied by one of the `ratios` from a point to the next. A
    straight line counts as two terms with a ratio of 1. Give no ratios for a height that is known to change
    sign at most once.

    >>> ratios = [Decimal(2), Decimal(1), Decimal(1)]
    >>> find_first_nonnegative(lambda x: 10 * x - Decimal(2) ** x - 15, range(60), ratios)
    2
    """
    if not points:
        return None
    if len(ratios) > _MAX_TERMS_FOR_ONE_SIGN_CHANGE and len(points) > _LONG_RANGE:
        # The noise in a huge height far off could hide a turn nearby, so look nearby first.
        near_count = len(points) // _NEAR_PART_DIVISOR
        found = find_first_nonnegative(height, points[:near_count], ratios)
        if found is not None:
            return found
        points = points[near_count:]

    @cache
    def height_at(index: int) -> Decimal:
        return height(points[index])

    def is_reached(index: int) -> bool:
        return height_at(index) >= 0

    first_untried = 0
    for boundary in _separate_sign_changes(height_at, len(points) - 1, ratios):
        if is_reached(boundary):
            return points[bisect_left(range(boundary), True, lo=first_untried, key=is_reached)]
        first_untried = boundary + 1
    return None


def _separate_sign_changes(height_at: Height, last: int, ratios: Sequence[Decimal]) -> list[int]:
    """Return rising indexes from 0 to `last`, with at most one change of sign between each and the next.

    A sum h of two terms cannot change sign twice. With more terms, the slope h(j + 1) − ratio × h(j) has one
    term fewer, and h(j) ÷ ratio^j moves one way for as long as that slope keeps its sign. So the indexes
    wanted are those at which the slope changes sign, and they are found by recursion.
    """
    if len(ratios) <= _MAX_TERMS_FOR_ONE_SIGN_CHANGE or last < 2:
        return [0, last]
    ratio, *other_ratios = ratios

    def slope(index: int) -> Decimal:
        return height_at(index + 1) - ratio * height_at(index)

    def find_turn(left: int, right: int) -> int:
        left_sign = sign(slope(left))
        return bisect_left(range(right), True, lo=left, key=lambda index: sign(slope(index)) != left_sign)

    turns = []
    for left, right in pairwise(_separate_sign_changes(slope, last - 1, other_ratios)):
        if sign(slope(left)) != sign(slope(right)):
            turns.append(find_turn(left, right))
    return [0, *turns, last]
