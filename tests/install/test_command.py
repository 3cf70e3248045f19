import signal
import subprocess

import pytest

from ..programs import ROOT, SERVE, fetch, free_port, serving


def run(*arguments):
    return subprocess.run([*SERVE, *arguments], cwd=ROOT, capture_output=True, text=True, timeout=60)


def test_it_prints_its_address_logs_no_query_and_stops_cleanly():
    port = free_port()
    command = [*SERVE, "--port", str(port), "--workers", "2"]
    with serving(command, port, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as (
        address,
        server,
    ):
        assert "$987,654.00" in fetch(f"{address}/?pv=987654&rate=0&years=1")
        server.send_signal(signal.SIGTERM)
        output = server.communicate(timeout=20)[0]
    assert server.returncode == 0
    assert f"{address}/" in output
    assert "987654" not in output


def test_a_port_in_use_gets_a_clear_message():
    port = free_port()
    with serving([*SERVE, "--port", str(port)], port):
        second = run("--port", str(port))
    assert second.returncode == 1
    assert second.stderr.startswith(f"Port {port} is already in use")


@pytest.mark.parametrize("arguments", [["--port", "99999"], ["--port", "x"], ["--workers", "0"]])
def test_a_bad_flag_is_named(arguments):
    refused = run(*arguments)
    assert refused.returncode == 2
    assert f"{arguments[0]}: must be a whole number" in refused.stderr
