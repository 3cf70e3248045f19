"""The Flask layer, which is the only one that knows about requests.

- `calculator.py` has the calculators' blueprint and their main page. `downloads.py`, `explain.py` and
  `compare.py` add more routes to that blueprint.
- `pages.py` has the guide, the health check and the error page.
- `templating.py` sets up Jinja, and `hosting/` has the server, the settings and the response headers.
"""

from collections.abc import Mapping
from typing import Any

from flask import Flask

from ..calculators import CALCULATORS
from ..report.sentences import RESOURCE_ROOT
from . import compare, downloads, explain, hosting, pages, templating  # noqa: F401 (they add routes)
from .calculator import blueprint as calculator_blueprint


def build_app(config: Mapping[str, Any]) -> Flask:
    """Create the application, with every calculator's routes under its own prefix."""
    app = Flask(__name__, template_folder=RESOURCE_ROOT / "templates", static_folder=None)
    app.config.from_prefixed_env("FUTURE_VALUE")
    app.config.update(config)
    templating.init_app(app)
    hosting.init_app(app, RESOURCE_ROOT / "static")

    for calculator in CALCULATORS:
        # `url_defaults` hands each view its calculator, as the argument `calculator`.
        app.register_blueprint(
            calculator_blueprint,
            name=calculator.name,
            url_prefix=calculator.url_prefix or "/",
            url_defaults={"calculator": calculator},
        )
    app.register_blueprint(pages.blueprint)
    return app
