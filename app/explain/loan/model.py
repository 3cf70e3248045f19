"""What a lender or a tool may assume about a loan, and the loan's figures under those assumptions.

Most conventions only turn the loan into another one that our own engine can amortize. The `Model` holds that
loan, together with the few assumptions that our form cannot express.
"""

from decimal import Decimal
from enum import Enum, auto
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from ...finance.arithmetic import ONE, ZERO, as_decimal, decimal_context, fraction_of_period_to_zero, rounded
from ...finance.dates import DayCount
from ...finance.loan.amortization import Amortization, Installment, amortize, round_payment, unrounded_payment
from ...finance.loan.apr import effective_apr, us_apr
from ...finance.loan.periods import Periods, PresentValues
from ...finance.loan.plan import ChangeKind, Loan, NoSolution, Rounding, Unknown
from ...finance.loan.result import Result
from ...finance.loan.solve import solve_agreement
from ...report.sentences import Sentences
from ..problem import Figure, Figures, Unit, WorkBudget, make_period_rates

_sentences = Sentences("loan/conventions.txt")

# Our engine always rounds, so a tool that does not is run with a currency of this many decimal places.
UNROUNDED_PLACES = 12
_APR_DIGITS = 26

# The costs of work, where one row of a schedule costs 1.
_CALL_COST = 20  # of starting to find a payment, or to amortize
_SOLVE_COST = 100
_APR_COST = 500
_APR_COST_PER_AMOUNT = 3  # for each different size of payment
_DAY_COUNT_COST_PER_ROW = 2
_RATE_COST_PER_ROW = 4  # of solving for a rate, or of changing one
_LOWERING_COST_PER_ROW = 3  # where each overpayment sets the payment again

# A figure of weight 0 is quoted only when it is the plan's answer.
PAYMENT = Figure("payment", "payment", 0.5)
LATER_PAYMENT = Figure("payment", "payment after the change", 0.3)
LAST_PAYMENT = Figure("last_payment", "last payment", 0.1)
AMOUNT = Figure("amount", "amount borrowed", 0)
INTEREST = Figure("interest", "total interest", 0.7)
TOTAL_PAID = Figure("total_paid", "total paid", 0.5)
INTEREST_SAVED = Figure("interest_saved", "interest saved", 0.7)
PAYMENT_COUNT = Figure("payments", "number of payments", 0.2, Unit.COUNT)
TIME_TO_REPAY = Figure("payments", "time to repay", 0.05, Unit.YEARS)
PAYMENTS_SAVED = Figure("payments_saved", "number of payments saved", 0.1, Unit.COUNT)
RATE = Figure("rate", "rate", 0, Unit.PERCENT)
APR = Figure("apr", "APR", 0.2, Unit.PERCENT)
EFFECTIVE_APR = Figure("effective_apr", "effective APR", 0.1, Unit.PERCENT)

FINANCE_CHARGE = INTEREST.make_variant(_sentences.fees_as_interest(), 0.3)
TOTAL_BEFORE_FEES = TOTAL_PAID.make_variant(_sentences.total_before_fees(), 0.3)
TOTAL_BEFORE_OVERPAYMENTS = TOTAL_PAID.make_variant(_sentences.total_before_overpayments(), 0.03)
PERIOD_RATES = make_period_rates(RATE)
AVERAGE_APR = APR.make_variant(_sentences.average_apr(), 0.03)

ANSWER_FIGURES = {
    Unknown.PAYMENT: PAYMENT,
    Unknown.AMOUNT: AMOUNT,
    Unknown.TIME: PAYMENT_COUNT,
    Unknown.RATE: RATE,
    Unknown.BALLOON: LAST_PAYMENT,
}


class PaymentMethod(Enum):
    """How the regular payment is found."""

    LEVEL = auto()  # as we find it
    ON_EQUAL_PERIODS = auto()  # as if all periods were equal, though interest is then charged by the day
    BALLOON_ON_TOP = auto()  # the balloon is added to the last payment, instead of replacing it
    FLAT = auto()  # interest is charged on the whole loan throughout
    IN_ADVANCE = auto()  # each payment is due at the start of its period


