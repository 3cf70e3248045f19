"""Imitations of other savings calculators, for `/explain`."""

from math import floor, log
from typing import NamedTuple


class Inputs(NamedTuple):
    """The figures that a person would type into a savings calculator."""

    pv: int
    pmt: int
    r: float  # the yearly rate, as a fraction
    years: int


def cents(amount):
    """Round a float to the cent. The nudge sends a half that a float holds inexactly upwards."""
    return floor(amount * 100 + 0.500001) / 100


def loop(pv, pmt, i, periods, first=False, after=lambda balance, period: balance):
    """Return the final balance. `first` pays at the start of each period; `after` adjusts each closing."""
    balance = pv
    for period in range(1, periods + 1):
        balance = (balance + pmt) * (1 + i) if first else balance * (1 + i) + pmt
        balance = after(balance, period)
    return balance


def monthly(plan, i=None, **options):
    """Return the plan's balance after its monthly payments, at a twelfth of the rate or at `i` a month."""
    return loop(plan.pv, plan.pmt, plan.r / 12 if i is None else i, 12 * plan.years, **options)


def effective(r):
    """Return the monthly rate that compounds to `r` in a year."""
    return (1 + r) ** (1 / 12) - 1


def put_in(plan):
    """Return the starting amount plus every payment."""
    return plan.pv + 12 * plan.years * plan.pmt


def yearly(plan, year_end):
    """Return the final balance, where `year_end` turns each year's opening balance into its closing one."""
    balance = plan.pv
    for _ in range(plan.years):
        balance = year_end(balance)
    return balance


def taxed_yearly(plan):
    """Return the final balance when 20% of each year's interest is taken at the year's end."""

    def year_end(balance):
        closing = loop(balance, plan.pmt, plan.r / 12, 12)
        return closing - 0.2 * (closing - balance - 12 * plan.pmt)

    return yearly(plan, year_end)


def stepped_up(plan):
    """Return the final balance when payments come first and rise by 10% a year."""
    balance = plan.pv
    for year in range(plan.years):
        balance = loop(balance, plan.pmt * 1.1**year, plan.r / 12, 12, first=True)
    return balance


def payment(loan, i, periods):
    """Return the level payment that repays a loan, unrounded."""
    return loan * i / (1 - (1 + i) ** -periods)


def lenders_interest(plan):
    """Return the interest on a loan of ten times the starting amount, rounded each month."""
    owed = plan.pv * 10
    paid = round(payment(owed, plan.r / 12, 12 * plan.years), 2)
    total = 0
    for _ in range(12 * plan.years):
        interest = cents(owed * plan.r / 12)
        owed = owed + interest - paid
        total += interest
    return total


def saving(plan):
    """Return the app's parameters for the plan."""
    return {"pv": plan.pv, "pmt": plan.pmt, "rate": round(plan.r * 100, 3), "years": plan.years}


def loan(plan):
    """Return the app's parameters for the payment on a loan of ten times the starting amount."""
    return saving(plan) | {"solve": "pmt", "fv": 0, "pv": -10 * plan.pv}


def params_with(**more):
    """Return a function that gives the app's parameters for a plan, with these added."""
    return lambda plan: saving(plan) | more


