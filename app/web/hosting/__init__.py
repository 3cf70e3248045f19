"""What it takes to put the pages on the web: the server, addresses, static files and headers."""

from pathlib import Path

from flask import Flask

from . import addresses as address
from . import addresses as proxy
from . import responses, settings
from . import responses as assets


def set_up(app: Flask, static_folder: Path) -> None:
    chosen = settings.read(app.config)
    assets.set_up_assets(app, static_folder)
    responses.set_up(app)
    address.set_up(app, chosen)
    proxy.set_up_proxy(app, chosen)
