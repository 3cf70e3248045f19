"""When a plan's money moves and its rate changes: a row of level stages, with no interest worked out."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from math import ceil, lcm
from typing import NamedTuple

from ..arithmetic import ONE, ZERO, geometric_sum, sign
from ..rates import Compounding, Growth, Time, compounded
from .plan import ChangeKind, NoSolution, Plan, Reason

# Part.


class Rates(NamedTuple):
    net: Decimal  # after tax and fee, in the plan's own rate type
    nominal: Decimal
    compounding: Growth  # monthly steps stand in for continuous compounding
    lump: Growth  # the same, in steps of one row of the schedule
    payment: Growth

    @property
    def effective(self) -> Decimal:
        return self.compounding.factor**self.compounding.per_year - ONE


def price_growth(plan: Plan) -> Growth:
    return Growth(ONE + plan.inflation, 1)


def target_balance(plan: Plan, term: Time) -> Decimal:
    """The balance that meets the target at that time."""
    return plan.fv * price_growth(plan).over(term) if plan.fv_is_real else plan.fv


def net_rate(plan: Plan, rate: Decimal) -> Decimal:
    return (rate * (ONE - plan.tax) if rate > 0 else rate) - plan.fee


def gross_rate(plan: Plan, net: Decimal) -> Decimal:
    """The rate to type so that `net` is left after tax and fee."""
    before_fee = net + plan.fee
    return before_fee / (ONE - plan.tax) if before_fee > 0 else before_fee


def convert_rate(plan: Plan, rate: Decimal) -> Rates:
    """`rate` is as typed: the opening one, or that of a change."""
    net, times = net_rate(plan, rate), plan.compounding
    if net <= -1:
        raise NoSolution(Reason.NET_RATE_TOO_LOW)
    if times == Compounding.NEVER:
        # Nothing compounds. This only gives the rate for one row.
        compounding, nominal = compounded(net, plan.rows_per_year), net
    elif plan.rate_is_effective:
        compounding = Growth(ONE + net, 1).every(times or 12)
        nominal = compounding.rate * times if times else (ONE + net).ln()
    else:
        compounding, nominal = compounded(net, times), net
    lump = compounding.every(plan.rows_per_year)
    if not plan.compounds_separately:
        return Rates(net, nominal, compounding, lump, lump.every(plan.frequency))
    if nominal <= -plan.frequency:
        raise NoSolution(Reason.PAYMENT_RATE_TOO_LOW)
    return Rates(net, nominal, compounding, lump, compounded(nominal, plan.frequency))


# Amounts of one sign, evenly spaced, and level but for a yearly rise.


class Stream(NamedTuple):
    """Times are ticks of a `Timeline`. Amounts are indexed from 0; a one-off is a stream of one."""

    kind: ChangeKind
    first: int
    gap: int
    length: int
    amount: Decimal  # the first
    rise: Decimal = ONE  # the factor, applied after every `per_rise` amounts
    per_rise: int = 1
    since_rise: int = 0  # how many of those have gone by at the first
    paid_on_last_day: bool = True  # whether a term that ends on one of its dates includes that amount
    change: int | None = None  # its place among the plan's changes

    @property
    def is_regular(self) -> bool:
        return self.kind is ChangeKind.PAYMENT

    def date(self, index: int) -> int:
        return self.first + index * self.gap

    def dates(self, after: int, through: int) -> range:
        first, gap = self.first, self.gap
        return range(first + self.made_through(after) * gap, first + self.made_through(through) * gap, gap)

    def made_through(self, tick: int) -> int:
        made = (tick - self.first) // self.gap + 1
        return 0 if made < 0 else made if made < self.length else self.length

    def amount_at(self, index: int) -> Decimal:
        return (
            self.amount
            if self.rise == ONE
            else self.amount * self.rise ** ((index + self.since_rise) // self.per_rise)
        )

    def rises_by(self, tick: int) -> bool:
        """Whether the amounts made up to then are not all the same."""
        return self.rise != ONE and self.made_through(tick) + self.since_rise > self.per_rise

    def levels(self, start: int, stop: int) -> tuple[int, int, int]:
        """Those amounts in three: how many before the first rise, the whole years, and how many after."""
        if self.rise == ONE:
            return stop - start, 0, 0
        head = min(-(start + self.since_rise) % self.per_rise, stop - start)
        return head, *divmod(stop - start - head, self.per_rise)

    def total(self, start: int, stop: int) -> Decimal:
        return self.amount * (stop - start) if self.rise == ONE else self.worth(start, stop, ONE)

    def worth(self, start: int, stop: int, step: Decimal) -> Decimal:
        """Amounts `start` up to `stop` on the date of the last, where each gap multiplies by `step`."""
        if self.rise == ONE:
            return self.amount * geometric_sum(step, stop - start)
        if stop - start == 1:
            return self.amount_at(start)
        head, years, tail = self.levels(start, stop)
        worth = self.amount_at(start) * geometric_sum(step, head)
        if years:
            year = step**self.per_rise
            last_year = self.amount_at(stop - tail - 1) * geometric_sum(step, self.per_rise)
            worth = worth * year**years + last_year * geometric_sum(year / self.rise, years)
        return worth * step**tail + self.amount_at(stop - 1) * geometric_sum(step, tail)


class Stage(NamedTuple):
    """One rate holds from `start` to `end`. Its amounts are dated after `since`, up to `through`."""

    start: int
    end: int
    since: int
    through: int
    rate: Decimal | None  # None for the opening rate
    streams: list[Stream]


class Timeline:
    """Time is counted in whole ticks, `year` to the year, so that every date is exact.

    Dates fall on even ticks only, and `tick - 1` stands for "just before".
    """

    def __init__(self, plan: Plan) -> None:
        self.plan, self._changes = plan, plan.changes_in_term
        moments = (plan.term, *(change.after for change in self._changes))
        self.year = 2 * lcm(
            plan.frequency, max(plan.compounding, 0) or 12, *(moment.denominator for moment in moments)
        )
        self.period = self.year // plan.frequency
        self.end = self.tick(plan.term)
        streams = (
            (*self._payments(), *self._yearly(), *self._one_offs()) if self._changes else self._payments()
        )
        self.streams = [stream for stream in streams if stream.amount and stream.length > 0]
        self.stages = list(self._stages())

    @cached_property
    def ends_taking_out(self) -> bool:
        return bool(self.streams) and max(self.streams, key=lambda it: it.date(it.length - 1)).amount < 0

    @property
    def first_payments(self) -> Stream | None:
        """The regular payments that start with the plan: the opening ones, unless a change replaces them."""
        first = 0 if self.plan.in_advance else self.period
        return next((it for it in self.streams if it.is_regular and it.first == first), None)

    def tick(self, time: Time) -> int:
        return time.numerator * self.year // time.denominator

    def time(self, tick: int) -> Fraction:
        return Fraction(tick, self.year)

    def through(self, tick: int) -> int:
        """The last date that belongs to a row or stage that ends here."""
        return tick - 1 if self.plan.in_advance and tick < self.end else tick

    def due(self, tick: int) -> list[tuple[Stream, Decimal]]:
        return [
            (stream, stream.amount_at((tick - stream.first) // stream.gap))
            for stream in self.streams
            if stream.dates(tick - 1, tick)
        ]

    def net_due(self, tick: int) -> Decimal:
        return sum((amount for _, amount in self.due(tick)), ZERO)

    def payment_number(self, tick: int) -> int | None:
        """Of the regular payment due then, if one is."""
        if any(stream.is_regular for stream, _ in self.due(tick)):
            return tick // self.period + self.plan.in_advance
        return None

    def periods_to(self, tick: int) -> int:
        """How many payment dates a term that ends then includes."""
        return -(-tick // self.period) if self.plan.in_advance else tick // self.period

    @cached_property
    def last_moment(self) -> int | None:
        """When money last moves. Streams that cancel on two dates running go on cancelling."""
        ends = {tick for stream in self.streams for tick in stream.dates(-1, self.end)[-2:]}
        return next((tick for tick in sorted(ends, reverse=True) if sign(self.net_due(tick))), None)

    def _of_kind(self, kind: ChangeKind) -> list[int]:
        return [index for index, change in enumerate(self._changes) if change.kind is kind]

    def _periods_before(self, change: int) -> int:
        return ceil(self._changes[change].after * self.plan.frequency)

    def _payments(self) -> Iterator[Stream]:
        plan, total, changes = self.plan, self.periods_to(self.end), self._of_kind(ChangeKind.PAYMENT)
        starts = [0, *(min(self._periods_before(index), total) for index in changes), total]
        for index, (before, until) in zip([None, *changes], pairwise(starts), strict=True):
            amount, rise, since_rise = plan.pmt, ONE + plan.growth, 0
            if index is not None:
                amount = self._changes[index].amount
                if self._changes[index].is_real:
                    rise, (years, since_rise) = ONE + plan.inflation, divmod(before, plan.frequency)
                    amount *= rise**years
            first = (before if plan.in_advance else before + 1) * self.period
            yield Stream(
                ChangeKind.PAYMENT,
                first,
                self.period,
                until - before,
                amount,
                rise,
                plan.frequency,
                since_rise,
                not plan.in_advance,
                index,
            )

    def _yearly(self) -> Iterator[Stream]:
        changes = self._of_kind(ChangeKind.YEARLY)
        starts = [*(self.tick(self._changes[index].after) for index in changes), self.end + 1]
        for index, (first, until) in zip(changes, pairwise(starts), strict=True):
            last = min(until - 1, self.end if first else self.end - 1)
            rise = ONE + self.plan.inflation if self._changes[index].is_real else ONE
            length = (last - first) // self.year + 1
            yield Stream(
                ChangeKind.YEARLY,
                first,
                self.year,
                length,
                self._amount(index),
                rise,
                paid_on_last_day=bool(first),
                change=index,
            )

    def _one_offs(self) -> Iterator[Stream]:
        for index in self._of_kind(ChangeKind.ONCE):
            date = self.tick(self._changes[index].after)
            yield Stream(ChangeKind.ONCE, date, self.year, 1, self._amount(index), change=index)

    def _amount(self, index: int) -> Decimal:
        change = self._changes[index]
        return change.amount * price_growth(self.plan).over(change.after) if change.is_real else change.amount

    def _stages(self) -> Iterator[Stage]:
        starts, rates = {0}, {}
        for index, change in enumerate(self._changes):
            is_payment = change.kind is ChangeKind.PAYMENT
            start = self._periods_before(index) * self.period if is_payment else self.tick(change.after)
            if start < self.end:
                starts.add(start)
            if change.kind is ChangeKind.RATE:
                rates[start] = change.amount
        rate, since = None, -1
        for start, end in pairwise([*sorted(starts), self.end]):
            rate, through = rates.get(start, rate), self.through(end)
            yield Stage(
                start, end, since, through, rate, [it for it in self.streams if it.dates(since, through)]
            )
            since = through
