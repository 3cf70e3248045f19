"""Why a plan has no result, in the user's terms, and what to change."""

from decimal import Decimal

from ..finance.plan import MAX_DATES, NEVER, Plan, Solve
from ..finance.refusal import Reason
from .locales import style_of

_LIMIT = "the limit of 10³⁰"
_SIGNS = (
    "Nothing is paid in, so the target amount cannot be reached. "
    "Unlike on a financial calculator, a minus sign here means a debt or a withdrawal"
)

# The field to point at, and the message. TERM stands for the plan's own term field.
_TERM = "term"
_MESSAGES = {
    Reason.NET_RATE_TOO_LOW: ("fee", "Fee takes the rate to −100% or below. Lower the fee or raise the rate"),
    Reason.PAYMENT_RATE_TOO_LOW: (
        "method",
        "Method: compounded separately, payments would lose 100% or more each period. "
        "Choose another method, or raise the rate",
    ),
    Reason.BALANCE_TOO_LARGE: (
        _TERM,
        f"The amounts grow past {_LIMIT}. Enter fewer {{unit}}s or a lower interest rate",
    ),
    Reason.REAL_VALUE_TOO_LARGE: (
        "inflation",
        f"Inflation this far below zero takes today’s money past {_LIMIT}. Enter a figure nearer zero",
    ),
    Reason.SPREAD_TOO_WIDE: (
        "spread",
        f"The lower rate reaches −100%, or the higher takes the balance past {_LIMIT}. Enter a smaller range",
    ),
    Reason.CENTS_WITH_TWO_RATES: (
        "rounding",
        "Rounding to whole cents needs one balance, and payments that compound separately make two. "
        "Choose no rounding, or another method",
    ),
    Reason.NO_PAYMENT_FALLS_DUE: (
        "fv",
        "No payment falls due in the time that it has, so none can reach the target amount. Allow more time",
    ),
    Reason.AMOUNT_TOO_LARGE: (
        "fv",
        "The target amount would need more than the limit of 10¹⁵. Change the target, the rate or the time",
    ),
    Reason.PAYMENT_TOO_LARGE: (
        "pmt",
        "The regular payment and its extras pass the limit of 10¹⁵. Lower them",
    ),
    Reason.RATE_HAS_NO_EFFECT: (
        "fv",
        "No money has time to earn interest, so the rate makes no difference to reaching the target amount. "
        "Add a starting amount or a payment, or allow more time",
    ),
    Reason.EVERY_RATE_ENDS_ABOVE: (
        "fv",
        "The balance ends above the target amount at every rate from −100% to 1000%. "
        "Raise the target, or check which amounts are paid in, taken out or owed",
    ),
    Reason.EVERY_RATE_ENDS_BELOW: (
        "fv",
        "The balance falls short of the target amount at every rate from −100% to 1000%. "
        "Lower the target, pay in more or allow more time",
    ),
    Reason.BALANCE_NEVER_MOVES: (
        "fv",
        "The balance never changes, so it never reaches the target amount. Change the payment or the rate",
    ),
    Reason.ALREADY_HAVE_MORE: (
        "fv",
        "You already have more than the target amount, and the balance only grows. "
        "Raise the target, or take money out",
    ),
    Reason.INTEREST_EXCEEDS_WITHDRAWAL: (
        "fv",
        "The money never runs down to the target amount: the interest alone exceeds the withdrawal. "
        "Take out more to run it down",
    ),
    Reason.INTEREST_EXCEEDS_REPAYMENT: (
        "fv",
        "The interest alone exceeds the payment, so the debt grows and never reaches the target amount. "
        "Raise the payment",
    ),
    Reason.BALANCE_MOVES_AWAY: (
        "fv",
        "The balance moves away from the target amount. "
        "Change the payment or the rate, or check which amounts are paid in, taken out or owed",
    ),
    Reason.BALANCE_LEVELS_OFF: (
        "fv",
        "At a negative rate the balance levels off without reaching the target amount. "
        "Change the target, the payment or the rate",
    ),
    Reason.PRICES_OUTRUN_BALANCE: (
        "fv",
        "Prices rise as fast as the balance, so it never reaches the target amount in today’s money. "
        "Pay in more, or lower the target",
    ),
    Reason.TAKES_TOO_LONG: (
        "fv",
        "The target amount is more than {longest} {unit}s away. Change the payment, the rate or the target",
    ),
}


def refusal_errors(reason: Reason, plan: Plan) -> dict[str, str]:
    if reason is Reason.TOO_MANY_DATES:
        return _too_many_dates(plan)
    field, message = _MESSAGES[reason]
    if field == "fv" and _has_calculator_signs(plan):
        message = _SIGNS
    unit = plan.unit
    if field == _TERM:
        field = f"{unit}s" if plan.solve is Solve.FV else "fv"
    return {field: message.format(unit=unit, longest=_number(plan.max_term, plan))}


def _has_calculator_signs(plan: Plan) -> bool:
    """Money paid in is negative there, and what comes back is positive."""
    flows = (plan.pv, plan.pmt)
    is_asked = plan.solve in (Solve.RATE, Solve.TIME) and not plan.changes
    return is_asked and any(flows) and max(flows) <= 0 < plan.fv


def _too_many_dates(plan: Plan) -> dict[str, str]:
    if not plan.is_simple:
        field, what, instead = "rounding", "Rounding to whole cents", "no rounding"
    elif plan.compounding == NEVER:
        field, what, instead = "compounding", "Simple interest", "compound interest"
    else:
        field, what, instead = "method", "Simple interest until it is added", "another method"
    shorter = "Aim for a nearer target" if plan.solve is Solve.TIME else f"Enter fewer {plan.unit}s"
    fewer = "" if plan.in_periods else " pay or add interest less often,"
    limit = (
        f"{what} is worked date by date, for up to {_number(MAX_DATES, plan)} dates, and this plan has more."
    )
    return {field: f"{limit} {shorter},{fewer} or choose {instead}"}


def _number(count: int, plan: Plan) -> str:
    return style_of(plan.locale, plan.currency).grouped(Decimal(count))
