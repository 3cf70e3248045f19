"""Fills the hidden field with the answer, so that switching the question carries it over."""

from ..finance.plan import Solve
from ..finance.projection import Result
from ..inputs.form import NEGATIVE, PlanForm
from ..inputs.link import write_term
from ..inputs.numbers import Kind, write_number
from .figures import plain

_DECIMALS = 10


def prefill(form: PlanForm, result: Result) -> None:
    plan = result.plan
    amounts = {Solve.FV: result.future_value, Solve.PV: result.present_value, Solve.PMT: result.payment}
    if plan.solve is Solve.RATE:
        form.show("rate", plain(plan.rate * 100, _DECIMALS))
    elif plan.solve is Solve.TIME:
        term = write_term(plan, _DECIMALS)
        for name in ("years", "months", "periods"):
            form.show(name, term.get(name, ""))
    else:
        form.show(plan.solve, write_number(amounts[plan.solve], Kind.AMOUNT))
    # A link holds signed amounts; the form says “I owe” instead.
    for name in NEGATIVE:
        if (text := getattr(form, name).text).startswith("-"):
            form.show(name, text)
