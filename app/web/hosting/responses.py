"""What every response gets: privacy and security headers, an ETag and compression."""

from zlib import crc32

from flask import Flask, Response, request

from .compression import accepted_encoding, compress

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
