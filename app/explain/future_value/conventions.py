"""The conventions that other future-value tools follow.

Each topic has a function that yields the conventions which could apply to a plan. To add one, yield it from
its topic's function, and put its sentence in `templates/future_value/conventions.txt`.
"""

from collections.abc import Callable, Iterator
from decimal import Decimal
from enum import Enum, auto
from fractions import Fraction
from functools import partial
from itertools import chain
from math import ceil, floor

from ...finance.arithmetic import ZERO
from ...finance.future_value.plan import ChangeKind, Method, Plan, Unknown
from ...finance.limits import MAX_RATE
from ...finance.rates import COMPOUNDINGS, FREQUENCIES, Compounding
from ...inputs.form import frequency_label
from ...report.sentences import Sentences
from ..problem import Convention, assume, join_topics
from .model import (
    REAL_BALANCE,
    FeeMethod,
    InflationMethod,
    InterimInterest,
    Model,
    RiseMethod,
    TaxMethod,
    Timing,
    build_model,
    is_staged,
)

_sentences = Sentences("future_value/conventions.txt")

Conventions = Iterator[Convention[Model]]

# By the number of times a year that a tool adds interest.
_COMPOUNDING_WEIGHTS = {1: 0.2, 2: 0.04, 4: 0.05, 12: 0.25, 365: 0.06, Compounding.CONTINUOUS: 0.015}
# By the decimals of a percent to which a tool rounds a period's rate.
_RATE_ROUNDING_WEIGHTS = {1: 0.008, 2: 0.012, 3: 0.008, 4: 0.008}


class Topic(Enum):
    """A matter on which a tool follows at most one convention."""

    KIND_OF_CALCULATOR = auto()
    TIMING = auto()
    WITHDRAWAL_TIMING = auto()
    RATE_PERIOD = auto()
    RATE_TYPE = auto()
    COMPOUNDING = auto()
    INTERIM_INTEREST = auto()
    FREQUENCY = auto()
    COUNT_AND_TERM = auto()
    LUMP_DATES = auto()
    STAGE_DATES = auto()
    REAL_PAYMENTS = auto()
    DAYS_IN_YEAR = auto()
    RISING_PAYMENT = auto()
    TAX = auto()
    FEE = auto()
    INFLATION = auto()
    RATE_ROUNDING = auto()


# A kind of calculator decides several other topics at once.
_ACCOUNT_TOPICS = frozenset({Topic.RATE_TYPE, Topic.COMPOUNDING, Topic.INTERIM_INTEREST, Topic.TIMING})
_YEARLY_TOOL_TOPICS = _ACCOUNT_TOPICS | {Topic.FREQUENCY}


def list_conventions(plan: Plan) -> list[Convention[Model]]:
    """Return the conventions that could apply to `plan`, in the order in which they are applied."""
    by_topic = {
        Topic.KIND_OF_CALCULATOR: _vary_kind_of_calculator(plan),
        Topic.TIMING: _vary_timing(plan),
        Topic.WITHDRAWAL_TIMING: _vary_withdrawal_timing(plan),
        Topic.RATE_PERIOD: _vary_rate_period(plan),
        Topic.RATE_TYPE: _vary_rate_type(plan),
        Topic.COMPOUNDING: _vary_compounding(plan),
        Topic.INTERIM_INTEREST: _vary_interim_interest(plan),
        Topic.FREQUENCY: _vary_frequency(plan),
        Topic.COUNT_AND_TERM: chain(_vary_payment_count(plan), _vary_term(plan)),
        Topic.LUMP_DATES: _vary_lump_dates(plan),
        Topic.STAGE_DATES: _vary_stage_dates(plan),
        Topic.REAL_PAYMENTS: _vary_real_payments(plan),
        Topic.DAYS_IN_YEAR: _vary_days_in_year(plan),
        Topic.RISING_PAYMENT: _vary_rising_payment(plan),
        Topic.TAX: _vary_tax(plan),
        Topic.FEE: _vary_fee(plan),
        Topic.INFLATION: _vary_inflation(plan),
        Topic.RATE_ROUNDING: _vary_rate_rounding(plan),
    }
    return join_topics({topic: _sort_likeliest_first(conventions) for topic, conventions in by_topic.items()})


