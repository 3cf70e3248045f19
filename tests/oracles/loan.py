"""An independent check on the loan: its parameters, walked payment by payment.

It shares no code with the app. Money is in exact fractions, and so is a given nominal rate;
other rates are Decimals of 120 digits. Dates are ISO, and lengths are as in `3`, `18m` or `40d`.
"""

from calendar import isleap, monthrange
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import cache, cached_property
from itertools import count
from math import ceil, floor
from typing import NamedTuple

from .ledger import PER_YEAR, decimal, wide
from .statement import length

PLACES = {"JPY": 0, "KWD": 3}
HALF = Fraction(1, 2)


class NoSolution(Exception):
    pass


class Row(NamedTuple):
    date: date | None
    opening: Fraction
    interest: Fraction
    payment: Fraction
    overpayment: Fraction
    closing: Fraction
    regular: Fraction  # the payment, had it not been the last
    rate: Fraction


class Change(NamedTuple):
    first: int  # the first payment that it touches
    time: Fraction
    number: int
    kind: str
    amount: Fraction


def months_on(day, months):
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


def whole_months(start, end):
    """Counted back from the end, and the days left over."""
    months = next(n for n in count() if months_on(end, -n - 1) < start)
    return months, (months_on(end, -months) - start).days


def exact(value):
    """A wide Decimal loses its last digits, so that a tie is seen as one."""
    return Fraction(f"{value:.45f}") if isinstance(value, Decimal) else Fraction(value)


def root(falling, within="1e-70"):
    """Where a convex, falling function of a rate is zero. Secants from the left never pass it."""
    low, high = Decimal(0), Decimal("1e-30")
    at_low, at_high = falling(low), falling(high)
    if abs(at_low) < Decimal("1e-60"):
        return low
    while abs(high - low) > abs(high) * Decimal(within) and at_high != at_low:
        low, high = high, high - at_high * (high - low) / (at_high - at_low)
        at_low, at_high = at_high, falling(high)
    return high


