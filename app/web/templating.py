"""Jinja's settings, and the globals and filters that every page template can use."""

import json
from html import unescape

from flask import Flask
from jinja2 import StrictUndefined

from ..calculators import CALCULATORS
from ..render import chart, exports, formulas
from ..workbooks.writer import MAX_WORKBOOK_ROWS
from .hosting.addresses import absolute_url


def init_app(app: Flask) -> None:
    """Configure the application's Jinja environment. Call this before anything else uses it."""
    app.jinja_options = {
        "trim_blocks": True,
        "lstrip_blocks": True,
        "undefined": StrictUndefined,
        # The templates are few, so all are kept, and no include pays for tracking which was used last.
        "cache_size": -1,
    }
    # A chart's JSON is in every page, so write it without spaces.
    app.jinja_env.policies["json.dumps_function"] = json.dumps
    app.jinja_env.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    app.jinja_env.globals |= {
        "absolute_url": absolute_url,
        "calculators": CALCULATORS,
        "max_csv_rows": exports.MAX_CSV_ROWS,
        "max_workbook_rows": MAX_WORKBOOK_ROWS,
    }
    app.jinja_env.filters |= {
        "unescape": unescape,
        "plotly_figure": chart.build_figure,
        "svg": chart.as_svg,
        "svg_stroke": chart.stroke_attributes,
        "mathml": formulas.as_mathml,
        "results_text": exports.results_text,
        "working_text": exports.working_text,
        "may_not_paste": exports.paste_might_fail,
        "formula_to_paste": exports.formula_to_paste,
    }
