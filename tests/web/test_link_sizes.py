"""Links and headers against the limits of nginx and gunicorn, as docs/deployment.md gives them."""

import re
from urllib.parse import parse_qs, urlencode, urlsplit

import pytest

from ..support.programs import sampled
from ..support.reading import form_of, link_to, text_of

NGINX_HEADERS, NGINX_REQUEST, GUNICORN_REQUEST = 4096, 8192, 4094
SMALL = "pv=1000&rate=10&years=2"


def changing(rate, changes=24):
    rows = (f"&change{k}=once&after{k}={k}&amount{k}={100 * k}" for k in range(1, changes + 1))
    return f"pv=10000&pmt=500&rate={rate}&years=30{''.join(rows)}"


def comparison(changes=24):
    """Escaped in full, as links once were."""
    return "/compare?" + urlencode({letter: changing(rate, changes) for rate, letter in enumerate("abcd", 4)})


def header_size(reply):
    return len(f"HTTP/1.1 {reply.status}\r\n{reply.headers}")


def request_size(link):
    return len(f"GET {link} HTTP/1.1")


def shared(html):
    return link_to(html, "Link to this comparison").removeprefix("http://localhost")


def saving(client, link, **typed):
    """The request that the form for plan B sends."""
    form = form_of(client.get(link_to(client.get(link).text, "Edit Plan B")).text)
    return "/compare/edit?" + urlencode(form | typed | {"save": 1})


def test_saving_a_large_comparison_shows_it_with_its_short_link(client):
    request = saving(client, comparison(), rate="9")
    saved = client.get(request)
    assert (saved.status_code, saved.location) == (200, None)
    assert request_size(request) < NGINX_REQUEST
    plans = {letter: [changing(rate)] for letter, rate in zip("abcd", (4, 9, 6, 7), strict=True)}
    assert parse_qs(urlsplit(shared(saved.text)).query) == plans
    assert saved.text == client.get(shared(saved.text)).text == client.get(request).text


@pytest.mark.parametrize("changes", sampled(range(0, 25, 3), 4))
def test_no_save_has_headers_that_nginx_refuses(client, changes):
    reply = client.get(saving(client, comparison(changes)))
    assert reply.status_code in (200, 302)
    assert header_size(reply) < NGINX_HEADERS


def test_four_plans_of_twelve_changes_are_saved_within_gunicorns_limit(client):
    assert request_size(saving(client, comparison(12))) <= GUNICORN_REQUEST


def test_no_link_of_a_comparison_repeats_a_plan(client):
    html = client.get(comparison(18)).text
    longest = max(re.findall(r'href="(/[^"]*)"', html.replace("&amp;", "&")), key=len)
    assert longest == shared(html).replace("?", "/edit?edit=a&")
    assert request_size(longest) <= GUNICORN_REQUEST


def test_a_link_escapes_only_what_it_must(client):
    html = client.get("/compare?" + urlencode({"a": SMALL, "b": f"{SMALL}&name=Zo%C3%AB%20Jr."})).text
    assert shared(html) == (
        "/compare?a=pv=1000%26rate=10%26years=2&b=pv=1000%26rate=10%26years=2%26name=Zo%C3%AB+Jr%2E"
    )


@pytest.mark.parametrize("name", ["R&D = 5% + a #1?", "%41", "(a), 'b' *c*!", "a&amp;b=/", "退職 🙂", "a_"])
def test_any_name_survives_sharing_and_saving(client, name):
    link = shared(client.get("/compare?" + urlencode({"a": f"{SMALL}&{urlencode({'name': name})}"})).text)
    assert re.fullmatch(r"/compare\?[\w%=&+./-]+[A-Za-z0-9]", link, re.ASCII)
    html = client.get(saving(client, f"{link}&amp;b={SMALL.replace('&', '%26')}"), follow_redirects=True).text
    assert f"Edit {name} Open" in text_of(html)


@pytest.mark.parametrize(("changes", "can_cancel"), [(1, True), (24, False)])
def test_cancelling_never_loses_the_plan(client, changes, can_cancel):
    html = client.get(comparison(changes)).text
    assert link_to(client.get(link_to(html, "Edit Plan B")).text, "Cancel") == shared(html)
    refused = client.get(saving(client, shared(html), rate="")).text
    assert "Edit plan B" in refused
    if can_cancel:
        assert link_to(refused, "Cancel") == shared(html)
    else:
        assert "Save and compare To cancel, use your browser’s Back button." in text_of(refused)


@pytest.mark.parametrize("path", ["/schedule.csv", "/schedule.xlsx", "/compare/edit", "/loan//compare", "/x"])
def test_the_longest_name_and_a_long_query_leave_headers_short(client, path):
    # A letter of four bytes, which is in a file's plain name too.
    query = urlencode({"name": "𝐀" * 64, "utm_source": "x" * 5000, "a": "y" * 5000})
    assert header_size(client.get(f"{path}?{SMALL}&{query}")) < NGINX_HEADERS / 2
