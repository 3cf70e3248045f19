"""How long a quick request waits while four of the slowest are running, and what more threads cost."""

import sys
from concurrent.futures import ThreadPoolExecutor
from time import sleep

from app.web.hosting.server import THREADS

from ..support.programs import free_port, serving
from .load import largest_worker, request_times
from .worst import PLANS, build_url

THREAD_COUNTS = sorted({2, 4, THREADS, 16})
SLOW_REQUESTS = 4
SLOW_URL = build_url("/loan/schedule.xlsx", "{plan}", PLANS["/loan"]["3,500 rows of formulas"])
QUICK_URLS = ["/healthz", "/live?pv=10000&pmt=500&rate=7&years=20"]


def measure(port, slow_count):
    """Return the seconds that the slow requests take, and the longest wait for each quick one meanwhile."""
    with ThreadPoolExecutor(slow_count) as pool:
        slow = [pool.submit(request_times, port, [SLOW_URL]) for _ in range(slow_count)]
        waits = []
        while not waits or not all(request.done() for request in slow):
            sleep(0.2)
            waits.append(request_times(port, QUICK_URLS))
    slowest = max(request.result()[0] for request in slow)
    return slowest, [max(times) for times in zip(*waits, strict=True)]


def report_waiting():
    """Print the waits and the memory of one worker, for each number of threads."""
    for threads in THREAD_COUNTS:
        port = free_port()
        start = f"from app.web.hosting.server import serve; serve('127.0.0.1', {port}, 1, {threads})"
        with serving([sys.executable, "-c", start], port) as (_, server):
            request_times(port, [*QUICK_URLS, SLOW_URL])
            slowest, (health, typing) = measure(port, SLOW_REQUESTS)
            print(
                f"{threads} threads, {SLOW_REQUESTS} workbooks in {slowest:.1f} s: "
                f"/healthz waits {health:.2f} s and /live {typing:.2f} s "
                f"({max(health, typing) / slowest:.0%} as long), {largest_worker(server):.0f} MB"
            )
            if threads == THREADS:
                measure(port, threads)
                print(f"{threads} threads, with a workbook on every one: {largest_worker(server):.0f} MB")
