"""The absolute address, for links that leave the page."""

from urllib.parse import quote

from flask import Flask, current_app, request

from .hosts import is_host
from .settings import Settings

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
