"""A Plan written as its one canonical query string: fixed order, defaults left out."""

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
from ...inputs.lengths import format_length, split_into_units, to_decimals
from ...inputs.numbers import NumberKind, format_number, format_percent
from .form import FutureValueForm

Values = dict[str, str]


def query_for_result(result: Result) -> str:
    """Names `at_zero=stop` only where that changes a figure."""
    stops_anyway = result.plan._replace(stop_at_zero=False).stops
    return query_for_plan(result.plan._replace(stop_at_zero=result.any_stops and not stops_anyway))


def query_for_plan(plan: Plan) -> str:
    """Only the name needs escaping: every other value is digits, letters, `-` and `.`."""
    values = _question(plan) | _conventions(plan) | _changes(plan) | _labels(plan)
    return "&".join([f"{name}={value}" for name, value in values.items()])


def _question(plan: Plan) -> Values:
    values: Values = {}
    solve = plan.solve
    if unknown := plan.unknown_change:
        values["solve"] = f"amount{plan.changes.index(unknown) + 1}"
    elif solve is not Unknown.FV:
        values["solve"] = solve.value
    if plan.in_periods:
        values["mode"] = "periods"
    if solve is not Unknown.FV:
        values["fv"] = format_number(plan.fv, NumberKind.AMOUNT)
        if plan.fv_is_real:
            values["fv_real"] = "yes"
    if plan.pv and solve is not Unknown.PV:
        values["pv"] = format_number(plan.pv, NumberKind.AMOUNT)
    if plan.pmt and solve is not Unknown.PMT:
        values["pmt"] = format_number(plan.pmt, NumberKind.AMOUNT)
    if solve is not Unknown.RATE:
        values["rate"] = format_percent(plan.rate)
    if solve is not Unknown.TIME:
        for name, count in _term_in_units(plan).items():
            values[name] = format_number(count)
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
            values[name] = format_percent(fraction)
    if plan.spread is not None:
        values["spread"] = format_percent(plan.spread)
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
            format_number(to_decimals(change.after)) if plan.in_periods else format_length(change.after)
        )
        if change.kind is ChangeKind.RATE:
            values[f"amount{number}"] = format_percent(change.amount)
        elif not change.is_unknown:
            values[f"amount{number}"] = format_number(change.amount, NumberKind.AMOUNT)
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
        values["start"] = format_month(plan.start)
    if plan.age is not None:
        values["age"] = format_number(plan.age)
    if plan.name:
        values["name"] = quote(plan.name, safe="")
    return values


def _term_in_units(plan: Plan) -> dict[str, Decimal]:
    """If the term has to be rounded, that keeps its payments."""
    if plan.in_periods:
        return {"periods": to_decimals(plan.term, round_up=not plan.in_advance)}
    return split_into_units(plan.term, round_up=not plan.in_advance)


# An answer as an input of the next question, with the fewest decimals that keep the plan whole.


_MOST_DECIMALS = 12

# The parameters to set, and the plan that they make.
_Choice = tuple[dict[str, str], Plan]


