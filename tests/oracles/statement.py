"""The ledger for a future value plan with changes. It walks every event in order, at 120 digits."""

import re
from collections import defaultdict
from decimal import Decimal
from fractions import Fraction
from itertools import count
from typing import NamedTuple

from .ledger import Ledger, cents, decimal, read_params, wide

CHANGE_NUMBERS = range(1, 25)
_UNITS_PER_YEAR = {"": 1, "y": 1, "m": 12, "d": 365}


class Change(NamedTuple):
    after: Fraction  # in years from the start
    kind: str
    amount: Decimal
    is_real: bool  # whether the amount is in today's money


def length(text):
    """Return a length of time such as `3`, `18m` or `1y40d`, in years."""
    parts = re.findall(r"([\d.]+)([ymd]?)", text)
    return sum(Fraction(number) / _UNITS_PER_YEAR[unit] for number, unit in parts)


class Statement:
    """The outcome of the plan in a query. Keyword arguments replace the query's parameters.

    It never solves for anything. To check a solved amount, rate or term, put it back into the plan.
    """

    @wide
    def __init__(self, query, **replaced):
        self.params = read_params(query, replaced)
        self.base = Ledger("", **self.params)  # the plan without its changes
        self.term = self.base.term
        self.changes = self._read_changes()
        self.regular = dict(self._regular_payments())  # the payment due on each date
        self.extra = defaultdict(list)  # the one-off and yearly amounts due on each date
        for date, amount in self._extra_amounts():
            self.extra[date].append(amount)

        self.contributions = self.base.pv
        self.payments = 0  # the number of regular payments made
        self.last = None  # the net amount moved on the last date on which any was
        self.ended_at = None  # the time at which the plan stopped at zero, if it did
        self.balance = self._walk()
        self.real_value = self.balance / self._price_level(self.term)

    @wide
    def figures(self):
        """Return the figures under the keys of `/result.json`, written as it writes them."""
        return {
            "future_value": f"{cents(self.balance):f}",
            "contributions": f"{cents(self.contributions):f}",
            "real_value": f"{cents(self.real_value):f}",
            "last_payment": None if self.last is None else f"{cents(self.last):f}",
            "payments": self.payments,
            "ended_at": None if self.ended_at is None else f"{cents(decimal(self.ended_at), 16):f}",
        }

    def _read_changes(self):
        """Return the changes that fall within the term, in order of time."""
        changes = [
            Change(
                after=length(self.params[f"after{number}"]),
                kind=self.params[f"change{number}"],
                amount=Decimal(self.params.get(f"amount{number}", 0)),
                is_real=f"real{number}" in self.params,
            )
            for number in CHANGE_NUMBERS
            if f"change{number}" in self.params
        ]
        in_term = [change for change in changes if change.after <= self.term]
        return sorted(in_term, key=lambda change: change.after)

    def _changes_of_kind(self, kind):
        return [change for change in self.changes if change.kind == kind]

    def _price_level(self, years):
        return ((1 + self.base.inflation).ln() * decimal(Fraction(years))).exp()

    def _regular_payments(self):
        """Yield the date and amount of each regular payment that is not zero."""
        base = self.base
        waiting = self._changes_of_kind("payment")
        in_force = Change(Fraction(0), "payment", base.pmt, is_real=False)
        first_number = 1  # of the first payment at the amount in force
        for number in count(1):
            date = base.payment_date(number)
            if date > self.term or (base.begin and date == self.term):
                return
            while waiting and waiting[0].after <= Fraction(number - 1, base.p):
                in_force = waiting.pop(0)
                first_number = number
            if in_force.is_real:
                rise = (1 + base.inflation) ** ((number - 1) // base.p)
            else:
                rise = (1 + base.growth) ** ((number - first_number) // base.p)
            if in_force.amount:
                yield date, in_force.amount * rise

    def _extra_amounts(self):
        """Yield the date and amount of each one-off and yearly amount that is not zero."""
        for change in self.changes:
            if change.kind not in ("once", "yearly") or not change.amount:
                continue
            dates = [change.after] if change.kind == "once" else self._yearly_dates(change)
            for date in dates:
                yield date, change.amount * self._price_level(date) if change.is_real else change.amount

    def _yearly_dates(self, change):
        """Yield the dates of a yearly amount, which runs until the term ends or another replaces it."""
        later_starts = [
            other.after for other in self._changes_of_kind("yearly") if other.after > change.after
        ]
        for years in count():
            date = change.after + years
            if date > self.term or any(date >= start for start in later_starts):
                return
            # An amount that begins with the plan is paid at the start of each year, so not at the very end.
            if date < self.term or change.after:
                yield date

    def _walk(self):
        """Go through every date, keeping the totals up to date, and return the final balance."""
        new_rates = {
            change.after: Ledger("", **self.params | {"rate": change.amount})
            for change in self._changes_of_kind("rate")
        }
        stops_at_zero = self.params.get("at_zero") == "stop"
        rates = self.base
        now = Fraction(0)
        # The regular payments may earn at a different rate from the lump sums, so they are kept apart.
        lumps_value = self.base.pv
        payments_value = Decimal(0)
        growth_cache = {}  # because `exp` is slow, and most steps are alike
        for date in sorted({*self.regular, *self.extra, *new_rates, self.term}):
            step = (rates, date - now)
            if step not in growth_cache:
                elapsed = decimal(date - now)
                growth_cache[step] = ((rates.force * elapsed).exp(), (rates.payment_force * elapsed).exp())
            lump_growth, payment_growth = growth_cache[step]
            lumps_value *= lump_growth
            payments_value *= payment_growth
            now = date
            rates = new_rates.get(date, rates)

            payment = self.regular.get(date, 0)
            extra = sum(self.extra.get(date, ()))
            due = payment + extra
            if payment:
                self.payments += 1
            balance = lumps_value + payments_value
            before = cents(balance, 24)
            if stops_at_zero and before and before * cents(balance + due, 24) <= 0:
                self.last = -balance
                self.contributions -= balance
                self.ended_at = date
                return Decimal(0)
            lumps_value += extra
            payments_value += payment
            self.contributions += due
            if due:
                self.last = due
        return lumps_value + payments_value
