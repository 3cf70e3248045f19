"""The keys to press on a BA II Plus, in order."""

from collections.abc import Iterator
from decimal import Decimal

from ....finance.arithmetic import as_decimal
from ....finance.future_value.plan import Plan, Solve
from ....finance.future_value.result import Result
from ....finance.future_value.timeline import target_of
from ....finance.limits import CONTINUOUS
from ....report.formatting import plain
from ....report.formulas import Keystrokes, Press
from ....report.sentences import Wording
from ..report.told import writer_for

_say = Wording("future_value/checks.txt")
_SOLVED_KEY = {Solve.FV: "FV", Solve.PV: "PV", Solve.PMT: "PMT", Solve.RATE: "I/Y", Solve.TIME: "N"}
_DIGITS = 10


def per_period(plan: Plan) -> Plan:
    """N counts payments in a spreadsheet or a calculator, and without any it counts compoundings."""
    return plan if plan.has_payments else plan._replace(frequency=plan.compounding or 1)


def keystrokes_for(result: Result) -> Keystrokes:
    plan, local = per_period(result.plan), writer_for(result.plan).style.ungrouped
    rate, times = _rate_and_compoundings(result)
    term = as_decimal(plan.term) if result.exact_term is None else result.exact_term
    figures = {"N": term * plan.frequency, "I/Y": rate * 100, "PV": -plan.pv, "PMT": -plan.pmt}
    figures["FV"] = result.exact_value if plan.solve is Solve.FV else target_of(plan, plan.term)
    obstacles = {
        "rises": plan.payment_rises,
        "two_rates": plan.has_two_rates,
        "part_period": plan.has_part_period,
        "digits": any(figure.adjusted() >= _DIGITS for figure in figures.values() if figure),
    }
    if obstacle := next((name for name, applies in obstacles.items() if applies), ""):
        return Keystrokes([], _say.no_keys(obstacle))

    key = _SOLVED_KEY[plan.solve]
    amounts = {"FV": result.future_value, "PV": 0 - result.present_value, "PMT": 0 - result.payment}
    answer = figures.pop(key)
    display = f"{amounts[key]:f}" if key in amounts else plain(answer, 4)
    entries = {name: plain(it, _DIGITS - 1 - max(it.adjusted(), 0)) for name, it in figures.items()}
    presses = [
        Press(["2ND", "P/Y", str(plan.frequency), "ENTER", "↓", str(times), "ENTER"], _say.frequencies()),
        Press(["2ND", "BGN"], _say.timing(plan.in_advance)),
        Press(["2ND", "QUIT", "2ND", "CLR TVM"]),
        *(
            Press([local(text.lstrip("-")), *["+/−"] * text.startswith("-"), name])
            for name, text in entries.items()
        ),
        Press(["CPT", key], " ".join([_say.shows(local(display)), *_to_the_headline(result)])),
    ]
    is_rounded = any(Decimal(entries[name]) != figure for name, figure in figures.items())
    return Keystrokes(presses, _say.keys(bool(plan.fee or plan.tax), times != plan.compounding, is_rounded))


def _rate_and_compoundings(result: Result) -> tuple[Decimal, int]:
    plan, rates = result.plan, result.account.rates
    if plan.compounds_separately:
        return rates.nominal, plan.frequency
    if plan.rate_is_effective or plan.compounding == CONTINUOUS:
        return rates.effective, 1
    return rates.net, plan.compounding


def _to_the_headline(result: Result) -> Iterator[str]:
    plan, write = per_period(result.plan), writer_for(result.plan)
    if plan.solve is Solve.RATE and _rate_and_compoundings(result)[0] != plan.rate:
        yield _say.as_typed(write.percent(plan.rate, 4))
    elif plan.solve is Solve.TIME and (plan.pmt or plan.in_cents):
        yield _say.in_whole_periods(write.duration(plan.term))
    elif plan.solve is Solve.TIME and plan.frequency > 1:
        yield _say.in_years(plan.frequency, write.duration(plan.term))
