"""Each route's worst time: every route of a calculator, on each of its hardest plans."""

from statistics import median
from time import perf_counter
from urllib.parse import urlencode

from app import create_app


def changes(kind, when, amount, numbers=range(1, 25)):
    """Return parameters for changes of one kind. Change k comes at time k, and is of `amount(k)`."""
    return "".join(f"&change{k}={kind}&{when}{k}={k}&amount{k}={amount(k)}" for k in numbers)


DAILY = "pv=1000&pmt=5&compounding=weekly&frequency=daily&growth=0.5&inflation=2&fee=0.1&tax=10&timing=begin"
LOAN = (
    "amount=1e15&fees=999999999999999&frequency=weekly&rate_type=effective&overpay=lower"
    "&start=2027-01-31&first=2027-03-02&change1=extra&amount1=5"
) + changes("rate", "after", lambda k: 3 + k / 100, range(2, 24))
BY_DAYS = f"{LOAN}&day_count=actual/actual"
LIFE = "age=0&rate=5.1&inflation=2.3&growth=3" + changes("income", "at", lambda k: 10 + k)
# The hardest plans, by the prefix of their calculator's routes.
PLANS = {
    "": {
        "50,000 rows": f"{DAILY}&method=separate&rate=3&years=136.98"
        + changes("yearly", "after", lambda k: k),
        "50,000 rows at 250 digits": "solve=pmt&pv=-1000&fv=0&inflation=1&mode=periods&periods=50000"
        "&rate=0.9&growth=1e-9",
        "4,000 rows of formulas": f"{DAILY}&method=separate&rate=3&years=10.9&solve=pmt&fv=90000",
        "1,000 years of daily payments": f"{DAILY}&rate=1&years=999.9",
        "the time, over 1,000 years": f"{DAILY}&method=separate&solve=time&fv=9e8&rate=1&spread=1",
        "the time, across 24 changes": f"{DAILY}&method=separate&solve=time&fv=9e8&rate=1&spread=1"
        + changes("yearly", "after", lambda k: (-1) ** k * 90),
        "running out late": "pv=3e7&pmt=-5&rate=0.2&years=1000&growth=0.6&frequency=daily"
        "&compounding=weekly&method=separate&timing=begin&spread=0.1",
        "the rate, at 250 digits": "solve=rate&pv=-1000&pmt=1.2&fv=0&years=999.98765&frequency=daily"
        "&compounding=continuous&rate_type=effective&growth=0.1&inflation=1",
        "6,000 rows in cents": "solve=pmt&fv=0&pv=-9e5&rate=1&years=499&rounding=cents",
        "the rate, with simple interest": "solve=rate&fv=1e9&pv=1000&pmt=50&growth=1&years=499&method=simple"
        + changes("yearly", "after", lambda k: (-1) ** k * k),
        "the rate, across 24 changes": "solve=rate&pmt=500&fv=1e6&years=30"
        + changes("once", "after", lambda k: (-1) ** k * 900),
    },
    "/loan": {
        "3,500 rows of formulas": f"{LOAN}&rate=3&payments=3500",
        "6,000 payments by days": f"{BY_DAYS}&rate=3&payments=6000",
        "the time, by days": f"{BY_DAYS}&solve=time&rate=3&payment=6.3e11",
        "the rate, by days": f"{BY_DAYS}&solve=rate&payments=6000&payment=6.3e11",
    },
    "/retire": {
        "34,000 cells of formulas": f"{LIFE}&until=74&retire=60&spending=3000",
        "on track": f"{LIFE}&until=120&retire=60&saving=100&spending=3000",
        "the saving": f"{LIFE}&until=120&solve=saving&retire=60&spending=9000",
        "the spending": f"{LIFE}&until=120&solve=spending&retire=60&saving=100",
        "the age": f"{LIFE}&until=120&solve=age&saving=1&spending=90000",
    },
}
# Each route's query. `{four}` is a comparison of four copies of the plan.
ROUTES = {
    "": "{plan}",
    "/live": "{plan}",
    "/live/detail": "{plan}",
    "/result.json": "{plan}",
    "/schedule.csv": "{plan}",
    "/schedule.xlsx": "{plan}",
    "/explain": "{plan}&other=1234.56",
    "/compare": "{four}",
    "/compare.xlsx": "{four}",
    "/compare/edit": "{plan}&edit=b&save=1&{four}",
}


def time_request(client, url):
    """Return the seconds that a request takes. A refusal, as of a workbook with too many rows, counts too."""
    start = perf_counter()
    reply = client.get(url, headers={"Accept-Encoding": "br"}, buffered=True, follow_redirects=True)
    if reply.status_code not in (200, 400):
        raise SystemExit(f"{url}: status {reply.status_code}")
    return perf_counter() - start


def build_url(path, query, plan):
    plan += "&schedule=period"
    return f"{path or '/'}?" + query.format(plan=plan, four=urlencode(dict.fromkeys("abcd", plan)))


def report_worst():
    """Print each route's worst time, and return the URL that is slowest on each."""
    client = create_app().test_client()
    worst_urls = []
    for prefix, plans in PLANS.items():
        for name, plan in plans.items():
            if client.get(f"{prefix}/result.json?{plan}").status_code != 200:
                raise SystemExit(f"{prefix} {name}: no answer")
        for route, query in ROUTES.items():
            urls = {name: build_url(prefix + route, query, plan) for name, plan in plans.items()}
            # A route's first request also compiles its templates.
            time_request(client, next(iter(urls.values())))
            _, name = max((time_request(client, url), name) for name, url in urls.items())
            time = median(time_request(client, urls[name]) for _ in range(5))
            print(f"{prefix + route or '/'}: {time:.2f} s, for {name}")
            worst_urls.append(urls[name])
    return worst_urls
