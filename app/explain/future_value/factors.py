"""What a starting amount of 1, and payments of 1, grow to under any model.

Every year has the same pattern of dates, so one year is worked out and the term is a geometric series of
such years. This runs thousands of times in a search, so a part of a year is passed as a numerator and a
denominator, which is much quicker than a Fraction.
"""

from decimal import Decimal
from fractions import Fraction
from functools import cache
from math import ceil, floor
from typing import NamedTuple

from ...finance.arithmetic import ONE, ZERO, as_decimal, geometric_sum, rounded
from ...finance.future_value.plan import NoSolution, Plan, Reason
from ...finance.rates import Compounding, Growth, compounded
from .model import FeeMethod, InflationMethod, InterimInterest, Model, RiseMethod, TaxMethod, Timing

# No real calculator has a growth factor outside these, and its roots could not be found.
_MIN_FACTOR = Decimal("1e-60")
_MAX_FACTOR = Decimal("1e60")
_MAX_NET_RATE = 100
# A rising payment at simple interest is added up year by year, so its term is limited.
_MAX_SIMPLE_YEARS = 100
# Two yearly factors this close are treated as equal, since their difference would be mostly error.
_FACTOR_NOISE = Decimal("1e-14")
# The share of a period by which a payment comes before that period's end. Any other timing is a half.
_PAYMENT_LEAD = {Timing.END: ZERO, Timing.BEGIN: ONE}


class TermFactors(NamedTuple):
    """Growth over the whole term."""

    lump: Decimal  # what a starting amount of 1 grows to
    payments: Decimal  # what payments that start at 1 grow to
    paid: Decimal  # what those payments add up to, without interest


class YearFactors(NamedTuple):
    """Growth over one year, or over the first part of one."""

    lump: Decimal  # what a lump sum of 1 grows to
    pot: Decimal  # what 1 in the pot of earlier payments grows to, which may be at another rate
    payments: Decimal  # what this year's payments, starting at 1, grow to
    paid: Decimal  # what those payments add up to, without interest


class GrowthRates(NamedTuple):
    """How fast money grows under a model."""

    lump: Growth  # of a lump sum, in steps of one compounding period
    payments: Growth  # of the payments, in steps of one payment period


class _YearDates(NamedTuple):
    """The dates of one year, or of the first part of one."""

    compoundings_per_year: int
    payments_per_year: int
    in_advance: bool
    payment_count: int
    length: Fraction  # in years


