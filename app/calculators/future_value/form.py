"""The calculator's parameters: their names, defaults and limits are permanent."""

import re
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import cache
from math import floor
from typing import Any, ClassVar, NamedTuple

from wtforms import ValidationError

from ...finance.arithmetic import ZERO
from ...finance.dates import Month
from ...finance.future_value.plan import Change, ChangeKind
from ...finance.future_value.result import Result
from ...finance.limits import MAX_PERIODS, MAX_YEARS
from ...finance.rates import FREQUENCIES
from ...inputs.dates import describe_month, parse_month
from ...inputs.fields import (
    AMOUNT_RANGE,
    RATE_RANGE,
    SHARE_RANGE,
    ChoiceField,
    InRange,
    LengthField,
    MonthField,
    NumberField,
    ParsedField,
    Required,
)
from ...inputs.form import HOW_OFTEN, PERIODS, YES_OR_NO, CalculatorForm, RowForm, amount_field, rate_field
from ...inputs.numbers import NumberKind
from ...inputs.query import Params

# Ages and dates for the moments of a plan. They are labels: no figure depends on them.


class Calendar(NamedTuple):
    start: Month | None
    age: Decimal | None

    def label(self, time: Fraction, *, short: bool = False) -> str:
        """“age 65, March 2057”, or as much of that as is known."""
        parts = [] if self.age is None else [f"age {floor(Fraction(self.age) + time)}"]
        if self.start:
            years, month = divmod(self.start.month - 1 + floor(time * 12), 12)
            parts.append(describe_month(Month(self.start.year + years, month + 1), short=short))
        return ", ".join(parts)


# The form's row for one change to the plan.


_AGE = re.compile(r"(?:at age|at|age)\s*(\d.*)", re.IGNORECASE)


class MomentField(LengthField):
    """A length of time, `now`, an age or a month. The form's `meta` gives the plan's `age` and `start`."""

    def parse(self, text: str) -> Fraction:
        if text.lower() == "now":
            return Fraction(0)
        if age := _AGE.fullmatch(text):
            return self._since(super().parse(age[1]), self.meta.age, "an age", "your age now")
        try:
            return super().parse(text)
        except ValueError as unreadable:
            month = None
            with suppress(ValueError):
                month = parse_month(text, self.meta.language)
            if not month:
                raise unreadable from None
        start = self.meta.start and self.meta.start.year + Fraction(self.meta.start.month, 12)
        return self._since(month.year + Fraction(month.month, 12), start, "a month", "the start month")

    def _since(self, moment: Fraction, origin: Fraction | Decimal | None, what: str, needs: str) -> Fraction:
        if origin is None:
            raise ValueError(f"{self.label.text} is {what}, so enter {needs} under More options")
        if moment < origin:
            raise ValueError(f"{self.label.text} must not be before {needs}")
        return moment - Fraction(origin)

    def format(self, value: Fraction) -> str:
        return super().format(value) if value else "now"


class ChangeForm(RowForm):
    NAMES = ("change", "after", "amount", "real")
    # Links use the four plain kinds with signed amounts. The others spare people a minus sign, a 0 or a sum.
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

    after: MomentField
    real: ChoiceField

    @property
    def is_blank(self) -> bool:
        return not (
            self.after.typed_text
            or self.amount.typed_text
            or (self.meta.is_from_page and not self.has_amount)
        )

    @property
    def has_amount(self) -> bool:
        return self.kind.data != "stop"

    @property
    def adds_to_payment(self) -> bool:
        return self.kind.data == "payment-more"

    @property
    def plain_kind(self) -> str:
        return str(self.kind.data).partition("-")[0] if self.has_amount else "payment"

    def problems(self, *, is_unknown: bool) -> dict[str, str]:
        # The page shows “now” in an empty box. In a link, a row with no time has lost it.
        if self.meta.is_from_page and not self.after.typed_text:
            self.after.data = Fraction(0)
        self.validate()
        used: list[ParsedField[Any]] = [self.after, self.kind]
        used += [self.amount] * (self.has_amount and not is_unknown) + [self.real] * (
            self.kind.data != "rate"
        )
        problems = {field.name: field.errors[0] for field in used if field.errors}
        if not self.kind.typed_text:
            problems[self.kind.name] = f"Choose what happens in change {self.number}"
        elif is_unknown and self.kind.data in ("rate", "stop"):
            problems[self.kind.name] = (
                f"Change {self.number} has no amount of money to work out. Choose another question"
            )
        return problems

    def change(self, *, is_unknown: bool) -> Change:
        """Call only when there are no problems."""
        kind = ChangeKind(self.plain_kind)
        amount = (self.amount.data or ZERO) if self.has_amount and not is_unknown else ZERO
        assert self.after.data is not None
        if kind is ChangeKind.RATE:
            return Change(kind, self.after.data, amount.scaleb(-2))
        return Change(
            kind,
            self.after.data,
            -abs(amount) if str(self.kind.data).endswith("-out") else amount,
            is_real=self.has_amount and not self.adds_to_payment and self.real.data == "yes",
            is_unknown=is_unknown,
        )


