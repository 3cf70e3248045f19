"""Rendering, and what templates can use."""

import html
from collections.abc import Callable, Hashable, Iterable, MutableMapping
from functools import lru_cache
from typing import Any

import orjson
from flask import Flask, current_app, request
from jinja2 import Environment, FileSystemLoader, StrictUndefined, Template
from markupsafe import Markup, escape

from ..page.scenarios import SCENARIOS
from .form_markup import form_fields


def set_up(app: Flask) -> None:
    app.jinja_options = {
        "loader": _Loader(str(app.template_folder)),
        "trim_blocks": True,
        "lstrip_blocks": True,
        "undefined": StrictUndefined,
    }
    environment = app.jinja_env
    environment.policies["json.dumps_function"] = lambda value, **_: orjson.dumps(value).decode()
    environment.globals.update(scenarios=SCENARIOS)
    environment.filters.update(fields=form_fields, cells=_cells, once=_once)


def render(template: str, **values: object) -> str:
    """`root` is the path prefix, and `site` the absolute address for links that leave the page."""
    root = request.script_root
    site = f"{request.scheme}://{request.host}{root}"
    is_private = bool(request.query_string)
    return current_app.jinja_env.get_template(template).render(
        root=root, site=site, is_private=is_private, **values
    )


class _Loader(FileSystemLoader):
    """Two short cuts that change no output."""

    def load(
        self, environment: Environment, name: str, globals: MutableMapping[str, Any] | None = None
    ) -> Template:
        template = super().load(environment, name, globals)
        # Jinja would make a Markup object of every value, only to join it.
        template.root_render_func.__globals__["escape"] = _escaped_text
        # Globals are set before any template loads, and a ChainMap of them is slow to copy.
        template.globals = dict(template.globals)
        return template


def _escaped_text(value: object) -> str:
    if type(value) is str:
        is_special = "&" in value or "<" in value or ">" in value or '"' in value or "'" in value
        return html.escape(value) if is_special else value
    return value if type(value) is Markup else escape(value)


@lru_cache(maxsize=256)
def _once(macro: Callable[..., Markup], *arguments: Hashable) -> Markup:
    """For the parts of a page that hold nothing typed, and so are the same for everyone."""
    return macro(*arguments)


def _cells(texts: Iterable[str]) -> Markup:
    """A row's data cells, escaped in one go."""
    return Markup("<td>" + _escaped_text("\t".join(texts)).replace("\t", "<td>"))
