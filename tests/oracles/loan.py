"""The ledger for a loan, walked payment by payment.

It shares no code with the app. Money is in exact fractions, and so is a nominal rate that was typed;
other rates are Decimals of 120 digits. Dates are ISO, and lengths are as in `3`, `18m` or `40d`.
Throughout, `k` is the number of a payment, counting from 1, and 0 stands for the start of the loan.
"""

from calendar import isleap, monthrange
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import count
from math import ceil, floor
from typing import NamedTuple

from .ledger import PER_YEAR, decimal, wide
from .statement import CHANGE_NUMBERS, length

PLACES = {"JPY": 0, "KWD": 3}  # the other currencies in the tests have 2
HALF = Fraction(1, 2)
MAX_PAYMENTS = 6000
MAX_YEARS = 200
MAX_RATE = 100  # which is 10,000%
RUNAWAY_BALANCE = 10**60


class NoSolution(Exception):
    """The question has no answer, so the app must refuse it."""


class Row(NamedTuple):
    """One payment of the schedule."""

    date: date | None
    opening: Fraction
    interest: Fraction
    payment: Fraction
    overpayment: Fraction
    closing: Fraction
    regular: Fraction  # the payment, had it not been the last
    rate: Fraction


class Change(NamedTuple):
    """An overpayment or a new rate. The fields are in the order by which changes are sorted."""

    first: int  # the first payment that it touches
    time: Fraction  # in years from the start
    number: int  # of its row in the form
    kind: str
    amount: Fraction


