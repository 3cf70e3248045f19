"""Retirement plans for the tests: some chosen queries, and Hypothesis strategies."""

from hypothesis import strategies as st

PENSIONER = (
    "age=42&retire=67&until=92&savings=80000&spending=2500&rate=5.5&inflation=2.5"
    "&change1=income&amount1=900&at1=68"
)
# Too little to live on until a pension starts.
BRIDGING = "age=60&retire=60&savings=20000&rate=5&inflation=2&change1=income&amount1=3000&at1=67"

questions = st.sampled_from(["lasts", "saving", "spending", "age"])
_RATES = st.sampled_from(["0", "2", "2.5", "4", "6.25", "9", "-1.5"])


def _age(months):
    """Write an age in months as the form reads it."""
    return f"{months // 12}y{months % 12}m"


@st.composite
def retirements(draw):
    """Draw the parameters of a plan with every figure filled in. It may or may not work."""
    age = draw(st.integers(20 * 12, 75 * 12))
    until = age + draw(st.integers(1, 45 * 12))
    plan = {
        "age": _age(age),
        "retire": _age(draw(st.integers(age - 24, until - 1))),
        "until": _age(until),
        "savings": draw(st.sampled_from(["0", "15000", "240000.55", "900000"])),
        "saving": draw(st.sampled_from(["0", "8", "650.25", "2500"])),
        "spending": draw(st.sampled_from(["0", "1200", "3100.10"])),
        "rate": draw(_RATES),
        "inflation": draw(_RATES),
    }
    extras = {"growth": _RATES, "rate_retired": _RATES, "leave": st.just("150000")}
    plan |= draw(st.fixed_dictionaries({}, optional=extras))
    # This saving stands for 8% of a salary.
    if plan["saving"] == "8":
        plan |= {"saving_as": "percent", "salary": "61000", "match": draw(st.sampled_from(["0", "3.5"]))}
    for k in range(1, draw(st.integers(0, 3)) + 1):
        kind = draw(st.sampled_from(["income", "cost", "receive", "spend"]))
        at = draw(st.just(age) | st.integers(age - 12, min(until + 12, 119 * 12)))
        amounts = ["400", "3500"] if kind in ("income", "cost") else ["9000", "120000"]
        plan |= {f"change{k}": kind, f"amount{k}": draw(st.sampled_from(amounts)), f"at{k}": _age(at)}
        ends = st.integers(at + 1, at + 240).map(_age)
        plan |= draw(st.fixed_dictionaries({}, optional={f"real{k}": st.just("no"), f"to{k}": ends}))
    return plan
