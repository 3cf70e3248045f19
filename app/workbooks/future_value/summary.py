"""The plan's inputs as named cells, and the rates that are made from them."""

from collections.abc import Iterator
from math import ceil

from ...calculators.future_value.report.answer import period_name
from ...finance.arithmetic import as_decimal
from ...finance.future_value.plan import ChangeKind, Method, Plan, Unknown
from ...finance.future_value.result import Result
from ...finance.future_value.timeline import Rates
from ...finance.limits import MAX_RATE
from ...finance.rates import COMPOUNDINGS, Compounding
from ...report.sentences import Sentences
from ..cells import Entry
from .layout import (
    CLOSING,
    EMPTIED,
    NET,
    PUT_IN,
    Layout,
    amount_name,
    asks_to_stop,
    heading_of,
    largest_amount,
    payment_sets_rows,
)
from .sheets import answer_formula, paid_in, target_formula, totals_in, unknown_name

_sentences = Sentences("future_value/workbook.txt")
STOP, _CARRY_ON = "End the plan", "Carry on"


def given_entries(result: Result) -> Iterator[Entry]:
    """With the unknown among them. Those that set the rows are fixed."""
    plan, unit = result.plan, result.plan.unit
    if plan.solve is not Unknown.FV:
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
        label = _sentences.change(number, change.kind, change.is_real, unit, period_name(plan))
        if change.kind is ChangeKind.RATE:
            yield Entry(label, f"TypedRate_{number}", change.amount, "percent")
        else:
            yield Entry(label, amount_name(number - 1), change.amount, "money")
        after = as_decimal(change.after)
        yield Entry(
            f"Change {number} comes after, in {unit}s", f"After_{number}", after, "time", is_fixed=True
        )
    yield from _conventions(plan)
    if plan.solve is Unknown.FV or (plan.solve is Unknown.TIME and not plan.in_cents):
        yield Entry(
            "At zero", "AtZero", STOP if asks_to_stop(result) else _CARRY_ON, choices=(STOP, _CARRY_ON)
        )


