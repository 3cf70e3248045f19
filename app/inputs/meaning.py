"""The plan that a form holds."""

from decimal import Decimal
from fractions import Fraction

from ..finance.arithmetic import ZERO
from ..finance.plan import COMPOUNDINGS, FREQUENCIES, Change, Method, Plan, Solve
from .currencies import currency
from .fields import NumberField
from .form import PlanForm


def plan_in(form: PlanForm) -> Plan:
    """Without the rows that add to a payment. Call only when the form has no problems."""
    ignored = form.ignored()

    def number(field: NumberField) -> Decimal:
        return ZERO if field.name in ignored else field.data or ZERO

    def amount(field: NumberField) -> Decimal:
        return ZERO if field.name in ignored else form.value_of(field.name) or ZERO

    def percent(field: NumberField) -> Decimal:
        return number(field).scaleb(-2)

    solve, in_periods = Solve.AMOUNT if form.unknown_row else Solve(str(form.solve.data)), form.in_periods
    money = currency(str(form.currency.data))
    return Plan(
        solve=solve,
        pv=amount(form.pv),
        pmt=amount(form.pmt),
        fv=amount(form.fv),
        fv_is_real=solve is not Solve.FV and form.fv_real.data == "yes",
        rate=percent(form.rate),
        term=Fraction(0) if solve is Solve.TIME else form.term,
        rate_is_effective="rate_type" not in ignored and form.rate_type.data == "effective",
        compounding=1 if in_periods else COMPOUNDINGS[str(form.compounding.data)],
        frequency=1 if in_periods else FREQUENCIES[str(form.frequency.data)],
        in_advance=form.timing.data == "begin",
        method=Method.EQUIVALENT if "method" in ignored else Method(str(form.method.data)),
        inflation=percent(form.inflation),
        growth=percent(form.inflation if form.growth_as.data == "inflation" else form.growth),
        fee=percent(form.fee),
        tax=percent(form.tax),
        spread=None if form.spread.data is None else percent(form.spread),
        changes=_changes_in(form),
        stop_at_zero=form.at_zero.data == "stop",
        in_cents=form.rounding.data == "cents",
        in_periods=in_periods,
        currency=money.code,
        places=money.places,
        name=form.name.data or "",
        locale=str(form.locale.data),
        start=None if in_periods else form.start.data,
        age=None if in_periods else form.age.data,
    )


def _changes_in(form: PlanForm) -> tuple[Change, ...]:
    extras = form.extra_rows
    changes = (
        row.change(is_unknown=row is form.unknown_row) for row in form.filled_rows if row not in extras
    )
    return tuple(sorted(changes, key=lambda change: change.after))
