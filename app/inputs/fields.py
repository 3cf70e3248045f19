"""WTForms fields that keep what was typed and never turn bad input into a default, and their validators.

The fields read their settings from their form's `meta`, which `build_parsing_meta` in `form.py` describes.
"""

import re
import unicodedata
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cache
from types import MappingProxyType
from typing import Any, Generic, NamedTuple, TypeVar

from wtforms import Field, ValidationError
from wtforms.form import BaseForm

from ..finance.dates import Month
from ..finance.limits import MAX_AMOUNT, MAX_BALANCE, MAX_RATE
from .currencies import CURRENCY_CODES, currencies_for, get_currency, offered_currencies
from .dates import (
    AmbiguousDate,
    ShortYear,
    describe_date,
    describe_moment,
    format_moment,
    is_today,
    looks_like_date,
    parse_date_or_month,
)
from .lengths import (
    describe_length,
    format_length,
    length_to_decimal,
    parse_length,
    parse_periods,
    split_into_units,
)
from .locales import OFFERED_LOCALES, NumberFormat, normalize_tag
from .numbers import (
    MAX_DECIMALS,
    YEAR_PATTERN,
    AmbiguousNumber,
    NumberKind,
    ParsedNumber,
    ParseError,
    TooPrecise,
    format_amount,
    format_number,
    number_in_words,
    parse_number,
)
from .periods import Period, describe_period, split_period
from .unreadable import describe_problem

MAX_LENGTH = 64  # characters in a field
_MIN_YEAR = 1900
_MAX_YEAR = 2200

_PLAIN_NUMBER = re.compile(r"[-\d.,]+")
# Links write lengths such as 10.2083, so that is a decimal, though it could be October 2083.
_DECIMAL_LIKE_A_MONTH = re.compile(f"(?:[1-9]|1[0-2])[.,]{YEAR_PATTERN}")
# 12/28 is a fraction, though it could be December 2028. So is 13/2030, though it is probably a slip.
_FRACTION_LIKE_A_MONTH = re.compile(rf"(?:[1-9]|1[0-2])/[2-9]\d|\d\d/{YEAR_PATTERN}")
_DATE_IN_EIGHT_DIGITS = re.compile("[0-9]{8}")
_LEADING_PREPOSITION = re.compile(r"^(?:after|in|for|over) ", re.IGNORECASE)

Value = TypeVar("Value")


class Conversion(NamedTuple):
    """What a field's text said and what that was converted to, in words for a note."""

    typed: str
    meaning: str


