"""The time that a usual page takes, in one process."""

from itertools import count
from statistics import median
from time import perf_counter

from app import create_app

USUAL = "/?pmt=500&rate=7&years=30&inflation=2.5"


def time_request(client, url):
    """Return the milliseconds that a request takes, without compression."""
    start = perf_counter()
    reply = client.get(url, headers={"Accept-Encoding": "identity"}, buffered=True)
    elapsed = perf_counter() - start
    if reply.status_code != 200:
        raise SystemExit(f"{url}: status {reply.status_code}")
    return elapsed * 1000


def report_pages():
    """Print the median time for each calculator's usual page, and for a term ten times as long."""
    client = create_app().test_client()
    # Every request has its own amount, so that no cache helps.
    amounts = count(10_000)
    urls = ["/healthz?", USUAL, USUAL.replace("years=30", "years=300")]
    # The three take turns, so that other work on the machine slows them alike.
    rounds = [[time_request(client, f"{url}&pv={next(amounts)}") for url in urls] for _ in range(300)]
    empty, usual, longer = map(median, zip(*rounds, strict=True))
    print(f"usual page: {usual:.1f} ms, {usual / empty:.0f} times /healthz")
    for page in (
        "/loan?rate=6.5&years=30&amount=",
        "/retire?age=35&retire=65&spending=3000&rate=6&inflation=2.5&savings=",
    ):
        time = median(time_request(client, f"{page}{next(amounts)}") for _ in range(100))
        print(f"{page.partition('?')[0]}: {time:.1f} ms")
    print(f"ten times the term: {longer / usual:.1f} times the usual page")
