"""The `future-value` command: serves the calculator with Granian."""

import argparse
import errno
import os
import socket
import sys
from collections.abc import Callable

from granian import Granian
from granian.constants import Interfaces
from granian.log import LogLevels

from . import __version__, create_app

# The work is all CPU; a second thread only keeps one slow export from holding up every page.
_THREADS = 2
_SECONDS_TO_STOP = 5


def _between(lowest: int, highest: int) -> Callable[[str], int]:
    def whole_number(text: str) -> int:
        if not (text.isdecimal() and lowest <= int(text) <= highest):
            raise argparse.ArgumentTypeError(
                f"must be a whole number from {lowest} to {highest}, not {text!r}"
            )
        return int(text)

    return whole_number


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="future-value", description="Serve the Future Value Calculator.")
    parser.add_argument("--host", default="127.0.0.1", help="address to listen on (default: %(default)s)")
    port = os.environ.get("PORT") or "8000"
    parser.add_argument("--port", type=_between(1, 65535), default=port, help="default: $PORT, or 8000")
    parser.add_argument(
        "--workers", type=_between(1, 256), default=1, help="processes (default: %(default)s)"
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    return parser.parse_args()


def _free_address(host: str, port: int) -> str:
    """Granian would share a port with another copy of itself without a word, so try it first."""
    try:
        # IPv4 first, so that `localhost` means what most clients try.
        family, *_, address = min(socket.getaddrinfo(host, port, type=socket.SOCK_STREAM))
        socket.create_server(address, family=family).close()
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            sys.exit(f"Port {port} is already in use. Choose another with --port, or PORT= for make.")
        sys.exit(f"Cannot listen on {host} port {port}: {error.strerror}")
    return str(address[0])


def main() -> None:
    arguments = _arguments()
    address = _free_address(arguments.host, arguments.port)
    server = Granian(
        "future-value",
        address=address,
        port=arguments.port,
        interface=Interfaces.WSGI,
        workers=arguments.workers,
        blocking_threads=_THREADS,
        websockets=False,
        respawn_failed_workers=True,
        workers_kill_timeout=_SECONDS_TO_STOP,
        log_level=LogLevels.error,
        # An access log would hold query strings, which are people's finances.
        log_access=False,
    )
    host = f"[{address}]" if ":" in address else address
    server.on_startup(lambda: print(f"Future Value Calculator: http://{host}:{arguments.port}/", flush=True))
    server.serve(target_loader=create_app, wrap_loader=False)
