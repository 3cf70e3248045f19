"""Fills the hidden field with the answer, so that switching the question carries it over."""

from ..finance.carry import carried_future_value, carried_rate
from ..finance.plan import Solve
from ..finance.projection import Result
from ..inputs.form import NEGATIVE, PlanForm
from ..inputs.link import write_percent, write_term
from ..inputs.numbers import Kind, write_number

_DECIMALS = 10


def prefill(form: PlanForm, result: Result) -> None:
    plan = result.plan
    if plan.solve is Solve.RATE:
        form.show("rate", write_percent(carried_rate(result)))
    elif plan.solve is Solve.TIME:
        term = write_term(plan, _DECIMALS)
        for name in ("years", "months", "periods"):
            form.show(name, term.get(name, ""))
    elif plan.solve is Solve.FV:
        form.show("fv", write_number(carried_future_value(result), Kind.AMOUNT))
    else:
        amount = result.present_value if plan.solve is Solve.PV else result.payment
        form.show(plan.solve, write_number(amount, Kind.AMOUNT))
    # A link holds signed amounts; the form says “I owe” instead.
    for name in NEGATIVE:
        if (text := getattr(form, name).text).startswith("-"):
            form.show(name, text)
