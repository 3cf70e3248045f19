"""The form's row for one overpayment or rate change."""

from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any, ClassVar

from ...finance.limits import MAX_AMOUNT, MAX_YEARS
from ...finance.loan.plan import MAX_RATE
from ...inputs.dates import TwoDates, name_date, read_date
from ...inputs.fields import ChoiceField, TypedField, Within
from ...inputs.form import RowForm, amount_field, rate_field
from ...inputs.lengths import name_length, read_length

RATE = Within(0, MAX_RATE * 100)
AMOUNT_OR_NONE = Within(0, MAX_AMOUNT)


class MomentField(TypedField[Fraction | date]):
    """A length of time, a date or `now`."""

    def read(self, text: str) -> Fraction | date:
        label = self.label.text
        try:
            return read_date(text, self.meta.language)
        except TwoDates as dates:
            raise self.either(dates) from None
        except ValueError:
            pass
        try:
            length = Fraction(0) if text.lower() == "now" else read_length(text, self.meta.context)
        except ValueError:
            raise ValueError(
                f"{label} must be a length of time or a date, like 3 years or 15 Jan 2030"
            ) from None
        if not 0 <= length <= MAX_YEARS:
            raise ValueError(
                f"{label} must be from now to {self.meta.style.grouped(Decimal(MAX_YEARS))} years ahead"
            )
        return length

    def write(self, value: Fraction | date) -> str:
        if isinstance(value, date):
            return name_date(value, short=True)
        return str(self.meta.style.ungrouped(name_length(value))) if value else "now"


class ChangeForm(RowForm):
    NAMES = ("change", "after", "amount")
    KINDS: ClassVar = {
        "extra": "Overpay each payment",
        "once": "Overpay once",
        "yearly": "Overpay every year",
        "rate": "Change the rate to",
    }

    after: MomentField

    @property
    def is_blank(self) -> bool:
        return not (self.after.typed or self.amount.typed)

    def problems(self) -> dict[str, str]:
        self.validate()
        fields: list[Any] = list(self)
        problems = {field.name: field.errors[0] for field in fields if field.errors}
        if not self.kind.typed:
            problems[self.kind.name] = f"Choose what happens in change {self.number}"
        return problems


@cache
def row_form(k: int, is_rate: bool) -> type[ChangeForm]:

    class Row(ChangeForm):
        number = k
        kind = ChoiceField(f"What happens in change {k}", ChangeForm.KINDS, name=f"change{k}")
        amount = rate_field(k, RATE) if is_rate else amount_field(k, "250", AMOUNT_OR_NONE)
        after = MomentField(f"The time of change {k}", name=f"after{k}")

    return Row
