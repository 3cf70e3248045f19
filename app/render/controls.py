"""A form's controls. One place ties a label, a hint and an error to a box, a list or a tick.

As Jinja macros these took a sixth of a page's time.
"""

import html
from functools import lru_cache
from typing import Any

from markupsafe import Markup

from ..inputs.fields import ChoiceField, ParsedField


def field(
    it: ParsedField[Any],
    label: str,
    after: str = "",
    hint: str = "",
    like: str = "",
    sign: ChoiceField | None = None,
    money: bool = False,
) -> Markup:
    """`after` is the unit, `like` an example, and `sign` the choice that makes an amount negative."""
    unit, drawn = _html(after), _control(it, "", like, bool(hint), bool(sign))
    if not isinstance(it, ChoiceField):
        before, kind = (_symbol(it), "box amount") if money or sign else ("", "box")
        behind = f'<span aria-hidden="true">{unit}</span>' if unit else ""
        drawn = f'<div class="{kind}">{before}{drawn}{behind}</div>'
    if sign:
        choice = f'<select id="{sign.name}" name="{sign.name}" aria-label="{sign.label.text}">'
        drawn = f'<div class="control">{choice}{_options(sign)}</select>{drawn}</div>'
    spoken = f'<span class="unseen">, in {unit}</span>' if unit else ""
    hint = f'<p class="hint" id="{it.name}-hint">{_html(hint)}</p>' if hint else ""
    head = f'<label for="{it.name}">{_html(label)}{spoken}</label>{hint}{_error(it, sign)}'
    return Markup(f'<div class="field">{head}{drawn}</div>')


def control(
    it: ParsedField[Any], label: str = "", like: str = "", hinted: bool = False, digits: bool = False
) -> Markup:
    """A box or a list by itself. `digits` asks for a keypad, which on some phones has no minus."""
    return Markup(_control(it, label, like, hinted, digits))


def tick(it: ChoiceField, label: str, value: str = "yes") -> Markup:
    state = " checked" if it.data == value else ""
    box = f'<input type="checkbox" id="{it.name}" name="{it.name}" value="{value}"{state}>'
    return Markup(f'{_error(it)}<label class="tick">{box}{_html(label)}</label>')


def error(it: ParsedField[Any]) -> Markup:
    return Markup(_error(it))


def symbol(it: ParsedField[Any]) -> Markup:
    return Markup(_symbol(it))


def readings(it: ParsedField[Any]) -> Markup:
    """A button for each reading of a value that has two."""
    button = Markup(' <button class="button quiet reading" form="plan" name="use" value="{}:{}">{}</button>')
    return Markup().join(
        button.format(it.name, text, words[0].upper() + words[1:]) for words, text in it.readings.items()
    )


def _html(text: str) -> str:
    return str(text) if isinstance(text, Markup) else html.escape(text)


def _symbol(it: ParsedField[Any]) -> str:
    return f'<span class="symbol" aria-hidden="true">{html.escape(it.meta.style.symbol)}</span>'


def _error(it: ParsedField[Any], sign: ChoiceField | None = None) -> str:
    """Always there, for the script to fill."""
    message = it.error_message or (sign.error_message if sign else "")
    inside = f"{html.escape(message)}{readings(it)}" if message else ""
    return f'<p class="error" id="{it.name}-error">{inside}</p>'


def _control(it: ParsedField[Any], label: str, like: str, hinted: bool, digits: bool) -> str:
    name = it.name
    tied = f'id="{name}" name="{name}" aria-describedby="{f"{name}-hint " * hinted}{name}-error"'
    tied += f' aria-label="{_html(label)}"' if label else ""
    tied += ' aria-invalid="true"' if it.error_message else ""
    if isinstance(it, ChoiceField):
        return f"<select {tied}>{_options(it)}</select>"
    tied += f' placeholder="{_html(like)}"' if like else ""
    tied += ' inputmode="decimal"' if digits or it.uses_keypad else ""
    return f'<input type="text" {tied} value="{html.escape(it.display_text)}">'


def _options(it: ChoiceField) -> str:
    """Unlike WTForms's list, this keeps a value that is not a choice, so that it can be corrected."""
    options, value = _option_tags(tuple(it.choices.items())), f'value="{html.escape(it.chosen)}"'
    if it.chosen not in it.choices:
        options = f"<option {value}>{html.escape(it.label_for(it.chosen))}</option>{options}"
    return options.replace(value, f"{value} selected", 1)


@lru_cache(maxsize=64)
def _option_tags(choices: tuple[tuple[str, str], ...]) -> str:
    return "".join(f'<option value="{value}">{html.escape(label)}</option>' for value, label in choices)