class ParsedField(Field, Generic[Value]):
    """The base of every field here. A subclass supplies `parse`, and usually `format`.

    `data` is the parsed value. It is the field's default when the box is blank, and None when the text
    cannot be read.
    """

    data: Value | None
    uses_keypad = False  # whether a phone's keypad, with no minus and no letters, is enough
    error_message = ""  # the message to show beside the field
    # A reading is one thing that refused text may have meant, which the page offers as a button. Each is
    # keyed by the button's words, and its value is text that can mean only that (see `format_reading`).
    readings: Mapping[str, str] = MappingProxyType({})
    conversion: Conversion | None = None  # set if `data` is in other units than the text

    def parse(self, text: str) -> Value:
        """Return the value of non-blank text, or raise ValueError with the message to show."""
        raise NotImplementedError

    def format(self, value: Value) -> str:
        """Return a value as the field's box shows it. `parse` must be able to read it back."""
        return str(value)

    def process_formdata(self, valuelist: list[str]) -> None:
        """Set `data` from the query's values for this name. WTForms records a ValueError as an error."""
        if not valuelist:
            return
        texts = [text for text in valuelist if text.strip()]
        if not texts:
            return
        # Drop the default first, so that bad input cannot fall back to it.
        self.data = None
        if any(len(text) > MAX_LENGTH for text in texts):
            raise ValueError(f"{self.label.text} must be {MAX_LENGTH} characters or fewer")
        meanings = [(self.parse(text.strip()), self.typed_unit) for text in texts]
        if any(meaning != meanings[0] for meaning in meanings):
            raise ValueError(f"{self.label.text} has two different values in the link. Keep one")
        self.data, _ = meanings[0]

    @property
    def typed_unit(self) -> object:
        """Whatever the text last parsed said besides its value, such as a period or a date."""
        return None

    @property
    def typed_text(self) -> str:
        """The text exactly as the query gave it, or an empty string if the box was blank or absent."""
        for text in self.raw_data or ():
            if text.strip():
                return str(text)
        return ""

    @property
    def display_text(self) -> str:
        """The text to show in the box: what was typed, or else the formatted value."""
        if typed_text := self.typed_text:
            return typed_text
        return "" if self.data is None else self.format(self.data)

    @property
    def is_in_doubt(self) -> bool:
        """Whether the text could be read, but may not mean what the person intended."""
        return False

    def set_value(self, value: Value | None) -> None:
        """Set the value and forget what was typed, so that the box shows the value formatted."""
        self.data = value
        self.raw_data = []

    def convert(self, value: Value, typed: str, meaning: str) -> None:
        """Replace `data` with its equivalent in the plan's units, and leave the box as typed.

        `typed` and `meaning` are the two in words, such as "1% a month" and "12% a year", for a note.
        """
        self.data = value
        self.conversion = Conversion(typed, meaning)

    def refuse(self, message: str, readings: Mapping[str, str] | None = None) -> None:
        """Reject text that parsed, as if it had not. `readings` are the corrections to offer."""
        self.data = None
        self.process_errors = [message]
        self.readings = readings or {}

    def tidy(self, *, has_new_format: bool) -> None:
        """Rewrite valid text in the form's number format, where that helps.

        `has_new_format` says that the text was typed in another format, and so could be misread if it stayed.
        """

    def _parse_date_or_month(self, text: str) -> date | Month:
        """Return a date or a month. Raise ParseError if the text was not meant as either."""
        label = self.label.text
        try:
            return parse_date_or_month(text, self.meta.language)
        except AmbiguousDate as error:
            self.readings = {describe_date(day): day.isoformat() for day in error.readings}
            raise ValueError(f"{label} could mean {' or '.join(self.readings)}") from None
        except ShortYear:
            raise ValueError(f"{label} looks like a date. Write the year in full, like June 2030") from None
        except ParseError:
            if looks_like_date(text, self.meta.language):
                raise ValueError(f"{label} must be a date on the calendar, like 15 Jan 2027") from None
            raise

    def _tidy_date(self, moment: date | Month, *, has_new_format: bool) -> None:
        """Write a date in words if a link gave it in digits, or if a new locale could read it differently."""
        is_from_link = not self.meta.is_from_page and self.typed_text == format_moment(moment)
        if is_from_link or (has_new_format and not is_today(self.typed_text)):
            self.raw_data = [describe_moment(moment, short=True)]

    def _unreadable_error(self, text: str, kind: NumberKind, advice: str) -> ValueError:
        """Return the error that says why text cannot be read. `advice` completes “Enter …”."""
        problem = describe_problem(text, kind, self.meta.language, is_length=isinstance(self, LengthField))
        return ValueError(f"{self.label.text} {problem}. Enter {advice}")

    def _too_precise_error(self) -> ValueError:
        return ValueError(f"{self.label.text} must have {MAX_DECIMALS} decimal places or fewer")


