"""Jinja's settings, and what every template can use."""

import json
from collections.abc import Iterable
from html import escape

from flask import Flask, request
from jinja2 import StrictUndefined
from markupsafe import Markup

from ..page.scenarios import SCENARIOS
from .hosting import address


def set_up(app: Flask) -> None:
    app.jinja_options = {"trim_blocks": True, "lstrip_blocks": True, "undefined": StrictUndefined}
    app.jinja_env.globals["scenarios"] = SCENARIOS
    app.jinja_env.policies["json.dumps_function"] = json.dumps
    app.jinja_env.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    app.add_template_filter(_cells, "cells")
    app.context_processor(_addresses)


def _addresses() -> dict[str, str]:
    """`root` is the path prefix, and `site` the absolute address for links that leave the page."""
    return {"root": request.script_root, "site": address.site()}


def _cells(texts: Iterable[str]) -> Markup:
    """A table row's data cells."""
    return Markup("".join([f"<td>{escape(text, quote=False)}" for text in texts]))
