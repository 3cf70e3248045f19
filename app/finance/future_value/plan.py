"""A question about a stream of money."""

from decimal import Decimal
from enum import Enum, StrEnum, auto
from fractions import Fraction
from math import gcd
from typing import NamedTuple

from ..arithmetic import ZERO
from ..dates import Month
from ..limits import DEFAULT_LOCALE, MAX_PERIODS, MAX_YEARS
from ..rates import Compounding

# Why a readable plan has no result.


class Reason(Enum):
    NET_RATE_TOO_LOW = auto()
    PAYMENT_RATE_TOO_LOW = auto()
    BALANCE_TOO_LARGE = auto()
    REAL_VALUE_TOO_LARGE = auto()
    SPREAD_TOO_WIDE = auto()
    TOO_MANY_DATES = auto()
    CENTS_WITH_TWO_RATES = auto()

    NO_PAYMENT_FALLS_DUE = auto()
    AMOUNT_TOO_LARGE = auto()

    RATE_HAS_NO_EFFECT = auto()
    EVERY_RATE_ENDS_ABOVE = auto()
    EVERY_RATE_ENDS_BELOW = auto()

    BALANCE_NEVER_MOVES = auto()
    ALREADY_HAVE_MORE = auto()
    INTEREST_EXCEEDS_WITHDRAWAL = auto()
    INTEREST_EXCEEDS_REPAYMENT = auto()
    BALANCE_MOVES_AWAY = auto()
    BALANCE_LEVELS_OFF = auto()
    PRICES_OUTRUN_BALANCE = auto()
    TAKES_TOO_LONG = auto()


class NoSolution(Exception):
    def __init__(self, reason: Reason) -> None:
        super().__init__(reason.name)
        self.reason = reason


MAX_DATES = 6000  # of a plan that is run date by date


class Unknown(StrEnum):
    FV = "fv"
    PV = "pv"
    PMT = "pmt"
    RATE = "rate"
    TIME = "time"
    AMOUNT = "amount"  # of the change that `is_unknown`


class Method(StrEnum):
    EQUIVALENT = "equivalent"
    SEPARATE = "separate"
    SIMPLE = "simple"


class ChangeKind(StrEnum):
    ONCE = "once"
    YEARLY = "yearly"
    PAYMENT = "payment"
    RATE = "rate"


class Change(NamedTuple):
    kind: ChangeKind
    after: Fraction
    amount: Decimal  # for a rate, a fraction
    is_real: bool = False  # in today's money
    is_unknown: bool = False