def _conventions(plan: Plan) -> Iterator[Entry]:
    if plan.compounding == Compounding.NEVER:
        yield Entry("Interest is added", "Adding", "Never", is_fixed=True)
    elif not plan.in_periods:
        kind = "effective" if plan.rate_is_effective else "nominal"
        yield Entry("Type of rate", "RateType", kind, choices=("nominal", "effective"))
        yield Entry(
            "Compoundings a year (0 is continuous)",
            "Compoundings",
            plan.compounding,
            choices=tuple(times for times in COMPOUNDINGS.values() if times != Compounding.NEVER),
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
    if plan.solve is Unknown.RATE:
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
    if plan.compounding != Compounding.NEVER and not plan.in_periods:
        undone = f"IF(Compoundings=0,LN(1+{net}),Compoundings*((1+{net})^(1/Compoundings)-1))"
        converted = f'IF(RateType="effective",{undone},{net})'
        growth = f"IF(Compoundings=0,EXP({nominal}),(1+{nominal}/Compoundings)^Compoundings)"
    yield Entry("Nominal rate", "NominalRate", rates.nominal, "percent", converted)
    if not plan.is_simple:
        yield Entry(f"Growth in a {plan.unit}", "YearFactor", 1 + rates.effective, "factor", growth)
        periodic = f"YearFactor{suffix}^(1/{plan.frequency})-1"
        periodic = f"{nominal}/{plan.frequency}" if layout.is_separate or plan.in_periods else periodic
        yield Entry("Rate per payment", "PaymentRate", rates.payment.rate, "percent", periodic)


# The cells that say whether the plan may end early, and where it did.


def at_end(layout: Layout, heading: str = "") -> str:
    """From the row in which the plan ends: its time, unless told."""
    return f"INDEX({layout.column(heading or layout.time)},WorkingRows)"


def term_formula(layout: Layout) -> str:
    plan, periods = layout.plan, at_end(layout)
    if layout.has_exact_time:
        return f"LN(Target/Start)/LN(YearFactor{'/(1+Inflation)' * plan.fv_is_real})"
    if EMPTIED not in layout.columns:
        return f"{periods}/{layout.per_year}"
    # The end of the period in which it stops. Amounts that open a period need all of it.
    opening = [at_end(layout, heading_of(it)) for it in layout.line.streams if not it.paid_on_last_day]
    whole = f"INT({periods})+1"
    if not plan.in_advance:
        closing = f"MAX(ROUNDUP({periods},0),1)"
        whole = f"IF({opening[0]}<>0,{whole},{closing})" if opening else closing
    return f"IF(Stops=1,{whole},{periods})/{layout.per_year}"


def end_entries(layout: Layout) -> Iterator[Entry]:
    if EMPTIED in layout.columns:
        yield _stops(layout)
    if len(layout.line.streams) > 1:
        yield _last_way(layout)
    if layout.flags or layout.seeks_time:
        yield from _rows_used(layout)


def _stops(layout: Layout) -> Entry:
    plan = layout.plan
    tests = [] if plan.solve is Unknown.FV else ["Target=0"]
    if plan.solve is Unknown.FV or not plan.in_cents:
        tests.append(f'AtZero="{STOP}"')
    stops = plan.settles or plan._replace(stop_at_zero=asks_to_stop(layout.result)).stops
    return Entry("Ends at zero (1 is yes)", "Stops", int(stops), formula=f"IF(AND({','.join(tests)}),1,0)")


def _last_way(layout: Layout) -> Entry:
    line, real, formula = layout.line, layout.result.account.timeline, "0"
    end = line.tick(layout.plan.term)
    made = [(it.dates(-1, end)[-1], -place, it) for place, it in enumerate(line.streams) if it.first <= end]
    for *_, stream in sorted(made):
        formula = f"IF({amount_name(stream.change)}=0,{formula},SIGN({amount_name(stream.change)}))"
    way = -1 if real.ends_taking_out else int(bool(real.streams))
    return Entry("The last amount’s direction, for the odd cent", "LastWay", way, formula=formula)


def _rows_used(layout: Layout) -> Iterator[Entry]:
    account, count, rows = layout.result.account, len(layout.dates), len(layout.row_ends)
    ended = account.emptied_by.time if account.emptied_by else layout.plan.term
    before = [f"COUNTIF({layout.column(flag)},0)" for flag in layout.flags]
    used = layout.row_of(ceil(ended * layout.line.year)) + 1
    if layout.has_exact_time:
        before = [f"ROUNDUP(ROUND(Term*{layout.per_year},8),0)"]
    yield Entry("Rows used in Working", "WorkingRows", used, formula=f"MIN({','.join(before)},{count - 1})+1")
    if layout.may_settle:
        return
    per_year = layout.table.per_year
    time = f"ROUND({at_end(layout)}*{per_year}/{layout.per_year},8)"
    if not layout.plan.in_advance:
        needed = f"MAX(ROUNDUP({time},0),1)"
    else:
        needed = f"MAX(ROUNDUP(ROUND(Term*{per_year},8),0),1)" if layout.seeks_time else f"INT({time})+1"
    yield Entry("Rows used in Schedule", "ScheduleRows", layout.table.length, formula=f"MIN({needed},{rows})")


# The results, which read the Working sheet if there is one.


_NONE = "—"


def result_entries(result: Result, layout: Layout | None) -> Iterator[Entry]:
    plan, formulas = result.plan, _formulas(layout) if layout else {}
    solved = (it for it in given_entries(result) if it.name and it.name == unknown_name(plan))
    entries = [
        *(entry._replace(label=f"{entry.label}: the answer") for entry in solved),
        Entry("Future value", "FutureValue", result.future_value, "money"),
        Entry("Paid in", "PaidIn", result.paid_in, "money"),
        Entry("Taken out", "TakenOut", result.taken_out, "money"),
        Entry("Interest (negative if charged)", "Interest", result.interest, "money"),
        Entry("In today’s money", "RealValue", result.real_value, "money"),
    ]
    if result.stop or "EndedAt" in formulas:
        ended = as_decimal(result.ending.time) if result.stop else _NONE
        entries.append(Entry(f"Ends at zero after, in {plan.unit}s", "EndedAt", ended, "time"))
    return (entry._replace(formula=formulas.get(entry.name, "")) for entry in entries)


def _formulas(layout: Layout) -> dict[str, str]:
    start, end, cents = totals_in(layout, 0), totals_in(layout, -1), layout.cents
    formulas = {
        "FutureValue": cents(end.balance),
        "PaidIn": paid_in(layout, start, end),
        "TakenOut": f"PaidIn+{cents(start.net)}-{cents(end.net)}",
        "Interest": f"FutureValue-{cents(end.net)}",
        "RealValue": cents(f"{end.balance}/(1+Inflation)^Term"),
    }
    if EMPTIED in layout.columns and not layout.may_settle:
        formulas["EndedAt"] = f'IF({layout.cell(EMPTIED)}=1,{at_end(layout)}/{layout.per_year},"{_NONE}")'
    if layout.seeks_time:
        formulas["Term"] = term_formula(layout)
    elif layout.plan.solved_amount is not None:
        formulas[unknown_name(layout.plan)] = answer_formula(layout)
    return formulas


# Where the formulas no longer give what the site would.


_shared = Sentences("sections/workbook.txt")


def warnings_of(layout: Layout) -> Iterator[tuple[str, str]]:
    plan = layout.plan
    rates = ",".join([*(f"TypedRate{suffix}" for suffix in layout.rates), "Inflation", "Increase"])
    nets = ",".join(f"NetRate{suffix}" for suffix in layout.rates)
    faults = f"MIN({rates},{nets})<=-1,MAX({rates})>{MAX_RATE},MIN(Fee,TaxRate)<0,MAX(Fee,TaxRate)>1"
    yield f"OR({faults})", _sentences.out_of_range()

    amounts = ",".join(layout.column(heading) for heading in (CLOSING, PUT_IN, NET))
    too_large = f"MAX(MAX({amounts}),-MIN({amounts}))>={largest_amount(plan):.0E}"
    if plan.solved_amount is not None and not plan.in_cents:
        # Vast parts that should cancel show as a missed target.
        too_large = f"OR({too_large},ABS({layout.cell(CLOSING)}-{target_formula(plan)})>{10**-plan.places})"
    yield too_large, _sentences.too_large()

    if unlike := list(_other_kinds_of_plan(layout)):
        yield f"OR({','.join(unlike)})", _shared.not_followed()
    if layout.has_exact_time:
        yield f"OR(Term<=0,Term>{layout.line.plan.term})", _sentences.not_reached()
    elif layout.seeks_time:
        yield f"{'+'.join(map(layout.cell, layout.flags))}=0", _sentences.not_reached()


def _other_kinds_of_plan(layout: Layout) -> Iterator[str]:
    """Changes after which the site would use other rows, or settle on another one."""
    plan, streams = layout.plan, layout.line.streams
    if plan.pmt and payment_sets_rows(plan, layout.table):
        yield "Payment=0"
    if plan.solve is Unknown.TIME and not plan.changes:
        yield "Start=Target"
    if layout.may_settle and (len(streams) > 1 or not layout.result.account.timeline.streams):
        for stream in streams:
            typed = plan.pmt if stream.change is None else plan.changes[stream.change].amount
            yield f"AND(Stops=1,SIGN({amount_name(stream.change)})<>{typed.compare(0)})"
