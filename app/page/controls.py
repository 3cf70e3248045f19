"""The form's controls: one place ties a label, a hint and an error to a box, a list or a tick."""

from collections.abc import Collection, Mapping
from typing import Any

from markupsafe import Markup, escape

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
        name, after = field.name, escape(after) if after else ""
        unit = f'<span class="unseen">, in {after}</span>' if after and not sign else ""
        described = f"{name}-hint {name}-error" if hint else f"{name}-error"
        hint = f'<p class="hint" id="{name}-hint">{escape(hint)}</p>' if hint else ""
        is_wrong = name in self._errors or bool(sign and sign.name in self._errors)
        state = {"aria_describedby": described, "aria_invalid": "true" if is_wrong else ""}
        if isinstance(field, ChoiceField):
            control = str(dropdown(field, **state))
        else:
            # Some decimal keypads have no minus key.
            keypad = "decimal" if sign or field.flags.never_negative else ""
            box = text_box(
                field, **state, placeholder=like, inputmode=keypad, data_example=name in self._examples
            )
            control = _boxed(field, box, f'<span aria-hidden="true">{after}</span>' if after else "", sign)
        error = self._error(field, sign)
        return Markup(
            f'<div class="field"><label for="{name}">{escape(label)}{unit}</label>{hint}{error}{control}</div>'
        )

    def tick(self, field: ChoiceField, label: str, value: str = "yes") -> Markup:
        state = " checked" if field.data == value else ""
        box = f'<input type="checkbox" id="{field.name}" name="{field.name}" value="{value}"{state}>'
        return Markup(f'{self._error(field)}<label class="tick">{box}{escape(label)}</label>')

    def error(self, field: TypedField[Any]) -> Markup:
        return Markup(self._error(field))

    def _error(self, field: TypedField[Any], sign: ChoiceField | None = None) -> str:
        """Always there, for the script to fill."""
        message = self._errors.get(field.name) or (self._errors.get(sign.name) if sign else None)
        inside = f"{escape(message)}{self.readings(field)}" if message else ""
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


def _boxed(field: TypedField[Any], box: str, unit: str, sign: ChoiceField | None) -> str:
    if not sign:
        return f'<div class="box">{box}{unit}</div>'
    symbol = f'<span class="symbol" aria-hidden="true">{escape(field.meta.style.symbol)}</span>'
    choice = dropdown(sign, aria_label=str(sign.label.text))
    return f'<div class="control">{choice}<div class="box amount">{symbol}{box}{unit}</div></div>'