def _sort_likeliest_first(conventions: Conventions) -> list[Convention[Model]]:
    return sorted(conventions, key=lambda convention: (-convention.weight, convention.name))


def _describe_frequency(times_a_year: int) -> str:
    """Return how often something happens, as words for the middle of a sentence."""
    if times_a_year == 1:
        return "once a year"
    if times_a_year == Compounding.NEVER:
        return "only at the end"
    return frequency_label(times_a_year).lower()


def _name_payment(plan: Plan) -> str:
    return "withdrawal" if plan.pmt < 0 else "payment"


def _vary_kind_of_calculator(plan: Plan) -> Conventions:
    """Yield the sets of conventions that go together so often that people know them by one name."""
    if plan.in_periods or not plan.has_payments or plan.pv < 0:
        return
    yield from _list_yearly_tools(plan)
    if plan.frequency > 1 and plan.pmt >= 0:
        yield from _list_savings_accounts(plan)


def _list_yearly_tools(plan: Plan) -> Conventions:
    """Yield the tools that step through a plan a year at a time."""

    def build(name: str, weight: float, timing: Timing, reason: str) -> Convention[Model]:
        compound_yearly = assume(
            compounding=1, timing=timing, interim_interest=InterimInterest.EQUIVALENT, rate_is_effective=False
        )
        return Convention(
            name,
            weight,
            lambda model: compound_yearly(model).regroup_payments(1),
            reason,
            _YEARLY_TOOL_TOPICS,
        )

    payment = _name_payment(plan)
    if plan.frequency > 1:
        yield build(
            "A year at a time",
            0.6 if plan.changes else 0.3,
            Timing.END,
            _sentences.yearly_payments_last(payment),
        )
        yield build(
            "A year at a time, payments first",
            0.4 if plan.changes else 0.15,
            Timing.BEGIN,
            _sentences.yearly_payments_first(payment, _grows_by_the_year(plan)),
        )
    yield build(
        "A year at a time, payments at mid-year",
        0.04,
        Timing.HALF_THE_INTEREST,
        _sentences.yearly_payments_mid_year(_grows_by_the_year(plan)),
    )


def _list_savings_accounts(plan: Plan) -> Conventions:
    """Yield the accounts that take payments in advance, each described by how it differs from the plan.

    Recurring deposits and SIPs (systematic investment plans) are Indian products, so rupees suggest them.
    """
    in_rupees = plan.currency == "INR"
    accounts = [
        ("A bank’s regular saver", 0.12, 1, InterimInterest.SIMPLE),
        ("A recurring deposit", 0.3 if in_rupees else 0.02, 4, InterimInterest.EQUIVALENT),
        ("A bank’s recurring deposit", 0.2 if in_rupees else 0.015, 4, InterimInterest.SIMPLE),
    ]
    if plan.frequency == 12 and (in_rupees or plan.pv):
        accounts.append(("A SIP calculator", 0.7 if in_rupees else 0.02, 1, InterimInterest.SEPARATE))
    if plan.growth:
        weight = 0.15 if in_rupees else 0.03
        accounts.append(("A step-up SIP calculator", weight, 1, InterimInterest.SEPARATE_FOR_A_YEAR))

    for name, weight, compounding, interim in accounts:
        if clauses := list(_list_account_differences(plan, compounding, interim)):
            apply = assume(
                compounding=compounding,
                timing=Timing.BEGIN,
                interim_interest=interim,
                rate_is_effective=False,
            )
            yield Convention(name, weight, apply, _sentences.works_like(name, clauses), _ACCOUNT_TOPICS)


