"""Form fields that keep what was typed, and never turn bad input into a default."""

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
from .currencies import CODES, currencies_for, currency, offered
from .dates import AmbiguousDate, describe_date, format_month, parse_date, parse_month
from .lengths import describe_length, parse_length, parse_periods, split_into_units, to_decimals
from .locales import OFFERED, NumberFormat, known_tag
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

MAX_LENGTH = 64

Value = TypeVar("Value")
When = TypeVar("When", date, Month)


class ParsedField(Field, Generic[Value]):
    """`data` is what the field means: its default when blank, and None when unreadable."""

    data: Value | None
    uses_keypad = False  # whether a keypad with no minus and no letters will do
    error_message = ""  # the message to show beside it
    readings: Mapping[str, str] = MappingProxyType({})  # where what was typed has two: name and plain text

    def parse(self, text: str) -> Value:
        raise NotImplementedError

    def format(self, value: Value) -> str:
        return str(value)

    @property
    def typed_text(self) -> str:
        """The text as it came, or nothing when the query gave none."""
        return next((text for text in self.raw_data if text.strip()), "") if self.raw_data else ""

    @property
    def display_text(self) -> str:
        """What its box shows."""
        return self.typed_text or ("" if self.data is None else self.format(self.data))

    def set_value(self, value: Value | None) -> None:
        """Replace whatever was typed."""
        self.data, self.raw_data = value, []

    @property
    def is_in_doubt(self) -> bool:
        """Whether what was typed could be read, but may not have been meant."""
        return False

    def ambiguous_date_error(self, dates: AmbiguousDate) -> ValueError:
        """Offers both readings of a date, and returns the error that names them."""
        self.readings = {describe_date(day): day.isoformat() for day in dates.readings}
        return ValueError(f"{self.label.text} could mean {' or '.join(self.readings)}")

    def process_formdata(self, valuelist: list[str]) -> None:
        if valuelist and (texts := [text for text in valuelist if text.strip()]):
            self.data = None
            if max(map(len, texts)) > MAX_LENGTH:
                raise ValueError(f"{self.label.text} must be {MAX_LENGTH} characters or fewer")
            value, *others = (self.parse(text.strip()) for text in texts)
            if any(other != value for other in others):
                raise ValueError(f"{self.label.text} has two different values in the link. Keep one")
            self.data = value


class NumberField(ParsedField[Decimal]):
    """The form's `meta` gives the `context` in which it is read, and the `style` in which it is written."""

    parsed: ParsedNumber | None = None

    def __init__(self, label: str, kind: NumberKind, like: str, **options: Any) -> None:
        super().__init__(label, **options)
        self.kind, self.example = kind, Decimal(like)
        self.uses_keypad = bool(self.flags.never_negative)

    def parse(self, text: str) -> Decimal:
        label = self.label.text
        try:
            return self.parse_value(text)
        except ParseError:
            raise ValueError(f"{label} must be a number, like {self.format(self.example)}") from None
        except TooPrecise:
            raise ValueError(f"{label} must have {MAX_DECIMALS} decimal places or fewer") from None
        except AmbiguousNumber as number:
            self.readings = {
                number_in_words(value): format_number(value, NumberKind.AMOUNT) for value in number.readings
            }
            raise ValueError(f"{label} could mean {', or '.join(self.readings)}") from None

    def parse_value(self, text: str) -> Decimal:
        self.parsed = parse_number(text, self.kind, self.meta.context)
        return self.parsed.value

    def format(self, value: Decimal) -> str:
        style: NumberFormat = self.meta.style
        if self.kind is not NumberKind.AMOUNT:
            return style.ungrouped(format_number(Decimal(value)))
        whole, _, decimals = format_number(Decimal(value)).partition(".")
        # Three decimals after a short number would have two readings.
        is_doubtful = len(whole.lstrip("-")) < 4 and (style.decimal == "," or style.places != 3)
        decimals = decimals.ljust(style.places, "0") if decimals else ""
        return style.grouped(
            Decimal(f"{whole}.{decimals}0" if is_doubtful and len(decimals) == 3 else f"{whole}.{decimals}")
        )

    @property
    def other_currency(self) -> str:
        """The code that an amount's sign stands for, if that is not the plan's currency."""
        if not (self.kind is NumberKind.AMOUNT and self.parsed and self.typed_text):
            return ""
        sign, style = self.parsed.unit, self.meta.style
        codes = currencies_for(sign) if sign not in ("", style.symbol) else []
        return codes[0] if codes and style.context.currency not in codes else ""

    @property
    def has_foreign_mark(self) -> bool:
        """Whether an amount's decimal mark is not that of the locale named. A link's is always a point."""
        if not (self.kind is NumberKind.AMOUNT and self.parsed and self.typed_text and self.meta.language):
            return False
        context = self.meta.context
        own_marks = ("", context.money_decimal, "," if context.has_decimal_comma else ".")
        is_foreign = self.parsed.lone_mark not in own_marks
        return is_foreign and self.typed_text != format_number(self.parsed.value, NumberKind.AMOUNT)

    @property
    def is_in_doubt(self) -> bool:
        return bool(self.other_currency) or self.has_foreign_mark


