"""Form fields that keep what was typed, and never turn bad input into a default."""

from collections.abc import Mapping
from decimal import Decimal
from functools import cache
from html import escape
from typing import Any, Generic, TypeVar

from markupsafe import Markup
from wtforms import Field
from wtforms.widgets import TextInput, html_params

from .currencies import CODES, currency, offered
from .numbers import MAX_DECIMALS, Ambiguous, Kind, TooPrecise, Unreadable, read_number, write_number

MAX_LENGTH = 64

Value = TypeVar("Value")


class TypedField(Field, Generic[Value]):
    """`data` is what the field means: its default when blank, and None when unreadable."""

    data: Value | None

    def read(self, text: str) -> Value:
        raise NotImplementedError

    def write(self, value: Value) -> str:
        return str(value)

    @property
    def typed(self) -> str:
        """The text as it came, or nothing when the query gave none."""
        return next((text for text in self.raw_data or () if text.strip()), "")

    def _value(self) -> str:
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
    widget = TextInput()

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


class Dropdown:
    """Unlike WTForms's `Select`, this keeps a value that is not on the list, so that it can be corrected."""

    def __call__(self, field: "ChoiceField", **attributes: Any) -> Markup:
        chosen = field.typed if field.data is None else field.data
        choices = (
            field.choices if chosen in field.choices else {chosen: field.name_of(chosen), **field.choices}
        )
        options = [
            f'<option value="{escape(value)}"{" selected" if value == chosen else ""}>{escape(text)}</option>'
            for value, text in choices.items()
        ]
        return Markup(
            f"<select {html_params(id=field.id, name=field.name, **attributes)}>{''.join(options)}</select>"
        )


class ChoiceField(TypedField[str]):
    widget = Dropdown()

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