class FactorCalculator:
    """Computes the factors for one search. Many of its models share a rate, so it caches their roots."""

    def __init__(self, plan: Plan) -> None:
        self._inflation = plan.inflation
        self._term = plan.term
        self._power = cache(_power)
        self._compounded = cache(compounded)
        self._grow_on_compounding_dates = cache(_grow_on_compounding_dates)

    def compute_term_factors(self, model: Model, years: Decimal | None = None) -> TermFactors:
        """Return the growth over the model's term, or over `years` with any part of a payment counted."""
        if years is None and model.counts_part_payment:
            years = as_decimal(model.term)
        if model.compounding == Compounding.NEVER or model.interim_interest is InterimInterest.NOTHING_EVER:
            lump, payments, paid = self._grow_at_simple_interest(model, years)
        else:
            lump, payments, paid = self._grow_at_compound_interest(model, years)

        kept = ONE - model.tax
        if model.tax_method is TaxMethod.GAIN_AT_END:
            lump = ONE + (lump - ONE) * kept
            payments = paid + (payments - paid) * kept
        elif model.tax_method is TaxMethod.BALANCE_AT_END:
            lump *= kept
            payments *= kept

        scale = model.payment_scale
        if model.rise_method is RiseMethod.FROM_THE_FIRST_YEAR:
            scale *= ONE + model.growth
        return TermFactors(lump, payments * scale, paid * scale)

    def compute_year_factors(
        self, model: Model, numerator: int, denominator: int
    ) -> tuple[YearFactors, Decimal]:
        """Return the growth over a fraction of a year (at most 1), and the payment's yearly rise factor."""
        rise_per_payment, rise_per_year = self._compute_rises(model)
        rates = self.compute_growth_rates(model)
        return self._grow_within_year(model, rates, rise_per_payment, numerator, denominator), rise_per_year

    def compute_deflator(self, model: Model) -> Decimal:
        """Return what the closing balance is divided by, to show it in today's money."""
        term = self._term
        match model.inflation_method:
            case InflationMethod.AT_END:
                return self._power(ONE + self._inflation, term.numerator, term.denominator)
            case InflationMethod.AT_END_MONTHLY:
                return self._power(ONE + self._inflation / 12, 12 * term.numerator, term.denominator)
            case InflationMethod.AT_END_AS_DISCOUNT:
                return ONE / self._power(ONE - self._inflation, term.numerator, term.denominator)
        return ONE

    def compute_growth_rates(self, model: Model) -> GrowthRates:
        """Return the growth of lump sums and of payments, for a model that compounds."""
        rate = self._compute_net_rate(model)
        if not -1 < rate < _MAX_NET_RATE:
            raise NoSolution(Reason.BALANCE_TOO_LARGE)
        per_year = model.frequency
        is_continuous = model.compounding == Compounding.CONTINUOUS
        # Continuous growth is held in monthly steps.
        steps = 12 if is_continuous else model.compounding
        is_separate = model.interim_interest in (
            InterimInterest.SEPARATE,
            InterimInterest.SEPARATE_FOR_A_YEAR,
        )

        if model.rate_is_effective:
            factor = self._power(ONE + rate, 1, steps)
        else:
            factor = self._compounded(rate, model.compounding).factor
        if model.rate_is_effective and is_separate:
            # Payments that compound separately divide up the nominal rate.
            rate = (ONE + rate).ln() if is_continuous else (factor - ONE) * steps

        if model.effective_rate_places:
            factor = self._power(_round_rate(factor**steps, model.effective_rate_places), 1, steps)
        if model.compounding_rate_places and not is_continuous:
            factor = _round_rate(factor, model.compounding_rate_places)
        payment_factor = ONE + rate / per_year if is_separate else self._power(factor, steps, per_year)

        drag = self._compute_drag(model)
        if drag != ONE:
            factor *= self._power(drag, 1, steps)
            payment_factor *= self._power(drag, 1, per_year)

        if not model.payment_rate_places:
            return GrowthRates(Growth(factor, steps), Growth(payment_factor, per_year))
        payments = Growth(_round_rate(payment_factor, model.payment_rate_places), per_year)
        if is_separate:
            return GrowthRates(Growth(_round_rate(factor, model.payment_rate_places), steps), payments)
        # A tool that rounds the rate for a payment period uses that rate for all the money.
        return GrowthRates(payments, payments)

    def _compute_net_rate(self, model: Model) -> Decimal:
        """Return the yearly rate, less whichever of tax, fee and inflation the model takes off the rate.

        At simple interest, what would otherwise be taken from the balance each year comes off the rate too.
        """
        is_simple = model.compounding == Compounding.NEVER
        fee = model.fee if model.fee_method is FeeMethod.FROM_RATE or is_simple else ZERO
        kept = ONE - model.tax if model.rate > 0 else ONE
        if model.tax_method is TaxMethod.FROM_RATE or (is_simple and model.tax_method is TaxMethod.EACH_YEAR):
            rate = model.rate * kept - fee
        elif model.tax_method is TaxMethod.FROM_RATE_AFTER_FEE:
            rate = (model.rate - fee) * kept
        else:
            rate = model.rate - fee
        rate *= model.rate_scale

        method = model.inflation_method
        if method is InflationMethod.REAL_QUOTED_RATE or (is_simple and method is InflationMethod.REAL_RATE):
            return (ONE + rate) / (ONE + self._inflation) - ONE
        if method is InflationMethod.SUBTRACTED:
            return rate - self._inflation
        return rate

    def _compute_drag(self, model: Model) -> Decimal:
        """Return what inflation, and a fee on the balance, multiply the balance by over a year."""
        drag = ONE / (ONE + self._inflation) if model.inflation_method is InflationMethod.REAL_RATE else ONE
        match model.fee_method:
            case FeeMethod.EVENLY:
                return drag * (ONE - model.fee)
            case FeeMethod.MONTHLY | FeeMethod.MONTHLY_AFTER_PAYMENT:
                return drag * (ONE - model.fee / 12) ** 12
            case FeeMethod.DIVIDED:
                return drag / (ONE + model.fee)
        return drag

    def _compute_rises(self, model: Model) -> tuple[Decimal, Decimal]:
        """Return the factors by which the payment rises: from one to the next within a year, and yearly."""
        if model.rise_method is RiseMethod.IN_TWELFTHS:
            per_payment = ONE + model.growth / model.frequency
            return per_payment, per_payment**model.frequency
        yearly = ONE + model.growth
        if model.rise_method is RiseMethod.SMOOTHLY:
            return self._power(yearly, 1, model.frequency), yearly
        return ONE, yearly

    def _grow_at_compound_interest(self, model: Model, years: Decimal | None) -> TermFactors:
        """Return the growth over the term, or over `years`, as a series of identical years."""
        rates = self.compute_growth_rates(model)
        rise_per_payment, rise = self._compute_rises(model)
        year = self._grow_within_year(model, rates, rise_per_payment, 1, 1)

        # `next_payment` is the size of the first payment after the whole years.
        if years is not None:
            lump = year.lump**years
            pot = lump if year.pot == year.lump else year.pot**years
            next_payment = ONE
            payments = year.payments * _growing_annuity(year.pot, pot, rise, years)
            paid = year.paid * _growing_annuity(ONE, ONE, rise, years)
        else:
            whole_years, remainder = divmod(model.term.numerator, model.term.denominator)
            lump = year.lump**whole_years
            pot = year.pot**whole_years
            next_payment = rise**whole_years
            payments = year.payments * geometric_sum(year.pot / rise, whole_years) * next_payment / rise
            paid = year.paid * geometric_sum(rise, whole_years)
            if remainder:
                rest = self._grow_within_year(
                    model, rates, rise_per_payment, remainder, model.term.denominator
                )
                lump *= rest.lump
                pot *= rest.pot
                payments = payments * rest.pot + next_payment * rest.payments
                paid += next_payment * rest.paid

        if paid and (model.extra_at_start or model.extra_at_end):
            period_growth = rates.payments.factor
            own_period_growth = period_growth if model.timing is Timing.BEGIN else ONE
            if model.extra_at_start > 0:
                payments += pot * own_period_growth
            elif model.extra_at_start < 0:
                payments -= pot * own_period_growth / period_growth
            if model.extra_at_end > 0:
                payments += next_payment
            elif model.extra_at_end < 0:
                payments -= next_payment / rise * own_period_growth
            paid += model.extra_at_start + model.extra_at_end * next_payment
        return TermFactors(lump, payments, paid)

    def _grow_within_year(
        self, model: Model, rates: GrowthRates, rise: Decimal, numerator: int, denominator: int
    ) -> YearFactors:
        """Return the growth over a fraction of a year, in which each payment is `rise` times the last."""
        factor, compoundings = rates.lump
        payment_factor, per_year = rates.payments
        in_advance = model.timing is Timing.BEGIN
        count, remainder = divmod(numerator * per_year, denominator)
        if in_advance and remainder:
            count += 1
        paid = geometric_sum(rise, count)

        waits_for_dates = model.interim_interest in (InterimInterest.SIMPLE, InterimInterest.NOTHING)
        if waits_for_dates and model.compounding != Compounding.CONTINUOUS:
            dates = _YearDates(compoundings, per_year, in_advance, count, Fraction(numerator, denominator))
            earns_simple_interest = model.interim_interest is InterimInterest.SIMPLE
            lump, level_payments = self._grow_on_compounding_dates(factor, dates, earns_simple_interest)
            pot = lump
            payments = level_payments * paid / count if count else ZERO
        else:
            lump = self._power(factor, numerator * compoundings, denominator)
            pot = self._power(payment_factor, numerator * per_year, denominator)
            # The last payment grows for `wait / denominator` of a period.
            last_payment_at = count - 1 if in_advance else count
            wait = numerator * per_year - last_payment_at * denominator
            at_last_payment = geometric_sum(payment_factor / rise, count) * rise ** (count - 1)
            payments = at_last_payment * self._power(payment_factor, wait, denominator)

        if model.timing is Timing.HALF_THE_INTEREST:
            payments *= (ONE + payment_factor) / 2
        elif model.timing is Timing.HALF_THE_TIME:
            payments *= self._power(payment_factor, 1, 2)
        elif model.timing is Timing.ONE_COMPOUNDING_EARLY:
            payments *= factor
        if model.interim_interest is InterimInterest.SEPARATE_FOR_A_YEAR:
            pot = lump

        if model.fee_method is FeeMethod.MONTHLY_AFTER_PAYMENT and not in_advance:
            payments *= ONE - model.fee / 12
        if model.fee_method is FeeMethod.YEAR_END:
            kept = ONE - model.fee * numerator / denominator
            lump *= kept
            pot *= kept
            payments *= kept
        if model.tax_method is TaxMethod.EACH_YEAR:
            kept = ONE - model.tax
            lump = ONE + (lump - ONE) * kept
            pot = ONE + (pot - ONE) * kept
            payments = paid + (payments - paid) * kept
        return YearFactors(lump, pot, payments, paid)

    def _grow_at_simple_interest(self, model: Model, years: Decimal | None) -> TermFactors:
        """Return the growth over the term, or over `years`, when interest never earns interest."""
        rate = self._compute_net_rate(model._replace(compounding=Compounding.NEVER))
        per_year = model.frequency
        _, rise = self._compute_rises(model)
        lead = _PAYMENT_LEAD.get(model.timing, ONE / 2)
        if years is None:
            years = as_decimal(model.term)
            periods = model.term * per_year
            payments_left = Decimal(ceil(periods) if model.timing is Timing.BEGIN else floor(periods))
        else:
            payments_left = years * per_year
        if rise != ONE and years > _MAX_SIMPLE_YEARS:
            raise NoSolution(Reason.TOO_MANY_DATES)

        # Payments of one size are added up together: all of them at once, or a year's at a time if they rise.
        paid = ZERO
        amount_years = ZERO  # each payment times the years for which it is held
        payment = ONE
        years_left = years
        while payments_left > 0:
            count = payments_left if rise == ONE else min(payments_left, Decimal(per_year))
            average_years_held = years_left - ((count + 1) / 2 - lead) / per_year
            paid += payment * count
            amount_years += payment * count * average_years_held
            payments_left -= count
            payment *= rise
            years_left -= 1

        is_flat_rate = model.interim_interest is InterimInterest.NOTHING_EVER
        payments = paid if is_flat_rate else paid + rate * amount_years
        return TermFactors(ONE + rate * years, payments, paid)


