"""The ledger for a retirement plan, walked forwards month by month.

It shares no code with the app, uses logarithms where the app uses roots, and never solves for anything.
"""

import re
from decimal import Decimal
from typing import NamedTuple

from .ledger import wide
from .statement import CHANGE_NUMBERS

# A shortfall smaller than this is only the arithmetic's own rounding.
SLACK = Decimal("1e-60")


class Life(NamedTuple):
    """The course of a plan, until it ends or the money runs out."""

    balances: list  # now, and after each month
    flows: list  # the net amount paid in now, and in each month
    working: int  # the number of months until retirement
    runs_out: int | None  # the month that cannot be paid in full
    works: bool
    prices: Decimal  # a month's inflation, as a factor


class Change(NamedTuple):
    """An income, a cost or a one-off amount. Its times are in months from now."""

    is_monthly: bool
    amount: Decimal  # negative if it is taken out
    start: int
    end: int
    is_real: bool  # whether the amount is in today's money


def months(age):
    """Return an age such as `62.5`, `62y6m` or `750m`, to the nearest month."""
    years, extra_months = re.fullmatch(r"(?:([\d.]+)y?)??(?:(\d+)m)?", str(age)).groups()
    return int(Decimal(years or 0) * 12 + int(extra_months or 0) + Decimal("0.5"))


@wide
def live(plan, stop_saving=None, at_retirement=None):
    """Walk the plan in a dictionary of parameters, and return its `Life`.

    `stop_saving` is the last month in which anything is saved. `at_retirement` replaces the working years
    with that balance on the day of retirement.
    """

    def number(name, default=0):
        return Decimal(plan.get(name, default))

    def yearly_factor(name, default=0):
        return 1 + number(name, default) / 100

    def monthly_factor(name, default=0):
        return (yearly_factor(name, default).ln() / 12).exp()

    age = months(plan["age"])
    last_month = months(plan.get("until", 90)) - age
    working = max(months(plan["retire"]) - age, 0)
    inflation = yearly_factor("inflation")
    prices = monthly_factor("inflation")
    saving_rise = yearly_factor("growth", plan["inflation"])
    working_growth = monthly_factor("rate")
    retired_growth = monthly_factor("rate_retired", plan["rate"])
    changes = list(_read_changes(plan))

    one_percent_of_pay = number("salary") / 1200
    saving = number("saving")
    if plan.get("saving_as") == "percent":
        saving *= one_percent_of_pay
    saving += number("match") * one_percent_of_pay

    def net_flow(month):
        year = max(month - 1, 0) // 12
        flow = Decimal(0)
        if month > working:
            flow -= number("spending") * inflation**year
        elif month > 0 and (stop_saving is None or month <= stop_saving):
            flow += saving * saving_rise**year
        for change in changes:
            if change.is_monthly and month > 0 and change.start < month <= change.end:
                flow += change.amount * (inflation**year if change.is_real else 1)
            elif not change.is_monthly and month == change.start:
                flow += change.amount * (prices**month if change.is_real else 1)
        return flow

    balance = number("savings")
    balances = []
    flows = []
    for month in range(last_month + 1):
        flow = net_flow(month)
        if month > working:
            balance *= retired_growth
        elif at_retirement is not None:
            balance = at_retirement
            flow = 0
        elif month > 0:
            balance *= working_growth
        if balance + flow < -SLACK:
            return Life([*balances, Decimal(0)], [*flows, -balance], working, month, False, prices)
        balance += flow
        balances.append(balance)
        flows.append(flow)
    works = balance >= number("leave") * prices**last_month - SLACK
    return Life(balances, flows, working, None, works, prices)


def _read_changes(plan):
    age = months(plan["age"])
    for number in CHANGE_NUMBERS:
        kind = plan.get(f"change{number}")
        if not kind:
            continue
        amount = Decimal(plan.get(f"amount{number}", 0))
        yield Change(
            is_monthly=kind in ("income", "cost"),
            amount=amount if kind in ("income", "receive") else -amount,
            start=months(plan.get(f"at{number}", plan["age"])) - age,
            end=months(plan.get(f"to{number}", 120)) - age,
            is_real=plan.get(f"real{number}") != "no",
        )
