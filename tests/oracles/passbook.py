"""The ledger for simple interest and whole cents. It uses fractions, so a half cent is exactly a half."""

from collections import defaultdict
from fractions import Fraction
from math import floor

from .ledger import PER_YEAR
from .statement import Statement


def to_cents(value):
    """Round a Fraction to the cent, with halves away from zero."""
    whole = floor(abs(value) * 100 + Fraction(1, 2))
    return Fraction(whole if value > 0 else -whole, 100)


def passbook(plan, *, settle=False):
    """Return a plan's figures under the keys of `/result.json`, and the time at which it ended on zero.

    The rate must be nominal. Either interest is simple, or every amount falls on a compounding date.
    With `settle`, the last payment is whatever clears the balance, as in a lender's schedule.
    """
    params = {name: str(value) for name, value in plan.items()}
    in_cents = params.get("rounding") == "cents"
    stops_at_zero = params.get("at_zero") == "stop"
    is_simple = params.get("compounding") == "never" or params.get("method") == "simple"
    as_paid = to_cents if in_cents else Fraction

    # The statement gives the dates and sizes of the amounts. The interest is worked out here.
    statement = Statement(
        "", **params | {"at_zero": "continue", "compounding": "monthly", "method": "equivalent"}
    )
    amounts = defaultdict(Fraction)
    for date, amount in statement.regular.items():
        amounts[date] += as_paid(Fraction(amount))
    for date, extras in statement.extra.items():
        amounts[date] += sum(as_paid(Fraction(amount)) for amount in extras)
    final_date = max((date for date, amount in amounts.items() if amount), default=None)

    rates = {0: Fraction(params["rate"]) / 100}
    for change in statement.changes:
        if change.kind == "rate":
            rates[change.after] = Fraction(change.amount) / 100

    per_year = PER_YEAR.get(params.get("compounding", "monthly"), 0)
    interest_dates = {Fraction(k, per_year) for k in range(1, floor(statement.term * per_year) + 1)}
    interest_dates.add(statement.term)

    principal = contributions = as_paid(Fraction(params.get("pv", 0)))
    accrued = Fraction(0)  # interest that is earned but not yet added
    left = principal  # the balance that the latest amount left
    rate = rates[0]
    now = 0
    last_payment = ended_at = None
    for date in sorted({*amounts, *rates, *interest_dates}):
        accrued += principal * rate * (date - now)
        now = date
        rate = rates.get(date, rate)
        if date in interest_dates:
            principal += as_paid(accrued)
            accrued = Fraction(0)

        due = amounts[date]
        balance = principal + as_paid(accrued)
        # Only interest has moved the balance since then. If it is past zero, this amount is not paid.
        if stops_at_zero and is_simple and due and left * (balance or due) < 0:
            principal = Fraction(0)
            ended_at = date
            break
        # A remainder under 1% of the payment is added to that payment.
        is_nearly_cleared = stops_at_zero and in_cents and abs(balance + due) < abs(due) / 100
        is_cleared = balance * due < 0 and (balance * (balance + due) <= 0 or is_nearly_cleared)
        if ((stops_at_zero or settle) and is_cleared) or (settle and date == final_date):
            last_payment = -balance
            contributions -= balance
            principal = Fraction(0)
            ended_at = date
            break
        principal += due
        contributions += due
        if due:
            last_payment = due
            left = balance + due

    figures = {
        "future_value": to_cents(principal),
        "contributions": to_cents(contributions),
        "last_payment": None if last_payment is None else to_cents(last_payment),
    }
    return figures, ended_at
