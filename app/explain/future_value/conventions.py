"""The conventions that other tools follow. To add one, add an entry to its topic's table.

Conventions of different topics are tried together, and are applied in the order of `_TABLES`.
"""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import partial

from ...finance.arithmetic import ZERO
from ...finance.future_value.plan import ChangeKind, Method, Plan, Unknown
from ...finance.rates import COMPOUNDINGS, FREQUENCIES, Compounding
from ..problem import Convention, assume, by_topic
from .model import (
    REAL,
    Between,
    Charging,
    Deflating,
    Model,
    Rising,
    Table,
    Taxing,
    Timing,
    in_words,
    is_staged,
    say,
)

# Conventions that go together so often that people know them by one name.


TIMING, RATE_TYPE, COMPOUNDING, BETWEEN, FREQUENCY = "Timing", "Rate", "Compounding", "Between", "Frequency"


def bundles_for(plan: Plan) -> Table:
    if plan.in_periods or not plan.has_payments:
        return
    saves, in_rupees = plan.pv >= 0, plan.currency == "INR"
    is_often = saves and plan.frequency > 1
    is_sip = saves and plan.frequency == 12 and (in_rupees or bool(plan.pv))
    steps_up = is_often and bool(plan.growth)
    deposit, banked, sip, step_up = (0.3, 0.2, 0.7, 0.15) if in_rupees else (0.02, 0.015, 0.02, 0.03)
    loops = [
        Convention("A year at a time", 0.6 if plan.changes else 0.3, _loop(Timing.END), is_often),
        Convention(
            "A year at a time, payments first", 0.4 if plan.changes else 0.15, _loop(Timing.BEGIN), is_often
        ),
        Convention("A year at a time, payments at mid-year", 0.04, _loop(Timing.HALF_THE_INTEREST), saves),
    ]
    accounts = [
        Convention("A bank’s regular saver", 0.12, _in_advance(1, Between.SIMPLE), is_often),
        Convention("A recurring deposit", deposit, _in_advance(4, Between.EQUIVALENT), is_often),
        Convention(
            "A recurring deposit, as the bank runs it", banked, _in_advance(4, Between.SIMPLE), is_often
        ),
        Convention("A SIP calculator", sip, _in_advance(1, Between.SEPARATE), is_sip),
        Convention(
            "A step-up SIP calculator", step_up, _in_advance(1, Between.SEPARATE_FOR_A_YEAR), steps_up
        ),
    ]
    topics = frozenset((RATE_TYPE, COMPOUNDING, BETWEEN, TIMING))
    yield from (it._replace(topics=topics | {FREQUENCY}) for it in loops)
    yield from (it._replace(topics=topics) for it in accounts if plan.pmt >= 0)


def _loop(timing: Timing) -> Callable[[Model], Model]:
    yearly = assume(compounding=1, timing=timing, between=Between.EQUIVALENT, is_effective=False)
    return lambda model: yearly(model).regrouped(1)


def _in_advance(compounding: int, between: Between) -> Callable[[Model], Model]:
    return assume(compounding=compounding, timing=Timing.BEGIN, between=between, is_effective=False)


# Tax, fees and inflation.


def tax(plan: Plan) -> Table:
    if plan.tax:
        yield Convention("Tax at the end", 1.0, assume(taxing=Taxing.GAIN_AT_END))
        yield Convention("Tax each year", 0.6, assume(taxing=Taxing.EACH_YEAR))
        yield Convention("Before tax", 0.3, assume(tax=ZERO))
        yield Convention("Tax on everything", 0.08, assume(taxing=Taxing.ALL_AT_END))
        yield Convention("Tax after the fee", 0.3, assume(taxing=Taxing.RATE_AFTER_FEE), bool(plan.fee))


def fee(plan: Plan) -> Table:
    if plan.fee:
        yield Convention(
            "Fee from the balance, monthly", 0.3, assume(charging=Charging.MONTHLY), not plan.in_periods
        )
        yield Convention(
            "Fee from the balance and the new payment",
            0.15,
            assume(charging=Charging.MONTHLY_AFTER_PAYMENT),
            plan.has_payments and not plan.in_periods,
        )
        yield Convention("Fee from the balance, yearly", 0.25, assume(charging=Charging.YEAR_END))
        yield Convention("Fee from the balance, evenly", 0.25, assume(charging=Charging.EVENLY))
        yield Convention("Fee divided out", 0.03, assume(charging=Charging.DIVIDED))
        yield Convention("Before the fee", 0.2, assume(fee=ZERO))


