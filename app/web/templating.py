"""Jinja's settings, and what every template can use."""

import json
from collections.abc import Iterable
from html import escape, unescape

from flask import Flask, request
from jinja2 import StrictUndefined
from markupsafe import Markup

from ..calculators import CALCULATORS
from ..render import chart as plotly_figure
from ..render import chart as svg
from ..render import controls
from ..render import exports as data
from ..render import exports as text
from ..render import formulas as mathml
from ..workbooks import writer as workbook
from .hosting import addresses as address


def set_up(app: Flask) -> None:
    app.jinja_options = {"trim_blocks": True, "lstrip_blocks": True, "undefined": StrictUndefined}
    app.jinja_env.policies["json.dumps_function"] = json.dumps
    app.jinja_env.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    app.jinja_env.globals |= {
        "calculators": CALCULATORS,
        "controls": controls,
        "most_rows": {"xlsx": workbook.MAX_WORKBOOK_ROWS, "csv": data.MAX_CSV_ROWS},
    }
    app.jinja_env.filters |= {
        "cells": _cells,
        "unescape": unescape,
        "mathml": mathml.as_mathml,
        "figure": plotly_figure.figure_of,
        "svg": svg.as_svg,
        "stroke": svg.stroke_of,
        "results_text": text.results_text,
        "working_text": text.working_text,
        "may_not_paste": text.may_not_paste,
        "to_paste": text.formula_to_paste,
    }
    # Importing these in each template that uses them would cost a tenth of a page's time.
    for name in ("form_parts", "parts"):
        app.jinja_env.globals[name] = app.jinja_env.get_template(f"sections/{name}.html").module
    app.context_processor(_addresses)


def _addresses() -> dict[str, str]:
    """`root` is the path prefix, and `site` the absolute address for links that leave the page."""
    return {"root": request.script_root, "site": address.site()}


def _cells(texts: Iterable[str]) -> Markup:
    """A table row's data cells. Only a long one may wrap."""
    return Markup("".join([f"<td{' class=long' * (len(it) > 20)}>{escape(it, quote=False)}" for it in texts]))
