"""The conventions that lenders and other loan tools follow.

Each topic has a function that yields the conventions which could apply to a loan. To add one, yield it from
its topic's function, and put its sentence in `templates/loan/conventions.txt`. If it leaves the agreed
payment alone, give it `figure=INTEREST`.
"""

from collections.abc import Callable, Iterator
from datetime import date
from decimal import Decimal
from enum import Enum, auto
from fractions import Fraction
from functools import partial
from itertools import chain
from math import ceil, floor
from typing import Any

from ...finance.arithmetic import rounded
from ...finance.dates import DAYS_IN_PERIOD, DayCount, periods_later
from ...finance.loan.amortization import sort_changes
from ...finance.loan.periods import Periods
from ...finance.loan.plan import MAX_RATE, Change, ChangeKind, Loan, RateType, Rounding, Unknown
from ...finance.rates import compounded
from ...inputs.form import PERIOD_NAMES
from ...report.sentences import Sentences
from ..problem import Convention, assume, join_topics
from .model import (
    INTEREST,
    LastPayment,
    Model,
    PaymentMethod,
    RoundingScope,
    SplitPayment,
    change_frequency,
    has_level_payment,
)

_sentences = Sentences("loan/conventions.txt")

Conventions = Iterator[Convention[Model]]
ModelEdit = Callable[[Model], Model]

# The form fields that a count of days depends on.
DATE_FIELDS = ("start", "first")
# For a loan without a start date. From this one, the interest is about midway between the most and the least.
_GUESSED_START = date(2026, 1, 15)
_RATE_DECIMALS = 14
# A rate above this is so seldom meant for a month that the table leaves that reading out.
_MAX_MONTHLY_RATE = Decimal("0.1")
_LUMP_SUM_KINDS = (ChangeKind.ONCE, ChangeKind.YEARLY)
_OVERPAYMENT_KINDS = (ChangeKind.EXTRA, *_LUMP_SUM_KINDS)


class Topic(Enum):
    """A matter on which a lender follows at most one convention."""

    RATE = auto()
    DAY_COUNT = auto()
    FIRST_PERIOD = auto()
    PAYMENT = auto()
    ROUNDING = auto()
    FEES = auto()
    CHANGE_DATES = auto()
    OVERPAYMENT_EFFECT = auto()
    TOTALS = auto()


def list_conventions(loan: Loan) -> list[Convention[Model]]:
    """Return the conventions that could apply to `loan`, in the order in which they are applied."""
    return join_topics(
        {
            Topic.RATE: _vary_rate(loan),
            Topic.DAY_COUNT: _vary_day_count(loan),
            Topic.FIRST_PERIOD: _vary_first_period(loan),
            Topic.PAYMENT: chain(_list_formula_payments(loan), _vary_payment(loan), _vary_frequency(loan)),
            Topic.ROUNDING: (convention._replace(is_rounding=True) for convention in _vary_rounding(loan)),
            Topic.FEES: _vary_fees(loan),
            Topic.CHANGE_DATES: _vary_change_dates(loan),
            Topic.OVERPAYMENT_EFFECT: _vary_overpayment_effect(loan),
            Topic.TOTALS: _vary_totals(loan),
        }
    )


def _edit_loan(edit: Callable[[Loan], Loan]) -> ModelEdit:
    """Return a function that applies `edit` to a model's loan."""
    return lambda model: model._replace(loan=edit(model.loan))


def _set_terms(**terms: Any) -> ModelEdit:
    """Return a function that replaces these fields of a model's loan."""
    return _edit_loan(assume(**terms))


def _convert_rates(convert: Callable[[Decimal], Decimal]) -> ModelEdit:
    """Return a function that replaces each of a model's rates with the nominal one that `convert` gives."""

    def to_nominal(rate: Decimal) -> Decimal:
        return rounded(convert(rate), _RATE_DECIMALS)

    def edit(loan: Loan) -> Loan:
        changes = tuple(
            change._replace(amount=to_nominal(change.amount)) if change.kind is ChangeKind.RATE else change
            for change in loan.changes
        )
        return loan._replace(rate=to_nominal(loan.rate), changes=changes, rate_type=RateType.NOMINAL)

    return _edit_loan(edit)


def _solves_for_level_payment(loan: Loan) -> bool:
    return loan.solve is Unknown.PAYMENT and has_level_payment(loan)


