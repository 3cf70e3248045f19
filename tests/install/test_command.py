import os
import signal
import subprocess
import time
from contextlib import closing
from http.client import HTTPConnection

import psutil
import pytest

from ..support.programs import ROOT, SERVE, announced, fetch, free_port, serving


def run(*arguments, **settings):
    return subprocess.run(
        [*SERVE, *arguments], cwd=ROOT, env=os.environ | settings, capture_output=True, text=True, timeout=60
    )


def test_it_answers_as_soon_as_it_prints_its_address_logs_no_query_and_stops_cleanly():
    port = free_port()
    with announced([*SERVE, "--port", str(port), "--workers", "2"]) as (address, server):
        assert address == f"http://127.0.0.1:{port}"
        assert "$987,654.00" in fetch(f"{address}/?pv=987654&rate=0&years=1")
        server.send_signal(signal.SIGTERM)
        assert server.communicate(timeout=20)[0] == ""
    assert server.returncode == 0


@pytest.mark.slow
def test_it_serves_under_a_public_address_that_is_not_ascii():
    settings = os.environ | {"FUTURE_VALUE_PUBLIC_URL": "https://fv.example/räkna"}
    with announced([*SERVE, "--port", str(free_port())], env=settings) as (address, _):
        page = fetch(f"{address}/r%C3%A4kna/?pv=1&rate=1&years=1")
    assert 'href="https://fv.example/r%C3%A4kna/?pv=1' in page


@pytest.mark.slow
@pytest.mark.parametrize("name", ["FUTURE_VALUE_PROXIES", "FUTURE_VALUE_PUBLIC_URL"])
def test_a_bad_setting_gets_one_line(name):
    refused = run("--port", str(free_port()), **{name: "yes"})
    assert (refused.returncode, refused.stdout) == (1, "")
    (line,) = refused.stderr.splitlines()
    assert line.startswith(f"{name} must be")


@pytest.mark.slow
def test_a_port_in_use_gets_a_clear_message():
    port = free_port()
    with serving([*SERVE, "--port", str(port)], port):
        second = run("--port", str(port))
    assert second.returncode == 1
    assert second.stderr.startswith(f"Port {port} is already in use")


@pytest.mark.slow
@pytest.mark.parametrize("arguments", [["--port", "99999"], ["--port", "x"], ["--workers", "0"]])
def test_a_bad_flag_is_named(arguments):
    refused = run(*arguments)
    assert refused.returncode == 2
    assert f"{arguments[0]}: must be a whole number" in refused.stderr


@pytest.mark.slow
@pytest.mark.parametrize(("arguments", "workers"), [([], 3), (["--workers", "2"], 2)])
def test_web_concurrency_sets_the_workers_unless_the_flag_does(arguments, workers):
    command = [*SERVE, "--port", str(free_port()), *arguments]
    with announced(command, env=os.environ | {"WEB_CONCURRENCY": "3"}) as (_, server):
        assert len(psutil.Process(server.pid).children()) == workers


@pytest.mark.slow
def test_a_bad_web_concurrency_is_refused():
    refused = run(WEB_CONCURRENCY="many")
    assert refused.returncode == 2
    assert "must be a whole number from 1 to 256, not 'many'" in refused.stderr


@pytest.mark.slow
def test_an_idle_connection_outlasts_a_load_balancers_minute():
    port = free_port()
    with (
        serving([*SERVE, "--port", str(port)], port),
        closing(HTTPConnection("127.0.0.1", port)) as connection,
    ):
        connection.request("GET", "/healthz")
        connection.getresponse().read()
        time.sleep(61)
        # On a connection that the server has closed, this raises.
        connection.request("GET", "/healthz")
        assert connection.getresponse().read() == b"ok\n"