class NumberField(ParsedField[Decimal]):
    """An amount, a percentage or a count. `example` is a valid value for error messages to suggest.

    `own_unit` is a pattern for words that only repeat the label, such as "months". `is_share` marks a
    percentage that has no period, such as a tax rate. The text may also name a period, such as "a month",
    which the form hands to `units.py` to convert or refuse. Every number field needs an `InRange` validator.
    """

    parsed: ParsedNumber | None = None  # everything that parsing found, such as a currency sign
    period: Period | None = None
    _is_period_taken = False

    def __init__(
        self,
        label: str,
        kind: NumberKind,
        *,
        example: str,
        own_unit: str = "",
        is_share: bool = False,
        **options: Any,
    ) -> None:
        super().__init__(label, **options)
        self.kind = kind
        self.example = Decimal(example)
        self.own_unit = own_unit
        self.is_share = is_share
        self.uses_keypad = bool(self.flags.never_negative)

    def parse(self, text: str) -> Decimal:
        self.period = None
        if self.own_unit:
            text = re.sub(rf"(?<=\S)[\s-]*(?:{self.own_unit})\.?$", "", text, flags=re.IGNORECASE)
        try:
            try:
                return self.parse_value(text)
            except ParseError:
                number, self.period = split_period(text)
                return self.parse_value(number)
        except ParseError:
            raise self._unreadable_error(text, self.kind, self._advice) from None
        except TooPrecise:
            raise self._too_precise_error() from None
        except AmbiguousNumber as error:
            self.readings = {
                number_in_words(value): self._with_period(format_amount(value)) for value in error.readings
            }
            raise ValueError(f"{self.label.text} could mean {', or '.join(self.readings)}") from None

    def process_formdata(self, valuelist: list[str]) -> None:
        """Set `data`, but refuse at once a number so far past its limit that it is not worth converting."""
        super().process_formdata(valuelist)
        if self.data is not None and self.data.copy_abs() > MAX_BALANCE:
            self.validate(BaseForm({}))
            self.refuse(self.errors[0])

    @property
    def _advice(self) -> str:
        noun = "a percentage" if self.kind is NumberKind.PERCENT else "a number"
        return f"{noun}, like {self.format(self.example)}"

    @property
    def typed_unit(self) -> Period | None:
        return self.period

    def take_period(self) -> Period | None:
        """Return the typed period, the first time only, so that just one conversion deals with it."""
        period = None if self._is_period_taken else self.period
        self._is_period_taken = True
        return period

    def _with_period(self, number: str) -> str:
        return f"{number} {describe_period(self.period.per_year)}" if self.period else number

    def tidy(self, *, has_new_format: bool) -> None:
        # Doubtful text stays, so that the note about it stays too.
        if self.parsed is None or self.is_in_doubt:
            return
        if self.kind is NumberKind.AMOUNT:
            should_rewrite = has_new_format or not self.period
        else:
            # A rate such as “5½” is clearer as it was typed.
            should_rewrite = bool(_PLAIN_NUMBER.fullmatch(self.typed_text))
        if should_rewrite:
            self.raw_data = [self._with_period(self.format(self.parsed.value))]

    def parse_value(self, text: str) -> Decimal:
        """Return the number in `text`. A subclass may override this, and `parse` still words its errors."""
        self.parsed = parse_number(text, self.kind, self.meta.parse_context)
        return self.parsed.value

    def format(self, value: Decimal) -> str:
        number_format: NumberFormat = self.meta.number_format
        plain_text = format_number(Decimal(value))
        if self.kind is not NumberKind.AMOUNT:
            return number_format.localize_decimal_points(plain_text)

        whole, _, decimals = plain_text.partition(".")
        if decimals:
            decimals = decimals.ljust(number_format.places, "0")
        # 12.345 could be read as thousands, so it gets a fourth decimal unless the currency settles that.
        looks_like_thousands = len(whole.lstrip("-")) <= 3 and len(decimals) == 3
        expects_three_decimals = number_format.places == 3 and number_format.decimal != ","
        if looks_like_thousands and not expects_three_decimals:
            decimals += "0"
        return number_format.format_grouped(Decimal(f"{whole}.{decimals}"))

    @property
    def other_currency(self) -> str:
        """The code of the currency whose sign was typed, or an empty string if it could be the plan's own."""
        amount = self._typed_amount
        if amount is None:
            return ""
        number_format: NumberFormat = self.meta.number_format
        if amount.unit in ("", number_format.symbol):
            return ""
        codes = currencies_for(amount.unit)
        if not codes or number_format.parse_context.currency in codes:
            return ""
        return codes[0]

    @property
    def has_foreign_mark(self) -> bool:
        """Whether an amount was typed with a decimal mark that the named locale does not use."""
        amount = self._typed_amount
        if amount is None or not self.meta.language:
            return False
        context = self.meta.parse_context
        locale_decimal = "," if context.has_decimal_comma else "."
        if amount.lone_mark in ("", context.money_decimal, locale_decimal):
            return False
        # Links are written with a decimal point in every locale, so their form raises no doubt.
        return self.typed_text != format_amount(amount.value)

    @property
    def is_in_doubt(self) -> bool:
        return bool(self.other_currency) or self.has_foreign_mark

    @property
    def _typed_amount(self) -> ParsedNumber | None:
        """What parsing found, if this field is an amount and its box still holds the typed text."""
        if self.kind is NumberKind.AMOUNT and self.parsed and self.typed_text:
            return self.parsed
        return None


