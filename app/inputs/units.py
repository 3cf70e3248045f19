"""Converting what was typed in a person's own units to the units of a plan.

A form does this once its fields are parsed, and before they are validated. A conversion replaces a field's
`data` and records a `conversion` for the page's note, and the box stays as typed. A unit that cannot be
converted is refused. `rate_as_input` goes the other way, to put a solved rate back in its box.
"""

from collections.abc import Mapping
from datetime import date
from decimal import Context, Decimal
from fractions import Fraction

from ..finance.arithmetic import ONE, rounded
from ..finance.dates import Month
from ..finance.rates import COMPOUNDINGS
from .dates import describe_date, describe_moment, is_today, length_between
from .fields import ChoiceField, Conversion, DatedLengthField, DateField, NumberField
from .lengths import describe_length
from .numbers import NumberKind, format_number, names_percent
from .periods import describe_period
from .query import format_reading

# The number of periods in a year, for each value of `rate_per`.
RATE_PERIODS = {"year": 1, "half-year": 2, "quarter": 4, "month": 12, "week": 52, "day": 365}
# The name that a link gives each frequency, by the number of times a year.
FREQUENCY_NAMES = {times: name for name, times in COMPOUNDINGS.items()}

_RATE_PERIOD_NAMES = {times: name for name, times in RATE_PERIODS.items()}
_MONTHLY = 12
_MAX_RATE = 10_000  # percent a year; no calculator takes more, and compounding more gives vast numbers
_INEXACT_RATE_DIGITS = Context(prec=14)  # for a converted rate that has no exact decimal
_SUGGESTED_RATE_DIGITS = Context(prec=5)


# Rates.


def convert_opening_rate(
    field: NumberField, rate_per: ChoiceField, compounded_settings: Mapping[int, Mapping[str, str]]
) -> int:
    """Make the plan's first rate yearly, and return the number of its typed periods in a year.

    For `0.5% a month`, the field's `data` becomes 6, and 12 is returned. A unit typed in the box outranks
    the drop-down `rate_per`, which is then set to match. `compounded_settings` has the parameters that
    compound a yearly rate so many times a year, to offer for `8% quarterly`.
    """
    per_year = _read_rate_period(field, chosen_periods(rate_per), compounded_settings, rate_per.name)
    if field.data is None:
        return chosen_periods(rate_per)
    if per_year in _RATE_PERIOD_NAMES:
        rate_per.choose(_RATE_PERIOD_NAMES[per_year])
    _multiply_rate(field, per_year)
    return per_year


def convert_later_rate(field: NumberField, default_per_year: int, quoted_per_year: int | None = None) -> None:
    """Make the rate of a change yearly. Unless its text names a period, it has `default_per_year` a year.

    `quoted_per_year` is None where the plan's rates are nominal, and the rate is then multiplied up.
    Otherwise it is compounded to the plan's kind of rate: 1 means effective, and 2 half-yearly.
    """
    per_year = _read_rate_period(field, default_per_year, {})
    if (
        field.data is not None
        and quoted_per_year
        and per_year != 1
        and -100 < field.data * per_year <= _MAX_RATE
    ):
        yearly = _INEXACT_RATE_DIGITS.plus(_compound(field.data, per_year, quoted_per_year))
        field.convert(yearly, _describe(field, field.data, per_year), _describe(field, yearly, 1))
    else:
        _multiply_rate(field, per_year)


def chosen_periods(rate_per: ChoiceField) -> int:
    """Return the number of periods in a year that the drop-down beside a rate shows."""
    return RATE_PERIODS[rate_per.data or "year"]


def rate_as_input(yearly: Decimal, rate_per: ChoiceField, later_rates: list[NumberField]) -> dict[str, str]:
    """Return the parameters that put a solved rate in its box, as a yearly one.

    If a later rate takes its unit from the drop-down `rate_per`, that stays, and the rate is put in its unit.
    """
    if all(field.period or not field.typed_text for field in later_rates):
        return {"rate": format_number(yearly), rate_per.name: "year"}
    return {"rate": format_number(_INEXACT_RATE_DIGITS.divide(yearly, chosen_periods(rate_per)))}