def _list_account_differences(plan: Plan, compounding: int, interim: InterimInterest) -> Iterator[str]:
    """Yield a clause for each rule of an account that would move one of the plan's figures."""
    if not plan.in_advance:
        yield _sentences.come_at_the_start()

    if interim in (InterimInterest.SIMPLE, InterimInterest.EQUIVALENT):
        has_payments_between_dates = compounding % plan.frequency != 0
        if has_payments_between_dates and interim is not build_model(plan).interim_interest:
            is_simple = interim is InterimInterest.SIMPLE
            yield _sentences.earn_simple_interest() if is_simple else _sentences.compound_at_once()
        if plan.compounding != compounding or (plan.rate_is_effective and compounding > 1):
            yield _sentences.added_yearly() if compounding == 1 else _sentences.added_quarterly()
        return

    is_separate = plan.method is Method.SEPARATE
    divides_rate = is_separate or plan.compounding == plan.frequency
    if not divides_rate or (plan.rate_is_effective and plan.compounding != 1):
        yield _sentences.earn_divided_rate(plan.frequency)
    if interim is InterimInterest.SEPARATE_FOR_A_YEAR:
        if is_separate or not _grows_by_the_year(plan):
            yield _sentences.join_yearly_balance()
    elif (plan.pv or plan.solve is Unknown.PV or _has_lump_sums(plan)) and not _grows_by_the_year(plan):
        yield _sentences.lump_grows_yearly()


def _grows_by_the_year(plan: Plan) -> bool:
    """Return whether a year's growth of a lump sum is just the plan's rate."""
    return plan.compounding == 1 or plan.rate_is_effective


def _has_lump_sums(plan: Plan) -> bool:
    return any(change.kind in (ChangeKind.ONCE, ChangeKind.YEARLY) for change in plan.changes)


def _vary_timing(plan: Plan) -> Conventions:
    if not plan.has_payments:
        return
    payment = _name_payment(plan)
    if plan.in_advance:
        yield Convention(
            "Payments at the end", 0.7, assume(timing=Timing.END), _sentences.payments_at_end(payment)
        )
    else:
        weight = 0.1 if plan.pv < 0 else 0.5
        yield Convention(
            "Payments at the start",
            weight,
            assume(timing=Timing.BEGIN),
            _sentences.payments_at_start(payment),
        )
    yield Convention(
        "Half a period’s interest", 0.03, assume(timing=Timing.HALF_THE_INTEREST), _sentences.half_interest()
    )
    yield Convention(
        "Payments at mid-period", 0.015, assume(timing=Timing.HALF_THE_TIME), _sentences.mid_period()
    )
    if plan.frequency < 12:
        yield Convention(
            "Payments before the interest",
            0.03,
            assume(timing=Timing.ONE_COMPOUNDING_EARLY),
            _sentences.before_interest(),
        )


def _vary_withdrawal_timing(plan: Plan) -> Conventions:
    """Yield other timings for the withdrawals alone, if the plan has both deposits and withdrawals."""
    payments = [plan.pmt, *(change.amount for change in plan.changes if change.kind is ChangeKind.PAYMENT)]
    if min(payments) < 0 < max(payments):
        yield Convention(
            "Withdrawals at the start",
            0.25,
            assume(withdrawal_timing=Timing.BEGIN),
            _sentences.withdrawals_at_start(),
        )
        yield Convention(
            "Withdrawals at the end",
            0.15,
            assume(withdrawal_timing=Timing.END),
            _sentences.withdrawals_at_end(),
        )


def _vary_rate_period(plan: Plan) -> Conventions:
    """Yield the reading of the rate as a month's. Its figures are often vast, so the table leaves it out."""
    if plan.solve is Unknown.RATE or plan.in_periods:
        return
    rates = [plan.rate, *(change.amount for change in plan.changes if change.kind is ChangeKind.RATE)]
    if any(rates) and all(-1 < 12 * rate <= MAX_RATE for rate in rates):
        as_monthly = assume(rate=12 * plan.rate, later_rate_scale=12)
        # Another term could undo the higher rate, and so would fit many figures by chance.
        topics = frozenset({Topic.COUNT_AND_TERM})
        yield Convention(
            "A monthly rate", 0.05, as_monthly, _sentences.monthly_rate(), topics, is_listed=False
        )


