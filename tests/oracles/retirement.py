"""An independent check on the retirement engine: a plan's parameters, walked forwards month by month.

It shares no code with the app, uses logarithms where the app uses roots, and never solves for anything.
"""

import re
from decimal import Decimal
from typing import NamedTuple

from .ledger import wide

SLACK = Decimal("1e-60")


class Life(NamedTuple):
    balances: list  # now, and after each month that is lived
    flows: list
    working: int
    runs_out: int | None
    works: bool
    prices: Decimal  # a month's rise, as a factor


def months(age):
    years, part = re.fullmatch(r"(?:([\d.]+)y?)??(?:(\d+)m)?", str(age)).groups()
    return int(Decimal(years or 0) * 12 + int(part or 0) + Decimal("0.5"))


@wide
def live(plan, stop_saving=None, at_retirement=None):
    """`stop_saving` is the last month of saving. `at_retirement` is a balance to start from there."""

    def number(name, default=0):
        return Decimal(plan.get(name, default))

    def factor(name, default=0):
        return 1 + number(name, default) / 100

    age, until = months(plan["age"]), months(plan.get("until", 90))
    working, inflation = max(months(plan["retire"]) - age, 0), factor("inflation")
    rise, share = factor("growth", plan["inflation"]), number("salary") / 1200
    saving = number("saving") * (share if plan.get("saving_as") == "percent" else 1) + number("match") * share
    early, late, prices = (
        (it.ln() / 12).exp() for it in (factor("rate"), factor("rate_retired", plan["rate"]), inflation)
    )
    changes = [
        (kind, number(f"amount{k}"), months(plan.get(f"at{k}", plan["age"])) - age,
         months(plan.get(f"to{k}", 120)) - age, plan.get(f"real{k}") != "no")
        for k in range(1, 25)
        if (kind := plan.get(f"change{k}"))
    ]  # fmt: skip
    balance, balances, flows = number("savings"), [], []
    for k in range(until - age + 1):
        flow, year = Decimal(0), max(k - 1, 0) // 12
        if k > working:
            flow -= number("spending") * inflation**year
        elif k and (stop_saving is None or k <= stop_saving):
            flow += saving * rise**year
        for kind, amount, start, end, is_real in changes:
            signed = amount if kind in ("income", "receive") else -amount
            if kind in ("income", "cost") and k and start < k <= end:
                flow += signed * (inflation**year if is_real else 1)
            elif kind in ("receive", "spend") and k == start:
                flow += signed * (prices**k if is_real else 1)
        balance *= 1 if not k else early if k <= working else late
        if at_retirement is not None and k <= working:
            balance, flow = at_retirement, 0
        if balance + flow < -SLACK:
            return Life([*balances, Decimal(0)], [*flows, -balance], working, k, False, prices)
        balance += flow
        balances.append(balance)
        flows.append(flow)
    works = balance >= number("leave") * prices ** (until - age) - SLACK
    return Life(balances, flows, working, None, works, prices)
