"""The calculator's parameters: their names, defaults and limits are permanent."""

from decimal import Decimal
from fractions import Fraction
from typing import Any

from werkzeug.datastructures import MultiDict
from wtforms import Form, ValidationError

from ..finance.plan import (
    DEFAULT_LOCALE,
    FREQUENCIES,
    MAX_BALANCE,
    MAX_CHANGES,
    MAX_PERIODS,
    MAX_YEARS,
)
from .changes import YES_OR_NO, ChangeForm, past_the_limit, row_problems, rows_in
from .currencies import CODES
from .fields import (
    ChoiceField,
    CurrencyField,
    LengthField,
    LocaleField,
    MonthField,
    NameField,
    NumberField,
    QuestionField,
    QuotedField,
)
from .frequencies import HOW_OFTEN, PERIODS
from .lengths import to_decimals
from .locales import Style, known_tag, style_of
from .numbers import Kind
from .shown import Mark, read_shown
from .validators import AMOUNT, RATE, SHARE, Given, Within, whole
from .widgets import Choices

_QUESTIONS = {
    "fv": "What will I have?",
    "pmt": "How much must I save or pay?",
    "time": "How long will it take?",
    "rate": "What return do I need?",
    "pv": "What is it worth today?",
}
_PAYMENTS_HOW_OFTEN = {name: HOW_OFTEN[name] for name in FREQUENCIES}

_YEARS_ONLY = ("years", "months", "days", "compounding", "frequency", "rate_type", "method", "start", "age")
_ASSUMED = (
    "frequency",
    "timing",
    "compounding",
    "inflation",
    "growth",
    "growth_as",
    "fv_real",
    "currency",
    "locale",
)
_RARE = ("months", "fee", "tax", "spread", "rate_type", "method", "mode", "start", "days")
_SOLVED = {
    "fv": ("fv", "fv_as", "fv_real"),
    "pv": ("pv", "pv_as"),
    "pmt": ("pmt", "pmt_as"),
    "rate": ("rate",),
    "time": ("years", "months", "days", "periods"),
}
# The choice that makes an amount negative, for people who would not type a minus sign.
NEGATIVE = {"pv": "debt", "pmt": "withdrawal", "fv": "debt"}


def _style(locale: str, code: str) -> Style:
    """A locale or currency that cannot be read gets its message from its own field."""
    code = code.strip().upper()
    return style_of(known_tag(locale.strip()) or DEFAULT_LOCALE, code if code in CODES else "USD")


