"""The loan's parameters: their names, defaults and limits are permanent."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any, ClassVar

from ...finance.limits import MAX_AMOUNT
from ...finance.limits import MAX_YEARS as MAX_YEARS_AHEAD
from ...finance.loan.plan import MAX_PAYMENTS, MAX_RATE, MAX_YEARS
from ...finance.loan.result import Result
from ...finance.rates import FREQUENCIES
from ...inputs.dates import AmbiguousDate, describe_date, parse_date
from ...inputs.fields import (
    ChoiceField,
    DateField,
    InRange,
    LengthField,
    NumberField,
    ParsedField,
    Required,
    whole_number,
)
from ...inputs.form import HOW_OFTEN, CalculatorForm, RowForm, amount_field, rate_field
from ...inputs.lengths import describe_length, parse_length
from ...inputs.numbers import NumberKind
from ...inputs.query import Params

# The form's row for one overpayment or rate change.


RATE = InRange(0, MAX_RATE * 100)
AMOUNT_OR_NONE = InRange(0, MAX_AMOUNT)


class MomentField(ParsedField[Fraction | date]):
    """A length of time, a date or `now`."""

    def parse(self, text: str) -> Fraction | date:
        label = self.label.text
        try:
            return parse_date(text, self.meta.language)
        except AmbiguousDate as dates:
            raise self.ambiguous_date_error(dates) from None
        except ValueError:
            pass
        try:
            length = Fraction(0) if text.lower() == "now" else parse_length(text, self.meta.context)
        except ValueError:
            raise ValueError(
                f"{label} must be a length of time or a date, like 3 years or 15 Jan 2030"
            ) from None
        if not 0 <= length <= MAX_YEARS_AHEAD:
            raise ValueError(
                f"{label} must be from now to {self.meta.style.grouped(Decimal(MAX_YEARS_AHEAD))} years ahead"
            )
        return length

    def format(self, value: Fraction | date) -> str:
        if isinstance(value, date):
            return describe_date(value, short=True)
        return str(self.meta.style.ungrouped(describe_length(value))) if value else "now"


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
        return not (self.after.typed_text or self.amount.typed_text)

    def problems(self) -> dict[str, str]:
        self.validate()
        fields: list[Any] = list(self)
        problems = {field.name: field.errors[0] for field in fields if field.errors}
        if not self.kind.typed_text:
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


_QUESTIONS = {
    "payment": "What will I pay?",
    "amount": "What can I borrow?",
    "time": "How long?",
    "rate": "What rate?",
    "balloon": "What balloon?",
}
_FREQUENCIES = ("weekly", "biweekly", "monthly", "quarterly", "semiannually", "annually")
_AMOUNT = InRange(0, MAX_AMOUNT, above=True)


class LoanForm(CalculatorForm):
    row_class = ChangeForm
    rows: list[ChangeForm]

    solve = ChoiceField("Question", _QUESTIONS)
    amount = NumberField(
        "Amount borrowed",
        NumberKind.AMOUNT,
        "250000",
        validators=[_AMOUNT, Required("Enter the amount borrowed")],
    )
    payment = NumberField(
        "Payment", NumberKind.AMOUNT, "1500", validators=[_AMOUNT, Required("Enter the payment")]
    )
    rate = NumberField(
        "Interest rate", NumberKind.PERCENT, "6.5", validators=[RATE, Required("Enter an interest rate")]
    )
    years = LengthField("Years", with_unit=False, validators=[InRange(0, MAX_YEARS)])
    months = NumberField("Months", NumberKind.COUNT, "60", validators=[InRange(0, 12 * MAX_YEARS)])
    payments = NumberField(
        "Number of payments", NumberKind.COUNT, "60", validators=[InRange(1, MAX_PAYMENTS), whole_number]
    )
    frequency = ChoiceField("Payment frequency", {name: HOW_OFTEN[name] for name in _FREQUENCIES}, "monthly")
    start = DateField("Start date")
    first = DateField("First payment")
    day_count = ChoiceField(
        "Day count",
        {
            "equal": "Equal periods",
            "actual/365": "By the day, 365 a year",
            "actual/360": "By the day, 360 a year",
            "actual/actual": "By the day, 365 or 366 a year",
        },
    )
    fees = NumberField("Fees", NumberKind.AMOUNT, "995", validators=[AMOUNT_OR_NONE])
    fees_as = ChoiceField("How fees are paid", {"paid": "At the start", "added": "Added to the loan"})
    balloon = NumberField("Balloon", NumberKind.AMOUNT, "10000", validators=[AMOUNT_OR_NONE])
    interest_only = LengthField("Interest-only time", validators=[InRange(0, MAX_YEARS, unit=" years")])
    rate_type = ChoiceField(
        "Kind of rate",
        {
            "nominal": "Nominal, as in the US",
            "effective": "Effective: a UK or EU APR",
            "half-yearly": "Half-yearly, as in Canada",
        },
    )
    repay = ChoiceField(
        "Repayment", {"level": "Level payments", "principal": "Equal principal, plus interest"}
    )
    round_payment = ChoiceField(
        "Rounding of the payment",
        {"nearest": "To the nearest cent", "up": "Up to the next cent", "whole": "Up to a whole amount"},
    )
    overpay = ChoiceField(
        "What overpaying does", {"sooner": "Ends the loan sooner", "lower": "Lowers the payment"}
    )

    def __init__(self, given: Params | None = None) -> None:
        super().__init__(given)
        self.rows = [
            row_form(k, self.params.get(f"change{k}", "").strip().lower() == "rate")(
                self.params, meta=self.parsing_meta
            )
            for k in self.row_numbers
        ]

    @property
    def solved_fields(self) -> list[ParsedField[Any]]:
        if self.solve.data == "time":
            return [self.years, self.months, self.payments]
        return [getattr(self, self.solve.data or "payment")]

    @property
    def filled_rows(self) -> list[ChangeForm]:
        return [row for row in self.rows if not row.is_blank]

    def row_errors(self) -> Iterator[tuple[str, str]]:
        for row in self.filled_rows:
            yield from row.problems().items()

    @property
    def per_year(self) -> int:
        return FREQUENCIES[self.frequency.data or "monthly"]

    @property
    def term(self) -> Fraction:
        return (self.years.data or 0) + Fraction(self.months.data or 0) / 12


def normalize_form(form: LoanForm, result: Result | None) -> None:
    """Dates and times are shown as they were read, and a link's term goes in the one box that is on show."""
    if not result:
        return
    fields: list[Any] = [form.start, form.first, form.interest_only, *(row.after for row in form.rows)]
    for field in fields:
        if isinstance(field.data, date | Fraction):
            field.set_value(field.data)
    loan = result.loan
    is_whole_months = loan.payments * 12 % loan.frequency == 0
    if not form.is_from_page and (form.months.data or (form.payments.data and is_whole_months)):
        form.years.set_value(Fraction(loan.payments, loan.frequency) if form.payments.data else form.term)
        form.months.set_value(None)
        form.payments.set_value(None)
