"""Links: a plan written as a query string, and an answer written as an input of the next question.

Each plan has one canonical query string, with its parameters in a fixed order and defaults left out.
"""

from decimal import Decimal
from fractions import Fraction
from urllib.parse import quote

from ...finance.arithmetic import ZERO, as_decimal, rounded
from ...finance.future_value.plan import ChangeKind, Method, Plan, Unknown
from ...finance.future_value.result import Result
from ...finance.limits import DEFAULT_LOCALE
from ...inputs.dates import format_moment
from ...inputs.lengths import format_length, length_to_decimal, split_into_units
from ...inputs.numbers import format_amount, format_number, format_percent
from ...inputs.units import FREQUENCY_NAMES, rate_as_input
from ...report.formatting import SOLVED_RATE_PLACES
from .form import FutureValueForm

_DEFAULT_TIMES_A_YEAR = 12  # for both payments and compounding


def query_for_result(result: Result) -> str:
    """Return the canonical query for a result. It has `at_zero=stop` only where that changes a figure."""
    stops_anyway = result.plan._replace(stop_at_zero=False).stops
    return query_for_plan(result.plan._replace(stop_at_zero=result.any_stops and not stops_anyway))


def query_for_plan(plan: Plan) -> str:
    """Return the canonical query for a plan.

    >>> query_for_plan(Plan(pv=Decimal(1000), rate=Decimal("0.05"), term=Fraction(10)))
    'pv=1000&rate=5&years=10'
    """
    params = _format_question(plan) | _format_options(plan) | _format_changes(plan) | _format_labels(plan)
    return "&".join([f"{name}={value}" for name, value in params.items()])


def _format_question(plan: Plan) -> dict[str, str]:
    """Return the parameters for the unknown, and for the amounts, rate and term that are known."""
    params: dict[str, str] = {}
    solve = plan.solve
    if unknown := plan.unknown_change:
        params["solve"] = f"amount{plan.changes.index(unknown) + 1}"
    elif solve is not Unknown.FV:
        params["solve"] = solve.value
    if plan.in_periods:
        params["mode"] = "periods"
    if solve is not Unknown.FV:
        params["fv"] = format_amount(plan.fv)
        if plan.fv_is_real:
            params["fv_real"] = "yes"
    if plan.pv and solve is not Unknown.PV:
        params["pv"] = format_amount(plan.pv)
    if plan.pmt and solve is not Unknown.PMT:
        params["pmt"] = format_amount(plan.pmt)
    if solve is not Unknown.RATE:
        params["rate"] = format_percent(plan.rate)
    if solve is not Unknown.TIME:
        for name, count in _split_term(plan).items():
            params[name] = format_number(count)
    return params


def _format_options(plan: Plan) -> dict[str, str]:
    """Return the parameters for the options that differ from their defaults."""
    params: dict[str, str] = {}
    if plan.rate_is_effective:
        params["rate_type"] = "effective"
    for name, times in (("compounding", plan.compounding), ("frequency", plan.frequency)):
        if times != _DEFAULT_TIMES_A_YEAR and not plan.in_periods:
            params[name] = FREQUENCY_NAMES[times]
    if plan.in_advance:
        params["timing"] = "begin"
    if plan.method is not Method.EQUIVALENT:
        params["method"] = plan.method.value
    percentages = {"inflation": plan.inflation, "growth": plan.growth, "fee": plan.fee, "tax": plan.tax}
    for name, fraction in percentages.items():
        if fraction:
            params[name] = format_percent(fraction)
    if plan.spread is not None:
        params["spread"] = format_percent(plan.spread)
    if plan.stop_at_zero and plan.may_stop:
        params["at_zero"] = "stop"
    if plan.in_cents:
        params["rounding"] = "cents"
    return params


