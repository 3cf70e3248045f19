"""Gets the form ready to show, so that it reads the same after a reload."""

from ...finance.retirement.result import Result
from .form import RetirementForm


def tidy(form: RetirementForm, result: Result | None) -> None:
    if not result:
        return
    if form.solve.data == "saving":
        form.saving_as.show("amount")
    for field in (form.age, form.retire, form.until, *(row.at for row in form.filled_rows)):
        field.show(field.data)
    for row in form.filled_rows:
        row.to.show(row.to.data if row.is_monthly else None)
