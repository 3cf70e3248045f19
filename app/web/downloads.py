"""Replies that are files."""

import re
import unicodedata
from urllib.parse import quote

from flask import Response


def download(body: str | bytes, media_type: str, file: str, name: str = "") -> Response:
    """`name` is the person's own, and goes before `file` with only its letters and digits."""
    if words := re.findall(r"[^\W_]+", unicodedata.normalize("NFC", name)):
        file = f"{'-'.join(words)}-{file}"
    plain = unicodedata.normalize("NFKD", file).encode("ascii", "ignore").decode()
    plain = re.sub("[^A-Za-z0-9.-]", "", plain).lstrip("-.")
    disposition = f'attachment; filename="{plain}"'
    if plain != file:
        disposition += f"; filename*=UTF-8''{quote(file)}"
    return Response(body, mimetype=media_type, headers={"Content-Disposition": disposition})


def refusal(errors: dict[str, str]) -> Response:
    return Response(
        "".join(f"{name}: {message}\n" for name, message in errors.items()), 400, mimetype="text/plain"
    )
