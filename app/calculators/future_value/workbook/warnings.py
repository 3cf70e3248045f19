"""Where the formulas no longer give what the site would."""

from collections.abc import Iterator

from ....finance.future_value.plan import Solve
from ....finance.limits import MAX_RATE
from ....report.wording import Wording
from .layout import CLOSING, NET, PUT_IN, Layout, amount_name, largest_amount, payment_sets_rows
from .solving import target_formula

_say, _shared = Wording("future_value/workbook.txt"), Wording("sections/workbook.txt")


def warnings_of(layout: Layout) -> Iterator[tuple[str, str]]:
    plan = layout.plan
    rates = ",".join([*(f"TypedRate{suffix}" for suffix in layout.rates), "Inflation", "Increase"])
    nets = ",".join(f"NetRate{suffix}" for suffix in layout.rates)
    faults = f"MIN({rates},{nets})<=-1,MAX({rates})>{MAX_RATE},MIN(Fee,TaxRate)<0,MAX(Fee,TaxRate)>1"
    yield f"OR({faults})", _say.out_of_range()

    amounts = ",".join(layout.column(heading) for heading in (CLOSING, PUT_IN, NET))
    too_large = f"MAX(MAX({amounts}),-MIN({amounts}))>={largest_amount(plan):.0E}"
    if plan.solved_amount is not None and not plan.in_cents:
        # Vast parts that should cancel show as a missed target.
        too_large = f"OR({too_large},ABS({layout.cell(CLOSING)}-{target_formula(plan)})>{10**-plan.places})"
    yield too_large, _say.too_large()

    if unlike := list(_other_kinds_of_plan(layout)):
        yield f"OR({','.join(unlike)})", _shared.not_followed()
    if layout.has_exact_time:
        yield f"OR(Term<=0,Term>{layout.line.plan.term})", _say.not_reached()
    elif layout.seeks_time:
        yield f"{'+'.join(map(layout.cell, layout.flags))}=0", _say.not_reached()


def _other_kinds_of_plan(layout: Layout) -> Iterator[str]:
    """Changes after which the site would use other rows, or settle on another one."""
    plan, streams = layout.plan, layout.line.streams
    if plan.pmt and payment_sets_rows(plan, layout.table):
        yield "Payment=0"
    if plan.solve is Solve.TIME and not plan.changes:
        yield "Start=Target"
    if layout.may_settle and (len(streams) > 1 or not layout.result.account.timeline.streams):
        for stream in streams:
            typed = plan.pmt if stream.change is None else plan.changes[stream.change].amount
            yield f"AND(Stops=1,SIGN({amount_name(stream.change)})<>{typed.compare(0)})"