def _format_changes(plan: Plan) -> dict[str, str]:
    """Return the parameters for the changes, numbered from 1 in order of time."""
    params: dict[str, str] = {}
    for number, change in enumerate(plan.changes, 1):
        params[f"change{number}"] = change.kind.value
        if plan.in_periods:
            params[f"after{number}"] = format_number(length_to_decimal(change.after))
        elif change.after and _is_in_days(plan, change.after):
            params[f"after{number}"] = f"{change.after * 365}d"
        else:
            params[f"after{number}"] = format_length(change.after)
        if change.kind is ChangeKind.RATE:
            params[f"amount{number}"] = format_percent(change.amount)
        elif not change.is_unknown:
            params[f"amount{number}"] = format_amount(change.amount)
        if change.is_real:
            params[f"real{number}"] = "yes"
    return params


def _format_labels(plan: Plan) -> dict[str, str]:
    """Return the parameters for the currency, the number format, the calendar and the name."""
    params: dict[str, str] = {}
    if plan.currency != "USD":
        params["currency"] = plan.currency
    if plan.locale != DEFAULT_LOCALE:
        params["locale"] = plan.locale
    if plan.start:
        params["start"] = format_moment(plan.start)
    if plan.age is not None:
        params["age"] = format_number(plan.age)
    if plan.name:
        # Only the name needs escaping: every other value is made of digits, letters, "-" and ".".
        params["name"] = quote(plan.name, safe="")
    return params


def _split_term(plan: Plan) -> dict[str, Decimal]:
    """Return the term as counts of years, months and days, or of periods, by parameter name.

    A term that has to be rounded goes in the direction that keeps its number of payments.
    """
    if plan.in_periods:
        return {"periods": length_to_decimal(plan.term, round_up=not plan.in_advance)}
    if _is_in_days(plan, plan.term):
        return {"days": Decimal(int(plan.term * 365))}
    return split_into_units(plan.term, round_up=not plan.in_advance)


def _is_in_days(plan: Plan, length: Fraction) -> bool:
    """Return whether to write a length in days alone, which says that its date is counted in days."""
    return plan.dates_in_days and (length * 365).denominator == 1


def answer_as_input(form: FutureValueForm, result: Result, next_question: str) -> dict[str, str]:
    """Return the parameters that put the answer, as the page shows it, in its own empty box."""
    plan = result.plan
    if row := form.unknown_row:
        amount = format_amount(result.solved_amount or ZERO)
        return {row.amount.name: amount, row.kind.name: row.plain_kind}

    match form.solve.data:
        case "rate":
            rate = rounded(plan.rate.scaleb(2), SOLVED_RATE_PLACES)
            if plan.in_periods:
                return {"rate": format_number(rate)}
            # The unit of the rate may have been setting these, and is about to change.
            settings = {field.name: field.chosen for field in (form.compounding, form.rate_type)}
            return settings | rate_as_input(rate, form.rate_per, form.later_rates)
        case "time":
            return {"periods" if plan.in_periods else "years": _format_solved_term(form, plan)}
        case "pv":
            amount = format_amount(result.present_value) if result.present_value else ""
            return {"pv": amount, "pv_as": ""}
        case "pmt":
            amount = format_amount(result.payment) if result.payment else ""
            return {"pmt": amount, "pmt_as": ""}
        case _:
            target = result.real_value if form.fv_real.data == "yes" else result.future_value
            return {"fv": format_amount(target), "fv_as": ""}


def _format_solved_term(form: FutureValueForm, plan: Plan) -> str:
    """Return a solved term for its box: in months or days if those are whole, and otherwise as a decimal."""
    is_in_whole_units = any((plan.term * per_year).denominator == 1 for per_year in (12, 365))
    if is_in_whole_units and not plan.in_periods:
        return form.years.format(plan.term)
    if (plan.term * plan.frequency).denominator == 1:
        # A number of weeks has no exact decimal. Rounding this way keeps the same number of payments.
        return format_number(length_to_decimal(plan.term, round_up=not plan.in_advance, decimals=4))
    return format_number(rounded(as_decimal(plan.term), 2))