def answer_as_input(form: FutureValueForm, result: Result, question: str) -> dict[str, str]:
    """The first choice with which the new answer is the value just hidden, or else the shortest."""
    plan, values = _asking(form, result.plan, question), {}
    # A plan that went through zero has to do so again.
    if plan.may_stop and result.crossing and not result.stop:
        plan, values = plan._replace(stop_at_zero=False), {"at_zero": "continue"}
    with decimal_context(result.account.digits):
        choices = list({str(choice[0]): choice for choice in _choices(form, result, plan)}.values())
    hidden, fitting = _answer(result.outcome, plan), []
    # Many payments give the same whole number of periods, or stop at zero, so the interest must match too.
    is_loose = result.plan.solve is not Unknown.FV and (
        plan.solve is Unknown.TIME or (plan.stops and not hidden)
    )
    for parameters, candidate in islice(choices, MAX_WORK // estimate_work(plan)):
        if (outcome := try_project_outcome(candidate)) and _answer(outcome, plan) == hidden:
            if not is_loose or outcome.interest == result.interest:
                return values | parameters
            fitting.append(parameters)
    return values | (fitting or [choices[0][0]])[0]


def _asking(form: FutureValueForm, plan: Plan, question: str) -> Plan:
    if question in form.solve.choices:
        return plan.with_unknown(Unknown(question))
    row = next((row for row in form.filled_rows if row.amount.name == question), None)
    moment = (row.plain_kind, row.after.data) if row else None
    change = next((change for change in plan.changes if (change.kind, change.after) == moment), None)
    return plan.with_unknown(Unknown.AMOUNT, change) if change else plan


def _answer(outcome: Outcome, question: Plan) -> Decimal:
    """To that question, as nearly as a page shows it."""
    plan = outcome.plan
    if question.solve is Unknown.FV:
        return outcome.future_value
    if question.solve in (Unknown.RATE, Unknown.TIME):
        return rounded(plan.rate * 100 if question.solve is Unknown.RATE else as_decimal(plan.term), 4)
    if change := question.unknown_change:
        return rounded(plan.changes[question.changes.index(change)].amount, plan.places)
    return rounded(plan.pv if question.solve is Unknown.PV else plan.pmt, plan.places)


def _choices(form: FutureValueForm, result: Result, plan: Plan) -> Iterator[_Choice]:
    asked, solved = str(form.solve.data), result.plan
    if asked == "rate":
        for rate in _roundings(solved.rate, 2):
            yield {"rate": format_percent(rate)}, plan._replace(rate=rate)
    elif asked == "time":
        yield from _terms(form, plan)
    elif asked == "fv":
        is_real = form.fv_real.data == "yes"
        value = result.exact_value / price_growth(plan).over(plan.term) if is_real else result.exact_value
        # A target past the true balance would take one more period to reach.
        towards_start = ROUND_FLOOR if result.exact_value > plan.pv else ROUND_CEILING
        for target in _roundings(value, plan.places, towards_start if plan.solve is Unknown.TIME else None):
            parameters = {"fv": format_number(target, NumberKind.AMOUNT), "fv_as": ""}
            yield parameters, plan._replace(fv=target, fv_is_real=is_real)
    else:
        # With a raise on a debt, the result is already of the payment as found and kept.
        solved = solved if solved.solved_amount is not None else solved.with_unknown(Unknown.PMT)
        row = form.unknown_row
        sign = {row.kind.name: row.plain_kind} if row else {f"{asked}_as": ""}
        for amount in _roundings(solved.solved_amount or Decimal(0), plan.places):
            given = solved.with_solved_amount(amount)
            yield {asked: format_number(amount, NumberKind.AMOUNT)} | sign, _with_amounts(plan, given)


def _with_amounts(question: Plan, given: Plan) -> Plan:
    changes = (
        old._replace(amount=new.amount) for old, new in zip(question.changes, given.changes, strict=True)
    )
    return question._replace(pv=given.pv, pmt=given.pmt, changes=tuple(changes))


def _roundings(value: Decimal, fewest: int, way: str | None = None) -> Iterator[Decimal]:
    """Ever more decimals: to the nearest and then either way, unless one way is asked for."""
    value = value.quantize(NOISE)
    for places in range(fewest, fewest + _MOST_DECIMALS):
        if not way:
            yield rounded(value, places)
        yield from (
            value.quantize(smallest_unit(places), it)
            for it in ([way] if way else [ROUND_FLOOR, ROUND_CEILING])
        )


def _terms(form: FutureValueForm, plan: Plan) -> Iterator[_Choice]:
    box = "periods" if plan.in_periods else "years"
    if any(per_year % plan.term.denominator == 0 for per_year in (12, 365)) and not plan.in_periods:
        yield {box: form.years.format(plan.term)}, plan
    for decimals in range(2, 2 + _MOST_DECIMALS):
        # Rounding this way keeps the last payment.
        term = to_decimals(plan.term, round_up=not plan.in_advance, decimals=decimals)
        yield {box: format_number(term)}, plan._replace(term=Fraction(term))