def _power(factor: Decimal, numerator: int, denominator: int) -> Decimal:
    """Return `factor` to a fractional power. Raise NoSolution if the factor is absurdly large or small."""
    if not _MIN_FACTOR < factor < _MAX_FACTOR:
        raise NoSolution(Reason.BALANCE_TOO_LARGE)
    return Growth(factor, 1).power(numerator, denominator)


def _round_rate(factor: Decimal, places_of_percent: int) -> Decimal:
    """Return the growth factor whose rate, as a percentage, is rounded to so many decimals."""
    return ONE + rounded(factor - ONE, places_of_percent + 2)


def _growing_annuity(factor: Decimal, factor_over_term: Decimal, rise: Decimal, years: Decimal) -> Decimal:
    """Return what yearly amounts grow to, if they start at 1 and are multiplied by `rise` each year.

    `years` need not be whole. `factor_over_term` is `factor ** years`, which the caller already has.
    """
    if abs(factor - rise) < _FACTOR_NOISE:
        return years * factor_over_term / factor
    rise_over_term = ONE if rise == ONE else rise**years
    return (factor_over_term - rise_over_term) / (factor - rise)


def _grow_on_compounding_dates(
    factor: Decimal, dates: _YearDates, earns_simple_interest: bool
) -> tuple[Decimal, Decimal]:
    """Return what 1, and level payments of 1, grow to if a payment compounds only from a compounding date.

    Until that date it earns simple interest or nothing. Times here are in compounding periods.
    """
    per_year = dates.payments_per_year
    length = dates.length * dates.compoundings_per_year
    last_date, stub = divmod(length, 1)
    interim_rate = factor - ONE if earns_simple_interest else ZERO
    if earns_simple_interest:
        stub_growth = ONE + interim_rate * as_decimal(stub)
    else:
        stub_growth = _power(factor, stub.numerator, stub.denominator)

    balance = ZERO  # of the payments that have reached a compounding date, as at `balance_date`
    balance_date = 0
    in_stub = ZERO  # the payments made after the last compounding date, with their interest
    first_period = 0 if dates.in_advance else 1
    for period in range(first_period, first_period + dates.payment_count):
        # The payment is made at `time / per_year`, which is `wait / per_year` before the next date.
        time = period * dates.compoundings_per_year
        wait = -time % per_year
        next_date = (time + wait) // per_year
        if next_date > last_date:
            in_stub += ONE + interim_rate * as_decimal(length - Fraction(time, per_year))
        else:
            balance = balance * factor ** (next_date - balance_date) + ONE + interim_rate * wait / per_year
            balance_date = next_date
    lump = factor**last_date * stub_growth
    return lump, balance * factor ** (last_date - balance_date) * stub_growth + in_stub
