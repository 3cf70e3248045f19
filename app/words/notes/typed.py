"""Notes on what was typed: what was left out, how it was read, and what has no effect."""

from collections.abc import Iterator
from decimal import Decimal

from ...finance.plan import ChangeKind, Plan, Solve
from ...finance.projection import Result
from ...inputs.doubts import Doubt
from ...inputs.link import query_of
from ...inputs.spelling import spelled
from ..calendar import when
from ..changes import reached
from ..figures import Writer
from .note import Note

_LIKELY_A_FRACTION = Decimal("0.0025")
_NAMES_SHOWN = 5


def ignored_note(names: list[str]) -> Iterator[Note]:
    if names:
        shown = ", ".join(f"“{name[:30]}”" for name in names[:_NAMES_SHOWN])
        more = f" and {len(names) - _NAMES_SHOWN} more" if len(names) > _NAMES_SHOWN else ""
        yield Note(f"The link includes {shown}{more}, which this calculator does not know and has left out.")


def doubt_note(doubt: Doubt, plan: Plan) -> Note:
    typed, label = doubt.field.typed.strip(), doubt.field.label.text
    if doubt.currency:
        text = f"You typed “{typed}”, but the currency is {plan.currency}. Amounts are not converted."
        return Note(text, f"Use {doubt.currency}", query_of(plan._replace(currency=doubt.currency)))
    if doubt.read_as is not None:
        return Note(f"{label}: “{typed}” is read as {spelled(doubt.read_as)}.")
    kind, ours = ("after", "before") if doubt.is_effective else ("before", "after")
    text = f"“{typed}” is a rate {kind} compounding, but it is being used as one {ours} compounding."
    return Note(text, "Use it as typed", query_of(plan._replace(rate_is_effective=bool(doubt.is_effective))))


def small_rate(result: Result, write: Writer) -> Iterator[Note]:
    plan = result.plan
    if plan.solve is not Solve.RATE and 0 < abs(plan.rate) <= _LIKELY_A_FRACTION:
        typed, meant = write.typed_percent(plan.rate), write.typed_percent(plan.rate * 100)
        query = query_of(plan._replace(rate=plan.rate * 100))
        yield Note(f"The rate is read as {typed}. Did you mean {meant}?", f"Use {meant}", query)


def unreached_changes(result: Result, write: Writer) -> Iterator[Note]:
    late = result.plan.changes[len(reached(result)) :]
    if len(late) == 1:
        yield Note(f"The change {when(result.plan, late[0].after)} comes after the end, so it has no effect.")
    elif late:
        yield Note(f"The last {len(late)} changes come after the end, so they have no effect.")


def no_inflation(result: Result, write: Writer) -> Iterator[Note]:
    plan = result.plan
    is_real = plan.fv_is_real or any(c.is_real and c.kind is not ChangeKind.RATE for c in plan.changes)
    if is_real and not plan.inflation:
        yield Note("“In today’s money” makes no difference until you enter an inflation rate.")


def level_withdrawals(result: Result, write: Writer) -> Iterator[Note]:
    plan = result.plan
    if plan.inflation > 0 > plan.pmt and result.present_value > 0 and not plan.growth and plan.term > 1:
        text = f"Inflation does not raise these withdrawals, so they buy less each {plan.unit}."
        yield Note(text, "Raise them with prices", query_of(plan._replace(growth=plan.inflation)))
