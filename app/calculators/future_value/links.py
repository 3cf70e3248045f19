"""Links: a plan written as a query string, and an answer written as an input of the next question.

Each plan has one canonical query string, with its parameters in a fixed order and defaults left out.
"""

from collections.abc import Iterator
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from fractions import Fraction
from itertools import islice
from urllib.parse import quote

from ...finance.arithmetic import NOISE, as_decimal, decimal_context, rounded, smallest_unit
from ...finance.future_value.plan import MAX_WORK, ChangeKind, Method, Plan, Unknown, estimate_work
from ...finance.future_value.result import Outcome, Result, try_project_outcome
from ...finance.future_value.timeline import price_growth
from ...finance.limits import DEFAULT_LOCALE
from ...inputs.dates import format_month
from ...inputs.form import FREQUENCY_NAMES
from ...inputs.lengths import format_length, length_to_decimal, split_into_units
from ...inputs.numbers import NumberKind, format_number, format_percent
from .form import FutureValueForm

_DEFAULT_TIMES_A_YEAR = 12  # for both payments and compounding
_MAX_EXTRA_DECIMALS = 12  # how many lengths are tried for an answer that becomes an input

# One way to write an answer as an input: the parameters to set, and the plan that they make.
_Candidate = tuple[dict[str, str], Plan]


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
        params["fv"] = format_number(plan.fv, NumberKind.AMOUNT)
        if plan.fv_is_real:
            params["fv_real"] = "yes"
    if plan.pv and solve is not Unknown.PV:
        params["pv"] = format_number(plan.pv, NumberKind.AMOUNT)
    if plan.pmt and solve is not Unknown.PMT:
        params["pmt"] = format_number(plan.pmt, NumberKind.AMOUNT)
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
        else:
            params[f"after{number}"] = format_length(change.after)
        if change.kind is ChangeKind.RATE:
            params[f"amount{number}"] = format_percent(change.amount)
        elif not change.is_unknown:
            params[f"amount{number}"] = format_number(change.amount, NumberKind.AMOUNT)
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
        params["start"] = format_month(plan.start)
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
    return split_into_units(plan.term, round_up=not plan.in_advance)


