"""What it takes to put the pages on the web: the server, addresses, static files and headers."""

from pathlib import Path

from flask import Flask

from . import assets, proxy, responses


def set_up(app: Flask, static_folder: Path) -> None:
    assets.set_up(app, static_folder)
    responses.set_up(app)
    proxy.set_up(app)
