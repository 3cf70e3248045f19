"""An account that is run by the compound interest formula. This is where the future value is computed.

`FormulaAccount._advance` carries the balance across a whole stage in one step, so the cost of a plan
depends on its number of changes, and not on its number of payments.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import NamedTuple

from ..arithmetic import NOISE, ONE, ZERO
from ..rates import Growth
from .account import Account, Crossing, Position, Progress
from .formula_search import FormulaSearch
from .plan import Plan
from .timeline import BEFORE_START, Stream, Timeline


class Pots(NamedTuple):
    """The balance at a tick, kept as four pots, none negative, that each include their own interest.

    Regular payments are kept apart from lumps, because the separate method gives them another rate. Money
    in is kept apart from money out, so that the size of the figures that cancel is known.
    """

    tick: int  # interest is counted up to this tick
    through: int  # amounts are counted up to and including this tick
    lumps_in: Decimal
    lumps_out: Decimal  # a starting debt is in this pot
    payments_in: Decimal
    payments_out: Decimal
    # The totals so far without interest, as in `Position`.
    paid_in: Decimal
    taken_out: Decimal

    @property
    def lumps(self) -> Decimal:
        """The part of the balance that comes from the starting amount, and one-off and yearly amounts."""
        return self.lumps_in - self.lumps_out

    @property
    def payments(self) -> Decimal:
        """The part of the balance that comes from regular payments."""
        return self.payments_in - self.payments_out

    @property
    def size(self) -> Decimal:
        """The sum of the four pots, which is how large the figures are before they cancel."""
        return self.lumps_in + self.lumps_out + self.payments_in + self.payments_out

    @property
    def position(self) -> Position:
        """The pots netted into one balance."""
        balance = self.lumps_in - self.lumps_out + self.payments_in - self.payments_out
        return Position(balance, self.paid_in, self.taken_out)


class FormulaAccount(Account):
    """The account of a plan that earns compound interest and is not rounded along the way."""

    def __init__(self, plan: Plan, timeline: Timeline | None = None) -> None:
        super().__init__(plan, timeline)
        self._stage_throughs = [stage.through for stage in self.timeline.stages]
        # For each stream, by its change: the index and the value of the amount last asked for.
        self._latest_amounts: dict[int | None, tuple[int, Decimal]] = {}

        savings = max(plan.pv, ZERO)
        debt = max(-plan.pv, ZERO)
        opening = Pots(0, BEFORE_START, savings, debt, ZERO, ZERO, ZERO, ZERO)
        # `pots[k]` opens stage k, and the last closes the term. They take no notice of a stop at zero.
        self.pots = [opening]
        for stage_index, stage in enumerate(self.timeline.stages):
            self.pots.append(self._advance(stage_index, self.pots[-1], stage.end, stage.through))
        # Pots that were computed recently, from which a later tick is quick to reach.
        self._bookmark = opening

        stop = self._find_stop()
        if stop:
            self.stop = self.emptied_by = stop
            reached = [pots for pots in self.pots if pots.tick <= stop.tick]
            reached.append(self.pots_at(stop.tick, stop.tick))
            self.closing = reached[-1].position.adjusted_to_zero(stop)
        else:
            reached = self.pots
            self.closing = reached[-1].position
        self.size = max([pots.size for pots in reached])

    def _advance(self, stage_index: int, pots: Pots, tick: int, through: int) -> Pots:
        """Carry `pots` forward to a later tick of the same stage, by the future value formula.

            FV = PV × (1 + i)^N + PMT × ((1 + i)^N − 1)/i

        PV is what the pots already hold, and there is a PMT term for each stream with amounts due on the
        way, up to and including `through`.
        """
        rates = self.stage_rates[stage_index]
        previous_tick, since, lumps_in, lumps_out, payments_in, payments_out, paid_in, taken_out = pots

        # PV × (1 + i)^N: the money that is already there earns interest.
        elapsed = tick - previous_tick
        factor = self.growth_factor(rates.lump, elapsed)
        lumps_in *= factor
        lumps_out *= factor
        if payments_in or payments_out:
            if rates.payment is not rates.lump:
                factor = self.growth_factor(rates.payment, elapsed)
            payments_in *= factor
            payments_out *= factor

        # PMT × ((1 + i)^N − 1)/i: each stream adds its new amounts, with their interest.
        for stream in self.timeline.stages[stage_index].streams:
            start = stream.count_through(since)
            stop = stream.count_through(through)
            if start == stop:
                continue
            is_regular = stream.is_regular
            growth = rates.payment if is_regular else rates.lump
            if stop - start == 1:
                worth = paid = self._amount_at(stream, start)
            else:
                paid = stream.total(start, stop)
                step = growth.factor if is_regular else self.growth_factor(growth, stream.gap)
                worth = stream.worth(start, stop, step)
            # That is their worth on the date of the last one. They go on earning from then until `tick`,
            # which is what gives payments in advance their extra 1 + i.
            since_last_amount = tick - stream.tick_at(stop - 1)
            if since_last_amount:
                worth *= self.growth_factor(growth, since_last_amount)

            if paid > 0:
                paid_in += paid
                if is_regular:
                    payments_in += worth
                else:
                    lumps_in += worth
            else:
                taken_out -= paid
                if is_regular:
                    payments_out -= worth
                else:
                    lumps_out -= worth
        return Pots(tick, through, lumps_in, lumps_out, payments_in, payments_out, paid_in, taken_out)

    def growth_factor(self, growth: Growth, ticks: int) -> Decimal:
        """Return what 1 grows to in that many ticks: (1 + i)^N, where N need not be whole."""
        if not ticks:
            return ONE
        return growth.power(ticks * growth.per_year, self.timeline.ticks_per_year)

    def pots_at(self, tick: int, through: int) -> Pots:
        """Return the pots with interest up to `tick`, and the amounts due up to and including `through`."""
        stage_index = bisect_left(self._stage_throughs, through)
        opening = self.pots[stage_index]
        bookmark = self._bookmark
        # Starting from the bookmark saves raising to a high power.
        if opening.through < bookmark.through <= through and bookmark.tick <= tick:
            return self._advance(stage_index, bookmark, tick, through)
        return self._advance(stage_index, opening, tick, through)

    def move_bookmark(self, tick: int, through: int) -> Pots:
        """Return the pots at a tick, and keep them so that the ticks soon after it are quick to compute."""
        self._bookmark = self.pots_at(tick, through)
        return self._bookmark

    def position(self, tick: int, through: int) -> Position:
        return self.pots_at(tick, through).position

    def positions_at_row_ends(self, ticks: Iterable[int]) -> Iterator[Position]:
        end = self.end
        for tick in ticks:
            through = self.timeline.last_tick_included(tick)
            if through >= end:
                yield self.closing
            else:
                yield self.move_bookmark(tick, through).position

    def credit_and_debit(self) -> tuple[Decimal, Decimal]:
        """Return what the money paid in, and the money taken out, have each grown to by the term's end."""
        last = self.pots[-1]
        return last.lumps_in + last.payments_in, last.lumps_out + last.payments_out

    def grow_starting_amount(self) -> Decimal:
        value = self.plan.pv
        for stage, rates in zip(self.timeline.stages, self.stage_rates, strict=True):
            value *= self.growth_factor(rates.lump, stage.end - stage.start)
        return value

    def crossings(self) -> Iterator[Crossing]:
        if self.stop:
            return iter([self.stop])
        if self.plan.stops or not self._can_reach_zero():
            return iter([])
        # A balance that lands exactly on zero has not crossed it.
        return FormulaSearch(self).find_crossings(margin=NOISE)

    def find_first_period(self, progress: Progress, first: int, last: int) -> int | None:
        return FormulaSearch(self).find_first_period(progress, first, last)

    def _find_stop(self) -> Crossing | None:
        """Return the amount at which the plan stops at zero, or None if it runs to its term."""
        if not (self.plan.stops and self._can_reach_zero()):
            return None
        # A balance that lands exactly on zero stops the plan too.
        return next(FormulaSearch(self).find_crossings(margin=-NOISE), None)

    def _can_reach_zero(self) -> bool:
        """Return whether money goes both in and out. If it only goes one way, it cannot reach zero."""
        return all(self.credit_and_debit())

    def _amount_at(self, stream: Stream, index: int) -> Decimal:
        """Return one amount of a stream, from the amount before it if that was the last one asked for.

        A schedule asks for each in turn, so this saves raising the yearly rise to a high power.
        """
        latest_index, amount = self._latest_amounts.get(stream.change_index, (0, stream.amount))
        if index != latest_index + 1:
            amount = stream.amount_at(index)
        elif (index + stream.amounts_since_rise) % stream.amounts_per_rise == 0:
            amount *= stream.rise
        self._latest_amounts[stream.change_index] = (index, amount)
        return amount
