"""Brotli or gzip, whichever the browser prefers."""

import gzip

import brotli
from flask import request


def accepted_encoding() -> str | None:
    return request.accept_encodings.best_match(("br", "gzip"))


def compress(body: bytes, encoding: str) -> bytes:
    """At middling levels: higher ones take several times as long to save a few percent."""
    if encoding == "br":
        return bytes(brotli.compress(body, quality=5, lgwin=19))
    return gzip.compress(body, compresslevel=5, mtime=0)
