"""The server stops with its terminal. Its output ends only when every one of its processes has gone."""

import os
import signal
import sys
from pathlib import Path

import psutil
import pytest

from ..support.programs import SERVE, announced, fetch, free_port, require

pytestmark = pytest.mark.slow


@pytest.fixture(params=["python", "make"])
def command(request):
    """With default signal handling, whatever the test run itself was told to ignore."""
    reset = "import os, signal, sys; signal.signal(signal.SIGHUP, signal.SIG_DFL); "
    start = [sys.executable, "-c", reset + "os.execvp(sys.argv[1], sys.argv[1:])"]
    if request.param == "python":
        return [*start, *SERVE, "--port", str(free_port()), "--workers", "2"]
    installed = ["--old-file=.venv/run-installed", f"BIN={Path(sys.executable).parent}"]
    return [*start, require("make"), "--no-print-directory", *installed, "run", f"PORT={free_port()}"]


def check_stopped(address, server):
    assert "Traceback" not in server.communicate(timeout=30)[0]
    with pytest.raises(OSError, match="refused"):
        fetch(f"{address}/healthz")


@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGHUP])
def test_a_signal_to_the_group_stops_it(command, sent):
    with announced(command) as (address, server):
        os.killpg(server.pid, sent)
        check_stopped(address, server)


def test_closing_a_terminal_that_signals_nobody_stops_it(command):
    window, terminal = os.openpty()
    with announced(command, stdin=terminal) as (address, server):
        os.close(terminal)
        os.close(window)
        check_stopped(address, server)


def test_a_worker_leaves_the_terminals_signals_to_its_supervisor():
    """Told to stop by both, it would now and then hang until killed."""
    with announced([*SERVE, "--port", str(free_port())]) as (address, server):
        workers = psutil.Process(server.pid).children()
        for worker in workers:
            worker.send_signal(signal.SIGINT)
            worker.send_signal(signal.SIGHUP)
        assert psutil.wait_procs(workers, timeout=1)[0] == []
        assert fetch(f"{address}/healthz")


def test_it_outlives_its_terminal_under_nohup():
    with announced([require("nohup"), *SERVE, "--port", str(free_port())]) as (address, server):
        processes = [supervisor := psutil.Process(server.pid), *supervisor.children()]
        os.killpg(server.pid, signal.SIGHUP)
        assert psutil.wait_procs(processes, timeout=1)[0] == []
        assert fetch(f"{address}/healthz")
