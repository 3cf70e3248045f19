"""The question that the engine answers, `Plan`, and the reasons why it may have no answer.

`estimate_work` says how costly a plan is to run, so that a page can limit how many others it tries.
"""

from datetime import date
from decimal import Decimal
from enum import Enum, StrEnum, auto
from fractions import Fraction
from math import gcd
from operator import attrgetter
from typing import NamedTuple

from ..arithmetic import ZERO
from ..dates import Month
from ..limits import DEFAULT_LOCALE, MAX_PERIODS, MAX_YEARS
from ..rates import Compounding

# The most payment and compounding dates that a plan may have if it is run date by date.
MAX_DATES = 6000

# The work that a request may spend on optional extras, in the steps that `estimate_work` counts.
# It is about half a second.
MAX_WORK = 40_000

# The rough costs from which `estimate_work` is built.
_RUNS_TO_SOLVE_RATE = 25
_RUNS_TO_SOLVE_OTHERS = 3
_STEPS_PER_STAGE = 6
_STEPS_PER_YEAR_SEARCHED = 20
_SEVERAL_ROOTS_MULTIPLIER = 4


class Unknown(StrEnum):
    """The quantity that a plan solves for."""

    FV = "fv"
    PV = "pv"
    PMT = "pmt"
    RATE = "rate"
    TIME = "time"
    AMOUNT = "amount"  # the amount of the change that has `is_unknown` set


class Method(StrEnum):
    """How money earns interest when payments and compounding do not fall on the same dates."""

    # All the money earns one effective rate, as on a financial calculator.
    EQUIVALENT = "equivalent"
    # Lumps compound at the plan's compounding frequency, and payments at their own frequency.
    SEPARATE = "separate"
    # Money earns simple interest between compounding dates, as in a bank account.
    SIMPLE = "simple"


class ChangeKind(StrEnum):
    """What a change does to the plan."""

    ONCE = "once"  # pays an amount in, or takes it out, once
    YEARLY = "yearly"  # does so every year, until the next yearly change
    PAYMENT = "payment"  # replaces the regular payment
    RATE = "rate"  # replaces the rate


class Change(NamedTuple):
    """Something that happens part-way through a plan."""

    kind: ChangeKind
    after: Fraction  # years from the start
    amount: Decimal  # money, negative if taken out; for a change of rate, a fraction a year
    is_real: bool = False  # the amount is in today's money, and so rises with inflation
    is_unknown: bool = False  # the amount is what the plan solves for


