"""The financial-calculator entries that give our answer."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from ..finance.arithmetic import as_decimal
from ..finance.plan import CONTINUOUS, Solve
from ..finance.projection import Result
from ..finance.rates import target_of
from ..words.figures import Writer, plain
from ..words.labels import rate_figure
from .spreadsheet import periods_per_year

_SOLVED_KEY = {Solve.FV: "FV", Solve.PV: "PV", Solve.PMT: "PMT", Solve.RATE: "I/Y", Solve.TIME: "N"}
_DIGITS = 10


class Keystrokes(NamedTuple):
    entries: dict[str, str]  # empty when a calculator cannot express the plan
    compute: str = ""
    display: str = ""
    last_steps: tuple[str, ...] = ()  # from the display to the headline
    remark: str = ""

    @property
    def text(self) -> str:
        lines = [f"{key} = {value}" for key, value in self.entries.items()]
        return "\n".join([*lines, f"CPT {self.compute} = {self.display}", *self.last_steps])


def keystrokes_for(result: Result) -> Keystrokes:
    if obstacle := _obstacle(result):
        return Keystrokes({}, remark=f"A financial calculator {obstacle}.")
    plan, per_year = result.plan, periods_per_year(result.plan)
    rate, times = _rate_and_compoundings(result)
    term = as_decimal(plan.term) if result.exact_term is None else result.exact_term
    figures = {
        "N": term * per_year,
        "I/Y": rate * 100,
        "PV": -plan.pv,
        "PMT": -plan.pmt,
        "FV": target_of(plan, plan.term),
    }
    key = _SOLVED_KEY[plan.solve]
    display = figures.pop(key)
    amounts = {"FV": result.future_value, "PV": -result.present_value, "PMT": -result.payment}
    if any(figure.adjusted() >= _DIGITS for figure in (*figures.values(), amounts.get(key, display))):
        return Keystrokes({}, remark="A financial calculator takes ten digits, and these amounts have more.")

    remarks = [
        "These keys use your pocket’s signs: money you hand over is negative, and money you get is positive."
    ]
    if plan.fee or plan.tax:
        remarks.append("I/Y is after tax and fee.")
    if times != plan.compounding:
        remarks.append("I/Y and C/Y are the pair that earns the same as your rate and compounding.")
    entries = {name: _keyed(figure) for name, figure in figures.items()}
    if any(Decimal(entries[name]) != figure for name, figure in figures.items()):
        remarks.append("Entries are rounded to the calculator’s ten digits, which can move the last digits.")
    settings = {"P/Y": str(per_year), "C/Y": str(times), "BGN/END": "BGN" if plan.in_advance else "END"}
    shown = f"{amounts[key]:f}" if key in amounts else plain(display, 4)
    local = Writer(plan).style.ungrouped
    keys = settings | {name: local(entry) for name, entry in entries.items()}
    return Keystrokes(
        keys, key, local(shown), tuple(map(local, _last_steps(result, shown))), " ".join(remarks)
    )


def _keyed(figure: Decimal) -> str:
    return plain(figure, _DIGITS - 1 - max(figure.adjusted(), 0))


def _rate_and_compoundings(result: Result) -> tuple[Decimal, int]:
    plan, rates = result.plan, result.account.rates
    if plan.compounds_separately:
        return rates.nominal, plan.frequency
    if plan.rate_is_effective or plan.compounding == CONTINUOUS:
        return rates.effective, 1
    return rates.net, plan.compounding


def _last_steps(result: Result, display: str) -> Iterator[str]:
    plan, per_year = result.plan, periods_per_year(result.plan)
    write = Writer(plan)
    if plan.solve is Solve.RATE:
        if (typed := _as_typed(result, display)) != display:
            yield f"Your rate: {typed} = {rate_figure(plan)}"
    elif plan.solve is Solve.TIME and plan.pmt:
        whole = f"{write.counted(result.payments, 'payment')} = {write.duration(plan.term)}"
        if Decimal(display) > result.payments:
            yield f"The last payment takes the remainder: {whole}"
        else:
            yield whole if display == str(result.payments) else f"Round up: {whole}"
    elif plan.solve is Solve.TIME and plan.in_cents:
        yield f"Round up to a whole period: {write.duration(plan.term)}"
    elif plan.solve is Solve.TIME and per_year > 1:
        yield f"In years: {display} ÷ {per_year} = {write.duration(plan.term)}"


def _as_typed(result: Result, rate: str) -> str:
    """From I/Y back to the rate as the form takes it, in percent."""
    plan, times = result.plan, result.plan.compounding
    if plan.compounds_separately and plan.rate_is_effective:
        grown = f"e^({rate} ÷ 100)" if times == CONTINUOUS else f"(1 + {rate} ÷ {100 * times})^{times}"
        rate = f"({grown} − 1) × 100"
    elif times == CONTINUOUS and not (plan.compounds_separately or plan.rate_is_effective):
        rate = f"ln(1 + {rate} ÷ 100) × 100"
    if plan.fee:
        rate = f"{rate} + {plain(plan.fee * 100, _DIGITS)}"
    if plan.tax and plan.rate > 0:
        rate = f"({rate}) ÷ {plain(1 - plan.tax, _DIGITS)}"
    return rate


def _obstacle(result: Result) -> str:
    plan = result.plan
    if plan.payment_rises or (plan.solve is Solve.TIME and plan.growth and plan.pmt):
        return "assumes a level payment, and this one changes"
    if plan.has_two_rates:
        return "gives all the money one rate, and this plan compounds its payments separately"
    if plan.has_part_period:
        return "would count part of a payment for the part period, and this plan makes only whole ones"
    if plan.solve is Solve.TIME and (result.exact_term is None or (plan.fv_is_real and plan.inflation)):
        return "has no formula for this term"
    return ""
