"""The retirement calculator's form, its row for a pension, a cost or a one-off, and the fields only it has.

Saved links depend on the parameters' names, defaults and limits, so those are permanent.
"""

import re
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from functools import cache
from math import floor
from typing import Any, ClassVar

from wtforms import ValidationError

from ...finance.limits import MAX_AMOUNT
from ...finance.retirement.plan import (
    DEFAULT_UNTIL,
    DEFAULT_VOLATILITY,
    MAX_AGE,
    MAX_RATE,
    MAX_VOLATILITY,
    MIN_RATE,
)
from ...finance.retirement.result import Result
from ...inputs.fields import (
    ZERO_TO_100_PERCENT,
    ChoiceField,
    InRange,
    LengthField,
    NumberField,
    ParsedField,
    Required,
)
from ...inputs.form import CalculatorForm, RowForm
from ...inputs.numbers import (
    YEAR_PATTERN,
    NumberKind,
    format_number,
    format_percent,
    names_percent,
    parse_number,
)
from ...inputs.periods import names_period
from ...inputs.units import convert_amount, convert_to_monthly

_QUESTIONS = {
    "lasts": "Am I on track?",
    "saving": "How much must I save?",
    "spending": "How much can I spend?",
    "age": "When can I retire?",
}
_AMOUNT_UNITS = {"month": "a month", "year": "a year"}
# docs/retirement.md says where these figures come from.
_VOLATILITIES = {
    "8": "Like mostly bonds",
    "11": "Like a mix of shares and bonds",
    "17": "Like all shares",
    "0": "Not at all",
}
_REAL_CHOICES = {"yes": "in today’s money", "no": "not rising with prices"}
_AGE_WORDS = re.compile(r"^(?:(?:at|from|to|until) )?(?:aged?)?\s*|[ -]old$", re.IGNORECASE)
_LENGTH_WORDS = re.compile(r"(?:in|for|over) \d|after \d.*[a-z]", re.IGNORECASE)  # as in "in 25 years"
_OF_SALARY = "of (?:my |your |the )?(?:salary|pay|income)"

