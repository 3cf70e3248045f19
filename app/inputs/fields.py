"""WTForms fields that keep what was typed and never turn bad input into a default, and their validators.

The fields read three settings from their form's `meta`, which `form.build_parsing_meta` describes.
"""

import re
import unicodedata
from collections.abc import Callable, Mapping
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cache
from types import MappingProxyType
from typing import Any, Generic, TypeVar

from wtforms import Field, ValidationError
from wtforms.form import BaseForm

from ..finance.dates import Month
from ..finance.limits import MAX_AMOUNT, MAX_RATE
from .currencies import CURRENCY_CODES, currencies_for, get_currency, offered_currencies
from .dates import AmbiguousDate, describe_date, format_month, parse_date, parse_month
from .lengths import describe_length, length_to_decimal, parse_length, parse_periods, split_into_units
from .locales import OFFERED_LOCALES, NumberFormat, normalize_tag
from .numbers import (
    MAX_DECIMALS,
    AmbiguousNumber,
    NumberKind,
    ParsedNumber,
    ParseError,
    TooPrecise,
    format_number,
    number_in_words,
    parse_number,
)

MAX_LENGTH = 64  # characters in a field
_MIN_YEAR = 1900
_MAX_YEAR = 2200

Value = TypeVar("Value")
DateOrMonth = TypeVar("DateOrMonth", date, Month)


class ParsedField(Field, Generic[Value]):
    """The base of every field here. A subclass supplies `parse`, and usually `format`.

    `data` is the parsed value. It is the field's default when the box is blank, and None when the text
    cannot be read.
    """

    data: Value | None
    uses_keypad = False  # whether a phone's keypad, with no minus and no letters, is enough
    error_message = ""  # the message to show beside the field
    # When the text could mean two things: each meaning in words, with text that can mean only that.
    readings: Mapping[str, str] = MappingProxyType({})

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
        value, *repeats = [self.parse(text.strip()) for text in texts]
        if any(repeat != value for repeat in repeats):
            raise ValueError(f"{self.label.text} has two different values in the link. Keep one")
        self.data = value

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

    def ambiguous_date_error(self, error: AmbiguousDate) -> ValueError:
        """Store both readings of a date for the page to offer, and return the error that names them."""
        self.readings = {describe_date(day): day.isoformat() for day in error.readings}
        return ValueError(f"{self.label.text} could mean {' or '.join(self.readings)}")

    def _too_precise_error(self) -> ValueError:
        return ValueError(f"{self.label.text} must have {MAX_DECIMALS} decimal places or fewer")


class NumberField(ParsedField[Decimal]):
    """An amount, a percentage or a count. `example` is a valid value for error messages to suggest."""

    parsed: ParsedNumber | None = None  # everything that parsing found, such as a currency sign

    def __init__(self, label: str, kind: NumberKind, *, example: str, **options: Any) -> None:
        super().__init__(label, **options)
        self.kind = kind
        self.example = Decimal(example)
        self.uses_keypad = bool(self.flags.never_negative)

    def parse(self, text: str) -> Decimal:
        label = self.label.text
        try:
            return self.parse_value(text)
        except ParseError:
            raise ValueError(f"{label} must be a number, like {self.format(self.example)}") from None
        except TooPrecise:
            raise self._too_precise_error() from None
        except AmbiguousNumber as error:
            self.readings = {
                number_in_words(value): format_number(value, NumberKind.AMOUNT) for value in error.readings
            }
            raise ValueError(f"{label} could mean {', or '.join(self.readings)}") from None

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
        return self.typed_text != format_number(amount.value, NumberKind.AMOUNT)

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
            if self.in_periods:
                return parse_periods(text, self.meta.parse_context)
            return parse_length(text, self.meta.parse_context)
        except ParseError:
            if self.in_periods:
                expected = "a number of periods, like 12"
            else:
                expected = "a length of time, like 5 years or 18 months"
            raise ValueError(f"{self.label.text} must be {expected}") from None
        except TooPrecise:
            raise self._too_precise_error() from None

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


class _CalendarField(ParsedField[DateOrMonth]):
    """The error messages and the range of years that date and month fields share."""

    def _parse_with(self, parser: Callable[[str, str], DateOrMonth], text: str, expected: str) -> DateOrMonth:
        """Parse text with `parse_date` or `parse_month`. `expected` completes “<label> must be …”."""
        try:
            value = parser(text, self.meta.language)
        except AmbiguousDate as error:
            raise self.ambiguous_date_error(error) from None
        except ParseError:
            raise ValueError(f"{self.label.text} must be {expected}") from None
        if not _MIN_YEAR <= value.year <= _MAX_YEAR:
            raise ValueError(f"{self.label.text} must be from {_MIN_YEAR} to {_MAX_YEAR}")
        return value


class DateField(_CalendarField[date]):
    """A day on the calendar."""

    def parse(self, text: str) -> date:
        return self._parse_with(parse_date, text, "a date on the calendar, like 15 Jan 2027")

    def format(self, value: date) -> str:
        return describe_date(value, short=True)


class MonthField(_CalendarField[Month]):
    """A month of a particular year."""

    def parse(self, text: str) -> Month:
        return self._parse_with(parse_month, text, "a year and month, like 2027-03")

    def format(self, value: Month) -> str:
        return format_month(value)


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
SHARE_RANGE = InRange(0, 100)  # in percent, for a part of a whole such as a tax or a fee