class Plan(NamedTuple):
    """One question about savings or a debt.

    Amounts have the saver's signs, so a debt and a withdrawal are negative. Rates are fractions a year
    (0.07 for 7%). The field that `solve` names is ignored until the plan has been solved.

    A plan `in_periods` is computed as one with a single payment and compounding a year. The mathematics
    therefore has one mode, and only the words differ: for "year", read "period".
    """

    solve: Unknown = Unknown.FV
    pv: Decimal = ZERO  # the starting amount
    pmt: Decimal = ZERO  # the regular payment, until a change replaces it
    fv: Decimal = ZERO  # the target balance, when solving for anything else
    fv_is_real: bool = False  # the target is in today's money
    rate: Decimal = ZERO  # as typed, before tax and fee; it holds until a change replaces it
    term: Fraction = Fraction(0)  # in years
    rate_is_effective: bool = False  # the rate is an APY or AER, and not a nominal rate
    compounding: int = 12  # times a year, or a `Compounding`
    frequency: int = 12  # payments a year
    in_advance: bool = False  # payments fall at the start of each period (an annuity due)
    method: Method = Method.EQUIVALENT
    inflation: Decimal = ZERO
    growth: Decimal = ZERO  # the yearly rise in the payment
    fee: Decimal = ZERO  # subtracted from the rate
    tax: Decimal = ZERO  # the share of a positive rate that is lost to tax
    spread: Decimal | None = None  # also run the plan with its rates this much lower, and this much higher
    changes: tuple[Change, ...] = ()  # in order of time
    stop_at_zero: bool = False  # asks for the plan to end if its balance reaches zero
    in_cents: bool = False  # round every amount and every credit of interest, as a bank does
    in_periods: bool = False  # the term and the rates are in periods, and not in years
    currency: str = "USD"
    places: int = 2  # the currency's decimals
    # The rest are labels. No figure depends on them.
    name: str = ""
    locale: str = DEFAULT_LOCALE
    start: date | Month | None = None
    dates_in_days: bool = False  # whether labels count 365 days to a year from `start`, not twelve months
    age: Decimal | None = None  # the saver's age at the start

    @property
    def max_term(self) -> int:
        """The longest term allowed, in the plan's unit."""
        return MAX_PERIODS if self.in_periods else MAX_YEARS

    @property
    def unit(self) -> str:
        """The unit of the term: "year" or "period"."""
        return "period" if self.in_periods else "year"

    @property
    def changes_in_term(self) -> list[Change]:
        """The changes that happen by the end of the term. Later ones have no effect."""
        return [change for change in self.changes if change.after <= self.term]

    @property
    def unknown_change(self) -> Change | None:
        """The change whose amount is being solved for, if there is one."""
        return next((change for change in self.changes if change.is_unknown), None)

    @property
    def solved_amount(self) -> Decimal | None:
        """The value of the unknown if it is the starting amount, the payment or a change's amount."""
        if change := self.unknown_change:
            return change.amount
        if self.solve is Unknown.PV:
            return self.pv
        if self.solve is Unknown.PMT:
            return self.pmt
        return None

    @property
    def has_payments(self) -> bool:
        """Whether the plan has a regular payment at some point, counting one that is still unknown."""
        if self.pmt or self.solve is Unknown.PMT:
            return True
        return any(
            change.kind is ChangeKind.PAYMENT and (change.amount or change.is_unknown)
            for change in self.changes_in_term
        )

    @property
    def payment_rises(self) -> bool:
        """Whether `growth` is set and the term is long enough to include a payment of the second year."""
        if not (self.growth and self.has_payments):
            return False
        if self.in_advance:
            return self.term > 1
        return self.term * self.frequency >= self.frequency + 1

    @property
    def rows_per_year(self) -> int:
        """The number of rows a year in the schedule by period.

        There is a row for each payment period. A plan with only a starting amount has one for each
        compounding period, or for each month if it has no such period.
        """
        if self.pmt or self.changes_in_term:
            return self.frequency
        return self.compounding if self.compounding > 0 else 12

    @property
    def method_matters(self) -> bool:
        """Whether `method` can change the result: the plan pays and compounds at different frequencies."""
        return self.compounding not in (self.frequency, Compounding.NEVER) and self.has_payments

    @property
    def compounds_separately(self) -> bool:
        """Whether the separate method is chosen and makes a difference."""
        return self.method is Method.SEPARATE and self.method_matters

    @property
    def has_two_rates(self) -> bool:
        """Whether the plan has both lumps and payments, and the separate method gives each its own rate."""
        if not self.compounds_separately:
            return False
        if self.pv or self.solve is Unknown.PV:
            return True
        return any(change.kind in (ChangeKind.ONCE, ChangeKind.YEARLY) for change in self.changes_in_term)

    @property
    def has_part_period(self) -> bool:
        """Whether the plan has payments, and its term ends between two payment dates."""
        is_whole_periods = self.term.numerator * self.frequency % self.term.denominator == 0
        return not is_whole_periods and self.has_payments

    @property
    def may_stop(self) -> bool:
        """Whether stopping at zero applies: the question is the future value, or the time to reach zero."""
        return self.solve is Unknown.FV or (self.solve is Unknown.TIME and not self.fv)

    @property
    def stops(self) -> bool:
        """Whether the plan ends if its balance reaches zero.

        A plan in cents that solves for the time to reach zero always does, whatever `stop_at_zero` says.
        """
        if not self.may_stop:
            return False
        return self.stop_at_zero or (self.in_cents and self.solve is Unknown.TIME)

    @property
    def adjusts_last_amount(self) -> bool:
        """Whether the last amount is adjusted to make up for rounding, so that the plan ends on zero."""
        return self.in_cents and not self.fv and self.solve not in (Unknown.FV, Unknown.TIME)

    @property
    def has_simple_interest(self) -> bool:
        """Whether the plan earns simple interest, either throughout or between compounding dates."""
        if self.compounding == Compounding.NEVER:
            return True
        return self.method is Method.SIMPLE and self.compounding > 0

    @property
    def runs_by_date(self) -> bool:
        """Whether the plan must be run date by date, because the compound interest formula does not apply."""
        return self.in_cents or self.has_simple_interest

    @property
    def dates_per_year(self) -> int:
        """The number of payment and compounding dates a year that a run date by date visits."""
        if not self.has_simple_interest:
            return self.rows_per_year
        payment_dates = self.frequency if self.has_payments else 0
        compounding_dates = max(self.compounding, 0)
        shared_dates = gcd(payment_dates, compounding_dates) if payment_dates and compounding_dates else 0
        return payment_dates + compounding_dates - shared_dates

    def with_unknown(self, solve: Unknown, unknown: Change | None = None) -> "Plan":
        """Return a plan with the same figures that solves for something else.

        With `Unknown.AMOUNT`, `unknown` is the one of this plan's changes to solve for.
        """
        changes = tuple(change._replace(is_unknown=change is unknown) for change in self.changes)
        return self._replace(solve=solve, changes=changes)

    def as_projection(self) -> "Plan":
        """Return this solved plan as a question of its future value, stopping at zero only if this does."""
        return self.with_unknown(Unknown.FV)._replace(stop_at_zero=self.stops)

    def with_solved_amount(self, amount: Decimal) -> "Plan":
        """Return the plan with `amount` as its unknown starting amount, payment or change's amount."""
        if self.solve is Unknown.PV:
            return self._replace(pv=amount)
        if self.solve is Unknown.PMT:
            return self._replace(pmt=amount)
        changes = tuple(
            change._replace(amount=amount) if change.is_unknown else change for change in self.changes
        )
        return self._replace(changes=changes)

    def with_change(self, change: Change) -> "Plan":
        """Return the plan with one more change, keeping the changes in order of time."""
        changes = sorted((*self.changes, change), key=attrgetter("after"))
        return self._replace(changes=tuple(changes))

    def without_money(self) -> "Plan":
        """Return the plan with everything paid in or taken out set to zero. Its rates and target stay."""
        changes = tuple(
            change if change.kind is ChangeKind.RATE else change._replace(amount=ZERO)
            for change in self.changes
        )
        return self._replace(pv=ZERO, pmt=ZERO, changes=changes)

    def with_rates_moved(self, points: Decimal) -> "Plan":
        """Return the plan with `points` added to every rate. One percentage point is 0.01."""
        changes = tuple(
            change._replace(amount=change.amount + points) if change.kind is ChangeKind.RATE else change
            for change in self.changes
        )
        return self._replace(rate=self.rate + points, changes=changes)


