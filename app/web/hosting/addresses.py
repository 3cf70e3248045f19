"""The site's address as the browser sees it, which differs behind a reverse proxy or under a path prefix."""

import re
from collections.abc import Iterable
from logging import Logger
from typing import Any
from urllib.parse import quote
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from flask import Flask, current_app, request, url_for
from werkzeug.datastructures import EnvironHeaders
from werkzeug.http import parse_list_header
from werkzeug.middleware.proxy_fix import ProxyFix

from .settings import Settings, is_host

_ORIGIN_KEY = "future_value.origin"
_DEFAULT_PORTS = {"http": ":80", "https": ":443"}
_EVERY_INTERFACE = ("0.0.0.0", "::")
_FORWARDED_HEADERS = ("X-Forwarded-Proto", "X-Forwarded-Host", "X-Forwarded-Port", "X-Forwarded-Prefix")


def init_app(app: Flask, settings: Settings) -> None:
    """Wrap the application in the WSGI middleware that the settings call for."""
    app.extensions[_ORIGIN_KEY] = settings.origin
    wsgi_app = _collapse_slashes(app.wsgi_app)
    if settings.origin or settings.prefix:
        wsgi_app = _mount_under_prefix(wsgi_app, settings.prefix)
    # A stated address leaves nothing to learn from a proxy.
    if settings.proxies and not settings.origin:
        wsgi_app = _trust_proxies(wsgi_app, settings.proxies, app.logger)
    app.wsgi_app = wsgi_app  # type: ignore[method-assign, assignment]


def absolute_url(endpoint: str, **values: Any) -> str:
    """Return an endpoint's whole address, for a link that leaves the page, as a shared one does.

    Unlike `url_for(..., _external=True)`, this prefers the configured public address, and keeps a
    malformed Host header out of the link.
    """
    origin = current_app.extensions[_ORIGIN_KEY] or _requested_origin()
    # `%` is safe because a proxy's X-Forwarded-Prefix may be percent-encoded already.
    path = quote(url_for(endpoint, **values).lstrip("/"), safe="/%:@!$&'()*+,;=")
    return f"{origin}/{path}"


def _requested_origin() -> str:
    scheme = "https" if request.scheme.lower() == "https" else "http"
    # `request.host` would be empty for a name with an underscore.
    host = request.headers.get("Host", "")
    if not is_host(host):
        host = _server_host()
    return f"{scheme}://{host.removesuffix(_DEFAULT_PORTS[scheme])}"


def _server_host() -> str:
    """Return the host and port that the server itself listens on."""
    name, port = request.server or ("", None)
    if name in _EVERY_INTERFACE:
        name = "localhost"
    host = f"[{name}]:{port}" if ":" in name else f"{name}:{port}"
    return host if is_host(host) else "localhost"


def _collapse_slashes(wsgi_app: WSGIApplication) -> WSGIApplication:
    """Mend a path with too many slashes or too few. The router would redirect, with the query in a header."""

    def middleware(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        environ["PATH_INFO"] = re.sub("/+", "/", f"/{environ.get('PATH_INFO', '')}")
        return wsgi_app(environ, start_response)

    return middleware


def _mount_under_prefix(wsgi_app: WSGIApplication, prefix: str) -> WSGIApplication:
    """Serve the application under a path prefix, whether or not the proxy strips that from the path."""
    # WSGI gives a path's UTF-8 bytes as Latin-1 text.
    prefix = prefix.encode().decode("latin-1")

    def middleware(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        if f"{path}/".startswith(f"{prefix}/"):
            environ["PATH_INFO"] = path.removeprefix(prefix) or "/"
        environ["SCRIPT_NAME"] = prefix
        return wsgi_app(environ, start_response)

    return middleware


def _trust_proxies(wsgi_app: WSGIApplication, count: int, logger: Logger) -> WSGIApplication:
    """Take the address from the X-Forwarded headers of `count` proxies.

    ProxyFix silently ignores a header with too few values, so this logs a warning, once for each header.
    """
    proxy_fix = ProxyFix(wsgi_app, x_for=0, x_proto=count, x_host=count, x_port=count, x_prefix=count)
    already_reported: set[str] = set()

    def middleware(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        headers = EnvironHeaders(environ)
        for name in _FORWARDED_HEADERS:
            value_count = len(parse_list_header(headers.get(name, "")))
            if 0 < value_count < count and name not in already_reported:
                already_reported.add(name)
                logger.warning(
                    "%s is ignored: FUTURE_VALUE_PROXIES asks for %d values and it has %d. "
                    "Lower the setting, or set FUTURE_VALUE_PUBLIC_URL.",
                    name,
                    count,
                    value_count,
                )
        return proxy_fix(environ, start_response)

    return middleware
