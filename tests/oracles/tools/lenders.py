"""Imitations of lenders and of other loan calculators, for `/loan/explain`."""

from calendar import monthrange
from math import ceil, log
from typing import NamedTuple

from .savings import cents, payment


class Inputs(NamedTuple):
    """The figures that a person would type into a loan calculator."""

    amount: int
    r: float  # the yearly rate, as a fraction
    years: int

    @property
    def n(self):
        """The number of monthly payments."""
        return 12 * self.years

    @property
    def monthly(self):
        """The monthly payment, unrounded."""
        return payment(self.amount, self.r / 12, self.n)


def draw_inputs(generator):
    """Return a random loan."""
    return Inputs(
        generator.randrange(60, 600) * 1000,
        generator.randrange(12, 36) / 400 + 0.0004,
        generator.randrange(10, 31),
    )


def params_with(**more):
    """Return a function that gives the app's parameters for a loan, with these added."""
    return lambda plan: {"amount": plan.amount, "rate": round(plan.r * 100, 3), "years": plan.years} | more


def total_interest(owed, i, paid, extra=lambda number: 0):
    """Return the interest until a loan is cleared, with nothing rounded. `extra` gives each overpayment."""
    interest = 0
    number = 0
    while owed > 1e-6:
        number += 1
        interest += owed * i
        owed = owed * (1 + i) - paid - extra(number)
    return interest


def days_in(number):
    """Return the days in the month that ends at this payment, for a loan made on 10 March 2027."""
    year, month = divmod(2027 * 12 + number + 1, 12)
    return monthrange(year, month + 1)[1]


def payment_by_days(plan, days_in_year):
    """Return the level payment when interest is charged by the day."""
    discount = 1
    worth = 0
    for number in range(1, plan.n + 1):
        discount /= 1 + plan.r * days_in(number) / days_in_year
        worth += discount
    return plan.amount / worth


def interest_by_days(plan):
    """Return the interest charged by the day, in a year of 360, when the usual payment is made."""
    owed = plan.amount
    total = 0
    for number in range(1, plan.n + 1):
        interest = cents(owed * plan.r * days_in(number) / 360)
        owed = owed + interest - cents(plan.monthly)
        total += interest
    return total


def nper(plan, paid):
    """Return the number of payments of `paid` that clear the loan, with its fraction."""
    return -log(1 - plan.amount * plan.r / 12 / paid) / log(1 + plan.r / 12)


def saved_by(plan, extra):
    """Return the interest saved by the overpayments that `extra` gives for each payment's number."""
    return plan.monthly * plan.n - plan.amount - total_interest(plan.amount, plan.r / 12, plan.monthly, extra)


def flat_apr(plan):
    """Return the APR, in percent, of a three-year loan at a flat rate. It is found by bisection."""
    flat_payment = plan.amount * (1 / 36 + plan.r / 12)
    low, high = 1e-9, 1
    for _ in range(80):
        middle = (low + high) / 2
        if payment(plan.amount, middle, 36) < flat_payment:
            low = middle
        else:
            high = middle
    return 1200 * low


PLAIN = params_with()
FORTNIGHTLY = params_with(frequency="biweekly")
DATED = params_with(start="2027-03-10")
OVERPAID = params_with(change1="extra", amount1=200)
UNROUNDED = "round nothing"

# The package's docstring describes the entries.
TOOLS = {
    "nothing rounded": (PLAIN, lambda plan: plan.monthly * plan.n - plan.amount, [UNROUNDED]),
    "payment times count": (PLAIN, lambda plan: cents(plan.monthly) * plan.n, ["multiply the payment"]),
    "whole payment times count": (
        PLAIN,
        lambda plan: round(plan.monthly) * plan.n,
        ["multiply", "nearest whole"],
    ),
    "finance charge": (
        params_with(fees=1250),
        lambda plan: cents(plan.monthly) * plan.n - plan.amount + 1250,
        ["multiply the payment", "fees as interest"],
    ),
    "fees borrowed": (
        params_with(fees=1250),
        lambda plan: plan.monthly * (1 + 1250 / plan.amount),
        ["add the fees"],
    ),
    "last payment in full": (
        OVERPAID,
        lambda plan: ceil(nper(plan, plan.monthly + 200)) * (plan.monthly + 200),
        ["last payment in full", UNROUNDED],
    ),
    "fractional term": (
        OVERPAID,
        lambda plan: nper(plan, plan.monthly + 200) * (plan.monthly + 200) - plan.amount,
        ["a fraction of a payment", UNROUNDED],
    ),
    "half the monthly payment": (FORTNIGHTLY, lambda plan: plan.monthly / 2, ["half the monthly payment"]),
    "its interest": (
        FORTNIGHTLY,
        lambda plan: total_interest(plan.amount, plan.r / 26, plan.monthly / 2),
        ["half the monthly payment", UNROUNDED],
    ),
    "a quarter weekly": (
        params_with(frequency="weekly"),
        lambda plan: plan.monthly / 4,
        ["a quarter of the monthly"],
    ),
    "times 12/26": (FORTNIGHTLY, lambda plan: plan.monthly * 12 / 26, ["× 12 ÷ 26"]),
    "24 a year": (
        FORTNIGHTLY,
        lambda plan: payment(plan.amount, plan.r / 24, 2 * plan.n),
        ["24 payments a year"],
    ),
    "effective": (
        PLAIN,
        lambda plan: payment(plan.amount, (1 + plan.r) ** (1 / 12) - 1, plan.n),
        ["UK or EU APR"],
    ),
    "Canadian": (
        PLAIN,
        lambda plan: payment(plan.amount, (1 + plan.r / 2) ** (1 / 6) - 1, plan.n),
        ["twice a year"],
    ),
    "monthly rate": (
        params_with(rate=1.45, years=4),
        lambda plan: payment(plan.amount, 0.0145, 48),
        ["for a month"],
    ),
    "flat": (PLAIN, lambda plan: plan.amount * (1 + plan.r * plan.years) / plan.n, ["a flat rate"]),
    "a flat rate's APR": (params_with(years=3), flat_apr, ["a flat rate"]),
    "yearly interest": (
        PLAIN,
        lambda plan: payment(plan.amount, plan.r, plan.years) / 12,
        ["interest once a year"],
    ),
    "365/360": (PLAIN, lambda plan: payment(plan.amount, plan.r * 365 / 360 / 12, plan.n), ["365 ÷ 360"]),
    "actual/360": (DATED, lambda plan: payment_by_days(plan, 360), ["in a year of 360"]),
    "actual/360 on a level payment": (DATED, interest_by_days, ["in a year of 360", "as if every month"]),
    "lump sum a payment later": (
        params_with(change1="once", after1=3, amount1=9000),
        lambda plan: saved_by(plan, lambda number: 9000 if number == 37 else 0),
        ["one payment later", UNROUNDED],
    ),
    "overpaid at the year's end": (
        params_with(change1="yearly", amount1=2000),
        lambda plan: saved_by(plan, lambda number: 2000 if number % 12 == 0 else 0),
        ["end of its year", UNROUNDED],
    ),
    "balloon on top": (
        params_with(years=4, balloon=20000),
        lambda plan: payment(plan.amount - 20000 / (1 + plan.r / 12) ** 48, plan.r / 12, 48),
        ["add the balloon"],
    ),
}
