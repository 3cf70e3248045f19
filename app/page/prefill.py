"""Fills the hidden field with the answer, so that switching the question carries it over."""

from decimal import Decimal

from ..finance.carry import carried_future_value, carried_rate
from ..finance.plan import Solve
from ..finance.projection import Result
from ..inputs.form import PlanForm
from ..inputs.link import write_term

_DECIMALS = 10


def prefill(form: PlanForm, result: Result) -> None:
    match result.plan.solve:
        case Solve.RATE:
            form.rate.show(carried_rate(result).scaleb(2))
        case Solve.TIME:
            term = write_term(result.plan, _DECIMALS)
            for field in (form.years, form.months, form.periods):
                field.show(Decimal(term[field.name]) if field.name in term else None)
        case Solve.FV:
            form.show_amount(form.fv, carried_future_value(result))
        case Solve.PV:
            form.show_amount(form.pv, result.present_value)
        case Solve.PMT:
            form.show_amount(form.pmt, result.payment)
    # A link holds signed amounts; the form says “I owe” instead.
    for field in (form.fv, form.pv, form.pmt):
        if field.data is not None and field.data < 0:
            form.show_amount(field, field.data)
