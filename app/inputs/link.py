"""A Plan written as its one canonical query string: fixed order, defaults left out."""

from decimal import Decimal
from fractions import Fraction
from math import ceil, floor

from ..finance.arithmetic import as_decimal, precise
from ..finance.plan import COMPOUNDINGS, Plan, Solve
from .numbers import MAX_DECIMALS, Kind, write_number

FREQUENCY_NAMES = {times: name for name, times in COMPOUNDINGS.items()}

Values = dict[str, object]


def query_of(plan: Plan, *, by_period: bool = False) -> str:
    return joined(values_of(plan) | {"schedule": by_period and "period"})


def joined(values: Values) -> str:
    """Every value is digits, letters, `-` and `.`, so nothing needs escaping."""
    return "&".join([f"{name}={value}" for name, value in values.items() if value])


def values_of(plan: Plan) -> Values:
    """The parameters in order, with something false for each one that is left out."""
    solve = plan.solve
    return {
        "solve": solve is not Solve.FV and solve.value,
        "mode": plan.in_periods and "periods",
        "fv": solve is not Solve.FV and write_number(plan.fv, Kind.AMOUNT),
        "pv": solve is not Solve.PV and plan.pv and write_number(plan.pv, Kind.AMOUNT),
        "pmt": solve is not Solve.PMT and plan.pmt and write_number(plan.pmt, Kind.AMOUNT),
        "rate": solve is not Solve.RATE and write_percent(plan.rate),
        **({} if solve is Solve.TIME else write_term(plan)),
        "rate_type": plan.rate_is_effective and "effective",
        "compounding": not plan.in_periods and write_frequency(plan.compounding),
        "frequency": not plan.in_periods and write_frequency(plan.frequency),
        "timing": plan.in_advance and "begin",
        "method": plan.separate and "separate",
        "inflation": plan.inflation and write_percent(plan.inflation),
        "growth": plan.growth and write_percent(plan.growth),
        "fee": plan.fee and write_percent(plan.fee),
        "tax": plan.tax and write_percent(plan.tax),
        "spread": plan.spread is not None and write_percent(plan.spread),
        "currency": plan.currency != "USD" and plan.currency,
    }


def write_frequency(times_a_year: int) -> str:
    """Empty for the default."""
    return "" if times_a_year == 12 else FREQUENCY_NAMES[times_a_year]


def write_percent(fraction: Decimal) -> str:
    return write_number(Decimal(f"{fraction:%}"[:-1]))


def write_term(plan: Plan, decimals: int = MAX_DECIMALS) -> dict[str, str]:
    """Years and whole months where the term is that; otherwise the shortest exact form."""
    term = plan.term
    unit = f"{plan.unit}s"
    if term.denominator == 1:
        return {unit: str(term.numerator)}
    years, months = divmod(term * 12, 12)
    scale = 10**decimals
    with precise():
        is_months = months.denominator == 1 or (scale % term.denominator and not scale % months.denominator)
        if is_months and not plan.in_periods:
            return ({"years": str(years)} if years else {}) | {"months": write_number(as_decimal(months))}
        # A solved term such as 100/52 has no exact decimal: round the way that keeps its payments.
        nearest = floor(term * scale) if plan.in_advance else ceil(term * scale)
        return {unit: write_number(as_decimal(Fraction(nearest, scale)))}
