"""The conventions that other tools follow. To add one, add an entry to its topic's table.

Conventions of different topics are tried together, and are applied in the order of `_TABLES`.
A weight is the odds that a tool follows the convention rather than ours; each is a judgement, not a count.
"""

from collections.abc import Callable, Iterator
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from ..finance.arithmetic import ZERO
from ..finance.plan import COMPOUNDINGS, FREQUENCIES, NEVER, Method, Plan, Solve
from ..words.labels import how_often
from .figures import Figure
from .model import Between, Charging, Deflating, Model, Rising, Taxing, Timing


class Convention(NamedTuple):
    name: str
    assumption: str
    weight: float
    change: Callable[[Model], Model]
    applies: bool = True
    shows: Figure | None = None  # the figure that it is about, if not the answer


Table = Iterator[Convention]


def _timing(plan: Plan) -> Table:
    if not plan.has_payments:
        return
    yield Convention(
        "Payments at the start",
        "Each payment is made at the start of its period, so it earns one more period of interest.",
        0.1 if plan.pv < 0 else 0.5,
        lambda m: m._replace(timing=Timing.BEGIN),
        not plan.in_advance,
    )
    yield Convention(
        "Payments at the end",
        "Each payment is made at the end of its period, so it earns one period less of interest.",
        0.7,
        lambda m: m._replace(timing=Timing.END),
        plan.in_advance,
    )
    yield Convention(
        "Half a period’s interest",
        "New money earns half of the interest for the period in which it is paid.",
        0.03,
        lambda m: m._replace(timing=Timing.HALF_THE_INTEREST),
    )
    yield Convention(
        "Payments at mid-period",
        "Each payment is made half-way through its period.",
        0.015,
        lambda m: m._replace(timing=Timing.HALF_THE_TIME),
    )


def _rate_type(plan: Plan) -> Table:
    yield Convention(
        "Rate read as effective",
        "The rate is read as an effective annual rate (APY or AER), with compounding already included.",
        0.3,
        lambda m: m._replace(is_effective=True),
        not plan.in_periods and not plan.rate_is_effective,
    )
    yield Convention(
        "Rate read as nominal",
        "The rate is read as a nominal rate, which compounding then adds to.",
        0.6,
        lambda m: m._replace(is_effective=False),
        plan.rate_is_effective,
    )


def _compounding(plan: Plan) -> Table:
    def compounded(times: int, model: Model) -> Model:
        return model._replace(compounding=times)

    usual = {1: 0.2, 12: 0.25, 2: 0.04, 4: 0.05, 365: 0.06, 0: 0.015}
    for times in () if plan.in_periods else set(COMPOUNDINGS.values()) - {plan.compounding, NEVER}:
        often, is_with_payments = how_often(times).lower(), plan.has_payments and times == plan.frequency
        assumption = f"Interest compounds {often}" + (", with each payment." if is_with_payments else ".")
        yield Convention(
            f"Compounded {often}",
            assumption,
            0.5 if is_with_payments else usual.get(times, 0.003),
            partial(compounded, times),
        )
    yield Convention(
        "Simple interest throughout",
        "Money earns simple interest throughout: interest never earns interest.",
        0.03,
        partial(compounded, NEVER),
        plan.compounding != NEVER,
    )
    yield Convention(
        "Compounded 360 times a year",
        "Interest compounds daily, in a year of 360 days.",
        0.008,
        partial(compounded, 360),
        not plan.in_periods,
    )


def _between(plan: Plan) -> Table:
    pays, in_years = plan.has_payments, not plan.in_periods
    yield Convention(
        "Equivalent rate",
        "Payments earn the same effective rate as the starting amount, converted to their own period.",
        0.3,
        lambda m: m._replace(between=Between.EQUIVALENT),
        plan.method is not Method.EQUIVALENT,
    )
    yield Convention(
        "Payments compound separately",
        "The payments alone earn the rate ÷ the number of payments a year, whatever the compounding.",
        0.15,
        lambda m: m._replace(between=Between.SEPARATE),
        in_years and pays and plan.method is not Method.SEPARATE,
    )
    yield Convention(
        "Simple interest between dates",
        "Money earns simple interest between compounding dates.",
        0.08,
        lambda m: m._replace(between=Between.SIMPLE),
        plan.method is not Method.SIMPLE,
    )
    yield Convention(
        "Pooled payments",
        "Payments are pooled until the next compounding date, and earn nothing before it.",
        0.05,
        lambda m: m._replace(between=Between.NOTHING),
        pays,
    )
    yield Convention(
        "A flat-rate loan",
        "Interest is charged on the whole loan for the whole term, however much is repaid.",
        0.08,
        lambda m: m._replace(between=Between.NOTHING_EVER),
        pays and plan.pv < 0,
    )


