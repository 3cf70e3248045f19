"""What templates can use."""

from functools import cache, lru_cache

from flask import Flask, current_app, request
from jinja2 import StrictUndefined
from markupsafe import Markup

from ..inputs.currencies import CODES, currency, offered
from ..present.scenarios import SCENARIOS

_OPTION = Markup('<option value="{}"{}>{}</option>')


def set_up(app: Flask) -> None:
    app.jinja_options = {"trim_blocks": True, "lstrip_blocks": True, "undefined": StrictUndefined}
    app.jinja_env.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "sort_keys": False}
    app.jinja_env.globals.update(scenarios=SCENARIOS, currency_options=_currency_options)


def render(template: str, **values: object) -> str:
    """`root` is the path prefix, and `site` the absolute address for links that leave the page."""
    site = request.url_root.removesuffix("/")
    is_private = bool(request.query_string)
    return current_app.jinja_env.get_template(template).render(
        root=request.script_root, site=site, is_private=is_private, **values
    )


_offered = cache(offered)


@lru_cache(maxsize=len(CODES))
def _currency_options(selected: str | None) -> Markup:
    """Some 150 options that never change, which would take a template a tenth of the page's time."""
    choices = _offered()
    if selected and currency(selected) not in choices:
        choices = [currency(selected), *choices]
    return Markup().join(
        _OPTION.format(code, " selected" if code == selected else "", f"{code} – {name}")
        for code, name, *_ in choices
    )
