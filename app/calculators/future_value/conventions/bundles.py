"""Conventions that go together so often that people know them by one name."""

from collections.abc import Callable

from ....explain.subject import Option
from ....finance.plan import Plan
from .model import Between, Model, Timing
from .table import convention, sets
from .topics import BETWEEN, COMPOUNDING, FREQUENCY, RATE_TYPE, TIMING


def bundles_for(plan: Plan) -> list[Option[Model]]:
    if plan.in_periods or not plan.has_payments:
        return []
    saves, in_rupees = plan.pv >= 0, plan.currency == "INR"
    is_often = saves and plan.frequency > 1
    is_sip = saves and plan.frequency == 12 and (in_rupees or bool(plan.pv))
    steps_up = is_often and bool(plan.growth)
    deposit, banked, sip, step_up = (0.3, 0.2, 0.7, 0.15) if in_rupees else (0.02, 0.015, 0.02, 0.03)
    loops = [
        convention("A yearly loop", 0.3, _loop(Timing.END), is_often),
        convention("A yearly loop, payments first", 0.15, _loop(Timing.BEGIN), is_often),
        convention("A yearly loop, payments at mid-year", 0.04, _loop(Timing.HALF_THE_INTEREST), saves),
    ]
    accounts = [
        convention("A bank’s regular saver", 0.12, _in_advance(1, Between.SIMPLE), is_often),
        convention("A recurring deposit", deposit, _in_advance(4, Between.EQUIVALENT), is_often),
        convention(
            "A recurring deposit, as the bank runs it", banked, _in_advance(4, Between.SIMPLE), is_often
        ),
        convention("A SIP calculator", sip, _in_advance(1, Between.SEPARATE), is_sip),
        convention(
            "A step-up SIP calculator", step_up, _in_advance(1, Between.SEPARATE_FOR_A_YEAR), steps_up
        ),
    ]
    twice_a_year = sets(compounding=2, between=Between.EQUIVALENT, is_effective=False)
    mortgage = convention(
        "A Canadian mortgage", 0.6 if plan.currency == "CAD" else 0.1, twice_a_year, not saves
    )
    rate = frozenset((RATE_TYPE, COMPOUNDING, BETWEEN))
    groups = ((loops, rate | {TIMING, FREQUENCY}), (accounts, rate | {TIMING}), ([mortgage], rate))
    return [
        Option("Kinds of calculator", topics, it) for group, topics in groups for it in group if it.applies
    ]


def _loop(timing: Timing) -> Callable[[Model], Model]:
    yearly = sets(compounding=1, timing=timing, between=Between.EQUIVALENT, is_effective=False)
    return lambda model: yearly(model).regrouped(1)


def _in_advance(compounding: int, between: Between) -> Callable[[Model], Model]:
    return sets(compounding=compounding, timing=Timing.BEGIN, between=between, is_effective=False)