def months_on(day, months):
    """Return the same day of the month `months` later, or that month's last day if it is too short."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


def whole_months(start, end):
    """Return the number of whole months counted back from `end`, and the days left over after `start`."""
    months = 0
    while months_on(end, -months - 1) >= start:
        months += 1
    return months, (months_on(end, -months) - start).days


def exact(value):
    """Return a number as a Fraction. A Decimal loses its last digits, so that a true tie is seen as one."""
    return Fraction(f"{value:.45f}") if isinstance(value, Decimal) else Fraction(value)


def same_type_as(rate, amount):
    """Return a Fraction in a form that can be multiplied by `rate`, which may be a Decimal."""
    return decimal(amount) if isinstance(rate, Decimal) else amount


def find_root(function, within="1e-70"):
    """Return the rate at which a convex, falling function is zero. Secants from the left never pass it."""
    low, high = Decimal(0), Decimal("1e-30")
    at_low, at_high = function(low), function(high)
    if abs(at_low) < Decimal("1e-60"):
        return low
    while abs(high - low) > abs(high) * Decimal(within) and at_high != at_low:
        low, high = high, high - at_high * (high - low) / (at_high - at_low)
        at_low, at_high = at_high, function(high)
    return high


class Loan:
    """The answer and the schedule for a dictionary of parameters. Raises NoSolution if there are none."""

    @wide
    def __init__(self, plan):
        params = self.params = {name: str(value) for name, value in plan.items()}
        self.solve = params.get("solve", "payment")
        self.unit = Fraction(1, 10 ** PLACES.get(params.get("currency"), 2))  # the smallest coin
        self.p = PER_YEAR[params.get("frequency", "monthly")]  # payments a year
        self.n = self._read_payment_count()
        self.interest_only = floor(length(params.get("interest_only", "0")) * self.p + HALF)  # in payments
        self.is_level = params.get("repay", "level") == "level"
        self.rate = self._read_rate(Fraction(params.get("rate", 0)))

        self.amount = self._read_money("amount")
        self.payment = self._read_money("payment")
        self.balloon = self._read_money("balloon")
        are_fees_added = params.get("fees_as") == "added"
        self.fees_added = self._read_money("fees") if are_fees_added else 0
        self.fees_paid = 0 if are_fees_added else self._read_money("fees")

        self.start = self._read_date("start")
        self.first = self._read_date("first")  # None unless the first period is an odd one
        if self.first and self.first == self._periods_on(self.start, 1):
            self.first = None
        self.first_period = self._measure_first_period()

        self._interest_cache = {}
        self._worth_cache = {}
        self._years_cache = {}
        self._solve()
        self.agreed = self._run_to_the_end([])  # the schedule without any change
        if self.solve == "balloon":
            if len(self.agreed) < self.n:
                raise NoSolution
            self.balloon = self.agreed[-1].payment

        numbers = [number for number in CHANGE_NUMBERS if f"change{number}" in params]
        self.changes = sorted(self._read_change(number) for number in numbers)
        self.rows = self._run_to_the_end(self.changes)
        # The schedule without overpayments, or None if the loan is cleared only thanks to them.
        self.plain_rows = self._run([change for change in self.changes if change.kind == "rate"])

    @property
    def debt(self):
        """The amount owed at the start."""
        return self.amount + self.fees_added

    @property
    def interest(self):
        return sum(row.interest for row in self.rows)

    @property
    def figures(self):
        """The exact figures, under the keys of `/loan/result.json`."""
        payment = self.payment
        if not self.is_level or self.interest_only == self.n:
            first_in_full = self.interest_only if self.interest_only < self.n else 0
            payment = self.agreed[min(first_in_full, len(self.agreed) - 1)].payment

        last_payment = self.rows[-1].payment + self.rows[-1].overpayment
        if len(self.rows) == 1:
            # The first row also holds what was overpaid at the start.
            last_payment -= self.overpayment(self.changes, 0)

        interest_saved = payments_saved = None
        if self.plain_rows and any(row.overpayment for row in self.rows):
            interest_saved = sum(row.interest for row in self.plain_rows) - self.interest
            payments_saved = len(self.plain_rows) - len(self.rows)

        return {
            "amount": self.amount,
            "payment": payment,
            "payments": len(self.rows),
            "last_payment": last_payment,
            "interest": self.interest,
            "total_paid": sum(row.payment + row.overpayment for row in self.rows) + self.fees_paid,
            "interest_saved": interest_saved,
            "payments_saved": payments_saved,
        }

    @cached_property
    @wide
    def aprs(self):
        """The APR by the US method and by the EU method, in percent. Both leave out overpayments."""
        if not self.plain_rows:
            return None, None
        payments = [decimal(row.payment) for row in self.plain_rows]
        lent = decimal(self.amount - self.fees_paid)
        return 100 * self._us_apr(payments, lent), 100 * self._eu_apr(payments, lent)

    def rounded(self, value):
        """Round an amount to the smallest coin, with halves upwards."""
        return floor(exact(value) / self.unit + HALF) * self.unit

    def earns(self, rate, k):
        """Return the interest that 1 earns in the period that ends at payment k."""
        if self.params.get("day_count", "equal") != "equal":
            return self._interest_over(rate, self._years_in_period(k))
        i = self._interest_over(rate, Fraction(1, self.p))
        if k > 1:
            return i
        whole, part = divmod(self.first_period, 1)
        return (1 + i) ** whole * (1 + part.numerator * i / part.denominator) - 1

    def overpayment(self, changes, k):
        """Return the total that `changes` ask to overpay with payment k, before any cut at the end."""

        def latest(kind):
            begun = [change for change in changes if change.kind == kind and change.first <= k]
            return begun[-1] if begun else None

        total = sum(change.amount for change in changes if change.kind == "once" and change.first == k)
        yearly = latest("yearly")
        if yearly and (k - yearly.first) % self.p == 0:
            total += yearly.amount
        if extra := latest("extra"):
            total += extra.amount
        return total

    # Reading the parameters

    def _read_money(self, name):
        return self.rounded(Fraction(self.params.get(name, 0)))

    def _read_date(self, name):
        return date.fromisoformat(self.params[name]) if name in self.params else None

    def _read_rate(self, percent):
        is_nominal = self.params.get("rate_type", "nominal") == "nominal"
        return percent / 100 if is_nominal else decimal(percent / 100)

    def _read_payment_count(self):
        """Return the number of payments in the term, or the most allowed if the term is the question."""
        if self.solve == "time":
            return min(MAX_PAYMENTS, MAX_YEARS * self.p)
        term = length(self.params.get("years", "0")) + Fraction(self.params.get("months", 0)) / 12
        return int(self.params.get("payments", floor(term * self.p + HALF)))

    def _read_change(self, number):
        kind = self.params[f"change{number}"]
        after = self.params.get(f"after{number}", "")
        amount = Fraction(self.params[f"amount{number}"])
        is_date = "-" in after
        if is_date:
            day = date.fromisoformat(after)
            time = Fraction(max((day - self.start).days, 0), 365)
            first = next(k for k in count() if self._date_of(k) >= day)
            if kind == "rate":
                first += 1
            elif kind == "extra":
                first = max(first, 1)
        else:
            time = length(after)
            first = ceil(time * self.p)
            if kind in ("rate", "extra"):
                first += 1
        return Change(first, time, number, kind, amount if kind == "rate" else self.rounded(amount))

    # The calendar

    def _periods_on(self, day, periods):
        if self.p > 12:
            return day + timedelta(364 // self.p * periods)
        return months_on(day, 12 // self.p * periods)

    def _date_of(self, k):
        """Return the date of payment k, or None if the loan has no dates."""
        if not self.start:
            return None
        if self.first and k > 0:
            return self._periods_on(self.first, k - 1)
        return self._periods_on(self.start, k)

    def _measure_first_period(self):
        """Return the time to the first payment, in periods, as Regulation Z counts it."""
        if not self.first:
            return Fraction(1)
        if self.p > 12:
            return Fraction((self.first - self.start).days, 364 // self.p)
        months, days = whole_months(self.start, self.first)
        if self.p == 1 and days:
            years = months // 12
            return years + Fraction((months_on(self.first, -12 * years) - self.start).days, 365)
        return Fraction(30 * months + days, 360 // self.p)

    def _years_in_period(self, k):
        """Return the length of the period that ends at payment k, by the loan's day count."""
        if k not in self._years_cache:
            self._years_cache[k] = self._years_between(self._date_of(k - 1), self._date_of(k))
        return self._years_cache[k]

    def _years_between(self, since, until):
        basis = self.params["day_count"].removeprefix("actual/")
        if basis != "actual":
            return Fraction((until - since).days, int(basis))
        years = 0
        for year in range(since.year, until.year + 1):
            days = (min(until, date(year + 1, 1, 1)) - max(since, date(year, 1, 1))).days
            years += Fraction(days, 366 if isleap(year) else 365)
        return years

    # Solving

    def _interest_over(self, rate, years):
        """Return the interest that 1 earns in `years` at a yearly rate of the loan's type."""
        if isinstance(rate, Fraction):
            return rate * years
        if (rate, years) not in self._interest_cache:
            compoundings = {"effective": 1, "half-yearly": 2}.get(self.params.get("rate_type"))
            if compoundings:
                interest = ((1 + rate / compoundings).ln() * compoundings * decimal(years)).exp() - 1
            else:
                interest = rate * decimal(years)
            self._interest_cache[rate, years] = interest
        return self._interest_cache[rate, years]

    def _worth(self, rate, k):
        """Return two values just after payment k: of 1 at each regular payment left, and of the balloon."""
        key = (type(rate), rate)
        if key not in self._worth_cache:
            annuity = same_type_as(rate, Fraction(0))
            balloon = same_type_as(rate, self.balloon)
            table = self._worth_cache[key] = {}
            for number in range(self.n, 0, -1):
                # A balloon takes the place of the last regular payment.
                if number < self.n or not self.balloon:
                    annuity += 1
                growth = 1 + self.earns(rate, number)
                annuity /= growth
                balloon /= growth
                table[number - 1] = (annuity, balloon)
        return self._worth_cache[key][k]

    def _payment_to_clear(self, balance, rate, k):
        """Return the level payment, or the equal part of the principal, for the payments after k."""
        if self.is_level:
            annuity, balloon = self._worth(rate, k)
            due = max(exact((same_type_as(rate, balance) - balloon) / annuity), 0) if annuity else 0
        else:
            due = balance / (self.n - k)
        step = {"up": self.unit, "whole": 1}.get(self.params.get("round_payment"))
        return Fraction(ceil(due / step) * step) if step else self.rounded(due)

    def _debt_cleared_at(self, rate):
        """Return the debt that the payments and the balloon would clear at this rate."""
        annuity, balloon = self._worth(rate, self.interest_only)
        return annuity * same_type_as(rate, self.payment) + balloon

    def _solve(self):
        """Find the amount, the rate or the payment, whichever is asked. The schedule gives the others."""
        repaying_count = self.n - self.interest_only
        needs_level_payments = self.solve != "payment" or self.balloon
        has_balloon = self.balloon or self.solve == "balloon"
        if repaying_count < 0 or (has_balloon and repaying_count == 1):
            raise NoSolution
        if needs_level_payments and not (self.is_level and repaying_count):
            raise NoSolution

        if self.solve == "amount":
            self.amount = self.rounded(self._debt_cleared_at(self.rate)) - self.fees_added
        if self.amount <= self.fees_added + self.fees_paid:
            raise NoSolution
        if self.solve == "rate":
            if self._debt_cleared_at(Fraction(0)) < self.debt:
                raise NoSolution
            self.rate = find_root(lambda rate: self._debt_cleared_at(rate) - decimal(self.debt))
            if self.rate > MAX_RATE:
                raise NoSolution
        if self.solve == "payment" and repaying_count:
            _, balloon = self._worth(self.rate, self.interest_only)
            if self.balloon and exact(balloon) >= self.debt:
                raise NoSolution
            self.payment = self._payment_to_clear(self.debt, self.rate, self.interest_only)

    # The schedule

    def _run_to_the_end(self, changes):
        """Return the schedule's rows under these changes, which must clear the loan."""
        rows = self._run(changes)
        if rows is None:
            raise NoSolution
        return rows

    def _run(self, changes):
        """Return the schedule's rows under these changes, or None if the loan is never cleared."""
        new_rates = {
            change.first: self._read_rate(change.amount) for change in changes if change.kind == "rate"
        }
        lowers_payment = self.params.get("overpay") == "lower"
        has_fixed_term = self.solve != "time"
        overpaid = overpaid_at_start = self.overpayment(changes, 0)
        if overpaid_at_start >= self.debt:
            raise NoSolution
        balance = self.debt - overpaid_at_start
        rate = self.rate
        repayment = self.payment  # the level payment, or the equal part of the principal
        has_changed = bool(overpaid_at_start)
        rows = []
        for k in range(1, self.n + 1):
            is_new_rate = exact(new_rates.get(k, rate)) != exact(rate)
            if is_new_rate:
                rate = new_rates[k]
                has_changed = True
            ends_interest_only = self.interest_only > 0 and k == self.interest_only + 1
            needs_new_payment = (
                (is_new_rate and self.is_level)
                or (overpaid and lowers_payment)
                or (ends_interest_only and has_changed)
            )
            if needs_new_payment and k > self.interest_only and has_fixed_term:
                repayment = self._payment_to_clear(balance, rate, k - 1)

            interest = self.rounded(self.earns(rate, k) * same_type_as(rate, balance))
            if k <= self.interest_only:
                regular = interest
            elif self.is_level:
                regular = repayment
            else:
                regular = repayment + interest

            owed = balance + interest
            payment = regular
            overpaid = self.overpayment(changes, k)
            left = owed - payment - overpaid
            if k == self.n and has_fixed_term:
                payment = owed
                overpaid = 0
                # A solved rate fits the payments as typed, so the last interest takes up the rounding.
                as_typed = self.balloon or self.payment
                if self.solve == "rate" and not has_changed and as_typed >= balance:
                    payment = as_typed
                    interest = as_typed - balance
            elif left <= 0 or left < payment / 100:
                # This payment is the last. A remainder under 1% of it is added to it.
                overpaid = min(overpaid, max(owed - payment, 0))
                payment = owed - overpaid
            if overpaid:
                has_changed = True

            closing = balance + interest - payment - overpaid
            row = Row(self._date_of(k), balance, interest, payment, overpaid, closing, regular, exact(rate))
            if k == 1:
                row = row._replace(opening=self.debt, overpayment=overpaid_at_start + overpaid)
            rows.append(row)
            balance = closing
            if balance == 0:
                return rows
            if balance > RUNAWAY_BALANCE:
                break
        return None

    # The APRs

    def _us_apr(self, payments, lent):
        """Return the nominal yearly rate of Regulation Z, as a fraction."""
        if len(payments) == 1:
            term = self._single_payment_term()
            if term <= 1:
                return (payments[0] - lent) / lent / decimal(term)
            years, rest = divmod(term, 1)
            return find_root(
                lambda j: payments[0] / (1 + decimal(rest) * j) / (1 + j) ** years - lent, "1e-20"
            )
        whole, part = divmod(self.first_period, 1)

        def surplus(i):
            return _value_at_first_payment(payments, i) / ((1 + decimal(part) * i) * (1 + i) ** whole) - lent

        return self.p * find_root(surplus, "1e-20")

    def _single_payment_term(self):
        """Return the term in years of a loan with one payment, as Regulation Z counts it."""
        if not self.start or (not self.first and self.p <= 12):
            return Fraction(1, self.p)
        months, odd_days = whole_months(self.start, self._date_of(1))
        if odd_days:
            years = months // 12
            return years + Fraction((months_on(self._date_of(1), -12 * years) - self.start).days, 365)
        return Fraction(months, 12)

    def _eu_apr(self, payments, lent):
        """Return the effective yearly rate of the EU's method, as a fraction."""
        periods = decimal(self._eu_years_to_first_payment() * self.p)

        def surplus(force):
            return _value_at_first_payment(payments, force.exp() - 1) / (force * periods).exp() - lent

        return (find_root(surplus, "1e-20") * self.p).exp() - 1

    def _eu_years_to_first_payment(self):
        if not self.first:
            return Fraction(1, self.p)
        if self.p > 12:
            weeks, days = divmod((self.first - self.start).days, 7)
            return Fraction(weeks, 52) + self._eu_odd_days(days)
        months, days = whole_months(self.start, self.first)
        if self.p == 1 and days:
            months -= months % 12
            days = (months_on(self.first, -months) - self.start).days
        return Fraction(months, 12) + self._eu_odd_days(days)

    def _eu_odd_days(self, days):
        """Return the loan's first days in years: 366ths if the year up to the last holds a 29 February."""
        last = self.start + timedelta(days)
        year_of_february = last.year if (last.month, last.day) >= (2, 29) else last.year - 1
        return Fraction(days, 366 if isleap(year_of_february) else 365)


def _value_at_first_payment(payments, i):
    """Return what all the payments are worth on the day of the first, at a rate of `i` a period."""
    total = Decimal(0)
    for payment in reversed(payments):
        total = total / (1 + i) + payment
    return total
