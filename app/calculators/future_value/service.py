"""The service layer: it turns a valid form into a plan, and asks the engine for the result.

Where a plan has no solution, the engine's reason becomes a message on the field that should change.
"""

from contextlib import suppress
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
from .form import ChangeForm, FutureValueForm

_sentences = Sentences("future_value/refusals.txt")

# The reasons that one setting is to blame for, each with that field's name and its message.
_SETTING_ERRORS = {
    Reason.NET_RATE_TOO_LOW: ("fee", _sentences.net_rate_too_low),
    Reason.PAYMENT_RATE_TOO_LOW: ("method", _sentences.payment_rate_too_low),
    Reason.REAL_VALUE_TOO_LARGE: ("inflation", _sentences.real_value_too_large),
    Reason.SPREAD_TOO_WIDE: ("spread", _sentences.spread_too_wide),
    Reason.CENTS_WITH_TWO_RATES: ("rounding", _sentences.cents_with_two_rates),
}
# The reasons why a target cannot be reached, each with its message.
_TARGET_ERRORS = {
    Reason.NO_PAYMENT_FALLS_DUE: _sentences.no_payment_falls_due,
    Reason.AMOUNT_TOO_LARGE: _sentences.amount_too_large,
    Reason.RATE_HAS_NO_EFFECT: _sentences.rate_has_no_effect,
    Reason.EVERY_RATE_ENDS_ABOVE: _sentences.every_rate_ends_above,
    Reason.EVERY_RATE_ENDS_BELOW: _sentences.every_rate_ends_below,
}
# The reasons why no length of time reaches a target. Each describes how the balance moves.
_TIME_ERRORS = {
    Reason.BALANCE_NEVER_MOVES: _sentences.balance_never_moves,
    Reason.ALREADY_HAVE_MORE: _sentences.already_have_more,
    Reason.INTEREST_EXCEEDS_WITHDRAWAL: _sentences.interest_exceeds_withdrawal,
    Reason.INTEREST_EXCEEDS_REPAYMENT: _sentences.interest_exceeds_repayment,
    Reason.BALANCE_MOVES_AWAY: _sentences.balance_moves_away,
    Reason.BALANCE_LEVELS_OFF: _sentences.balance_levels_off,
    Reason.PRICES_OUTRUN_BALANCE: _sentences.prices_outrun_balance,
}


def calculate(form: FutureValueForm) -> Result:
    """Return the result for a form that has no errors, or raise `CalculationError` if there is none."""
    typed_plan = build_plan(form)
    try:
        plan = _apply_raises(form, typed_plan)
        if form.rounding.data == "auto" and _is_debt(plan):
            # A debt that cannot be run in whole cents is run unrounded instead.
            with suppress(NoSolution):
                return _project_with_default_stop(form, plan._replace(in_cents=True))
        return _project_with_default_stop(form, plan)
    except NoSolution as error:
        raise CalculationError(_describe_no_solution(error.reason, typed_plan)) from error


def build_plan(form: FutureValueForm) -> Plan:
    """Return the plan that a valid form describes, apart from any rows that add to the payment.

    Those rows can need the payment to be solved for first, so `_apply_raises` adds them afterwards.
    """
    unused = form.unused_names()

    def read_number(field: NumberField) -> Decimal:
        if field.name in unused:
            return ZERO
        return field.data or ZERO

    def read_amount(field: NumberField, *, is_negative: bool) -> Decimal:
        amount = read_number(field)
        return -abs(amount) if is_negative else amount

    def read_percent(field: NumberField) -> Decimal:
        return read_number(field).scaleb(-2)

    unknown = Unknown.AMOUNT if form.unknown_row else Unknown(str(form.solve.data))
    in_periods = form.in_periods
    calendar = form.calendar
    changes = [
        row.build_change(is_unknown=row is form.unknown_row)
        for row in form.filled_rows
        if row not in form.raise_rows
    ]
    return Plan(
        solve=unknown,
        pv=read_amount(form.pv, is_negative=form.pv_as.data == "debt"),
        pmt=read_amount(form.pmt, is_negative=form.pmt_as.data == "withdrawal"),
        fv=read_amount(form.fv, is_negative=form.fv_as.data == "debt"),
        fv_is_real=unknown is not Unknown.FV and form.fv_real.data == "yes",
        rate=read_percent(form.rate),
        term=Fraction(0) if unknown is Unknown.TIME else form.term,
        rate_is_effective="rate_type" not in unused and form.rate_type.data == "effective",
        compounding=1 if in_periods else COMPOUNDINGS[str(form.compounding.data)],
        frequency=1 if in_periods else FREQUENCIES[str(form.frequency.data)],
        in_advance=form.timing.data == "begin",
        method=Method.EQUIVALENT if "method" in unused else Method(str(form.method.data)),
        inflation=read_percent(form.inflation),
        growth=read_percent(form.inflation if form.growth_as.data == "inflation" else form.growth),
        fee=read_percent(form.fee),
        tax=read_percent(form.tax),
        spread=None if form.spread.data is None else read_percent(form.spread),
        changes=tuple(sorted(changes, key=lambda change: change.after)),
        stop_at_zero=form.at_zero.data == "stop",
        in_cents=form.rounding.data == "cents",
        in_periods=in_periods,
        currency=str(form.currency.data),
        places=form.number_format.places,
        name=form.name.data or "",
        locale=str(form.locale.data),
        start=calendar.start,
        dates_in_days=calendar.in_days,
        age=calendar.age,
    )