@cache
def row_form(k: int, is_rate: bool, in_periods: bool) -> type[ChangeForm]:
    longest = InRange(0, MAX_PERIODS, unit=" periods") if in_periods else InRange(0, MAX_YEARS, unit=" years")

    class Row(ChangeForm):
        number = k
        kind = ChoiceField(f"What happens in change {k}", ChangeForm.KINDS, name=f"change{k}")
        amount = rate_field(k, RATE_RANGE) if is_rate else amount_field(k, "500", AMOUNT_RANGE)
        after = MomentField(
            f"The time of change {k}",
            in_periods=in_periods,
            name=f"after{k}",
            validators=[longest, Required(f"Enter when change {k} happens")],
        )
        real = ChoiceField(f"Today’s money in change {k}", YES_OR_NO, name=f"real{k}")

    return Row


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

    def parse(self, text: str) -> str:
        return text.lower() if re.fullmatch("amount[1-9][0-9]?", text.lower()) else super().parse(text)


class RoundingField(ChoiceField):
    """A link may also say `auto`, which rounds a debt. The form then shows what that came to."""

    def parse(self, text: str) -> str:
        return "auto" if text.lower() == "auto" else super().parse(text)

    def label_for(self, unlisted: str) -> str:
        return "Whole cents for a debt only" if unlisted == "auto" else unlisted


