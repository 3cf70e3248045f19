import gzip
import re

import brotli
import pytest

from app import create_app
from app.web.views import calculator

from ..programs import ROOT

QUERY = "pv=10000&pmt=500&rate=7&years=30&inflation=2.5"
RESULTS = [
    f"{route}?{QUERY}" for route in ("/", "/result.json", "/schedule.csv", "/schedule.xlsx", "/explain")
]
PAGES = [f"/?{QUERY}", f"/explain?{QUERY}", "/compare?a=pv%3D1%26rate%3D1%26years%3D9", "/learn", "/missing"]
FORWARDED = {
    "X-Forwarded-Proto": "https",
    "X-Forwarded-Host": "money.example",
    "X-Forwarded-Prefix": "/tools",
}


def addresses(html):
    return re.findall(r'(?:href|src|action|data-live|data-plotly)="([^"#]+)', html)


@pytest.mark.parametrize("url", [*RESULTS, "/?rate=x", "/missing?pv=1"])
def test_results_are_private(client, url):
    headers = client.get(url).headers
    assert "Set-Cookie" not in headers
    assert (headers["Referrer-Policy"], headers["X-Robots-Tag"]) == ("no-referrer", "noindex")
    assert headers["X-Content-Type-Options"] == "nosniff"
    assert "private" in headers["Cache-Control"]
    assert "script-src 'self';" in headers["Content-Security-Policy"]


def test_the_front_page_and_the_guide_may_be_indexed(client):
    for url in ("/", "/learn"):
        reply = client.get(url)
        assert "noindex" not in reply.text + str(reply.headers)


@pytest.mark.parametrize("url", RESULTS)
def test_results_carry_an_etag(client, url):
    tag = client.get(url).headers["ETag"]
    again = client.get(url, headers={"If-None-Match": tag})
    assert (again.status_code, again.data) == (304, b"")
    assert client.get(f"{url}&fee=1", headers={"If-None-Match": tag}).status_code == 200


def test_head_works_and_post_does_not(client):
    assert client.head(RESULTS[0]).status_code == 200
    refused = client.post("/")
    assert refused.status_code == 405
    assert "GET" in refused.headers["Allow"]


@pytest.mark.parametrize(("encoding", "expand"), [("br", brotli.decompress), ("gzip", gzip.decompress)])
def test_static_files_are_compressed_and_cached_for_good(client, encoding, expand):
    urls = {url for url in addresses(client.get("/").text) if url.startswith("/static/")}
    assert len(urls) == 4
    for url in urls:
        reply = client.get(url, headers={"Accept-Encoding": encoding})
        assert "immutable" in reply.headers["Cache-Control"]
        assert expand(reply.data) == client.get(url).data
    assert client.get("/static/older/style.css").headers["Cache-Control"] == "no-cache"


def test_the_usual_page_is_under_40_kb_compressed(client):
    folder = next(url for url in addresses(client.get("/").text) if "main.js" in url).removesuffix("main.js")
    urls = [RESULTS[0], *(folder + path.name for path in (ROOT / "static").iterdir())]
    replies = [client.get(url, headers={"Accept-Encoding": "gzip"}) for url in urls]
    assert {reply.content_encoding for reply in replies} == {"gzip"}
    assert sum(len(reply.data) for reply in replies) < 40_000


def test_forwarded_headers_are_ignored_unless_configured(client):
    html = client.get(RESULTS[0], headers=FORWARDED).text
    assert "money.example" not in html
    assert "/tools" not in html


@pytest.mark.parametrize(
    ("config", "path", "site"),
    [
        ({"PROXIES": 1}, "", "https://money.example/tools"),
        ({"PREFIX": "/tools/"}, "/tools", "http://localhost/tools"),
        ({"PREFIX": "tools"}, "", "http://localhost/tools"),
    ],
)
def test_links_are_right_under_a_prefix(config, path, site):
    client = create_app(config).test_client()
    for url in PAGES:
        found = addresses(client.get(path + url, headers=FORWARDED).text)
        assert found
        assert all(address.startswith("/tools/") for address in found)
    assert f'value="{site}/?pv=10000' in client.get(path + RESULTS[0], headers=FORWARDED).text
    assert client.get(path + RESULTS[1], headers=FORWARDED).json["link"].startswith("/tools/?")


def test_settings_come_from_the_environment(monkeypatch):
    monkeypatch.setenv("FUTURE_VALUE_PROXIES", "1")
    assert (
        "https://money.example/tools/?" in create_app().test_client().get(RESULTS[0], headers=FORWARDED).text
    )
    monkeypatch.setenv("FUTURE_VALUE_PROXIES", "yes")
    with pytest.raises(ValueError, match="number of proxies"):
        create_app()


def test_a_fault_gets_a_helpful_page_and_logs_no_query(monkeypatch, caplog):
    monkeypatch.setattr(calculator, "result_page", lambda *_: 1 / 0)
    reply = create_app().test_client().get("/?pv=987654&rate=1&years=1")
    assert reply.status_code == 500
    assert "Your plan is not lost" in reply.text
    assert "ZeroDivisionError" in caplog.text
    assert "987654" not in caplog.text
