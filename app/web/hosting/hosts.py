"""What may stand as the host in a link."""

import re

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