def _vary_rate(loan: Loan) -> Conventions:
    per_year = loan.frequency

    def compound(times: int, rate: Decimal) -> Decimal:
        return compounded(rate, times).every(per_year).rate * per_year

    def round_period_rate(places_of_percent: int, rate: Decimal) -> Decimal:
        return rounded(rate / per_year, places_of_percent + 2) * per_year

    our_rate = _describe_rate_type(loan)
    as_nominal = ""
    if loan.rate_type is not RateType.NOMINAL:
        as_nominal = _sentences.nominal_rate(per_year, loan.day_count is not DayCount.EQUAL, our_rate)
        yield Convention("The rate divided evenly", 0.8, _set_terms(rate_type=RateType.NOMINAL), as_nominal)
    if loan.rate_type is not RateType.EFFECTIVE:
        reason = _sentences.effective_rate(our_rate)
        yield Convention("An effective rate", 0.15, _set_terms(rate_type=RateType.EFFECTIVE), reason)
    if loan.rate_type is not RateType.HALF_YEARLY:
        weight = 0.8 if loan.currency == "CAD" else 0.12
        reason = _sentences.half_yearly_rate(our_rate)
        yield Convention(
            "Compounded twice a year", weight, _set_terms(rate_type=RateType.HALF_YEARLY), reason
        )

    # The rest convert the rate that was typed.
    if loan.solve is Unknown.RATE:
        return
    if 12 * loan.rate <= MAX_RATE:
        as_monthly = _convert_rates(lambda rate: 12 * rate)
        is_listed = loan.rate < _MAX_MONTHLY_RATE
        yield Convention("A monthly rate", 0.1, as_monthly, _sentences.monthly_rate(), is_listed=is_listed)
    if loan.day_count is not DayCount.ACTUAL_360:
        reason = _sentences.rate_over_360(as_nominal)
        yield Convention("The rate × 365 ÷ 360", 0.03, _convert_rates(lambda rate: rate * 365 / 360), reason)
    if per_year != 365:
        reason = _sentences.compounded_daily(our_rate)
        yield Convention("Compounded daily", 0.02, _convert_rates(partial(compound, 365)), reason)
    if per_year != 12:
        reason = _sentences.compounded_monthly(our_rate)
        yield Convention("Compounded monthly", 0.05, _convert_rates(partial(compound, 12)), reason)
    for places in (2, 3, 4):
        round_rates = _convert_rates(partial(round_period_rate, places))
        reason = _sentences.rounded_rate(PERIOD_NAMES[per_year], places, as_nominal)
        yield Convention(f"The rate to {places} decimals", 0.008, round_rates, reason)


def _describe_rate_type(loan: Loan) -> str:
    """Return the clause that says how we read the rate."""
    match loan.rate_type:
        case RateType.NOMINAL if loan.day_count is not DayCount.EQUAL:
            return _sentences.our_rate_by_the_day()
        case RateType.NOMINAL:
            return _sentences.our_nominal_rate(PERIOD_NAMES[loan.frequency], loan.frequency)
        case RateType.EFFECTIVE:
            return _sentences.our_effective_rate()
        case RateType.HALF_YEARLY:
            return _sentences.our_half_yearly_rate()


def _vary_day_count(loan: Loan) -> Conventions:
    if loan.day_count is not DayCount.EQUAL:
        reason = _sentences.equal_periods(PERIOD_NAMES[loan.frequency])
        yield Convention("Equal periods", 0.8, _set_terms(day_count=DayCount.EQUAL), reason)

    our_days = _describe_day_count(loan)
    for name, weight, day_count, reason in (
        ("Days over 365", 0.2, DayCount.ACTUAL_365, _sentences.days_over_365(our_days)),
        ("Days over 360", 0.08, DayCount.ACTUAL_360, _sentences.days_over_360(our_days)),
        ("Days over 365 or 366", 0.08, DayCount.ACTUAL_ACTUAL, _sentences.days_over_actual(our_days)),
    ):
        count_days = _set_terms(day_count=day_count, start=loan.start or _GUESSED_START)
        if not loan.start:
            # A week has seven days whatever its date, so only a leap year makes the guess matter.
            depends_on_dates = loan.frequency not in DAYS_IN_PERIOD or day_count is DayCount.ACTUAL_ACTUAL
            guessed_fields = DATE_FIELDS if depends_on_dates else ()
            yield Convention(name, weight / 3, count_days, reason, guessed_fields=guessed_fields)
        elif day_count is not loan.day_count:
            yield Convention(name, weight, count_days, reason)


