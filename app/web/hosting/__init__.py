"""What it takes to put the pages on the web. Nothing here knows about the calculators.

- `settings.py` reads and checks the deployer's settings.
- `addresses.py` handles reverse proxies and path prefixes, and builds absolute links.
- `responses.py` serves the static files, and gives every response its headers and compression.
- `server.py` runs the application under Granian, for the `future-value` command.
"""

from pathlib import Path

from flask import Flask

from . import addresses, responses
from .settings import read_settings


def init_app(app: Flask, static_folder: Path) -> None:
    """Apply the deployer's settings to the application. Raises SettingError if one is wrong."""
    addresses.init_app(app, read_settings(app.config))
    responses.init_app(app, static_folder)