class RoundingScope(Enum):
    """Which amounts are rounded."""

    EVERYTHING = auto()  # the payment and each period's interest, as we do
    NOTHING = auto()
    PAYMENT_ONLY = auto()
    PAYMENT_TO_WHOLE = auto()  # everything, with the payment to the nearest whole unit


class LastPayment(Enum):
    """How the last payment counts towards the totals."""

    AS_OWED = auto()  # as we count it
    IN_FULL = auto()
    AS_A_FRACTION = auto()  # the formula's fraction of a full payment
    NOT_AT_ALL = auto()  # left out, with its interest, if it is smaller than the others
    AT_THE_TERM = auto()  # every payment of the term is counted in full, with no schedule


class SplitPayment(NamedTuple):
    """A payment that is found for another frequency and then divided, such as half the monthly payment."""

    frequency: int
    parts: Decimal


class Model(NamedTuple):
    """Everything that one lender or tool assumes."""

    loan: Loan
    payment_method: PaymentMethod = PaymentMethod.LEVEL
    split_payment: SplitPayment | None = None
    rounding_scope: RoundingScope = RoundingScope.EVERYTHING
    last_payment: LastPayment = LastPayment.AS_OWED


class _ScheduleSummary(NamedTuple):
    """The parts of an amortization that the figures need."""

    payments: list[Decimal]  # without overpayments
    interest: Decimal
    overpaid: Decimal
    last_row: Installment
    last_paid: Decimal  # the last payment, with its overpayment
    last_in_full: Decimal  # what that would have been if it were not cut to what is owed
    later_payment: Decimal | None


class _Repayment(NamedTuple):
    """What a tool counts as repaid."""

    total: Decimal
    payment_count: Decimal  # which may include a fraction
    last_payment: Decimal