def _read_rate_period(
    field: NumberField,
    default_per_year: int,
    compounded_settings: Mapping[int, Mapping[str, str]],
    unit_name: str = "",
) -> int:
    """Return the periods in a year for a rate, and refuse the rate if its text has two readings."""
    period = field.take_period()
    if period is None or field.data is None:
        return 1 if _is_named_annual(field) else default_per_year
    if period.per_year not in FREQUENCY_NAMES:
        _refuse_unless_yearly(field, period.per_year)
    elif period.is_compounding or (period.is_adverb and period.per_year != 1):
        readings = {}
        if not period.is_compounding:
            each_period = _describe(field, field.data, period.per_year)
            readings[each_period] = _rate_reading(field, period.per_year, unit_name, {})
        yearly = _describe(field, field.data, 1)
        settings = compounded_settings.get(period.per_year, {})
        if settings:
            yearly += f", compounded {FREQUENCY_NAMES[period.per_year]}"
        readings[yearly] = _rate_reading(field, 1, unit_name, settings)
        if period.is_compounding:
            field.refuse(
                f"{field.label.text} takes the rate without its compounding. Choose {yearly}", readings
            )
        else:
            field.refuse(f"{field.label.text} could mean {', or '.join(readings)}", readings)
    return period.per_year


def _is_named_annual(rate: NumberField) -> bool:
    """Return whether a rate was typed with APR, APY or AER, each of which says “annual”."""
    return bool(rate.parsed and rate.parsed.unit)


def _rate_reading(field: NumberField, per_year: int, unit_name: str, settings: Mapping[str, str]) -> str:
    """Return the value of the button that corrects a rate's period.

    It sets the drop-down beside the rate if that offers the period. Otherwise it writes the period in the
    box, as in `8% a fortnight`.
    """
    assert field.data is not None
    if unit_name and per_year in _RATE_PERIOD_NAMES:
        return format_reading(field.format(field.data), {unit_name: _RATE_PERIOD_NAMES[per_year], **settings})
    return _describe(field, field.data, per_year)


def _multiply_rate(field: NumberField, per_year: int) -> None:
    if field.data is not None and per_year != 1:
        yearly = field.data * per_year
        field.convert(yearly, _describe(field, field.data, per_year), _describe(field, yearly, 1))


def _compound(percent: Decimal, per_year: int, quoted_per_year: int = 1) -> Decimal:
    """Return the yearly rate, compounded `quoted_per_year` times, that earns as much as a rate a period."""
    growth = (ONE + percent / 100) ** (Decimal(per_year) / quoted_per_year)
    return (growth - ONE) * quoted_per_year * 100


# Amounts.


def convert_amount(field: NumberField, default_per_year: int, plan_per_year: int) -> None:
    """Convert an amount to one that falls due `plan_per_year` times a year, rounded to the cent.

    It is for `default_per_year` periods a year unless it names its own.
    """
    period = field.take_period()
    per_year = period.per_year if period else default_per_year
    if field.data is not None and per_year != plan_per_year:
        amount = _spread(field, per_year, plan_per_year)
        field.convert(amount, _describe(field, field.data, per_year), _describe(field, amount, plan_per_year))


def convert_to_monthly(field: NumberField, unit: ChoiceField, choices: tuple[str, str]) -> None:
    """Make an amount monthly.

    `unit` is the drop-down beside it, and `choices` are its values for a month and a year. A unit typed in
    the box outranks the drop-down, which is then set to match.
    """
    month, year = choices
    if field.period:
        unit.choose(year if field.period.per_year == 1 else month)
    convert_amount(field, 1 if unit.data == year else _MONTHLY, _MONTHLY)


def check_payment_period(field: NumberField, per_year: int, frequency: ChoiceField | None = None) -> None:
    """Refuse a payment that names a period other than its own, and offer each way to make the two agree.

    `frequency` is the drop-down that sets how often it is paid, if any does.
    """
    period = field.take_period()
    if period is None or field.data is None or period.per_year == per_year:
        return
    typed = _describe(field, field.data, period.per_year)
    readings = {}
    frequency_name = FREQUENCY_NAMES.get(period.per_year, "")
    if frequency and frequency_name in frequency.choices:
        readings[typed] = format_reading(field.format(field.data), {frequency.name: frequency_name})
    amount = _spread(field, period.per_year, per_year)
    readings[_describe(field, amount, per_year)] = field.format(amount)
    problem = f"{field.label.text} is {typed}, but it is set to be paid once {describe_period(per_year)}"
    field.refuse(f"{problem}. Choose {', or '.join(readings)}", readings)


def _spread(field: NumberField, per_year: int, plan_per_year: int) -> Decimal:
    """Return the amount that makes the same yearly total at the plan's frequency."""
    assert field.data is not None
    return rounded(field.data * per_year / plan_per_year, field.meta.number_format.places)


# Units where none belongs.


