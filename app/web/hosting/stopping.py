"""Ctrl-C and a closed terminal both stop the server at once."""

import os
import select
import signal
import sys
from threading import Thread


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
