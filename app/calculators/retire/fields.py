"""The fields that only this calculator has."""

from decimal import Decimal
from fractions import Fraction
from math import floor
from typing import Any

from ...finance.limits import MAX_AMOUNT
from ...inputs.fields import LengthField, NumberField, Within
from ...inputs.numbers import Kind

POSITIVE = Within(0, MAX_AMOUNT)


class AgeField(LengthField):
    """Years, to the nearest month."""

    def __init__(self, label: str, **options: Any) -> None:
        super().__init__(label, with_unit=False, **options)

    def read(self, text: str) -> Fraction:
        try:
            years = super().read(text.lower().removeprefix("age").strip())
        except ValueError:
            raise ValueError(f"{self.label.text} must be in years, like 62, 62.5 or 62y6m") from None
        return Fraction(floor(years * 12 + Fraction(1, 2)), 12)

    @property
    def months(self) -> int | None:
        """None if it is blank or wrong."""
        return None if self.data is None or self.errors else int(self.data * 12)


class StartField(AgeField):
    """An age, or `now`, which is as good as blank."""

    def process_formdata(self, valuelist: list[str]) -> None:
        super().process_formdata([text for text in valuelist if text.strip().lower() != "now"])


class SavingField(NumberField):
    """An amount, or a percentage where `saving_as` says so."""

    def process(self, formdata: Any, *args: Any, **options: Any) -> None:
        if "percent" in (text.strip().lower() for text in formdata.getlist("saving_as")):
            self.kind, self.like = Kind.PERCENT, Decimal(10)
        super().process(formdata, *args, **options)

    def read(self, text: str) -> Decimal:
        if "%" in text and self.kind is Kind.AMOUNT:
            raise ValueError("Monthly saving is a percentage. Choose “% of salary”, or enter an amount")
        return super().read(text)
