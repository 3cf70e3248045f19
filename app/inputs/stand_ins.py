"""Values that the person did not choose give way, so that they never shape the answer to another question."""

from decimal import Decimal
from fractions import Fraction

from ..finance.arithmetic import ZERO
from .form import PlanForm
from .shown import Mark, Origin

_RATE, _YEARS = Decimal(7), Decimal(20)
# Each question has as few amounts as it can do with, since any other would be left over.
_AMOUNTS = {
    "fv": {"pv": 10_000, "pmt": 500},
    "pmt": {"fv": 100_000},
    "pv": {"fv": 100_000},
    "time": {"fv": 100_000, "pmt": 500},
    "rate": {"fv": 250_000, "pmt": 500},
}


def show_example(form: PlanForm) -> None:
    _example_amounts(form)
    _example_rate_and_term(form, ["rate", "years"])


def give_way(form: PlanForm) -> None:
    """Call before the form is validated."""
    question, marks = form.solve.data, form.marks
    marks.update((name, mark) for name, mark in form.shown.marks if form.value_of(name) == mark.shown)
    is_new = form.is_new_question
    examples = [name for name, mark in marks.items() if mark.origin is Origin.EXAMPLE]
    if is_new or question != "fv":
        _amounts_give_way(form, examples)
    if is_new:
        _example_rate_and_term(form, examples)
    for name, mark in marks.items():
        # An answer rounded up would take a period longer to reach, so only then do its extra digits count.
        if mark.meant != mark.shown and (mark.origin is Origin.OWN or question == "time"):
            form.restore(name, mark.meant)


def _amounts_give_way(form: PlanForm, examples: list[str]) -> None:
    question, is_new = form.solve.data, form.is_new_question
    # The hidden box holds our own answer, unless it has only just been hidden.
    own = {
        name: form.value_of(name) or ZERO
        for name in ("pv", "pmt")
        if name not in examples and (is_new or name != question)
    }
    owes = own.get("pv", 0) < 0 or ("pv" in own and form.pv_as.data == "debt")
    draws = own.get("pmt", 0) < 0 or ("pmt" in own and form.pmt_as.data == "withdrawal")
    runs_down = owes or draws or any(row.takes_out for row in form.rows)
    has_own = runs_down or any(own.values()) or any(not row.is_blank for row in form.rows)
    target = form.marks.get("fv")

    if is_new and not has_own and (not form.fv.data or "fv" in examples):
        _example_amounts(form)
        return
    for name in {"pv", "pmt"} & set(examples) if has_own or is_new else ():
        _put(form, name, None)
    # A student who types a minus sign may mean it as a financial calculator does, and gets told so.
    is_typing_signs = form.in_periods and not is_new and min(form.pv.data or 0, form.pmt.data or 0) < 0
    if not target or target.origin is Origin.OWN or is_typing_signs:
        return
    # Carried over, the target would give back the starting amount or payment of nothing.
    is_circular = is_new and target.origin is Origin.ANSWER and own.get(str(question)) == 0
    if runs_down or (is_circular and question == "pv"):
        _put(form, "fv", ZERO)
    elif is_circular or (is_new and target.origin is Origin.EXAMPLE):
        _put(form, "fv", None)


def _put(form: PlanForm, name: str, amount: Decimal | None) -> None:
    form.marks.pop(name, None)
    form.show_amount(getattr(form, name), amount)


def _example_amounts(form: PlanForm) -> None:
    amounts = _AMOUNTS.get(str(form.solve.data), {})
    for name in ("fv", "pv", "pmt"):
        amount = Decimal(amounts[name]) if name in amounts else None
        _put(form, name, amount)
        if amount:
            form.marks[name] = Mark(Origin.EXAMPLE, amount, amount)


def _example_rate_and_term(form: PlanForm, names: list[str]) -> None:
    if "rate" in names:
        form.rate.show(_RATE)
        form.marks["rate"] = Mark(Origin.EXAMPLE, _RATE, _RATE)
    if "years" in names:
        form.years.show(Fraction(_YEARS))
        form.marks["years"] = Mark(Origin.EXAMPLE, _YEARS, _YEARS)
