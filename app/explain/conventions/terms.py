"""How many payments there are, and for how long."""

from fractions import Fraction

from ...finance.plan import Plan, Solve
from ..model import Model
from .convention import Convention, Table


def count(plan: Plan) -> Table:
    def period(model: Model) -> Fraction:
        return Fraction(1, model.frequency if pays or model.compounding <= 0 else model.compounding)

    pays, has_term = plan.has_payments, plan.solve is not Solve.TIME
    yield Convention(
        "Fractional number of payments",
        "A fractional N goes into the annuity formula, as in a spreadsheet, counting part of a payment.",
        0.4,
        lambda m: m._replace(is_fractional=True),
        pays and has_term and plan.term.denominator > 1,
    )
    yield Convention(
        "One payment more",
        "The annuity formula counts one payment more, as if payments began a period earlier.",
        0.01,
        lambda m: m._replace(extra_at_start=1),
        pays,
    )
    yield Convention(
        "One payment fewer",
        "The annuity formula counts one payment fewer, as if payments began a period later.",
        0.015,
        lambda m: m._replace(extra_at_start=-1),
        pays,
    )
    yield Convention(
        "An extra payment on the last day",
        "One more payment is added at the very end, and earns nothing.",
        0.01,
        lambda m: m._replace(extra_at_end=1),
        pays,
    )
    yield Convention(
        "No last payment", "The last payment is left out.", 0.01, lambda m: m._replace(extra_at_end=-1), pays
    )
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
    yield Convention(
        "One period too many",
        "The tool runs for one period more than the term.",
        0.015,
        lambda m: m._replace(term=m.term + period(m)),
        has_term and plan.frequency > 1,
    )
    yield Convention(
        "One period too few",
        "The tool runs for one period less than the term.",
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
    yield Convention(
        "Whole periods only",
        "The part period at the end earns nothing.",
        0.06,
        lambda m: m._replace(term=m.term // period(m) * period(m)),
        is_uneven,
    )
    yield Convention(
        "A part period counted in full",
        "The part period at the end earns a whole period’s interest.",
        0.03,
        lambda m: m._replace(term=-(-m.term // period(m)) * period(m)),
        is_uneven,
    )
