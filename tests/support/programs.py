"""How deep a run goes, and the programs that tests start, including the app's own server."""

import math
import os
import select
import shutil
import signal
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest
from hypothesis import settings

ROOT = Path(__file__).resolve().parents[2]
IN_CI = bool(os.environ.get("CI"))
SERVE = [sys.executable, "-m", "app"]

_direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))


class Depth:
    """How deep this run goes. `conftest.py` sets it from the `--all` option, before any test is imported."""

    is_full = False


def by_depth(quick, full):
    """Return `full` in a run with `--all`, and `quick` in any other."""
    return full if Depth.is_full else quick


def sampled(cases, step):
    """Return every case in a run with `--all`, and one case in every `step` in any other."""
    return list(cases)[:: by_depth(quick=step, full=1)]


def examples_when_quick(count):
    """Return Hypothesis settings for a test that takes `count` examples, or the usual number with `--all`."""
    return settings(max_examples=by_depth(quick=count, full=settings().max_examples))


def share_of_examples(share):
    """Return Hypothesis settings for a test that takes `share` times the run's usual number of examples."""
    return settings(max_examples=math.ceil(share * settings().max_examples))


def require(*names):
    """Return the path of the first of these programs that is installed.

    If none is, the test is skipped. In CI it fails instead.
    """
    for name in names:
        if path := shutil.which(name):
            return path
    message = f"{names[0]} is not installed"
    if IN_CI:
        pytest.fail(message)
    return pytest.skip(message)


@contextmanager
def chromium(*flags):
    """Run the system's Chromium until the block ends, and yield Playwright's handle on it."""
    # Imported here, because it is slow to import and the quick run has no use for it.
    from playwright.sync_api import sync_playwright

    path = require("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=path, args=["--disable-background-networking", "--no-proxy-server", *flags]
        )
        yield browser
        browser.close()


def free_port():
    """Return a port on the loopback interface that nothing is listening on."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def fetch(url):
    """Return the text at a URL, without going through any proxy that the environment names."""
    with _direct.open(url, timeout=20) as reply:
        return reply.read().decode()


@contextmanager
def serving(command, port, cwd=ROOT, **options):
    """Run a server command until the block ends. Once it answers, yield its address and its process."""
    address = f"http://127.0.0.1:{port}"
    with subprocess.Popen(command, cwd=cwd, **options) as process:
        try:
            for _ in range(300):
                assert process.poll() is None, "the server stopped"
                try:
                    fetch(f"{address}/healthz")
                    break
                except OSError:
                    time.sleep(0.1)
            else:
                raise AssertionError("the server did not answer")
            yield address, process
        finally:
            process.terminate()
            process.wait(20)


@contextmanager
def announced(command, **options):
    """Run a server command in its own process group, and yield the address it prints and its process."""
    output = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    options.setdefault("stdin", subprocess.DEVNULL)
    with subprocess.Popen(command, cwd=ROOT, start_new_session=True, **output, **options) as process:
        try:
            assert select.select([process.stdout], [], [], 60)[0], "the server printed nothing"
            line = process.stdout.readline()
            assert line.startswith("Future Value Calculator: "), line
            yield line.split()[-1].removesuffix("/"), process
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
