"""A loan written as its one canonical query string: fixed order, defaults left out."""

from datetime import date
from decimal import Decimal
from fractions import Fraction
from urllib.parse import quote, urlencode

from ...finance.limits import DEFAULT_LOCALE
from ...finance.loan.plan import Kind, Loan, Unknown
from ...inputs import numbers
from ...inputs.form import FREQUENCY_NAMES
from ...inputs.lengths import to_decimals, write_length
from ...inputs.numbers import write_percent


def query_of(loan: Loan) -> str:
    plain = Loan()
    values = {
        "solve": loan.solve is not plain.solve and loan.solve,
        "amount": write_amount(loan.amount),
        "payment": write_amount(loan.payment),
        "rate": write_percent(loan.rate),
        **({} if loan.solve is Unknown.TIME else term_of(loan.payments, loan.frequency)),
        "frequency": loan.frequency != plain.frequency and FREQUENCY_NAMES[loan.frequency],
        "rate_type": loan.rate_type is not plain.rate_type and loan.rate_type,
        "repay": not loan.is_level and "principal",
        "round_payment": loan.rounding is not plain.rounding and loan.rounding,
        "interest_only": loan.interest_only and _length(loan.interest_only, loan.frequency),
        "balloon": loan.balloon and write_amount(loan.balloon),
        "fees": loan.fees and write_amount(loan.fees),
        "fees_as": loan.fees and loan.fees_are_added and "added",
        "start": loan.start,
        "first": loan.first,
        "day_count": loan.day_count is not plain.day_count and loan.day_count,
        **_changes(loan),
        "overpay": loan.overpaying_lowers and "lower",
        "currency": loan.currency != plain.currency and loan.currency,
        "locale": loan.locale != DEFAULT_LOCALE and loan.locale,
        "name": loan.name,
    }
    given = {name: str(value) for name, value in values.items() if value and name != loan.solve}
    return urlencode(given, safe="/", quote_via=quote)


def write_amount(amount: Decimal) -> str:
    return numbers.write_number(amount, numbers.Kind.AMOUNT)


def term_of(payments: int, per_year: int) -> dict[str, str]:
    if payments % per_year == 0:
        return {"years": str(payments // per_year)}
    months, rest = divmod(payments * 12, per_year)
    return {"payments": str(payments)} if rest else {"months": str(months)}


def _length(payments: int, per_year: int) -> str:
    """Three decimals of a year are enough to give back the same number of payments, even weekly."""
    years = Fraction(payments, per_year)
    return (
        write_length(years)
        if 12 % years.denominator == 0
        else numbers.write_number(to_decimals(years, decimals=3))
    )


def _changes(loan: Loan) -> dict[str, str]:
    values = {}
    for number, (kind, after, amount) in enumerate(loan.changes, 1):
        values[f"change{number}"] = kind.value
        values[f"after{number}"] = after.isoformat() if isinstance(after, date) else write_length(after)
        values[f"amount{number}"] = write_percent(amount) if kind is Kind.RATE else write_amount(amount)
    return values