def _project_with_default_stop(form: FutureValueForm, plan: Plan) -> Result:
    """Project the plan, and decide whether it stops at zero if the query does not say.

    A link without `at_zero` means "carry on past zero", but the form starts on "stop". So the plan is
    taken to stop wherever that changes no figure.
    """
    if form.at_zero.typed_text or plan.stops:
        return project(plan)
    if plan.solve is Unknown.TIME and plan.fv:
        # Stopping does not apply to this target, but it would to a target of 0 typed into the workbook.
        return project(plan._replace(stop_at_zero=True))
    if plan.may_stop:
        stopping = try_project(plan._replace(stop_at_zero=True))
        if stopping and not stopping.any_stops:
            return stopping
    return project(plan)


def _is_debt(plan: Plan) -> bool:
    """Return whether the plan starts in debt. A textbook plan, in periods, never counts as a debt."""
    if plan.in_periods:
        return False
    if plan.solve is Unknown.PV and (outcome := try_project_outcome(plan)):
        return outcome.plan.pv < 0
    return plan.pv < 0


def _apply_raises(form: FutureValueForm, plan: Plan) -> Plan:
    """Return the plan with each "Raise the payment by" row added, as a change to the new total payment."""
    raises = []
    for row in form.raise_rows:
        change = row.build_change(is_unknown=False)
        _check_raise(plan, row, change)
        raises.append(change)

    if raises and plan.solve is Unknown.PMT:
        # Keep the payment that would clear the debt without the raises, so that paying more ends it sooner.
        payment = rounded(solve(plan).plan.pmt, plan.places)
        plan = plan.as_projection()._replace(pmt=payment, stop_at_zero=True)

    for change in sorted(raises, key=lambda change: change.after):
        new_payment = _find_payment_before(plan, change.after).amount + change.amount
        if abs(new_payment) > MAX_AMOUNT:
            message = "The regular payment and what is added to it pass the limit of 10¹⁵. Lower them"
            raise CalculationError({"pmt": message})
        plan = plan.with_change(change._replace(amount=new_payment))
    return plan


def _check_raise(plan: Plan, row: ChangeForm, change: Change) -> None:
    """Raise `CalculationError` unless the payment that the row adds to is level and can be known first."""
    payment = _find_payment_before(plan, change.after)
    if plan.growth or payment.is_real:
        problem = "rises"
    elif payment.is_unknown or (plan.solve is Unknown.PMT and plan.pv >= 0):
        problem = "is being worked out"
    else:
        return
    message = f"Change {row.number} cannot add to a payment that {problem}. Choose “{row.KINDS['payment']}”"
    raise CalculationError({row.kind.name: message})


def _find_payment_before(plan: Plan, time: Fraction) -> Change:
    """Return the last change of payment before `time`, or else the opening payment as a change."""
    for change in reversed(plan.changes):
        if change.kind is ChangeKind.PAYMENT and change.after < time:
            return change
    return Change(ChangeKind.PAYMENT, Fraction(0), plan.pmt)


def _describe_no_solution(reason: Reason, plan: Plan) -> dict[str, str]:
    """Return the message that says why a plan has no solution, under the name of the field to change."""
    number_format = number_format_for(plan.locale, plan.currency)
    if reason in _SETTING_ERRORS:
        field_name, sentence = _SETTING_ERRORS[reason]
        return {field_name: sentence()}
    if reason is Reason.TOO_MANY_DATES:
        field_name = _find_date_by_date_field(plan)
        limit = number_format.format_grouped(Decimal(MAX_DATES))
        return {field_name: _sentences.too_many_dates(plan, field_name, limit)}
    if reason is Reason.BALANCE_TOO_LARGE:
        term_field_name = "periods" if plan.in_periods else "years"
        field_name = term_field_name if plan.solve is Unknown.FV else "fv"
        return {field_name: _sentences.balance_too_large(plan.unit)}

    # Every other reason is a target that cannot be reached.
    if _has_calculator_signs(plan):
        return {"fv": _sentences.calculator_signs()}
    if reason is Reason.TAKES_TOO_LONG:
        return {
            "fv": _sentences.takes_too_long(number_format.format_grouped(Decimal(plan.max_term)), plan.unit)
        }
    if reason in _TIME_ERRORS:
        return {"fv": _describe_time_not_found(reason, plan)}
    return {"fv": _TARGET_ERRORS[reason]()}


def _describe_time_not_found(reason: Reason, plan: Plan) -> str:
    """Return the message for a target that no length of time reaches, with the cause if that is certain."""
    # The engine judges by the first and last balances, which tell the story only if it cannot turn between.
    can_turn = plan.changes or (plan.pmt and (plan.growth < 0 or plan.compounding == Compounding.NEVER))
    if can_turn:
        return _sentences.no_time_found()
    if reason is Reason.INTEREST_EXCEEDS_REPAYMENT and not plan.pmt:
        return _sentences.debt_without_payment()
    return _TIME_ERRORS[reason]()


def _find_date_by_date_field(plan: Plan) -> str:
    """Return the name of the field whose choice makes the plan run date by date."""
    if not plan.has_simple_interest:
        return "rounding"
    return "compounding" if plan.compounding == Compounding.NEVER else "method"


def _has_calculator_signs(plan: Plan) -> bool:
    """Return whether the amounts look typed for a financial calculator, where money paid in is negative."""
    if plan.solve not in (Unknown.RATE, Unknown.TIME) or plan.changes:
        return False
    amounts = (plan.pv, plan.pmt)
    return any(amounts) and max(amounts) <= 0 and plan.fv > 0
