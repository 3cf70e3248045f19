"""A Plan written as its one canonical query string: fixed order, defaults left out."""

from decimal import Decimal
from urllib.parse import quote

from ...finance.future_value.plan import ChangeKind, Method, Plan, Solve
from ...finance.future_value.result import Result
from ...finance.limits import DEFAULT_LOCALE
from ...inputs.dates import write_month
from ...inputs.form import FREQUENCY_NAMES
from ...inputs.lengths import in_units, to_decimals, write_length
from ...inputs.numbers import Kind, write_number, write_percent

Values = dict[str, str]


def link_to(result: Result) -> str:
    """Names `at_zero=stop` only where that changes a figure."""
    stops_anyway = result.plan._replace(stop_at_zero=False).stops
    return query_of(result.plan._replace(stop_at_zero=result.any_stops and not stops_anyway))


def query_of(plan: Plan) -> str:
    """Only the name needs escaping: every other value is digits, letters, `-` and `.`."""
    values = _question(plan) | _conventions(plan) | _changes(plan) | _labels(plan)
    return "&".join([f"{name}={value}" for name, value in values.items()])


def _question(plan: Plan) -> Values:
    values: Values = {}
    solve = plan.solve
    if unknown := plan.unknown_change:
        values["solve"] = f"amount{plan.changes.index(unknown) + 1}"
    elif solve is not Solve.FV:
        values["solve"] = solve.value
    if plan.in_periods:
        values["mode"] = "periods"
    if solve is not Solve.FV:
        values["fv"] = write_number(plan.fv, Kind.AMOUNT)
        if plan.fv_is_real:
            values["fv_real"] = "yes"
    if plan.pv and solve is not Solve.PV:
        values["pv"] = write_number(plan.pv, Kind.AMOUNT)
    if plan.pmt and solve is not Solve.PMT:
        values["pmt"] = write_number(plan.pmt, Kind.AMOUNT)
    if solve is not Solve.RATE:
        values["rate"] = write_percent(plan.rate)
    if solve is not Solve.TIME:
        for unit, count in _term_in_units(plan).items():
            values[unit] = write_number(count)
    return values


def _conventions(plan: Plan) -> Values:
    values: Values = {}
    if plan.rate_is_effective:
        values["rate_type"] = "effective"
    for name, times in (("compounding", plan.compounding), ("frequency", plan.frequency)):
        if times != 12 and not plan.in_periods:
            values[name] = FREQUENCY_NAMES[times]
    if plan.in_advance:
        values["timing"] = "begin"
    if plan.method is not Method.EQUIVALENT:
        values["method"] = plan.method.value
    percentages = {"inflation": plan.inflation, "growth": plan.growth, "fee": plan.fee, "tax": plan.tax}
    for name, fraction in percentages.items():
        if fraction:
            values[name] = write_percent(fraction)
    if plan.spread is not None:
        values["spread"] = write_percent(plan.spread)
    if plan.stop_at_zero and plan.may_stop:
        values["at_zero"] = "stop"
    if plan.in_cents:
        values["rounding"] = "cents"
    return values


def _changes(plan: Plan) -> Values:
    values: Values = {}
    for number, change in enumerate(plan.changes, 1):
        values[f"change{number}"] = change.kind.value
        values[f"after{number}"] = (
            write_number(to_decimals(change.after)) if plan.in_periods else write_length(change.after)
        )
        if change.kind is ChangeKind.RATE:
            values[f"amount{number}"] = write_percent(change.amount)
        elif not change.is_unknown:
            values[f"amount{number}"] = write_number(change.amount, Kind.AMOUNT)
        if change.is_real:
            values[f"real{number}"] = "yes"
    return values


def _labels(plan: Plan) -> Values:
    values: Values = {}
    if plan.currency != "USD":
        values["currency"] = plan.currency
    if plan.locale != DEFAULT_LOCALE:
        values["locale"] = plan.locale
    if plan.start:
        values["start"] = write_month(plan.start)
    if plan.age is not None:
        values["age"] = write_number(plan.age)
    if plan.name:
        values["name"] = quote(plan.name, safe="")
    return values


def _term_in_units(plan: Plan) -> dict[str, Decimal]:
    """If the term has to be rounded, that keeps its payments."""
    if plan.in_periods:
        return {"periods": to_decimals(plan.term, round_up=not plan.in_advance)}
    return in_units(plan.term, round_up=not plan.in_advance)
