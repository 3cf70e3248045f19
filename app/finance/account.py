"""A plan's balance at any moment, in closed form: the cost does not depend on the term."""

from decimal import Decimal, getcontext
from fractions import Fraction

from .arithmetic import DIGITS, ONE, ZERO, as_decimal, precise
from .plan import MAX_BALANCE, Plan
from .rates import Growth, Rates, Time, rates_of
from .refusal import Reason, Refusal

# A long loan's two parts can be vast and still cancel. Past this, the digits needed cost too much.
_MAX_PART = Decimal("1e200")
# Most plans stay under this size, and keep the same margin with fewer digits.
_ORDINARY, _ORDINARY_DIGITS = Decimal("1e11"), DIGITS - 19


class _RisingPayments:
    """Whole years of a payment that starts at 1 and rises each year: a growing annuity of yearly sums."""

    def __init__(self, plan: Plan, growth: Growth) -> None:
        self._per_year = plan.frequency
        self._rise = Growth(ONE + plan.growth, 1)
        self._lead = Growth(growth.factor**plan.frequency / self._rise.factor, 1)
        self._scale = growth.annuity(plan.frequency) / self._rise.factor

    def after(self, years: int) -> tuple[Decimal, Decimal, Decimal]:
        """What the payments are worth, what they sum to, and the payment next due."""
        paid, next_payment = self._per_year * self._rise.annuity(years), self._rise.factor**years
        return self._scale * self._lead.annuity(years) * next_payment, paid, next_payment


class Account:
    """Use it in the Decimal context that it was made in: `precise(account.digits)`."""

    def __init__(self, plan: Plan, rates: Rates | None = None) -> None:
        self.plan = plan
        self.rates = rates or rates_of(plan)
        self.digits = getcontext().prec
        self._rising = _RisingPayments(plan, self.rates.payment) if plan.growth else None

    def payments_by(self, time: Time) -> int:
        """How many payment dates have passed."""
        numerator, denominator = time.as_integer_ratio()
        whole, rest = divmod(numerator * self.plan.frequency, denominator)
        return whole + 1 if rest and self.plan.in_advance else whole

    def payment_date(self, number: int) -> Fraction:
        return Fraction(number - self.plan.in_advance, self.plan.frequency)

    def periods_since_payment(self, time: Time) -> Fraction:
        """From the last payment due to `time`: 0 or 1, unless there is a part period."""
        return (time - self.payment_date(self.payments_by(time))) * self.plan.frequency

    def payment(self, number: int) -> Decimal:
        return self.plan.pmt * (ONE + self.plan.growth) ** ((number - 1) // self.plan.frequency)

    def paid(self, count: int) -> Decimal:
        """The sum of the first `count` payments, for a first payment of 1."""
        if not self._rising:
            return Decimal(count)
        years, rest = divmod(count, self.plan.frequency)
        _, paid, next_payment = self._rising.after(years)
        return paid + rest * next_payment

    def annuity(self, count: int) -> Decimal:
        """What `count` payments are worth on the date of the last, for a first payment of 1."""
        growth = self.rates.payment
        if not self._rising:
            return growth.annuity(count)
        years, rest = divmod(count, self.plan.frequency)
        worth, _, next_payment = self._rising.after(years)
        if not rest:
            return worth
        latest = growth.annuity(rest)
        return worth * (ONE + latest * growth.rate) + next_payment * latest

    def lump_factor(self, time: Time) -> Decimal:
        return self.rates.compounding.over(time)

    def payments_factor(self, time: Time, count: int | None = None) -> Decimal:
        """What the payments due by `time` (or `count` of them) are then worth, for a first payment of 1."""
        plan, (numerator, denominator) = self.plan, time.as_integer_ratio()
        due, since_last = divmod(numerator * plan.frequency, denominator)
        if plan.in_advance:
            due, since_last = (due + 1, since_last) if since_last else (due, denominator)
        worth = self.annuity(due if count is None else count)
        if since_last == denominator:
            return worth * self.rates.payment.factor
        return worth * self.rates.payment.power(since_last, denominator) if since_last else worth

    def fractional_factor(self) -> Decimal:
        """The payments factor that a spreadsheet gets by putting a fractional N in the annuity formula."""
        payment, plan = self.rates.payment, self.plan
        if not payment.rate:
            return as_decimal(plan.term * plan.frequency)
        factor = (payment.over(plan.term) - ONE) / payment.rate
        return factor * payment.factor if plan.in_advance else factor

    def parts(self, time: Time) -> tuple[Decimal, Decimal]:
        """What the starting amount and the payments have each grown to."""
        plan = self.plan
        return (
            plan.pv * self.rates.compounding.over(time) if plan.pv else ZERO,
            plan.pmt * self.payments_factor(time) if plan.pmt else ZERO,
        )

    def balance(self, time: Time) -> Decimal:
        lump, payments = self.parts(time)
        return lump + payments

    def size(self, time: Time) -> Decimal:
        """How large the figures get before they cancel."""
        lump, payments = self.parts(time)
        return abs(lump) + abs(payments)


def digits_for(size: Decimal) -> int:
    """The precision that keeps a sum of figures of this size right to the cent."""
    if size > _MAX_PART:
        raise Refusal(Reason.BALANCE_TOO_LARGE)
    return DIGITS + max(size, MAX_BALANCE).adjusted() - MAX_BALANCE.adjusted()


def run(plan: Plan) -> tuple[Account, Decimal]:
    """The plan's account at the precision it needs, and its closing balance, if within the limit."""
    with precise(_ORDINARY_DIGITS):
        account = Account(plan)
        lump, payments = account.parts(plan.term)
        size = abs(lump) + abs(payments)
        if size <= _ORDINARY and abs(plan.pv) + abs(plan.pmt) <= _ORDINARY:
            return account, lump + payments
    with precise(digits_for(size)):
        account = Account(plan)
        closing = account.balance(plan.term)
        # Parts past the limit can take the balance past it and back, so look along the way too.
        along_the_way = (plan.term * step // 32 for step in range(32 if size > MAX_BALANCE else 0))
        if abs(closing) > MAX_BALANCE or any(
            abs(account.balance(time)) > MAX_BALANCE for time in along_the_way
        ):
            raise Refusal(Reason.BALANCE_TOO_LARGE)
        return account, closing
