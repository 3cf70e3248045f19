"""The inputs as labelled lines, for print, for copying and for comparing. Unused ones are left out."""

from collections.abc import Iterator
from fractions import Fraction

from ..finance.plan import Method, Plan, Solve
from .calendar import calendar_of, when
from .changes import change_phrase
from .figures import Writer, capitalised
from .labels import how_often

Lines = Iterator[tuple[str, str]]

_METHODS = {
    Method.EQUIVALENT: "Equivalent rate",
    Method.SEPARATE: "Separate",
    Method.SIMPLE: "Simple interest until it is added",
}


def assumptions(plan: Plan) -> dict[str, str]:
    write = Writer(plan)
    return dict([*_amounts(write), *_rates(write), *_course(write), ("Currency", plan.currency)])


def _amounts(write: Writer) -> Lines:
    plan = write.plan
    if plan.solve is not Solve.FV:
        target = f"{write.brief(plan.fv)} owed" if plan.fv < 0 else write.brief(plan.fv)
        yield "Target amount", f"{target} in today’s money" if plan.fv_is_real else target
    if plan.solve is not Solve.PV:
        yield "Starting amount", write.brief(plan.pv) + (" owed" if plan.pv < 0 else "")
    if plan.solve is not Solve.PMT:
        yield "Regular payment", write.brief(plan.pmt) + (" taken out" if plan.pmt < 0 else "")
    if plan.has_payments:
        if not plan.in_periods:
            yield "Payment frequency", how_often(plan.frequency)
        yield "Payment timing", f"{'Start' if plan.in_advance else 'End'} of each period"
        if plan.growth:
            yield (
                "Yearly step-up" if not plan.in_periods else "Step-up",
                f"{write.typed_percent(plan.growth)} a {plan.unit}",
            )


def _rates(write: Writer) -> Lines:
    plan = write.plan
    if plan.solve is not Solve.RATE:
        yield "Interest rate", f"{write.typed_percent(plan.rate)} a {plan.unit}"
    if not plan.in_periods:
        yield "Type of rate", "Effective" if plan.rate_is_effective else "Nominal"
        yield "Compounding", how_often(plan.compounding)
    if plan.method_matters or plan.method is Method.SIMPLE:
        yield "Method", _METHODS[plan.method]
    if plan.in_cents:
        yield "Rounding", "As on a statement"
    for label, fraction in (("Inflation", plan.inflation), ("Fee", plan.fee)):
        if fraction:
            yield label, f"{write.typed_percent(fraction)} a {plan.unit}"
    if plan.tax:
        yield "Tax on returns", write.typed_percent(plan.tax)
    if plan.spread:
        yield "Lower and higher rate", f"±{write.typed_percent(plan.spread)}"


def _course(write: Writer) -> Lines:
    plan = write.plan
    if plan.solve is not Solve.TIME:
        yield "Length of time", write.duration(plan.term, 6)
    if start := calendar_of(plan).label(Fraction(0)):
        yield "Start", capitalised(start)
    for number, change in enumerate(plan.changes, 1):
        yield f"Change {number}", capitalised(f"{when(plan, change.after)} {change_phrase(plan, change)}")