class Loan:
    @wide
    def __init__(self, plan):
        given = self.given = {name: str(value) for name, value in plan.items()}
        self.solve = given.get("solve", "payment")
        self.unit = Fraction(1, 10 ** PLACES.get(given.get("currency"), 2))
        self.p = PER_YEAR[given.get("frequency", "monthly")]
        self.amount, self.payment, self.balloon, fees = (
            self.rounded(Fraction(given.get(name, 0))) for name in ("amount", "payment", "balloon", "fees")
        )
        self.added, self.paid = (fees, 0) if given.get("fees_as") == "added" else (0, fees)
        self.is_level = given.get("repay", "level") == "level"
        term = length(given.get("years", "0")) + Fraction(given.get("months", 0)) / 12
        self.n = int(given.get("payments", floor(term * self.p + HALF)))
        if self.solve == "time":
            self.n = min(6000, 200 * self.p)
        self.only = floor(length(given.get("interest_only", "0")) * self.p + HALF)
        self._read_dates()
        self._earned, self._worth = {}, {}
        self._years_in = cache(self._count_days)
        self.rate = self.as_rate(Fraction(given.get("rate", 0)))
        self._settle()
        self.changes = sorted(self._change(k) for k in range(1, 25) if f"change{k}" in given)
        self.rows = self.run(self.changes) or self._fail()
        self.plain_rows = self.run([change for change in self.changes if change.kind == "rate"])

    def _fail(self):
        raise NoSolution

    def rounded(self, value):
        return floor(exact(value) / self.unit + HALF) * self.unit

    def as_rate(self, percent):
        is_exact = self.given.get("rate_type", "nominal") == "nominal"
        return percent / 100 if is_exact else decimal(percent / 100)

    def _read_dates(self):
        self.start, self.first = (
            date.fromisoformat(self.given[name]) if name in self.given else None
            for name in ("start", "first")
        )
        if self.first and self.first == self.periods_on(self.start, 1):
            self.first = None
        self.lead = Fraction(1)
        if self.first:
            months, days = whole_months(self.start, self.first)
            if self.p > 12:
                self.lead = Fraction((self.first - self.start).days, 364 // self.p)
            elif self.p == 1 and days:
                years = months // 12
                self.lead = years + Fraction((months_on(self.first, -12 * years) - self.start).days, 365)
            else:
                self.lead = Fraction(30 * months + days, 360 // self.p)

    def periods_on(self, day, periods):
        if self.p > 12:
            return day + timedelta(364 // self.p * periods)
        return months_on(day, 12 // self.p * periods)

    def date_of(self, k):
        if self.first and k:
            return self.periods_on(self.first, k - 1)
        return self.start and self.periods_on(self.start, k)

    def _change(self, number):
        kind, after = self.given[f"change{number}"], self.given.get(f"after{number}", "")
        amount = Fraction(self.given[f"amount{number}"])
        if "-" in after:
            day = date.fromisoformat(after)
            m = next(k for k in count() if self.date_of(k) >= day)
            time = Fraction(max((day - self.start).days, 0), 365)
            first = {"rate": m + 1, "extra": max(m, 1)}.get(kind, m)
        else:
            time = length(after)
            first = ceil(time * self.p) + (kind in ("rate", "extra"))
        return Change(first, time, number, kind, amount if kind == "rate" else self.rounded(amount))

    def _count_days(self, k):
        since, until = self.date_of(k - 1), self.date_of(k)
        basis = self.given["day_count"].removeprefix("actual/")
        if basis != "actual":
            return Fraction((until - since).days, int(basis))
        return sum(
            Fraction((min(until, date(y + 1, 1, 1)) - max(since, date(y, 1, 1))).days, 365 + isleap(y))
            for y in range(since.year, until.year + 1)
        )

    def _over(self, rate, years):
        if isinstance(rate, Fraction):
            return rate * years
        if (rate, years) not in self._earned:
            times = {"effective": 1, "half-yearly": 2}.get(self.given.get("rate_type"))
            x = decimal(years)
            self._earned[rate, years] = ((1 + rate / times).ln() * times * x).exp() - 1 if times else rate * x
        return self._earned[rate, years]

    def earns(self, rate, k):
        """What 1 earns in the period that ends at payment k."""
        if self.given.get("day_count", "equal") != "equal":
            return self._over(rate, self._years_in(k))
        i = self._over(rate, Fraction(1, self.p))
        if k > 1:
            return i
        w, f = divmod(self.lead, 1)
        return (1 + i) ** w * (1 + f.numerator * i / f.denominator) - 1

    def worth(self, rate, k):
        """Just after payment k: the worth of 1 at each regular payment to come, and of the balloon."""
        key = type(rate), rate
        if key not in self._worth:
            each, last = type(rate)(0), type(rate)(self.balloon.numerator) / self.balloon.denominator
            table = self._worth[key] = {}
            for j in range(self.n, 0, -1):
                growth = 1 + self.earns(rate, j)
                each, last = (each + (j < self.n or not self.balloon)) / growth, last / growth
                table[j - 1] = each, last
        return self._worth[key][k]

    def set_payment(self, balance, rate, k):
        """The level payment, or the part of the principal, for the payments after k."""
        if self.is_level:
            each, last = self.worth(rate, k)
            owed = decimal(balance) if isinstance(rate, Decimal) else balance
            due = max(exact((owed - last) / each), 0) if each else 0
        else:
            due = balance / (self.n - k)
        step = {"up": self.unit, "whole": 1}.get(self.given.get("round_payment"))
        return Fraction(ceil(due / step) * step) if step else self.rounded(due)

    def _cleared_by_payments(self, rate):
        each, last = self.worth(rate, self.only)
        return each * (decimal(self.payment) if isinstance(rate, Decimal) else self.payment) + last

    def _settle(self):
        has_level_part = self.only < self.n
        if self.only > self.n:
            self._fail()
        if self.solve != "payment" or self.balloon:
            if not (self.is_level and has_level_part):
                self._fail()
            if (self.balloon or self.solve == "balloon") and self.only == self.n - 1:
                self._fail()
        if self.solve == "amount":
            self.amount = self.rounded(self._cleared_by_payments(self.rate)) - self.added
        self.debt = self.amount + self.added
        if self.amount <= self.added + self.paid:
            self._fail()
        if self.solve == "rate":
            if self._cleared_by_payments(Fraction(0)) < self.debt:
                self._fail()
            self.rate = root(lambda rate: self._cleared_by_payments(rate) - decimal(self.debt))
            if self.rate > 100:
                self._fail()
        if self.solve == "payment" and has_level_part:
            if self.balloon and exact(self.worth(self.rate, self.only)[1]) >= self.debt:
                self._fail()
            self.payment = self.set_payment(self.debt, self.rate, self.only)
        self.agreed = self.run([]) or self._fail()
        if self.solve == "balloon":
            if len(self.agreed) < self.n:
                self._fail()
            self.balloon = self.agreed[-1].payment

    def overpayment(self, changes, k):
        def in_force(kind):
            return [change for change in changes if change.kind == kind and change.first <= k][-1:]

        due = [change for change in changes if change.kind == "once" and change.first == k]
        due += [change for change in in_force("yearly") if (k - change.first) % self.p == 0]
        return sum(change.amount for change in due + in_force("extra"))

    @wide
    def run(self, changes):
        """The rows, or None if the loan is never cleared."""
        rates = {it.first: self.as_rate(it.amount) for it in changes if it.kind == "rate"}
        is_lowered = self.given.get("overpay") == "lower"
        early = self.overpayment(changes, 0)
        if early >= self.debt:
            self._fail()
        balance, rate, regular = self.debt - early, self.rate, self.payment
        overpaid, has_changed, rows = early, bool(early), []
        for k in range(1, self.n + 1):
            is_new_rate = exact(rates.get(k, rate)) != exact(rate)
            rate = rates[k] if is_new_rate else rate
            has_changed |= is_new_rate
            is_due = (is_new_rate and self.is_level) or (overpaid and is_lowered)
            is_due = is_due or (self.only and k == self.only + 1 and has_changed)
            if is_due and k > self.only and self.solve != "time":
                regular = self.set_payment(balance, rate, k - 1)
            earned = self.earns(rate, k)
            interest = self.rounded(earned * (decimal(balance) if isinstance(earned, Decimal) else balance))
            owed = balance + interest
            payment = usual = interest if k <= self.only else regular + (0 if self.is_level else interest)
            overpaid = self.overpayment(changes, k)
            left = owed - payment - overpaid
            if k == self.n and self.solve != "time":
                payment, overpaid = owed, 0
                as_given = self.balloon or self.payment
                if self.solve == "rate" and not has_changed and as_given >= balance:
                    payment, interest = as_given, as_given - balance
            elif left <= 0 or left < payment / 100:
                overpaid = min(overpaid, max(owed - payment, 0))
                payment = owed - overpaid
            has_changed |= bool(overpaid)
            closing = balance + interest - payment - overpaid
            opening, shown = (self.debt, early + overpaid) if k == 1 else (balance, overpaid)
            rows.append(Row(self.date_of(k), opening, interest, payment, shown, closing, usual, exact(rate)))
            balance = closing
            if not balance:
                return rows
            if balance > 10**60:
                break
        return None

    @property
    def interest(self):
        return sum(row.interest for row in self.rows)

    @cached_property
    @wide
    def aprs(self):
        """The US and the EU figure, in percent."""
        if not self.plain_rows:
            return None, None
        payments, lent = [decimal(row.payment) for row in self.plain_rows], decimal(self.amount - self.paid)

        def at_first_payment(j):
            total = Decimal(0)
            for payment in reversed(payments):
                total = total / (1 + j) + payment
            return total

        w, f = divmod(self.lead, 1)
        us = self.p * root(
            lambda j: at_first_payment(j) / ((1 + decimal(f) * j) * (1 + j) ** w) - lent, "1e-20"
        )
        term, t = Fraction(1, self.p), self.lead / self.p
        if self.start:
            months, odd = whole_months(self.start, self.date_of(1))
            days = (self.date_of(1) - self.start).days
            if self.first or self.p > 12:
                term = Fraction(days, 365) if odd else Fraction(months, 12)
            if self.first and self.p > 12:
                t = Fraction(days // 7, 52) + Fraction(days % 7, 365)
            elif self.first and self.p > 1:
                t = Fraction(months, 12) + Fraction(odd, 365)
        if len(payments) == 1 and term <= 1:
            us = (payments[0] - lent) / lent / decimal(term)
        periods = decimal(t * self.p)
        force = root(lambda d: at_first_payment(d.exp() - 1) / (d * periods).exp() - lent, "1e-20")
        return 100 * us, 100 * ((force * self.p).exp() - 1)

    @property
    def figures(self):
        """The JSON's exact values."""
        last, early = self.rows[-1], self.overpayment(self.changes, 0) * (len(self.rows) == 1)
        saves = self.plain_rows and any(row.overpayment for row in self.rows)
        regular = self.agreed[min(self.only % self.n, len(self.agreed) - 1)].payment
        return {
            "amount": self.amount,
            "payment": self.payment if self.is_level and self.only < self.n else regular,
            "payments": len(self.rows),
            "last_payment": last.payment + last.overpayment - early,
            "interest": self.interest,
            "total_paid": sum(row.payment + row.overpayment for row in self.rows) + self.paid,
            "interest_saved": sum(row.interest for row in self.plain_rows) - self.interest if saves else None,
            "payments_saved": len(self.plain_rows) - len(self.rows) if saves else None,
        }
