"""A Plan written as its one canonical query string: fixed order, defaults left out."""

from collections.abc import Iterator
from decimal import Decimal
from urllib.parse import quote

from ..finance.plan import COMPOUNDINGS, DEFAULT_LOCALE, ChangeKind, Method, Plan, Solve
from .lengths import in_units, to_decimals, write_length, write_month
from .numbers import MAX_DECIMALS, Kind, write_number

FREQUENCY_NAMES = {times: name for name, times in COMPOUNDINGS.items()}

Pairs = Iterator[tuple[str, str]]


def query_of(plan: Plan, *, by_period: bool = False) -> str:
    """Only the name needs escaping: every other value is digits, letters, `-` and `.`."""
    pairs = [*_question(plan), *_conventions(plan), *_changes(plan), *_labels(plan)]
    if by_period:
        pairs.append(("schedule", "period"))
    return "&".join([f"{name}={value}" for name, value in pairs])


def _question(plan: Plan) -> Pairs:
    solve = plan.solve
    if unknown := plan.unknown_change:
        yield "solve", f"amount{plan.changes.index(unknown) + 1}"
    elif solve is not Solve.FV:
        yield "solve", solve.value
    if plan.in_periods:
        yield "mode", "periods"
    if solve is not Solve.FV:
        yield "fv", write_number(plan.fv, Kind.AMOUNT)
        if plan.fv_is_real:
            yield "fv_real", "yes"
    if plan.pv and solve is not Solve.PV:
        yield "pv", write_number(plan.pv, Kind.AMOUNT)
    if plan.pmt and solve is not Solve.PMT:
        yield "pmt", write_number(plan.pmt, Kind.AMOUNT)
    if solve is not Solve.RATE:
        yield "rate", write_percent(plan.rate)
    if solve is not Solve.TIME:
        yield from ((unit, write_number(count)) for unit, count in term_in_units(plan).items())


def _conventions(plan: Plan) -> Pairs:
    if plan.rate_is_effective:
        yield "rate_type", "effective"
    for name, times in (("compounding", plan.compounding), ("frequency", plan.frequency)):
        if times != 12 and not plan.in_periods:
            yield name, FREQUENCY_NAMES[times]
    if plan.in_advance:
        yield "timing", "begin"
    if plan.method is not Method.EQUIVALENT:
        yield "method", plan.method.value
    percentages = {"inflation": plan.inflation, "growth": plan.growth, "fee": plan.fee, "tax": plan.tax}
    yield from ((name, write_percent(fraction)) for name, fraction in percentages.items() if fraction)
    if plan.spread is not None:
        yield "spread", write_percent(plan.spread)
    if plan.stop_at_zero and plan.may_stop:
        yield "at_zero", "stop"
    if plan.in_cents:
        yield "rounding", "cents"


def _changes(plan: Plan) -> Pairs:
    for number, change in enumerate(plan.changes, 1):
        yield f"change{number}", change.kind.value
        yield (
            f"after{number}",
            write_number(to_decimals(change.after)) if plan.in_periods else write_length(change.after),
        )
        if change.kind is ChangeKind.RATE:
            yield f"amount{number}", write_percent(change.amount)
        elif not change.is_unknown:
            yield f"amount{number}", write_number(change.amount, Kind.AMOUNT)
        if change.is_real:
            yield f"real{number}", "yes"


def _labels(plan: Plan) -> Pairs:
    if plan.currency != "USD":
        yield "currency", plan.currency
    if plan.locale != DEFAULT_LOCALE:
        yield "locale", plan.locale
    if plan.start:
        yield "start", write_month(plan.start)
    if plan.age is not None:
        yield "age", write_number(plan.age)
    if plan.name:
        yield "name", quote(plan.name, safe="")


def write_percent(fraction: Decimal) -> str:
    return write_number(Decimal(f"{fraction:%}"[:-1]))


def term_in_units(plan: Plan, decimals: int = MAX_DECIMALS) -> dict[str, Decimal]:
    """The term as the form's fields hold it. If it has to be rounded, that keeps its payments."""
    if plan.in_periods:
        return {"periods": to_decimals(plan.term, round_up=not plan.in_advance, decimals=decimals)}
    return in_units(plan.term, round_up=not plan.in_advance, decimals=decimals)
