"""The form: the parameters that the calculator reads, and the checks on them.

`FutureValueForm` is the whole form, and holds a `ChangeForm` for each change to the plan. `normalize_form`
prepares it for display. People keep links as their saved work, so the parameters' names, defaults and
limits are permanent.
"""

import re
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any, ClassVar

from wtforms import ValidationError

from ...finance.arithmetic import ZERO
from ...finance.dates import Month
from ...finance.future_value.plan import Change, ChangeKind
from ...finance.future_value.result import Result
from ...finance.limits import MAX_PERIODS, MAX_YEARS
from ...finance.rates import FREQUENCIES
from ...inputs.dates import date_after
from ...inputs.fields import (
    AMOUNT_RANGE,
    RATE_RANGE,
    ZERO_TO_100_PERCENT,
    ChoiceField,
    DatedLengthField,
    DateField,
    InRange,
    MomentField,
    NumberField,
    ParsedField,
    Required,
)
from ...inputs.form import (
    FREQUENCY_LABELS,
    PERIOD_NAMES,
    RATE_UNITS,
    YES_OR_NO,
    CalculatorForm,
    RowForm,
    amount_field,
    rate_field,
)
from ...inputs.lengths import has_odd_days, parse_length
from ...inputs.numbers import NumberKind
from ...inputs.units import (
    FREQUENCY_NAMES,
    check_payment_period,
    chosen_periods,
    convert_date_to_length,
    convert_later_rate,
    convert_opening_rate,
    keep_per_period,
)
from ...report.formatting import Calendar

_QUESTIONS = {
    "fv": "What will I have?",
    "pmt": "What payment do I need?",
    "time": "How long will it take?",
    "rate": "What rate is it?",
    "pv": "What is it worth today?",
}
_PAYMENT_FREQUENCIES = {name: FREQUENCY_LABELS[name] for name in FREQUENCIES}
# The fields that are ignored when time is counted in periods.
_YEARS_ONLY = (
    "years",
    "months",
    "days",
    "compounding",
    "frequency",
    "rate_per",
    "rate_type",
    "method",
    "start",
    "age",
)
_AGE_PATTERN = re.compile(r"(?:at age|at|age)\s*(\d.*)", re.IGNORECASE)
_DAYS_PATTERN = re.compile(r"[\d.,\s]+(?:days?|d)", re.IGNORECASE)
# The parameters that make a rate a yearly one compounded so many times a year.
_COMPOUNDED_SETTINGS = {
    times: {"compounding": name, "rate_type": "nominal"} for name, times in FREQUENCIES.items()
}


class QuestionField(ChoiceField):
    """What to solve for: one of the five questions, or `amountK` for the amount of change K."""

    def parse(self, text: str) -> str:
        if re.fullmatch("amount[1-9][0-9]?", text.lower()):
            return text.lower()
        return super().parse(text)


class RoundingField(ChoiceField):
    """Whether to round to whole cents. A link may also say `auto`, which rounds only a debt."""

    def parse(self, text: str) -> str:
        return "auto" if text.lower() == "auto" else super().parse(text)

    def label_for(self, unlisted: str) -> str:
        return "Whole cents for a debt only" if unlisted == "auto" else unlisted


class MomentOrAgeField(MomentField):
    """When a change happens, which may also be typed as an age. The form's `meta` gives the `age` now."""

    def parse_value(self, text: str) -> Fraction:
        match = _AGE_PATTERN.fullmatch(text)
        if not match:
            return super().parse_value(text)
        age = parse_length(match[1], self.meta.parse_context)
        if self.meta.age is None:
            raise ValueError(f"{self.label.text} is an age, so enter your age now under More options")
        if age < self.meta.age:
            raise ValueError(f"{self.label.text} must not be before your age now")
        return age - Fraction(self.meta.age)