class LengthField(ParsedField[Fraction]):
    """A length of time in years, which may be typed with months and days; or a number of periods.

    `with_unit=False` is for a narrow box whose label already gives the unit as years.
    """

    def __init__(
        self, label: str, *, in_periods: bool = False, with_unit: bool = True, **options: Any
    ) -> None:
        super().__init__(label, **options)
        self.in_periods = in_periods
        self.with_unit = with_unit

    def parse(self, text: str) -> Fraction:
        try:
            return self.parse_value(text)
        except ParseError:
            raise self._unreadable_error(text, NumberKind.COUNT, self.advice) from None
        except TooPrecise:
            raise self._too_precise_error() from None

    def parse_value(self, text: str) -> Fraction:
        """Return the length in `text`. A subclass may override this, and `parse` still words its errors."""
        text = _LEADING_PREPOSITION.sub("", text)
        if self.in_periods:
            return parse_periods(text, self.meta.parse_context)
        return parse_length(text, self.meta.parse_context)

    @property
    def advice(self) -> str:
        """What the box takes, for a message about text that cannot be read."""
        if self.in_periods:
            return "a number of periods, like 12"
        return "a length of time, like 5 years or 18 months"

    @property
    def is_fraction_like_a_month(self) -> bool:
        """Whether the text was read as a fraction, but has the form of a month and year, as 12/28 has."""
        return not self.typed_unit and bool(_FRACTION_LIKE_A_MONTH.fullmatch(self.typed_text.strip()))

    @property
    def is_decimal_like_a_month(self) -> bool:
        """Whether the text was read as a decimal, but has the form of a month and year, as 6.2030 has."""
        return bool(_DECIMAL_LIKE_A_MONTH.fullmatch(self.typed_text.strip()))

    def tidy(self, *, has_new_format: bool) -> None:
        if self.data is None or self.is_decimal_like_a_month:
            return
        # A bare number gains its unit where the label has none. Anything else that a person typed stays.
        is_bare = bool(_PLAIN_NUMBER.fullmatch(self.typed_text))
        is_from_link = not self.meta.is_from_page and (is_bare or self.typed_text == format_length(self.data))
        if is_from_link or (is_bare and (self.with_unit or has_new_format)):
            self.set_value(self.data)

    def format(self, value: Fraction) -> str:
        value = Fraction(value)
        if self.in_periods:
            noun = "period" if value == 1 else "periods"
            text = f"{format_number(length_to_decimal(value))} {noun}"
        elif self.with_unit:
            text = describe_length(value)
        elif split_into_units(value).keys() == {"years"}:
            text = format_number(length_to_decimal(value))
        else:
            # Months or days need their units, which are abbreviated to fit the narrow box.
            text = re.sub("years?", "yr", describe_length(value))
            text = re.sub("months?", "mo", text)
        number_format: NumberFormat = self.meta.number_format
        return number_format.localize_decimal_points(text)