def inflation(plan: Plan) -> Table:
    if not plan.inflation:
        return
    is_balance = plan.solve is Unknown.FV
    shows = REAL if is_balance else None
    # Today's money is a figure of ours, which every search tries. It is here to be listed.
    yield Convention("In today’s money", 0, lambda m: m, is_balance, figure=REAL)
    for name, weight, deflating, applies in (
        ("Prices rising monthly", 0.15, Deflating.AT_END_MONTHLY, is_balance and not plan.in_periods),
        ("Inflation as a discount", 0.05, Deflating.AT_END_AS_DISCOUNT, is_balance),
        ("The real rate", 0.12, Deflating.REAL_RATE, True),
        ("The real rate, from the quoted rate", 0.15, Deflating.REAL_QUOTED_RATE, True),
        ("Rate minus inflation", 0.25, Deflating.SUBTRACTED, True),
    ):
        yield Convention(name, weight, assume(deflating=deflating), applies, figure=shows)
    yield Convention(
        "The target in today’s money",
        0.4,
        assume(target_is_real=True),
        not is_balance and not plan.fv_is_real,
    )
    yield Convention("The target as typed", 0.4, assume(target_is_real=False), plan.fv_is_real)


# When and how often payments are made, and what they earn.


def timing(plan: Plan) -> Table:
    if not plan.has_payments:
        return
    yield Convention(
        "Payments at the start", 0.1 if plan.pv < 0 else 0.5, assume(timing=Timing.BEGIN), not plan.in_advance
    )
    yield Convention("Payments at the end", 0.7, assume(timing=Timing.END), plan.in_advance)
    yield Convention("Half a period’s interest", 0.03, assume(timing=Timing.HALF_THE_INTEREST))
    yield Convention("Payments at mid-period", 0.015, assume(timing=Timing.HALF_THE_TIME))
    yield Convention(
        "Payments before the interest", 0.03, assume(timing=Timing.ONE_COMPOUNDING_EARLY), plan.frequency < 12
    )


def withdrawals(plan: Plan) -> Table:
    amounts = [plan.pmt, *(it.amount for it in plan.changes if it.kind is ChangeKind.PAYMENT)]
    if min(amounts) < 0 < max(amounts):
        yield Convention("Withdrawals at the start", 0.25, assume(withdrawal_timing=Timing.BEGIN))
        yield Convention("Withdrawals at the end", 0.15, assume(withdrawal_timing=Timing.END))