def _frequency(plan: Plan) -> Table:
    def unscaled(times: int, model: Model) -> Model:
        return model._replace(frequency=times) if times > 0 else model

    def monthly(scale: str, model: Model) -> Model:
        return model._replace(frequency=12, scale=Decimal(scale))

    if plan.in_periods or not plan.has_payments:
        return
    yield Convention(
        "One payment per compounding",
        "A year’s payments are shared out evenly, one to each compounding period.",
        0.2,
        lambda m: m.regrouped(m.compounding),
    )
    yield Convention(
        "The payment at each compounding",
        "The payment is made once in each compounding period, whatever its own frequency.",
        0.05,
        lambda m: unscaled(m.compounding, m),
    )
    for times in set(FREQUENCIES.values()) - {plan.frequency}:
        often, weight = how_often(times).lower(), 0.04 if times in (1, 12) else 0.002
        yield Convention(
            f"The payment made {often}",
            f"The same payment is made {often}.",
            weight,
            partial(unscaled, times),
        )
        if times in (1, 12):
            assumption = f"A year’s payments come to the same, but are made {often}."
            yield Convention(
                f"The total paid {often}", assumption, 0.08, partial(Model.regrouped, frequency=times)
            )
    name = "Accelerated payments" if plan.pv < 0 else "Four weeks to the month"
    yield Convention(
        name,
        "Each fortnightly payment is half a monthly one.",
        0.15,
        partial(monthly, "2"),
        plan.frequency == 26,
    )
    yield Convention(
        name,
        "Each weekly payment is a quarter of a monthly one.",
        0.15,
        partial(monthly, "4"),
        plan.frequency == 52,
    )
    yield Convention(
        "4.33 weeks to the month",
        "Payments are made monthly, at 4.33 weeks a month.",
        0.03,
        partial(monthly, "4.33"),
        plan.frequency == 52,
    )
    yield Convention(
        "30 days to the month",
        "Payments are made monthly, at 30 days a month.",
        0.1,
        partial(monthly, "30"),
        plan.frequency == 365,
    )


