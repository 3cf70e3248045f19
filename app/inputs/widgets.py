"""How fields are drawn."""

from functools import cache
from html import escape
from typing import TYPE_CHECKING, Any

from markupsafe import Markup

if TYPE_CHECKING:
    from .fields import ChoiceField, TypedField


def _attributes(field: "TypedField[Any]", given: dict[str, str | bool]) -> str:
    """As WTForms takes them: `aria_label` is `aria-label`, and a false one is left out."""
    pairs = {"id": field.id, "name": field.name, **given}
    return " ".join(
        [f'{name.replace("_", "-")}="{escape(str(value))}"' for name, value in pairs.items() if value]
    )


def text_box(field: "TypedField[Any]", **attributes: str | bool) -> Markup:
    return Markup(f'<input type="text" {_attributes(field, attributes)} value="{escape(field.text)}">')


def _option(value: str, label: str, mark: str = "") -> str:
    return f'<option value="{escape(value)}"{mark}>{escape(label)}</option>'


_listed_option = cache(_option)


def dropdown(field: "ChoiceField", **attributes: str | bool) -> Markup:
    """Unlike WTForms's `Select`, this keeps a value that is not on the list, so that it can be corrected."""
    chosen = field.typed if field.data is None else field.data
    options = [
        _listed_option(value, label, " selected" if value == chosen else "")
        for value, label in field.choices.items()
    ]
    if chosen not in field.choices:
        options.insert(0, _option(chosen, field.name_of(chosen), " selected"))
    return Markup(f"<select {_attributes(field, attributes)}>{''.join(options)}</select>")