class PlanForm(Form):
    solve = QuestionField("Question", Choices(_QUESTIONS))
    fv = NumberField(
        "Target amount",
        Kind.AMOUNT,
        "50000",
        validators=[AMOUNT, Given("Enter a target amount, or 0 to end with nothing")],
    )
    fv_as = ChoiceField("Target is savings or debt", Choices({"savings": "To have", "debt": "To owe"}))
    fv_real = ChoiceField("Target in today’s money", YES_OR_NO)
    pv = NumberField("Starting amount", Kind.AMOUNT, "10000", validators=[AMOUNT])
    pv_as = ChoiceField("Start is savings or debt", Choices({"savings": "I have", "debt": "I owe"}))
    pmt = NumberField("Regular payment", Kind.AMOUNT, "500", validators=[AMOUNT])
    pmt_as = ChoiceField(
        "Paying in or taking out", Choices({"deposit": "I pay in", "withdrawal": "I take out"})
    )
    frequency = ChoiceField("Payment frequency", Choices(_PAYMENTS_HOW_OFTEN), "monthly")
    timing = ChoiceField("Payment timing", Choices({"end": "End of period", "begin": "Start of period"}))
    rate = NumberField(
        "Interest rate", Kind.PERCENT, "4.5", validators=[RATE, Given("Enter an interest rate")]
    )
    compounding = ChoiceField("Compounding", Choices(HOW_OFTEN), "monthly")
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
    currency = CurrencyField("Currency", default="USD")
    locale = LocaleField("Number format")
    growth = NumberField("Yearly step-up", Kind.PERCENT, "3", validators=[RATE])
    growth_as = ChoiceField("Rise with inflation", Choices({"percent": "No", "inflation": "Yes"}))
    fee = NumberField("Fee", Kind.PERCENT, "0.5", validators=[SHARE])
    tax = NumberField("Tax on returns", Kind.PERCENT, "15", validators=[SHARE])
    spread = NumberField("Lower and higher rate", Kind.PERCENT, "2", validators=[SHARE])
    rate_type = ChoiceField(
        "Type of rate",
        Choices({"nominal": "Before compounding (nominal)", "effective": "After compounding (APY, AER)"}),
    )
    method = ChoiceField(
        "Method",
        Choices(
            {
                "equivalent": "Money earns compound interest",
                "separate": "Payments compound at their own frequency",
                "simple": "Money earns simple interest, as at a bank",
            }
        ),
    )
    at_zero = ChoiceField(
        "If the balance reaches zero",
        Choices({"continue": "Carry on past zero", "stop": "End the plan there"}),
    )
    rounding = ChoiceField(
        "Rounding",
        Choices(
            {
                "auto": "Whole cents for a loan only",
                "cents": "Whole cents, as on a statement",
                "exact": "None, as in a textbook",
            }
        ),
        "exact",
    )
    age = NumberField("Your age", Kind.COUNT, "35", validators=[Within(0, 120)])
    start = MonthField("Start month")
    name = NameField("Plan name")
    mode = ChoiceField(
        "Count time in", Choices({"years": "Years and months", "periods": "Periods, as in a textbook"})
    )
    schedule = ChoiceField("Schedule", Choices({"yearly": "By year", "period": "By period"}))
    page = NumberField("Page", Kind.COUNT, "2", validators=[Within(1, 10**9), whole])

    def __init__(self, formdata: MultiDict[str, str] | None = None, **options: Any) -> None:
        values = formdata or MultiDict()
        self.shown = read_shown(values.get("shown", ""))
        self.marks: dict[str, Mark] = {}  # on the values that the page put there
        self.style = _style(values.get("locale", ""), values.get("currency", ""))
        # The boxes are read as they were written, even if the number format has just been changed.
        written = _style(self.shown.locale, self.shown.currency) if self.shown.locale else self.style
        meta: dict[str, object] = {
            "style": self.style,
            "context": written.context,
            "question": values.get("solve", "").strip().lower(),
        }
        super().__init__(formdata, meta=meta, **options)
        self.rows = list(rows_in(values, meta, in_periods=self.in_periods))
        self._past_the_limit = past_the_limit(values)

    def validate_solve(self, solve: QuestionField) -> None:
        if solve.change_number and not self.unknown_row:
            raise ValidationError(f"There is no change {solve.change_number} to work out. Choose a question")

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
    def is_new_question(self) -> bool:
        return bool(self.shown.question) and self.solve.data != self.shown.question

    @property
    def unknown_row(self) -> ChangeForm | None:
        return next((row for row in self.rows if row.number == self.solve.change_number), None)

    @property
    def payment_period(self) -> str:
        return "period" if self.in_periods else PERIODS[FREQUENCIES[self.frequency.data or "monthly"]]

    @property
    def has_room(self) -> bool:
        return len(self.rows) < MAX_CHANGES

    @property
    def has_wrong_assumption(self) -> bool:
        return any(self[name].errors for name in _ASSUMED)

    @property
    def uses_rare_options(self) -> bool:
        """Whether one of the options that fold away is set, or is wrong."""
        fields = (self[name] for name in _RARE)
        is_wrong = any(self[name].errors for name in ("rounding", "at_zero", "name", "age"))
        return is_wrong or any(it.errors or (it.data or None) != it.default for it in fields)

    def ignored(self) -> set[str]:
        """The quantity being solved for and the other mode's fields, whatever they hold."""
        names = {
            *_SOLVED.get(self.solve.data or "fv", ()),
            *(_YEARS_ONLY if self.in_periods else ("periods",)),
        }
        if self.compounding.data == "never":
            names |= {"method", "rate_type"}
        return names | {"growth"} if self.growth_as.data == "inflation" else names

    def problems(self) -> dict[str, str]:
        """One message for each field that is wrong, in the form's order."""
        self.validate()
        # With the question or the mode unreadable, there is no telling what is required.
        is_unclear = self.solve.errors or self.mode.errors
        ignored = self.ignored()
        problems = {
            field.name: field.errors[0]
            for field in self
            if field.errors and field.name not in ignored and not (is_unclear and not field.raw_data)
        }
        rows = row_problems(self.filled_rows, self.unknown_row, None if problems else self.term)
        return problems | dict(rows) | self._past_the_limit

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

    @property
    def amounts(self) -> list[NumberField]:
        return [self.fv, self.pv, self.pmt, *(row.amount for row in self.rows if row.kind.data != "rate")]

    def value_of(self, name: str) -> Decimal | None:
        """Of an amount, with the sign that the choice beside it gives; or of the rate or the years."""
        if name == "years":
            return None if self.years.data is None else to_decimals(self.years.data)
        value = next((field.data for field in (self.rate, *self.amounts) if field.name == name), None)
        return (
            -abs(value) if value and name in NEGATIVE and self[f"{name}_as"].data == NEGATIVE[name] else value
        )

    def restore(self, name: str, meant: Decimal) -> None:
        for field in self.amounts:
            if field.name == name:
                field.show(meant)

    def show_amount(self, field: NumberField, amount: Decimal | None) -> None:
        """Put an amount in its box, with its sign as the choice beside it."""
        sign: ChoiceField = getattr(self, f"{field.name}_as")
        field.show(None if amount is None else abs(amount))
        sign.show(NEGATIVE[field.name] if amount and amount < 0 else sign.default)


class ExplainForm(PlanForm):
    other = QuotedField(
        "The other figure", Kind.AMOUNT, "198336.16", validators=[Within(-MAX_BALANCE, MAX_BALANCE)]
    )
