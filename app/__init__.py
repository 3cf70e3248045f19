"""A time-value-of-money calculator that is right to the cent and shows its work.

To follow a request, start at `web/calculator.py`. docs/architecture.md names each file on the way.
"""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from flask import Flask

__version__ = "1.0.0"
__all__ = ["create_app"]


def create_app(config: Mapping[str, Any] | None = None) -> "Flask":
    """Return the WSGI application. `config` overrides the FUTURE_VALUE_* environment variables."""
    # Imported here so that the engines and the command's flags load without Flask.
    from .web import build_app

    return build_app(config or {})
