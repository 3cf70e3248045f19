"""The static files, and what every response gets: privacy and security headers, an ETag and compression."""

import gzip
from hashlib import sha256
from importlib.resources import files
from pathlib import Path
from threading import Lock
from typing import Any

import brotli
import plotly
from flask import Flask, Response, abort, request

_CONTENT_SECURITY_POLICY = (
    # plotly.js writes its own style elements, but needs no inline script and no eval.
    "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
_COMMON_HEADERS = [
    ("Content-Security-Policy", _CONTENT_SECURITY_POLICY),
    ("Referrer-Policy", "no-referrer"),
    ("X-Content-Type-Options", "nosniff"),
    ("X-Frame-Options", "DENY"),
    ("Cross-Origin-Resource-Policy", "same-origin"),
    ("Permissions-Policy", "camera=(), geolocation=(), microphone=()"),
    ("Vary", "Accept-Encoding"),
]
_MIN_BYTES_TO_COMPRESS = 500

_STATIC_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml", ".png": "image/png"}
_PLOTLY_FILE = "plotly.min.js"
_CACHE_FOREVER = "public, max-age=31536000, immutable"


class StaticFile:
    """A file that is compressed once for each encoding, when it is first asked for."""

    def __init__(self, path: Path, version: str) -> None:
        self.path = path
        self.version = version
        self._compressed: dict[str, bytes] = {}
        self._lock = Lock()

    def read(self, encoding: str | None) -> bytes:
        """Return the file's content in this encoding, or as it is for None."""
        if not encoding:
            return self.path.read_bytes()
        with self._lock:
            if encoding not in self._compressed:
                self._compressed[encoding] = _compress(self.path.read_bytes(), encoding)
        return self._compressed[encoding]


def init_app(app: Flask, static_folder: Path) -> None:
    """Serve the static files, and finish every response.

    Flask's own static route neither compresses a file nor puts its version in the URL, so this one
    replaces it. Templates use `url_for("static", filename=...)` as usual.
    """
    static_files = _find_static_files(static_folder)

    @app.url_defaults
    def add_version(endpoint: str, values: dict[str, Any]) -> None:
        if endpoint == "static":
            values["version"] = static_files[values["filename"]].version

    @app.get("/static/<version>/<filename>")
    def static(version: str, filename: str) -> Response:
        file = static_files.get(filename) or abort(404)
        # A PNG is compressed already.
        encoding = None if file.path.suffix == ".png" else _accepted_encoding()
        response = Response(file.read(encoding), mimetype=_STATIC_TYPES[file.path.suffix])
        if encoding:
            response.content_encoding = encoding
        response.set_etag(file.version, weak=True)
        # During a rolling upgrade a page may ask for another version. Serve ours, but not to be kept.
        response.headers["Cache-Control"] = _CACHE_FOREVER if version == file.version else "no-cache"
        return response

    app.after_request(_finish_response)


def _find_static_files(folder: Path) -> dict[str, StaticFile]:
    """Return our own static files and the plotly.js that the plotly package ships, by name."""
    paths = sorted(path for path in folder.iterdir() if path.suffix in _STATIC_TYPES)
    # Our files share one version, so that a module's relative imports are versioned too.
    version = sha256(b"".join(path.read_bytes() for path in paths)).hexdigest()[:10]
    static_files = {path.name: StaticFile(path, version) for path in paths}

    plotly_path = Path(str(files(plotly) / "package_data" / _PLOTLY_FILE))
    static_files[_PLOTLY_FILE] = StaticFile(plotly_path, plotly.__version__)
    return static_files


def _finish_response(response: Response) -> Response:
    """Add the common headers, answer 304 if the browser's copy is current, and compress the body."""
    response.headers.extend(_COMMON_HEADERS)
    if request.query_string:
        response.headers["X-Robots-Tag"] = "noindex"

    is_ok = response.status_code == 200
    is_static_file = is_ok and request.endpoint == "static"
    if not is_static_file:
        # A shared cache has no business keeping someone's finances.
        response.headers["Cache-Control"] = "private, no-cache"
    if is_ok:
        response.add_etag(weak=True)
        response.make_conditional(request)
    if not is_static_file and response.status_code != 304:
        _compress_if_worthwhile(response)
    return response


def _compress_if_worthwhile(response: Response) -> None:
    body = response.get_data()
    is_text = response.is_json or str(response.mimetype).startswith("text/")
    if is_text and len(body) > _MIN_BYTES_TO_COMPRESS and (encoding := _accepted_encoding()):
        response.set_data(_compress(body, encoding))
        response.content_encoding = encoding


def _accepted_encoding() -> str | None:
    return request.accept_encodings.best_match(("br", "gzip"))


def _compress(body: bytes, encoding: str) -> bytes:
    """Compress at a middling level. The highest take several times as long, to save a few percent."""
    if encoding == "br":
        return bytes(brotli.compress(body, quality=5, lgwin=19))
    return gzip.compress(body, compresslevel=5, mtime=0)
