"""The calculator's parameters: their names, defaults and limits are permanent."""

import re
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from typing import Any

from wtforms import ValidationError

from ...finance.future_value.plan import ChangeKind
from ...finance.limits import FREQUENCIES, MAX_PERIODS, MAX_YEARS
from ...inputs.fields import (
    AMOUNT,
    RATE,
    SHARE,
    ChoiceField,
    Given,
    LengthField,
    MonthField,
    NumberField,
    TypedField,
    Within,
)
from ...inputs.form import HOW_OFTEN, PERIODS, YES_OR_NO, CalculatorForm
from ...inputs.numbers import Kind
from ...inputs.query import Parameters
from .calendar import Calendar
from .rows import ChangeForm, row_form

_QUESTIONS = {
    "fv": "What will I have?",
    "pmt": "What payment?",
    "time": "How long?",
    "rate": "What rate?",
    "pv": "Worth today?",
}
_PAYMENTS_HOW_OFTEN = {name: HOW_OFTEN[name] for name in FREQUENCIES}

_YEARS_ONLY = ("years", "months", "days", "compounding", "frequency", "rate_type", "method", "start", "age")
_UNKNOWNS = {"time": ("years", "months", "days", "periods")}
# The choice that makes an amount negative, for people who would not type a minus sign.
NEGATIVE = {"pv": "debt", "pmt": "withdrawal", "fv": "debt"}


class QuestionField(ChoiceField):
    """One of the five questions, or `amountK` for the amount of change K."""

    def read(self, text: str) -> str:
        return text.lower() if re.fullmatch("amount[1-9][0-9]?", text.lower()) else super().read(text)


class RoundingField(ChoiceField):
    """A link may also say `auto`, which rounds a debt. The form then shows what that came to."""

    def read(self, text: str) -> str:
        return "auto" if text.lower() == "auto" else super().read(text)

    def name_of(self, unlisted: str) -> str:
        return "Whole cents for a debt only" if unlisted == "auto" else unlisted


