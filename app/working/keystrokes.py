"""The financial-calculator entries that give our answer."""

from typing import NamedTuple

from ..finance.arithmetic import as_decimal
from ..finance.plan import CONTINUOUS, Solve
from ..finance.projection import Result
from ..words.figures import plain
from .spreadsheet import periods_per_year, rises

_SOLVED_KEY = {Solve.FV: "FV", Solve.PV: "PV", Solve.PMT: "PMT", Solve.RATE: "I/Y", Solve.TIME: "N"}


class Keystrokes(NamedTuple):
    entries: dict[str, str]  # empty when a calculator cannot express the plan
    compute: str = ""
    display: str = ""
    remark: str = ""

    @property
    def text(self) -> str:
        lines = [f"{key} = {value}" for key, value in self.entries.items()]
        return "\n".join([*lines, f"CPT {self.compute} = {self.display}"])


def keystrokes_for(result: Result) -> Keystrokes:
    if obstacle := _obstacle(result):
        return Keystrokes({}, remark=f"A financial calculator {obstacle}.")
    plan, rates = result.plan, result.account.rates
    remarks = [
        "These keys use your pocket’s signs: money you hand over is negative, and money you get is positive."
    ]
    per_year = periods_per_year(plan)
    if plan.compounds_separately:
        rate, times = rates.nominal, per_year
    elif plan.rate_is_effective or plan.compounding == CONTINUOUS:
        rate, times = result.effective_rate, 1
    else:
        rate, times = rates.net, plan.compounding
    if plan.fee or plan.tax:
        remarks.append("I/Y is after tax and fee.")
    if times != plan.compounding:
        remarks.append("I/Y and C/Y are the pair that earns the same as your rate and compounding.")

    term = as_decimal(plan.term) if result.exact_term is None else result.exact_term
    entries = {
        "P/Y": str(per_year),
        "C/Y": str(times),
        "BGN/END": "BGN" if plan.in_advance else "END",
        "N": plain(term * per_year, 10),
        "I/Y": plain(rate * 100, 11),
        "PV": plain(-plan.pv, 10),
        "PMT": plain(-plan.pmt, 10),
        "FV": plain(plan.fv, 10),
    }
    displays = {
        Solve.FV: f"{result.future_value:f}",
        Solve.PV: f"{-result.present_value:f}",
        Solve.PMT: f"{-result.payment:f}",
        Solve.RATE: plain(rate * 100, 4),
        Solve.TIME: plain(term * per_year, 4),
    }
    key = _SOLVED_KEY[plan.solve]
    del entries[key]
    return Keystrokes(entries, key, displays[plan.solve], " ".join(remarks))


def _obstacle(result: Result) -> str:
    plan = result.plan
    if rises(result) or (plan.solve is Solve.TIME and plan.growth and plan.pmt):
        return "assumes a level payment, and this one changes"
    if plan.has_two_rates:
        return "gives all the money one rate, and this plan compounds its payments separately"
    if plan.has_part_period:
        return "would count part of a payment for the part period, and this plan makes only whole ones"
    if plan.solve is Solve.TIME and result.exact_term is None:
        return "has no formula for this term"
    return ""
