"""The plan's inputs as named cells, and the rates that are made from them."""

from collections.abc import Iterator

from ....finance.arithmetic import as_decimal
from ....finance.future_value.plan import ChangeKind, Method, Plan, Solve
from ....finance.future_value.result import Result
from ....finance.future_value.timeline import Rates
from ....finance.limits import COMPOUNDINGS, NEVER
from ....report.wording import Wording
from ....report.workbook import Entry
from ..report.told import period_of
from .layout import EMPTIED, Layout, amount_name, asks_to_stop
from .solving import unknown_name

_say = Wording("future_value/workbook.txt")
STOP, _CARRY_ON = "End the plan", "Carry on"


def given_entries(result: Result) -> Iterator[Entry]:
    """With the unknown among them. Those that set the rows are fixed."""
    plan, unit = result.plan, result.plan.unit
    if plan.solve is not Solve.FV:
        yield Entry("Target, in today’s money" if plan.fv_is_real else "Target", "Target", plan.fv, "money")
    yield Entry("Starting amount (negative if owed)", "Start", plan.pv, "money")
    yield Entry("Payment (negative if taken out)", "Payment", plan.pmt, "money")
    yield Entry(f"Interest rate a {unit}", "TypedRate", plan.rate, "percent")
    yield Entry(f"Length of time, in {unit}s", "Term", as_decimal(plan.term), "time", is_fixed=True)
    yield Entry(f"Inflation a {unit}", "Inflation", plan.inflation, "percent")
    yield Entry(f"Rise in the payment a {unit}", "Increase", plan.growth, "percent")
    yield Entry(f"Fee a {unit}", "Fee", plan.fee, "percent")
    yield Entry("Tax on returns", "TaxRate", plan.tax, "percent")
    for number, change in enumerate(plan.changes, 1):
        label = _say.change(number, change.kind, change.is_real, unit, period_of(plan))
        if change.kind is ChangeKind.RATE:
            yield Entry(label, f"TypedRate_{number}", change.amount, "percent")
        else:
            yield Entry(label, amount_name(number - 1), change.amount, "money")
        after = as_decimal(change.after)
        yield Entry(
            f"Change {number} comes after, in {unit}s", f"After_{number}", after, "time", is_fixed=True
        )
    yield from _conventions(plan)
    if plan.solve is Solve.FV or (plan.solve is Solve.TIME and not plan.in_cents):
        yield Entry(
            "At zero", "AtZero", STOP if asks_to_stop(result) else _CARRY_ON, choices=(STOP, _CARRY_ON)
        )


def _conventions(plan: Plan) -> Iterator[Entry]:
    if plan.compounding == NEVER:
        yield Entry("Interest is added", "Adding", "Never", is_fixed=True)
    elif not plan.in_periods:
        kind = "effective" if plan.rate_is_effective else "nominal"
        yield Entry("Type of rate", "RateType", kind, choices=("nominal", "effective"))
        yield Entry(
            "Compoundings a year (0 is continuous)",
            "Compoundings",
            plan.compounding,
            choices=tuple(times for times in COMPOUNDINGS.values() if times != NEVER),
            is_fixed=plan.in_cents or plan.method is Method.SIMPLE,
        )
    if not plan.in_periods:
        yield Entry("Payments a year", "Frequency", plan.frequency, is_fixed=True)
        yield Entry("Method", "Method", plan.method.value.capitalize(), is_fixed=True)
    timing = "Start of period" if plan.in_advance else "End of period"
    yield Entry("Payment timing", "Timing", timing, is_fixed=True)
    yield Entry("Rounding", "Rounding", "As on a statement" if plan.in_cents else "Exact", is_fixed=True)


def input_entries(result: Result, layout: Layout | None) -> list[Entry]:
    """All are fixed where there are no formulas."""
    plan = result.plan
    return [
        entry if layout and _is_followed(layout, entry.name) else entry._replace(is_fixed=True)
        for entry in given_entries(result)
        if entry.name != unknown_name(plan)
    ]


def _is_followed(layout: Layout, name: str) -> bool:
    plan = layout.plan
    if plan.solve is Solve.RATE:
        # The rate was found by search, for these inputs.
        return name == "Inflation" and not (plan.fv_is_real or any(it.is_real for it in plan.changes))
    if name == "Compoundings":
        # With no payments, a schedule by period has a row for each compounding.
        return bool(plan.pmt or plan.changes_in_term or not layout.table.by_period)
    if name == "AtZero":
        return EMPTIED in layout.columns
    return name != "Payment" or bool(layout.line.plan.pmt)


def rate_entries(layout: Layout) -> Iterator[Entry]:
    for suffix, rates in layout.rates.items():
        since = f", from change {suffix[1:]}" if suffix else ""
        for entry in _rates(layout, rates, suffix):
            yield entry._replace(label=entry.label + since, name=entry.name + suffix)


def _rates(layout: Layout, rates: Rates, suffix: str) -> Iterator[Entry]:
    plan = layout.plan
    typed, net, nominal = (name + suffix for name in ("TypedRate", "NetRate", "NominalRate"))
    after_charges = f"{typed}-MAX({typed},0)*TaxRate-Fee"
    yield Entry("Rate after tax and fee", "NetRate", rates.net, "percent", after_charges)
    converted, growth = net, f"1+{net}"
    if plan.compounding != NEVER and not plan.in_periods:
        undone = f"IF(Compoundings=0,LN(1+{net}),Compoundings*((1+{net})^(1/Compoundings)-1))"
        converted = f'IF(RateType="effective",{undone},{net})'
        growth = f"IF(Compoundings=0,EXP({nominal}),(1+{nominal}/Compoundings)^Compoundings)"
    yield Entry("Nominal rate", "NominalRate", rates.nominal, "percent", converted)
    if not plan.is_simple:
        yield Entry(f"Growth in a {plan.unit}", "YearFactor", 1 + rates.effective, "factor", growth)
        periodic = f"YearFactor{suffix}^(1/{plan.frequency})-1"
        periodic = f"{nominal}/{plan.frequency}" if layout.is_separate or plan.in_periods else periodic
        yield Entry("Rate per payment", "PaymentRate", rates.payment.rate, "percent", periodic)
