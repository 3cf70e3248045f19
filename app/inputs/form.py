"""The calculator's parameters: their names, defaults and limits are permanent."""

from decimal import Decimal
from fractions import Fraction
from typing import Any

from wtforms import Form

from ..finance.arithmetic import ZERO
from ..finance.plan import (
    COMPOUNDINGS,
    FREQUENCIES,
    MAX_AMOUNT,
    MAX_BALANCE,
    MAX_PERIODS,
    MAX_RATE,
    MAX_YEARS,
    Plan,
    Solve,
)
from .currencies import currency
from .fields import ChoiceField, CopyingMeta, CurrencyField, Limits, NumberField, TypedField, WholeNumberField
from .numbers import Kind

_AMOUNT = Limits(-MAX_AMOUNT, MAX_AMOUNT)
_RATE = Limits(Decimal(-100), MAX_RATE * 100, above_lowest=True)
_SHARE = Limits(ZERO, Decimal(100))

_QUESTIONS = {
    "fv": "What will I have?",
    "pmt": "How much must I save or pay?",
    "time": "How long will it take?",
    "rate": "What return do I need?",
    "pv": "What is it worth today?",
}
HOW_OFTEN = {
    "annually": "Yearly",
    "semiannually": "Twice a year",
    "quarterly": "Quarterly",
    "monthly": "Monthly",
    "semimonthly": "Twice a month",
    "biweekly": "Every 2 weeks",
    "weekly": "Weekly",
    "daily": "Daily",
    "continuous": "Continuously",
}
_PAYMENTS_HOW_OFTEN = {name: HOW_OFTEN[name] for name in FREQUENCIES}

_YEARS_ONLY = ("years", "months", "compounding", "frequency", "rate_type", "method")
_RARE = ("growth", "growth_as", "fee", "tax", "spread", "rate_type", "method", "mode")
_SOLVED = {
    "fv": ("fv", "fv_as"),
    "pv": ("pv", "pv_as"),
    "pmt": ("pmt", "pmt_as"),
    "rate": ("rate",),
    "time": ("years", "months", "periods"),
}
# The choice that makes an amount negative, for people who would not type a minus sign.
NEGATIVE = {"pv": "debt", "pmt": "withdrawal", "fv": "debt"}