class Plan(NamedTuple):
    """One question, in the saver's signs: a debt and a withdrawal are negative.

    Rates are fractions (0.07 for 7%). A plan `in_periods` is computed as one with a single
    payment and compounding a year, so the mathematics has one mode and only the words differ.
    """

    solve: Unknown = Unknown.FV
    pv: Decimal = ZERO
    pmt: Decimal = ZERO
    fv: Decimal = ZERO
    fv_is_real: bool = False
    rate: Decimal = ZERO
    term: Fraction = Fraction(0)
    rate_is_effective: bool = False
    compounding: int = 12
    frequency: int = 12
    in_advance: bool = False
    method: Method = Method.EQUIVALENT
    inflation: Decimal = ZERO
    growth: Decimal = ZERO
    fee: Decimal = ZERO
    tax: Decimal = ZERO
    spread: Decimal | None = None
    changes: tuple[Change, ...] = ()  # in order of time
    stop_at_zero: bool = False
    in_cents: bool = False
    in_periods: bool = False
    currency: str = "USD"
    places: int = 2
    # Labels: no figure depends on them.
    name: str = ""
    locale: str = DEFAULT_LOCALE
    start: Month | None = None
    age: Decimal | None = None

    @property
    def max_term(self) -> int:
        return MAX_PERIODS if self.in_periods else MAX_YEARS

    @property
    def unit(self) -> str:
        """What the term counts."""
        return "period" if self.in_periods else "year"

    @property
    def changes_in_term(self) -> list[Change]:
        return [change for change in self.changes if change.after <= self.term]

    @property
    def unknown_change(self) -> Change | None:
        return next((change for change in self.changes if change.is_unknown), None)

    @property
    def solved_amount(self) -> Decimal | None:
        """The amount that is the unknown, if one is."""
        if change := self.unknown_change:
            return change.amount
        return self.pv if self.solve is Unknown.PV else self.pmt if self.solve is Unknown.PMT else None

    @property
    def has_payments(self) -> bool:
        if self.pmt or self.solve is Unknown.PMT:
            return True
        return any(c.kind is ChangeKind.PAYMENT and (c.amount or c.is_unknown) for c in self.changes_in_term)

    @property
    def payment_rises(self) -> bool:
        """Whether the term is long enough for `growth` to change the opening payment."""
        if not (self.growth and self.has_payments):
            return False
        return self.term > 1 if self.in_advance else self.term * self.frequency >= self.frequency + 1

    @property
    def rows_per_year(self) -> int:
        """Of the schedule by period."""
        if self.pmt or self.changes_in_term:
            return self.frequency
        return self.compounding if self.compounding > 0 else 12

    @property
    def method_matters(self) -> bool:
        return self.compounding not in (self.frequency, Compounding.NEVER) and self.has_payments

    @property
    def compounds_separately(self) -> bool:
        """Whether the separate method is chosen and makes a difference."""
        return self.method is Method.SEPARATE and self.method_matters

    @property
    def has_two_rates(self) -> bool:
        """Whether some money earns the starting amount's rate, and the payments another."""
        if not self.compounds_separately:
            return False
        lumps = (ChangeKind.ONCE, ChangeKind.YEARLY)
        return bool(self.pv) or self.solve is Unknown.PV or any(c.kind in lumps for c in self.changes_in_term)

    @property
    def has_part_period(self) -> bool:
        """Whether the term ends between two payment dates."""
        return self.term.numerator * self.frequency % self.term.denominator != 0 and self.has_payments

    @property
    def may_stop(self) -> bool:
        """Whether the question is one to which stopping at zero applies."""
        return self.solve is Unknown.FV or (self.solve is Unknown.TIME and not self.fv)

    @property
    def stops(self) -> bool:
        return self.may_stop and (self.stop_at_zero or (self.in_cents and self.solve is Unknown.TIME))

    @property
    def settles(self) -> bool:
        """Whether the last amount makes up for rounding, so that the plan ends on exactly zero."""
        return self.in_cents and not self.fv and self.solve not in (Unknown.FV, Unknown.TIME)

    @property
    def is_simple(self) -> bool:
        """Whether interest waits to be added before it earns anything."""
        return self.compounding == Compounding.NEVER or (
            self.method is Method.SIMPLE and self.compounding > 0
        )

    @property
    def runs_by_date(self) -> bool:
        return self.in_cents or self.is_simple

    @property
    def dates_per_year(self) -> int:
        """How many payment and compounding dates a run date by date visits."""
        if not self.is_simple:
            return self.rows_per_year
        paying, adding = self.frequency if self.has_payments else 0, max(self.compounding, 0)
        return paying + adding - gcd(paying, adding) if paying and adding else paying + adding

    def with_unknown(self, solve: Unknown, unknown: Change | None = None) -> "Plan":
        """Another question about the same figures."""
        changes = tuple(change._replace(is_unknown=change is unknown) for change in self.changes)
        return self._replace(solve=solve, changes=changes)

    def as_run(self) -> "Plan":
        """A solved plan as a plain question of its future value, stopping only if it does now."""
        return self.with_unknown(Unknown.FV)._replace(stop_at_zero=self.stops)

    def with_solved_amount(self, amount: Decimal) -> "Plan":
        if self.solve is Unknown.PV:
            return self._replace(pv=amount)
        if self.solve is Unknown.PMT:
            return self._replace(pmt=amount)
        return self._replace(
            changes=tuple(c._replace(amount=amount) if c.is_unknown else c for c in self.changes)
        )

    def with_change(self, change: Change) -> "Plan":
        return self._replace(changes=tuple(sorted((*self.changes, change), key=lambda it: it.after)))

    def without_money(self) -> "Plan":
        changes = (c if c.kind is ChangeKind.RATE else c._replace(amount=ZERO) for c in self.changes)
        return self._replace(pv=ZERO, pmt=ZERO, changes=tuple(changes))

    def with_rates_moved(self, points: Decimal) -> "Plan":
        changes = (
            c._replace(amount=c.amount + points) if c.kind is ChangeKind.RATE else c for c in self.changes
        )
        return self._replace(rate=self.rate + points, changes=tuple(changes))


# What a plan costs to answer, so that optional extras can be left out of a slow one.


# In steps of an account: about half a second.
MAX_WORK = 40_000


def estimate_work(plan: Plan) -> int:
    """Roughly how many steps it takes to answer the plan's question once."""
    runs = 25 if plan.solve is Unknown.RATE else 1 if plan.solve is Unknown.FV else 3
    work = 6 * (len(plan.changes) + 1) * runs * (4 if plan.solve is Unknown.RATE and plan.changes else 1)
    if plan.runs_by_date:
        dates = (
            MAX_DATES
            if plan.solve is Unknown.TIME and not plan.stops
            else int(plan.term * plan.dates_per_year)
        )
        work += dates * (runs if plan.is_simple else 1)
    elif plan.frequency > 1 and (plan.has_two_rates or plan.fv_is_real) and (plan.growth or plan.changes):
        # Such a plan is searched a year at a time.
        work += 20 * (plan.max_term if plan.solve is Unknown.TIME else int(plan.term))
    return work