class Reason(Enum):
    """Why a plan has no result, although each of its fields is valid."""

    # For any question.
    NET_RATE_TOO_LOW = auto()  # a rate is −100% or less after tax and fee
    PAYMENT_RATE_TOO_LOW = auto()  # the separate method makes one period's rate −100% or less
    BALANCE_TOO_LARGE = auto()
    REAL_VALUE_TOO_LARGE = auto()  # falling prices take the balance in today's money past the limit
    SPREAD_TOO_WIDE = auto()  # the plan has no result at its lower or its higher rate
    TOO_MANY_DATES = auto()  # a run date by date would pass MAX_DATES
    CENTS_WITH_TWO_RATES = auto()  # the separate method cannot be rounded to cents

    # When solving for an amount.
    NO_PAYMENT_FALLS_DUE = auto()  # the unknown amount is never paid within the term
    AMOUNT_TOO_LARGE = auto()

    # When solving for the rate.
    RATE_HAS_NO_EFFECT = auto()
    EVERY_RATE_ENDS_ABOVE = auto()  # above the target
    EVERY_RATE_ENDS_BELOW = auto()

    # When solving for the time.
    BALANCE_NEVER_MOVES = auto()
    ALREADY_HAVE_MORE = auto()  # the savings start above the target, and grow
    INTEREST_EXCEEDS_WITHDRAWAL = auto()  # so the savings never fall to the target
    INTEREST_EXCEEDS_REPAYMENT = auto()  # so the debt only grows
    BALANCE_MOVES_AWAY = auto()  # away from the target, for any other reason
    BALANCE_LEVELS_OFF = auto()  # it approaches a limit, and never gets past the target
    PRICES_OUTRUN_BALANCE = auto()  # a target in today's money rises faster than the balance
    TAKES_TOO_LONG = auto()  # the target is not reached within the longest term


class NoSolution(Exception):
    """Raised when a plan has no result. `reason` says why."""

    def __init__(self, reason: Reason) -> None:
        super().__init__(reason.name)
        self.reason = reason


def estimate_work(plan: Plan) -> int:
    """Return roughly how many steps it takes to answer the plan, where a step is one date of an account.

    Callers compare this with MAX_WORK, so as to leave optional extras out of a slow plan's page.
    """
    if plan.solve is Unknown.FV:
        runs = 1
    elif plan.solve is Unknown.RATE:
        runs = _RUNS_TO_SOLVE_RATE
    else:
        runs = _RUNS_TO_SOLVE_OTHERS

    stages = len(plan.changes) + 1
    work = _STEPS_PER_STAGE * stages * runs
    if plan.solve is Unknown.RATE and plan.changes:
        work *= _SEVERAL_ROOTS_MULTIPLIER

    if plan.runs_by_date:
        if plan.solve is Unknown.TIME and not plan.stops:
            dates = MAX_DATES
        else:
            dates = int(plan.term * plan.dates_per_year)
        # Without simple interest the trial runs use the formula, and only the last run visits the dates.
        runs_by_date = runs if plan.has_simple_interest else 1
        work += dates * runs_by_date
    elif plan.frequency > 1 and (plan.has_two_rates or plan.fv_is_real) and (plan.growth or plan.changes):
        # Such a plan is searched a year at a time.
        years = plan.max_term if plan.solve is Unknown.TIME else int(plan.term)
        work += _STEPS_PER_YEAR_SEARCHED * years
    return work
