"""Hypothesis strategies for future value plans, as dictionaries of parameters or as queries."""

from decimal import Decimal
from urllib.parse import urlencode

from hypothesis import strategies as st

from ..oracles.ledger import PER_YEAR, Ledger, cents
from ..oracles.statement import Statement, length


def numbers(lowest, highest, places=2):
    """Return a strategy for Decimals in a range, with up to `places` decimals."""
    scale = 10**places
    return st.integers(int(lowest * scale), int(highest * scale)).map(lambda n: Decimal(n) / scale)


def sometimes(strategy):
    """Return a strategy that gives either 0 or a value from `strategy`."""
    return st.one_of(st.just(0), strategy)


def one_time_in(count):
    """Return a strategy that is true about once in `count` draws, and shrinks to false."""
    return st.integers(1, count).map(lambda number: number == count)


@st.composite
def plans(draw):
    """Draw an ordinary plan without changes, which may use any option."""
    plan = {
        "pv": draw(sometimes(numbers(-500_000, 1_000_000))),
        "pmt": draw(st.one_of(numbers(-5000, 5000), numbers(1, 5000), st.just(0))),
        "rate": draw(st.one_of(numbers(-10, 20, 3), numbers(1, 12), st.just(0))),
        "timing": draw(st.sampled_from(["end", "begin"])),
        "inflation": draw(sometimes(numbers(-2, 8))),
        "growth": draw(sometimes(numbers(-5, 10))),
        "fee": draw(sometimes(numbers(0, 2))),
        "tax": draw(sometimes(numbers(0, 50, 0))),
    }
    if draw(one_time_in(5)):
        return plan | {"mode": "periods", "periods": draw(st.one_of(st.integers(0, 60), numbers(0, 60, 1)))}
    return plan | {
        "years": draw(st.one_of(st.integers(1, 30), numbers(0, 10))),
        "months": draw(sometimes(st.integers(0, 11))),
        "compounding": draw(st.sampled_from([*PER_YEAR, "continuous"])),
        "frequency": draw(st.sampled_from(list(PER_YEAR))),
        "rate_type": draw(st.sampled_from(["nominal", "effective"])),
        "method": draw(st.sampled_from(["equivalent", "separate"])),
    }


def queries():
    """Return a strategy for ordinary plans, as queries."""
    return plans().map(urlencode)


@st.composite
def questions(draw, solves=("fv", "pv", "pmt", "rate", "time")):
    """Draw a query whose target is its own future value. The solved field stays in, to be ignored."""
    plan = draw(plans())
    target = cents(Ledger(urlencode(plan)).balance())
    return urlencode(plan | {"solve": draw(st.sampled_from(solves)), "fv": target})


@st.composite
def changing(draw):
    """Draw a plan with up to four changes, some of them off the payment dates or after the end."""
    plan = draw(plans()) | {"at_zero": draw(st.sampled_from(["continue", "stop"]))}
    if plan.get("frequency") == "daily":
        plan["years"] = min(plan["years"], 4)
    if "periods" in plan:
        times = numbers(0, 40, 1) | st.integers(0, 40)
    else:
        times = (
            st.integers(0, 20)
            | st.integers(0, 200).map("{}m".format)
            | st.integers(1, 3000).map("{}d".format)
        )
    change_times = draw(st.lists(times, min_size=1, max_size=4, unique_by=lambda time: length(str(time))))
    for k, after in enumerate(change_times, 1):
        kind = draw(st.sampled_from(["once", "yearly", "payment", "rate"]))
        amounts = {"rate": numbers(-5, 15), "payment": sometimes(numbers(-5000, 5000))}
        plan |= {
            f"change{k}": kind,
            f"after{k}": after,
            f"amount{k}": draw(amounts.get(kind, numbers(-90_000, 90_000))),
        }
        if draw(st.booleans()):
            plan[f"real{k}"] = "yes"
    return plan


@st.composite
def changing_questions(draw, solves=("fv", "pv", "pmt", "rate", "time", "amount1")):
    """Draw a query with changes, whose target is its own future value."""
    plan = draw(changing())
    solve = draw(st.sampled_from(solves))
    if solve != "fv":
        plan["at_zero"] = "continue"
    return urlencode(plan | {"solve": solve, "fv": cents(Statement(urlencode(plan)).balance)})


@st.composite
def banked(draw):
    """Draw a plan with simple interest or whole cents, of the kinds that the passbook can follow."""
    changes = {name: value for name, value in draw(changing()).items() if name[-1].isdigit()}
    if draw(st.booleans()):
        changes = {}
    plan = changes | {
        "pv": draw(sometimes(numbers(-300_000, 300_000, 3))),
        "pmt": draw(numbers(-3000, 3000, 3)),
        "rate": draw(numbers(-3, 15) | st.integers(1, 12)),
        "years": draw(st.integers(0, 12)),
        "timing": draw(st.sampled_from(["end", "begin"])),
        "growth": draw(sometimes(numbers(-5, 10))),
        "frequency": draw(st.sampled_from(["annually", "quarterly", "monthly", "biweekly"])),
        "at_zero": draw(st.sampled_from(["continue", "stop"])),
    }
    # Written with four decimals, since an amount such as 12.345 has two readings.
    plan |= {name: f"{Decimal(plan[name]):.4f}" for name in ("pv", "pmt")}
    if not changes and draw(st.booleans()):
        return plan | {"compounding": plan["frequency"], "rounding": "cents"}
    return plan | {
        "days": draw(sometimes(st.integers(1, 400))),
        "compounding": draw(st.sampled_from(["never", "annually", "quarterly", "monthly", "weekly"])),
        "method": "simple",
        "rounding": draw(st.sampled_from(["exact", "cents"])),
    }


@st.composite
def dated_questions(draw):
    """Draw any question of any plan. It often reaches zero, and may have an age or a start month."""
    plan = draw(changing() | banked() | plans())
    if plan.get("frequency") == "daily":
        plan["years"] = min(plan["years"], 4)
    if draw(st.booleans()):
        plan |= {"pv": f"{-Decimal(plan['pmt']) * draw(numbers(0, 60)):.4f}", "at_zero": "stop"}
    if "rounding" not in plan and draw(one_time_in(5)):
        plan |= {"rounding": "cents", "method": "equivalent"}
    if "periods" not in plan:
        labels = {"age": numbers(18, 70, 1), "start": st.integers(1, 12).map("2027-{:02}".format)}
        plan |= draw(st.fixed_dictionaries({}, optional=labels))
    solves = ["fv", "fv", "time", "pv", "pmt", "rate"]
    if "change1" in plan:
        solves.append("amount1")
    solve = draw(st.sampled_from(solves))
    if solve != "fv":
        is_zero = draw(st.booleans())
        plan["fv"] = 0 if is_zero else cents(Statement("", **plan | {"at_zero": "continue"}).balance)
    return plan | {"solve": solve}
