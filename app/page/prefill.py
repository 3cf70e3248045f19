"""Gets the form ready to show: tidy numbers, and the answer in the hidden box for the next question."""

import re
from decimal import Decimal
from fractions import Fraction

from ..finance.arithmetic import rounded
from ..finance.carry import carried_future_value, carried_rate
from ..finance.plan import Solve
from ..finance.projection import Result
from ..inputs.fields import LengthField, NumberField
from ..inputs.form import NEGATIVE, PlanForm
from ..inputs.link import term_in_units
from ..inputs.numbers import Kind
from ..inputs.shown import Mark, Origin, Shown
from ..service import Calculation

_DECIMALS = 10
_PLAIN = re.compile(r"[-\d.,]+")


def prefill(form: PlanForm, calculation: Calculation | None) -> Shown:
    """What the page then shows, for the form to send back."""
    if calculation:
        _carry(form, calculation.result)
        if not form.shown.question or calculation.result.plan.solve is Solve.TIME:
            _term_in_one_box(form)
    # What is in doubt stays as typed, and so its note stays too.
    fields = (*form, *(field for row in form.rows for field in row))
    if calculation:
        kept = {doubt.field.name for doubt in calculation.doubts}
    else:
        # So does everything on a form with a mistake, unless it would then be read another way.
        is_same_format = form.meta.context == form.style.context
        kept = {field.name for field in fields if field.raw_data and is_same_format}
    kept |= {field.name for field in fields if field.errors} - (form.ignored() if calculation else set())
    for field in fields:
        if isinstance(field, NumberField | LengthField) and field.name not in kept:
            _tidy(form, field)
    question, locale, currency = (
        field.data or field.default for field in (form.solve, form.locale, form.currency)
    )
    return Shown(str(question), str(locale), str(currency), tuple(form.marks.items()))


def examples_in(form: PlanForm) -> list[str]:
    """The boxes on show that still hold an example's value."""
    ignored = form.ignored()
    return [
        name for name, mark in form.marks.items() if mark.origin is Origin.EXAMPLE and name not in ignored
    ]


def _carry(form: PlanForm, result: Result) -> None:
    plan = result.plan
    origin = Origin.EXAMPLE if set(examples_in(form)) & set(NEGATIVE) else Origin.ANSWER
    name = "years" if plan.solve is Solve.TIME else str(form.solve.data)
    if _keeps_own_value(form, name):
        return
    match plan.solve:
        case Solve.FV if name == "pmt":  # a loan's payment, kept while extras end it sooner
            form.show_amount(form.pmt, result.payment)
        case Solve.RATE:
            form.rate.show(carried_rate(result).scaleb(2))
        case Solve.TIME:
            term = term_in_units(plan, _DECIMALS)
            form.years.show(Fraction(term.get("years", 0)) if not plan.in_periods else None)
            for field in (form.months, form.days, form.periods):
                field.show(term.get(field.name))
        case Solve.FV:
            form.show_amount(
                form.fv, result.real_value if form.fv_real.data == "yes" else carried_future_value(result)
            )
        case Solve.AMOUNT if form.unknown_row and result.solved_amount is not None:
            form.unknown_row.show_amount(result.solved_amount)
        case _:
            form.show_amount(getattr(form, name), result.solved_amount)
    if (value := form.value_of(name)) is not None:
        form.marks[name] = Mark(origin, value, value)


def _keeps_own_value(form: PlanForm, name: str) -> bool:
    """Only looking at another question must not cost the person what they typed."""
    is_own = name not in form.marks or form.marks[name].origin is Origin.OWN
    return form.is_new_question and is_own and not form.unknown_row and bool(form.value_of(name))


def _term_in_one_box(form: PlanForm) -> None:
    """The boxes for months and days are folded away, so a term that we fill in goes in the one for years."""
    if (form.months.data or form.days.data) and not form.in_periods:
        form.years.show(form.term)
        form.months.show(None)
        form.days.show(None)
        if "years" in form.marks and (years := form.value_of("years")):
            form.marks["years"] = Mark(form.marks["years"].origin, years, years)


def _tidy(form: PlanForm, field: NumberField | LengthField) -> None:
    if field.data is None:
        return
    if isinstance(field, NumberField) and field.kind is Kind.AMOUNT:
        _tidy_amount(form, field, field.data)
    elif _PLAIN.fullmatch(field.typed) or field.name.startswith("after"):
        # “5½” is clearer as it was typed.
        field.rewrite()


def _tidy_amount(form: PlanForm, field: NumberField, amount: Decimal) -> None:
    """A link holds `-3000.004`; the form says “I take out 3,000”, and remembers the rest."""
    name, shown = field.name, rounded(amount, form.style.places)
    row = next((row for row in form.rows if row.amount is field), None)
    if amount < 0 and name in NEGATIVE:
        form.show_amount(field, amount)
    elif amount < 0 and row and row.kind.data and not row.adds_to_payment:
        row.show_amount(amount)
    elif (
        row
        and not amount
        and row.kind.data == "payment"
        and not form.shown.question
        and row is not form.unknown_row
    ):
        row.kind.show("stop")
    meant = form.value_of(name)
    field.show(abs(shown) if field.data == abs(amount) else shown)
    if meant is not None and shown != amount:
        origin = form.marks[name].origin if name in form.marks else Origin.OWN
        form.marks[name] = Mark(origin, form.value_of(name) or Decimal(0), meant)