class ChangeForm(RowForm):
    """The row of the form for one change to the plan. `_build_row_class` adds its fields."""

    NAMES = ("change", "after", "amount", "real")
    # Canonical links use only the four plain kinds (payment, once, yearly and rate), with signed amounts.
    # The other kinds save people from typing a minus sign, typing a 0 or adding two payments together.
    KINDS: ClassVar = {
        "payment": "Change the payment to",
        "payment-more": "Raise the payment by",
        "payment-out": "Start taking out",
        "stop": "Stop the payments",
        "once": "Pay in a one-off",
        "once-out": "Take out a one-off",
        "yearly": "Also pay in",
        "yearly-out": "Also take out",
        "rate": "Change the rate to",
    }

    after: MomentOrAgeField
    real: ChoiceField  # whether the amount is in today's money

    @property
    def is_blank(self) -> bool:
        """Whether the row was left empty, and so is no change at all."""
        if self.after.typed_text or self.amount.typed_text:
            return False
        # On the page, "Stop the payments" is complete with nothing typed: it means "stop now".
        return self.has_amount or not self.meta.is_from_page

    @property
    def has_amount(self) -> bool:
        """Whether this kind of change takes an amount or a rate."""
        return self.kind.data != "stop"

    @property
    def adds_to_payment(self) -> bool:
        """Whether the amount is added to the payment, rather than replacing it."""
        return self.kind.data == "payment-more"

    @property
    def plain_kind(self) -> str:
        """The kind as the engine and canonical links know it: "once" for "once-out", for example."""
        if self.kind.data == "stop":
            return "payment"
        return str(self.kind.data).partition("-")[0]

    def collect_errors(self, *, is_unknown: bool) -> dict[str, str]:
        """Validate the row, and return a message for each wrong field, by parameter name.

        `is_unknown` says that this row's amount is being solved for, so its box is ignored.
        """
        # The page shows "now" in an empty box. In a link, a missing time is a mistake.
        if self.meta.is_from_page and not self.after.typed_text:
            self.after.data = Fraction(0)
        self.validate()

        used_fields: list[ParsedField[Any]] = [self.after, self.kind]
        if self.has_amount and not is_unknown:
            used_fields.append(self.amount)
        if self.kind.data != "rate":
            used_fields.append(self.real)
        errors = {field.name: field.errors[0] for field in used_fields if field.errors}

        if not self.kind.typed_text:
            errors[self.kind.name] = f"Choose what happens in change {self.number}"
        elif is_unknown and self.kind.data in ("rate", "stop"):
            errors[self.kind.name] = (
                f"Change {self.number} has no amount of money to work out. Choose another question"
            )
        return errors

    def build_change(self, *, is_unknown: bool) -> Change:
        """Return the change that the row describes. The row must have no errors."""
        assert self.after.data is not None
        kind = ChangeKind(self.plain_kind)
        amount = ZERO
        if self.has_amount and not is_unknown:
            amount = self.amount.data or ZERO
        if kind is ChangeKind.RATE:
            return Change(kind, self.after.data, amount.scaleb(-2))
        if str(self.kind.data).endswith("-out"):
            amount = -abs(amount)
        is_real = self.has_amount and not self.adds_to_payment and self.real.data == "yes"
        return Change(kind, self.after.data, amount, is_real=is_real, is_unknown=is_unknown)


@cache
def _build_row_class(row_number: int, is_rate: bool, in_periods: bool) -> type[ChangeForm]:
    """Return the form class for one row, whose parameters end in its number: `change1`, `after1`…"""
    if in_periods:
        time_range = InRange(0, MAX_PERIODS, unit=" periods")
    else:
        time_range = InRange(0, MAX_YEARS, unit=" years")

    class NumberedChangeForm(ChangeForm):
        number = row_number
        kind = ChoiceField(f"What happens in change {number}", ChangeForm.KINDS, name=f"change{number}")
        amount = rate_field(number, RATE_RANGE) if is_rate else amount_field(number, "500", AMOUNT_RANGE)
        after = MomentOrAgeField(
            f"The time of change {number}",
            in_periods=in_periods,
            name=f"after{number}",
            validators=[time_range, Required(f"Enter when change {number} happens")],
        )
        real = ChoiceField(f"Today’s money in change {number}", YES_OR_NO, name=f"real{number}")

    return NumberedChangeForm