def stages(plan, growth, first=False, spent=lambda year: 1, lump=lambda month: 0):
    """Return the balance after saving for the plan's years, then spending as much a month for ten more."""
    balance = plan.pv
    for month in range(12 * plan.years + 120):
        flow = plan.pmt if month < 12 * plan.years else -plan.pmt * spent(month // 12)
        balance = (balance + flow) * growth if first else balance * growth + flow
        balance += lump(month + 1)
    return balance


def then_spending(plan):
    """Return the app's parameters for the plan that `stages` follows."""
    change = {"change1": "payment", "after1": plan.years, "amount1": -plan.pmt}
    return saving(plan) | change | {"years": plan.years + 10}


def stages_by_year(plan):
    """Return what `stages` would if it took a year at a time."""
    return loop(loop(plan.pv, 12 * plan.pmt, plan.r, plan.years), -12 * plan.pmt, plan.r, 10)


def draw_inputs(generator):
    """Return a random plan."""
    return Inputs(
        generator.randrange(2, 60) * 1000,
        generator.randrange(1, 20) * 50,
        generator.randrange(10, 40) / 400,
        generator.randrange(3, 31),
    )


# Words from the reasons that several tools share.
FIRST = "start of its period"
YEARLY = "then make the whole year’s"
PLAINLY_YEARLY = "add interest once a year;"
ROUNDED = "round interest each time"
TAX_AT_END = "take tax once, from the whole gain"

# The package's docstring describes the entries.
TOOLS = {
    "payments first": (saving, lambda plan: monthly(plan, first=True), [FIRST]),
    "effective, payments first": (
        saving,
        lambda plan: monthly(plan, effective(plan.r), first=True),
        [FIRST, PLAINLY_YEARLY],
    ),
    "yearly loop": (saving, lambda plan: loop(plan.pv, 12 * plan.pmt, plan.r, plan.years), [YEARLY]),
    "yearly loop, a year too many": (
        saving,
        lambda plan: loop(plan.pv, 12 * plan.pmt, plan.r, plan.years + 1, True),
        ["on its first day", "one year more"],
    ),
    "mid-year": (
        saving,
        lambda plan: yearly(plan, lambda balance: balance * (1 + plan.r) + 12 * plan.pmt * (1 + plan.r / 2)),
        ["half a year’s interest"],
    ),
    "regular saver": (
        saving,
        lambda plan: yearly(plan, lambda balance: balance * (1 + plan.r) + plan.pmt * (12 + 6.5 * plan.r)),
        ["regular saver"],
    ),
    "SIP": (
        saving,
        lambda plan: plan.pv * (1 + plan.r) ** plan.years + monthly(plan._replace(pv=0), first=True),
        ["SIP calculator"],
    ),
    "step-up SIP": (params_with(growth=10), stepped_up, [FIRST]),
    "daily, shared out": (
        saving,
        lambda plan: loop(plan.pv, plan.pmt * 12 / 365, plan.r / 365, 365 * plan.years),
        ["interest daily", "same total a year"],
    ),
    "quarterly, unscaled": (
        params_with(compounding="quarterly"),
        lambda plan: loop(plan.pv, plan.pmt, plan.r / 4, 4 * plan.years),
        ["each time that interest is added"],
    ),
    "rounded rate, rounded balance": (
        saving,
        lambda plan: monthly(
            plan, round(plan.r / 12 + 1e-12, 4), first=True, after=lambda balance, _: cents(balance)
        ),
        [FIRST, "to 2 decimals", ROUNDED],
    ),
    "simple interest": (
        saving,
        lambda plan: (
            put_in(plan)
            + plan.r * (plan.pv * plan.years + sum(plan.pmt * m / 12 for m in range(1, 12 * plan.years + 1)))
        ),
        [FIRST, "simple interest"],
    ),
    "interest earned": (
        saving,
        lambda plan: monthly(plan, effective(plan.r)) - put_in(plan),
        [PLAINLY_YEARLY],
    ),
    "tax at the end": (
        params_with(tax=20),
        lambda plan: 0.8 * monthly(plan, first=True) + 0.2 * put_in(plan),
        [FIRST, TAX_AT_END],
    ),
    "tax each year": (params_with(tax=20), taxed_yearly, ["tax once a year"]),
    "fee monthly": (
        params_with(fee=1),
        lambda plan: monthly(plan, (1 + effective(plan.r)) * (1 - 0.01 / 12) - 1, first=True),
        [FIRST, PLAINLY_YEARLY, "twelfth of the fee"],
    ),
    "fee yearly": (
        params_with(fee=1),
        lambda plan: monthly(plan, after=lambda balance, month: balance if month % 12 else balance * 0.99),
        ["at the end of each year"],
    ),
    "four at once": (
        params_with(fee=1, tax=20),
        lambda plan: 0.8 * monthly(plan, effective((1 + plan.r) * 0.99 - 1), first=True) + 0.2 * put_in(plan),
        [FIRST, PLAINLY_YEARLY, TAX_AT_END, "(1 − fee)"],
    ),
    "today's money": (
        params_with(inflation=3),
        lambda plan: loop(plan.pv, 12 * plan.pmt, plan.r, plan.years) / 1.03**plan.years,
        [YEARLY],
    ),
    "Canadian": (
        loan,
        lambda plan: payment(10 * plan.pv, (1 + plan.r / 2) ** (1 / 6) - 1, 12 * plan.years),
        ["twice a year"],
    ),
    "flat rate": (
        loan,
        lambda plan: 10 * plan.pv * (1 + plan.r * plan.years) / (12 * plan.years),
        ["a flat rate"],
    ),
    "accelerated": (
        lambda plan: loan(plan) | {"frequency": "biweekly"},
        lambda plan: payment(10 * plan.pv, plan.r / 12, 12 * plan.years) / 2,
        ["two fortnightly payments"],
    ),
    "payment times N": (
        loan,
        lambda plan: round(payment(10 * plan.pv, plan.r / 12, 12 * plan.years), 2) * 12 * plan.years,
        ["multiply the rounded payment"],
    ),
    "fee after the payment": (
        params_with(fee=1),
        lambda plan: monthly(plan, after=lambda balance, _: balance * (1 - 0.01 / 12)),
        ["after the payment has gone in"],
    ),
    "lender's interest": (loan, lenders_interest, [ROUNDED]),
    "doubling time": (
        lambda plan: saving(plan) | {"solve": "time", "pmt": 0, "fv": 2 * plan.pv},
        lambda plan: log(2) / log(1 + plan.r),
        [PLAINLY_YEARLY],
    ),
    "growth rate": (
        lambda plan: saving(plan) | {"solve": "rate", "pmt": 0, "fv": 3 * plan.pv},
        lambda plan: 100 * (3 ** (1 / plan.years) - 1),
        [PLAINLY_YEARLY],
    ),
    "save then spend, by the year": (then_spending, stages_by_year, [YEARLY]),
    "save then spend, payments first": (
        then_spending,
        lambda plan: stages(plan, 1 + plan.r / 12, first=True),
        [FIRST],
    ),
    "spending raised only once it begins": (
        lambda plan: then_spending(plan) | {"inflation": 3, "real1": "yes"},
        lambda plan: stages(plan, 1 + effective(plan.r), spent=lambda year: 1.03 ** (year - plan.years)),
        [PLAINLY_YEARLY, "at the amount typed"],
    ),
    "a bonus at the year's end": (
        lambda plan: then_spending(plan) | {"change2": "once", "after2": 2, "amount2": 7000},
        lambda plan: stages(plan, 1 + plan.r / 12, lump=lambda month: 7000 if month == 36 else 0),
        ["lump sum a year later"],
    ),
}
