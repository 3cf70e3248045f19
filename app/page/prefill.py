"""Fills the hidden field with the answer, so that switching the question carries it over."""

from ..finance.carry import carried_future_value, carried_rate
from ..finance.plan import Solve
from ..finance.projection import Result
from ..inputs.form import PlanForm
from ..inputs.link import term_in_units
from ..words.calendar import Calendar

_DECIMALS = 10


def prefill(form: PlanForm, result: Result) -> None:
    match result.plan.solve:
        case Solve.RATE:
            form.rate.show(carried_rate(result).scaleb(2))
        case Solve.TIME:
            term = term_in_units(result.plan, _DECIMALS)
            for field in (form.years, form.months, form.days, form.periods):
                field.show(term.get(field.name))
        case Solve.FV:
            is_real = form.fv_real.data == "yes"
            form.show_amount(form.fv, result.real_value if is_real else carried_future_value(result))
        case Solve.PV:
            form.show_amount(form.pv, result.present_value)
        case Solve.PMT:
            form.show_amount(form.pmt, result.payment)
        case Solve.AMOUNT if form.unknown_row and result.solved_amount is not None:
            form.unknown_row.show_amount(result.solved_amount)
    for row in form.rows:
        row.tidy(is_unknown=row is form.unknown_row)
    # A link holds signed amounts; the form says “I owe” instead.
    for field in (form.fv, form.pv, form.pmt):
        if field.data is not None and field.data < 0:
            form.show_amount(field, field.data)


def calendar_in(form: PlanForm) -> Calendar:
    """For the ages and dates beside the form's boxes, which show even while the plan has no result."""
    if form.in_periods:
        return Calendar(None, None)
    return Calendar(form.start.data, None if form.age.errors else form.age.data)
