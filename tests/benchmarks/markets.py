"""The time and the memory that the simulated markets take, for the retirement calculator's own example."""

import tracemalloc
from statistics import median
from timeit import repeat

from app.calculators.calculator import evaluate
from app.calculators.retirement import CALCULATOR
from app.finance.arithmetic import decimal_context
from app.finance.retirement.markets import Markets


def report_markets():
    """Print the milliseconds for each of the markets' figures, and the most memory that one takes."""
    result = evaluate(CALCULATOR, []).success.result
    years = range(0, result.plan.months + 1, 12)
    jobs = {
        "the chance": lambda markets: markets.chance,
        "both safer amounts": lambda markets: (markets.safer_saving, markets.safer_spending),
        "the band, with the chance": lambda markets: markets.bands(years),
    }
    with decimal_context():
        for name, job in jobs.items():
            seconds = median(repeat(lambda job=job: job(Markets(result)), number=1, repeat=51))
            tracemalloc.start()
            job(Markets(result))
            _, peak = tracemalloc.get_traced_memory()
            tracemalloc.stop()
            print(f"markets, {name}: {seconds * 1000:.1f} ms and {peak / 10**6:.1f} MB")
