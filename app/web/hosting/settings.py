"""A deployer's settings, read and checked once."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from urllib.parse import unquote, urlsplit

# What may stand as the host in a link.


_HOST = re.compile(
    r"(?:[\w-]{1,63}(?:\.[\w-]{1,63})*\.?|\[[0-9a-f]*:[0-9a-f:.]+\])(?::(?P<port>[1-9]\d{0,4}))?",
    re.ASCII | re.IGNORECASE,
)
_LONGEST = 260


def is_host(text: str) -> bool:
    """A name or IP address, with or without a port. Unlike Werkzeug, browsers allow underscores.

    >>> is_host("future_value:8000"), is_host("[::1]"), is_host("someone@example.com")
    (True, True, False)
    """
    match = _HOST.fullmatch(text)
    return match is not None and len(text) <= _LONGEST and int(match["port"] or 0) <= 65535


class SettingError(ValueError):
    """Its message is one line that names the setting."""


@dataclass(frozen=True)
class Settings:
    origin: str
    """The public scheme and host; empty if they are to come from each request."""
    prefix: str
    """Decoded, with a leading slash and no trailing one; or empty."""
    proxies: int


def read(config: Mapping[str, object]) -> Settings:
    origin, prefix = "", _prefix(_text(config, "PREFIX"), "PREFIX")
    if url := _text(config, "PUBLIC_URL"):
        origin, path = _public_url(url)
        if prefix and prefix != path:
            raise SettingError(
                f"FUTURE_VALUE_PREFIX must be unset or the path of FUTURE_VALUE_PUBLIC_URL, not {prefix!r}"
            )
        prefix = path
    proxies = str(config.get("PROXIES") or 0)
    if not proxies.isdecimal():
        raise SettingError(
            f"FUTURE_VALUE_PROXIES must be the number of proxies that add a value to each "
            f"X-Forwarded header, usually 1, not {proxies!r}"
        )
    return Settings(origin, prefix, int(proxies))


def _text(config: Mapping[str, object], name: str) -> str:
    """Flask reads the environment as JSON where it can, so a value may be of any type."""
    value = config.get(name)
    return "" if value is None else str(value).strip()


def _prefix(text: str, name: str) -> str:
    path = unquote(text).strip("/")
    if not path.isprintable() or "//" in path or any(mark in path for mark in "?#%\\"):
        raise SettingError(f"FUTURE_VALUE_{name} must have a plain path such as /tools/fv, not {text!r}")
    return f"/{path}" if path else ""


def _public_url(url: str) -> tuple[str, str]:
    refusal = SettingError(
        f"FUTURE_VALUE_PUBLIC_URL must be an address such as https://example.com/tools/fv, not {url!r}"
    )
    try:
        parts = urlsplit(url)
    except ValueError:
        raise refusal from None
    if parts.scheme not in ("http", "https") or not is_host(parts.netloc) or parts.query or parts.fragment:
        raise refusal
    return f"{parts.scheme}://{parts.netloc}", _prefix(parts.path, "PUBLIC_URL")
