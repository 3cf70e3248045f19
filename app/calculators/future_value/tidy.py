"""Gets the form ready to show: signs as words, the term in one box, and the choices that were in force."""

from ...finance.future_value.result import Result
from .form import NEGATIVE, PlanForm
from .rows import ChangeForm


def tidy(form: PlanForm, result: Result | None) -> None:
    plan = result.plan if result else None
    carries_on = plan and plan.may_stop and not plan.stops
    if not form.at_zero.typed and not carries_on:
        form.at_zero.show("stop")
    if not plan:
        return
    form.rounding.show("cents" if plan.in_cents else "exact")
    for name, negative in NEGATIVE.items():
        if (amount := getattr(form, name)).data and amount.data < 0:
            amount.show(-amount.data)
            getattr(form, f"{name}_as").show(negative)
    for row in form.filled_rows:
        _tidy_row(row, is_from_link=not form.is_from_page and row is not form.unknown_row)
    # The boxes for months and days are folded away, so a link's term goes in the one for years.
    if (form.months.data or form.days.data) and not form.is_from_page and "years" not in form.ignored():
        form.years.show(form.term)
        form.months.show(None)
        form.days.show(None)


def _tidy_row(row: ChangeForm, *, is_from_link: bool) -> None:
    if row.after.typed:
        row.after.show(row.after.data)
    if row.kind.data in ("rate", "stop") or row.adds_to_payment or row.amount.data is None:
        return
    if row.amount.data < 0:
        row.kind.show(f"{row.plain_kind}-out")
        row.amount.show(-row.amount.data)
    elif not row.amount.data and row.kind.data == "payment" and is_from_link:
        row.kind.show("stop")
