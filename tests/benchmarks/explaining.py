"""How often /explain names the true cause, how often it is sure of a coincidence, and how long it takes."""

from collections import Counter
from statistics import median
from time import perf_counter

from app import create_app

from ..oracles.tools import BY_CALCULATOR, sample
from ..support.strays import STRAYS, count_sure_strays

SEEDS = range(100, 103)
STRAY_COUNT = 2000


def report_explaining():
    """Print the accuracy and the speed of each calculator's search, and its rate of false certainty."""
    client = create_app().test_client()
    for path in BY_CALCULATOR:
        cases = [case for seed in SEEDS for case in sample(path, seed)]
        times = []
        for display, places in (("with cents", 2), ("in whole units", 0)):
            tally = Counter()
            for case in cases:
                start = perf_counter()
                reply = client.get(f"{path}/explain.json?{case.query}&other={case.figure:.{places}f}")
                times.append(perf_counter() - start)
                tally.update(grade_matches(reply.json["matches"], case.figure))
            grades = ("first", "listed", "sure", "sure but wrong")
            counts = ", ".join(f"{tally[grade]} {grade}" for grade in grades)
            print(f"{path}/explain, {len(cases)} figures {display}: {counts}")
        print(f"{path}/explain: median {median(times):.2f} s, slowest {max(times):.2f} s")
    for name, plan in STRAYS.items():
        sure_count = count_sure_strays(*plan, STRAY_COUNT, seed=100)
        print(f"stray figures near {name}: {sure_count} of {STRAY_COUNT} sure")


def grade_matches(matches, figure):
    """Yield each grade that one search earns. A match is right if it gives the tool's figure to the cent."""
    if not matches:
        return
    are_right = [abs(abs(float(match["value"])) - figure) < 0.011 for match in matches]
    if are_right[0]:
        yield "first"
    if any(are_right):
        yield "listed"
    if matches[0]["sure"]:
        yield "sure" if are_right[0] else "sure but wrong"
