"""What the user asks, and the limits on it."""

from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

from .arithmetic import ZERO

MAX_AMOUNT = Decimal(10**15)
MAX_BALANCE = Decimal(10**30)
MAX_RATE = Decimal(10)
MAX_YEARS = 1000
MAX_PERIODS = 100_000

CONTINUOUS = 0
FREQUENCIES = {
    "annually": 1,
    "semiannually": 2,
    "quarterly": 4,
    "monthly": 12,
    "semimonthly": 24,
    "biweekly": 26,
    "weekly": 52,
    "daily": 365,
}
COMPOUNDINGS = FREQUENCIES | {"continuous": CONTINUOUS}


class Solve(StrEnum):
    FV = "fv"
    PV = "pv"
    PMT = "pmt"
    RATE = "rate"
    TIME = "time"


class Plan(NamedTuple):
    """One question, in the saver's signs: a debt and a withdrawal are negative.

    Rates are fractions (0.07 for 7%). A plan `in_periods` is computed as one with a single
    payment and compounding a year, so the mathematics has one mode and only the words differ.
    """

    solve: Solve = Solve.FV
    pv: Decimal = ZERO
    pmt: Decimal = ZERO
    fv: Decimal = ZERO
    rate: Decimal = ZERO
    term: Fraction = Fraction(0)
    rate_is_effective: bool = False
    compounding: int = 12
    frequency: int = 12
    in_advance: bool = False
    separate: bool = False
    inflation: Decimal = ZERO
    growth: Decimal = ZERO
    fee: Decimal = ZERO
    tax: Decimal = ZERO
    spread: Decimal | None = None
    in_periods: bool = False
    currency: str = "USD"
    places: int = 2

    @property
    def max_term(self) -> int:
        return MAX_PERIODS if self.in_periods else MAX_YEARS

    @property
    def unit(self) -> str:
        """What the term counts."""
        return "period" if self.in_periods else "year"

    @property
    def solved_amount(self) -> Decimal | None:
        """The starting amount or the payment, when that is the unknown."""
        return self.pv if self.solve is Solve.PV else self.pmt if self.solve is Solve.PMT else None

    @property
    def has_payments(self) -> bool:
        return bool(self.pmt) or self.solve is Solve.PMT

    @property
    def method_matters(self) -> bool:
        return self.has_payments and self.compounding != self.frequency

    @property
    def compounds_separately(self) -> bool:
        """Whether the separate method is chosen and makes a difference."""
        return self.separate and self.method_matters

    @property
    def has_two_rates(self) -> bool:
        """Whether the starting amount and the payments earn different effective rates."""
        return self.compounds_separately and (bool(self.pv) or self.solve is Solve.PV)

    @property
    def has_part_period(self) -> bool:
        """Whether the term ends between two payment dates."""
        return self.has_payments and self.term.numerator * self.frequency % self.term.denominator != 0
