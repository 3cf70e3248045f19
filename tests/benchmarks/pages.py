"""Time per request, in one process."""

import tracemalloc
from itertools import count
from statistics import median
from time import perf_counter
from urllib.parse import urlencode

from app import create_app

USUAL = "/?pmt=500&rate=7&years=30&inflation=2.5"
DAILY = "pv=1000&pmt=5&compounding=weekly&frequency=daily&growth=0.5&inflation=2&fee=0.1&tax=10&timing=begin"
SEARCH = f"{DAILY}&method=separate&solve=time&fv=9e8&rate=1&spread=1"
CANCELLING = "solve=pmt&pv=-1000&fv=0&inflation=1&mode=periods&periods=50000"
LOAN = (
    "amount=1e15&rate=3&fees=999999999999999&payments=6000&frequency=weekly&rate_type=effective&overpay=lower"
    "&start=2027-01-31&first=2027-03-02&day_count=actual/actual&change1=extra&amount1=5"
) + "".join(f"&change{k}=rate&after{k}={k}&amount{k}={3 + k / 100}" for k in range(2, 24))
LIFE = "age=0&retire=60&until=120&saving=100&spending=3000&rate=5.1&inflation=2.3&growth=3" + "".join(
    f"&change{k}=income&amount{k}={100 + k}&at{k}={2 * k}" for k in range(1, 25)
)
WORST = {
    "CSV, 50,000 rows": f"/schedule.csv?{DAILY}&method=separate&rate=3&years=136.98&schedule=period",
    "CSV, 50,000 rows at 250 digits": f"/schedule.csv?{CANCELLING}&rate=0.9&growth=1e-9",
    "workbook, 4,000 rows of formulas": f"/schedule.xlsx?{DAILY}&method=separate&rate=3&years=10.9"
    "&solve=pmt&fv=90000",
    "explain, 1,000 years of daily payments": f"/explain?{DAILY}&rate=1&years=999.9&other=1234.56",
    "solve for time, 1,000 years": f"/?{SEARCH}",
    "running out late, with every what-if": "/?pv=3e7&pmt=-5&rate=0.2&years=1000&growth=0.6&frequency=daily"
    "&compounding=weekly&method=separate&timing=begin&spread=0.1",
    "solve for rate at 250 digits": "/?solve=rate&pv=-1000&pmt=1.2&fv=0&years=999.98765&frequency=daily"
    "&compounding=continuous&rate_type=effective&growth=0.1&inflation=1",
    "workbook, 6,000 rows of plain values": "/schedule.xlsx?solve=pmt&fv=0&pv=-9e5&rate=1&years=499"
    "&rounding=cents&schedule=period",
    "solve for rate, simple interest on 6,000 dates": "/?solve=rate&fv=9e6&pv=1000&pmt=50&years=499"
    "&method=simple&change1=once&after1=9&amount1=-900",
    "solve for rate across 24 changes": "/?solve=rate&pmt=500&fv=1e6&years=30&"
    + "&".join(f"change{k}=once&after{k}={k}&amount{k}={(-1) ** k * 900}" for k in range(1, 25)),
    "explain, an ordinary plan": f"/explain{USUAL[1:]}&pv=10000&fee=0.5&tax=15&other=512345.67",
    "loan: 6,000 payments by days, 23 changes": f"/loan?{LOAN}",
    "loan: its workbook": f"/loan/schedule.xlsx?{LOAN}",
    "retirement: 120 years, 24 changes": f"/retire?{LIFE}",
    "retirement: its workbook": f"/retire/schedule.xlsx?{LIFE}",
    "compare four searches": "/compare?" + urlencode(dict.fromkeys("abcd", SEARCH)),
}


def timed(client, url):
    start = perf_counter()
    reply = client.get(url, headers={"Accept-Encoding": "identity"}, buffered=True)
    elapsed = perf_counter() - start
    if reply.status_code != 200:
        raise SystemExit(f"{url}: status {reply.status_code}")
    return elapsed * 1000


def report_pages():
    client, amounts = create_app().test_client(), count(10_000)
    urls = ["/healthz?", USUAL, USUAL.replace("years=30", "years=300")]
    rounds = [[timed(client, f"{url}&pv={next(amounts)}") for url in urls] for _ in range(300)]
    empty, usual, longer = map(median, zip(*rounds, strict=True))
    print(f"usual page: {usual:.1f} ms, {usual / empty:.0f} times /healthz")
    for page in (
        "/loan?rate=6.5&years=30&amount=",
        "/retire?age=35&retire=65&spending=3000&rate=6&inflation=2.5&savings=",
    ):
        time = median(timed(client, f"{page}{next(amounts)}") for _ in range(100))
        print(f"{page.partition('?')[0]}: {time:.1f} ms")
    print(f"ten times the term: {longer / usual:.1f} times the usual page")


def report_worst():
    client = create_app().test_client()
    for name, url in WORST.items():
        time = median(timed(client, url) for _ in range(5))
        tracemalloc.start()
        timed(client, url)
        _, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        print(f"{name}: {time:.0f} ms, {peak / 1e6:.1f} MB at most")
