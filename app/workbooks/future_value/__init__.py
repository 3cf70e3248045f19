"""The future value calculator's workbook.

This file has the cells of the Plan sheet, and the conditions for its warning.

    layout.py     which rows and columns the Working sheet needs
    working.py    the Working sheet, which runs the plan from date to date
    schedule.py   the Schedule sheet, which rounds those rows into the page's schedule

A plan that formulas cannot hold has no layout and no Working sheet, and all its cells are plain values.
"""

from math import ceil

from ...calculators.future_value.report.answer import period_name
from ...calculators.future_value.report.schedule import CLOSING as SCHEDULE_CLOSING
from ...calculators.future_value.report.schedule import REAL_CLOSING as SCHEDULE_REAL_CLOSING
from ...finance.arithmetic import as_decimal, decimal_context
from ...finance.future_value.plan import ChangeKind, Method, Plan, Unknown
from ...finance.future_value.result import Result
from ...finance.future_value.schedule import AccountSchedule
from ...finance.limits import MAX_RATE
from ...finance.rates import COMPOUNDINGS, Compounding
from ...report.report import Report
from ...report.sentences import Sentences
from ..cells import NO_VALUE, Format, PlanCell, Workbook, any_of, mark_fixed
from .layout import (
    CLOSING,
    KNOWN_GROWN,
    NET_IN,
    TOTAL_IN,
    UNIT_GROWN,
    ZERO_REACHED,
    WorkingLayout,
    amount_name,
    max_exact_amount,
    payment_decides_rows,
    stream_heading,
    try_build_layout,
    typed_amount,
    unknown_name,
)
from .schedule import build_schedule_sheet, paid_in_formula, totals_in_row
from .working import build_working_sheet

# The choices for the AtZero cell.
_STOP = "End the plan"
_CARRY_ON = "Carry on"

_sentences = Sentences("future_value/workbook.txt")
_shared_sentences = Sentences("sections/workbook.txt")


def build_workbook(result: Result, report: Report) -> Workbook:
    """Return the workbook for a future value plan."""
    unit = report.schedule.unit
    schedule = AccountSchedule(result.account, by_period=unit != "year")
    chart_lines = {"Balance": SCHEDULE_CLOSING}
    if result.plan.inflation:
        chart_lines[SCHEDULE_REAL_CLOSING] = SCHEDULE_REAL_CLOSING

    with decimal_context(result.account.digits):
        layout = try_build_layout(result, schedule)
        sheets = [build_schedule_sheet(result, schedule, unit, layout)]
        if layout:
            sheets.append(build_working_sheet(layout))
        return Workbook(
            results=_result_cells(result, layout),
            inputs=_input_cells(result, layout),
            derived=[*_rate_cells(layout), *_ending_cells(layout)] if layout else [],
            sheets=sheets,
            chart_lines=chart_lines,
            opening_name="Start",
            warnings=_build_warnings(layout) if layout else {},
        )


def list_inputs(result: Result) -> list[PlanCell]:
    """Return the plan's inputs, without the one that was solved for."""
    return _input_cells(result, layout=None)


# The inputs.


def _input_cells(result: Result, layout: WorkingLayout | None) -> list[PlanCell]:
    """Return the inputs other than the unknown, marking as fixed those that formulas cannot follow."""
    unknown = unknown_name(result.plan)
    cells = [cell for cell in _plan_cells(result) if cell.name != unknown]
    if layout is None:
        return mark_fixed(cells)
    return [cell if _can_follow(layout, cell.name) else cell._replace(is_fixed=True) for cell in cells]


def _can_follow(layout: WorkingLayout, name: str) -> bool:
    """Return whether this layout lets the formulas follow a change to the named input."""
    plan = layout.plan
    if plan.solve is Unknown.RATE:
        # The rate came from a search that no formula can repeat, so whatever it depends on is fixed.
        depends_on_inflation = plan.fv_is_real or any(change.is_real for change in plan.changes)
        return name == "Inflation" and not depends_on_inflation
    if name == "Compoundings":
        # With no payments, a schedule by period has a row for each compounding.
        return bool(plan.pmt or plan.changes_in_term or not layout.schedule.by_period)
    if name == "AtZero":
        return ZERO_REACHED in layout.columns
    if name == "Payment":
        # A payment of 0 does not always get rows.
        return bool(layout.timeline.plan.pmt)
    return True


