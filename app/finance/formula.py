"""An account run by formula, stage by stage: the cost does not depend on the number of payments."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from .account import Account, Crossing, Position, Progress
from .arithmetic import NOISE, ONE, ZERO, sign
from .plan import ChangeKind, Plan
from .rates import Growth, prices_of
from .search import Height, first_reaching
from .timeline import Timeline

# In years.
_LONG_STAGE, _WORTH_SKIPPING = 100, 3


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
        self._throughs = [stage.through for stage in self.timeline.stages]
        # The start, and then the close of each stage.
        self.pots = [Pots(0, -1, max(plan.pv, ZERO), max(-plan.pv, ZERO), ZERO, ZERO, ZERO, ZERO)]
        for number, stage in enumerate(self.timeline.stages):
            self.pots.append(self._advance(number, self.pots[-1], stage.end, stage.through))
        reached = self.pots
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
        number = bisect_left(self._throughs, through)
        return self._advance(number, self.pots[number], tick, through)

    def position(self, tick: int, through: int) -> Position:
        return self.pots_at(tick, through).position

    def along(self, ticks: Iterable[int]) -> Iterator[Position]:
        """Each from the one before, which saves raising to a high power."""
        pots, end = self.pots[0], self.end
        for tick in ticks:
            if (through := self.timeline.through(tick)) >= end:
                yield self.closing
                continue
            number = bisect_left(self._throughs, through)
            opening = self.pots[number]
            pots = self._advance(number, pots if pots.through > opening.through else opening, tick, through)
            yield pots.position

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
            worth = paid = stream.total(start, stop)
            if stop - start > 1:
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
        def beyond(tick: int) -> Decimal:
            return -side * self.position(tick, tick).balance - margin

        for number, stage in enumerate(self.timeline.stages):
            against = [stream.amount * side < 0 for stream in stage.streams]
            if not any(against):
                continue
            # At one rate, amounts that all go one way cannot bring the balance back.
            is_final = all(against) and not self.plan.has_two_rates
            start = max(since, stage.since) if is_final else self._safe_until(number, since, side)
            dates = [stream.dates(start, stage.through) for stream in stage.streams]
            found = [
                first_reaching(beyond, it, ()) if is_final else self._search(number, beyond, it)
                for it in dates
            ]
            if ticks := [tick for tick in found if tick is not None]:
                return min(ticks)
        return None

    def _safe_until(self, number: int, since: int, side: int) -> int:
        """Skips the years of a long stage in which the balance cannot reach zero.

        At rates of 0 or more no pot shrinks, so it is safe until one side passes what the other is now.
        """
        stage, rates, year = self.timeline.stages[number], self.stage_rates[number], self.timeline.year
        safe = max(since, stage.since)
        if stage.end - safe < _LONG_STAGE * year or min(rates.lump.factor, rates.payment.factor) < ONE:
            return safe

        def sides_at(tick: int) -> list[Decimal]:
            pots = self.pots_at(tick, tick)
            return [pots.lumps_in + pots.payments_in, pots.lumps_out + pots.payments_out][::side]

        while True:
            now = max(safe + 1, stage.start)
            held, years = sides_at(now)[0] - NOISE, range(now, stage.through, year)
            passed = bisect_left(years, held, key=lambda tick: sides_at(tick)[1])
            if passed <= _WORTH_SKIPPING:
                return safe
            safe = years[passed - 1]

    def first_period(self, progress: Progress, first: int, last: int) -> int | None:
        line = self.timeline

        def height(tick: int) -> Decimal:
            balance = self.position(tick, tick - 1).balance
            return progress(tick, balance + sum(due for it, due in line.due(tick) if it.paid_on_last_day))

        for number, stage in enumerate(line.stages):
            earliest, latest = max(-(-stage.start // line.period), first), min(stage.end // line.period, last)
            ends = range(earliest * line.period, latest * line.period + 1, line.period)
            if (tick := self._search(number, height, ends)) is not None:
                return tick // line.period
        return None

    def _search(self, number: int, height: Height, points: range) -> int | None:
        """The first of some evenly spaced ticks of a stage at which `height`, made of its balance, is 0."""
        stage = self.timeline.stages[number]
        # An amount on the stage's first or last tick is no part of the pattern.
        first, last = bisect_left(points, stage.start + 1), bisect_left(points, stage.end)
        runs = (points[:first], *self._runs(number, height, points[first:last]), points[max(first, last) :])
        ratios = self._ratios(number, points.step)
        return next((tick for run in runs if (tick := first_reaching(height, run, ratios)) is not None), None)

    def _ratios(self, number: int, step: int) -> list[Decimal]:
        """What the terms of a height are multiplied by from one point to the next."""
        plan, rates = self.plan, self.stage_rates[number]
        ratios = [ONE, self.grown(rates.payment, step)]
        if plan.has_two_rates:
            ratios.append(self.grown(rates.lump, step))
        if plan.fv_is_real and plan.inflation:
            ratios.append(self.grown(prices_of(plan), step))
        if step == self.timeline.year:
            ratios += [stream.rise for stream in self.timeline.stages[number].streams if stream.rise != ONE]
        return ratios

    def _runs(self, number: int, height: Height, points: range) -> list[range]:
        """The points, split at each yearly rise or amount, less the years that cannot hold the answer."""
        line, stage = self.timeline, self.timeline.stages[number]
        per_year = line.year // points.step
        turns = [
            it.date(-it.since_rise % it.per_rise)
            for it in stage.streams
            if it.rise != ONE or it.kind is ChangeKind.YEARLY
        ]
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