class DatedLengthField(LengthField):
    """A length of time from the start of a plan, or the month or date at which that time is up.

    A month or date is kept in `moment`. `data` is then 0 until the form converts it.
    """

    moment: date | Month | None = None

    def parse_value(self, text: str) -> Fraction:
        self.moment = None
        if self.in_periods:
            return super().parse_value(text)
        try:
            if not _DATE_IN_EIGHT_DIGITS.fullmatch(text):
                return self._parse_unless_year(text)
        except ParseError:
            pass
        self.moment = self._parse_date_or_month(text)
        return Fraction(0)

    def _parse_unless_year(self, text: str) -> Fraction:
        length = super().parse_value(text)
        if length.denominator == 1 and _MIN_YEAR <= length <= _MAX_YEAR and text.endswith(str(length)):
            raise ValueError(f"{self.label.text} looks like a year. Add its month, like June {length}")
        return length

    @property
    def advice(self) -> str:
        if self.in_periods:
            return super().advice
        return "a length of time or a date, like 5 years, 18 months or June 2030"

    @property
    def typed_unit(self) -> date | Month | None:
        return self.moment

    def tidy(self, *, has_new_format: bool) -> None:
        if self.moment:
            self._tidy_date(self.moment, has_new_format=has_new_format)
        else:
            super().tidy(has_new_format=has_new_format)


class MomentField(DatedLengthField):
    """When a change happens. `now` is the start."""

    def parse_value(self, text: str) -> Fraction:
        if text.lower() == "now":
            self.moment = None
            return Fraction(0)
        return super().parse_value(text)

    def format(self, value: Fraction) -> str:
        return super().format(value) if value else "now"


class NameField(ParsedField[str]):
    """The name that a person gives a plan."""

    def parse(self, text: str) -> str:
        """Return the name on one line, without the control characters that a file cannot hold."""
        characters = []
        for char in text:
            # Format characters (Cf) are invisible, but emoji and some scripts need them.
            is_allowed = char.isprintable() or unicodedata.category(char) == "Cf"
            characters.append(char if is_allowed else " ")
        return " ".join("".join(characters).split())


class DateField(ParsedField[date | Month]):
    """A day on the calendar, or a month with no day."""

    def parse(self, text: str) -> date | Month:
        label = self.label.text
        try:
            moment = self._parse_date_or_month(text)
        except ParseError:
            raise ValueError(f"{label} must be a date or a month, like 15 Jan 2027 or March 2027") from None
        if not _MIN_YEAR <= moment.year <= _MAX_YEAR:
            raise ValueError(f"{label} must be from {_MIN_YEAR} to {_MAX_YEAR}")
        if is_today(text):
            self.conversion = Conversion("today", describe_moment(moment))
        return moment

    def format(self, value: date | Month) -> str:
        return describe_moment(value, short=True)

    def tidy(self, *, has_new_format: bool) -> None:
        if self.data:
            self._tidy_date(self.data, has_new_format=has_new_format)


class ChoiceField(ParsedField[str]):
    """One value from a list. `choices` maps each value to its label, and the first is the usual default."""

    def __init__(self, label: str, choices: Mapping[str, str], *, default: str = "", **options: Any) -> None:
        super().__init__(label, default=default or next(iter(choices)), **options)
        self.choices = choices

    def parse(self, text: str) -> str:
        if text.lower() not in self.choices:
            *others, last = self.choices
            raise ValueError(f"{self.label.text} must be {', '.join(others)} or {last}, not “{text}”")
        return text.lower()

    def choose(self, value: str) -> None:
        """Select the value that another field implies. An invalid choice stays, to be corrected."""
        if self.data is not None:
            self.set_value(value)

    def label_for(self, unlisted: str) -> str:
        """Return the label for a value that a link gave but `choices` lacks, so that the list can show it."""
        return unlisted

    @property
    def chosen(self) -> str:
        """The value to show as selected. An invalid one is kept as typed, so that it can be corrected."""
        return self.typed_text if self.data is None else self.data


