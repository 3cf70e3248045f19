"""The named cells of the Plan sheet, as the other sheets' formulas refer to them."""

from fractions import Fraction

from ...finance.plan import ChangeKind
from ...finance.streams import Stream
from ...finance.timeline import Stage, Timeline
from .formats import literal


def amount_name(change: int | None) -> str:
    return "Payment" if change is None else f"Amount_{change + 1}"


def rate_suffix(line: Timeline, stage: Stage) -> str:
    """Nothing for the opening rate, and `_2` for the one that change 2 sets."""
    changes = enumerate(line.plan.changes, 1)
    numbers = [n for n, it in changes if it.kind is ChangeKind.RATE and line.tick(it.after) <= stage.start]
    return f"_{numbers[-1]}" if numbers and stage.rate is not None else ""


def rise_of(line: Timeline, stream: Stream, index: int) -> str:
    """What an amount has been multiplied by since it was typed, from `*`."""
    plan, date = line.plan, stream.date(index)
    if stream.change is None or not plan.changes[stream.change].is_real:
        name, years = "Increase", Fraction(index // plan.frequency if stream.is_regular else 0)
    elif stream.is_regular:
        name, years = "Inflation", Fraction((date if plan.in_advance else date - line.period) // line.year)
    else:
        name, years = "Inflation", line.time(date)
    return f"*(1+{name})^{literal(years)}" if years else ""
