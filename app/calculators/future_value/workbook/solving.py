"""The columns that find an unknown amount: the target less the known amounts, over what 1 of it grows to."""

from decimal import Decimal

from ....finance.arithmetic import ONE, ZERO
from ....finance.future_value.plan import Plan, Solve
from ....report.expr import Expr
from .amounts import Due
from .layout import FACTOR, KNOWN, PAYMENT_FACTOR, PAYMENT_RATE, RATE, UNIT, Layout, amount_name

Values = list[dict[str, Decimal]]
Formulas = list[dict[str, Expr | str]]


def unknown_name(plan: Plan) -> str:
    if change := plan.unknown_change:
        return amount_name(plan.changes.index(change))
    return {Solve.PV: "Start", Solve.PMT: "Payment", Solve.RATE: "TypedRate", Solve.TIME: "Term"}.get(
        plan.solve, ""
    )


def answer_formula(layout: Layout) -> str:
    known, unit = (f"SUM({layout.column(heading)})" for heading in (KNOWN, UNIT))
    return layout.as_paid(f"({target_formula(layout.plan)}-{known})/{unit}")


def target_formula(plan: Plan) -> str:
    return "Target*(1+Inflation)^Term" if plan.fv_is_real else "Target"


def add_solving_columns(
    layout: Layout, amounts: dict[int, list[Due]], values: Values, formulas: Formulas
) -> None:
    _add_growth(layout, FACTOR, RATE, values, formulas)
    if layout.is_separate:
        _add_growth(layout, PAYMENT_FACTOR, PAYMENT_RATE, values, formulas)
    unknown = unknown_name(layout.plan)

    def add(row: int, name: str, typed: Decimal, risen: Decimal, rise: str, growth: str) -> None:
        heading, worth = (UNIT, risen) if name == unknown else (KNOWN, typed * risen)
        term = layout.addresses[row][growth] + (rise if name == unknown else f"*{name}{rise}")
        values[row][heading] = values[row].get(heading, ZERO) + worth * values[row][growth]
        formulas[row][heading] = f"{formulas[row][heading]}+{term}" if heading in formulas[row] else term

    add(0, "Start", layout.plan.pv, ONE, "", FACTOR)
    for row, its in amounts.items():
        for due in its:
            growth = PAYMENT_FACTOR if layout.is_separate and due.stream.is_regular else FACTOR
            add(row, due.name, due.typed, due.risen, due.rise, growth)


def _add_growth(layout: Layout, growth: str, rate: str, values: Values, formulas: Formulas) -> None:
    """Worked back from the end. Simple interest starts to grow only on the date when it is added."""
    values[-1][growth], added = ONE, 0
    for row in range(len(values) - 1, 0, -1):
        if not layout.plan.is_simple or layout.adds_interest(layout.dates[row]):
            added = row
        now = layout.addresses[row]
        values[row - 1][growth] = values[row][growth] + values[row][rate] * values[added][growth]
        formulas[row - 1][growth] = f"{now[growth]}+{now[rate]}*{layout.addresses[added][growth]}"
