"""An account run date by date, as a bank does: for simple interest, and for whole cents."""

from bisect import bisect_right
from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple

from ..arithmetic import ONE, ZERO, decimal_context, rounded, sign
from ..limits import MAX_BALANCE
from ..rates import Compounding
from .account import Account, Crossing, Position, Progress
from .formula_account import FormulaAccount
from .plan import Plan
from .timeline import Stream, Timeline

# A lender's last payment takes any remainder smaller than this share of itself.
_REMAINDER = Decimal("0.01")
_VAST = MAX_BALANCE * 10_000


class Entry(NamedTuple):
    """The account just after a moment."""

    tick: int
    principal: Decimal
    accrued: Decimal  # interest that has not been added yet
    paid_in: Decimal
    taken_out: Decimal
    stage: int  # whose rate holds from here


class BankAccount(Account):
    def __init__(self, plan: Plan, timeline: Timeline | None = None) -> None:
        super().__init__(plan, timeline)
        line, self._is_simple = self.timeline, plan.is_simple
        adding = plan.compounding if self._is_simple else plan.rows_per_year
        # Interest is added at every multiple of this, and when the plan ends.
        self.adding_gap = line.end + 2 if adding == Compounding.NEVER else line.year // adding
        self._part_rates: dict[tuple[int, int], Decimal] = {}
        self._crossings: list[Crossing] = []
        if self._is_straight():
            self.closing = self._in_a_straight_line()
            self.size = abs(self.closing.balance)
        else:
            last = self.entries[-1]
            self.closing = Position(last.principal + last.accrued, last.paid_in, last.taken_out)
            if self.emptied_by:
                self.closing = self.closing.emptied(self.emptied_by)
            self.size = self._size()

    def _is_straight(self) -> bool:
        """Level saving at simple interest. Every what-if table asks for it, and needs only its end."""
        plan = self.plan
        is_level = not (plan.changes or plan.growth or plan.in_cents)
        return (
            plan.compounding == Compounding.NEVER
            and is_level
            and min(plan.pv, plan.pmt, self.rates.nominal) >= 0
        )

    def _in_a_straight_line(self) -> Position:
        line, paid, held = self.timeline, ZERO, self.plan.pv * self.timeline.end
        for stream in line.streams:
            paid += stream.amount * stream.length
            held += (
                stream.amount
                * stream.length
                * (line.end - (stream.first + stream.date(stream.length - 1)) // 2)
            )
        return Position(self.plan.pv + paid + held * self.rates.nominal / line.year, paid, ZERO)

    @cached_property
    def entries(self) -> list[Entry]:
        with decimal_context(self.digits):
            return list(self._walk())

    def _walk(self) -> Iterator[Entry]:
        plan, line = self.plan, self.timeline
        ins, outs = self.amounts(1), self.amounts(-1)
        starts = {stage.start: number for number, stage in enumerate(line.stages)}
        moments = {
            *range(self.adding_gap, line.end, self.adding_gap),
            *ins,
            *outs,
            *(it.end for it in line.stages),
        }
        last_amount = line.last_moment if plan.settles else None
        ends_from = 0 if plan.stops else self.last_stretch(last_amount)
        remainder = _REMAINDER if plan.stops and plan.in_cents else ZERO
        yield (entry := Entry(0, self.as_paid(plan.pv), ZERO, ZERO, ZERO, 0))
        side = int(entry.principal.compare(0))
        for tick in sorted(moments):
            principal, accrued = self.interest_to(entry, tick)
            paid_in, taken_out = ins.get(tick, ZERO), outs.get(tick, ZERO)
            due, before = paid_in - taken_out, principal + self.as_paid(accrued) if accrued else principal
            # Nearly every amount leaves the balance well to the side that it was on.
            if due and ((before + due) * side <= abs(due) or tick == last_amount):
                after = sign(before + due)
                is_cleared = sign(before) * after <= 0 or abs(before + due) < abs(due) * remainder
                if tick == last_amount or (tick >= ends_from and before * due < 0 and is_cleared):
                    self.emptied_by = self.crossing_at(tick, due, -before)
                    self.stop = self.emptied_by if tick != last_amount else None
                    principal, accrued = before, ZERO
                elif after and after != side:
                    if side and sign(before) != after:
                        self._crossings.append(self.crossing_at(tick, due, -before))
                    side = after
            stage = starts.get(tick, entry.stage)
            entry = Entry(
                tick, principal + due, accrued, entry.paid_in + paid_in, entry.taken_out + taken_out, stage
            )
            yield entry
            if self.emptied_by or (plan.in_cents and abs(principal) > _VAST):
                return

    def amounts(self, way: int) -> dict[int, Decimal]:
        """By tick, the total that goes in (1) or out (−1), as a positive amount."""
        totals: dict[int, Decimal] = {}
        for stream in self.timeline.streams:
            if stream.amount * way > 0:
                amounts = self._as_made(stream)
                totals |= amounts | {tick: amounts[tick] + totals[tick] for tick in amounts.keys() & totals}
        return totals

    def _as_made(self, stream: Stream) -> dict[int, Decimal]:
        dates, amounts = stream.dates(-1, self.timeline.end), dict[int, Decimal]()
        rises = (
            range(-stream.since_rise % stream.per_rise, len(dates), stream.per_rise)
            if stream.rise != ONE
            else ()
        )
        for start, stop in pairwise(sorted({0, *rises, len(dates)})):
            amount = abs(stream.amount_at(start))
            amounts |= dict.fromkeys(dates[start:stop], self.as_paid(amount) if amount < _VAST else amount)
        return amounts

    def last_stretch(self, last_amount: int | None) -> int:
        """From when every amount goes the way of the last, so that only rounding can clear it early."""
        line = self.timeline
        if last_amount is None:
            return line.end + 1
        way = line.net_due(last_amount)
        return max((it.date(it.length - 1) + 1 for it in line.streams if it.amount * way < 0), default=0)

    def interest_to(self, entry: Entry, tick: int) -> tuple[Decimal, Decimal]:
        """The principal and the accrued interest at a tick, with nothing paid since the entry."""
        then, principal, accrued, _, _, stage = entry
        if self._is_simple:
            accrued += principal * self.stage_rates[stage].nominal * (tick - then) / self.timeline.year
        else:
            if (key := (stage, tick - then)) not in self._part_rates:
                self._part_rates[key] = (
                    self.stage_rates[stage].lump.over(self.timeline.time(tick - then)) - ONE
                )
            accrued += (principal + accrued) * self._part_rates[key]
        if tick % self.adding_gap and tick != self.timeline.end:
            return principal, accrued
        return principal + (rounded(accrued, self.plan.places) if self.plan.in_cents else accrued), ZERO

    def entry_through(self, through: int) -> Entry:
        return self.entries[max(bisect_right(self.entries, through, key=itemgetter(0)) - 1, 0)]

    def position(self, tick: int, through: int) -> Position:
        entry = self.entry_through(through)
        principal, accrued = self.interest_to(entry, tick)
        return Position(principal + accrued, entry.paid_in, entry.taken_out)

    def _size(self) -> Decimal:
        """An error in an amount grows as the amount does, unless rounding to cents has wiped it out."""
        plan, last = self.plan, self.entries[-1]
        size = abs(plan.pv) + last.paid_in + last.taken_out
        if not plan.in_cents and plan.compounding != Compounding.NEVER:
            for stage, rates in zip(self.timeline.stages, self.stage_rates, strict=True):
                ticks = max(min(stage.end, last.tick) - stage.start, 0)
                size *= max(rates.compounding.factor, ONE) ** (ticks // self.adding_gap + 1)
        return max(size, max(abs(entry.principal) for entry in self.entries), abs(last.accrued))

    def sides(self) -> tuple[Decimal, Decimal]:
        balance, paid_in, taken_out = self.closing
        scale = abs(self.plan.pv) + paid_in + taken_out
        return scale + max(balance, ZERO), scale + max(-balance, ZERO)

    def start_grown(self) -> Decimal:
        alone = self.plan.without_money().as_run()._replace(pv=self.entries[0].principal, in_cents=False)
        if not alone.pv:
            return ZERO
        return (BankAccount if self._is_simple else FormulaAccount)(alone).closing.balance

    @property
    def payments(self) -> int:
        regular = [stream for stream in self.timeline.streams if stream.is_regular]
        # A payment may round to nothing, and then it is not made.
        return sum(
            1 for it in regular for tick, amount in self._as_made(it).items() if amount and tick <= self.end
        )

    @cached_property
    def last_moment(self) -> int | None:
        if not self.plan.in_cents:
            return self.timeline.last_moment
        # An amount that rounds to nothing moves no money.
        ins, outs = self.amounts(1), self.amounts(-1)
        return max((tick for tick in {*ins, *outs} if ins.get(tick, 0) != outs.get(tick, 0)), default=None)

    def crossings(self) -> Iterator[Crossing]:
        return iter([*self._crossings, self.stop] if self.stop else self._crossings)

    def first_period(self, progress: Progress, first: int, last: int) -> int | None:
        line = self.timeline
        for tick in range(
            first * line.period, min(last * line.period, self.entries[-1].tick) + 1, line.period
        ):
            entry = self.entry_through(tick)
            principal, accrued = self.interest_to(entry, tick)
            unpaid = [due for it, due in line.due(tick) if not it.paid_on_last_day]
            if progress(tick, principal + self.as_paid(accrued) - sum(map(self.as_paid, unpaid))) >= 0:
                return tick // line.period
        return None
