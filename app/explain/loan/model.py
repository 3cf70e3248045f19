"""How a lender or a tool works a loan: as another loan of ours, and what our form cannot say."""

from decimal import Decimal
from enum import Enum, auto
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from ...finance.arithmetic import ONE, ZERO, decimal_context, fraction_of_period_to_zero, rounded
from ...finance.dates import DayCount
from ...finance.loan.amortization import Amortization, Installment, amortize, round_payment, unrounded_payment
from ...finance.loan.apr import effective_apr, us_apr
from ...finance.loan.periods import Periods, PresentValues
from ...finance.loan.plan import ChangeKind, Loan, NoSolution, Rounding, Unknown
from ...finance.loan.solve import solve_agreement
from ...report.sentences import Sentences
from ..problem import Figure, Figures, Unit, WorkBudget

# The figures of a loan that people quote.


_sentences = Sentences("loan/conventions.txt")

PAYMENT = Figure("payment", "payment", 0.5)
LATER_PAYMENT = Figure("payment", "payment after the change", 0.3)
LAST = Figure("last_payment", "last payment", 0.1)
AMOUNT = Figure("amount", "amount borrowed", 0)
INTEREST = Figure("interest", "total interest", 0.7)
TOTAL = Figure("total_paid", "total paid", 0.5)
SAVED = Figure("interest_saved", "interest saved", 0.7)
COUNT = Figure("payments", "number of payments", 0.2, Unit.COUNT)
TIME = Figure("payments", "time to repay", 0.05, Unit.YEARS)
COUNT_SAVED = Figure("payments_saved", "number of payments saved", 0.1, Unit.COUNT)
RATE = Figure("rate", "rate", 0, Unit.PERCENT)
APR = Figure("apr", "APR", 0.2, Unit.PERCENT)
EFFECTIVE_APR = Figure("effective_apr", "effective APR", 0.1, Unit.PERCENT)

FINANCE_CHARGE = INTEREST.make_variant(_sentences.fees_as_interest(), 0.3)
TOTAL_BEFORE_FEES = TOTAL.make_variant(_sentences.total_before_fees(), 0.3)
TOTAL_BEFORE_OVERPAYMENTS = TOTAL.make_variant(_sentences.total_before_overpayments(), 0.03)
PERIOD_RATE = RATE.make_variant(_sentences.rate_for_a_period(), 0.1)
AVERAGE_APR = APR.make_variant(_sentences.average_apr(), 0.03)

ANSWERS = dict(zip(Unknown, (PAYMENT, AMOUNT, COUNT, RATE, LAST), strict=True))


class Setting(Enum):
    """How the payment is found."""

    LEVEL = auto()
    ON_EQUAL_PERIODS = auto()  # though interest is then charged by the day
    BALLOON_ON_TOP = auto()
    FLAT = auto()
    IN_ADVANCE = auto()


class Cents(Enum):
    """What is rounded."""

    ALL = auto()
    NOTHING = auto()
    PAYMENT = auto()
    WHOLE_PAYMENT = auto()  # to the nearest whole unit


class Last(Enum):
    """How the last payment counts towards the totals."""

    AS_OWED = auto()
    IN_FULL = auto()
    AS_A_FRACTION = auto()
    NOT_AT_ALL = auto()
    AT_THE_TERM = auto()  # every payment of the term is counted, with no schedule


class Lender(NamedTuple):
    loan: Loan
    setting: Setting = Setting.LEVEL
    # The payment is that of a loan with so many payments a year, divided into so many parts.
    part_of: tuple[int, Decimal] | None = None
    cents: Cents = Cents.ALL
    last: Last = Last.AS_OWED


def regrouped(loan: Loan, per_year: int) -> Loan:
    """The same loan in equal periods of another length."""
    ratio = Fraction(per_year, loan.frequency)

    def amount(each: Decimal) -> Decimal:
        return rounded(each * ratio.denominator / ratio.numerator, loan.places)

    payments = max(round(loan.payments * ratio), 1) if loan.payments else 0
    return loan._replace(
        frequency=per_year,
        payments=payments,
        interest_only=min(round(loan.interest_only * ratio), max(payments - 1, 0)),
        payment=amount(loan.payment),
        first=None,
        day_count=DayCount.EQUAL,
        changes=tuple(
            it._replace(amount=amount(it.amount)) if it.kind is ChangeKind.EXTRA else it
            for it in loan.changes
        ),
    )


# A loan's figures under any lender's conventions. Our own engine walks it, and the totals follow.


_UNROUNDED_PLACES, _APR_DIGITS = 12, 26
# In rows of a schedule.
_DATE_STEPS, _RATE_STEPS, _APR_STEPS = 2, 4, 500


