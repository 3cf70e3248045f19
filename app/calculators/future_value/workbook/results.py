"""The results, which read the Working sheet if there is one."""

from collections.abc import Iterator

from ....finance.arithmetic import as_decimal
from ....finance.future_value.result import Result
from ....report.workbook import Entry
from .ending import at_end, term_formula
from .inputs import given_entries
from .layout import EMPTIED, Layout
from .schedule import paid_in, totals_in
from .solving import answer_formula, unknown_name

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