def _plan_cells(result: Result) -> list[PlanCell]:
    """Return a cell for each input, the unknown among them. Those that always decide the rows are fixed."""
    plan = result.plan
    unit = plan.unit
    cells = []
    if plan.solve is not Unknown.FV:
        label = "Target, in today’s money" if plan.fv_is_real else "Target"
        cells.append(PlanCell(label, "Target", plan.fv, Format.MONEY))
    cells += [
        PlanCell("Starting amount (negative if owed)", "Start", plan.pv, Format.MONEY),
        PlanCell("Payment (negative if taken out)", "Payment", plan.pmt, Format.MONEY),
        PlanCell(f"Interest rate a {unit}", "TypedRate", plan.rate, Format.PERCENT),
        PlanCell(f"Length of time, in {unit}s", "Term", as_decimal(plan.term), Format.TIME, is_fixed=True),
        PlanCell(f"Inflation a {unit}", "Inflation", plan.inflation, Format.PERCENT),
        PlanCell(f"Rise in the payment a {unit}", "Increase", plan.growth, Format.PERCENT),
        PlanCell(f"Fee a {unit}", "Fee", plan.fee, Format.PERCENT),
        PlanCell("Tax on returns", "TaxRate", plan.tax, Format.PERCENT),
        *_change_cells(plan),
        *_convention_cells(plan),
    ]
    if _has_choice_at_zero(plan):
        choice = _STOP if plan.stop_at_zero else _CARRY_ON
        cells.append(PlanCell("At zero", "AtZero", choice, choices=(_STOP, _CARRY_ON)))
    return cells


def _has_choice_at_zero(plan: Plan) -> bool:
    """Return whether the question lets the person choose between ending at zero and carrying on."""
    return plan.solve is Unknown.FV or (plan.solve is Unknown.TIME and not plan.in_cents)


def _change_cells(plan: Plan) -> list[PlanCell]:
    """Return two cells for each change: its amount or rate, and its time."""
    cells = []
    for index, change in enumerate(plan.changes):
        number = index + 1
        label = _sentences.change(number, change.kind, change.is_real, plan.unit, period_name(plan))
        if change.kind is ChangeKind.RATE:
            cells.append(PlanCell(label, f"TypedRate_{number}", change.amount, Format.PERCENT))
        else:
            cells.append(PlanCell(label, amount_name(index), change.amount, Format.MONEY))
        label = f"Change {number} comes after, in {plan.unit}s"
        cells.append(PlanCell(label, f"After_{number}", as_decimal(change.after), Format.TIME, is_fixed=True))
    return cells


def _convention_cells(plan: Plan) -> list[PlanCell]:
    """Return the cells that say how interest compounds, and how payments are timed and rounded."""
    cells = []
    if plan.compounding == Compounding.NEVER:
        cells.append(PlanCell("Interest is added", "Adding", "Never", is_fixed=True))
    elif not plan.in_periods:
        rate_type = "effective" if plan.rate_is_effective else "nominal"
        cells.append(PlanCell("Type of rate", "RateType", rate_type, choices=("nominal", "effective")))
        cells.append(
            PlanCell(
                "Compoundings a year (0 is continuous)",
                "Compoundings",
                plan.compounding,
                choices=tuple(times for times in COMPOUNDINGS.values() if times != Compounding.NEVER),
                is_fixed=plan.in_cents or plan.method is Method.SIMPLE,
            )
        )
    if not plan.in_periods:
        cells.append(PlanCell("Payments a year", "Frequency", plan.frequency, is_fixed=True))
    if not plan.in_periods and plan.compounding != Compounding.NEVER:
        cells.append(PlanCell("Method", "Method", plan.method.value.capitalize(), is_fixed=True))
    timing = "Start of period" if plan.in_advance else "End of period"
    cells.append(PlanCell("Payment timing", "Timing", timing, is_fixed=True))
    rounding = "As on a statement" if plan.in_cents else "Exact"
    cells.append(PlanCell("Rounding", "Rounding", rounding, is_fixed=True))
    return cells


# The results.


