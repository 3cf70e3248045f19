"""Form fields that keep what was typed, and never turn bad input into a default."""

import re
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any, Generic, TypeVar

from wtforms import Field

from ..finance.plan import Month
from .currencies import CODES, currency, offered
from .lengths import in_units, read_length, read_month, read_periods, to_decimals, write_month
from .numbers import MAX_DECIMALS, Ambiguous, Kind, TooPrecise, Unreadable, read_number, write_number
from .widgets import dropdown, text_box

MAX_LENGTH = 64

Value = TypeVar("Value")


class TypedField(Field, Generic[Value]):
    """`data` is what the field means: its default when blank, and None when unreadable."""

    data: Value | None
    widget: Any = staticmethod(text_box)

    def read(self, text: str) -> Value:
        raise NotImplementedError

    def write(self, value: Value) -> str:
        return str(value)

    @property
    def typed(self) -> str:
        """The text as it came, or nothing when the query gave none."""
        return next((text for text in self.raw_data or () if text.strip()), "")

    @property
    def text(self) -> str:
        """What its box shows."""
        return self.typed or ("" if self.data is None else self.write(self.data))

    def show(self, value: Value | None) -> None:
        """Replace whatever was typed."""
        self.data, self.raw_data = value, []

    def process_formdata(self, valuelist: list[str]) -> None:
        if texts := [text for text in valuelist if text.strip()]:
            self.data = None
            if max(map(len, texts)) > MAX_LENGTH:
                raise ValueError(f"{self.label.text} must be {MAX_LENGTH} characters or fewer")
            value, *others = (self.read(text.strip()) for text in texts)
            if any(other != value for other in others):
                raise ValueError(f"{self.label.text} has two different values in the link. Keep one")
            self.data = value


class NumberField(TypedField[Decimal]):
    def __init__(self, label: str, kind: Kind, like: str, **options: Any) -> None:
        super().__init__(label, **options)
        self.kind, self.like = kind, like

    def read(self, text: str) -> Decimal:
        label = self.label.text
        try:
            return read_number(text, self.kind)
        except Unreadable:
            raise ValueError(f"{label} must be a number, like {self.like}") from None
        except TooPrecise:
            raise ValueError(f"{label} must have {MAX_DECIMALS} decimal places or fewer") from None
        except Ambiguous as number:
            grouped, small = number.whole + number.rest, Decimal(str(number))
            raise ValueError(
                f"{label} could mean {int(grouped):,} or {write_number(small)}. "
                f"Type {grouped} for the first, or {write_number(small, Kind.AMOUNT)} for the second"
            ) from None

    def write(self, value: Decimal) -> str:
        return write_number(Decimal(value), self.kind)


class LengthField(TypedField[Fraction]):
    """Years, which may be typed with months and days; or a number of periods."""

    def __init__(self, label: str, *, in_periods: bool = False, **options: Any) -> None:
        super().__init__(label, **options)
        self.in_periods = in_periods

    def read(self, text: str) -> Fraction:
        try:
            return read_periods(text) if self.in_periods else read_length(text)
        except Unreadable:
            like = (
                "a number of periods, like 12"
                if self.in_periods
                else "a length of time, like 5 years or 18 months"
            )
            raise ValueError(f"{self.label.text} must be {like}") from None
        except TooPrecise:
            raise ValueError(f"{self.label.text} must have {MAX_DECIMALS} decimal places or fewer") from None

    def write(self, value: Fraction) -> str:
        parts = {"periods": to_decimals(value)} if self.in_periods else in_units(value)
        return " ".join(f"{write_number(n)} {unit[:-1] if n == 1 else unit}" for unit, n in parts.items())


class MonthField(TypedField[Month]):
    def read(self, text: str) -> Month:
        try:
            month = read_month(text)
        except Unreadable:
            raise ValueError(f"{self.label.text} must be a year and month, like 2027-03") from None
        if not 1900 <= month.year <= 2200:
            raise ValueError(f"{self.label.text} must be from 1900 to 2200")
        return month

    def write(self, value: Month) -> str:
        return write_month(value)


class ChoiceField(TypedField[str]):
    widget = staticmethod(dropdown)

    def __init__(self, label: str, choices: Mapping[str, str], default: str = "", **options: Any) -> None:
        super().__init__(label, default=default or next(iter(choices)), **options)
        self.choices = choices

    def read(self, text: str) -> str:
        if text.lower() not in self.choices:
            *others, last = self.choices
            raise ValueError(f"{self.label.text} must be {', '.join(others)} or {last}, not “{text}”")
        return text.lower()

    def name_of(self, unlisted: str) -> str:
        return unlisted


class QuestionField(ChoiceField):
    """One of the five questions, or `amountK` for the amount of change K."""

    def read(self, text: str) -> str:
        return text.lower() if re.fullmatch("amount[1-9][0-9]?", text.lower()) else super().read(text)

    @property
    def change_number(self) -> int | None:
        return int(self.data[6:]) if self.data and self.data not in self.choices else None


@cache
def _currencies() -> dict[str, str]:
    return {code: f"{code} – {name}" for code, name, *_ in offered()}


class CurrencyField(ChoiceField):
    def __init__(self, label: str, **options: Any) -> None:
        super().__init__(label, _currencies(), **options)

    def read(self, text: str) -> str:
        if text.upper() not in CODES:
            raise ValueError(f"{self.label.text} must be a three-letter code, like USD or EUR, not “{text}”")
        return text.upper()

    def name_of(self, unlisted: str) -> str:
        return f"{unlisted} – {currency(unlisted).name}" if unlisted in CODES else unlisted

    @property
    def symbol(self) -> str:
        return currency(self.data or "USD").symbol
