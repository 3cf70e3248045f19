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
from ...inputs.fields import SHARE, ChoiceField, Given, LengthField, NumberField, TypedField, Within
from ...inputs.form import CalculatorForm, RowForm
from ...inputs.numbers import Kind
from ...inputs.query import Parameters

# The fields that only this calculator has.


POSITIVE = Within(0, MAX_AMOUNT)


class AgeField(LengthField):
    """Years, to the nearest month."""

    def __init__(self, label: str, **options: Any) -> None:
        super().__init__(label, with_unit=False, **options)

    def read(self, text: str) -> Fraction:
        try:
            years = super().read(text.lower().removeprefix("age").strip())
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
            self.kind, self.like = Kind.PERCENT, Decimal(10)
        super().process(formdata, *args, **options)

    def read(self, text: str) -> Decimal:
        if "%" in text and self.kind is Kind.AMOUNT:
            raise ValueError("Monthly saving is a percentage. Choose “% of salary”, or enter an amount")
        return super().read(text)


# The form's row for a pension, a cost or a one-off.


# An age past the end of any plan only gets a note, but a calendar year is a mistake.
_CHANGE_AGE = Within(0, 200, unit=" years old")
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
_AGE, _RATE = Within(0, OLDEST // 12), Within(int(LOWEST_RATE * 100), int(HIGHEST_RATE * 100))


class RetirementForm(CalculatorForm):
    ROW = ChangeForm
    rows: list[ChangeForm]

    solve = ChoiceField("Question", _QUESTIONS)
    age = AgeField("Your age", validators=[_AGE, Given("Enter your age")])
    retire = AgeField(
        "Retirement age",
        validators=[_AGE, Given("Enter a retirement age, or your age now if you have retired")],
    )
    until = AgeField("The age to plan to", default=Fraction(USUAL_UNTIL, 12), validators=[_AGE])
    savings = NumberField("Savings now", Kind.AMOUNT, "50000", validators=[POSITIVE])
    saving = SavingField("Monthly saving", Kind.AMOUNT, "500", validators=[POSITIVE])
    saving_as = ChoiceField("Saving as", {"amount": "Amount", "percent": "% of salary"})
    salary = NumberField("Salary", Kind.AMOUNT, "60000", validators=[POSITIVE])
    match = NumberField("Employer’s match", Kind.PERCENT, "4", validators=[SHARE])
    growth = NumberField("Rise in saving and salary", Kind.PERCENT, "3", validators=[_RATE])
    spending = NumberField(
        "Monthly spending",
        Kind.AMOUNT,
        "3000",
        validators=[POSITIVE, Given("Enter your monthly spending in retirement")],
    )
    rate = NumberField("Return", Kind.PERCENT, "5.5", validators=[_RATE, Given("Enter a return, like 5")])
    rate_retired = NumberField("Return in retirement", Kind.PERCENT, "4", validators=[_RATE])
    inflation = NumberField(
        "Inflation", Kind.PERCENT, "2.5", validators=[_RATE, Given("Enter inflation, or 0 to leave it out")]
    )
    leave = NumberField("The amount to leave", Kind.AMOUNT, "100000", validators=[POSITIVE])

    def __init__(self, given: Parameters | None = None) -> None:
        super().__init__(given)
        self.rows = [row_form(k)(self.values, meta=self.reading) for k in self.row_numbers]

    def validate_saving(self, saving: SavingField) -> None:
        if saving.kind is Kind.PERCENT and (saving.data or 0) > 100:
            raise ValidationError("Monthly saving must be 100% of salary or less. For a sum, choose “Amount”")

    def validate_salary(self, salary: NumberField) -> None:
        if not salary.typed and (self.saves_a_share or self.match.data):
            share = "your saving" if self.saves_a_share else "the employer’s match"
            raise ValidationError(f"Enter your salary, since {share} is a percentage of it")

    @property
    def saves_a_share(self) -> bool:
        return self.saving_as.data == "percent" and self.solve.data != "saving"

    @property
    def unknown(self) -> list[TypedField[Any]]:
        boxes: dict[str, TypedField[Any]] = {
            "saving": self.saving,
            "spending": self.spending,
            "age": self.retire,
        }
        return [box for question, box in boxes.items() if question == self.solve.data]

    def ignored(self) -> set[str]:
        return super().ignored() | ({"saving_as"} if self.solve.data == "saving" else set())

    def problems(self) -> dict[str, str]:
        problems = super().problems()
        age, retire, until = self.age.months, self.retire.months, self.until.months
        if until is None:
            return problems
        end = self.until.write(Fraction(until, 12))
        if age is not None and until <= age:
            problems["until"] = f"The age to plan to is {end}. It must be above your age now, and 120 or less"
        elif retire is not None and retire >= until and "retire" not in self.ignored():
            problems["retire"] = f"Retirement age must be less than {end}, the age to plan to"
        return problems

    def row_problems(self) -> Iterator[tuple[str, str]]:
        for row in self.filled_rows:
            yield from row.problems(self.age.months).items()

    @property
    def filled_rows(self) -> list[ChangeForm]:
        return [row for row in self.rows if row.amount.typed]


# Gets the form ready to show, so that it reads the same after a reload.


def tidy(form: RetirementForm, result: Result | None) -> None:
    if not result:
        return
    if form.solve.data == "saving":
        form.saving_as.show("amount")
    for field in (form.age, form.retire, form.until, *(row.at for row in form.filled_rows)):
        field.show(field.data)
    for row in form.filled_rows:
        row.to.show(row.to.data if row.is_monthly else None)
