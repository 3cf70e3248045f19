"""How fields are drawn. Attributes are given as WTForms takes them, and an empty one is left out."""

from collections.abc import Mapping
from functools import cached_property
from html import escape
from typing import TYPE_CHECKING, Any

from markupsafe import Markup

if TYPE_CHECKING:
    from .fields import ChoiceField, TypedField


class Choices(dict[str, str]):
    """Values and their labels, which never change."""

    @cached_property
    def markup(self) -> str:
        return "".join(
            f'<option value="{escape(value)}">{escape(label)}</option>' for value, label in self.items()
        )


def _attributes(field: "TypedField[Any]", given: Mapping[str, str | bool]) -> str:
    more = [f' {name.replace("_", "-")}="{escape(str(value))}"' for name, value in given.items() if value]
    return f'id="{field.id}" name="{field.name}"{"".join(more)}'


def text_box(field: "TypedField[Any]", **attributes: str | bool) -> Markup:
    return Markup(f'<input type="text" {_attributes(field, attributes)} value="{escape(field.text)}">')


def dropdown(field: "ChoiceField", **attributes: str | bool) -> Markup:
    """Unlike WTForms's `Select`, this keeps a value that is not on the list, so that it can be corrected."""
    chosen, options = field.typed if field.data is None else field.data, field.choices.markup
    value = f'value="{escape(chosen)}"'
    if chosen not in field.choices:
        options = f"<option {value}>{escape(field.name_of(chosen))}</option>{options}"
    return Markup(
        f"<select {_attributes(field, attributes)}>{options.replace(value, f'{value} selected', 1)}</select>"
    )