class PlanForm(CalculatorForm):
    ROW = ChangeForm
    rows: list[ChangeForm]

    solve = QuestionField("Question", _QUESTIONS)
    fv = NumberField(
        "Target amount",
        Kind.AMOUNT,
        "50000",
        validators=[AMOUNT, Given("Enter a target amount, or 0 to end with nothing")],
    )
    fv_as = ChoiceField("Target is savings or debt", {"savings": "To have", "debt": "To owe"})
    fv_real = ChoiceField("Target in today’s money", YES_OR_NO)
    pv = NumberField("Starting amount", Kind.AMOUNT, "10000", validators=[AMOUNT])
    pv_as = ChoiceField("Start is savings or debt", {"savings": "I have", "debt": "I owe"})
    pmt = NumberField("Regular payment", Kind.AMOUNT, "500", validators=[AMOUNT])
    pmt_as = ChoiceField("Paying in or taking out", {"deposit": "I pay in", "withdrawal": "I take out"})
    frequency = ChoiceField("Payment frequency", _PAYMENTS_HOW_OFTEN, "monthly")
    timing = ChoiceField("Payment timing", {"end": "End of period", "begin": "Start of period"})
    rate = NumberField(
        "Interest rate", Kind.PERCENT, "4.5", validators=[RATE, Given("Enter an interest rate")]
    )
    compounding = ChoiceField("Compounding", HOW_OFTEN, "monthly")
    years = LengthField("Years", with_unit=False, validators=[Within(0, MAX_YEARS)])
    months = NumberField("Months", Kind.COUNT, "6", validators=[Within(0, 12 * MAX_YEARS)])
    days = NumberField("Days", Kind.COUNT, "90", validators=[Within(0, 365 * MAX_YEARS)])
    periods = NumberField(
        "Number of periods",
        Kind.COUNT,
        "60",
        validators=[Within(0, MAX_PERIODS), Given("Enter the number of periods")],
    )
    inflation = NumberField("Inflation", Kind.PERCENT, "2.5", validators=[RATE])
    growth = NumberField("Rise in the payment", Kind.PERCENT, "3", validators=[RATE])
    growth_as = ChoiceField("Rise with inflation", {"percent": "No", "inflation": "Yes"})
    fee = NumberField("Fee", Kind.PERCENT, "0.5", validators=[SHARE])
    tax = NumberField("Tax on returns", Kind.PERCENT, "15", validators=[SHARE])
    spread = NumberField("Lower and higher rate", Kind.PERCENT, "2", validators=[SHARE])
    rate_type = ChoiceField(
        "Type of rate",
        {"nominal": "Before compounding (nominal)", "effective": "After compounding (APY, AER)"},
    )
    method = ChoiceField(
        "Method",
        {
            "equivalent": "Money earns compound interest",
            "separate": "Payments compound at their own frequency",
            "simple": "Money earns simple interest, as at a bank",
        },
    )
    at_zero = ChoiceField(
        "If the balance reaches zero",
        {"continue": "Carry on past zero", "stop": "End the plan there"},
    )
    rounding = RoundingField(
        "Rounding", {"exact": "None, as in a textbook", "cents": "Whole cents, as on a statement"}
    )
    age = NumberField("Your age", Kind.COUNT, "35", validators=[Within(0, 120)])
    start = MonthField("Start month")
    mode = ChoiceField("Count time in", {"years": "Years and months", "periods": "Periods, as in a textbook"})

    def __init__(self, given: Parameters | None = None) -> None:
        super().__init__(given)
        meta = self.reading | self.calendar._asdict() | {"is_from_page": self.is_from_page}
        self.rows = [
            row_form(k, self.values.get(f"change{k}", "").strip().lower() == "rate", self.in_periods)(
                self.values, meta=meta
            )
            for k in self.row_numbers
        ]

    def validate_solve(self, solve: QuestionField) -> None:
        if solve.data and solve.data not in solve.choices and not self.unknown_row:
            number = solve.data.removeprefix("amount")
            raise ValidationError(f"There is no change {number} to work out. Choose a question")

    def validate_years(self, years: LengthField) -> None:
        if years.data is None and not years.errors and not any(it.text for it in (self.months, self.days)):
            raise ValidationError("Enter the number of years or months")
        if self._length() > MAX_YEARS:
            most = self.style.grouped(Decimal(MAX_YEARS))
            raise ValidationError(f"Years, months and days together must be {most} years or less")

    def validate_inflation(self, inflation: NumberField) -> None:
        if self.growth_as.data == "inflation" and inflation.data is None:
            raise ValidationError("Enter an inflation rate for the payment to rise with")

    @property
    def in_periods(self) -> bool:
        return self.mode.data == "periods"

    @property
    def calendar(self) -> Calendar:
        return Calendar(None, None) if self.in_periods else Calendar(self.start.data, self.age.data)

    @property
    def payment_period(self) -> str:
        return "period" if self.in_periods else PERIODS[FREQUENCIES[self.frequency.data or "monthly"]]

    @property
    def unknown_row(self) -> ChangeForm | None:
        return next((row for row in self.rows if row.amount.name == self.solve.data), None)

    @property
    def unknown(self) -> list[TypedField[Any]]:
        if row := self.unknown_row:
            return [row.amount]
        question = self.solve.data or "fv"
        return [getattr(self, name) for name in _UNKNOWNS.get(question, [question]) if name in self]

    def ignored(self) -> set[str]:
        names = super().ignored() | set(_YEARS_ONLY if self.in_periods else ["periods"])
        names |= {f"{name}_{suffix}" for name in names & set(NEGATIVE) for suffix in ("as", "real")}
        if self.compounding.data == "never":
            names |= {"method", "rate_type"}
        return names | {"growth"} if self.growth_as.data == "inflation" else names

    def problems(self) -> dict[str, str]:
        problems = super().problems()
        # With the mode unreadable, there is no telling which length of time is required.
        is_unclear = {name for name in ("years", "periods") if self.mode.errors and not self[name].raw_data}
        return {name: message for name, message in problems.items() if name not in is_unclear}

    def row_problems(self) -> Iterator[tuple[str, str]]:
        seen: dict[tuple[ChangeKind, Fraction], int] = {}
        has_term = not any(self[name].errors for name in {*_UNKNOWNS["time"]} - self.ignored())
        for row in self.filled_rows:
            is_unknown = row is self.unknown_row
            if problems := row.problems(is_unknown=is_unknown):
                yield from problems.items()
                continue
            kind, after, *_ = row.change(is_unknown=is_unknown)
            if (
                kind is not ChangeKind.ONCE
                and (first := seen.setdefault((kind, after), row.number)) != row.number
            ):
                message = f"Change {first} already sets that at the same time. Move or remove one of them"
                yield row.after.name, message
            elif is_unknown and has_term and after > self.term:
                message = (
                    f"Change {row.number} comes after the end, so it cannot be worked out. Move it earlier"
                )
                yield row.after.name, message

    @property
    def filled_rows(self) -> list[ChangeForm]:
        return [row for row in self.rows if not row.is_blank or row is self.unknown_row]

    @property
    def extra_rows(self) -> list[ChangeForm]:
        """The one being worked out is the whole payment, so it is not among them."""
        return [row for row in self.filled_rows if row.adds_to_payment and row is not self.unknown_row]

    @property
    def term(self) -> Fraction:
        return Fraction(self.periods.data or 0) if self.in_periods else self._length()

    def _length(self) -> Fraction:
        parts = ((self.months.data, 12), (self.days.data, 365))
        return sum(
            (Fraction(count) / per_year for count, per_year in parts if count), self.years.data or Fraction(0)
        )
