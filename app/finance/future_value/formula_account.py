"""An account run by formula, stage by stage: the cost does not depend on the number of payments."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from ..arithmetic import NOISE, ONE, ZERO, sign
from ..rates import Growth
from .account import Account, Crossing, Position, Progress
from .plan import ChangeKind, Plan
from .timeline import Stage, Stream, Timeline, price_growth

# Where a sum of exponentials first stops being negative, in a few dozen looks however long the range.


_SHORT = 400

Height = Callable[[int], Decimal]


def first_reaching(height: Height, points: range, ratios: Sequence[Decimal]) -> int | None:
    """`height` is a sum of terms, each multiplied by one of the `ratios` from a point to the next.

    Give no ratios for a height that is known to change sign at most once.

    >>> first_reaching(lambda x: 10 * x - Decimal(2) ** x - 15, range(60), [Decimal(r) for r in (2, 1, 1)])
    2
    """
    if len(ratios) > 2 and len(points) > _SHORT:
        # The noise in a vast height far off could hide a turn nearby, so look nearby first.
        near = first_reaching(height, points[: len(points) // 8], ratios)
        return near if near is not None else _first_reaching(height, points[len(points) // 8 :], ratios)
    return _first_reaching(height, points, ratios) if points else None


def _first_reaching(height: Height, points: range, ratios: Sequence[Decimal]) -> int | None:
    at = cache(lambda index: height(points[index]))
    below = -1
    for edge in _edges(at, len(points) - 1, ratios):
        if at(edge) >= 0:
            return points[bisect_left(range(edge), True, lo=below + 1, key=lambda index: at(index) >= 0)]
        below = edge
    return None


def _edges(at: Height, last: int, ratios: Sequence[Decimal]) -> list[int]:
    """Indexes from 0 to `last`, between which `at` changes sign at most once.

    Two terms cannot do so twice. With more, at(j + 1) − ratio × at(j) has a term fewer, and for as
    long as it keeps its sign, at(j) ÷ ratio^j moves one way.
    """
    if len(ratios) <= 2 or last < 2:
        return [0, last]
    ratio, *others = ratios

    def slope(index: int) -> Decimal:
        return at(index + 1) - ratio * at(index)

    def turn(left: int, right: int) -> int:
        return bisect_left(range(right), True, lo=left, key=lambda j: sign(slope(j)) != sign(slope(left)))

    stretches = pairwise(_edges(slope, last - 1, others))
    return [0, *(turn(a, b) for a, b in stretches if sign(slope(a)) != sign(slope(b))), last]


class Pots(NamedTuple):
    """The balance at a tick, as what has been added and taken, each grown.

    Regular payments are kept apart from lump sums, since the separate method gives them another rate.
    """

    tick: int
    through: int
    lumps_in: Decimal
    lumps_out: Decimal
    payments_in: Decimal
    payments_out: Decimal
    paid_in: Decimal
    taken_out: Decimal

    @property
    def lumps(self) -> Decimal:
        return self.lumps_in - self.lumps_out

    @property
    def payments(self) -> Decimal:
        return self.payments_in - self.payments_out

    @property
    def size(self) -> Decimal:
        return self.lumps_in + self.lumps_out + self.payments_in + self.payments_out

    @property
    def position(self) -> Position:
        balance = self.lumps_in - self.lumps_out + self.payments_in - self.payments_out
        return Position(balance, self.paid_in, self.taken_out)


class FormulaAccount(Account):
    def __init__(self, plan: Plan, timeline: Timeline | None = None) -> None:
        super().__init__(plan, timeline)
        self._latest: dict[int | None, tuple[int, Decimal]] = {}
        self._throughs = [stage.through for stage in self.timeline.stages]
        # The start, and then the close of each stage.
        self.pots = [Pots(0, -1, max(plan.pv, ZERO), max(-plan.pv, ZERO), ZERO, ZERO, ZERO, ZERO)]
        for number, stage in enumerate(self.timeline.stages):
            self.pots.append(self._advance(number, self.pots[-1], stage.end, stage.through))
        reached, self._bookmark = self.pots, self.pots[0]
        # Money that only ever goes one way cannot reach zero.
        if plan.stops and all(self.sides()) and (stop := next(self._reaching_zero(-NOISE), None)):
            self.stop = self.emptied_by = stop
            reached = [
                *(pots for pots in self.pots if pots.tick <= stop.tick),
                self.pots_at(stop.tick, stop.tick),
            ]
        last = reached[-1].position
        self.closing = last.emptied(self.stop) if self.stop else last
        self.size = max([pots.size for pots in reached])

    def pots_at(self, tick: int, through: int) -> Pots:
        """From the bookmark where that is on the way, which saves raising to a high power."""
        number, mark = bisect_left(self._throughs, through), self._bookmark
        is_on_the_way = self.pots[number].through < mark.through <= through and mark.tick <= tick
        return self._advance(number, mark if is_on_the_way else self.pots[number], tick, through)

    def position(self, tick: int, through: int) -> Position:
        return self.pots_at(tick, through).position

    def along(self, ticks: Iterable[int]) -> Iterator[Position]:
        end = self.end
        for tick in ticks:
            if (through := self.timeline.through(tick)) >= end:
                yield self.closing
            else:
                self._bookmark = self.pots_at(tick, through)
                yield self._bookmark.position

    def sides(self) -> tuple[Decimal, Decimal]:
        last = self.pots[-1]
        return last.lumps_in + last.payments_in, last.lumps_out + last.payments_out

    def start_grown(self) -> Decimal:
        grown = self.plan.pv
        for stage, rates in zip(self.timeline.stages, self.stage_rates, strict=True):
            grown *= self.grown(rates.lump, stage.end - stage.start)
        return grown

    def grown(self, growth: Growth, ticks: int) -> Decimal:
        return growth.power(ticks * growth.per_year, self.timeline.year) if ticks else ONE

    def _advance(self, number: int, pots: Pots, tick: int, through: int) -> Pots:
        """From one moment of a stage to a later one."""
        rates = self.stage_rates[number]
        then, since, lumps_in, lumps_out, payments_in, payments_out, paid_in, taken_out = pots
        factor = self.grown(rates.lump, tick - then)
        lumps_in, lumps_out = lumps_in * factor, lumps_out * factor
        if payments_in or payments_out:
            factor = factor if rates.payment is rates.lump else self.grown(rates.payment, tick - then)
            payments_in, payments_out = payments_in * factor, payments_out * factor
        for stream in self.timeline.stages[number].streams:
            start, stop = stream.made_through(since), stream.made_through(through)
            if start == stop:
                continue
            growth = rates.payment if (is_regular := stream.is_regular) else rates.lump
            if stop - start == 1:
                worth = paid = self._amount_at(stream, start)
            else:
                paid = stream.total(start, stop)
                worth = stream.worth(
                    start, stop, growth.factor if is_regular else self.grown(growth, stream.gap)
                )
            if wait := tick - stream.date(stop - 1):
                worth *= self.grown(growth, wait)
            lump, payment = (ZERO, worth) if is_regular else (worth, ZERO)
            if paid > 0:
                lumps_in, payments_in, paid_in = lumps_in + lump, payments_in + payment, paid_in + paid
            else:
                lumps_out, payments_out, taken_out = (
                    lumps_out - lump,
                    payments_out - payment,
                    taken_out - paid,
                )
        return Pots(tick, through, lumps_in, lumps_out, payments_in, payments_out, paid_in, taken_out)

    def _amount_at(self, stream: Stream, index: int) -> Decimal:
        """A schedule asks for each in turn, and the one before saves raising to a high power."""
        known, amount = self._latest.get(stream.change, (0, stream.amount))
        if index != known + 1:
            amount = stream.amount_at(index)
        elif (index + stream.since_rise) % stream.per_rise == 0:
            amount *= stream.rise
        self._latest[stream.change] = index, amount
        return amount

    def crossings(self) -> Iterator[Crossing]:
        if self.plan.stops or not all(self.sides()):
            return iter([self.stop] if self.stop else [])
        return self._reaching_zero(NOISE)

    def _reaching_zero(self, margin: Decimal) -> Iterator[Crossing]:
        """Each amount that takes the balance `margin` or more past zero."""
        since, side = -1, int(self.plan.pv.compare(0))
        if not side:
            if (first := self._first_moment_with_money()) is None:
                return
            since, side = first, sign(self.position(first, first).balance)
        while (tick := self._first_moment_past(since, side, margin)) is not None:
            before = self.position(tick, tick - 1).balance
            # At two rates, interest alone may have carried it across.
            if sign(before) != -side:
                yield self.crossing_at(tick, self.timeline.net_due(tick), -before)
            since, side = tick, -side

    def _first_moment_with_money(self) -> int | None:
        firsts = sorted(
            {tick for it in self.timeline.streams for tick in it.dates(-1, self.timeline.end)[:2]}
        )
        return next((tick for tick in firsts if sign(self.timeline.net_due(tick))), None)

    def _first_moment_past(self, since: int, side: int, margin: Decimal) -> int | None:
        def progress(tick: int, balance: Decimal) -> Decimal:
            return -side * balance - margin

        def beyond(tick: int) -> Decimal:
            return progress(tick, self.position(tick, tick).balance)

        for number, stage in enumerate(self.timeline.stages):
            against = [stream.amount * side < 0 for stream in stage.streams]
            if not any(against):
                continue
            # At one rate, amounts that all go one way cannot bring the balance back.
            is_final = all(against) and not self.plan.has_two_rates
            dates = [stream.dates(max(since, stage.since), stage.through) for stream in stage.streams]
            found = [
                first_reaching(beyond, it, ()) if is_final else self._search(number, progress, beyond, it)
                for it in dates
            ]
            if ticks := [tick for tick in found if tick is not None]:
                return min(ticks)
        return None

    def first_period(self, progress: Progress, first: int, last: int) -> int | None:
        line = self.timeline

        def height(tick: int) -> Decimal:
            balance = self.position(tick, tick - 1).balance
            return progress(tick, balance + sum(due for it, due in line.due(tick) if it.paid_on_last_day))

        for number, stage in enumerate(line.stages):
            earliest, latest = max(-(-stage.start // line.period), first), min(stage.end // line.period, last)
            ends = range(earliest * line.period, latest * line.period + 1, line.period)
            if (tick := self._search(number, progress, height, ends)) is not None:
                return tick // line.period
        return None

    def _search(self, number: int, progress: Progress, height: Height, points: range) -> int | None:
        """The first of some evenly spaced ticks of a stage at which `height`, the progress there, is 0."""
        if not self._may_reach(number, progress, points):
            return None
        stage, ratios = self.timeline.stages[number], self._ratios(number, points.step)
        if len(ratios) > 2 and 1 < self.timeline.year // points.step < len(points) // 2 and _turns(stage):
            # Every year would need its own search, so halves are ruled out where they can be.
            halves = points[: len(points) // 2], points[len(points) // 2 :]
            found = (self._search(number, progress, height, half) for half in halves)
        else:
            # An amount on the stage's first or last tick is no part of the pattern.
            first, last = bisect_left(points, stage.start + 1), bisect_left(points, stage.end)
            inner = self._runs(number, height, points[first:last])
            runs = (points[:first], *inner, points[max(first, last) :])
            found = (
                first_reaching(height, it, ratios) for it in runs if self._may_reach(number, progress, it)
            )
        return next((tick for tick in found if tick is not None), None)

    def _may_reach(self, number: int, progress: Progress, points: range) -> bool:
        """Judged by the least and the most that the balance could be among those ticks of a stage."""
        if len(points) <= 2:
            return True
        start, end = points[0], points[-1]
        first = self._bookmark = self.pots_at(start, start - 1)
        rates, last = self.stage_rates[number], self.pots_at(end, end)
        lump, payment = self.grown(rates.lump, end - start), self.grown(rates.payment, end - start)
        # Discounted to the start, a pot only rises: so take one side at its first, and the other at its last.
        worths = (
            (first.lumps_in - last.lumps_out / lump, first.payments_in - last.payments_out / payment),
            (last.lumps_in / lump - first.lumps_out, last.payments_in / payment - first.payments_out),
        )
        bounds = [
            (lumps * lead + payments) * grown
            for lumps, payments in worths
            for lead in (ONE, lump / payment)
            for grown in (ONE, payment)
        ]
        return any(progress(tick, it) >= 0 for tick in (start, end) for it in (min(bounds), max(bounds)))

    def _ratios(self, number: int, step: int) -> list[Decimal]:
        """What the terms of a height are multiplied by from one point to the next."""
        plan, rates = self.plan, self.stage_rates[number]
        ratios = [ONE, self.grown(rates.payment, step)]
        if plan.has_two_rates:
            ratios.append(self.grown(rates.lump, step))
        if plan.fv_is_real and plan.inflation:
            ratios.append(self.grown(price_growth(plan), step))
        if step == self.timeline.year:
            ratios += [stream.rise for stream in self.timeline.stages[number].streams if stream.rise != ONE]
        return ratios

    def _runs(self, number: int, height: Height, points: range) -> list[range]:
        """The points, split at each yearly rise or amount, less the years that cannot hold the answer."""
        line, turns = self.timeline, _turns(self.timeline.stages[number])
        per_year = line.year // points.step
        if per_year == 1 or not turns:
            return [points]
        phases = {
            -((points.start - turn - step) // points.step) % per_year for turn in turns for step in (0, 1)
        }
        if len(self._ratios(number, points.step)) == 2:
            # Each run then goes one way, so it is enough to follow the ends of the runs from year to year.
            ends = {0, *phases, *((phase - 1) % per_year for phase in phases)}
            found = [
                first_reaching(height, points[end::per_year], self._ratios(number, line.year)) for end in ends
            ]
            reached = min((points.index(tick) for tick in found if tick is not None), default=len(points))
            kept = range(max(reached - per_year, 0), min(reached + 1, len(points)))
        else:
            kept = range(len(points))
        cuts = {kept.start, kept.stop}
        for phase in phases:
            cuts.update(kept[(phase - kept.start) % per_year :: per_year])
        return [points[start:stop] for start, stop in pairwise(sorted(cuts))]


def _turns(stage: Stage) -> list[int]:
    """A date of each yearly rise or amount."""
    yearly = (it for it in stage.streams if it.rise != ONE or it.kind is ChangeKind.YEARLY)
    return [it.date(-it.since_rise % it.per_rise) for it in yearly]
