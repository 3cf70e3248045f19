"""The form's controls: one place ties a label, a hint and an error to a box, a list or a tick."""

import html
from collections.abc import Collection, Mapping
from typing import Any

from markupsafe import Markup

from ..inputs.fields import ChoiceField, NumberField, TypedField
from ..inputs.widgets import dropdown, text_box


class Controls:
    def __init__(self, errors: Mapping[str, str], examples: Collection[str] = ()) -> None:
        self._errors, self._examples = errors, examples

    def field(
        self,
        field: TypedField[Any],
        label: str,
        after: str = "",
        hint: str = "",
        like: str = "",
        sign: ChoiceField | None = None,
    ) -> Markup:
        """`after` is the unit, `like` an example, and `sign` the choice that negates it."""
        name, tied = field.name, f"{field.name}-error"
        if hint:
            hint, tied = f'<p class="hint" id="{name}-hint">{_html(hint)}</p>', f"{name}-hint {tied}"
        state = {"aria_describedby": tied}
        if self._errors and (name in self._errors or (sign and sign.name in self._errors)):
            state["aria_invalid"] = "true"
        label, unit = _html(label), _html(after)
        if isinstance(field, ChoiceField):
            control = str(dropdown(field, **state))
        else:
            # Some decimal keypads have no minus key.
            keypad, is_example = (
                "decimal" if sign or field.flags.never_negative else "",
                name in self._examples,
            )
            box = text_box(field, **state, placeholder=like, inputmode=keypad, data_example=is_example)
            control = _boxed(field, f'{box}<span aria-hidden="true">{unit}</span>' if unit else box, sign)
            label += f'<span class="unseen">, in {unit}</span>' if unit and not sign else ""
        head = f'<label for="{name}">{label}</label>{hint}{self._error(field, sign)}'
        return Markup(f'<div class="field">{head}{control}</div>')

    def tick(self, field: ChoiceField, label: str, value: str = "yes") -> Markup:
        state = " checked" if field.data == value else ""
        box = f'<input type="checkbox" id="{field.name}" name="{field.name}" value="{value}"{state}>'
        return Markup(f'{self._error(field)}<label class="tick">{box}{_html(label)}</label>')

    def error(self, field: TypedField[Any]) -> Markup:
        return Markup(self._error(field))

    def _error(self, field: TypedField[Any], sign: ChoiceField | None = None) -> str:
        """Always there, for the script to fill."""
        message = self._errors.get(field.name) or (self._errors.get(sign.name) if sign else None)
        inside = f"{_html(message)}{self.readings(field)}" if message else ""
        return f'<p class="error" id="{field.name}-error">{inside}</p>'

    @staticmethod
    def readings(field: TypedField[Any]) -> Markup:
        """A button for each reading of a number that has two."""
        button = Markup(
            ' <button class="button quiet reading" form="plan" name="use" value="{}:{}">{}</button>'
        )
        options = field.options if isinstance(field, NumberField) else {}
        return Markup().join(
            button.format(field.name, text, words.capitalize()) for words, text in options.items()
        )


def _html(text: str) -> str:
    return str(text) if isinstance(text, Markup) else html.escape(text)


def _boxed(field: TypedField[Any], box: str, sign: ChoiceField | None) -> str:
    if not sign:
        return f'<div class="box">{box}</div>'
    symbol = f'<span class="symbol" aria-hidden="true">{_html(field.meta.style.symbol)}</span>'
    choice = dropdown(sign, aria_label=str(sign.label.text))
    return f'<div class="control">{choice}<div class="box amount">{symbol}{box}</div></div>'
