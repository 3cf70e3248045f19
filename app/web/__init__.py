"""The Flask side: routes, headers and static files."""

from collections.abc import Mapping
from typing import Any

from flask import Flask

from ..calculators import CALCULATORS
from ..report.sentences import RESOURCE_ROOT
from . import hosting, pages, templating
from .blueprint import blueprint_for


def build_app(config: Mapping[str, Any]) -> Flask:
    app = Flask(__name__, template_folder=RESOURCE_ROOT / "templates", static_folder=None)
    app.config.from_prefixed_env("FUTURE_VALUE")
    app.config.update(config)
    templating.set_up(app)
    hosting.set_up(app, RESOURCE_ROOT / "static")
    for calculator in CALCULATORS:
        app.register_blueprint(blueprint_for(calculator))
    app.register_blueprint(pages.routes)
    return app