def _result_cells(result: Result, layout: WorkingLayout | None) -> list[PlanCell]:
    """Return the input that was solved for, if one was, and then the figures that every plan has."""
    plan = result.plan
    formulas = _result_formulas(layout) if layout else {}
    cells = []
    for cell in _plan_cells(result):
        if cell.name == unknown_name(plan):
            cells.append(cell._replace(label=f"{cell.label}: the answer"))
    cells += [
        PlanCell("Future value", "FutureValue", result.future_value, Format.MONEY),
        PlanCell("Paid in", "PaidIn", result.paid_in, Format.MONEY),
        PlanCell("Taken out", "TakenOut", result.taken_out, Format.MONEY),
        PlanCell("Interest (negative if charged)", "Interest", result.interest, Format.MONEY),
        PlanCell("In today’s money", "RealValue", result.real_value, Format.MONEY),
    ]
    if result.stop or "EndedAt" in formulas:
        ended_at = as_decimal(result.ending.time) if result.stop else NO_VALUE
        cells.append(PlanCell(f"Ends at zero after, in {plan.unit}s", "EndedAt", ended_at, Format.TIME))
    return [cell._replace(formula=formulas.get(cell.name, "")) for cell in cells]


def _result_formulas(layout: WorkingLayout) -> dict[str, str]:
    """Return each result's formula, by name. A rate that was solved for has none."""
    start = totals_in_row(layout, 0)
    end = totals_in_row(layout, layout.last_row)
    formulas = {
        "FutureValue": layout.round_money(end.balance),
        "PaidIn": paid_in_formula(layout, start, end),
        "TakenOut": f"PaidIn+{layout.round_money(start.net_in)}-{layout.round_money(end.net_in)}",
        "Interest": f"FutureValue-{layout.round_money(end.net_in)}",
        "RealValue": layout.round_money(f"{end.balance}/(1+Inflation)^Term"),
    }
    if ZERO_REACHED in layout.columns and not layout.may_settle:
        years = f"{_value_at_end(layout, layout.time_heading)}/{layout.periods_per_year}"
        formulas["EndedAt"] = f'IF({layout.last_cell_ref(ZERO_REACHED)}=1,{years},"{NO_VALUE}")'
    if layout.solves_for_time:
        formulas["Term"] = _term_formula(layout)
    elif layout.plan.solved_amount is not None:
        formulas[unknown_name(layout.plan)] = _unknown_amount_formula(layout)
    return formulas


def _unknown_amount_formula(layout: WorkingLayout) -> str:
    """Return the formula for the target less what the known amounts grow to, over what 1 grows to."""
    known = f"SUM({layout.column_ref(KNOWN_GROWN)})"
    per_unit = f"SUM({layout.column_ref(UNIT_GROWN)})"
    return layout.as_paid(f"({_target_formula(layout.plan)}-{known})/{per_unit}")


def _target_formula(plan: Plan) -> str:
    """Return the formula for the balance that meets the target at the end of the term."""
    return "Target*(1+Inflation)^Term" if plan.fv_is_real else "Target"


def _term_formula(layout: WorkingLayout) -> str:
    """Return the formula for the time that it takes to reach the target."""
    plan = layout.plan
    if layout.has_exact_time:
        growth = "YearFactor/(1+Inflation)" if plan.fv_is_real else "YearFactor"
        return f"LN(Target/Start)/LN({growth})"
    periods = _value_at_end(layout, layout.time_heading)
    if ZERO_REACHED not in layout.columns:
        return f"{periods}/{layout.periods_per_year}"

    # A plan that stops at zero runs to the end of the period in which it stops. If an amount that opens a
    # period stops it, that is the period which has just begun.
    end_of_new_period = f"INT({periods})+1"
    end_of_this_period = f"MAX(ROUNDUP({periods},0),1)"
    opening_streams = [stream for stream in layout.timeline.streams if not stream.paid_on_last_day]
    if plan.in_advance:
        whole_periods = end_of_new_period
    elif opening_streams:
        opening_amount = _value_at_end(layout, stream_heading(opening_streams[0]))
        whole_periods = f"IF({opening_amount}<>0,{end_of_new_period},{end_of_this_period})"
    else:
        whole_periods = end_of_this_period
    return f"IF(Stops=1,{whole_periods},{periods})/{layout.periods_per_year}"


def _value_at_end(layout: WorkingLayout, heading: str) -> str:
    """Return a formula for a Working column's value in the row in which the plan ends."""
    return f"INDEX({layout.column_ref(heading)},WorkingRows)"


# What is worked out from the inputs: the rates, and where the plan ends.


def _rate_cells(layout: WorkingLayout) -> list[PlanCell]:
    """Return the conversions of the opening rate, and then those of each change of rate."""
    cells = []
    for suffix in layout.rates:
        from_change = f", from change {suffix.removeprefix('_')}" if suffix else ""
        for cell in _rate_conversion_cells(layout, suffix):
            cells.append(cell._replace(label=cell.label + from_change))
    return cells


