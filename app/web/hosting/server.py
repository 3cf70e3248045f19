"""The production server: it runs the application under Granian, and stops cleanly when told to."""

import os
import select
import signal
import socket
import sys
import time
from threading import Thread

from flask import Flask
from granian import Granian
from granian.constants import Interfaces
from granian.http import HTTP1Settings
from granian.log import LogLevels

from ... import create_app

# The work is all CPU, so more threads add no throughput. They let a quick request take turns with slow ones,
# where it would otherwise queue behind them. docs/performance.md has the wait and the memory.
THREADS = 8
# Load balancers commonly keep an idle connection for 60 s, and fail a request if the server closes it first.
_IDLE_CONNECTION_MS = 75_000
_SECONDS_TO_STOP = 5
_SECONDS_BETWEEN_PROBES = 0.02
_LOOPBACK_FOR = {"0.0.0.0": "127.0.0.1", "::": "::1"}


def serve(address: str, port: int, workers: int, threads: int = THREADS) -> None:
    """Serve until stopped, and print the site's address once it answers. Raises SettingError."""
    # A bad setting raises here, once, rather than in every worker that Granian respawns.
    create_app()
    server = Granian(
        f"{__name__}:{create_worker_app.__name__}",
        factory=True,
        address=address,
        port=port,
        interface=Interfaces.WSGI,
        workers=workers,
        blocking_threads=threads,
        http1_settings=HTTP1Settings(header_read_timeout=_IDLE_CONNECTION_MS),
        websockets=False,
        respawn_failed_workers=True,
        workers_kill_timeout=_SECONDS_TO_STOP,
        log_level=LogLevels.error,
        # An access log would hold query strings, which are people's finances.
        log_access=False,
    )
    # Look before Granian starts, because it replaces the handler that shows whether we are under `nohup`.
    stop_on_hangup = sys.platform != "win32" and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN
    server.on_startup(lambda: _set_supervisor_signals(stop_on_hangup))
    # The hook runs before any worker listens, so it can only start a thread that waits.
    server.on_startup(Thread(target=_announce_when_ready, args=(address, port), daemon=True).start)
    server.serve()


def create_worker_app() -> Flask:
    """Return the application for one worker process. Granian calls this in each."""
    _set_worker_signals()
    return create_app()


def _announce_when_ready(address: str, port: int) -> None:
    while not _is_answering(_LOOPBACK_FOR.get(address, address), port):
        time.sleep(_SECONDS_BETWEEN_PROBES)
    host = f"[{address}]" if ":" in address else address
    print(f"Future Value Calculator: http://{host}:{port}/", flush=True)


def _is_answering(address: str, port: int) -> bool:
    """Return whether the server replies to a health check.

    This uses a bare socket, because a name lookup takes locks that a worker forked meanwhile would inherit.
    """
    try:
        with socket.socket(socket.AF_INET6 if ":" in address else socket.AF_INET) as probe:
            probe.settimeout(5)
            probe.connect((address, port))
            probe.sendall(b"GET /healthz HTTP/1.0\r\n\r\n")
            return probe.recv(4096).startswith(b"HTTP/")
    except OSError:
        return False


def _set_supervisor_signals(stop_on_hangup: bool) -> None:
    """Make a closed terminal stop the server. Granian would take the hangup as a request to reload."""
    if sys.platform == "win32":
        return
    signal.signal(signal.SIGHUP, _stop if stop_on_hangup else signal.SIG_IGN)
    # Where a terminal runs `make run` with no shell, make alone gets the hangup, and waits for us.
    if stop_on_hangup and os.isatty(0) and os.getsid(0) == os.getpgrp():
        Thread(target=_stop_when_terminal_closes, daemon=True).start()


def _set_worker_signals() -> None:
    """Make a worker obey only its supervisor, although a terminal signals the whole process group.

    A worker that gets Ctrl-C and then the supervisor's SIGTERM can hang until it is killed.
    """
    if sys.platform == "win32":
        return
    # These are blocked, because Granian would replace a handler that ignored them.
    signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGHUP})
    # Until the worker serves, the handler that it inherited would swallow an order to stop.
    signal.signal(signal.SIGTERM, signal.SIG_DFL)


def _stop(*_: object) -> None:
    os.kill(os.getpid(), signal.SIGTERM)


def _stop_when_terminal_closes() -> None:
    terminal = select.poll()
    terminal.register(0, select.POLLHUP)
    if any(events & select.POLLHUP for _, events in terminal.poll()):
        _stop()