_ZERO_OR_MORE = InRange(0, MAX_AMOUNT)
_RATE_RANGE = InRange(int(MIN_RATE * 100), int(MAX_RATE * 100))  # in percent
_AGE_RANGE = InRange(0, MAX_AGE // 12)  # in years
# A change after the end of the plan only gets a note, but one at an age far past any life is a mistake.
_CHANGE_AGE_RANGE = InRange(0, 200, unit=" years old")


class AgeField(LengthField):
    """An age in years, taken to the nearest month. It may be typed as "age 62" or "62 years old"."""

    def __init__(self, label: str, **options: Any) -> None:
        super().__init__(label, with_unit=False, **options)

    def parse_value(self, text: str) -> Fraction:
        if _LENGTH_WORDS.match(text):
            raise ValueError(f"{self.label.text} cannot be a length of time. Enter {self.advice}")
        years = super().parse_value(_AGE_WORDS.sub("", text))
        if re.fullmatch(YEAR_PATTERN, str(years)):
            raise ValueError(f"{self.label.text} looks like a year. Enter {self.advice}")
        nearest_months = floor(years * 12 + Fraction(1, 2))
        return Fraction(nearest_months, 12)

    @property
    def advice(self) -> str:
        return "an age in years, like 62, 62.5 or 62y6m"

    @property
    def months(self) -> int | None:
        """The age in months, or None if it is blank or wrong."""
        if self.data is None or self.errors:
            return None
        return int(self.data * 12)


class StartAgeField(AgeField):
    """The age at which a change starts. The word `now` is read as a blank, which means the same."""

    def process_formdata(self, valuelist: list[str]) -> None:
        super().process_formdata([text for text in valuelist if text.strip().lower() != "now"])


class SavingField(NumberField):
    """The regular saving: an amount, or a percentage of the salary."""

    def process(self, formdata: Any, *args: Any, **options: Any) -> None:
        """Decide which kind of number this is. A unit in the text outranks the `saving_as` parameter."""
        text = " ".join(formdata.getlist(self.name))
        is_listed = any(choice.strip().lower() == "percent" for choice in formdata.getlist("saving_as"))
        if names_percent(text) or (is_listed and not names_period(text)):
            self.kind = NumberKind.PERCENT
            self.example = Decimal(10)
        super().process(formdata, *args, **options)


class VolatilityField(ChoiceField):
    """How much returns vary, in percent. The list offers a few in words, and a link may give any other."""

    def parse(self, text: str) -> str:
        limit = format_percent(MAX_VOLATILITY)
        error = ValueError(f"{self.label.text} must be a percentage from 0 to {limit}, like 11, not “{text}”")
        try:
            percent = parse_number(text, NumberKind.PERCENT, self.meta.parse_context).value
        except ValueError:
            raise error from None
        if not 0 <= percent <= MAX_VOLATILITY * 100:
            raise error
        return format_number(percent)

    def label_for(self, unlisted: str) -> str:
        return unlisted if self.data is None else f"By {unlisted}% a year"


class ChangeForm(RowForm):
    """The row for one monthly income or cost, or for a one-off. `_change_form_class` adds its fields."""

    NAMES = ("change", "amount", "per", "at", "to", "real")
    KINDS: ClassVar = {
        "income": "Pension or other income",
        "cost": "Extra regular cost",
        "receive": "Receive a one-off",
        "spend": "Spend a one-off",
    }

    per: ChoiceField  # the unit of the amount; ignored for a one-off
    at: StartAgeField
    to: AgeField  # ignored for a one-off
    real: ChoiceField  # whether the amount is in today's money, and so rises with prices

    @property
    def is_monthly(self) -> bool:
        """Whether the row is paid every month. A row whose kind is unreadable counts as monthly."""
        return self.kind.data not in ("receive", "spend")

    def collect_errors(self, age_now: int | None) -> dict[str, str]:
        """Validate the row, and return a message for each parameter that is wrong.

        `age_now` is the person's age in months, if it is known. A row with no age of its own starts then.
        """
        self.validate()
        used_fields: list[ParsedField[Any]] = [self.kind, self.amount, self.at, self.real]
        if self.is_monthly:
            used_fields += [self.per, self.to]
        errors = {field.name: field.errors[0] for field in used_fields if field.errors}
        if not self.kind.typed_text:
            errors[self.kind.name] = f"Choose whether change {self.number} is income, a cost or a one-off"

        start = age_now if self.at.data is None else self.at.months
        end = self.to.months
        if self.is_monthly and start is not None and end is not None and end <= start:
            errors[self.to.name] = f"{self.to.label.text} must be above the age at which it starts"
        return errors


@cache
def _change_form_class(row_number: int) -> type[ChangeForm]:
    """Return the form class for the row with this number."""

    class NumberedChangeForm(ChangeForm):
        number = row_number
        kind = ChoiceField(f"The kind of change {number}", ChangeForm.KINDS, name=f"change{number}")
        amount = NumberField(
            f"The amount of change {number}",
            NumberKind.AMOUNT,
            example="900",
            name=f"amount{number}",
            validators=[_ZERO_OR_MORE],
        )
        per = ChoiceField(f"The unit of change {number}", _AMOUNT_UNITS, name=f"per{number}")
        at = StartAgeField(f"The age for change {number}", name=f"at{number}", validators=[_CHANGE_AGE_RANGE])
        to = AgeField(
            f"The age at which change {number} ends", name=f"to{number}", validators=[_CHANGE_AGE_RANGE]
        )
        real = ChoiceField(f"Today’s money in change {number}", _REAL_CHOICES, name=f"real{number}")

    return NumberedChangeForm


class RetirementForm(CalculatorForm):
    """The parameters of a retirement plan. Ages are in years, and rates in percent a year."""

    row_class = ChangeForm
    rows: list[ChangeForm]

    solve = ChoiceField("Question", _QUESTIONS)
    age = AgeField("Your age", validators=[_AGE_RANGE, Required("Enter your age")])
    retire = AgeField(
        "Retirement age",
        validators=[_AGE_RANGE, Required("Enter a retirement age, or your age now if you have retired")],
    )
    until = AgeField("The age to plan to", default=Fraction(DEFAULT_UNTIL, 12), validators=[_AGE_RANGE])
    savings = NumberField("Savings now", NumberKind.AMOUNT, example="50000", validators=[_ZERO_OR_MORE])
    saving = SavingField(
        "Saving",
        NumberKind.AMOUNT,
        example="500",
        own_unit=_OF_SALARY,
        is_share=True,
        validators=[_ZERO_OR_MORE],
    )
    saving_as = ChoiceField(
        "Unit of the saving", {"amount": "a month", "yearly": "a year", "percent": "% of salary"}
    )
    salary = NumberField("Salary", NumberKind.AMOUNT, example="60000", validators=[_ZERO_OR_MORE])
    match = NumberField(
        "Employer’s match",
        NumberKind.PERCENT,
        example="4",
        own_unit=_OF_SALARY,
        is_share=True,
        validators=[ZERO_TO_100_PERCENT],
    )
    growth = NumberField(
        "Rise in saving and salary", NumberKind.PERCENT, example="3", validators=[_RATE_RANGE]
    )
    spending = NumberField(
        "Spending",
        NumberKind.AMOUNT,
        example="3000",
        validators=[_ZERO_OR_MORE, Required("Enter your spending in retirement")],
    )
    spending_per = ChoiceField("Unit of the spending", _AMOUNT_UNITS)
    rate = NumberField(
        "Return",
        NumberKind.PERCENT,
        example="5.5",
        validators=[_RATE_RANGE, Required("Enter a return, like 5")],
    )
    rate_retired = NumberField(
        "Return in retirement", NumberKind.PERCENT, example="4", validators=[_RATE_RANGE]
    )
    inflation = NumberField(
        "Inflation",
        NumberKind.PERCENT,
        example="2.5",
        validators=[_RATE_RANGE, Required("Enter inflation, or 0 to leave it out")],
    )
    leave = NumberField(
        "The amount to leave", NumberKind.AMOUNT, example="100000", validators=[_ZERO_OR_MORE]
    )
    volatility = VolatilityField(
        "How much returns vary", _VOLATILITIES, default=format_percent(DEFAULT_VOLATILITY)
    )

    def build_rows(self) -> list[ChangeForm]:
        return [self._build_row(number) for number in self.row_numbers]

    def _build_row(self, number: int) -> ChangeForm:
        form_class = _change_form_class(number)
        return form_class(self.params, meta=self.parsing_meta)

    def convert_units(self) -> None:
        if self.saving.kind is NumberKind.PERCENT:
            self.saving_as.choose("percent")
        else:
            convert_to_monthly(self.saving, self.saving_as, ("amount", "yearly"))
        convert_to_monthly(self.spending, self.spending_per, ("month", "year"))
        convert_amount(self.salary, default_per_year=1, plan_per_year=1)
        for row in self.rows:
            if row.is_monthly:
                convert_to_monthly(row.amount, row.per, ("month", "year"))

    def check_regular_amount(self, field: NumberField) -> None:
        convert_amount(field, default_per_year=12, plan_per_year=12)

    @property
    def has_dates(self) -> bool:
        return True

    def validate_saving(self, saving: SavingField) -> None:
        """Refuse a saving of more than the whole salary. WTForms calls this method by its name."""
        if saving.kind is NumberKind.PERCENT and (saving.data or 0) > 100:
            raise ValidationError("Saving must be 100% of salary or less. For a sum, choose “a month”")

    def validate_salary(self, salary: NumberField) -> None:
        """Require the salary if another input is a percentage of it."""
        if not salary.typed_text and (self.saves_share_of_salary or self.match.data):
            share = "your saving" if self.saves_share_of_salary else "the employer’s match"
            raise ValidationError(f"Enter your salary, since {share} is a percentage of it")

    @property
    def saves_share_of_salary(self) -> bool:
        """Whether the saving is a percentage of the salary. One that is solved for is always an amount."""
        return self.saving_as.data == "percent" and self.solve.data != "saving"

    @property
    def solved_fields(self) -> list[ParsedField[Any]]:
        """The field that holds the unknown. "Am I on track?" has no unknown."""
        match self.solve.data:
            case "saving":
                return [self.saving]
            case "spending":
                return [self.spending]
            case "age":
                return [self.retire]
            case _:
                return []

    @property
    def filled_rows(self) -> list[ChangeForm]:
        """The rows that describe a change. A row with no amount is shown, but is no part of the plan."""
        return [row for row in self.rows if row.amount.typed_text]

    def unused_names(self) -> set[str]:
        """Return the names of the fields to ignore. A unit is ignored whenever its amount is."""
        names = super().unused_names()
        if self.solve.data == "saving":
            return names | {"saving_as"}
        if self.solve.data == "spending":
            return names | {"spending_per"}
        return names

    def collect_errors(self) -> dict[str, str]:
        """Return a message for each field that is wrong, including ages that are out of order."""
        errors = super().collect_errors()
        until = self.until.months
        if until is None:
            return errors
        age = self.age.months
        retire = self.retire.months
        end = self.until.format(Fraction(until, 12))
        if age is not None and until <= age:
            errors["until"] = f"The age to plan to is {end}. It must be above your age now, and 120 or less"
        elif retire is not None and retire >= until and "retire" not in self.unused_names():
            errors["retire"] = f"Retirement age must be less than {end}, the age to plan to"
        return errors

    def row_errors(self) -> Iterator[tuple[str, str]]:
        """Yield a parameter's name and a message for each mistake in the filled rows."""
        for row in self.filled_rows:
            yield from row.collect_errors(self.age.months).items()


def normalize_form(form: RetirementForm, result: Result | None) -> None:
    """Start an income that has just been added at the retirement age, and empty a one-off's end age."""
    for row in form.rows:
        if row.kind.data == "income" and str(row.number) == form.params.get("added"):
            row.at.set_value(_find_coming_retirement(form, result))
    if result:
        for row in form.filled_rows:
            if not row.is_monthly:
                row.to.set_value(None)


def _find_coming_retirement(form: RetirementForm, result: Result | None) -> Fraction | None:
    """Return the retirement age in its box, or else the one that was worked out. None if it has passed."""
    months = form.retire.months
    if months is None and result:
        months = result.plan.retire
    if months is None or months <= (form.age.months or 0):
        return None
    return Fraction(months, 12)