def _count(plan: Plan) -> Table:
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
        "The tool runs for one payment period more than the term.",
        0.015,
        lambda m: m._replace(term=m.term + Fraction(1, m.frequency)),
        has_term and plan.frequency > 1,
    )
    yield Convention(
        "One period too few",
        "The tool runs for one payment period less than the term.",
        0.01,
        lambda m: m._replace(term=m.term - Fraction(1, m.frequency)),
        has_term and plan.frequency > 1 and plan.term > 1,
    )
    yield Convention(
        f"Whole {plan.unit}s only",
        f"The part {plan.unit} at the end is left out.",
        0.05,
        lambda m: m._replace(term=Fraction(m.term // 1)),
        has_term and plan.term.denominator > 1,
    )


def _days(plan: Plan) -> Table:
    if not plan.in_periods:
        yield Convention(
            "A 360-day year",
            "The daily rate is the yearly rate divided by 360, and is charged on all 365 days.",
            0.015,
            lambda m: m._replace(rate_scale=Decimal(365) / 360),
        )
        yield Convention(
            "30-day months",
            "The daily rate is the yearly rate divided by 365, and is charged on 30 days a month.",
            0.008,
            lambda m: m._replace(rate_scale=Decimal(360) / 365),
        )


def _rising(plan: Plan) -> Table:
    if plan.has_payments and plan.growth:
        yield Convention(
            "The increase in twelfths",
            "The payment rises every time, by its share of the yearly increase.",
            0.08,
            lambda m: m._replace(rising=Rising.IN_TWELFTHS),
        )
        yield Convention(
            "The increase spread over the year",
            "The payment rises every time, compounding to the yearly increase.",
            0.05,
            lambda m: m._replace(rising=Rising.SMOOTHLY),
        )
        yield Convention(
            "An increase in the first year",
            "The first year’s payments are already raised.",
            0.04,
            lambda m: m._replace(rising=Rising.FROM_THE_FIRST_YEAR),
        )
        yield Convention("No increase", "The payment does not rise.", 0.08, lambda m: m._replace(growth=ZERO))
    elif plan.has_payments and plan.inflation:
        yield Convention(
            "Payments rise with inflation",
            "The payment rises each year with inflation.",
            0.08,
            lambda m: m._replace(growth=plan.inflation),
        )


def _tax(plan: Plan) -> Table:
    if plan.tax:
        yield Convention(
            "Tax at the end",
            "Tax is taken once, at the end, from the whole gain.",
            1.0,
            lambda m: m._replace(taxing=Taxing.GAIN_AT_END),
        )
        yield Convention(
            "Tax each year",
            "Tax is taken once a year, from that year’s gain.",
            0.6,
            lambda m: m._replace(taxing=Taxing.EACH_YEAR),
        )
        yield Convention("Before tax", "The figure is before tax.", 0.3, lambda m: m._replace(tax=ZERO))
        yield Convention(
            "Tax on everything",
            "Tax is taken at the end from the whole balance.",
            0.08,
            lambda m: m._replace(taxing=Taxing.ALL_AT_END),
        )
        yield Convention(
            "Tax after the fee",
            "The fee comes off the rate first, and tax is on what is left.",
            0.3,
            lambda m: m._replace(taxing=Taxing.RATE_AFTER_FEE),
            bool(plan.fee),
        )


def _fee(plan: Plan) -> Table:
    if plan.fee:
        yield Convention(
            "Fee from the balance, monthly",
            "A twelfth of the fee is taken from the balance each month.",
            0.3,
            lambda m: m._replace(charging=Charging.MONTHLY),
            not plan.in_periods,
        )
        yield Convention(
            "Fee from the balance, yearly",
            "The fee is taken from the balance at the end of each year.",
            0.25,
            lambda m: m._replace(charging=Charging.YEAR_END),
        )
        yield Convention(
            "Fee from the balance, evenly",
            "The fee is taken from the balance: money grows by (1 + rate) × (1 − fee).",
            0.25,
            lambda m: m._replace(charging=Charging.EVENLY),
        )
        yield Convention(
            "Fee divided out",
            "Money grows by (1 + rate) ÷ (1 + fee).",
            0.03,
            lambda m: m._replace(charging=Charging.DIVIDED),
        )
        yield Convention(
            "Before the fee", "The figure is before the fee.", 0.2, lambda m: m._replace(fee=ZERO)
        )


def _inflation(plan: Plan) -> Table:
    if not plan.inflation:
        return
    is_balance = plan.solve is Solve.FV
    # Today's money is a figure of ours, which every search tries. It is here to be listed.
    yield Convention(
        "In today’s money",
        "The result is divided by the rise in prices, to show it in today’s money.",
        0,
        lambda m: m,
        is_balance,
        Figure.REAL,
    )
    yield Convention(
        "Prices rising monthly",
        "Inflation compounds monthly.",
        0.15,
        lambda m: m._replace(deflating=Deflating.AT_END_MONTHLY),
        is_balance and not plan.in_periods,
        Figure.REAL,
    )
    yield Convention(
        "Inflation as a discount",
        "Money loses the inflation rate each year: it is multiplied by 1 − inflation.",
        0.05,
        lambda m: m._replace(deflating=Deflating.AT_END_AS_DISCOUNT),
        is_balance,
        Figure.REAL,
    )
    yield Convention(
        "The target in today’s money",
        "The target is raised by inflation.",
        0.4,
        lambda m: m._replace(target_is_real=True),
        not is_balance and not plan.fv_is_real,
    )
    yield Convention(
        "The target as typed",
        "The target is not raised by inflation.",
        0.4,
        lambda m: m._replace(target_is_real=False),
        plan.fv_is_real,
    )
    yield Convention(
        "The real rate",
        "The money grows at the real rate: (1 + effective rate) ÷ (1 + inflation) − 1.",
        0.08,
        lambda m: m._replace(deflating=Deflating.REAL_RATE),
    )
    yield Convention(
        "The real rate, from the quoted rate",
        "The quoted rate is replaced by (1 + rate) ÷ (1 + inflation) − 1, and then compounded.",
        0.1,
        lambda m: m._replace(deflating=Deflating.REAL_QUOTED_RATE),
    )
    yield Convention(
        "Rate minus inflation",
        "Inflation is subtracted from the rate, which is a rule of thumb.",
        0.15,
        lambda m: m._replace(deflating=Deflating.SUBTRACTED),
    )


def _rounding(plan: Plan) -> Table:
    def per_payment(places: int, model: Model) -> Model:
        return model._replace(payment_rate_places=places)

    def per_compounding(places: int, model: Model) -> Model:
        return model._replace(compounding_rate_places=places)

    if plan.solve is Solve.RATE:
        return
    for period, change in (("payment", per_payment), ("compounding", per_compounding)):
        for places, weight in (
            {1: 0.008, 2: 0.012, 3: 0.008, 4: 0.008}.items()
            if plan.has_payments or change is per_compounding
            else ()
        ):
            decimals = "1 decimal" if places == 1 else f"{places} decimals"
            assumption = f"The rate per {period} period is rounded to {decimals} of a percent."
            is_second = plan.has_payments and change is per_compounding
            yield Convention(
                f"Rate per {period} to {decimals}",
                assumption,
                weight / 5 if is_second else weight,
                partial(change, places),
            )
    yield Convention(
        "Effective rate to 2 decimals",
        "The effective annual rate is rounded to 2 decimals of a percent.",
        0.004,
        lambda m: m._replace(effective_rate_places=2),
    )


TIMING, RATE_TYPE, COMPOUNDING = (
    "When payments are made",
    "What the rate means",
    "How often interest compounds",
)
BETWEEN, FREQUENCY = "Payments between compounding dates", "How often payments are made"
_TABLES = {
    TIMING: _timing,
    RATE_TYPE: _rate_type,
    COMPOUNDING: _compounding,
    BETWEEN: _between,
    FREQUENCY: _frequency,
    "How many payments, and how long": _count,
    "Days in a year": _days,
    "A rising payment": _rising,
    "Tax": _tax,
    "Fee": _fee,
    "Inflation": _inflation,
    "Rounding the rate": _rounding,
}


def conventions_for(plan: Plan) -> dict[str, list[Convention]]:
    """By topic, and the likeliest first."""
    tables = {topic: [it for it in table(plan) if it.applies] for topic, table in _TABLES.items()}
    return {topic: sorted(table, key=lambda it: (-it.weight, it.name)) for topic, table in tables.items()}
