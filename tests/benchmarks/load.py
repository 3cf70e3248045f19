"""The throughput and the memory of the app's own server, under a bounded load over loopback."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from http.client import HTTPConnection
from itertools import chain
from statistics import quantiles
from time import perf_counter

import psutil
from babel.localedata import locale_identifiers

from ..support.programs import SERVE, free_port, serving
from .pages import USUAL

WORKERS = 2
CONNECTIONS = 8
REQUESTS_EACH = 400


def request_times(port, urls):
    """Fetch each URL in turn on one connection, and return the seconds that each took."""
    connection = HTTPConnection("127.0.0.1", port, timeout=30)
    times = []
    for url in urls:
        start = perf_counter()
        connection.request("GET", url, headers={"Accept-Encoding": "br"})
        reply = connection.getresponse()
        reply.read()
        if reply.status != 200:
            raise SystemExit(f"{url}: status {reply.status}")
        times.append(perf_counter() - start)
    connection.close()
    return times


def largest_worker(server):
    """Return the resident memory of the server's largest worker, in megabytes."""
    return max(worker.memory_info().rss for worker in psutil.Process(server.pid).children()) / 10**6


def report_load(worst_urls):
    """Print the requests served in a second, and a worker's memory after each kind of load."""
    port = free_port()
    # Every request has its own plan, so that no cache helps.
    urls = [f"{USUAL}&pv={amount}" for amount in range(1, REQUESTS_EACH * CONNECTIONS + 1)]
    command = [*SERVE, "--port", str(port), "--workers", str(WORKERS)]
    with serving(command, port) as (_, server), ThreadPoolExecutor(CONNECTIONS) as threads:

        def send(batches):
            """Send each batch on its own connection, all at once, and return every request's time."""
            return list(chain.from_iterable(threads.map(partial(request_times, port), batches)))

        # Warm the workers up first.
        send([[USUAL, "/static/any/plotly.min.js"]] * CONNECTIONS)
        start = perf_counter()
        times = send([urls[first::CONNECTIONS] for first in range(CONNECTIONS)])
        rate = len(times) / (perf_counter() - start)
        p99 = quantiles(times, n=100)[-1] * 1000
        print(f"{len(times)} requests, {CONNECTIONS} connections, {WORKERS} workers: none failed")
        print(
            f"{rate:.0f} requests a second, p99 {p99:.0f} ms, largest worker {largest_worker(server):.0f} MB"
        )
        request_times(port, [f"{USUAL}&locale={name.replace('_', '-')}" for name in locale_identifiers()])
        print(f"largest worker after every locale: {largest_worker(server):.0f} MB")
        request_times(port, worst_urls)
        print(f"largest worker after the worst requests: {largest_worker(server):.0f} MB")
