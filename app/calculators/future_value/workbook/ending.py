"""The cells that say whether the plan may end early, and where it did."""

from collections.abc import Iterator
from math import ceil

from ....finance.future_value.plan import Solve
from ....report.workbook import Entry
from .inputs import STOP
from .layout import EMPTIED, Layout, amount_name, asks_to_stop, heading_of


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
    tests = [] if plan.solve is Solve.FV else ["Target=0"]
    if plan.solve is Solve.FV or not plan.in_cents:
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