def _describe_day_count(loan: Loan) -> str:
    """Return the clause that says how we count days."""
    match loan.day_count:
        case DayCount.EQUAL:
            return _sentences.our_equal_periods(PERIOD_NAMES[loan.frequency], not Periods(loan).is_regular)
        case DayCount.ACTUAL_365:
            return _sentences.our_days_over_365()
        case DayCount.ACTUAL_360:
            return _sentences.our_days_over_360()
        case DayCount.ACTUAL_ACTUAL:
            return _sentences.our_days_over_actual()


def _vary_first_period(loan: Loan) -> Conventions:
    if loan.first_payment_date:
        yield Convention(
            "No odd days",
            0.6,
            _set_terms(first_payment_date=None),
            _sentences.no_odd_days(PERIOD_NAMES[loan.frequency]),
        )


def _list_formula_payments(loan: Loan) -> Conventions:
    """Yield the ways of setting the payment that need no schedule, and so decide the totals too."""

    def build(name: str, weight: float, reason: str, **assumptions: Any) -> Convention[Model]:
        apply = assume(last_payment=LastPayment.AT_THE_TERM, **assumptions)
        return Convention(name, weight, apply, reason, topics=frozenset({Topic.TOTALS}))

    if not has_level_payment(loan) or loan.changes or loan.interest_only:
        return
    per_year = loan.frequency
    if not loan.balloon and loan.solve in (Unknown.PAYMENT, Unknown.AMOUNT, Unknown.RATE):
        yield build("A flat rate", 0.1, _sentences.flat_rate(), payment_method=PaymentMethod.FLAT)
    if loan.solve is not Unknown.PAYMENT:
        return
    if not loan.balloon:
        reason = _sentences.payments_in_advance(PERIOD_NAMES[per_year])
        yield build("Payments in advance", 0.03, reason, payment_method=PaymentMethod.IN_ADVANCE)
    if per_year > 1 and loan.payments % per_year == 0:
        split = SplitPayment(frequency=1, parts=Decimal(per_year))
        yield build("Interest worked yearly", 0.05, _sentences.interest_yearly(per_year), split_payment=split)


def _vary_payment(loan: Loan) -> Conventions:
    def set_on_equal_periods(model: Model) -> Model:
        # Another convention may have brought in the unequal periods, so this looks at the model's loan.
        if model.loan.first_payment_date or model.loan.day_count is not DayCount.EQUAL:
            return model._replace(payment_method=PaymentMethod.ON_EQUAL_PERIODS)
        return model

    period = PERIOD_NAMES[loan.frequency]
    if _solves_for_level_payment(loan):
        reason = _sentences.payment_on_equal_periods(period)
        yield Convention(
            "The payment set on equal periods", 0.7, set_on_equal_periods, reason, figure=INTEREST
        )
    if loan.balloon or loan.solve is Unknown.BALLOON:
        add_on_top = assume(payment_method=PaymentMethod.BALLOON_ON_TOP)
        yield Convention("The balloon on top", 1.0, add_on_top, _sentences.balloon_on_top())
        add_a_period = _set_terms(payments=loan.payments + 1)
        yield Convention("The balloon a period later", 0.15, add_a_period, _sentences.balloon_later(period))


