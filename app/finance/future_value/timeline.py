"""A plan laid out in time: when its money moves, and which rate holds when.

`Timeline` turns a plan into streams of amounts and stages of time, all counted in ticks. `convert_rate`
turns a stage's rate, as it was typed, into growth factors. An account puts the two together.
"""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from math import ceil, lcm
from typing import NamedTuple

from ..arithmetic import ONE, ZERO, ceil_div, geometric_sum, sign
from ..rates import Compounding, Growth, Years, compounded
from .plan import Change, ChangeKind, NoSolution, Plan, Reason

# The tick just before a plan starts. "After" this tick means from the very beginning, tick 0 included.
BEFORE_START = -1


class Stream(NamedTuple):
    """A series of evenly spaced amounts of one sign, which are level except for a yearly rise.

    Times are ticks of a `Timeline`. The amounts are indexed from 0, and a `start` and `stop` select some
    of them as a slice would. A one-off amount is a stream of length 1.
    """

    kind: ChangeKind  # PAYMENT, YEARLY or ONCE
    first_tick: int  # the tick of the first amount
    gap: int  # the ticks from one amount to the next
    length: int  # the number of amounts
    amount: Decimal  # the first amount, negative if it is taken out
    rise: Decimal = ONE  # the factor by which the amount is multiplied once a year
    amounts_per_rise: int = 1  # the number of amounts from one rise to the next
    amounts_since_rise: int = 0  # how many of those had already gone by when the stream began
    paid_on_last_day: bool = True  # whether a term that ends on one of its dates includes that amount
    change_index: int | None = None  # the index of its change in the plan, or None for the opening payments

    @property
    def is_regular(self) -> bool:
        """Whether these are regular payments, and not yearly or one-off amounts."""
        return self.kind is ChangeKind.PAYMENT

    @property
    def last_tick(self) -> int:
        """The tick of the last amount."""
        return self.tick_at(self.length - 1)

    @property
    def first_index_at_rise(self) -> int:
        """The index of the first amount that begins one of the years between rises."""
        return -self.amounts_since_rise % self.amounts_per_rise

    def tick_at(self, index: int) -> int:
        """Return the tick at which the amount with this index is due."""
        return self.first_tick + index * self.gap

    def dates(self, after: int, through: int) -> range:
        """Return the ticks of the amounts that are due later than `after`, up to and including `through`."""
        start = self.first_tick + self.count_through(after) * self.gap
        stop = self.first_tick + self.count_through(through) * self.gap
        return range(start, stop, self.gap)

    def count_through(self, tick: int) -> int:
        """Return how many of the amounts are due at or before `tick`."""
        count = (tick - self.first_tick) // self.gap + 1
        if count < 0:
            return 0
        return count if count < self.length else self.length

    def amount_at(self, index: int) -> Decimal:
        """Return the amount with this index, after the rises that come before it."""
        if self.rise == ONE:
            return self.amount
        rises = (index + self.amounts_since_rise) // self.amounts_per_rise
        return self.amount * self.rise**rises

    def rises_by(self, tick: int) -> bool:
        """Return whether the amount has risen, or fallen, at least once by `tick`."""
        return self.rise != ONE and self.count_through(tick) + self.amounts_since_rise > self.amounts_per_rise

    def split_at_rises(self, start: int, stop: int) -> tuple[int, int, int]:
        """Split the amounts from `start` to `stop` at the yearly rises.

        Return the number of amounts before the first whole year, the number of whole years, and the number
        of amounts after them. If the stream never rises, all the amounts are in the first part.
        """
        count = stop - start
        if self.rise == ONE:
            return count, 0, 0
        until_next_rise = -(start + self.amounts_since_rise) % self.amounts_per_rise
        head = min(until_next_rise, count)
        years, tail = divmod(count - head, self.amounts_per_rise)
        return head, years, tail

    def total(self, start: int, stop: int) -> Decimal:
        """Return the sum of the amounts from `start` to `stop`, without interest."""
        if self.rise == ONE:
            return self.amount * (stop - start)
        return self.worth(start, stop, ONE)

    def worth(self, start: int, stop: int, step: Decimal) -> Decimal:
        """Return what the amounts from `start` to `stop` have grown to on the date of the last of them.

        `step` is 1 + i, the growth from one amount's date to the next. For N level amounts this is the
        future value of an annuity: PMT × ((1 + i)^N − 1)/i, or PMT × N when i is 0.

        >>> payments = Stream(ChangeKind.PAYMENT, 2, 2, length=3, amount=Decimal(100))
        >>> payments.worth(0, 3, Decimal("1.1"))
        Decimal('331.00')
        """
        if self.rise == ONE:
            return self.amount * geometric_sum(step, stop - start)
        if stop - start == 1:
            return self.amount_at(start)

        # The amounts are level between rises, so the part year at each end is a plain annuity. So is each
        # whole year, and the whole years together form a geometric series.
        head, years, tail = self.split_at_rises(start, stop)
        worth = self.amount_at(start) * geometric_sum(step, head)
        if years:
            yearly_growth = step**self.amounts_per_rise
            last_whole_year = self.amount_at(stop - tail - 1) * geometric_sum(step, self.amounts_per_rise)
            whole_years = last_whole_year * geometric_sum(yearly_growth / self.rise, years)
            worth = worth * yearly_growth**years + whole_years
        return worth * step**tail + self.amount_at(stop - 1) * geometric_sum(step, tail)


