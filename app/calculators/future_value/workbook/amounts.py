"""What falls due on each date, as a formula of the input that it comes from."""

from collections import defaultdict
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ....finance.future_value.timeline import Stream, Timeline
from ....report.workbook import literal
from .layout import Layout, amount_name, heading_of


class Due(NamedTuple):
    stream: Stream
    heading: str
    name: str
    typed: Decimal
    risen: Decimal  # what the typed amount has been multiplied by
    rise: str  # the same as a formula, from `*`


def amounts_due(layout: Layout) -> dict[int, list[Due]]:
    """By row."""
    plan, line, amounts = layout.plan, layout.line, defaultdict(list)
    for stream in line.streams:
        heading, name = heading_of(stream), amount_name(stream.change)
        typed = plan.pmt if stream.change is None else plan.changes[stream.change].amount
        for index in range(stream.length):
            due = Due(stream, heading, name, typed, stream.amount_at(index), _rise(line, stream, index))
            amounts[layout.row_of(stream.date(index))].append(due)
    return amounts


def _rise(line: Timeline, stream: Stream, index: int) -> str:
    plan, date = line.plan, stream.date(index)
    if stream.change is None or not plan.changes[stream.change].is_real:
        name, years = "Increase", Fraction(index // plan.frequency if stream.is_regular else 0)
    elif stream.is_regular:
        name, years = "Inflation", Fraction((date if plan.in_advance else date - line.period) // line.year)
    else:
        name, years = "Inflation", line.time(date)
    return f"*(1+{name})^{literal(years)}" if years else ""