class PlanForm(Form):
    Meta = CopyingMeta

    solve = ChoiceField("Question", _QUESTIONS)
    fv = NumberField("Target amount", Kind.AMOUNT, _AMOUNT, "50,000")
    fv_as = ChoiceField("Target is savings or debt", {"savings": "To have", "debt": "To owe"})
    pv = NumberField("Starting amount", Kind.AMOUNT, _AMOUNT, "10,000")
    pv_as = ChoiceField("Start is savings or debt", {"savings": "I have", "debt": "I owe"})
    pmt = NumberField("Regular payment", Kind.AMOUNT, _AMOUNT, "500")
    pmt_as = ChoiceField("Paying in or taking out", {"deposit": "I pay in", "withdrawal": "I take out"})
    frequency = ChoiceField("Payment frequency", _PAYMENTS_HOW_OFTEN, "monthly")
    timing = ChoiceField("Payment timing", {"end": "End of period", "begin": "Start of period"})
    rate = NumberField("Interest rate", Kind.PERCENT, _RATE, "4.5")
    compounding = ChoiceField("Compounding", HOW_OFTEN, "monthly")
    years = NumberField("Years", Kind.COUNT, Limits(ZERO, Decimal(MAX_YEARS)), "10")
    months = NumberField("Months", Kind.COUNT, Limits(ZERO, Decimal(12 * MAX_YEARS)), "6")
    periods = NumberField("Number of periods", Kind.COUNT, Limits(ZERO, Decimal(MAX_PERIODS)), "60")
    inflation = NumberField("Inflation", Kind.PERCENT, _RATE, "2.5")
    currency = CurrencyField("Currency", default="USD")
    growth = NumberField("Payment increase", Kind.PERCENT, _RATE, "3")
    growth_as = ChoiceField("Rise with inflation", {"percent": "No", "inflation": "Yes"})
    fee = NumberField("Fee", Kind.PERCENT, _SHARE, "0.5")
    tax = NumberField("Tax on returns", Kind.PERCENT, _SHARE, "15")
    spread = NumberField("Range of rates", Kind.PERCENT, _SHARE, "2")
    rate_type = ChoiceField(
        "Type of rate",
        {"nominal": "Before compounding (nominal)", "effective": "After compounding (APY, AER)"},
    )
    method = ChoiceField(
        "Method", {"equivalent": "One rate for all the money", "separate": "Payments compound separately"}
    )
    mode = ChoiceField("Count time in", {"years": "Years and months", "periods": "Periods, as in a textbook"})
    schedule = ChoiceField("Schedule", {"yearly": "By year", "period": "By period"})
    page = WholeNumberField("Page", Kind.COUNT, Limits(Decimal(1), Decimal(10**9)), "2")

    def process(self, formdata: Any = None, *args: Any, **kwargs: Any) -> None:
        """Only the fields that a query names have anything to read."""
        for name in self._fields.keys() & (formdata or {}).keys():
            getattr(self, name).take(formdata.getlist(name))

    @property
    def in_periods(self) -> bool:
        return self.mode.data == "periods"

    @property
    def uses_rare_options(self) -> bool:
        """Whether one of the options that fold away is set, or is wrong."""
        fields = (self[name] for name in _RARE)
        return any(field.process_errors or (field.data or None) != field.default for field in fields)

    def ignored(self) -> set[str]:
        """The quantity being solved for and the other mode's fields, whatever they hold."""
        names = {*_SOLVED[self.solve.data or "fv"], *(_YEARS_ONLY if self.in_periods else ("periods",))}
        return names | {"growth"} if self.growth_as.data == "inflation" else names

    def problems(self) -> dict[str, str]:
        """One message for each field that is wrong, in the form's order."""
        ignored, missing = self.ignored(), self._missing()
        return {
            name: field.process_errors[0] if field.process_errors else missing[name]
            for name, field in self._fields.items()
            if (field.process_errors or name in missing) and name not in ignored
        }

    def _missing(self) -> dict[str, str]:
        # With the question or the mode unreadable, there is no telling what is required.
        if self.solve.process_errors or self.mode.process_errors:
            return {}
        missing = {}
        if not self.fv.text:
            missing["fv"] = "Enter a target amount, or 0 to end with nothing"
        if not self.rate.text:
            missing["rate"] = "Enter an interest rate"
        if not self.periods.text:
            missing["periods"] = "Enter the number of periods"
        if not (self.years.text or self.months.text):
            missing["years"] = "Enter the number of years or months"
        elif self.months.data and self._years_and_months() > MAX_YEARS:
            field = "years" if self.years.data else "months"
            missing[field] = f"Years and months together must be {MAX_YEARS:,} years or less"
        if self.growth_as.data == "inflation" and not self.inflation.text:
            missing["inflation"] = "Enter an inflation rate for the payment to rise with"
        return missing

    def _years_and_months(self) -> Fraction:
        years = Fraction(self.years.data or 0)
        return years + Fraction(self.months.data) / 12 if self.months.data else years

    def plan(self) -> Plan:
        """Call only when there are no problems."""
        ignored = self.ignored()

        def number(field: NumberField) -> Decimal:
            return ZERO if field.name in ignored else field.data or ZERO

        def amount(field: NumberField) -> Decimal:
            value = number(field)
            return -abs(value) if self[f"{field.name}_as"].data == NEGATIVE[field.name] else value

        def percent(field: NumberField) -> Decimal:
            return number(field).scaleb(-2)

        solve, in_periods = Solve(str(self.solve.data)), self.in_periods
        term = (
            Fraction(number(self.periods)) if in_periods or solve is Solve.TIME else self._years_and_months()
        )
        money = currency(str(self.currency.data))
        return Plan(
            solve=solve,
            pv=amount(self.pv),
            pmt=amount(self.pmt),
            fv=amount(self.fv),
            rate=percent(self.rate),
            term=term,
            rate_is_effective=not in_periods and self.rate_type.data == "effective",
            compounding=1 if in_periods else COMPOUNDINGS[str(self.compounding.data)],
            frequency=1 if in_periods else FREQUENCIES[str(self.frequency.data)],
            in_advance=self.timing.data == "begin",
            separate=not in_periods and self.method.data == "separate",
            inflation=percent(self.inflation),
            growth=percent(self.inflation if self.growth_as.data == "inflation" else self.growth),
            fee=percent(self.fee),
            tax=percent(self.tax),
            spread=None if self.spread.data is None else percent(self.spread),
            in_periods=in_periods,
            currency=money.code,
            places=money.places,
        )

    def show(self, name: str, text: str) -> None:
        """Put a number in its box, moving an amount's minus sign into the choice beside it."""
        field: TypedField[Any] = getattr(self, name)
        field.text = text
        if name in NEGATIVE:
            sign: ChoiceField = getattr(self, f"{name}_as")
            field.text = text.removeprefix("-")
            sign.data = NEGATIVE[name] if text.startswith("-") else next(iter(sign.choices))


class ExplainForm(PlanForm):
    other = NumberField("The other figure", Kind.AMOUNT, Limits(-MAX_BALANCE, MAX_BALANCE), "198,336.16")