class Stage(NamedTuple):
    """A stretch of a plan with one rate and one set of streams. Times are ticks.

    Interest runs from `start` to `end`. An amount that is due exactly where two stages meet belongs to only
    one of them, so the stage's amounts have bounds of their own.
    """

    start: int
    end: int
    since: int  # its amounts are due later than this tick,
    through: int  # up to and including this one
    rate: Decimal | None  # as typed, or None for the plan's opening rate
    streams: list[Stream]  # those that have an amount in this stage


class Timeline:
    """The streams and stages of a plan. No interest is worked out here.

    Time is counted in whole ticks from the start, so that every date is exact. Dates fall only on even
    ticks, which leaves `tick - 1` free to mean "just before".

    >>> timeline = Timeline(Plan(pmt=Decimal(100), term=Fraction(2), frequency=4))
    >>> timeline.tick(1), timeline.end
    (24, 48)
    >>> list(timeline.streams[0].dates(BEFORE_START, timeline.end))
    [6, 12, 18, 24, 30, 36, 42, 48]
    """

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self._changes = plan.changes_in_term
        self.ticks_per_year = self._choose_ticks_per_year()  # the ticks in a year
        self.ticks_per_period = self.ticks_per_year // plan.frequency  # the ticks in a payment period
        self.end = self.tick(plan.term)  # the tick at which the term ends

        streams = list(self._build_payment_streams())
        if self._changes:
            streams += self._build_yearly_streams()
            streams += self._build_one_off_streams()
        self.streams = [stream for stream in streams if stream.amount and stream.length > 0]
        self.stages = list(self._build_stages())

    @cached_property
    def ends_taking_out(self) -> bool:
        """Whether the stream that ends last takes money out."""
        if not self.streams:
            return False
        last_stream = max(self.streams, key=lambda stream: stream.last_tick)
        return last_stream.amount < 0

    @property
    def first_payments(self) -> Stream | None:
        """The stream of regular payments that begins in the first period, if there is one.

        These are the opening payments, unless a change at the very start replaces them.
        """
        first_payment_tick = 0 if self.plan.in_advance else self.ticks_per_period
        for stream in self.streams:
            if stream.is_regular and stream.first_tick == first_payment_tick:
                return stream
        return None

    @cached_property
    def last_flow_tick(self) -> int | None:
        """The last tick at which money moves, or None if none does. Amounts that cancel out do not count."""
        # Streams that cancel on two dates in a row go on cancelling, so each one's last two dates are enough.
        candidates: set[int] = set()
        for stream in self.streams:
            candidates.update(stream.dates(BEFORE_START, self.end)[-2:])
        for tick in sorted(candidates, reverse=True):
            if sign(self.net_due(tick)):
                return tick
        return None

    def tick(self, time: Years) -> int:
        """Convert years from the start to a tick, rounding down a time that falls between two."""
        return time.numerator * self.ticks_per_year // time.denominator

    def time(self, tick: int) -> Fraction:
        """Convert a tick to years from the start."""
        return Fraction(tick, self.ticks_per_year)

    def last_tick_included(self, tick: int) -> int:
        """Return the last tick whose amounts belong to a row or stage that ends at `tick`.

        When payments are in advance, an amount due on the boundary belongs to the next row, if there is one.
        """
        if self.plan.in_advance and tick < self.end:
            return tick - 1
        return tick

    def amounts_due(self, tick: int) -> list[tuple[Stream, Decimal]]:
        """Return each stream that has an amount due at `tick`, with that amount."""
        amounts = []
        for stream in self.streams:
            if stream.dates(tick - 1, tick):
                index = (tick - stream.first_tick) // stream.gap
                amounts.append((stream, stream.amount_at(index)))
        return amounts

    def net_due(self, tick: int) -> Decimal:
        """Return the sum of the amounts due at `tick`, which is negative if more goes out than comes in."""
        return sum((amount for _, amount in self.amounts_due(tick)), ZERO)

    def payment_number(self, tick: int) -> int | None:
        """Return the number, from 1, of the regular payment due at `tick`, or None if none is due."""
        if not any(stream.is_regular for stream, _ in self.amounts_due(tick)):
            return None
        periods_elapsed = tick // self.ticks_per_period
        return periods_elapsed + 1 if self.plan.in_advance else periods_elapsed

    def count_payment_dates(self, tick: int) -> int:
        """Return how many regular payment dates there are in a term that ends at `tick`."""
        if self.plan.in_advance:
            return ceil_div(tick, self.ticks_per_period)
        return tick // self.ticks_per_period

    def _choose_ticks_per_year(self) -> int:
        """Return a number of ticks a year that puts every date of the plan on an even tick."""
        plan = self.plan
        # A plan with no compounding dates may have monthly rows.
        compoundings = plan.compounding if plan.compounding > 0 else 12
        change_denominators = [change.after.denominator for change in self._changes]
        return 2 * lcm(plan.frequency, compoundings, plan.term.denominator, *change_denominators)

    def _indexes_of_changes(self, kind: ChangeKind) -> list[int]:
        return [index for index, change in enumerate(self._changes) if change.kind is kind]

    def _periods_before(self, change: Change) -> int:
        """Return how many payment periods start before a change. A new payment applies to the rest."""
        return ceil(change.after * self.plan.frequency)

    def _amount_when_due(self, change: Change) -> Decimal:
        """Return a change's amount on its own date, raised by inflation if it is in today's money."""
        if change.is_real:
            return change.amount * price_growth(self.plan).over(change.after)
        return change.amount

    def _build_payment_streams(self) -> Iterator[Stream]:
        """Yield a stream for the opening payment, and one for each change of payment."""
        total_periods = self.count_payment_dates(self.end)
        change_index = None
        start = 0
        for next_index in self._indexes_of_changes(ChangeKind.PAYMENT):
            stop = min(self._periods_before(self._changes[next_index]), total_periods)
            yield self._build_payment_stream(change_index, start, stop)
            change_index = next_index
            start = stop
        yield self._build_payment_stream(change_index, start, total_periods)

    def _build_payment_stream(self, change_index: int | None, start: int, stop: int) -> Stream:
        """Return the payments that a change, or None for the opening payment, makes in those periods.

        Periods are counted from 0, and `stop` is not included.
        """
        plan = self.plan
        amount = plan.pmt
        rise = ONE + plan.growth
        since_rise = 0
        if change_index is not None:
            change = self._changes[change_index]
            amount = change.amount
            if change.is_real:
                # The payment follows prices, on the plan's anniversaries and not on its own.
                rise = ONE + plan.inflation
                years_elapsed, since_rise = divmod(start, plan.frequency)
                amount *= rise**years_elapsed
        periods_to_first = start if plan.in_advance else start + 1
        return Stream(
            kind=ChangeKind.PAYMENT,
            first_tick=periods_to_first * self.ticks_per_period,
            gap=self.ticks_per_period,
            length=stop - start,
            amount=amount,
            rise=rise,
            amounts_per_rise=plan.frequency,
            amounts_since_rise=since_rise,
            paid_on_last_day=not plan.in_advance,
            change_index=change_index,
        )

    def _build_yearly_streams(self) -> Iterator[Stream]:
        """Yield a stream for each yearly change, which runs until the next one or the end of the term."""
        indexes = self._indexes_of_changes(ChangeKind.YEARLY)
        boundaries = [self.tick(self._changes[index].after) for index in indexes]
        boundaries.append(self.end + 1)
        for index, (first, next_first) in zip(indexes, pairwise(boundaries), strict=True):
            change = self._changes[index]
            # Amounts that begin on the plan's first day are in advance, so none falls on its last day.
            paid_on_last_day = first != 0
            latest_in_term = self.end if paid_on_last_day else self.end - 1
            latest = min(next_first - 1, latest_in_term)
            yield Stream(
                kind=ChangeKind.YEARLY,
                first_tick=first,
                gap=self.ticks_per_year,
                length=(latest - first) // self.ticks_per_year + 1,
                amount=self._amount_when_due(change),
                rise=ONE + self.plan.inflation if change.is_real else ONE,
                paid_on_last_day=paid_on_last_day,
                change_index=index,
            )

    def _build_one_off_streams(self) -> Iterator[Stream]:
        for index in self._indexes_of_changes(ChangeKind.ONCE):
            change = self._changes[index]
            yield Stream(
                kind=ChangeKind.ONCE,
                first_tick=self.tick(change.after),
                gap=self.ticks_per_year,
                length=1,
                amount=self._amount_when_due(change),
                change_index=index,
            )

    def _build_stages(self) -> Iterator[Stage]:
        """Yield the stages in order. A new one starts wherever a change takes effect."""
        starts = {0}
        new_rates = {}
        for change in self._changes:
            if change.kind is ChangeKind.PAYMENT:
                start = self._periods_before(change) * self.ticks_per_period
            else:
                start = self.tick(change.after)
            if start < self.end:
                starts.add(start)
            if change.kind is ChangeKind.RATE:
                new_rates[start] = change.amount

        rate = None
        since = BEFORE_START
        for start, end in pairwise([*sorted(starts), self.end]):
            rate = new_rates.get(start, rate)
            through = self.last_tick_included(end)
            streams = [stream for stream in self.streams if stream.dates(since, through)]
            yield Stage(start, end, since, through, rate, streams)
            since = through


