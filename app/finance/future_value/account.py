"""`Account`: a plan's balance through time, whichever way its interest is worked out.

The two kinds are `FormulaAccount` and `BankAccount`, and account_factory.py chooses between them. Times are
ticks of the account's timeline.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal, getcontext
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from ..arithmetic import ZERO, rounded, sign
from ..limits import MAX_BALANCE
from .plan import Plan
from .timeline import Rates, Timeline, convert_rate

# A figure this large is so far past the limit that a run or a search need not follow it further.
RUNAWAY_SIZE = MAX_BALANCE * 10_000

# What a search is looking for. It takes a tick and the balance then, and is negative until the goal is met.
Progress = Callable[[int, Decimal], Decimal]


class Crossing(NamedTuple):
    """An amount that takes the balance to zero or through it, and so uses up savings or clears a debt.

    Simple interest can do that too. The crossing is then the next amount that is due, whichever way it goes.
    """

    tick: int
    time: Fraction  # the same moment, in years
    payment: int | None  # the number of the regular payment due then, if one is
    due: Decimal  # the net amount that is scheduled, negative if it is taken out
    needed: Decimal  # the amount that would leave exactly zero, signed in the same way
    by_interest: bool = False  # whether interest had already taken the balance there

    @property
    def runs_out(self) -> bool:
        """Whether savings are used up, as opposed to a debt being cleared."""
        if self.by_interest and sign(self.needed):
            return self.needed > 0
        return self.due < 0

    @property
    def is_cut(self) -> bool:
        """Whether less than the scheduled amount is needed to reach zero."""
        return self.by_interest or sign(abs(self.due) - abs(self.needed)) > 0


class Position(NamedTuple):
    """The balance at a moment, and the money that has moved so far. Nothing is rounded for display."""

    balance: Decimal
    paid_in: Decimal  # positive, and without the starting amount
    taken_out: Decimal  # positive too

    def after_amount(self, amount: Decimal) -> "Position":
        """Return the position after `amount` is paid in, or taken out if it is negative."""
        if amount > 0:
            return Position(self.balance + amount, self.paid_in + amount, self.taken_out)
        return Position(self.balance + amount, self.paid_in, self.taken_out - amount)

    def adjusted_to_zero(self, crossing: Crossing) -> "Position":
        """Return the position with the crossing's amount cut or raised so that it leaves exactly zero.

        This position must already include that amount in full. After a crossing by interest no amount is
        paid, so it is the interest that is cut.
        """
        if crossing.by_interest:
            return self._replace(balance=ZERO)
        if crossing.due > 0:
            return Position(ZERO, self.paid_in - self.balance, self.taken_out)
        return Position(ZERO, self.paid_in, self.taken_out + self.balance)


class Account(ABC):
    """A plan that has been run, which can give its position at any tick.

    An account computes at the precision in which it was created, so call its methods inside
    `decimal_context(account.digits)`.
    """

    # The position at the end. Its balance is the future value.
    closing: Position
    # How large the figures get before they cancel, which decides how many digits are needed.
    size: Decimal
    # The amount at which the plan stopped because it reached zero, if it did.
    stop: Crossing | None = None
    # The amount that was adjusted to leave zero: the stop, or a last amount that made up for rounding.
    emptied_by: Crossing | None = None

    def __init__(self, plan: Plan, timeline: Timeline | None = None) -> None:
        """Pass a `timeline` to reuse it for plans that differ only in their opening rate."""
        self.plan = plan
        self.timeline = timeline or Timeline(plan)
        self.digits = getcontext().prec
        self.rates = convert_rate(plan, plan.rate)  # the opening rate

        converted: dict[Decimal | None, Rates] = {None: self.rates}
        for stage in self.timeline.stages:
            if stage.rate is not None and stage.rate not in converted:
                converted[stage.rate] = convert_rate(plan, stage.rate)
        self.stage_rates = [converted[stage.rate] for stage in self.timeline.stages]

    @abstractmethod
    def position(self, tick: int, through: int) -> Position:
        """Return the position with interest up to `tick`, and the amounts due up to and including `through`.

        `tick` must be no later than the end of the account.
        """

    @abstractmethod
    def credit_and_debit(self) -> tuple[Decimal, Decimal]:
        """Return two figures, neither negative, whose difference is the balance at the end of the term.

        A search for the rate works on their ratio, which does not lose digits as their difference can.
        """

    @abstractmethod
    def grow_starting_amount(self) -> Decimal:
        """Return what the starting amount alone grows to by the end of the term."""

    @abstractmethod
    def crossings(self) -> Iterator[Crossing]:
        """Yield, in order, each amount that takes the balance through zero or stops the plan there."""

    @abstractmethod
    def find_first_period(self, progress: Progress, first: int, last: int) -> int | None:
        """Return the shortest term, in whole payment periods, at the end of which `progress` is 0 or more.

        Only terms of `first` to `last` periods are tried. Returns None if none of them is enough.
        """

    @property
    def end(self) -> int:
        """The tick at which the account ends: where it stopped at zero, or else the end of the term."""
        return self.stop.tick if self.stop else self.timeline.end

    @property
    def stops_by_interest(self) -> bool:
        """Whether simple interest took the balance to zero, so that nothing is paid at the stop."""
        return self.stop is not None and self.stop.by_interest

    @property
    def last_flow_tick(self) -> int | None:
        """The last tick at which money moves, unless an amount empties the account sooner, or None."""
        return self.timeline.last_flow_tick

    @cached_property
    def last_amount(self) -> Decimal | None:
        """The net amount actually paid at the last tick at which money moves, or None if none does."""
        if self.emptied_by and not self.stops_by_interest:
            return self.emptied_by.needed
        tick = self.last_flow_tick
        if tick is None:
            return None
        return sum((self.as_paid(amount) for _, amount in self.timeline.amounts_due(tick)), ZERO)

    @property
    def payment_count(self) -> int:
        """The number of regular payments made by the end of the account."""
        return sum(stream.count_through(self.end) for stream in self.timeline.streams if stream.is_regular)

    def position_at_row_end(self, tick: int) -> Position:
        """Return the position that closes a schedule row ending at `tick`."""
        return self.position_or_closing(tick, self.timeline.last_tick_included(tick))

    def positions_at_row_ends(self, ticks: Iterable[int]) -> Iterator[Position]:
        """Yield the closing position of the row that ends at each of `ticks`, which are in rising order."""
        return map(self.position_at_row_end, ticks)

    def position_or_closing(self, tick: int, through: int) -> Position:
        """Return the position at any tick. Once the account has ended, that is its closing position."""
        last_tick = self.emptied_by.tick if self.emptied_by else self.end
        if through >= last_tick or (self.stops_by_interest and tick >= last_tick):
            return self.closing
        return self.position(tick, through)

    def position_before_changes(self, tick: int) -> Position:
        """Return the position at `tick` before any change that happens then.

        It includes a regular payment that closes a period at that tick, but no other amount due then.
        """
        position = self.position_or_closing(tick, tick - 1)
        for stream, amount in self.timeline.amounts_due(tick):
            if stream.is_regular and not self.plan.in_advance:
                position = position.after_amount(self.as_paid(amount))
        if self.stop and tick >= self.stop.tick:
            # That payment was added in full, although the plan may have cut it to stop at zero.
            is_past_zero = position.balance * self.stop.due > 0
            if is_past_zero or self.stop.by_interest:
                return self.closing
        return position

    def as_paid(self, amount: Decimal) -> Decimal:
        """Return an amount as it is actually paid: rounded if the plan is in cents, and otherwise as is."""
        return rounded(amount, self.plan.places) if self.plan.in_cents else amount

    def build_crossing(
        self, tick: int, due: Decimal, needed: Decimal, *, by_interest: bool = False
    ) -> Crossing:
        """Return the crossing at `tick`, with its time and payment number filled in."""
        payment = self.timeline.payment_number(tick)
        return Crossing(tick, self.timeline.time(tick), payment, due, needed, by_interest)
