"""How many payments there are, and for how long."""

from fractions import Fraction

from ....explain.subject import Convention
from ....finance.plan import Plan, Solve
from .model import Model
from .table import Table, convention, sets


def count(plan: Plan) -> Table:
    def period(model: Model) -> Fraction:
        return Fraction(1, model.frequency if pays or model.compounding <= 0 else model.compounding)

    pays, has_term = plan.has_payments, plan.solve is not Solve.TIME
    yield convention(
        "Fractional number of payments",
        0.4,
        sets(is_fractional=True),
        pays and has_term and plan.term.denominator > 1,
    )
    yield convention("One payment more", 0.01, sets(extra_at_start=1), pays)
    yield convention("One payment fewer", 0.015, sets(extra_at_start=-1), pays)
    yield convention("An extra payment on the last day", 0.01, sets(extra_at_end=1), pays)
    yield convention("No last payment", 0.01, sets(extra_at_end=-1), pays)
    yield Convention(
        f"One {plan.unit} too many",
        f"The tool runs for one {plan.unit} more than the term.",
        0.025,
        lambda m: m._replace(term=m.term + 1),
        has_term,
    )
    yield Convention(
        f"One {plan.unit} too few",
        f"The tool runs for one {plan.unit} less than the term.",
        0.015,
        lambda m: m._replace(term=m.term - 1),
        has_term and plan.term > 1,
    )
    yield convention(
        "One period too many",
        0.015,
        lambda m: m._replace(term=m.term + period(m)),
        has_term and plan.frequency > 1,
    )
    yield convention(
        "One period too few",
        0.01,
        lambda m: m._replace(term=m.term - period(m)),
        has_term and plan.frequency > 1 and plan.term > 1,
    )
    yield Convention(
        f"Whole {plan.unit}s only",
        f"The part {plan.unit} at the end is left out.",
        0.05,
        lambda m: m._replace(term=Fraction(m.term // 1)),
        has_term and plan.term.denominator > 1,
    )
    is_uneven = has_term and plan.term.denominator > 1 and not pays
    yield convention(
        "Whole periods only", 0.06, lambda m: m._replace(term=m.term // period(m) * period(m)), is_uneven
    )
    yield convention(
        "A part period counted in full",
        0.03,
        lambda m: m._replace(term=-(-m.term // period(m)) * period(m)),
        is_uneven,
    )