def keep_per_period(field: NumberField) -> None:
    """Accept any unit on a textbook's rate or payment, which is always for one period, and say that it is."""
    period = field.take_period()
    if field.data is None:
        return
    is_percent = field.kind is NumberKind.PERCENT
    if period or (is_percent and _is_named_annual(field)):
        figure = field.format(field.data) + ("%" if is_percent else "")
        field.convert(field.data, field.typed_text, f"{figure} a period")


def refuse_unused_period(field: NumberField) -> None:
    """Refuse a number whose period no conversion has taken. Any percentage may be said to be yearly."""
    period = field.take_period()
    if period is None or field.data is None:
        return
    if field.kind is NumberKind.PERCENT:
        if period.per_year != 1:
            _refuse_unless_yearly(field, period.per_year)
        return
    number = field.format(field.data)
    noun = "a single amount" if field.kind is NumberKind.AMOUNT else "a count"
    problem = f"{field.label.text} is {noun}, so it cannot be “{describe_period(period.per_year)}”"
    field.refuse(f"{problem}. Enter just the number", {f"use {number}": number})


def _refuse_unless_yearly(field: NumberField, per_year: int) -> None:
    """Refuse a percentage that is for a shorter period than a year, and offer its yearly figure."""
    assert field.data is not None
    if field.is_share and not names_percent(field.typed_text):
        problem = f"{field.label.text} is a percentage, not an amount {describe_period(per_year)}"
        field.refuse(f"{problem}. Enter it like {field.format(field.example)}%")
        return
    if field.is_share:
        typed = _describe(field, field.data, per_year)
        yearly = _describe(field, field.data, 1)
        message = f"{field.label.text} is a share, so {typed} is also {yearly}. Enter just the percentage"
        field.refuse(message, {yearly: field.format(field.data)})
        return
    figures = [field.data * per_year]
    problem = f"{_describe(field, field.data, per_year)} is {_describe(field, figures[0], 1)}"
    if -100 < figures[0] <= _MAX_RATE:
        compounded = _SUGGESTED_RATE_DIGITS.plus(_compound(field.data, per_year))
        figures.append(compounded)
        problem += f", or {field.format(compounded)}% if it compounds"
    readings = {_describe(field, figure, 1): field.format(figure) for figure in figures}
    field.refuse(f"{field.label.text} must be for a year. {problem}", readings)


def _describe(field: NumberField, value: Decimal, per_year: int) -> str:
    """Return a percentage or an amount with its period: `0.5% a month`, `$1,200 a year`."""
    if field.kind is NumberKind.PERCENT:
        return f"{field.format(value)}% {describe_period(per_year)}"
    number_format = field.meta.number_format
    money = f"{number_format.prefix}{field.format(abs(value))}{number_format.suffix}"
    return f"{'−' if value < 0 else ''}{money} {describe_period(per_year)}"


# Dates.


def convert_date_to_length(field: DatedLengthField, start: date | Month | None, *, in_days: bool) -> None:
    """Make a typed month or date the time since `start`.

    Between two whole dates that is whole months and odd days, or with `in_days` just the days.
    """
    moment = field.moment
    if moment is None or field.data is None:
        return
    label = field.label.text
    if start is None:
        noun = "a date" if isinstance(moment, date) else "a month"
        field.refuse(f"{label} is {noun}, so enter the start date under More options")
        return

    if in_days and isinstance(start, date) and isinstance(moment, date):
        days = (moment - start).days
        length = Fraction(days, 365)
        words = "1 day" if days == 1 else f"{days} days"
    else:
        length = length_between(start, moment)
        words = describe_length(length)
    if length < 0:
        field.refuse(f"{label} must not be before the start, which is {describe_moment(start)}")
        return

    meaning = f"{words} after the start" if length else "the start"
    if isinstance(start, date) != isinstance(moment, date):
        whole_date = start if isinstance(start, date) else moment
        assert isinstance(whole_date, date)
        meaning += f", in whole months (the day of {describe_date(whole_date)} is dropped)"
    typed = f"today, {describe_moment(moment)}," if is_today(field.typed_text) else describe_moment(moment)
    field.convert(length, typed, meaning)


def convert_to_day(field: DateField | DatedLengthField) -> date | None:
    """Return the date in a box that needs a whole one, if it has any. A month is its first day."""
    moment = field.data if isinstance(field, DateField) else field.moment
    if moment is None:
        return None
    if isinstance(moment, date):
        if is_today(field.typed_text):
            field.conversion = Conversion("today", describe_date(moment))
        return moment
    day = date(moment.year, moment.month, 1)
    field.conversion = Conversion(describe_moment(moment), describe_date(day))
    return day
