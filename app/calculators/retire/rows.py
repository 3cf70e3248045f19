"""The form's row for a pension, a cost or a one-off."""

from functools import cache
from typing import Any, ClassVar

from ...finance.arithmetic import ZERO
from ...finance.retirement.plan import Change, ChangeKind
from ...inputs.fields import ChoiceField, NumberField, TypedField, Within
from ...inputs.form import RowForm
from ...inputs.numbers import Kind
from .fields import POSITIVE, AgeField, StartField

# An age past the end of any plan only gets a note, but a calendar year is a mistake.
_AGE = Within(0, 200, unit=" years old")
_WORTH = {"yes": "in today’s money", "no": "not rising with prices"}


class ChangeForm(RowForm):
    NAMES = ("change", "amount", "at", "to", "real")
    KINDS: ClassVar = {
        "income": "Pension or other income",
        "cost": "Extra monthly cost",
        "receive": "Receive a one-off",
        "spend": "Spend a one-off",
    }

    at: StartField
    to: AgeField
    real: ChoiceField

    @property
    def is_monthly(self) -> bool:
        return self.kind.data not in ("receive", "spend")

    def problems(self, age: int | None) -> dict[str, str]:
        self.validate()
        used: list[TypedField[Any]] = [self.kind, self.amount, self.at, self.real]
        problems = {it.name: it.errors[0] for it in used + [self.to] * self.is_monthly if it.errors}
        if not self.kind.typed:
            problems[self.kind.name] = f"Choose whether change {self.number} is income, a cost or a one-off"
        start, end = age if self.at.data is None else self.at.months, self.to.months
        if self.is_monthly and start is not None and end is not None and end <= start:
            problems[self.to.name] = f"{self.to.label.text} must be above the age at which it starts"
        return problems

    def change(self) -> Change:
        """Call only when there are no problems."""
        kind, end = ChangeKind(str(self.kind.data)), self.to.months if self.is_monthly else None
        return Change(kind, self.amount.data or ZERO, self.at.months, end, self.real.data == "yes")


@cache
def row_form(k: int) -> type[ChangeForm]:
    class Row(ChangeForm):
        number = k
        kind = ChoiceField(f"The kind of change {k}", ChangeForm.KINDS, name=f"change{k}")
        amount = NumberField(
            f"The amount of change {k}", Kind.AMOUNT, "900", name=f"amount{k}", validators=[POSITIVE]
        )
        at = StartField(f"The age for change {k}", name=f"at{k}", validators=[_AGE])
        to = AgeField(f"The age at which change {k} ends", name=f"to{k}", validators=[_AGE])
        real = ChoiceField(f"Today’s money in change {k}", _WORTH, name=f"real{k}")

    return Row
