"""The loan calculator's form, and its row for one overpayment or rate change.

Saved links depend on the parameters' names, defaults and limits, so those are permanent.
"""

from collections.abc import Iterator
from datetime import date
from fractions import Fraction
from functools import cache
from typing import Any, ClassVar

from ...finance.limits import MAX_AMOUNT
from ...finance.limits import MAX_YEARS as MAX_YEARS_AHEAD
from ...finance.loan.plan import MAX_PAYMENTS, MAX_RATE, MAX_YEARS, Loan
from ...finance.loan.result import Result
from ...finance.rates import FREQUENCIES
from ...inputs.fields import (
    ChoiceField,
    DateField,
    InRange,
    LengthField,
    MomentField,
    NumberField,
    ParsedField,
    Required,
    whole_number,
)
from ...inputs.form import FREQUENCY_LABELS, RATE_UNITS, CalculatorForm, RowForm, amount_field, rate_field
from ...inputs.numbers import NumberKind
from ...inputs.units import (
    check_payment_period,
    chosen_periods,
    convert_later_rate,
    convert_opening_rate,
    convert_to_day,
)

_QUESTIONS = {
    "payment": "What will I pay?",
    "amount": "What can I borrow?",
    "time": "How long will it take?",
    "rate": "What rate is it?",
    "balloon": "What is owed at the end?",
}
_FREQUENCIES = ("weekly", "biweekly", "monthly", "quarterly", "semiannually", "annually")

# Where lenders advertise an effective APR: the United Kingdom and the members of the European Union.
_EFFECTIVE_APR_COUNTRIES = (
    *("GB", "AT", "BE", "BG", "CY", "CZ", "DE", "DK", "EE", "ES", "FI", "FR", "GR", "HR"),
    *("HU", "IE", "IT", "LT", "LU", "LV", "MT", "NL", "PL", "PT", "RO", "SE", "SI", "SK"),
)

_ABOVE_ZERO = InRange(0, MAX_AMOUNT, above=True)
_ZERO_OR_MORE = InRange(0, MAX_AMOUNT)
_RATE_RANGE = InRange(0, MAX_RATE * 100)  # in percent
_TIME_RANGE = InRange(0, MAX_YEARS_AHEAD, unit=" years")
# How many times a year each kind of rate is compounded, for the kinds that do not follow the payments.
_QUOTED_COMPOUNDINGS = {"effective": 1, "half-yearly": 2}


class ChangeForm(RowForm):
    """The row for one overpayment or rate change. `_change_form_class` adds its fields."""

    NAMES = ("change", "after", "amount")
    KINDS: ClassVar = {
        "extra": "Overpay each payment",
        "once": "Overpay once",
        "yearly": "Overpay every year",
        "rate": "Change the rate to",
    }

    after: MomentField
    day: date | None = None  # `after` as a whole date, if it was typed as a date or a month

    @property
    def is_blank(self) -> bool:
        """Whether the row has neither a time nor an amount, as when it has just been added."""
        return not (self.after.typed_text or self.amount.typed_text)

    def collect_errors(self) -> dict[str, str]:
        """Validate the row, and return a message for each parameter that is wrong."""
        self.validate()
        fields: list[Any] = list(self)
        errors = {field.name: field.errors[0] for field in fields if field.errors}
        if not self.kind.typed_text:
            errors[self.kind.name] = f"Choose what happens in change {self.number}"
        return errors


@cache
def _change_form_class(row_number: int, is_rate: bool) -> type[ChangeForm]:
    """Return the form class for the row with this number. The amount of a rate change is a percentage."""

    class NumberedChangeForm(ChangeForm):
        number = row_number
        kind = ChoiceField(f"What happens in change {number}", ChangeForm.KINDS, name=f"change{number}")
        amount = rate_field(number, _RATE_RANGE) if is_rate else amount_field(number, "250", _ZERO_OR_MORE)
        after = MomentField(f"The time of change {number}", name=f"after{number}", validators=[_TIME_RANGE])

    return NumberedChangeForm