def _rate_conversion_cells(layout: WorkingLayout, suffix: str) -> list[PlanCell]:
    """Return the steps from one typed rate to the rate per payment. `suffix` ends each of their names."""
    plan = layout.plan
    rates = layout.rates[suffix]
    typed = f"TypedRate{suffix}"
    net = f"NetRate{suffix}"
    nominal = f"NominalRate{suffix}"
    year_factor = f"YearFactor{suffix}"

    if plan.compounding == Compounding.NEVER or plan.in_periods:
        nominal_formula = net
        year_factor_formula = f"1+{net}"
    else:
        from_effective = f"IF(Compoundings=0,LN(1+{net}),Compoundings*((1+{net})^(1/Compoundings)-1))"
        nominal_formula = f'IF(RateType="effective",{from_effective},{net})'
        year_factor_formula = f"IF(Compoundings=0,EXP({nominal}),(1+{nominal}/Compoundings)^Compoundings)"
    net_formula = f"{typed}-MAX({typed},0)*TaxRate-Fee"
    cells = [
        PlanCell("Rate after tax and fee", net, rates.net, Format.PERCENT, net_formula),
        PlanCell("Nominal rate", nominal, rates.nominal, Format.PERCENT, nominal_formula),
    ]
    if plan.has_simple_interest:
        return cells

    if layout.has_payment_rate or plan.in_periods:
        per_payment = f"{nominal}/{plan.frequency}"
    else:
        per_payment = f"{year_factor}^(1/{plan.frequency})-1"
    return [
        *cells,
        PlanCell(
            f"What 1 becomes in a {plan.unit}",
            year_factor,
            1 + rates.effective,
            Format.FACTOR,
            year_factor_formula,
        ),
        PlanCell("Rate per payment", f"PaymentRate{suffix}", rates.payment.rate, Format.PERCENT, per_payment),
    ]


def _ending_cells(layout: WorkingLayout) -> list[PlanCell]:
    """Return the cells that say whether the plan may end early, and where it does end."""
    cells = []
    if ZERO_REACHED in layout.columns:
        cells.append(_stops_cell(layout))
    if len(layout.timeline.streams) > 1:
        cells.append(_last_direction_cell(layout))
    if layout.end_flags or layout.solves_for_time:
        cells.append(_working_rows_cell(layout))
        if not layout.may_settle:
            cells.append(_schedule_rows_cell(layout))
    return cells


def _stops_cell(layout: WorkingLayout) -> PlanCell:
    """Return the cell that is 1 if the plan ends on reaching zero, and 0 if it carries on."""
    plan = layout.plan
    conditions = []
    if plan.solve is not Unknown.FV:
        conditions.append("Target=0")
    if _has_choice_at_zero(plan):
        conditions.append(f'AtZero="{_STOP}"')
    stops = plan.adjusts_last_amount or plan.stops
    formula = f"IF(AND({','.join(conditions)}),1,0)"
    return PlanCell("Ends if it reaches zero (1 is yes)", "Stops", 1 if stops else 0, formula=formula)


def _last_direction_cell(layout: WorkingLayout) -> PlanCell:
    """Return the cell that is 1 if the plan's last amount is paid in, -1 if taken out, and 0 with none."""
    end = layout.timeline.tick(layout.plan.term)
    streams = [stream for stream in layout.timeline.streams if stream.first_tick <= end]
    # Each stream's test wraps those before it, so the last in this order decides, unless its amount is 0.
    # Of two that end on the same date, that must be the timeline's first, as it is on the site.
    streams.reverse()
    streams.sort(key=lambda stream: stream.dates(-1, end)[-1])
    formula = "0"
    for stream in streams:
        name = amount_name(stream.change_index)
        formula = f"IF({name}=0,{formula},SIGN({name}))"

    timeline_as_run = layout.result.account.timeline
    if timeline_as_run.ends_taking_out:
        direction = -1
    elif timeline_as_run.streams:
        direction = 1
    else:
        direction = 0
    return PlanCell("The last amount’s direction, for the odd cent", "LastWay", direction, formula=formula)


