"""The Flask side: routes, headers and static files."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from flask import Flask

from . import hosting, templating
from .views import calculator, compare, explain, exports, pages

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries the templates and static files inside the package; a checkout keeps them beside it.
_HOME = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent


def build_app(config: Mapping[str, Any]) -> Flask:
    app = Flask(__name__, template_folder=_HOME / "templates", static_folder=None)
    app.config.from_prefixed_env("FUTURE_VALUE")
    app.config.update(config)
    templating.set_up(app)
    hosting.set_up(app, _HOME / "static")
    for module in (calculator, exports, explain, compare, pages):
        app.register_blueprint(module.routes)
    return app
