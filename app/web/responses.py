"""What every response gets: privacy and security headers, an ETag and compression."""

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
    ("Cross-Origin-Opener-Policy", "same-origin"),
    ("Permissions-Policy", "camera=(), geolocation=(), microphone=()"),
]
_WORTH_COMPRESSING = 500


def set_up(app: Flask) -> None:
    app.after_request(_finish)


def _finish(response: Response) -> Response:
    headers = response.headers
    headers.extend(_HEADERS)
    if request.query_string:
        headers.add("X-Robots-Tag", "noindex")
    if "Cache-Control" not in headers:
        # Private: a shared cache has no business keeping someone's finances.
        headers.add("Cache-Control", "private, no-cache")
    headers.add("Vary", "Accept-Encoding")
    if response.status_code == 200:
        if "ETag" not in headers:
            response.add_etag(weak=True)
        if request.if_none_match.contains_weak(str(response.get_etag()[0])):
            response.status_code = 304
            return response
    body = response.get_data()
    is_text = response.is_json or str(response.mimetype).startswith("text/")
    worthwhile = is_text and len(body) > _WORTH_COMPRESSING and "Content-Encoding" not in headers
    if worthwhile and (encoding := accepted_encoding()):
        response.set_data(compress(body, encoding))
        response.content_encoding = encoding
    return response
