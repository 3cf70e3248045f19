"""Conventions that go together so often that people know them by one name."""

from typing import NamedTuple

from ..finance.plan import Plan
from .conventions import BETWEEN, COMPOUNDING, FREQUENCY, RATE_TYPE, TIMING
from .conventions.convention import Convention
from .model import Between, Model, Timing

BUNDLES = "Kinds of calculator"


class Bundle(NamedTuple):
    convention: Convention
    topics: set[str]  # those that it settles


def _as(model: Model, compounding: int, timing: Timing, between: Between = Between.EQUIVALENT) -> Model:
    return model._replace(compounding=compounding, timing=timing, between=between, is_effective=False)


def bundles_for(plan: Plan) -> list[Bundle]:
    if plan.in_periods or not plan.has_payments:
        return []
    saves, in_rupees = plan.pv >= 0, plan.currency == "INR"
    rate = {RATE_TYPE, COMPOUNDING, BETWEEN}
    timed, grouped = {*rate, TIMING}, {*rate, TIMING, FREQUENCY}
    is_often = saves and plan.frequency > 1
    table = [
        Bundle(
            Convention(
                "A yearly loop",
                "It is a yearly loop: interest is added once a year, and then the whole year’s payments.",
                0.3,
                lambda m: _as(m, 1, Timing.END).regrouped(1),
                is_often,
            ),
            grouped,
        ),
        Bundle(
            Convention(
                "A yearly loop, payments first",
                "It is a yearly loop in which the whole year’s payments go in on its first day.",
                0.15,
                lambda m: _as(m, 1, Timing.BEGIN).regrouped(1),
                is_often,
            ),
            grouped,
        ),
        Bundle(
            Convention(
                "A yearly loop, payments at mid-year",
                "It is a yearly loop in which the year’s payments earn half a year’s interest.",
                0.04,
                lambda m: _as(m, 1, Timing.HALF_THE_INTEREST).regrouped(1),
                saves,
            ),
            grouped,
        ),
        Bundle(
            Convention(
                "A bank’s regular saver",
                "It is a regular saver: payments at the start earn simple interest, added yearly.",
                0.12,
                lambda m: _as(m, 1, Timing.BEGIN, Between.SIMPLE),
                is_often,
            ),
            timed,
        ),
        Bundle(
            Convention(
                "A recurring deposit",
                "It is a recurring deposit: payments at the start, compounded quarterly.",
                0.3 if in_rupees else 0.02,
                lambda m: _as(m, 4, Timing.BEGIN),
                is_often,
            ),
            timed,
        ),
        Bundle(
            Convention(
                "A recurring deposit, as the bank runs it",
                "It is a recurring deposit: payments at the start earn simple interest, added quarterly.",
                0.2 if in_rupees else 0.015,
                lambda m: _as(m, 4, Timing.BEGIN, Between.SIMPLE),
                is_often,
            ),
            timed,
        ),
        Bundle(
            Convention(
                "A SIP calculator",
                "It is a SIP calculator: payments at the start earn the rate ÷ 12 each month, "
                "and any lump sum compounds yearly.",
                0.7 if in_rupees else 0.02,
                lambda m: _as(m, 1, Timing.BEGIN, Between.SEPARATE),
                saves and plan.frequency == 12 and (in_rupees or bool(plan.pv)),
            ),
            timed,
        ),
        Bundle(
            Convention(
                "A step-up SIP calculator",
                "It is a step-up SIP calculator: each year’s payments earn the rate ÷ 12 from the start "
                "of each month, and the balance then compounds yearly.",
                0.15 if in_rupees else 0.03,
                lambda m: _as(m, 1, Timing.BEGIN, Between.SEPARATE_FOR_A_YEAR),
                is_often and bool(plan.growth),
            ),
            timed,
        ),
        Bundle(
            Convention(
                "A Canadian mortgage",
                "It is a Canadian mortgage, on which interest compounds twice a year.",
                0.6 if plan.currency == "CAD" else 0.1,
                lambda m: _as(m, 2, m.timing),
                not saves,
            ),
            rate,
        ),
    ]
    return [bundle for bundle in table if bundle.convention.applies]
