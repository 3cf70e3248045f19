"""The `field` filter: a form field drawn by the macro in control.html."""

from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any, NamedTuple

from jinja2 import Environment
from markupsafe import Markup

from ..inputs.currencies import currency, offered
from ..inputs.fields import ChoiceField, NumberField, TypedField


class Control(NamedTuple):
    name: str
    label: str
    hint: str
    error: str
    options: Markup | None  # a list's; None for a text box
    text: str = ""
    before: str = ""
    after: str = ""
    sign: "Control | None" = None
    needs_minus_key: bool = False


def field_filter(environment: Environment) -> Callable[..., Markup]:
    def draw(control: Control) -> Markup:
        module: Any = environment.get_template("control.html").module
        markup: Markup = module.control(*control)
        return markup

    # Most of the form is lists and empty boxes, which look the same on every page.
    draw_untyped = lru_cache(maxsize=512)(draw)

    def field(
        it: TypedField[Any],
        errors: dict[str, str],
        label: str,
        before: str = "",
        after: str = "",
        hint: str = "",
        sign: ChoiceField | None = None,
    ) -> Markup:
        error = errors.get(it.name) or (errors.get(sign.name, "") if sign else "")
        if isinstance(it, NumberField):
            choice = Control(sign.name, str(sign.label.text), "", "", _options(sign)) if sign else None
            minus = it.limits.lowest < 0 and not sign
            control = Control(it.name, label, hint, error, None, it.text, before, after, choice, minus)
        else:
            control = Control(it.name, label, hint, error, _options(it))
        return draw(control) if errors or control.text else draw_untyped(control)

    return field


def _options(field: TypedField[Any]) -> Markup:
    choices = tuple(field.choices.items()) if isinstance(field, ChoiceField) else None
    listed = _listed(choices, field.data)
    # A choice that could not be read stays as it was typed.
    return listed if field.data else Markup("<option selected>{}</option>").format(field.text) + listed


@cache
def _listed(choices: tuple[tuple[str, str], ...] | None, selected: str | None) -> Markup:
    """With no choices given, the currencies."""
    if choices is None:
        currencies = dict.fromkeys([*offered(), *([currency(selected)] if selected else [])])
        choices = tuple((code, f"{code} – {name}") for code, name, *_ in currencies)
    option = Markup('<option value="{}"{}>{}</option>')
    return Markup().join(
        option.format(value, " selected" * (value == selected), text) for value, text in choices
    )
