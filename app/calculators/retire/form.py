"""The calculator's parameters: their names, defaults and limits are permanent."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from wtforms import ValidationError

from ...finance.retirement.plan import HIGHEST_RATE, LOWEST_RATE, OLDEST, USUAL_UNTIL
from ...inputs.fields import SHARE, ChoiceField, Given, NumberField, TypedField, Within
from ...inputs.form import CalculatorForm
from ...inputs.numbers import Kind
from ...inputs.query import Parameters
from .fields import POSITIVE, AgeField, SavingField
from .rows import ChangeForm, row_form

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
