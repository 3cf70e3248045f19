"""The deployer's settings, which are read and checked once, when the application starts."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from urllib.parse import unquote, urlsplit

_HOST = re.compile(
    r"""
    (?: [\w-]{1,63} (?: \.[\w-]{1,63} )* \.?    # a name, or an IPv4 address
      | \[ [0-9a-f]* : [0-9a-f:.]+ \]           # an IPv6 address
    )
    (?: : (?P<port> [1-9]\d{0,4} ) )?
    """,
    re.ASCII | re.IGNORECASE | re.VERBOSE,
)
_MAX_HOST_LENGTH = 260  # the longest name that DNS allows, and a port
_MAX_PORT = 65535


class SettingError(ValueError):
    """A setting is wrong. The message is one line that names it."""


@dataclass(frozen=True)
class Settings:
    """Where the site is served from, as docs/deployment.md describes."""

    origin: str  # the public scheme and host; empty if they are to come from each request
    prefix: str  # the path, decoded, with a leading slash and no trailing one; or empty
    proxies: int  # how many reverse proxies add a value to each X-Forwarded header


def read_settings(config: Mapping[str, object]) -> Settings:
    """Return the settings in Flask's config. Raises SettingError if one is wrong."""
    origin = ""
    prefix = _parse_prefix(_text_of(config, "PREFIX"), "PREFIX")
    if public_url := _text_of(config, "PUBLIC_URL"):
        origin, public_path = _parse_public_url(public_url)
        if prefix and prefix != public_path:
            raise SettingError(
                f"FUTURE_VALUE_PREFIX must be unset or the path of FUTURE_VALUE_PUBLIC_URL, not {prefix!r}"
            )
        prefix = public_path

    proxies = str(config.get("PROXIES") or 0)
    if not proxies.isdecimal():
        raise SettingError(
            f"FUTURE_VALUE_PROXIES must be the number of proxies that add a value to each "
            f"X-Forwarded header, usually 1, not {proxies!r}"
        )
    return Settings(origin, prefix, int(proxies))


def is_host(text: str) -> bool:
    """Return whether the text is a host name or an IP address, with or without a port.

    Werkzeug's own check refuses underscores, which browsers and Docker allow.

    >>> is_host("future_value:8000"), is_host("[::1]"), is_host("someone@example.com")
    (True, True, False)
    """
    match = _HOST.fullmatch(text)
    return match is not None and len(text) <= _MAX_HOST_LENGTH and int(match["port"] or 0) <= _MAX_PORT


def _text_of(config: Mapping[str, object], name: str) -> str:
    """Return a setting as text. Flask reads the environment as JSON if it can, so it may have any type."""
    value = config.get(name)
    return "" if value is None else str(value).strip()


def _parse_prefix(text: str, setting_name: str) -> str:
    path = unquote(text).strip("/")
    if not path.isprintable() or "//" in path or any(char in path for char in "?#%\\"):
        raise SettingError(
            f"FUTURE_VALUE_{setting_name} must have a plain path such as /tools/fv, not {text!r}"
        )
    return f"/{path}" if path else ""


def _parse_public_url(url: str) -> tuple[str, str]:
    """Split the site's public address into its origin and its path prefix."""
    error = SettingError(
        f"FUTURE_VALUE_PUBLIC_URL must be an address such as https://example.com/tools/fv, not {url!r}"
    )
    try:
        parts = urlsplit(url)
    except ValueError:
        raise error from None
    if parts.scheme not in ("http", "https") or not is_host(parts.netloc) or parts.query or parts.fragment:
        raise error
    return f"{parts.scheme}://{parts.netloc}", _parse_prefix(parts.path, "PUBLIC_URL")
