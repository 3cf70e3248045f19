"""Why a plan has no result: the field to point at, and its message."""

from decimal import Decimal

from ...finance.future_value.plan import MAX_DATES, Plan, Reason, Solve
from ...finance.limits import NEVER
from ...inputs.locales import style_of
from ...report.sentences import Wording

# Each reason's message is the macro of its name.
_say = Wording("future_value/refusals.txt")
_FIELDS = {
    Reason.NET_RATE_TOO_LOW: "fee",
    Reason.PAYMENT_RATE_TOO_LOW: "method",
    Reason.REAL_VALUE_TOO_LARGE: "inflation",
    Reason.SPREAD_TOO_WIDE: "spread",
    Reason.CENTS_WITH_TWO_RATES: "rounding",
}


def refusal_errors(reason: Reason, plan: Plan) -> dict[str, str]:
    grouped, field = style_of(plan.locale, plan.currency).grouped, _FIELDS.get(reason, "fv")
    if reason is Reason.TOO_MANY_DATES:
        field = "rounding" if not plan.is_simple else "compounding" if plan.compounding == NEVER else "method"
        return {field: _say.too_many_dates(plan, field, grouped(Decimal(MAX_DATES)))}
    if reason is Reason.BALANCE_TOO_LARGE:
        return {f"{plan.unit}s" if plan.solve is Solve.FV else "fv": _say.balance_too_large(plan.unit)}
    if field == "fv" and _has_calculator_signs(plan):
        return {field: _say.calculator_signs()}
    if reason is Reason.TAKES_TOO_LONG:
        return {field: _say.takes_too_long(grouped(Decimal(plan.max_term)), plan.unit)}
    return {field: getattr(_say, reason.name.lower())()}


def _has_calculator_signs(plan: Plan) -> bool:
    """Money paid in is negative there, and what comes back is positive."""
    flows = (plan.pv, plan.pmt)
    is_asked = plan.solve in (Solve.RATE, Solve.TIME) and not plan.changes
    return is_asked and any(flows) and max(flows) <= 0 < plan.fv
