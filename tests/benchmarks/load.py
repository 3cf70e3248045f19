"""A bounded load on our own server, over loopback."""

from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from statistics import quantiles
from time import perf_counter

import psutil
from babel.localedata import locale_identifiers

from ..support.programs import SERVE, free_port, serving
from .pages import USUAL

WORKERS, CONNECTIONS, REQUESTS_EACH = 2, 8, 400


def request_times(port, urls):
    connection, times = HTTPConnection("127.0.0.1", port, timeout=30), []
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
    return max(worker.memory_info().rss for worker in psutil.Process(server.pid).children()) / 10**6


def report_load(worst_urls):
    port = free_port()
    urls = [
        [f"{USUAL}&pv={1 + n * CONNECTIONS + c}" for n in range(REQUESTS_EACH)] for c in range(CONNECTIONS)
    ]
    command = [*SERVE, "--port", str(port), "--workers", str(WORKERS)]
    with serving(command, port) as (_, server), ThreadPoolExecutor(CONNECTIONS) as threads:

        def send(batches):
            return [
                time
                for times in threads.map(lambda batch: request_times(port, batch), batches)
                for time in times
            ]

        send([[USUAL, "/static/any/plotly.min.js"]] * CONNECTIONS)
        start = perf_counter()
        times = send(urls)
        rate, p99 = len(times) / (perf_counter() - start), quantiles(times, n=100)[-1] * 1000
        print(f"{len(times)} requests, {CONNECTIONS} connections, {WORKERS} workers: none failed")
        print(
            f"{rate:.0f} requests a second, p99 {p99:.0f} ms, largest worker {largest_worker(server):.0f} MB"
        )
        request_times(port, [f"{USUAL}&locale={name.replace('_', '-')}" for name in locale_identifiers()])
        print(f"largest worker after every locale: {largest_worker(server):.0f} MB")
        request_times(port, worst_urls)
        print(f"largest worker after the worst requests: {largest_worker(server):.0f} MB")
