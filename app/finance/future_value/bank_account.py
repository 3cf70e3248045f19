"""An account that is run date by date, as a bank does, for simple interest and for whole cents.

Interest accrues between dates, and is credited to the principal on each crediting date and at the end.
`BankAccount._walk` visits every date at which something happens, and records an `Entry` for each.
"""

from bisect import bisect_right
from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

from ..arithmetic import ONE, ZERO, decimal_context, rounded, sign
from ..rates import Compounding
from .account import RUNAWAY_SIZE, Account, Crossing, Position, Progress
from .formula_account import FormulaAccount
from .plan import Plan
from .timeline import BEFORE_START, Stream, Timeline

# The directions in which money moves, as the signs of its amounts.
MONEY_IN = 1
MONEY_OUT = -1

# A lender's last payment also takes any remainder that is smaller than this share of the payment.
_SMALL_REMAINDER = Decimal("0.01")


class Entry(NamedTuple):
    """The state of the account just after everything that happens at one tick."""

    tick: int
    principal: Decimal  # the balance, without the accrued interest
    accrued: Decimal  # interest that has been earned but not yet credited
    # The totals so far, as in `Position`.
    paid_in: Decimal
    taken_out: Decimal
    stage: int  # the index of the stage whose rate holds from here


class BankAccount(Account):
    """The account of a plan that earns simple interest, or is rounded to cents as it goes, or both."""

    def __init__(self, plan: Plan, timeline: Timeline | None = None) -> None:
        super().__init__(plan, timeline)
        self._is_simple = plan.has_simple_interest
        # Interest is credited at every multiple of this many ticks, and when the plan ends.
        self.ticks_per_credit = self._choose_crediting_gap()
        # The compound rate for a span of time, by the stage's index and the span's length in ticks.
        self._span_rates: dict[tuple[int, int], Decimal] = {}
        self._crossings: list[Crossing] = []

        if self._has_closed_form():
            self.closing = self._compute_closed_form()
            self.size = abs(self.closing.balance)
        else:
            last = self.entries[-1]
            self.closing = Position(last.principal + last.accrued, last.paid_in, last.taken_out)
            if self.emptied_by:
                self.closing = self.closing.adjusted_to_zero(self.emptied_by)
            self.size = self._estimate_size()

    @cached_property
    def entries(self) -> list[Entry]:
        """The opening entry, and then one for each tick at which something happens."""
        with decimal_context(self.digits):
            return list(self._walk())

    def _walk(self) -> Iterator[Entry]:
        """Run the plan date by date, and yield its entries.

        On the way, this records the crossings, and sets `stop` and `emptied_by` if the plan ends at zero.
        """
        plan = self.plan
        timeline = self.timeline
        deposits = self.amounts_by_tick(MONEY_IN)
        withdrawals = self.amounts_by_tick(MONEY_OUT)
        stage_starting_at = {stage.start: index for index, stage in enumerate(timeline.stages)}
        crediting_ticks = range(self.ticks_per_credit, timeline.end, self.ticks_per_credit)
        stage_ends = [stage.end for stage in timeline.stages]
        # The tick of a last amount that is adjusted to leave exactly zero, if the plan has one.
        settling_tick = timeline.last_flow_tick if plan.adjusts_last_amount else None
        # From this tick on, an amount that clears the balance ends the plan.
        may_end_from = 0 if plan.stops else self.find_final_stretch_start(settling_tick)

        entry = Entry(0, self.as_paid(plan.pv), ZERO, ZERO, ZERO, 0)
        yield entry
        # The side of zero that the balance was last on: 1 for savings, −1 for a debt, and 0 for neither yet.
        side = int(entry.principal.compare(0))
        for tick in sorted({*crediting_ticks, *deposits, *withdrawals, *stage_ends}):
            principal, accrued = self._accrue_interest(entry, tick)
            deposit = deposits.get(tick, ZERO)
            withdrawal = withdrawals.get(tick, ZERO)
            due = deposit - withdrawal
            before = principal + self.as_paid(accrued) if accrued else principal

            # Nearly every amount leaves the balance well to the side that it was on, and needs no checks.
            if due and ((before + due) * side <= abs(due) or tick == settling_tick):
                if self._has_interest_crossed_zero(before, due, side):
                    crossing = self.build_crossing(tick, due, needed=-before, by_interest=True)
                    if plan.stops:
                        self.stop = self.emptied_by = crossing
                        yield entry._replace(tick=tick, principal=before, accrued=ZERO)
                        return
                    self._crossings.append(crossing)
                    side = -side
                if tick == settling_tick or (tick >= may_end_from and self._clears_balance(before, due)):
                    self.emptied_by = self.build_crossing(tick, due, needed=-before)
                    if tick != settling_tick:
                        self.stop = self.emptied_by
                    # The plan ends here, so its accrued interest is credited.
                    principal = before
                    accrued = ZERO
                else:
                    side = self._record_any_crossing(tick, before, due, side)

            stage = stage_starting_at.get(tick, entry.stage)
            paid_in = entry.paid_in + deposit
            taken_out = entry.taken_out + withdrawal
            entry = Entry(tick, principal + due, accrued, paid_in, taken_out, stage)
            yield entry
            if self.emptied_by or (plan.in_cents and abs(principal) > RUNAWAY_SIZE):
                return

    def _accrue_interest(self, entry: Entry, tick: int) -> tuple[Decimal, Decimal]:
        """Return the principal and the accrued interest at `tick`, if no money has moved since `entry`.

        Simple interest is principal × r × years, where r is the nominal rate. Otherwise the accrued interest
        earns interest too. If `tick` is a crediting date, the interest is moved into the principal.
        """
        previous_tick, principal, accrued, _, _, stage = entry
        elapsed = tick - previous_tick
        if self._is_simple:
            accrued += principal * self.stage_rates[stage].nominal * elapsed / self.timeline.ticks_per_year
        else:
            span = (stage, elapsed)
            if span not in self._span_rates:
                factor = self.stage_rates[stage].lump.over(self.timeline.time(elapsed))
                self._span_rates[span] = factor - ONE
            accrued += (principal + accrued) * self._span_rates[span]

        is_crediting_date = tick % self.ticks_per_credit == 0 or tick == self.timeline.end
        if not is_crediting_date:
            return principal, accrued
        if self.plan.in_cents:
            accrued = rounded(accrued, self.plan.places)
        return principal + accrued, ZERO

    def _has_interest_crossed_zero(self, before: Decimal, due: Decimal, side: int) -> bool:
        """Return whether simple interest has taken the balance `before` from `side` through zero.

        Exactly zero counts too, if the plan stops there and the amount `due` would take it further.
        """
        if not self._is_simple:
            return False
        if sign(before) == 0:
            return self.plan.stops and due * side < 0
        return sign(before) == -side

    def _clears_balance(self, before: Decimal, due: Decimal) -> bool:
        """Return whether the amount `due` takes the balance `before` to zero, through it or near enough."""
        if before * due >= 0:
            return False
        after = before + due
        if sign(before) * sign(after) <= 0:
            return True
        takes_remainder = self.plan.stops and self.plan.in_cents
        return takes_remainder and abs(after) < abs(due) * _SMALL_REMAINDER

    def _record_any_crossing(self, tick: int, before: Decimal, due: Decimal, side: int) -> int:
        """Record a crossing if `due` takes the balance from `side` to the other, and return its side now."""
        new_side = sign(before + due)
        if new_side in (0, side):
            return side
        # The first money into an empty account crosses nothing.
        if side != 0:
            self._crossings.append(self.build_crossing(tick, due, needed=-before))
        return new_side

    def amounts_by_tick(self, direction: int) -> dict[int, Decimal]:
        """Return the total that moves in one direction, MONEY_IN or MONEY_OUT, at each tick, as positive."""
        totals: dict[int, Decimal] = {}
        for stream in self.timeline.streams:
            if stream.amount * direction > 0:
                amounts = self._stream_amounts_by_tick(stream)
                for tick in amounts.keys() & totals:
                    amounts[tick] += totals[tick]
                totals.update(amounts)
        return totals

    def _stream_amounts_by_tick(self, stream: Stream) -> dict[int, Decimal]:
        """Return each amount of a stream as it is actually paid, without its sign."""
        ticks = stream.dates(BEFORE_START, self.timeline.end)
        # The amount is level between rises, so it is worked out once for each such run.
        cuts = {0, len(ticks)}
        if stream.rise != ONE:
            cuts.update(range(stream.first_index_at_rise, len(ticks), stream.amounts_per_rise))

        amounts: dict[int, Decimal] = {}
        for start, stop in pairwise(sorted(cuts)):
            amount = abs(stream.amount_at(start))
            # A runaway amount can have too many digits to round.
            if amount < RUNAWAY_SIZE:
                amount = self.as_paid(amount)
            amounts.update(dict.fromkeys(ticks[start:stop], amount))
        return amounts

    def find_final_stretch_start(self, settling_tick: int | None) -> int:
        """Return the tick from which every amount goes in the same direction as the one at `settling_tick`.

        From then on, only rounding can clear the balance early, and the plan ends if it does. With no
        `settling_tick`, this returns a tick past the end.
        """
        timeline = self.timeline
        if settling_tick is None:
            return timeline.end + 1
        last_amount = timeline.net_due(settling_tick)
        opposing = [stream for stream in timeline.streams if stream.amount * last_amount < 0]
        return max((stream.last_tick + 1 for stream in opposing), default=0)

    def entry_through(self, through: int) -> Entry:
        """Return the last entry at or before the tick `through`, or the opening entry if there is none."""
        count = bisect_right(self.entries, through, key=attrgetter("tick"))
        return self.entries[max(count - 1, 0)]

    def position(self, tick: int, through: int) -> Position:
        entry = self.entry_through(through)
        principal, accrued = self._accrue_interest(entry, tick)
        return Position(principal + accrued, entry.paid_in, entry.taken_out)

    def credit_and_debit(self) -> tuple[Decimal, Decimal]:
        # Money in and money out do not grow apart here, so both figures are padded by all the money moved.
        balance, paid_in, taken_out = self.closing
        money_moved = abs(self.plan.pv) + paid_in + taken_out
        return money_moved + max(balance, ZERO), money_moved + max(-balance, ZERO)

    def grow_starting_amount(self) -> Decimal:
        starting_amount = self.entries[0].principal
        if not starting_amount:
            return ZERO
        start_alone = self.plan.without_money().as_projection()._replace(pv=starting_amount, in_cents=False)
        account = BankAccount(start_alone) if self._is_simple else FormulaAccount(start_alone)
        return account.closing.balance

    @property
    def _last_tick_paid(self) -> int:
        """The last tick whose amounts are paid, in full or in part."""
        return self.end - 1 if self.stops_by_interest else self.end

    @property
    def payment_count(self) -> int:
        """The number of regular payments made. A payment that rounds to nothing is not made."""
        end = self._last_tick_paid
        count = 0
        for stream in self.timeline.streams:
            if stream.is_regular:
                amounts = self._stream_amounts_by_tick(stream)
                count += sum(1 for tick, amount in amounts.items() if amount and tick <= end)
        return count

    @cached_property
    def last_flow_tick(self) -> int | None:
        """The last tick at which money moves. An amount that rounds to nothing moves no money."""
        if not (self.plan.in_cents or self.stops_by_interest):
            return self.timeline.last_flow_tick
        deposits = self.amounts_by_tick(MONEY_IN)
        withdrawals = self.amounts_by_tick(MONEY_OUT)
        for tick in sorted({*deposits, *withdrawals}, reverse=True):
            if tick <= self._last_tick_paid and deposits.get(tick, ZERO) != withdrawals.get(tick, ZERO):
                return tick
        return None

    def crossings(self) -> Iterator[Crossing]:
        if self.stop:
            return iter([*self._crossings, self.stop])
        return iter(self._crossings)

    def find_first_period(self, progress: Progress, first: int, last: int) -> int | None:
        timeline = self.timeline
        period = timeline.ticks_per_period
        last_tick = min(last * period, self.entries[-1].tick)
        for tick in range(first * period, last_tick + 1, period):
            principal, accrued = self._accrue_interest(self.entry_through(tick), tick)
            # A term that ended here would credit its interest, and would leave out amounts paid in advance.
            in_advance = sum(
                self.as_paid(amount)
                for stream, amount in timeline.amounts_due(tick)
                if not stream.paid_on_last_day
            )
            closing_balance = principal + self.as_paid(accrued) - in_advance
            if progress(tick, closing_balance) >= 0:
                return tick // period
        return None

    def _choose_crediting_gap(self) -> int:
        """Return the ticks between credits: a compounding period for simple interest, or else a row."""
        credits_per_year = self.plan.compounding if self._is_simple else self.plan.rows_per_year
        if credits_per_year == Compounding.NEVER:
            # The first crediting date then falls after the end.
            return self.timeline.end + 2
        return self.timeline.ticks_per_year // credits_per_year

    def _has_closed_form(self) -> bool:
        """Return whether the plan is level saving with no compounding, whose end can be found without a walk.

        Every what-if table asks for such a plan, and needs only its closing balance.
        """
        plan = self.plan
        if plan.compounding != Compounding.NEVER or plan.changes or plan.growth or plan.in_cents:
            return False
        return min(plan.pv, plan.pmt, self.rates.nominal) >= 0

    def _compute_closed_form(self) -> Position:
        """Return the closing position at simple interest: the sum of amount × (1 + r × years held)."""
        timeline = self.timeline
        paid_in = ZERO
        # The sum of each amount times the ticks for which it is held.
        amount_ticks = self.plan.pv * timeline.end
        for stream in timeline.streams:
            total = stream.amount * stream.length
            average_tick = (stream.first_tick + stream.last_tick) // 2
            paid_in += total
            amount_ticks += total * (timeline.end - average_tick)
        interest = amount_ticks * self.rates.nominal / timeline.ticks_per_year
        return Position(self.plan.pv + paid_in + interest, paid_in, ZERO)

    def _estimate_size(self) -> Decimal:
        """Return an estimate, on the high side, of how large the figures get before they cancel."""
        plan = self.plan
        last = self.entries[-1]
        size = abs(plan.pv) + last.paid_in + last.taken_out
        # An error in an amount compounds as the amount does, unless rounding to cents has wiped it out.
        if not plan.in_cents and plan.compounding != Compounding.NEVER:
            for stage, rates in zip(self.timeline.stages, self.stage_rates, strict=True):
                ticks_run = max(min(stage.end, last.tick) - stage.start, 0)
                compoundings = ticks_run // self.ticks_per_credit + 1
                size *= max(rates.compounding.factor, ONE) ** compoundings
        largest_principal = max(abs(entry.principal) for entry in self.entries)
        return max(size, largest_principal, abs(last.accrued))
