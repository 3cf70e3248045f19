"""The schedule. Each row comes straight from the account, so a late page costs no more than the first."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from math import ceil
from typing import NamedTuple

from .account import Account
from .arithmetic import ONE, precise, rounded
from .rates import Growth, Time

_BATCH = 500


class Checkpoint(NamedTuple):
    """Rounded running totals. Rows are differences of these, which is why every column adds up."""

    contributions: Decimal
    balance: Decimal
    real_balance: Decimal


class Row(NamedTuple):
    number: int
    opening: Decimal
    payments: Decimal
    interest: Decimal
    closing: Decimal
    real_closing: Decimal


class Schedule:
    def __init__(self, account: Account, *, by_period: bool) -> None:
        plan = account.plan
        self.account = account
        self.by_period = by_period or plan.in_periods
        periods = plan.frequency if plan.pmt else account.rates.compounding.per_year
        self.per_year = periods if by_period else 1
        self.length = ceil(span := plan.term * self.per_year)
        self.ends_with_part_row = self.length != span
        with precise(account.digits):
            self._prices = Growth(ONE + plan.inflation, 1)
        self._checkpoints: dict[int, Checkpoint] = {}

    def time(self, number: int) -> Time:
        """When a row ends."""
        if number == self.length:
            return self.account.plan.term
        return number if self.per_year == 1 else Fraction(number, self.per_year)

    def row_of_payment(self, payment: int) -> int:
        return ceil(Fraction(payment * self.per_year, self.account.plan.frequency))

    def checkpoints(self, numbers: Iterable[int]) -> list[Checkpoint]:
        """The totals at the end of these rows; row 0 is the start."""
        with precise(self.account.digits):
            return [self._checkpoints.get(number) or self._checkpoint(number) for number in numbers]

    def rows(self, first: int, last: int) -> list[Row]:
        last = min(last, self.length)
        rows = []
        with precise(self.account.digits):
            for number, (start, end) in enumerate(
                pairwise(self.checkpoints(range(first - 1, last + 1))), first
            ):
                paid = end.contributions - start.contributions
                interest = end.balance - start.balance - paid
                rows.append(Row(number, start.balance, paid, interest, end.balance, end.real_balance))
        return rows

    def all_rows(self) -> Iterator[Row]:
        """For an export, which need not hold them all at once."""
        for first in range(1, self.length + 1, _BATCH):
            yield from self.rows(first, first + _BATCH - 1)
            self._checkpoints.clear()

    def _checkpoint(self, number: int) -> Checkpoint:
        account, plan, time = self.account, self.account.plan, self.time(number)
        exact = account.balance(time)
        balance = rounded(exact, plan.places)
        checkpoint = self._checkpoints[number] = Checkpoint(
            rounded(plan.pv + plan.pmt * account.paid(account.payments_by(time)), plan.places),
            balance,
            rounded(exact / self._prices.over(time), plan.places) if plan.inflation else balance,
        )
        return checkpoint
