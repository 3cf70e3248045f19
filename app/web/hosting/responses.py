"""What every response gets: privacy and security headers, an ETag and compression."""

import gzip
from hashlib import sha256
from importlib.resources import files
from pathlib import Path
from threading import Lock
from zlib import crc32

import brotli
import plotly
from flask import Flask, Response, abort, request

# Brotli or gzip, whichever the browser prefers.


def accepted_encoding() -> str | None:
    return request.accept_encodings.best_match(("br", "gzip"))


def compress(body: bytes, encoding: str) -> bytes:
    """At middling levels: higher ones take several times as long to save a few percent."""
    if encoding == "br":
        return bytes(brotli.compress(body, quality=5, lgwin=19))
    return gzip.compress(body, compresslevel=5, mtime=0)


_POLICY = (
    # plotly.js writes its own style elements, but needs no inline script and no eval.
    "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
_HEADERS = [
    ("Content-Security-Policy", _POLICY),
    ("Referrer-Policy", "no-referrer"),
    ("X-Content-Type-Options", "nosniff"),
    ("X-Frame-Options", "DENY"),
    ("Cross-Origin-Resource-Policy", "same-origin"),
    ("Permissions-Policy", "camera=(), geolocation=(), microphone=()"),
    ("Vary", "Accept-Encoding"),
]
_WORTH_COMPRESSING = 500


def set_up(app: Flask) -> None:
    app.after_request(_finish)


def _finish(response: Response) -> Response:
    headers, body = response.headers, response.get_data()
    is_asset = "ETag" in headers
    headers.extend(_HEADERS)
    if request.query_string:
        headers.add("X-Robots-Tag", "noindex")
    if not is_asset:
        # Private: a shared cache has no business keeping someone's finances.
        headers.add("Cache-Control", "private, no-cache")
        if response.status_code == 200:
            headers.add("ETag", f'W/"{len(body):x}-{crc32(body):x}"')
    sent = request.environ
    if (
        "HTTP_IF_NONE_MATCH" in sent
        and (tag := response.get_etag()[0])
        and request.if_none_match.contains_weak(tag)
    ):
        response.status_code = 304
    elif not is_asset and "HTTP_ACCEPT_ENCODING" in sent and len(body) > _WORTH_COMPRESSING:
        _compress(response, body)
    return response


def _compress(response: Response, body: bytes) -> None:
    is_text = response.is_json or str(response.mimetype).startswith("text/")
    if is_text and (encoding := accepted_encoding()):
        response.set_data(compress(body, encoding))
        response.content_encoding = encoding


# Static files and plotly.js: compressed once, and cached for good under versioned URLs.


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


def set_up_assets(app: Flask, folder: Path) -> None:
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