def _vary_rate_type(plan: Plan) -> Conventions:
    our_compounding = _describe_frequency(plan.compounding)
    if plan.rate_is_effective:
        reason = _sentences.rate_as_nominal(our_compounding)
        yield Convention("Rate read as nominal", 0.6, assume(rate_is_effective=False), reason)
    elif not plan.in_periods:
        reason = _sentences.rate_as_effective(our_compounding)
        yield Convention(
            "Rate read as effective", 0.3, assume(rate_is_effective=True), reason, is_technical=True
        )


def _vary_compounding(plan: Plan) -> Conventions:
    if plan.compounding != Compounding.NEVER:
        reason = _sentences.simple_throughout()
        yield Convention("Simple interest throughout", 0.03, assume(compounding=Compounding.NEVER), reason)
    if plan.in_periods:
        return
    our_compounding = _describe_frequency(plan.compounding)
    for times in set(COMPOUNDINGS.values()) - {plan.compounding, Compounding.NEVER}:
        their_compounding = _describe_frequency(times)
        yield Convention(
            f"Interest added {their_compounding}",
            _weigh_compounding(plan, times),
            assume(compounding=times),
            _sentences.other_compounding(their_compounding, our_compounding),
        )
    reason = _sentences.compounded_360_times(our_compounding)
    yield Convention("Compounded 360 times a year", 0.008, assume(compounding=360), reason)


def _weigh_compounding(plan: Plan, times: int) -> float:
    """Return the odds that a tool adds interest so many times a year."""
    if plan.has_payments and times == plan.frequency:
        return 0.5
    if plan.pv < 0 and times == 2:
        return 0.15  # as Canadian mortgages do
    return _COMPOUNDING_WEIGHTS.get(times, 0.003)


def _vary_interim_interest(plan: Plan) -> Conventions:
    def build(name: str, weight: float, interim: InterimInterest, reason: str) -> Convention[Model]:
        return Convention(name, weight, assume(interim_interest=interim), reason)

    if plan.method is not Method.EQUIVALENT:
        yield build("Equivalent rate", 0.3, InterimInterest.EQUIVALENT, _sentences.equivalent_rate())
    if plan.method is not Method.SIMPLE:
        yield build(
            "Simple interest between dates", 0.08, InterimInterest.SIMPLE, _sentences.simple_between_dates()
        )
    if not plan.has_payments:
        return
    yield build("Pooled payments", 0.05, InterimInterest.NOTHING, _sentences.pooled_payments())
    if plan.pv < 0 and not plan.changes:
        yield build("A flat-rate loan", 0.08, InterimInterest.NOTHING_EVER, _sentences.flat_rate())
    if plan.in_periods:
        return
    our_frequency = _describe_frequency(plan.frequency)
    if plan.method is not Method.SEPARATE:
        reason = _sentences.separate_compounding(our_frequency)
        yield build("Payments compound separately", 0.15, InterimInterest.SEPARATE, reason)
    reason = _sentences.separate_for_a_year(our_frequency)
    yield build("Payments compound separately for a year", 0.03, InterimInterest.SEPARATE_FOR_A_YEAR, reason)


