"""Simple interest and whole cents in exact fractions, so that a half cent is exactly that."""

from collections import defaultdict
from fractions import Fraction
from math import floor

from .ledger import PER_YEAR
from .statement import Statement, length


def to_cents(value):
    whole = floor(abs(value) * 100 + Fraction(1, 2))
    return Fraction(whole if value > 0 else -whole, 100)


def passbook(plan, *, settle=False):
    """For nominal rates, and either simple interest or amounts that fall on the compounding dates.

    The dates and sizes of the amounts are the statement's; the interest is worked here.
    """
    given = {name: str(value) for name, value in plan.items()}
    statement = Statement(
        "", **given | {"at_zero": "continue", "compounding": "monthly", "method": "equivalent"}
    )
    in_cents, term = given.get("rounding") == "cents", statement.term
    paid = to_cents if in_cents else Fraction

    amounts = defaultdict(Fraction)
    for date, amount in statement.regular.items():
        amounts[date] += paid(Fraction(amount))
    for date, extras in statement.extra.items():
        amounts[date] += sum(paid(Fraction(amount)) for amount in extras)
    rates = {0: Fraction(given["rate"]) / 100}
    for k in range(1, 5):
        if given.get(f"change{k}") == "rate" and length(given[f"after{k}"]) <= term:
            rates[length(given[f"after{k}"])] = Fraction(given[f"amount{k}"]) / 100
    times = PER_YEAR.get(given.get("compounding", "monthly"), 0)
    adding = {Fraction(j, times) for j in range(1, floor(term * times) + 1)} | {term}

    principal = contributions = paid(Fraction(given.get("pv", 0)))
    now, rate, accrued, last, ended_at = 0, rates[0], Fraction(0), None, None
    final = max((date for date, amount in amounts.items() if amount), default=None)
    for date in sorted({*amounts, *rates, *adding}):
        accrued += principal * rate * (date - now)
        now, rate = date, rates.get(date, rate)
        if date in adding:
            principal, accrued = principal + paid(accrued), Fraction(0)
        due, balance = amounts[date], principal + paid(accrued)
        stops = given.get("at_zero") == "stop"
        nearly = stops and in_cents and abs(balance + due) < abs(due) / 100
        is_cleared = balance * due < 0 and (balance * (balance + due) <= 0 or nearly)
        if ((stops or settle) and is_cleared) or (settle and date == final):
            last, contributions, principal, ended_at = -balance, contributions - balance, Fraction(0), date
            break
        principal, contributions, last = principal + due, contributions + due, due or last
    money = {"future_value": principal, "contributions": contributions, "last_payment": last}
    return {key: None if value is None else to_cents(value) for key, value in money.items()}, ended_at
