"""What the rest of the app knows of a running plan, however its interest is worked out."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal, getcontext
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from ..arithmetic import ZERO, rounded, sign
from .plan import Plan
from .timeline import Rates, Timeline, convert_rate


class Position(NamedTuple):
    """Unrounded. The two totals are positive, and leave out the starting amount."""

    balance: Decimal
    paid_in: Decimal
    taken_out: Decimal

    def moved(self, amount: Decimal) -> "Position":
        if amount > 0:
            return Position(self.balance + amount, self.paid_in + amount, self.taken_out)
        return Position(self.balance + amount, self.paid_in, self.taken_out - amount)

    def emptied(self, crossing: "Crossing") -> "Position":
        """With the amount that was due cut, or raised, to what leaves exactly zero."""
        if crossing.due > 0:
            return Position(ZERO, self.paid_in - self.balance, self.taken_out)
        return Position(ZERO, self.paid_in, self.taken_out + self.balance)


class Crossing(NamedTuple):
    """The amount that uses up savings, or clears a debt."""

    tick: int
    time: Fraction
    payment: int | None  # its number, if a regular payment is part of it
    due: Decimal
    needed: Decimal  # to leave exactly zero, with the same sign

    @property
    def runs_out(self) -> bool:
        return self.due < 0

    @property
    def is_cut(self) -> bool:
        return sign(abs(self.due) - abs(self.needed)) > 0


# Of a term that ends at some tick with some balance: negative until the target is reached.
Progress = Callable[[int, Decimal], Decimal]


class Account(ABC):
    """Use it in the Decimal context that it was made in: `precise(account.digits)`."""

    closing: Position
    size: Decimal  # how large the figures get before they cancel
    stop: Crossing | None = None  # where the plan ended at zero
    emptied_by: Crossing | None = None  # that, or a last amount that made up for rounding

    def __init__(self, plan: Plan, timeline: Timeline | None = None) -> None:
        """A search through rates can share one timeline."""
        self.plan, self.timeline = plan, timeline or Timeline(plan)
        self.digits = getcontext().prec
        self.rates = convert_rate(plan, plan.rate)
        known: dict[Decimal | None, Rates] = {None: self.rates}
        for stage in self.timeline.stages:
            if stage.rate is not None and stage.rate not in known:
                known[stage.rate] = convert_rate(plan, stage.rate)
        self.stage_rates = [known[stage.rate] for stage in self.timeline.stages]

    @abstractmethod
    def position(self, tick: int, through: int) -> Position:
        """At a tick no later than the end, counting the amounts dated up to `through`."""

    @abstractmethod
    def sides(self) -> tuple[Decimal, Decimal]:
        """Two positive figures whose difference is the closing balance, for a search through rates."""

    @abstractmethod
    def start_grown(self) -> Decimal:
        """What the starting amount alone grows to."""

    @abstractmethod
    def crossings(self) -> Iterator[Crossing]:
        """Each amount that takes the balance to the other side of zero."""

    @abstractmethod
    def first_period(self, progress: Progress, first: int, last: int) -> int | None:
        """The shortest term of whole periods, from `first` to `last`, that makes enough progress."""

    @property
    def end(self) -> int:
        return self.stop.tick if self.stop else self.timeline.end

    @property
    def last_moment(self) -> int | None:
        """When money last moves, if the plan runs to its term."""
        return self.timeline.last_moment

    @cached_property
    def last_amount(self) -> Decimal | None:
        if self.emptied_by:
            return self.emptied_by.needed
        tick = self.last_moment
        return None if tick is None else sum((self.as_paid(due) for _, due in self.timeline.due(tick)), ZERO)

    @property
    def payments(self) -> int:
        return sum(stream.made_through(self.end) for stream in self.timeline.streams if stream.is_regular)

    def at(self, tick: int) -> Position:
        """At the end of a row that ends then."""
        return self.until_the_end(tick, self.timeline.through(tick))

    def until_the_end(self, tick: int, through: int) -> Position:
        """As `position`, but for any tick."""
        last = self.emptied_by.tick if self.emptied_by else self.end
        return self.closing if through >= last else self.position(tick, through)

    def along(self, ticks: Iterable[int]) -> Iterator[Position]:
        return map(self.at, ticks)

    def before_changes(self, tick: int) -> Position:
        """After a regular payment that closes a period then, but before anything that starts then."""
        position = self.until_the_end(tick, tick - 1)
        for stream, amount in self.timeline.due(tick):
            if stream.is_regular and not self.plan.in_advance:
                position = position.moved(self.as_paid(amount))
        is_past_zero = self.stop and tick >= self.stop.tick and position.balance * self.stop.due > 0
        return self.closing if is_past_zero else position

    def as_paid(self, amount: Decimal) -> Decimal:
        return rounded(amount, self.plan.places) if self.plan.in_cents else amount

    def crossing_at(self, tick: int, due: Decimal, needed: Decimal) -> Crossing:
        return Crossing(tick, self.timeline.time(tick), self.timeline.payment_number(tick), due, needed)
