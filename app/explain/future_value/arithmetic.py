"""What money grows to under a model. A year's dates repeat, so one is worked and the rest is a series."""

from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from ...finance.arithmetic import ONE, ZERO, as_decimal, geometric_sum, rounded
from ...finance.future_value.plan import NoSolution, Plan, Reason
from ...finance.rates import Compounding, Growth, compounded
from .model import Between, Charging, Deflating, Model, Rising, Taxing, Timing

# Outside these a rate is of no calculator's making, and its roots cannot be found.
_LEAST, _MOST = Decimal("1e-60"), Decimal("1e60")
_MOST_SIMPLE_YEARS = 100


class Factors(NamedTuple):
    lump: Decimal  # what a starting amount of 1 grows to
    payments: Decimal  # and payments of 1
    total: Decimal  # what those payments sum to


class Pace(NamedTuple):
    """A model's growth."""

    compounding: Growth
    payment: Growth


class Part(NamedTuple):
    """A year, or what is left after the whole years."""

    lump: Decimal
    pot: Decimal  # the growth of earlier payments
    payments: Decimal
    total: Decimal


class Arithmetic:
    """One search's arithmetic. Many of its models share a rate, so roots are remembered until it ends."""

    def __init__(self, plan: Plan) -> None:
        self.inflation, self._term = plan.inflation, plan.term
        self._power, self._compounded, self._waiting = cache(_power), cache(compounded), cache(_waiting)

    def factors(self, model: Model, years: Decimal | None = None) -> Factors:
        """Over the model's term; or, given `years`, over that many with part payments counted."""
        if years is None and model.is_fractional:
            years = as_decimal(model.term)
        if model.compounding == Compounding.NEVER or model.between is Between.NOTHING_EVER:
            lump, payments, total = self._simple(model, years)
        else:
            lump, payments, total = self._compound(model, years)
        kept = ONE - model.tax
        if model.taxing is Taxing.GAIN_AT_END:
            lump, payments = ONE + (lump - ONE) * kept, total + (payments - total) * kept
        elif model.taxing is Taxing.ALL_AT_END:
            lump, payments = lump * kept, payments * kept
        scale = (
            model.scale * (ONE + model.growth) if model.rising is Rising.FROM_THE_FIRST_YEAR else model.scale
        )
        return Factors(lump, payments * scale, total * scale)

    def part(self, model: Model, over: int, under: int) -> tuple[Part, Decimal]:
        """For over/under of a year, which is at most all of it; and what the payment rises by in a year."""
        each, rise = self._rises(model)
        return self._part(model, self.pace(model), each, over, under), rise

    def prices(self, model: Model) -> Decimal:
        """What the closing balance is divided by, to show it in today's money."""
        term = self._term
        match model.deflating:
            case Deflating.AT_END:
                return self._power(ONE + self.inflation, term.numerator, term.denominator)
            case Deflating.AT_END_MONTHLY:
                return self._power(ONE + self.inflation / 12, 12 * term.numerator, term.denominator)
            case Deflating.AT_END_AS_DISCOUNT:
                return ONE / self._power(ONE - self.inflation, term.numerator, term.denominator)
        return ONE

    def pace(self, model: Model) -> Pace:
        rate, times, per_year = self._net_rate(model), model.compounding, model.frequency
        steps, is_separate = times or 12, model.between in (Between.SEPARATE, Between.SEPARATE_FOR_A_YEAR)
        if not -1 < rate < 100:
            raise NoSolution(Reason.BALANCE_TOO_LARGE)
        if model.is_effective:
            factor = self._power(ONE + rate, 1, steps)
            rate = (factor - ONE) * times if times else (ONE + rate).ln() if is_separate else rate
        else:
            factor = self._compounded(rate, times).factor
        if model.effective_rate_places:
            factor = self._power(_rounded(factor**steps, model.effective_rate_places), 1, steps)
        if model.compounding_rate_places and times != Compounding.CONTINUOUS:
            factor = _rounded(factor, model.compounding_rate_places)
        step = ONE + rate / per_year if is_separate else self._power(factor, steps, per_year)
        if (drag := self._drag(model)) != ONE:
            factor, step = factor * self._power(drag, 1, steps), step * self._power(drag, 1, per_year)
        payment = Growth(step, per_year)
        if not model.payment_rate_places:
            return Pace(Growth(factor, steps), payment)
        payment = Growth(_rounded(step, model.payment_rate_places), per_year)
        return Pace(
            Growth(_rounded(factor, model.payment_rate_places), steps) if is_separate else payment, payment
        )

    def _net_rate(self, model: Model) -> Decimal:
        is_simple = model.compounding == Compounding.NEVER
        fee = model.fee if model.charging is Charging.RATE or is_simple else ZERO
        kept = ONE - model.tax if model.rate > 0 else ONE
        if model.taxing is Taxing.RATE or (is_simple and model.taxing is Taxing.EACH_YEAR):
            rate = model.rate * kept - fee
        else:
            rate = (model.rate - fee) * (kept if model.taxing is Taxing.RATE_AFTER_FEE else ONE)
        rate *= model.rate_scale
        if model.deflating is Deflating.REAL_QUOTED_RATE or (
            is_simple and model.deflating is Deflating.REAL_RATE
        ):
            return (ONE + rate) / (ONE + self.inflation) - ONE
        return rate - self.inflation if model.deflating is Deflating.SUBTRACTED else rate

    def _drag(self, model: Model) -> Decimal:
        """What a fee on the balance, or inflation, multiplies by in the course of a year."""
        drag = ONE / (ONE + self.inflation) if model.deflating is Deflating.REAL_RATE else ONE
        match model.charging:
            case Charging.EVENLY:
                return drag * (ONE - model.fee)
            case Charging.MONTHLY | Charging.MONTHLY_AFTER_PAYMENT:
                return drag * (ONE - model.fee / 12) ** 12
            case Charging.DIVIDED:
                return drag / (ONE + model.fee)
        return drag

    def _rises(self, model: Model) -> tuple[Decimal, Decimal]:
        """From one payment to the next within a year, and from one year to the next."""
        if model.rising is Rising.IN_TWELFTHS:
            each = ONE + model.growth / model.frequency
            return each, each**model.frequency
        yearly = ONE + model.growth
        return self._power(yearly, 1, model.frequency) if model.rising is Rising.SMOOTHLY else ONE, yearly

    def _compound(self, model: Model, years: Decimal | None) -> Factors:
        pace, (each, rise) = self.pace(model), self._rises(model)
        year = self._part(model, pace, each, 1, 1)
        if years is not None:
            lump = year.lump**years
            pot = lump if year.pot == year.lump else year.pot**years
            payments, total = (
                year.payments * _series(year.pot, pot, rise, years),
                year.total * _series(ONE, ONE, rise, years),
            )
            last = ONE
        else:
            whole, over = divmod(model.term.numerator, model.term.denominator)
            lump, pot, last = year.lump**whole, year.pot**whole, rise**whole
            payments = year.payments * geometric_sum(year.pot / rise, whole) * last / rise
            total = year.total * geometric_sum(rise, whole)
            if over:
                rest = self._part(model, pace, each, over, model.term.denominator)
                lump, pot = lump * rest.lump, pot * rest.pot
                payments, total = payments * rest.pot + last * rest.payments, total + last * rest.total
        if total and (model.extra_at_start or model.extra_at_end):
            step = pace.payment.factor
            wait = step if model.timing is Timing.BEGIN else ONE
            payments += {0: ZERO, 1: pot * wait, -1: -pot * wait / step}[model.extra_at_start]
            payments += {0: ZERO, 1: last, -1: -last / rise * wait}[model.extra_at_end]
            total += model.extra_at_start + model.extra_at_end * last
        return Factors(lump, payments, total)

    def _part(self, model: Model, pace: Pace, each: Decimal, over: int, under: int) -> Part:
        """For over/under of a year, with payments that rise by `each`."""
        (factor, times), (step, per_year) = pace
        in_advance = model.timing is Timing.BEGIN
        paid = -(-over * per_year // under) if in_advance else over * per_year // under
        total = geometric_sum(each, paid)
        if model.between in (Between.SIMPLE, Between.NOTHING) and model.compounding != Compounding.CONTINUOUS:
            dates = _Dates(times, per_year, in_advance, paid, Fraction(over, under))
            lump, payments = self._waiting(factor, dates, model.between is Between.SIMPLE)
            pot, payments = lump, payments * total / paid if paid else ZERO
        else:
            lump, pot = self._power(factor, over * times, under), self._power(step, over * per_year, under)
            wait = over * per_year - (paid - in_advance) * under
            payments = geometric_sum(step / each, paid) * each ** (paid - 1) * self._power(step, wait, under)
        if model.timing is Timing.HALF_THE_INTEREST:
            payments *= (ONE + step) / 2
        elif model.timing is Timing.HALF_THE_TIME:
            payments *= self._power(step, 1, 2)
        elif model.timing is Timing.ONE_COMPOUNDING_EARLY:
            payments *= factor
        if model.between is Between.SEPARATE_FOR_A_YEAR:
            pot = lump
        if model.charging is Charging.MONTHLY_AFTER_PAYMENT and not in_advance:
            payments *= ONE - model.fee / 12
        if model.charging is Charging.YEAR_END:
            kept = ONE - model.fee * over / under
            lump, pot, payments = lump * kept, pot * kept, payments * kept
        if model.taxing is Taxing.EACH_YEAR:
            kept = ONE - model.tax
            lump, pot, payments = (
                ONE + (lump - ONE) * kept,
                ONE + (pot - ONE) * kept,
                total + (payments - total) * kept,
            )
        return Part(lump, pot, payments, total)

    def _simple(self, model: Model, years: Decimal | None) -> Factors:
        """No compounding at all. On a flat-rate loan the payments do not even save interest."""
        rate, per_year, (_, rise) = (
            self._net_rate(model._replace(compounding=Compounding.NEVER)),
            model.frequency,
            self._rises(model),
        )
        lead = {Timing.END: ZERO, Timing.BEGIN: ONE}.get(model.timing, ONE / 2)
        if years is None:
            years, periods = as_decimal(model.term), model.term * per_year
            left = Decimal(-(-periods // 1) if lead == 1 else periods // 1)
        else:
            left = years * per_year
        total, held, amount, remaining = ZERO, ZERO, ONE, years
        if rise != ONE and years > _MOST_SIMPLE_YEARS:
            raise NoSolution(Reason.TOO_MANY_DATES)
        while left > 0:
            paid = left if rise == ONE else min(left, Decimal(per_year))
            total += amount * paid
            held += amount * paid * (remaining - ((paid + 1) / 2 - lead) / per_year)
            left, amount, remaining = left - paid, amount * rise, remaining - 1
        return Factors(
            ONE + rate * years, total if model.between is Between.NOTHING_EVER else total + rate * held, total
        )


def _power(factor: Decimal, over: int, under: int) -> Decimal:
    if not _LEAST < factor < _MOST:
        raise NoSolution(Reason.BALANCE_TOO_LARGE)
    return Growth(factor, 1).power(over, under)


def _rounded(factor: Decimal, places_of_percent: int) -> Decimal:
    return ONE + rounded(factor - ONE, places_of_percent + 2)


def _series(factor: Decimal, grown: Decimal, rise: Decimal, years: Decimal) -> Decimal:
    """Yearly amounts from 1, for any number of years. `grown` is `factor` to that power."""
    if abs(factor - rise) < Decimal("1e-14"):
        return years * grown / factor
    return (grown - (rise**years if rise != ONE else ONE)) / (factor - rise)


class _Dates(NamedTuple):
    compoundings: int
    per_year: int
    in_advance: bool
    payments: int
    length: Fraction


def _waiting(factor: Decimal, dates: _Dates, is_simple: bool) -> tuple[Decimal, Decimal]:
    """What 1 and payments of 1 grow to when interest compounds only on compounding dates."""
    times, per_year, in_advance, payments, length = dates
    last, stub = divmod(length * times, 1)
    rate = factor - ONE if is_simple else ZERO
    tail = ONE + rate * as_decimal(stub) if is_simple else _power(factor, stub.numerator, stub.denominator)
    grown, unadded, reached = ZERO, ZERO, 0
    for number in range(1, payments + 1):
        # In compounding periods, the payment falls `wait / per_year` before date number `date`.
        position = (number - in_advance) * times
        date, wait = -(-position // per_year), -position % per_year
        if date > last:
            unadded += ONE + rate * as_decimal(length * times - Fraction(position, per_year))
        else:
            grown, reached = grown * factor ** (date - reached) + ONE + rate * wait / per_year, date
    return factor**last * tail, grown * factor ** (last - reached) * tail + unadded