def _vary_frequency(loan: Loan) -> Conventions:
    """Yield the ways in which tools that think in months treat a loan with another frequency."""
    per_year = loan.frequency
    if per_year != 12:
        pay_monthly = _edit_loan(partial(change_frequency, frequency=12))
        yield Convention("Monthly figures", 0.1, pay_monthly, _sentences.monthly_figures(per_year))
    if per_year not in DAYS_IN_PERIOD:
        return
    in_four_weeks = per_year // 13

    def split_monthly_payment(parts: Decimal) -> ModelEdit:
        return assume(split_payment=SplitPayment(12, parts), last_payment=LastPayment.AS_OWED)

    def count_four_weeks_a_month(loan: Loan) -> Loan:
        return change_frequency(loan, 12 * in_four_weeks)._replace(start=None)

    if _solves_for_level_payment(loan):
        split = split_monthly_payment(Decimal(in_four_weeks))
        yield Convention(
            "Part of the monthly payment", 0.5, split, _sentences.part_of_monthly_payment(per_year)
        )
        split = split_monthly_payment(Decimal(per_year) / 12)
        reason = _sentences.monthly_payment_spread(per_year)
        yield Convention("The monthly payment spread out", 0.5, split, reason)
        split = split_monthly_payment(Decimal("4.33") * in_four_weeks / 4)
        yield Convention("4.33 weeks to the month", 0.03, split, _sentences.four_and_a_third_weeks(per_year))
    if not any(isinstance(change.after, date) for change in loan.changes):
        reason = _sentences.four_weeks(12 * in_four_weeks, per_year)
        yield Convention("Four weeks to the month", 0.1, _edit_loan(count_four_weeks_a_month), reason)


def _vary_rounding(loan: Loan) -> Conventions:
    def build(name: str, weight: float, scope: RoundingScope, reason: str) -> Convention[Model]:
        return Convention(name, weight, assume(rounding_scope=scope), reason, figure=INTEREST)

    solves_for_payment = loan.solve is Unknown.PAYMENT
    for name, weight, rounding, reason in (
        (
            "The payment rounded to the nearest",
            0.6,
            Rounding.NEAREST,
            _sentences.payment_to_nearest(loan.places),
        ),
        ("The payment rounded up", 0.25, Rounding.UP, _sentences.payment_rounded_up(loan.places)),
        ("The payment up to a whole amount", 0.04, Rounding.WHOLE, _sentences.payment_up_to_whole()),
    ):
        if solves_for_payment and rounding is not loan.rounding:
            yield Convention(name, weight, _set_terms(rounding=rounding), reason)
    yield build("Nothing rounded", 1.0, RoundingScope.NOTHING, _sentences.nothing_rounded())
    if solves_for_payment:
        yield build(
            "Interest not rounded", 0.2, RoundingScope.PAYMENT_ONLY, _sentences.interest_not_rounded()
        )
        weight = 0.4 if loan.currency == "INR" else 0.12
        yield build("A whole payment", weight, RoundingScope.PAYMENT_TO_WHOLE, _sentences.payment_to_whole())


def _vary_fees(loan: Loan) -> Conventions:
    if not loan.fees:
        return
    if loan.fees_are_added:
        yield Convention(
            "Fees paid at the start", 0.4, _set_terms(fees_are_added=False), _sentences.fees_paid()
        )
    else:
        yield Convention(
            "Fees added to the loan", 0.4, _set_terms(fees_are_added=True), _sentences.fees_added()
        )


def _vary_change_dates(loan: Loan) -> Conventions:
    def build_move(
        kinds: tuple[ChangeKind, ...], name: str, weight: float, periods: int, reason: str
    ) -> Convention[Model]:
        """Return the convention under which changes of these kinds fall so many payments later."""

        def move_changes(their_loan: Loan) -> Loan:
            changes = [
                _move_change(change, periods, loan) if change.kind in kinds else change
                for change in their_loan.changes
            ]
            return their_loan._replace(changes=sort_changes(changes, their_loan.start))

        return Convention(name, weight, _edit_loan(move_changes), reason, figure=INTEREST)

    our_kinds = [change.kind for change in loan.changes]
    if any(kind in _LUMP_SUM_KINDS for kind in our_kinds):
        move_lumps = partial(build_move, _LUMP_SUM_KINDS)
        yield move_lumps("Lump sums one payment later", 0.8, 1, _sentences.lump_sums_later())
        yield move_lumps("Lump sums one payment sooner", 0.2, -1, _sentences.lump_sums_sooner())
    lump_times = [change.after for change in loan.changes if change.kind in _LUMP_SUM_KINDS]
    # Only a lump sum on an anniversary of the start could belong to either of two years.
    if lump_times and all(_is_anniversary(time, loan) for time in lump_times):
        weight = 0.8 if ChangeKind.YEARLY in our_kinds else 0.1
        yield move_lumps(
            "Lump sums at the year’s end", weight, loan.frequency, _sentences.lump_sums_at_year_end()
        )
        reason = _sentences.lump_sums_at_year_start()
        yield move_lumps("Lump sums at the year’s start", 0.1, 1 - loan.frequency, reason)
    if any(kind in _OVERPAYMENT_KINDS for kind in our_kinds):
        move_overpayments = partial(build_move, _OVERPAYMENT_KINDS)
        yield move_overpayments("Overpaying one payment later", 0.08, 1, _sentences.overpaying_later())
        yield move_overpayments("Overpaying one payment sooner", 0.1, -1, _sentences.overpaying_sooner())
    if our_kinds.count(ChangeKind.EXTRA) == 1:
        reason = _sentences.overpaying_before_interest(PERIOD_NAMES[loan.frequency])
        yield Convention(
            "Overpaying before the interest", 0.1, _edit_loan(_overpay_in_advance), reason, figure=INTEREST
        )
    if ChangeKind.RATE in our_kinds:
        move_rates = partial(build_move, (ChangeKind.RATE,))
        yield move_rates("A new rate one payment sooner", 0.1, -1, _sentences.new_rate_sooner())
        yield move_rates("A new rate one payment later", 0.05, 1, _sentences.new_rate_later())


