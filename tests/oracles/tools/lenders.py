"""Lenders and loan calculators."""

from datetime import date
from math import ceil, floor, log
from typing import NamedTuple

from .savings import payment


class Inputs(NamedTuple):
    amount: int
    r: float
    years: int

    @property
    def n(self):
        return 12 * self.years

    @property
    def monthly(self):
        return payment(self.amount, self.r / 12, self.n)


def draw_inputs(pick):
    return Inputs(
        pick.randrange(60, 600) * 1000, pick.randrange(12, 36) / 400 + 0.0004, pick.randrange(10, 31)
    )


def having(**more):
    return lambda it: {"amount": it.amount, "rate": round(it.r * 100, 3), "years": it.years} | more


def cents(amount):
    return floor(amount * 100 + 0.500001) / 100


def schedule(owed, i, paid, extra=lambda number: 0):
    """Returns the interest and the number of payments, with nothing rounded."""
    interest = number = 0
    while owed > 1e-6:
        number, interest = number + 1, interest + owed * i
        owed = owed * (1 + i) - paid - extra(number)
    return interest, number


def days_in(number):
    year, month = divmod(2027 * 12 + number + 1, 12)
    after = date(year + (month == 11), (month + 1) % 12 + 1, 10)
    return (after - date(year, month + 1, 10)).days


def payment_by_days(it, year):
    discount, worth = 1, 0
    for number in range(1, it.n + 1):
        discount /= 1 + it.r * days_in(number) / year
        worth += discount
    return it.amount / worth


def interest_by_days(it):
    owed, total = it.amount, 0
    for number in range(1, it.n + 1):
        interest = cents(owed * it.r * days_in(number) / 360)
        owed, total = owed + interest - cents(it.monthly), total + interest
    return total


def nper(it, paid):
    return -log(1 - it.amount * it.r / 12 / paid) / log(1 + it.r / 12)


def saved_by(it, extra):
    return it.monthly * it.n - it.amount - schedule(it.amount, it.r / 12, it.monthly, extra)[0]


def flat_apr(it):
    low, high, flat = 1e-9, 1, it.amount * (1 / 36 + it.r / 12)
    for _ in range(80):
        middle = (low + high) / 2
        low, high = (middle, high) if payment(it.amount, middle, 36) < flat else (low, middle)
    return 1200 * low


PLAIN, FORTNIGHTLY, DATED = having(), having(frequency="biweekly"), having(start="2027-03-10")
OVERPAID, UNROUNDED = having(change1="extra", amount1=200), "round nothing"
TOOLS = {
    "nothing rounded": (PLAIN, lambda it: it.monthly * it.n - it.amount, [UNROUNDED]),
    "payment times count": (PLAIN, lambda it: cents(it.monthly) * it.n, ["multiply the payment"]),
    "whole payment times count": (PLAIN, lambda it: round(it.monthly) * it.n, ["multiply", "nearest whole"]),
    "finance charge": (
        having(fees=1250),
        lambda it: cents(it.monthly) * it.n - it.amount + 1250,
        ["multiply the payment", "fees as interest"],
    ),
    "fees borrowed": (having(fees=1250), lambda it: it.monthly * (1 + 1250 / it.amount), ["add the fees"]),
    "last payment in full": (
        OVERPAID,
        lambda it: ceil(nper(it, it.monthly + 200)) * (it.monthly + 200),
        ["last payment in full", UNROUNDED],
    ),
    "fractional term": (
        OVERPAID,
        lambda it: nper(it, it.monthly + 200) * (it.monthly + 200) - it.amount,
        ["a fraction of a payment", UNROUNDED],
    ),
    "half the monthly payment": (FORTNIGHTLY, lambda it: it.monthly / 2, ["half the monthly payment"]),
    "its interest": (
        FORTNIGHTLY,
        lambda it: schedule(it.amount, it.r / 26, it.monthly / 2)[0],
        ["half the monthly payment", UNROUNDED],
    ),
    "a quarter weekly": (having(frequency="weekly"), lambda it: it.monthly / 4, ["a quarter of the monthly"]),
    "times 12/26": (FORTNIGHTLY, lambda it: it.monthly * 12 / 26, ["× 12 ÷ 26"]),
    "24 a year": (FORTNIGHTLY, lambda it: payment(it.amount, it.r / 24, 2 * it.n), ["24 payments a year"]),
    "effective": (PLAIN, lambda it: payment(it.amount, (1 + it.r) ** (1 / 12) - 1, it.n), ["UK or EU APR"]),
    "Canadian": (PLAIN, lambda it: payment(it.amount, (1 + it.r / 2) ** (1 / 6) - 1, it.n), ["twice a year"]),
    "monthly rate": (having(rate=1.45, years=4), lambda it: payment(it.amount, 0.0145, 48), ["for a month"]),
    "flat": (PLAIN, lambda it: it.amount * (1 + it.r * it.years) / it.n, ["a flat rate"]),
    "a flat rate's APR": (having(years=3), flat_apr, ["a flat rate"]),
    "yearly interest": (PLAIN, lambda it: payment(it.amount, it.r, it.years) / 12, ["interest once a year"]),
    "365/360": (PLAIN, lambda it: payment(it.amount, it.r * 365 / 360 / 12, it.n), ["365 ÷ 360"]),
    "actual/360": (DATED, lambda it: payment_by_days(it, 360), ["in a year of 360"]),
    "actual/360 on a level payment": (DATED, interest_by_days, ["in a year of 360", "as if every month"]),
    "lump sum a payment later": (
        having(change1="once", after1=3, amount1=9000),
        lambda it: saved_by(it, lambda number: 9000 * (number == 37)),
        ["one payment later", UNROUNDED],
    ),
    "overpaid at the year's end": (
        having(change1="yearly", amount1=2000),
        lambda it: saved_by(it, lambda number: 2000 * (number % 12 == 0)),
        ["end of its year", UNROUNDED],
    ),
    "balloon on top": (
        having(years=4, balloon=20000),
        lambda it: payment(it.amount - 20000 / (1 + it.r / 12) ** 48, it.r / 12, 48),
        ["add the balloon"],
    ),
}
