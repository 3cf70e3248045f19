"""The absolute address, for links that leave the page."""

import re
from collections.abc import Iterable
from logging import Logger
from urllib.parse import quote
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from flask import Flask, current_app, request
from werkzeug.datastructures import EnvironHeaders
from werkzeug.http import parse_list_header
from werkzeug.middleware.proxy_fix import ProxyFix

from .settings import Settings, is_host

_ORIGIN = "future_value.origin"
_USUAL_PORTS = {"http": ":80", "https": ":443"}
_EVERY_INTERFACE = ("0.0.0.0", "::")


def set_up(app: Flask, settings: Settings) -> None:
    app.extensions[_ORIGIN] = settings.origin


def site() -> str:
    """With the path prefix and no trailing slash, such as `https://example.com/tools/fv`."""
    origin = current_app.extensions[_ORIGIN] or _requested_origin()
    # A proxy's X-Forwarded-Prefix may be percent-encoded already.
    path = quote(request.script_root.strip("/"), safe="/%:@!$&'()*+,;=")
    return f"{origin}/{path}" if path else origin


def _requested_origin() -> str:
    scheme = "https" if request.scheme.lower() == "https" else "http"
    # Not `request.host`, which is empty for a name with an underscore.
    host = request.headers.get("Host", "")
    if not is_host(host):
        host = _own_host()
    return f"{scheme}://{host.removesuffix(_USUAL_PORTS[scheme])}"


def _own_host() -> str:
    name, port = request.server or ("", None)
    if name in _EVERY_INTERFACE:
        name = "localhost"
    host = f"[{name}]:{port}" if ":" in name else f"{name}:{port}"
    return host if is_host(host) else "localhost"


# Requests as the browser sent them, from behind a reverse proxy or under a path prefix.


_FORWARDED = ("X-Forwarded-Proto", "X-Forwarded-Host", "X-Forwarded-Port", "X-Forwarded-Prefix")


def set_up_proxy(app: Flask, settings: Settings) -> None:
    wrapped = _with_single_slashes(app.wsgi_app)
    if settings.origin or settings.prefix:
        wrapped = _under(settings.prefix, wrapped)
    # A stated address leaves nothing to learn from a proxy.
    if settings.proxies and not settings.origin:
        wrapped = _behind(settings.proxies, wrapped, app.logger)
    app.wsgi_app = wrapped  # type: ignore[method-assign, assignment]


def _with_single_slashes(app: WSGIApplication) -> WSGIApplication:
    """The router would mend such a path by a redirect, with the whole query in a header."""

    def mended(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        environ["PATH_INFO"] = re.sub("/+", "/", f"/{environ.get('PATH_INFO', '')}")
        return app(environ, start_response)

    return mended


def _under(prefix: str, app: WSGIApplication) -> WSGIApplication:
    """Works whether or not the proxy strips the prefix from the path."""
    # WSGI gives a path's UTF-8 bytes as Latin-1 text.
    prefix = prefix.encode().decode("latin-1")

    def prefixed(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        if f"{path}/".startswith(f"{prefix}/"):
            environ["PATH_INFO"] = path.removeprefix(prefix) or "/"
        environ["SCRIPT_NAME"] = prefix
        return app(environ, start_response)

    return prefixed


def _behind(count: int, app: WSGIApplication, log: Logger) -> WSGIApplication:
    """ProxyFix passes over a header with too few values in silence, so say so, once for each header."""
    fixed = ProxyFix(app, x_for=0, x_proto=count, x_host=count, x_port=count, x_prefix=count)
    reported: set[str] = set()

    def forwarded(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        headers = EnvironHeaders(environ)
        for name in _FORWARDED:
            found = len(parse_list_header(headers.get(name, "")))
            if 0 < found < count and name not in reported:
                reported.add(name)
                log.warning(
                    "%s is ignored: FUTURE_VALUE_PROXIES asks for %d values and it has %d. "
                    "Lower the setting, or set FUTURE_VALUE_PUBLIC_URL.",
                    name,
                    count,
                    found,
                )
        return fixed(environ, start_response)

    return forwarded
