"""Conventions that go together so often that people know them by one name."""

from collections.abc import Callable

from ....explain.subject import Convention, sets
from ....finance.future_value.plan import Plan
from .model import Between, Model, Table, Timing

TIMING, RATE_TYPE, COMPOUNDING, BETWEEN, FREQUENCY = "Timing", "Rate", "Compounding", "Between", "Frequency"


def bundles_for(plan: Plan) -> Table:
    if plan.in_periods or not plan.has_payments:
        return
    saves, in_rupees = plan.pv >= 0, plan.currency == "INR"
    is_often = saves and plan.frequency > 1
    is_sip = saves and plan.frequency == 12 and (in_rupees or bool(plan.pv))
    steps_up = is_often and bool(plan.growth)
    deposit, banked, sip, step_up = (0.3, 0.2, 0.7, 0.15) if in_rupees else (0.02, 0.015, 0.02, 0.03)
    loops = [
        Convention("A year at a time", 0.6 if plan.changes else 0.3, _loop(Timing.END), is_often),
        Convention(
            "A year at a time, payments first", 0.4 if plan.changes else 0.15, _loop(Timing.BEGIN), is_often
        ),
        Convention("A year at a time, payments at mid-year", 0.04, _loop(Timing.HALF_THE_INTEREST), saves),
    ]
    accounts = [
        Convention("A bank’s regular saver", 0.12, _in_advance(1, Between.SIMPLE), is_often),
        Convention("A recurring deposit", deposit, _in_advance(4, Between.EQUIVALENT), is_often),
        Convention(
            "A recurring deposit, as the bank runs it", banked, _in_advance(4, Between.SIMPLE), is_often
        ),
        Convention("A SIP calculator", sip, _in_advance(1, Between.SEPARATE), is_sip),
        Convention(
            "A step-up SIP calculator", step_up, _in_advance(1, Between.SEPARATE_FOR_A_YEAR), steps_up
        ),
    ]
    topics = frozenset((RATE_TYPE, COMPOUNDING, BETWEEN, TIMING))
    yield from (it._replace(settles=topics | {FREQUENCY}) for it in loops)
    yield from (it._replace(settles=topics) for it in accounts if plan.pmt >= 0)


def _loop(timing: Timing) -> Callable[[Model], Model]:
    yearly = sets(compounding=1, timing=timing, between=Between.EQUIVALENT, is_effective=False)
    return lambda model: yearly(model).regrouped(1)


def _in_advance(compounding: int, between: Between) -> Callable[[Model], Model]:
    return sets(compounding=compounding, timing=Timing.BEGIN, between=between, is_effective=False)