class FutureValueForm(CalculatorForm):
    row_class = ChangeForm
    rows: list[ChangeForm]

    solve = QuestionField("Question", _QUESTIONS)
    fv = NumberField(
        "Target amount",
        NumberKind.AMOUNT,
        "50000",
        validators=[AMOUNT_RANGE, Required("Enter a target amount, or 0 to end with nothing")],
    )
    fv_as = ChoiceField("Target is savings or debt", {"savings": "To have", "debt": "To owe"})
    fv_real = ChoiceField("Target in today’s money", YES_OR_NO)
    pv = NumberField("Starting amount", NumberKind.AMOUNT, "10000", validators=[AMOUNT_RANGE])
    pv_as = ChoiceField("Start is savings or debt", {"savings": "I have", "debt": "I owe"})
    pmt = NumberField("Regular payment", NumberKind.AMOUNT, "500", validators=[AMOUNT_RANGE])
    pmt_as = ChoiceField("Paying in or taking out", {"deposit": "I pay in", "withdrawal": "I take out"})
    frequency = ChoiceField("Payment frequency", _PAYMENTS_HOW_OFTEN, "monthly")
    timing = ChoiceField("Payment timing", {"end": "End of period", "begin": "Start of period"})
    rate = NumberField(
        "Interest rate",
        NumberKind.PERCENT,
        "4.5",
        validators=[RATE_RANGE, Required("Enter an interest rate")],
    )
    compounding = ChoiceField("Compounding", HOW_OFTEN, "monthly")
    years = LengthField("Years", with_unit=False, validators=[InRange(0, MAX_YEARS)])
    months = NumberField("Months", NumberKind.COUNT, "6", validators=[InRange(0, 12 * MAX_YEARS)])
    days = NumberField("Days", NumberKind.COUNT, "90", validators=[InRange(0, 365 * MAX_YEARS)])
    periods = NumberField(
        "Number of periods",
        NumberKind.COUNT,
        "60",
        validators=[InRange(0, MAX_PERIODS), Required("Enter the number of periods")],
    )
    inflation = NumberField("Inflation", NumberKind.PERCENT, "2.5", validators=[RATE_RANGE])
    growth = NumberField("Rise in the payment", NumberKind.PERCENT, "3", validators=[RATE_RANGE])
    growth_as = ChoiceField("Rise with inflation", {"percent": "No", "inflation": "Yes"})
    fee = NumberField("Fee", NumberKind.PERCENT, "0.5", validators=[SHARE_RANGE])
    tax = NumberField("Tax on returns", NumberKind.PERCENT, "15", validators=[SHARE_RANGE])
    spread = NumberField("Lower and higher rate", NumberKind.PERCENT, "2", validators=[SHARE_RANGE])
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
    age = NumberField("Your age", NumberKind.COUNT, "35", validators=[InRange(0, 120)])
    start = MonthField("Start month")
    mode = ChoiceField("Count time in", {"years": "Years and months", "periods": "Periods, as in a textbook"})

    def __init__(self, given: Params | None = None) -> None:
        super().__init__(given)
        meta = self.parsing_meta | self.calendar._asdict() | {"is_from_page": self.is_from_page}
        self.rows = [
            row_form(k, self.params.get(f"change{k}", "").strip().lower() == "rate", self.in_periods)(
                self.params, meta=meta
            )
            for k in self.row_numbers
        ]

    def validate_solve(self, solve: QuestionField) -> None:
        if solve.data and solve.data not in solve.choices and not self.unknown_row:
            number = solve.data.removeprefix("amount")
            raise ValidationError(f"There is no change {number} to work out. Choose a question")

    def validate_years(self, years: LengthField) -> None:
        if (
            years.data is None
            and not years.errors
            and not any(it.display_text for it in (self.months, self.days))
        ):
            raise ValidationError("Enter the number of years or months")
        if self._length() > MAX_YEARS:
            most = self.number_format.grouped(Decimal(MAX_YEARS))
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
    def solved_fields(self) -> list[ParsedField[Any]]:
        if row := self.unknown_row:
            return [row.amount]
        question = self.solve.data or "fv"
        return [getattr(self, name) for name in _UNKNOWNS.get(question, [question]) if name in self]

    def unused_names(self) -> set[str]:
        names = super().unused_names() | set(_YEARS_ONLY if self.in_periods else ["periods"])
        names |= {f"{name}_{suffix}" for name in names & set(NEGATIVE) for suffix in ("as", "real")}
        if self.compounding.data == "never":
            names |= {"method", "rate_type"}
        return names | {"growth"} if self.growth_as.data == "inflation" else names

    def collect_errors(self) -> dict[str, str]:
        problems = super().collect_errors()
        # With the mode unreadable, there is no telling which length of time is required.
        is_unclear = {name for name in ("years", "periods") if self.mode.errors and not self[name].raw_data}
        return {name: message for name, message in problems.items() if name not in is_unclear}

    def row_errors(self) -> Iterator[tuple[str, str]]:
        seen: dict[tuple[ChangeKind, Fraction], int] = {}
        has_term = not any(self[name].errors for name in {*_UNKNOWNS["time"]} - self.unused_names())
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


# Gets the form ready to show: signs as words, the term in one box, and the choices that were in force.


def normalize_form(form: FutureValueForm, result: Result | None) -> None:
    plan = result.plan if result else None
    carries_on = plan and plan.may_stop and not plan.stops
    if not form.at_zero.typed_text and not carries_on:
        form.at_zero.set_value("stop")
    if not plan:
        return
    form.rounding.set_value("cents" if plan.in_cents else "exact")
    for name, negative in NEGATIVE.items():
        if (amount := getattr(form, name)).data and amount.data < 0:
            amount.set_value(-amount.data)
            getattr(form, f"{name}_as").set_value(negative)
    for row in form.filled_rows:
        _tidy_row(row, is_from_link=not form.is_from_page and row is not form.unknown_row)
    # The boxes for months and days are folded away, so a link's term goes in the one for years.
    if (form.months.data or form.days.data) and not form.is_from_page and "years" not in form.unused_names():
        form.years.set_value(form.term)
        form.months.set_value(None)
        form.days.set_value(None)


def _tidy_row(row: ChangeForm, *, is_from_link: bool) -> None:
    if row.after.typed_text:
        row.after.set_value(row.after.data)
    if row.kind.data in ("rate", "stop") or row.adds_to_payment or row.amount.data is None:
        return
    if row.amount.data < 0:
        row.kind.set_value(f"{row.plain_kind}-out")
        row.amount.set_value(-row.amount.data)
    elif not row.amount.data and row.kind.data == "payment" and is_from_link:
        row.kind.set_value("stop")
