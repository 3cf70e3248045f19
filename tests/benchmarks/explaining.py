"""How often /explain names the true cause, and how often it is sure of a coincidence."""

from decimal import Decimal

from app import create_app

from ..explain.test_honesty import sure_strays
from ..oracles.tools import DISPLAYS, STRAYS, sample

SEEDS, STRAY_COUNT = range(100, 105), 3000


def report_explaining():
    client, cases = create_app().test_client(), [case for seed in SEEDS for case in sample(seed)]
    for display in ("cents", "whole units"):
        first = listed = sure = wrong = 0
        for _, query, figure in cases:
            matches = client.get(f"/explain.json?{query}&other={DISPLAYS[display](figure)}").json["matches"]
            true = [abs(Decimal(match["value"]) - Decimal(figure)) < Decimal("0.011") for match in matches]
            is_sure = bool(matches) and matches[0]["sure"]
            first, listed = first + any(true[:1]), listed + any(true)
            sure, wrong = sure + (is_sure and true[0]), wrong + (is_sure and not true[0])
        counts = f"{first} first, {listed} listed, {sure} sure, {wrong} sure but wrong"
        print(f"explain, {len(cases)} figures in {display}: {counts}")
    for name, (query, key) in STRAYS.items():
        sure = sure_strays(query, key, STRAY_COUNT, seed=100)
        print(f"stray figures near {name}: {sure} of {STRAY_COUNT} sure")
