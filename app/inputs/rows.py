"""A form's repeated rows: one small form for each change to a plan, with parameters such as `amount1`."""

import re
from typing import ClassVar

from wtforms import Form

from ..finance.limits import MAX_CHANGES
from .fields import ChoiceField, NumberField
from .numbers import Kind
from .query import Parameters, without
from .validators import Given, Within


class RowForm(Form):
    """Each number has a class of its own, since a FieldList cannot put the number last."""

    NAMES: ClassVar[tuple[str, ...]]  # of the parameters, without their number
    KINDS: ClassVar[dict[str, str]]

    number: int
    kind: ChoiceField
    amount: NumberField

    @classmethod
    def number_in(cls, name: str) -> int | None:
        """Returns the K of a row's parameter, and None for any other name."""
        found = name[-1:].isdigit() and re.fullmatch("([a-z]+)([1-9][0-9]{0,8})", name)
        return int(found[2]) if found and found[1] in cls.NAMES else None


def with_rows_edited(given: Parameters, row: type[RowForm]) -> Parameters:
    """The parameters after an Add or Remove button has done its work. Add sends the new row's kind."""
    pressed, given = dict(given), without(given, "add", "remove")
    if removed := pressed.get("remove"):
        was_asked = ("solve", f"amount{removed}")
        return [pair for pair in given if str(row.number_in(pair[0])) != removed and pair != was_asked]
    if kind := pressed.get("add"):
        taken = {row.number_in(name) or 0 for name in pressed}
        free = [number for number in range(1, MAX_CHANGES + 1) if number not in taken]
        # A new row goes last where it can.
        for number in sorted(free, key=lambda number: number < max(taken))[:1]:
            given.append((f"change{number}", kind if kind in row.KINDS else next(iter(row.KINDS))))
    return given


def amount_field(k: int, like: str, limits: Within) -> NumberField:
    return _figure_field(k, "amount", Kind.AMOUNT, like, limits)


def rate_field(k: int, limits: Within) -> NumberField:
    return _figure_field(k, "rate", Kind.PERCENT, "4.5", limits)


def _figure_field(k: int, what: str, unit: Kind, like: str, limits: Within) -> NumberField:
    name = f"{what} of change {k}"
    return NumberField(
        f"The {name}", unit, like, name=f"amount{k}", validators=[limits, Given(f"Enter the {name}")]
    )
