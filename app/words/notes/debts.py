"""Notes on where a debt's figures differ from a lender's."""

from collections.abc import Iterator

from ...finance.arithmetic import ZERO
from ...finance.loans import as_a_lender
from ...finance.outcome import Outcome
from ...finance.plan import NEVER, Solve
from ...finance.projection import Result
from ...inputs.link import query_of
from ..calendar import when
from ..figures import Writer
from .note import Note


def unlikely_debt(result: Result, write: Writer) -> Iterator[Note]:
    plan = result.plan
    if not result.present_value < 0 < plan.fv:
        return
    if plan.solve is Solve.PV:
        text = (
            "Your payments alone pass the target, so you could start in debt. "
            "If they are payments that you will receive, choose “I take out”."
        )
        yield Note(text, "Value the target alone", query_of(plan._replace(pmt=ZERO, changes=())))
    else:
        text = f"This clears the debt and then goes on to save {write.brief(plan.fv)}."
        yield Note(text, "Just pay it off", query_of(plan._replace(fv=ZERO)))


def charges_on_debt(result: Result, write: Writer) -> Iterator[Note]:
    plan = result.plan
    if plan.pv < 0 and (plan.fee or plan.tax):
        text = "Fee and tax come off the rate, which makes a debt cheaper. Add loan charges to the rate."
        yield Note(text, "Remove them", query_of(plan._replace(fee=ZERO, tax=ZERO)))


def simple_debt(result: Result, write: Writer) -> Iterator[Note]:
    plan = result.plan
    if plan.pv < 0 and plan.compounding == NEVER:
        text = (
            "This is not what lenders call a simple-interest loan. Here every payment goes to the principal, "
            "and interest waits until the end. A lender takes the interest out of each payment first."
        )
        yield Note(text, "Work it as a lender does", query_of(plan._replace(compounding=plan.frequency)))


def lenders_payments(result: Result, write: Writer) -> Iterator[Note]:
    if (lender := as_a_lender(result)) and (last := lender.plan.unknown_change):
        text = (
            f"This payment never changes. A lender would charge {write.size(lender.plan.pmt)} at first, and "
            f"reset it with the rate: to {write.size(last.amount)} {when(lender.plan, last.after)}."
        )
        yield Note(text, "Work it as a lender does", query_of(lender.plan))


def unrounded(if_rounded: Outcome | None, write: Writer) -> Iterator[Note]:
    if if_rounded:
        text = (
            "These figures are the formula’s. A lender rounds each payment and each charge, "
            f"and the interest would then come to {write.size(if_rounded.interest)}."
        )
        yield Note(
            text,
            "Round as a lender does",
            query_of(if_rounded.plan._replace(stop_at_zero=bool(if_rounded.account.stop))),
        )