class LoanForm(CalculatorForm):
    """The parameters of a loan. `service` checks those that must agree with each other."""

    row_class = ChangeForm
    rows: list[ChangeForm]
    start_day: date | None  # `start` and `first` as whole dates
    first_day: date | None

    solve = ChoiceField("Question", _QUESTIONS)
    amount = NumberField(
        "Amount borrowed",
        NumberKind.AMOUNT,
        example="250000",
        validators=[_ABOVE_ZERO, Required("Enter the amount borrowed")],
    )
    payment = NumberField(
        "Payment", NumberKind.AMOUNT, example="1500", validators=[_ABOVE_ZERO, Required("Enter the payment")]
    )
    rate = NumberField(
        "Interest rate",
        NumberKind.PERCENT,
        example="6.5",
        validators=[_RATE_RANGE, Required("Enter an interest rate")],
    )
    rate_per = ChoiceField("Unit of the rate", RATE_UNITS)
    years = LengthField("Years", with_unit=False, validators=[InRange(0, MAX_YEARS)])
    months = NumberField(
        "Months",
        NumberKind.COUNT,
        example="60",
        own_unit="months?|mths?|mos?",
        validators=[InRange(0, 12 * MAX_YEARS)],
    )
    payments = NumberField(
        "Number of payments",
        NumberKind.COUNT,
        example="60",
        own_unit="payments?",
        validators=[InRange(1, MAX_PAYMENTS), whole_number],
    )
    frequency = ChoiceField(
        "Payment frequency", {name: FREQUENCY_LABELS[name] for name in _FREQUENCIES}, default="monthly"
    )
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
    fees = NumberField("Fees", NumberKind.AMOUNT, example="995", validators=[_ZERO_OR_MORE])
    fees_as = ChoiceField("How fees are paid", {"paid": "At the start", "added": "Added to the loan"})
    balloon = NumberField("Balloon", NumberKind.AMOUNT, example="10000", validators=[_ZERO_OR_MORE])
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

    def build_rows(self) -> list[ChangeForm]:
        return [self._build_row(number) for number in self.row_numbers]

    def _build_row(self, number: int) -> ChangeForm:
        kind = self.params.get(f"change{number}", "").strip().lower()
        form_class = _change_form_class(number, is_rate=kind == "rate")
        return form_class(self.params, meta=self.parsing_meta)

    def convert_units(self) -> None:
        self._convert_rates()
        self.check_regular_amount(self.payment)
        self.start_day = convert_to_day(self.start)
        self.first_day = convert_to_day(self.first)
        for row in self.rows:
            row.day = convert_to_day(row.after)
            if row.kind.data == "extra":
                self.check_regular_amount(row.amount)
            elif row.kind.data == "yearly":
                check_payment_period(row.amount, 1)

    def check_regular_amount(self, field: NumberField) -> None:
        check_payment_period(field, self.payments_per_year, self.frequency)

    def _convert_rates(self) -> None:
        """Make the rates yearly. A rate for a shorter period is nominal."""
        if self.solve.data == "rate":
            per_year = chosen_periods(self.rate_per)
        else:
            # A nominal rate is compounded as often as the loan is paid.
            compounded_settings = {
                **{times: {"rate_type": name} for name, times in _QUOTED_COMPOUNDINGS.items()},
                self.payments_per_year: {"rate_type": "nominal"},
            }
            per_year = convert_opening_rate(self.rate, self.rate_per, compounded_settings)
        if per_year != 1:
            self.rate_type.choose("nominal")
        quoted_per_year = _QUOTED_COMPOUNDINGS.get(self.rate_type.chosen)
        for field in self.later_rates:
            convert_later_rate(field, chosen_periods(self.rate_per), quoted_per_year)

    @property
    def later_rates(self) -> list[NumberField]:
        """The boxes of the changes of rate."""
        return [row.amount for row in self.rows if row.kind.data == "rate"]

    @property
    def has_dates(self) -> bool:
        return self.start_day is not None

    @property
    def solved_fields(self) -> list[ParsedField[Any]]:
        """The fields that hold the unknown. The term has three, since it can be typed in three ways."""
        match self.solve.data:
            case "amount":
                return [self.amount]
            case "time":
                return [self.years, self.months, self.payments]
            case "rate":
                return [self.rate]
            case "balloon":
                return [self.balloon]
            case _:
                return [self.payment]

    @property
    def filled_rows(self) -> list[ChangeForm]:
        """The rows that describe a change. Blank rows are shown, but are no part of the loan."""
        return [row for row in self.rows if not row.is_blank]

    def row_errors(self) -> Iterator[tuple[str, str]]:
        """Yield a parameter's name and a message for each mistake in the filled rows."""
        for row in self.filled_rows:
            yield from row.collect_errors().items()

    @property
    def may_know_only_apr(self) -> bool:
        """Whether the locale or currency is of the UK or the EU, where the rate on show is often the APR."""
        currency = self.currency.data or ""
        # A currency's code starts with the code of its country, apart from the euro's.
        countries = {(self.locale.data or "").rpartition("-")[2], currency[:2]}
        return currency == "EUR" or not countries.isdisjoint(_EFFECTIVE_APR_COUNTRIES)

    @property
    def payments_per_year(self) -> int:
        return FREQUENCIES[self.frequency.data or "monthly"]

    @property
    def term(self) -> Fraction:
        """The years and months together, in years. It does not count a term typed as a number of payments."""
        return (self.years.data or 0) + Fraction(self.months.data or 0) / 12


def normalize_form(form: LoanForm, result: Result | None) -> None:
    """Move a link's term into one box. A form with no result stays as typed."""
    if result and not form.is_from_page and "years" not in form.unused_names():
        _move_term_to_years(form, result.loan)


def _move_term_to_years(form: LoanForm, loan: Loan) -> None:
    """Put a link's `months` or `payments` in the box for years, since their own boxes are folded away.

    A number of payments is moved only if it makes a whole number of months.
    """
    is_whole_months = loan.payments * 12 % loan.frequency == 0
    if form.months.data or (form.payments.data and is_whole_months):
        years = Fraction(loan.payments, loan.frequency) if form.payments.data else form.term
        form.years.set_value(years)
        form.months.set_value(None)
        form.payments.set_value(None)
