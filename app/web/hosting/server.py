"""Serves the app with Granian, and prints its address once it answers."""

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
from granian.log import LogLevels

from ... import create_app

# The work is all CPU; a second thread only keeps one slow export from holding up every page.
_THREADS = 2
_SECONDS_TO_STOP = 5
_SECONDS_BETWEEN_TRIES = 0.02
_LOOPBACK = {"0.0.0.0": "127.0.0.1", "::": "::1"}


def serve(address: str, port: int, workers: int) -> None:
    # A bad setting raises here, once, rather than in every worker that Granian respawns.
    create_app()
    server = Granian(
        f"{__name__}:{worker_app.__name__}",
        factory=True,
        address=address,
        port=port,
        interface=Interfaces.WSGI,
        workers=workers,
        blocking_threads=_THREADS,
        websockets=False,
        respawn_failed_workers=True,
        workers_kill_timeout=_SECONDS_TO_STOP,
        log_level=LogLevels.error,
        # An access log would hold query strings, which are people's finances.
        log_access=False,
    )
    stop_on_hangup = hangup_is_wanted()
    server.on_startup(lambda: set_up_supervisor(stop_on_hangup))
    # The hook runs before any worker listens, so it can only start the wait.
    server.on_startup(Thread(target=_announce, args=(address, port), daemon=True).start)
    server.serve()


def worker_app() -> Flask:
    set_up_worker()
    return create_app()


def _announce(address: str, port: int) -> None:
    while not _answers(_LOOPBACK.get(address, address), port):
        time.sleep(_SECONDS_BETWEEN_TRIES)
    host = f"[{address}]" if ":" in address else address
    print(f"Future Value Calculator: http://{host}:{port}/", flush=True)


def _answers(address: str, port: int) -> bool:
    """A bare socket, because a name lookup takes locks that a worker forked meanwhile would inherit."""
    try:
        with socket.socket(socket.AF_INET6 if ":" in address else socket.AF_INET) as probe:
            probe.settimeout(5)
            probe.connect((address, port))
            probe.sendall(b"GET /healthz HTTP/1.0\r\n\r\n")
            return probe.recv(4096).startswith(b"HTTP/")
    except OSError:
        return False


# Ctrl-C and a closed terminal both stop the server at once.


def hangup_is_wanted() -> bool:
    """Not under `nohup`. Ask before Granian starts, since it replaces the handler."""
    return sys.platform != "win32" and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN


def set_up_supervisor(stop_on_hangup: bool) -> None:
    """Granian would take a hangup for a request to reload."""
    if sys.platform == "win32":
        return
    signal.signal(signal.SIGHUP, _stop if stop_on_hangup else signal.SIG_IGN)
    # Where a terminal runs `make run` with no shell, make alone gets the hangup, and waits for us.
    if stop_on_hangup and os.isatty(0) and os.getsid(0) == os.getpgrp():
        Thread(target=_stop_with_terminal, daemon=True).start()


def set_up_worker() -> None:
    """A terminal signals the whole group; a worker should hear only its supervisor.

    One that gets Ctrl-C and then the supervisor's SIGTERM can hang until it is killed.
    """
    if sys.platform == "win32":
        return
    # Blocked, because Granian would replace a handler that ignored them.
    signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGHUP})
    # Until the worker serves, the handler it inherited would swallow an order to stop.
    signal.signal(signal.SIGTERM, signal.SIG_DFL)


def _stop(*_: object) -> None:
    os.kill(os.getpid(), signal.SIGTERM)


def _stop_with_terminal() -> None:
    terminal = select.poll()
    terminal.register(0, select.POLLHUP)
    if any(events & select.POLLHUP for _, events in terminal.poll()):
        _stop()