def _working_rows_cell(layout: WorkingLayout) -> PlanCell:
    """Return the cell that counts the Working sheet's rows, up to the one in which the plan ends."""
    emptied_by = layout.result.account.emptied_by
    end_time = emptied_by.time if emptied_by else layout.plan.term
    rows_used = layout.find_row(ceil(end_time * layout.timeline.ticks_per_year)) + 1
    if layout.has_exact_time:
        rows_before_end = f"ROUNDUP(ROUND(Term*{layout.periods_per_year},8),0)"
    else:
        rows_before_end = ",".join(f"COUNTIF({layout.column_ref(flag)},0)" for flag in layout.end_flags)
    formula = f"MIN({rows_before_end},{layout.last_row})+1"
    return PlanCell("Rows used in Working", "WorkingRows", rows_used, formula=formula)


def _schedule_rows_cell(layout: WorkingLayout) -> PlanCell:
    """Return the cell that counts the Schedule sheet's rows, up to the one in which the plan ends."""
    rows_per_year = layout.schedule.per_year
    end_in_periods = _value_at_end(layout, layout.time_heading)
    end_in_rows = f"ROUND({end_in_periods}*{rows_per_year}/{layout.periods_per_year},8)"
    if not layout.plan.in_advance:
        rows_needed = f"MAX(ROUNDUP({end_in_rows},0),1)"
    elif layout.solves_for_time:
        rows_needed = f"MAX(ROUNDUP(ROUND(Term*{rows_per_year},8),0),1)"
    else:
        # A payment in advance that falls between two rows belongs to the later one.
        rows_needed = f"INT({end_in_rows})+1"
    formula = f"MIN({rows_needed},{len(layout.schedule_dates)})"
    return PlanCell("Rows used in Schedule", "ScheduleRows", layout.schedule.length, formula=formula)


# The warnings.


def _build_warnings(layout: WorkingLayout) -> dict[str, str]:
    """Return the conditions under which the figures would not be the site's, each with its message."""
    warnings = {
        _out_of_range_condition(layout): _sentences.out_of_range(),
        _too_large_condition(layout): _sentences.too_large(),
    }
    if conditions := _other_rows_conditions(layout):
        warnings[any_of(conditions)] = _shared_sentences.not_followed()
    if layout.has_exact_time:
        warnings[f"OR(Term<=0,Term>{layout.timeline.plan.term})"] = _sentences.not_reached()
    elif layout.checks_target:
        final_flags = "+".join(layout.last_cell_ref(flag) for flag in layout.end_flags)
        warnings[f"{final_flags}=0"] = _sentences.not_reached()
    return warnings


def _out_of_range_condition(layout: WorkingLayout) -> str:
    """Return a formula that is true if the site would refuse a rate, the fee or the tax."""
    typed_rates = ",".join(f"TypedRate{suffix}" for suffix in layout.rates)
    net_rates = ",".join(f"NetRate{suffix}" for suffix in layout.rates)
    rates = f"{typed_rates},Inflation,Increase"
    return any_of(
        [
            f"MIN({rates},{net_rates})<=-1",
            f"MAX({rates})>{MAX_RATE}",
            "MIN(Fee,TaxRate)<0",
            "MAX(Fee,TaxRate)>1",
        ]
    )


def _too_large_condition(layout: WorkingLayout) -> str:
    """Return a formula that is true if the amounts are too large for a spreadsheet to keep their cents."""
    plan = layout.plan
    amounts = ",".join(layout.column_ref(heading) for heading in (CLOSING, TOTAL_IN, NET_IN))
    too_large = f"MAX(MAX({amounts}),-MIN({amounts}))>={max_exact_amount(plan):.0E}"
    if plan.solved_amount is None or plan.in_cents:
        return too_large
    # Very large parts that should cancel show up as a missed target.
    one_cent = 10**-plan.places
    misses_target = f"ABS({layout.last_cell_ref(CLOSING)}-{_target_formula(plan)})>{one_cent}"
    return any_of([too_large, misses_target])


def _other_rows_conditions(layout: WorkingLayout) -> list[str]:
    """Return the conditions under which the site would use other rows, or settle to zero in another row."""
    plan = layout.plan
    streams = layout.timeline.streams
    conditions = []
    if plan.pmt and payment_decides_rows(plan, layout.schedule):
        conditions.append("Payment=0")
    if layout.solves_for_time and not plan.changes:
        conditions.append("Start=Target")
    if layout.may_settle and (len(streams) > 1 or not layout.result.account.timeline.streams):
        for stream in streams:
            sign = typed_amount(plan, stream).compare(0)
            conditions.append(f"AND(Stops=1,SIGN({amount_name(stream.change_index)})<>{sign})")
    return conditions
