"""The form's markup. It is drawn once for each set of choices, with gaps for the typed numbers."""

import html
from functools import lru_cache

from jinja2 import Environment, pass_environment
from markupsafe import Markup
from werkzeug.datastructures import MultiDict

from ..inputs.currencies import currency, offered
from ..inputs.fields import NumberField
from ..inputs.form import PlanForm

# Around a field's name, this marks the gap for its text. Escaping keeps it out of anything typed.
_GAP = "<gap>"
_NUMBERS = {it.name for it in PlanForm() if isinstance(it, NumberField)}
_CHOICES = [it.name for it in PlanForm() if it.name not in _NUMBERS]


@pass_environment
def form_fields(environment: Environment, form: PlanForm, errors: dict[str, str], root: str) -> Markup:
    choices, unfolded = tuple([getattr(form, name).data for name in _CHOICES]), form.uses_rare_options
    if errors or None in choices:
        pieces = _draw(environment, form, errors, root, unfolded)
    else:
        pieces = list(_draw_choices(environment, choices, unfolded, root))
    pieces[1::2] = [html.escape(text) if (text := getattr(form, name).text) else "" for name in pieces[1::2]]
    return Markup("".join(pieces))


@lru_cache(maxsize=128)
def _draw_choices(environment: Environment, choices: tuple[str, ...], unfolded: bool, root: str) -> list[str]:
    return _draw(environment, PlanForm(MultiDict(zip(_CHOICES, choices, strict=True))), {}, root, unfolded)


def _draw(
    environment: Environment, form: PlanForm, errors: dict[str, str], root: str, unfolded: bool
) -> list[str]:
    """Markup and field names, alternately."""
    chosen = currency(form.currency.data or "USD")
    markup = environment.get_template("partials/fields.html").render(
        form=form,
        errors=errors,
        root=root,
        unfolded=unfolded,
        gap=Markup(_GAP),
        symbol=chosen.symbol,
        currencies={code: f"{code} – {name}" for code, name, *_ in (*offered(), chosen)},
    )
    return markup.split(_GAP)