def between(plan: Plan) -> Table:
    pays, in_years = plan.has_payments, not plan.in_periods
    yield Convention(
        "Equivalent rate", 0.3, assume(between=Between.EQUIVALENT), plan.method is not Method.EQUIVALENT
    )
    yield Convention(
        "Payments compound separately",
        0.15,
        assume(between=Between.SEPARATE),
        in_years and pays and plan.method is not Method.SEPARATE,
    )
    yield Convention(
        "Payments compound separately for a year",
        0.03,
        assume(between=Between.SEPARATE_FOR_A_YEAR),
        in_years and pays,
    )
    yield Convention(
        "Simple interest between dates",
        0.08,
        assume(between=Between.SIMPLE),
        plan.method is not Method.SIMPLE,
    )
    yield Convention("Pooled payments", 0.05, assume(between=Between.NOTHING), pays)
    yield Convention(
        "A flat-rate loan",
        0.08,
        assume(between=Between.NOTHING_EVER),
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
        yield Convention("The increase in twelfths", 0.08 * often, assume(rising=Rising.IN_TWELFTHS))
        yield Convention("The increase spread over the year", 0.06 * often, assume(rising=Rising.SMOOTHLY))
        yield Convention(
            "An increase in the first year", 0.05 * often, assume(rising=Rising.FROM_THE_FIRST_YEAR)
        )
        yield Convention("No increase", 0.08, assume(growth=ZERO), plan.growth)
    if plan.has_payments and plan.inflation and not plan.growth:
        yield Convention("Payments rise with inflation", 0.08, assume(growth=plan.inflation))


# What the rate means, and how it compounds.


def rate_type(plan: Plan) -> Table:
    yield Convention(
        "Rate read as effective",
        0.3,
        assume(is_effective=True),
        not plan.in_periods and not plan.rate_is_effective,
        is_technical=True,
    )
    yield Convention("Rate read as nominal", 0.6, assume(is_effective=False), plan.rate_is_effective)


def compounding(plan: Plan) -> Table:
    usual = {1: 0.2, 12: 0.25, 2: 0.15 if plan.pv < 0 else 0.04, 4: 0.05, 365: 0.06, 0: 0.015}
    for times in (
        () if plan.in_periods else set(COMPOUNDINGS.values()) - {plan.compounding, Compounding.NEVER}
    ):
        weight = 0.5 if plan.has_payments and times == plan.frequency else usual.get(times, 0.003)
        reason = say.compounding(in_words(times), in_words(plan.compounding))
        yield Convention(
            f"Interest added {in_words(times)}", weight, assume(compounding=times), reason=reason
        )
    yield Convention(
        "Simple interest throughout",
        0.03,
        assume(compounding=Compounding.NEVER),
        plan.compounding != Compounding.NEVER,
    )
    yield Convention("Compounded 360 times a year", 0.008, assume(compounding=360), not plan.in_periods)


def days(plan: Plan) -> Table:
    if not plan.in_periods:
        yield Convention("A 360-day year", 0.015, assume(rate_scale=Decimal(365) / 360))
        yield Convention("30-day months", 0.008, assume(rate_scale=Decimal(360) / 365))


def rounding(plan: Plan) -> Table:
    if plan.solve is Unknown.RATE:
        return
    for period in ("payment", "compounding") if plan.has_payments else ("compounding",):
        is_second = plan.has_payments and period == "compounding"
        for places, weight in {1: 0.008, 2: 0.012, 3: 0.008, 4: 0.008}.items():
            decimals = "1 decimal" if places == 1 else f"{places} decimals"
            yield Convention(
                f"Rate per {period} to {decimals}",
                weight / 5 if is_second else weight,
                assume(**{f"{period}_rate_places": places}),
                reason=say.rounded_rate(period, decimals),
            )
    yield Convention("Effective rate to 2 decimals", 0.004, assume(effective_rate_places=2))
    yield Convention(
        "The rate without its decimals",
        0.01,
        lambda m: m._replace(rate=Decimal(int(m.rate * 100)) / 100),
        plan.rate * 100 % 1 != 0,
    )


# How many payments there are, and for how long.


def count(plan: Plan) -> Table:
    def period(model: Model) -> Fraction:
        return Fraction(1, model.frequency if pays or model.compounding <= 0 else model.compounding)

    pays, has_term = plan.has_payments, plan.solve is not Unknown.TIME
    is_level = pays and not is_staged(plan)
    yield Convention(
        "Fractional number of payments",
        0.4,
        assume(is_fractional=True),
        is_level and has_term and plan.term.denominator > 1,
    )
    yield Convention("One payment more", 0.01, assume(extra_at_start=1), is_level)
    yield Convention("One payment fewer", 0.015, assume(extra_at_start=-1), is_level)
    yield Convention("An extra payment on the last day", 0.01, assume(extra_at_end=1), is_level)
    yield Convention("No last payment", 0.01, assume(extra_at_end=-1), is_level)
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
            yield Convention(f"{what} a {unit} {way}", weight, assume(**{field: later}), reason=reason)


def todays_money(plan: Plan) -> Table:
    waits = any(it.is_real and it.after and it.kind is ChangeKind.PAYMENT for it in plan.changes)
    yield Convention(
        "Not raised until it begins", 0.4, assume(real_from_today=False), waits and plan.inflation
    )


_TABLES = {
    "Kinds of calculator": bundles_for,
    TIMING: timing,
    "Withdrawals": withdrawals,
    RATE_TYPE: rate_type,
    COMPOUNDING: compounding,
    BETWEEN: between,
    FREQUENCY: frequency,
    "How many payments, and how long": count,
    "When lump sums fall": lump_sums,
    "When stages begin": stages,
    "Payments in today’s money": todays_money,
    "Days in a year": days,
    "A rising payment": rising,
    "Tax": tax,
    "Fee": fee,
    "Inflation": inflation,
    "Rounding the rate": rounding,
}


def conventions_for(plan: Plan) -> list[Convention[Model]]:
    """By topic, and within one the likeliest first."""
    tables = {topic: sorted(it(plan), key=lambda it: (-it.weight, it.name)) for topic, it in _TABLES.items()}
    payment = "withdrawal" if plan.pmt < 0 else "payment"
    words = in_words(plan.compounding), in_words(plan.frequency), plan.unit, payment
    return by_topic(tables, lambda name: say.reason(name, *words))
