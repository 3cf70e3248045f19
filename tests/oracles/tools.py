"""Other calculators as their authors would write them: loops over floats, with nothing of ours in them."""

import random
from math import floor, log
from typing import NamedTuple
from urllib.parse import urlencode


class Inputs(NamedTuple):
    pv: int
    pmt: int
    r: float
    years: int


def loop(pv, pmt, i, periods, first=False, after=lambda balance, period: balance):
    for period in range(1, periods + 1):
        pv = after((pv + pmt) * (1 + i) if first else pv * (1 + i) + pmt, period)
    return pv


def monthly(it, i=None, **options):
    return loop(it.pv, it.pmt, it.r / 12 if i is None else i, 12 * it.years, **options)


def effective(r):
    return (1 + r) ** (1 / 12) - 1


def put_in(it):
    return it.pv + 12 * it.years * it.pmt


def yearly(it, year_end):
    balance = it.pv
    for _ in range(it.years):
        balance = year_end(balance)
    return balance


def taxed_yearly(it):
    def year_end(balance):
        closing = loop(balance, it.pmt, it.r / 12, 12)
        return closing - 0.2 * (closing - balance - 12 * it.pmt)

    return yearly(it, year_end)


def stepped_up(it):
    balance = it.pv
    for year in range(it.years):
        balance = loop(balance, it.pmt * 1.1**year, it.r / 12, 12, first=True)
    return balance


def payment(loan, i, periods):
    return loan * i / (1 - (1 + i) ** -periods)


def lenders_interest(it):
    owed, paid, total = it.pv * 10, round(payment(it.pv * 10, it.r / 12, 12 * it.years), 2), 0
    for _ in range(12 * it.years):
        interest = floor(owed * it.r / 12 * 100 + 0.500001) / 100
        owed, total = owed + interest - paid, total + interest
    return total


def saving(it):
    return {"pv": it.pv, "pmt": it.pmt, "rate": round(it.r * 100, 3), "years": it.years}


def loan(it):
    return saving(it) | {"solve": "pmt", "fv": 0, "pv": -10 * it.pv}


def having(**more):
    return lambda it: saving(it) | more


# Each tool's plan as a user would give it to us, and its own figure.
TOOLS = {
    "payments first": (saving, lambda it: monthly(it, first=True)),
    "effective, payments first": (saving, lambda it: monthly(it, effective(it.r), first=True)),
    "yearly loop": (saving, lambda it: loop(it.pv, 12 * it.pmt, it.r, it.years)),
    "yearly loop, a year too many": (saving, lambda it: loop(it.pv, 12 * it.pmt, it.r, it.years + 1, True)),
    "mid-year": (saving, lambda it: yearly(it, lambda b: b * (1 + it.r) + 12 * it.pmt * (1 + it.r / 2))),
    "regular saver": (saving, lambda it: yearly(it, lambda b: b * (1 + it.r) + it.pmt * (12 + 6.5 * it.r))),
    "SIP": (saving, lambda it: it.pv * (1 + it.r) ** it.years + monthly(it._replace(pv=0), first=True)),
    "step-up SIP": (having(growth=10), stepped_up),
    "daily, shared out": (saving, lambda it: loop(it.pv, it.pmt * 12 / 365, it.r / 365, 365 * it.years)),
    "quarterly, unscaled": (
        having(compounding="quarterly"),
        lambda it: loop(it.pv, it.pmt, it.r / 4, 4 * it.years),
    ),
    "rounded rate, rounded balance": (
        saving,
        lambda it: monthly(
            it, round(it.r / 12 + 1e-12, 4), first=True, after=lambda b, _: floor(b * 100 + 0.500001) / 100
        ),
    ),
    "simple interest": (
        saving,
        lambda it: (
            put_in(it) + it.r * (it.pv * it.years + sum(it.pmt * m / 12 for m in range(1, 12 * it.years + 1)))
        ),
    ),
    "interest earned": (saving, lambda it: monthly(it, effective(it.r)) - put_in(it)),
    "tax at the end": (having(tax=20), lambda it: 0.8 * monthly(it, first=True) + 0.2 * put_in(it)),
    "tax each year": (having(tax=20), taxed_yearly),
    "fee monthly": (
        having(fee=1),
        lambda it: monthly(it, (1 + effective(it.r)) * (1 - 0.01 / 12) - 1, first=True),
    ),
    "fee yearly": (
        having(fee=1),
        lambda it: monthly(it, after=lambda b, month: b if month % 12 else b * 0.99),
    ),
    "four at once": (
        having(fee=1, tax=20),
        lambda it: 0.8 * monthly(it, effective((1 + it.r) * 0.99 - 1), first=True) + 0.2 * put_in(it),
    ),
    "today's money": (
        having(inflation=3),
        lambda it: loop(it.pv, 12 * it.pmt, it.r, it.years) / 1.03**it.years,
    ),
    "Canadian": (loan, lambda it: payment(10 * it.pv, (1 + it.r / 2) ** (1 / 6) - 1, 12 * it.years)),
    "flat rate": (loan, lambda it: 10 * it.pv * (1 + it.r * it.years) / (12 * it.years)),
    "accelerated": (
        lambda it: loan(it) | {"frequency": "biweekly"},
        lambda it: payment(10 * it.pv, it.r / 12, 12 * it.years) / 2,
    ),
    "payment times N": (
        loan,
        lambda it: round(payment(10 * it.pv, it.r / 12, 12 * it.years), 2) * 12 * it.years,
    ),
    "whole payment times N": (
        loan,
        lambda it: round(payment(10 * it.pv, it.r / 12, 12 * it.years)) * 12 * it.years - 10 * it.pv,
    ),
    "fee after the payment": (having(fee=1), lambda it: monthly(it, after=lambda b, _: b * (1 - 0.01 / 12))),
    "lender's interest": (loan, lenders_interest),
    "doubling time": (
        lambda it: saving(it) | {"solve": "time", "pmt": 0, "fv": 2 * it.pv},
        lambda it: log(2) / log(1 + it.r),
    ),
    "growth rate": (
        lambda it: saving(it) | {"solve": "rate", "pmt": 0, "fv": 3 * it.pv},
        lambda it: 100 * (3 ** (1 / it.years) - 1),
    ),
}
DISPLAYS = {"cents": "{:.2f}".format, "whole units": round}


def sample(seed):
    """Each tool once, on a plan of its own: its name, the query and its figure."""
    pick = random.Random(seed)
    for name, (plan, figure) in TOOLS.items():
        it = Inputs(
            pick.randrange(2, 60) * 1000,
            pick.randrange(1, 20) * 50,
            pick.randrange(10, 40) / 400,
            pick.randrange(3, 31),
        )
        yield name, urlencode(plan(it)), figure(it)


STRAYS = {
    "a small plan": ("pv=500&pmt=20&rate=4&years=3", "future_value"),
    "a large plan": ("pv=100000&pmt=2000&rate=7&years=30&inflation=2.5&fee=0.5&tax=15", "future_value"),
    "a loan": ("solve=pmt&fv=0&pv=-250000&rate=6.25&years=30&rounding=cents", "payment"),
}


def strays(ours, count, seed):
    """Random figures within a tenth of ours, with and without their cents."""
    pick = random.Random(seed)
    return [f"{float(ours) * pick.uniform(0.9, 1.1):.{2 * (n % 2)}f}" for n in range(count)]
