"""How many payments there are, and for how long."""

from fractions import Fraction

from ....explain.subject import Convention, sets
from ....finance.future_value.plan import ChangeKind, Plan, Solve
from .model import Model, Table, is_staged
from .words import say


def count(plan: Plan) -> Table:
    def period(model: Model) -> Fraction:
        return Fraction(1, model.frequency if pays or model.compounding <= 0 else model.compounding)

    pays, has_term = plan.has_payments, plan.solve is not Solve.TIME
    is_level = pays and not is_staged(plan)
    yield Convention(
        "Fractional number of payments",
        0.4,
        sets(is_fractional=True),
        is_level and has_term and plan.term.denominator > 1,
    )
    yield Convention("One payment more", 0.01, sets(extra_at_start=1), is_level)
    yield Convention("One payment fewer", 0.015, sets(extra_at_start=-1), is_level)
    yield Convention("An extra payment on the last day", 0.01, sets(extra_at_end=1), is_level)
    yield Convention("No last payment", 0.01, sets(extra_at_end=-1), is_level)
    yield Convention(
        f"One {plan.unit} too many",
        0.025,
        lambda m: m._replace(term=m.term + 1),
        has_term,
        say.term_is_off(plan.unit, "more"),
    )
    yield Convention(
        f"One {plan.unit} too few",
        0.015,
        lambda m: m._replace(term=m.term - 1),
        has_term and plan.term > 1,
        say.term_is_off(plan.unit, "less"),
    )
    yield Convention(
        "One period too many",
        0.015,
        lambda m: m._replace(term=m.term + period(m)),
        has_term and plan.frequency > 1,
    )
    yield Convention(
        "One period too few",
        0.01,
        lambda m: m._replace(term=m.term - period(m)),
        has_term and plan.frequency > 1 and plan.term > 1,
    )
    yield Convention(
        f"Whole {plan.unit}s only",
        0.05,
        lambda m: m._replace(term=Fraction(m.term // 1)),
        has_term and plan.term.denominator > 1,
        say.whole_units(plan.unit),
    )
    is_uneven = has_term and plan.term.denominator > 1 and not pays
    yield Convention(
        "Whole periods only", 0.06, lambda m: m._replace(term=m.term // period(m) * period(m)), is_uneven
    )
    yield Convention(
        "A part period counted in full",
        0.03,
        lambda m: m._replace(term=-(-m.term // period(m)) * period(m)),
        is_uneven,
    )


def lump_sums(plan: Plan) -> Table:
    if any(it.kind in (ChangeKind.ONCE, ChangeKind.YEARLY) for it in plan.changes):
        yield from _shifts(plan, "Lump sums", "lumps_later", 0.4, 0.1)


def stages(plan: Plan) -> Table:
    if any(it.after and it.kind in (ChangeKind.PAYMENT, ChangeKind.RATE) for it in plan.changes):
        yield from _shifts(plan, "Changes", "stages_later", 0.1, 0.04)


def _shifts(plan: Plan, what: str, field: str, by_year: float, by_month: float) -> Table:
    units = [(plan.unit, Fraction(1), by_year)] + [("month", Fraction(1, 12), by_month)] * (
        not plan.in_periods
    )
    for unit, length, weight in units:
        for way, later in (("sooner", -length), ("later", length)):
            reason = say.shifted(what, unit, way)
            yield Convention(f"{what} a {unit} {way}", weight, sets(**{field: later}), reason=reason)


def todays_money(plan: Plan) -> Table:
    waits = any(it.is_real and it.after and it.kind is ChangeKind.PAYMENT for it in plan.changes)
    yield Convention("Not raised until it begins", 0.4, sets(real_from_today=False), waits and plan.inflation)
