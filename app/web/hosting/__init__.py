"""What it takes to put the pages on the web: the server, addresses, static files and headers."""

from pathlib import Path

from flask import Flask

from . import address, assets, proxy, responses, settings


def set_up(app: Flask, static_folder: Path) -> None:
    chosen = settings.read(app.config)
    assets.set_up(app, static_folder)
    responses.set_up(app)
    address.set_up(app, chosen)
    proxy.set_up(app, chosen)
