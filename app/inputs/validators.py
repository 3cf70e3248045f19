"""Limits on what a field holds. WTForms's own treat 0 as missing, and cannot leave a bound out of a range."""

from decimal import Decimal
from typing import Any

from wtforms import ValidationError
from wtforms.form import BaseForm

from ..finance.limits import MAX_AMOUNT, MAX_RATE
from .fields import LengthField, NumberField, TypedField
from .numbers import Kind


class Within:
    def __init__(
        self, lowest: Decimal | int, highest: Decimal | int, *, above: bool = False, unit: str = ""
    ) -> None:
        self.lowest, self.highest, self.above, self.unit = lowest, highest, above, unit
        self.field_flags = {"never_negative": lowest >= 0}

    def __call__(self, form: BaseForm, field: NumberField | LengthField) -> None:
        if field.data is None or self.lowest < field.data <= self.highest:
            return
        sign = "%" if isinstance(field, NumberField) and field.kind is Kind.PERCENT else self.unit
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


class Given:
    def __init__(self, message: str) -> None:
        self.message = message

    def __call__(self, form: BaseForm, field: TypedField[Any]) -> None:
        if field.data is None and not field.errors:
            raise ValidationError(self.message)


def whole(form: BaseForm, field: NumberField) -> None:
    if field.data is not None and field.data != field.data.to_integral_value():
        raise ValidationError(f"{field.label.text} must be a whole number, like {field.like}")


AMOUNT = Within(-MAX_AMOUNT, MAX_AMOUNT)
RATE = Within(-100, MAX_RATE * 100, above=True)
SHARE = Within(0, 100)
