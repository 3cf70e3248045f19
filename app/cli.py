"""The `future-value` command, which reads its flags and starts the server."""

import argparse
import errno
import os
import socket
import sys
from collections.abc import Callable

from . import __version__

_EXIT_INTERRUPTED = 130  # what a shell reports for Ctrl-C


def _whole_number_between(lowest: int, highest: int) -> Callable[[str], int]:
    """Return an argparse type for a whole number in this range."""

    def parse(text: str) -> int:
        if not (text.isdecimal() and lowest <= int(text) <= highest):
            raise argparse.ArgumentTypeError(
                f"must be a whole number from {lowest} to {highest}, not {text!r}"
            )
        return int(text)

    return parse


def _parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="future-value", description="Serve the Future Value Calculator.")
    parser.add_argument("--host", default="127.0.0.1", help="address to listen on (default: %(default)s)")
    port = os.environ.get("PORT") or "8000"
    parser.add_argument(
        "--port", type=_whole_number_between(1, 65535), default=port, help="default: $PORT, or 8000"
    )
    workers = os.environ.get("WEB_CONCURRENCY") or "1"
    parser.add_argument(
        "--workers",
        type=_whole_number_between(1, 256),
        default=workers,
        help="processes (default: $WEB_CONCURRENCY, or 1)",
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    return parser.parse_args()


def _find_free_address(host: str, port: int) -> str:
    """Return the IP address for `host`, or exit with a message if the port cannot be used there.

    Granian would silently share a port with another copy of itself, so this tries it first.
    """
    try:
        # IPv4 first, so that `localhost` means what most clients try.
        family, *_, address = min(socket.getaddrinfo(host, port, type=socket.SOCK_STREAM))
        socket.create_server(address, family=family).close()
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            sys.exit(f"Port {port} is already in use. Choose another with --port, or PORT= for make.")
        sys.exit(f"Cannot listen on {host} port {port}: {error.strerror}")
    return str(address[0])


def _serve(address: str, port: int, workers: int) -> None:
    # Imported late, so that --help and a bad flag need not wait for Flask.
    from .web.hosting.server import serve
    from .web.hosting.settings import SettingError

    try:
        serve(address, port, workers)
    except SettingError as error:
        sys.exit(str(error))


def main() -> None:
    """Run the command."""
    arguments = _parse_arguments()
    try:
        _serve(_find_free_address(arguments.host, arguments.port), arguments.port, arguments.workers)
    except KeyboardInterrupt:
        # Ctrl-C while the app loads, before Granian handles signals.
        sys.exit(_EXIT_INTERRUPTED)