def _is_anniversary(time: Fraction | date, loan: Loan) -> bool:
    """Return whether a change at this time goes with the payment that ends one of the loan's years."""
    return Periods(loan).find_first_due(time) % loan.frequency == 0


def _move_change(change: Change, periods: int, our_loan: Loan) -> Change:
    """Return `change` so many of our payment periods later (or sooner), but not before the start."""
    if isinstance(change.after, date):
        day = periods_later(change.after, periods, our_loan.frequency)
        return change._replace(after=max(day, our_loan.start or day))
    payment_number = max(ceil(change.after * our_loan.frequency) + periods, 0)
    years = Fraction(payment_number, our_loan.frequency)
    if 12 % years.denominator:
        # A link holds only whole months or decimals. A moment just before a payment goes with that payment.
        years = Fraction(floor(years * 1000), 1000)
    return change._replace(after=years)


def _overpay_in_advance(loan: Loan) -> Loan:
    """Bring a regular overpayment forward by a period, by adding one more of it at its start."""
    first_overpayments = [
        change._replace(kind=ChangeKind.ONCE) for change in loan.changes if change.kind is ChangeKind.EXTRA
    ]
    return loan._replace(changes=sort_changes([*loan.changes, *first_overpayments], loan.start))


def _vary_overpayment_effect(loan: Loan) -> Conventions:
    if loan.changes == loan.without_overpayments().changes:
        return
    switch = _set_terms(overpaying_lowers_payment=not loan.overpaying_lowers_payment)
    if loan.overpaying_lowers_payment:
        yield Convention("An earlier end", 0.5, switch, _sentences.earlier_end(), figure=INTEREST)
    else:
        yield Convention("A lower payment", 0.08, switch, _sentences.lower_payment(), figure=INTEREST)


def _vary_totals(loan: Loan) -> Conventions:
    def build(name: str, weight: float, last_payment: LastPayment, reason: str) -> Convention[Model]:
        return Convention(name, weight, assume(last_payment=last_payment), reason, figure=INTEREST)

    if not has_level_payment(loan):
        return
    has_fixed_term = loan.solve is not Unknown.TIME and not loan.changes
    # Another convention may give a weekly or fortnightly loan a payment that ends it early.
    if has_fixed_term and loan.frequency not in DAYS_IN_PERIOD:
        # The last payment differs from the others only by what rounding has left over.
        reason = _sentences.payment_times_count()
        yield build("Payment × number of payments", 0.6, LastPayment.IN_FULL, reason)._replace(
            is_rounding=True
        )
        return
    yield build("The last payment in full", 0.4, LastPayment.IN_FULL, _sentences.last_payment_in_full())
    if not loan.balloon:
        reason = _sentences.fraction_of_a_payment(PERIOD_NAMES[loan.frequency])
        yield build("A fraction of a payment", 0.25, LastPayment.AS_A_FRACTION, reason)
    yield build("No last part payment", 0.03, LastPayment.NOT_AT_ALL, _sentences.no_last_part_payment())
    if has_fixed_term and not loan.interest_only:
        reason = _sentences.every_payment_of_term()
        yield build("Every payment of the term", 0.15, LastPayment.AT_THE_TERM, reason)
