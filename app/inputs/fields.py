"""Form fields that keep what was typed, and never turn bad input into a default."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar

from wtforms import Field
from wtforms.form import BaseForm
from wtforms.meta import DefaultMeta

from .currencies import CODES
from .numbers import MAX_DECIMALS, Ambiguous, Kind, TooPrecise, Unreadable, read_number, write_number

MAX_LENGTH = 64

Value = TypeVar("Value")


class Limits(NamedTuple):
    lowest: Decimal
    highest: Decimal
    above_lowest: bool = False


class CopyingMeta:
    """Gives each form copies of fields bound once. WTForms would build every one afresh for every request."""

    _bound: ClassVar[dict[object, Field]] = {}

    def bind_field(self, form: BaseForm, unbound_field: Any, options: dict[str, Any]) -> Field:
        if unbound_field not in self._bound:
            self._bound[unbound_field] = unbound_field.bind(form=None, _meta=DefaultMeta(), **options)
        original = self._bound[unbound_field]
        field = object.__new__(type(original))
        field.__dict__.update(original.__dict__)
        return field


class TypedField(Field, Generic[Value]):
    """`text` is what the box shows; `data` is what it means, or None when blank or wrong."""

    data: Value | None
    text = ""

    def __init__(self, label: str, **options: Any) -> None:
        super().__init__(label, **options)
        self.data = options.get("default")

    def read(self, text: str) -> Value:
        raise NotImplementedError

    def take(self, values: list[str]) -> None:
        """Read everything that a query gives under this field's name."""
        if texts := [text for text in values if text.strip()]:
            self.text, self.data = texts[0], None
            try:
                self.data = self._one_value(texts)
            except ValueError as error:
                self.process_errors = [str(error)]

    def _one_value(self, texts: list[str]) -> Value:
        if max(map(len, texts)) > MAX_LENGTH:
            raise ValueError(f"{self.label.text} must be {MAX_LENGTH} characters or fewer")
        value = self.read(texts[0].strip())
        if len(texts) > 1 and any(self.read(text.strip()) != value for text in texts):
            raise ValueError(f"{self.label.text} has two different values in the link. Keep one")
        return value


class NumberField(TypedField[Decimal]):
    def __init__(self, label: str, kind: Kind, limits: Limits, like: str, **options: Any) -> None:
        super().__init__(label, **options)
        self.kind, self.limits, self.like = kind, limits, like

    def read(self, text: str) -> Decimal:
        label, (lowest, highest, above_lowest) = self.label.text, self.limits
        try:
            value = read_number(text, self.kind)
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
        sign = "%" if self.kind is Kind.PERCENT else ""
        if value > highest:
            raise ValueError(f"{label} must be {highest:,}{sign} or less")
        if above_lowest and value <= lowest:
            raise ValueError(f"{label} must be above {lowest:,}{sign}".replace("-", "−"))
        if value < lowest:
            raise ValueError(f"{label} must be {lowest:,}{sign} or more".replace("-", "−"))
        return value


class WholeNumberField(NumberField):
    def read(self, text: str) -> Decimal:
        value = super().read(text)
        if value != value.to_integral_value():
            raise ValueError(f"{self.label.text} must be a whole number, like {self.like}")
        return value


class ChoiceField(TypedField[str]):
    def __init__(self, label: str, choices: Mapping[str, str], default: str = "", **options: Any) -> None:
        super().__init__(label, default=default or next(iter(choices)), **options)
        self.choices = choices

    def read(self, text: str) -> str:
        if text.lower() not in self.choices:
            *others, last = self.choices
            raise ValueError(f"{self.label.text} must be {', '.join(others)} or {last}, not “{text}”")
        return text.lower()


class CurrencyField(TypedField[str]):
    def read(self, text: str) -> str:
        if text.upper() not in CODES:
            raise ValueError(f"{self.label.text} must be a three-letter code, like USD or EUR, not “{text}”")
        return text.upper()
