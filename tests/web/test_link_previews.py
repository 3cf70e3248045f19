"""What a chat or an email shows when a page's link is pasted into it."""

import re
import struct
from html import unescape

import pytest

PLAN = "pv=100&rate=5&years=2"
COMPARED = "a=pv=100%26rate=5%26years=2"


def preview_of(client, url):
    found = re.findall(r'<meta property="og:([\w:]+)" content="([^"]*)">', client.get(url).text)
    return {name: unescape(content) for name, content in found}


@pytest.mark.parametrize(
    ("url", "shared"),
    [
        ("/", "/"),
        ("/loan", "/loan"),
        ("/retire", "/retire"),
        (f"/?{PLAN}&utm_source=chat", f"/?{PLAN}"),
        ("/loan?rate=x", "/loan"),
        (f"/explain?{PLAN}&other=%24110.25", f"/explain?{PLAN}&other=%24110.25"),
        (f"/compare?{COMPARED}", f"/compare?{COMPARED}"),
        (f"/compare/edit?edit=a&{COMPARED}", f"/compare?{COMPARED}"),
        ("/learn", "/learn"),
        ("/missing", "/"),
    ],
)
def test_every_page_names_its_address_and_a_picture(client, url, shared):
    preview = preview_of(client, url)
    assert preview["url"] == f"http://localhost{shared}"
    assert preview["image"].startswith("http://localhost/static/")


def test_the_picture_is_a_png_of_the_size_stated(client):
    preview = preview_of(client, "/")
    picture = client.get(preview["image"])
    assert picture.mimetype == "image/png"
    assert struct.unpack(">II", picture.data[16:24]) == (
        int(preview["image:width"]),
        int(preview["image:height"]),
    )
