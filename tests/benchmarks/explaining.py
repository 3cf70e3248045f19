"""How often /explain names the true cause, how often it is sure of a coincidence, and how long it takes."""

from statistics import median
from time import perf_counter

from app import create_app

from ..oracles.tools import BY_CALCULATOR, sample
from ..support.strays import STRAYS, sure_strays

SEEDS, STRAY_COUNT = range(100, 103), 2000


def report_explaining():
    client = create_app().test_client()
    for path in BY_CALCULATOR:
        cases, times = [case for seed in SEEDS for case in sample(path, seed)], []
        for display, places in (("with cents", 2), ("in whole units", 0)):
            first = listed = sure = wrong = 0
            for case in cases:
                start = perf_counter()
                reply = client.get(f"{path}/explain.json?{case.query}&other={case.figure:.{places}f}")
                times.append(perf_counter() - start)
                matches = reply.json["matches"]
                true = [abs(abs(float(match["value"])) - case.figure) < 0.011 for match in matches]
                is_sure = bool(matches) and matches[0]["sure"]
                first, listed = first + any(true[:1]), listed + any(true)
                sure, wrong = sure + (is_sure and true[0]), wrong + (is_sure and not true[0])
            counts = f"{first} first, {listed} listed, {sure} sure, {wrong} sure but wrong"
            print(f"{path}/explain, {len(cases)} figures {display}: {counts}")
        print(f"{path}/explain: median {median(times):.2f} s, slowest {max(times):.2f} s")
    for name, plan in STRAYS.items():
        print(f"stray figures near {name}: {sure_strays(*plan, STRAY_COUNT, seed=100)} of {STRAY_COUNT} sure")