def _vary_frequency(plan: Plan) -> Conventions:
    def pay_at_each_compounding(model: Model) -> Model:
        return model._replace(frequency=model.compounding) if model.compounding > 0 else model

    def pay_monthly(payments_in_a_month: str) -> Callable[[Model], Model]:
        return assume(frequency=12, payment_scale=Decimal(payments_in_a_month))

    if plan.in_periods or not plan.has_payments:
        return
    our_frequency = _describe_frequency(plan.frequency)
    yield Convention(
        "One payment per compounding",
        0.2,
        lambda model: model.regroup_payments(model.compounding),
        _sentences.total_per_compounding(our_frequency),
    )
    reason = _sentences.payment_per_compounding(our_frequency)
    yield Convention("The payment at each compounding", 0.05, pay_at_each_compounding, reason)

    for times in set(FREQUENCIES.values()) - {plan.frequency}:
        their_frequency = _describe_frequency(times)
        is_common = times in (1, 12)
        weight = 0.04 if is_common else 0.002
        reason = _sentences.same_payment(their_frequency, our_frequency)
        yield Convention(f"The payment made {their_frequency}", weight, assume(frequency=times), reason)
        if is_common:
            regroup = partial(Model.regroup_payments, frequency=times)
            reason = _sentences.same_total(their_frequency, our_frequency)
            yield Convention(f"The total paid {their_frequency}", 0.12, regroup, reason)

    if plan.frequency == 26:
        yield Convention("Two fortnights to the month", 0.15, pay_monthly("2"), _sentences.two_fortnights())
    elif plan.frequency == 52:
        yield Convention("Four weeks to the month", 0.15, pay_monthly("4"), _sentences.four_weeks())
        yield Convention(
            "4.33 weeks to the month", 0.03, pay_monthly("4.33"), _sentences.four_and_a_third_weeks()
        )
    elif plan.frequency == 365:
        yield Convention("30 days to the month", 0.1, pay_monthly("30"), _sentences.thirty_days())


def _vary_payment_count(plan: Plan) -> Conventions:
    if not plan.has_payments or is_staged(plan):
        return
    if plan.solve is not Unknown.TIME and plan.term.denominator > 1:
        reason = _sentences.fractional_payments()
        yield Convention("Fractional number of payments", 0.4, assume(counts_part_payment=True), reason)
    yield Convention("One payment more", 0.01, assume(extra_at_start=1), _sentences.extra_first_payment())
    yield Convention("One payment fewer", 0.015, assume(extra_at_start=-1), _sentences.no_first_payment())
    yield Convention(
        "An extra payment on the last day", 0.01, assume(extra_at_end=1), _sentences.extra_last_payment()
    )
    yield Convention("No last payment", 0.01, assume(extra_at_end=-1), _sentences.no_last_payment())


def _vary_term(plan: Plan) -> Conventions:
    def get_period(model: Model) -> Fraction:
        """Return the years between payments or, if there are none, between compounding dates."""
        if has_payments or model.compounding <= 0:
            return Fraction(1, model.frequency)
        return Fraction(1, model.compounding)

    def add_years(years: int) -> Callable[[Model], Model]:
        return lambda model: model._replace(term=model.term + years)

    def add_periods(periods: int) -> Callable[[Model], Model]:
        return lambda model: model._replace(term=model.term + periods * get_period(model))

    def drop_part_year(model: Model) -> Model:
        return model._replace(term=Fraction(floor(model.term)))

    def round_to_periods(to_whole: Callable[[Fraction], int]) -> Callable[[Model], Model]:
        return lambda model: model._replace(term=to_whole(model.term / get_period(model)) * get_period(model))

    if plan.solve is Unknown.TIME:
        return
    has_payments = plan.has_payments
    unit = plan.unit
    yield Convention(f"One {unit} too many", 0.025, add_years(1), _sentences.term_longer(unit))
    if plan.term > 1:
        yield Convention(f"One {unit} too few", 0.015, add_years(-1), _sentences.term_shorter(unit))
    if plan.frequency > 1:
        yield Convention("One period too many", 0.015, add_periods(1), _sentences.one_period_more())
    if plan.frequency > 1 and plan.term > 1:
        yield Convention("One period too few", 0.01, add_periods(-1), _sentences.one_period_less())
    if plan.term.denominator == 1:
        return
    yield Convention(f"Whole {unit}s only", 0.05, drop_part_year, _sentences.whole_units(unit))
    if not has_payments:
        yield Convention("Whole periods only", 0.06, round_to_periods(floor), _sentences.whole_periods())
        yield Convention(
            "A part period counted in full", 0.03, round_to_periods(ceil), _sentences.part_period_in_full()
        )


def _vary_lump_dates(plan: Plan) -> Conventions:
    if _has_lump_sums(plan):
        for unit, direction, delay, weight in _list_delays(plan, year_weight=0.4, month_weight=0.1):
            reason = _sentences.lump_sums_shifted(unit, direction)
            yield Convention(f"Lump sums a {unit} {direction}", weight, assume(lump_delay=delay), reason)


