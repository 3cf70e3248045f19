"""Static files and plotly.js: compressed once, and cached for good under versioned URLs."""

from hashlib import sha256
from importlib.resources import files
from pathlib import Path
from threading import Lock

import plotly
from flask import Flask, Response, abort

from .compression import accepted_encoding, compress

_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_PLOTLY = "plotly.min.js"
_FOR_GOOD = "public, max-age=31536000, immutable"


class Asset:
    def __init__(self, path: Path, version: str) -> None:
        self.path, self.version = path, version
        self._compressed: dict[str, bytes] = {}
        self._lock = Lock()

    def body(self, encoding: str | None) -> bytes:
        if not encoding:
            return self.path.read_bytes()
        with self._lock:
            if encoding not in self._compressed:
                self._compressed[encoding] = compress(self.path.read_bytes(), encoding)
        return self._compressed[encoding]


def set_up(app: Flask, folder: Path) -> None:
    ours = sorted(path for path in folder.iterdir() if path.suffix in _TYPES)
    # Our files share one version, so that a module's relative imports are versioned too.
    version = sha256(b"".join(path.read_bytes() for path in ours)).hexdigest()[:10]
    assets = {path.name: Asset(path, version) for path in ours}
    assets[_PLOTLY] = Asset(Path(str(files(plotly) / "package_data" / _PLOTLY)), plotly.__version__)
    app.jinja_env.globals["assets"] = {
        name: f"/static/{asset.version}/{name}" for name, asset in assets.items()
    }

    @app.get("/static/<version>/<name>")
    def static_file(version: str, name: str) -> Response:
        asset = assets.get(name) or abort(404)
        encoding = accepted_encoding()
        response = Response(asset.body(encoding), mimetype=_TYPES[asset.path.suffix])
        if encoding:
            response.content_encoding = encoding
        response.set_etag(asset.version, weak=True)
        # During a rolling upgrade a page may ask for another version: serve it, but not for keeps.
        response.headers["Cache-Control"] = _FOR_GOOD if version == asset.version else "no-cache"
        return response
