"""From the form to a frozen plan, and from that to the engine's result."""

from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from ...finance.arithmetic import ZERO, rounded
from ...finance.future_value.plan import (
    MAX_DATES,
    Change,
    ChangeKind,
    Method,
    NoSolution,
    Plan,
    Reason,
    Unknown,
)
from ...finance.future_value.result import Result, project, try_project, try_project_outcome
from ...finance.future_value.solve import solve
from ...finance.limits import MAX_AMOUNT
from ...finance.rates import COMPOUNDINGS, FREQUENCIES, Compounding
from ...inputs.fields import NumberField
from ...inputs.locales import number_format_for
from ...report.sentences import Sentences
from ..calculator import CalculationError
from .form import NEGATIVE, FutureValueForm


def calculate(form: FutureValueForm) -> Result:
    typed = _plan_in(form)
    try:
        plan = _with_raises(form, typed)
        if form.rounding.data == "auto" and _is_debt(plan):
            with suppress(NoSolution):
                return _run(form, plan._replace(in_cents=True))
        return _run(form, plan)
    except NoSolution as refusal:
        raise CalculationError(refusal_errors(refusal.reason, typed)) from refusal


def _run(form: FutureValueForm, plan: Plan) -> Result:
    """A link that says nothing of zero carries on past it. Where that changes nothing, the plan stops."""
    if not form.at_zero.typed_text and plan.may_stop and not plan.stops:
        stopping = try_project(plan._replace(stop_at_zero=True))
        if stopping and not stopping.any_stops:
            return replace(stopping, stop_is_implied=True)
    return project(plan)


def _is_debt(plan: Plan) -> bool:
    solved = try_project_outcome(plan) if plan.solve is Unknown.PV else None
    return not plan.in_periods and (solved.plan.pv if solved else plan.pv) < 0


def _plan_in(form: FutureValueForm) -> Plan:
    """Without the rows that raise the payment."""
    ignored = form.unused_names()

    def number(field: NumberField) -> Decimal:
        return ZERO if field.name in ignored else field.data or ZERO

    def amount(field: NumberField) -> Decimal:
        return -abs(number(field)) if form[f"{field.name}_as"].data == NEGATIVE[field.name] else number(field)

    def percent(field: NumberField) -> Decimal:
        return number(field).scaleb(-2)

    question, in_periods = (
        Unknown.AMOUNT if form.unknown_row else Unknown(str(form.solve.data)),
        form.in_periods,
    )
    rows = (row for row in form.filled_rows if row not in form.extra_rows)
    changes = (row.change(is_unknown=row is form.unknown_row) for row in rows)
    return Plan(
        solve=question,
        pv=amount(form.pv),
        pmt=amount(form.pmt),
        fv=amount(form.fv),
        fv_is_real=question is not Unknown.FV and form.fv_real.data == "yes",
        rate=percent(form.rate),
        term=Fraction(0) if question is Unknown.TIME else form.term,
        rate_is_effective="rate_type" not in ignored and form.rate_type.data == "effective",
        compounding=1 if in_periods else COMPOUNDINGS[str(form.compounding.data)],
        frequency=1 if in_periods else FREQUENCIES[str(form.frequency.data)],
        in_advance=form.timing.data == "begin",
        method=Method.EQUIVALENT if "method" in ignored else Method(str(form.method.data)),
        inflation=percent(form.inflation),
        growth=percent(form.inflation if form.growth_as.data == "inflation" else form.growth),
        fee=percent(form.fee),
        tax=percent(form.tax),
        spread=None if form.spread.data is None else percent(form.spread),
        changes=tuple(sorted(changes, key=lambda change: change.after)),
        stop_at_zero=form.at_zero.data == "stop",
        in_cents=form.rounding.data == "cents",
        in_periods=in_periods,
        currency=str(form.currency.data),
        places=form.number_format.places,
        name=form.name.data or "",
        locale=str(form.locale.data),
        start=form.calendar.start,
        age=form.calendar.age,
    )


def _with_raises(form: FutureValueForm, plan: Plan) -> Plan:
    """A row that raises the payment becomes a change to the sum, so the payment must be known and level."""
    raises = {row: row.change(is_unknown=False) for row in form.extra_rows}
    for row, change in raises.items():
        before = _payment_before(plan, change)
        is_rising = plan.growth or before.is_real
        if is_rising or before.is_unknown or (plan.solve is Unknown.PMT and plan.pv >= 0):
            why = "rises" if is_rising else "is being worked out"
            message = (
                f"Change {row.number} cannot add to a payment that {why}. Choose “{row.KINDS['payment']}”"
            )
            raise CalculationError({row.kind.name: message})
    if raises and plan.solve is Unknown.PMT:
        # The payment that clears the debt is kept, so that paying more ends it sooner.
        payment = rounded(solve(plan).plan.pmt, plan.places)
        plan = plan.as_run()._replace(pmt=payment, stop_at_zero=True)
    for change in sorted(raises.values(), key=lambda change: change.after):
        total = _payment_before(plan, change).amount + change.amount
        if abs(total) > MAX_AMOUNT:
            raise CalculationError(
                {"pmt": "The regular payment and what is added to it pass the limit of 10¹⁵. Lower them"}
            )
        plan = plan.with_change(change._replace(amount=total))
    return plan


def _payment_before(plan: Plan, change: Change) -> Change:
    earlier = [it for it in plan.changes if it.kind is ChangeKind.PAYMENT and it.after < change.after]
    return earlier[-1] if earlier else change._replace(amount=plan.pmt)


# Why a plan has no result: the field to point at, and its message.


# Each reason's message is the macro of its name.
_sentences = Sentences("future_value/refusals.txt")
_FIELDS = {
    Reason.NET_RATE_TOO_LOW: "fee",
    Reason.PAYMENT_RATE_TOO_LOW: "method",
    Reason.REAL_VALUE_TOO_LARGE: "inflation",
    Reason.SPREAD_TOO_WIDE: "spread",
    Reason.CENTS_WITH_TWO_RATES: "rounding",
}


def refusal_errors(reason: Reason, plan: Plan) -> dict[str, str]:
    grouped, field = number_format_for(plan.locale, plan.currency).grouped, _FIELDS.get(reason, "fv")
    if reason is Reason.TOO_MANY_DATES:
        field = (
            "rounding"
            if not plan.is_simple
            else "compounding"
            if plan.compounding == Compounding.NEVER
            else "method"
        )
        return {field: _sentences.too_many_dates(plan, field, grouped(Decimal(MAX_DATES)))}
    if reason is Reason.BALANCE_TOO_LARGE:
        return {
            f"{plan.unit}s" if plan.solve is Unknown.FV else "fv": _sentences.balance_too_large(plan.unit)
        }
    if field == "fv" and _has_calculator_signs(plan):
        return {field: _sentences.calculator_signs()}
    if reason is Reason.TAKES_TOO_LONG:
        return {field: _sentences.takes_too_long(grouped(Decimal(plan.max_term)), plan.unit)}
    return {field: getattr(_sentences, reason.name.lower())()}


def _has_calculator_signs(plan: Plan) -> bool:
    """Money paid in is negative there, and what comes back is positive."""
    flows = (plan.pv, plan.pmt)
    is_asked = plan.solve in (Unknown.RATE, Unknown.TIME) and not plan.changes
    return is_asked and any(flows) and max(flows) <= 0 < plan.fv