class Rates(NamedTuple):
    """One rate of a plan, after tax and fee, in each of the forms that the engine needs."""

    net: Decimal  # a fraction a year: nominal or effective, as the plan's rate is
    nominal: Decimal  # the same as a nominal rate, r
    compounding: Growth  # per compounding period, per month if continuous, or per row if never
    lump: Growth  # the same growth per row of the schedule by period; lumps earn this
    payment: Growth  # per payment period; regular payments earn this

    @property
    def effective(self) -> Decimal:
        """The effective yearly rate: (1 + r/n)^n − 1, or e^r − 1 if compounding is continuous."""
        return self.compounding.factor**self.compounding.per_year - ONE


def convert_rate(plan: Plan, rate: Decimal) -> Rates:
    """Convert a rate as it was typed, the opening one or a change's, to the growth that money earns.

    With a nominal rate r, n compoundings a year and p payments a year, the rate for a payment period is
    (1 + r/n)^(n/p) − 1, or r/p by the separate method. Raises NoSolution if a rate is −100% or less.

    >>> convert_rate(Plan(compounding=12, frequency=4), Decimal("0.12")).payment.rate
    Decimal('0.030301')
    """
    net = net_rate(plan, rate)
    if net <= -1:
        raise NoSolution(Reason.NET_RATE_TOO_LOW)

    if plan.compounding == Compounding.NEVER:
        nominal = net
        # Nothing compounds. This only gives the rate for one row.
        compounding = compounded(net, plan.rows_per_year)
    elif not plan.rate_is_effective:
        nominal = net
        compounding = compounded(net, plan.compounding)
    elif plan.compounding == Compounding.CONTINUOUS:
        compounding = Growth(ONE + net, 1).every(12)
        nominal = (ONE + net).ln()
    else:
        compounding = Growth(ONE + net, 1).every(plan.compounding)
        nominal = compounding.rate * plan.compounding

    lump = compounding.every(plan.rows_per_year)
    if plan.compounds_separately:
        if nominal <= -plan.frequency:
            raise NoSolution(Reason.PAYMENT_RATE_TOO_LOW)
        payment = compounded(nominal, plan.frequency)
    else:
        payment = lump.every(plan.frequency)
    return Rates(net, nominal, compounding, lump, payment)


def net_rate(plan: Plan, rate: Decimal) -> Decimal:
    """Return what is left of a yearly rate: rate × (1 − tax) − fee. Only a positive rate is taxed.

    >>> net_rate(Plan(tax=Decimal("0.25"), fee=Decimal("0.01")), Decimal("0.08"))
    Decimal('0.0500')
    """
    after_tax = rate * (ONE - plan.tax) if rate > 0 else rate
    return after_tax - plan.fee


def gross_rate(plan: Plan, net: Decimal) -> Decimal:
    """Return the rate to type so that `net` is left after tax and fee. This undoes `net_rate`."""
    after_tax = net + plan.fee
    return after_tax / (ONE - plan.tax) if after_tax > 0 else after_tax


def price_growth(plan: Plan) -> Growth:
    """Return the growth of prices: 1 + inflation, once a year."""
    return Growth(ONE + plan.inflation, 1)


def target_balance(plan: Plan, term: Years) -> Decimal:
    """Return the balance that meets the target after `term` years.

    That is fv × (1 + inflation)^term if the target is in today's money, and otherwise just fv.
    """
    if plan.fv_is_real:
        return plan.fv * price_growth(plan).over(term)
    return plan.fv