class FutureValueForm(CalculatorForm):
    """The calculator's form. Each field is named after its query parameter.

    `fv_as`, `pv_as` and `pmt_as` let people make an amount negative without typing a minus sign.
    """

    row_class = ChangeForm
    rows: list[ChangeForm]

    solve = QuestionField("Question", _QUESTIONS)
    fv = NumberField(
        "Target amount",
        NumberKind.AMOUNT,
        example="50000",
        validators=[AMOUNT_RANGE, Required("Enter a target amount, or 0 to end with nothing")],
    )
    fv_as = ChoiceField("Target is savings or debt", {"savings": "To have", "debt": "To owe"})
    fv_real = ChoiceField("Target in today’s money", YES_OR_NO)
    pv = NumberField("Starting amount", NumberKind.AMOUNT, example="10000", validators=[AMOUNT_RANGE])
    pv_as = ChoiceField("Start is savings or debt", {"savings": "I have", "debt": "I owe"})
    pmt = NumberField("Regular payment", NumberKind.AMOUNT, example="500", validators=[AMOUNT_RANGE])
    pmt_as = ChoiceField("Paying in or taking out", {"deposit": "I pay in", "withdrawal": "I take out"})
    frequency = ChoiceField("Payment frequency", _PAYMENT_FREQUENCIES, default="monthly")
    timing = ChoiceField("Payment timing", {"end": "End of period", "begin": "Start of period"})
    rate = NumberField(
        "Interest rate",
        NumberKind.PERCENT,
        example="4.5",
        validators=[RATE_RANGE, Required("Enter an interest rate")],
    )
    rate_per = ChoiceField("Unit of the rate", RATE_UNITS)
    compounding = ChoiceField("Compounding", FREQUENCY_LABELS, default="monthly")
    years = DatedLengthField("Years", with_unit=False, validators=[InRange(0, MAX_YEARS)])
    months = NumberField(
        "Months",
        NumberKind.COUNT,
        example="6",
        own_unit="months?|mths?|mos?",
        validators=[InRange(0, 12 * MAX_YEARS)],
    )
    days = NumberField(
        "Days", NumberKind.COUNT, example="90", own_unit="days?", validators=[InRange(0, 365 * MAX_YEARS)]
    )
    periods = NumberField(
        "Number of periods",
        NumberKind.COUNT,
        example="60",
        own_unit="periods?",
        validators=[InRange(0, MAX_PERIODS), Required("Enter the number of periods")],
    )
    inflation = NumberField("Inflation", NumberKind.PERCENT, example="2.5", validators=[RATE_RANGE])
    growth = NumberField("Rise in the payment", NumberKind.PERCENT, example="3", validators=[RATE_RANGE])
    growth_as = ChoiceField("Rise with inflation", {"percent": "No", "inflation": "Yes"})
    fee = NumberField("Fee", NumberKind.PERCENT, example="0.5", validators=[ZERO_TO_100_PERCENT])
    tax = NumberField(
        "Tax on returns", NumberKind.PERCENT, example="15", is_share=True, validators=[ZERO_TO_100_PERCENT]
    )
    spread = NumberField(
        "Lower and higher rate", NumberKind.PERCENT, example="2", validators=[ZERO_TO_100_PERCENT]
    )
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
    age = NumberField(
        "Your age",
        NumberKind.COUNT,
        example="35",
        own_unit="(?:years?|yrs?)(?:[ -]old)?",
        validators=[InRange(0, 120)],
    )
    start = DateField("Start date")
    mode = ChoiceField("Count time in", {"years": "Years and months", "periods": "Periods, as in a textbook"})

    def build_rows(self) -> list[ChangeForm]:
        row_meta = self.parsing_meta | {"age": None if self.in_periods else self.age.data}
        rows = []
        for number in self.row_numbers:
            is_rate = self.params.get(f"change{number}", "").strip().lower() == "rate"
            row_class = _build_row_class(number, is_rate, self.in_periods)
            rows.append(row_class(self.params, meta=row_meta))
        return rows

    def convert_units(self) -> None:
        payment_rows = [row for row in self.rows if row.has_amount and row.plain_kind == "payment"]
        for field in (self.pmt, *(row.amount for row in payment_rows)):
            self.check_regular_amount(field)
        yearly_amounts = [row.amount for row in self.rows if row.plain_kind == "yearly"]
        if self.in_periods:
            for field in yearly_amounts:
                self.check_regular_amount(field)
            for field in (self.rate, self.inflation, self.growth, self.fee, self.spread, *self.later_rates):
                keep_per_period(field)
            return

        for field in yearly_amounts:
            check_payment_period(field, 1)
        self._convert_rates()
        for length in (self.years, *(row.after for row in self.rows)):
            convert_date_to_length(length, self.start.data, in_days=self._counts_actual_days)

    def check_regular_amount(self, field: NumberField) -> None:
        if self.in_periods:
            keep_per_period(field)
        else:
            check_payment_period(field, FREQUENCIES[self.frequency.data or "monthly"], self.frequency)

    def _convert_rates(self) -> None:
        """Make the rates yearly. A rate for a shorter period is nominal, and compounds in each period."""
        if self.solve.data == "rate":
            per_year = chosen_periods(self.rate_per)
        else:
            per_year = convert_opening_rate(self.rate, self.rate_per, _COMPOUNDED_SETTINGS)
        is_compounded = self.compounding.data != "never"
        if per_year != 1 and is_compounded:
            self.rate_type.choose("nominal")
            self.compounding.choose(FREQUENCY_NAMES[per_year])
        is_effective = is_compounded and self.rate_type.data == "effective"
        for field in self.later_rates:
            convert_later_rate(field, chosen_periods(self.rate_per), 1 if is_effective else None)

    @property
    def later_rates(self) -> list[NumberField]:
        """The boxes of the changes of rate."""
        return [row.amount for row in self.rows if row.kind.data == "rate"]

    @property
    def has_dates(self) -> bool:
        return self.start.data is not None and not self.in_periods

    @property
    def _counts_actual_days(self) -> bool:
        """Whether dates are counted as days ÷ 365, as a spreadsheet's XIRR counts them.

        They are if the plan ends on a whole date and has only one-off amounts.
        """
        if not isinstance(self.years.moment, date) or self.solve.data in ("time", "pmt") or self.pmt.data:
            return False
        regular_rows = [
            row for row in self.rows if row.has_amount and row.plain_kind in ("payment", "yearly")
        ]
        return not any(row.amount.data or row is self.unknown_row for row in regular_rows)

    @property
    def in_periods(self) -> bool:
        """Whether time is counted in a textbook's periods, rather than in years."""
        return self.mode.data == "periods"

    @property
    def calendar(self) -> Calendar:
        """The start and the age, which do not apply when time is counted in periods.

        A start of 15 March 2027 is cut to March 2027 unless its day could change some label's month. That
        keeps the link short.
        """
        if self.in_periods:
            return Calendar(None, None)
        start = self.start.data
        if not isinstance(start, date):
            return Calendar(start, self.age.data)

        lengths = [row.after.data for row in self.filled_rows if row.after.data is not None]
        has_term = self.solve.data != "time"
        if has_term:
            lengths.append(self.term)
        lengths = [length for length in lengths if 0 <= length <= MAX_YEARS]
        if has_term and (self._counts_actual_days or self._is_term_in_days):
            in_plan = [length for length in lengths if length <= self.term]
            if any(date_after(start, time) != date_after(start, time, in_days=True) for time in in_plan):
                return Calendar(start, self.age.data, in_days=True)
        if any(map(has_odd_days, lengths)):
            return Calendar(start, self.age.data)
        return Calendar(Month(start.year, start.month), self.age.data)

    @property
    def _is_term_in_days(self) -> bool:
        """Whether the term was typed in days alone, as a link writes one that was dated like XIRR."""
        if self.months.data or (self.term * 365).denominator != 1:
            return False
        return not self.years.data or bool(_DAYS_PATTERN.fullmatch(self.years.typed_text.strip()))

    @property
    def payment_period(self) -> str:
        """The word for the time between two payments, such as "month"."""
        return "period" if self.in_periods else PERIOD_NAMES[FREQUENCIES[self.frequency.data or "monthly"]]

    @property
    def term(self) -> Fraction:
        """The length of the plan, in years or in periods."""
        return Fraction(self.periods.data or 0) if self.in_periods else self._term_in_years

    @property
    def _term_in_years(self) -> Fraction:
        years = self.years.data or Fraction(0)
        return years + Fraction(self.months.data or 0) / 12 + Fraction(self.days.data or 0) / 365

    @property
    def _term_fields(self) -> list[ParsedField[Any]]:
        return [self.years, self.months, self.days, self.periods]

    @property
    def unknown_row(self) -> ChangeForm | None:
        """The row whose amount is being solved for, if there is one."""
        return next((row for row in self.rows if row.amount.name == self.solve.data), None)

    @property
    def filled_rows(self) -> list[ChangeForm]:
        """The rows that describe a change."""
        return [row for row in self.rows if not row.is_blank or row is self.unknown_row]

    @property
    def raise_rows(self) -> list[ChangeForm]:
        """The rows that add to the payment. A row being solved for is left out: it gets the whole payment."""
        return [row for row in self.filled_rows if row.adds_to_payment and row is not self.unknown_row]

    @property
    def solved_fields(self) -> list[ParsedField[Any]]:
        """The fields of the quantity that is being solved for."""
        if row := self.unknown_row:
            return [row.amount]
        question = self.solve.data or "fv"
        if question == "time":
            return self._term_fields
        return [field for field in (self.fv, self.pv, self.pmt, self.rate) if field.name == question]

    def unused_names(self) -> set[str]:
        """Return the names of the fields that the question and the other choices make irrelevant."""
        names = super().unused_names()
        if "fv" in names:
            names.update(("fv_as", "fv_real"))
        if "pv" in names:
            names.add("pv_as")
        if "pmt" in names:
            names.add("pmt_as")
        if self.in_periods:
            names.update(_YEARS_ONLY)
        else:
            names.add("periods")
        if self.compounding.data == "never":
            names.update(("method", "rate_type"))
        if self.growth_as.data == "inflation":
            names.add("growth")
        return names

    def workbook_query(self, query: str) -> str:
        """Add a choice to carry on past zero. Without it, a plan that never gets there is taken to stop."""
        if self.at_zero.typed_text and self.at_zero.data == "continue":
            return f"{query}&at_zero=continue"
        return query

    def validate_solve(self, solve: QuestionField) -> None:
        """Check that a question about a change's amount names a change that exists."""
        if solve.data and solve.data not in solve.choices and not self.unknown_row:
            number = solve.data.removeprefix("amount")
            raise ValidationError(f"There is no change {number} to work out. Choose a question")

    def validate_years(self, years: DatedLengthField) -> None:
        """Check that years, months and days together make a term, and that it is within the limit."""
        has_months_or_days = self.months.display_text or self.days.display_text
        if years.data is None and not years.errors and not has_months_or_days:
            raise ValidationError("Enter the number of years or months")
        if self._term_in_years > MAX_YEARS:
            limit = self.number_format.format_grouped(Decimal(MAX_YEARS))
            raise ValidationError(f"Years, months and days together must be {limit} years or less")

    def validate_inflation(self, inflation: NumberField) -> None:
        """Require an inflation rate when the payment is to rise with it."""
        if self.growth_as.data == "inflation" and inflation.data is None:
            raise ValidationError("Enter an inflation rate for the payment to rise with")

    def collect_errors(self) -> dict[str, str]:
        """Validate the form, and return a message for each wrong field, by parameter name."""
        errors = super().collect_errors()
        if self.mode.errors:
            # With the mode unreadable, there is no telling which length of time is required.
            for field in (self.years, self.periods):
                if not field.raw_data:
                    errors.pop(field.name, None)
        return errors

    def row_errors(self) -> Iterator[tuple[str, str]]:
        """Yield the parameter name and message of each error in a row, or between a row and the plan."""
        unused = self.unused_names()
        is_term_valid = not any(field.errors for field in self._term_fields if field.name not in unused)
        first_row_numbers: dict[tuple[ChangeKind, Fraction], int] = {}
        for row in self.filled_rows:
            is_unknown = row is self.unknown_row
            if errors := row.collect_errors(is_unknown=is_unknown):
                yield from errors.items()
                continue
            change = row.build_change(is_unknown=is_unknown)
            first = first_row_numbers.setdefault((change.kind, change.after), row.number)
            # One-off amounts at the same moment add up. Two changes of any other kind would conflict.
            if first != row.number and change.kind is not ChangeKind.ONCE:
                message = f"Change {first} already sets that at the same time. Move or remove one of them"
                yield row.after.name, message
            elif is_unknown and is_term_valid and change.after > self.term:
                message = (
                    f"Change {row.number} comes after the end, so it cannot be worked out. Move it earlier"
                )
                yield row.after.name, message