class Evaluator:
    """Works out a loan under each model of a search. Many models share a schedule, so it caches them.

    Its methods raise ArithmeticError if a loan has no solution, or once `budget` is spent. The budget is
    counted in rows of a schedule.
    """

    def __init__(self, budget: int) -> None:
        self._budget = WorkBudget(budget)
        self._get_calendar_periods = cache(self._build_periods)
        self._get_level_payment = cache(self._compute_level_payment)
        self._get_solved_loan = cache(self._solve_by_engine)
        self._get_schedule = cache(self._amortize)

    def compute_payment(self, model: Model) -> Figures:
        """Return the payment of a loan that is solved for a level one."""
        # Rounding to the nearest is left to the matching, which tries each way of showing a figure.
        if model.loan.rounding is Rounding.NEAREST:
            model = model._replace(rounding_scope=RoundingScope.NOTHING)
        return {PAYMENT: self.solve(model).payment}

    def compute_totals(self, model: Model) -> Figures:
        """Return the figures that come from repaying the loan, and any answer but a level payment."""
        loan = self.solve(model)
        repayment = self._count_repayment(loan, model.last_payment)
        interest = repayment.total - loan.debt
        figures = {
            INTEREST: interest,
            TOTAL_PAID: repayment.total + loan.paid_fees,
            LAST_PAYMENT: repayment.last_payment,
            PAYMENT_COUNT: repayment.payment_count,
            TIME_TO_REPAY: repayment.payment_count / loan.frequency,
        }
        if loan.fees:
            figures[FINANCE_CHARGE] = interest + loan.fees
        if loan.paid_fees:
            figures[TOTAL_BEFORE_FEES] = repayment.total

        if loan.solve is Unknown.AMOUNT:
            figures[AMOUNT] = loan.amount
        elif loan.solve is Unknown.RATE:
            figures[RATE] = loan.rate * 100
            if period_rate := PERIOD_RATES.get(loan.frequency):
                figures[period_rate] = loan.rate * 100 / loan.frequency
        elif loan.solve is Unknown.BALLOON and model.payment_method is PaymentMethod.BALLOON_ON_TOP:
            figures[LAST_PAYMENT] -= loan.payment
        elif loan.solve is Unknown.PAYMENT and not has_level_payment(loan):
            figures[PAYMENT] = self._find_first_payment(loan)

        if loan.changes:
            figures |= self._compute_effect_of_changes(loan, model.last_payment, repayment)
        return figures

    def compute_aprs(self, model: Model) -> Figures:
        """Return the APRs of the loan without any overpayments, as percentages."""
        loan = self.solve(model).without_overpayments()
        if model.last_payment is LastPayment.AT_THE_TERM:
            payments = _list_full_payments(loan)
        else:
            payments = self._get_schedule(loan).payments
        received = loan.amount - loan.paid_fees
        periods = self._get_periods(loan)
        self._budget.spend(_APR_COST + _APR_COST_PER_AMOUNT * len(set(payments)))
        with decimal_context(_APR_DIGITS):
            rates = {APR: us_apr(payments, received, periods)}
            effective = effective_apr(payments, received, periods)
        if effective is not None:
            rates[EFFECTIVE_APR] = effective
        rates[AVERAGE_APR] = (sum(payments) - received) / loan.amount * loan.frequency / len(payments)
        return {figure: rate * 100 for figure, rate in rates.items()}

    def solve(self, model: Model) -> Loan:
        """Return the model's loan with its unknown filled in. An unknown time is left for the schedule."""
        loan = model.loan
        rounds_interest = model.rounding_scope not in (RoundingScope.NOTHING, RoundingScope.PAYMENT_ONLY)
        try:
            if loan.solve is Unknown.PAYMENT:
                loan = loan._replace(payment=_round_as_model(self._compute_unrounded_payment(model), model))
            if not rounds_interest:
                loan = loan._replace(places=UNROUNDED_PLACES)
            if model.payment_method is PaymentMethod.BALLOON_ON_TOP and loan.balloon:
                loan = loan._replace(balloon=loan.balloon + loan.payment)
            if loan.solve in (Unknown.PAYMENT, Unknown.TIME):
                return loan
            if model.payment_method is PaymentMethod.FLAT:
                return _solve_at_flat_rate(loan)
            return self._get_solved_loan(loan._replace(changes=()))._replace(changes=loan.changes)
        except NoSolution as error:
            raise ArithmeticError from error

    def _compute_unrounded_payment(self, model: Model) -> Decimal:
        # Neither of these fields affects the payment. Resetting them lets more models share a cached one.
        loan = model.loan._replace(changes=(), rounding=Rounding.NEAREST)
        if loan.interest_only == loan.payments:
            return ZERO
        if model.split_payment:
            frequency, parts = model.split_payment
            return self._get_level_payment(change_frequency(loan, frequency), model.payment_method) / parts
        return self._get_level_payment(loan, model.payment_method)

    def _compute_level_payment(self, loan: Loan, method: PaymentMethod) -> Decimal:
        if method is PaymentMethod.FLAT:
            return loan.debt * (ONE / loan.payments + loan.rate / loan.frequency)
        if method is PaymentMethod.ON_EQUAL_PERIODS:
            loan = change_frequency(loan, loan.frequency)
        self._budget.spend(_CALL_COST + loan.payments // 10)
        balloon_replaces_payment = bool(loan.balloon) and method is not PaymentMethod.BALLOON_ON_TOP
        present_values = PresentValues(
            self._get_periods(loan), loan.rate, has_balloon=balloon_replaces_payment
        )
        payment = unrounded_payment(loan, present_values, loan.debt, loan.interest_only)
        if method is PaymentMethod.IN_ADVANCE:
            return payment / (ONE + present_values.rates[-1])
        return payment

    def _solve_by_engine(self, loan: Loan) -> Loan:
        cost_per_row = 1
        if loan.day_count is not DayCount.EQUAL:
            cost_per_row += _DAY_COUNT_COST_PER_ROW
        if loan.solve is Unknown.RATE:
            cost_per_row += _RATE_COST_PER_ROW
        self._budget.spend(_SOLVE_COST + loan.payments * cost_per_row)
        return solve_agreement(loan).loan

    def _get_periods(self, loan: Loan) -> Periods:
        """Return the loan's periods. They are cached by only the fields that affect them."""
        calendar = Loan(
            payments=loan.max_payments,
            frequency=loan.frequency,
            start=loan.start,
            first_payment_date=loan.first_payment_date,
            day_count=loan.day_count,
            rate_type=loan.rate_type,
        )
        return self._get_calendar_periods(calendar)

    def _build_periods(self, loan: Loan) -> Periods:
        if loan.day_count is not DayCount.EQUAL:
            self._budget.charge(loan.payments * _DAY_COUNT_COST_PER_ROW)
        return Periods(loan)

    def _amortize(self, loan: Loan) -> _ScheduleSummary:
        periods = self._get_periods(loan)
        # Placing the changes on the payments is paid for first, and the rows once their number is known.
        rate_changes = sum(1 for change in loan.changes if change.kind is ChangeKind.RATE)
        passes = 1 + len(loan.changes) + _RATE_COST_PER_ROW * rate_changes
        self._budget.spend(_CALL_COST + loan.max_payments * passes // 20)
        try:
            schedule = amortize(loan, periods)
        except NoSolution as error:
            raise ArithmeticError from error
        count = len(schedule.rows)
        self._budget.charge(count * _LOWERING_COST_PER_ROW if loan.overpaying_lowers_payment else count)

        last_row = schedule.rows[-1]
        if last_row.closing:
            raise ArithmeticError  # the loan is never cleared
        if loan.balloon and count == loan.payments:
            last_in_full = loan.balloon
        else:
            last_in_full = last_row.regular_payment + schedule.changes.overpayments.get(count, ZERO)
        return _ScheduleSummary(
            payments=[row.payment for row in schedule.rows],
            interest=schedule.interest,
            overpaid=schedule.overpaid if loan.changes else ZERO,
            last_row=last_row,
            last_paid=schedule.last_payment,
            last_in_full=last_in_full,
            later_payment=_find_later_payment(loan, schedule) if loan.changes else None,
        )

    def _find_first_payment(self, loan: Loan) -> Decimal:
        """Return the first payment that repays any principal, or the very first if all are interest-only."""
        payments = self._get_schedule(loan._replace(changes=())).payments
        index = loan.interest_only if loan.interest_only < loan.payments else 0
        return payments[min(index, len(payments) - 1)]

    def _count_repayment(self, loan: Loan, last_payment: LastPayment) -> _Repayment:
        """Return what is repaid on a solved loan, with its last payment counted in the given way."""
        if last_payment is LastPayment.AT_THE_TERM:
            payments = _list_full_payments(loan)
            return _Repayment(sum(payments, ZERO), Decimal(len(payments)), payments[-1])

        schedule = self._get_schedule(loan)
        count = len(schedule.payments)
        row = schedule.last_row
        paid = schedule.last_paid
        in_full = schedule.last_in_full
        before_last = loan.debt + schedule.interest - paid
        if last_payment is LastPayment.IN_FULL:
            return _Repayment(before_last + in_full, Decimal(count), in_full)
        if last_payment is LastPayment.AS_A_FRACTION:
            fraction = fraction_of_period_to_zero(
                row.opening, paid - in_full, ONE + row.interest / row.opening
            )
            return _Repayment(before_last + fraction * in_full, count - 1 + fraction, fraction * in_full)
        if last_payment is LastPayment.NOT_AT_ALL and paid < in_full:
            return _Repayment(before_last + paid - row.interest, Decimal(count - 1), in_full)
        return _Repayment(before_last + paid, Decimal(count), paid)

    def _compute_effect_of_changes(
        self, loan: Loan, last_payment: LastPayment, repayment: _Repayment
    ) -> Figures:
        """Return the payment after a change, and what overpaying saves."""
        schedule = self._get_schedule(loan)
        figures = {}
        if schedule.later_payment:
            figures[LATER_PAYMENT] = schedule.later_payment
        if not schedule.overpaid:
            return figures
        figures[TOTAL_BEFORE_OVERPAYMENTS] = repayment.total - schedule.overpaid
        try:
            baseline = self._count_repayment(loan.without_overpayments(), last_payment)
        except ArithmeticError:
            return figures
        figures[INTEREST_SAVED] = baseline.total - repayment.total
        figures[PAYMENTS_SAVED] = baseline.payment_count - repayment.payment_count
        return figures


def collect_figures(result: Result) -> Figures:
    """Return the figures that our own engine gave."""
    figures = {
        INTEREST: result.interest,
        TOTAL_PAID: result.total_paid,
        LAST_PAYMENT: result.amortization.last_payment,
        PAYMENT: result.agreement.payment,
        AMOUNT: result.loan.amount,
        RATE: result.loan.rate * 100,
        PAYMENT_COUNT: Decimal(result.payments),
        TIME_TO_REPAY: as_decimal(result.ending.time),
    }
    apr, effective = result.aprs
    if apr:
        figures[APR] = apr * 100
    if effective:
        figures[EFFECTIVE_APR] = effective * 100
    if result.saved_by_overpaying:
        interest_saved, payments_saved = result.saved_by_overpaying
        figures[INTEREST_SAVED] = interest_saved
        figures[PAYMENTS_SAVED] = Decimal(payments_saved)
    if later_payment := _find_later_payment(result.loan, result.amortization):
        figures[LATER_PAYMENT] = later_payment
    return figures


def has_level_payment(loan: Loan) -> bool:
    """Return whether the loan is repaid by a level payment, and is not interest-only for its whole term."""
    return loan.is_level and (loan.interest_only < loan.payments or loan.solve is Unknown.TIME)


def change_frequency(loan: Loan, frequency: int) -> Loan:
    """Return the loan with the same term and yearly amounts, in `frequency` equal periods a year."""
    ratio = Fraction(frequency, loan.frequency)

    def rescale(amount: Decimal) -> Decimal:
        return rounded(amount * ratio.denominator / ratio.numerator, loan.places)

    payments = max(round(loan.payments * ratio), 1) if loan.payments else 0
    changes = tuple(
        change._replace(amount=rescale(change.amount)) if change.kind is ChangeKind.EXTRA else change
        for change in loan.changes
    )
    return loan._replace(
        frequency=frequency,
        payments=payments,
        interest_only=min(round(loan.interest_only * ratio), max(payments - 1, 0)),
        payment=rescale(loan.payment),
        first_payment_date=None,
        day_count=DayCount.EQUAL,
        changes=changes,
    )


def _find_later_payment(loan: Loan, schedule: Amortization) -> Decimal | None:
    """Return the first level payment that differs from the original one, if it is ever set again."""
    if not loan.is_level:
        return None
    return next((row.regular_payment for row in schedule.rows if row.regular_payment != loan.payment), None)


def _round_as_model(payment: Decimal, model: Model) -> Decimal:
    if model.rounding_scope is RoundingScope.NOTHING:
        return payment
    if model.rounding_scope is RoundingScope.PAYMENT_TO_WHOLE:
        return rounded(payment, 0)
    return round_payment(payment, model.loan)


def _solve_at_flat_rate(loan: Loan) -> Loan:
    """Solve payment = debt × (1 / payments + rate / frequency) for the rate or for the amount."""
    if loan.solve is Unknown.RATE:
        return loan._replace(rate=(loan.payment / loan.debt - ONE / loan.payments) * loan.frequency)
    debt = loan.payment / (ONE / loan.payments + loan.rate / loan.frequency)
    added_fees = loan.debt - loan.amount
    return loan._replace(amount=debt - added_fees)


def _list_full_payments(loan: Loan) -> list[Decimal]:
    """Return every payment of the term at its full size, with any balloon as the last."""
    return [loan.payment] * (loan.payments - 1) + [loan.balloon or loan.payment]
