"""Right links behind a reverse proxy and under a path prefix."""

from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from flask import Flask
from werkzeug.middleware.proxy_fix import ProxyFix


def set_up(app: Flask) -> None:
    wrapped: WSGIApplication = app.wsgi_app
    if prefix := str(app.config.get("PREFIX", "")).strip("/"):
        wrapped = _under(f"/{prefix}", wrapped)
    proxies = str(app.config.get("PROXIES") or 0)
    if not proxies.isdecimal():
        raise ValueError(f"FUTURE_VALUE_PROXIES must be the number of proxies in front, not {proxies!r}")
    if hops := int(proxies):
        wrapped = ProxyFix(wrapped, x_for=0, x_proto=hops, x_host=hops, x_port=hops, x_prefix=hops)
    app.wsgi_app = wrapped  # type: ignore[method-assign, assignment]


def _under(prefix: str, app: WSGIApplication) -> WSGIApplication:
    """Works whether or not the proxy strips the prefix from the path."""

    def prefixed(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        if f"{path}/".startswith(f"{prefix}/"):
            environ["PATH_INFO"] = path.removeprefix(prefix) or "/"
        environ["SCRIPT_NAME"] = prefix
        return app(environ, start_response)

    return prefixed
