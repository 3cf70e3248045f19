import gzip
import io
import re
from html import unescape

import brotli
import openpyxl
import pytest

from app import create_app
from app.web.hosting.addresses import absolute_url

from ..support.programs import ROOT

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


def shared_site(client, prefix="", **options):
    """The address in the share link, which the workbook's link must agree with."""
    page = client.get(f"{prefix}/?{QUERY}", **options).text
    site = re.search(r'id="link"[^>]* href="([^"]*)/\?pv=10000', page)[1]
    book = openpyxl.load_workbook(io.BytesIO(client.get(f"{prefix}/schedule.xlsx?{QUERY}", **options).data))
    (link,) = (cell.hyperlink.target for row in book["Plan"] for cell in row if cell.hyperlink)
    assert link.startswith(f"{site}/?pv=10000")
    return site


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
    # Only a link's preview fetches the picture.
    names = [path.name for path in (ROOT / "static").iterdir() if path.name != "share.png"]
    urls = [RESULTS[0], *(folder + name for name in names)]
    replies = [client.get(url, headers={"Accept-Encoding": "gzip"}) for url in urls]
    assert {reply.content_encoding for reply in replies} == {"gzip"}
    assert sum(len(reply.data) for reply in replies) < 40_000


def test_forwarded_headers_are_ignored_unless_configured(client):
    html = client.get(RESULTS[0], headers=FORWARDED).text
    assert "money.example" not in html
    assert "/tools" not in html


@pytest.mark.slow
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
        assert all(link.startswith(("/tools/", f"{site}/")) for link in found)
    assert f'href="{site}/?pv=10000' in client.get(path + RESULTS[0], headers=FORWARDED).text
    assert client.get(path + RESULTS[1], headers=FORWARDED).json["link"].startswith("/tools/?")


@pytest.mark.slow
@pytest.mark.parametrize("prefix", ["/räkna", "/r%C3%A4kna/"])
@pytest.mark.parametrize("path", ["/r%C3%A4kna", ""])
def test_a_prefix_need_not_be_ascii(prefix, path):
    client = create_app({"PREFIX": prefix}).test_client()
    assert shared_site(client, path) == "http://localhost/r%C3%A4kna"
    for url in addresses(client.get(f"{path}/learn").text):
        assert url.startswith("/räkna/")
        assert client.head(unescape(url)).status_code == 200


@pytest.mark.parametrize("host", ["future_value", "my_box.example:8000", "127.0.0.1:8000", "money.example"])
def test_links_name_the_host_that_was_asked(client, host):
    assert shared_site(client, headers={"Host": host}) == f"http://{host}"


@pytest.mark.parametrize("host", ["", "a b", "a/b", "me@a.example", '"><b>', "a:99999", ":80", "a,b"])
@pytest.mark.parametrize(
    ("server", "own"), [("127.0.0.1", "127.0.0.1"), ("::1", "[::1]"), ("0.0.0.0", "localhost")]
)
def test_junk_for_a_host_gives_way_to_the_servers_own_address(app, host, server, own):
    sent = {"HTTP_HOST": host, "SERVER_NAME": server, "SERVER_PORT": "8000"}
    with app.test_request_context(environ_overrides=sent):
        assert absolute_url("future_value.page") == f"http://{own}:8000/"


def test_junk_from_a_proxy_stays_out_of_links():
    junk = {"X-Forwarded-Proto": "javascript", "X-Forwarded-Host": "a/b", "X-Forwarded-Prefix": ".c d"}
    client = create_app({"PROXIES": 1}).test_client()
    assert shared_site(client, headers=junk) == "http://localhost/.c%20d"


@pytest.mark.parametrize("path", ["/static//any/style.css", ""])
def test_a_slash_too_many_or_too_few_needs_no_redirect(client, path):
    assert client.get("/?a=1", environ_overrides={"PATH_INFO": path}).status_code == 200


@pytest.mark.slow
@pytest.mark.parametrize(
    ("url", "prefix"),
    [("https://fv.example", ""), ("http://fv.example:81/a/b/", "/a/b"), ("https://fv.example/%C3%A4", "/ä")],
)
def test_a_public_address_outranks_every_header_and_sets_the_prefix(url, prefix):
    client = create_app({"PUBLIC_URL": url, "PROXIES": 1}).test_client()
    headers = FORWARDED | {"Host": "future_value"}
    for path in (prefix, ""):
        assert shared_site(client, path, headers=headers) == url.rstrip("/")
        assert client.get(path + RESULTS[1], headers=headers).json["link"].startswith(f"{prefix}/?")


@pytest.mark.parametrize(
    "config",
    [
        {"PUBLIC_URL": "fv.example"},
        {"PUBLIC_URL": "ftp://fv.example"},
        {"PUBLIC_URL": "https:///fv"},
        {"PUBLIC_URL": "https://[fv"},
        {"PUBLIC_URL": "https://me@fv.example"},
        {"PUBLIC_URL": "https://fv.example/?pv=1"},
        {"PREFIX": "/b", "PUBLIC_URL": "https://fv.example/a"},
        {"PREFIX": "https://fv.example/a"},
        {"PREFIX": "/a?b"},
        {"PROXIES": -1},
    ],
)
def test_a_bad_setting_is_named(config):
    with pytest.raises(ValueError, match=f"^FUTURE_VALUE_{next(iter(config))} must"):
        create_app(config)


@pytest.mark.slow
def test_proxies_counts_values_and_says_once_when_there_are_too_few(caplog):
    client = create_app({"PROXIES": 2}).test_client()
    assert shared_site(client, headers={"X-Forwarded-Proto": "https, http"}) == "https://localhost"
    assert caplog.messages == []
    assert shared_site(client, headers={"X-Forwarded-Proto": "https"}) == "http://localhost"
    (warning,) = caplog.messages
    assert warning.startswith("X-Forwarded-Proto is ignored: FUTURE_VALUE_PROXIES")


def test_settings_come_from_the_environment(monkeypatch):
    monkeypatch.setenv("FUTURE_VALUE_PROXIES", "1")
    assert (
        "https://money.example/tools/?" in create_app().test_client().get(RESULTS[0], headers=FORWARDED).text
    )
    monkeypatch.setenv("FUTURE_VALUE_PROXIES", "yes")
    with pytest.raises(ValueError, match="number of proxies"):
        create_app()


def test_a_fault_gets_a_helpful_page_and_logs_no_query(caplog):
    app = create_app()
    app.add_url_rule("/faulty", view_func=lambda: 1 / 0)
    reply = app.test_client().get("/faulty?pv=987654&rate=1&years=1")
    assert reply.status_code == 500
    assert "Your plan is not lost" in reply.text
    assert "ZeroDivisionError" in caplog.text
    assert "987654" not in caplog.text
