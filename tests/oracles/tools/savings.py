"""Savings calculators."""

from math import floor, log
from typing import NamedTuple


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


def stages(it, growth, first=False, spent=lambda year: 1, lump=lambda month: 0):
    """Saves for its years, then spends as much for ten."""
    balance = it.pv
    for month in range(12 * it.years + 120):
        flow = it.pmt if month < 12 * it.years else -it.pmt * spent(month // 12)
        balance = ((balance + flow) * growth if first else balance * growth + flow) + lump(month + 1)
    return balance


def then_spending(it):
    change = {"change1": "payment", "after1": it.years, "amount1": -it.pmt}
    return saving(it) | change | {"years": it.years + 10}


def stages_by_year(it):
    return loop(loop(it.pv, 12 * it.pmt, it.r, it.years), -12 * it.pmt, it.r, 10)


def draw_inputs(pick):
    return Inputs(
        pick.randrange(2, 60) * 1000,
        pick.randrange(1, 20) * 50,
        pick.randrange(10, 40) / 400,
        pick.randrange(3, 31),
    )


FIRST, YEARLY, PLAINLY_YEARLY = (
    "start of its period",
    "then make the whole year’s",
    "add interest once a year;",
)
ROUNDED, TAX_AT_END = "round interest each time", "take tax once, from the whole gain"
# Each tool's plan as we would be given it, its own figure, and words from the reason for each thing it does.
TOOLS = {
    "payments first": (saving, lambda it: monthly(it, first=True), [FIRST]),
    "effective, payments first": (
        saving,
        lambda it: monthly(it, effective(it.r), first=True),
        [FIRST, PLAINLY_YEARLY],
    ),
    "yearly loop": (saving, lambda it: loop(it.pv, 12 * it.pmt, it.r, it.years), [YEARLY]),
    "yearly loop, a year too many": (
        saving,
        lambda it: loop(it.pv, 12 * it.pmt, it.r, it.years + 1, True),
        ["on its first day", "one year more"],
    ),
    "mid-year": (
        saving,
        lambda it: yearly(it, lambda b: b * (1 + it.r) + 12 * it.pmt * (1 + it.r / 2)),
        ["half a year’s interest"],
    ),
    "regular saver": (
        saving,
        lambda it: yearly(it, lambda b: b * (1 + it.r) + it.pmt * (12 + 6.5 * it.r)),
        ["regular saver"],
    ),
    "SIP": (
        saving,
        lambda it: it.pv * (1 + it.r) ** it.years + monthly(it._replace(pv=0), first=True),
        ["SIP calculator"],
    ),
    "step-up SIP": (having(growth=10), stepped_up, [FIRST]),
    "daily, shared out": (
        saving,
        lambda it: loop(it.pv, it.pmt * 12 / 365, it.r / 365, 365 * it.years),
        ["interest daily", "same total a year"],
    ),
    "quarterly, unscaled": (
        having(compounding="quarterly"),
        lambda it: loop(it.pv, it.pmt, it.r / 4, 4 * it.years),
        ["each time that interest is added"],
    ),
    "rounded rate, rounded balance": (
        saving,
        lambda it: monthly(
            it, round(it.r / 12 + 1e-12, 4), first=True, after=lambda b, _: floor(b * 100 + 0.500001) / 100
        ),
        [FIRST, "to 2 decimals", ROUNDED],
    ),
    "simple interest": (
        saving,
        lambda it: (
            put_in(it) + it.r * (it.pv * it.years + sum(it.pmt * m / 12 for m in range(1, 12 * it.years + 1)))
        ),
        [FIRST, "simple interest"],
    ),
    "interest earned": (saving, lambda it: monthly(it, effective(it.r)) - put_in(it), [PLAINLY_YEARLY]),
    "tax at the end": (
        having(tax=20),
        lambda it: 0.8 * monthly(it, first=True) + 0.2 * put_in(it),
        [FIRST, TAX_AT_END],
    ),
    "tax each year": (having(tax=20), taxed_yearly, ["tax once a year"]),
    "fee monthly": (
        having(fee=1),
        lambda it: monthly(it, (1 + effective(it.r)) * (1 - 0.01 / 12) - 1, first=True),
        [FIRST, PLAINLY_YEARLY, "twelfth of the fee"],
    ),
    "fee yearly": (
        having(fee=1),
        lambda it: monthly(it, after=lambda b, month: b if month % 12 else b * 0.99),
        ["at the end of each year"],
    ),
    "four at once": (
        having(fee=1, tax=20),
        lambda it: 0.8 * monthly(it, effective((1 + it.r) * 0.99 - 1), first=True) + 0.2 * put_in(it),
        [FIRST, PLAINLY_YEARLY, TAX_AT_END, "(1 − fee)"],
    ),
    "today's money": (
        having(inflation=3),
        lambda it: loop(it.pv, 12 * it.pmt, it.r, it.years) / 1.03**it.years,
        [YEARLY],
    ),
    "Canadian": (
        loan,
        lambda it: payment(10 * it.pv, (1 + it.r / 2) ** (1 / 6) - 1, 12 * it.years),
        ["twice a year"],
    ),
    "flat rate": (loan, lambda it: 10 * it.pv * (1 + it.r * it.years) / (12 * it.years), ["a flat rate"]),
    "accelerated": (
        lambda it: loan(it) | {"frequency": "biweekly"},
        lambda it: payment(10 * it.pv, it.r / 12, 12 * it.years) / 2,
        ["two fortnightly payments"],
    ),
    "payment times N": (
        loan,
        lambda it: round(payment(10 * it.pv, it.r / 12, 12 * it.years), 2) * 12 * it.years,
        ["multiply the rounded payment"],
    ),
    "fee after the payment": (
        having(fee=1),
        lambda it: monthly(it, after=lambda b, _: b * (1 - 0.01 / 12)),
        ["after the payment has gone in"],
    ),
    "lender's interest": (loan, lenders_interest, [ROUNDED]),
    "doubling time": (
        lambda it: saving(it) | {"solve": "time", "pmt": 0, "fv": 2 * it.pv},
        lambda it: log(2) / log(1 + it.r),
        [PLAINLY_YEARLY],
    ),
    "growth rate": (
        lambda it: saving(it) | {"solve": "rate", "pmt": 0, "fv": 3 * it.pv},
        lambda it: 100 * (3 ** (1 / it.years) - 1),
        [PLAINLY_YEARLY],
    ),
    "save then spend, by the year": (then_spending, stages_by_year, [YEARLY]),
    "save then spend, payments first": (
        then_spending,
        lambda it: stages(it, 1 + it.r / 12, first=True),
        [FIRST],
    ),
    "spending raised only once it begins": (
        lambda it: then_spending(it) | {"inflation": 3, "real1": "yes"},
        lambda it: stages(it, 1 + effective(it.r), spent=lambda year: 1.03 ** (year - it.years)),
        [PLAINLY_YEARLY, "at the amount typed"],
    ),
    "a bonus at the year's end": (
        lambda it: then_spending(it) | {"change2": "once", "after2": 2, "amount2": 7000},
        lambda it: stages(it, 1 + it.r / 12, lump=lambda month: 7000 * (month == 36)),
        ["lump sum a year later"],
    ),
}
