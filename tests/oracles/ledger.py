"""The ledger for a future value plan without changes, walked payment by payment at 120 digits.

It shares no code with the app, and uses logarithms and a loop where the app uses roots and closed forms.
The helpers for precise arithmetic that all the ledgers use are here too.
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
    """Make a function do its Decimal arithmetic with 120 digits."""

    @wraps(function)
    def in_context(*args, **kwargs):
        with localcontext(Context(prec=120)):
            return function(*args, **kwargs)

    return in_context


@wide
def cents(value, places=2):
    """Round a value to `places` decimals, with halves away from zero."""
    # Dropping the last digits first lets a true half be seen as one. Adding 0 turns -0.00 into 0.00.
    return round(Decimal(value), 40).quantize(Decimal(10) ** -places, ROUND_HALF_UP) + 0


def decimal(fraction):
    """Return a Fraction as a Decimal, at the current precision."""
    return Decimal(fraction.numerator) / fraction.denominator


def read_params(query, replaced):
    """Return a query's parameters as a dictionary of strings, with those in `replaced` taking their place."""
    return dict(parse_qsl(query)) | {name: str(value) for name, value in replaced.items()}


class Ledger:
    """The balance of the plan in a query, at any time. Keyword arguments replace the query's parameters.

    Times are Fractions of a year, or of a period for a plan that is counted in periods.
    """

    @wide
    def __init__(self, query, **replaced):
        params = read_params(query, replaced)

        def read_percent(name):
            return Decimal(params.get(name, 0)) / 100

        self.pv = Decimal(params.get("pv", 0))
        self.pmt = Decimal(params.get("pmt", 0))
        self.fv = Decimal(params.get("fv", 0))
        self.growth = read_percent("growth")
        self.inflation = read_percent("inflation")
        self.begin = params.get("timing") == "begin"

        # Interest is added n times a year, or continuously if n is None. There are p payments a year.
        if params.get("mode") == "periods":
            n = self.p = 1
            self.term = Fraction(params.get("periods", 0))
        else:
            n = PER_YEAR.get(params.get("compounding", "monthly"))
            self.p = PER_YEAR[params.get("frequency", "monthly")]
            self.term = Fraction(params.get("years", 0)) + Fraction(params.get("months", 0)) / 12
            self.term += Fraction(params.get("days", 0)) / 365

        rate = read_percent("rate")
        if rate > 0:
            rate -= rate * read_percent("tax")
        nominal = rate - read_percent("fee")
        if params.get("rate_type") == "effective":
            force = (1 + nominal).ln()
            nominal = n * ((force / n).exp() - 1) if n else force

        # A force of interest is a continuous rate: money grows by exp(force × time).
        self.force = n * (1 + nominal / n).ln() if n else nominal
        if params.get("method") == "separate":
            self.payment_force = self.p * (1 + nominal / self.p).ln()
        else:
            self.payment_force = self.force
        # The factor by which the payments grow from one payment date to the next.
        self.step = (self.payment_force / self.p).exp()

    def payment_date(self, number):
        """Return the time of the payment with this number, counting from 1."""
        return Fraction(number - 1 if self.begin else number, self.p)

    def payments(self, until):
        """Yield the date and amount of each payment in a term that ends at `until`."""
        if not self.pmt:
            return
        for number in count(1):
            date = self.payment_date(number)
            if date > until or (self.begin and date == until):
                return
            yield date, self.pmt * (1 + self.growth) ** ((number - 1) // self.p)

    @wide
    def lump(self, time=None):
        """Return what the starting amount alone has grown to at `time`, or at the end of the term."""
        time = self.term if time is None else time
        return self.pv * (self.force * decimal(time)).exp()

    @wide
    def balance(self, time=None):
        """Return the balance at `time`, or at the end of the term."""
        time = self.term if time is None else time
        payments_value = Decimal(0)
        last_date = time
        for date, amount in self.payments(time):
            payments_value = payments_value * self.step + amount
            last_date = date
        return self.lump(time) + payments_value * (self.payment_force * decimal(time - last_date)).exp()

    @wide
    def contributions(self):
        """Return the starting amount plus every payment."""
        return self.pv + sum(amount for _, amount in self.payments(self.term))

    @wide
    def real_value(self):
        """Return the final balance in today's money."""
        return self.balance() / ((1 + self.inflation).ln() * decimal(self.term)).exp()

    @wide
    def after_each_payment(self, until):
        """Return a pair for each payment: the balance just after it, and at the end of its period."""
        lump_step = (self.force / self.p).exp()
        lump = self.pv
        payments_value = Decimal(0)
        balances = []
        for _, amount in self.payments(until):
            payments_value = payments_value * self.step + amount
            opening_lump = lump
            lump *= lump_step
            if self.begin:
                balances.append((opening_lump + payments_value, lump + payments_value * self.step))
            else:
                balances.append((lump + payments_value, lump + payments_value))
        return balances
