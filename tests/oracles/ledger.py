"""An independent check on the engine: a plan's parameters, walked payment by payment at 120 digits.

It shares no code with the app, and uses logarithms and a loop where the app uses roots and closed forms.
"""

from decimal import ROUND_HALF_UP, Context, Decimal, localcontext
from fractions import Fraction
from functools import wraps
from itertools import count
from urllib.parse import parse_qsl

PER_YEAR = {
    "annually": 1,
    "semiannually": 2,
    "quarterly": 4,
    "monthly": 12,
    "semimonthly": 24,
    "biweekly": 26,
    "weekly": 52,
    "daily": 365,
}


def wide(function):
    @wraps(function)
    def in_context(*args, **kwargs):
        with localcontext(Context(prec=120)):
            return function(*args, **kwargs)

    return in_context


@wide
def cents(value, places=2):
    return round(Decimal(value), 40).quantize(Decimal(10) ** -places, ROUND_HALF_UP) + 0


def decimal(fraction):
    return Decimal(fraction.numerator) / fraction.denominator


class Ledger:
    @wide
    def __init__(self, query, **changes):
        given = dict(parse_qsl(query)) | {name: str(value) for name, value in changes.items()}
        self.pv, self.pmt, self.fv = (Decimal(given.get(name, 0)) for name in ("pv", "pmt", "fv"))
        rate, tax, fee, self.growth, self.inflation = (
            Decimal(given.get(name, 0)) / 100 for name in ("rate", "tax", "fee", "growth", "inflation")
        )
        self.begin = given.get("timing") == "begin"
        if given.get("mode") == "periods":
            n = self.p = 1
            self.term = Fraction(given.get("periods", 0))
        else:
            n, self.p = (
                PER_YEAR.get(given.get("compounding", "monthly")),
                PER_YEAR[given.get("frequency", "monthly")],
            )
            self.term = Fraction(given.get("years", 0)) + Fraction(given.get("months", 0)) / 12
            self.term += Fraction(given.get("days", 0)) / 365

        nominal = (rate - rate * tax if rate > 0 else rate) - fee
        if given.get("rate_type") == "effective":
            force = (1 + nominal).ln()
            nominal = n * ((force / n).exp() - 1) if n else force
        self.force = n * (1 + nominal / n).ln() if n else nominal
        self.payment_force = (
            self.p * (1 + nominal / self.p).ln() if given.get("method") == "separate" else self.force
        )
        self.step = (self.payment_force / self.p).exp()

    def payments(self, until):
        """Each payment's date and amount."""
        for number in count(1):
            date = Fraction(number - self.begin, self.p)
            if not self.pmt or date > until or (self.begin and date == until):
                return
            yield date, self.pmt * (1 + self.growth) ** ((number - 1) // self.p)

    @wide
    def lump(self, time=None):
        return self.pv * (self.force * decimal(self.term if time is None else time)).exp()

    @wide
    def balance(self, time=None):
        time = self.term if time is None else time
        pot, last = Decimal(0), time
        for date, amount in self.payments(time):
            pot, last = pot * self.step + amount, date
        return self.lump(time) + pot * (self.payment_force * decimal(time - last)).exp()

    @wide
    def contributions(self):
        return self.pv + sum(amount for _, amount in self.payments(self.term))

    @wide
    def real_value(self):
        return self.balance() / ((1 + self.inflation).ln() * decimal(self.term)).exp()

    @wide
    def after_each_payment(self, until):
        """The balance just after each payment, and at the end of its period."""
        pot, lump, lump_step, balances = Decimal(0), self.pv, (self.force / self.p).exp(), []
        for _, amount in self.payments(until):
            pot, opening_lump, lump = pot * self.step + amount, lump, lump * lump_step
            balances.append((opening_lump + pot, lump + pot * self.step) if self.begin else (lump + pot,) * 2)
        return balances