class LengthField(ParsedField[Fraction]):
    """Years, which may be typed with months and days; or a number of periods."""

    def __init__(
        self, label: str, *, in_periods: bool = False, with_unit: bool = True, **options: Any
    ) -> None:
        super().__init__(label, **options)
        self.in_periods, self.with_unit = in_periods, with_unit

    def parse(self, text: str) -> Fraction:
        try:
            return (parse_periods if self.in_periods else parse_length)(text, self.meta.context)
        except ParseError:
            like = (
                "a number of periods, like 12"
                if self.in_periods
                else "a length of time, like 5 years or 18 months"
            )
            raise ValueError(f"{self.label.text} must be {like}") from None
        except TooPrecise:
            raise ValueError(f"{self.label.text} must have {MAX_DECIMALS} decimal places or fewer") from None

    def format(self, value: Fraction) -> str:
        value = Fraction(value)
        if self.in_periods:
            text = f"{format_number(to_decimals(value))} period{'' if value == 1 else 's'}"
        elif self.with_unit:
            text = describe_length(value)
        elif split_into_units(value).keys() == {"years"}:
            text = format_number(to_decimals(value))
        else:
            # The box for the term is half as wide as a row's.
            text = re.sub("months?", "mo", re.sub("years?", "yr", describe_length(value)))
        return str(self.meta.style.ungrouped(text))


class NameField(ParsedField[str]):
    def parse(self, text: str) -> str:
        """On one line, and without the control characters that a file cannot hold."""
        visible = (char if char.isprintable() or unicodedata.category(char) == "Cf" else " " for char in text)
        return " ".join("".join(visible).split())


class _CalendarField(ParsedField[When]):
    def read_with(self, reader: Callable[[str, str], When], text: str, expected: str) -> When:
        try:
            when = reader(text, self.meta.language)
        except AmbiguousDate as dates:
            raise self.ambiguous_date_error(dates) from None
        except ParseError:
            raise ValueError(f"{self.label.text} must be {expected}") from None
        if not 1900 <= when.year <= 2200:
            raise ValueError(f"{self.label.text} must be from 1900 to 2200")
        return when


class DateField(_CalendarField[date]):
    def parse(self, text: str) -> date:
        return self.read_with(parse_date, text, "a date on the calendar, like 15 Jan 2027")

    def format(self, value: date) -> str:
        return describe_date(value, short=True)


class MonthField(_CalendarField[Month]):
    def parse(self, text: str) -> Month:
        return self.read_with(parse_month, text, "a year and month, like 2027-03")

    def format(self, value: Month) -> str:
        return format_month(value)


class ChoiceField(ParsedField[str]):
    def __init__(self, label: str, choices: Mapping[str, str], default: str = "", **options: Any) -> None:
        super().__init__(label, default=default or next(iter(choices)), **options)
        self.choices = choices

    def parse(self, text: str) -> str:
        if text.lower() not in self.choices:
            *others, last = self.choices
            raise ValueError(f"{self.label.text} must be {', '.join(others)} or {last}, not “{text}”")
        return text.lower()

    def label_for(self, unlisted: str) -> str:
        return unlisted

    @property
    def chosen(self) -> str:
        return self.typed_text if self.data is None else self.data


@cache
def _currencies() -> dict[str, str]:
    return {code: f"{code} – {name}" for code, name, *_ in offered()}


class CurrencyField(ChoiceField):
    def __init__(self, label: str, **options: Any) -> None:
        super().__init__(label, _currencies(), **options)

    def parse(self, text: str) -> str:
        if text.upper() not in CODES:
            raise ValueError(f"{self.label.text} must be a three-letter code, like USD or EUR, not “{text}”")
        return text.upper()

    def label_for(self, unlisted: str) -> str:
        return f"{unlisted} – {currency(unlisted).name}" if unlisted in CODES else unlisted


class LocaleField(ChoiceField):
    def __init__(self, label: str, **options: Any) -> None:
        super().__init__(label, OFFERED, **options)

    def parse(self, text: str) -> str:
        if not (tag := known_tag(text)):
            raise ValueError(f"{self.label.text} must be a language and country, like de-DE, not “{text}”")
        return tag


# Limits on what a field holds. WTForms's own treat 0 as missing, and cannot leave a bound out of a range.


class InRange:
    def __init__(
        self, lowest: Decimal | int, highest: Decimal | int, *, above: bool = False, unit: str = ""
    ) -> None:
        self.lowest, self.highest, self.above, self.unit = lowest, highest, above, unit
        self.field_flags = {"never_negative": lowest >= 0}

    def __call__(self, form: BaseForm, field: NumberField | LengthField) -> None:
        if field.data is None or self.lowest < field.data <= self.highest:
            return
        sign = "%" if isinstance(field, NumberField) and field.kind is NumberKind.PERCENT else self.unit
        lowest, highest = (field.meta.style.grouped(Decimal(limit)) for limit in (self.lowest, self.highest))
        if field.data > self.highest:
            limit = f"{highest}{sign} or less"
        elif self.above and field.data <= self.lowest:
            limit = f"above {lowest}{sign}"
        elif field.data < self.lowest:
            limit = f"{lowest}{sign} or more"
        else:
            return
        raise ValidationError(f"{field.label.text} must be {limit.replace('-', '−')}")


class Required:
    def __init__(self, message: str) -> None:
        self.message = message

    def __call__(self, form: BaseForm, field: ParsedField[Any]) -> None:
        if field.data is None and not field.errors:
            raise ValidationError(self.message)


def whole_number(form: BaseForm, field: NumberField) -> None:
    if field.data is not None and field.data != field.data.to_integral_value():
        raise ValidationError(f"{field.label.text} must be a whole number, like {field.example}")


AMOUNT_RANGE = InRange(-MAX_AMOUNT, MAX_AMOUNT)
RATE_RANGE = InRange(-100, MAX_RATE * 100, above=True)
SHARE_RANGE = InRange(0, 100)