def answer_as_input(form: FutureValueForm, result: Result, question: str) -> dict[str, str]:
    """Return the parameters that make the answer in `result` an input of the next `question`.

    The answer has to be rounded to go in a box. This takes the fewest decimals with which the next question
    gives back the value that it replaces, so that the plan stays the same. If no rounding does that, it
    takes the shortest.
    """
    plan, values = _plan_for_question(form, result.plan, question), {}
    # A plan that went through zero has to do so again.
    if plan.may_stop and result.crossing and not result.stop:
        plan, values = plan._replace(stop_at_zero=False), {"at_zero": "continue"}
    with decimal_context(result.account.digits):
        candidates = list(
            {str(candidate[0]): candidate for candidate in _list_candidates(form, result, plan)}.values()
        )
    expected, fitting = _shown_answer(result.outcome, plan), []
    # Many payments give the same whole number of periods, or stop at zero, so the interest must match too.
    must_match_interest = result.plan.solve is not Unknown.FV and (
        plan.solve is Unknown.TIME or (plan.stops and not expected)
    )
    for parameters, candidate in islice(candidates, MAX_WORK // estimate_work(plan)):
        if (outcome := try_project_outcome(candidate)) and _shown_answer(outcome, plan) == expected:
            if not must_match_interest or outcome.interest == result.interest:
                return values | parameters
            fitting.append(parameters)
    return values | (fitting or [candidates[0][0]])[0]


def _plan_for_question(form: FutureValueForm, plan: Plan, question: str) -> Plan:
    """Return the plan with `question`, a value of the `solve` parameter, as its unknown."""
    if question in form.solve.choices:
        return plan.with_unknown(Unknown(question))
    row = next((row for row in form.filled_rows if row.amount.name == question), None)
    moment = (row.plain_kind, row.after.data) if row else None
    change = next((change for change in plan.changes if (change.kind, change.after) == moment), None)
    return plan.with_unknown(Unknown.AMOUNT, change) if change else plan


def _shown_answer(outcome: Outcome, question: Plan) -> Decimal:
    """Return the value in `outcome` that `question` solves for, rounded as a page shows it."""
    plan = outcome.plan
    if question.solve is Unknown.FV:
        return outcome.future_value
    if question.solve in (Unknown.RATE, Unknown.TIME):
        return rounded(plan.rate * 100 if question.solve is Unknown.RATE else as_decimal(plan.term), 4)
    if change := question.unknown_change:
        return rounded(plan.changes[question.changes.index(change)].amount, plan.places)
    return rounded(plan.pv if question.solve is Unknown.PV else plan.pmt, plan.places)


def _list_candidates(form: FutureValueForm, result: Result, plan: Plan) -> Iterator[_Candidate]:
    """Yield each way to write the answer as an input of `plan`, the shortest first."""
    asked, solved = str(form.solve.data), result.plan
    if asked == "rate":
        for rate in _list_roundings(solved.rate, 2):
            yield {"rate": format_percent(rate)}, plan._replace(rate=rate)
    elif asked == "time":
        yield from _list_term_candidates(form, plan)
    elif asked == "fv":
        is_real = form.fv_real.data == "yes"
        value = result.exact_value / price_growth(plan).over(plan.term) if is_real else result.exact_value
        # A target past the true balance would take one more period to reach.
        towards_start = ROUND_FLOOR if result.exact_value > plan.pv else ROUND_CEILING
        for target in _list_roundings(
            value, plan.places, towards_start if plan.solve is Unknown.TIME else None
        ):
            parameters = {"fv": format_number(target, NumberKind.AMOUNT), "fv_as": ""}
            yield parameters, plan._replace(fv=target, fv_is_real=is_real)
    else:
        # With a raise on a debt, the result is already of the payment as found and kept.
        solved = solved if solved.solved_amount is not None else solved.with_unknown(Unknown.PMT)
        row = form.unknown_row
        sign = {row.kind.name: row.plain_kind} if row else {f"{asked}_as": ""}
        for amount in _list_roundings(solved.solved_amount or Decimal(0), plan.places):
            source = solved.with_solved_amount(amount)
            yield {asked: format_number(amount, NumberKind.AMOUNT)} | sign, _with_amounts(plan, source)


def _with_amounts(question: Plan, source: Plan) -> Plan:
    """Return `question` with the starting amount, the payment and the changes' amounts of `source`."""
    changes = (
        old._replace(amount=new.amount) for old, new in zip(question.changes, source.changes, strict=True)
    )
    return question._replace(pv=source.pv, pmt=source.pmt, changes=tuple(changes))


def _list_roundings(value: Decimal, min_places: int, mode: str | None = None) -> Iterator[Decimal]:
    """Yield `value` to ever more decimals: to the nearest, down and up, unless `mode` names one rounding."""
    value = value.quantize(NOISE)
    for places in range(min_places, min_places + _MAX_EXTRA_DECIMALS):
        if not mode:
            yield rounded(value, places)
        yield from (
            value.quantize(smallest_unit(places), rounding)
            for rounding in ([mode] if mode else [ROUND_FLOOR, ROUND_CEILING])
        )


def _list_term_candidates(form: FutureValueForm, plan: Plan) -> Iterator[_Candidate]:
    """Yield each way to write the plan's term, starting with the exact one if it has whole months or days."""
    field_name = "periods" if plan.in_periods else "years"
    if any(per_year % plan.term.denominator == 0 for per_year in (12, 365)) and not plan.in_periods:
        yield {field_name: form.years.format(plan.term)}, plan
    for decimals in range(2, 2 + _MAX_EXTRA_DECIMALS):
        # Rounding this way keeps the last payment.
        term = length_to_decimal(plan.term, round_up=not plan.in_advance, decimals=decimals)
        yield {field_name: format_number(term)}, plan._replace(term=Fraction(term))