def _vary_stage_dates(plan: Plan) -> Conventions:
    if any(change.after and change.kind in (ChangeKind.PAYMENT, ChangeKind.RATE) for change in plan.changes):
        for unit, direction, delay, weight in _list_delays(plan, year_weight=0.1, month_weight=0.04):
            reason = _sentences.stages_shifted(unit, direction)
            yield Convention(f"Changes a {unit} {direction}", weight, assume(stage_delay=delay), reason)


def _list_delays(
    plan: Plan, year_weight: float, month_weight: float
) -> Iterator[tuple[str, str, Fraction, float]]:
    """Yield the unit, the direction, the delay in years and the weight of each way to move a date."""
    yield plan.unit, "sooner", Fraction(-1), year_weight
    yield plan.unit, "later", Fraction(1), year_weight
    if not plan.in_periods:
        yield "month", "sooner", Fraction(-1, 12), month_weight
        yield "month", "later", Fraction(1, 12), month_weight


def _vary_real_payments(plan: Plan) -> Conventions:
    has_later_real_payment = any(
        change.is_real and change.after and change.kind is ChangeKind.PAYMENT for change in plan.changes
    )
    if has_later_real_payment and plan.inflation:
        reason = _sentences.not_raised_until_start()
        yield Convention("Not raised until it begins", 0.4, assume(inflates_from_today=False), reason)


def _vary_days_in_year(plan: Plan) -> Conventions:
    if plan.in_periods:
        return
    yield Convention(
        "A 360-day year", 0.015, assume(rate_scale=Decimal(365) / 360), _sentences.year_of_360_days()
    )
    yield Convention(
        "30-day months", 0.008, assume(rate_scale=Decimal(360) / 365), _sentences.months_of_30_days()
    )


def _vary_rising_payment(plan: Plan) -> Conventions:
    if not plan.has_payments:
        return
    follows_prices = plan.inflation and any(change.is_real for change in plan.changes)
    if plan.growth:
        yield Convention("No increase", 0.08, assume(growth=ZERO), _sentences.no_rise(plan.unit))
    elif plan.inflation:
        reason = _sentences.rise_with_inflation(follows_prices)
        yield Convention("Payments rise with inflation", 0.08, assume(growth=plan.inflation), reason)

    if not plan.growth and not follows_prices:
        return
    # Spending is often raised month by month; a saving seldom is.
    boost = 2 if plan.pmt < 0 or follows_prices else 1
    verb = "raise" if (plan.growth or plan.inflation) > 0 else "lower"
    for name, weight, method, describe in (
        ("The increase in twelfths", 0.08, RiseMethod.IN_TWELFTHS, _sentences.rise_in_twelfths),
        ("The increase spread over the year", 0.06, RiseMethod.SMOOTHLY, _sentences.rise_smoothly),
        (
            "An increase in the first year",
            0.05,
            RiseMethod.FROM_THE_FIRST_YEAR,
            _sentences.rise_in_first_year,
        ),
    ):
        yield Convention(name, weight * boost, assume(rise_method=method), describe(verb, plan.unit))


def _vary_tax(plan: Plan) -> Conventions:
    def build(name: str, weight: float, method: TaxMethod, reason: str) -> Convention[Model]:
        return Convention(name, weight, assume(tax_method=method), reason)

    if not plan.tax:
        return
    yield Convention("Before tax", 0.3, assume(tax=ZERO), _sentences.before_tax())
    yield build("Tax at the end", 1.0, TaxMethod.GAIN_AT_END, _sentences.tax_at_end())
    yield build("Tax each year", 0.6, TaxMethod.EACH_YEAR, _sentences.tax_each_year(plan.unit))
    yield build("Tax on everything", 0.08, TaxMethod.BALANCE_AT_END, _sentences.tax_on_everything())
    if plan.fee:
        yield build("Tax after the fee", 0.3, TaxMethod.FROM_RATE_AFTER_FEE, _sentences.tax_after_fee())


