"""The calculator's parameters: their names, defaults and limits are permanent."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from functools import cache
from math import floor
from typing import Any, ClassVar

from wtforms import ValidationError

from ...finance.arithmetic import ZERO
from ...finance.limits import MAX_AMOUNT
from ...finance.retirement.plan import HIGHEST_RATE, LOWEST_RATE, OLDEST, USUAL_UNTIL, Change, ChangeKind
from ...finance.retirement.result import Result
from ...inputs.fields import (
    SHARE_RANGE,
    ChoiceField,
    InRange,
    LengthField,
    NumberField,
    ParsedField,
    Required,
)
from ...inputs.form import CalculatorForm, RowForm
from ...inputs.numbers import NumberKind
from ...inputs.query import Params

# The fields that only this calculator has.


POSITIVE = InRange(0, MAX_AMOUNT)


class AgeField(LengthField):
    """Years, to the nearest month."""

    def __init__(self, label: str, **options: Any) -> None:
        super().__init__(label, with_unit=False, **options)

    def parse(self, text: str) -> Fraction:
        try:
            years = super().parse(text.lower().removeprefix("age").strip())
        except ValueError:
            raise ValueError(f"{self.label.text} must be in years, like 62, 62.5 or 62y6m") from None
        return Fraction(floor(years * 12 + Fraction(1, 2)), 12)

    @property
    def months(self) -> int | None:
        """None if it is blank or wrong."""
        return None if self.data is None or self.errors else int(self.data * 12)


class StartField(AgeField):
    """An age, or `now`, which is as good as blank."""

    def process_formdata(self, valuelist: list[str]) -> None:
        super().process_formdata([text for text in valuelist if text.strip().lower() != "now"])


class SavingField(NumberField):
    """An amount, or a percentage where `saving_as` says so."""

    def process(self, formdata: Any, *args: Any, **options: Any) -> None:
        if "percent" in (text.strip().lower() for text in formdata.getlist("saving_as")):
            self.kind, self.example = NumberKind.PERCENT, Decimal(10)
        super().process(formdata, *args, **options)

    def parse(self, text: str) -> Decimal:
        if "%" in text and self.kind is NumberKind.AMOUNT:
            raise ValueError("Monthly saving is a percentage. Choose “% of salary”, or enter an amount")
        return super().parse(text)


# The form's row for a pension, a cost or a one-off.


# An age past the end of any plan only gets a note, but a calendar year is a mistake.
_CHANGE_AGE = InRange(0, 200, unit=" years old")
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
        used: list[ParsedField[Any]] = [self.kind, self.amount, self.at, self.real]
        problems = {it.name: it.errors[0] for it in used + [self.to] * self.is_monthly if it.errors}
        if not self.kind.typed_text:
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
            f"The amount of change {k}", NumberKind.AMOUNT, "900", name=f"amount{k}", validators=[POSITIVE]
        )
        at = StartField(f"The age for change {k}", name=f"at{k}", validators=[_CHANGE_AGE])
        to = AgeField(f"The age at which change {k} ends", name=f"to{k}", validators=[_CHANGE_AGE])
        real = ChoiceField(f"Today’s money in change {k}", _WORTH, name=f"real{k}")

    return Row


_QUESTIONS = {
    "lasts": "Am I on track?",
    "saving": "How much to save?",
    "spending": "How much to spend?",
    "age": "When can I retire?",
}
_AGE, _RATE = InRange(0, OLDEST // 12), InRange(int(LOWEST_RATE * 100), int(HIGHEST_RATE * 100))


class RetirementForm(CalculatorForm):
    row_class = ChangeForm
    rows: list[ChangeForm]

    solve = ChoiceField("Question", _QUESTIONS)
    age = AgeField("Your age", validators=[_AGE, Required("Enter your age")])
    retire = AgeField(
        "Retirement age",
        validators=[_AGE, Required("Enter a retirement age, or your age now if you have retired")],
    )
    until = AgeField("The age to plan to", default=Fraction(USUAL_UNTIL, 12), validators=[_AGE])
    savings = NumberField("Savings now", NumberKind.AMOUNT, "50000", validators=[POSITIVE])
    saving = SavingField("Monthly saving", NumberKind.AMOUNT, "500", validators=[POSITIVE])
    saving_as = ChoiceField("Saving as", {"amount": "Amount", "percent": "% of salary"})
    salary = NumberField("Salary", NumberKind.AMOUNT, "60000", validators=[POSITIVE])
    match = NumberField("Employer’s match", NumberKind.PERCENT, "4", validators=[SHARE_RANGE])
    growth = NumberField("Rise in saving and salary", NumberKind.PERCENT, "3", validators=[_RATE])
    spending = NumberField(
        "Monthly spending",
        NumberKind.AMOUNT,
        "3000",
        validators=[POSITIVE, Required("Enter your monthly spending in retirement")],
    )
    rate = NumberField(
        "Return", NumberKind.PERCENT, "5.5", validators=[_RATE, Required("Enter a return, like 5")]
    )
    rate_retired = NumberField("Return in retirement", NumberKind.PERCENT, "4", validators=[_RATE])
    inflation = NumberField(
        "Inflation",
        NumberKind.PERCENT,
        "2.5",
        validators=[_RATE, Required("Enter inflation, or 0 to leave it out")],
    )
    leave = NumberField("The amount to leave", NumberKind.AMOUNT, "100000", validators=[POSITIVE])

    def __init__(self, given: Params | None = None) -> None:
        super().__init__(given)
        self.rows = [row_form(k)(self.params, meta=self.parsing_meta) for k in self.row_numbers]

    def validate_saving(self, saving: SavingField) -> None:
        if saving.kind is NumberKind.PERCENT and (saving.data or 0) > 100:
            raise ValidationError("Monthly saving must be 100% of salary or less. For a sum, choose “Amount”")

    def validate_salary(self, salary: NumberField) -> None:
        if not salary.typed_text and (self.saves_a_share or self.match.data):
            share = "your saving" if self.saves_a_share else "the employer’s match"
            raise ValidationError(f"Enter your salary, since {share} is a percentage of it")

    @property
    def saves_a_share(self) -> bool:
        return self.saving_as.data == "percent" and self.solve.data != "saving"

    @property
    def solved_fields(self) -> list[ParsedField[Any]]:
        boxes: dict[str, ParsedField[Any]] = {
            "saving": self.saving,
            "spending": self.spending,
            "age": self.retire,
        }
        return [box for question, box in boxes.items() if question == self.solve.data]

    def unused_names(self) -> set[str]:
        return super().unused_names() | ({"saving_as"} if self.solve.data == "saving" else set())

    def collect_errors(self) -> dict[str, str]:
        problems = super().collect_errors()
        age, retire, until = self.age.months, self.retire.months, self.until.months
        if until is None:
            return problems
        end = self.until.format(Fraction(until, 12))
        if age is not None and until <= age:
            problems["until"] = f"The age to plan to is {end}. It must be above your age now, and 120 or less"
        elif retire is not None and retire >= until and "retire" not in self.unused_names():
            problems["retire"] = f"Retirement age must be less than {end}, the age to plan to"
        return problems

    def row_errors(self) -> Iterator[tuple[str, str]]:
        for row in self.filled_rows:
            yield from row.problems(self.age.months).items()

    @property
    def filled_rows(self) -> list[ChangeForm]:
        return [row for row in self.rows if row.amount.typed_text]


# Gets the form ready to show, so that it reads the same after a reload.


def normalize_form(form: RetirementForm, result: Result | None) -> None:
    if not result:
        return
    if form.solve.data == "saving":
        form.saving_as.set_value("amount")
    for field in (form.age, form.retire, form.until, *(row.at for row in form.filled_rows)):
        field.set_value(field.data)
    for row in form.filled_rows:
        row.to.set_value(row.to.data if row.is_monthly else None)
