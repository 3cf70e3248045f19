"""Random plans for each calculator, as a link's parameters.

The plans are short, because LibreOffice recalculates each of them once for every shaded cell.
"""

from datetime import date, timedelta


def _sometimes(random, chance, **options):
    """Return each parameter with this chance, set to one of its listed values."""
    return {name: random.choice(values) for name, values in options.items() if random.random() < chance}


def _amount(random, low, high):
    """Return a number in this range, either whole or with two decimals."""
    return round(random.uniform(low, high), random.choice([0, 2]))


def random_future_value(random):
    solve = random.choice(["fv", "fv", "fv", "time", "time", "pmt", "pv", "rate", "amount1"])
    # Saving up, drawing down, paying off a debt, or leaving a lump sum to grow.
    start, payment, target = random.choice(
        [
            (_amount(random, 0, 9000), _amount(random, 100, 600), _amount(random, 12_000, 30_000)),
            (_amount(random, 5000, 15_000), -_amount(random, 200, 900), 0),
            (-_amount(random, 3000, 12_000), _amount(random, 200, 900), 0),
            (_amount(random, 8000, 9000), 0, _amount(random, 9500, 11_000)),
        ]
    )
    plan = {"solve": solve, "pv": start, "pmt": payment, "fv": target, "rate": _amount(random, -1, 14)}
    plan |= {"years": random.randint(1, 5)} | _sometimes(random, 0.5, at_zero=["stop"])
    plan |= _sometimes(
        random,
        0.3,
        months=[5, 7],
        frequency=["annually", "quarterly", "biweekly"],
        compounding=["annually", "quarterly", "semimonthly", "continuous", "never"],
        timing=["begin"],
        method=["separate", "simple"],
        rounding=["cents"],
        inflation=[2.5, 6],
        schedule=["period"],
    )
    plan |= _sometimes(
        random,
        0.15,
        days=[9],
        rate_type=["effective"],
        growth=[3, -2],
        fee=[0.75],
        tax=[15],
        fv_real=["yes"],
        currency=["JPY"],
        age=[40],
    )
    times = sorted(random.sample([0, 0.5, 1, 1.2, 1.75, 2, 3], random.choice([0, 0, 1, 2, 3])))
    if solve == "amount1" and not times:
        times = [1]  # the unknown needs a change to belong to
    for number, after in enumerate(times, 1):
        kind = random.choice(["once", "yearly", "payment", "rate"])
        amount = _amount(random, 0, 12) if kind == "rate" else _amount(random, -900, 900)
        plan |= {f"change{number}": kind, f"after{number}": after, f"amount{number}": amount}
        plan |= _sometimes(random, 0.25, **{f"real{number}": ["yes"]})
    if random.random() < 0.08:
        plan |= {"mode": "periods", "periods": random.choice([9.5, 17])}
    return plan


def random_loan(random):
    solve = random.choice(["payment", "payment", "payment", "amount", "time", "time", "rate", "balloon"])
    amount = _amount(random, 2000, 90_000)
    payments = random.randint(6, 48)
    # The payment is this share of amount / payments: too little to clear the loan only if a balloon is asked.
    share = random.uniform(0.5, 0.9) if solve == "balloon" else random.uniform(1.05, 1.4)
    plan = {"solve": solve, "amount": amount, "payment": round(amount / payments * share, 2)}
    plan |= {"rate": _amount(random, 0, 18), "payments": payments}
    plan |= _sometimes(
        random,
        0.2,
        frequency=["quarterly", "biweekly", "weekly"],
        rate_type=["effective", "half-yearly"],
        repay=["principal"],
        round_payment=["up", "whole"],
        interest_only=["3m"],
        balloon=[round(amount / 4)],
        fees=[250],
        fees_as=["added"],
        overpay=["lower"],
        currency=["JPY"],
        schedule=["period"],
    )
    if random.random() < 0.4:
        plan["start"] = date(2027, 1, 31) + timedelta(random.randint(0, 400))
        first = plan["start"] + timedelta(random.randint(10, 70))
        plan |= _sometimes(
            random, 0.5, first=[first], day_count=["actual/365", "actual/360", "actual/actual"]
        )
    months = sorted(random.sample(range(14), random.choice([0, 0, 1, 2, 3])))
    for number, after in enumerate(months, 1):
        kind = random.choice(["extra", "once", "yearly", "rate"])
        size = _amount(random, 0, 15 if kind == "rate" else amount / 15)
        plan |= {f"change{number}": kind, f"after{number}": f"{after}m", f"amount{number}": size}
    return plan


def random_retirement(random):
    age = random.randint(55, 64)
    plan = {"solve": random.choice(["lasts", "lasts", "lasts", "saving", "spending", "age"]), "age": age}
    plan |= {"retire": age + random.randint(0, 4), "until": f"{age + random.randint(5, 9)}y{age % 12}m"}
    plan |= {"savings": _amount(random, 0, 150_000), "saving": _amount(random, 0, 1500)}
    plan |= {"spending": _amount(random, 800, 3000), "rate": _amount(random, -1, 9), "inflation": 2.5}
    plan |= _sometimes(random, 0.25, growth=[0, 4], rate_retired=[3], leave=[20_000], schedule=["period"])
    if plan["solve"] != "saving" and random.random() < 0.3:
        plan |= {"saving": 8, "saving_as": "percent", "salary": 61_000, "match": 3.5}
    years = sorted(random.sample(range(5), random.choice([0, 0, 1, 2])))
    for number, after in enumerate(years, 1):
        kind = random.choice(["income", "cost", "receive", "spend"])
        amount = _amount(random, 200, 900 if kind in ("income", "cost") else 20_000)
        plan |= {f"change{number}": kind, f"at{number}": age + after, f"amount{number}": amount}
        plan |= _sometimes(random, 0.3, **{f"real{number}": ["no"], f"to{number}": [age + after + 3]})
    return plan