def _vary_fee(plan: Plan) -> Conventions:
    def build(name: str, weight: float, method: FeeMethod, reason: str) -> Convention[Model]:
        return Convention(name, weight, assume(fee_method=method), reason)

    if not plan.fee:
        return
    yield Convention("Before the fee", 0.2, assume(fee=ZERO), _sentences.before_fee())
    yield build("Fee from the balance, yearly", 0.25, FeeMethod.YEAR_END, _sentences.fee_yearly(plan.unit))
    yield build("Fee from the balance, evenly", 0.25, FeeMethod.EVENLY, _sentences.fee_evenly())
    yield build("Fee divided out", 0.03, FeeMethod.DIVIDED, _sentences.fee_divided_out())
    if plan.in_periods:
        return
    yield build("Fee from the balance, monthly", 0.3, FeeMethod.MONTHLY, _sentences.fee_monthly())
    if plan.has_payments:
        reason = _sentences.fee_after_payment()
        yield build("Fee from the balance and the new payment", 0.15, FeeMethod.MONTHLY_AFTER_PAYMENT, reason)


def _vary_inflation(plan: Plan) -> Conventions:
    def build(name: str, weight: float, method: InflationMethod, reason: str) -> Convention[Model]:
        figure = REAL_BALANCE if plan.solve is Unknown.FV else None
        return Convention(name, weight, assume(inflation_method=method), reason, figure=figure)

    if not plan.inflation:
        return
    yield build("The real rate", 0.12, InflationMethod.REAL_RATE, _sentences.real_rate())
    yield build(
        "The real rate, from the quoted rate",
        0.15,
        InflationMethod.REAL_QUOTED_RATE,
        _sentences.real_quoted_rate(),
    )
    yield build("Rate minus inflation", 0.25, InflationMethod.SUBTRACTED, _sentences.rate_minus_inflation())

    if plan.fv_is_real:
        yield Convention(
            "The target as typed", 0.4, assume(target_is_real=False), _sentences.target_as_typed()
        )
    elif plan.solve is not Unknown.FV:
        yield Convention(
            "The target in today’s money", 0.4, assume(target_is_real=True), _sentences.target_raised()
        )

    if plan.solve is not Unknown.FV:
        return
    # Every trial already gives the balance in today's money. This has no weight, and is only to be listed.
    yield Convention(
        "In today’s money", 0, lambda model: model, _sentences.in_todays_money(), figure=REAL_BALANCE
    )
    reason = _sentences.inflation_as_discount(plan.unit)
    yield build("Inflation as a discount", 0.05, InflationMethod.AT_END_AS_DISCOUNT, reason)
    if not plan.in_periods:
        yield build(
            "Prices rising monthly", 0.15, InflationMethod.AT_END_MONTHLY, _sentences.inflation_monthly()
        )


def _vary_rate_rounding(plan: Plan) -> Conventions:
    def drop_decimals(model: Model) -> Model:
        return model._replace(rate=Decimal(int(model.rate * 100)) / 100)

    if plan.solve is Unknown.RATE:
        return
    for places, weight in _RATE_ROUNDING_WEIGHTS.items():
        decimals = "1 decimal" if places == 1 else f"{places} decimals"
        if plan.has_payments:
            yield Convention(
                f"Rate per payment to {decimals}",
                weight,
                assume(payment_rate_places=places),
                _sentences.rounded_rate("payment", decimals),
            )
        # With payments, a tool is far likelier to round the rate for a payment period.
        yield Convention(
            f"Rate per compounding to {decimals}",
            weight / 5 if plan.has_payments else weight,
            assume(compounding_rate_places=places),
            _sentences.rounded_rate("compounding", decimals),
        )
    reason = _sentences.rounded_effective_rate(plan.unit)
    yield Convention("Effective rate to 2 decimals", 0.004, assume(effective_rate_places=2), reason)
    if plan.rate * 100 % 1 != 0:
        yield Convention("The rate without its decimals", 0.01, drop_decimals, _sentences.whole_percent())
