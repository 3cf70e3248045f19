"""Replies that are files."""

import re
import unicodedata
from urllib.parse import quote

from flask import Response

_JOINERS = "\N{ZERO WIDTH NON-JOINER}\N{ZERO WIDTH JOINER}"
_MOST_BYTES = 200  # of a person's name: file systems allow 255 in all


def download(body: str | bytes, media_type: str, file: str, name: str = "") -> Response:
    """`name` is the person's own, and goes before `file` with only its words."""
    if words := _words(name):
        file = f"{'-'.join(words).encode()[:_MOST_BYTES].decode(errors='ignore')}-{file}"
    plain = unicodedata.normalize("NFKD", file).encode("ascii", "ignore").decode()
    plain = re.sub("[^A-Za-z0-9.-]", "", plain).lstrip("-.")
    disposition = f'attachment; filename="{plain}"'
    if plain != file:
        disposition += f"; filename*=UTF-8''{quote(file)}"
    return Response(body, mimetype=media_type, headers={"Content-Disposition": disposition})


def _words(name: str) -> list[str]:
    """Letters and digits, with the vowel marks, accents and joiners that follow them."""
    kept = " "
    for char in unicodedata.normalize("NFC", name):
        is_attached = kept[-1] != " " and (unicodedata.category(char)[0] == "M" or char in _JOINERS)
        kept += char if char.isalnum() or is_attached else " "
    return kept.split()


def refusal(errors: dict[str, str]) -> Response:
    return Response(
        "".join(f"{name}: {message}\n" for name, message in errors.items()), 400, mimetype="text/plain"
    )