class CurrencyField(ChoiceField):
    """A currency code. The list offers those in use today, and a link may name a withdrawn one too."""

    def __init__(self, label: str, **options: Any) -> None:
        super().__init__(label, _currency_choices(), **options)

    def parse(self, text: str) -> str:
        if text.upper() not in CURRENCY_CODES:
            raise ValueError(f"{self.label.text} must be a three-letter code, like USD or EUR, not “{text}”")
        return text.upper()

    def label_for(self, unlisted: str) -> str:
        return _currency_label(unlisted) if unlisted in CURRENCY_CODES else unlisted


@cache
def _currency_choices() -> dict[str, str]:
    return {currency.code: _currency_label(currency.code) for currency in offered_currencies()}


def _currency_label(code: str) -> str:
    return f"{code} – {get_currency(code).name}"


class LocaleField(ChoiceField):
    """A language tag. The list offers common ones, and a link may name any whose language is known."""

    def __init__(self, label: str, **options: Any) -> None:
        super().__init__(label, OFFERED_LOCALES, **options)

    def parse(self, text: str) -> str:
        tag = normalize_tag(text)
        if not tag:
            raise ValueError(f"{self.label.text} must be a language and country, like de-DE, not “{text}”")
        return tag


class InRange:
    """A validator that keeps a number or a length from `lowest` to `highest`.

    With `above`, `lowest` itself is refused, which WTForms's NumberRange cannot do. `unit` follows the
    limit in the message, as in "1,000 years or less".
    """

    def __init__(
        self, lowest: Decimal | int, highest: Decimal | int, *, above: bool = False, unit: str = ""
    ) -> None:
        self.lowest = lowest
        self.highest = highest
        self.excludes_lowest = above
        self.unit = unit
        # WTForms copies these to the `flags` of each field that uses the validator.
        self.field_flags = {"never_negative": lowest >= 0}

    def __call__(self, form: BaseForm, field: NumberField | LengthField) -> None:
        if field.data is None:
            return
        if field.data > self.highest:
            requirement = f"{self._format_limit(self.highest, field)} or less"
        elif self.excludes_lowest and field.data <= self.lowest:
            requirement = f"above {self._format_limit(self.lowest, field)}"
        elif field.data < self.lowest:
            requirement = f"{self._format_limit(self.lowest, field)} or more"
        else:
            return
        if conversion := field.conversion:
            requirement += f", and {conversion.typed} is {conversion.meaning}"
        raise ValidationError(f"{field.label.text} must be {requirement}")

    def _format_limit(self, limit: Decimal | int, field: NumberField | LengthField) -> str:
        number_format: NumberFormat = field.meta.number_format
        is_percent = isinstance(field, NumberField) and field.kind is NumberKind.PERCENT
        unit = "%" if is_percent else self.unit
        return f"{number_format.format_grouped(Decimal(limit))}{unit}".replace("-", "−")


class Required:
    """A validator that refuses a blank field. Unlike WTForms's DataRequired, it accepts 0."""

    def __init__(self, message: str) -> None:
        self.message = message

    def __call__(self, form: BaseForm, field: ParsedField[Any]) -> None:
        # Unreadable text also leaves `data` as None, but has its own message already.
        if field.data is None and not field.errors:
            raise ValidationError(self.message)


def whole_number(form: BaseForm, field: NumberField) -> None:
    """Refuse a number that has a fractional part. This is a validator."""
    if field.data is not None and field.data != field.data.to_integral_value():
        raise ValidationError(f"{field.label.text} must be a whole number, like {field.example}")


AMOUNT_RANGE = InRange(-MAX_AMOUNT, MAX_AMOUNT)
RATE_RANGE = InRange(-100, MAX_RATE * 100, above=True)  # in percent
ZERO_TO_100_PERCENT = InRange(0, 100)