def normalize_form(form: FutureValueForm, result: Result | None) -> None:
    """Prepare the form for display, beside its result if it has one.

    Minus signs become choices such as "I owe", a link's term moves into one box, and the lists show the
    choices that were really used.
    """
    # The form starts on "stop", unless a link that left `at_zero` out has carried on past zero.
    carries_on = result is not None and result.plan.may_stop and not result.plan.stops
    if not form.at_zero.typed_text and not carries_on:
        form.at_zero.set_value("stop")
    if result is None:
        return

    form.rounding.set_value("cents" if result.plan.in_cents else "exact")
    _show_minus_as_choice(form.pv, form.pv_as, "debt")
    _show_minus_as_choice(form.pmt, form.pmt_as, "withdrawal")
    _show_minus_as_choice(form.fv, form.fv_as, "debt")
    for row in form.filled_rows:
        _normalize_row(row, zero_means_stop=not form.is_from_page and row is not form.unknown_row)

    # The boxes for months and days are folded away, so a link's whole term goes in the box for years.
    has_months_or_days = form.months.data or form.days.data
    is_movable = not form.is_from_page and not form.years.moment and "years" not in form.unused_names()
    if has_months_or_days and is_movable:
        term = form.term
        form.years.set_value(term)
        if result.plan.dates_in_days:
            form.years.raw_data = [f"{term * 365} days"]
        form.months.set_value(None)
        form.days.set_value(None)


def _show_minus_as_choice(amount: NumberField, sign: ChoiceField, negative_choice: str) -> None:
    """Make a negative amount positive, and select the choice beside it that means the same."""
    if amount.data is not None and amount.data < 0 and not amount.period:
        amount.set_value(-amount.data)
        sign.set_value(negative_choice)


def _normalize_row(row: ChangeForm, *, zero_means_stop: bool) -> None:
    """Show a negative or zero amount as the kind of change that says so."""
    if row.kind.data in ("rate", "stop") or row.adds_to_payment or row.amount.data is None:
        return
    _show_minus_as_choice(row.amount, row.kind, f"{row.plain_kind}-out")
    if zero_means_stop and row.kind.data == "payment" and row.amount.data == 0:
        row.kind.set_value("stop")
