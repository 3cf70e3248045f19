"""When and how often payments are made, and what they earn."""

from decimal import Decimal
from functools import partial

from ....explain.subject import Convention, sets
from ....finance.arithmetic import ZERO
from ....finance.future_value.plan import ChangeKind, Method, Plan
from ....finance.limits import FREQUENCIES
from .model import Between, Model, Rising, Table, Timing
from .words import in_words, say


def timing(plan: Plan) -> Table:
    if not plan.has_payments:
        return
    yield Convention(
        "Payments at the start", 0.1 if plan.pv < 0 else 0.5, sets(timing=Timing.BEGIN), not plan.in_advance
    )
    yield Convention("Payments at the end", 0.7, sets(timing=Timing.END), plan.in_advance)
    yield Convention("Half a period’s interest", 0.03, sets(timing=Timing.HALF_THE_INTEREST))
    yield Convention("Payments at mid-period", 0.015, sets(timing=Timing.HALF_THE_TIME))
    yield Convention(
        "Payments before the interest", 0.03, sets(timing=Timing.ONE_COMPOUNDING_EARLY), plan.frequency < 12
    )


def withdrawals(plan: Plan) -> Table:
    amounts = [plan.pmt, *(it.amount for it in plan.changes if it.kind is ChangeKind.PAYMENT)]
    if min(amounts) < 0 < max(amounts):
        yield Convention("Withdrawals at the start", 0.25, sets(withdrawal_timing=Timing.BEGIN))
        yield Convention("Withdrawals at the end", 0.15, sets(withdrawal_timing=Timing.END))


def between(plan: Plan) -> Table:
    pays, in_years = plan.has_payments, not plan.in_periods
    yield Convention(
        "Equivalent rate", 0.3, sets(between=Between.EQUIVALENT), plan.method is not Method.EQUIVALENT
    )
    yield Convention(
        "Payments compound separately",
        0.15,
        sets(between=Between.SEPARATE),
        in_years and pays and plan.method is not Method.SEPARATE,
    )
    yield Convention(
        "Payments compound separately for a year",
        0.03,
        sets(between=Between.SEPARATE_FOR_A_YEAR),
        in_years and pays,
    )
    yield Convention(
        "Simple interest between dates", 0.08, sets(between=Between.SIMPLE), plan.method is not Method.SIMPLE
    )
    yield Convention("Pooled payments", 0.05, sets(between=Between.NOTHING), pays)
    yield Convention(
        "A flat-rate loan",
        0.08,
        sets(between=Between.NOTHING_EVER),
        pays and plan.pv < 0 and not plan.changes,
    )


def frequency(plan: Plan) -> Table:
    def unscaled(times: int, model: Model) -> Model:
        return model._replace(frequency=times) if times > 0 else model

    def monthly(scale: str, model: Model) -> Model:
        return model._replace(frequency=12, scale=Decimal(scale))

    if plan.in_periods or not plan.has_payments:
        return
    yield Convention("One payment per compounding", 0.2, lambda m: m.regrouped(m.compounding))
    yield Convention("The payment at each compounding", 0.05, lambda m: unscaled(m.compounding, m))
    for times in set(FREQUENCIES.values()) - {plan.frequency}:
        often, weight = in_words(times), 0.04 if times in (1, 12) else 0.002
        reason = say.same_payment(often, in_words(plan.frequency))
        yield Convention(f"The payment made {often}", weight, partial(unscaled, times), reason=reason)
        if times in (1, 12):
            reason, change = (
                say.same_total(often, in_words(plan.frequency)),
                partial(Model.regrouped, frequency=times),
            )
            yield Convention(f"The total paid {often}", 0.12, change, reason=reason)
    yield Convention("Two fortnights to the month", 0.15, partial(monthly, "2"), plan.frequency == 26)
    yield Convention("Four weeks to the month", 0.15, partial(monthly, "4"), plan.frequency == 52)
    yield Convention("4.33 weeks to the month", 0.03, partial(monthly, "4.33"), plan.frequency == 52)
    yield Convention("30 days to the month", 0.1, partial(monthly, "30"), plan.frequency == 365)


def rising(plan: Plan) -> Table:
    follows_prices = plan.inflation and any(it.is_real for it in plan.changes)
    if plan.has_payments and (plan.growth or follows_prices):
        # Spending is often raised month by month; a saving seldom is.
        often = 2 if plan.pmt < 0 or follows_prices else 1
        yield Convention("The increase in twelfths", 0.08 * often, sets(rising=Rising.IN_TWELFTHS))
        yield Convention("The increase spread over the year", 0.06 * often, sets(rising=Rising.SMOOTHLY))
        yield Convention(
            "An increase in the first year", 0.05 * often, sets(rising=Rising.FROM_THE_FIRST_YEAR)
        )
        yield Convention("No increase", 0.08, sets(growth=ZERO), plan.growth)
    if plan.has_payments and plan.inflation and not plan.growth:
        yield Convention("Payments rise with inflation", 0.08, sets(growth=plan.inflation))