class _Run(NamedTuple):
    """What is kept of a walk."""

    payments: list[Decimal]  # without overpayments
    interest: Decimal
    overpaid: Decimal
    last_row: Installment
    last_made: Decimal
    last_due: Decimal  # in full
    later: Figures


class _Paid(NamedTuple):
    total: Decimal
    payments: Decimal
    last: Decimal


class Arithmetic:
    """One search's arithmetic. Many lenders share a schedule, so each is remembered until it ends."""

    def __init__(self, steps: int) -> None:
        self._ration = WorkBudget(steps)
        self._periods_of, self._level = cache(self._new_periods), cache(self._find_level)
        self._settled, self._walk = cache(self._settle), cache(self._new_walk)

    def payment(self, lender: Lender) -> Figures:
        """Of a loan that is solved for a level payment. A tool's own rounding for display is left to do."""
        is_plain = lender.loan.rounding is Rounding.NEAREST
        return {PAYMENT: self.agreed(lender._replace(cents=Cents.NOTHING) if is_plain else lender).payment}

    def totals(self, lender: Lender) -> Figures:
        loan = self.agreed(lender)
        paid = self._paid(loan, lender.last)
        interest = paid.total - loan.debt
        found = {
            INTEREST: interest,
            TOTAL: paid.total + loan.paid_fees,
            LAST: paid.last,
        }
        found |= {COUNT: paid.payments, TIME: paid.payments / loan.frequency}
        if loan.fees:
            found[FINANCE_CHARGE] = interest + loan.fees
        if loan.paid_fees:
            found[TOTAL_BEFORE_FEES] = paid.total
        if loan.solve is Unknown.AMOUNT:
            found[AMOUNT] = loan.amount
        elif loan.solve is Unknown.RATE:
            found |= {RATE: loan.rate * 100, PERIOD_RATE: loan.rate * 100 / loan.frequency}
        elif loan.solve is Unknown.BALLOON and lender.setting is Setting.BALLOON_ON_TOP:
            found[LAST] -= loan.payment
        elif loan.solve is Unknown.PAYMENT and not has_level_payment(loan):
            first = loan.interest_only if loan.interest_only < loan.payments else 0
            payments = self._walk(loan._replace(changes=())).payments
            found[PAYMENT] = payments[min(first, len(payments) - 1)]
        return found | self._of_changes(loan, lender.last, paid) if loan.changes else found

    def aprs(self, lender: Lender) -> Figures:
        loan = self.agreed(lender).without_overpayments()
        is_by_formula = lender.last is Last.AT_THE_TERM
        payments = _by_formula(loan) if is_by_formula else self._walk(loan).payments
        received, periods = loan.amount - loan.paid_fees, self._periods(loan)
        self._ration.spend(_APR_STEPS + 3 * len(set(payments)))
        with decimal_context(_APR_DIGITS):
            rates = {APR: us_apr(payments, received, periods)}
            if (effective := effective_apr(payments, received, periods)) is not None:
                rates[EFFECTIVE_APR] = effective
        rates[AVERAGE_APR] = (sum(payments) - received) / loan.amount * loan.frequency / len(payments)
        return {figure: rate * 100 for figure, rate in rates.items()}

    def agreed(self, lender: Lender) -> Loan:
        """With its unknown filled in. Raises ArithmeticError if it has none."""
        loan, is_on_top = lender.loan, lender.setting is Setting.BALLOON_ON_TOP and lender.loan.balloon
        places = _UNROUNDED_PLACES if lender.cents in (Cents.NOTHING, Cents.PAYMENT) else loan.places
        try:
            if loan.solve is Unknown.PAYMENT:
                loan = loan._replace(payment=_as_rounded(self._payment(lender), lender))
            loan = loan._replace(places=places, balloon=loan.balloon + (loan.payment if is_on_top else 0))
            if loan.solve not in (Unknown.PAYMENT, Unknown.TIME):
                plain = loan._replace(changes=())
                loan = _flat(loan) if lender.setting is Setting.FLAT else self._settled(plain)
        except NoSolution as error:
            raise ArithmeticError from error
        return loan._replace(changes=lender.loan.changes)

    def _payment(self, lender: Lender) -> Decimal:
        loan = lender.loan._replace(changes=(), rounding=Rounding.NEAREST)
        if loan.interest_only == loan.payments:
            return ZERO
        if lender.part_of:
            per_year, parts = lender.part_of
            return self._level(regrouped(loan, per_year), lender.setting) / parts
        return self._level(loan, lender.setting)

    def _find_level(self, loan: Loan, setting: Setting) -> Decimal:
        if setting is Setting.FLAT:
            return loan.debt * (ONE / loan.payments + loan.rate / loan.frequency)
        if setting is Setting.ON_EQUAL_PERIODS:
            loan = regrouped(loan, loan.frequency)
        self._ration.spend(20 + loan.payments // 10)
        has_balloon = bool(loan.balloon) and setting is not Setting.BALLOON_ON_TOP
        worth = PresentValues(self._periods(loan), loan.rate, has_balloon=has_balloon)
        payment = unrounded_payment(loan, worth, loan.debt, loan.interest_only)
        return payment / (ONE + worth.rates[-1]) if setting is Setting.IN_ADVANCE else payment

    def _settle(self, loan: Loan) -> Loan:
        dates = _DATE_STEPS * (loan.day_count is not DayCount.EQUAL)
        self._ration.spend(100 + loan.payments * (1 + dates + _RATE_STEPS * (loan.solve is Unknown.RATE)))
        return solve_agreement(loan).loan

    def _periods(self, loan: Loan) -> Periods:
        calendar = Loan(
            start=loan.start, first=loan.first, day_count=loan.day_count, rate_type=loan.rate_type
        )
        return self._periods_of(calendar._replace(payments=loan.max_payments, frequency=loan.frequency))

    def _new_periods(self, loan: Loan) -> Periods:
        self._ration.charge(loan.payments * _DATE_STEPS * (loan.day_count is not DayCount.EQUAL))
        return Periods(loan)

    def _new_walk(self, loan: Loan) -> _Run:
        rates = sum(change.kind is ChangeKind.RATE for change in loan.changes)
        periods = self._periods(loan)
        self._ration.spend(20 + loan.max_payments * (len(loan.changes) + 1 + 4 * rates) // 20)
        try:
            walked = amortize(loan, periods)
        except NoSolution as error:
            raise ArithmeticError from error
        self._ration.charge(len(walked.rows) * (3 if loan.overpaying_lowers else 1))
        if (last := walked.rows[-1]).closing:
            raise ArithmeticError
        count, payments = len(walked.rows), [row.payment for row in walked.rows]
        is_balloon = loan.balloon and count == loan.payments
        due = loan.balloon if is_balloon else last.agreed + walked.changes.overpayments.get(count, ZERO)
        overpaid, later = (walked.overpaid, later_payment(loan, walked)) if loan.changes else (ZERO, {})
        return _Run(payments, walked.interest, overpaid, last, walked.last_payment, due, later)

    def _paid(self, loan: Loan, last: Last) -> _Paid:
        if last is Last.AT_THE_TERM:
            payments = _by_formula(loan)
            return _Paid(sum(payments, ZERO), Decimal(len(payments)), payments[-1])
        run = self._walk(loan)
        count, row, made, full = len(run.payments), run.last_row, run.last_made, run.last_due
        before = loan.debt + run.interest - made
        if last is Last.IN_FULL:
            return _Paid(before + full, Decimal(count), full)
        if last is Last.AS_A_FRACTION:
            share = fraction_of_period_to_zero(row.opening, made - full, ONE + row.interest / row.opening)
            return _Paid(before + share * full, count - 1 + share, share * full)
        if last is Last.NOT_AT_ALL and made < full:
            return _Paid(before + made - row.interest, Decimal(count - 1), full)
        return _Paid(before + made, Decimal(count), made)

    def _of_changes(self, loan: Loan, last: Last, paid: _Paid) -> Figures:
        walked = self._walk(loan)
        found = dict(walked.later)
        if overpaid := walked.overpaid:
            found[TOTAL_BEFORE_OVERPAYMENTS] = paid.total - overpaid
            try:
                plain = self._paid(loan.without_overpayments(), last)
            except ArithmeticError:
                return found
            found |= {
                SAVED: plain.total - paid.total,
                COUNT_SAVED: plain.payments - paid.payments,
            }
        return found


def has_level_payment(loan: Loan) -> bool:
    return loan.is_level and (loan.interest_only < loan.payments or loan.solve is Unknown.TIME)


def later_payment(loan: Loan, walked: Amortization) -> Figures:
    """The first level payment that was set again, if any was."""
    later = next((row.agreed for row in walked.rows if row.agreed != loan.payment), None)
    return {LATER_PAYMENT: later} if later and loan.is_level else {}


def _as_rounded(payment: Decimal, lender: Lender) -> Decimal:
    if lender.cents is Cents.NOTHING:
        return payment
    return rounded(payment, 0) if lender.cents is Cents.WHOLE_PAYMENT else round_payment(payment, lender.loan)


def _flat(loan: Loan) -> Loan:
    if loan.solve is Unknown.RATE:
        return loan._replace(rate=(loan.payment / loan.debt - ONE / loan.payments) * loan.frequency)
    debt = loan.payment / (ONE / loan.payments + loan.rate / loan.frequency)
    return loan._replace(amount=debt - (loan.debt - loan.amount))


def _by_formula(loan: Loan) -> list[Decimal]:
    return [loan.payment] * (loan.payments - 1) + [loan.balloon or loan.payment]
